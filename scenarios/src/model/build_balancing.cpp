#include "scenarios/src/model/build_balancing.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "scenarios/src/data/ladder_file.hpp"
#include "scenarios/src/data/ladder_history.hpp"
#include "scenarios/src/data/row_selection.hpp"
#include "scenarios/src/model/recorded_series.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {
namespace {

struct Sides {
  bool up = false;
  bool down = false;
};

void stack(Bids& onto, const Bids& more, Sides sides) {
  if (sides.up) onto.up.insert(onto.up.end(), more.up.begin(), more.up.end());
  if (sides.down) onto.down.insert(onto.down.end(), more.down.begin(), more.down.end());
}

// Gathers bids that always stand and bids that change, and stacks them round by round.
class ScheduleBuilder {
 public:
  ScheduleBuilder(const Value& scenario, Inputs& inputs) : scenario_(scenario), inputs_(inputs) {}

  void add(const Value& settings, Sides sides) {
    if (settings.is_list()) {
      for (const Value& bid : settings.items)
        (sides.up ? standing_.up : standing_.down).push_back({bid["mw"].number, bid["price"].number});
      return;
    }
    std::vector<LadderHistory> histories;
    const std::vector<DataFile> files = inputs_.open(settings, scenario_);
    for (const DataFile& file : files) {
      std::vector<LadderHistory> found = read_ladder_histories(file);
      if (found.empty() && sides.up && sides.down) {
        stack(standing_, read_ladder(file), sides);
      } else if (found.empty()) {
        const std::vector<Bid> side = read_ladder_side(file, sides.up);
        stack(standing_, {side, side}, sides);
      }
      std::ranges::move(found, std::back_inserter(histories));
    }
    refuse_unused_conditions(files.front());
    for (LadderHistory& history : join_by_product(std::move(histories)))
      add_history(std::move(history), settings, sides);
  }

  [[nodiscard]] LadderSchedule build() const {
    LadderSchedule schedule;
    if (changing_.empty()) return {{Ladder(standing_)}, {0}};
    const TimeGrid grid = grid_of(scenario_, {});
    std::vector<const TimedBids*> earlier;
    for (std::int64_t round = 0; round < cycle_; ++round) {
      std::vector<const TimedBids*> now;
      now.reserve(changing_.size());
      for (const auto& [history, sides] : changing_) now.push_back(period_at(history, grid.start + round * grid.step));
      if (now != earlier) {
        Bids bids = standing_;
        for (std::size_t i = 0; i < now.size(); ++i) stack(bids, now[i]->bids, changing_[i].second);
        schedule.ladders.emplace_back(bids);
        earlier = std::move(now);
      }
      schedule.by_round.push_back(schedule.ladders.size() - 1);
    }
    return schedule;
  }

 private:
  // Gaps and ends are judged as for any series.
  void add_history(LadderHistory history, const Value& settings, Sides sides) {
    TimeSeries presence{history.periods.empty() ? "" : history.periods.front().where.file, history.product, {}};
    for (const TimedBids& period : history.periods) {
      presence.observations.push_back({period.start, period.end, 0, period.where.line});
      inputs_.covers(period.where.file, period.start, period.end);
    }
    const GridValues covered =
        put_on_grid(presence, grid_of(scenario_, settings.where), coverage_of(settings), settings.where);
    cycle_ = std::min(cycle_, std::ssize(covered.values));
    if (covered.filled_steps > 0) {
      inputs_.warn(settings.where, fmt::format("{} periods keep the '{}' bids of an earlier one", covered.filled_steps,
                                               history.product));
    }
    for (const std::string& note : history.notes) inputs_.warn(settings.where, note);
    changing_.emplace_back(std::move(history), sides);
  }

  const Value& scenario_;
  Inputs& inputs_;
  Bids standing_;
  std::vector<std::pair<LadderHistory, Sides>> changing_;
  std::int64_t cycle_ = std::numeric_limits<std::int64_t>::max();
};

LadderSchedule schedule_of(const Value& settings, const Value& scenario, Inputs& inputs) {
  const Sides from_file{!settings.has("up"), !settings.has("down")};
  const bool needs_file = from_file.up || from_file.down;
  if (settings.has("file") && !needs_file) {
    throw InputError(settings["file"].where,
                     "'balancing' has a 'file' as well as 'up' and 'down', so the file would be unused",
                     "remove the file, or the sides that it should give");
  }
  if (!settings.has("file") && needs_file) {
    const char* key = from_file.up ? "up" : "down";
    throw InputError(settings.where, fmt::format("'balancing' lacks the key '{}'", key),
                     fmt::format("add '{0}' with its bids, or '{0}: []' for none, or one 'file' with both sides", key));
  }
  ScheduleBuilder builder(scenario, inputs);
  if (needs_file) builder.add(settings, from_file);
  if (!from_file.up) builder.add(settings["up"], {true, false});
  if (!from_file.down) builder.add(settings["down"], {false, true});
  if (!needs_file && settings["up"].is_record() && to_yaml(settings["up"]) == to_yaml(settings["down"])) {
    // Only a direction column can tell one file's two sides apart, and reading both sides at once insists on it.
    ScheduleBuilder(scenario, inputs).add(settings["up"], {true, true});
  }
  return builder.build();
}

void warn_of_inverted_prices(const Value& settings, const Balancing& built, const Series& day_ahead, Inputs& inputs) {
  const bool relative = built.rules.relative_to_day_ahead;
  const bool steady = !day_ahead.recorded && day_ahead.process.sd == 0;
  if (built.ladders->changes() || (!relative && !steady)) return;
  for (const Direction direction : {Direction::up, Direction::down}) {
    const auto& steps = built.ladders->at(0).side(direction).steps();
    if (steps.empty()) continue;
    const bool up = direction == Direction::up;

    if (outward(direction) * (steps.front().price - (relative ? 0 : day_ahead.process.mean)) < 0) {
      inputs.warn(settings.where, up ? "the best up bid is below the day-ahead price, so being short can pay"
                                     : "the best down bid is above the day-ahead price, so being long can pay");
    }
    const Value* scarcity = settings.find(up ? "shortage_price" : "surplus_price");
    if (scarcity != nullptr && !relative && outward(direction) * (scarcity->number - steps.back().price) < 0) {
      inputs.warn(scarcity->where, fmt::format("'{}' is milder than the last bid", scarcity->key));
    }
  }
}

}  // namespace

Balancing build_balancing(const Value& settings, const Value& scenario, const std::optional<Series>& day_ahead,
                          Inputs& inputs) {
  Balancing built;
  const auto has_file = [&](const char* side) { return !settings.has(side) || settings[side].is_record(); };
  const auto load = [&] { return schedule_of(settings, scenario, inputs); };
  built.ladders = built.standing = has_file("up") || has_file("down")
                                       ? inputs.cached<LadderSchedule>(to_yaml(settings) + grid_key(scenario), load)
                                       : std::make_shared<const LadderSchedule>(load());
  built.rules.remuneration = settings["remuneration"].text == "as_bid" ? Remuneration::as_bid : Remuneration::marginal;
  built.rules.relative_to_day_ahead = settings["relative_to_day_ahead"].flag();
  if (const Value* price = settings.find("shortage_price")) built.rules.shortage_price = price->number;
  if (const Value* price = settings.find("surplus_price")) built.rules.surplus_price = price->number;
  if (day_ahead) warn_of_inverted_prices(settings, built, *day_ahead, inputs);
  return built;
}

}  // namespace brpsim
