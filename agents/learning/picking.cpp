#include "agents/learning/picking.hpp"

#include <array>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/picking.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

// Up to this many options, each count has code of its own, whose loops unroll and whose weights stay in registers.
// Beyond it, touching every column costs more than plain loads and stores of the chosen one.
constexpr std::size_t most_unrolled = 13;
using UnsignedTag = hn::RebindToUnsigned<FloatTag>;

HWY_INLINE Ints count_up(Ints count, Mask where) {
  return count - hn::BitCast(IntTag(), hn::VecFromMask(FloatTag(), where));
}

// On x86 this is one blend of floats. Without vectors, Highway compares that float with 0, which fails for a NaN's
// bits.
HWY_INLINE Floats select_by_sign(Ints bits, Floats if_set, Floats if_clear) {
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_SSE4
  return hn::IfNegativeThenElse(hn::BitCast(FloatTag(), bits), if_set, if_clear);
#else
  return select(hn::RebindMask(FloatTag(), bits < all(0)), if_set, if_clear);
#endif
}

// A KnownCount of 0 stands for any.
template <std::size_t KnownCount>
bool pick_with_count(const Draw& draw) {
  const std::size_t count = KnownCount > 0 ? KnownCount : draw.weights.columns();
  const Rows rows(draw.weights, count);
  const float* const uniforms = draw.uniforms;
  std::int32_t* const chosen = draw.chosen;
  Mask drifted = all(1.0F) < 0.0F;
  for (std::size_t cell = 0, end = draw.cells; cell < end; cell += float_lanes) {
    const Row weights = rows[cell];
    Floats total = weights[0];
#pragma GCC unroll 16
    for (std::size_t k = 1; k < count; ++k) total = total + weights[k];
    drifted = hn::Or(drifted, out_of_range(total));
    const Floats threshold = load(uniforms + cell) * total;
    Floats running = weights[0];
    Ints passed = all(0);
#pragma GCC unroll 16
    for (std::size_t k = 1; k < count; ++k) {
      passed = count_up(passed, running < threshold);
      running = running + weights[k];
    }
    store(chosen + cell, passed);
  }
  return !any(drifted);
}

#if HWY_TARGET == HWY_AVX3
// A 512-bit vector holds the same column of two neighbouring tiles. This does the work of replace_and_pick for the
// cells before `end`, and says whether their weights are in range.
template <std::size_t Count>
HWY_INLINE bool replace_and_pick_in_pairs(const Draw& draw, std::size_t end, const float* chosen_weights,
                                          CellTable& table, float* chosen_costs) {
  const hn::ScalableTag<float> floats;
  const hn::RebindToSigned<decltype(floats)> ints;
  using Pair = hn::Vec<decltype(floats)>;
  constexpr std::size_t next_tile = Count * tile_size;
  const auto replaced = [floats](float* column, auto tried, Pair fresh) HWY_ATTR {
    const Pair both = select(tried, fresh, hn::Combine(floats, load(column + next_tile), load(column)));
    store(column, hn::LowerHalf(both));
    store(column + next_tile, hn::UpperHalf(FloatTag(), both));
    return both;
  };
  float* const all_weights = draw.weights.at(0);
  float* const all_costs = table.at(0);
  const float* const uniforms = draw.uniforms;
  std::int32_t* const chosen = draw.chosen;
  Pair least = hn::Set(floats, 1.0F);
  Pair most = least;
  for (std::size_t cell = 0; cell < end; cell += 2 * tile_size) {
    const auto tried = hn::LoadU(ints, chosen + cell);
    const Pair new_weight = hn::LoadU(floats, chosen_weights + cell);
    const Pair new_cost = hn::LoadU(floats, chosen_costs + cell);
    Pair running[Count], costs[Count];
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) {
      const auto was_tried = hn::RebindMask(floats, tried == hn::Set(ints, static_cast<std::int32_t>(k)));
      const Pair weight = replaced(all_weights + cell * Count + k * tile_size, was_tried, new_weight);
      costs[k] = replaced(all_costs + cell * Count + k * tile_size, was_tried, new_cost);
      running[k] = k == 0 ? weight : running[k - 1] + weight;
    }
    least = hn::Min(least, running[Count - 1]);
    most = hn::Max(most, running[Count - 1]);
    const Pair threshold = hn::LoadU(floats, uniforms + cell) * running[Count - 1];
    auto passed = hn::Zero(ints);
    Pair cost = costs[0];
#pragma GCC unroll 16
    for (std::size_t k = 1; k < Count; ++k) {
      const auto is_passed = running[k - 1] < threshold;
      passed = select(hn::RebindMask(ints, is_passed), hn::Set(ints, static_cast<std::int32_t>(k)), passed);
      cost = select(is_passed, costs[k], cost);
    }
    hn::StoreU(passed, ints, chosen + cell);
    hn::StoreU(cost, floats, chosen_costs + cell);
  }
  const auto drifted = [](Pair totals) HWY_ATTR {
    return any(hn::Or(out_of_range(hn::LowerHalf(totals)), out_of_range(hn::UpperHalf(FloatTag(), totals))));
  };
  return !drifted(least) && !drifted(most);
}
#endif

