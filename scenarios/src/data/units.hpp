// Units, signs and currencies, which travel with a column from its file to every command.
#pragma once

#include <string>
#include <string_view>

#include "engine/time/time_series.hpp"
#include "scenarios/src/data/column_info.hpp"

namespace brpsim {

// The unit in a header such as "Price [EUR/MWh]", "ACE_MW", "imbalance_kWhPTE" or "price_eur_per_mwh". It is a bare
// currency for "SpotPriceEUR", and empty if there is none.
std::string unit_in(std::string_view header);

bool is_price_unit(const std::string& unit);

// "EUR" of "EUR/MWh", "€/MWh" or "EUR"; empty if the unit names none.
std::string currency_of(const std::string& unit);

// "kr" may be any of the Nordic crowns.
bool may_be_one_currency(const std::string& one, const std::string& other);

enum class Dimension { power, price };

// MW, positive when long, or money per MWh. An unknown unit is left as it is. The series keeps the file's unit, and
// whether its sign is known. Throws InputError for a unit of the other dimension.
TimeSeries in_model_units(TimeSeries series, const ColumnInfo& column, Dimension dimension, const Location& where);

// "'System imbalance' in elia.csv"
std::string source_of(const TimeSeries& series);

// The currency of those that name one, or else nothing. Throws InputError if they differ. Null entries are passed over.
std::string common_currency(const std::vector<const TimeSeries*>& prices);

// Imbalance prices are high when the system is short, so they should fall with an imbalance in the model's sign.
bool prices_rise_with(const TimeSeries& imbalance, const TimeSeries& prices);

// Throws InputError if the sign is not known, and prices rise with the imbalance. Otherwise it returns what is assumed,
// or nothing if the sign is known. `advice` says how to state the sign.
std::optional<std::string> check_sign(const TimeSeries& imbalance, const TimeSeries* prices, const std::string& advice);

// What is assumed of a series whose file names no unit; nothing if it names one.
std::optional<std::string> assumed_unit(const TimeSeries& series, Dimension dimension);

}  // namespace brpsim
