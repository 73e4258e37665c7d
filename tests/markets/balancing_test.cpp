#include <algorithm>
#include <catch2/catch.hpp>
#include <random>

#include "engine/parameters/check.hpp"
#include "markets/settlement/costs.hpp"
#include "markets/settlement/design_table.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {
namespace {

const Bids example{{{60, 90}, {40, 55}}, {{60, -10}, {40, 45}}};

Period cleared(double system_imbalance_mw, const BalancingRules& rules = {}, const Bids& bids = example) {
  Period period;
  period.hours = 0.25;
  period.day_ahead_price = 50;
  period.system_imbalance_mw = system_imbalance_mw;
  clear_period(Ladder(bids), rules, period);
  return period;
}

void check_prices(const std::string& design, double system_imbalance_mw, double price_short, double price_long) {
  INFO(design << " at " << system_imbalance_mw);
  const Period period = cleared(system_imbalance_mw);
  Prices prices;
  make_rulebook(check_value(parse_yaml(design, "test"), design_declaration()), 1)
      .prices->price({&period, 1}, {&prices, 1});
  CHECK(prices.price_short == Approx(price_short));
  CHECK(prices.price_long == Approx(price_long));
}

TEST_CASE("a need that ends on a step takes that step's price") {
  const MeritOrder up({{0.1, 10}, {0.7, 20}, {5, 1000}}, Direction::up);
  CHECK(up.activate(0.8).last_price == 20);
  CHECK(up.activate(0.8 + 1e-8).last_price == 1000);
  CHECK(up.activate(5.8 + 1e-10).unserved_mw == 0);
}

TEST_CASE("like bids give the ladder of their copies, bit for bit") {
  std::mt19937 draw(1);
  const auto any_bid = [&] {
    return Bid{.mw = 0.1 * static_cast<double>(draw() % 7), .price = 3.3 * static_cast<double>(draw() % 9) - 10};
  };
  for (int ladder = 0; ladder < 500; ++ladder) {
    const auto direction = static_cast<Direction>(ladder % 2);
    std::vector<Bid> singles(draw() % 6);
    std::ranges::generate(singles, any_bid);
    std::vector<Bid> copies = singles;
    std::vector<LikeBids> like(draw() % 12);
    for (LikeBids& several : like) {
      several = {.bid = any_bid(), .count = draw() % 20};
      copies.insert(copies.end(), several.count, several.bid);
    }
    MeritOrder order;
    order.assign(singles, direction, like);
    CHECK(std::ranges::equal(order.steps(), MeritOrder(copies, direction).steps(), [](const auto& a, const auto& b) {
      return a.price == b.price && a.from_mw == b.from_mw && a.to_mw == b.to_mw && a.value_before == b.value_before;
    }));
  }
}

TEST_CASE("bids at one price are one step") {
  const MeritOrder up({{30, 20}, {5, 10}, {10, 20}, {7, 99}}, Direction::up);
  REQUIRE(up.steps().size() == 3);
  CHECK((up.steps()[1].from_mw == 5 && up.steps()[1].to_mw == 45));
}

TEST_CASE("with no need or no bids, prices are the day-ahead price") {
  for (const Period& period : {cleared(0), cleared(1e-10), cleared(-30, {}, {})}) {
    CHECK(period.marginal_price == 50);
    CHECK(period.average_price == 50);
    CHECK(period.provider_payment == 0);
  }
  CHECK(cleared(-30, {}, {}).unserved_mw == 30);
}

TEST_CASE("a used-up ladder takes the scarcity price, but providers are paid by their bids") {
  CHECK(cleared(-130).marginal_price == 90);
  const BalancingRules rules{Remuneration::marginal, false, 3000, -500};
  CHECK(cleared(-100, rules).marginal_price == 90);
  const Period shortage = cleared(-130, rules);
  CHECK(shortage.unserved_mw == 30);
  CHECK(shortage.marginal_price == 3000);
  CHECK(shortage.average_price == Approx(76));
  CHECK(shortage.provider_payment == Approx(100 * 0.25 * 90));
  CHECK(cleared(101, rules).marginal_price == -500);
}

TEST_CASE("providers are paid the marginal price or their own") {
  BalancingRules as_bid;
  as_bid.remuneration = Remuneration::as_bid;
  CHECK(cleared(-50).provider_payment == Approx(1125));
  CHECK(cleared(-50, as_bid).provider_payment == Approx(775));
  CHECK(cleared(50).provider_payment == Approx(125));
  CHECK(cleared(50, as_bid).provider_payment == Approx(-425));
  CHECK(balancing_cost(cleared(-50)) == Approx(500));
  CHECK(balancing_cost(cleared(50, as_bid)) == Approx(200));
}

TEST_CASE("bids can be offsets from the day-ahead price") {
  BalancingRules relative;
  relative.relative_to_day_ahead = true;
  const Period period = cleared(-20, relative, {{{10, 5}, {50, 25}}, {{10, -8}}});
  CHECK(period.marginal_price == 75);
  CHECK(period.average_price == 65);
  CHECK(period.down().best_price == 42);
}

TEST_CASE("the six designs give the prices worked out by hand") {
  // Short by 50: m = 90, average 62. Long by 50: m = -10, average 34.
  struct Row {
    const char* design;
    double prices[6];  // short and long price when the system is short, long and balanced
  };
  for (const Row& row :
       {Row{"{type: single}", {90, 90, -10, -10, 50, 50}}, Row{"{type: dual}", {90, 45, 55, -10, 55, 45}},
        Row{"{type: two_price}", {90, 50, 50, -10, 50, 50}},
        Row{"{type: additive, component: 5}", {95, 85, -5, -15, 50, 50}},
        Row{"{type: additive, component: 5, threshold_mw: 50}", {90, 90, -10, -10, 50, 50}},
        Row{"{type: average}", {62, 62, 34, 34, 50, 50}},
        Row{"{type: penalty, k: 1.25}", {112.5, 72, -7.5, -12, 62.5, 40}}}) {
    check_prices(row.design, -50, row.prices[0], row.prices[1]);
    check_prices(row.design, 50, row.prices[2], row.prices[3]);
    check_prices(row.design, 0, row.prices[4], row.prices[5]);
  }
}

TEST_CASE("on random ladders, activated plus unserved is the need, whatever the order of bids") {
  std::mt19937 random(11);
  std::uniform_real_distribution<double> unit;
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<Bid> bids(random() % 12);
    for (Bid& bid : bids)
      bid = {random() % 6 == 0 ? 0 : 20 * unit(random), 10 * static_cast<double>(random() % 9) - 30};
    const Direction direction = trial % 2 == 0 ? Direction::up : Direction::down;
    const double need = 120 * unit(random);
    const MeritOrder order(bids, direction);
    const Activation activation = order.activate(need);
    REQUIRE(activation.unserved_mw >= 0);
    REQUIRE(activation.mw + activation.unserved_mw == Approx(need).margin(1e-12));

    std::ranges::sort(bids, {}, [&](const Bid& bid) { return direction == Direction::up ? bid.price : -bid.price; });
    double delivered = 0;
    double value = 0;
    for (const Bid& bid : bids) {
      const double mw = std::min(bid.mw, need - delivered);
      delivered += mw;
      value += mw * bid.price;
    }
    REQUIRE(delivered == Approx(activation.mw).margin(1e-9));
    REQUIRE(value == Approx(activation.bid_value).margin(1e-8));

    std::ranges::shuffle(bids, random);
    const Activation shuffled = MeritOrder(bids, direction).activate(need);
    REQUIRE((shuffled.mw == activation.mw && shuffled.last_price == activation.last_price &&
             shuffled.bid_value == activation.bid_value));
  }
}

}  // namespace
}  // namespace brpsim
