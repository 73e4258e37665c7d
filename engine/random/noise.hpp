#pragma once

#include <span>

#include "engine/parameters/spec.hpp"
#include "engine/random/stream.hpp"
#include "engine/state/state.hpp"

namespace brpsim {

// A stationary process: mean + sd * x, where x[t] = autocorrelation * x[t - 1] + sqrt(1 - autocorrelation^2) * shock.
struct Process {
  double mean = 0;
  double sd = 0;
  double autocorrelation = 0;
  Distribution shocks = Distribution::normal();
  double p_high = 0;  // if above 0, shocks take two values, and the higher one this often

  static Spec declaration(const std::string& name, const std::string& help, const std::string& unit);
  static Process from(const Value& settings);
};

// A shock that a whole population shares, and how strongly.
struct CommonShock {
  const LaneValues<float>* values = nullptr;
  float loading = 0;
};

// The x of a process, for every cell.
class Noise {
 public:
  // Each shock is the common ones times their loadings, plus enough of the member's own to make its variance 1.
  Noise(const Batch& batch, std::string_view name, std::size_t members, const Process& process,
        std::vector<CommonShock> common = {});

  // Call once for each index, in order. Valid until the next call.
  const float* next(std::int64_t index);
  // The values of the last index, after its state was restored.
  const float* recall(std::int64_t index) { return autocorrelation_ != 0 ? level_.data() : next(index); }
  // The last values of a process with memory, or 0 before the first.
  [[nodiscard]] const Array<float>& level() const { return level_; }

  void exchange(const StateExchange& state);

 private:
  const float* own_shocks(std::int64_t index);

  Cells cells_;
  RandomStream stream_;
  std::vector<CommonShock> common_;
  float own_loading_ = 1;
  float autocorrelation_;
  bool silent_;
  Array<float> level_;
  float p_high_;
  Array<float> two_point_;
};

}  // namespace brpsim
