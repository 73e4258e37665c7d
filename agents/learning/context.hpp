#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

// Sorts what BRPs know at gate closure into a few numbered situations.
class Context {
 public:
  static constexpr std::size_t most = 64;

  static std::vector<Spec> keys();
  // One context if the settings name none.
  explicit Context(const Value& settings);

  [[nodiscard]] std::size_t count() const;
  // Equal for contexts that mean the same.
  [[nodiscard]] std::vector<double> signature() const;
  void observe(const Situation& situation, std::size_t lanes, LaneValues<std::int32_t>& contexts) const;

 private:
  enum class Kind { none, hour, system_state, price_band };

  Kind kind_ = Kind::none;
  std::vector<double> edges_;
};

}  // namespace brpsim
