#include "shedding.hpp"

#include <brpsim_parties.hpp>

namespace {

using namespace brpsim;

class SheddingTender final : public Market {
 public:
  SheddingTender(Zone& zone, double share)
      : Market(Stage::quotes),
        share_(share),
        day_ahead_price_(zone.signals.read("day_ahead_price", stage)),
        price_(zone.signals.publish("shedding_price", stage)) {}

  void clear() override {
    for (std::size_t lane = 0; lane < price_.size(); ++lane) price_[lane] = share_ * day_ahead_price_[lane];
  }

 private:
  double share_;
  ByLane<const double> day_ahead_price_;
  ByLane<double> price_;
};

// Each chooses the MW that it sheds. That leaves it long, and loses it output.
class Factories final : public Party {
 public:
  Factories(Zone& zone, const Value& group) : zone_(zone), name_(group["name"].text), loss_(group["loss"].number) {}

  void close_gate() override { bidders_.choose(); }

  void deliver() override {
    for (std::size_t cell = 0; cell < cells_.size(); ++cell)
      zone_.imbalance.mean_mw[cells_.lane(cell)] += bidders_.choice(cell);
  }

  void settle() override {
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const std::size_t lane = cells_.lane(cell);
      const double mw = bidders_.choice(cell);
      reward_[lane] += price_[lane] * mw * zone_.hours;
      energy_[lane] += zone_.day_ahead_price[lane] * mw * zone_.hours;
      charge_[lane] += zone_.balancing.traders_cost(lane, mw);
      bidders_.earn(cell, profit_if(cell, mw));
    }
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) profit_[lane] = bidders_.mean_profit(lane);
  }

  void learn() override {
    bidders_.learn(zone_.hours, [this](std::size_t cell, double mw) { return profit_if(cell, mw); });
  }

 private:
  [[nodiscard]] double profit_if(std::size_t cell, double mw) const {
    const std::size_t lane = cells_.lane(cell);
    return (price_[lane] - loss_ * mw) * mw * zone_.hours - zone_.balancing.traders_cost(lane, mw);
  }

  Zone& zone_;
  std::string name_;
  double loss_;
  Bidders bidders_{zone_, name_};
  Cells cells_ = bidders_.cells();
  ByLane<const double> price_ = zone_.signals.read("shedding_price", Stage::gate_closure);
  ByLane<double> profit_ = zone_.metric("profit:" + name_);
  ByLane<double> reward_ = zone_.running_payment({account::system_operator, name_, "shed load"});
  ByLane<double> energy_ = zone_.running_payment({account::imbalance_energy, name_, "imbalance energy"});
  ByLane<double> charge_ = zone_.running_payment({name_, account::system_operator, "imbalance cost"});
};

void add_tender(const Value& settings, ZoneBuilder& zone) { zone.add<SheddingTender>(settings["share"].number); }

void add_factories(const Value& group, ZoneBuilder& zone) {
  if (!zone.keys.has("shedding_tender"))
    throw InputError(group.where, "nobody pays these factories to shed load", "add shedding_tender: {share: 0.5}");
  zone.bidders(group, {.party = group["name"].text, .choice = "shed_mw", .unit = "MW"});
  zone.metric({"profit:" + group["name"].text, "money", "Profit of one factory"});
  zone.add<Factories>(group);
}

}  // namespace

void register_shedding() {
  register_market({spec::record("shedding_tender", "The operator pays for each MWh of load that is shed",
                                {spec::number("share", "Of the day-ahead price").at_least(0)}),
                   add_tender});
  register_party({spec::record("factories", "Loads that choose how many MW to shed",
                               {spec::number("loss", "Shedding x MW for an hour costs this times x squared").above(0)}),
                  add_factories});
}
