#include "tools/history/calibration/scenario_text.hpp"

#include <fmt/format.h>

#include <cmath>

#include "scenarios/src/data/cell.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

// The learners' options reach one standard deviation of their error each way, and they explore with this share of
// that range.
constexpr double exploration = 0.1;

std::string kind_of(std::optional<double> degrees, const char* between) {
  return degrees ? fmt::format("type: student_t{}df: {}", between, plain_number(*degrees)) : "type: normal";
}

std::string process_text(const ProcessFit& process, const std::string& indent) {
  const std::string next = "\n" + indent;
  std::string text = next + kind_of(process.degrees_of_freedom, next.c_str()) + next +
                     "mean: " + plain_number(process.mean) + next + "sd: " + plain_number(process.sd) + next +
                     "autocorrelation: " + plain_number(process.autocorrelation);
  for (std::size_t hour = 0; hour < process.daily_shape.size(); ++hour) {
    text += hour == 0        ? next + "daily_shape:  # added to the mean, by local hour" + next + "  ["
            : hour % 12 == 0 ? "," + next + "   "
                             : ", ";
    text += fmt::format("{:.1f}", process.daily_shape[hour]);
  }
  return text + (process.daily_shape.empty() ? "" : "]");
}

// A sum of independent parts has thinner tails than each. These degrees give the parts the excess kurtosis,
// 6 / (df - 4), that makes the sum's come out as fitted.
std::optional<double> degrees_of_parts(const Calibration& fit, double size_squares) {
  const std::optional<double> whole = fit.imbalance.degrees_of_freedom;
  if (!whole || *whole <= 4) return whole;
  double concentration = (1 - fit.share) * (1 - fit.share);
  for (const PopulationGroup& group : fit.population) {
    concentration +=
        static_cast<double>(group.count) * std::pow(fit.share * group.size_mw * group.size_mw / size_squares, 2);
  }
  return 4 + (*whole - 4) * concentration;
}

}  // namespace

std::string plain_number(double value) {
  const int decimals =
      std::abs(value) < 1e-9 ? 0 : std::max(0, 4 - static_cast<int>(std::floor(std::log10(std::abs(value)))));
  std::string text = fmt::format("{:.{}f}", value, decimals);
  while (text.find('.') != std::string::npos && (text.ends_with('0') || text.ends_with('.'))) text.pop_back();
  return text;
}

std::string bids_text(const std::vector<Bid>& bids) {
  std::string text;
  for (const Bid& bid : bids)
    text += fmt::format("\n    - {{mw: {}, price: {}}}", plain_number(bid.mw), plain_number(bid.price));
  return text;
}

std::string notes_text(const std::vector<std::string>& assumptions, const std::vector<std::string>& warnings) {
  std::string text = "\n# Every result of this scenario shows these notes.\ncalibration:\n";
  for (const auto& [key, notes] : {std::pair("assumptions", &assumptions), std::pair("warnings", &warnings)}) {
    if (!notes->empty()) text += fmt::format("  {}:\n", key);
    for (const std::string& note : *notes) text += "    - " + to_json(Value::of(note)) + "\n";
  }
  return text;
}

std::string scenario_text(const Calibration& fit) {
  const MarketRecord& record = fit.record;
  double size_squares = 0;
  for (const PopulationGroup& group : fit.population)
    size_squares += static_cast<double>(group.count) * group.size_mw * group.size_mw;
  ProcessFit external = fit.imbalance;
  external.mean -= fit.intentional_mw;
  external.sd *= std::sqrt(1 - fit.share);
  external.degrees_of_freedom = degrees_of_parts(fit, size_squares);
  // Exploration is imbalance too, so it comes out of the BRPs' share.
  const double error_sd =
      std::max(fit.imbalance.sd * std::sqrt(fit.share / size_squares / (1 + 4 * exploration * exploration)), 1e-8);

  std::string text =
      fmt::format("# Fitted by `brpsim calibrate` on {} to {}, from\n", format_instant(record.start_of(0)),
                  format_instant(record.start_of(fit.fitted_rounds)));
  for (const std::string& source : record.sources) text += "#   " + on_one_line(source) + "\n";
  text += fmt::format(
      "version: 1\nseed: 1\nrounds: 40000\nburn_in: 20000\nreplications: 16\nperiod: {}\n"
      "start: '{}'  # only sets the time of day\ntimezone: {}\ncurrency: {}\n",
      format_duration(record.clock.period), format_instant(record.clock.start), record.zone, record.currency);
  const bool constant = fit.day_ahead.sd == 0 && fit.day_ahead.daily_shape.empty();
  text += "\nday_ahead:\n  price:" +
          (constant ? " " + plain_number(fit.day_ahead.mean) : process_text(fit.day_ahead, "    ")) + "\n";
  text += fmt::format(
      "\n# Around its daily shape, the recorded imbalance has a standard deviation of {} MW. The BRPs below cause\n"
      "# {:.0f}% of that variance, and hold {:.0f} MW on purpose. This is the rest.\nexternal_imbalance_mw:{}\n",
      plain_number(fit.imbalance.sd), 100 * fit.share, fit.intentional_mw, process_text(external, "  "));
  text += fmt::format(
      "\n# {}. The last step goes well beyond the record.\nbalancing:\n  relative_to_day_ahead: {}\n  up:{}\n  "
      "down:{}\n",
      fit.ladder.from_bids ? "The median bid price at each volume"
                           : "A monotone fit of the imbalance price against the imbalance",
      fit.ladder.relative, bids_text(fit.ladder.bids.up), bids_text(fit.ladder.bids.down));
  text += "\n# Only the BRPs' combined error is fitted. Their sizes, options and learner are assumptions.\nbrps:\n";
  for (const PopulationGroup& group : fit.population) {
    text += fmt::format(
        "  - name: {}\n    count: {}\n    size_mw: {}\n    error: {{{}, sd: {}, autocorrelation: {}}}\n"
        "    options: {{from: -{}, to: {}, count: 9}}\n    learner: {{type: policy_gradient, spread: {}}}\n",
        group.name, group.count, plain_number(group.size_mw), kind_of(external.degrees_of_freedom, ", "),
        plain_number(error_sd), plain_number(external.autocorrelation), plain_number(error_sd), plain_number(error_sd),
        exploration);
  }
  return text + fmt::format(
                    "\n# The fit is made under the first design. Add your own.\ndesigns:\n  - {{type: {}}}\n  - "
                    "{{type: two_price}}\n"
                    "  - {{type: {}}}\n\nlog: {{level: rounds, every: 10}}\n",
                    fit.average_pricing ? "average" : "single", fit.average_pricing ? "single" : "average");
}

}  // namespace brpsim
