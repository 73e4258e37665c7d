#include "scenarios/src/data/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/dataset.hpp"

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
constexpr std::array<UnitWord, 24> currencies{
    {{"eur", "EUR"},        {"euro", "EUR"},          {"€", "EUR"},         {"gbp", "GBP"},      {"£", "GBP"},
     {"usd", "USD"},        {"chf", "CHF"},           {"dkk", "DKK"},       {"nok", "NOK"},      {"sek", "SEK"},
     {"pln", "PLN"},        {"czk", "CZK"},           {"ct", "ct", 0.01},   {"c", "ct", 0.01},   {"cent", "ct", 0.01},
     {"cents", "ct", 0.01}, {"eurocent", "ct", 0.01}, {"€ct", "ct", 0.01},  {"c€", "ct", 0.01},  {"p", "p", 0.01},
     {"pence", "p", 0.01},  {"rp", "Rp", 0.01},       {"øre", "øre", 0.01}, {"öre", "öre", 0.01}}};

template <class Words>
const UnitWord* look_up(const Words& known, const std::string& word) {
  const auto* found = std::find_if(known.begin(), known.end(), [&](const UnitWord& one) { return one.word == word; });
  return found == known.end() ? nullptr : found;
}

struct WrittenUnit {
  const UnitWord* money = nullptr;
  const UnitWord* quantity = nullptr;

  [[nodiscard]] bool of_energy() const { return quantity->word.ends_with('h'); }
};

// The last one in the text; no quantity if there is none.
WrittenUnit parse_unit(std::string_view text) {
  const std::string lower = lower_case(text);
  const std::vector<std::string> words = words_of(lower);
  for (std::size_t at = words.size(); at-- > 0;) {
    const UnitWord* quantity = look_up(quantities, words[at]);
    if (quantity == nullptr) continue;
    if (at + 1 < words.size() && words[at + 1] == "h" && quantity->word.ends_with('h')) {  // MWh/h
      quantity = look_up(quantities, words[at].substr(0, 2));
    }
    const std::size_t before = at > 0 && words[at - 1] == "per" ? at - 1 : at;
    const UnitWord* money = before > 0 ? look_up(currencies, words[before - 1]) : nullptr;
    if (money != nullptr) return {money, quantity};
    const std::size_t start = lower.rfind(words[at]);
    const bool is_level = start > 0 && is_digit(lower[start - 1]);  // "100MW" heads prices
    const bool is_divisor = before < at || (start > 0 && lower[start - 1] == '/');
    if (is_level || is_divisor || has_word(lower, {"price", "preis", "prijs"})) break;
    return {nullptr, quantity};
  }
  return {};
}

}  // namespace

std::string unit_in(std::string_view header) {
  const auto [money, quantity] = parse_unit(header);
  if (quantity == nullptr) return "";
  return money != nullptr ? fmt::format("{}/{}", money->symbol, quantity->symbol) : std::string(quantity->symbol);
}

TimeSeries in_model_units(TimeSeries series, const ColumnInfo& column, Dimension dimension, const Location& where) {
  const WrittenUnit unit = parse_unit(column.unit);
  const bool is_price = dimension == Dimension::price;
  double factor = !is_price && column.positive_is_short ? -1 : 1;
  if (unit.quantity != nullptr) {
    if (is_price != (unit.money != nullptr) || (is_price && !unit.of_energy())) {
      throw InputError(where,
                       fmt::format("'{}' of {} is in {}, but {} is needed here", column.name, series.file, column.unit,
                                   is_price ? "a price of energy" : "a power or an energy"),
                       "choose another `column`, or set `unit` if the file's is wrong");
    }
    factor *= is_price ? unit.money->size / unit.quantity->size : unit.quantity->size;
  }
  const bool per_interval = !is_price && unit.quantity != nullptr && unit.of_energy();
  for (Observation& observation : series.observations) {
    observation.value *= per_interval ? factor / in_hours(observation.end - observation.start) : factor;
  }
  return series;
}

}  // namespace brpsim
