// What a column of numbers stands for.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

namespace brpsim {

enum class Role {
  none,
  system_imbalance,
  day_ahead_price,
  price_short,
  price_long,
  imbalance_price,  // one for both sides
  up_price,
  down_price,
  mid_price,
  regulation_state,
  incentive,  // Elia's alpha, TenneT's prikkelcomponent
  up_volume,
  down_volume,  // with the file's sign: some publishers write it negative, some positive
  intraday_price,
  up_average_price,  // by volume, of the prices at which aFRR was activated
  down_average_price,
  direction,  // the dominant one, where that is set apart from the imbalance: 1 is upward, -1 downward and 0 none
  renewable_forecast,  // of wind or solar infeed, as it was a day ahead
  renewable_outturn,
};

// As spelled above; empty for none.
inline constexpr std::array<std::string_view, 19> role_names{"",
                                                             "system_imbalance",
                                                             "day_ahead_price",
                                                             "price_short",
                                                             "price_long",
                                                             "imbalance_price",
                                                             "up_price",
                                                             "down_price",
                                                             "mid_price",
                                                             "regulation_state",
                                                             "incentive",
                                                             "up_volume",
                                                             "down_volume",
                                                             "intraday_price",
                                                             "up_average_price",
                                                             "down_average_price",
                                                             "direction",
                                                             "renewable_forecast",
                                                             "renewable_outturn"};

inline std::string_view role_name(Role role) { return role_names.at(static_cast<std::size_t>(role)); }

// Role::none for any other name.
inline Role role_named(std::string_view name) {
  const auto* found = std::ranges::find(role_names, name);
  return found == role_names.end() ? Role::none : static_cast<Role>(found - role_names.begin());
}

struct ColumnInfo {
  std::string name;
  std::string unit;  // empty if unknown
  Role role = Role::none;
  bool positive_is_short = false;
  bool sign_is_known = false;  // from its layout, its header or the user
};

}  // namespace brpsim
