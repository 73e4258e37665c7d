"""What BRPs know, and when."""
import numpy as np
import pytest

from informed import Informed, means
from program import market, steady

PASSIVE = {"type": "fixed"}
CLOSING = {"type": "fixed", "close_forecast": 1, "against_signal": 0.1}


def logged(brpsim, scenario):
    brpsim.run({**scenario, "burn_in": 0, "replications": 8, "log": {"level": "agents"}})
    found = {path.rpartition("/")[2]: values for path, values in brpsim.datasets().items() if "/summary/" not in path}
    return {**found, "error_mw": found["imbalance_mw"] - found["intentional_mw"]}


@pytest.mark.parametrize(
    "error, correlation",
    [
        ({}, 0),
        ({"autocorrelation": 0.8, "mean": 0.01}, 0.4),
        ({"type": "student_t", "df": 5}, 0),
        ({"type": "two_point", "p_high": 0.1}, 0),
        ({"type": "two_point", "p_high": 0.2, "autocorrelation": 0.5}, 0.2),
    ],
)
def test_a_forecast_is_the_expectation_of_the_error_with_its_share_of_the_variance(brpsim, error, correlation):
    scenario = Informed(own=0.6).scenario(CLOSING, rounds=10000, error_correlation=correlation)
    scenario["brps"][0]["error"].update(error)
    found = logged(brpsim, scenario)
    forecast, truth = found["forecast_mw"].ravel(), found["error_mw"].ravel()
    assert forecast.var() == pytest.approx(0.6 * 30**2, rel=0.03)
    for tenth in np.array_split(np.argsort(forecast), 10):
        assert truth[tenth].mean() == pytest.approx(forecast[tenth].mean(), abs=0.7)


@pytest.mark.parametrize("common", [0, 0.6])
def test_signals_have_their_share_and_their_common_noise(brpsim, common):
    found = logged(brpsim, Informed(system=0.3, common=common).scenario(CLOSING, rounds=10000))
    truth, signals = found["external_imbalance_mw"].ravel(), found["signal_mw"].reshape(-1, 6).T
    assert np.corrcoef(truth, signals[0])[0, 1] ** 2 == pytest.approx(0.3, abs=0.01)
    assert np.polyfit(signals[0], truth, 1)[0] == pytest.approx(1, abs=0.02)
    assert np.corrcoef(signals[:2] - 0.3 * truth)[0, 1] == pytest.approx(common, abs=0.01)


def test_runs_with_and_without_information_meet_the_same_errors(brpsim):
    scenario = Informed().scenario(rounds=200)
    informed = logged(brpsim, scenario)
    scenario["brps"][0]["learner"] = PASSIVE
    del scenario["brps"][0]["information"]
    assert informed["error_mw"] == pytest.approx(logged(brpsim, scenario)["error_mw"], abs=1e-9)


def test_a_later_gate_closure_leaves_less_unknown(brpsim):
    # At a quarter of the horizon, what is unknown has half the spread: of the error, and of the signal's noise.
    designs = [{"type": "single", "gate_closure": "15min"}]
    found = logged(brpsim, Informed().scenario(CLOSING, rounds=10000, forecast={"horizon": "1h"}, designs=designs))
    assert found["error_mw"].std() == pytest.approx(30, rel=0.01)
    assert (found["error_mw"] - found["forecast_mw"]).var() == pytest.approx(0.5 * 30**2 / 4, rel=0.02)
    assert found["signal_mw"].var() == pytest.approx(0.5 / (0.5 + 0.5 / 4) * 120**2, rel=0.02)


def with_records(brpsim, imbalances, prices, **changes):
    rows = [f"2024-01-{1 + k // 24:02}T{k % 24:02}:00Z,{mw},{prices[k]}" for k, mw in enumerate(imbalances)]
    brpsim.write("\n".join(["time,imbalance,price", *rows]), "record.csv")
    scenario = Informed().scenario(rounds=len(rows), burn_in=0, start="2024-01-01T00:00Z", **changes)
    file = str(brpsim.folder / "record.csv")
    scenario["external_imbalance_mw"] = {"file": file, "column": "imbalance", "unit": "MW", "positive": "long"}
    scenario["day_ahead"] = {"price": {"file": file, "column": "price"}}
    return scenario


def observations(scenario):
    package = pytest.importorskip("brpsim", reason="the Python package is not built")
    env = package.Environment(scenario, "wind[0]", 2)
    seen = [env.reset()[0]] + [env.step(np.zeros((2, 1)))[0] for _ in range(scenario["rounds"] - 1)]
    return dict(zip(env.observation_names, np.moveaxis(seen, 2, 0)))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("delay", [0, 3])
