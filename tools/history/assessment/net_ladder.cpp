#include "tools/history/assessment/net_ladder.hpp"

#include <algorithm>
#include <cmath>

#include "engine/random/stream.hpp"
#include "engine/statistics/estimate.hpp"
#include "engine/statistics/sample.hpp"
#include "markets/settlement/design_table.hpp"

namespace brpsim {
namespace {

// The price that today's rule gives on the system's side, with swings of the usual size and no trend.
class RulePricer {
 public:
  explicit RulePricer(const RuleInForce& rule) : rulebook_(make_rulebook(rule.design, 1)) {
    rules_.remuneration = rule.remuneration;
    const auto steps = static_cast<double>(rule.steps);
    for (std::size_t step = 0; step < rule.steps && rule.swing_sd_mw > 0; ++step)
      swings_mw_.push_back(rule.swing_sd_mw * std::sqrt(12 / (steps * (steps + 1))) *
                           (static_cast<double>(step) - (steps - 1) / 2));
    if (swings_mw_.size() > 2)
      std::rotate(swings_mw_.begin(), swings_mw_.begin() + std::ssize(swings_mw_) / 2, swings_mw_.end());
  }

  double price(const Ladder& ladder, bool is_relative, const PeriodFacts& facts) {
    static_cast<PeriodFacts&>(period_) = facts;
    period_.swings_mw = swings_mw_;
    rules_.relative_to_day_ahead = is_relative;
    clear_period(ladder, rules_, period_);
    Prices prices;
    rulebook_.prices->price({&period_, 1}, {&prices, 1});
    return facts.system_imbalance_mw > 0 ? prices.price_long : prices.price_short;
  }

 private:
  Rulebook rulebook_;
  BalancingRules rules_;
  std::vector<double> swings_mw_;
  Period period_;
};

template <class Record>
PeriodFacts facts_at(const Record& record, std::size_t at, Duration period) {
  PeriodFacts facts;
  facts.hours = in_hours(period);
  facts.day_ahead_price = record.day_ahead_price[at];
  facts.intraday_price = record.intraday_price.empty() ? facts.day_ahead_price : record.intraday_price[at];
  facts.system_imbalance_mw = record.imbalance_mw[at];
  facts.previous_imbalance_mw = record.imbalance_mw[at > 0 ? at - 1 : at];
  return facts;
}

struct Move {
  double scale = 1;
  double shift = 0;
};

// One side of the ladder. Its levels are distances from the day-ahead price, with dearer for the operator as higher.
class SideShape {
 public:
  // A period that used this side, and the level of its marginal bid as far as that is known.
  struct Use {
    std::size_t at;
    double need_mw;
    double level;
  };

  SideShape(const RecordedDays& days, Direction side) : direction(side), sign(outward(side)) {
    std::vector<double> needs_mw;
    for (std::size_t at = 0; at < days.size(); ++at) {
      const bool went_the_other_way = !days.regulation_state.empty() && days.regulation_state[at] == -sign;
      if (sign * days.imbalance_mw[at] >= 0 || went_the_other_way) continue;
      uses.push_back({at, std::abs(days.imbalance_mw[at]), sign * (days.price[at] - days.day_ahead_price[at])});
      needs_mw.push_back(uses.back().need_mw);
    }
    if (uses.size() < 20) {
      throw InputError({},
                       std::string("the system is hardly ever ") + (sign > 0 ? "short" : "long") + " in this record",
                       "check that the imbalance's column has a sign; 'brpsim data FILE' shows its range");
    }
    // Steps are narrow where the data is, and each rests on at least ten periods.
    for (const double share : {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.88, 0.94, 0.98, 0.995, 1.0}) {
      const double to_mw = quantile_of(needs_mw, share);
      const bool leaves_enough = share == 1 || (1 - share) * static_cast<double>(uses.size()) >= 10;
      if (leaves_enough && (ends_mw_.empty() || to_mw > ends_mw_.back())) ends_mw_.push_back(to_mw);
    }
    recorded_steps_ = ends_mw_.size();
    for (const double times : {1.3, 1.7, 2.3, 4.0}) ends_mw_.push_back(times * ends_mw_[recorded_steps_ - 1]);
    take_mean_levels();
  }

  // A step whose level turns back is pooled with the one before it. Beyond the record, the mean slope goes on.
  void take_mean_levels() {
    struct Pool {
      double sum = 0, count = 0;
      std::size_t steps = 1;
    };
    std::vector<Pool> steps(recorded_steps_);
    double last_mw = 0;
    for (const Use& use : uses) {
      Pool& own = steps[step_of(use.need_mw)];
      own.sum += use.level;
      ++own.count;
      if (&own == &steps.back()) last_mw += (use.need_mw - last_mw) / own.count;
    }
    std::vector<Pool> pools;
    for (Pool pool : steps) {
      for (; !pools.empty() && pool.sum * pools.back().count <= pools.back().sum * pool.count; pools.pop_back())
        pool = {pool.sum + pools.back().sum, pool.count + pools.back().count, pool.steps + pools.back().steps};
      pools.push_back(pool);
    }
    levels_.clear();
    for (const Pool& pool : pools) levels_.insert(levels_.end(), pool.steps, pool.sum / pool.count);
    const double last = levels_.back();
    const double slope = (last - levels_.front()) / last_mw;
    while (levels_.size() < ends_mw_.size()) levels_.push_back(last + slope * (middle_mw(levels_.size()) - last_mw));
    measure_levels();
  }

