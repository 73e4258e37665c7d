"""Short runs whose every number is stored, so that any change shows in a diff. They detect change, and prove nothing
right. After a change that is meant, rewrite them with BRPSIM_REPIN=1 pytest tests/pinned, and read the diff."""
import json
import os
import shutil
import zlib
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest
import yaml

from downloads import write_downloads
from pinned_markets import MARKETS
from program import ROOT
from shortened import last_case_only

TRACES = Path(__file__).parent / "traces"
SHORT = ["--set", "rounds=240", "--set", "burn_in=40", "--set", "replications=2", "--set", "log={level: agents}"]


def stems(pattern):
    return [str(path.relative_to(ROOT / "scenarios").with_suffix("")) for path in sorted(ROOT.glob(pattern))]


def trace_of_log(brpsim):
    """A line for each metric and table: its mean, and a checksum of all its values in all cases."""
    datasets = brpsim.datasets()
    found = defaultdict(list)
    for path, values in datasets.items():
        case, table, *_, name = path.split("/")
        if path.endswith("trace/mean"):
            for column, label in enumerate(datasets[f"{case}/trace/quantity"]):
                found[label.decode()].append(values[:, :, column])
        elif table == "rounds" and name not in ("replication", "round"):
            found[name].append(values)
        elif name == "probability" or (table.startswith("agents") and values.ndim == 3):
            found[path.partition("/")[2]].append(values)
    flat = {name: np.concatenate([part.ravel() for part in parts]) for name, parts in found.items()}
    return [f"{name} {values.mean():.9g} {zlib.crc32(values.tobytes()):08x}" for name, values in sorted(flat.items())]


def trace_of_json(value, path=""):
    """A line for each number."""
    if isinstance(value, (dict, list)):
        entries = value.items() if isinstance(value, dict) else enumerate(value)
        return [line for key, entry in entries for line in trace_of_json(entry, f"{path}/{key}")]
    return [f"{path} {json.dumps(value)}"] if isinstance(value, (int, float)) else []


def assert_pinned(name, lines):
    path = TRACES / f"{name.replace('/', '-')}.txt"
    if os.environ.get("BRPSIM_REPIN"):
        path.write_text("\n".join(lines) + "\n")
    assert lines == path.read_text().splitlines()


@pytest.fixture(scope="module")
def shipped(tmp_path_factory):
    folder = shutil.copytree(
        ROOT / "scenarios", tmp_path_factory.mktemp("pinned") / "scenarios", ignore=shutil.ignore_patterns("downloads")
    )
    write_downloads(folder)
    return folder


@pytest.mark.parametrize("name", stems("scenarios/*.yaml"))
def test_a_shipped_study(brpsim, shipped, name):
    path = shipped / f"{name}.yaml"
    # Interventions move forward, so that the short run meets them.
    changes = yaml.safe_load(path.read_text()).get("interventions", [])
    moved = [f"--set=interventions.{i}.round={60 + 20 * i}" for i, entry in enumerate(changes) if entry["round"] > 200]
    brpsim("run", path, "-o", "log.h5", *SHORT, *moved)
    assert_pinned(name, trace_of_log(brpsim))


@pytest.mark.parametrize("name", stems("scenarios/auctions/*.yaml") + stems("scenarios/equilibria/*.yaml"))
def test_a_shipped_solver_input(brpsim, name):
    path = ROOT / f"scenarios/{name}.yaml"
    shorter = [f"--set={key}={json.dumps(value)}" for key, value in last_case_only(path).items()]
    lines = trace_of_json(brpsim.json("auction" if name.startswith("auctions") else "equilibrium", path, *shorter))
    assert_pinned(name, [*lines[:40], f"all {len(lines)} numbers {zlib.crc32(' '.join(lines).encode()):08x}"])


@pytest.mark.parametrize("name", MARKETS)
def test_a_market(brpsim, name):
    brpsim.run(MARKETS[name])
    assert_pinned(name, trace_of_log(brpsim))


@pytest.mark.parametrize("name", ["learner-softmax", "strategies-given"])
def test_an_audit(brpsim, name):
    brpsim.run(MARKETS[name])
    (case, *_) = brpsim.json("audit", "log.h5", "--rounds", 50)["cases"]
    assert_pinned(f"audit-{name}", trace_of_json({key: case[key] for key in ("nash_gap", "groups", "strategies")}))


@pytest.mark.parametrize("topic, prefix", [("learners", "learner"), ("designs", "design"), ("strategies", "strategy")])
def test_every_type_is_pinned(brpsim, topic, prefix):
    names = [kind["name"] for kind in brpsim.json("list", topic)[topic]]
    assert [name for name in names if f"{prefix}-{name}" not in MARKETS] == []
