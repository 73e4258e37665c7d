#include "tools/history/assessment/assessment_notes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "markets/settlement/design_table.hpp"
#include "tools/history/repricing/repricing.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

void note_the_record(Assessment& result) {
  const FittedMarket& market = result.market;
  const double days = market.days.whole.days();
  // The reader knows where the files are.
  for (const std::string& note : market.record.warnings) {
    const std::size_t folder_end = note.substr(0, note.find(": ")).rfind('/');
    const bool names_a_file =
        folder_end != std::string::npos && std::filesystem::exists(note.substr(0, folder_end + 1));
    result.warnings.push_back(names_a_file ? note.substr(folder_end + 1) : note);
  }
  if (days < 28) {
    result.doubts.push_back(
        fmt::format("the record is short: {} say little of a year; give at least four weeks", counted(days, "day")));
  } else if (days < 300) {
    result.assumptions.push_back(fmt::format("a year is like the record's {}", counted(days, "day")));
  }
  if (static_cast<double>(market.days.days_left_out) > 0.05 * days) {
    result.warnings.push_back(
        fmt::format("{} are left out, since they lack imbalances, their prices or day-ahead prices",
                    counted(static_cast<double>(market.days.days_left_out), "day")));
  }
  std::vector<Instant> starts;
  for (std::size_t at = 0; at < market.record.imbalance_mw.size(); ++at) starts.push_back(market.record.start_of(at));
  if (const std::string outside = outside_its_time(starts, market.today().design); !outside.empty())
    result.warnings.push_back(outside);
}

void note_todays_rule(Assessment& result) {
  const FittedMarket& market = result.market;
  const std::string advice = "; check --today and its parameters with 'brpsim settle'";
  if (const double unexplained = 1 - market.ladder.explained_share; unexplained > 0.1) {
    (unexplained > 0.3 ? result.doubts : result.warnings)
        .push_back(fmt::format("today's rule does not explain the recorded prices: in {} of periods, no bid would have "
                               "given that price{}",
                               format_percent(unexplained), advice));
  }
  const std::size_t when_short = result.metric("price_short");
  const std::size_t when_long = result.metric("price_long");
  const double recorded = result.recorded(when_short) - result.recorded(when_long);
  const double simulated = result.today(when_short) - result.today(when_long);
  const double miss = std::abs(simulated - recorded);
  if (miss > 0.15 * std::max(recorded, simulated) && miss > 0.1 * std::sqrt(market.spread_variance)) {
    (miss > 0.4 * std::max(recorded, simulated) ? result.doubts : result.warnings)
        .push_back(fmt::format(
            "today's rule does not explain the recorded prices: the short price lies {} {}/MWh above the long one on "
            "average in the record, but {} under the rule{}",
            format_amount(recorded), market.record.currency, format_amount(simulated), advice));
  }
}

void note_the_fit(Assessment& result) {
  if (!std::ranges::all_of(result.trials, &Trial::reproduces_record)) {
    result.doubts.emplace_back(
        "hardly any setting of the unknowns reproduces the recorded imbalance, so the nearest ones are used; widen "
        "them "
        "with --range, or give today's 'publication_delay'");
  }
  const std::size_t size = result.metric("abs_system_imbalance_mw");
  if (std::abs(result.today(size) / result.recorded(size) - 1) > 0.2) {
    result.doubts.push_back(fmt::format(
        "the simulated imbalance is {} MW on average, but the recorded one {} MW; a record that is mostly 0 "
        "shows activations, and not the imbalance",
        format_amount(result.today(size)), format_amount(result.recorded(size))));
  }
  if (result.market.ladder.is_from_bids)
    result.warnings.emplace_back(
        "the ladder has the shape of the given bids, whichever days and products they cover; the ranges leave out "
        "doubt about that shape");
  const RecordedDays& held_back = result.market.days.held_back;
  const std::vector<RecordFigure> simulated = result.simulated_figures();
  std::vector<std::string> misses;
  for (std::size_t k = 0;
       const RecordFigure& figure : figures_of(held_back.imbalance_mw, held_back.spreads(), held_back.period)) {
    if (const double value = simulated[k++].value; !figure.is_matched_by(value))
      misses.push_back(
          fmt::format("{} ({} against {} recorded)", figure.label, format_amount(value), format_amount(figure.value)));
  }
  if (!misses.empty())
    result.warnings.push_back(fmt::format("the simulation misses the held-back days in: {}", fmt::join(misses, "; ")));
}

