#include "agents/party/ledger.hpp"

#include <algorithm>
#include <utility>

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
  for (std::size_t lane = 0; lane < balances.size(); ++lane) {
    double balance = 0;
    double invoice = 0;
    for (const Term& term : terms_) {
      invoice += term.sign * term.amounts[lane];
      if (term.ends_invoice) balance += std::exchange(invoice, 0);
    }
    balances[lane] = balance;
  }
}

}  // namespace brpsim
