// Files that the build embeds.
#pragma once

namespace brpsim {

extern const char* const report_script;
extern const char* const report_style;

}  // namespace brpsim
