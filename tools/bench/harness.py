"""Runs and times the program for the benchmark's sections."""
import json
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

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


def agent_steps(scenario: Scenario) -> float:
    agents = sum(group.get("count", 1) for group in scenario["brps"])
    return float(agents * scenario["rounds"] * scenario["replications"] * len(scenario["designs"]))


def show(label: str, figure: str) -> None:
    print(f"  {label:<58} {figure}", flush=True)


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

    def write(self, scenario: Scenario) -> Path:
        path = self.scratch / "scenario.yaml"
        path.write_text(yaml.safe_dump(scenario, sort_keys=False))
        return path

    def command(self, *arguments: object, repeats: int = 0) -> Timing:
        """The whole process, start-up included; the fastest of several tries."""
        memory = self.scratch / "peak"
        command = ["/usr/bin/time", "-f", "%M", "-o", str(memory), str(self.program), *map(str, arguments)]
        tries = []
        for _ in range(repeats or self.repeats):
            start = time.perf_counter()
            result = subprocess.run(command, capture_output=True, text=True)
            if result.returncode != 0:
                raise RuntimeError(result.stderr)
            tries.append(Timing(time.perf_counter() - start, int(memory.read_text()) * 1024 / 1e6, result.stdout))
        return min(tries, key=lambda timing: timing.seconds)

    def run(self, scenario: Scenario, *options: object, threads: int = 1, repeats: int = 0) -> Timing:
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
