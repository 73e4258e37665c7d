#include "scenarios/src/equilibrium/supply_function.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <random>

#include "markets/equilibrium/sfe_mixed.hpp"
#include "markets/equilibrium/sfe_reply.hpp"
#include "markets/equilibrium/sfe_search.hpp"

namespace brpsim {
namespace {

SfeGame with_costs(double first, double second) {
  SfeGame game;
  game.cost = {first, second};
  return game;
}

void check_trade(const SfeTrade& trade, double price, double first, double second) {
  CHECK(trade.price == Approx(price));
  CHECK(trade.sold[0] == Approx(first).margin(1e-6));
  CHECK(trade.sold[1] == Approx(second).margin(1e-6));
}

// The complementarity conditions of the paper's appendix B, by projected steps on each variable and on the balance
// constraint's shared multiplier. That constraint fixes the total, so only the intercepts move the price.
SfeTrade solve_complementarity(const SfeGame& game, const SfePair& forward, double demand) {
  const double side = demand > forward[0] + forward[1] ? 1 : -1;
  const double need = std::abs(demand - forward[0] - forward[1]);
  SfePair moved{};
  SfePair offer{60, 60};
  double multiplier = 0;
  for (int step = 0; step < 20000; ++step) {
    for (std::size_t c = 0; c < 2; ++c) {
      const double marginal = side * (game.cost[c] + 2 * game.curvature * (forward[c] + side * moved[c]));
      moved[c] = std::max(0.0, moved[c] - 5 * (marginal - multiplier));
      if (side < 0) moved[c] = std::min(moved[c], forward[c]);
      // A producer that trades nothing is indifferent; the lemmas put it at the same bound.
      offer[c] = std::clamp(offer[c] + side * (moved[c] / 2 + 0.01), game.offer_bounds[0], game.offer_bounds[1]);
    }
    multiplier += 0.002 * (need - moved[0] - moved[1]);
  }
  return {(offer[0] + offer[1] + game.supply_slope * need) / 2, {side * moved[0], side * moved[1]}};
}

double brute_force_gain(const SfeGame& game, SfeTriple at, std::size_t player, const SfePair& volumes) {
  const double now = sfe_payoffs(game, at).utility[player];
  double gain = 0;
  for (int i = 0; i <= 40000; ++i) {
    at[player] = std::lerp(game.bounds(player)[0], game.bounds(player)[1], i / 40000.0);
    const double volume = sfe_clear_forward(game, at).volume();
    if (volume >= volumes[0] && volume <= volumes[1]) {
      gain = std::max(gain, sfe_payoffs(game, at).utility[player] - now);
    }
  }
  return gain;
}

// The scan's step of 0.003 can miss a kink by 0.15 MWh, which is worth up to about 15.
void check_gain(double gain, double scanned) {
  CHECK(gain >= scanned - 1e-6);
  CHECK(gain <= scanned + 15);
}

Value settings_with(const std::vector<std::pair<std::string, double>>& changes) {
  Value settings = Value::record();
  for (const Spec& key : supply_function_declaration().members) {
    if (key.fallback) settings.set(key.name, *key.fallback);
  }
  for (const auto& change : changes) settings.set(change.first, Value::of(change.second));
  return settings;
}

bool all_finite(const Value& value) {
  return std::isfinite(value.number) && std::all_of(value.items.begin(), value.items.end(), all_finite);
}

TEST_CASE("Supply-function game: the four lemmas") {
  SECTION("1: like producers fill a shortage up to half of demand each, at the highest offer") {
    check_trade(sfe_clear_real_time(with_costs(40, 40), {80, 90}, 210), 100.4, 25, 15);
  }
  SECTION("2: the cheaper producer fills all of a shortage") {
    check_trade(sfe_clear_real_time(with_costs(40, 60), {80, 90}, 210), 100.4, 40, 0);
  }
  SECTION("3: like producers buy back down to half of demand each, at the lowest offer") {
    check_trade(sfe_clear_real_time(with_costs(40, 40), {100, 110}, 180), 20.3, -10, -20);
  }
  SECTION("4: the dearer producer buys back all of a surplus") {
    check_trade(sfe_clear_real_time(with_costs(20, 80), {100, 110}, 180), 20.3, 0, -30);
  }
}

TEST_CASE("Supply-function game: real time agrees with its complementarity conditions") {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> position(0, 200);
  for (const double second_cost : {20.0, 40.0, 41.0, 60.0}) {
    const SfeGame game = with_costs(40, second_cost);
    for (int draw = 0; draw < 25; ++draw) {
      const SfePair forward{position(random), position(random)};
      const SfeTrade expected = solve_complementarity(game, forward, 195);
      check_trade(sfe_clear_real_time(game, forward, 195), expected.price, expected.sold[0], expected.sold[1]);
    }
  }
}

TEST_CASE("Supply-function game: payoffs by hand") {
  SfeGame game;
  game.demand = {180, 220};
  game.penalty = 0.25;
  // 50 + 0.01 x = 56 - 0.02 x at 200 MWh; real time then clears 20 MWh at 20.2 or at 100.2.
  check_trade(sfe_clear_forward(game, {50, 50, 56}), 52, 100, 100);
  check_trade(sfe_clear_forward(game, {50, 60, 56}), 53, 150, 0);
  const SfePayoffs payoffs = sfe_payoffs(game, {50, 50, 56});
  CHECK(payoffs.utility[0] == Approx(1398 - 0.00005 * 162 * 162));        // profit is 1236 or 1560
  CHECK(payoffs.utility[2] == Approx(12509.1 - 0.0004 * 985.9 * 985.9));  // profit is 11523.2 or 13495
  CHECK(payoffs.tso_revenue == Approx((80.8 + 501) / 2));
}

TEST_CASE("Supply-function game: gains from deviating agree with brute force") {
  SfeGame game = with_costs(40, GENERATE(40.0, 42.0, 60.0));
  game.penalty = GENERATE(0.0, 0.3);
  const SfeSearch search = sfe_search(game);
  REQUIRE(search.sub_intervals.size() == 5);
  for (const SfeSubInterval& part : search.sub_intervals) {
    if (!part.equilibrium) continue;
    const SfePoint& point = *part.equilibrium;
    for (std::size_t player = 0; player < 3; ++player) {
      CHECK(brute_force_gain(game, point.intercepts, player, part.volumes) <= sfe_tolerance);
      CHECK(point.gain_within[player] <= sfe_tolerance);
      check_gain(point.gain_overall[player], brute_force_gain(game, point.intercepts, player, sfe_any_volume));
    }
  }
}

TEST_CASE("Supply-function game: the mixed equilibrium's gap agrees with brute force") {
  const SfeGame game = with_costs(40, 60);
  const SfeMixed mixed = sfe_mixed_equilibrium(game);
  for (std::size_t player = 0; player < 3; ++player) {
    const auto utility = [&](double intercept) {
      double sum = 0;
      for (const SfeChance& a : mixed.strategies[(player + 1) % 3]) {
        for (const SfeChance& b : mixed.strategies[(player + 2) % 3]) {
          SfeTriple at{intercept, a.intercept, b.intercept};
          std::rotate(at.rbegin(), at.rbegin() + static_cast<int>(player), at.rend());
          sum += a.probability * b.probability * sfe_payoffs(game, at).utility[player];
        }
      }
      return sum;
    };
    double now = 0;
    for (const SfeChance& own : mixed.strategies[player]) now += own.probability * utility(own.intercept);
    double best = now;
    for (int i = 0; i <= 4000; ++i) {
      best = std::max(best, utility(std::lerp(game.bounds(player)[0], game.bounds(player)[1], i / 4000.0)));
    }
    CHECK(mixed.gain[player] == Approx(best - now).margin(1));
    CHECK(best - now < 0.002 * 120 * 202.5);  // small beside retail revenue
  }
}

TEST_CASE("Supply-function game: with offers fixed, the reseller splits its purchase as a monopsonist would") {
  // It minimises (50 + 0.01 x) x + E[(50 + 0.01 (D - x)) (D - x)], so x is half of mean demand.
  const Value result =
      solve_supply_function(settings_with({{"offer_min", 50}, {"offer_max", 50}, {"reseller_risk_aversion", 0}}), 0);
  CHECK(result["status"].text == "pure_equilibrium");
  CHECK(result["forward_quantity"].number == Approx(101.25));
  CHECK(result["traded_forward_price"].number == Approx(51.0125));
  CHECK(result["forward_premium"].number == Approx(0).margin(1e-6));
  CHECK(result["lerner_forward"].number == Approx(1 - 42.025 / 51.0125));
}

TEST_CASE("Supply-function game: degenerate settings give finite answers or an error") {
  CHECK(all_finite(solve_supply_function(settings_with({{"demand_spread", 0}, {"cost_curvature", 0}}), 0.1)));
  CHECK(all_finite(solve_supply_function(settings_with({{"offer_min", 0}, {"offer_max", 0}, {"price_cap", 0}}), 0)));
  CHECK_THROWS_AS(solve_supply_function(settings_with({}), -1), InputError);
  CHECK_THROWS_AS(solve_supply_function(settings_with({{"offer_min", 101}}), 0), InputError);
  CHECK_THROWS_AS(solve_supply_function(settings_with({{"demand_spread", 2}}), 0), InputError);
}

}  // namespace
}  // namespace brpsim
