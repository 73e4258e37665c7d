#include "engine/core/error.hpp"

namespace brpsim {

std::string Location::text() const { return line > 0 ? file + ":" + std::to_string(line) : file; }

InputError::InputError(const Location& where, const std::string& cause, const std::string& fix)
    : std::runtime_error((where.file.empty() ? "" : where.text() + ": ") + cause + "\n  fix: " + fix) {}

}  // namespace brpsim
