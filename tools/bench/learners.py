"""The workload under each learner."""
from harness import Bench, agent_steps, show


def each_learner(bench: Bench) -> None:
    softmax = 0.0
    learners = {learner["name"]: learner for learner in bench.command("list", "learners", "--json").json()["learners"]}
    for learner in [learners.pop("softmax"), *learners.values()]:
        has_impact = any(parameter["name"] == "price_impact" for parameter in learner["parameters"])
        variants: list[dict[str, bool]] = [{}, {"price_impact": True}] if has_impact else [{}]
        for extra in variants:
            scenario = bench.workload(replications=8 if extra else 32)
            for group in scenario["brps"]:
                group["learner"] = {"type": learner["name"], **extra}
            speed = agent_steps(scenario) / bench.run(scenario).seconds
            softmax = softmax or speed
            show(
                learner["name"] + (" with price_impact" if extra else ""),
                f"{speed / 1e6:.0f} million agent-steps per second, {softmax / speed:.1f} times softmax's cost",
            )
