#include "scenarios/src/data/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "engine/core/names.hpp"
#include "engine/statistics/sample.hpp"
#include "scenarios/src/data/cell.hpp"

namespace brpsim {
namespace {

struct UnitWord {
  std::string_view word;
  std::string_view symbol;
  double size = 1;  // in MW, MWh or whole money
};

constexpr std::array<UnitWord, 7> quantities{{{"kw", "kW", 1e-3},
                                              {"mw", "MW"},
                                              {"maw", "MW"},
                                              {"gw", "GW", 1e3},
                                              {"kwh", "kWh", 1e-3},
                                              {"mwh", "MWh"},
                                              {"gwh", "GWh", 1e3}}};

// The codes of Europe's currencies and of the dollar come first. Only they name a currency when they stand alone.
constexpr std::size_t currency_codes = 17;
constexpr std::array<UnitWord, 44> currencies{{{"eur", "EUR"},
                                               {"gbp", "GBP"},
                                               {"usd", "USD"},
                                               {"chf", "CHF"},
                                               {"dkk", "DKK"},
                                               {"nok", "NOK"},
                                               {"sek", "SEK"},
                                               {"pln", "PLN"},
                                               {"czk", "CZK"},
                                               {"huf", "HUF"},
                                               {"ron", "RON"},
                                               {"bgn", "BGN"},
                                               {"rsd", "RSD"},
                                               {"uah", "UAH"},
                                               {"hrk", "HRK"},
                                               {"€", "EUR"},
                                               {"£", "GBP"},
                                               {"euro", "EUR"},
                                               {"euros", "EUR"},
                                               {"zł", "PLN"},
                                               {"kč", "CZK"},
                                               {"ft", "HUF"},
                                               {"lei", "RON"},
                                               {"kr", "kr"},
                                               {"money", "money"},
                                               {"ct", "ct", 0.01},
                                               {"c", "ct", 0.01},
                                               {"cent", "ct", 0.01},
                                               {"cents", "ct", 0.01},
                                               {"snt", "ct", 0.01},
                                               {"eurocent", "ct", 0.01},
                                               {"€ct", "ct", 0.01},
                                               {"c€", "ct", 0.01},
                                               {"p", "p", 0.01},
                                               {"pence", "p", 0.01},
                                               {"rp", "Rp", 0.01},
                                               {"øre", "øre", 0.01},
                                               {"öre", "öre", 0.01},
                                               {"eurct", "EUR ct", 0.01},
                                               {"gr", "PLN ct", 0.01},
                                               {"tl", "TRY"},
                                               {"лв", "BGN"},
                                               {"грн", "UAH"},
                                               {"din", "RSD"}}};

constexpr const char* unknown_money = "unknown money";

template <class Words>
const UnitWord* look_up(const Words& known, std::string_view word) {
  const auto* found = std::find_if(known.begin(), known.end(), [&](const UnitWord& one) { return one.word == word; });
  return found == known.end() ? nullptr : found;
}

struct WrittenUnit {
  std::string money = {};
  double money_size = 1;
  const UnitWord* quantity = nullptr;

