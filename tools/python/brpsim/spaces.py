"""Gymnasium's base class and Box where it is installed, and stand-ins otherwise."""
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

__all__ = ["NEXT_STEP", "Box", "Seeded", "VectorEnv"]

NEXT_STEP: Any = "NextStep"


class Seeded:
    """What Gymnasium's two base classes have in common."""

    render_mode = None
    np_random = np.random.default_rng()
    np_random_seed: int | None = None

    def reset(self, *, seed: int | None = None, options: Any = None) -> Any:
        if seed is not None:
            self.np_random, self.np_random_seed = np.random.default_rng(seed), seed

    def close(self) -> None:
        pass

    @property
    def unwrapped(self) -> "Seeded":
        return self


class VectorEnv(Seeded):
    pass


class Box:
    def __init__(self, low: float, high: float, shape: tuple[int, ...], dtype: type[np.float32]) -> None:
        self.low = np.full(shape, low, dtype)
        self.high = np.full(shape, high, dtype)
        self.shape = shape
        self.dtype = np.dtype(dtype)
        self.seed()

    def seed(self, seed: int | None = None) -> None:
        self._random = np.random.default_rng(seed)

    def sample(self) -> NDArray[np.float32]:
        bounded = np.isfinite(self.low).all() and np.isfinite(self.high).all()
        draws = self._random.uniform(self.low, self.high) if bounded else self._random.normal(size=self.shape)
        return np.asarray(draws, np.float32)

    def contains(self, point: Any) -> bool:
        return np.shape(point) == self.shape and bool(np.all((self.low <= point) & (point <= self.high)))

    __contains__ = contains


if not TYPE_CHECKING:
    try:
        import gymnasium
    except ImportError:
        pass
    else:
        Box = gymnasium.spaces.Box  # noqa: F811
        # Before 1.1 there was no choice of autoreset mode, and before 1.0 the base class followed other conventions.
        if hasattr(gymnasium.vector, "AutoresetMode"):
            VectorEnv = gymnasium.vector.VectorEnv  # noqa: F811
            NEXT_STEP = gymnasium.vector.AutoresetMode.NEXT_STEP
