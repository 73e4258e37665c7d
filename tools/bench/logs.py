"""What logging costs, and whether the instruction set changes what is logged."""
import hashlib
import os
import time
from typing import Any
from unittest import mock

import h5py

from harness import ROOT, Bench, show


def level_rounds(bench: Bench) -> None:
    def added() -> str:
        (ratio,) = bench.cost_ratios({"rounds": bench.workload(log={"level": "rounds"})}).values()
        return f"{ratio.map(lambda times: times - 1):.0%}"

    show("time added by level rounds (under 25%)", added())
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        show("the same with no core to spare for the thread that writes", added())
    finally:
        os.sched_setaffinity(0, cores)


def level_agents(bench: Bench) -> None:
    scenario = bench.workload(replications=16, log={"level": "agents"})
    bench.run(scenario, repeats=1)
    with h5py.File(bench.scratch / "log.h5") as log:
        (case,) = log["cases"].values()
        datasets = [item for table in ("rounds", "agents") for item in case[table].values() if item.ndim > 1]
        arrays = [(dataset[:], dataset.chunks) for dataset in datasets]

    def hdf5_alone(**filters: Any) -> float:
        path = bench.scratch / "alone.h5"
        path.unlink(missing_ok=True)
        start = time.perf_counter()
        with h5py.File(path, "w") as file:
            for index, (values, chunks) in enumerate(arrays):
                file.create_dataset(str(index), data=values, chunks=chunks, **filters)
        with path.open("rb") as written:
            os.fsync(written.fileno())  # as a run does
        return time.perf_counter() - start

    ours, raw = bench.in_turns(lambda: bench.run(scenario, repeats=1).seconds, hdf5_alone)
    filtered = hdf5_alone(shuffle=True, compression="gzip", compression_opts=1)
    show("level agents over HDF5 alone, same filters (at most 2)", f"{ours.map(lambda taken: taken / filtered):.2f}")
    show("the same without compression in HDF5", f"{ours / raw:.2f}")


def digest_of_cases(bench: Bench) -> str:
    digest = hashlib.sha256()

    def add(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset) and item.dtype != object:
            digest.update(name.encode() + item[()].tobytes())

    with h5py.File(bench.scratch / "log.h5") as log:
        log["cases"].visititems(add)
    return digest.hexdigest()


def instruction_sets(bench: Bench) -> None:
    workload = bench.write(bench.workload())
    names = ["scalar", "sse4", "avx2", "avx512"]
    best = bench.command("check", workload, "--json", repeats=1).json()["instruction_set"]
    names = names[: names.index(best) + 1] if best in names else ["scalar", best]
    studies = bench.command("init", "--json", repeats=1).json()["studies"]
    shipped = [ROOT / f"scenarios/{s['name']}.yaml" for s in studies if s["command"] == "run" and not s["downloads"]]
    differing = []
    for path in [workload, *shipped]:
        digests = set()
        for name in names:
            with mock.patch.dict(os.environ, BRPSIM_INSTRUCTION_SET=name):
                bench.command("run", path, "-o", bench.scratch / "log.h5", "--force", "--set=replications=3", repeats=1)
            digests.add(digest_of_cases(bench))
        if len(digests) > 1:
            differing.append(path.stem)
    show(f"of {len(shipped) + 1} logs, differing on {', '.join(names)}", ", ".join(differing) or "none")
