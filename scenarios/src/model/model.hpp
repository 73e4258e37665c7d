// One case of a scenario, checked, with its data loaded: all that a simulation needs.
#pragma once

#include "agents/party/zone.hpp"
#include "agents/portfolio/group_settings.hpp"
#include "engine/random/series.hpp"
#include "markets/balancing/ladder_schedule.hpp"

namespace brpsim {

// What a simulation measures each round. Its mean after the burn-in is a metric.
struct Quantity {
  std::string name;
  std::string unit;  // "money" stands for the scenario's currency
  std::string help;
  bool per_round = false;  // logged at level `rounds`
  std::string group = {};  // empty for the market as a whole

  // "brp_cost" or "small/position"
  [[nodiscard]] std::string label() const { return group.empty() ? name : group + "/" + name; }
};

// How the bids of `balancing` change from round to round. Each bid's distance from the day-ahead price is multiplied by
// its side's scale, and the shift is then added.
struct LadderMoves {
  struct Side {
    Series scale;
    Series shift;
  };

  std::array<Side, 2> sides;  // by Direction
  bool is_published = true;   // before gate closure
};

struct Balancing {
  std::shared_ptr<const LadderSchedule> standing;  // the bids of `balancing`
  std::shared_ptr<const LadderSchedule> ladders;   // the same, with strategies' bids
  BalancingRules rules;
  std::shared_ptr<const LadderMoves> moves = {};
  Bids strategies_bids = {};  // which do not move
};

struct Outage {
  std::size_t group = 0;
  std::size_t member = 0;
  double mw = 0;
  std::int64_t periods = 0;
};

// What changes in a zone from a round on.
struct Intervention {
  std::int64_t round = 0;
  std::optional<Value> design = {};
  std::optional<Balancing> balancing = {};
  std::optional<Outage> outage = {};
};

// The first zone differs from the others only in its data: it has no suffix, and the scenario's own seed.
struct ZoneModel {
  std::string name;
  bool is_first = true;
  Value design = {};
  Balancing balancing = {};
  std::vector<Intervention> interventions = {};  // in order
  std::size_t most_periods = 1;                  // settlement periods in a round, under any of the run's designs
  std::size_t longest_delay_steps = 0;           // of publication, likewise
  std::optional<Series> given_price = {};        // day-ahead, unless a market sets it
  double imbalance_variance = 0;                 // in MW², before anyone acts, and without any record
  bool external_imbalance_varies = false;
  bool external_imbalance_is_recorded = false;
  std::vector<GroupSettings> groups = {};  // of BRPs
  std::vector<Quantity> quantities = {};
  std::vector<DecisionSettings> decisions = {};
  std::vector<std::function<void(Zone&)>> makers = {};  // of its parties and markets, in order

  // What the names of its metrics and tables end in: ":south".
  [[nodiscard]] std::string suffix() const { return is_first ? "" : ":" + name; }
  // How users name one of its parties: "south/wind".
  [[nodiscard]] std::string address(const std::string& party) const { return is_first ? party : name + "/" + party; }
  [[nodiscard]] std::size_t agents() const {
    std::size_t count = 0;
    for (const GroupSettings& group : groups) count += group.count;
    return count;
  }
};

// One direction of a border.
struct BorderModel {
  std::string name;  // addresses its draws
  std::size_t from = 0;
  std::size_t to = 0;
  Series capacity_mw;
};

// Something that the reader of a case's result should know of its scenario.
struct Notice {
  enum class Kind { assumed, unread };

  Kind kind = Kind::assumed;
  std::string message;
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

  std::string design_name;  // the case's
  std::vector<ZoneModel> zones;
  std::vector<BorderModel> borders;
  std::map<std::int64_t, Cooperation> cooperation;  // from each of these rounds on
  std::shared_ptr<Resampling> resampling;           // null if files are replayed in order
  bool has_recorded_inputs = false;
  bool follows_the_day = false;  // some input depends on the time of day

  std::vector<Notice> notices;

  LogLevel log_level = LogLevel::summary;
  std::int64_t log_every = 1;

  // BRPs, and their groups, in all zones.
  [[nodiscard]] std::size_t agents() const {
    std::size_t count = 0;
    for (const ZoneModel& zone : zones) count += zone.agents();
    return count;
  }
  [[nodiscard]] std::size_t groups() const {
    std::size_t count = 0;
    for (const ZoneModel& zone : zones) count += zone.groups.size();
    return count;
  }
};

// One of a model's decisions, in whichever zone.
struct PlacedDecision {
  std::size_t zone = 0;
  const DecisionSettings* settings = nullptr;
  const GroupSettings* brps = nullptr;  // null for other parties
  std::string address;                  // "south/wind"
  std::string label;                    // "wind:south", as the log names it
};

// Zone by zone, each one's BRPs first.
std::vector<PlacedDecision> decisions_of(const Model& model);

}  // namespace brpsim
