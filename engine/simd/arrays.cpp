#include "engine/simd/arrays.hpp"

#include <array>
#include <cmath>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/simd/arrays.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/sums-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

void sum_members_on(const double* values, Cells cells, double* totals) { sum_by_lane(values, cells, totals); }

void sum_sizes_on(const double* values, Cells cells, double* totals) {
  sum_terms_by_lane(
      cells, totals, [values](std::size_t cell) HWY_ATTR { return std::abs(values[cell]); },
      [values](std::size_t cell) HWY_ATTR { return hn::Abs(load(values + cell)); });
}

void sum_products_on(const double* values, const float* factors, Cells cells, double* totals) {
  sum_terms_by_lane(
      cells, totals, [=](std::size_t cell) HWY_ATTR { return values[cell] * factors[cell]; },
      [=](std::size_t cell) HWY_ATTR { return load(values + cell) * load_as_doubles(factors + cell); });
}

std::pair<double, double> extremes_on(const double* values, std::size_t count) {
  Doubles least = all(values[0]), most = least;
  std::size_t i = 0;
  for (; i + double_lanes <= count; i += double_lanes) {
    least = hn::Min(least, load(values + i));
    most = hn::Max(most, load(values + i));
  }
  std::pair found{hn::GetLane(hn::MinOfLanes(DoubleTag(), least)), hn::GetLane(hn::MaxOfLanes(DoubleTag(), most))};
  for (; i < count; ++i) found = {std::min(found.first, values[i]), std::max(found.second, values[i])};
  return found;
}

void accumulate_on(double* to, const double* values, std::size_t count) {
  std::size_t i = 0;
#pragma GCC unroll 4
  for (; i + double_lanes <= count; i += double_lanes) store(to + i, load(to + i) + load(values + i));
  for (; i < count; ++i) to[i] += values[i];
}

void blend_cells_on(float* to, float keep, const float* values, float weight, std::size_t count) {
  for (std::size_t i = 0; i < count; i += float_lanes) store(to + i, keep * load(to + i) + weight * load(values + i));
}

void blend_lanes_on(float* to, float keep, const LaneValues<float>& values, float weight, std::size_t count) {
  for (std::size_t i = 0; i < count; i += float_lanes) {
    store(to + i, keep * load(to + i) + weight * load(values.by_cell() + i));
  }
}

std::int64_t target_on() { return HWY_TARGET; }

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(sum_members_on);
HWY_EXPORT(sum_sizes_on);
HWY_EXPORT(sum_products_on);
HWY_EXPORT(extremes_on);
HWY_EXPORT(accumulate_on);
HWY_EXPORT(blend_cells_on);
HWY_EXPORT(blend_lanes_on);
HWY_EXPORT(target_on);

void sum_members(const double* values, Cells cells, double* totals) {
  HWY_DYNAMIC_DISPATCH(sum_members_on)(values, cells, totals);
}

void sum_sizes(const double* values, Cells cells, double* totals) {
  HWY_DYNAMIC_DISPATCH(sum_sizes_on)(values, cells, totals);
}

void sum_products(const double* values, const float* factors, Cells cells, double* totals) {
  HWY_DYNAMIC_DISPATCH(sum_products_on)(values, factors, cells, totals);
}

std::pair<double, double> extremes_of(const double* values, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(extremes_on)(values, count);
}

void accumulate_many(double* to, const double* values, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(accumulate_on)(to, values, count);
}

void blend(float* to, float keep, const float* values, float weight, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(blend_cells_on)(to, keep, values, weight, count);
}

void blend(float* to, float keep, const LaneValues<float>& values, float weight, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(blend_lanes_on)(to, keep, values, weight, count);
}

namespace {

std::string name_of(std::int64_t target) { return target == HWY_AVX3 ? "avx512" : lower_case(hwy::TargetName(target)); }

const std::vector<std::int64_t>& runnable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const std::int64_t target : runnable_targets()) names.push_back(name_of(target));
  return names;
}

std::string instruction_set() { return name_of(HWY_DYNAMIC_DISPATCH(target_on)()); }

void use_instruction_set(const std::string& name) {
  const std::vector<std::string> names = instruction_sets();
  const auto match = std::ranges::find(names, lower_case(name));
  if (match == names.end()) {
    throw InputError({}, "this processor cannot run the instruction set '" + name + "'", suggest_name(name, names));
  }
  hwy::SetSupportedTargetsForTest(runnable_targets()[match - names.begin()]);
}

}  // namespace brpsim
#endif
