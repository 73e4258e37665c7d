// The equilibrium of smooth supply and demand curves.
#pragma once

#include <array>
#include <limits>
#include <optional>
#include <vector>

namespace brpsim {

// price = terms[0] + terms[1] q + terms[2] q^2, from the end of the piece before.
struct CurvePiece {
  std::array<double, 3> terms{};
  double up_to = std::numeric_limits<double>::infinity();
  std::optional<double> cost_constant;  // if it was given as a total cost

  [[nodiscard]] double price(double q) const { return terms[0] + q * (terms[1] + q * terms[2]); }
  [[nodiscard]] double slope(double q) const { return terms[1] + 2 * q * terms[2]; }
  [[nodiscard]] double area(double q) const { return q * (terms[0] + q * (terms[1] / 2 + q * terms[2] / 3)); }
};

struct SupplyCurve {
  std::vector<CurvePiece> pieces;

  [[nodiscard]] double capacity() const { return pieces.back().up_to; }
  [[nodiscard]] double price(double q) const;
  [[nodiscard]] double cost(double q) const;
};

struct DemandCurve {
  CurvePiece shape;
  std::optional<double> fixed_quantity;
};

struct CurveCrossing {
  double quantity = 0;
  double price = 0;
  double revenue = 0;
  double cost = 0;
  double profit = 0;
  double elasticity = 0;  // of demand, as a positive number; infinite on a flat curve
};

// Supply must never fall, nor demand rise. Empty if they do not meet.
std::optional<CurveCrossing> cross_curves(const SupplyCurve& supply, const DemandCurve& demand);

}  // namespace brpsim
