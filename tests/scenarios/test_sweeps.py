import math
from statistics import NormalDist

import pytest

from program import ROOT, assert_same_bits, market, steady


def swept(sweep):
    """Its cost is (a + 10 * b) * 4 MW * 0.25 h."""
    design = {"type": "formula", "parameters": {"a": 0, "b": 0, "c": 0}, "price_short": "day_ahead_price + a + 10 * b"}
    return market(
        rounds=2,
        burn_in=0,
        replications=2,
        brps=[steady("x", -4)],
        designs=[design],
        sweep=sweep,
        log={"level": "summary"},
    )


A, B, C = (f"designs.formula.parameters.{name}" for name in "abc")


def costs(result):
    return {case["name"]: case["metrics"]["brp_cost"]["mean"] for case in result["cases"]}


def importance(result):
    return {
        effect["key"]: effect["importance"] for effect in result["sweep"]["effects"] if effect["metric"] == "brp_cost"
    }


def test_grids_ranges_and_zips(brpsim):
    result = brpsim.run(
        swept({"grid": {A: {"from": 0.1, "to": 0.3, "step": 0.1}}, "zip": {B: [1, 2], "period": ["15min", "30min"]}})
    )
    assert costs(result) == pytest.approx(
        {f"formula@a={a},b={b},period={15 * b}min": (a + 10 * b) * b for a in (0.1, 0.2, 0.3) for b in (1, 2)}
    )
    assert result["cases"][1]["point"] == {A: 0.1, B: 2, "period": "30min"}
    assert importance(result)[B] is None
    logarithmic = brpsim.run(swept({"grid": {A: {"from": 1, "to": 100, "count": 3, "scale": "log"}}}))
    assert list(costs(logarithmic).values()) == pytest.approx([1, 10, 100])


def test_the_comparison_says_what_matters(brpsim):
    result = brpsim.run(swept({"grid": {A: [0, 5, 10], B: [0, 1, 2], C: [0, 1]}}))
    assert importance(result) == pytest.approx({A: 0.2, B: 0.8, C: 0})
    assert [level["mean"] for level in result["sweep"]["effects"][0]["levels"]] == pytest.approx([10, 15, 20])
    assert "What matters most for tso_balance" in brpsim("compare", "log.h5", "--metric", "tso_balance").stdout


@pytest.mark.parametrize("method", ["latin_hypercube", "sobol"])
def test_samples_fill_their_ranges(brpsim, method):
    count = 63 if method == "sobol" else 64
    ranges = {A: {"from": 0, "to": 10}, B: {"from": 0, "to": 2}, C: {"from": 0, "to": 1}}
    result = brpsim.run(swept({"sample": {"method": method, "count": count, "ranges": ranges}}))
    for key, limits in ranges.items():
        assert len({math.floor(64 * case["point"][key] / limits["to"] + 1e-7) for case in result["cases"]}) == count
    assert importance(result) == pytest.approx({A: 0.2, B: 0.8, C: 0}, abs=0.15)


def test_a_case_of_a_sweep_equals_that_scenario_alone(brpsim):
    brpsim.run(market(sweep={"grid": {"brps.small.learner": [{"type": "ucb"}, {"type": "ewa"}]}}))
    log = brpsim.datasets()
    assert len(brpsim.json("audit", "log.h5", "--case", "nordic@learner=#1")["cases"]) == 1
    brpsim.run(market(), "--set", "brps.small.learner.type=ewa")
    alone = {name: values for name, values in brpsim.datasets().items() if name.startswith("nordic/")}
    assert_same_bits({name: log[name.replace("nordic", "nordic@learner=#1")] for name in alone}, alone)


@pytest.mark.parametrize(
    "sweep, words",
    [
        ({"grid": {"brps.x.size": [1]}}, "size_mw"),
        ({"grid": {"rounds": [5, -1]}}, "'-1'"),
        ({"grid": {A: [1, 1]}}, "once"),
        ({"zip": {A: [1], B: [1, 2]}}, "one length"),
        ({"grid": {A: {"from": 0, "to": 1}}}, "'count'"),
    ],
)
def test_a_bad_point_is_refused_before_the_run(brpsim, sweep, words):
    assert words in brpsim.refusal(swept(sweep))


