"""What a release stored opens in every later one. The files under format-*/ must never be changed or made again."""
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

from program import Program, assert_same_bits

STORED = Path(__file__).parent / "format-1"
COMMANDS = {
    "auction": "auction",
    "curves": "auction",
    "competitive": "equilibrium",
    "supply-function": "equilibrium",
    "search": "optimize",
}


@pytest.fixture
def brpsim(tmp_path):
    return Program(shutil.copytree(STORED, tmp_path / "stored"))


@pytest.mark.parametrize("name", [path.stem for path in sorted(STORED.glob("scenarios/*.yaml")) if path.stem != "base"])
def test_a_stored_scenario_runs(brpsim, name):
    assert brpsim.json("check", f"scenarios/{name}.yaml")["valid"]
    assert brpsim.json(COMMANDS.get(name, "run"), f"scenarios/{name}.yaml")


def test_a_stored_log_is_read_whole(brpsim):
    stored = brpsim.datasets("finished.h5")
    for case in brpsim.json("compare", "finished.h5")["cases"]:
        costs = stored[f"{case['name']}/agents/cost"][:, 16:].sum(axis=2)
        assert case["metrics"]["brp_cost"]["mean"] == pytest.approx(costs.mean())
    assert len(brpsim("export", "finished.h5", "--table", "agents").stdout.splitlines()) > 2 * 2 * 48 * 3
    assert brpsim.json("audit", "finished.h5", "--rounds", 20)["cases"]
    brpsim("report", "finished.h5")


def assert_holds(new, old):
    """Later releases may add datasets and metrics, which moves the state and the trace."""
    for name, values in old.items():
        if name.split("/")[1] in ("summary", "groups", "rounds", "agents", "policies") and values.dtype != object:
            np.testing.assert_array_equal(new[name], values, name)


def assert_continues(resumed, unbroken):
    """The same bits, but that what the first release did not record is NaN for the rounds that it ran."""
    known = Program(STORED).datasets("finished.h5")
    recorded = {name.split("/", 1)[1] for name in known if name.split("/")[1] in ("summary", "rounds", "agents")}
    for name, values in resumed.items():
        if values.dtype == float and name.split("/", 1)[1] not in recorded:
            assert name.split("/")[1] == "summary" or np.isnan(values).mean() < 0.5, name
            resumed[name] = np.where(np.isnan(values), unbroken[name], values)
    assert_same_bits(resumed, unbroken)


def test_a_stored_scenario_gives_the_numbers_of_its_stored_log(brpsim):
    brpsim("run", "scenarios/small.yaml")
    assert_holds(brpsim.datasets("small.h5"), brpsim.datasets("finished.h5"))


def test_a_stored_log_is_extended(brpsim):
    brpsim("run", "scenarios/small.yaml", "--set", "rounds=100", "--set", "replications=3")
    brpsim("resume", "finished.h5", "--rounds", 100, "--replications", 3)
    assert_continues(brpsim.datasets("finished.h5"), brpsim.datasets("small.h5"))


@pytest.fixture
def unbroken(brpsim):
    # The stored run began when learners saw no publication delay, and it goes on so.
    changes = ["--set=rounds=200", "--set=replications=2", "--set=designs.0.delays_rounds=false"]
    brpsim("run", "scenarios/gaming-and-zones.yaml", *changes, "-o", "whole.h5")
    return brpsim.datasets("whole.h5")


def test_a_stored_checkpoint_is_resumed(brpsim, unbroken):
    brpsim("resume", "killed.h5", "--rounds", 200)
    # The rounds before the kill keep the share of art. 55 breaches as the first release counted it.
    holds_that_share = ("dutch/summary/art55_breach_share:south", "dutch/trace/mean", "dutch/state/values")
    resumed = brpsim.datasets("killed.h5")
    assert_continues({**resumed, **{name: unbroken[name] for name in holds_that_share}}, unbroken)
    state, whole = brpsim.state("dutch", "killed.h5"), brpsim.state("dutch", "whole.h5")
    assert_same_bits(*({name: part[name] for name in whole if "history" not in name} for part in (state, whole)))


def test_the_rounds_of_a_stored_checkpoint_are_not_computed_again(brpsim, unbroken):
    # It was killed after 75 rounds of its first replication, which makes 19 rows. Other prices show what is run now.
    with h5py.File(brpsim.folder / "killed.h5", "r+") as log:
        content = log["inputs/0/content"]
        content[:] = np.frombuffer(content[:].tobytes().replace(b",40,", b",45,"), content.dtype)
    brpsim("resume", "killed.h5", "--rounds", 200)
    same = brpsim.datasets("killed.h5")["dutch/rounds/day_ahead_price"] == unbroken["dutch/rounds/day_ahead_price"]
    assert same[0, :19].all() and not same[0, 19:].all() and not same[1, :19].all()
