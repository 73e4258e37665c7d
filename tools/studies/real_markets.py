#!/usr/bin/python3
"""Fits seven recorded markets with `brpsim assess`, and prints the tables of docs/assessment-validation.md."""
import argparse
import json
import subprocess
from pathlib import Path
from typing import Any

import pandas as pd

ROOT = Path(__file__).resolve().parents[2]
PAR_50 = "{type: great_britain, par_mwh: 50}"
# The files, today's rule, further options, and the day from which the last 30% of the record runs.
MARKETS: dict[str, tuple[list[str], str, list[str], str]] = {
    "Belgium 2023": (["be/elia_ods047*", "de/smard_day_ahead_hourly_2023.csv"], "belgium",
                     ["--day-ahead", "Belgien"], "2023-04-10"),
    "Netherlands 2024": (["nl-2024/*", "de/smard_day_ahead_hourly_2024.csv"], "netherlands",
                         ["--day-ahead", "Niederlande"], "2024-03-05"),
    "DK2 2025": (["dk/*2025*"], "nordic_2025", [], "2025-10-02"),
    "Britain 2016 to 2018": (["gb-2016/bmrs*"], PAR_50, [], "2018-02-06"),
    "France 2022": (["fr/*"], "france", [], "2022-09-13"),
    "Switzerland 2024": (["ch-2024/*"], "{type: swiss_2012, secondary_mw: 0}", [], "2024-07-29"),
    "Germany 2019": (["de/nrv*", "de/entsoe_day_ahead*"], "germany_2019", [], "2019-11-07"),
}


def assess(data: Path, market: str, *options: str) -> Any:
    patterns, today, own, _ = MARKETS[market]
    files = [str(path) for pattern in patterns for path in sorted(data.glob(pattern))]
    command = [str(ROOT / "build/release/brpsim"), "assess", *files, "--today", today, *own, *options, "--json"]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def row_of(market: str, found: Any) -> str:
    cells = []
    for name, figure in found["held_back"].items():
        digits = 2 if name.startswith("auto") else 0
        pair = f"{figure['recorded']:.{digits}f} / {figure['simulated']:.{digits}f}"
        cells.append(pair if figure["matches"] else f"**{pair}**")
    return "| " + " | ".join([market, *cells]) + " |"


def britain(data: Path) -> None:
    found = assess(data, "Britain 2016 to 2018", "--reform", "great_britain", "--split", "2018-11-01")
    for name in ("abs_system_imbalance_mw", "system_imbalance_mw"):
        print("PAR 50 to 1,", name, found["reforms"][0]["changes"][name])
    table = pd.read_csv(data / "gb-2016/elexon_sspsbpniv_2016-06_2019-02.csv")
    days, mw = pd.to_datetime(table.iloc[:, 0], dayfirst=True), -2 * table.iloc[:, 4]
    for year in (2016, 2017, 2018):
        for first, end in ((f"{year}-07-01", f"{year}-11-01"), (f"{year}-11-01", f"{year + 1}-03-01")):
            own = mw[(days >= first) & (days < end)]
            print(f"recorded from {first} to {end}: mean size {own.abs().mean():.0f} MW, mean {own.mean():.0f} MW")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of operators' files")
    parser.add_argument("--last-months", action="store_true", help="hold back the end, and not every fourth day")
    arguments = parser.parse_args()
    for market, (*_, split) in MARKETS.items():
        options = ["--split", split, "--settings", "8"] if arguments.last_months else []
        found = assess(arguments.data, market, "--reform", "single", *options)
        print(row_of(market, found), found["response_mw_per_price"], "" if found["reliable"] else found["warnings"][0],
              flush=True)
    if not arguments.last_months:
        britain(arguments.data)


if __name__ == "__main__":
    main()
