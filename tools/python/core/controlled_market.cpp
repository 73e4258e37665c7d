#include "tools/python/core/controlled_market.hpp"

#include <fmt/format.h>

#include <charconv>
#include <numeric>

#include "engine/core/names.hpp"
#include "scenarios/src/experiment/jobs.hpp"
#include "scenarios/src/model/naming.hpp"

namespace brpsim {

ControlledMarket::Slice::Slice(const Model& model, Batch lanes, std::size_t first)
    : batch(std::move(lanes)),
      first_copy(first),
      simulation(model, batch),
      day_ahead(batch, "day_ahead", model.day_ahead) {}

ControlledMarket::ControlledMarket(Model model, const std::vector<std::string>& controlled, std::size_t copies)
    : model_(std::move(model)), copies_(copies) {
  if (controlled.empty()) throw InputError({"controlled"}, "no BRP is named", "name a group, or GROUP[MEMBER]");
  for (const std::string& name : controlled) add_seats(name);
}

void ControlledMarket::add_seats(const std::string& name) {
  const Location where{"controlled"};
  const std::vector<std::string> groups = names_of(model_.groups);
  const bool whole = !name.ends_with(']') || std::ranges::find(groups, name) != groups.end();
  const std::size_t bracket = whole ? std::string::npos : name.rfind('[');
  Value label = Value::of(name.substr(0, bracket));
  label.where = where;
  const std::size_t group = index_of_name(label, groups, "BRP group");
  std::size_t first = 0;
  std::size_t end = model_.groups[group].count;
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
  for (const Seat& seat : seats_) names.push_back(fmt::format("{}[{}]", model_.groups[seat.group].name, seat.member));
  return names;
}

void ControlledMarket::reset(std::uint64_t seed, std::uint32_t first_replication, float* observations) {
  slices_.clear();
  round_ = 0;
  std::vector<std::uint32_t> replications(copies_);
  std::iota(replications.begin(), replications.end(), first_replication);
  std::size_t first_copy = 0;
  for (const Job& job : split_into_jobs(0, model_.agents(), model_.groups.size(), replications, 1)) {
    slices_.push_back(std::make_unique<Slice>(model_, Batch(seed, job.replications), first_copy));
    observe(*slices_.back(), observations);
    first_copy += job.replications.size();
  }
}

void ControlledMarket::step(const double* positions, float* observations, double* costs, double* metrics) {
  if (slices_.empty() || round_ == model_.rounds) throw std::logic_error("a step needs a reset first");
  ++round_;
  for (const auto& slice : slices_) {
    std::vector<BrpGroup>& groups = slice->simulation.zone().groups();
    const std::size_t used = slice->batch.used;
    const auto at = [&](std::size_t lane, std::size_t brp) { return (slice->first_copy + lane) * brps() + brp; };
    for (std::size_t brp = 0; brp < brps(); ++brp) {
      BrpGroup& group = groups[seats_[brp].group];
      for (std::size_t lane = 0; lane < used; ++lane)
        group.hold(group.cells().at(seats_[brp].member, lane), positions[at(lane, brp)]);
    }
    slice->simulation.run_until(round_);
    for (std::size_t brp = 0; brp < brps(); ++brp) {
      const BrpGroup& group = groups[seats_[brp].group];
      for (std::size_t lane = 0; lane < used; ++lane)
        costs[at(lane, brp)] = group.costs()[group.cells().at(seats_[brp].member, lane)];
    }
    for (std::size_t row = 0; row < static_cast<std::size_t>(MarketRow::count); ++row)
      std::copy_n(slice->simulation.readings().row(row), used, metrics + row * copies_ + slice->first_copy);
    observe(*slice, observations);
  }
}

void ControlledMarket::observe(Slice& slice, float* observations) const {
  slice.day_ahead.advance(round_, model_.clock);
  const auto hour = static_cast<float>(model_.clock.hour_of_day(round_));
  const std::vector<BrpGroup>& groups = slice.simulation.zone().groups();
  for (std::size_t lane = 0; lane < slice.batch.used; ++lane) {
    const auto last = [&](MarketRow row) {
      return slice.simulation.readings().row(static_cast<std::size_t>(row))[lane];
    };
    float* seen = observations + (slice.first_copy + lane) * (public_columns + brps());
    *seen++ = hour;
    *seen++ = static_cast<float>(slice.day_ahead[lane]);
    *seen++ = static_cast<float>(last(MarketRow::system_imbalance_mw));
    *seen++ = static_cast<float>((last(MarketRow::price_short) + last(MarketRow::price_long)) / 2 -
                                 last(MarketRow::day_ahead_price));
    for (const Seat& seat : seats_) {
      const BrpGroup& group = groups[seat.group];
      *seen++ = static_cast<float>(group.imbalances_mw()[group.cells().at(seat.member, lane)]);
    }
  }
}

}  // namespace brpsim
