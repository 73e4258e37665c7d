#include <fmt/format.h>

#include <cmath>

#include "tools/output/json.hpp"
#include "tools/solvers/auction_output.hpp"

namespace brpsim {
namespace {

std::vector<std::string> quoted(const std::vector<std::string>& names) {
  std::vector<std::string> keys;
  keys.reserve(names.size());
  for (const std::string& name : names) keys.push_back(to_json(Value::of(name)));
  return keys;
}

std::string keyed_numbers(const std::vector<std::string>& keys, const std::vector<double>& numbers) {
  std::string text = "{";
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    text.append(k == 0 ? "" : ", ").append(keys[k]);
    fmt::format_to(std::back_inserter(text), ": {}", numbers[k]);
  }
  return text + "}";
}

std::string period_json(const TradingPeriod& period, const std::vector<std::string>& nodes,
                        const std::vector<std::string>& parties) {
  std::vector<double> accepted = period.sold_mw;
  for (std::size_t p = 0; p < accepted.size(); ++p) accepted[p] += period.bought_mw[p];
  std::string text = fmt::format(
      R"({{"prices": {}, "traded_mw": {}, "accepted_mw": {}, "flows_mw": [{}], "unserved_mw": {}, "congestion_rent": {})",
      keyed_numbers(nodes, period.prices), period.traded_mw, keyed_numbers(parties, accepted),
      fmt::join(period.flows_mw, ", "), period.unserved_mw, period.congestion_rent);
  if (!period.reserve_mw.empty()) {
    text += fmt::format(R"(, "reserve_price": {}, "reserve_mw": {})", period.reserve_price,
                        keyed_numbers(parties, period.reserve_mw));
  }
  return text + "}";
}

std::string statement_json(const PartyStatement& statement) {
  return to_json(json_object({{"sold_mwh", statement.sold_mwh},
                              {"bought_mwh", statement.bought_mwh},
                              {"day_ahead", statement.day_ahead},
                              {"real_time", statement.real_time},
                              {"reserve", statement.reserve},
                              {"services", statement.services},
                              {"make_whole", statement.make_whole},
                              {"fee", statement.fee},
                              {"total", statement.total()}}),
                 false);
}

Value units_json(const AuctionMarket& market, const AuctionResult& result) {
  Value units = json_object();
  for (std::size_t u = 0; u < market.units.size(); ++u) {
    const UnitSchedule& unit = result.units[u];
    add_field(
        units,
        {market.units[u].name,
         json_object({{"on", unit.on}, {"output_mw", unit.output_mw}, {"starts", unit.starts}, {"cost", unit.cost}})});
  }
  return units;
}

void add_blocks_json(const AuctionMarket& market, const AuctionResult& result, Value& json) {
  Value blocks = Value::list();
  std::vector<std::string> paradoxes;
  for (std::size_t b = 0; b < market.blocks.size(); ++b) {
    const Block& block = market.blocks[b];
    const BlockOutcome& outcome = result.blocks[b];
    blocks.items.push_back(json_object({{"name", block.name},
                                        {"party", block.party},
                                        {"accepted", outcome.ratio > 0},
                                        {"acceptance_ratio", outcome.ratio},
                                        {"surplus", outcome.surplus * market.hours},
                                        {"paradoxically_rejected", outcome.is_paradoxically_rejected}}));
    if (outcome.is_paradoxically_rejected) paradoxes.push_back(block.name);
  }
  add_field(json, {"blocks", blocks});
  add_field(json, {"paradoxically_rejected", paradoxes});
  add_field(json, {"welfare", result.welfare});
}

Value meters_json(const AuctionMarket& market, const AuctionResult& result) {
  Value meters = Value::list();
  for (std::size_t m = 0; m < market.meters.size(); ++m) {
    meters.items.push_back(json_object({{"party", market.parties[market.meters[m].party]},
                                        {"node", market.network.nodes[market.meters[m].node]},
                                        {"position_mw", result.meters[m].position_mw},
                                        {"deviation_mwh", result.meters[m].deviation_mwh},
                                        {"amount", result.meters[m].amount}}));
  }
  return meters;
}

}  // namespace

void write_auction_json(const AuctionMarket& market, const AuctionResult& result,
                        const std::function<void(const std::string&)>& write) {
  const std::vector<std::string> nodes = quoted(market.network.nodes);
  const std::vector<std::string> parties = quoted(market.parties);
  write("{\n  \"periods\": [");
  for (std::size_t t = 0; t < market.periods; ++t)
    write((t == 0 ? "\n    " : ",\n    ") + period_json(result.periods[t], nodes, parties));
  write("\n  ],\n  \"parties\": {");
  for (std::size_t p = 0; p < parties.size(); ++p)
    write(fmt::format("{}\n    {}: {}", p == 0 ? "" : ",", parties[p], statement_json(result.parties[p])));
  write("\n  },\n  \"operator\": " + statement_json(result.system_operator));
  Value rest = json_object({{"fee_per_mwh", result.fee_per_mwh},
                            {"ledger_residual", result.ledger_residual()},
                            {"units", units_json(market, result)},
                            {"meters", meters_json(market, result)},
                            {"warnings", result.warnings}});
  if (!market.blocks.empty()) add_blocks_json(market, result, rest);
  for (const Value& field : rest.items) write(fmt::format(",\n  \"{}\": {}", field.key, to_json(field, false)));
  write("\n}\n");
}

Value curves_json(const CurveMarket& market) {
  const auto crossing_json = [](const CurveCrossing& at) {
    return json_object({{"prices", json_object({{"system", at.price}})},
                        {"traded_mw", at.quantity},
                        {"accepted_mw", json_object()},
                        {"flows_mw", Value::list()},
                        {"revenue", at.revenue},
                        {"cost", at.cost},
                        {"profit", at.profit},
                        {"elasticity", std::isfinite(at.elasticity) ? Value::of(at.elasticity) : Value()}});
  };
  return json_object({{"periods", json_list(market.crossings, crossing_json)}});
}

}  // namespace brpsim
