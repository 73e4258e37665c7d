#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace brpsim {

// Whatever the input, `parse` returns or throws InputError. It accepts each seed as it is.
struct FuzzTarget {
  std::string name;
  std::vector<std::string> seeds;
  std::function<void(const std::string&)> parse;
};

// Those that read files write them to `scratch`.
std::vector<FuzzTarget> fuzz_targets(const std::filesystem::path& scratch);

}  // namespace brpsim
