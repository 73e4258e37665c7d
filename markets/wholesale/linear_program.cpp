#include "markets/wholesale/linear_program.hpp"

#include <Cbc_C_Interface.h>
#include <Clp_C_Interface.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <mutex>
#include <stdexcept>
#include <string>

#include "engine/parallel/child_process.hpp"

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

// The outcome, and then the best value of each integer column, as doubles.
std::string LinearProgram::search_integers(double seconds, Search effort) const {
  const std::unique_ptr<void, void (*)(void*)> search(Cbc_newModel(), Cbc_deleteModel);
  load_into(search.get(), Cbc_loadProblem);
  for (const int column : integers_) Cbc_setInteger(search.get(), column);
  Cbc_setLogLevel(search.get(), 0);
  Cbc_setParameter(search.get(), "log", "0");
  Cbc_setParameter(search.get(), "slog", "0");
  Cbc_setParameter(search.get(), "preprocess", "off");
  if (effort == Search::plain) {
    Cbc_setParameter(search.get(), "cuts", "off");
    Cbc_setParameter(search.get(), "heuristics", "off");
  }
  Cbc_setParameter(search.get(), "timeMode", "elapsed");
  Cbc_setParameter(search.get(), "seconds", std::to_string(seconds).c_str());
  Cbc_solve(search.get());
  const Outcome outcome = Cbc_isSecondsLimitReached(search.get()) != 0 ? Outcome::unfinished
                          : Cbc_isProvenOptimal(search.get()) == 0     ? Outcome::infeasible
                                                                       : Outcome::optimal;
  std::vector<double> found{static_cast<double>(outcome)};
  for (std::size_t i = 0; outcome == Outcome::optimal && i < integers_.size(); ++i)
    found.push_back(Cbc_getColSolution(search.get())[integers_[i]]);
  return {reinterpret_cast<const char*>(found.data()), found.size() * sizeof(double)};
}

LinearProgram::Outcome LinearProgram::fix_integers(double seconds, Search effort) {
  // Cbc does not promise to be safe in several threads.
  static std::mutex solver;
  const std::scoped_lock lock(solver);
  // Cbc does not watch the clock in its first relaxation, and takes Ctrl-C for itself. Where that can last, it gets a
  // process of its own, which can be ended.
  constexpr std::size_t quickly_solved = 500;
  const auto search = [&] { return search_integers(seconds, effort); };
  const ChildResult result = integers_.size() <= quickly_solved
                                 ? ChildResult{ChildResult::Ending::finished, search()}
                                 : run_in_child(search, std::chrono::duration<double>(seconds));
  if (result.ending == ChildResult::Ending::timed_out) return Outcome::unfinished;
  if (result.ending == ChildResult::Ending::failed)
    throw std::runtime_error("the solver was ended from outside, or ran out of memory");
  std::vector<double> found(result.bytes.size() / sizeof(double));
  std::memcpy(found.data(), result.bytes.data(), result.bytes.size());
  for (std::size_t i = 1; i < found.size(); ++i)
    low_[integers_[i - 1]] = high_[integers_[i - 1]] = std::round(found[i]);
  return static_cast<Outcome>(found.front());
}

double LinearProgram::value(int column) const {
  return std::clamp(Clp_getColSolution(simplex_.get())[column], low_[column], high_[column]);
}

double LinearProgram::reduced_cost(int column) const { return Clp_getReducedCost(simplex_.get())[column]; }

// Loads at the price cap make this large, so the sum keeps what rounding takes off (Kahan, 1965).
double LinearProgram::objective() const {
  double sum = 0;
  double lost = 0;
  for (int column = 0; column < std::ssize(cost_); ++column) {
    const double term = cost_[column] * value(column) - lost;
    lost = (sum + term - sum) - term;
    sum += term;
  }
  return sum;
}

double LinearProgram::dual(int row) const { return Clp_getRowPrice(simplex_.get())[row]; }

}  // namespace brpsim
