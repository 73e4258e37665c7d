#include "engine/random/expectation.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/simd/exponentials.hpp"

namespace brpsim {
namespace {

constexpr double curve_reach = 12;
constexpr std::size_t curve_points = 1201;
constexpr double curve_step = 2 * curve_reach / (curve_points - 1);

// A distribution as a few hundred values with their probabilities.
struct Atoms {
  std::vector<double> values, probabilities;
};

Atoms sample_of(Process process, double common_variance) {
  constexpr std::size_t members = 4096;
  constexpr std::int64_t kept_draws = 64;
  constexpr double bin_width = 0.025;
  process.sd = 1;
  const Batch batch(0, {0});
  Noise own(batch, "sample", members, process);
  Noise common(batch, "common", members, {.sd = 1, .autocorrelation = process.autocorrelation});
  // A process with memory starts as its shocks, and takes a while to reach its lasting shape.
  const double memory = process.autocorrelation * process.autocorrelation;
  const auto first_kept = static_cast<std::int64_t>(std::min(4 * memory / (1 - memory), 1000.0));
  std::map<std::int64_t, std::pair<double, double>> bins;
  for (std::int64_t draw = 0; draw < first_kept + kept_draws; ++draw) {
    const float* own_part = own.next(draw);
    const float* common_part = common.next(draw);
    for (std::size_t member = 0; member < members && draw >= first_kept; ++member) {
      const double x =
          std::sqrt(1 - common_variance) * own_part[member] + std::sqrt(common_variance) * common_part[member];
      auto& [sum, count] = bins[std::llround(x / bin_width)];
      sum += x;
      ++count;
    }
  }
  Atoms atoms;
  for (const auto& [bin, totals] : bins) {
    atoms.values.push_back(totals.first / totals.second);
    atoms.probabilities.push_back(totals.second / (members * kept_draws));
  }
  return atoms;
}

struct Posterior {
  std::vector<double> means;  // by reading
  double variance_left = 0;   // on average
};

Posterior posterior_of(const Atoms& atoms, double weight) {
  const std::size_t count = atoms.values.size();
  const double per_noise = 1 / (2 * (1 - weight * weight));
  Array<float> likelihoods((count / wide_tile_size + 1) * wide_tile_size);  // the last holds the peak's
  Posterior posterior;
  double all_density = 0;
  for (std::size_t point = 0; point < curve_points; ++point) {
    const double reading = static_cast<double>(point) * curve_step - curve_reach;
    for (std::size_t k = 0; k < count; ++k) {
      const double miss = reading - weight * atoms.values[k];
      likelihoods[k] = static_cast<float>(-miss * miss * per_noise);
    }
    // Taken relative to the likeliest value, so that they do not all vanish far from any.
    const float peak = *std::max_element(likelihoods.begin(), likelihoods.begin() + static_cast<std::ptrdiff_t>(count));
    for (std::size_t k = 0; k < count; ++k) likelihoods[k] = std::max(likelihoods[k] - peak, -60.0F);
    std::fill(likelihoods.begin() + static_cast<std::ptrdiff_t>(count), likelihoods.end(), std::max(peak, -60.0F));
    exponentiate(likelihoods.data(), likelihoods.size());
    double total = 0, sum = 0, squares = 0;
    for (std::size_t k = 0; k < count; ++k) {
      const double mass = atoms.probabilities[k] * likelihoods[k];
      total += mass;
      sum += mass * atoms.values[k];
      squares += mass * atoms.values[k] * atoms.values[k];
    }
    const double mean = posterior.means.emplace_back(sum / total);
    const double density = total * likelihoods.back();
    all_density += density;
    posterior.variance_left += density * (squares / total - mean * mean);
  }
  posterior.variance_left /= all_density;
  return posterior;
}

}  // namespace

Expectation::Expectation(const Process& process, double common_variance, double share) : weight_(std::sqrt(share)) {
  // Beyond these shares, the line and the curve are as good as the same.
  if (process.shocks.kind == Distribution::Kind::normal || share < 0.001 || share > 0.999) return;
  const Atoms atoms = sample_of(process, std::min(common_variance, 1.0));
  // A curve explains more than a line does, so it needs a noisier reading. The variance that is left is what is
  // matched, because heavy tails hardly affect it.
  double low = 0;
  double high = weight_;
  for (int halving = 0; halving < 14; ++halving) {
    weight_ = (low + high) / 2;
    (posterior_of(atoms, weight_).variance_left > 1 - share ? low : high) = weight_;
  }
  for (const double mean : posterior_of(atoms, weight_).means)
    curve_.push_back(static_cast<float>(mean / std::sqrt(share)));
  slope_beyond_ = 1 / (weight_ * std::sqrt(share));
}

void Expectation::apply(float* readings, std::size_t count) const {
  for (std::size_t cell = 0; cell < count && !curve_.empty(); ++cell) {
    const double place = (readings[cell] + curve_reach) / curve_step;
    const auto point = static_cast<std::size_t>(std::clamp(place, 0.0, curve_points - 2.0));
    const double within = std::clamp(place - static_cast<double>(point), 0.0, 1.0);
    // Only an outlier takes a reading beyond the curve, and then the noise is small beside it.
    const double beyond = (place - static_cast<double>(point) - within) * curve_step;
    readings[cell] =
        static_cast<float>(curve_[point] + within * (curve_[point + 1] - curve_[point]) + beyond * slope_beyond_);
  }
}

}  // namespace brpsim