template <std::size_t Count>
bool replace_and_pick_with_count(const Draw& draw, const float* chosen_weights, CellTable& table, float* chosen_costs) {
  if constexpr (Count == 0) {
    draw.weights.scatter(draw.chosen, chosen_weights);
    table.scatter(draw.chosen, chosen_costs);
    const bool in_range = pick_with_count<0>(draw);
    table.gather(draw.chosen, chosen_costs);
    return in_range;
  } else {
    std::size_t first = 0;
    bool in_range = true;
#if HWY_TARGET == HWY_AVX3
    first = draw.cells - draw.cells % (2 * tile_size);
    in_range = replace_and_pick_in_pairs<Count>(draw, first, chosen_weights, table, chosen_costs);
#endif
    const Rows weight_rows(draw.weights, Count);
    const Rows cost_rows(table, Count);
    const float* const uniforms = draw.uniforms;
    std::int32_t* const chosen = draw.chosen;
    Floats least = all(1.0F);
    Floats most = least;
    for (std::size_t cell = first, end = draw.cells; cell < end; cell += float_lanes) {
      const Row weights = weight_rows[cell];
      const Row costs = cost_rows[cell];
      // Every bit but that of the tried option. Shifting them through the sign costs less than comparing each time.
      Ints keeps = hn::Not(hn::BitCast(
          IntTag(), hn::Shr(hn::Set(UnsignedTag(), 1U << 31U), hn::BitCast(UnsignedTag(), load(chosen + cell)))));
      const Floats new_weight = load(chosen_weights + cell);
      const Floats new_cost = load(chosen_costs + cell);
      Floats running[Count];
#pragma GCC unroll 16
      for (std::size_t k = 0; k < Count; ++k) {
        const Floats weight = select_by_sign(keeps, weights[k], new_weight);
        costs.set(k, select_by_sign(keeps, costs[k], new_cost));
        keeps = keeps + keeps;
        weights.set(k, weight);
        running[k] = k == 0 ? weight : running[k - 1] + weight;
      }
      least = hn::Min(least, running[Count - 1]);
      most = hn::Max(most, running[Count - 1]);
      const Floats threshold = load(uniforms + cell) * running[Count - 1];
      Ints passed = all(0);
      Floats cost = costs[0];
#pragma GCC unroll 16
      for (std::size_t k = 1; k < Count; ++k) {
        passed = count_up(passed, running[k - 1] < threshold);
        cost = select(running[k - 1] < threshold, costs[k], cost);
      }
      store(chosen + cell, passed);
      store(chosen_costs + cell, cost);
    }
    return in_range && !any(hn::Or(out_of_range(least), out_of_range(most)));
  }
}

template <std::size_t... Counts>
constexpr auto pickers(std::index_sequence<Counts...> /*counts*/) {
  return std::array{std::pair{&pick_with_count<Counts>, &replace_and_pick_with_count<Counts>}...};
}

const auto& pickers_for(const Draw& draw) {
  static constexpr auto by_count = pickers(std::make_index_sequence<most_unrolled + 1>());
  return by_count[draw.weights.columns() <= most_unrolled ? draw.weights.columns() : 0];
}

bool pick_on(const Draw& draw) { return pickers_for(draw).first(draw); }

bool replace_and_pick_on(const Draw& draw, const float* chosen_weights, CellTable& costs, float* chosen_costs) {
  return pickers_for(draw).second(draw, chosen_weights, costs, chosen_costs);
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(pick_on);
HWY_EXPORT(replace_and_pick_on);

bool pick(const Draw& draw) { return HWY_DYNAMIC_DISPATCH(pick_on)(draw); }

bool replace_and_pick(const Draw& draw, const float* chosen_weights, CellTable& costs, float* chosen_costs) {
  return HWY_DYNAMIC_DISPATCH(replace_and_pick_on)(draw, chosen_weights, costs, chosen_costs);
}

}  // namespace brpsim
#endif
