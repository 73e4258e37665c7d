"""How the workload's cost changes with its size and with threads."""
import subprocess
import time

from harness import Bench, resized, show


def other_sizes(bench: Bench) -> None:
    rounds, replications = (bench.workload()[key] for key in ("rounds", "replications"))
    one_large = bench.workload(replications=1, rounds=2000, burn_in=1000)
    scenarios = {
        "10 BRPs (at most 2)": resized(bench.workload(rounds=10 * rounds), [7, 2, 1]),
        "one replication of 100,000 BRPs (at most 2)": resized(one_large, [70000, 25000, 5000]),
        "ten times the BRPs (1 is linear)": resized(bench.workload(), [700, 250, 50]),
        "ten times the rounds": bench.workload(rounds=10 * rounds),
        "ten times the replications": bench.workload(replications=10 * replications),
    }
    for label, ratio in bench.cost_ratios(scenarios).items():
        show(f"cost per agent-step, {label}", f"{ratio:.2f}")


def two_threads(bench: Bench) -> None:
    replications = 2 * bench.workload()["replications"]

    def as_threads() -> float:
        return bench.run(bench.workload(replications=2 * replications), threads=2, repeats=1).seconds

    def as_processes() -> float:
        run = [str(bench.program), "run", str(bench.write(bench.workload(replications=replications))), "--threads=1"]
        start = time.perf_counter()
        commands = [[*run, "--force", "-o", str(bench.scratch / f"{n}.h5")] for n in range(2)]
        processes = [subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for line in commands]
        if any([process.wait() for process in processes]):
            raise RuntimeError("a run failed")
        return time.perf_counter() - start

    threads, processes = bench.in_turns(as_threads, as_processes)
    show("speed of two threads over two processes' (at least 90%)", f"{processes / threads:.0%}")
