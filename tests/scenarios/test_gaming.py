"""Strategies in the simulated round. Expected values are worked by hand; rounds last an hour."""
import numpy as np
import pytest

from program import ROOT, assert_same_bits, market, steady

LADDER = {
    "up": [{"mw": 100, "price": 60}, {"mw": 900, "price": 100}],
    "down": [{"mw": 100, "price": 40}, {"mw": 900, "price": 10}],
}
SWISS = {"type": "swiss_2009"}


def game(strategies, design=None, rest_mw=0, **changes):
    plain = {"rounds": 24, "burn_in": 0, "replications": 1, "period": "1h", "balancing": LADDER}
    designs = [{"name": "case", **(design or {"type": "single"})}]
    return market(**{**plain, "brps": [steady("rest", rest_mw)], "designs": designs, **changes}, strategies=strategies)


def means(brpsim, scenario):
    return {name: metric["mean"] for name, metric in brpsim.run(scenario)["cases"][0]["metrics"].items()}


def by_round(brpsim, name, case="case"):
    return brpsim.datasets()[f"{case}/rounds/{name}"]


def daily(values):
    return {"type": "normal", "mean": 0, "sd": 0, "daily_shape": values}


@pytest.mark.parametrize(
    "design, expected",
    [
        (SWISS, (0.8 * 0.7, 1.2 * 1.3)),
        ({**SWISS, "a1": 1.01, "a3": 0.99}, (0.8 * 0.99, 1.2 * 1.01)),
        ({"type": "swiss_2012"}, ((40 - 5) * 0.9 / 50, (60 + 10) * 1.1 / 50)),
        ({"type": "single"}, (40 / 50, 60 / 50)),
    ],
)
def test_break_even_coefficients_follow_the_design(brpsim, design, expected):
    found = means(brpsim, game([{"type": "import"}, {"type": "export"}], design, foreign_market={"price": 50}))
    assert (found["coefficient:import"], found["coefficient:export"]) == pytest.approx(expected)
    assert found["trader_profit"] == 0


def test_traders_act_beyond_break_even_only(brpsim):
    abroad = {"price": daily([20, 28, 78, 90])}
    brpsim.run(game([{"type": "import"}, {"type": "export"}], SWISS, foreign_market=abroad))
    assert by_round(brpsim, "trader_position_mw")[0, ::6] == pytest.approx([50, 0, 0, -50])
    assert by_round(brpsim, "trader_profit")[0, ::6] == pytest.approx([50 * (28 - 20), 0, 0, 50 * (90 - 78)])


@pytest.mark.parametrize(
    "trader, abroad, mw",
    [
        ({"position_limit_mw": 30}, {}, 30),
        ({}, {"volume_mw": 100}, 20),
        ({}, {"import_capacity_mw": 12, "export_capacity_mw": 0}, 12),
        ({"count": 3}, {"import_capacity_mw": 90}, 90),
        ({"count": 8}, {"volume_mw": 100}, 100),
        ({}, {"import_capacity_mw": -5}, 0),
        ({"price_floor": 51}, {}, 0),
        ({"coefficient": 0.39}, {}, 0),
        ({"coefficient": [0.5] * 6 + [0.3] * 18}, {}, 50 / 4),
    ],
)
def test_limits(brpsim, trader, abroad, mw):
    found = means(brpsim, game([{"type": "import", **trader}], SWISS, foreign_market={"price": 20, **abroad}))
    assert (found["trader_position_mw"], found["trader_profit"]) == pytest.approx((mw, 8 * mw))


def test_traders_move_both_prices(brpsim):
    # 500 MW: 400 of secondary control at 40 and 100 from the ladder at 10 average 34, and 0.7 of that is 23.8.
    scenario = game([{"type": "import", "count": 10}], SWISS, foreign_market={"price": 20, "price_impact": 0.01})
    assert means(brpsim, scenario)["trader_profit"] == pytest.approx(500 * (23.8 - 25))


def test_a_trader_minds_its_own_price_impact(brpsim):
    # A margin of 8 that shrinks by 0.1 a MW pays best at 40 MW.
    found = means(brpsim, game([{"type": "import"}], SWISS, foreign_market={"price": 20, "price_impact": 0.1}))
    assert (found["trader_position_mw"], found["trader_profit"]) == pytest.approx((40, 40 * 4))


