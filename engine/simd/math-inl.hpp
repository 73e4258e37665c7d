// Elementary functions on vectors of floats. Highway's own use fused multiply-adds where the processor has them,
// which would make a run's numbers depend on the machine.
#if defined(BRPSIM_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRPSIM_MATH_INL
#undef BRPSIM_MATH_INL
#else
#define BRPSIM_MATH_INL
#endif

#include <numbers>

#include "engine/simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

// Coefficients from the constant term up.
template <class... Rest>
HWY_INLINE Floats polynomial(Floats x, float first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return all(first);
  } else {
    return first + x * polynomial(x, rest...);
  }
}

// ln 2 in two parts, the first with few enough bits that its product with an exponent is exact.
constexpr float ln2_high = 355.0F / 512;
constexpr float ln2_low = static_cast<float>(std::numbers::ln2 - 355.0 / 512);

// exp(x) - 1 for |x| <= ln(2) / 2, by Taylor's series. Split in two so that the halves run side by side.
HWY_INLINE Floats small_expm1(Floats x) {
  const Floats square = x * x;
  return x + square * (polynomial(square, 1.0F / 2, 1.0F / 24, 1.0F / 720) +
                       x * polynomial(square, 1.0F / 6, 1.0F / 120, 1.0F / 5040));
}

// Exactly 0 below -80, which keeps slow subnormal numbers out of tables, and saturating above 88.
HWY_INLINE Floats exp(Floats x) {
  const Floats bounded = clamp(x, all(-80.0F), all(88.0F));
  // Adding 1.5 * 2^23 rounds to a whole number and leaves that number in the low bits.
  constexpr float rounder = 12582912.0F;
  const Floats shifted = std::numbers::log2e_v<float> * bounded + rounder;
  const Floats twos = shifted - rounder;
  const Floats rest = bounded - ln2_high * twos - ln2_low * twos;
  const Ints scale = hn::ShiftLeft<23>(hn::BitCast(IntTag(), shifted) + all(127));
  return only_if(x > -80.0F, (1.0F + small_expm1(rest)) * hn::BitCast(FloatTag(), scale));
}

HWY_INLINE Floats expm1(Floats x) { return select(hn::Abs(x) < 0.34F, small_expm1(x), exp(x) - 1.0F); }

// For positive, normal x. Writes x = m * 2^e with m near 1, where log m = 2 atanh((m - 1) / (m + 1)).
HWY_INLINE Floats log(Floats x) {
  constexpr std::int32_t root_half = 0x3F3504F3;
  const Ints bits = hn::BitCast(IntTag(), x);
  const Ints exponent = hn::ShiftRight<23>(bits - all(root_half));
  const Floats m = hn::BitCast(FloatTag(), bits - hn::ShiftLeft<23>(exponent));
  const Floats twos = hn::ConvertTo(FloatTag(), exponent);
  const Floats s = (m - 1.0F) / (m + 1.0F);
  const Floats log_m = s * polynomial(s * s, 2.0F, 2.0F / 3, 2.0F / 5, 2.0F / 7, 2.0F / 9);
  return ln2_high * twos + (ln2_low * twos + log_m);
}

struct SineCosine {
  Floats sine;
  Floats cosine;
};

// For |x| <= pi / 4.
HWY_INLINE SineCosine small_sine_cosine(Floats x) {
  const Floats square = x * x;
  return {x * polynomial(square, 1.0F, -1.0F / 6, 1.0F / 120, -1.0F / 5040, 1.0F / 362880),
          polynomial(square, 1.0F, -1.0F / 2, 1.0F / 24, -1.0F / 720, 1.0F / 40320)};
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
