#include "agents/assets/flexibility.hpp"

#include <cmath>

namespace brpsim {

Flexibility::Flexibility(const FlexibilitySettings& settings, bool starts_empty)
    : settings_(&settings),
      value_(settings.battery),
      level_mwh_(std::lerp(settings.battery.lowest_mwh, settings.battery.highest_mwh, starts_empty ? 0 : 0.5)) {}

void Flexibility::open_round(double price, std::optional<std::size_t> hour, bool is_new_day, double available) {
  available_ = std::clamp(available, 0.0, 1.0);
  if (!settings_->has_store) return;
  value_.observe(price, hour);
  if (!is_new_day) return;
  const bool ran_out = discharged_mwh_ >= 0.999 * settings_->daily_mwh;
  cycle_premium_ = std::max(cycle_premium_ + (ran_out ? 0.05 : -0.05) * value_.price_sd(), 0.0);
  discharged_mwh_ = 0;
}

double Flexibility::most_mw(double hours) const {
  if (!settings_->has_store) return 0;
  return std::min(settings_->battery.most_output_mw(level_mwh_, hours),
                  std::max(settings_->daily_mwh - discharged_mwh_, 0.0) / hours);
}

double Flexibility::least_mw(double hours) const {
  return settings_->has_store ? -settings_->battery.most_intake_mw(level_mwh_, hours)
                              : -available_ * settings_->battery.down_mw;
}

double Flexibility::break_even(double output_mw, double hours) const {
  if (!settings_->has_store) return -settings_->subsidy - settings_->wear;
  const Battery& battery = settings_->battery;
  const double stored = value_.marginal(battery.level_after_running(level_mwh_, output_mw, hours));
  return output_mw > 0 ? stored / battery.discharge_efficiency + settings_->wear + cycle_premium_
                       : stored * battery.charge_efficiency - settings_->wear;
}

double Flexibility::best_output(double price, double slope, double half_spread, double hours) const {
  for (const double limit_mw : {most_mw(hours), least_mw(hours)}) {
    const double sign = limit_mw > 0 ? 1 : -1;
    const auto pays = [&](double share) {
      const double mw = share * limit_mw;
      return sign * (price - slope * mw - break_even(mw, hours)) > half_spread + 1e-9;
    };
    if (limit_mw == 0 || !pays(1e-9)) continue;
    if (pays(1)) return limit_mw;
    double low = 0;
    double high = 1;
    for (int halving = 0; halving < 10; ++halving) (pays((low + high) / 2) ? low : high) = (low + high) / 2;
    return low * limit_mw;
  }
  return 0;
}

double Flexibility::wear_of(double output_mw, double hours) const {
  return settings_->wear * std::abs(output_mw) * hours;
}

double Flexibility::subsidy_lost(double output_mw, double hours) const {
  return -settings_->subsidy * output_mw * hours;
}

double Flexibility::whole_cost(double output_mw, double hours) const {
  const double running = wear_of(output_mw, hours) + subsidy_lost(output_mw, hours);
  if (!settings_->has_store) return running;
  return running + cycle_premium_ * std::max(output_mw, 0.0) * hours -
         value_.worth_of_change(level_mwh_, settings_->battery.level_after_running(level_mwh_, output_mw, hours));
}

void Flexibility::run(double output_mw, double hours) {
  if (!settings_->has_store) return;
  level_mwh_ = settings_->battery.level_after_running(level_mwh_, output_mw, hours);
  discharged_mwh_ += std::max(output_mw, 0.0) * hours;
}

void Flexibility::learn(double selling_price, double buying_price, double hours) {
  if (settings_->has_store)
    value_.learn(selling_price - settings_->wear - cycle_premium_, buying_price + settings_->wear, hours);
}

double Flexibility::fullness() const {
  const Battery& battery = settings_->battery;
  return 2 * (settings_->has_store ? (level_mwh_ - battery.lowest_mwh) / (battery.highest_mwh - battery.lowest_mwh)
                                   : available_) -
         1;
}

void Flexibility::exchange(const StateExchange& state) {
  if (!settings_->has_store) return;
  value_.exchange(state);
  state.value("level_mwh", level_mwh_);
  state.value("discharged_mwh", discharged_mwh_);
  state.value("cycle_premium", cycle_premium_);
}

}  // namespace brpsim
