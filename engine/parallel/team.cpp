#include "engine/parallel/team.hpp"

#include "engine/core/error.hpp"

namespace brpsim {

void Team::together(const std::function<void()>& step) {
  // The first process that fails reports it.
  const auto mark = [&](bool bad_input) { return 2 * static_cast<long>(size() - rank()) + (bad_input ? 1 : 0); };
  std::exception_ptr failure;
  long own = 0;
  try {
    step();
  } catch (const InputError&) {
    failure = std::current_exception();
    own = mark(true);
  } catch (...) {
    failure = std::current_exception();
    own = mark(false);
  }
  const long first = largest(own);
  if (first == 0) return;
  if (first == own) std::rethrow_exception(failure);
  throw FailedElsewhere(first % 2 == 1);
}

}  // namespace brpsim
