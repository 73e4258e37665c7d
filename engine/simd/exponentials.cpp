#include "engine/simd/exponentials.hpp"

#include <algorithm>

#define BRPSIM_WIDE_VECTORS
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/simd/exponentials.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

void exponentiate_on(float* values, std::size_t count) {
  std::size_t done = count - count % float_lanes;
#pragma GCC unroll 2
  for (std::size_t i = 0; i < done; i += float_lanes) store(values + i, exp(load(values + i)));
#if HWY_TARGET == HWY_AVX3
  // A small group is often one tile, which is half a vector. Copying it, as below, would stall the processor.
  if (count - done >= tile_size) {
    const hn::Half<FloatTag> half;
    hn::StoreU(hn::LowerHalf(exp(hn::ZeroExtendVector(FloatTag(), hn::LoadU(half, values + done)))), half,
               values + done);
    done += tile_size;
  }
#endif
  if (done == count) return;
  float rest[float_lanes] = {};
  std::copy(values + done, values + count, rest);
  store(rest, exp(load(rest)));
  std::copy_n(rest, count - done, values + done);
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(exponentiate_on);

void exponentiate(float* values, std::size_t count) { HWY_DYNAMIC_DISPATCH(exponentiate_on)(values, count); }

}  // namespace brpsim
#endif
