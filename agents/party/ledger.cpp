#include "agents/party/ledger.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/simd/cells.hpp"

namespace brpsim {

Balance::Balance(const Ledger& ledger, const std::string& account) {
  std::vector<const Ledger::Entry*> own;
  for (const Ledger::Entry& entry : ledger.entries()) {
    if (entry.payment.from == account || entry.payment.to == account) own.push_back(&entry);
  }
  const auto invoice = [](const Ledger::Entry* entry) {
    return std::pair(entry->payment.invoice, entry->payment.period);
  };
  std::ranges::stable_sort(own, {}, invoice);
  for (std::size_t i = 0; i < own.size(); ++i) {
    terms_.push_back({.amounts = own[i]->amounts.data(),
                      .sign = own[i]->payment.to == account ? 1.0 : -1.0,
                      .ends_invoice = i + 1 == own.size() || invoice(own[i + 1]) != invoice(own[i])});
  }
}

void Balance::write_to(ByLane<double> balances) const {
  // A batch is one lane or whole tiles. A tile's sums stay in registers.
  balances.size() % tile_size == 0 ? write_by<tile_size>(balances) : write_by<1>(balances);
}

template <std::size_t Lanes>
void Balance::write_by(ByLane<double> balances) const {
  for (std::size_t first = 0; first < balances.size(); first += Lanes) {
    std::array<double, Lanes> balance{};
    std::array<double, Lanes> invoice{};
    for (const Term& term : terms_) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < Lanes; ++i) invoice[i] += term.sign * term.amounts[first + i];
      if (!term.ends_invoice) continue;
#pragma GCC unroll 8
      for (std::size_t i = 0; i < Lanes; ++i) balance[i] += std::exchange(invoice[i], 0);
    }
    std::ranges::copy(balance, &balances[first]);
  }
}

}  // namespace brpsim
