import os
import pty
import signal
import time

import h5py
import numpy as np
import pytest
import xarray
import yaml

from program import assert_same_bits, market, steady

METRICS = [
    "brp_cost",
    "system_imbalance_mw",
    "abs_system_imbalance_mw",
    "short_share",
    "balancing_cost",
    "tso_balance",
    "price_short",
    "price_long",
    "unserved_mw",
]
ROUNDS = [
    "system_imbalance_mw",
    "external_imbalance_mw",
    "day_ahead_price",
    "marginal_price",
    "average_price",
    "price_short",
    "price_long",
    "unserved_mw",
    "provider_payment",
    "tso_balance",
]


def test_a_round_worked_by_hand(brpsim):
    # Short by 20 MW, so m = 100. Only the short BRP loses under two prices: 50 * 30 MW * 0.25 h.
    result = brpsim.run(market(brps=[steady("a", -30), steady("b", 14)], external_imbalance_mw=-4))
    single, nordic = ([case["metrics"][name]["mean"] for name in METRICS] for case in result["cases"])
    assert single == pytest.approx([200, -20, 20, 1, 250, 0, 100, 100, 0], abs=1e-9)
    assert nordic == pytest.approx([375, -20, 20, 1, 250, 175, 100, 50, 0], abs=1e-9)
    assert result["cases"][0]["groups"]["b"]["position"]["mean"] == pytest.approx(0.014)


def test_metrics_and_intervals_follow_from_the_log(brpsim):
    result = brpsim.run(market())
    log = brpsim.datasets()
    costs = {case: log[f"{case}/agents/cost"][:, 50:].sum(axis=2).mean(axis=1) for case in ("single", "nordic")}
    assert log["nordic/summary/brp_cost"] == pytest.approx(costs["nordic"])
    gap = costs["nordic"] - costs["single"]
    margin = 4.302653 * gap.std(ddof=1) / np.sqrt(3)  # Student's t at 2 degrees of freedom
    assert result["baseline"] == "single"
    assert result["cases"][1]["metrics"]["brp_cost"]["difference"] == pytest.approx(
        {"mean": gap.mean(), "low": gap.mean() - margin, "high": gap.mean() + margin}, rel=1e-5
    )
    assert brpsim.json("compare", "log.h5") == result
    turned = brpsim.json("compare", "log.h5", "--baseline", "nordic")
    assert turned["cases"][0]["metrics"]["brp_cost"]["difference"]["mean"] == pytest.approx(-gap.mean())
    assert "vs single" in brpsim("compare", "log.h5").stdout


def test_all_designs_see_the_same_errors(brpsim):
    brpsim.run(market())
    log = brpsim.datasets()
    single, nordic = (
        log[f"{case}/agents/imbalance_mw"] - log[f"{case}/agents/intentional_mw"] for case in ("single", "nordic")
    )
    assert single == pytest.approx(nordic, abs=1e-12)
    assert (log["single/agents/intentional_mw"] != log["nordic/agents/intentional_mw"]).any()


def test_numbers_do_not_depend_on_threads_or_on_how_many_replications_run(brpsim):
    brpsim.run(market(replications=37, rounds=5000), "--threads", 1)
    many = brpsim.datasets()
    for threads in (2, 7):
        brpsim.run(market(replications=37, rounds=5000), "--threads", threads)
        assert_same_bits(brpsim.datasets(), many)
    for count in (1, 5):
        brpsim.run(market(replications=count, rounds=5000))
        few = {name: values for name, values in brpsim.datasets().items() if len(values) == count != len(many[name])}
        assert len(few) > 50
        assert_same_bits(few, {name: many[name][:count] for name in few})


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_the_log_opens_in_xarray_with_named_dimensions(brpsim, engine):
    brpsim.run(market(log={"level": "agents", "every": 7}))
    dimensions = {
        "summary": (METRICS, ("replication",)),
        "rounds": (ROUNDS, ("replication", "round")),
        "agents": (["intentional_mw", "imbalance_mw", "cost"], ("replication", "round", "agent")),
        "groups": (["position"], ("replication", "group")),
        "trace": (["mean"], ("replication", "first_round", "quantity")),
        "policies/small": (["probability"], ("replication", "rounds_done", "option")),
    }
    for table, (names, expected) in dimensions.items():
        with xarray.open_dataset(brpsim.folder / "log.h5", group=f"cases/nordic/{table}", engine=engine) as data:
            for name in names:
                assert data[name].dims == expected and np.isfinite(data[name]).all()
            if "round" in expected:
                assert list(data["round"]) == list(range(0, 200, 7))


