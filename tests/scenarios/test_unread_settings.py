"""Each numeric key of a scenario either changes a result, or is named by the check that nothing reads it."""
import copy
import json
import os
import subprocess
import sys
from random import Random

import h5py
import pytest
import yaml

from features import FEATURES, NEEDS, combined
from program import ROOT

sys.path.append(str(ROOT / "tests/pinned"))
from pinned_markets import MARKETS  # noqa: E402

# They say how long and how often to run, and what to keep.
OF_THE_RUN = {"version", "rounds", "burn_in", "replications", "every"}
SHARED = {"design": ["steps", "intraday"], "strategy": ["steps", "foreign_market"]}
SCENARIOS = {
    "base": combined(),
    **{name: combined(name) for name in FEATURES},
    **{name: market for name, market in MARKETS.items() if name.startswith(("learner-", "design-", "strategy-"))},
}


def numeric_paths(node, path=()):
    if isinstance(node, (dict, list)):
        for key, item in node.items() if isinstance(node, dict) else enumerate(node):
            yield from numeric_paths(item, (*path, key))
    elif isinstance(node, (int, float)) and not isinstance(node, bool) and path[-1] not in OF_THE_RUN:
        yield path


def is_passed_over(path):
    """`best_response` takes only the ends of its options, but a range must have a count."""
    return path[-2:] == ("options", "count")


def at(node, path):
    for key in path:
        node = node[key]
    return node


def other_values(value, random):
    """From mild to drastic, since a limit that is far off changes nothing until it is brought near."""
    whole = isinstance(value, int)
    mild = value + 1 if whole and value else value * random.uniform(1.1, 1.4) or random.uniform(0.2, 0.6)
    return [other for other in (mild, 0, 1, value // 2, 30, 1000, -1000, 1e-3, 9999.5) if other != value]


def outcome(brpsim, scenario):
    """The metrics and the check, or nothing if the scenario is refused."""
    command = [brpsim.program, "run", brpsim.write(scenario), "-o", "log.h5", "--force", "--json", "--threads=1"]
    result = subprocess.run(command, cwd=brpsim.folder, capture_output=True)
    if result.returncode != 0:
        return None
    (case,) = json.loads(result.stdout)["cases"]
    (check,) = (check for check in case["checks"] if check["name"] == "unread")
    return case["metrics"], check


def with_defaults(brpsim, scenario):
    brpsim.run(scenario)
    with h5py.File(brpsim.folder / "log.h5") as log:
        return yaml.safe_load(log.attrs["scenario"])


def is_read_or_named(brpsim, scenario, metrics, path, random):
    name = next(key for key in reversed(path) if isinstance(key, str))
    accepted = False
    for value in other_values(at(scenario, path), random):
        changed = copy.deepcopy(scenario)
        at(changed, path[:-1])[path[-1]] = value
        if found := outcome(brpsim, changed):
            accepted = True
            changed_metrics, check = found
            # Where rounds call a solver, the check says that it would take too long.
            if changed_metrics != metrics or f"{name}'" in check["message"] or check["status"] == "not_checked":
                return True
    return not accepted


@pytest.mark.parametrize("name", SCENARIOS)
def test_a_number_is_read_or_named(brpsim, name):
    random = Random(f"{name} {os.environ.get('BRPSIM_SEED', 1)}")
    scenario = with_defaults(brpsim, SCENARIOS[name])
    metrics, _ = outcome(brpsim, scenario)
    paths = list(numeric_paths(scenario))
    if name != "base":  # what every scenario has is tried once
        shared = with_defaults(brpsim, combined(*SHARED.get(name.split("-")[0], NEEDS.get(name, "").split())))
        paths = sorted(set(paths) - set(numeric_paths(shared)), key=paths.index)
    paths = [path for path in paths if not is_passed_over(path)]
    assert not [str(path) for path in paths if not is_read_or_named(brpsim, scenario, metrics, path, random)]
