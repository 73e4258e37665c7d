#include "scenarios/src/data/units.hpp"

#include <catch2/catch.hpp>

#include "scenarios/src/data/dataset.hpp"

namespace brpsim {
namespace {

double over_a_quarter_hour(const std::string& unit, Dimension dimension, bool positive_is_short = false) {
  const TimeSeries series{"f", "x", {{Instant(), Instant(std::chrono::minutes(15)), 2, 1}}};
  return in_model_units(series, {"x", unit, Role::none, positive_is_short}, dimension, {}).observations.front().value;
}

TEST_CASE("Values are converted to MW and money per MWh") {
  CHECK(over_a_quarter_hour("MWh", Dimension::power) == 8);
  CHECK(over_a_quarter_hour("MWh/h", Dimension::power) == 2);
  CHECK(over_a_quarter_hour("kWh", Dimension::power) == Approx(0.008));
  CHECK(over_a_quarter_hour("GW", Dimension::power, true) == -2000);
  CHECK(over_a_quarter_hour("ct/kWh", Dimension::price) == Approx(20));
  CHECK(over_a_quarter_hour("€/kWh", Dimension::price) == Approx(2000));
  CHECK(over_a_quarter_hour("", Dimension::price, true) == 2);
  CHECK_THROWS_AS(over_a_quarter_hour("MW", Dimension::price), InputError);
  CHECK_THROWS_AS(over_a_quarter_hour("EUR/MWh", Dimension::power), InputError);
}

TEST_CASE("A price's header is not taken for a volume's") {
  CHECK(unit_in("price_eur_per_mwh") == "EUR/MWh");
  CHECK(unit_in("price_mwh").empty());
  CHECK(unit_in("100MW").empty());
}

}  // namespace
}  // namespace brpsim
