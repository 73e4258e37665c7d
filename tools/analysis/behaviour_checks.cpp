#include "tools/analysis/behaviour_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "agents/portfolio/brp_group.hpp"
#include "tools/analysis/deviation.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

constexpr std::int64_t watched_rounds = 500;
constexpr double gap_that_matters = 0.03;  // of the cost to society

struct Spread {
  double count = 0;
  double sum = 0;
  double squares = 0;

  void add(double value) {
    ++count;
    sum += value;
    squares += value * value;
  }
  [[nodiscard]] double variance() const {
    return count > 0 ? std::max(squares / count - sum * sum / (count * count), 0.0) : 0;
  }
};

// Whether a zone's BRPs move their positions in step, and so add to its imbalance. BRPs that act on a common signal
// also move in step, but that lowers the imbalance.
class SwingWatch {
 public:
  SwingWatch(MarketReplay& replay, std::size_t zone)
      : lanes_(replay.lanes()),
        groups_(replay.simulation().brps(zone)),
        imbalance_mw_(replay.simulation().zone(zone).metric("system_imbalance_mw")),
        members_(groups_.size()) {}

  void watch() {
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      double all_mw = 0;
      for (std::size_t g = 0; g < groups_.size(); ++g) {
        const Cells cells = groups_[g]->cells();
        for (std::size_t member = 0; member < cells.members; ++member) {
          const double mw = groups_[g]->settings().size_mw * groups_[g]->positions()[cells.at(member, lane)];
          members_[g].add(mw);
          all_mw += mw;
        }
      }
      together_.add(all_mw);
      with_.add(imbalance_mw_[lane]);
      without_.add(imbalance_mw_[lane] - all_mw);
    }
  }

  [[nodiscard]] std::optional<std::string> finding() const {
    double if_independent = 0;
    for (std::size_t g = 0; g < groups_.size(); ++g)
      if_independent += static_cast<double>(groups_[g]->cells().members) * members_[g].variance();
    if (together_.variance() <= 2 * if_independent + 1e-9 || with_.variance() <= 1.25 * without_.variance())
      return std::nullopt;
    return fmt::format(
        "the learners swing together, which widens the imbalance's standard deviation from {} to {} MW, so the result "
        "shows "
        "how they learn and not what the design does",
        format_amount(std::sqrt(without_.variance())), format_amount(std::sqrt(with_.variance())));
  }

 private:
  std::size_t lanes_;
  const std::vector<BrpGroup*>& groups_;
  ByLane<const double> imbalance_mw_;
  std::vector<Spread> members_;
  Spread together_, with_, without_;
};

// How often a group takes its lowest and its highest option.
class EdgeWatch {
 public:
  EdgeWatch(MarketReplay& replay, const PlacedDecision& placed)
      : placed_(placed),
        decision_(replay.simulation().decision(placed)),
        lanes_(replay.lanes()),
        options_(placed.settings->options) {}

  void watch() {
    const Cells cells = decision_.cells();
    const auto [lowest, highest] = std::ranges::minmax_element(options_);
    if (placed_.settings->policy_size() > 0) {
      // The rule's choice may be added to a trade on its forecast, so only its probabilities show the option.
      std::vector<double> chances(options_.size() * cells.width);
      decision_.policy(chances);
      for (std::size_t lane = 0; lane < lanes_; ++lane)
        count(chances[(lowest - options_.begin()) * cells.width + lane],
              chances[(highest - options_.begin()) * cells.width + lane]);
      return;
    }
    const double near = 1e-3 * (*highest - *lowest);
    for (std::size_t member = 0; member < cells.members; ++member) {
      for (std::size_t lane = 0; lane < lanes_; ++lane) {
        const double choice = decision_.choices()[cells.at(member, lane)];
        count(std::abs(choice - *lowest) <= near ? 1 : 0, std::abs(choice - *highest) <= near ? 1 : 0);
      }
    }
  }

  [[nodiscard]] std::optional<std::string> finding() const {
    // A rule that has no preference takes each option equally often.
    const double by_chance = placed_.settings->policy_size() > 0 ? 1 / static_cast<double>(options_.size()) : 0;
    const bool is_high = at_highest_ > at_lowest_;
    const double share = (is_high ? at_highest_ : at_lowest_) / seen_;
    const double edge = is_high ? std::ranges::max(options_) : std::ranges::min(options_);
    // Nobody can do less than nothing, or more than all that it is able to.
    const bool is_natural = placed_.brps == nullptr && (edge == 0 || placed_.settings->choice == "intensity" ||
                                                        placed_.settings->choice == "dispatch");
    if (is_natural || share < by_chance + 0.25) return std::nullopt;
    return fmt::format("'{}' sits at the edge of its options ({} {:g}) in {} of its choices", placed_.address,
                       placed_.settings->choice, edge, format_percent(share));
  }

 private:
  void count(double lowest, double highest) {
    at_lowest_ += lowest;
    at_highest_ += highest;
    ++seen_;
  }

  const PlacedDecision& placed_;
  const Decision& decision_;
  std::size_t lanes_;
  const std::vector<double>& options_;
  double at_lowest_ = 0;
  double at_highest_ = 0;
  double seen_ = 0;
};

