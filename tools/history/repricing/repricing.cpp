#include "tools/history/repricing/repricing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "markets/settlement/costs.hpp"
#include "markets/settlement/design_table.hpp"
#include "markets/settlement/formula.hpp"

namespace brpsim {
namespace {

const Prices unknown = both_sides(NAN);

// Unknown unless the prices are the same whatever stands in for the missing inputs.
Prices price_row(RecordedPeriods& history, std::size_t row, Design& design,
                 const std::vector<FormulaVariable>& variables, InputSet given = {}) {
  // A formula can be flat wherever the guesses fall, so it needs every variable that it mentions.
  for (const FormulaVariable& variable : variables) {
    const double value = variable.read(history.period(row, 0, given));
    for (int guess = 1; guess < RecordedPeriods::guesses; ++guess) {
      if (std::abs(variable.read(history.period(row, guess, given)) - value) > 1e-7) return unknown;
    }
  }
  Prices first;

  bool agree = true;
  for (int guess = 0; guess < RecordedPeriods::guesses; ++guess) {
    Prices prices;
    try {
      design.price({&history.period(row, guess, given), 1}, {&prices, 1});
    } catch (const NonFinitePrice& problem) {
      if (given.any()) return unknown;
      throw InputError({},
                       fmt::format("at {} (line {}): {}", format_instant(history.row(row).start), history.row(row).line,
                                   problem.what()),
                       "or leave that row out");
    }
    if (guess == 0) first = prices;
    agree = agree &&
            std::abs(prices.price_short - first.price_short) + std::abs(prices.price_long - first.price_long) < 1e-7;
  }
  return agree ? first : unknown;
}

// The fewest inputs with which the row could be priced. Columns are preferred to bids, which are harder to come by.
std::string wanted_for(RecordedPeriods& history, std::size_t row, Design& design,
                       const std::vector<FormulaVariable>& variables) {
  InputSet needed = history.missing(row);
  for (std::size_t input = needed.size(); input-- > 0;) {
    if (needed[input] && std::isnan(price_row(history, row, design, variables, needed.reset(input)).price_short))
      needed.set(input);
  }
  std::vector<std::string> names;
  for (std::size_t input = 0; input < needed.size(); ++input) {
    if (needed[input]) names.push_back(RecordedPeriods::name_of_input(input));
  }
  return names.empty() ? "an input" : fmt::format("{}", fmt::join(names, " and "));
}

std::vector<Prices> price_rows(RecordedPeriods& history, Design& design, const Value& settings,
                               std::map<std::string, std::size_t>* skipped = nullptr) {
  const auto variables =
      settings.text_or("type", "") == "formula" ? variables_used_by(settings) : std::vector<FormulaVariable>();
  std::vector<Prices> prices(history.size());
  std::map<std::pair<unsigned long, int>, std::string> wanted_by_kind;
  for (std::size_t row = 0; row < prices.size(); ++row) {
    prices[row] = price_row(history, row, design, variables);
    if (skipped != nullptr && std::isnan(prices[row].price_short)) {
      std::string& wanted = wanted_by_kind[{history.missing(row).to_ulong(), history.direction(row)}];
      if (wanted.empty()) wanted = wanted_for(history, row, design, variables);
      ++(*skipped)[wanted];
    }
    design.remember({&history.period(row, 2), 1});
  }
  return prices;
}

double side_of(const Prices& prices, double mw) { return mw < 0 ? prices.price_short : prices.price_long; }

std::vector<double> party_prices(RecordedPeriods& history, const Value& design, const Rulebook& rulebook,
                                 std::vector<Prices> prices, const PartyRecord& party) {
  if (!party.is_consumer && rulebook.consumption) prices = price_rows(history, *rulebook.prices, design);
  const ToleranceBand& band = rulebook.band;
  if (band.share > 0 && !party.size_mw)
    throw InputError(design.where, "this design's band depends on the party's size", "give it with --size MW");
  const std::vector<Prices> tolerated = band.prices ? price_rows(history, *band.prices, {}) : prices;
  std::vector<double> paid(history.size());
  for (std::size_t row = 0; row < paid.size(); ++row) {
    const double mw = party.imbalance_mw[row];
    if (mw == 0 || std::isnan(mw)) continue;
    const double within =
        band.prices ? tolerated_mw(mw, band.mw + band.share * party.size_mw.value_or(0), band.cliff) / mw : 0;
    paid[row] = (within > 0 ? within * side_of(tolerated[row], mw) : 0) +
                (within < 1 ? (1 - within) * side_of(prices[row], mw) : 0);
  }
  return paid;
}

[[noreturn]] void refuse_unpriced(const Repricing& result, const Value& design) {
  const std::string& wanted =
      std::ranges::max_element(result.skipped_for_want_of, {}, [](const auto& entry) { return entry.second; })->first;
  throw InputError(design.where, fmt::format("{} can price no row, for want of {}", result.name, wanted),
                   wanted.ends_with("the bids")
                       ? "add a file with the ladder of bids, or choose a design that needs only prices"
                       : "add a file that has it, or name its column with --input NAME=COLUMN");
}

bool is_in_force(const DesignType::InForce& held, const std::string& day) {
  return day >= held.from && (held.until.empty() || day < held.until);
}

}  // namespace

Repricing reprice(RecordedPeriods& history, const Value& design, const std::optional<PartyRecord>& party) {
  for (const char* key : {"refund", "settlement_period"}) {
    if (design.has(key))
      throw InputError(design.where, std::string("a history does not hold what '") + key + "' needs",
                       "remove it, or use 'brpsim run'");
  }
  const Rulebook rulebook = make_rulebook(design, 1);
  history.set_nordic_rule(design["type"].text.starts_with("nordic"));
  Repricing result;
  result.name = design.text_or("name", design["type"].text);
  // Where there are two accounts, operators publish the consumption account's price.
  const Value* account = design.find("consumption");
  result.prices =
      price_rows(history, rulebook.consumption ? *rulebook.consumption : *rulebook.prices,
                 account != nullptr && account->is_record() ? *account : design, &result.skipped_for_want_of);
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
  if (result.skipped == history.size()) refuse_unpriced(result, design);
  if (party) result.party_prices = party_prices(history, design, rulebook, result.prices, *party);
  return result;
}

std::vector<bool> common_rows(const RecordedPeriods& history, const std::vector<Repricing>& designs) {
  const auto is_published = [&](std::size_t row) {
    return !std::isnan(history.published(row).price_short + history.published(row).price_long);
  };
  std::vector<bool> priced(history.size());
  std::vector<bool> published(history.size());
  for (std::size_t row = 0; row < history.size(); ++row) {
    priced[row] = std::ranges::none_of(
        designs, [row](const Repricing& design) { return std::isnan(design.prices[row].price_short); });
    published[row] = priced[row] && is_published(row);
  }
  return std::ranges::count(published, true) > 0 ? published : priced;
}

std::vector<double> published_prices_for(const RecordedPeriods& history, const PartyRecord& party) {
  std::vector<double> prices(history.size());
  for (std::size_t row = 0; row < prices.size(); ++row)
    prices[row] = side_of(history.published(row), party.imbalance_mw[row]);
  return prices;
}

void add_to_bill(const RecordedPeriods& history, std::size_t row, double mw, double price, Bill& bill) {
  ++(std::isnan(price) ? bill.unpriced : bill.periods);
  if (std::isnan(price) || mw == 0) return;
  const double mwh = mw * in_hours(history.row(row).end - history.row(row).start);
  (mw < 0 ? bill.short_mwh : bill.long_mwh) += std::abs(mwh);
  (price * mwh < 0 ? bill.paid : bill.received) += std::abs(price * mwh);
  bill.cost += (history.day_ahead_price(row) - price) * mwh;
}

Bill bill_of(const RecordedPeriods& history, const PartyRecord& party, const std::vector<double>& prices,
             const std::vector<bool>& counts) {
  Bill bill;
  for (std::size_t row = 0; row < history.size(); ++row) {
    const double mw = party.imbalance_mw[row];
    if (!std::isnan(mw)) add_to_bill(history, row, mw, counts[row] ? prices[row] : NAN, bill);
  }
  return bill;
}

std::string outside_its_time(const std::vector<Instant>& starts, const Value& design) {
  const auto name_of = [](const DesignType& type) { return type.declaration.name; };
  const DesignType::InForce& held = std::ranges::find(design_types(), design["type"].text, name_of)->in_force;
  if (held.market.empty()) return "";
  std::size_t outside = 0;
  std::set<std::string> others;
  for (const Instant start : starts) {
    // Rules change at local midnight, which in these markets is up to two hours before that of UTC.
    const auto day_after = [&](int hours) { return format_instant(start + std::chrono::hours(hours)).substr(0, 10); };
    if (is_in_force(held, day_after(0)) || is_in_force(held, day_after(2))) continue;
    ++outside;
    for (const DesignType& other : design_types()) {
      if (other.in_force.market == held.market && is_in_force(other.in_force, day_after(2)))
        others.insert(name_of(other));
    }
  }
  if (outside == 0) return "";
  return fmt::format("{} held in {} from {}{}, and {} of the {} rows lie outside that; {}", design["type"].text,
                     held.market, held.from, held.until.empty() ? " on" : " up to " + held.until, outside,
                     starts.size(),
                     others.empty() ? "brpsim has no rule for that time"
                                    : fmt::format("the rule of their time is {}", fmt::join(others, " or ")));
}

}  // namespace brpsim
