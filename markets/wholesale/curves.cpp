#include "markets/wholesale/curves.hpp"

#include <algorithm>
#include <cmath>

namespace brpsim {
namespace {

// Where a gap that is not negative at `from`, and never rises, turns negative.
double end_of_gap(const CurvePiece& gap, double from) {
  const auto [c, b, a] = gap.terms;
  if (a == 0) return b < 0 ? std::max(-c / b, from) : std::numeric_limits<double>::infinity();
  const double discriminant = b * b - 4 * a * c;
  if (discriminant < 0) return std::numeric_limits<double>::infinity();
  const double root = std::sqrt(discriminant);
  return std::max(b < 0 ? 2 * c / (root - b) : -(b + root) / (2 * a), from);
}

double crossing_quantity(const SupplyCurve& supply, const CurvePiece& demand) {
  double from = 0;
  for (const CurvePiece& piece : supply.pieces) {
    CurvePiece gap;
    for (std::size_t t = 0; t < gap.terms.size(); ++t) gap.terms[t] = demand.terms[t] - piece.terms[t];
    if (gap.price(from) < 0) return from;
    const double end = end_of_gap(gap, from);
    if (end < piece.up_to) return end;
    from = piece.up_to;
  }
  return from;
}

}  // namespace

double SupplyCurve::price(double q) const {
  for (const CurvePiece& piece : pieces)
    if (q <= piece.up_to) return piece.price(q);
  return std::numeric_limits<double>::infinity();
}

double SupplyCurve::cost(double q) const {
  double total = 0;
  double from = 0;
  for (const CurvePiece& piece : pieces) {
    const double to = std::min(q, piece.up_to);
    total = piece.area(to) + piece.cost_constant.value_or(total - piece.area(from));
    if (q <= piece.up_to) break;
    from = to;
  }
  return total;
}

std::optional<CurveCrossing> cross_curves(const SupplyCurve& supply, const DemandCurve& demand) {
  const double q = demand.fixed_quantity ? *demand.fixed_quantity : crossing_quantity(supply, demand.shape);
  if (!std::isfinite(q) || q > supply.capacity()) return std::nullopt;
  const double price = demand.fixed_quantity ? supply.price(q) : demand.shape.price(q);
  const double elasticity = demand.fixed_quantity ? 0 : std::abs(price / (q * demand.shape.slope(q)));
  return CurveCrossing{q, price, q * price, supply.cost(q), q * price - supply.cost(q), elasticity};
}

}  // namespace brpsim
