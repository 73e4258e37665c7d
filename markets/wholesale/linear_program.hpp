// A minimisation solved by COIN-OR's Clp and Cbc, whose headers stay in one file.
#pragma once

#include <memory>
#include <string>
#include <vector>

namespace brpsim {

class LinearProgram {
 public:
  static constexpr double unbounded = 1e30;
  enum class Outcome { optimal, infeasible, unfinished };
  enum class Search { with_cuts, plain };  // a small problem is solved sooner without cuts and heuristics
  struct Term {
    int index;
    double factor;
  };

  // Rows, columns and terms can be added until the first solve. Bounds and costs can change at any time.
  int add_column(double low, double high, double cost, const std::vector<Term>& in_rows = {});
  int add_row(double low, double high, const std::vector<Term>& of_columns = {});
  void add_term(int row, int column, double factor) { columns_[column].push_back({row, factor}); }
  void make_integer(int column) { integers_.push_back(column); }
  void set_low(int column, double low) { low_[column] = low; }
  void set_high(int column, double high) { high_[column] = high; }
  void set_cost(int column, double cost) { cost_[column] = cost; }

  // Ignores integrality, and starts from the last solution. Throws unless it finds the optimum.
  void solve();
  // Fixes the integer columns at their best values, so that solve() then prices the rest.
  Outcome fix_integers(double seconds, Search effort = Search::with_cuts);

  [[nodiscard]] double value(int column) const;
  [[nodiscard]] double dual(int row) const;
  [[nodiscard]] double reduced_cost(int column) const;
  [[nodiscard]] double objective() const;
  [[nodiscard]] double low(int column) const { return low_[column]; }

 private:
  template <class Load>
  void load_into(void* model, Load load) const;
  [[nodiscard]] std::string search_integers(double seconds, Search effort) const;

  std::vector<std::vector<Term>> columns_;
  std::vector<double> low_, high_, cost_, row_low_, row_high_;
  std::vector<int> integers_;
  std::unique_ptr<void, void (*)(void*)> simplex_{nullptr, nullptr};
};

}  // namespace brpsim
