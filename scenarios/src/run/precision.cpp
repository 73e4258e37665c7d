#include "scenarios/src/run/precision.hpp"

#include <algorithm>
#include <cmath>

#include "engine/statistics/estimate.hpp"
#include "scenarios/src/model/quantities.hpp"
#include "scenarios/src/simulation/history.hpp"

namespace brpsim {

std::size_t replications_needed(const Experiment& experiment, const ProgressIndex& progress, std::size_t count) {
  const Value& settings = experiment.settings()["replicate_until"];
  const bool paired = settings["of"].text == "difference";
  std::vector<double> baseline;
  double worst = 0;  // the half-width over the one wanted
  for (std::size_t index = 0; index < experiment.cases().size(); ++index) {
    const Model model = experiment.model(index);
    const std::size_t quantity = quantity_named(settings["metric"], model);
    std::vector<double> values;
    for (std::uint32_t replication = 0; replication < count; ++replication) {
      values.push_back(History(model, progress.state(index, replication).expand()).measured.mean(quantity));
    }
    if (index == 0) baseline = values;
    const Estimate estimate = paired ? estimate_difference(values, baseline) : estimate_mean(values);
    const double wanted = settings.number_or("half_width", settings.number_or("relative", 0) * std::abs(estimate.mean));
    worst = std::max(worst, estimate.half_width() / std::max(wanted, 1e-9));
  }
  if (worst <= 1) return count;
  // Width falls with the root of the count. Growing by at least a quarter keeps the looks few, since each is a
  // chance to stop on an interval that is narrow by luck.
  const auto wanted =
      static_cast<std::size_t>(std::ceil(static_cast<double>(count) * std::clamp(worst * worst, 1.25, 4.0)));
  return (wanted + tile_size - 1) / tile_size * tile_size;
}

}  // namespace brpsim