template <class Watch>
std::vector<std::string> findings_of(const std::vector<Watch>& watches) {
  std::vector<std::string> found;
  for (const Watch& watch : watches) {
    if (const std::optional<std::string> finding = watch.finding()) found.push_back(*finding);
  }
  return found;
}

void watch_positions(const Model& model, const FinalStates& states, CheckList& checks) {
  MarketReplay replay(model, states, watched_rounds);
  const std::vector<PlacedDecision> decisions = decisions_of(replay.model());
  std::vector<SwingWatch> swings;
  std::vector<EdgeWatch> edges;
  for (std::size_t zone = 0; zone < model.zones.size(); ++zone) swings.emplace_back(replay, zone);
  for (const PlacedDecision& placed : decisions) {
    if (placed.settings->learns() && placed.settings->options.size() > 2) edges.emplace_back(replay, placed);
  }
  replay.play([&](std::int64_t round) {
    for (SwingWatch& zone : swings) zone.watch();
    // An odd stride sees both phases of a swing from round to round.
    if (round % 7 == 0) std::ranges::for_each(edges, &EdgeWatch::watch);
  });
  const std::vector<std::string> swinging = findings_of(swings);
  const std::vector<std::string> pressing = findings_of(edges);
  checks.set(CheckKind::swings,
             swinging.empty()
                 ? Check::passed()
                 : Check::raised(
                       swinging.front(),
                       "use best_response, or set price_impact: true so that each counts its own effect on the price"));
  checks.set(CheckKind::edge,
             pressing.empty()
                 ? Check::passed()
                 : Check::raised(
                       in_a_list(pressing) + ", so that limit and not the design sets its behaviour",
                       "widen its 'options' unless the limit is real; 'brpsim audit --range' shows what lies beyond"));
}

// A risk-averse BRP leaves expected money on purpose.
bool seeks_equilibrium(const PlacedDecision& placed) {
  return placed.brps != nullptr && placed.settings->learns() && !placed.settings->is_cautious();
}

Check equilibrium_check(const Model& given, const FinalStates& states, double system_cost,
                        const std::atomic<bool>& stop) {
  Model model = frozen_model(given);
  model.rounds = std::max(model.rounds, watched_rounds);
  std::vector<double> gaps;
  for (const PlacedDecision& placed : decisions_of(model)) {
    if (!seeks_equilibrium(placed)) continue;
    const std::vector<double>& options = placed.settings->options;
    const SearchRange range =
        options.size() < 2 ? SearchRange{-1, 1} : SearchRange{std::ranges::min(options), std::ranges::max(options)};
    std::vector<std::size_t> members;
    for (const std::uint32_t replication : states.replications) members.push_back(replication % placed.settings->count);
    const std::vector<double> gains = quick_gains({.model = model,
                                                   .replications = states.replications,
                                                   .states = states.states,
                                                   .decision = placed,
                                                   .members = members,
                                                   .constants = range,
                                                   .limits = position_limits(placed, range),
                                                   .rounds = watched_rounds,
                                                   .stop = stop});
    gaps.resize(gains.size());
    for (std::size_t i = 0; i < gains.size(); ++i) gaps[i] += static_cast<double>(placed.settings->count) * gains[i];
  }
  if (gaps.empty()) return Check::passed();
  if (!(system_cost > 1e-9))
    return Check::skipped("there is no cost to society to set a gain against", "run 'brpsim audit'");
  const Estimate gap = estimate_mean(gaps);
  if (gap.low <= 0) return Check::passed("a quick search found no way for a BRP to do clearly better");
  const std::string found =
      fmt::format("a quick search found that BRPs could still gain {} of the cost to society by acting otherwise",
                  format_percent(gap.mean / system_cost));
  if (gap.mean < gap_that_matters * system_cost) return Check::passed(found + ", which is little");
  return Check::raised("the market is not at an equilibrium: " + found,
                       "run longer or use best_response; 'brpsim audit' says what they would do");
}

}  // namespace

std::int64_t rounds_to_check(const Model& model) {
  return watched_rounds *
         (1 + replays_per_quick_search * std::ranges::count_if(decisions_of(model), seeks_equilibrium));
}

void check_behaviour(const Model& model, const FinalStates& states, CaseResult& result, const std::atomic<bool>& stop) {
  const double system_cost =
      result.metric(model.zones.size() > 1 ? "total_system_cost" : "system_cost").per_own_round().mean;
  try {
    watch_positions(model, states, result.checks);
    result.checks.set(CheckKind::equilibrium, equilibrium_check(model, states, system_cost, stop));
  } catch (const InputError&) {
    // New draws can lead a formula where it is not defined. The run itself is whole.
    for (const CheckKind kind : {CheckKind::equilibrium, CheckKind::edge, CheckKind::swings}) {
      if (result.checks[kind].status == Check::Status::not_checked)
        result.checks.set(kind,
                          Check::skipped("the market could not be run on with other draws", "'brpsim audit' says why"));
    }
  }
}

}  // namespace brpsim
