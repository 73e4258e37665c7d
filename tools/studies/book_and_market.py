#!/usr/bin/python3
"""Runs the study `intraday-book`, and then each design again with the `intraday.market` that its run reports."""
import tempfile
from pathlib import Path
from typing import Any

import yaml

from twins import ROOT, Runner

METRICS = ("intraday_volume_mw", "book_volume_mw", "book_spread", "book_impact", "book_half_spread",
           "abs_system_imbalance_mw", "system_cost")


def show(label: str, metrics: Any) -> None:
    print(label, *(f"{name} {metrics[name]['mean']:.4g} ± {metrics[name]['high'] - metrics[name]['mean']:.2g}"
                   for name in METRICS if name in metrics), sep="\n  ")


def main() -> None:
    path = ROOT / "scenarios/intraday-book.yaml"
    scenario = yaml.safe_load(path.read_text())
    with tempfile.TemporaryDirectory() as folder:
        runner = Runner(ROOT / "build/release/brpsim", Path(folder))
        for design, case in zip(scenario["designs"], runner.json("run", path)["cases"]):
            show(f"{case['name']}, in the book", case["metrics"])
            market = {key: case["metrics"][f"book_{key}"]["mean"] for key in ("impact", "half_spread")}
            quick = {**scenario, "intraday": {"market": market}, "designs": [design]}
            (runner.folder / "quick.yaml").write_text(yaml.safe_dump(quick))
            show(f"{case['name']}, standing in", runner.json("run", "quick.yaml", "--force")["cases"][0]["metrics"])


if __name__ == "__main__":
    main()
