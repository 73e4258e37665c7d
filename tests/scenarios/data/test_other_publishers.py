"""Headers and shapes of publishers that have no layout of their own."""
from datetime import datetime, timezone

import pytest

from shapes import Known, market_document, market_series

ROWS = "".join(f"2026-01-15T00:{minute:02}Z,8\n" for minute in (0, 15))


def first_row(brpsim, text, *options):
    return brpsim("data", brpsim.write(text, "file.csv"), "--csv", *options).stdout.splitlines()[1]


def priced(brpsim, design, *arguments):
    lines = brpsim("settle", *arguments, "--design", design, "--csv").stdout.splitlines()[1:]
    return [float(line.split(",")[2]) for line in lines]


@pytest.mark.parametrize("unit", ["EURct/kWh", "gr/kWh", "GBp/kWh", "SEK öre/kWh", "EUR cents/kWh"])
def test_hundredths_of_a_currency(brpsim, unit):
    name = brpsim.write(f"time,up_price ({unit})\n{ROWS}", "file.csv")
    assert priced(brpsim, "{type: formula, price_short: up_price}", name) == [80, 80]


@pytest.mark.parametrize("unit", ["SEK öre/kWh", "kr/MWh", "CHF ct/kWh", "TL/MWh", "fillér/kWh"])
def test_money_that_is_not_euros_is_not_set_against_them(brpsim, unit):
    brpsim.write(f"time,up_price ({unit})\n{ROWS}", "up.csv")
    brpsim.write(f"time,day_ahead_price (EUR/MWh)\n{ROWS}", "spot.csv")
    assert unit in brpsim("settle", "up.csv", "spot.csv", "--design", "single", status=2).stderr


def test_a_unit_in_the_title(brpsim):
    name = brpsim.write(f"Imbalance volumes in kWh\ntime,system imbalance\n{ROWS}", "file.csv")
    assert priced(brpsim, "{type: formula, price_short: system_imbalance_mw}", name) == [0.032, 0.032]


@pytest.mark.parametrize("header", ["Data publikacji", "Veröffentlicht", "Zapsáno"])
def test_the_time_of_publication_is_not_the_rows(brpsim, header):
    rows = "2026-01-15;00:00 - 00:15;1;2026-01-15 00:45\n2026-01-15;00:15 - 00:30;2;2026-01-15 01:00\n"
    assert first_row(brpsim, f"Date;Interval;MW;{header}\n{rows}", "--timezone", "UTC") == "2026-01-15T00:00:00Z,1"


@pytest.mark.parametrize("header", ["Endzeit", "Sluttid", "Koniec okresu", "Hasta", "INTERVALEND"])
def test_ends_in_other_languages(brpsim, header):
    assert first_row(brpsim, f"{header},MW\n{ROWS}") == "2026-01-14T23:45:00Z,8"


def test_year_month_and_day_in_columns(brpsim):
    text = "MARGINALPDBC;\n" + "".join(f"2026;01;15;{hour};{hour}.5;\n" for hour in range(1, 25)) + "*\n"
    assert first_row(brpsim, text, "--timezone", "Europe/Madrid") == "2026-01-14T23:00:00Z,1.5"


def test_documents_of_two_areas_are_not_joined(brpsim):
    for day, area in ((15, "10YAT-APG------L"), (16, "10YBE----------2")):
        known = Known(datetime(2026, 1, day, tzinfo=timezone.utc), 60, [1, 2], "EUR/MWh")
        series = market_series(known, fields=f"<in_Domain.mRID>{area}</in_Domain.mRID>")
        brpsim.write(market_document(series), f"{day}.xml")
    assert "is of the area 10YBE" in brpsim("data", "15.xml", "16.xml", "--csv", status=2).stderr


def test_the_recorded_imbalance_tells_the_direction_outside_the_nordic_rules(brpsim):
    rows = ["00Z,-300,80,100,80", "15Z,-1500,80,80,70", "30Z,300,80,80,60"]
    header = "time,system_imbalance_mw,day_ahead_price,up_price,down_price\n"
    name = brpsim.write(header + "".join(f"2026-01-15T00:{row}\n" for row in rows), "file.csv")
    assert priced(brpsim, "{type: swiss_2026, scarcity_per_mw: 1}", name) == [100, 380, 60]
    assert priced(brpsim, "nordic", name) == [100, 70, 60]
