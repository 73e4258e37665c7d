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

// To three significant digits: "28.9", "190,000", "5.11 million".
std::string format_amount(double amount);
std::string format_money(double amount, const std::string& currency);
std::string format_percent(double share);  // "3.6%", "25%"
// " (95% interval 187,000 to 192,000)", or nothing if there is none.
std::string interval_in_brackets(const Estimate& estimate);

// Large sums of money in a table, in thousands or millions.
class MoneyColumn {
 public:
  MoneyColumn(const std::vector<double>& amounts, const std::string& currency);

  [[nodiscard]] const std::string& unit() const { return unit_; }  // "million EUR"
  [[nodiscard]] double scaled(double amount) const { return amount / divisor_; }
  [[nodiscard]] Estimate scaled(const Estimate& sum) const {
    return {scaled(sum.mean), scaled(sum.low), scaled(sum.high)};
  }
  [[nodiscard]] std::string plain(double amount) const { return format_.plain(scaled(amount)); }
  [[nodiscard]] std::string with_sign(double amount) const { return format_.with_sign(scaled(amount)); }
  [[nodiscard]] std::string interval(const Estimate& sum) const { return format_.interval(scaled(sum)); }

 private:
  double divisor_ = 1;
  std::string unit_;
  NumberFormat format_{0};
};

// The first few, and how many more there are.
std::string some_of(const std::vector<std::string>& names, std::size_t most = 8);
std::string in_a_list(const std::vector<std::string>& parts);  // "a, b and c"
std::string capitalised(std::string text);

}  // namespace brpsim
