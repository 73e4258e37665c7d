#include "tools/output/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace brpsim {

NumberFormat::NumberFormat(const std::vector<Estimate>& estimates) {
  double largest = 0;
  std::vector<double> widths;
  for (const Estimate& estimate : estimates) {
    largest = std::max(largest, std::abs(estimate.mean));
    if (estimate.half_width() > 1e-9) widths.push_back(estimate.half_width());
  }
  std::ranges::sort(widths);
  const auto decimals_for = [](double size, int digits) {
    return digits - 1 - static_cast<int>(std::floor(std::log10(size)));
  };
  if (largest > 1e-9) decimals_ = decimals_for(largest, widths.empty() ? 5 : 7);
  if (!widths.empty()) decimals_ = std::min(decimals_, decimals_for(widths[widths.size() / 2], 2));
  decimals_ = std::clamp(decimals_, 0, 8);
}

std::string NumberFormat::plain(double number) const {
  if (std::isnan(number)) return "n/a";
  std::string text = fmt::format("{:.{}f}", number, decimals_);
  const auto whole_end = static_cast<std::ptrdiff_t>(std::min(text.find('.'), text.size()));
  const std::ptrdiff_t first_digit = number < 0 ? 1 : 0;
  // Four digits read well as they are.
  for (std::ptrdiff_t at = whole_end - 3; whole_end - first_digit > 4 && at > first_digit; at -= 3)
    text.insert(at, ",");
  return text.starts_with('-') && text.find_first_not_of("-0.") == std::string::npos ? text.substr(1) : text;
}

std::string NumberFormat::with_sign(double number) const {
  const std::string text = plain(number);
  return number > 0 && text != plain(0) ? "+" + text : text;
}

std::string NumberFormat::interval(const Estimate& estimate) const {
  return std::isnan(estimate.low) ? "n/a" : plain(estimate.low) + " to " + plain(estimate.high);
}

std::string NumberFormat::plus_minus(const Estimate& estimate) const {
  return plain(estimate.mean) + (std::isnan(estimate.low) ? "" : " ± " + plain(estimate.half_width()));
}

bool NumberFormat::is_clear(const Estimate& difference) const {
  return difference.excludes_zero() && plain(difference.mean) != plain(0);
}

std::string format_count(double count) {
  std::string digits = fmt::format("{:.0f}", count);
  for (auto at = std::ssize(digits) - 3; at > (count < 0 ? 1 : 0); at -= 3) digits.insert(at, ",");
  return digits;
}

std::string format_seconds(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
  const long long whole = std::llround(std::min(seconds, 1e18));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  if (whole < 48LL * 3600) return fmt::format("{} h {} min", whole / 3600, whole % 3600 / 60);
  return counted(seconds / 86400, "day");
}

std::string counted(double count, const std::string& noun) {
  return format_count(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string format_amount(double amount) {
  const double size = std::abs(amount);
  if (!std::isfinite(size)) return "n/a";
  if (size < 1e-9) return "0";
  if (size >= 999.5e6) return format_amount(amount / 1e9) + " billion";
  if (size >= 999.5e3) return format_amount(amount / 1e6) + " million";
  const double last_digit = std::pow(10, std::floor(std::log10(size * 1.0005)) - 2);
  if (last_digit >= 1) return format_count(std::round(amount / last_digit) * last_digit);
  return NumberFormat(std::min(static_cast<int>(std::lround(-std::log10(last_digit))), 6)).plain(amount);
}

std::string format_money(double amount, const std::string& currency) {
  return format_amount(amount) + (currency.empty() ? "" : " " + currency);
}

std::string format_percent(double share) {
  const double size = std::abs(100 * share);
  if (std::isnan(size)) return "n/a";
  if (size >= 9.95 || size == 0) return format_count(100 * share) + "%";
  return NumberFormat(std::min(1 - static_cast<int>(std::floor(std::log10(size))), 6)).plain(100 * share) + "%";
}

std::string interval_in_brackets(const Estimate& estimate) {
  if (std::isnan(estimate.low) || estimate.half_width() == 0) return "";
  return fmt::format(" (95% interval {} to {})", format_amount(estimate.low), format_amount(estimate.high));
}

MoneyColumn::MoneyColumn(const std::vector<double>& amounts, const std::string& currency) {
  double largest = 0;
  for (const double amount : amounts) largest = std::fmax(largest, std::abs(amount));
  divisor_ = largest >= 1e6 ? 1e6 : largest >= 1e4 ? 1e3 : 1;
  unit_ = (divisor_ == 1e6 ? "million " : divisor_ == 1e3 ? "thousand " : "") + currency;
  format_ = NumberFormat(scaled(largest) >= 1000 ? 0 : scaled(largest) >= 100 ? 1 : 2);
}

std::string in_a_list(const std::vector<std::string>& parts) {
  if (parts.size() < 2) return parts.empty() ? "" : parts.front();
  return fmt::format("{} and {}", fmt::join(parts.begin(), parts.end() - 1, ", "), parts.back());
}

std::string capitalised(std::string text) {
  // A name such as nordic_2025 or prices.csv keeps its spelling.
  const std::string word = text.substr(0, text.find(' '));
  if (word.find('_') != std::string::npos || word.find('.') < word.size() - 1) return text;
  if (!text.empty()) text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
  return text;
}

std::string some_of(const std::vector<std::string>& names, std::size_t most) {
  if (names.size() <= most) return fmt::format("{}", fmt::join(names, ", "));
  return fmt::format("{} and {} more",
                     fmt::join(names.begin(), names.begin() + static_cast<std::ptrdiff_t>(most), ", "),
                     names.size() - most);
}

}  // namespace brpsim
