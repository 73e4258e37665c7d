#include "tools/history/calibration/calibration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "engine/parameters/check.hpp"
#include "engine/statistics/sample.hpp"
#include "tools/history/calibration/fit_checks.hpp"
#include "tools/history/calibration/scenario_text.hpp"

namespace brpsim {
namespace {

constexpr std::size_t fewest_rounds = 48;

std::size_t rounds_to_fit(const MarketRecord& record, std::optional<Instant> split) {
  const auto all = std::ssize(record.imbalance_mw);
  const std::int64_t wanted = split ? (*split - record.clock.start) / record.clock.period : all * 7 / 10;
  const std::span<const double> values(record.imbalance_mw);
  const std::size_t rounds = std::clamp<std::int64_t>(wanted, 0, all);
  if (without_gaps(values.first(rounds)).size() < fewest_rounds ||
      without_gaps(values.subspan(rounds)).size() < fewest_rounds / 4) {
    throw InputError({},
                     fmt::format("the imbalance runs from {} to {}, which leaves too few periods on one side of {}",
                                 format_instant(record.start_of(0)), format_instant(record.start_of(all)),
                                 format_instant(record.start_of(rounds))),
                     fmt::format("give a longer record, or a --split with {} periods before it and {} after",
                                 fewest_rounds, fewest_rounds / 4));
  }
  return rounds;
}

// Five small, three medium and two large BRPs, sized so that their errors come to about 2% of size.
std::vector<PopulationGroup> default_population(double sd_mw) {
  const double unit = std::max(sd_mw, 1.0) / 0.02 / std::sqrt(5 * 1 + 3 * 9 + 2 * 64);
  const double digit = std::pow(10, std::floor(std::log10(unit)));
  const double small = std::round(unit / digit) * digit;
  return {{"small", 5, small}, {"medium", 3, 3 * small}, {"large", 2, 8 * small}};
}

ProcessFit fit_day_ahead(MarketRecord& record, std::size_t rounds, const LadderFit& ladder) {
  if (!record.day_ahead_price.empty() &&
      without_gaps(std::span(record.day_ahead_price).first(rounds)).size() >= fewest_rounds) {
    ProcessFit fit =
        fit_process(std::span(record.day_ahead_price).first(rounds), record.clock, record.day_ahead_rounds);
    // Shocks that were measured over several periods say little about the tails of a single one.
    if (record.day_ahead_rounds > 1) fit.degrees_of_freedom.reset();
    return fit;
  }
  record.warnings.emplace_back(
      "no day-ahead prices cover the fitted span, so the mean of the two best bids stands in for them");
  ProcessFit constant;
  constant.mean = (ladder.bids.up.front().price + ladder.bids.down.front().price) / 2;
  record.day_ahead_price.assign(record.imbalance_mw.size(), constant.mean);
  return constant;
}

// The recorded mean already holds whatever BRPs left on purpose, so what they learn to hold comes off the external
// mean. They answer that by holding more, up to the end of their options, hence the bisection.
void match_mean_imbalance(Calibration& fit) {
  const double wanted = fit.imbalance.mean;
  const double tolerance = 0.03 * fit.imbalance.sd;
  double excess = simulated_mean_imbalance(fit.scenario) - wanted;
  double too_little = 0;
  std::optional<double> too_much;
  const double sign = excess;
  for (int attempt = 0; attempt < 12 && std::abs(excess) > tolerance; ++attempt) {
    if (excess * sign > 0) {
      too_little = fit.intentional_mw;
    } else {
      too_much = fit.intentional_mw;
    }
    fit.intentional_mw = too_much ? (too_little + *too_much) / 2 : 2 * too_little + excess;
    fit.scenario = scenario_text(fit);
    excess = simulated_mean_imbalance(fit.scenario) - wanted;
  }
}

}  // namespace

std::vector<PopulationGroup> parse_population(const std::string& text) {
  std::vector<PopulationGroup> groups;
  std::istringstream entries(text);
  for (std::string entry; std::getline(entries >> std::ws, entry, ',');) {
    const std::size_t times = entry.find_first_of("xX");
    const double count = times == std::string::npos ? 1 : parse_setting_number(entry.substr(0, times)).value_or(0);
    const double size_mw = parse_setting_number(entry.substr(times + 1)).value_or(0);
    if (count < 1 || count > 1e6 || count != std::floor(count) || size_mw < 1e-3 || size_mw > 1e9) {
      throw InputError({"--brps"}, fmt::format("'{}' is not COUNTxMW", entry),
                       "write, for example, --brps 5x200,3x600,2x1500");
    }
    groups.push_back({fmt::format("group{}", groups.size() + 1), static_cast<std::size_t>(count), size_mw});
  }
  return groups;
}

Calibration calibrate(MarketRecord record, const CalibrationOptions& options) {
  Calibration result;
  result.fitted_rounds = rounds_to_fit(record, options.split);
  if (without_gaps(
          std::span(record.day_ahead_price).first(std::min(result.fitted_rounds, record.day_ahead_price.size())))
          .size() < fewest_rounds) {
    record.day_ahead_price.clear();
    std::erase_if(record.sources, [](const std::string& source) { return source.starts_with("day-ahead"); });
  }
  result.imbalance = fit_process(std::span(record.imbalance_mw).first(result.fitted_rounds), record.clock);
  result.ladder = fit_ladder(record, result.fitted_rounds);
  result.day_ahead = fit_day_ahead(record, result.fitted_rounds, result.ladder);
  result.share = options.share;
  result.population = options.population.empty() ? default_population(std::sqrt(options.share) * result.imbalance.sd)
                                                 : options.population;
  result.record = std::move(record);
  result.average_pricing = result.ladder.from_bids && fits_average_pricing(result);
  result.scenario = scenario_text(result);
  match_mean_imbalance(result);
  result.distributions = compare_distributions(result);
  result.errors = compare_forecasts(result);
  for (const FitCheck& error : result.errors) {
    if (error.fitted > error.naive)
      result.record.warnings.push_back("the fit does worse than the naive model on " + error.label);
  }
  for (const FitCheck& check : result.distributions) {
    if (check.name == "imbalance_sd" && std::abs(check.fitted / check.recorded - 1) > 0.2)
      result.record.warnings.push_back(fmt::format(
          "the imbalance's standard deviation is {:.0f} MW in the fit, but {:.0f} MW in the held-back record",
          check.fitted, check.recorded));
  }
  result.assumptions = {
      fmt::format(
          "the BRPs' sizes, options and learner are assumed, as is that they cause {:.0f}% of the imbalance's variance",
          100 * result.share),
      "these BRPs have no forecasts, so they respond less to a design than real ones do",
      "the ladder is the same in every period, so extreme prices are rarer than in the record"};
  result.scenario += notes_text(result.assumptions, result.record.warnings);
  return result;
}

}  // namespace brpsim