@pytest.mark.parametrize("fine, mw, profit", [(2, 50, 50 * 6), (7.5, 5, 5 * 8)])
def test_a_trader_pays_a_fine_or_stays_unnoticed(brpsim, fine, mw, profit):
    design = {**SWISS, "zero_imbalance": {"threshold_mw": 5, "fine": fine}}
    found = means(brpsim, game([{"type": "import"}], design, foreign_market={"price": 20}))
    assert (found["trader_position_mw"], found["trader_profit"]) == pytest.approx((mw, profit))


def test_only_brps_without_meters_are_fined(brpsim):
    kinds = ["load_and_production", "load", "production", "trader"]
    design = {"type": "nordic_2009", "zero_imbalance": {"threshold_mw": 5, "fine": 100}}
    brps = [{**steady(kind, 10), "kind": kind} for kind in kinds]
    groups = brpsim.run(game(None, design, rest_mw=0, brps=brps, external_imbalance_mw=-90))["cases"][0]["groups"]
    # Short by 50 at 60: consumption earns 10 a MWh for helping, and production nothing.
    assert [groups[kind]["cost"]["mean"] for kind in kinds] == pytest.approx([-50, -100, 0, -100 + 1000])


@pytest.mark.parametrize("allowed, spot, profit", [(False, 0, 50 * 45), (True, -40, 0)])
def test_negative_prices_close_the_gap(brpsim, allowed, spot, profit):
    abroad = {"price": -5, "relative_to_day_ahead": True}
    scenario = game([{"type": "import"}], {**SWISS, "negative_prices": allowed}, foreign_market=abroad)
    found = means(brpsim, {**scenario, "day_ahead": {"price": -40}})
    assert (found["day_ahead_price"], found["trader_profit"]) == pytest.approx((spot, profit))


@pytest.mark.parametrize("kind, low, best", [("import", 0.36, 0.56), ("export", 1.36, 1.56)])
def test_a_trader_learns_the_break_even(brpsim, kind, low, best):
    options = {"from": low, "to": low + 0.4, "count": 11}
    trader = {"type": kind, "options": options, "learner": {"type": "fictitious_play"}}
    abroad = {"price": {"type": "normal", "mean": 50 * best, "sd": 10}}
    rest_mw = 100 if kind == "import" else -100  # so the system always leans the trader's way
    found = means(brpsim, game([trader], SWISS, rest_mw, foreign_market=abroad, rounds=3000, burn_in=2000))
    assert found[f"coefficient:{kind}"] == pytest.approx(best, abs=0.005)


def test_a_trader_learns_by_the_hour(brpsim):
    # In the afternoon the system is short, so a surplus fetches 0.7 of the spot price, which beats 30 abroad.
    trader = {"type": "import", "by_hour": True, "options": [0.56, 0.7], "learner": {"type": "epsilon_greedy"}}
    scenario = game([trader], SWISS, foreign_market={"price": 30}, external_imbalance_mw=daily([0, -200]), rounds=9600)
    brpsim.run(scenario)
    position = by_round(brpsim, "trader_position_mw")[0, 4800:].reshape(-1, 24)
    assert position[:, :12].mean() < 5 and position[:, 12:].mean() > 45


@pytest.mark.parametrize("intensity, profit", [(0, 80 * 5), (1, 80 * 50 - 30 * 50)])
def test_a_provider_lifts_its_own_price(brpsim, intensity, profit):
    # Short by 80, its bid of 80 at 55 sets the price. With 30 more, a bid at 100 does.
    provider = {"type": "self_activation", "mw": 80, "price": 55, "open_mw": 30, "intensity": intensity}
    ladder = {"up": [{"mw": 900, "price": 100}], "down": []}
    found = means(brpsim, game([provider], rest_mw=-80, balancing=ladder))
    assert found["profit:self_activation"] == pytest.approx(profit)
    assert found["system_imbalance_mw"] == pytest.approx(-80 - 30 * intensity)


@pytest.mark.parametrize("sign, direction, price, marginal", [(1, "up", 55, 100), (-1, "down", 45, 10)])
def test_undelivered_energy_calls_up_later_bids(brpsim, sign, direction, price, marginal):
    # 120 are needed. Of its 40, 10 arrive, so 150 are activated. `average` settles its 30 below the marginal price.
    provider = {"type": "non_delivery", "mw": 40, "price": price, "direction": direction, "intensity": 0.75}
    found = means(brpsim, game([{**provider, "penalty": 3}], {"type": "average"}, rest_mw=-120 * sign))
    average = (40 * price + 100 * (50 + 10 * sign) + 10 * marginal) / 150
    assert found[f"{direction}_mw"] == pytest.approx(150)
    assert found["profit:non_delivery"] == pytest.approx(sign * (40 * marginal - 30 * average - 10 * 50) - 3 * 30)


