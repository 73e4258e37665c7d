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
            scenarios[f"{name} with price_impact (at most 4)"] = learning_by(bench, with_impact)
    informed = learning_by(bench, {"type": "best_response"}, intraday={"market": {"impact": 0.1}})
    scenarios["best_response with information (at most 6)"] = {
        **informed,
        "external_imbalance_mw": {"type": "normal", "sd": 40},
        "brps": [{**group, "information": {"own": 0.5, "system": 0.5}} for group in informed["brps"]],
    }
    for label, ratio in bench.cost_ratios(scenarios).items():
        show(label, f"{ratio:.2f}")