  // The median of the bids at each volume. False if they cover too little of the record.
  bool take_bids(const RecordedDays& days, const MarketRecord& record) {
    std::vector<std::size_t> covered;
    for (const std::size_t place : days.origin) {
      if (!periods_covering(record.ladders, record.start_of(place)).empty()) covered.push_back(place);
    }
    if (covered.size() < days.per_day()) return false;
    std::vector<std::vector<double>> seen(ends_mw_.size());
    // The stride is odd, so that it meets every time of day.
    for (std::size_t index = 0; index < covered.size(); index += covered.size() / 400 * 2 + 1) {
      const Bids bids = record.bids_at(covered[index]).value_or(Bids());
      const MeritOrder order(sign > 0 ? bids.up : bids.down, direction);
      for (std::size_t step = 0; step < seen.size() && !order.empty(); ++step)
        seen[step].push_back(sign *
                             (order.activate(middle_mw(step)).last_price - record.day_ahead_price[covered[index]]));
    }
    if (without_gaps(seen.front()).empty()) return false;
    // Far bids are priced never to be called, so the part beyond the record keeps to the mean slope.
    const double rise = quantile_of(seen[recorded_steps_ - 1], 0.5) - levels_[recorded_steps_ - 1];
    for (std::size_t step = 0; step < seen.size(); ++step)
      levels_[step] = step < recorded_steps_ ? quantile_of(seen[step], 0.5) : levels_[step] + rise;
    return true;
  }

  // Takes the ladder through that level at that need. Far from the day-ahead price it mostly scales, and near it mostly
  // shifts. The first bid goes no lower than it has been seen.
  [[nodiscard]] Move move_to(double need_mw, double level) const {
    constexpr double least_scale = 0.05, most_scale = 5;
    const double usual = levels_[step_of(need_mw)];
    const double depth = usual - levels_.front();
    double scale = std::clamp(1 + (level - usual) / (depth + usual_level_), least_scale, most_scale);
    if (depth > 0) scale = std::min(scale, std::max((level - lowest_level_) / depth, 0.0));
    return {.scale = scale, .shift = sign * (level - scale * usual)};
  }

  [[nodiscard]] double first_offset(Move move) const { return move.scale * sign * levels_.front() + move.shift; }

  void list_bids(Move move, std::vector<Bid>& bids) const {
    bids.clear();
    for (std::size_t step = 0; step < levels_.size(); ++step)
      bids.push_back(
          {ends_mw_[step] - (step > 0 ? ends_mw_[step - 1] : 0), move.scale * sign * levels_[step] + move.shift});
  }

  const Direction direction;
  const double sign;
  std::vector<Use> uses;

 private:
  [[nodiscard]] std::size_t step_of(double need_mw) const {
    return std::ranges::lower_bound(ends_mw_, need_mw) - ends_mw_.begin();
  }
  [[nodiscard]] double middle_mw(std::size_t step) const {
    return (ends_mw_[step] + (step > 0 ? ends_mw_[step - 1] : 0)) / 2;
  }
  void measure_levels() {
    std::vector<double> seen;
    usual_level_ = 1e-9;
    for (const Use& use : uses)
      usual_level_ += std::abs(seen.emplace_back(use.level)) / static_cast<double>(uses.size());
    lowest_level_ = std::min(quantile_of(seen, 0.01), levels_.front());
  }

