#include <catch2/catch.hpp>
#include <cmath>
#include <numeric>
#include <random>

#include "engine/parameters/check.hpp"
#include "markets/settlement/costs.hpp"
#include "markets/settlement/design_table.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {
namespace {

const Ladder ladder(Bids{{{40, 55}, {60, 90}, {900, 300}}, {{40, 45}, {60, -10}, {900, -100}}});

// A quarter-hour with these steps, at 50 day-ahead and 60 intraday.
struct Quarter {
  std::vector<double> swings;
  Period period;

  explicit Quarter(const std::vector<double>& steps_mw, double previous_mw = 0, const Ladder& bids = ladder) {
    period.hours = 0.25;
    period.day_ahead_price = 50;
    period.intraday_price = 60;
    period.previous_imbalance_mw = previous_mw;
    period.system_imbalance_mw = std::reduce(steps_mw.begin(), steps_mw.end()) / static_cast<double>(steps_mw.size());
    for (const double mw : steps_mw) swings.push_back(mw - period.system_imbalance_mw);
    if (steps_mw.size() > 1) period.swings_mw = swings;
    clear_period(bids, {Remuneration::as_bid, false, {}, {}}, period);
  }
};

Rulebook rulebook_of(const std::string& yaml) {
  return make_rulebook(check_value(parse_yaml(yaml, "test"), design_declaration()), 1);
}

Prices prices_of(Design& design, const Period& period) {
  Prices prices;
  design.price({&period, 1}, {&prices, 1});
  return prices;
}

void check(const std::string& design, const std::vector<double>& steps_mw, double price_short, double price_long,
           double previous_mw = 0) {
  INFO(design << " from " << steps_mw.front());
  const Prices prices = prices_of(*rulebook_of("{type: " + design + "}").prices, Quarter(steps_mw, previous_mw).period);
  CHECK(prices.price_short == Approx(price_short));
  CHECK(prices.price_long == Approx(price_long));
}

TEST_CASE("steps activate both directions") {
  const Quarter quarter({-80, 20, -20, 0});
  const Period& period = quarter.period;
  CHECK(period.up().mw == 25);
  CHECK(period.up().price == 90);
  CHECK(period.up().average == Approx((60 * 55 + 40 * 90) / 100.0));
  CHECK(period.down().mw == 5);
  CHECK(period.provider_payment == Approx((25 * 69 - 5 * 45) * 0.25));
  CHECK(period.marginal_price == 90);
  CHECK(period.regulation_state == 2);
}

TEST_CASE("the Dutch rule follows the regulation state") {
  check("netherlands", {0, 0}, 50, 50);
  check("netherlands", {-10, -50, 0}, 90, 90);
  check("netherlands", {10, 50}, -10, -10);
  check("netherlands", {90, 0, -10}, 55, 55);  // long on average, but ever shorter
  check("netherlands", {-90, 10, 10}, 45, 45);
  check("netherlands, component: 3", {-50, 50, -10}, 93, -13);
}

TEST_CASE("the Dutch component is reset from the last stretch") {
  const Rulebook rulebook = rulebook_of("{type: netherlands, reset: {every: 30min, target_mw: 20, step: 4}}");
  std::vector<double> components;
  for (const double mw : {-30, -15, -30, -30, -5, -5, 0, 0, 0, 0, 0}) {
    const Quarter quarter({mw});
    const Prices prices = prices_of(*rulebook.prices, quarter.period);
    components.push_back((prices.price_short - prices.price_long) / 2);
    rulebook.prices->remember({&quarter.period, 1});
  }
  CHECK(components == std::vector<double>{0, 0, 4, 4, 8, 8, 4, 4, 0, 0, 0});
}

TEST_CASE("national rules give the prices worked out by hand") {
  check("belgium", {-150}, 300, 300);
  check("belgium", {0}, 55, 55);
  check("belgium", {-500}, 350, 350, 400);    // x = 450, so half of 200; cp = (400 - 300) / 200
  check("belgium", {500}, -150, -150, -400);  // cp = (-100 + 200) / 200
  check("belgium_2024", {-24}, 50, 50);
  check("belgium_2024", {25}, 45, 45);
  check("belgium_2005", {-10}, 87.5, 45);
  check("france", {-50}, 65.1, 58.9);
  check("france", {200}, -41.8, -46.2);  // V = (1800 - 600 - 10000) / 200 = -44
  check("france", {0}, 57.75, 52.25);
  check("france_2005", {-50}, 71.3, 50);
  check("france_2005", {50}, 50, 34 / 1.15);
  check("nordic", {-60, 20}, 90, 90);
  check("nordic", {0}, 50, 50);
  check("nordic_2009", {50}, 50, -10);
  check("germany", {-10}, 60.3, 60.3);   // 60 + 15 * 10 / 500
  check("germany", {-100}, 90, 90);      // the marginal price, not the mean of the bids
  check("germany", {-20, -80}, 83, 83);  // (20 * 55 + 80 * 90) / 100
  check("germany", {10}, 45, 45);
  check("germany", {-900}, 75 + (19998 - 75) / 4.0, 75 + (19998 - 75) / 4.0);
  check("germany, reserve_mw: 500", {500}, -19998, -19998);
  check("germany, reserve_mw: 500, further_reserve_mw: 100", {600}, -19998, -19998);
  check("germany, reserve_mw: 500", {600}, 45 - 4 * (19998 + 45), 45 - 4 * (19998 + 45));  // no cap
  check("nordic_2025", {-100}, 90, 90);
  check("nordic_2025", {10}, 45, 45);
  check("nordic_2025", {-30, 30}, 50, 50);
  check("germany_2019", {-100}, 76, 76);
  check("germany_2019", {-10}, 60, 60);
  check("germany_2019", {-100, 90}, 90, 90);                  // (7600 - 1300) / 10, capped at the dearest bid
  check("germany_2019, small_margin: 10", {-300}, 160, 160);  // 75 MWh: within 60 + 10 + 90
  check("germany_2019", {-900}, 1.5 * 247600 / 900, 1.5 * 247600 / 900);
  check("great_britain", {-42}, 72.5, 72.5);                        // 0.5 MWh at 90 and 0.5 at 55
  check("great_britain", {-40.2}, 55, 55);                          // 0.05 MWh is dropped
  check("great_britain, brief_minutes: 0", {-64, 20}, 72.5, 72.5);  // 2.5 of the 3 MWh at 90 are netted off
  check("great_britain", {-64, 20}, 60, 60);                        // no action lasts 10 minutes
  check("great_britain", {-30, -30, -90}, 55, 55);                  // the bid at 90 lasts 5 minutes
  check("great_britain", {-30, -90, -90}, 90, 90);
  check("great_britain", {-30, 30}, 60, 60);
  check("great_britain, par_mwh: 50", {50}, 34, 34);
  check("great_britain, loss_of_load_probability: 0.1, reserve_from_mw: 40", {-42}, 327.5, 327.5);
  check("swiss_2009", {-10}, 78, 35);
  check("swiss_2009", {10}, 65, 28);
  check("swiss_2009, secondary_mw: 40", {-80}, 1.3 * 75, 35);
  check("swiss_2012", {-10}, 77, 40.5);
  check("swiss_2012, secondary_mw: 40", {-10, 60}, 77, -16.5);
}

TEST_CASE("components change any design's prices") {
  check("single, dead_band: {mw: 20}", {-20}, 50, 50);
  check("single, dead_band: {mw: 20}", {-21}, 55, 55);
  check("average, incentive: {component: 5, threshold_mw: 10}", {-50}, 67, 57);
  check("single, scarcity: {threshold_mw: 40, adder: 7, per_mw: 2}", {50}, -37, -37);
  check("dual, floor: 48, cap: 80, fee: 1", {-50}, 81, 47);
}

TEST_CASE("article 55 is judged by what was activated") {
  CHECK_FALSE(breaks_article_55(Quarter({-50}).period, {62, 500}, Remuneration::as_bid));
  CHECK(breaks_article_55(Quarter({-50}).period, {61, 0}, Remuneration::as_bid));
  CHECK(breaks_article_55(Quarter({-50}).period, {62, 0}, Remuneration::marginal));
  CHECK_FALSE(breaks_article_55(Quarter({-50, 10}).period, {90, 46}, Remuneration::as_bid));
  CHECK(breaks_article_55(Quarter({-50, 10}).period, {46, 46}, Remuneration::as_bid));
  CHECK(breaks_article_55(Quarter({0}).period, {49, 49}, Remuneration::as_bid));
}

// The conformance suite: what must hold of every design in the table.
TEST_CASE(
    "every design is finite, never pays a long party more than a short one pays, and prices without side effects") {
  const std::map<std::string, std::string> required{
      {"additive", ", component: 5"}, {"penalty", ", k: 1.2"}, {"formula", ", price_short: mid_price"}};
  for (const DesignType& type : design_types()) {
    const std::string& name = type.declaration.name;
    INFO(name);
    const Rulebook rulebook = rulebook_of("{type: " + name + (required.contains(name) ? required.at(name) : "") + "}");
    std::mt19937 random(2);
    std::normal_distribution<double> normal;
    for (int trial = 0; trial < 3000; ++trial) {
      const double day_ahead = 100 * normal(random);
      Bids bids;
      for (std::size_t n = random() % 4; n > 0; --n)
        bids.up.push_back({std::abs(300 * normal(random)), day_ahead + std::abs(200 * normal(random))});
      for (std::size_t n = random() % 4; n > 0; --n)
        bids.down.push_back({std::abs(300 * normal(random)), day_ahead - std::abs(200 * normal(random))});
      std::vector<double> steps(1 + random() % 3);
      for (double& mw : steps) mw = trial % 10 == 0 ? 0 : 300 * normal(random);
      const Ladder random_ladder(bids);
      Quarter quarter(steps, 300 * normal(random), random_ladder);
      quarter.period.day_ahead_price = day_ahead;
      clear_period(random_ladder, {}, quarter.period);
      const Prices prices = prices_of(*rulebook.prices, quarter.period);
      REQUIRE(std::isfinite(prices.price_short + prices.price_long));
      REQUIRE(prices.price_short >= prices.price_long - 1e-9);
      const Period others[] = {Quarter({-700}).period, quarter.period};
      Prices again[2];
      rulebook.prices->price(others, again);
      REQUIRE((again[1].price_short == prices.price_short && again[1].price_long == prices.price_long));
    }
  }
}

}  // namespace
}  // namespace brpsim
