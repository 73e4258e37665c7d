#include "scenarios/src/data/column_info.hpp"

#include <array>

namespace brpsim {

std::string_view role_name(Role role) {
  constexpr std::array<std::string_view, 13> names{
      "",           "system_imbalance", "day_ahead_price",  "price_short", "price_long", "imbalance_price", "up_price",
      "down_price", "mid_price",        "regulation_state", "incentive",   "up_volume",  "down_volume"};
  return names.at(static_cast<std::size_t>(role));
}

}  // namespace brpsim
