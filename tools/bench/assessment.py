"""`brpsim assess` on a long record."""
from datetime import datetime, timedelta
from pathlib import Path

from harness import ROOT, Bench, show


def year_of_quarter_hours(bench: Bench) -> Path:
    _, header, *rows = (ROOT / "scenarios/synthetic-record.csv").read_text().splitlines()
    start = datetime(2030, 1, 1)
    year = [f"{start + timedelta(minutes=15 * at):%Y-%m-%dT%H:%MZ}," + rows[at % len(rows)].split(",", 1)[1]
            for at in range(365 * 96)]
    record = bench.scratch / "year.csv"
    record.write_text("\n".join([header, *year]))
    return record


def a_year_and_two_reforms(bench: Bench) -> None:
    timing = bench.command("assess", year_of_quarter_hours(bench), "--today", "two_price", "--reform", "single",
                           "--reform", "average", "--threads", 2)
    show("a year of quarter-hours and two reforms, on two threads (under 20 s)", f"{timing.seconds:.1f} s")
    show("its memory (under 500 MB)", f"{timing.peak_mb:.0f} MB")
