#include "engine/random/noise.hpp"

#include <cmath>

#include "engine/simd/arrays.hpp"

namespace brpsim {

Spec Process::declaration(const std::string& name, const std::string& help, const std::string& unit) {
  return spec::typed(
      name, help,
      {spec::record("normal", "Normal shocks"),
       spec::record("student_t", "Heavy-tailed shocks, scaled so that `sd` stays the standard deviation",
                    {spec::number("df", "Degrees of freedom; fewer means heavier tails").above(2).at_most(1e6)}),
       spec::record("two_point", "Shocks that take one of two values",
                    {spec::number("p_high", "Probability of the higher one").between(0.0001, 0.9999)})},
      {spec::number("sd", "Standard deviation").in(unit).at_least(0),
       spec::number("mean", "Mean").in(unit).or_default(0),
       spec::number("autocorrelation", "Correlation between one period and the next")
           .above(-1)
           .below(1)
           .or_default(0)});
}

Process Process::from(const Value& settings) {
  const double p_high = settings.number_or("p_high", 0);
  const Distribution shocks = settings.has("df") ? Distribution::student_t(settings["df"].number)
                              : p_high > 0       ? Distribution::uniform()
                                                 : Distribution::normal();
  return {settings.number_or("mean", 0), settings["sd"].number, settings["autocorrelation"].number, shocks, p_high};
}

Noise::Noise(const Batch& batch, std::string_view name, std::size_t members, const Process& process,
             std::vector<CommonShock> common)
    : cells_{members, batch.width()},
      stream_(batch, name, members, process.shocks),
      common_(std::move(common)),
      autocorrelation_(static_cast<float>(process.autocorrelation)),
      silent_(process.sd == 0),
      level_(cells_.array<float>()),
      p_high_(static_cast<float>(process.p_high)) {
  if (p_high_ > 0) two_point_ = cells_.array<float>();
  float own_variance = 1;
  for (const CommonShock& shock : common_) own_variance -= shock.loading * shock.loading;
  own_loading_ = std::sqrt(std::max(own_variance, 0.0F));
}

const float* Noise::own_shocks(std::int64_t index) {
  const float* draws = stream_.draws(index);
  if (two_point_.empty()) return draws;
  const float high = std::sqrt((1 - p_high_) / p_high_);
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) two_point_[cell] = draws[cell] < p_high_ ? high : -1 / high;
  return two_point_.data();
}

const float* Noise::next(std::int64_t index) {
  if (silent_) return level_.data();
  const float* own = own_shocks(index);
  if (autocorrelation_ == 0 && common_.empty()) return own;

  // The first value has no past, so its shock carries the whole variance.
  const float keep = index == 0 ? 0 : autocorrelation_;
  const float fresh = std::sqrt((1 - keep) * (1 + keep));
  blend(level_.data(), keep, own, fresh * own_loading_, level_.size());
  for (const CommonShock& shock : common_) blend(level_.data(), 1, *shock.values, fresh * shock.loading, level_.size());
  return level_.data();
}

void Noise::exchange(const StateExchange& state) {
  if (autocorrelation_ != 0) state.cells("level", level_, cells_);
}

}  // namespace brpsim
