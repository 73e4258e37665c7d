#include "engine/store/compression.hpp"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <bitset>
#include <cstring>
#include <map>
#include <memory>
#include <stdexcept>

#include "engine/store/byte_planes.hpp"

namespace brpsim {
namespace {

using Plane = std::span<std::uint8_t>;

// ISA-L returns with the upper halves of the vector registers in use. Until they are cleared, code built for plain
// x86-64 runs several times slower on some processors.
#ifdef __x86_64__
[[gnu::target("avx"), gnu::noinline]] void clear_upper_halves() { __builtin_ia32_vzeroupper(); }
#endif

template <class Result>
Result from_isal(Result result) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx")) clear_upper_halves();
#endif
  return result;
}

// Noise does not compress, and trying takes longer than the simulation that made it.
bool looks_like_noise(Plane plane) {
  constexpr std::size_t windows = 4;
  constexpr std::size_t window = 32;
  constexpr std::size_t most_kinds = 48;
  if (plane.size() < windows * window) return false;
  std::bitset<256> seen;
  for (std::size_t w = 0; w < windows; ++w) {
    for (const std::uint8_t byte : plane.subspan(w * (plane.size() / windows), window)) seen.set(byte);
  }
  return seen.count() > most_kinds;
}

// A zlib stream (RFC 1950 and 1951), in which each byte plane has deflate blocks of its own.
class PlaneCompressor {
 public:
  std::string compress(std::span<const double> values) {
    planes_.resize(values.size_bytes());
    split_into_planes(values, planes_.data());
    std::string out = "\x78\x01";
    out.reserve(planes_.size() + planes_.size() / 1000 + 256);
    std::size_t waiting = 0;  // planes before this one that go to the library together
    for (std::size_t first = 0; first < planes_.size(); first += values.size()) {
      const Plane plane = Plane(planes_).subspan(first, values.size());
      const bool constant = plane.size() >= 256 && std::memcmp(plane.data(), plane.data() + 1, plane.size() - 1) == 0;
      if (!constant && !looks_like_noise(plane)) continue;
      deflate(Plane(planes_).subspan(waiting, first - waiting), out);
      waiting = first + plane.size();
      constant ? repeat(plane, out) : store(plane, out);
    }
    deflate(Plane(planes_).subspan(waiting), out);
    out.append("\x03\x00", 2);  // an empty last block
    const std::uint32_t sum = from_isal(isal_adler32(1, planes_.data(), planes_.size()));
    for (const unsigned shift : {24U, 16U, 8U, 0U}) out.push_back(static_cast<char>(sum >> shift));
    if (planes_.size() > most_kept_bytes) *this = {};
    return out;
  }

 private:
  static constexpr std::size_t most_kept_bytes = 1U << 22U;

  static void store(Plane bytes, std::string& out) {
    constexpr std::size_t longest_block = 0xFFFF;
    for (std::size_t first = 0; first < bytes.size(); first += longest_block) {
      const std::size_t length = std::min(longest_block, bytes.size() - first);
      out.push_back(0);
      for (const std::size_t part : {length, length >> 8U, ~length, ~length >> 8U})
        out.push_back(static_cast<char>(part));
      out.append(reinterpret_cast<const char*>(&bytes[first]), length);
    }
  }

  void deflate(Plane bytes, std::string& out) {
    constexpr std::size_t longest_part = 1U << 20U;
    for (std::size_t first = 0; first < bytes.size(); first += longest_part) {
      const std::size_t length = std::min(longest_part, bytes.size() - first);
      deflated_.resize(std::max(deflated_.size(), length + length / 1000 + 1024));
      isal_deflate_stateless_init(stream_.get());
      stream_->level = 1;
      stream_->level_buf = workspace_.data();
      stream_->level_buf_size = workspace_.size();
      stream_->flush = FULL_FLUSH;  // ends on a whole byte, and lets more blocks follow
      stream_->next_in = &bytes[first];
      stream_->avail_in = length;
      stream_->next_out = deflated_.data();
      stream_->avail_out = deflated_.size();
      if (from_isal(isal_deflate_stateless(stream_.get())) != COMP_OK)
        throw std::runtime_error("a chunk could not be compressed");
      out.append(reinterpret_cast<const char*>(deflated_.data()), stream_->total_out);
    }
  }

  void repeat(Plane bytes, std::string& out) {
    if (constant_planes_.size() > 1000) constant_planes_.clear();
    std::string& known = constant_planes_[{bytes.front(), bytes.size()}];
    if (known.empty()) deflate(bytes, known);
    out += known;
  }

  std::unique_ptr<isal_zstream> stream_ = std::make_unique<isal_zstream>();
  std::vector<std::uint8_t> workspace_ = std::vector<std::uint8_t>(ISAL_DEF_LVL1_DEFAULT);
  std::vector<std::uint8_t> planes_;
  std::vector<std::uint8_t> deflated_;
  std::map<std::pair<std::uint8_t, std::size_t>, std::string> constant_planes_;
};

}  // namespace

std::string compress_chunk(std::span<const double> values) {
  thread_local PlaneCompressor compressor;
  return compressor.compress(values);
}

std::vector<double> expand_chunk(std::string_view compressed, std::size_t count) {
  // The library wants its input writable, and counts in 32 bits.
  constexpr std::size_t longest_part = 1U << 30U;
  std::vector<std::uint8_t> input(compressed.begin(), compressed.end());
  std::vector<std::uint8_t> planes(count * sizeof(double));
  const auto state = std::make_unique<inflate_state>();
  isal_inflate_init(state.get());
  state->crc_flag = ISAL_ZLIB;
  state->next_in = input.data();
  state->next_out = planes.data();
  for (bool moved = true; moved && state->block_state != ISAL_BLOCK_FINISH;) {
    const std::pair before(state->next_in, state->next_out);
    state->avail_in = std::min<std::size_t>(longest_part, input.data() + input.size() - state->next_in);
    state->avail_out = std::min<std::size_t>(longest_part, planes.data() + planes.size() - state->next_out);
    if (from_isal(isal_inflate(state.get())) != ISAL_DECOMP_OK)
      throw std::runtime_error("a compressed chunk is damaged");
    moved = before != std::pair(state->next_in, state->next_out);
  }
  if (state->block_state != ISAL_BLOCK_FINISH || state->next_out != planes.data() + planes.size())
    throw std::runtime_error("a compressed chunk has the wrong length");
  std::vector<double> values(count);
  join_planes(planes.data(), values);
  return values;
}

std::uint32_t checksum(std::string_view bytes, std::uint32_t so_far) {
  return from_isal(crc32_gzip_refl(so_far, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size()));
}

}  // namespace brpsim
