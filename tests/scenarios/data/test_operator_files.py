"""Operators' own files, read with no setting, against a reading with Python's libraries."""
import csv
import json
from datetime import datetime, timedelta, timezone
from xml.etree import ElementTree
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from program import DATA, needs_data

pytestmark = [needs_data, pytest.mark.filterwarnings("ignore:Workbook contains no default style")]
CET, UTC = ZoneInfo("Europe/Brussels"), timezone.utc


def records(path):
    if path.suffix == ".json":
        return json.loads(path.read_text())["Response"]["TimeSeries"][0]["Period"]["Points"]
    if path.suffix == ".xml":
        return [{field.tag: field.text for field in record} for record in ElementTree.parse(path).iter("Record")]
    if path.suffix == ".xlsx":
        rows = list(openpyxl.load_workbook(path, read_only=True, data_only=True).active.values)
        rows = [row for row in rows if len(row) > 1 and row[1] is not None]
    else:
        with open(path, encoding="utf-8-sig", newline="") as file:
            delimiter = ";" if ";" in file.readline() else ","
            file.seek(0)
            rows = [row for row in csv.reader(file, delimiter=delimiter) if row and row[0] != "Zeitstempel"]
    return [dict(zip((" ".join(str(name).split()) for name in rows[0]), row)) for row in rows[1:]]


def iso(key, zone=CET, minutes=0):
    def time(row):
        written = datetime.fromisoformat(str(row[key])) + timedelta(minutes=minutes)
        return written if written.tzinfo else written.replace(tzinfo=zone)

    return time


def written(*keys, form="%d.%m.%Y %H:%M", zone=CET):
    return lambda row: datetime.strptime(" ".join(row[key] for key in keys)[:16], form).replace(tzinfo=zone)


def numbered(date, form, number):
    return lambda row: (
        datetime.strptime(row[date], form).replace(tzinfo=CET).astimezone(UTC)
        + timedelta(minutes=15 * (int(row[number]) - 1))
    )


MTU, POINT, HOUR = written("MTU (CET/CEST)"), iso("timeInterval_start"), iso("HourUTC", UTC)
PRICE = "Day-ahead Price [EUR/MWh]"
FILES = {
    "be/elia_ladder_and_imbalance_2018_2019_days25-31_derived.xlsx": (iso("FROM_DATE"), "SI [MW]", "MW"),
    "be/elia_ods047_2023-01-01_2023-05-23.csv": (iso("DateTime"), "System imbalance", "MW"),
    "ch/swissgrid_EnergieUebersichtCH-2026_january.csv": (written(""), "Transit", "kWh"),
    "ch/swissgrid_control-area-balance-daily_2026-09-23.csv": (
        written("Date Time [UTC]", zone=UTC),
        "AE-Preis",
        "ct/kWh",
    ),
    "ch/swissgrid_ntc_2019_resaved.csv": (iso("datetime"), "CH_IT", "MW"),
    "de/entsoe_day_ahead_DE-LU_2019.csv": (written("MTU (CET)"), PRICE, "EUR/MWh"),
    "de/netztransparenz_activated_afrr_2024-10.csv": (written("Datum", "von"), "Deutschland (Positiv)", "MW"),
    "de/nrv_rebap_frr_2019-07_2019-12_derived.csv": (iso("Timestamp"), "ACE_MW", "MW"),
    "de/rebap_nrv_saldo_2025-12.xlsx": (written("Datum Uhrzeit von"), "NRV-Saldo (MW)", "MW"),
    "de/smard_day_ahead_15min_2025-12.xlsx": (written("Datum von"), "Belgien [€/MWh]", "EUR/MWh"),
    "de/smard_day_ahead_hourly_2023.csv": (written("Datum von"), "Belgien [€/MWh] Originalauflösungen", "EUR/MWh"),
    "dk/energinet_Elspotprices_DK2_2024-09_2024-11.csv": (HOUR, "SpotPriceEUR", "EUR/MWh"),
    "dk/energinet_RegulatingBalancePowerdata_DK2_2019_2020.csv": (HOUR, "ImbalancePriceDKK", "DKK/MWh"),
    "dk/energinet_RegulatingBalancePowerdata_DK2_2024-10.csv": (HOUR, "ImbalanceMWh", "MWh"),
    "dk/energinet_elspotprices_DK2_2019_2020.csv": (HOUR, "SpotPriceEUR", "EUR/MWh"),
    "fi/entsoe_GUI_ENERGY_PRICES_FI_2024.csv": (
        written("MTU (CET/CEST)", form="%d/%m/%Y %H:%M"),
        "Day-ahead Price (EUR/MWh)",
        "EUR/MWh",
    ),
    "fr/entsoe_day_ahead_FR_2022.csv": (MTU, PRICE, "EUR/MWh"),
    "fr/entsoe_imbalance_FR_2022.csv": (
        written("Imbalance settlement period (CET/CEST)"),
        "Total Imbalance [MWh] - SCA|FR",
        "MWh",
    ),
    "gb/elexon_system_prices_2025-06-29_week.csv": (iso("StartTime"), "NetImbalanceVolume", "MWh"),
    "nl/entsoe_day_ahead_NL_2023.csv": (MTU, PRICE, "EUR/MWh"),
    "nl/tennet_balance_delta_27-02-2025.json": (POINT, "min_downw_regulation_price", "EUR/MWh"),
    "nl/tennet_frequency_restoration_reserve_activations_26-02-2025.json": (POINT, "aFRR_down", "kWh"),
    "nl/tennet_imbalance_price_2022-03-19.xml": (numbered("DATE", "%m/%d/%Y", "PTU"), "UPWARD_DISPATCH", "EUR/MWh"),
    "nl/tennet_mid_price_15min_2020-10_2021-09_derived.csv": (iso("time"), "mid_price", "EUR/MWh"),
    "nl/tennet_settled_imbalance_volumes_10-02-2025.json": (POINT, "imbalance", "kWh"),
    "nl/tennet_settlement_prices_2021_resaved.csv": (iso("times", UTC, minutes=-15), "Consume", "EUR/MWh"),
    "nl/tennet_verrekenprijzen_2023.csv": (numbered("datum", "%d-%m-%Y", "PTE"), "opregelen", "EUR/MWh"),
}


