#pragma once

#include <stdexcept>
#include <string>

namespace brpsim {

// A place in a user's input. Lines count from 1; 0 means the file as a whole.
struct Location {
  std::string file;
  int line = 0;

  [[nodiscard]] std::string text() const;
};

// Something the user can put right. Reads "file:line: cause", then the fix on a line of its own.
class InputError : public std::runtime_error {
 public:
  InputError(const Location& where, const std::string& cause, const std::string& fix);
};

}  // namespace brpsim