def test_the_log_describes_itself_and_reproduces_the_run(brpsim):
    brpsim.run(market(seed=9), "--set", "brps.small.count=4", "--set", "designs[1].type=dual")
    with h5py.File(brpsim.folder / "log.h5") as log:
        assert [log.attrs[key] for key in ("format_version", "seed", "complete")] == [1, 9, 1]
        scenario = log.attrs["scenario"]
        assert all("units" in log["cases"][name].attrs for name in brpsim.datasets())
        assert log["cases/single/agents/cost"].compression == "gzip"
    assert yaml.safe_load(scenario)["brps"][0]["count"] == 4
    brpsim.run(scenario, log="again.h5")
    assert_same_bits(brpsim.datasets("again.h5"), brpsim.datasets())


def test_levels_and_thinning_change_only_what_is_logged(brpsim):
    full = brpsim.run(market(rounds=9000))
    every_round = brpsim.datasets()["single/rounds/price_short"]
    assert brpsim.run(market(rounds=9000, log={"level": "rounds", "every": 2})) == full
    assert (brpsim.datasets()["single/rounds/price_short"] == every_round[:, ::2]).all()
    assert "single/agents/cost" not in brpsim.datasets()
    assert brpsim.run(market(rounds=9000, log={"level": "summary"})) == full
    assert "single/rounds/price_short" not in brpsim.datasets()


def test_interventions_apply_from_their_round(brpsim):
    brpsim.run(
        market(
            brps=[steady("a", -5)],
            interventions=[
                {"round": 100, "outage": {"brp": "a", "mw": 40, "periods": 8}},
                {"round": 20, "only": "single", "design": {"type": "penalty", "k": 2}},
                {"round": 150, "balancing": {"up": [{"mw": 50, "price": 70}]}},
            ],
        )
    )
    log = brpsim.datasets()
    assert list(log["single/rounds/system_imbalance_mw"][0]) == [-5] * 100 + [-45] * 8 + [-5] * 92
    assert list(log["nordic/rounds/price_short"][1]) == [60] * 100 + [100] * 8 + [60] * 42 + [70] * 50
    assert list(log["single/rounds/price_short"][2]) == [60] * 20 + [120] * 80 + [200] * 8 + [120] * 42 + [140] * 50


@pytest.mark.parametrize(
    "setting, within, between",
    [(0.4, 0.4, 0.4), ({"groups": ["passive", "small"], "matrix": [[1, -0.5], [-0.5, 0.3]]}, 0.3, -0.5)],
)
def test_errors_have_the_correlation_asked_for(brpsim, setting, within, between):
    brpsim.run(market(rounds=20000, error_correlation=setting, designs=[{"type": "single"}]))
    log = brpsim.datasets()
    errors = (log["single/agents/imbalance_mw"] - log["single/agents/intentional_mw"]).reshape(-1, 4)
    assert errors.std(axis=0) == pytest.approx([3, 3, 3, 10], rel=0.015)
    assert np.corrcoef(errors.T)[0, 1:] == pytest.approx([within, within, between], abs=0.015)


def test_a_used_up_ladder_is_counted_and_warned_about(brpsim):
    outage = {"round": 3, "outage": {"brp": "a", "mw": 130, "periods": 8}}
    result = brpsim("run", brpsim.write(market(brps=[steady("a", 0)], interventions=[outage])))
    assert "used up in 24 of 600 rounds" in " ".join((result.stdout + result.stderr).split())
    assert brpsim.json("compare", "scenario.h5")["cases"][0]["unserved_rounds"] == 24


def test_a_log_is_replaced_only_with_force(brpsim):
    brpsim.write("precious", "scenario.h5")
    assert "--force" in brpsim.refusal(market())
    assert "own inputs" in brpsim.refusal(market(), "-o", "scenario.yaml", "--force")
    assert (brpsim.folder / "scenario.h5").read_text() == "precious"
    brpsim("run", "scenario.yaml", "--force")
    assert sorted(path.name for path in brpsim.folder.iterdir()) == ["scenario.h5", "scenario.yaml"]


def test_progress_shows_on_a_terminal_and_an_interrupted_log_says_so(brpsim):
    terminal, end = pty.openpty()
    process = brpsim.start("run", brpsim.write(market(rounds=10**10, log={"level": "summary"})), stderr=end)
    os.close(end)
    shown = b""
    while b" days left" not in shown and b"min left" not in shown and b" s left" not in shown:
        shown += os.read(terminal, 1000)
        time.sleep(0.01)
    assert "another run" in brpsim("run", "scenario.yaml", "--force", status=2).stderr
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    with h5py.File(brpsim.folder / "scenario.h5") as log:
        assert log.attrs["complete"] == 0
    assert "unfinished" in brpsim("compare", "scenario.h5", status=2).stderr