def expected_series(path, time_of, column):
    series = {}
    for row in records(path):
        time = time_of(row)
        if time.astimezone(UTC).astimezone(time.tzinfo).hour != time.hour:
            continue  # the hour that spring skips
        instant = time.replace(fold=time.astimezone(UTC) in series).astimezone(UTC)
        cell = row.get(column)
        value = None if cell in (None, "", "-", "N/A") else float(str(cell).replace(",", "."))
        series[instant] = -value if value and row.get("Situation") == "Deficit" else value
    return [(f"{instant:%Y-%m-%dT%H:%M:%SZ}", value) for instant, value in sorted(series.items())]


@pytest.mark.parametrize("name", FILES)
def test_every_row_matches_an_independent_reading(brpsim, name):
    time_of, column, unit = FILES[name]
    lines = brpsim("data", DATA / name, "--column", column, "--csv").stdout.splitlines()
    read = [(time, float(value) if value else None) for time, value in csv.reader(lines[1:])]
    assert read == expected_series(DATA / name, time_of, column)

    summary = brpsim.json("data", DATA / name)
    assert summary["layout"] != "plain table" and summary["rows"] == len(read)
    assert {entry["name"]: entry["unit"] for entry in summary["columns"]}[column] == unit
    assert not any(entry["problem"] for entry in summary["columns"])
    zone_is_unknown = name.endswith(("_derived.csv", "_derived.xlsx", "_resaved.csv")) and "mid_price" not in name
    assert any("assumed" in note for note in summary["notes"]) == zone_is_unknown


@pytest.mark.parametrize(
    "pattern, positive",
    [
        ("be/elia_ods047*", "long"),
        ("ch/*control-area*", "long"),
        ("fr/*imbalance*", "long"),
        ("nl/*volumes*", "long"),
        ("de/nrv*", "short"),
        ("de/rebap*", "short"),
        ("gb/*", "short"),
        ("dk/*Regulating*2024*", "short"),
    ],
)
def test_the_sign_of_the_imbalance(brpsim, pattern, positive):
    columns = brpsim.json("data", *DATA.glob(pattern))["columns"]
    assert [entry["positive"] for entry in columns if entry["role"] == "system_imbalance"] == [positive]
