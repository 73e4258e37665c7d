"""One market as a Gymnasium environment. Gymnasium is optional."""
from typing import TYPE_CHECKING, Any, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Scenario
from ._core import InputError
from .environment import Environment, Info, Observations
from .spaces import Seeded

Env = Seeded
if not TYPE_CHECKING:
    try:
        from gymnasium import Env  # noqa: F811
    except ImportError:
        pass


def info_of(infos: Info, market: int) -> Info:
    """One market's part of a vector environment's info."""
    return {name: values[market] for name, values in infos.items() if not name.startswith("_")}


class SingleEnvironment(Env):
    """Takes the arguments of `Environment`, but for `num_envs`. An episode that has ended needs a reset."""

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(self, scenario: Scenario, controlled: str | Sequence[str], **options: Any) -> None:
        self.markets = Environment(scenario, controlled, 1, **options)
        self.action_space = self.markets.single_action_space
        self.observation_space = self.markets.single_observation_space
        self._has_ended = False

    def reset(self, *, seed: int | None = None, options: Mapping[str, Any] | None = None) -> tuple[Observations, Info]:
        observations, _ = self.markets.reset(seed=seed, options=options)
        super().reset(seed=None if seed is None else int(seed))
        self._has_ended = False
        return observations[0], {}

    def step(self, action: ArrayLike) -> tuple[Observations, float, bool, bool, Info]:
        if self._has_ended:
            raise InputError("the episode has ended; call reset")
        observations, rewards, _, truncated, infos = self.markets.step(np.reshape(action, (1, -1)))
        self._has_ended = bool(truncated[0])
        return observations[0], float(rewards[0]), False, self._has_ended, info_of(infos, 0)
