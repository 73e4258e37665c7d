#include "scenarios/src/auction/auction_keys.hpp"

#include "scenarios/src/schema/block_keys.hpp"

namespace brpsim {
namespace {

using namespace spec;

Spec party() { return text("party", "Whose it is"); }
Spec node() { return text("node", "Where it is").or_default(default_node); }
Spec volume(const std::string& help) {
  return one_or_many("mw", help + "; or a list, one per period", number().at_least(0)).in("MW");
}
Spec price() { return one_or_many("price", "Its limit price; or a list, one per period", number()).in("per MWh"); }

Spec listed_or_filed(const std::string& name, const std::string& help, const std::vector<Spec>& keys) {
  const Spec file = record("", "", {text("file", "A table with the same keys as its columns")});
  return one_of(name, help, {list("", "", record("", "", keys)), file}).optional();
}

Spec book(const std::string& name, const std::string& help, bool priced) {
  std::vector<Spec> keys{party(), volume("The most it trades"), node(),
                         integer("period", "The only period it is for, counted from 1").between(1, 1e6).optional()};
  if (priced) keys.insert(keys.begin() + 2, price());
  return listed_or_filed(name, help, keys);
}

Spec units() {
  return list("units", "Generating units to commit",
              record("", "",
                     {text("name", "Its name"), text("party", "Its owner (default: its name)").optional(), node(),
                      number("max_mw", "Capacity").in("MW").above(0),
                      number("min_mw", "Least output while on").in("MW").at_least(0).or_default(0),
                      number("price", "Marginal cost").in("per MWh"),
                      number("startup_cost", "Cost of a start").at_least(0).or_default(0),
                      number("no_load_cost", "Cost of being on").in("per hour").at_least(0).or_default(0),
                      integer("min_up", "Least time on").in("periods").at_least(1).or_default(1),
                      integer("min_down", "Least time off").in("periods").at_least(1).or_default(1),
                      number("ramp_mw", "Largest change between periods").in("MW").above(0).optional(),
                      number("initial_mw", "Output before period 1; 0 is off").in("MW").at_least(0).or_default(0),
                      integer("initial_periods", "How long it has been on, or off (default: long enough to switch)")
                          .at_least(1)
                          .optional()}))
      .optional();
}

Spec curves() {
  const auto terms = [](const std::string& name, const std::string& help, double most) {
    return list(name, help, number()).between(1, most).optional();
  };
  const Spec curve = record(
      "", "",
      {terms("price", "[a, b, c]: price = a + b q + c q^2", 3), terms("quantity", "[a, b]: q = a + b price", 2)});
  const Spec piece = curve.with({terms("cost", "[a, b, c, d]: total cost = a + b q + c q^2 + d q^3", 4),
                                 number("up_to", "The quantity at which this piece ends").above(0).optional()});
  return record("curves", "Smooth curves, in place of orders",
                {one_or_many("supply", "The supply curve, or its pieces in order", piece),
                 one_or_many("demand", "The demand curve, or one per period", curve)})
      .optional();
}

Spec real_time() {
  const auto metered = [](const std::string& name, const std::string& help) {
    return list(name, help, number()).in("MW").optional();
  };
  return record("real_time", "Settles deviations from the day-ahead positions",
                {duration("interval", "The length of a real-time interval").or_default("15min"),
                 map("prices", "By node, a price per interval", list("", "", number())),
                 list("meters", "What parties did; one with no meter kept to its position",
                      record("", "",
                             {party(), node(), metered("injection_mw", "Fed in, per interval"),
                              metered("extraction_mw", "Taken out, per interval")}))})
      .optional();
}

Spec reserve() {
  const Spec offer = record("", "", {party(), volume("Capacity on offer"), price().in("per MW and hour")});
  return record("reserve", "A capacity auction, held before the energy auction",
                {volume("What the operator needs"), list("offers", "Capacity that parties would hold back", offer)})
      .optional();
}

Spec auction() {
  const Spec service = record("", "",
                              {text("name", "Such as frequency control, reactive power or black start"), party(),
                               number("cost", "What the operator pays").in("per hour").at_least(0)});
  return record(
      "auction", "The market",
      {duration("period", "The length of a trading period").or_default("1h"),
       integer("periods", "How many there are (default: as many as the orders cover)").between(1, 1e6).optional(),
       choice("pricing", "What sellers are paid", {"uniform", "as_bid"}).or_default("uniform"),
       number("price_cap", "The highest price, at which loads bid").in("per MWh").or_default(3000),
       number("price_floor", "The lowest price").in("per MWh").or_default(-500), book("offers", "Offers to sell", true),
       book("bids", "Bids to buy", true), book("loads", "Inelastic demand", false), blocks_key(node()),
       listed_or_filed("lines", "The network",
                       {text("from", "A node; flows away from it are positive"), text("to", "Another node"),
                        number("limit_mw", "The most it carries either way").in("MW").at_least(0),
                        number("reactance", "In any unit common to the lines").above(0).or_default(1)}),
       units(),
       duration("time_limit", "How long the search for a commitment or among blocks may take").or_default("10min"),
       reserve(), list("services", "Contracted services, recovered by a fee", service).optional(), real_time(),
       curves()});
}

}  // namespace

const Spec& auction_declaration() {
  static const Spec declaration =
      record("", "An auction scenario",
             {integer("version", "The scenario format").between(1, 1).or_default(1),
              text("extends", "Another scenario file, whose keys this one adds to or replaces").optional(),
              text("name", "A title for results").optional(), auction()});
  return declaration;
}

}  // namespace brpsim
