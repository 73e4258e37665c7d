import numpy as np
import pytest
import yaml

from program import ROOT, assert_same_bits, market

# Glachant and Saguan, Tables II and III: the forward price, and the positions of A, B and the generators.
PUBLISHED = {
    "near_1.0": [29.49, 66.48, 33.14, 99.62],
    "near_1.2": [29.64, 67.32, 33.98, 101.30],
    "near_1.4": [30.11, 69.90, 36.57, 106.47],
    "far_1.0": [28.91, 70.45, 37.12, 107.58],
    "far_1.2": [31.57, 74.15, 40.82, 114.97],
    "far_1.4": [33.83, 77.29, 43.96, 121.24],
}
OUTCOME = ["day_ahead_price", "forward_mw:A", "forward_mw:B", "forward_mw:flexible"]


@pytest.fixture
def study():
    return yaml.safe_load((ROOT / "scenarios/forward-penalties.yaml").read_text())


def means(case, names):
    return np.array([case["metrics"][name]["mean"] for name in names])


def test_parties_learn_the_published_equilibria(brpsim, study):
    cases = brpsim.run(study)["cases"]
    gaps = np.array([np.abs(means(case, OUTCOME) / PUBLISHED[case["name"]] - 1) for case in cases])
    print(f"FIGURE largest gaps: price {gaps[:, 0].max():.2%}, position {gaps[:, 1:].max():.2%}")
    assert len(cases) == 6 and gaps[:, 0].max() < 0.01 and gaps[:, 1:].max() < 0.02
    assert means(cases[5], ["tso_balance", "utility:A", "utility:flexible"]) == pytest.approx(
        [334.25, -241.86, 1985.94], rel=0.02
    )


def test_inflexible_generators_as_in_table_iv(brpsim, study):
    forward = study["day_ahead"]["forward"]
    forward["flexible"]["cost_slope"] = 6
    forward["inflexible"] = {"count": 10, "cost_slope": 6}
    study["designs"] = [{"type": "penalty", "k": 1.4, "gate_closure": "135min"}]
    found = means(brpsim.run(study)["cases"][0], [*OUTCOME, "forward_mw:inflexible", "production_cost"])
    assert found == pytest.approx([32.8, 74.1, 40.7, 60.2, 54.6, 1580.4], rel=0.01)


@pytest.mark.parametrize("design", [{"type": "penalty", "k": 1.3}, {"type": "two_price"}])
def test_money_is_conserved_and_runs_resume(brpsim, study, design):
    short = {
        **study,
        "rounds": 900,
        "burn_in": 0,
        "replications": 3,
        "period": "15min",
        "designs": [{**design, "name": "d"}],
        "log": {"level": "rounds"},
    }
    brpsim.run(short, log="whole.h5")
    log = {
        name.split("/")[-1]: values
        for name, values in brpsim.datasets("whole.h5").items()
        if name.startswith("d/rounds/")
    }
    demand_mw = log["forward_mw:A"] + log["forward_mw:B"] - log["system_imbalance_mw"]
    spent = sum(log[name] for name in ("profit:A", "profit:B", "profit:flexible", "production_cost", "tso_balance"))
    assert spent == pytest.approx(35 * demand_mw / 4, rel=1e-8)
    brpsim.run({**short, "rounds": 333, "replications": 1})
    brpsim("resume", "log.h5", "--rounds", 900, "--replications", 3)
    assert_same_bits(brpsim.datasets(), brpsim.datasets("whole.h5"))
    brpsim("report", "log.h5")


def test_certain_demand_trades_at_cost(brpsim, study):
    for group in study["brps"]:
        group["error"]["sd"] = 0
    for case in brpsim.run({**study, "rounds": 6000, "burn_in": 4000, "replications": 1})["cases"]:
        assert means(case, OUTCOME) == pytest.approx([30, 200 / 3, 100 / 3, 100], rel=0.01)


def test_errors_shrink_toward_delivery(brpsim):
    brps = [
        {
            "name": "a",
            "size_mw": 100,
            "error": {"type": "two_point", "p_high": 0.5, "sd": 0.1},
            "learner": {"type": "fixed"},
        }
    ]
    designs = [{"name": lead, "type": "single", "gate_closure": lead} for lead in ("15min", "1h", "4h")]
    cases = brpsim.run(market(brps=brps, designs=designs, forecast={"horizon": "1h", "floor": 0.2}))["cases"]
    assert [case["metrics"]["abs_system_imbalance_mw"]["mean"] for case in cases] == pytest.approx([6, 10, 18])
    assert "forecast: {horizon" in brpsim.refusal(market(designs=designs))
    change = [{"round": 10, "design": {"type": "single"}}]
    assert "gate closure" in brpsim.refusal(market(designs=designs, forecast={"horizon": "1h"}, interventions=change))


def test_what_cannot_work_is_refused(brpsim, study):
    assert "flexible generators do the balancing" in brpsim.refusal({**study, "balancing": {"up": [], "down": []}})
    assert "lacks the key 'balancing'" in brpsim.refusal(market(balancing=None))
    study["day_ahead"]["forward"]["flexible"]["risk_aversion"] = 0
    assert "risk_aversion" in brpsim.refusal(study)


def test_the_ladder_follows_the_supply_line(brpsim, study):
    scenario = {**study, "rounds": 400, "burn_in": 0, "designs": [{"type": "dual"}], "log": {"level": "rounds"}}
    assert "warm_up" in brpsim("run", brpsim.write(scenario), "-o", "log.h5").stderr
    log = {name.split("/")[-1]: values for name, values in brpsim.datasets().items() if name.startswith("dual/rounds/")}
    sold, long_mw = log["forward_mw:flexible"], log["system_imbalance_mw"]
    assert log["price_short"] == pytest.approx(0.3 * (sold - np.minimum(long_mw, 0)), abs=1e-4)
    assert log["price_long"] == pytest.approx(0.3 * (sold - np.maximum(long_mw, 0)), abs=1e-4)


@pytest.mark.parametrize(
    "command, path", [("auction", "auctions/example-12-4"), ("equilibrium", "equilibria/gate-closure-sweep")]
)
def test_run_points_to_the_command_for_other_scenarios(brpsim, command, path):
    assert f"use 'brpsim {command}'" in brpsim("run", ROOT / f"scenarios/{path}.yaml", status=2).stderr
