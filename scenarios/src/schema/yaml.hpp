#pragma once

#include <filesystem>

#include "engine/parameters/value.hpp"

namespace brpsim {

// Every scalar comes back as text with its line, and repeated keys are kept, for check_value to judge.
Value parse_yaml(const std::string& text, const std::string& file);
Value read_yaml(const std::filesystem::path& path, const Location& named_at = {});

std::string to_yaml(const Value& value, bool on_one_line = false);

}  // namespace brpsim
