"""The workload under each learner."""
from harness import Bench, agent_steps, show


def each_learner(bench: Bench) -> None:
    softmax = 0.0
    for learner in sorted(bench.command("list", "learners", "--json").json()["learners"],
                          key=lambda entry: entry["name"] != "softmax"):
        has_impact = any(parameter["name"] == "price_impact" for parameter in learner["parameters"])
        for extra in [{}, {"price_impact": True}] if has_impact else [{}]:
            scenario = bench.workload(replications=8 if extra else 32)
            for group in scenario["brps"]:
                group["learner"] = {"type": learner["name"], **extra}
            speed = agent_steps(scenario) / bench.run(scenario).seconds
            softmax = softmax or speed
            show(learner["name"] + (" with price_impact" if extra else ""),
                 f"{speed / 1e6:.0f} million agent-steps per second, {softmax / speed:.1f} times softmax's cost")
