#include "scenarios/src/auction/curve_market.hpp"

#include <algorithm>
#include <cmath>

namespace brpsim {
namespace {

std::vector<double> terms_of(const Value& curve, const char* form) {
  std::vector<double> terms = curve[form].numbers();
  terms.resize(4);
  return terms;
}

std::optional<double> fixed_quantity(const Value& curve) {
  if (!curve.has("quantity") || terms_of(curve, "quantity")[1] != 0) return std::nullopt;
  const double quantity = terms_of(curve, "quantity")[0];
  if (quantity < 0) throw InputError(curve.where, "the quantity is negative", "give 0 or more");
  return quantity;
}

CurvePiece piece_of(const Value& curve) {
  if (std::ranges::count_if(curve.items, &Value::is_list) != 1)
    throw InputError(curve.where, "a curve takes exactly one form", "give one of price, quantity and (supply) cost");
  CurvePiece piece;
  piece.up_to = fixed_quantity(curve).value_or(curve.number_or("up_to", piece.up_to));
  if (curve.has("price")) {
    std::copy_n(terms_of(curve, "price").begin(), piece.terms.size(), piece.terms.begin());
  } else if (curve.has("cost")) {
    const std::vector<double> cost = terms_of(curve, "cost");
    piece.terms = {cost[1], 2 * cost[2], 3 * cost[3]};
    piece.cost_constant = cost[0];
  } else if (const std::vector<double> line = terms_of(curve, "quantity"); line[1] != 0) {
    piece.terms = {-line[0] / line[1], 1 / line[1], 0};
  }
  return piece;
}

SupplyCurve supply_of(const Value& given) {
  SupplyCurve supply;
  for (const Value& entry : given.one_or_many()) {
    const CurvePiece piece = piece_of(entry);
    const double from = supply.pieces.empty() ? 0 : supply.capacity();
    if (piece.up_to <= from)
      throw InputError(entry.where, "this piece ends before it begins", "give the pieces rising values of 'up_to'");
    const double last_slope = std::isfinite(piece.up_to) ? piece.slope(piece.up_to) : piece.terms[2];
    const bool drops = from > 0 && piece.price(from) < supply.price(from) - 1e-9 * std::abs(supply.price(from));
    if (piece.slope(from) < 0 || last_slope < 0 || drops)
      throw InputError(entry.where, "the supply price falls as the quantity rises", "check the signs of its terms");
    supply.pieces.push_back(piece);
  }
  if (supply.pieces.empty()) throw InputError(given.where, "there is no supply curve", "give one");
  return supply;
}

}  // namespace

CurveMarket solve_curves(const Value& auction) {
  for (const char* key : {"offers", "bids", "loads", "lines", "units", "reserve", "services", "real_time", "periods"}) {
    if (auction.has(key))
      throw InputError(auction[key].where, std::string("'") + key + "' does not go with 'curves'",
                       "remove one of them");
  }
  if (auction["pricing"].text != "uniform")
    throw InputError(auction["pricing"].where, "curves clear at a uniform price", "remove 'pricing'");
  CurveMarket market{supply_of(auction["curves"]["supply"]), {}, {}};
  for (const Value& entry : auction["curves"]["demand"].one_or_many()) {
    const DemandCurve demand{piece_of(entry), fixed_quantity(entry)};
    if (demand.shape.terms[1] > 0 || demand.shape.terms[2] > 0)
      throw InputError(entry.where, "the demand price rises with the quantity", "check the signs of its terms");
    const std::optional<CurveCrossing> crossing = cross_curves(market.supply, demand);
    if (!crossing)
      throw InputError(entry.where, "this demand never meets the supply curve",
                       "give it a slope, or extend the supply");
    market.demands.push_back(demand);
    market.crossings.push_back(*crossing);
  }
  return market;
}

}  // namespace brpsim
