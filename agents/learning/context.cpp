#include "agents/learning/context.hpp"

namespace brpsim {

std::vector<Spec> Context::keys() {
  return {spec::choice("context", "The local hour, the last published system imbalance, or the day-ahead price",
                       {"hour", "system_state", "price_band"})
              .or_default("system_state"),
          spec::list("edges",
                     "Where one band ends and the next begins; by default [0] MW for system_state and "
                     "[0, 25, 50, 75, 100, 150] for price_band",
                     spec::number())
              .between(1, most - 1)
              .optional()};
}

Context::Context(const Value& settings) {
  const std::string name = settings.text_or("context", "");
  if (name == "hour") kind_ = Kind::hour;
  if (name == "system_state") {
    kind_ = Kind::system_state;
    edges_ = {0};
  }
  if (name == "price_band") {
    kind_ = Kind::price_band;
    edges_ = {0, 25, 50, 75, 100, 150};
  }
  if (const Value* edges = settings.find("edges")) {
    if (kind_ == Kind::hour) throw InputError(edges->where, "the context 'hour' has no bands", "remove 'edges'");
    edges_ = edges->numbers();
  }
}

std::size_t Context::count() const { return kind_ == Kind::hour ? 24 : edges_.size() + 1; }

std::vector<double> Context::signature() const {
  std::vector<double> values = edges_;
  std::ranges::sort(values);
  values.push_back(static_cast<double>(kind_));
  return values;
}

void Context::observe(const Situation& situation, std::size_t lanes, LaneValues<std::int32_t>& contexts) const {
  if (kind_ == Kind::none) return;
  const auto hour = kind_ == Kind::hour ? static_cast<std::int32_t>(situation.clock.hour_of_day(situation.round)) : 0;
  const double* values = kind_ == Kind::price_band ? situation.day_ahead_price : situation.published_imbalance_mw;
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    std::int32_t band = 0;
    for (const double edge : edges_) band += static_cast<std::int32_t>(values[lane] >= edge);
    contexts.set(lane, hour + band);
  }
}

}  // namespace brpsim
