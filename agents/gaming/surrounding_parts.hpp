// The parties and markets that keep a zone's Surroundings up to date.
#pragma once

#include "agents/gaming/surroundings.hpp"
#include "agents/portfolio/external_party.hpp"

namespace brpsim {

struct ForeignSettings {
  Series price;
  bool is_offset = false;  // from the day-ahead price
  double price_impact = 0;
  Series volume_mw;
  Series import_capacity_mw;
  Series export_capacity_mw;
};

// Opens the foreign market before gate closure.
class ForeignQuotes final : public Market {
 public:
  ForeignQuotes(Zone& zone, const ForeignSettings& settings, std::shared_ptr<Surroundings> surroundings)
      : Market(Stage::quotes), zone_(zone), settings_(settings), surroundings_(std::move(surroundings)) {}

  void clear() override {
    for (SeriesSource* series : all()) series->advance(zone_.round, zone_.clock);
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
      const BorderQuote for_imports{.spot_price = zone_.day_ahead_price[lane],
                                    .foreign_price = price_[lane] + (settings_.is_offset ? unfloored_price_[lane] : 0),
                                    .foreign_volume_mw = volume_mw_[lane],
                                    .capacity_mw = import_mw_[lane]};
      surroundings_->foreign.open(lane, for_imports, export_mw_[lane]);
    }
  }

  void exchange(const StateExchange& state) override {
    for (int number = 0; SeriesSource * series : all())
      series->exchange(state.within("gaming/foreign/" + std::to_string(number++)));
  }

 private:
  std::array<SeriesSource*, 4> all() { return {&price_, &volume_mw_, &import_mw_, &export_mw_}; }

  Zone& zone_;
  const ForeignSettings& settings_;
  std::shared_ptr<Surroundings> surroundings_;
  SeriesSource price_{zone_.batch, "foreign/price", settings_.price};
  SeriesSource volume_mw_{zone_.batch, "foreign/volume", settings_.volume_mw};
  SeriesSource import_mw_{zone_.batch, "foreign/import", settings_.import_capacity_mw};
  SeriesSource export_mw_{zone_.batch, "foreign/export", settings_.export_capacity_mw};
  ByLane<const double> unfloored_price_ = zone_.signals.read("unfloored_price", stage);
};

// Its result, once the traders' orders are in.
class ForeignTrade final : public Market {
 public:
  ForeignTrade(Zone& zone, std::shared_ptr<Surroundings> surroundings)
      : Market(Stage::intraday),
        surroundings_(std::move(surroundings)),
        position_mw_(zone.metric("trader_position_mw")),
        price_(zone.metric("foreign_price")) {}

  void clear() override {
    for (std::size_t lane = 0; lane < price_.size(); ++lane) {
      position_mw_[lane] = surroundings_->foreign.net_import_mw(lane);
      price_[lane] = surroundings_->foreign.price(lane);
    }
  }

 private:
  std::shared_ptr<Surroundings> surroundings_;
  ByLane<double> position_mw_;
  ByLane<double> price_;
};

// Publishes each step's imbalance, and the prices that a whole period like it would have.
class RealTimePublisher final : public Market {
 public:
  RealTimePublisher(Zone& zone, std::shared_ptr<Surroundings> surroundings)
      : Market(Stage::real_time), zone_(zone), surroundings_(std::move(surroundings)) {}

  void clear() override {
    const RoundFacts facts = zone_.facts();
    const std::size_t step = zone_.step;
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
      const double mw = zone_.imbalance.in_step(step, lane) + zone_.imbalance.reactions_mw[step][lane];
      const Prices prices = zone_.balancing.indicative_prices(facts, lane, mw);
      const double day_ahead = zone_.day_ahead_price[lane];
      surroundings_->publication.record(lane, static_cast<std::size_t>(zone_.round) * zone_.steps + step,
                                        {mw, prices.price_short - day_ahead, prices.price_long - day_ahead});
    }
  }

  void exchange(const StateExchange& state) override {
    surroundings_->publication.exchange(state.within("gaming/published"));
  }

 private:
  Zone& zone_;
  std::shared_ptr<Surroundings> surroundings_;
};

// The load that plants sell blocks to. Its imbalance counts as part of the rest of the system.
class ServedLoad final : public Party {
 public:
  ServedLoad(Zone& zone, std::shared_ptr<Surroundings> surroundings)
      : zone_(zone), surroundings_(std::move(surroundings)) {}

  void open_round() override { path_.clear(); }
  void deliver() override {
    for (std::size_t step = 0; step < zone_.steps; ++step) path_.add_to(step, zone_.imbalance.reactions_mw[step]);
  }
  void settle() override {
    const ByCell<const double> costs = path_.settle(zone_.balancing, 0, false);
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
      const double mw = path_.mean_mw(lane);
      external_mw_[lane] += mw;
      external_cost_[lane] += charges_[lane] = costs[lane];
      energy_[lane] = zone_.day_ahead_price[lane] * mw * zone_.hours;
    }
  }

 private:
  Zone& zone_;
  std::shared_ptr<Surroundings> surroundings_;
  ImbalancePath& path_ = surroundings_->served_load;
  ByLane<double> external_mw_ = zone_.metric("external_imbalance_mw");
  ByLane<double> external_cost_ = zone_.metric("external_cost");
  ByLane<double> charges_ =
      zone_.ledger.open({external_account, account::system_operator, "imbalance cost", Payment::Invoice::strategies});
  ByLane<double> energy_ =
      zone_.ledger.open({account::imbalance_energy, external_account, "imbalance at the day-ahead price"});
};

}  // namespace brpsim
