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
  const std::string text = fmt::format("{:.{}f}", number, decimals_);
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

std::string some_of(const std::vector<std::string>& names) {
  constexpr std::size_t most = 8;
  if (names.size() <= most) return fmt::format("{}", fmt::join(names, ", "));
  return fmt::format("{} and {} more", fmt::join(names.begin(), names.begin() + most, ", "), names.size() - most);
}

}  // namespace brpsim
