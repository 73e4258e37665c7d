"""Archives, folders, old workbooks, market documents, `where` and users' own layouts."""
import gzip
import io
import struct
import zipfile
from datetime import datetime, timezone

import pytest

from program import DATA, market, needs_data
from shapes import Known, market_document, market_series, xls_of, xlsx_of, zipped

START = datetime(2026, 1, 15, tzinfo=timezone.utc)
JANUARY = "time,MW\n2026-01-31T22:00Z,1\n2026-01-31T23:00Z,2\n"
FEBRUARY = "time,MW\n2026-02-01T00:00Z,3\n2026-02-01T01:00Z,4\n"
AREAS = "time,area,price [EUR/MWh]\n" + "".join(
    f"2026-01-15T0{hour}:00Z,{area},{base + hour}\n" for hour in range(2) for area, base in (("DK1", 10), ("DK2", 20))
)


def values(brpsim, *arguments):
    return [float(line.split(",")[1]) for line in brpsim("data", *arguments, "--csv").stdout.splitlines()[1:]]


def save(brpsim, name, content):
    (brpsim.folder / name).parent.mkdir(exist_ok=True)
    (brpsim.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def simulated_prices(brpsim, price, rounds=2, start="2026-01-15T00:00Z"):
    scenario = market(rounds=rounds, burn_in=0, period="1h", start=start, day_ahead={"price": price})
    brpsim.run({**scenario, "designs": [{"type": "formula", "price_short": "day_ahead_price"}]})
    return brpsim.datasets()["formula/rounds/price_short"][0].tolist()


@pytest.mark.parametrize("name", ["months", "months/*.csv*", "months.zip"])
def test_monthly_files_make_one_series(brpsim, name):
    save(brpsim, "months/01.csv", JANUARY)
    save(brpsim, "months/02.csv.gz", gzip.compress(FEBRUARY.encode()))
    save(brpsim, "months/.DS_Store", b"\0\1")
    save(brpsim, "months.zip", zipped({"b.csv": FEBRUARY, "in/a.csv": JANUARY, "__MACOSX/._a.csv": b"\0\1"}))
    assert values(brpsim, name) == [1, 2, 3, 4]
    inputs = ["--input", "system_imbalance_mw=MW", "--design", "{type: formula, price_short: system_imbalance_mw}"]
    assert brpsim.json("settle", name, *inputs)["rows"] == 4
    assert simulated_prices(brpsim, {"file": name, "unit": "EUR/MWh"}, 4, "2026-01-31T22:00Z") == [1, 2, 3, 4]


def test_archives_beyond_the_limit_are_refused(brpsim):
    archive = zipped({"a.csv": JANUARY})
    size_at = archive.rindex(b"a.csv") - 22  # in the archive's directory
    save(brpsim, "large.zip", archive[:size_at] + struct.pack("<I", 600 << 20) + archive[size_at + 4 :])
    save(brpsim, "large.gz", gzip.compress(b"0" * (16 << 20), 1) * 33)
    for name in ("large.zip", "large.gz"):
        assert "limit of 512 MB" in brpsim("data", name, status=2).stderr


def test_an_old_binary_workbook(brpsim):
    rows = [["Time (UTC)", "Größe [MW]"], [datetime(2026, 1, 15), 1.5], [datetime(2026, 1, 15, 0, 15), -2]]
    lines = brpsim("data", save(brpsim, "old.xls", xls_of(rows)), "--column", "Größe", "--csv").stdout.splitlines()
    assert lines[1:] == ["2026-01-15T00:00:00Z,1.5", "2026-01-15T00:15:00Z,-2"]
    assert "old.xls" in brpsim("data", save(brpsim, "old.xls", xls_of(rows)[:2000]), status=2).stderr


def test_a_workbook_whose_main_part_has_another_name(brpsim):
    whole = zipfile.ZipFile(io.BytesIO(xlsx_of([line.split(",") for line in JANUARY.splitlines()])))
    parts = {
        name.replace("workbook.xml", "book1.xml"): whole.read(name).replace(b"workbook.xml", b"book1.xml")
        for name in whole.namelist()
    }
    assert values(brpsim, save(brpsim, "renamed.xlsx", zipped(parts))) == [1, 2]


def test_where_picks_rows(brpsim):
    name = save(brpsim, "areas.csv", AREAS)
    assert values(brpsim, name, "--where", "area=DK2") == [20, 21]
    assert simulated_prices(brpsim, {"file": name, "where": {"area": "DK1"}}) == [10, 11]
    assert "'DK1', 'DK2'" in brpsim("data", name, "--where", "area=SE3", status=2).stderr
    assert "'region'" in brpsim("data", name, "--where", "area=DK1", "--where", "region=a", status=2).stderr


def test_where_picks_among_the_series_of_a_market_document(brpsim):
    series = "".join(
        market_series(Known(START, 60, prices, "EUR/MWh"), fields=f"<in_Domain.mRID>{area}</in_Domain.mRID>")
        for area, prices in (("10YDK-1--------W", [1, 2]), ("10YDK-2--------M", [3, 4]))
    )
    name = save(brpsim, "two.xml", market_document(series))
    assert "'10YDK-1--------W', '10YDK-2--------M'" in brpsim("data", name, status=2).stderr
    assert values(brpsim, name, "--where", "in_Domain=10YDK-2--------M") == [3, 4]


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("<position>2<", "<position>3<", "position"),
        ("PT60M", "PT7X", "PT7X"),
        ("<curveType>A01", "<curveType>A05", "A05"),
        (">2</price", ">two</price", "two"),
    ],
)
def test_a_faulty_market_document_is_refused_with_its_line(brpsim, old, new, message):
    text = market_document(market_series(Known(START, 60, [1, 2], "EUR/MWh"))).replace(old, new)
    error = brpsim("data", save(brpsim, "bad.xml", text), "--csv", status=2).stderr
    assert message in error and error.split(":")[2].strip().isdigit()


