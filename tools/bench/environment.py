"""The Python environment, stepped from Python on one thread."""
import importlib
import sys
import time

from harness import Bench, show

BATCH = 1024
ROUNDS = 500


def steps(bench: Bench) -> None:
    sys.path.insert(0, str(bench.program.parent / "python"))
    package = importlib.import_module("brpsim")
    scenario = bench.workload(rounds=ROUNDS, burn_in=0)
    agents = sum(group["count"] for group in scenario["brps"])
    for controlled in ["large[0]", "medium"]:
        env = package.Environment(scenario, controlled, BATCH)
        actions = env.action_space.sample()
        tries = []
        for _ in range(bench.repeats):
            start = time.perf_counter()
            env.reset()
            for _ in range(ROUNDS):
                env.step(actions)
            tries.append(time.perf_counter() - start)
        millions = BATCH * ROUNDS / min(tries) / 1e6
        show(
            f"{BATCH} markets of {agents} BRPs, {len(env.controlled)} controlled",
            f"{millions * agents:.0f} million agent-steps per second, {millions * len(env.controlled):.1f} controlled",
        )
