#include "markets/wholesale/linear_program.hpp"

#include <Cbc_C_Interface.h>
#include <Clp_C_Interface.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

namespace brpsim {

int LinearProgram::add_column(double low, double high, double cost, const std::vector<Term>& in_rows) {
  low_.push_back(low);
  high_.push_back(high);
  cost_.push_back(cost);
  columns_.push_back(in_rows);
  return static_cast<int>(columns_.size()) - 1;
}

int LinearProgram::add_row(double low, double high, const std::vector<Term>& of_columns) {
  const auto row = static_cast<int>(row_low_.size());
  row_low_.push_back(low);
  row_high_.push_back(high);
  for (const Term& term : of_columns) add_term(row, term.index, term.factor);
  return row;
}

template <class Load>
void LinearProgram::load_into(void* model, Load load) const {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> factors;
  for (const auto& column : columns_) {
    for (const Term& term : column) {
      if (term.factor == 0) continue;
      rows.push_back(term.index);
      factors.push_back(term.factor);
    }
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
  }
  load(model, static_cast<int>(columns_.size()), static_cast<int>(row_low_.size()), starts.data(), rows.data(),
       factors.data(), low_.data(), high_.data(), cost_.data(), row_low_.data(), row_high_.data());
}

void LinearProgram::solve() {
  const bool warm = simplex_ != nullptr;
  if (warm) {
    Clp_chgColumnLower(simplex_.get(), low_.data());
    Clp_chgColumnUpper(simplex_.get(), high_.data());
    Clp_chgObjCoefficients(simplex_.get(), cost_.data());
  } else {
    simplex_ = {Clp_newModel(), Clp_deleteModel};
    Clp_setLogLevel(simplex_.get(), 0);
    Clp_scaling(simplex_.get(), 0);  // keeps the tolerances in MW
    load_into(simplex_.get(), Clp_loadProblem);
  }
  Clp_dual(simplex_.get(), 0);
  if (Clp_status(simplex_.get()) != 0) Clp_primal(simplex_.get(), 0);
  if (Clp_status(simplex_.get()) == 0) return;
  if (!warm) throw std::runtime_error("Clp could not clear the market; look for extreme volumes, prices or reactances");
  simplex_.reset();
  solve();
}

LinearProgram::Outcome LinearProgram::fix_integers(double seconds) {
  const std::unique_ptr<void, void (*)(void*)> search(Cbc_newModel(), Cbc_deleteModel);
  load_into(search.get(), Cbc_loadProblem);
  for (const int column : integers_) Cbc_setInteger(search.get(), column);
  Cbc_setLogLevel(search.get(), 0);
  Cbc_setParameter(search.get(), "log", "0");
  Cbc_setParameter(search.get(), "slog", "0");
  Cbc_setParameter(search.get(), "preprocess", "off");
  Cbc_setParameter(search.get(), "seconds", std::to_string(seconds).c_str());
  Cbc_solve(search.get());
  if (Cbc_isSecondsLimitReached(search.get()) != 0) return Outcome::unfinished;
  if (Cbc_isProvenOptimal(search.get()) == 0) return Outcome::infeasible;
  const double* best = Cbc_getColSolution(search.get());
  for (const int column : integers_) low_[column] = high_[column] = std::round(best[column]);
  return Outcome::optimal;
}

double LinearProgram::value(int column) const {
  return std::clamp(Clp_getColSolution(simplex_.get())[column], low_[column], high_[column]);
}

double LinearProgram::dual(int row) const { return Clp_getRowPrice(simplex_.get())[row]; }

}  // namespace brpsim
