"""Runs and times the program for the benchmark's sections."""
import json
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

import yaml

ROOT = Path(__file__).resolve().parents[2]
Scenario = dict[str, Any]


@dataclass
class Timing:
    seconds: float
    peak_mb: float
    output: str

    def json(self) -> Any:
        return json.loads(self.output)


@dataclass
class Tries:
    """One figure from each turn. It prints as the median and the range."""

    values: list[float]

    def __truediv__(self, other: "Tries") -> "Tries":
        return Tries([ours / theirs for ours, theirs in zip(self.values, other.values)])

    def map(self, change: Callable[[float], float]) -> "Tries":
        return Tries([change(value) for value in self.values])

    def __format__(self, form: str) -> str:
        return f"{statistics.median(self.values):{form}} ({min(self.values):{form}} to {max(self.values):{form}})"


def agent_steps(scenario: Scenario) -> float:
    groups = [group for kind in ("brps", "providers", "strategies") for group in scenario.get(kind, [])]
    agents = sum(group.get("count", 1) for group in groups)
    return float(agents * scenario["rounds"] * scenario["replications"] * len(scenario["designs"]))


def resized(scenario: Scenario, counts: list[int]) -> Scenario:
    """With these numbers of BRPs in the groups, each group as large in MW as before."""
    groups = zip(scenario["brps"], counts)
    return {**scenario, "brps": [{**g, "count": n, "size_mw": g["size_mw"] * g["count"] / n} for g, n in groups]}


def show(label: str, figure: str) -> None:
    print(f"  {label:<66} {figure}", flush=True)


@dataclass
class Bench:
    program: Path
    reference: Path  # holds workload.yaml and baseline.py
    scratch: Path
    repeats: int

    def workload(self, **changes: Any) -> Scenario:
        return {**yaml.safe_load((self.reference / "workload.yaml").read_text()), **changes}

    def baseline(self) -> Any:
        script = self.reference / "baseline.py"
        return json.loads(subprocess.run([sys.executable, script], check=True, capture_output=True).stdout)

    def in_turns(self, *measures: Callable[[], float]) -> list[Tries]:
        """They take turns, so that a busy spell of the machine hits all alike."""
        turns = [[measure() for measure in measures] for _ in range(self.repeats)]
        return [Tries(list(tries)) for tries in zip(*turns)]

    def step_seconds(self, scenario: Scenario) -> Callable[[], float]:
        return lambda: self.run(scenario, repeats=1).seconds / agent_steps(scenario)

    def baseline_step_seconds(self) -> float:
        return 1 / float(self.baseline()["agent_steps_per_s"])

    def cost_ratios(self, scenarios: dict[str, Scenario]) -> dict[str, Tries]:
        """Each one's cost per agent-step over the workload's."""
        workload, *others = self.in_turns(*map(self.step_seconds, [self.workload(), *scenarios.values()]))
        return {label: seconds / workload for label, seconds in zip(scenarios, others)}

    def write(self, scenario: Scenario) -> Path:
        path = self.scratch / "scenario.yaml"
        path.write_text(yaml.safe_dump(scenario, sort_keys=False))
        return path

    def command(self, *arguments: object, repeats: int = 0) -> Timing:
        """The whole process, start-up included; the median of several tries."""
        memory = self.scratch / "peak"
        command = ["/usr/bin/time", "-f", "%M", "-o", str(memory), str(self.program), *map(str, arguments)]
        tries = []
        for _ in range(repeats or self.repeats):
            start = time.perf_counter()
            result = subprocess.run(command, capture_output=True, text=True)
            if result.returncode != 0:
                raise RuntimeError(result.stderr)
            tries.append(Timing(time.perf_counter() - start, int(memory.read_text()) * 1024 / 1e6, result.stdout))
        return sorted(tries, key=lambda timing: timing.seconds)[len(tries) // 2]

    def run(self, scenario: Scenario, *options: object, threads: int = 1, repeats: int = 0) -> Timing:
        (self.scratch / "log.h5").unlink(missing_ok=True)  # deleting a large one takes time
        return self.command(
            "run",
            self.write(scenario),
            "-o",
            self.scratch / "log.h5",
            "--force",
            "--json",
            "--threads",
            threads,
            *options,
            repeats=repeats,
        )
