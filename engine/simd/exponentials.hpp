#pragma once

#include <cstddef>

namespace brpsim {

// Replaces each of `count` values by its exponential. In a loop of its own, whose turns the processor can overlap:
// within a longer formula it takes a quarter more time.
void exponentiate(float* values, std::size_t count);

}  // namespace brpsim
