#include "scenarios/src/schema/scenario_keys.hpp"

#include <set>

#include "agents/learning/learner_table.hpp"
#include "engine/core/names.hpp"
#include "engine/random/noise.hpp"
#include "markets/settlement/design_table.hpp"
#include "scenarios/src/data/layout_keys.hpp"
#include "scenarios/src/schema/asset_keys.hpp"
#include "scenarios/src/schema/forward_keys.hpp"
#include "scenarios/src/schema/gaming_keys.hpp"
#include "scenarios/src/schema/intraday_keys.hpp"
#include "scenarios/src/schema/sweep.hpp"
#include "scenarios/src/schema/wholesale_keys.hpp"

namespace brpsim {
namespace {

using namespace spec;

std::vector<Spec> file_keys() {
  return {
      one_or_many("file", "Data files, folders or archives, relative to the scenario; a name may hold * and ?", text()),
      text("sheet", "The sheet of a workbook, or the list in XML or JSON").optional(),
      map("where", "Keeps the rows in which these columns have these values", one_or_many("", "", text())).optional(),
      duration("resolution", "How long a numbered period lasts").optional(),
      one_of("repeat", "Starts over when the data runs out, or after this long", {flag("", ""), duration()}).optional(),
      text("timezone", "The zone of this file's stamps, if it is not the scenario's").optional(),
      text("encoding", "The file's encoding, such as windows-1250, if detection gets it wrong").optional(),
      choice("date_order", "Settles dates such as 03/04/2022", {"day_first", "month_first"}).optional(),
      choice("decimal", "Settles numbers such as 1,234", {"point", "comma"}).optional(),
      choice("stamps", "Which end of its interval a lone stamp marks", {"start", "end"}).optional(),
  };
}

Spec series(const std::string& name, const std::string& help, const std::string& unit) {
  const Spec column =
      record("", "A column of a data file", file_keys())
          .with({
              text("column", "Its header, or an unambiguous part of it").optional(),
              number("scale", "Multiplies every value; -1 turns the sign").or_default(1),
              one_of("fill", "What stands in a gap", {choice("", "", {"previous", "linear"}), number()}).optional(),
              layout_declaration().optional(),
              text("unit", "The column's unit, such as kWh or ct/kWh, if the file does not say").optional(),
              choice("positive", "What a positive imbalance means in the file, if its layout is not known",
                     {"long", "short"})
                  .optional(),
          });
  Spec process = Process::declaration("", "A random process", unit);
  process.shared.push_back(list("daily_shape", "Added to the mean, in equal parts of the local day", number())
                               .in(unit)
                               .between(1, 1440)
                               .optional());
  return one_of(name, help, {number().in(unit), process, column}).in(unit);
}

Spec ladder_moves() {
  const auto scale = [](const char* name, const char* help) { return series(name, help, "1").optional(); };
  const auto shift = [](const char* name, const char* help) { return series(name, help, "money/MWh").optional(); };
  return record(
             "moves", "How the bids' prices change from round to round",
             {scale("up_scale", "Multiplies each up bid's distance from the day-ahead price; below 0 it counts as 0"),
              shift("up_shift", "Is then added to each up bid's price"),
              scale("down_scale", "The same factor for the down bids"),
              shift("down_shift", "Is then added to each down bid's price"),
              flag("published", "False: BRPs do not see the moves before the gate closes").optional()})
      .optional();
}

Spec balancing() {
  const Spec bid =
      record("", "A bid", {number("mw", "Volume").in("MW").at_least(0), number("price", "Price").in("money/MWh")});
  const Spec bid_file =
      record("", "Bids in files", file_keys())
          .with({text("country", "Whose bids to take from a list that covers several; DE if left out").optional(),
                 choice("fill", "A gap keeps the bids before it", {"previous"}).optional()});
  const Spec side = one_of("", "", {list("", "Bids in any order", bid), bid_file});
  std::vector<Spec> whole_ladder_file = bid_file.members;
  whole_ladder_file.front() = whole_ladder_file.front()
                                  .named("file", "Files with the bids of both directions, instead of `up` and `down`")
                                  .optional();
  return record(
             "balancing", "The bid ladder and how its providers are paid",
             {
                 side.named("up", "Bids that the operator pays when the system is short").optional(),
                 side.named("down", "Bids that pay the operator when the system is long").optional(),
                 flag("relative_to_day_ahead", "Bid prices are offsets from each period's day-ahead price"),
                 choice("remuneration", "Providers get the last activated bid's price, or their own",
                        {"marginal", "as_bid"})
                     .or_default("marginal"),
                 number("shortage_price", "The marginal price once the up bids are used up").in("money/MWh").optional(),
                 number("surplus_price", "The marginal price once the down bids are used up")
                     .in("money/MWh")
                     .optional(),
                 ladder_moves(),
             })
      .with(whole_ladder_file);
}

// Movement from step to step, which has no mean of its own.
Spec swings(const std::string& name, const std::string& help, const std::string& unit) {
  Spec process = Process::declaration(name, help, unit).optional();
  std::erase_if(process.shared, [](const Spec& key) { return key.name == "mean"; });
  process.shared.back().help = "Correlation between one step and the next";
  return process;
}

Spec information() {
  const auto share = [](const char* name, const char* help) { return number(name, help).between(0, 1).or_default(0); };
  return record("information", "What each BRP knows at gate closure",
                {share("own", "The share of its error's variance that it forecasts"),
                 share("system", "The squared correlation of its signal with the external imbalance"),
                 share("common", "The share of that signal's noise that it has in common with other BRPs")})
      .optional();
}

Spec history() {
  return record("history", "Its own recorded errors, in place of `error`",
                {series("schedule", "Its schedule or forecast of net infeed", "MW"),
                 series("meter", "Its meter, or the outturn", "MW"),
                 flag("consumer", "Both are consumption, so that metering more is being short")})
      .optional();
}

Spec brp_group() {
  return record(
      "", "A group of like BRPs",
      {
          text("name", "Names the group in results, and addresses its random draws"),
          integer("count", "BRPs in the group").between(1, 1e8).or_default(1),
          choice("kind", "What it meters; load and production if left out. A trader meters nothing, and can be fined",
                 {"load_and_production", "load", "production", "trader"})
              .optional(),
          number("size_mw", "Each BRP's portfolio").in("MW").at_least(1e-6),
          Process::declaration("error", "Each BRP's forecast error; none if left out", "fraction of size").optional(),
          swings("swings", "How each BRP's imbalance moves between the steps of a round", "fraction of size"),
          number("production_share",
                 "Production's share of the portfolio, where it has its own account; 0.5 if left out")
              .between(0, 1)
              .optional(),
          choice("position_account", "The account that takes the position; both, by their shares, if left out",
                 {"production", "consumption", "both"})
              .optional(),
          history(),
          series("profile", "The share of its size that is there in each round, as for solar; it scales the error", "1")
              .optional(),
          information(),
          assets_key(options_key(), series),
          options_key(),
          learner_declaration()
              .named("learner",
                     "How the BRPs choose. With `information`, best_response if left out; otherwise needed, unless "
                     "`learners` gives it")
              .optional(),
      });
}

Spec error_correlation() {
  const Spec matrix = record(
      "", "Correlations by group",
      {list("groups", "The groups that the matrix is about", text()).at_least(1),
       list("matrix", "Between a BRP of the row's group and another of the column's; the diagonal is within a group",
            list("", "", number().between(-1, 1)))});
  return one_of("error_correlation", "Correlation between the forecast errors of any two BRPs",
                {number().between(0, 1), matrix})
      .optional();
}

Spec intervention() {
  const Spec outage = record(
      "outage", "A BRP loses a plant",
      {text("brp", "Its group"), integer("member", "Which BRP of the group, from 0").at_least(0).or_default(0),
       number("mw", "The lost output").in("MW").at_least(0), integer("periods", "How long it lasts").at_least(1)});
  return record(
      "", "A scheduled change",
      {
          integer("round", "The first round that it applies to, from 0").at_least(0),
          one_or_many("only", "The designs that it applies to; all if left out", text()).optional(),
          one_or_many("zone", "The zones that it applies to; the first if left out", text()).optional(),
          design_declaration().named("design", "The design from then on; `cooperation` stays unless given").optional(),
          balancing().named("balancing", "Replaces the keys of `balancing` that it gives").optional(),
          outage.optional(),
      });
}

// In an intervention, a key that is left out stays as it was.
Spec without_balancing_defaults(Spec change) {
  for (Spec& key : change.members) {
    if (key.name != "balancing") continue;
    for (Spec& member : key.members) member = member.optional();
  }
  return change;
}

// One of several things to compare.
Spec named_entry(Spec typed, const std::vector<Spec>& more_keys = {}) {
  typed.shared.insert(typed.shared.begin(), text("name", "Names the case; the type if left out").optional());
  typed.shared.insert(typed.shared.end(), more_keys.begin(), more_keys.end());
  return typed;
}

Spec replicate_until() {
  return record("replicate_until", "Adds replications to every case until a 95% interval is narrow enough in all",
                {text("metric", "Such as brp_cost or small/position").or_default("brp_cost"),
                 choice("of", "Its mean, or its paired difference from the first case", {"mean", "difference"})
                     .or_default("mean"),
                 number("half_width", "The half-width to reach, in the metric's unit").above(0).optional(),
                 number("relative", "Or as a share of the estimate").above(0).optional(),
                 integer("max", "The most replications").between(4, 1e7)})
      .optional();
}

Spec optimize() {
  const Spec constraint = record("", "A bound on a metric's mean",
                                 {text("metric", "The metric"), number("at_least", "Its lower bound").optional(),
                                  number("at_most", "Its upper bound").optional()});
  return record("optimize", "What `brpsim optimize` searches for; `run` ignores it",
                {text("design", "The case whose design is searched, if there are several").optional(),
                 map("parameters", "Keys of the design or parameters of its formula, and their ranges",
                     range_declaration())
                     .between(1, 20),
                 one_or_many("minimize", "Metrics to lower; two objectives give a Pareto front", text()).optional(),
                 one_or_many("maximize", "Metrics to raise", text()).optional(),
                 list("constraints", "What a candidate must meet", constraint).optional(),
                 integer("evaluations", "The most candidates to run").between(8, 1e6).or_default(60),
                 integer("points", "The most points on a front").between(2, 1000).or_default(10)})
      .optional();
}

Spec core_keys() {
  return record(
      "", "A simulation scenario",
      {
          integer("version", "The scenario format").between(1, 1).or_default(1),
          text("extends", "Another scenario file, whose keys this one adds to or replaces").optional(),
          text("name", "A title for results").optional(),
          integer("seed", "Fixes every random draw").between(0, 9007199254740991.0).or_default(1),
          integer("rounds", "Settlement periods to simulate").at_least(1),
          integer("burn_in", "First rounds, left out of the metrics").at_least(0).or_default(0),
          integer("replications", "Independent runs of each case").between(1, 1e7).or_default(1),
          duration("period", "The length of a round").or_default("15min"),
          integer("steps", "Steps in a round, in each of which the ladder is activated").between(1, 3600).or_default(1),
          text("start", "When round 0 starts, such as 2023-01-01T00:00:00+01:00; needed with data files").optional(),
          text("timezone", "For stamps with no offset, where the file does not say").optional(),
          duration("resample", "Replays all files in random blocks of this length, the same for each file").optional(),
          text("currency", "The label of money in results; nothing is converted").or_default("EUR"),
          record("day_ahead", "The day-ahead market",
                 {series("price", "The price that costs are measured against", "money/MWh").optional(),
                  day_ahead_auction_key(series("load_mw", "The inelastic load", "MW")), forward_market_key()}),
          forecast_key(),
          intraday_key(
              series("price", "The index, which a `market` moves; the day-ahead price if left out", "money/MWh")),
          series("external_imbalance_mw", "The rest of the system; positive is long", "MW").or_default(0),
          swings("external_swings_mw", "How the rest of the system moves between the steps of a round", "MW"),
          balancing().optional(),
          list("brps", "The balance responsible parties, or {file: ...} with a row for each", brp_group()).at_least(1),
          error_correlation(),
          list("designs", "The settlement designs to compare", named_design_declaration()).at_least(1),
          list("learners", "Runs every design under each of these learners, as the cases DESIGN@LEARNER",
               named_entry(
                   learner_declaration(),
                   {one_or_many("groups",
                                "The groups that use it, as NAME or ZONE/NAME; all BRPs that learn if left out", text())
                        .optional()}))
              .at_least(1)
              .optional(),
          list("interventions", "Changes during the run", without_balancing_defaults(intervention())).optional(),
          record("calibration", "What a fit left open. It changes no number, and is shown with every result",
                 {list("assumptions", "What the data could not tell", text()).optional(),
                  list("warnings", "Where the fit or its data is weak", text()).optional()})
              .optional(),
          Sweep::declaration(),
          replicate_until(),
          optimize(),
          record("log", "What the log holds",
                 {choice("level", "Each level includes the ones before it", {"summary", "rounds", "agents"})
                      .or_default("rounds"),
                  integer("every", "Logs one round in this many; metrics still use all").at_least(1).or_default(1)})
              .or_default(Value::record()),
      });
}

}  // namespace

Spec options_key() {
  const Spec position = number();
  const Spec range = record("", "Evenly spaced options",
                            {position.named("from", "The first"), position.named("to", "The last"),
                             integer("count", "How many").between(1, 1000)});
  return one_of("options", "The intentional imbalances to choose from, as fractions of size",
                {list("", "", position).between(1, 1000), range})
      .optional();
}

Spec brp_file_declaration() {
  std::vector<Spec> keys = file_keys();
  const std::set<std::string> timeless{"file", "sheet", "where", "encoding", "decimal"};
  std::erase_if(keys, [&](const Spec& key) { return !timeless.contains(key.name); });
  return record("brps", "A table with a row for each group", keys);
}

Spec named_design_declaration() { return named_entry(design_declaration()); }

Spec declare_scenario(const std::vector<Spec>& further_keys) {
  std::vector<Spec> keys = wholesale_keys(options_key());
  std::ranges::copy(gaming_keys(options_key(), series), std::back_inserter(keys));
  std::ranges::copy(further_keys, std::back_inserter(keys));
  const Spec one_zone = core_keys().with(keys);
  return one_zone.with(zone_keys(one_zone, names_of(keys), series));
}

}  // namespace brpsim
