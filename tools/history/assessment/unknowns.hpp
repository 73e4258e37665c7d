// What a record does not tell about its BRPs, and the range within which each is tried.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace brpsim {

enum class Unknown : std::uint8_t { own, system, impact, caution, share };
inline constexpr std::size_t unknown_count = 5;

struct UnknownRange {
  // Values are spread evenly in themselves, in their fourth roots, or in their logarithms.
  enum class Spacing : std::uint8_t { even, fourth_root, ratio };

  std::string name;
  std::string meaning;
  double low = 0;
  double high = 0;
  Spacing spacing = Spacing::even;
  double most = 1;  // that a user may ask for
  std::string source;
  std::string narrowed_by;  // the data that would tell
  bool is_users = false;

  // From 0 at `low` to 1 at `high`.
  [[nodiscard]] double at(double share) const;
};

template <class Entry>
struct ByUnknown : std::array<Entry, unknown_count> {
  Entry& of(Unknown unknown) { return this->at(static_cast<std::size_t>(unknown)); }
  [[nodiscard]] const Entry& of(Unknown unknown) const { return this->at(static_cast<std::size_t>(unknown)); }
};
using Ranges = ByUnknown<UnknownRange>;
using Setting = ByUnknown<double>;

// The defaults, with each "NAME=LOW:HIGH" or "NAME=VALUE" in their place.
Ranges ranges_with(const std::vector<std::string>& given);

// From the share of a day-ahead forecast's error that reaches the system imbalance. BRPs closed the rest, so they knew
// at least that much.
void narrow_own_forecasts(Ranges& ranges, double passed_on);

// Risk grows with the variance of prices. So where the imbalance explains only this share of it, BRPs may be that much
// more cautious.
void widen_caution(Ranges& ranges, double explained_share);

// A Latin hypercube over the ranges.
std::vector<Setting> settings_within(const Ranges& ranges, std::size_t count, std::uint64_t seed);

}  // namespace brpsim
