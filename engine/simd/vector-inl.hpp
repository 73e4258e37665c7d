// The vector types and the few operations that formulas are written in. Include it after <hwy/foreach_target.h>:
// it is compiled once per instruction set. Only operations that IEEE 754 rounds exactly are used, and no fused
// multiply-add, so every instruction set gives the same bits.
#if defined(BRPSIM_VECTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRPSIM_VECTOR_INL
#undef BRPSIM_VECTOR_INL
#else
#define BRPSIM_VECTOR_INL
#endif

#include <hwy/highway.h>

#include "engine/simd/cells.hpp"

// Vectors are a tile wide, unless the source file pads its own arrays further and defines BRPSIM_WIDE_VECTORS. Each
// width has a namespace, so that the two sets of inline functions never meet.
HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {
#ifdef BRPSIM_WIDE_VECTORS
inline namespace wide {
constexpr std::size_t most_float_lanes = wide_tile_size;
#else
inline namespace narrow {
constexpr std::size_t most_float_lanes = tile_size;
#endif

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, most_float_lanes>;
using IntTag = hn::RebindToSigned<FloatTag>;
using DoubleTag = hn::CappedTag<double, tile_size>;
using NarrowTag = hn::Rebind<float, DoubleTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;
using Doubles = hn::Vec<DoubleTag>;
using Mask = hn::Mask<FloatTag>;

constexpr std::size_t float_lanes = hn::MaxLanes(FloatTag());
constexpr std::size_t double_lanes = hn::MaxLanes(DoubleTag());

HWY_INLINE Floats all(float value) { return hn::Set(FloatTag(), value); }
HWY_INLINE Ints all(std::int32_t value) { return hn::Set(IntTag(), value); }
HWY_INLINE Doubles all(double value) { return hn::Set(DoubleTag(), value); }

HWY_INLINE Floats load(const float* from) { return hn::LoadU(FloatTag(), from); }
HWY_INLINE Ints load(const std::int32_t* from) { return hn::LoadU(IntTag(), from); }
HWY_INLINE Doubles load(const double* from) { return hn::LoadU(DoubleTag(), from); }
HWY_INLINE Doubles load_as_doubles(const float* from) {
  return hn::PromoteTo(DoubleTag(), hn::LoadU(NarrowTag(), from));
}

HWY_INLINE void store(float* to, Floats values) { hn::StoreU(values, FloatTag(), to); }
HWY_INLINE void store(std::int32_t* to, Ints values) { hn::StoreU(values, IntTag(), to); }
HWY_INLINE void store(double* to, Doubles values) { hn::StoreU(values, DoubleTag(), to); }
HWY_INLINE void store(float* to, Doubles values) { hn::StoreU(hn::DemoteTo(NarrowTag(), values), NarrowTag(), to); }

HWY_INLINE Floats operator+(float a, Floats b) { return all(a) + b; }
HWY_INLINE Floats operator+(Floats a, float b) { return a + all(b); }
HWY_INLINE Floats operator-(float a, Floats b) { return all(a) - b; }
HWY_INLINE Floats operator-(Floats a, float b) { return a - all(b); }
HWY_INLINE Floats operator*(float a, Floats b) { return all(a) * b; }
HWY_INLINE Floats operator/(float a, Floats b) { return all(a) / b; }
HWY_INLINE Mask operator<(Floats a, float b) { return a < all(b); }
HWY_INLINE Mask operator>(Floats a, float b) { return a > all(b); }
HWY_INLINE Doubles operator*(double a, Doubles b) { return all(a) * b; }

template <class Condition, class Vector>
HWY_INLINE Vector select(Condition condition, Vector yes, Vector no) {
  return hn::IfThenElse(condition, yes, no);
}
HWY_INLINE Floats only_if(Mask condition, Floats values) { return hn::IfThenElseZero(condition, values); }
HWY_INLINE bool any(Mask condition) { return !hn::AllFalse(FloatTag(), condition); }
HWY_INLINE Mask equals(Ints indices, std::size_t index) {
  return hn::RebindMask(FloatTag(), indices == all(static_cast<std::int32_t>(index)));
}
HWY_INLINE Floats clamp(Floats values, Floats low, Floats high) { return hn::Min(hn::Max(values, low), high); }

// The columns of a CellTable for one vector of cells.
struct Row {
  float* first;

  HWY_INLINE Floats operator[](std::size_t column) const { return load(first + column * tile_size); }
  HWY_INLINE void set(std::size_t column, Floats values) const { store(first + column * tile_size, values); }
};

// A CellTable's rows by cell. As a local it stays in registers, where a member would be read again after every store.
struct Rows {
  float* first;
  std::size_t columns;

  HWY_INLINE explicit Rows(CellTable& table) : Rows(table, table.columns()) {}
  HWY_INLINE Rows(CellTable& table, std::size_t known_columns) : first(table.at(0)), columns(known_columns) {}
  HWY_INLINE Row operator[](std::size_t cell) const {
    const std::size_t in_tile = float_lanes == tile_size ? 0 : cell % tile_size;
    return {first + (cell - in_tile) * columns + in_tile};
  }
};

}  // namespace wide or narrow
}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
