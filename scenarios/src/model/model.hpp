// One case of a scenario, checked, with its data loaded: all that a simulation needs.
#pragma once

#include <memory>
#include <variant>

#include "agents/gaming/strategy.hpp"
#include "agents/portfolio/brp_group.hpp"
#include "engine/time/time_series.hpp"
#include "markets/balancing/ladder_schedule.hpp"
#include "markets/balancing/period.hpp"
#include "scenarios/src/model/forward_model.hpp"
#include "scenarios/src/model/wholesale_model.hpp"

namespace brpsim {

// A value per round: recorded, or drawn from a process. A constant is a process without spread.
struct Series {
  Process process;
  std::vector<double> daily_shape;  // added to the process, in equal parts of the local day
  std::shared_ptr<const GridValues> recorded;
};

struct Balancing {
  std::shared_ptr<const LadderSchedule> ladders;
  BalancingRules rules;
};

struct Outage {
  std::size_t group = 0;
  std::size_t member = 0;
  double mw = 0;
  std::int64_t periods = 0;
};

struct DesignChange {
  Value design;
};

struct Intervention {
  std::int64_t round = 0;
  std::variant<DesignChange, Balancing, Outage> change;
};

struct ForeignMarketModel {
  Series price;
  bool is_offset = false;  // from the day-ahead price
  double price_impact = 0;
  Series volume_mw;
  Series import_capacity_mw;
  Series export_capacity_mw;
};

// Where one is not given, the ladder's volume stands for it.
struct ReserveLimits {
  std::optional<double> up_mw;
  std::optional<double> down_mw;
};

// One direction of a border. Zone 0 is the first.
struct BorderModel {
  std::string name;  // addresses its draws
  std::size_t from = 0;
  std::size_t to = 0;
  Series capacity_mw;
};

enum class LogLevel { summary, rounds, agents };

struct Model {
  std::uint64_t seed = 0;
  std::int64_t rounds = 0;
  std::int64_t burn_in = 0;
  std::size_t replications = 0;
  Duration period{};
  std::size_t steps = 1;
  std::optional<Instant> start;
  RoundClock clock;  // from midnight, if there is no start
  std::string currency;

  Series day_ahead;
  Series intraday;
  bool intraday_is_offset = true;  // from the day-ahead price
  Series external_imbalance;
  Process external_swings;
  std::shared_ptr<const GridValues>
      recorded_steps;  // around each round's mean; null if the data is no finer than a round
  Balancing balancing;
  std::optional<ForwardModel> forward;
  std::optional<WholesaleModel> wholesale;
  Series load;  // of its auction
  std::vector<GroupSettings> groups;
  std::vector<std::string> common_shocks;  // names, which address their draws
  Value design;
  std::vector<Intervention> interventions;

  std::optional<ForeignMarketModel> foreign;
  std::vector<StrategySettings> strategies;
  std::size_t longest_delay_steps = 0;  // of publication, under any of the run's designs
  std::optional<ReserveLimits> security;

  std::string zone;
  bool is_coupled = false;        // it is one of several zones
  bool shares_day_ahead = false;  // with the first zone
  std::vector<Model> further_zones;
  std::vector<BorderModel> borders;

  LogLevel log_level = LogLevel::summary;
  std::int64_t log_every = 1;

  [[nodiscard]] std::size_t agents() const {
    std::size_t count = 0;
    for (const GroupSettings& group : groups) count += group.count;
    return count;
  }
};

}  // namespace brpsim
