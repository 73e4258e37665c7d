// Who pays whom in a round. Each payment leaves one account and reaches another, and is worked out from its own volume
// and price. Buyers and sellers in a market deal with its clearing account, so that account comes to 0 only if both
// sides agree.
#pragma once

#include <deque>
#include <string>

#include "engine/simd/views.hpp"

namespace brpsim {

// A party's account goes by its group's name, which never holds a slash.
namespace account {
inline constexpr const char* system_operator = "system/operator";
inline constexpr const char* outside = "system/outside";  // fuel, foreign markets and all else that is not modelled
inline constexpr const char* network = "system/network";  // its owner, and through it the grid users
inline constexpr const char* imbalance_energy = "clearing/imbalance energy";
inline constexpr const char* balancing_energy = "clearing/balancing energy";
inline constexpr const char* day_ahead = "clearing/day-ahead";
inline constexpr const char* intraday = "clearing/intraday";
inline constexpr const char* reserves = "clearing/reserves";
inline constexpr const char* services = "clearing/services";  // bought by the operator, and recovered by a fee
}  // namespace account

struct Payment {
  // A balance adds up each invoice, and then the invoices in this order. That fixes its rounding.
  enum class Invoice { settlement_period, strategies, interchange, other };

  std::string from;
  std::string to;
  std::string purpose;
  Invoice invoice = Invoice::other;
  std::size_t period = 0;  // each settlement period has an invoice of its own
};

class Ledger {
 public:
  struct Entry {
    Payment payment;
    std::vector<double> amounts;  // by lane; negative if the money goes the other way
  };

  explicit Ledger(std::size_t lanes) : lanes_(lanes) {}

  // Where to put the payment's amount in every round.
  ByLane<double> open(Payment payment) {
    return entries_.emplace_back(Entry{std::move(payment), std::vector<double>(lanes_)}).amounts;
  }
  [[nodiscard]] const std::deque<Entry>& entries() const { return entries_; }

 private:
  std::size_t lanes_;
  std::deque<Entry> entries_;
};

// What one account receives in a round, less what it pays. It covers the payments that were open when it was made.
class Balance {
 public:
  Balance(const Ledger& ledger, const std::string& account);

  void write_to(ByLane<double> balances) const;

 private:
  struct Term {
    const double* amounts;
    double sign;
    bool ends_invoice;
  };

  template <std::size_t Lanes>
  void write_by(ByLane<double> balances) const;

  std::vector<Term> terms_;
};

}  // namespace brpsim
