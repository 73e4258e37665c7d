"""Checks what callers pass, and puts it in the form that the extension takes."""
import json
import numbers
import os
from pathlib import Path
from typing import Any, Mapping, Sequence

import numpy as np

from ._core import InputError, ScenarioSource

FilePath = str | os.PathLike[str]
Scenario = FilePath | Mapping[str, Any]
Window = tuple[int | None, int | None]


def whole_number(name: str, value: object, lowest: int, highest: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not lowest <= int(value) <= highest:
        raise InputError(f"{name} must be a whole number from {lowest} to {highest}, not {value!r}")
    return int(value)


def one_or_many(names: str | Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def measured_rounds(burn_in: int | None, window: Window | None) -> Window:
    if window is None:
        return _round("burn_in", burn_in), None
    if burn_in is not None:
        raise InputError("burn_in and window both say where to start; give one of them")
    if not isinstance(window, (tuple, list)) or len(window) != 2:
        raise InputError(f"window must be a pair of rounds such as (5000, 10000), not {window!r}")
    return _round("the window's start", window[0]), _round("the window's end", window[1])


def scenario_source(scenario: Scenario, overrides: Mapping[str, Any] | None) -> ScenarioSource:
    assignments = [f"{key}={as_yaml(value)}" for key, value in (overrides or {}).items()]
    if isinstance(scenario, Mapping):
        return ScenarioSource(str(Path.cwd()), as_yaml(scenario), assignments)
    if isinstance(scenario, (str, os.PathLike)):
        return ScenarioSource(os.fspath(scenario), None, assignments)
    raise InputError(f"a scenario is a path or a dict, not {type(scenario).__name__}")


def _round(name: str, value: int | None) -> int | None:
    return None if value is None else whole_number(name, value, 0, 10**12)


def as_yaml(value: object) -> str:
    try:
        return json.dumps(value, default=_plain, ensure_ascii=False)  # JSON is YAML
    except (TypeError, ValueError) as problem:
        raise InputError(f"this cannot be part of a scenario: {problem}") from None


def _plain(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if hasattr(value, "isoformat"):
        return value.isoformat()
    raise TypeError(repr(value))