def test_a_jump_moves_the_imbalance_from_the_plant_to_the_system(brpsim):
    plant = {"type": "boundary_ramp", "schedule_mw": [0, 80] * 12}
    jumps = means(brpsim, game([plant], {"type": "dual"}, steps=4))
    follows = means(brpsim, game([{**plant, "intensity": 0}], {"type": "dual"}, steps=4))
    # The load is 30, 10, 10 and 30 MW off the block in the four quarters. With no activation, dual charges 10.
    assert (jumps["peak_imbalance_mw"], jumps["profit:boundary_ramp"]) == pytest.approx((30, 0))
    assert (follows["peak_imbalance_mw"], follows["profit:boundary_ramp"]) == pytest.approx((0, -20 * 10), abs=1e-9)


@pytest.mark.parametrize("intensity, short_mw, loss", [(1, 40, 40 * 10), (0, 10, (400 + 3 * 40 * 25) / 4)])
def test_an_outage_is_covered_or_left(brpsim, intensity, short_mw, loss):
    plant = {"type": "uncovered_outage", "mw": 40, "probability": 1, "rounds": 4, "premium": 25}
    found = means(brpsim, game([{**plant, "intensity": intensity}]))
    assert (found["system_imbalance_mw"], found["profit:uncovered_outage"]) == pytest.approx((-short_mw, -loss))


def test_a_learner_finds_that_an_outage_is_cheaper_left_open(brpsim):
    plant = {"type": "uncovered_outage", "mw": 40, "probability": 1, "options": [0, 1], "learner": {"type": "softmax"}}
    for premium, best in [(25, 1), (2, 0)]:
        found = means(brpsim, game([{**plant, "premium": premium}], rounds=4000, burn_in=3000))
        assert found["intensity:uncovered_outage"] == pytest.approx(best, abs=0.1)


@pytest.mark.parametrize(
    "battery, delay, steps_mw",
    [
        ({}, "0min", [0, 40, 40, 40]),
        ({}, "30min", [0, 0, 0, 40]),
        ({"signal": "price", "threshold": 9}, "0", [0, 40, 40, 40]),
        ({"signal": "price", "threshold": 10}, "0", [0, 0, 0, 0]),
        ({"ramp_mw_per_min": 1}, "0", [0, 15, 30, 40]),
        ({"mwh": 30}, "0", [0, 40, 20, 0]),
        ({"full_at": 200}, "0", [0, 20, 16, 16.8]),
        ({"mw": 150}, "0", [0, 150, -150, 150]),
    ],
)
def test_a_battery_reacts_to_what_is_published(brpsim, battery, delay, steps_mw):
    design = {"type": "single", "publication_delay": delay}
    battery = {"type": "real_time", "mw": 40, "signal": "imbalance", **battery}
    found = means(brpsim, game([battery], design, rest_mw=-100, steps=4, rounds=1, security={"up_mw": 90}))
    system = np.array(steps_mw) - 100
    assert found["imbalance_mw:real_time"] == pytest.approx(np.mean(steps_mw))
    assert found["peak_imbalance_mw"] == pytest.approx(np.abs(system).max())
    assert found["sign_changes"] == np.count_nonzero(np.diff(np.sign(system)))
    assert found["reserve_exceeded_share"] == np.mean(system < -90)
    assert found["reserve_excess_mw"] == pytest.approx(np.maximum(-system - 90, 0).mean())


def test_a_battery_pays_for_losses_and_wear(brpsim):
    # It charges 30 MWh at 40 instead of 50, loses a fifth of them and pays 2 for each.
    battery = {"type": "real_time", "mw": 40, "efficiency": 0.8, "wear": 2}
    found = means(brpsim, game([battery], rest_mw=100, steps=4, rounds=1))
    assert found["profit:real_time"] == pytest.approx(30 * 10 - 6 * 50 - 30 * 2)


