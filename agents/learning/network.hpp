#pragma once

#include <array>
#include <span>
#include <vector>

namespace brpsim {

// One hidden layer of softsign units beside a straight line, with one output, trained by Adam (Kingma and Ba, 2015).
// Its sums have a fixed order. Armadillo would hand them to BLAS, whose last digits depend on the processor.
class Network {
 public:
  static constexpr std::size_t inputs = 13;  // the last is always 1
  static constexpr std::size_t units = 16;
  static constexpr std::size_t random_weights = inputs * units;
  using Inputs = std::array<float, inputs>;
  using Hidden = std::array<float, units>;

  // From standard normal draws. The output starts at 0.
  explicit Network(std::span<const float> draws);

  float output(const Inputs& given, Hidden& hidden) const;
  // Adds the gradient of a loss that has this derivative by the output.
  void add_gradient(const Inputs& given, const Hidden& hidden, float derivative);
  // Takes one step down the gathered gradient, and forgets it.
  void step(float rate, float recency);

  // The weights, then the gradient and Adam's two running means.
  static constexpr std::size_t weight_count = random_weights + units + inputs;
  static constexpr std::size_t state_size = 4 * weight_count;
  float& state(std::size_t index) { return parts_[index / weight_count][index % weight_count]; }

 private:
  enum Part : std::size_t { weights, gradient, momentum, square };
  static constexpr std::size_t first_output = random_weights;
  static constexpr std::size_t first_straight = first_output + units;

  std::array<std::array<float, weight_count>, 4> parts_{};
};

}  // namespace brpsim
