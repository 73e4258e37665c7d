#include "engine/store/byte_planes.hpp"

#include <cstring>

namespace brpsim {
namespace {

using Bytes = std::uint8_t __attribute__((vector_size(16)));
constexpr std::size_t planes_count = sizeof(double);

// One perfect shuffle of 128 bytes rotates the 7 bits of their index. Four turn (value, byte) into (byte, value), and
// three more turn it back.
template <int Times>
[[gnu::always_inline]] inline void shuffle(Bytes (&rows)[planes_count]) {
#pragma GCC unroll 4
  for (int time = 0; time < Times; ++time) {
    Bytes next[planes_count];
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) {
      next[2 * i] =
          __builtin_shufflevector(rows[i], rows[i + 4], 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
      next[2 * i + 1] =
          __builtin_shufflevector(rows[i], rows[i + 4], 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < planes_count; ++i) rows[i] = next[i];
  }
}

void split_16_values(const double* values, std::uint8_t* planes, std::size_t plane_size) {
  Bytes rows[planes_count];
  std::memcpy(rows, values, sizeof rows);
  shuffle<4>(rows);
#pragma GCC unroll 8
  for (std::size_t plane = 0; plane < planes_count; ++plane)
    std::memcpy(planes + plane * plane_size, &rows[plane], sizeof(Bytes));
}

void join_16_values(const std::uint8_t* planes, std::size_t plane_size, double* values) {
  Bytes rows[planes_count];
#pragma GCC unroll 8
  for (std::size_t plane = 0; plane < planes_count; ++plane)
    std::memcpy(&rows[plane], planes + plane * plane_size, sizeof(Bytes));
  shuffle<3>(rows);
  std::memcpy(values, rows, sizeof rows);
}

}  // namespace

void split_into_planes(std::span<const double> values, std::uint8_t* planes) {
  std::size_t i = 0;
  for (; i + sizeof(Bytes) <= values.size(); i += sizeof(Bytes)) split_16_values(&values[i], planes + i, values.size());
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(values.data());
  for (; i < values.size(); ++i) {
    for (std::size_t plane = 0; plane < planes_count; ++plane)
      planes[plane * values.size() + i] = bytes[i * planes_count + plane];
  }
}

void join_planes(const std::uint8_t* planes, std::span<double> values) {
  std::size_t i = 0;
  for (; i + sizeof(Bytes) <= values.size(); i += sizeof(Bytes)) join_16_values(planes + i, values.size(), &values[i]);
  auto* bytes = reinterpret_cast<std::uint8_t*>(values.data());
  for (; i < values.size(); ++i) {
    for (std::size_t plane = 0; plane < planes_count; ++plane)
      bytes[i * planes_count + plane] = planes[plane * values.size() + i];
  }
}

}  // namespace brpsim
