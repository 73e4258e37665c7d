#include "tools/history/repricing/repricing.hpp"

#include <fmt/format.h>

#include <cmath>

#include "markets/settlement/costs.hpp"
#include "markets/settlement/design_table.hpp"
#include "markets/settlement/formula.hpp"

namespace brpsim {
namespace {

const Prices unknown = both_sides(NAN);

// Unknown unless the prices are the same whatever stands in for the missing inputs.
Prices price_row(RecordedPeriods& history, std::size_t row, Design& design,
                 const std::vector<FormulaVariable>& variables) {
  // A formula can be flat wherever the guesses fall, so it needs every variable that it mentions.
  for (const FormulaVariable& variable : variables) {
    const double value = variable.read(history.period(row, 0));
    for (int guess = 1; guess < RecordedPeriods::guesses; ++guess) {
      if (std::abs(variable.read(history.period(row, guess)) - value) > 1e-7) return unknown;
    }
  }
  Prices first;

  bool agree = true;
  for (int guess = 0; guess < RecordedPeriods::guesses; ++guess) {
    Prices prices;
    try {
      design.price({&history.period(row, guess), 1}, {&prices, 1});
    } catch (const NonFinitePrice& problem) {
      throw InputError({},
                       fmt::format("at {} (line {}): {}", format_instant(history.row(row).start), history.row(row).line,
                                   problem.what()),
                       "or leave that row out");
    }
    if (guess == 0) first = prices;
    agree = agree &&
            std::abs(prices.price_short - first.price_short) + std::abs(prices.price_long - first.price_long) < 1e-7;
  }
  design.remember({&history.period(row, 2), 1});
  return agree ? first : unknown;
}

std::vector<Prices> price_rows(RecordedPeriods& history, Design& design, const Value& settings) {
  const auto variables =
      settings.text_or("type", "") == "formula" ? variables_used_by(settings) : std::vector<FormulaVariable>();
  std::vector<Prices> prices(history.size());
  for (std::size_t row = 0; row < prices.size(); ++row) prices[row] = price_row(history, row, design, variables);
  return prices;
}

// `price_of` gives the mean price per MWh of an imbalance in a row.
Bill bill_of(const RecordedPeriods& history, const PartyRecord& party,
             const std::function<double(std::size_t, double)>& price_of) {
  Bill bill;
  for (std::size_t row = 0; row < history.size(); ++row) {
    const double mw = party.imbalance_mw[row];
    if (std::isnan(mw)) continue;
    const double price = mw == 0 ? 0 : price_of(row, mw);
    ++(std::isnan(price) ? bill.unpriced : bill.periods);
    if (std::isnan(price) || mw == 0) continue;
    const double mwh = mw * in_hours(history.row(row).end - history.row(row).start);
    (mw < 0 ? bill.short_mwh : bill.long_mwh) += std::abs(mwh);
    (price * mwh < 0 ? bill.paid : bill.received) += std::abs(price * mwh);
    bill.cost += (history.day_ahead_price(row) - price) * mwh;
  }
  return bill;
}

double side_of(const Prices& prices, double mw) { return mw < 0 ? prices.price_short : prices.price_long; }

Bill bill_under(RecordedPeriods& history, const Value& design, const Rulebook& rulebook, std::vector<Prices> prices,
                const PartyRecord& party) {
  if (!party.is_consumer && rulebook.consumption) prices = price_rows(history, *rulebook.prices, design);
  const ToleranceBand& band = rulebook.band;
  if (band.share > 0 && !party.size_mw)
    throw InputError(design.where, "this design's band depends on the party's size", "give it with --size MW");
  const std::vector<Prices> tolerated = band.prices ? price_rows(history, *band.prices, {}) : prices;
  return bill_of(history, party, [&](std::size_t row, double mw) {
    const double within =
        band.prices ? tolerated_mw(mw, band.mw + band.share * party.size_mw.value_or(0), band.cliff) / mw : 0;
    return (within > 0 ? within * side_of(tolerated[row], mw) : 0) +
           (within < 1 ? (1 - within) * side_of(prices[row], mw) : 0);
  });
}

}  // namespace

Repricing reprice(RecordedPeriods& history, const Value& design, const std::optional<PartyRecord>& party) {
  for (const char* key : {"refund", "settlement_period"}) {
    if (design.has(key))
      throw InputError(design.where, std::string("a history does not hold what '") + key + "' needs",
                       "remove it, or use 'brpsim run'");
  }
  const Rulebook rulebook = make_rulebook(design, 1);
  Repricing result;
  result.name = design.text_or("name", design["type"].text);
  // Where there are two accounts, operators publish the consumption account's price.
  const Value* account = design.find("consumption");
  result.prices = price_rows(history, rulebook.consumption ? *rulebook.consumption : *rulebook.prices,
                             account != nullptr && account->is_record() ? *account : design);
  // The Dutch component was set from figures that the files lack, so the published one is used.
  const bool adds_component =
      design["type"].text == "netherlands" && design["component"].number == 0 && !design.has("reset");
  for (std::size_t row = 0; row < history.size(); ++row) {
    Prices& prices = result.prices[row];
    if (const double component = history.incentive_component(row); adds_component && !std::isnan(component)) {
      prices = {prices.price_short + component, prices.price_long - component};
    }
    const Prices published = history.published(row);
    const auto near = [](double a, double b) { return std::abs(a - b) <= Repricing::tolerance + 1e-9; };
    if (std::isnan(prices.price_short)) {
      ++result.skipped;
    } else if (std::isnan(published.price_short + published.price_long)) {
      ++result.unpublished;
    } else if (near(prices.price_short, published.price_short) && near(prices.price_long, published.price_long)) {
      ++result.matched;
    } else {
      result.differing.push_back(row);
    }
  }
  if (party) result.bill = bill_under(history, design, rulebook, result.prices, *party);
  return result;
}

Bill published_bill(const RecordedPeriods& history, const PartyRecord& party) {
  return bill_of(history, party, [&](std::size_t row, double mw) { return side_of(history.published(row), mw); });
}

}  // namespace brpsim
