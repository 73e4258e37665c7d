"""One market as a PettingZoo parallel environment, with an agent for each controlled party. PettingZoo is optional."""
from typing import TYPE_CHECKING, Any, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Scenario
from ._core import InputError
from .environment import Environment, Info, Observations
from .spaces import Box

ByAgent = dict[str, Any]


class ParallelEnv:
    def close(self) -> None:
        pass


if not TYPE_CHECKING:
    try:
        from pettingzoo import ParallelEnv  # noqa: F811
    except ImportError:
        pass


class ParallelEnvironment(ParallelEnv):
    """Takes the arguments of `Environment`, but for `num_envs`. Each agent sees what is public, and its own figures."""

    metadata = {"name": "brpsim_v0", "render_modes": []}
    render_mode = None

    def __init__(self, scenario: Scenario, controlled: str | Sequence[str], **options: Any) -> None:
        self.markets = Environment(scenario, controlled, 1, **options)
        self.possible_agents = list(self.markets.controlled)
        self.agents: list[str] = []
        owners = [name.rpartition("/")[0] for name in self.markets.observation_names]
        self._columns = {agent: [k for k, owner in enumerate(owners) if owner in ("", agent)]
                         for agent in self.possible_agents}
        most = self.markets.max_position
        self.observation_spaces = {agent: Box(-np.inf, np.inf, (len(columns),), np.float32)
                                   for agent, columns in self._columns.items()}
        self.action_spaces = {agent: Box(-most, most, (1,), np.float32) for agent in self.possible_agents}

    def observation_space(self, agent: str) -> Box:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Box:
        return self.action_spaces[agent]

    def observation_names(self, agent: str) -> list[str]:
        return [self.markets.observation_names[column] for column in self._columns[agent]]

    def reset(self, seed: int | None = None, options: Mapping[str, Any] | None = None) -> tuple[ByAgent, ByAgent]:
        """There are no options, and any are passed over, as PettingZoo's own test expects."""
        observations, _ = self.markets.reset(seed=seed)
        self.agents = list(self.possible_agents)
        return self._by_agent(observations), {agent: {} for agent in self.agents}

    def step(self, actions: Mapping[str, ArrayLike]) -> tuple[ByAgent, ByAgent, ByAgent, ByAgent, dict[str, Info]]:
        if not self.agents or set(actions) != set(self.agents):
            raise InputError(f"one action is needed for each of {self.agents}" if self.agents else "call reset first")
        row = np.concatenate([np.ravel(actions[agent]) for agent in self.agents])
        observations, _, _, truncated, info = self.markets.step(row[None])
        agents, has_ended = self.agents, bool(truncated[0])
        self.agents = [] if has_ended else agents
        rewards = {agent: -float(cost) for agent, cost in zip(agents, info["cost"][0])}
        return (self._by_agent(observations), rewards, dict.fromkeys(agents, False), dict.fromkeys(agents, has_ended),
                {agent: {} for agent in agents})

    def _by_agent(self, observations: Observations) -> ByAgent:
        return {agent: observations[0, columns] for agent, columns in self._columns.items()}
