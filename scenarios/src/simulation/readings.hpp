// What a simulation measures each round. The mean of every quantity after the burn-in is a metric.
#pragma once

#include "scenarios/src/model/model.hpp"

namespace brpsim {

struct Quantity {
  std::string name;
  std::string unit;  // "money" stands for the scenario's currency
  std::string help;
  bool per_round = false;  // logged at level `rounds`
  std::string group = {};  // empty for the market as a whole

  // "brp_cost" or "small/position"
  [[nodiscard]] std::string label() const { return group.empty() ? name : group + "/" + name; }
};

// Such a metric is the highest reading of a replication, and not the mean.
inline bool is_peak(const std::string& name) {
  return name.starts_with("peak_imbalance_mw") && name.find('/') == std::string::npos;
}

// Rows of the readings, in the order of market_quantities and group_quantities.
enum class MarketRow : std::size_t {
  brp_cost,
  system_imbalance_mw,
  abs_system_imbalance_mw,
  short_share,
  balancing_cost,
  tso_balance,
  price_short,
  price_long,
  unserved_mw,
  unserved_share,
  external_imbalance_mw,
  external_cost,
  day_ahead_price,
  marginal_price,
  average_price,
  provider_payment,
  up_mw,
  down_mw,
  state_2_share,
  art55_breach_share,
  refund,
  count
};
enum class GroupRow : std::size_t { position, cost, cost_per_mwh, count };

const std::vector<Quantity>& market_quantities();
const std::vector<Quantity>& group_quantities();

// The market's, then each group's, then those of any further stages.
std::vector<Quantity> quantities_of(const Model& model);

// The index there of "brp_cost" or "small/position". Throws InputError.
std::size_t quantity_named(const Value& label, const Model& model);

// The index of a quantity that the model is known to have.
std::size_t row_of(const Model& model, const std::string& name);

// How many values each group's policy snapshot has.
std::vector<std::size_t> policy_sizes(const Model& model);

// One round's values, as [quantity][lane].
class Readings {
 public:
  Readings(std::size_t quantities, std::size_t width) : values_(quantities * width), width_(width) {}

  [[nodiscard]] const double* row(std::size_t quantity) const { return values_.data() + quantity * width_; }
  double* operator[](std::size_t quantity) { return values_.data() + quantity * width_; }
  double* operator[](MarketRow quantity) { return (*this)[static_cast<std::size_t>(quantity)]; }
  double* of_group(std::size_t group, GroupRow quantity) {
    return (*this)[after_groups(group) + static_cast<std::size_t>(quantity)];
  }
  // Sets consecutive rows of one lane.
  void put(std::size_t first_row, std::size_t lane, std::initializer_list<double> values) {
    for (const double value : values) (*this)[first_row++][lane] = value;
  }
  [[nodiscard]] std::size_t quantities() const { return values_.size() / width_; }
  static std::size_t after_groups(std::size_t groups) {
    return static_cast<std::size_t>(MarketRow::count) + groups * static_cast<std::size_t>(GroupRow::count);
  }

 private:
  std::vector<double> values_;
  std::size_t width_;
};

}  // namespace brpsim
