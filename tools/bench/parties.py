"""Markets in which nearly all agents are providers, or real-time strategies."""
from harness import Bench, resized, show


def providers_and_strategies(bench: Bench) -> None:
    market = resized(bench.workload(), [2, 1, 1])
    learner = {"type": "softmax", "temperature": 1}
    bidding = {"count": 48, "options": {"from": 0, "to": 40, "count": 9}, "learner": learner}
    providers = [{"name": "up", "up_mw": 2, "up_cost": 55, **bidding},
                 {"name": "down", "down_mw": 2, "down_value": 45, **bidding}]
    batteries = [{"type": "real_time", "count": 96, "mw": 0.5, "mwh": 1}]
    scenarios = {
        "96 providers": {**market, "providers": providers},
        "96 real-time strategies": {**market, "strategies": batteries},
    }
    for label, ratio in bench.cost_ratios(scenarios).items():
        show(f"{label}, cost over the workload's (at most 3)", f"{ratio:.2f}")
