"""Drives the built program as a user would."""
import copy
import json
import os
import signal
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
import yaml

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("BRPSIM_PROGRAM", ROOT / "build/release/brpsim"))
DATA = ROOT.parent / "shared/data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="operators' data files are not in ../shared/data")

MARKET = {
    "rounds": 200,
    "burn_in": 50,
    "replications": 3,
    "day_ahead": {"price": 50},
    "balancing": {
        "up": [{"mw": 10, "price": 60}, {"mw": 90, "price": 100}],
        "down": [{"mw": 10, "price": 40}, {"mw": 90, "price": -10}],
    },
    "brps": [
        {
            "name": "small",
            "count": 3,
            "size_mw": 200,
            "error": {"type": "normal", "sd": 0.015},
            "options": {"from": -0.02, "to": 0.02, "count": 5},
            "learner": {"type": "softmax"},
        },
        {
            "name": "passive",
            "size_mw": 1000,
            "error": {"type": "normal", "sd": 0.01},
            "learner": {"type": "fixed", "position": 0},
        },
    ],
    "designs": [{"name": "single", "type": "single"}, {"name": "nordic", "type": "two_price"}],
    "log": {"level": "agents"},
}


def market(**changes):
    return {key: value for key, value in copy.deepcopy({**MARKET, **changes}).items() if value is not None}


def steady(name, mw, size_mw=1000):
    """A BRP whose imbalance is always `mw`."""
    return {"name": name, "size_mw": size_mw, "learner": {"type": "fixed", "position": mw / size_mw}}


def heed_ctrl_c():
    """Tests that run as a background job would pass it on as ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


class Program:
    def __init__(self, folder, program=PROGRAM):
        self.folder = folder
        self.program = program

    def __call__(self, *arguments, status=0):
        result = subprocess.run([self.program, *map(str, arguments)], cwd=self.folder, capture_output=True, text=True)
        assert result.returncode == status, result.stderr
        return result

    def start(self, *arguments, **options):
        return subprocess.Popen(
            [self.program, *map(str, arguments)],
            cwd=self.folder,
            **{"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "preexec_fn": heed_ctrl_c, **options},
        )

    def json(self, *arguments):
        return json.loads(self(*arguments, "--json").stdout)

    def write(self, content, name="scenario.yaml"):
        text = content if isinstance(content, str) else yaml.dump(content, Dumper=yaml.CSafeDumper, sort_keys=False)
        (self.folder / name).write_text(text)
        return name

    def run(self, scenario, *options, log="log.h5"):
        return self.json("run", self.write(scenario), "-o", log, "--force", *options)

    def datasets(self, log="log.h5"):
        """Every dataset under /cases, by its path there."""
        found = {}
        with h5py.File(self.folder / log) as file:
            file["cases"].visititems(
                lambda name, item: found.update({name: item[:]}) if isinstance(item, h5py.Dataset) else None
            )
        return found

    def state(self, case, log="log.h5"):
        """The first replication's final state, by name."""
        with h5py.File(self.folder / log) as file:
            values = file[f"cases/{case}/state/values"]
            layout = [line.split(" ", 1) for line in values.attrs["layout"].splitlines()]
            parts = np.split(values[0], np.cumsum([int(length) for length, _ in layout]))
        return {name: part for (_, name), part in zip(layout, parts)}

    def refusal(self, scenario, *options):
        """The message for a bad scenario, having checked that nothing was written."""
        name = self.write(scenario)
        before = set(self.folder.iterdir())
        result = self("run", name, *options, status=2)
        assert set(self.folder.iterdir()) == before and result.stdout == ""
        return result.stderr


def assert_same_bits(first, second):
    assert first.keys() == second.keys()
    for name, values in first.items():
        assert values.shape == second[name].shape, name
        if values.dtype == object:
            assert values.tolist() == second[name].tolist(), name
        else:
            assert values.tobytes() == second[name].tobytes(), name
