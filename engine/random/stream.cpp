#include "engine/random/stream.hpp"

#include <bit>
#include <cmath>

#define BRPSIM_WIDE_VECTORS
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/random/stream.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

// Philox multiplies 32 by 32 bits into 64, so each word lives in the low half of a 64-bit lane. What gathers in the
// high halves is never read.
using WideTag = hn::CappedTag<std::uint64_t, wide_tile_size / 2>;
using Wide = hn::Vec<WideTag>;
constexpr std::size_t cells_per_wide = 2 * hn::MaxLanes(WideTag());

struct Counter {
  Wide word0, word1, word2, word3;
};

HWY_INLINE Wide multiply(Wide word, std::uint32_t factor) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(WideTag(), (hn::GetLane(word) & 0xFFFFFFFFU) * factor);
#else
  const hn::Repartition<std::uint32_t, WideTag> halves;
  return hn::MulEven(hn::BitCast(halves, word), hn::Set(halves, factor));
#endif
}

// The exclusive or of all three.
HWY_INLINE Wide mix(Wide product, Wide word, Wide key) {
#if HWY_TARGET == HWY_AVX2
  // Keeps the compiler from regrouping it, which would put the early half after the multiplication.
  Wide early = word ^ key;
  asm("" : "+x"(early.raw));
  return product ^ early;
#else
  return hn::Xor3(product, word, key);
#endif
}

HWY_INLINE Counter philox_round(const Counter& c, Wide key0, Wide key1) {
  const Wide first = multiply(c.word0, 0xD2511F53U);
  const Wide second = multiply(c.word2, 0xCD9E8D57U);
  return {mix(hn::ShiftRight<32>(second), c.word1, key0), second, mix(hn::ShiftRight<32>(first), c.word3, key1), first};
}

HWY_INLINE Wide load_pairs(const std::uint32_t* from) {
  return hn::LoadU(WideTag(), reinterpret_cast<const std::uint64_t*>(from));
}

HWY_INLINE void store_pairs(std::uint32_t* to, Wide even, Wide odd) {
#if HWY_TARGET == HWY_SCALAR
  to[0] = static_cast<std::uint32_t>(hn::GetLane(even));
  to[1] = static_cast<std::uint32_t>(hn::GetLane(odd));
#else
  const hn::Repartition<std::uint32_t, WideTag> halves;
  hn::StoreU(hn::OddEven(hn::BitCast(halves, hn::ShiftLeft<32>(odd)), hn::BitCast(halves, even)), halves, to);
#endif
}

// Where a batch is `width` lanes wide, neighbouring cells are of one member, and the replications repeat. That makes
// much of the first three rounds common to many cells. With one lane, each cell adds its own offset to the block,
// which must not carry into the high word.
void philox_on(StreamKey key, std::uint64_t block, const std::uint32_t* block_offsets, const std::uint32_t* members,
               const std::uint32_t* replications, std::size_t count, std::size_t width, std::uint32_t* bits,
               std::size_t stride) {
  constexpr std::uint32_t rounds = 10;
  Wide keys[rounds][2];
  keys[0][0] = hn::Set(WideTag(), key[0]);
  keys[0][1] = hn::Set(WideTag(), key[1]);
#pragma GCC unroll 10
  for (std::uint32_t r = 1; r < rounds; ++r) {
    keys[r][0] = keys[r - 1][0] + hn::Set(WideTag(), 0x9E3779B9U);
    keys[r][1] = keys[r - 1][1] + hn::Set(WideTag(), 0xBB67AE85U);
  }
  const Wide low = hn::Set(WideTag(), block);
  const Wide high = hn::Set(WideTag(), block >> 32U);
  const auto encrypt = [&](std::size_t cell, Counter even, Counter odd) HWY_ATTR __attribute__((always_inline)) {
#pragma GCC unroll 10
    for (const auto& round_key : keys) {
      even = philox_round(even, round_key[0], round_key[1]);
      odd = philox_round(odd, round_key[0], round_key[1]);
    }
    store_pairs(bits + cell, even.word0, odd.word0);
    store_pairs(bits + stride + cell, even.word1, odd.word1);
    store_pairs(bits + 2 * stride + cell, even.word2, odd.word2);
    store_pairs(bits + 3 * stride + cell, even.word3, odd.word3);
  };
  if (width < cells_per_wide) {
    for (std::size_t cell = 0; cell < count; cell += cells_per_wide) {
      const Counter even{low + load_pairs(block_offsets + cell), high, load_pairs(members + cell),
                         load_pairs(replications + cell)};
      encrypt(cell, even,
              {low + hn::ShiftRight<32>(load_pairs(block_offsets + cell)), high, hn::ShiftRight<32>(even.word2),
               hn::ShiftRight<32>(even.word3)});
    }
    return;
  }
  for (std::size_t lane = 0; lane < std::min(width, count); lane += cells_per_wide) {
    const Wide replication_pairs = load_pairs(replications + lane);
    for (std::size_t cell = lane; cell < count; cell += width) {
      const Wide member = load_pairs(members + cell);
      encrypt(cell, {low, high, member, replication_pairs}, {low, high, member, hn::ShiftRight<32>(replication_pairs)});
    }
  }
}

