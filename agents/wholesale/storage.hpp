#pragma once

#include <cmath>

#include "engine/state/state.hpp"
#include "markets/wholesale/auction.hpp"

namespace brpsim {

struct StorageSettings {
  std::string name;
  std::size_t node = 0;
  double mw = 0;
  double mwh = 0;
  double efficiency = 1;  // of a round trip
  double margin = 0;
  double recency = 0;
};

// One store in one lane. It values its energy at the running mean price, buys below that and sells above it, far
// enough apart to pay for its losses. It starts empty.
class Storage {
 public:
  explicit Storage(const StorageSettings& settings) : settings_(&settings), one_way_(std::sqrt(settings.efficiency)) {}

  [[nodiscard]] Order bid(double hours) const {
    const double room_mw = (settings_->mwh - charge_mwh_) / one_way_ / hours;
    return {seen_ > 0 ? std::min(settings_->mw, room_mw) : 0,
            mean_price_ - (1 - one_way_) * std::abs(mean_price_) - settings_->margin, settings_->node};
  }
  [[nodiscard]] Order offer(double hours) const {
    return {std::min(settings_->mw, charge_mwh_ * one_way_ / hours),
            mean_price_ + (1 / one_way_ - 1) * std::abs(mean_price_) + settings_->margin, settings_->node};
  }

  void trade(double bought_mwh, double sold_mwh, double price) {
    charge_mwh_ = std::clamp(charge_mwh_ + bought_mwh * one_way_ - sold_mwh / one_way_, 0.0, settings_->mwh);
    mean_price_ += std::max(settings_->recency, 1 / ++seen_) * (price - mean_price_);
  }

  [[nodiscard]] double charge_mwh() const { return charge_mwh_; }

  void exchange(const StateExchange& state) {
    state.value("charge_mwh", charge_mwh_);
    state.value("mean_price", mean_price_);
    state.value("prices_seen", seen_);
  }

 private:
  const StorageSettings* settings_;
  double one_way_;
  double charge_mwh_ = 0;
  double mean_price_ = 0;
  double seen_ = 0;
};

}  // namespace brpsim