void note_a_reform(Assessment& result, std::size_t regime) {
  const Regime& reform = result.market.regimes[regime];
  double beyond = 0;
  for (const Trial& trial : result.trials) {
    beyond += (trial.adapted[regime].beyond_record_share - trial.adapted.front().beyond_record_share) /
              static_cast<double>(result.trials.size());
  }
  const double growth =
      result.change(regime, "abs_system_imbalance_mw").central / result.today(result.metric("abs_system_imbalance_mw"));
  const std::vector<RecordFigure> today = result.simulated_figures();
  const std::size_t last = today.size() - 1;
  const double widening = (change_of_figure(result.trials, regime, last).central -
                           change_of_figure(result.trials, regime, last - 1).central) /
                          (today[last].value - today[last - 1].value);
  if (const double unserved = result.change(regime, "unserved_share").central; unserved > 0.005) {
    result.doubts.push_back(
        fmt::format("under '{}' the bids run out in {} of periods, and the cost of that is only as true as its "
                    "'shortage_price' and 'surplus_price'",
                    reform.name, format_percent(unserved)));
  }
  // One market is fitted for all rules.
  if (steps_needed({result.market.today(), reform}, result.market.record) !=
          steps_needed({result.market.today()}, result.market.record) ||
      reform.design.number_or("settlement_period", 0) >
          static_cast<double>(result.market.record.clock.period.count())) {
    if (result.market.regimes.size() > 2)
      result.warnings.push_back(
          fmt::format("'{}' needs other steps or rounds than today's rule, which moves the other reforms' figures too; "
                      "assess it on its own",
                      reform.name));
  }
  if (beyond > 0.01 || growth > 0.75 || growth < -0.6 || widening > 3) {
    result.doubts.push_back(fmt::format(
        "'{}' drives the market far outside what was recorded, where neither bids nor behaviour are known: the "
        "imbalance changes by {}, and the span of prices by {}",
        reform.name, format_percent(growth), format_percent(widening)));
  }
  if (reform.gives_bids("up") || reform.gives_bids("down") || reform.balancing.has("moves")) {
    result.warnings.push_back(fmt::format(
        "the ladder of '{}' does not move as the recorded prices did, and part of its effect comes from that",
        reform.name));
  }
  if (result.market.today().design.number_or("publication_delay", 0) > 0 && !reform.design.has("publication_delay"))
    result.warnings.push_back(
        fmt::format("'{}' also ends today's publication delay, since it names none", reform.name));
}

void note_the_equilibria(Assessment& result) {
  const std::size_t cost = result.metric("system_cost");
  for (std::size_t regime = 0; regime < result.scrutiny.size(); ++regime) {
    const Estimate& gap = result.scrutiny[regime].gap;
    const double share = gap.mean / std::abs(result.trials.front().adapted[regime].means[cost]);
    if (gap.low > 0 && share > 0.1) {
      result.warnings.push_back(
          fmt::format("under '{}', BRPs are not at an equilibrium: they could still gain {} of the cost to society",
                      result.market.regimes[regime].name, format_percent(share)));
    }
  }
}

void note_assumptions(Assessment& result, const Experiment& draft) {
  const FittedMarket& market = result.market;
  std::vector<std::string>& assumed = result.assumptions;
  assumed.emplace_back("BRPs deviate on purpose whenever it pays, which some countries forbid");
  assumed.emplace_back("providers bid their true cost, and bid as today after a reform");
  if (!market.today().design.has("publication_delay"))
    assumed.emplace_back(
        "today, BRPs see each period's imbalance and price before they trade for the next; if they do "
        "not, give today's rule a 'publication_delay'");
  if (!market.today().balancing.has("remuneration"))
    assumed.push_back(fmt::format("today, providers are paid {}", market.rule.remuneration == Remuneration::as_bid
                                                                      ? "as they bid"
                                                                      : "the marginal price"));
  if (market.rule.steps > 1) {
    assumed.push_back(fmt::format("the imbalance swings by {} MW over the {} steps of a round, {}",
                                  format_amount(market.rule.swing_sd_mw), market.rule.steps,
                                  std::isnan(state_2_share_of(market.days.fitted))
                                      ? "as a random walk would"
                                      : "which gives the recorded share of state 2"));
  }
  if (market.periods_in_a_round > 1)
    assumed.push_back(fmt::format("BRPs trade once every {}, today too, and figures are for rounds of that length",
                                  format_duration(market.days.fitted.period)));
  if (std::ranges::any_of(market.regimes, [](const Regime& regime) { return regime.design.has("gate_closure"); }))
    assumed.push_back(fmt::format("today's gate closes {} ahead, and what is unknown grows with the root of that time",
                                  market.today().design.text_or("gate_closure", "1h")));
  const bool lacks_index = market.days.fitted.intraday_price.empty();
  for (std::size_t regime = 0; regime < market.regimes.size(); ++regime) {
    std::vector<Notice> notices = draft.model(regime).notices;
    if (lacks_index && std::ranges::count(needs_of(market.regimes[regime].design), Need::intraday_price) > 0)
      notices.push_back(
          {.message =
               "the intraday index is the day-ahead price, moved by the BRPs' own trade; give one with --intraday"});
    for (const Notice& notice : notices) {
      if (std::ranges::count(result.warnings, notice.message) == 0) result.warnings.push_back(notice.message);
    }
  }
}

}  // namespace

void add_notes(Assessment& result, const Experiment& draft) {
  note_the_record(result);
  note_todays_rule(result);
  note_the_fit(result);
  for (std::size_t regime = 1; regime < result.market.regimes.size(); ++regime) note_a_reform(result, regime);
  note_the_equilibria(result);
  note_assumptions(result, draft);
}

}  // namespace brpsim
