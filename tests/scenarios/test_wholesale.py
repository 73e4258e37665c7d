import numpy as np
import pytest
import yaml

from program import ROOT, assert_same_bits, market, steady

GENERATORS = [
    {"name": "base", "mw": 100, "cost": 20},
    {"name": "mid", "mw": 100, "cost": 45, "reserve_mw": 0},
    {"name": "peak", "mw": 100, "cost": 90},
]


def with_auction(load_mw, generators=GENERATORS, auction=None, **changes):
    return market(
        **{
            "period": "1h",
            "day_ahead": {"auction": {"load_mw": load_mw, **(auction or {})}},
            "generators": generators,
            "brps": [steady("brp", 0)],
            "designs": [{"type": "single"}],
            "replications": 1,
            **changes,
        }
    )


def means(brpsim, scenario, *names):
    metrics = brpsim.run(scenario)["cases"][0]["metrics"]
    return [metrics[name]["mean"] for name in names]


def test_the_price_comes_from_the_offers(brpsim):
    names = "day_ahead_price", "profit:base", "consumer_payment", "unserved_load_mw"
    assert means(brpsim, with_auction(150), *names) == pytest.approx([45, 2500, 6750, 0])
    assert means(brpsim, with_auction(150, auction={"pricing": "as_bid"}), *names) == pytest.approx([45, 0, 4250, 0])
    assert means(brpsim, with_auction(320), "day_ahead_price", "unserved_load_mw") == pytest.approx([3000, 20])


def test_congestion_splits_the_price(brpsim):
    generators = [{**GENERATORS[0], "node": "west"}, {**GENERATORS[1], "node": "east"}]
    auction = {"lines": [{"from": "west", "to": "east", "limit_mw": 30}], "load_shares": {"east": 1}, "node": "east"}
    found = means(brpsim, with_auction(80, generators, auction), "price:west", "day_ahead_price", "congestion_rent")
    assert found == pytest.approx([20, 45, 30 * 25])


def test_reserve_is_withheld_day_ahead_and_makes_up_the_ladder(brpsim):
    # mid holds 60 MW, so peak sets the price, and mid asks the 90 - 45 that it forgoes. It then covers the shortage.
    generators = [GENERATORS[0], {**GENERATORS[1], "reserve_mw": 60}, GENERATORS[2]]
    scenario = with_auction(
        150,
        generators,
        reserves={"up_mw": 60},
        services={"black_start": 300},
        brps=[steady("brp", -10)],
        balancing={"up": [], "down": []},
    )
    found = means(
        brpsim, scenario, "day_ahead_price", "marginal_price", "reserve_payment", "service_fee", "consumer_payment"
    )
    assert found == pytest.approx([90, 45, 2700, 3000, 150 * 90 + 3000])
    assert "only 60 MW" in brpsim.refusal({**scenario, "reserves": {"up_mw": 70}})


@pytest.mark.parametrize("learner", ["ucb", "epsilon_greedy"])
def test_a_marginal_generator_learns_to_undercut_the_next(brpsim, learner):
    generators = [
        GENERATORS[0],
        {**GENERATORS[1], "options": [0, 20, 44, 60], "learner": {"type": learner, "exploration_half_life": 100}},
        GENERATORS[2],
    ]
    assert means(brpsim, with_auction(150, generators, rounds=4000, burn_in=3000), "markup:mid") == pytest.approx(
        [44], abs=0.5
    )


@pytest.mark.parametrize("remuneration, markup, profit", [("as_bid", 29, 4 * 29), ("marginal", None, 4 * 30)])
def test_a_provider_bids_up_to_the_margin_when_paid_as_bid(brpsim, remuneration, markup, profit):
    provider = {
        "name": "p",
        "up_mw": 4,
        "up_cost": 70,
        "options": [0, 15, 29, 40],
        "learner": {"type": "fictitious_play"},
    }
    scenario = market(period="1h", providers=[provider], brps=[steady("brp", -50)], designs=[{"type": "single"}])
    scenario["balancing"]["remuneration"] = remuneration
    found = means(brpsim, scenario, "markup:p", "profit:p")
    assert found[1] == pytest.approx(profit) and markup in (None, pytest.approx(found[0]))


def test_storage_buys_low_and_sells_high_within_its_charge(brpsim):
    load = {"type": "normal", "mean": 150, "sd": 0, "daily_shape": [-100, 100]}
    store = {"name": "s", "mw": 10, "mwh": 36, "efficiency": 0.81}
    # Each day it buys 40 MWh at 20 and sells 32.4 at 90.
    assert means(brpsim, with_auction(load, storage=[store], rounds=480, burn_in=240), "profit:s") == pytest.approx(
        [(2916 - 800) / 24]
    )
    charge = brpsim.datasets()["single/rounds/charge_mwh:s"]
    assert [charge.min(), charge.max()] == pytest.approx([0, 36])


def test_customers_move_to_the_cheaper_retailer(brpsim):
    retailers = [{"name": "cheap", "tariff": 60}, {"name": "dear", "tariff": 65}]
    scenario = with_auction(150, retailers=retailers, retail={"network_fee": 10, "switching": 0.5})
    share = 1 / (1 + np.exp(-1))
    assert means(brpsim, scenario, "share:cheap", "profit:cheap") == pytest.approx([share, share * 150 * 5])