def test_a_scenario_extends_another(brpsim):
    (brpsim.folder / "base").mkdir()
    brpsim.write("direction,mw,price\nup,90,100\ndown,10,40\nup,10,60\ndown,90,-10\n", "base/ladder.csv")
    external = {"type": "normal", "sd": 5, "mean": 1}
    brpsim.write(market(balancing={"file": "ladder.csv"}, external_imbalance_mw=external, seed=5), "base/base.yaml")
    child = brpsim.run({"extends": "base/base.yaml", "seed": None, "external_imbalance_mw": {"sd": 9}})
    assert child == brpsim.run(market(external_imbalance_mw={**external, "sd": 9}))
    assert "circle" in brpsim.refusal({"extends": "scenario.yaml"})


def test_replications_are_added_until_the_interval_is_narrow(brpsim):
    scenario = market(replications=4, replicate_until={"of": "difference", "half_width": 1, "max": 400})
    case = brpsim.run(scenario)["cases"][1]
    difference = case["metrics"]["brp_cost"]["difference"]
    assert 4 < case["replications"] < 400 and 0.6 < difference["high"] - difference["mean"] <= 1
    adaptive = brpsim.datasets()
    brpsim.run(market(replications=case["replications"]))
    assert_same_bits(adaptive, brpsim.datasets())
    brpsim.run(scenario)
    assert brpsim.json("resume", "log.h5", "--rounds", 2000)["cases"][0]["replications"] == case["replications"]
    assert "maximum of 9" in brpsim("run", brpsim.write(scenario), "--set", "replicate_until.max=9").stderr


def tilted(**search):
    """Being short costs a, and being long 10 - a, so the BRP learns the position sd * Phi^-1(a / 10)."""
    brp = {
        **market()["brps"][0],
        "count": 1,
        "size_mw": 1000,
        "options": [-0.05, 0.05],
        "learner": {"type": "newsvendor", "step": 0.001},
    }
    design = {
        "type": "formula",
        "parameters": {"a": 1},
        "price_short": "day_ahead_price + a",
        "price_long": "day_ahead_price - (10 - a)",
    }
    return market(
        rounds=12000,
        burn_in=3000,
        replications=8,
        brps=[brp],
        designs=[design],
        optimize={"parameters": {"a": {"from": 1, "to": 8.5}}, "evaluations": 40, **search},
    )


def optimize(brpsim, scenario):
    return brpsim.json("optimize", brpsim.write(scenario))


def test_optimize_finds_the_optimum_known_by_hand(brpsim):
    (winner,) = optimize(brpsim, tilted(minimize="abs_system_imbalance_mw"))["winners"]
    print("FIGURE", winner["parameters"])
    assert winner["parameters"]["a"] == pytest.approx(5, abs=0.15)
    assert winner["metrics"]["abs_system_imbalance_mw"]["mean"] == pytest.approx(15 * math.sqrt(2 / math.pi), rel=0.01)
    assert winner["metrics"] != winner["search_metrics"]


def test_optimize_keeps_to_constraints(brpsim):
    at_least = [{"metric": "small/position", "at_least": 0.0075}]
    (winner,) = optimize(brpsim, tilted(minimize="abs_system_imbalance_mw", constraints=at_least))["winners"]
    print("FIGURE", winner["parameters"])
    assert winner["parameters"]["a"] == pytest.approx(10 * NormalDist().cdf(0.5), abs=0.1)
    assert not optimize(brpsim, tilted(minimize="brp_cost", constraints=[{"metric": "small/position", "at_least": 1}]))[
        "feasible"
    ]
    assert "'brp_cost'" in brpsim("optimize", brpsim.write(tilted(minimize="brp_cots")), status=2).stderr


def test_the_front_known_by_hand(brpsim):
    # Only a from 5 up is efficient: below it, the position is lower and the imbalance no smaller.
    winners = optimize(brpsim, tilted(minimize="abs_system_imbalance_mw", maximize="small/position", points=5))[
        "winners"
    ]
    values = [winner["parameters"]["a"] for winner in winners]
    assert len(values) == 5 and values == sorted(values) and [values[0], values[-1]] == pytest.approx([5, 8.5], abs=0.2)


def test_the_shipped_front(brpsim):
    result = brpsim.json(
        "optimize", ROOT / "scenarios/pareto-front.yaml", "--set", "optimize.evaluations=30", "--set", "replications=8"
    )
    assert len(result["winners"]) >= 2
