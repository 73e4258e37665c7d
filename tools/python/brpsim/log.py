"""Reads a log as xarray or pandas. Both are imported on first use, since that takes a second."""
from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _core
from ._arguments import FilePath
from ._core import InputError
from ._native import hdf5_lock
from .commands import compare

if TYPE_CHECKING:
    import pandas
    import xarray


class Log:
    """A finished log. Values are read only when they are used, until it is closed."""

    def __init__(self, path: FilePath) -> None:
        self.path = Path(path).absolute()
        with hdf5_lock():
            self.cases = _core.cases(os.fspath(path))
        self._opened: dict[str, xarray.Dataset] = {}

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return f"<brpsim.Log {self.path}: {len(self.cases)} cases>"

    def __enter__(self) -> Log:
        return self

    def __exit__(self, *problem: object) -> None:
        self.close()

    def close(self) -> None:
        for dataset in self._opened.values():
            dataset.close()
        self._opened.clear()

    def attributes(self, case: str | None = None) -> dict[str, Any]:
        """Those of a case, or of the whole log."""
        import h5py

        with h5py.File(self.path, "r") as file:
            found = file["/" if case is None else self._group_of(case)].attrs
            return {key: value.decode() if isinstance(value, bytes) else value for key, value in found.items()}

    def tables(self, case: str) -> list[str]:
        """The names that `dataset` and `frame` take."""
        import h5py

        with h5py.File(self.path, "r") as file:
            group = file[self._group_of(case)]
            names = [name for name in group if name != "policies" and isinstance(group[name], h5py.Group)]
            return names + [f"policies/{name}" for name in group.get("policies", ())]

    def dataset(self, case: str, table: str = "rounds") -> xarray.Dataset:
        """One table of a case, unread."""
        import xarray

        group = f"{self._group_of(case)}/{table}"
        if group not in self._opened:
            if table not in (tables := self.tables(case)):
                fix = f"set log.level to {table} and rerun" if table in ("rounds", "agents") else f"use one of {tables}"
                raise InputError(f"{self.path}: case '{case}' has no table '{table}'\n  fix: {fix}")
            self._opened[group] = xarray.open_dataset(
                self.path, group=group, engine="h5netcdf", cache=False, decode_times=False, decode_timedelta=False
            )
        return self._opened[group]

    def frame(self, case: str, table: str = "rounds", **selection: Any) -> pandas.DataFrame:
        """Reads only the selection, such as replication=0 or round=slice(100, 199)."""
        dataset = self.dataset(case, table)
        lists = {key: value if isinstance(value, slice) else _listed(value) for key, value in selection.items()}
        try:
            chosen = dataset.sel(lists)
        except (KeyError, IndexError) as problem:
            raise InputError(f"'{table}' has no {selection}; its dimensions are {dict(dataset.sizes)}") from problem
        return chosen.to_dataframe()

    def summary(self, baseline: str | None = None) -> pandas.DataFrame:
        """`compare`'s numbers, a row per case and metric. A group's metrics are named GROUP/METRIC."""
        import pandas

        rows = []
        bounds = ["mean", "low", "high"]
        for case in compare(self.path, baseline=baseline)["cases"]:
            measures = dict(case["metrics"])
            for group, own in case["groups"].items():
                measures.update({f"{group}/{name}": measure for name, measure in own.items()})
            for name, measure in measures.items():
                numbers = [part.get(bound) for part in (measure, measure.get("difference", {})) for bound in bounds]
                rows.append([case["name"], name, measure["unit"], *numbers])
        columns = [*bounds, "difference", "difference_low", "difference_high"]
        frame = pandas.DataFrame(rows, columns=["case", "metric", "unit", *columns])
        return frame.astype(dict.fromkeys(columns, float)).set_index(["case", "metric"])

    def _group_of(self, case: str) -> str:
        if case not in self.cases:
            raise InputError(f"{self.path}: there is no case '{case}'\n  fix: use one of {self.cases[:20]}")
        return f"cases/{case}"


def open_log(path: FilePath) -> Log:
    """Raises InputError for a missing, foreign, unfinished or newer-format file."""
    return Log(path)


def _listed(labels: Any) -> list[Any]:
    """Selecting by a list keeps the dimension, and so the frame's index."""
    return [labels] if isinstance(labels, str) or not hasattr(labels, "__iter__") else list(labels)