def test_retailers_learn_the_logit_equilibrium(brpsim):
    # n like retailers settle at a margin of sensitivity * n / (n - 1).
    retailers = [
        {"name": "r", "count": 3, "options": {"from": 0, "to": 15, "count": 31}, "learner": {"type": "fictitious_play"}}
    ]
    assert means(brpsim, with_auction(150, retailers=retailers), "markup:r") == pytest.approx([7.5], abs=0.5)


@pytest.fixture
def whole():
    return {
        **yaml.safe_load((ROOT / "scenarios/wholesale-and-retail.yaml").read_text()),
        "rounds": 300,
        "burn_in": 0,
        "replications": 3,
    }


def test_the_ledger_closes_over_all_parties_and_markets(brpsim, whole):
    swings = {"steps": 4, "external_swings_mw": {"type": "normal", "sd": 60}}
    brpsim.run(
        {**whole, **swings}, "--set", "designs.0.settlement_period=30min", "--set", "balancing.up=[{mw: 5, price: 100}]"
    )
    log = brpsim.datasets()
    counts = {
        party["name"]: party.get("count", 1)
        for kind in ("generators", "providers", "retailers", "storage")
        for party in whole[kind]
    }
    for case in ("single", "two_price"):

        def total(*names):
            return sum(log[f"{case}/summary/{name}"] for name in names)

        profits = sum(count * total(f"profit:{name}") for name, count in counts.items())
        elsewhere = total("production_cost", "service_cost", "network_fees", "congestion_rent", "standing_payment")
        assert total("consumer_payment", "provider_payment") == pytest.approx(profits + elsewhere, rel=1e-10)
        # The standing bid is 5 MW, and no provider's payment hides in it.
        assert (total("charge_mwh:battery") > 0).all()
        assert (total("congestion_rent") > 0).all() and (np.abs(total("standing_payment")) < 5 * 400).all()


def test_it_resumes_reports_and_audits(brpsim, whole):
    brpsim.run(whole, log="whole.h5")
    brpsim.run({**whole, "rounds": 111, "replications": 1})
    brpsim("resume", "log.h5", "--rounds", 300, "--replications", 3)
    assert_same_bits(brpsim.datasets(), brpsim.datasets("whole.h5"))
    assert "markup:gas" in brpsim("compare", "log.h5", "--details").stdout
    assert len(brpsim.json("audit", "log.h5", "--rounds", 4)["cases"]) == 2
    brpsim("report", "log.h5", "--no-audit")
    assert "Duration curve of the day-ahead price" in (brpsim.folder / "log.html").read_text()


def test_rounds_with_almost_no_load_do_not_lift_the_tariff(brpsim):
    load = {"type": "normal", "mean": 25.005, "sd": 0, "daily_shape": [24.995, -24.995]}
    scenario = with_auction(load, retailers=[{"name": "r"}], services={"black_start": 100}, rounds=2400, burn_in=1200)
    assert means(brpsim, scenario, "consumer_payment") == pytest.approx([25 * 20 + 100], rel=0.02)
    assert means(brpsim, with_auction(0), "day_ahead_price") == [20]


def with_committed_mid(commitment, sd=0, **changes):
    load = {"type": "normal", "mean": 110, "sd": sd, "daily_shape": [-40, 40]}
    generators = [GENERATORS[0], {**GENERATORS[1], "commitment": commitment}, GENERATORS[2]]
    return with_auction(load, generators, **{"rounds": 96, "burn_in": 48, **changes})


# The load is 70 MW for twelve hours and 150 MW for twelve. With base and mid at will, a day costs 67,800.
@pytest.mark.parametrize(
    "commitment, daily_cost",
    [
        ({"min_mw": 20, "startup_cost": 1000}, 67800 + 1000),
        ({"min_mw": 20, "startup_cost": 30000}, 67800 + 12 * 50 * 45),  # it never starts, and peak serves
        ({"min_mw": 20, "min_up": 24, "no_load_cost": 10}, 67800 + 6 * 20 * 25 + 18 * 10),  # on every other morning
        (
            {"ramp_mw": 30, "startup_cost": 1000},
            67800 + 20 * 45 + 20 * 25,
        ),  # peak fills the rise, and base gives way in the fall
    ],
)
def test_units_are_committed_ahead(brpsim, commitment, daily_cost):
    scenario = with_committed_mid(commitment)
    assert means(brpsim, scenario, "production_cost") == pytest.approx([daily_cost / 24])


def test_commitment_is_the_same_on_any_threads_and_after_a_resume(brpsim):
    scenario = with_committed_mid(
        {"min_mw": 20, "startup_cost": 1000, "min_down": 3, "ramp_mw": 30}, sd=15, replications=4, burn_in=24
    )
    brpsim.run({**scenario, "rounds": 48}, "--threads", 2, log="whole.h5")
    brpsim.run({**scenario, "rounds": 37, "replications": 1}, "--threads", 1)
    brpsim("resume", "log.h5", "--rounds", 48, "--replications", 4)
    assert_same_bits(brpsim.datasets(), brpsim.datasets("whole.h5"))
