#include "engine/random/noise.hpp"

#include <cmath>

#include "engine/simd/arrays.hpp"

namespace brpsim {

Spec Process::declaration(const std::string& name, const std::string& help, const std::string& unit) {
  return spec::typed(
      name, help,
      {spec::record("normal", "Normal shocks"),
       spec::record("student_t", "Heavy-tailed shocks, scaled so that `sd` stays the standard deviation",
                    {spec::number("df", "Degrees of freedom; fewer means heavier tails").above(2).at_most(1e6)})},
      {spec::number("sd", "Standard deviation").in(unit).at_least(0),
       spec::number("mean", "Mean").in(unit).or_default(0),
       spec::number("autocorrelation", "Correlation between one period and the next")
           .above(-1)
           .below(1)
           .or_default(0)});
}

Process Process::from(const Value& settings) {
  return {settings.number_or("mean", 0), settings["sd"].number, settings["autocorrelation"].number,
          settings.has("df") ? Distribution::student_t(settings["df"].number) : Distribution::normal()};
}

Noise::Noise(const Batch& batch, std::string_view name, std::size_t members, const Process& process,
             std::vector<CommonShock> common)
    : cells_{members, batch.width()},
      stream_(batch, name, members, process.shocks),
      common_(std::move(common)),
      autocorrelation_(static_cast<float>(process.autocorrelation)),
      silent_(process.sd == 0),
      level_(cells_.array<float>()) {
  float own_variance = 1;
  for (const CommonShock& shock : common_) own_variance -= shock.loading * shock.loading;
  own_loading_ = std::sqrt(std::max(own_variance, 0.0F));
}

const float* Noise::next(std::int64_t index) {
  if (silent_) return level_.data();
  const float* own = stream_.draws(index);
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
