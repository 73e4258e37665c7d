"""How long data files take to load, and how that grows with their size."""
from datetime import datetime, timedelta, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

from harness import Bench, show

QUARTERS_A_YEAR = 35040


def write_series(path: Path, rows: int) -> None:
    """As operators write them: local intervals, semicolons and decimal commas, in six columns."""
    start, zone = datetime(2013, 1, 1, tzinfo=timezone.utc), ZoneInfo("Europe/Berlin")
    stamps = [f"{(start + timedelta(minutes=15 * row)).astimezone(zone):%d.%m.%Y %H:%M}" for row in range(rows + 1)]
    lines = ["From (CET/CEST);To (CET/CEST);" + ";".join(f"{name} [MW]" for name in "ABCDEF")]
    for row in range(rows):
        values = ";".join(f"{(row * 7919 + column * 104729) % 200000 / 100 - 1000:.2f}" for column in range(6))
        lines.append(f"{stamps[row]};{stamps[row + 1]};{values.replace('.', ',')}")
    path.write_text("\n".join(lines) + "\n")


def series(bench: Bench) -> None:
    for label, years in (("a year of quarter-hours (target: under 0.2 s)", 1), ("ten years", 10)):
        path = bench.scratch / "series.csv"
        write_series(path, years * QUARTERS_A_YEAR)
        timing = bench.command("data", path, "--json")
        if timing.json()["rows"] != years * QUARTERS_A_YEAR:
            raise RuntimeError("not every row was read")
        show(label, f"{timing.seconds:.3f} s, {timing.peak_mb:.0f} MB for a file of {path.stat().st_size / 1e6:.1f} MB")
