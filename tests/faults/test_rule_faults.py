"""Rules, formulas and bills that release 0.1.0 got wrong."""
import shutil
import signal
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
import yaml

from program import DATA, Program, market, needs_data

FILES = Path(__file__).parent / "files"


@pytest.fixture
def brpsim(tmp_path):
    return Program(shutil.copytree(Path(__file__).parent / "scenarios", tmp_path / "scenarios"))


def means(case):
    return {name: metric["mean"] for name, metric in case["metrics"].items()}


def test_germany_takes_the_marginal_price_and_an_average_below_the_pay_breaks_article_55(brpsim):
    # 400 MW reach into the step at 230, which all activated energy is paid. The bids' mean is 159.375.
    germany, average, single = map(means, brpsim.json("run", "steady-short.yaml", "-o", "log.h5")["cases"])
    assert [case["price_short"] for case in (germany, average, single)] == pytest.approx([230, 159.375, 230])
    assert [case["art55_breach_share"] for case in (germany, average, single)] == [0, 1, 0]


def test_britain_removes_actions_that_offset_each_other(brpsim):
    (case,) = brpsim.json("run", "britain-crossed.yaml", "-o", "log.h5")["cases"]
    assert means(case)["price_short"] == pytest.approx(200)


def test_a_chained_comparison_is_refused(brpsim):
    message = brpsim("run", "chained-comparison.yaml", "-o", "log.h5", status=2).stderr
    assert "chained-comparison.yaml:2" in message and "&&" in message


@pytest.mark.parametrize(
    "formula, advice",
    [
        ("max(marginal_price, 0,5 * day_ahead_price)", "decimal comma"),
        ("1,5 * marginal_price", "decimal point"),
        ("0 <= system_imbalance_mw <= 5 ? 1 : 2", "&&"),
        ("sqrt(-1 - abs(system_imbalance_mw)) > 0 ? 1 : 2", "gave nan"),
    ],
)
def test_a_formula_is_never_something_else_than_was_typed(brpsim, formula, advice):
    brpsim.write(market(designs=[{"type": "formula", "price_short": formula}]))
    assert advice in brpsim("run", "scenario.yaml", "-o", "log.h5", status=2).stderr


@pytest.mark.parametrize("name", ["NO", "010", "yes", "1e3", "1_000", "null", "12:30", "2026-01-15", "~", "0x1F"])
def test_names_in_the_logs_scenario_stay_text(brpsim, name):
    scenario = market(designs=[{"name": "placeholder", "type": "single"}], rounds=2, burn_in=0)
    brpsim.run(yaml.safe_dump(scenario).replace("placeholder", f'"{name}"'))
    with h5py.File(brpsim.folder / "log.h5") as log:
        assert yaml.safe_load(log.attrs["scenario"])["designs"][0]["name"] == name


@pytest.mark.parametrize(
    "zone, winter, summer", [("Europe/Istanbul", 9, 9), ("Europe/Berlin", 11, 10), ("Europe/Moscow", 9, 9)]
)
def test_clocks_after_2037(brpsim, zone, winter, summer):
    for month, hour in (("01", winter), ("07", summer)):
        brpsim.write(f"time,x\n2040-{month}-15 12:00,1\n2040-{month}-15 13:00,2\n", "late.csv")
        assert f"2040-{month}-15T{hour:02}:00:00Z,1\n" in brpsim("data", "late.csv", "--timezone", zone, "--csv").stdout


def test_a_design_that_can_price_no_row_fails_and_names_its_input(brpsim):
    assert "day_ahead_price" in brpsim("settle", FILES / "elia_ods134.csv", "--design", "two_price", status=2).stderr
    result = brpsim("settle", FILES / "elexon_portal.csv", "--design", "great_britain", status=2)
    assert "great_britain" in result.stderr and "for want of" in result.stderr


def test_bills_cover_the_same_periods(brpsim):
    # The party is short by 1 MWh in each of four quarter-hours. The file has no mid price, which one of them needs.
    stamps = [f"2026-01-14T23:{minute:02}Z" for minute in range(0, 60, 15)]
    for name, mwh in (("plan.csv", 1), ("meter.csv", 0)):
        brpsim.write("time,MWh\n" + "".join(f"{stamp},{mwh}\n" for stamp in stamps), name)
    arguments = [FILES / "tennet_settlement_prices.csv", "--design", "netherlands"]
    result = brpsim.json("settle", *arguments, "--schedule", "plan.csv", "--meter", "meter.csv")
    for bill in (result["published_bill"], result["designs"][0]["bill"]):
        assert (bill["periods"], bill["net_paid"]) == (3, pytest.approx(120 + 35 - 15))


@needs_data
def test_nordic_2025_gives_the_danish_prices_from_its_first_day(brpsim):
    record = DATA / "dk/energinet_ImbalancePrice_DK2_2025_resaved.csv"
    result = brpsim("settle", record, "--design", "nordic_2025", "--csv")
    rows = [line.split(",") for line in result.stdout.splitlines()[1:] if line >= "2025-03-19"]
    published = [row for row in rows if row[4]]
    matched = sum(row[2] != "" and abs(float(row[2]) - float(row[4])) <= 0.02 for row in published)
    print("FIGURE", matched, len(published))
    assert len(published) > 27000 and matched >= 0.999 * len(published)
    assert "the rule of their time is nordic" in result.stderr


def hard_commitment(time_limit):
    """A week of hours with 150 units, whose optimum takes many minutes to prove."""
    random = np.random.default_rng(1)
    units = [
        {
            "name": f"unit{number}",
            "min_mw": int(size * 0.4),
            "max_mw": int(size),
            "price": round(random.uniform(20, 90), 2),
            "startup_cost": int(random.integers(500, 20000)),
            "min_up": int(random.integers(2, 9)),
            "min_down": int(random.integers(2, 9)),
        }
        for number, size in enumerate(random.integers(50, 400, 150))
    ]
    load = (18000 + 8000 * np.sin(np.arange(168) * 2 * np.pi / 24)).round().tolist()
    return {"auction": {"units": units, "loads": [{"party": "town", "mw": load}], "time_limit": time_limit}}


def test_an_auction_stops_at_its_time_limit(brpsim):
    process = brpsim.start("auction", brpsim.write(hard_commitment(1)))
    assert b"time_limit" in process.communicate(timeout=60)[1] and process.returncode == 2


def test_an_auction_stops_at_an_early_ctrl_c(brpsim):
    process = brpsim.start("auction", brpsim.write(hard_commitment("1h")))
    time.sleep(1)
    process.send_signal(signal.SIGINT)
    process.communicate(timeout=60)
    assert process.returncode in (-signal.SIGINT, 128 + signal.SIGINT)
