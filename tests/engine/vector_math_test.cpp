#include <cmath>
#include <numeric>
#include <random>

#include "tests/support/instruction_sets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tests/engine/vector_math_test.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

void apply_on(int function, float* values, std::size_t count) {
  for (std::size_t i = 0; i < count; i += float_lanes) {
    const Floats x = load(values + i);
    const Floats results[] = {exp(x), expm1(x), log(x), small_sine_cosine(x).sine, small_sine_cosine(x).cosine};
    store(values + i, results[function]);
  }
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(apply_on);

namespace {

enum Function { exp_of, expm1_of, log_of, sine_of, cosine_of };

std::vector<float> applied(Function function, std::vector<float> values) {
  HWY_DYNAMIC_DISPATCH(apply_on)(function, values.data(), values.size());
  return values;
}

// Against the C library in double, and bit for bit against the best instruction set.
void check_accuracy(Function function, double (*exact)(double), double from, double to, double tolerance,
                    bool logarithmic = false) {
  std::vector<float> inputs(400000);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const double x = from + (to - from) * (static_cast<double>(i) + 0.5) / static_cast<double>(inputs.size());
    inputs[i] = static_cast<float>(logarithmic ? std::exp(x) : x);
  }
  const std::vector<float> outputs = applied(function, inputs);
  double worst = 0;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    worst = std::max(worst, std::abs(outputs[i] - exact(inputs[i])) / std::max(std::abs(exact(inputs[i])), 1e-300));
  }
  CHECK(worst < tolerance);
  on_every_instruction_set([&] { CHECK((applied(function, inputs) == outputs)); });
}

TEST_CASE("vector functions are accurate over their whole range") {
  check_accuracy(exp_of, std::exp, -79.9, 88, 2e-7);
  check_accuracy(expm1_of, std::expm1, -2, 25, 5e-7);
  check_accuracy(expm1_of, std::expm1, -30, 0, 5e-7, true);
  check_accuracy(log_of, std::log, -87, 88, 4e-7, true);
  check_accuracy(log_of, std::log, 0.99, 1.01, 4e-7);
  check_accuracy(sine_of, std::sin, -0.7854, 0.7854, 2e-7);
  check_accuracy(cosine_of, std::cos, -0.7854, 0.7854, 2e-7);
}

TEST_CASE("exp stays finite far outside a float's range") {
  on_every_instruction_set([] {
    const std::vector<float> results = applied(exp_of, {-1e30F, -INFINITY, -81, 0, 89, 1e30F, INFINITY, 1});
    CHECK(std::vector<float>(results.begin(), results.begin() + 4) == std::vector<float>{0, 0, 0, 1});
    for (const float result : results) CHECK(std::isfinite(result));
    CHECK(results[6] > 1e38F);
  });
}

TEST_CASE("a sum over members has the same bits at any batch width") {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  for (std::size_t members = 1; members < 40; ++members) {
    std::vector<double> column(members);
    std::vector<double> wide(members * 16);
    for (std::size_t m = 0; m < members; ++m) wide[m * 16 + 11] = column[m] = normal(random);
    double alone = 0;
    sum_members(column.data(), {members, 1}, &alone);
    CHECK(alone == Approx(std::accumulate(column.begin(), column.end(), 0.0)).margin(1e-13));
    on_every_instruction_set([&] {
      double totals[16];
      sum_members(wide.data(), {members, 16}, totals);
      CHECK(totals[11] == alone);
    });
  }
}

}  // namespace
}  // namespace brpsim
#endif
