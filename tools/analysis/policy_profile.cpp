#include "tools/analysis/policy_profile.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace brpsim {
namespace {

struct Clause {
  double weight_mw = 0;  // the usual size of the change of position that it describes
  std::string text;
};

// To two significant digits of the larger, so that a figure near 0 reads as 0.
std::pair<std::string, std::string> rounded_alike(double first, double second) {
  const double larger = std::max({std::abs(first), std::abs(second), 1e-9});
  const int decimals = std::max(1 - static_cast<int>(std::floor(std::log10(larger))), 0);
  const auto text = [&](double value) {
    return std::abs(value) < 0.5 * std::pow(10, -decimals) ? "0" : fmt::format("{:.{}f}", value, decimals);
  };
  return {text(first), text(second)};
}

std::string describe_response(Observed figure, double now, double better, const std::string& currency) {
  if (figure == Observed::forecast)
    return fmt::format("trades away {}% of its forecast, not {}%", std::lround(-100 * better), std::lround(-100 * now));
  constexpr std::array<const char*, observed_names.size()> causes{
      "",
      "100 MW of surplus that its signal foretells",
      "100 MW of surplus in its own last error",
      "100 MW of surplus last published",
      "100 {}/MWh that the last published imbalance price lay above day-ahead",
      "100 {}/MWh of day-ahead price",
      "100 {}/MWh that the intraday price lies above day-ahead",
      "100 {}/MWh that the up bids lie above day-ahead",
      "100 {}/MWh that the down bids lie above day-ahead"};
  const bool sells = (std::abs(better) < std::abs(now) / 10 ? now : better) < 0;
  const double sign = sells ? -100 : 100;
  const auto [to, from] = rounded_alike(sign * better, sign * now);
  return fmt::format("{} {} MW, not {}, for each {}", sells ? "sells" : "buys", to, from,
                     fmt::format(fmt::runtime(causes.at(static_cast<std::size_t>(figure))), currency));
}

Clause hourly_clause(const PolicyProfile& now, const PolicyProfile& better) {
  std::array<double, 24> changes_mw{};
  double squares = 0;
  for (std::size_t hour = 0; hour < changes_mw.size(); ++hour) {
    changes_mw[hour] = better.excess_mw_in(hour) - now.excess_mw_in(hour);
    squares += changes_mw[hour] * changes_mw[hour];
  }
  const auto [least, most] = std::ranges::minmax_element(changes_mw);
  return {std::sqrt(squares / 24), fmt::format("follows the time of day, buying more from {}:00 and less from {}:00",
                                               most - changes_mw.begin(), least - changes_mw.begin())};
}

}  // namespace

void PolicyProfile::add(const Figures& figures, std::size_t hour, double position_mw) {
  const auto add_to = [position_mw](Sums& sums, double value) {
    sums.sum += value;
    sums.squares += value * value;
    sums.with_position += value * position_mw;
  };
  ++rounds_;
  add_to(position_, position_mw);
  for (std::size_t k = 0; k < figures.size(); ++k) add_to(figures_[k], figures[k]);
  ++rounds_by_hour_.at(hour);
  position_by_hour_[hour] += position_mw;
}

void PolicyProfile::add(const PolicyProfile& other) {
  const auto add_to = [](Sums& sums, const Sums& more) {
    sums = {sums.sum + more.sum, sums.squares + more.squares, sums.with_position + more.with_position};
  };
  rounds_ += other.rounds_;
  add_to(position_, other.position_);
  for (std::size_t k = 0; k < figures_.size(); ++k) add_to(figures_[k], other.figures_[k]);
  for (std::size_t hour = 0; hour < rounds_by_hour_.size(); ++hour) {
    rounds_by_hour_[hour] += other.rounds_by_hour_[hour];
    position_by_hour_[hour] += other.position_by_hour_[hour];
  }
}

// What is left of a constant by rounding counts as 0.
double PolicyProfile::variance(const Sums& sums) const {
  const double mean = sums.sum / rounds_;
  const double found = sums.squares / rounds_ - mean * mean;
  return found > 1e-9 * (mean * mean + 1e-3) ? found : 0;
}

double PolicyProfile::sd_of(Observed figure) const {
  return std::sqrt(variance(figures_.at(static_cast<std::size_t>(figure))));
}

double PolicyProfile::response_to(Observed figure) const {
  const Sums& sums = figures_.at(static_cast<std::size_t>(figure));
  return variance(sums) == 0 ? 0 : (sums.with_position - sums.sum * mean_mw()) / rounds_ / variance(sums);
}

double PolicyProfile::excess_mw_in(std::size_t hour) const {
  return rounds_by_hour_.at(hour) == 0 ? 0 : position_by_hour_[hour] / rounds_by_hour_[hour] - mean_mw();
}

double PolicyProfile::random_variance() const {
  double left = variance(position_);
  for (std::size_t k = 0; k < figures_.size(); ++k)
    left -= std::pow(response_to(static_cast<Observed>(k)), 2) * variance(figures_[k]);
  return std::max(left, 0.0);
}

std::string describe_difference(const PolicyProfile& now, const PolicyProfile& better, const std::string& currency) {
  const double shift_mw = better.mean_mw() - now.mean_mw();
  const double noise_mw = std::sqrt(now.random_variance()) - std::sqrt(better.random_variance());
  // Noise weighs half, since it costs only through the curvature, where a missed response forgoes a margin.
  std::vector<Clause> clauses{
      {std::abs(shift_mw), fmt::format("is {} MW {} on average", rounded_alike(std::abs(shift_mw), 0).first,
                                       shift_mw > 0 ? "longer" : "shorter")},
      {noise_mw / 2, "varies its position less at random"},
      hourly_clause(now, better)};
  // Figures that move together would say one thing twice, so only the weightiest of each kind is told.
  using enum Observed;
  const std::vector<std::vector<Observed>> kinds{{forecast},
                                                 {signal},
                                                 {last_error},
                                                 {published_imbalance, published_spread},
                                                 {day_ahead_price, up_spread, down_spread},
                                                 {intraday_spread}};
  const auto weight_mw = [&](Observed figure) {
    return std::abs(better.response_to(figure) - now.response_to(figure)) * better.sd_of(figure);
  };
  for (const std::vector<Observed>& kind : kinds) {
    Observed told = kind.front();
    for (const Observed figure : kind) told = weight_mw(figure) > 1.25 * weight_mw(told) ? figure : told;
    clauses.push_back(
        {weight_mw(told), describe_response(told, now.response_to(told), better.response_to(told), currency)});
  }
  std::ranges::stable_sort(clauses, std::greater(), &Clause::weight_mw);
  std::string text = clauses.front().text;
  for (std::size_t k = 1; k < 3 && clauses[k].weight_mw > clauses.front().weight_mw / 4; ++k)
    text += "; " + clauses[k].text;
  return text;
}

}  // namespace brpsim