using BitsTag = hn::RebindToUnsigned<FloatTag>;
using Bits = hn::Vec<BitsTag>;

// The midpoint of one of 2^Kept equal parts of (0, 1).
template <int Kept>
HWY_INLINE Floats fraction(Bits bits) {
  const Floats whole = hn::ConvertTo(FloatTag(), hn::BitCast(IntTag(), hn::ShiftRight<32 - Kept>(bits)));
  return (1.0F / static_cast<float>(1ULL << Kept)) * (whole + 0.5F);
}

// A uniform point on the unit circle: the high bits give an angle in a quarter of it, the low two pick the quarter.
HWY_INLINE SineCosine direction(Bits bits) {
  const auto [sine, cosine] = small_sine_cosine((std::numbers::pi_v<float> / 2) * (fraction<23>(bits) - 0.5F));
  const Floats sign = hn::BitCast(FloatTag(), hn::ShiftLeft<31>(bits));
  const Floats mirrored = hn::Xor(cosine, sign);
  const Mask turned = hn::RebindMask(FloatTag(), hn::TestBit(bits, hn::Set(BitsTag(), 2)));
  return {select(turned, mirrored, sine), select(turned, sine, mirrored)};
}

// Bits become draws in strips, so that they never leave the first-level cache.
constexpr std::size_t strip = 512;

HWY_INLINE Bits load_bits(const std::uint32_t* from) { return hn::Load(BitsTag(), from); }

// These take two loops each, because the processor overlaps the turns of a short loop, and waits on one long formula.

// Box and Muller. With 31 bits under the logarithm, draws reach 6.66 standard deviations.
HWY_INLINE void two_normals(const std::uint32_t* bits, std::size_t length, float* first, float* second) {
#pragma GCC unroll 2
  for (std::size_t i = 0; i < length; i += float_lanes)
    store(first + i, -2.0F * log(fraction<31>(load_bits(bits + i))));
  for (std::size_t i = 0; i < length; i += float_lanes) {
    const Floats radius = hn::Sqrt(load(first + i));
    const auto [sine, cosine] = direction(load_bits(bits + strip + i));
    store(first + i, radius * cosine);
    store(second + i, radius * sine);
  }
}

// Bailey's polar method (1994). Its second coordinate depends on the first, so it is not used.
HWY_INLINE void one_student_t(const std::uint32_t* bits, std::size_t length, float degrees, float* out) {
  for (std::size_t i = 0; i < length; i += float_lanes)
    store(out + i, (-2 / degrees) * log(fraction<31>(load_bits(bits + i))));
  for (std::size_t i = 0; i < length; i += float_lanes)
    store(out + i, hn::Sqrt((degrees - 2) * expm1(load(out + i))) * direction(load_bits(bits + strip + i)).cosine);
}

