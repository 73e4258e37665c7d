#include "markets/settlement/components.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace brpsim {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

enum class Reference { day_ahead, mid, marginal, average };

Spec reference_key(const std::string& help) {
  return spec::choice("price", help, {"day_ahead", "mid", "marginal", "average"}).or_default("day_ahead");
}

Reference reference_of(const Value& settings) {
  const std::string& name = settings["price"].text;
  return name == "mid"        ? Reference::mid
         : name == "marginal" ? Reference::marginal
         : name == "average"  ? Reference::average
                              : Reference::day_ahead;
}

double reference_price(Reference reference, const Period& period) {
  const double prices[] = {period.day_ahead_price, period.mid_price(), period.marginal_price, period.average_price};
  return prices[static_cast<int>(reference)];
}

struct Adjustments {
  double dead_band_mw = -never;
  Reference dead_band_price = Reference::day_ahead;
  double incentive_from_mw = never;
  double incentive = 0;
  double scarcity_from_mw = never;
  double scarcity_adder = 0;
  double scarcity_per_mw = 0;
  double floor = -never;
  double cap = never;
  double fee = 0;

  [[nodiscard]] Prices applied(const Period& period, Prices prices) const {
    const double size_mw = std::abs(period.system_imbalance_mw);
    if (size_mw <= dead_band_mw + volume_tolerance_mw) prices = both_sides(reference_price(dead_band_price, period));
    const double apart = size_mw > incentive_from_mw + volume_tolerance_mw ? incentive : 0;
    const double scarcity = size_mw > scarcity_from_mw + volume_tolerance_mw
                                ? scarcity_adder + scarcity_per_mw * (size_mw - scarcity_from_mw)
                                : 0;
    const double outward = -std::copysign(1.0, period.system_imbalance_mw) * scarcity;
    return {std::clamp(prices.price_short + apart + outward, floor, cap) + fee,
            std::clamp(prices.price_long - apart + outward, floor, cap) - fee};
  }
};

class Adjusted final : public Design {
 public:
  Adjusted(std::unique_ptr<Design> base, const Adjustments& adjustments)
      : base_(std::move(base)), adjustments_(adjustments) {}

  void price(std::span<const Period> periods, std::span<Prices> prices) override {
    base_->price(periods, prices);
    for (std::size_t i = 0; i < periods.size(); ++i) prices[i] = adjustments_.applied(periods[i], prices[i]);
  }
  void remember(std::span<const Period> periods) override { base_->remember(periods); }
  void exchange(const StateExchange& state) override { base_->exchange(state); }

 private:
  std::unique_ptr<Design> base_;
  Adjustments adjustments_;
};

std::optional<Adjustments> adjustments_of(const Value& settings) {
  const auto is_given = [&](const char* key) { return settings.has(key); };
  if (std::ranges::none_of(std::array{"dead_band", "incentive", "scarcity", "floor", "cap", "fee"}, is_given))
    return std::nullopt;
  Adjustments found;
  if (const Value* band = settings.find("dead_band")) {
    found.dead_band_mw = (*band)["mw"].number;
    found.dead_band_price = reference_of(*band);
  }
  if (const Value* incentive = settings.find("incentive")) {
    found.incentive_from_mw = (*incentive)["threshold_mw"].number;
    found.incentive = (*incentive)["component"].number;
  }
  if (const Value* scarcity = settings.find("scarcity")) {
    found.scarcity_from_mw = (*scarcity)["threshold_mw"].number;
    found.scarcity_adder = (*scarcity)["adder"].number;
    found.scarcity_per_mw = (*scarcity)["per_mw"].number;
  }
  found.floor = settings.number_or("floor", -never);
  found.cap = settings.number_or("cap", never);
  found.fee = settings.number_or("fee", 0);
  if (found.floor > found.cap) throw InputError(settings["floor"].where, "'floor' is above 'cap'", "swap them");
  return found;
}

}  // namespace

