// What a column of numbers stands for.
#pragma once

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
};

// As spelled above; empty for none.
std::string_view role_name(Role role);

struct ColumnInfo {
  std::string name;
  std::string unit;  // empty if unknown
  Role role = Role::none;
  bool positive_is_short = false;
};

}  // namespace brpsim
