// Block orders, as `auction` and the simulated day-ahead market both take them.
#pragma once

#include <functional>

#include "engine/parameters/spec.hpp"
#include "markets/wholesale/blocks.hpp"

namespace brpsim {

Spec blocks_key(const Spec& node);

// Throws InputError for a parent that does not exist, a cycle of parents, and a list that does not cover `periods`.
std::vector<Block> read_blocks(const Value& blocks, std::size_t periods, const AuctionRules& rules,
                               const std::function<std::size_t(const Value& entry)>& node_of);

}  // namespace brpsim