def test_no_observation_holds_anything_from_the_future(brpsim, delay):
    designs = [{"type": "single", **({"publication_delay": f"{delay}h"} if delay else {})}]
    records = np.random.default_rng(1).normal([[0], [50]], [[100], [20]], (2, 80)).round(1)
    before = observations(with_records(brpsim, *records, designs=designs))
    records[:, 40:] = 3 * records[:, 40:] + 200
    after = observations(with_records(brpsim, *records, designs=designs))
    first_change = {name: min(np.nonzero(before[name] != after[name])[0], default=None) for name in before}
    assert first_change == {
        **dict.fromkeys(["day_ahead_price", "up_spread", "down_spread", "wind[0]/signal_mw"], 40),
        **dict.fromkeys(["last_system_imbalance_mw", "last_spread"], 41 + delay),
        **dict.fromkeys(["hour", "intraday_spread"], None),
        **dict.fromkeys([f"wind[0]/{name}_mw" for name in ("last_imbalance", "forecast", "last_error")], None),
    }


def test_python_sees_the_forecasts_that_a_rule_acts_on(brpsim):
    scenario = Informed().scenario(CLOSING, rounds=20, burn_in=0)
    seen, found = observations(scenario), logged(brpsim, scenario)
    for name in ("forecast_mw", "signal_mw"):
        assert seen[f"wind[0]/{name}"].T == pytest.approx(found[name][:2, :, 0], abs=1e-4)
    assert found["intentional_mw"] == pytest.approx(-found["forecast_mw"] - 0.1 * found["signal_mw"])
    # A typical activation is 141 MW, the spread of the imbalance, at half the slope on average.
    assert (seen["up_spread"], seen["down_spread"]) == (pytest.approx(28.1, abs=0.1), pytest.approx(-28.1, abs=0.1))


def test_a_delay_shorter_than_a_round_shifts_the_steps_that_are_published(brpsim):
    rows = [f"2024-01-01T{k // 4:02}:{k % 4 * 15:02}Z,{k}" for k in range(24)]
    brpsim.write("\n".join(["time,imbalance", *rows]), "record.csv")
    record = {"file": str(brpsim.folder / "record.csv"), "unit": "MW", "positive": "long"}
    scenario = market(
        rounds=6,
        burn_in=0,
        period="1h",
        steps=4,
        start="2024-01-01T00:00Z",
        external_imbalance_mw=record,
        brps=[{"name": "wind", "size_mw": 10, "learner": {"type": "best_response"}}],
        designs=[{"type": "single", "publication_delay": "15min"}],
    )
    seen = observations(scenario)
    # Round 3 opens with steps 7 to 10 published, and the price of round 1, whose steps reached the first down bid.
    assert (seen["last_system_imbalance_mw"][3, 0], seen["last_spread"][3, 0]) == (8.5, -10)
    assert seen["last_spread"][4, 0] == -60


@pytest.mark.parametrize(
    "setting, message",
    [
        ("brps.0.information.own=1.2", "from 0 to 1"),
        ("brps.0.information.system=-0.1", "from 0 to 1"),
        ("brps.0.information.common=2", "from 0 to 1"),
        ("intraday.market.impact=-0.1", "at least 0"),
        ("intraday={}", "neither a 'price' nor a 'market'"),
        ("brps.0.learner={type: newsvendor, responds_to: [signal]}", "cannot use 'responds_to'"),
        ("providers=[{name: p, up_mw: 5, up_cost: 60, learner: {type: best_response}}]", "for BRPs only"),
    ],
)
def test_a_bad_setting_is_refused(brpsim, setting, message):
    assert message in brpsim.refusal(Informed().scenario(), "--set", setting)


@pytest.mark.parametrize(
    "setting, message",
    [
        ("external_imbalance_mw=-50", "the external imbalance holds no surprise"),
        ("brps.0.error.sd=0", "it has no forecast error"),
        ("brps.0.information={own: 0.5, common: 0.5}", "it has no signal"),
        ("brps.0.learner={type: fixed}", "it does not act on it"),
    ],
)
def test_information_that_can_do_nothing_is_warned_of(brpsim, setting, message):
    scenario = brpsim.write(Informed().scenario(rounds=10, burn_in=0))
    assert message in brpsim("run", scenario, "--set", setting).stderr


def test_the_intraday_price_moves_with_the_net_purchase_and_sets_the_index(brpsim):
    # 30 MW bought and 10 sold move 54 to 64. The system is 20 MW long, which the formula prices at the index less 20.
    scenario = market(
        period="30min",
        brps=[steady("buyer", 30), steady("seller", -10)],
        intraday={"price": 54, "market": {"impact": 0.5, "half_spread": 2}},
        designs=[{"type": "formula", "price_short": "intraday_price - 20", "price_long": "intraday_price - 20"}],
    )
    result = brpsim.run(scenario)
    found, groups = means(result), result["cases"][0]["groups"]
    assert (found["intraday_price"], found["price_long"], found["intraday_volume_mw"]) == (64, 44, 40)
    assert groups["buyer"]["cost"]["mean"] == pytest.approx((6 * 30 + 14 * 30 + 2 * 30) / 2)
    assert groups["seller"]["cost"]["mean"] == pytest.approx((-6 * 10 - 14 * 10 + 2 * 10) / 2)
    assert found["intraday_cost"] == pytest.approx((0.5 * 20**2 / 2 + 2 * 40) / 2)
    assert found["intraday_surplus"] == pytest.approx((14 * 20 - 0.5 * 20**2 / 2) / 2)
    assert found["system_cost"] == pytest.approx(found["intraday_cost"] + (10 * 10 + 10 * 60) / 2)
