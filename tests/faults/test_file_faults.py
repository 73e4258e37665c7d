"""Files in the shapes of real downloads, with invented numbers, that release 0.1.0 refused or misread."""
import csv
import io
import shlex
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from program import Program

SHOW_IMBALANCE = "--design '{type: formula, price_short: system_imbalance_mw}'"
MIDNIGHT_CET, MIDNIGHT_UTC = "2026-01-14T23:00", "2026-01-15T00:00"
HOURS_OF_A_DAY = [61.5 + hour for hour in range(24)]


@pytest.fixture
def brpsim():
    return Program(Path(__file__).parent / "files")


def series(start, minutes, values):
    """By time. A value of None is a gap."""
    first = datetime.fromisoformat(start)
    return {
        f"{first + timedelta(minutes=minutes * place):%Y-%m-%dT%H:%M:%SZ}": value
        for place, value in enumerate(values)
        if value is not None
    }


def printed(brpsim, command, column):
    rows = list(csv.DictReader(io.StringIO(brpsim(*shlex.split(command), "--csv").stdout)))
    (name,) = (header for header in rows[0] if column in header)
    return {row["time"]: float(row[name]) for row in rows if row[name]}


VOLUMES = series(MIDNIGHT_CET, 15, [21, 8.5, -14, -33, -6, 0])
READ = {
    "pse_end_stamps.json": series(MIDNIGHT_CET, 15, range(400, 496)),
    "entsoe_a86_single_points.xml --column Point_quantity": series(MIDNIGHT_CET, 15, [21, -14, 9, -33]),
    "areas_merged.csv --where 'Reserve Type=aFRR'": series(MIDNIGHT_UTC, 120, [12, 9]),
    "entsoe_a44_a03.xml --column price.amount": series(MIDNIGHT_CET, 15, [71.5, 68.25, 68.25, 68.25, 60, -3.4, 12, 12]),
    "entsoe_a44_60_then_15.xml --column price.amount": series("2025-09-30T20:00", 60, [91, 83])
    | series("2025-09-30T22:00", 15, [88, 79.5, 74, 70]),
    "entsoe_a44_two_sequences.xml --column price.amount": series(MIDNIGHT_CET, 15, [70, 66, 62, 55]),
    "entsoe_a44_with_intraday.xml --column price.amount": series(MIDNIGHT_CET, 15, [81, 80, 77, 72]),
    "entsoe_a85_a01_hole.xml --column amount": series(MIDNIGHT_CET, 15, [410, 455, None, 520]),
    "entsoe_a86.xml --column quantity": VOLUMES,
    "entsoe_a86.zip --column quantity": VOLUMES,
    "energinet_imbalance_price.csv --column ImbalancePriceEUR": series(MIDNIGHT_UTC, 15, [150.5, 20.25, 85, 131]),
    "esett.csv --column Sales": series(MIDNIGHT_UTC, 15, [75.5, 22, 40]),
    "energinet_two_areas.json --where PriceArea=DK1": series(MIDNIGHT_UTC, 15, [90, 84, 80]),
    "entsoe_gui_two_sequences.csv --where 'Sequence=Sequence 1'": series(MIDNIGHT_CET, 15, [70, 66, 62]),
    "nordpool_two_lists.json --column SE3": series(MIDNIGHT_CET, 15, [41.5, 39, 37.25, 30]),
    "xml_with_schema.xml --timezone Europe/Rome --column PUN": series(MIDNIGHT_CET, 60, [101.5 + h for h in range(24)]),
    "energy_charts_arrays.json --column price": series(MIDNIGHT_CET, 15, [71.5, 68, 66.25, 60]),
    "esios_three_stamps.json": series("2025-10-25T23:00", 60, [70, 64, 61, 58]),
    "hour_numbers_czech.csv --timezone Europe/Prague --column Cena": series(
        "2025-12-21T23:00", 60, [1.5 + hour for hour in range(24)]
    ),
    "autumn_a_b_hours.csv": series("2025-10-25T23:00", 60, [50.5, 44, 31, 28]),
    "hours_across.txt --timezone Europe/Madrid": series(MIDNIGHT_CET, 60, HOURS_OF_A_DAY),
    "date_in_title.csv --timezone Europe/Brussels": series(MIDNIGHT_CET, 60, HOURS_OF_A_DAY),
    "missing_nd.csv": series(MIDNIGHT_UTC, 60, [71, None, 64]),
    "prices.csv.gz": series(MIDNIGHT_UTC, 60, [71, 64]),
    "year_end_interval.csv": series("2025-12-31T20:00", 60, [61.5, 55, 48.25]),
    "separator_before_minus.csv --timezone Europe/Brussels --column si": series(MIDNIGHT_CET, 15, [-120.25, 95.5, -33]),
    "python_nan.json": series(MIDNIGHT_UTC, 60, [71.5, None, 64]),
    "smard_english.csv": series(MIDNIGHT_CET, 15, [91.5, 1088.25]),
}


@pytest.mark.parametrize("arguments", READ)
def test_a_series_is_read(brpsim, arguments):
    assert printed(brpsim, f"data {arguments}", "value") == READ[arguments]


