#include "agents/learning/network.hpp"

#include <cmath>

namespace brpsim {

Network::Network(std::span<const float> draws) {
  for (std::size_t k = 0; k < random_weights; ++k) parts_[weights][k] = 0.5F * draws[k];
}

float Network::output(const Inputs& given, Hidden& hidden) const {
  const auto& own = parts_[weights];
  Hidden sums{};
  float result = 0;
  for (std::size_t input = 0; input < inputs; ++input) {
    if (given[input] == 0) continue;
    for (std::size_t unit = 0; unit < units; ++unit) sums[unit] += given[input] * own[input * units + unit];
    result += given[input] * own[first_straight + input];
  }
  for (std::size_t unit = 0; unit < units; ++unit) hidden[unit] = sums[unit] / (1 + std::abs(sums[unit]));
  for (std::size_t unit = 0; unit < units; ++unit) result += hidden[unit] * own[first_output + unit];
  return result;
}

void Network::add_gradient(const Inputs& given, const Hidden& hidden, float derivative) {
  auto& sum = parts_[gradient];
  Hidden inner;
  for (std::size_t unit = 0; unit < units; ++unit) {
    const float flatness = 1 - std::abs(hidden[unit]);
    inner[unit] = derivative * parts_[weights][first_output + unit] * flatness * flatness;
  }
  for (std::size_t unit = 0; unit < units; ++unit) sum[first_output + unit] += derivative * hidden[unit];
  for (std::size_t input = 0; input < inputs; ++input) {
    const float value = given[input];
    if (value == 0) continue;
    for (std::size_t unit = 0; unit < units; ++unit) sum[input * units + unit] += value * inner[unit];
    sum[first_straight + input] += derivative * value;
  }
}

void Network::step(float rate, float recency) {
  for (std::size_t k = 0; k < weight_count; ++k) {
    const float slope = parts_[gradient][k];
    if (slope == 0) continue;
    parts_[gradient][k] = 0;
    parts_[momentum][k] += 0.3F * (slope - parts_[momentum][k]);
    parts_[square][k] += recency * (slope * slope - parts_[square][k]);
    parts_[weights][k] -= rate * parts_[momentum][k] / (std::sqrt(parts_[square][k]) + 1e-3F);
  }
}

}  // namespace brpsim
