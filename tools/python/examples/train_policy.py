#!/usr/bin/python3
"""Trains a linear policy for one BRP by REINFORCE, among BRPs that keep learning, and tests it against staying at zero.

The system's imbalance persists from round to round and the price is single, so it pays to lean against the last one.
"""
import numpy as np
from numpy.typing import NDArray

import brpsim

Vector = NDArray[np.float64]

MAX_POSITION = 0.05
SCENARIO = {
    "rounds": 96,
    "day_ahead": {"price": 50},
    "external_imbalance_mw": {"type": "normal", "sd": 40, "autocorrelation": 0.8},
    "balancing": {
        "up": [{"mw": 30, "price": 60}, {"mw": 50, "price": 80}, {"mw": 500, "price": 120}],
        "down": [{"mw": 30, "price": 40}, {"mw": 50, "price": 20}, {"mw": 500, "price": -20}],
    },
    "brps": [
        {
            "name": "ours",
            "size_mw": 200,
            "error": {"type": "normal", "sd": 0.015},
            "learner": {"type": "fixed", "position": 0},
        },
        {
            "name": "rivals",
            "count": 9,
            "size_mw": 200,
            "error": {"type": "normal", "sd": 0.015},
            "options": {"from": -0.02, "to": 0.02, "count": 5},
            "learner": {"type": "softmax"},
        },
    ],
    "designs": [{"name": "single", "type": "single"}],
}


def make_environment() -> brpsim.Environment:
    return brpsim.Environment(SCENARIO, "ours", num_envs=256, max_position=MAX_POSITION)


def features(observations: NDArray[np.float32]) -> Vector:
    """A constant, and the last system imbalance and price spread scaled to about 1."""
    return np.column_stack([np.ones(len(observations)), observations[:, 2] / 40, observations[:, 3] / 30])


def train(env: brpsim.Environment, episodes: int = 5, exploration: float = 0.3, rate: float = 0.02) -> Vector:
    random = np.random.default_rng(0)
    weights = np.zeros(3)
    for episode in range(episodes):
        observations, _ = env.reset(seed=episode)
        for _round in range(env.rounds):
            seen, noise = features(observations), random.normal(size=env.num_envs)
            observations, rewards, *_rest = env.step(MAX_POSITION * (seen @ weights + exploration * noise))
            advantages = (rewards - rewards.mean()) / rewards.std()
            weights += rate * seen.T @ (advantages * noise) / env.num_envs
    return weights


def mean_costs(env: brpsim.Environment, weights: Vector, seed: int) -> Vector:
    """Per round, in each market."""
    observations, _ = env.reset(seed=seed)
    total = np.zeros(env.num_envs)
    for _round in range(env.rounds):
        observations, rewards, *_rest = env.step(MAX_POSITION * (features(observations) @ weights))
        total -= rewards
    return total / env.rounds


def main() -> None:
    env = make_environment()
    weights = train(env)
    passive, trained = (mean_costs(env, policy, seed=1000) for policy in (np.zeros(3), weights))
    savings = passive - trained  # paired: one seed gives both the same forecast errors
    margin = 1.96 * savings.std(ddof=1) / np.sqrt(env.num_envs)
    print(f"Cost per round on unseen markets: {passive.mean():.1f} EUR at zero, {trained.mean():.1f} EUR trained")
    print(f"Saving: {savings.mean():.1f} ± {margin:.1f} EUR")


if __name__ == "__main__":
    main()
