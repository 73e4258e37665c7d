"""A batch of markets in which the caller chooses some BRPs' positions, in Gymnasium's vector conventions."""
import threading
from typing import Any, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import Scenario, one_or_many, scenario_source, whole_number
from ._core import InputError
from ._native import hdf5_lock, pass_on
from .spaces import NEXT_STEP, Box, VectorEnv

Observations = NDArray[np.float32]
Info = dict[str, Any]
Step = tuple[Observations, NDArray[np.float64], NDArray[np.bool_], NDArray[np.bool_], Info]


class Environment(VectorEnv):
    """`num_envs` replications of one case. A step is a round, and an episode is the scenario's rounds.

    `controlled` names groups, or single BRPs as "GROUP[0]". The others follow their learners, afresh each episode.
    A group may be of another zone, as "ZONE/GROUP", or of another kind of party, whose action is then its choice.
    An action is a position per controlled BRP, as a fraction of its size, and is clipped to `max_position` each way.
    The reward is their joint cost, negated. BRPs with information or an intraday market observe more, and
    `full_observation` gives any that too; see `observation_names`.
    """

    metadata = {"autoreset_mode": NEXT_STEP, "render_modes": []}

    def __init__(
        self,
        scenario: Scenario,
        controlled: str | Sequence[str],
        num_envs: int = 1,
        *,
        case: str | None = None,
        overrides: Mapping[str, Any] | None = None,
        max_position: float = 0.1,
        full_observation: bool = False,
    ) -> None:
        self.num_envs = whole_number("num_envs", num_envs, 1, 10**7)
        if not 0 < max_position <= 1000:
            raise InputError(f"max_position must be above 0 and at most 1000, not {max_position!r}")
        self.max_position = max_position
        source = scenario_source(scenario, overrides)
        with hdf5_lock():  # learners may start from a log
            self._market, messages = _core.open_market(source, case or "", one_or_many(controlled), self.num_envs)
        pass_on(messages)
        self.controlled = self._market.brp_names()
        self.rounds = self._market.rounds()
        if full_observation:
            self._market.observe_all()
        self.observation_names = self._market.observation_names()
        self._metric_names = self._market.metric_names()

        actions, observations = len(self.controlled), len(self.observation_names)
        self.single_action_space = Box(-max_position, max_position, (actions,), np.float32)
        self.action_space = Box(-max_position, max_position, (self.num_envs, actions), np.float32)
        self.single_observation_space = Box(-np.inf, np.inf, (observations,), np.float32)
        self.observation_space = Box(-np.inf, np.inf, (self.num_envs, observations), np.float32)

        self._seed = self._market.seed()
        self._next_replication = 0
        self._round: int | None = None
        self._in_use = threading.RLock()  # a step releases the GIL

    def reset(self, *, seed: int | None = None, options: Mapping[str, Any] | None = None) -> tuple[Observations, Info]:
        """Starts an episode: with a seed on its first replications, and without on the next unused ones."""
        if options:
            raise InputError(f"reset takes no options, but was given {list(options)}")
        with self._in_use:
            if seed is not None:
                self._seed, self._next_replication = whole_number("seed", seed, 0, 2**64 - 1), 0
                super().reset(seed=self._seed)
            self._round = None
            observations = self._market.reset(self._seed, self._next_replication)
            self._next_replication = (self._next_replication + self.num_envs) % 2**32
            self._round = 0
        return observations, {}

    def step(self, actions: ArrayLike) -> Step:
        """Plays a round. The step after an episode's last ignores its actions and starts the next episode."""
        never = np.zeros(self.num_envs, bool)
        with self._in_use:
            if self._round is None:
                raise InputError("call reset before step")
            if self._round == self.rounds:
                return self.reset()[0], np.zeros(self.num_envs), never, never.copy(), {}
            positions = self._positions(actions)
            next_round, self._round = self._round + 1, None  # a round that fails halfway needs a reset
            observations, costs, metrics = self._market.step(positions)
            self._round = next_round
        info: Info = {"cost": costs, **dict(zip(self._metric_names, metrics))}
        info.update({f"_{name}": ~never for name in info})  # which markets have each entry: all
        return observations, -costs.sum(axis=1), never, np.full(self.num_envs, next_round == self.rounds), info

    def _positions(self, actions: ArrayLike) -> NDArray[np.float64]:
        shape = (self.num_envs, len(self.controlled))
        try:
            positions = np.asarray(actions, np.float64)
        except (TypeError, ValueError) as problem:
            raise InputError(f"actions must be numbers: {problem}") from None
        if positions.shape != shape and (*positions.shape, 1) != shape:
            raise InputError(f"actions must have the shape {shape}, a row per market, not {positions.shape}")
        if not np.isfinite(positions).all():
            raise InputError("actions must be finite")
        return np.ascontiguousarray(positions.clip(-self.max_position, self.max_position))