LAYOUT = {
    "name": "our desk",
    "timezone": "Europe/Warsaw",
    "stamps": "end",
    "columns": {
        "saldo": {"unit": "kWh", "role": "system_imbalance", "positive": "short"},
        "cena": {"unit": "PLN/kWh", "role": "day_ahead_price"},
    },
}


def test_a_layout_of_ones_own(brpsim):
    name = save(brpsim, "desk.csv", "czas,saldo,cena\n2026-01-15 02:00,2000,0.4\n2026-01-15 03:00,-500,0.5\n")
    design = "{type: formula, price_short: system_imbalance_mw, price_long: day_ahead_price}"
    printed = brpsim("settle", name, "--layout", brpsim.write(LAYOUT, "desk.yaml"), "--design", design, "--csv").stdout
    assert printed.split()[1:] == ["2026-01-15T00:00:00Z,formula,-2,400,,", "2026-01-15T01:00:00Z,formula,0.5,500,,"]
    assert simulated_prices(brpsim, {"file": name, "column": "cena", "layout": LAYOUT}) == [400, 500]


def test_a_sign_that_the_prices_contradict_is_asked_for(brpsim):
    # The price is high where the volume is positive, so positive can hardly mean long.
    rows = "".join(
        f"2026-01-{15 + n // 24}T{n % 24:02}:00Z,{volume},{80 + volume / 2}\n"
        for n, volume in enumerate([100, -80, 40, -120] * 24)
    )
    name = save(brpsim, "plain.csv", "time,system imbalance [MW],imbalance price [EUR/MWh]\n" + rows)
    command = ["settle", name, "--design", "{type: formula, price_short: system_imbalance_mw}", "--csv"]
    assert "--positive" in brpsim(*command, status=2).stderr
    assert ",formula,-100," in brpsim(*command, "--positive", "short").stdout.splitlines()[1]


def test_a_scenario_warns_of_another_currency(brpsim):
    name = save(brpsim, "zloty.csv", "time,price [PLN/MWh]\n2026-01-15T00:00Z,1\n2026-01-15T01:00Z,2\n")
    scenario = market(rounds=2, burn_in=0, period="1h", start="2026-01-15T00:00Z", day_ahead={"price": {"file": name}})
    assert "is in PLN, but the scenario's 'currency' is EUR" in brpsim("check", brpsim.write(scenario)).stderr


@needs_data
@pytest.mark.parametrize(
    "name, column, count, total",
    [
        ("entsoe_A44_ES.xml", "price", 240, 20037.70),
        ("entsoe_A85_RO.zip", "long", 42, 33790.24),
        ("entsoe_A85_RO.zip", "short", 42, 41246.42),
        ("entsoe_A86_RO.zip", "quantity", 32, -900),
        ("entsoe_A84_activated_prices.xml", "up", 34, 545.05),
    ],
)
def test_real_market_documents(brpsim, name, column, count, total):
    found = values(brpsim, DATA / "entsoe" / name, "--column", column)
    assert (len(found), sum(found)) == (count, pytest.approx(total, abs=0.005))
