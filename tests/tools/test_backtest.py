import csv
import io
import json
import re
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from pytest import approx

from program import DATA, needs_data

HISTORY = """time,spot,foreign,volume,inward,outward,long,short
2023-01-01T00:00Z,100,40,1000,500,500,56,156
2023-01-01T01:00Z,100,50,100,500,500,30,156
2023-01-01T02:00Z,100,60,1000,10,500,70,156
2023-01-01T03:00Z,100,56,1000,500,500,56,156
2023-01-01T04:00Z,100,200,1000,500,30,56,156
2023-01-01T05:00Z,10,20,1000,500,500,5.6,120
2023-01-01T06:00Z,-10,-12,1000,500,500,-15.6,-5.6
2023-01-01T07:00Z,100,,1000,500,500,56,156
"""
LADDER = "direction,mw,price\nup,10,120\nup,90,200\ndown,30,80\ndown,100,20\n"
PRICES = "--spot spot --foreign foreign".split()
LIMITS = "--volume volume --import-capacity inward --export-capacity outward".split()
REALISED = "--price-long long --price-short short".split()
ALL = PRICES + LIMITS + REALISED


def backtest(brpsim, text, *options):
    return brpsim.json("backtest", brpsim.write(text, "history.csv"), *options)


def totals(result, key="profit"):
    return [strategy["total"][key] for strategy in result["strategies"].values()]


def table(brpsim, name, *arguments):
    return list(csv.DictReader(io.StringIO(brpsim("backtest", *arguments, "--table", name).stdout)))


def as_text(columns, start="2021-12-20T00:00+00:00", minutes=60):
    times = (datetime.fromisoformat(start) + timedelta(minutes=minutes * i) for i in range(10**6))
    rows = [",".join([time.isoformat(), *map(str, row)]) for time, row in zip(times, zip(*columns.values()))]
    return "\n".join([",".join(["time", *columns]), *rows, ""])


def random_market(seed, count=600):
    draw = np.random.default_rng(seed)
    spot = draw.normal(50, 35, count)
    columns = {
        "spot": spot,
        "foreign": spot + draw.normal(0, 40, count),
        "volume": draw.uniform(0, 600, count),
        "inward": draw.uniform(0, 120, count),
        "outward": draw.uniform(0, 120, count),
        "long": 0.6 * spot + draw.normal(0, 25, count),
        "short": 1.5 * spot + draw.exponential(30, count),
    }
    return {name: values.round(3) for name, values in columns.items()}


def profits(market, name, coefficient, floor=None):
    """By period, from the definition. With no coefficient, those of perfect foresight."""
    sign, capacity, paid = (1, "inward", "long") if name == "import" else (-1, "outward", "short")
    expected = market[paid] if coefficient is None else coefficient * market["spot"]
    trades = (sign * (expected - market["foreign"]) > 1e-9) & (market["spot"] >= (-np.inf if floor is None else floor))
    mw = np.minimum(50, np.minimum(0.2 * market["volume"], market[capacity]))
    return trades * mw * sign * (market[paid] - market["foreign"])


@pytest.mark.parametrize(
    "design, expected",
    [
        ([], [0.56, 1.56]),
        (["--design", "{type: swiss_2009, a1: 1.01, a3: 0.99}"], [0.8 * 0.99, 1.2 * 1.01]),
        (["--design", "{type: swiss_2009, secondary_up: 2, secondary_down: 0.5}"], [0.35, 2.6]),
        (["--design", "{type: penalty, k: 1.25}"], [0.8, 1.25]),
    ],
)
def test_break_even_comes_from_the_design(brpsim, design, expected):
    strategies = backtest(brpsim, HISTORY, *PRICES, *design)["strategies"].values()
    assert [strategy["break_even_coefficient"] for strategy in strategies] == approx(expected)


def test_a_small_series_by_hand(brpsim):
    result = backtest(brpsim, HISTORY, *ALL)
    assert [result[key] for key in ("periods", "skipped", "missing")] == [7, 1, {"foreign": 1}]
    # Imports: 50 MW at 16, 20 MW at -20, and a missed 10 MW at 10. Exports: 30 MW at 44 and 50 MW at -100.
    assert totals(result) == [800 - 400, 1320 - 5000]
    assert totals(result, "perfect_foresight") == [800 + 100, 1320]
    assert totals(result, "mwh") == [70, 80] and totals(result, "losing_trades") == [1, 1]
    assert [hour["profit"] for hour in result["strategies"]["import"]["hours"]] == [800, -400] + [0] * 22
    trades = table(brpsim, "trades", "history.csv", *ALL)
    assert [float(row["mw"]) for row in trades] == [50, 20, 0, 0, 0, 0, 0] + [0, 0, 0, 0, 30, 50, 0]


