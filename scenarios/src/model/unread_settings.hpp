#pragma once

#include "scenarios/src/model/zone_builder.hpp"

namespace brpsim {

// Warns of settings that nobody in a finished zone reads, since cases that differ only in them come out the same.
void warn_of_unread_settings(ZoneBuilder& builder);

}  // namespace brpsim
