import csv
import json

import numpy as np
import pytest
import yaml

from program import DATA, ROOT, market, needs_data, steady

BID_HEADER = (
    "DATE_FROM;DATE_TO;TYPE_OF_RESERVES;PRODUCT;ENERGY_PRICE_[EUR/MWh];ENERGY_PRICE_PAYMENT_DIRECTION;"
    "OFFERED_CAPACITY_[MW];ALLOCATED_CAPACITY_[MW];COUNTRY\n"
)


def bid_list(reserve, *rows, day="2021-10-31"):
    return BID_HEADER + "".join(f"{day};{day};{reserve};{row}\n" for row in rows)


def scenario(balancing, imbalance, start, rounds, **changes):
    return market(
        **{
            "balancing": balancing,
            "external_imbalance_mw": imbalance,
            "start": start,
            "rounds": rounds,
            "burn_in": 0,
            "replications": 1,
            "brps": [steady("none", 0)],
            "designs": [{"type": "single"}],
            **changes,
        }
    )


def prices(brpsim, *arguments, column="marginal_price", **changes):
    brpsim.run(scenario(*arguments, **changes))
    return list(brpsim.datasets()[f"single/rounds/{column}"][0])


def test_a_bid_list_takes_its_signs_from_the_payment_direction_and_stacks(brpsim):
    brpsim.write(
        bid_list(
            "aFRR",
            "POS_00_04;80,5;GRID_TO_PROVIDER;20;10;DE",
            "POS_00_04;5;PROVIDER_TO_GRID;5;5;DE",
            "POS_00_04;1;GRID_TO_PROVIDER;99;99;AT",
            "NEG_00_04;30;PROVIDER_TO_GRID;5;5;DE",
            "NEG_00_04;12;GRID_TO_PROVIDER;5;5;DE",
            "POS_04_08;70;GRID_TO_PROVIDER;50;50;DE",
        ),
        "afrr.csv",
    )
    brpsim.write(
        bid_list("mFRR", "POS_00_04;300;GRID_TO_PROVIDER;50;50;DE", "POS_04_08;60;GRID_TO_PROVIDER;50;50;DE"),
        "mfrr.csv",
    )

    def at(imbalance, **keys):
        return prices(brpsim, {"file": "afrr.csv", **keys}, imbalance, "2021-10-31T00:00+02:00", 6, period="1h")

    # The clocks go back that night, so the first block lasts five hours.
    assert at(-3) == [-5] * 5 + [70]
    assert at(-20) == [80.5] * 5 + [70]
    assert at(3) == [30] * 5 + [50]
    assert at(8) == [-12] * 5 + [50]
    assert at(-20, file="?frr.csv") == [300] * 5 + [60]
    assert at(-20, country="at", repeat=True) == [1] * 6


def test_downloads_that_overlap_are_not_counted_twice(brpsim):
    for name, price in (("a.csv", 60), ("b.csv", 60), ("c.csv", 61)):
        brpsim.write(bid_list("aFRR", f"POS_001;{price};GRID_TO_PROVIDER;10;10;DE"), name)
    start = "2021-10-31T00:00+02:00"
    assert prices(brpsim, {"file": ["a.csv", "b.csv"]}, -15, start, 1, column="unserved_mw") == [5]
    assert "a.csv:2" in brpsim.refusal(scenario({"file": ["a.csv", "c.csv"]}, 0, start, 1))
    assert "repeat" in brpsim.refusal(scenario({"file": "a.csv"}, 0, start, 2))


def test_a_wide_table_of_levels(brpsim):
    brpsim.write(
        "Quarter;-Max;-200MW;-100MW;100MW;200MW;Max\n25/01/2023 00:00 -> 00:15;-99;10;20;70;80;999\n"
        "25/01/2023 00:15 -> 00:30;-99;11;21;71;;999\n25/01/2023 00:45 -> 01:00;-99;13;23;73;83;999\n",
        "wide.csv",
    )
    start = "2023-01-25T00:00+01:00"
    assert "fill" in brpsim.refusal(scenario({"file": "wide.csv"}, 0, start, 4))
    assert prices(brpsim, {"file": "wide.csv", "fill": "previous"}, -150, start, 4) == [80, 999, 999, 83]
    assert prices(brpsim, {"file": "wide.csv", "fill": "previous"}, 100, start, 4) == [20, 21, 21, 23]


def test_a_merit_order_list_of_thresholds(brpsim):
    points = [
        {
            "timeInterval_start": f"2025-02-28T00:{15 * n:02}",
            "timeInterval_end": f"2025-02-28T00:{15 * n + 15}",
            "Thresholds": [
                {"capacity_threshold": "10", "price_down": "40.000", "price_up": f"{60 + n}.000"},
                {"capacity_threshold": "30", "price_down": None, "price_up": "100.000"},
            ],
        }
        for n in (0, 1)
    ]
    brpsim.write(json.dumps({"Response": {"Points": points}}), "list.json")
    arguments = "2025-02-28T00:00+01:00", 2
    assert prices(brpsim, {"file": "list.json"}, -20, *arguments, column="average_price") == [80, 80.5]
    assert prices(brpsim, {"file": "list.json"}, 25, *arguments, column="unserved_mw") == [15, 15]


