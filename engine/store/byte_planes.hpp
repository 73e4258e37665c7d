// HDF5's shuffle filter: the first bytes of all values, then their second bytes, and so on.
#pragma once

#include <cstdint>
#include <span>

namespace brpsim {

// `planes` has room for all bytes of the values.
void split_into_planes(std::span<const double> values, std::uint8_t* planes);
void join_planes(const std::uint8_t* planes, std::span<double> values);

}  // namespace brpsim
