// A fast way through the plainest CSV of orders, as a program would write it.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace brpsim {

struct PlainOrder {
  std::string_view party;
  std::string_view node;
  double mw = 0;
  double price = 0;
  int period = 0;  // 0: all
  int line = 0;
};

// Nothing if the text is at all unusual or wrong: the general reader then takes it, and words the errors.
// With a `fixed_price`, the table has no such column.
std::optional<std::vector<PlainOrder>> read_plain_orders(std::string_view text, std::optional<double> fixed_price);

}  // namespace brpsim
