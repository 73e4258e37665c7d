"""`brpsim assess` on a long record."""
from datetime import datetime, timedelta
from pathlib import Path

from harness import ROOT, Bench, Tries, show


def year_of_quarter_hours(bench: Bench) -> Path:
    _, header, *rows = (ROOT / "scenarios/synthetic-record.csv").read_text().splitlines()
    start = datetime(2030, 1, 1)
    year = [f"{start + timedelta(minutes=15 * at):%Y-%m-%dT%H:%MZ}," + rows[at % len(rows)].split(",", 1)[1]
            for at in range(365 * 96)]
    record = bench.scratch / "year.csv"
    record.write_text("\n".join([header, *year]))
    return record


def a_year_and_two_reforms(bench: Bench) -> None:
    record = year_of_quarter_hours(bench)
    options = ["--today", "two_price", "--reform", "single", "--reform", "average", "--threads", 2]
    timings = [bench.command("assess", record, *options, repeats=1) for _ in range(bench.repeats)]
    seconds = Tries([timing.seconds for timing in timings])
    show("seconds for a year and two reforms, on two threads (under 20)", f"{seconds:.1f}")
    show("its memory (under 500 MB)", f"{max(timing.peak_mb for timing in timings):.0f} MB")
