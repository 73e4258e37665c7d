#pragma once

#include <string>

namespace brpsim {

// Quoted where needed. Text that a spreadsheet would take for a formula gets an apostrophe before it.
std::string csv_text(const std::string& text);

// The shortest form that reads back exactly; empty for NaN.
std::string csv_number(double number);

}  // namespace brpsim
