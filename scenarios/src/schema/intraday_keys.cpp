#include "scenarios/src/schema/intraday_keys.hpp"

namespace brpsim {
namespace {

Spec book_key() {
  using namespace spec;
  const Spec plant = record("", "A plant",
                            {number("mw", "Volume").in("MW").at_least(0),
                             number("price", "Its cost, less the price at which the book opens").in("money/MWh")});
  return record(
      "book", "BRPs buy their positions in a continuous order book, in place of `market`",
      {integer("forecasts", "The steps in which forecasts improve while it is open").between(1, 100).or_default(8),
       duration("open_for", "How long it is open").or_default("4h"),
       duration("gate", "How long before delivery it closes; a design's `gate_closure` takes its place")
           .or_default("5min"),
       choice("index",
              "What designs read: the mean price of the last hour before delivery, of the last three, or of all",
              {"id1", "id3", "all"})
           .or_default("id1"),
       number("ladder_share", "The share of each balancing bid that may be sold here instead")
           .between(0, 1)
           .or_default(0.5),
       number("margin", "What a quote asks beyond its cost").in("money/MWh").at_least(0.01).or_default(0.5),
       list("up", "Plants too slow for the ladder that can sell more", plant).optional(),
       list("down", "Such plants that can buy back; their prices are usually below 0", plant).optional()});
}

}  // namespace

Spec intraday_key(const Spec& price) {
  using namespace spec;
  const Spec market = record(
      "market", "BRPs buy their positions here, and not at the day-ahead price",
      {number("impact", "How far each MW of all BRPs' net purchase raises the price")
           .in("money/MWh per MW")
           .at_least(0)
           .or_default(0),
       number("half_spread", "Paid on each MWh that is bought or sold").in("money/MWh").at_least(0).or_default(0)});
  return record("intraday", "Trade after the day-ahead market. Some designs read its price",
                {price.optional(), flag("relative_to_day_ahead", "It is an offset from the day-ahead price"),
                 market.optional(), book_key().optional()})
      .optional();
}

}  // namespace brpsim
