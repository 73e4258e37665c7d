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


def test_a_stored_scenario_gives_the_numbers_of_its_stored_log(brpsim):
    brpsim("run", "scenarios/small.yaml")
    assert_holds(brpsim.datasets("small.h5"), brpsim.datasets("finished.h5"))


def test_a_stored_log_is_extended(brpsim):
    brpsim("run", "scenarios/small.yaml", "--set", "rounds=100", "--set", "replications=3")
    brpsim("resume", "finished.h5", "--rounds", 100, "--replications", 3)
    assert_same_bits(brpsim.datasets("finished.h5"), brpsim.datasets("small.h5"))


def test_a_stored_checkpoint_is_resumed(brpsim):
    # Its run was killed some way into a million rounds. An unfinished run can be cut short, but not below a checkpoint
    # without computing it again, so a changed seed in the log shows that the checkpoint's rounds were taken over.
    rounds = int((brpsim.folder / "killed.rounds").read_text()) + 50
    brpsim("run", "scenarios/gaming-and-zones.yaml", "--set", f"rounds={rounds}", *KILLED_WITH, "-o", "whole.h5")
    brpsim("resume", "killed.h5", "--rounds", rounds)
    assert_same_bits(brpsim.datasets("killed.h5"), brpsim.datasets("whole.h5"))