@pytest.mark.parametrize(
    "options, expected",
    [
        ("--export-floor 11", [400, 1320]),
        ("--export-floor 10", [400, -3680]),
        ("--import-floor 101", [0, -3680]),
        ("--position-limit none", [200 * 16 - 400, 1320 - 200 * 100]),
        ("--market-share none", [800 - 50 * 20, -3680]),
        ("--position-limit none --market-share 1", [500 * 16 - 100 * 20, 1320 - 500 * 100]),
        # A number is taken literally at a negative spot price: 50 MW at -15.6 + 12.
        ("--import-coefficient 0.56 --export-coefficient 2", [400 - 180, 50 * (-12 + 5.6)]),
        ("--strategy import --import-coefficient 0.5,0.4,0.7," + ",".join(["0"] * 21), [800 + 100 - 180]),
    ],
)
def test_limits_and_coefficients_by_hand(brpsim, options, expected):
    assert totals(backtest(brpsim, HISTORY, *ALL, *options.split())) == approx(expected)


def test_the_stand_in_for_realised_prices_is_named(brpsim):
    result = backtest(brpsim, HISTORY, *PRICES, "--import-capacity", "5")
    assert totals(result) == approx([5 * (16 + 6), 50 * (44 + 4.4)])
    assert totals(result, "perfect_foresight") == totals(result)
    assert result["strategies"]["import"]["realised_prices"] == "break_even"
    text = " ".join(brpsim("backtest", "history.csv", *PRICES).stdout.split())
    assert "break-even price stands in" in text and "coincide" in text
    assert "stands in" not in brpsim("backtest", "history.csv", *ALL).stdout


@pytest.mark.parametrize("name", ["import", "export"])
def test_surface_and_fits_match_numpy_and_never_beat_foresight(brpsim, name):
    market = random_market(1)
    result = backtest(brpsim, as_text(market), *ALL, "--split", "yearly")["strategies"][name]
    grid, floors = result["coefficients"], [row["floor"] for row in result["surface"]]
    each = np.array([[profits(market, name, c, floor) for c in grid] for floor in floors])
    assert np.array([row["profit"] for row in result["surface"]]) == approx(each.sum(2), abs=1e-6)
    foresight = profits(market, name, None)
    assert result["total"]["perfect_foresight"] == approx(foresight.sum())
    best = [max(row["profit"]) for row in result["surface"]] + [fit["profit"] for fit in result["hindsight"].values()]
    assert max(best) < result["total"]["perfect_foresight"]
    assert all(part["profit"] <= part["perfect_foresight"] for part in result["hours"] + result["years"])

    split = 12 * 24
    assert result["years"][1]["curve"] == approx(each[0, :, split:].sum(1), abs=1e-6)
    (fold,) = result["folds"]
    assert fold["test_perfect_foresight"] == approx(foresight[split:].sum())
    by_hour = each[:, :, :split].reshape(len(floors), len(grid), 12, 24).sum(2)
    constant, hourly = by_hour.sum(2).max(1), by_hour.max(1).sum(1)
    most = {"constant": constant[0], "constant_floor": max(constant), "hourly": hourly[0], "hourly_floor": max(hourly)}
    for kind, profit in most.items():
        fit = fold["fits"][kind]
        earned = profits(market, name, np.resize(fit["coefficient"], 600), fit["floor"])
        assert [fit["fit_profit"], earned[:split].sum(), fit["test_profit"]] == approx(
            [profit, profit, earned[split:].sum()]
        )


@pytest.mark.parametrize("pricing", [REALISED, "--design belgium --imbalance system --ladder ladder.csv".split()])
def test_later_data_changes_no_earlier_decision_or_fit(brpsim, pricing):
    brpsim.write(LADDER, "ladder.csv")
    split, options = 12 * 24, [*PRICES, *LIMITS, *pricing, "--split", "2022-01-01"]

    def outcome(market):
        strategies = backtest(brpsim, as_text(market), *options)["strategies"].values()
        fits = [list(strategy["folds"][0]["fits"].values()) for strategy in strategies]
        tested = [fit.pop("test_profit") for fit in sum(fits, [])]
        return fits, tested, table(brpsim, "trades", "history.csv", *options)

    first, other = ({**random_market(s), "system": np.random.default_rng(s).normal(0, 200, 600)} for s in (2, 3))
    fits, tested, trades = outcome(first)
    new_fits, new_tested, new_trades = outcome({k: np.r_[first[k][:split], other[k][split:]] for k in first})
    assert new_fits == fits and new_tested != tested
    assert [row for row in new_trades if row["time"] < "2022"] == [row for row in trades if row["time"] < "2022"]
    # Nor does a decision know how its own period turns out.
    *_, new_trades = outcome({**first, **{key: other[key] for key in ("long", "short", "system")}})
    assert [row["mw"] for row in new_trades] == [row["mw"] for row in trades] and new_trades != trades


