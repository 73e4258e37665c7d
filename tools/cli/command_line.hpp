#pragma once

namespace brpsim {

// Does all that the brpsim program does, and returns its exit status. Failures are reported on standard error.
int run_command_line(int argc, char** argv);

}  // namespace brpsim
