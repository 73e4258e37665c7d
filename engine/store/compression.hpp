#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace brpsim {

// The bytes that HDF5's shuffle and deflate filters would store for these values. Workers compress their own
// chunks, so that the one thread that holds the file only copies.
std::string compress_chunk(std::span<const double> values);
std::vector<double> expand_chunk(std::string_view compressed, std::size_t count);

// CRC-32 as in zlib and gzip, continued from `so_far`.
std::uint32_t checksum(std::string_view bytes, std::uint32_t so_far = 0);

}  // namespace brpsim
