#include "engine/core/version.hpp"

namespace brpsim {

std::string_view version() { return BRPSIM_VERSION; }

}  // namespace brpsim
