"""The reference workload against the Numba baseline: speed, agreement and memory."""
import math
import os
from typing import Callable
from unittest import mock

import h5py

from harness import Bench, resized, show


def against_baseline(bench: Bench) -> None:
    scenario = bench.workload()
    alone = resized(bench.workload(replications=1, rounds=2000000), [7, 2, 1])
    theirs_each, alone_each, ours_each = bench.in_turns(
        bench.baseline_step_seconds, bench.step_seconds(alone), bench.step_seconds(scenario)
    )
    for name, each in (("the baseline", theirs_each), ("brpsim", ours_each)):
        show(f"million agent-steps per second, {name}", f"{each.map(lambda seconds: 1e-6 / seconds):.1f}")
    show("speed over the baseline's (target: at least 12)", f"{theirs_each / ours_each:.1f}")
    show("the same for one replication of 10 BRPs (at least 1.5)", f"{theirs_each / alone_each:.2f}")
    baseline = bench.baseline()
    with h5py.File(bench.scratch / "log.h5") as log:
        for metric in ("brp_cost", "abs_system_imbalance_mw"):
            values = log[f"cases/{scenario['designs'][0]['name']}/summary/{metric}"][:]
            theirs = baseline[metric]
            error = math.hypot(values.std(ddof=1) / math.sqrt(len(values)), theirs["se"])
            gap = abs(values.mean() - theirs["mean"]) / error
            show(metric, f"{values.mean():.2f} against {theirs['mean']:.2f}, {gap:.1f} standard errors apart")


def narrow_vectors(bench: Bench) -> None:
    def seconds_with(instruction_set: str) -> Callable[[], float]:
        def seconds() -> float:
            with mock.patch.dict(os.environ, BRPSIM_INSTRUCTION_SET=instruction_set):
                return bench.run(bench.workload(), repeats=1).seconds

        return seconds

    narrow, wide = bench.in_turns(seconds_with("sse4"), seconds_with("avx2"))
    show("time with 128-bit vectors over that with AVX2 (at most 2.5)", f"{narrow / wide:.2f}")


def memory(bench: Bench) -> None:
    rounds = bench.workload()["rounds"]
    for level in ("summary", "rounds"):
        short, long = (
            bench.run(bench.workload(rounds=rounds * times, log={"level": level}), repeats=1) for times in (1, 10)
        )
        show(
            f"peak memory at level {level}, and at ten times the rounds",
            f"{short.peak_mb:.0f} MB, {long.peak_mb:.0f} MB",
        )
