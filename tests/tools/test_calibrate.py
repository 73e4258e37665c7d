import math
from datetime import datetime, timedelta, timezone

import numpy as np
import pytest
import yaml

from program import DATA, ROOT, market, needs_data, steady

SHAPE = [40 * math.sin(hour * math.pi / 12) for hour in range(24)]
UP = [{"mw": 100, "price": 20}, {"mw": 2000, "price": 90}]
DOWN = [{"mw": 60, "price": -15}, {"mw": 2000, "price": -70}]
COLUMNS = ["--imbalance", "saldo", "--price", "imbalance price", "--day-ahead", "spot"]


@pytest.fixture
def history(brpsim):
    """Two years of a market with known parameters, as a user's own file."""
    start = datetime(2021, 1, 1, tzinfo=timezone.utc)
    brpsim.run(
        market(
            rounds=70000,
            replications=1,
            start=start.isoformat(),
            brps=[steady("none", 0)],
            designs=[{"type": "single"}],
            day_ahead={"price": {"type": "normal", "mean": 80, "sd": 25, "autocorrelation": 0.9}},
            external_imbalance_mw={
                "type": "student_t",
                "df": 6,
                "mean": -12,
                "sd": 100,
                "autocorrelation": 0.6,
                "daily_shape": SHAPE,
            },
            balancing={"up": UP, "down": DOWN, "relative_to_day_ahead": True},
        )
    )
    log = brpsim.datasets()
    rows = zip(*(log[f"single/rounds/{name}"][0] for name in ("system_imbalance_mw", "price_short", "day_ahead_price")))
    return brpsim.write(
        "time,saldo,imbalance price,spot\n"
        + "".join(
            f"{(start + n * timedelta(minutes=15)).isoformat()},{a},{b},{c}\n" for n, (a, b, c) in enumerate(rows)
        ),
        "history.csv",
    )


def price_at(bids, mw):
    return bids[np.searchsorted(np.cumsum([bid["mw"] for bid in bids]), mw)]["price"]


def test_known_parameters_are_recovered(brpsim, history):
    fit = brpsim.json("calibrate", history, *COLUMNS, "--brps", "4x1000,3000", "--share", 0.6)
    imbalance, day_ahead = fit["imbalance"], fit["day_ahead"]
    assert [imbalance[key] for key in ("mean", "sd")] == pytest.approx([-12, 100], abs=3)
    assert [imbalance["autocorrelation"], day_ahead["autocorrelation"]] == pytest.approx([0.6, 0.9], abs=0.012)
    assert imbalance["df"] == pytest.approx(6, abs=0.5) and day_ahead["df"] is None
    assert imbalance["daily_shape"] == pytest.approx(SHAPE, abs=12)
    assert [day_ahead["mean"], day_ahead["sd"]] == pytest.approx([80, 25], abs=1.5)
    assert fit["ladder"]["relative_to_day_ahead"]
    for side, bids in (("up", UP), ("down", DOWN)):
        for mw in (10, 40, 140, 400):
            assert price_at(fit["ladder"][side], mw) == pytest.approx(price_at(bids, mw), abs=1e-6)
    for errors in fit["errors"].values():
        assert errors["fitted"] < 0.85 * errors["naive"]

    # The BRPs' errors replace their share of the recorded imbalance, and do not add to it.
    assert fit["held_back"]["imbalance_sd"]["simulated"] == pytest.approx(math.hypot(100, 40 / math.sqrt(2)), rel=0.03)
    written = yaml.safe_load((brpsim.folder / "calibrated.yaml").read_text())
    assert [(group["count"], group["size_mw"]) for group in written["brps"]] == [(4, 1000), (1, 3000)]
    assert written["external_imbalance_mw"]["sd"] == pytest.approx(100 * math.sqrt(0.4), rel=0.03)
    assert brpsim.json("check", "calibrated.yaml")["data_files"] == []
    assert "--force" in brpsim("calibrate", history, *COLUMNS, status=2).stderr


def test_a_ladder_comes_from_bids_where_there_are_some(brpsim):
    times = [f"2023-01-0{1 + n // 24}T{n % 24:02}:00Z" for n in range(120)]
    brpsim.write(
        "time,saldo\n" + "".join(f"{time},{(n * 37) % 101 - 50}\n" for n, time in enumerate(times)), "saldo.csv"
    )
    brpsim.write(
        "time,direction,mw,price\n"
        + "".join(f"{time},up,25,{59 + n % 3}\n{time},up,99,100\n{time},down,99,30\n" for n, time in enumerate(times)),
        "bids.csv",
    )
    ladder = brpsim.json("calibrate", "saldo.csv", "bids.csv", "--imbalance", "saldo")["ladder"]
    assert ladder["from_bids"]
    assert [price_at(ladder["up"], 5), price_at(ladder["up"], 45), price_at(ladder["down"], 45)] == [60, 100, 30]
    assert "--imbalance" in brpsim("calibrate", "saldo.csv", "--force", status=2).stderr
    assert "--price" in brpsim("calibrate", "saldo.csv", "--imbalance", "saldo", "--force", status=2).stderr


@needs_data
def test_the_shipped_belgian_scenario_is_what_calibrate_fits(brpsim):
    brpsim(
        "calibrate",
        DATA / "be/elia_ods047_2023-01-01_2023-05-23.csv",
        DATA / "de/smard_day_ahead_hourly_2023.csv",
        "--day-ahead",
        "Belgien",
        "--timezone",
        "Europe/Brussels",
        "--split",
        "2023-04-01",
    )
    shipped = (ROOT / "scenarios/belgium-calibrated.yaml").read_text()
    assert yaml.safe_load((brpsim.folder / "calibrated.yaml").read_text()) == yaml.safe_load(shipped)


def test_learned_positions_are_not_added_to_the_recorded_mean(brpsim, history):
    # Being short is dearer, so BRPs learn to go long.
    fit = brpsim.json("calibrate", history, *COLUMNS)
    assert yaml.safe_load((brpsim.folder / "calibrated.yaml").read_text())["external_imbalance_mw"]["mean"] < -17
    assert fit["held_back"]["imbalance_mean"]["simulated"] == pytest.approx(fit["imbalance"]["mean"], abs=3.1)