  std::vector<double> ends_mw_;
  std::size_t recorded_steps_ = 0;
  std::vector<double> levels_;
  double usual_level_ = 0;
  double lowest_level_ = 0;
};

// Finds each use's level by the secant method, and returns how many give the recorded price. Where none does, the
// price itself stands in for the marginal bid.
std::size_t solve_levels(SideShape& side, const SideShape& other, const RecordedDays& days, RulePricer& pricer) {
  Bids bids;
  Ladder ladder;
  std::size_t explained = 0;
  for (SideShape::Use& use : side.uses) {
    const PeriodFacts facts = facts_at(days, use.at, days.period);
    const auto miss_at = [&](double level) {
      side.list_bids(side.move_to(use.need_mw, level), side.sign > 0 ? bids.up : bids.down);
      other.list_bids({}, side.sign > 0 ? bids.down : bids.up);
      ladder.assign(bids);
      return side.sign * (pricer.price(ladder, true, facts) - days.price[use.at]);
    };
    double level = use.level;
    double miss = miss_at(level);
    double slope = 1;
    for (int attempt = 0; attempt < 8 && std::abs(miss) > 0.02; ++attempt) {
      const double step = -miss / slope;
      const double next = miss_at(level += step);
      slope = std::clamp((next - miss) / step, 0.2, 5.0);
      miss = next;
    }
    const bool is_explained = std::abs(miss) <= 1 + 0.02 * std::abs(days.price[use.at]);
    explained += is_explained ? 1 : 0;
    use.level = is_explained ? level : side.sign * (days.price[use.at] - facts.day_ahead_price);
  }
  return explained;
}

std::vector<Move> moves_of(const SideShape& side, std::size_t periods) {
  std::vector<Move> moves;
  auto nearest = side.uses.begin();
  for (std::size_t at = 0; at < periods; ++at) {
    while (nearest + 1 != side.uses.end() && nearest->at + nearest[1].at < 2 * at) ++nearest;
    moves.push_back(side.move_to(nearest->need_mw, nearest->level));
  }
  return moves;
}

}  // namespace

NetLadder fit_net_ladder(const RecordedDays& days, const MarketRecord& record, const RuleInForce& rule) {
  RulePricer pricer(rule);
  SideShape up(days, Direction::up);
  SideShape down(days, Direction::down);
  NetLadder fit;
  // Under a rule that averages bids, each pass brings the shape nearer to the marginal prices.
  constexpr int passes = 4;
  for (int pass = 0; pass < passes; ++pass) {
    for (SideShape* side : {&up, &down}) side->take_mean_levels();
    if (pass == passes - 1 && !record.ladders.empty())
      fit.is_from_bids = up.take_bids(days, record) && down.take_bids(days, record);
    const std::size_t explained = solve_levels(up, down, days, pricer) + solve_levels(down, up, days, pricer);
    fit.explained_share = static_cast<double>(explained) / static_cast<double>(up.uses.size() + down.uses.size());
  }
  up.list_bids({}, fit.bids.up);
  down.list_bids({}, fit.bids.down);
  std::array moves{moves_of(up, days.size()), moves_of(down, days.size())};
  for (std::size_t at = 0; at < days.size(); ++at) {
    // The side that was not used gives way, so that no down bid is dearer than an up bid.
    const double overlap = std::max(down.first_offset(moves[1][at]) - up.first_offset(moves[0][at]), 0.0);
    const bool is_long = days.imbalance_mw[at] > 0;
    moves[is_long ? 0 : 1][at].shift += is_long ? overlap : -overlap;
    for (std::size_t side = 0; side < moves.size(); ++side) {
      fit.moves[side].scale.push_back(moves[side][at].scale);
      fit.moves[side].shift.push_back(moves[side][at].shift);
    }
  }
  return fit;
}

std::vector<double> prices_from_bids(const MarketRecord& record, const RuleInForce& rule) {
  RulePricer pricer(rule);
  std::vector<double> prices;
  for (std::size_t at = 0; at < record.imbalance_mw.size(); ++at) {
    const std::optional<Bids> bids = record.bids_at(at);
    const PeriodFacts facts = facts_at(record, at, record.clock.period);
    const bool is_known = bids && !std::isnan(facts.system_imbalance_mw + facts.day_ahead_price);
    prices.push_back(is_known ? pricer.price(Ladder(*bids), false, facts) : std::nan(""));
  }
  return prices;
}

double state_2_share_of(const RecordedDays& days) {
  const auto count = static_cast<double>(std::ranges::count(days.regulation_state, 2));
  return count > 0 ? count / static_cast<double>(days.size()) : std::nan("");
}

double swing_sd_of(const RecordedDays& days, std::size_t steps) {
  if (steps == 1) return 0;
  const double sd_mw = sd_of(days.imbalance_mw);
  const double wanted = state_2_share_of(days);
  // Within a period, a random walk varies half as much as its means over two periods in a row differ.
  if (std::isnan(wanted)) return sd_mw * std::sqrt((1 - autocorrelation(days.imbalance_mw)) / 2);
  RandomStream stream(Batch(1, {0}), "swings", steps, Distribution::normal());
  const Ladder ladder(Bids{{{1e12, 1}}, {{1e12, -1}}});
  const std::size_t periods = std::min<std::size_t>(days.size(), 10000);
  double low = 0;
  double high = 3 * sd_mw;
  for (int halving = 0; halving < 10; ++halving) {
    const double middle = (low + high) / 2;
    double share = 0;
    for (std::size_t at = 0; at < periods; ++at) {
      const float* draws = stream.draws(static_cast<std::int64_t>(at));
      std::vector<double> swings_mw(draws, draws + steps);
      const double mean = mean_of(swings_mw);
      for (double& swing : swings_mw) swing = middle * (swing - mean);
      Period period;
      period.system_imbalance_mw = days.imbalance_mw[at];
      period.swings_mw = swings_mw;
      clear_period(ladder, {}, period);
      share += period.regulation_state == 2 ? 1 / static_cast<double>(periods) : 0;
    }
    (share < wanted ? low : high) = middle;
  }
  return (low + high) / 2;
}

}  // namespace brpsim
