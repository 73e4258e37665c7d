import csv
import zlib
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import h5py
import pytest
import yaml

from program import DATA, ROOT, market, needs_data

PRICES = "Zeit;Preis Nord;Preis Süd\n26.03.2023 00:00;1,5;9\n26.03.2023 01:00;2,5;9\n26.03.2023 03:00;3,5;9\n"


def recorded(rounds=12, **keys):
    return market(
        rounds=rounds,
        burn_in=0,
        start="2023-03-26T00:00:00+01:00",
        timezone="Europe/Brussels",
        day_ahead={"price": {"file": "prices.csv", "column": "nord", **keys}},
    )


def test_series_are_joined_by_instant_across_the_clock_change(brpsim):
    brpsim.write(PRICES, "prices.csv")
    first = datetime(2023, 3, 25, 22, tzinfo=timezone.utc)
    rows = [f"{(first + n * timedelta(minutes=5)).isoformat()},{n}\n" for n in reversed(range(60))]
    brpsim.write("time,imbalance\n" + "".join(rows), "imbalance.csv")
    brpsim.run({**recorded(), "external_imbalance_mw": {"file": "imbalance.csv", "scale": -1}})
    log = brpsim.datasets()
    assert list(log["single/rounds/day_ahead_price"][0]) == [1.5] * 4 + [2.5] * 4 + [3.5] * 4
    assert log["single/rounds/external_imbalance_mw"][2] == pytest.approx([-13 - 3 * n for n in range(12)])
    with h5py.File(brpsim.folder / "log.h5") as file:
        assert f"{zlib.crc32(PRICES.encode()):08x}" in file.attrs["checksum:prices.csv"]


def test_gaps_and_short_series_need_a_setting(brpsim):
    brpsim.write(PRICES, "prices.csv")
    assert "repeat" in brpsim.refusal(recorded(13))
    assert "Preis Nord" in brpsim.refusal(recorded(column="Nrod"))
    brpsim.write(PRICES.replace("2,5", "-"), "prices.csv")
    assert "fill" in brpsim.refusal(recorded())
    brpsim.run(recorded(14, fill="previous", repeat=True))
    assert list(brpsim.datasets()["single/rounds/day_ahead_price"][0]) == [1.5] * 8 + [3.5] * 4 + [1.5] * 2


@pytest.mark.parametrize(
    "balancing", [{"file": "ladder.csv"}, {"up": {"file": "ladder.csv"}, "down": {"file": "ladder.csv"}}]
)
def test_a_ladder_file_equals_the_same_bids_inline(brpsim, balancing):
    brpsim.write("direction,mw,price\nup,90,100\ndown,10,40\nup,10,60\ndown,90,-10\n", "ladder.csv")
    assert brpsim.run(market(balancing=balancing)) == brpsim.run(market())


@needs_data
def test_the_belgian_scenario_on_the_real_files(brpsim):
    elia, smard = DATA / "be/elia_ods047_2023-01-01_2023-05-23.csv", DATA / "de/smard_day_ahead_hourly_2023.csv"
    (brpsim.folder / "downloads").mkdir()
    for path in (elia, smard):
        (brpsim.folder / "downloads" / path.name).symlink_to(path)
    scenario = yaml.safe_load((ROOT / "scenarios/belgium-2023.yaml").read_text())
    assert len(brpsim.run({**scenario, "replications": 2})["cases"]) == 6

    def rows(path):
        return csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines(), delimiter=";")

    imbalance = {datetime.fromisoformat(row["DateTime"]): row["System imbalance"] for row in rows(elia)}
    price = {row["Datum von"]: row["Belgien [€/MWh] Originalauflösungen"].replace(",", ".") for row in rows(smard)}
    instants = [scenario["start"] + n * timedelta(minutes=15) for n in range(scenario["rounds"])]
    hours = [instant.astimezone(ZoneInfo("Europe/Brussels")).strftime("%d.%m.%Y %H:00") for instant in instants]
    log = brpsim.datasets()
    assert list(log["dual/rounds/external_imbalance_mw"][1]) == [float(imbalance[instant]) for instant in instants]
    assert list(log["dual/rounds/day_ahead_price"][1]) == [float(price[hour]) for hour in hours]
