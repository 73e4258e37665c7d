"""The reference workload against the Numba baseline: speed, agreement and memory."""
import math

import h5py

from harness import Bench, agent_steps, show


def against_baseline(bench: Bench) -> None:
    scenario = bench.workload()
    baseline = bench.baseline()
    ours = bench.run(scenario)
    speed = agent_steps(scenario) / ours.seconds
    show("baseline, agent-steps per second", f"{baseline['agent_steps_per_s']:.3g}")
    show("brpsim on one thread, agent-steps per second", f"{speed:.3g}")
    show("ratio", f"{speed / baseline['agent_steps_per_s']:.1f}")
    with h5py.File(bench.scratch / "log.h5") as log:
        for metric in ("brp_cost", "abs_system_imbalance_mw"):
            values = log[f"cases/{scenario['designs'][0]['name']}/summary/{metric}"][:]
            theirs = baseline[metric]
            error = math.hypot(values.std(ddof=1) / math.sqrt(len(values)), theirs["se"])
            gap = abs(values.mean() - theirs["mean"]) / error
            show(metric, f"{values.mean():.2f} against {theirs['mean']:.2f}, {gap:.1f} standard errors apart")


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