void fill_on(StreamKey key, Distribution distribution, std::uint64_t block, const std::uint32_t* block_offsets,
             const std::uint32_t* members, const std::uint32_t* replications, std::size_t count, std::size_t width,
             float* values) {
  const bool student = distribution.kind == Distribution::Kind::student_t;
  HWY_ALIGN std::uint32_t bits[8 * strip];
  for (std::size_t first = 0; first < count; first += strip) {
    const std::size_t length = std::min(strip, count - first);
    // A t draw uses up two words, so four of them take two blocks.
    for (std::uint64_t part = 0; part < (student ? 2U : 1U); ++part) {
      philox_on(key, student ? 2 * block + part : block, block_offsets + first, members + first, replications + first,
                length, width, bits + 4 * part * strip, strip);
    }
    for (std::size_t draw = 0; draw < 4; ++draw) {
      float* const out = values + draw * count + first;
      if (distribution.kind == Distribution::Kind::uniform) {
#pragma GCC unroll 4
        for (std::size_t i = 0; i < length; i += float_lanes)
          store(out + i, fraction<23>(load_bits(bits + draw * strip + i)));
      } else if (student) {
        one_student_t(bits + 2 * draw * strip, length, static_cast<float>(distribution.degrees_of_freedom), out);
      } else if (draw % 2 == 0) {
        two_normals(bits + draw * strip, length, out, out + count);
      }
    }
  }
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(philox_on);
HWY_EXPORT(fill_on);

StreamKey stream_key(std::uint64_t seed, std::string_view name) {
  // SplitMix64's mixing function, byte by byte. Library hashes may change between versions; this must not.
  const auto mix = [](std::uint64_t x) {
    x += 0x9E3779B97F4A7C15U;
    x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27U)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31U);
  };
  std::uint64_t hash = mix(seed);
  for (const char letter : name) hash = mix(hash ^ static_cast<unsigned char>(letter));
  return {static_cast<std::uint32_t>(hash), static_cast<std::uint32_t>(hash >> 32U)};
}

void philox_block(StreamKey key, std::uint64_t block, const std::uint32_t* members, const std::uint32_t* replications,
                  std::size_t count, std::uint32_t* bits) {
  const std::vector<std::uint32_t> no_offsets(count);
  HWY_DYNAMIC_DISPATCH(philox_on)(key, block, no_offsets.data(), members, replications, count, 1, bits, count);
}

RandomStream::RandomStream(const Batch& batch, std::string_view name, std::size_t members, Distribution distribution)
    : key_(stream_key(batch.seed, name)),
      distribution_(distribution),
      cells_{members, batch.width()},
      blocks_(cells_.width == 1 && members > 0 && members <= 128 ? std::bit_floor(256 / members) : 1) {
  const std::size_t size = (blocks_ * cells_.size() + wide_tile_size - 1) / wide_tile_size * wide_tile_size;
  const std::size_t blocks_per_step = distribution.kind == Distribution::Kind::student_t ? 2 : 1;
  block_offsets_.resize(size);
  members_.resize(size);
  replications_.resize(size);
  values_.resize(draws_per_block * size + tile_size);  // the last block's cells are read in whole tiles, too
  for (std::size_t i = 0; i < blocks_ * cells_.size(); ++i) {
    block_offsets_[i] = static_cast<std::uint32_t>(i / cells_.size() * blocks_per_step);
    members_[i] = static_cast<std::uint32_t>(i % cells_.size() / cells_.width);
    replications_[i] = batch.replications[cells_.lane(i)];
  }
}

void RandomStream::fill(std::uint64_t block) {
  first_block_ = block - block % blocks_;
  const auto fill_values = HWY_DYNAMIC_DISPATCH(fill_on);
  fill_values(key_, distribution_, first_block_, block_offsets_.data(), members_.data(), replications_.data(),
              members_.size(), cells_.width, values_.data());
}

}  // namespace brpsim
#endif
