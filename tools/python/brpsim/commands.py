"""`run`, `compare` and `audit` return what the commands of those names print with --json."""
import json
import os
import tempfile
from pathlib import Path
from typing import Any, Callable, Mapping, Sequence

from . import _core
from ._arguments import FilePath, Scenario, Window, measured_rounds, one_or_many, scenario_source, whole_number
from ._native import hdf5_lock, pass_on
from .result import Result

Progress = Callable[[float], object]


def run(
    scenario: Scenario,
    log: FilePath | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """Runs a scenario and compares its cases. Without `log`, none is kept.

    `overrides` are as for --set. `progress` is called with the share that is done. Ctrl-C, or an exception from
    `progress`, leaves a log that 'brpsim resume' can finish.
    """
    source = scenario_source(scenario, overrides)
    with tempfile.TemporaryDirectory(prefix="brpsim-") as scratch:
        path = os.fspath(Path(scratch, "log.h5") if log is None else log)
        with hdf5_lock():
            messages = _core.run(source, path, force, _thread_count(threads), progress)
        pass_on(messages)
        return compare(path)


def compare(
    log: FilePath | Sequence[FilePath],
    *more_logs: FilePath,
    baseline: str | None = None,
    metrics: str | Sequence[str] = (),
    burn_in: int | None = None,
    window: Window | None = None,
) -> Result:
    """Each case's metrics, with paired differences from `baseline`. `metrics` are those to follow along a sweep.

    `burn_in` measures from that round instead. `window=(first, end)` measures those rounds, leaving out `end`; either
    may be None. The cases of several logs are named LOG:CASE.
    """
    first, end = measured_rounds(burn_in, window)
    logs = [os.fspath(path) for path in (*([log] if isinstance(log, (str, os.PathLike)) else log), *more_logs)]
    if not logs:
        raise _core.InputError("there is no log to compare")
    with hdf5_lock():
        return _result(_core.compare(logs, baseline or "", one_or_many(metrics), first, end))


def audit(
    log: FilePath, *, cases: str | Sequence[str] = (), threads: int | None = None, progress: Progress | None = None
) -> Result:
    """What each party could still gain by deviating from what it learned."""
    with hdf5_lock():
        return _result(_core.audit(os.fspath(log), one_or_many(cases), _thread_count(threads), progress))


def payments(
    scenario: Scenario, *, case: str | None = None, overrides: Mapping[str, Any] | None = None, replication: int = 0
) -> list[dict[str, Any]]:
    """Runs one replication of a case, the first by default, and returns its ledger.

    Each payment has a `zone`, the accounts that it goes `from` and `to`, a `purpose`, and its `amounts` by round.
    """
    source = scenario_source(scenario, overrides)
    with hdf5_lock():
        entries, messages = _core.ledger(source, case or "", whole_number("replication", replication, 0, 2**32 - 1))
    pass_on(messages)
    return [dict(zip(("zone", "from", "to", "purpose", "amounts"), entry)) for entry in entries]


def _result(forms: dict[str, str]) -> Result:
    return Result(json.loads(forms.pop("json")), forms)


def _thread_count(threads: int | None) -> int:
    return 0 if threads is None else whole_number("threads", threads, 1, 4096)
