#pragma once

#include <string_view>

namespace brpsim {

std::string_view version();

}  // namespace brpsim
