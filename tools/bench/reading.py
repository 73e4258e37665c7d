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


def write_market_document(path: Path, rows: int) -> None:
    """As ENTSO-E's API returns day-ahead prices: a series a day."""
    start, lines = datetime(2013, 1, 1), ["<Publication_MarketDocument>", "  <type>A44</type>"]
    for day in range(rows // 96):
        first, last = (f"{start + timedelta(days=day + end):%Y-%m-%dT%H:%MZ}" for end in (0, 1))
        lines.append(
            "  <TimeSeries>\n    <currency_Unit.name>EUR</currency_Unit.name>\n"
            "    <price_Measure_Unit.name>MWH</price_Measure_Unit.name>\n    <curveType>A03</curveType>\n"
            f"    <Period>\n      <timeInterval><start>{first}</start><end>{last}</end></timeInterval>\n"
            "      <resolution>PT15M</resolution>"
        )
        lines += (
            f"      <Point>\n        <position>{place + 1}</position>\n"
            f"        <price.amount>{(96 * day + place) * 7919 % 20000 / 100}</price.amount>\n      </Point>"
            for place in range(96)
        )
        lines.append("    </Period>\n  </TimeSeries>")
    path.write_text("\n".join(lines) + "\n</Publication_MarketDocument>\n")


def series(bench: Bench) -> None:
    for label, write, years in (
        ("a year of quarter-hours (target: under 0.2 s)", write_series, 1),
        ("ten years", write_series, 10),
        ("a year from ENTSO-E's XML (target: under 1 s)", write_market_document, 1),
        ("ten years of it", write_market_document, 10),
    ):
        path = bench.scratch / "series.dat"
        write(path, years * QUARTERS_A_YEAR)
        timing = bench.command("data", path, "--json")
        if timing.json()["rows"] != years * QUARTERS_A_YEAR:
            raise RuntimeError("not every row was read")
        show(label, f"{timing.seconds:.3f} s, {timing.peak_mb:.0f} MB for a file of {path.stat().st_size / 1e6:.1f} MB")


def write_bids(folder: Path, days: int) -> None:
    """As regelleistung.net lists them: a file a day, with 4,000 bids for twelve products."""
    folder.mkdir()
    header = (
        "DATE_FROM;DATE_TO;TYPE_OF_RESERVES;PRODUCT;CAPACITY_PRICE_[EUR/MW];ENERGY_PRICE_[EUR/MWh];"
        "ENERGY_PRICE_PAYMENT_DIRECTION;OFFERED_CAPACITY_[MW];ALLOCATED_CAPACITY_[MW];COUNTRY;NOTE\n"
    )
    products = [f"{side}_{hour:02}_{hour + 4:02}" for side in ("POS", "NEG") for hour in range(0, 24, 4)]
    for number in range(days):
        day = f"{datetime(2019, 11, 1) + timedelta(days=number):%Y-%m-%d}"
        (folder / f"afrr_{day}.csv").write_text(
            header
            + "".join(
                f"{day};{day};aFRR;{products[bid % 12]};0.0;{bid * 7919 % 99999 / 100};GRID_TO_PROVIDER;5;5;DE;\n"
                for bid in range(4000)
            )
        )


def bids(bench: Bench) -> None:
    folders = [
        ("a month of bids (target: under 1 s)", bench.scratch / "month", 30),
        ("ten months", bench.scratch / "ten", 300),
    ]
    for _, folder, days in folders:
        write_bids(folder, days)
    if (real := bench.reference.parent / "data/de/bids_2019").is_dir():
        folders.append(("the German bids of November 2019", real, 30))
    for label, folder, days in folders:
        scenario = bench.workload(
            rounds=96 * days - 4,
            burn_in=0,
            replications=1,
            start="2019-11-01T00:00+01:00",
            balancing={"file": str(folder / "afrr_*.csv")},
        )
        timing = bench.command("check", bench.write(scenario))
        show(label, f"{timing.seconds:.2f} s, {timing.peak_mb:.0f} MB")
