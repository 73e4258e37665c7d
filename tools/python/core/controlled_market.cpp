#include "tools/python/core/controlled_market.hpp"

#include <fmt/format.h>

#include <charconv>
#include <numeric>

#include "scenarios/src/experiment/jobs.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/model/quantities.hpp"

namespace brpsim {

ControlledMarket::Slice::Slice(const Model& model, Batch lanes, std::size_t first)
    : batch(std::move(lanes)), first_copy(first), simulation(model, batch) {}

ControlledMarket::ControlledMarket(Model model, const std::vector<std::string>& controlled, std::size_t copies)
    : model_(std::move(model)), decisions_(decisions_of(model_)), copies_(copies) {
  if (controlled.empty()) throw InputError({"controlled"}, "no BRP is named", "name a group, or GROUP[MEMBER]");
  for (const std::string& name : controlled) add_seats(name);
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

void ControlledMarket::reset(std::uint64_t seed, std::uint32_t first_replication, float* observations) {
  slices_.clear();
  round_ = 0;
  std::vector<std::uint32_t> replications(copies_);
  std::iota(replications.begin(), replications.end(), first_replication);
  std::size_t first_copy = 0;
  for (const Job& job : split_into_jobs(0, model_.agents(), model_.groups(), replications, 1)) {
    Slice& slice = *slices_.emplace_back(std::make_unique<Slice>(model_, Batch(seed, job.replications), first_copy));
    for (const Seat& seat : seats_) slice.decisions.push_back(&slice.simulation.decision(decisions_[seat.group]));
    for (const Quantity& quantity : market_quantities())
      slice.metrics.emplace_back(slice.simulation.zone(decisions_[seats_.front().group].zone).metric(quantity.name));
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

// Parties that bid into the day-ahead market choose before it clears, so with any of them the price is the last one.
void ControlledMarket::observe(Slice& slice, float* observations) const {
  const auto knows_price = [](const Decision* decision) { return decision->settings().stage > Stage::day_ahead; };
  if (std::ranges::all_of(slice.decisions, knows_price)) slice.simulation.run_to_gate_closure();
  const auto hour = static_cast<float>(model_.clock.hour_of_day(round_));
  const Situation known = slice.simulation.zone(decisions_[seats_.front().group].zone).situation();
  for (std::size_t lane = 0; lane < slice.batch.used; ++lane) {
    float* seen = observations + (slice.first_copy + lane) * (public_columns + brps());
    *seen++ = hour;
    *seen++ = static_cast<float>(known.day_ahead_price[lane]);
    *seen++ = static_cast<float>(known.published_imbalance_mw[lane]);
    *seen++ = static_cast<float>(known.published_spread[lane]);
    for (std::size_t seat = 0; seat < brps(); ++seat) {
      const Decision& decision = *slice.decisions[seat];
      *seen++ = static_cast<float>(decision.imbalance_mw(decision.cells().at(seats_[seat].member, lane)));
    }
  }
}

}  // namespace brpsim
