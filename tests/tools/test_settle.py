import csv
import io
import math

import pytest

from program import DATA, needs_data

HISTORY = """time,system_imbalance_mw,up,down,spot,published
2023-01-01T00:00Z,-500,100,20,50,200
2023-01-01T00:15Z,-400,100,20,50,200
2023-01-01T00:30Z,30,,20,50,20.01
2023-01-01T00:45Z,-30,,20,50,90
2023-01-01T01:00Z,-30,80,20,50,81
"""
INPUTS = [
    word
    for name, column in [
        ("up_price", "up"),
        ("down_price", "down"),
        ("day_ahead_price", "spot"),
        ("price_short", "published"),
        ("price_long", "published"),
    ]
    for word in ("--input", f"{name}={column}")
]


def test_rows_match_differ_or_are_skipped(brpsim):
    # The first row lacks the one before it and the fourth its up price. The third does not need one.
    result = brpsim.json("settle", brpsim.write(HISTORY, "history.csv"), *INPUTS, "--design", "belgium")
    assert [result[key] for key in ("rows", "matched", "skipped")] == [5, 2, 2]
    assert [(row["line"], row["price_short"]) for row in result["designs"][0]["differing"]] == [(6, 80)]
    assert "2023-01-01T01:00:00Z" in brpsim("settle", "history.csv", *INPUTS, "--design", "belgium", "--details").stdout
    assert "'belgium'" in brpsim("settle", "history.csv", "--design", "belgum", status=2).stderr
    assert "lack an input" in brpsim("settle", "history.csv", *INPUTS, "--design", "belgium").stderr
    assert "up_average_price" in brpsim("settle", "history.csv", *INPUTS, "--design", "france", status=2).stderr


def test_a_bill_under_several_designs(brpsim):
    brpsim.write("time,plan (MW)\n2023-01-01T00:00Z,10\n2023-01-01T01:00Z,10\n", "plan.csv")
    brpsim.write(
        "time,metered (kWh)\n"
        + "".join(f"2023-01-01T00:{15 * n:02}Z,{kwh}\n" for n, kwh in enumerate([3500, 2000, 500, 3000])),
        "meter.csv",
    )
    arguments = [brpsim.write(HISTORY, "history.csv"), *INPUTS, "--schedule", "plan.csv", "--meter", "meter.csv"]
    result = brpsim.json("settle", *arguments, "--design", "single", "--design", "{type: two_price, fee: 1}")
    # Long by 1 MWh at 100, short by 0.5 at 100 and by 2 at 20, and long by 0.5 with no up price.
    single, two_price = (design["bill"] for design in result["designs"])
    assert sum(single.pop("causes").values()) == pytest.approx(-85)
    assert single == pytest.approx(
        {
            "periods": 3,
            "unpriced": 1,
            "short_mwh": 2.5,
            "long_mwh": 1,
            "paid": 90,
            "received": 100,
            "net_paid": -10,
            "cost": -85,
        }
    )
    assert two_price["net_paid"] == pytest.approx(-49 + 50.5 + 102)
    assert result["published_bill"]["net_paid"] == pytest.approx(-200 + 100 + 40.02)
    assert brpsim.json("settle", *arguments, "--design", "single", "--consumer")["designs"][0]["bill"]["net_paid"] == 10


def test_bids_supply_what_the_record_lacks(brpsim):
    brpsim.write("time,system_imbalance_mw\n2023-01-01T00:00Z,-20\n2023-01-01T01:00Z,-20\n", "history.csv")
    brpsim.write(
        "time,direction,mw,price\n2023-01-01T00:00Z,up,10,60\n2023-01-01T00:00Z,up,50,80\n"
        "2023-01-01T01:00Z,up,50,100\n",
        "bids.csv",
    )
    rows = csv.DictReader(
        io.StringIO(brpsim("settle", "history.csv", "bids.csv", "--design", "france", "--csv").stdout)
    )
    assert [float(row["price_short"]) for row in rows] == pytest.approx([73.5, 105])


def settle(brpsim, design, *files):
    result = brpsim.json("settle", *(DATA / name for name in files), "--design", design)
    print(
        "FIGURE",
        files[0],
        {key: result[key] for key in ("rows", "matched", "skipped")},
        len(result["designs"][0]["differing"]),
    )
    return result


@needs_data
def test_belgium(brpsim):
    result = settle(brpsim, "belgium", "be/elia_ods047_2023-01-01_2023-05-23.csv")
    assert result["rows"] == 13650 and result["matched"] >= 13640


@needs_data
def test_the_netherlands(brpsim):
    result = settle(
        brpsim,
        "netherlands",
        "nl/tennet_settlement_prices_2021_resaved.csv",
        "nl/tennet_mid_price_15min_2020-10_2021-09_derived.csv",
    )
    assert result["matched"] / (result["rows"] - result["skipped"]) >= 0.999
    result = settle(brpsim, "netherlands", "nl/tennet_verrekenprijzen_2023.csv")
    one_way = sum(
        row["regeltoestand"] in ("1", "-1")
        for row in csv.DictReader((DATA / "nl/tennet_verrekenprijzen_2023.csv").open())
    )
    assert result["matched"] >= math.ceil(0.997 * one_way)


@needs_data
def test_denmark(brpsim):
    result = settle(
        brpsim,
        "nordic",
        "dk/energinet_RegulatingBalancePowerdata_DK2_2024-10.csv",
        "dk/energinet_Elspotprices_DK2_2024-09_2024-11.csv",
    )
    assert result["matched"] / result["rows"] >= 0.98


def test_a_formula_is_not_priced_from_inputs_that_are_absent(brpsim):
    design = '{type: formula, price_short: "abs(mid_price - 100) < 20 ? 0 : down_price"}'
    result = brpsim("settle", brpsim.write(HISTORY, "history.csv"), *INPUTS, "--design", design, status=2)
    assert "for want of mid_price" in result.stderr
