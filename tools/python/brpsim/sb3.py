"""A batch of markets as a Stable-Baselines3 VecEnv. That package is optional."""
from typing import TYPE_CHECKING, Any, Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Scenario
from .environment import Environment, Info, Observations
from .gym import info_of

Indices = int | Iterable[int] | None
Step = tuple[Observations, NDArray[np.float32], NDArray[np.bool_], list[Info]]


class VecEnv:
    def __init__(self, num_envs: int, observation_space: object, action_space: object) -> None:
        self.num_envs, self.observation_space, self.action_space = num_envs, observation_space, action_space


if not TYPE_CHECKING:
    try:
        from stable_baselines3.common.vec_env import VecEnv  # noqa: F811
    except ImportError:
        pass


class MarketVecEnv(VecEnv):
    """Takes the arguments of `Environment`. The step that ends an episode also starts the next."""

    def __init__(self, scenario: Scenario, controlled: str | Sequence[str], num_envs: int = 1, **options: Any) -> None:
        self.markets = Environment(scenario, controlled, num_envs, **options)
        self._next_seed: int | None = None
        self._actions: ArrayLike = 0
        super().__init__(num_envs, self.markets.single_observation_space, self.markets.single_action_space)

    def seed(self, seed: int | None = None) -> list[int | None]:
        """For the next reset. The markets share it, and differ by their replication."""
        self._next_seed = seed
        return [seed] * self.num_envs

    def reset(self) -> Observations:
        seed, self._next_seed = self._next_seed, None
        return self.markets.reset(seed=seed)[0]

    def step_async(self, actions: ArrayLike) -> None:
        self._actions = actions

    def step_wait(self) -> Step:
        observations, rewards, _, dones, info = self.markets.step(self._actions)
        infos = [{**info_of(info, k), "TimeLimit.truncated": bool(dones[k])} for k in range(self.num_envs)]
        if dones.all():
            for own, last in zip(infos, observations):
                own["terminal_observation"] = last
            observations = self.markets.reset()[0]
        return observations, rewards.astype(np.float32), dones, infos

    def step(self, actions: ArrayLike) -> Step:
        self.step_async(actions)
        return self.step_wait()

    def close(self) -> None:
        self.markets.close()

    def get_attr(self, attr_name: str, indices: Indices = None) -> list[Any]:
        return [getattr(self.markets, attr_name)] * self._count(indices)

    def set_attr(self, attr_name: str, value: object, indices: Indices = None) -> None:
        """The markets are one object, so this sets it for all."""
        setattr(self.markets, attr_name, value)

    def env_method(self, method_name: str, *arguments: Any, indices: Indices = None, **options: Any) -> list[Any]:
        return [getattr(self.markets, method_name)(*arguments, **options)] * self._count(indices)

    def env_is_wrapped(self, wrapper_class: type, indices: Indices = None) -> list[bool]:
        return [False] * self._count(indices)

    def _count(self, indices: Indices) -> int:
        return self.num_envs if indices is None else 1 if isinstance(indices, int) else len(list(indices))
