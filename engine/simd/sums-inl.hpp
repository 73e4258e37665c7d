// Sums over the members of a group, in an order that depends on neither the batch nor the instruction set.
#if defined(BRPSIM_SUMS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRPSIM_SUMS_INL
#undef BRPSIM_SUMS_INL
#else
#define BRPSIM_SUMS_INL
#endif

#include "engine/simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

// Member m goes into partial sum m % 4, and the four are added in pairs. `term` is given each member's cell.
template <class Sum, class Term>
HWY_INLINE Sum sum_in_fixed_order(Cells cells, std::size_t lane, Sum zero, const Term& term) {
  Sum a = zero, b = zero, c = zero, d = zero;
  const std::size_t width = cells.width;
  const std::size_t end = cells.size();
  std::size_t cell = lane;
  for (; cell + 3 * width < end; cell += 4 * width) {
    a = a + term(cell);
    b = b + term(cell + width);
    c = c + term(cell + 2 * width);
    d = d + term(cell + 3 * width);
  }
  if (cell < end) a = a + term(cell);
  if (cell + width < end) b = b + term(cell + width);
  if (cell + 2 * width < end) c = c + term(cell + 2 * width);
  return (a + b) + (c + d);
}

HWY_INLINE double sum_of_one_lane(const double* values, Cells cells) {
  return sum_in_fixed_order(cells, 0, 0.0, [values](std::size_t cell) HWY_ATTR { return values[cell]; });
}

// The term is given twice: for one cell, and for a vector of them.
template <class One, class Many>
HWY_INLINE void sum_terms_by_lane(Cells cells, double* totals, const One& of_cell, const Many& of_cells) {
  if (cells.width == 1) {
    *totals = sum_in_fixed_order(cells, 0, 0.0, of_cell);
    return;
  }
  for (std::size_t lane = 0; lane < cells.width; lane += double_lanes)
    store(totals + lane, sum_in_fixed_order(cells, lane, all(0.0), of_cells));
}

HWY_INLINE void sum_by_lane(const double* values, Cells cells, double* totals) {
  sum_terms_by_lane(
      cells, totals, [values](std::size_t cell) HWY_ATTR { return values[cell]; },
      [values](std::size_t cell) HWY_ATTR { return load(values + cell); });
}

// Fills a cell array and sums it by lane, in one pass. `formula_for(lane)` gives the function from a cell to its vector
// of values, so that what a lane's cells share is loaded once.
template <class FormulaFor>
HWY_INLINE void fill_and_sum(Cells cells, double* values, double* totals, const FormulaFor& formula_for) {
  if (cells.width == 1) {
    const auto formula = formula_for(0);
    for (std::size_t cell = 0, end = cells.padded(); cell < end; cell += double_lanes)
      store(values + cell, formula(cell));
    *totals = sum_of_one_lane(values, cells);
    return;
  }
  for (std::size_t lane = 0; lane < cells.width; lane += double_lanes) {
    const auto term = [values, formula = formula_for(lane)](std::size_t cell) HWY_ATTR {
      const Doubles value = formula(cell);
      store(values + cell, value);
      return value;
    };
    store(totals + lane, sum_in_fixed_order(cells, lane, all(0.0), term));
  }
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
