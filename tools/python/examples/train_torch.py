#!/usr/bin/python3
"""Trains informed BRPs with PyTorch, writes their policy into a scenario, and audits it. Needs python3-torch."""
from pathlib import Path
from typing import Any

import torch

import brpsim

SIZE_MW, COUNT = 1000, 6
SCENARIO: dict[str, Any] = {
    "rounds": 4000, "replications": 8, "period": "1h",
    "day_ahead": {"price": 50},
    "intraday": {"market": {"impact": 0.1}},
    "external_imbalance_mw": {"type": "normal", "sd": 120},
    "balancing": {side: [{"mw": 10, "price": 50 + sign * 0.4 * (mw + 5)} for mw in range(0, 1000, 10)]
                  for side, sign in (("up", 1), ("down", -1))},
    "brps": [{"name": "wind", "count": COUNT, "size_mw": SIZE_MW, "error": {"type": "normal", "sd": 0.03},
              "information": {"own": 0.5, "system": 0.5}}],
    "designs": [{"type": "single"}],
}


def train(steps: int = 1500, markets: int = 512) -> tuple[float, float]:
    """Returns the share of its forecast, and of its signal, that each BRP learns to sell.

    All share one actor, and each learns from its own cost. A critic takes off what the observation explains of that.
    """
    torch.manual_seed(1)
    torch.set_num_threads(1)
    env = brpsim.Environment(SCENARIO, "wind", markets, max_position=0.3)
    columns = [[env.observation_names.index(f"{brp}/{figure}_mw") for figure in ("forecast", "signal")]
               for brp in env.controlled]
    usual_mw, unit_mw, unit_cost = torch.tensor([20.0, 85.0]), 20.0, 1000.0
    actor = torch.nn.Linear(2, 1, bias=False)
    critic = torch.nn.Sequential(torch.nn.Linear(2, 16), torch.nn.Tanh(), torch.nn.Linear(16, 1))
    optimiser = torch.optim.Adam([*actor.parameters(), *critic.parameters()], lr=0.02)
    schedule = torch.optim.lr_scheduler.LinearLR(optimiser, 1, 0.02, steps)
    observations, _ = env.reset()
    for _ in range(steps):
        seen = torch.from_numpy(observations[:, columns]) / usual_mw
        policy = torch.distributions.Normal(actor(seen)[..., 0], 0.5)
        trades = policy.sample()
        observations, _, _, _, info = env.step(trades.numpy() * unit_mw / SIZE_MW)
        excess = torch.from_numpy(info["cost"]).float() / unit_cost - critic(seen)[..., 0]
        optimiser.zero_grad()
        (policy.log_prob(trades) * excess.detach() + excess**2).mean().backward()
        optimiser.step()
        schedule.step()
    own, system = (-actor.weight[0] * unit_mw / usual_mw).tolist()
    return own, system


def audit(own: float, system: float, log: Path) -> brpsim.Result:
    learner = {"type": "fixed", "close_forecast": own, "against_signal": system}
    brpsim.run(SCENARIO, log, overrides={"brps.wind.learner": learner}, force=True)
    return brpsim.audit(log)


if __name__ == "__main__":
    shares = train()
    print("Each BRP sells {:.3f} of its forecast and {:.3f} of its signal.\n".format(*shares))
    print(audit(*shares, Path("trained.h5")).to_text())
