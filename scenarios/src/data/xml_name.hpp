#pragma once

#include <string_view>

namespace brpsim {

// Without its namespace prefix: "row" for "x:row".
inline std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace brpsim
