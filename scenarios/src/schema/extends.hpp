#pragma once

#include <filesystem>

#include "engine/parameters/value.hpp"

namespace brpsim {

// A scenario file laid over the one that its `extends` names, with "KEY=VALUE" overrides applied. Sets of keys merge
// key by key, unless they are of different types; anything else is replaced, and null removes a key.
Value read_scenario(const std::filesystem::path& path, const std::vector<std::string>& overrides = {});

// The same for a scenario that is not in a file. Its paths are relative to `folder`.
Value with_base(Value scenario, const std::filesystem::path& folder);

}  // namespace brpsim
