#include "engine/store/compression.hpp"

#include <libdeflate.h>

#include <memory>
#include <stdexcept>

namespace brpsim {

std::string compress_chunk(std::span<const double> values) {
  thread_local const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(1), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();

  const auto* bytes = reinterpret_cast<const char*>(values.data());
  std::string shuffled(values.size_bytes(), '\0');
  for (std::size_t plane = 0; plane < sizeof(double); ++plane) {
    char* to = shuffled.data() + plane * values.size();
    for (std::size_t i = 0; i < values.size(); ++i) to[i] = bytes[i * sizeof(double) + plane];
  }
  std::string compressed(libdeflate_zlib_compress_bound(compressor.get(), shuffled.size()), '\0');
  compressed.resize(libdeflate_zlib_compress(compressor.get(), shuffled.data(), shuffled.size(), compressed.data(),
                                             compressed.size()));
  return compressed;
}

std::vector<double> expand_chunk(std::string_view compressed, std::size_t count) {
  thread_local const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> decompressor(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!decompressor) throw std::bad_alloc();

  std::string shuffled(count * sizeof(double), '\0');
  if (libdeflate_zlib_decompress(decompressor.get(), compressed.data(), compressed.size(), shuffled.data(),
                                 shuffled.size(), nullptr) != LIBDEFLATE_SUCCESS) {
    throw std::runtime_error("a compressed chunk is damaged");
  }
  std::vector<double> values(count);
  auto* bytes = reinterpret_cast<char*>(values.data());
  for (std::size_t plane = 0; plane < sizeof(double); ++plane) {
    for (std::size_t i = 0; i < count; ++i) bytes[i * sizeof(double) + plane] = shuffled[plane * count + i];
  }
  return values;
}

std::uint32_t checksum(std::string_view bytes, std::uint32_t so_far) {
  return bytes.empty() ? so_far : libdeflate_crc32(so_far, bytes.data(), bytes.size());
}

}  // namespace brpsim