def busy_market(**changes):
    learns = {"options": [0, 0.5, 1], "learner": {"type": "softmax"}}
    strategies = [
        {"type": "import", "count": 2, "by_hour": True, **learns},
        {"type": "export"},
        {"type": "self_activation", "mw": 20, **learns},
        {"type": "non_delivery", "mw": 20, "penalty": 4, **learns},
        {"type": "boundary_ramp", "schedule_mw": [0, 30] * 12, **learns},
        {"type": "uncovered_outage", "mw": 30, "probability": 0.1, "rounds": 5, **learns},
        {"type": "real_time", "mw": 20, "mwh": 15, "ramp_mw_per_min": 1, "count": 3},
    ]
    noise = {"type": "normal", "mean": 45, "sd": 25, "autocorrelation": 0.5}
    plain = {"rounds": 300, "replications": 9, "steps": 4, "brps": market()["brps"], "foreign_market": {"price": noise}}
    design = {"type": "dual", "publication_delay": "30min", "zero_imbalance": {"fine": 3}}
    return game(strategies, design, **{**plain, "external_imbalance_mw": {**noise, "mean": 0}, **changes})


def test_money_adds_up_and_the_peak_is_the_highest(brpsim):
    found = means(brpsim, busy_market())
    paid = found["brp_cost"] + found["external_cost"] + found["strategy_charges"]
    assert found["tso_balance"] == pytest.approx(paid - found["balancing_cost"])
    peaks = by_round(brpsim, "largest_imbalance_mw").max(axis=1)
    assert brpsim.datasets()["case/summary/peak_imbalance_mw"].tolist() == peaks.tolist()


def test_batches_and_resuming_change_nothing(brpsim):
    brpsim.run(busy_market(rounds=1200), "--threads", 1)
    whole = brpsim.datasets()
    brpsim.run(busy_market(rounds=131), "--threads", 2, log="part.h5")
    brpsim("resume", "part.h5", "--rounds", 1200)
    assert_same_bits(whole, brpsim.datasets("part.h5"))
    brpsim.run(busy_market(rounds=1200, replications=1), log="one.h5")
    assert (
        brpsim.datasets("one.h5")["case/rounds/tso_balance"][0].tolist() == whole["case/rounds/tso_balance"][0].tolist()
    )


def test_the_audit_ranks_strategies(brpsim):
    brpsim.run(game([{"type": "import"}], SWISS, foreign_market={"price": 20}, replications=2))
    result = brpsim.json("audit", "log.h5", "--probe-mw", 10)["cases"][0]
    first = result["strategies"][0]
    assert (first["name"], first["probe"]) == ("import", False)
    assert (first["gain"]["mean"], first["balancing_cost"]["mean"]) == pytest.approx((50 * 8, 50 * 10))
    gains = [strategy["gain"]["mean"] for strategy in result["strategies"]]
    assert gains == sorted(gains, reverse=True) and len(gains) == 6
    assert result["strategies_untried"] == ["boundary_ramp: a round has one step"]
    brpsim("report", "log.h5")
    page = (brpsim.folder / "log.html").read_text()
    assert all(title in page for title in ["Can it be gamed?", "Security", "What the strategies earn"])


def test_the_incident_comes_from_the_traders_decisions(brpsim):
    path = ROOT / "scenarios/swiss-incident-2012.yaml"
    brpsim("run", path, "-o", "log.h5")
    position = by_round(brpsim, "trader_position_mw", "swiss_2009")
    assert (position[:, :32] == 700).all() and not position[:, 32:].any()
    assert (np.abs(by_round(brpsim, "day_ahead_price", "swiss_2009")[:, :32]) <= 2).all()
    assert (by_round(brpsim, "foreign_price", "swiss_2009")[:, :32] < 0).all()
    assert by_round(brpsim, "trader_position_mw", "all_remedies").max() <= 14 * 5


@pytest.mark.parametrize(
    "scenario, words",
    [
        (game([{"type": "import"}]), "foreign_market"),
        (game([{"type": "real_time", "mw": 5, "options": [0, 1]}]), "no learner"),
        (game([{"type": "real_time", "mw": 5, "options": [0, 2], "learner": {"type": "ucb"}}]), "from 0 to 1"),
        (game([{"type": "non_delivery", "mw": 5, "options": [0, 1], "learner": {"type": "ewa"}}]), "own profit"),
        (game([{"type": "real_time", "mw": 5, "name": "rest"}]), "repeated"),
        (game(None, {"type": "single", "publication_delay": "10min"}), "whole number of steps"),
        (game(None, brps=[{**market()["brps"][0], "kind": "trader"}]), "has no 'error'"),
    ],
)
def test_mistakes_are_explained(brpsim, scenario, words):
    message = brpsim.refusal(scenario)
    assert words in message and "scenario.yaml:" in message
