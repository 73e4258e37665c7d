"""The workload under each learner."""
from harness import Bench, Scenario, show


def learning_by(bench: Bench, learner: dict[str, object], **changes: object) -> Scenario:
    scenario = bench.workload(**changes)
    return {**scenario, "brps": [{**group, "learner": learner} for group in scenario["brps"]]}


def each_learner(bench: Bench) -> None:
    scenarios = {}
    for learner in bench.command("list", "learners", "--json").json()["learners"]:
        name = learner["name"]
        scenarios[f"{name}, cost over the workload's (at most 3)"] = learning_by(bench, {"type": name})
        if any(parameter["name"] == "price_impact" for parameter in learner["parameters"]):
            with_impact = {"type": name, "price_impact": True}
            scenarios[f"{name} with price_impact"] = learning_by(bench, with_impact, rounds=1000, burn_in=500)
    for label, ratio in bench.cost_ratios(scenarios).items():
        show(label, f"{ratio:.2f}")