def test_an_estimate_sees_only_earlier_bids(brpsim):
    bids = "".join(f"2023-01-01T0{h}:00Z,up,99,200\n2023-01-01T0{h}:00Z,down,99,{80 - h}\n" for h in range(3))
    brpsim.write("time,direction,mw,price\n" + bids, "bids.csv")
    options = [brpsim.write(HISTORY, "history.csv"), "bids.csv", *PRICES, "--design", "single", "--strategy", "import"]
    assert [float(row["estimated_price"]) for row in table(brpsim, "trades", *options)] == [100, 80, 79]
    assert brpsim.json("backtest", *options)["missing"] == {"foreign": 1, "ladder": 5}


def test_the_replay_by_hand(brpsim):
    history = as_text({"spot": [100] * 3, "foreign": [50] * 3, "system": [-5, -100, 10], "paid": [110, 210, 85]})
    options = [*PRICES, "--strategy", "import", "--design", "single", "--ladder", brpsim.write(LADDER, "ladder.csv")]

    def replay(*more):
        result = backtest(brpsim, history, *options, *more)
        return totals(result) + totals(result, "after_impact")

    # Alone, 50 MW reach from the bid at 80 to the one at 20.
    assert replay() == [3 * 50 * 30, 3 * 50 * -30]
    assert replay("--position-limit", "30") == [3 * 30 * 30] * 2
    assert replay("--relative-bids") == [3 * 50 * 130, 3 * 50 * 70]
    # The prices 120, 200 and 80 become 20, 200 and 20. Recorded ones move by as much.
    assert replay("--imbalance", "system") == [50 * (70 + 150 + 30), 50 * (-30 + 150 - 30)]
    assert replay("--imbalance", "system", "--price", "paid") == [50 * (60 + 160 + 35), 50 * (-40 + 160 - 25)]
    assert replay("--imbalance", "system", "--positive", "short") == [50 * (30 - 30 + 70), 3 * 50 * -30]
    assert "uses up the ladder" in brpsim("backtest", "history.csv", *options, "--position-limit", "200").stderr


def test_an_export_is_replayed_as_a_shortage(brpsim):
    options = ["--strategy", "export", "--design", "single", "--ladder", brpsim.write(LADDER, "ladder.csv")]
    result = backtest(brpsim, as_text({"spot": [100, 100], "foreign": [150, 100]}), *PRICES, *options)
    assert totals(result) + totals(result, "after_impact") == [50 * (150 - 120), 50 * (150 - 200)]


def test_files_of_different_resolutions_and_units(brpsim):
    brpsim.write(as_text({"Price [EUR/MWh]": [100, 50]}), "home.csv")
    abroad = {"Price [ct/kWh]": [4, 5, 6, 7, 2, "", 3, 3], "Volume [MWh]": [25] * 8}
    brpsim.write(as_text(abroad, minutes=15), "abroad.csv")
    result = brpsim.json("backtest", "home.csv", "--foreign", "abroad.csv:Price", "--volume", "abroad.csv:Volume")
    assert [result[key] for key in ("periods", "skipped", "currency")] == [7, 1, "EUR"]
    assert totals(result) == approx([20 / 4 * (16 + 6 + 8), 0])


def test_hours_and_years_are_local_through_clock_changes(brpsim):
    start, count = datetime(2022, 10, 29, tzinfo=timezone.utc), 160 * 24
    local = [(start + timedelta(hours=i)).astimezone(ZoneInfo("Europe/Zurich")) for i in range(count)]
    del local[500:510]
    text = "time,spot,foreign\n" + "".join(f"{time:%Y-%m-%d %H:%M},100,{time.hour}\n" for time in local)
    result = backtest(brpsim, text, *PRICES, "--timezone", "Europe/Zurich", "--split", "2023-01-01")
    imports = result["strategies"]["import"]
    assert result["skipped"] == 10 and imports["folds"][0]["test_from"] == "2022-12-31T23:00:00Z"
    for part, key in [("hours", "hour"), ("years", "year")]:
        expected = [sum(50 * (56 - t.hour) for t in local if getattr(t, key) == row[key]) for row in imports[part]]
        assert [row["profit"] for row in imports[part]] == approx(expected)


