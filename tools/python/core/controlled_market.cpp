#include "tools/python/core/controlled_market.hpp"

#include <fmt/format.h>

#include <charconv>
#include <numeric>

#include "scenarios/src/experiment/jobs.hpp"
#include "scenarios/src/model/naming.hpp"

namespace brpsim {

ControlledMarket::Slice::Slice(const Model& model, Batch lanes, std::size_t first)
    : batch(std::move(lanes)), first_copy(first), simulation(model, batch) {}

ControlledMarket::ControlledMarket(Model model, const std::vector<std::string>& controlled, std::size_t copies)
    : model_(std::move(model)), decisions_(decisions_of(model_)), copies_(copies) {
  if (controlled.empty()) throw InputError({"controlled"}, "no BRP is named", "name a group, or GROUP[MEMBER]");
  for (const std::string& name : controlled) add_seats(name);
  for (const Seat& seat : seats_) {
    const GroupSettings* group = decisions_[seat.group].brps;
    assets_ += decisions_[seat.group].settings->choice == "dispatch" ? 1 : 0;
    observes_all |= group != nullptr && (group->information || group->intraday);
  }
  for (const Quantity& quantity : model_.zones[decisions_[seats_.front().group].zone].quantities) {
    if (quantity.group.empty()) metric_names_.push_back(quantity.name);
  }
}

void ControlledMarket::add_seats(const std::string& name) {
  const Location where{"controlled"};
  std::vector<std::string> groups(decisions_.size());
  std::ranges::transform(decisions_, groups.begin(), &PlacedDecision::address);
  const bool whole = !name.ends_with(']') || std::ranges::find(groups, name) != groups.end();
  const std::size_t bracket = whole ? std::string::npos : name.rfind('[');
  Value label = Value::of(name.substr(0, bracket));
  label.where = where;
  const std::size_t group = index_of_name(label, groups, "group");
  if (decisions_[group].settings->represents != 1)
    throw InputError(where, fmt::format("'{}' stands for many price takers, so one choice cannot steer it", name),
                     "name another group");
  std::size_t first = 0;
  std::size_t end = decisions_[group].settings->count;
  if (bracket != std::string::npos) {
    const auto parsed = std::from_chars(&name[bracket + 1], &name.back(), first);
    if (parsed.ec != std::errc() || parsed.ptr != &name.back() || first >= end) {
      throw InputError(where, fmt::format("there is no BRP '{}'", name),
                       fmt::format("use a member from 0 to {}", end - 1));
    }
    end = first + 1;
  }
  const auto is_taken = [&](const Seat& seat) {
    return seat.group == group && seat.member >= first && seat.member < end;
  };
  if (std::ranges::any_of(seats_, is_taken))
    throw InputError(where, fmt::format("'{}' names a BRP a second time", name), "name each once");
  for (std::size_t member = first; member < end; ++member) seats_.push_back({group, member});
}

std::vector<std::string> ControlledMarket::brp_names() const {
  std::vector<std::string> names;
  names.reserve(seats_.size());
  for (const Seat& seat : seats_) names.push_back(fmt::format("{}[{}]", decisions_[seat.group].address, seat.member));
  return names;
}

std::vector<std::string> ControlledMarket::observation_names() const {
  std::vector<std::string> names{"hour", "day_ahead_price", "last_system_imbalance_mw", "last_spread"};
  for (const std::string& brp : brp_names()) names.push_back(brp + "/last_imbalance_mw");
  for (std::size_t seat = 0; const std::string& brp : brp_names()) {
    if (decisions_[seats_[seat++].group].settings->choice == "dispatch") names.push_back(brp + "/fullness");
  }
  if (!observes_all) return names;
  names.insert(names.end(), {"intraday_spread", "up_spread", "down_spread"});
  for (const std::string& brp : brp_names())
    names.insert(names.end(), {brp + "/forecast_mw", brp + "/signal_mw", brp + "/last_error_mw"});
  return names;
}

void ControlledMarket::reset(std::uint64_t seed, std::uint32_t first_replication, float* observations) {
  slices_.clear();
  round_ = 0;
  std::vector<std::uint32_t> replications(copies_);
  std::iota(replications.begin(), replications.end(), first_replication);
  std::size_t first_copy = 0;
  for (const Job& job : split_into_jobs(0, model_.agents(), model_.groups(), replications, 1)) {
    Slice& slice = *slices_.emplace_back(std::make_unique<Slice>(model_, Batch(seed, job.replications), first_copy));
    for (const Seat& seat : seats_) slice.decisions.push_back(&slice.simulation.decision(decisions_[seat.group]));
    for (const std::string& name : metric_names_)
      slice.metrics.emplace_back(slice.simulation.zone(decisions_[seats_.front().group].zone).metric(name));
    observe(slice, observations);
    first_copy += job.replications.size();
  }
}

void ControlledMarket::step(const double* positions, float* observations, double* costs, double* metrics) {
  if (slices_.empty() || round_ == model_.rounds) throw std::logic_error("a step needs a reset first");
  ++round_;
  for (const auto& slice : slices_) {
    const std::size_t used = slice->batch.used;
    const auto for_each_seat = [&](const auto& act) {
      for (std::size_t seat = 0; seat < brps(); ++seat) {
        Decision& decision = *slice->decisions[seat];
        for (std::size_t lane = 0; lane < used; ++lane)
          act(decision, decision.cells().at(seats_[seat].member, lane), (slice->first_copy + lane) * brps() + seat);
      }
    };
    for_each_seat([&](Decision& decision, std::size_t cell, std::size_t at) { decision.hold(cell, positions[at]); });
    slice->simulation.run_until(round_);
    for_each_seat([&](Decision& decision, std::size_t cell, std::size_t at) { costs[at] = decision.cost(cell); });
    for (std::size_t row = 0; row < slice->metrics.size(); ++row)
      std::copy_n(slice->metrics[row].begin(), used, metrics + row * copies_ + slice->first_copy);
    observe(*slice, observations);
  }
}

// Parties that bid into the day-ahead market choose before it clears, so with any of them the prices are the last ones.
void ControlledMarket::observe(Slice& slice, float* observations) const {
  const auto knows_price = [](const Decision* decision) { return decision->settings().stage > Stage::day_ahead; };
  const bool is_at_gate = std::ranges::all_of(slice.decisions, knows_price);
  if (is_at_gate) slice.simulation.run_to_gate_closure(round_);
  const std::size_t width = observation_size();
  float* column = observations + slice.first_copy * width;
  const auto add_column = [&](std::size_t seat, const auto& value_of_cell) {
    const Cells cells = slice.decisions[seat]->cells();
    for (std::size_t lane = 0; lane < slice.batch.used; ++lane)
      column[lane * width] = static_cast<float>(value_of_cell(cells.at(seats_[seat].member, lane)));
    ++column;
  };
  const auto add_figures = [&](std::size_t seat, std::initializer_list<Observed> figures) {
    const Decision& decision = *slice.decisions[seat];
    const Situation known = decision.situation();
    for (const Observed figure : figures)
      add_column(seat, [&](std::size_t cell) { return observed_value(known, figure, decision.cells(), cell); });
  };
  using enum Observed;
  add_column(0, [hour = model_.clock.hour_of_day(round_)](std::size_t) { return hour; });
  add_figures(0, {day_ahead_price, published_imbalance, published_spread});
  for (std::size_t seat = 0; seat < brps(); ++seat) add_column(seat, slice.decisions[seat]->imbalance_mw);
  for (std::size_t seat = 0; seat < brps(); ++seat) {
    if (slice.decisions[seat]->settings().choice == "dispatch")
      add_column(seat, [known = slice.decisions[seat]->situation()](std::size_t cell) { return known.fullness[cell]; });
  }
  if (!observes_all) return;
  add_figures(0, {intraday_spread, up_spread, down_spread});
  for (std::size_t seat = 0; seat < brps(); ++seat) add_figures(seat, {forecast, signal, last_error});
}

}  // namespace brpsim
