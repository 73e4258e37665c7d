// The calls that only Linux has. Each does something plainer on another POSIX system.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace brpsim {

// Those that this process may run on, and those that its parent may, before any binding by mpirun.
std::size_t available_cores();
std::size_t parents_cores();

// Ends this process when its parent ends.
void end_with_parent();
// Its two ends, which programs that are started later do not inherit. False if it fails, with the cause in errno.
bool open_pipe(std::array<int, 2>& ends);
// Asks the system to start writing a file out, without waiting for it.
void start_writing_out(int descriptor);
// A path at which these bytes can be read until the process ends, for a library that reads only files. Empty if it
// fails.
std::string path_to_copy_of(std::string_view bytes);

// Keeps the allocator from handing small freed buffers back to the system.
void keep_freed_memory();
// Libraries and stacks take address space without taking memory.
double mapped_but_not_resident_bytes();

}  // namespace brpsim