def test_own_bids_with_times(brpsim):
    brpsim.write(
        "time,direction,mw,price\n"
        + "".join(
            f"2023-01-01T0{hour}:00Z,{side},10,{price + hour}\n"
            for hour in range(3)
            for side, price in (("up", 60), ("down", 40))
        ),
        "own.csv",
    )
    assert prices(brpsim, {"file": "own.csv"}, -5, "2023-01-01T00:30Z", 5, period="30min") == [60, 61, 61, 62, 62]
    assert brpsim.json("data", "own.csv")["ladders"][0]["periods"] == 3


def test_units_signs_and_a_daily_shape(brpsim):
    brpsim.write("time,saldo\n2023-01-01T00:00Z,500\n2023-01-01T00:15Z,-250\n", "a.csv")
    brpsim.write("time,saldo\n2023-01-01T00:15Z,-250\n2023-01-01T00:30Z,0\n", "b.csv")
    ladder, column = market()["balancing"], "external_imbalance_mw"
    recorded = {"file": ["a.csv", "b.csv"], "unit": "kWh", "positive": "short"}
    assert prices(brpsim, ladder, recorded, "2023-01-01T00:00Z", 3, column=column) == [-2, 1, 0]
    shaped = {"type": "normal", "sd": 0, "mean": 1, "daily_shape": [10, 20, 30]}
    assert prices(brpsim, ladder, shaped, "2023-01-01T12:00-05:00", 4, column=column, period="4h") == [21, 31, 31, 11]


@needs_data
@pytest.mark.parametrize("side, sign, limit", [("up", -1, 1.8), ("down", 1, 1.1)])
def test_german_bids_give_the_published_afrr_prices(brpsim, side, sign, limit):
    path = DATA / "de/nrv_rebap_frr_2019-07_2019-12_derived.csv"
    volumes = {"file": str(path), "column": f"aFRR_{side}_MW", "scale": sign}
    cleared = prices(
        brpsim,
        {"file": str(DATA / "de/bids_2019/afrr_*.csv")},
        volumes,
        "2019-11-01T00:00+01:00",
        2880,
        column="average_price",
        timezone="Europe/Berlin",
    )
    published = [
        float(row[f"aFRR_{side}_price"]) for row in csv.DictReader(path.open()) if "2019-11" in row["Timestamp"]
    ]
    error = np.abs(np.subtract(cleared, published)).mean()
    print(f"FIGURE aFRR {side}: mean absolute error {error:.2f}")
    assert error <= limit


@needs_data
def test_every_ladder_file_against_an_independent_reading(brpsim):
    for path in sorted((DATA / "de/bids_2019").glob("*.csv")):
        rows = [row for row in csv.DictReader(path.open(), delimiter=";") if row["COUNTRY"] == "DE"]
        (found,) = brpsim.json("data", path)["ladders"]
        assert (found["periods"], found["bids"]) == (6, len(rows))
        up_mw = sum(float(row["ALLOCATED_CAPACITY_[MW]"]) for row in rows if row["PRODUCT"].startswith("POS"))
        assert found["up"]["mean_mw"] == pytest.approx(up_mw / 6)
    rows = [
        row
        for day in (25, 26, 27)
        for row in csv.DictReader((DATA / f"be/elia_available_energy_prices_2023-01-{day}.csv").open(), delimiter=";")
    ]
    wide = {"file": str(DATA / "be/elia_available_energy_prices_*.csv")}
    assert prices(brpsim, wide, 250, "2023-01-25T00:00+01:00", 288) == [float(row["-300MW"]) for row in rows]
    path = DATA / "nl/tennet_merit_order_list_28-02-2025.json"
    points = json.loads(path.read_text())["Response"]["TimeSeries"][0]["Period"]["Points"]
    assert prices(brpsim, {"file": str(path)}, -95, "2025-02-28T00:00+01:00", 4) == [
        float(level["price_up"])
        for point in points
        for level in point["Thresholds"]
        if level["capacity_threshold"] == "100"
    ]
    workbook = DATA / "be/elia_ladder_and_imbalance_2018_2019_days25-31_derived.xlsx"
    assert prices(brpsim, {"file": str(workbook)}, -150, "2018-01-25T00:00+01:00", 1) == [118.72]


@needs_data
def test_the_german_scenario_runs(brpsim):
    (brpsim.folder / "downloads").symlink_to(DATA / "de")
    shipped = yaml.safe_load((ROOT / "scenarios/germany-2019.yaml").read_text())
    result = brpsim.run({**shipped, "replications": 2, "rounds": 2880, "burn_in": 0})
    rows = csv.DictReader((DATA / "de/nrv_rebap_frr_2019-07_2019-12_derived.csv").open())
    recorded = np.mean([float(row["ACE_MW"]) for row in rows if "2019-11" in row["Timestamp"]])
    assert [case["metrics"]["external_imbalance_mw"]["mean"] for case in result["cases"]] == pytest.approx(
        [-recorded] * 6
    )