std::vector<Spec> component_keys(const Spec& account_design) {
  using namespace spec;
  const Spec threshold = number("threshold_mw", "It applies when the system imbalance is larger than this")
                             .in("MW")
                             .at_least(0)
                             .or_default(0);
  return {
      record("dead_band", "One plain price while the system imbalance is small",
             {number("mw", "Up to this size").in("MW").at_least(0), reference_key("The price within it")})
          .optional(),
      record("incentive", "Moves the two prices apart",
             {number("component", "Added to the short price and taken from the long one").in("money/MWh").at_least(0),
              threshold})
          .optional(),
      record("scarcity", "Moves both prices up when the system is short, and down when it is long",
             {threshold, number("adder", "From the threshold on").in("money/MWh").at_least(0).or_default(0),
              number("per_mw", "And this much for each MW beyond it").in("money/MWh per MW").at_least(0).or_default(0)})
          .optional(),
      number("floor", "The lowest price").in("money/MWh").optional(),
      number("cap", "The highest price").in("money/MWh").optional(),
      number("fee", "Charged on every MWh of imbalance, as part of the prices").in("money/MWh").at_least(0).optional(),
      record(
          "tolerance", "A party's imbalance is settled at a plain price up to a band",
          {number("share", "The band").in("fraction of size").at_least(0).or_default(0),
           number("mw", "Added to the band").in("MW").at_least(0).or_default(0), reference_key("The price within it"),
           flag("cliff", "Beyond the band, the whole imbalance is at the design's prices, and not just the excess")})
          .optional(),
      one_of("consumption", "Settles consumption in an account of its own: under the same design, or another",
             {choice("", "", {"same"}), account_design})
          .optional(),
      choice("refund", "Returns the operator's balance to the BRPs each round, in proportion to this",
             {"size", "imbalance"})
          .optional(),
      duration("settlement_period", "Settles each round in parts of this length, for providers too; needs `steps`")
          .optional(),
      duration("gate_closure", "How long before delivery positions are fixed, which scales errors; needs `forecast`")
          .optional(),
      record("zero_imbalance", "Fines a trader whose imbalance is noticed, on all of it",
             {number("fine", "Beside the imbalance price").in("money/MWh").at_least(0),
              number("threshold_mw", "The largest imbalance that goes unnoticed").in("MW").at_least(0).or_default(0)})
          .optional(),
      flag("negative_prices", "Whether the day-ahead price can go below 0; it can if left out").optional(),
      flag("delays_rounds",
           "False: the delay holds only for the steps that `real_time` follows, and learners see each round at once")
          .optional(),
      duration("publication_delay", "How long after a step its imbalance and price are published; none if left out")
          .at_least(0)
          .optional(),
      choice("cooperation", "How the `zones` balance together; apart if left out",
             {"apart", "netting", "common_merit_order"})
          .optional(),
  };
}

void add_components(const Value& settings, Rulebook& rulebook) {
  if (const std::optional<Adjustments> adjustments = adjustments_of(settings)) {
    for (std::unique_ptr<Design>* design : {&rulebook.prices, &rulebook.consumption, &rulebook.band.prices}) {
      if (*design) *design = std::make_unique<Adjusted>(std::move(*design), *adjustments);
    }
  }
  if (const Value* band = settings.find("tolerance")) {
    const Reference reference = reference_of(*band);
    if (rulebook.band.prices)
      throw InputError(band->where, "this design has a band of its own",
                       "remove 'tolerance', and set the design's threshold");
    const double fee = settings.number_or("fee", 0);
    const double floor = settings.number_or("floor", -never);
    const double cap = settings.number_or("cap", never);
    rulebook.band = {(*band)["mw"].number, (*band)["share"].number, (*band)["cliff"].flag(),
                     design_from([=](const Period& period) {
                       const double price = std::clamp(reference_price(reference, period), floor, cap);
                       return Prices{price + fee, price - fee};
                     })};
  }
  if (const Value* refund = settings.find("refund")) {
    rulebook.refund = refund->text == "size" ? Rulebook::Refund::by_size : Rulebook::Refund::by_imbalance;
  }
  rulebook.settlement_hours = settings.number_or("settlement_period", 0) / 3600;
  if (const Value* rule = settings.find("zero_imbalance"))
    rulebook.trader_fine = {(*rule)["threshold_mw"].number, (*rule)["fine"].number};
  rulebook.negative_prices = settings.number_or("negative_prices", 1) != 0;
  rulebook.publication_delay_seconds = settings.number_or("publication_delay", 0);
  rulebook.delays_rounds = settings.number_or("delays_rounds", 1) != 0;
  const std::string cooperation = settings.text_or("cooperation", "apart");
  if (cooperation != "apart")
    rulebook.cooperation = cooperation == "netting" ? Cooperation::netting : Cooperation::common_merit_order;
}

}  // namespace brpsim
