#include "tools/analysis/ladder_summary.hpp"

#include <fmt/format.h>

#include <cmath>

#include "scenarios/src/data/ladder_file.hpp"
#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

struct SideSummary {
  std::size_t bids = 0;
  double mean_mw = 0;
  double lowest = NAN;
  double highest = NAN;

  SideSummary(const LadderHistory& history, std::vector<Bid> Bids::*side) {
    for (const TimedBids& period : history.periods) {
      for (const Bid& bid : period.bids.*side) {
        ++bids;
        mean_mw += bid.mw / static_cast<double>(history.periods.size());
        lowest = std::fmin(lowest, bid.price);
        highest = std::fmax(highest, bid.price);
      }
    }
  }

  [[nodiscard]] std::string text(const char* who_pays) const {
    return fmt::format("{}, {:.0f} MW a period on average; {} {:g} to {:g} per MWh",
                       counted(static_cast<double>(bids), "bid"), mean_mw, who_pays, lowest, highest);
  }
  [[nodiscard]] Value json() const {
    return json_object({{"bids", bids}, {"mean_mw", mean_mw}, {"lowest_price", lowest}, {"highest_price", highest}});
  }
};

bool has_times(const LadderHistory& history) {
  return !history.periods.empty() && history.periods.front().start != history.periods.front().end;
}

std::size_t gaps_in(const LadderHistory& history) {
  std::size_t gaps = 0;
  for (std::size_t i = 1; i < history.periods.size(); ++i)
    gaps += history.periods[i].start > history.periods[i - 1].end ? 1 : 0;
  return gaps;
}

}  // namespace

std::vector<LadderHistory> ladders_in(const DataFile& file) {
  std::vector<LadderHistory> histories = read_ladder_histories(file);
  if (histories.empty() && is_standing_ladder(file))
    histories.push_back({"bids without times", "", {{{}, {}, read_ladder(file), {}}}});
  return histories;
}

void add_ladder_summary(Document& document, const std::string& file, const std::vector<LadderHistory>& histories) {
  for (const LadderHistory& history : histories) {
    TextTable facts{{}, {{"layout", history.layout}}, 2};
    if (has_times(history)) {
      if (history.product != history.layout) facts.rows.push_back({"product", history.product});
      if (!history.zone.empty()) facts.rows.push_back({"zone", history.zone});
      facts.rows.push_back({"span", format_instant(history.periods.front().start) + " to " +
                                        format_instant(history.periods.back().end)});
      facts.rows.push_back({"periods", fmt::format("{}, with {}", history.periods.size(),
                                                   counted(static_cast<double>(gaps_in(history)), "gap"))});
    }
    facts.rows.push_back({"up", SideSummary(history, &Bids::up).text("the operator pays")});
    facts.rows.push_back({"down", SideSummary(history, &Bids::down).text("the provider pays")});
    for (const std::string& note : history.notes) facts.rows.push_back({"note", note});
    document.heading(file + ": a ladder");
    document.table(facts);
  }
}

Value ladder_summary_json(const std::string& file, const std::vector<LadderHistory>& histories) {
  const auto history_json = [](const LadderHistory& history) {
    const SideSummary up(history, &Bids::up);
    const SideSummary down(history, &Bids::down);
    Value json = json_object({{"product", history.product},
                              {"periods", history.periods.size()},
                              {"gaps", gaps_in(history)},
                              {"bids", up.bids + down.bids},
                              {"up", up.json()},
                              {"down", down.json()},
                              {"notes", history.notes}});
    if (has_times(history)) {
      add_field(json, {"start", format_instant(history.periods.front().start)});
      add_field(json, {"end", format_instant(history.periods.back().end)});
    }
    return json;
  };
  return json_object(
      {{"file", file}, {"layout", histories.front().layout}, {"ladders", json_list(histories, history_json)}});
}

}  // namespace brpsim
