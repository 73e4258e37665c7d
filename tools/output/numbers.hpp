#pragma once

#include <string>
#include <vector>

#include "engine/statistics/estimate.hpp"

namespace brpsim {

// Prints the numbers of one table with the same decimals: as many as their intervals can support.
class NumberFormat {
 public:
  explicit NumberFormat(int decimals) : decimals_(decimals) {}
  explicit NumberFormat(const std::vector<Estimate>& estimates);

  [[nodiscard]] std::string plain(double number) const;
  [[nodiscard]] std::string with_sign(double number) const;
  [[nodiscard]] std::string interval(const Estimate& estimate) const;    // "1.0 to 2.0"
  [[nodiscard]] std::string plus_minus(const Estimate& estimate) const;  // "1.5 ± 0.5"
  // Whether a difference stands out both from chance and from rounding.
  [[nodiscard]] bool is_clear(const Estimate& difference) const;

 private:
  int decimals_ = 0;
};

std::string format_count(double count);                      // "12,500"
std::string format_seconds(double seconds);                  // "2 min 5 s"
std::string counted(double count, const std::string& noun);  // "1 case", "2 cases"

// The first few, and how many more there are.
std::string some_of(const std::vector<std::string>& names);

}  // namespace brpsim