def test_both_imbalance_prices_of_a_market_document(brpsim):
    command = "data entsoe_a85.xml --column amount"
    assert printed(brpsim, command, "long") == series(MIDNIGHT_CET, 15, [40, -12.5, -12.5, 95])
    assert printed(brpsim, command, "short") == series(MIDNIGHT_CET, 15, [44, 130, 130, 95])


FROM_KWH = series(MIDNIGHT_CET, 15, [-100, 80, -20, 200])
PRICED = {
    "tennet_volumes_kwh.csv --timezone Europe/Amsterdam --input system_imbalance_mw=Imbalance "
    + SHOW_IMBALANCE: FROM_KWH,
    "kwh_glued_to_word.csv --timezone Europe/Amsterdam --input system_imbalance_mw=imbalance "
    + SHOW_IMBALANCE: FROM_KWH,
    "elexon_portal.csv --timezone Europe/London --input 'system_imbalance_mw=Net Imbalance' --input price_short=Buy "
    f"--input price_long=Sell {SHOW_IMBALANCE}": series(MIDNIGHT_UTC, 30, [-400, 300, -80, 840] * 12),
    "netztransparenz_nrv_saldo.csv netztransparenz_rebap.csv --input system_imbalance_mw=Deutschland "
    f"--input price_short=unterdeckt --input price_long=ueberdeckt {SHOW_IMBALANCE}": series(
        "2026-01-14T23:15", 15, [-412.5, 230.25, -1050, 80.75]
    ),
    "price_in_huf_per_kwh.csv --design single": series(MIDNIGHT_UTC, 15, [52500, 9500, 50000, -4000]),
    "nordic_no_direction.csv --design nordic --input 'up_price=Up Price' --input 'down_price=Down Price' "
    "--input 'price_short=Imbalance Price' --input 'price_long=Imbalance Price' --input day_ahead_price=Spot "
    "--input 'up_mw=Activated Up' --input 'down_mw=Activated Down'": series(MIDNIGHT_CET, 15, [95, 60, 35]),
}


@pytest.mark.parametrize("arguments", PRICED, ids=lambda arguments: arguments.split()[0])
def test_units_and_signs_reach_the_design(brpsim, arguments):
    assert printed(brpsim, f"settle {arguments}", "price_short") == PRICED[arguments]


@pytest.mark.parametrize(
    "arguments, matched, wanted",
    [
        (
            "energinet_imbalance_price.csv --design nordic --input up_price=PriceUp --input down_price=PriceDown "
            "--input day_ahead_price=Spot --input price_short=ImbalancePriceEUR --input price_long=ImbalancePriceEUR",
            4,
            None,
        ),
        ("energinet_imbalance_price.csv --design nordic_2025", 4, None),
        ("elia_api.json --design belgium", 3, "the imbalance of the period before"),
        ("elia_ods134.csv --design belgium_2024", 3, "the imbalance of the period before"),
        ("tennet_settlement_prices.csv --design netherlands", 3, "mid_price"),
        ("tennet_settlement_prices.json --design netherlands", 3, "mid_price"),
    ],
)
def test_published_prices_are_matched(brpsim, arguments, matched, wanted):
    result = brpsim.json("settle", *shlex.split(arguments))
    assert [result[key] for key in ("rows", "matched", "skipped")] == [4, matched, 4 - matched]
    assert result["designs"][0]["skipped_for_want_of"] == ({wanted: 1} if wanted else {})


@pytest.mark.parametrize(
    "command, message",
    [
        ("settle two_currencies_balancing.csv two_currencies_day_ahead.csv --design two_price", "is in PLN/MWh"),
        ("data entsoe_currency_changes.csv", ".csv:4: 'Currency' changes from 'PLN' to 'EUR'"),
        ("data areas_merged.csv", "'Reserve Type' tells apart: 'aFRR', 'mFRR'"),
        ("data energinet_two_areas.json", "'PriceArea' tells apart: 'DK1', 'DK2'"),
        ("data entsoe_gui_two_sequences.csv", "--where 'Sequence=Sequence 1'"),
    ],
)
def test_what_is_left_open_is_refused(brpsim, command, message):
    assert message in brpsim(*command.split(), "--csv", status=2).stderr


@pytest.mark.parametrize(
    "name, lines",
    [
        ("energinet_imbalance_price.csv", ["layout Energinet imbalance prices", "rows 4"]),
        ("series_taken_for_bids.csv", ["span 2026-01-15T00:00:00Z to 2026-01-15T01:00:00Z", "rows 4"]),
        ("entsoe_file_library.tsv", ["resolution 1h, 15min", "rows 5", "gaps none"]),
        ("entsoe_a85_a01_hole.xml", ["gaps 15min from 2026-01-14T23:30:00Z", "PLN/MWh"]),
        ("entsoe_a86.xml", [" MWh system_imbalance long "]),
    ],
)
def test_summaries(brpsim, name, lines):
    summary = " ".join(brpsim("data", name).stdout.split())
    assert [line for line in lines if line not in summary] == []
