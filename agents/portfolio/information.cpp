#include "agents/portfolio/information.hpp"

#include <cmath>

#include "engine/simd/arrays.hpp"

namespace brpsim {

Information::Source::Source(const Zone& zone, const std::string& stream, std::size_t members, ByLane<double> metric)
    : noise(zone.batch, stream, members, Distribution::normal()),
      surprises(Cells{members, zone.lanes}.array<float>()),
      response(metric) {}

Information::Information(Zone& zone, const GroupSettings& settings) : zone_(zone), group_(settings) {
  const std::string& name = settings.name;
  if (shares_.own > 0)
    forecast_.emplace(zone, "forecast/" + name, settings.count, zone.metric("forecast_closed:" + name));
  if (shares_.system == 0) return;
  signal_.emplace(zone, "signal/" + name, settings.count, zone.metric("signal_response:" + name));
  external_ = &zone.all<ExternalParty>().front()->foresee();
}

void Information::receive(const ErrorDraws& errors) {
  const std::size_t count = cells_.padded();
  const auto root = [](double variance) { return static_cast<float>(std::sqrt(variance)); };
  if (forecast_) {
    const double weight = shares_.expectation->weight();
    float* surprises = forecast_->surprises.data();
    blend(surprises, 0, errors.at_full_size(), static_cast<float>(weight), count);
    blend(surprises, 1, forecast_->noise.draws(zone_.round), root(1 - weight * weight), count);
    shares_.expectation->apply(surprises, cells_.size());
    errors.apply_profile(surprises, std::sqrt(shares_.own) * group_.error.sd);
  }
  if (!signal_) return;
  const double noise = 1 - shares_.system;
  const float* common = common_noise_.draws(zone_.round);
  const float of_truth = root(shares_.system);
  const float of_common = root(noise * shares_.common);
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane)
    shared_part_.set(lane, of_truth * external_->surprises[lane] + of_common * common[lane]);
  float* surprises = signal_->surprises.data();
  blend(surprises, 0, signal_->noise.draws(zone_.round), root(noise * (1 - shares_.common)), count);
  blend(surprises, 1, shared_part_, 1, count);
}

void Information::add_to(Situation& situation) const {
  if (forecast_) {
    situation.forecast.surprise = forecast_->surprises.data();
    situation.forecast.sd = std::sqrt(shares_.own) * group_.error.sd;
  }
  if (!signal_) return;
  situation.signal_mw = {.surprise = signal_->surprises.data(),
                         .mean = external_->mean_mw,
                         .sd = std::sqrt(shares_.system) * external_->sd_mw};
}

void Information::report(ByCell<const double> positions) {
  if (forecast_) report(*forecast_, positions, std::sqrt(shares_.own) * group_.error.sd * group_.profile_mean_square);
  if (signal_) report(*signal_, positions, std::sqrt(shares_.system) * external_->sd_mw / group_.size_mw);
}

// Surprises have variance 1, so over many rounds this is the slope of a regression, with its sign turned.
void Information::report(const Source& source, ByCell<const double> positions, double sd) {
  sum_products(positions.data(), source.surprises.data(), cells_, source.response.data());
  const double factor = sd > 0 ? -1 / (sd * static_cast<double>(cells_.members)) : 0;
  for (double& response : source.response) response *= factor;
}

}  // namespace brpsim