def test_the_page_and_the_tables(brpsim):
    brpsim("backtest", brpsim.write(HISTORY, "history.csv"), *ALL, "--report", "page.html")
    page = (brpsim.folder / "page.html").read_text()
    charts = [json.loads(data) for data in re.findall(r'<script type="application/json">(.*?)</script>', page)]
    assert [chart["kind"] for chart in charts] == ["lines", "heat", "lines", "bars", "lines"] * 2
    assert charts[2]["series"][0]["y"][:2] == [800, -400]
    assert "--force" in brpsim("backtest", "history.csv", *ALL, "--report", "page.html", status=2).stderr
    assert "| 2023 | 2 | 1 | 70 | 400 | 900 | 44% |" in brpsim("backtest", "history.csv", *ALL, "--markdown").stdout
    for name, rows in {"years": 2, "hours": 48, "curve": 402, "surface": 22 * 402, "fits": 8}.items():
        assert len(table(brpsim, name, "history.csv", *ALL)) == rows


@pytest.mark.parametrize(
    "change, options, words",
    [
        (("100,50,", "100,5o,"), "", ["history.csv:3", "5o"]),
        ((",100,500", ",-100,500"), "--volume volume", ["history.csv:3", "negative"]),
        (("spot,foreign", "spot [CHF/MWh],foreign [EUR/MWh]"), "", ["one currency"]),
        (None, "--volume volme", ["'volume'"]),
        (None, "--volume history.csv", ["FILE:COLUMN"]),
        (None, "--import-capacity old.csv", ["no period has all", "2021-12-20"]),
        (None, "--import-capacity -5", ["negative"]),
        (None, "--position-limit none", ["nothing limits"]),
        (None, "--market-share 20", ["--market-share"]),
        (None, "--import-coefficient 0,56", ["2 numbers", "0.56"]),
        (None, "--coefficients 1:0:0.1", ["FROM:TO:STEP"]),
        (None, "--split 2024-01-01", ["nothing on one side"]),
        (None, "--split yearly", ["only one year"]),
        (None, "--design swis_2009", ["'swiss_2009'"]),
        (None, "--ladder old.csv", ["old.csv"]),
        (None, "--report history.csv --force", ["history.csv"]),
    ],
)
def test_bad_input_is_refused(brpsim, change, options, words):
    brpsim.write(HISTORY.replace(*change) if change else HISTORY, "history.csv")
    brpsim.write(as_text({"mw": [1, 2]}), "old.csv")
    result = brpsim("backtest", "history.csv", *PRICES, *options.split(), status=2)
    assert result.stdout == "" and all(word in result.stderr for word in words), result.stderr


@needs_data
def test_swiss_and_german_day_ahead_prices_of_2023(brpsim):
    path = DATA / "de/smard_day_ahead_hourly_2023.csv"
    rows = list(csv.reader(path.open(encoding="utf-8-sig"), delimiter=";"))[1:]
    german, swiss = (np.array([float(row[c].replace(".", "").replace(",", ".")) for row in rows]) for c in (2, 13))
    hours = [int(row[0][11:13]) for row in rows]
    margins = {
        "import": np.where(swiss > 0, 0.56, 1.56) * swiss - german,
        "export": german - np.where(swiss > 0, 1.56, 0.56) * swiss,
    }
    result = brpsim.json("backtest", path, "--spot", "Schweiz", "--foreign", "Deutschland")
    assert [result["periods"], result["skipped"]] == [8760, 0]
    for name, margin in margins.items():
        by_hour = np.bincount(hours, 50 * np.maximum(margin, 0))
        assert [hour["profit"] for hour in result["strategies"][name]["hours"]] == approx(by_hour)


def test_a_fine_is_paid_or_avoided(brpsim):
    # Import margins at break-even are 16, 6 and below 0. Only the first is worth a fine of 10 on all 50 MW.
    design = "{type: swiss_2009, zero_imbalance: {threshold_mw: 5, fine: 10}}"
    result = backtest(brpsim, HISTORY, *PRICES, "--design", design)
    assert totals(result)[0] == totals(result, "perfect_foresight")[0] == approx(50 * (16 - 10) + 5 * 6)
