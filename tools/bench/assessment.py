"""`brpsim assess` on a long record."""
from datetime import datetime, timedelta

from harness import ROOT, Bench, show


def a_year_and_two_reforms(bench: Bench) -> None:
    _, header, *rows = (ROOT / "scenarios/synthetic-record.csv").read_text().splitlines()
    start = datetime(2030, 1, 1)
    year = [f"{start + timedelta(minutes=15 * at):%Y-%m-%dT%H:%MZ}," + rows[at % len(rows)].split(",", 1)[1]
            for at in range(365 * 96)]
    record = bench.scratch / "year.csv"
    record.write_text("\n".join([header, *year]))
    timing = bench.command("assess", record, "--today", "two_price", "--reform", "single", "--reform", "average",
                           "--threads", 2)
    show("a year of quarter-hours and two reforms, on two threads (under 20 s)", f"{timing.seconds:.1f} s")
    show("its memory (under 500 MB)", f"{timing.peak_mb:.0f} MB")