  [[nodiscard]] bool of_energy() const { return quantity->word.ends_with('h'); }
};

// Parts a unit from the words that it is glued to, as in "kWhPTE", "ImbalanceMWh" and "aFRRUpMW".
std::string with_units_apart(std::string_view text) {
  std::string lower = lower_case(text);
  for (const std::string_view power : {"MW", "kW", "GW"}) {
    if (text.size() > 2 && text.ends_with(power) && is_letter(text[text.size() - 3]))
      lower.insert(lower.size() - 2, " ");
  }
  for (const std::string_view energy : {"kwh", "mwh", "gwh"}) {
    const std::size_t at = lower.rfind(energy);
    if (at == std::string::npos) continue;
    if (at + 3 < lower.size() && is_letter(lower[at + 3])) lower.insert(at + 3, " ");
    if (at > 0 && is_letter(lower[at - 1])) lower.insert(at, " ");
  }
  return lower;
}

const UnitWord* currency_code_in(std::string_view text) {
  for (const std::string& word : words_of(text)) {
    const UnitWord* money = look_up(currencies, word);
    if (money != nullptr && static_cast<std::size_t>(money - currencies.begin()) < currency_codes) return money;
  }
  return nullptr;
}

// The last one in the text.
WrittenUnit parse_unit(std::string_view text) {
  const std::string lower = with_units_apart(text);
  const std::vector<std::string> words = words_of(lower);
  for (std::size_t at = words.size(); at-- > 0;) {
    const UnitWord* quantity = look_up(quantities, words[at]);
    if (quantity == nullptr) continue;
    if (at + 1 < words.size() && words[at + 1] == "h" && quantity->word.ends_with('h')) {  // MWh/h
      quantity = look_up(quantities, words[at].substr(0, 2));
    }
    const std::size_t before = at > 0 && words[at - 1] == "per" ? at - 1 : at;
    const UnitWord* money = before > 0 ? look_up(currencies, words[before - 1]) : nullptr;
    if (money == nullptr && before > 0 && words[before - 1].size() > 3)  // PriceEURMWh
      money = currency_code_in(words[before - 1].substr(words[before - 1].size() - 3));
    if (money != nullptr) {
      const std::string earlier = before > 1 ? words[before - 2] : "";
      if (money->word == "gbp" && text.find("GBp") != std::string_view::npos) return {"p", 0.01, quantity};
      if (money->word == "money" && earlier == "unknown") return {unknown_money, 1, quantity};
      // "SEK öre" and "CHF ct" say whose hundredths they are.
      const UnitWord* whole = money->size < 1 ? currency_code_in(earlier) : nullptr;
      return {whole != nullptr ? std::string(whole->symbol) + " ct" : std::string(money->symbol), money->size,
              quantity};
    }
    const std::size_t start = lower.rfind(words[at]);
    const bool is_level = start > 0 && is_digit(lower[start - 1]);  // "100MW" heads prices
    const std::size_t mark = start > 0 ? lower.find_last_not_of(' ', start - 1) : std::string::npos;
    const bool is_divisor = before < at || (mark != std::string::npos && lower[mark] == '/');
    if (!is_level && !is_divisor && !has_word(lower, {"price", "preis", "prijs"})) return {.quantity = quantity};
    if (is_level || !is_divisor || !quantity->word.ends_with('h')) break;
    // A price in a currency that is not listed here: a code, or no name at all.
    std::string code = before > 0 ? words[before - 1] : "";
    std::ranges::transform(code, code.begin(),
                           [](char letter) { return is_letter(letter) ? letter - 'a' + 'A' : letter; });
    if (code.size() == 3 && text.find(code) != std::string_view::npos &&
        look_up(quantities, words[before - 1]) == nullptr)
      return {code, 1, quantity};
    // A price per kWh is often in hundredths, so a word that is not known cannot be taken for whole money.
    const bool is_bare = before == 0 ||
                         has_word(words[before - 1], {"price", "preis", "prijs", "pris", "prix", "cena"}) ||
                         lower.find(words[before - 1] + "/") == std::string::npos;
    if (quantity->size != 1) return {is_bare ? "money" : unknown_money, 1, quantity};
    break;
  }
  const UnitWord* money = currency_code_in(text);
  return money != nullptr ? WrittenUnit{std::string(money->symbol)} : WrittenUnit();
}

constexpr double clear_correlation = 0.2;

double correlation_between(const TimeSeries& imbalance, const TimeSeries& prices) {
  if (imbalance.observations.empty()) return 0;
  const TimeGrid grid = grid_over(imbalance);
  return correlation_of(sample_with_gaps(imbalance, grid), sample_with_gaps(prices, grid));
}

}  // namespace

std::string unit_in(std::string_view header) {
  const WrittenUnit unit = parse_unit(header);
  if (unit.quantity == nullptr) return unit.money;
  return unit.money + (unit.money.empty() ? "" : "/") + std::string(unit.quantity->symbol);
}

bool is_price_unit(const std::string& unit) { return !parse_unit(unit).money.empty(); }

std::string currency_of(const std::string& unit) {
  std::string money = parse_unit(unit).money;
  if (money == "p" || money == "Rp") return money == "p" ? "GBP" : "CHF";
  if (money == "kr" || money == "øre" || money == "öre") return "kr";
  if (money.ends_with(" ct")) money.resize(3);
  if (money.empty() && unit_in(unit).empty()) money = unit;
  const bool is_code =
      money.size() == 3 && std::ranges::all_of(money, [](char letter) { return letter >= 'A' && letter <= 'Z'; });
  return is_code ? money : "";
}

bool may_be_one_currency(const std::string& one, const std::string& other) {
  const auto is_crown = [](const std::string& code) { return code == "DKK" || code == "NOK" || code == "SEK"; };
  return one == other || (one == "kr" && is_crown(other)) || (other == "kr" && is_crown(one));
}

TimeSeries in_model_units(TimeSeries series, const ColumnInfo& column, Dimension dimension, const Location& where) {
  const WrittenUnit unit = parse_unit(column.unit);
  const bool is_price = dimension == Dimension::price;
  const bool has_unit = unit.quantity != nullptr || !unit.money.empty();
  if (has_unit && (is_price == unit.money.empty() || (is_price && unit.quantity != nullptr && !unit.of_energy()))) {
    throw InputError(where,
                     fmt::format("'{}' of {} is in {}, but {} is needed here", column.name, series.file, column.unit,
                                 is_price ? "a price of energy" : "a power or an energy"),
                     "choose another `column`, or set `unit` if the file's is wrong");
  }
  if (unit.money == unknown_money) {
    throw InputError(where,
                     fmt::format("the money in '{}' of {} is not known, and may be whole or in hundredths", column.name,
                                 series.file),
                     "write the header's unit as EUR/kWh, ct/kWh or the like, or set `unit`");
  }
  double factor = !is_price && column.positive_is_short ? -1 : 1;
  if (unit.quantity != nullptr) factor *= is_price ? unit.money_size / unit.quantity->size : unit.quantity->size;
  const bool per_interval = !is_price && unit.quantity != nullptr && unit.of_energy();
  for (Observation& observation : series.observations) {
    observation.value *= per_interval ? factor / in_hours(observation.end - observation.start) : factor;
  }
  series.unit = column.unit;
  series.sign_is_known = column.sign_is_known;
  return series;
}

std::string source_of(const TimeSeries& series) {
  return fmt::format("'{}' in {}", series.name, std::filesystem::path(series.file).filename().string());
}

std::string common_currency(const std::vector<const TimeSeries*>& prices) {
  const TimeSeries* first = nullptr;
  for (const TimeSeries* series : prices) {
    if (series == nullptr || currency_of(series->unit).empty()) continue;
    if (first == nullptr) first = series;
    if (may_be_one_currency(currency_of(series->unit), currency_of(first->unit))) continue;
    throw InputError(
        {series->file},
        fmt::format("'{}' is in {}, but {} is in {}", series->name, series->unit, source_of(*first), first->unit),
        "name columns of one currency, or convert one of the files");
  }
  return first == nullptr ? "" : currency_of(first->unit);
}

bool prices_rise_with(const TimeSeries& imbalance, const TimeSeries& prices) {
  return correlation_between(imbalance, prices) > clear_correlation;
}

std::optional<std::string> check_sign(const TimeSeries& imbalance, const TimeSeries* prices,
                                      const std::string& advice) {
  if (imbalance.sign_is_known || imbalance.observations.empty()) return std::nullopt;
  const double correlation = prices == nullptr ? 0 : correlation_between(imbalance, *prices);
  if (correlation > clear_correlation) {
    throw InputError(
        {imbalance.file},
        fmt::format("prices rise with '{}', so it may be positive when the system is short", imbalance.name),
        "say which " + advice);
  }
  return fmt::format("{} is taken to be positive when the system is long, {}", source_of(imbalance),
                     correlation < -clear_correlation ? "as prices fall with it"
                                                      : "which no price confirms; if it is not, say so " + advice);
}

std::optional<std::string> assumed_unit(const TimeSeries& series, Dimension dimension) {
  if (!series.unit.empty()) return std::nullopt;
  return fmt::format("{} has no unit, and is taken to be in {}", source_of(series),
                     dimension == Dimension::power ? "MW" : "money per MWh");
}

}  // namespace brpsim
