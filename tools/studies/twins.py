#!/usr/bin/python3
"""Tries `brpsim assess` on made-up markets whose behaviour it does not know, and sets its answers beside the truth.

Each twin is run under today's rule and a reform. One replication under today's rule becomes the record.
With --record, it only writes the synthetic record that ships with brpsim.
"""
import argparse
import json
import math
import random
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import h5py

ROOT = Path(__file__).resolve().parents[2]
Keys = dict[str, Any]
BURN_IN = 20000
METRICS = ("abs_system_imbalance_mw", "system_cost", "brp_cost")
REFORMS = [("single", "two_price"), ("two_price", "single"), ("average", "single"), ("dual", "single"),
           ("single", "average"), ("single", "dual")]


def ladder(slope: float, bend: float, sd_mw: float) -> Keys:
    step_mw = sd_mw / 8
    offsets = [slope * mw * (1 + bend * mw / sd_mw) for mw in ((k + 0.5) * step_mw for k in range(80))]
    sides = {side: [{"mw": step_mw, "price": sign * offset} for offset in offsets]
             for side, sign in (("up", 1), ("down", -0.8))}
    return {"relative_to_day_ahead": True, **sides}


def twin(seed: int, days: int) -> Keys:
    """Every second one has a learner, errors or costs that the fit does not assume."""
    draw = random.Random(seed)
    slope, external_mw, count = draw.uniform(0.1, 1), draw.uniform(60, 200), draw.choice([4, 6, 10, 20])
    memory = draw.choice([0, 0.5, 0.8])
    group: Keys = {
        "name": "active", "count": count, "size_mw": 1000,
        "error": {"type": "normal", "sd": draw.uniform(0.3, 1) * external_mw / 1000 / math.sqrt(count)},
        "information": {"own": draw.uniform(0.25, 0.9), "system": draw.uniform(0.05, 0.7)},
        "options": {"from": -0.3, "to": 0.3, "count": 9},
    }
    market = {"impact": slope * math.exp(draw.uniform(math.log(0.1), math.log(2)))}
    oddity = seed // 2 % 5 if seed % 2 else None
    if oddity == 0:
        group["error"].update(type="student_t", df=4, autocorrelation=0.6)
    elif oddity == 1:
        group.update(learner={"type": "policy_gradient"}, options={"from": -0.03, "to": 0.03, "count": 7})
    elif oddity == 2:
        group["learner"] = {"type": "best_response", "risk_aversion": 0.3 * 1000 * count / (slope * external_mw**2)}
    elif oddity == 3:
        group["information"]["common"] = 0.7
        market["half_spread"] = 0.05 * slope * external_mw
    elif oddity == 4:
        group["options"] = {"from": -external_mw / count / 1500, "to": external_mw / count / 1500, "count": 3}
    today, reform = REFORMS[seed // 2 % len(REFORMS)]
    return {
        "seed": seed, "rounds": BURN_IN + 96 * days, "burn_in": BURN_IN, "replications": 8,
        "day_ahead": {"price": {"type": "normal", "mean": 80, "sd": 25, "autocorrelation": 0.95}},
        "intraday": {"market": market},
        "external_imbalance_mw": {"type": "normal", "sd": external_mw, "autocorrelation": memory},
        "balancing": ladder(slope, draw.choice([0, 0.3]), external_mw),
        "brps": [group],
        "designs": [{"name": "today", "type": today}, {"name": "reform", "type": reform}],
    }


@dataclass
class Runner:
    program: Path
    folder: Path

    def json(self, *arguments: object) -> Any:
        command = [str(self.program), *map(str, arguments), "--json"]
        return json.loads(subprocess.run(command, cwd=self.folder, check=True, capture_output=True).stdout)

    def truth_and_record(self, scenario: Keys, with_index: bool) -> tuple[dict[str, float], str]:
        (self.folder / "twin.yaml").write_text(json.dumps(scenario))
        today, reform = (case["metrics"] for case in self.json("run", "twin.yaml", "--force")["cases"])
        names = ["system_imbalance_mw", "price_short", "price_long", "day_ahead_price"]
        names += ["intraday_price"] if with_index else []
        with h5py.File(self.folder / "twin.h5") as log:
            columns = [log[f"cases/today/rounds/{name}"][0, BURN_IN:] for name in names]
        start = datetime(2030, 1, 1)
        rows = [f"{start + timedelta(minutes=15 * at):%Y-%m-%dT%H:%MZ}," + ",".join(f"{value:.1f}" for value in values)
                for at, values in enumerate(zip(*columns))]
        truth = {name: reform[name]["mean"] - today[name]["mean"] for name in METRICS}
        return truth, "\n".join([",".join(["time", *names]), *rows]) + "\n"

    def trial(self, seed: int, days: int, *options: object) -> tuple[dict[str, float], Any]:
        """The true changes, and the assessment. Every third twin has an intraday index in its record."""
        scenario = twin(seed, days)
        truth, record = self.truth_and_record(scenario, seed % 3 == 0)
        (self.folder / "record.csv").write_text(record)
        today, reform = (design["type"] for design in scenario["designs"])
        return truth, self.json("assess", "record.csv", "--today", today, "--reform", reform, *options)


def synthetic_record(runner: Runner) -> str:
    scenario = twin(2, 56)
    scenario["external_imbalance_mw"] = {"type": "student_t", "df": 6, "sd": 120, "autocorrelation": 0.75}
    scenario["brps"][0]["learner"] = {"type": "best_response", "reluctance": 1}
    scenario["balancing"]["moves"] = {
        side + "_scale": {"type": "student_t", "df": 4, "mean": 1, "sd": 0.3, "autocorrelation": 0.7}
        for side in ("up", "down")
    }
    truth, record = runner.truth_and_record(scenario, False)
    print("the true changes per round, from two_price to single:", truth)
    return "# Synthetic: made by tools/studies/twins.py under two_price. It is no real market.\n" + record


def summarise(trials: list[tuple[dict[str, float], Any]]) -> None:
    for name in METRICS:
        rows = [(truth[name], found["reforms"][0]["changes"][name]) for truth, found in trials]
        levels = [abs(found["today"]["system_cost" if name == "brp_cost" else name]["central"]) for _, found in trials]
        covered = sum(change["low"] <= true <= change["high"] for true, change in rows)
        central, frozen = ([abs(change[key] - true) / level for (true, change), level in zip(rows, levels)]
                           for key in ("central", "frozen"))
        widths = [(change["high"] - change["low"]) / level for (_, change), level in zip(rows, levels)]
        print(f"{name}: covered in {covered} of {len(rows)}; mean error {statistics.mean(central):.1%} of today's "
              f"level, and {statistics.mean(frozen):.1%} if frozen; median width {statistics.median(widths):.0%} "
              f"({min(widths):.0%} to {max(widths):.0%})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build/release/brpsim")
    parser.add_argument("--first", type=int, default=201, help="the first seed")
    parser.add_argument("--count", type=int, default=24)
    parser.add_argument("--record", type=Path, help="where to write the synthetic record")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        runner = Runner(arguments.program.resolve(), Path(folder))
        if arguments.record:
            arguments.record.write_text(synthetic_record(runner))
            return
        trials = []
        for seed in range(arguments.first, arguments.first + arguments.count):
            trials.append(runner.trial(seed, 140))
            truth, found = trials[-1]
            change, level = found["reforms"][0]["changes"][METRICS[0]], found["today"][METRICS[0]]["central"]
            print(seed, *(design["type"] for design in twin(seed, 1)["designs"]),
                  f"imbalance: true {truth[METRICS[0]] / level:+.1%},",
                  ", ".join(f"{key} {change[key] / level:+.1%}" for key in ("central", "low", "high")),
                  "" if found["reliable"] else "(doubted)", flush=True)
        summarise(trials)


if __name__ == "__main__":
    main()
