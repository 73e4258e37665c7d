"""A known series, written in any mix of shapes, units, zones and encodings, comes back the same or is refused."""
import os
import subprocess
from datetime import date, datetime, time, timedelta, timezone
from random import Random
from zoneinfo import ZoneInfo

import pytest

from shapes import Known, in_any_shape

FILES_PER_SEED = 100
SEEDS = int(os.environ.get("BRPSIM_ROUND_TRIP_SEEDS", 5))
ZONES = ["UTC", "Europe/Berlin", "Europe/London", "Europe/Helsinki", "America/New_York"]
# Ordinary days, days whose number could be a month's, the year's end, and the clock changes of Europe and America.
FIRST_DAYS = ["2026-01-14", "2025-06-20", "2025-02-03", "2025-12-31"]
FIRST_DAYS += ["2025-03-29", "2025-03-30", "2025-10-25", "2025-10-26", "2025-03-09", "2025-11-01"]
# What one of the unit is in money per MWh, or in MW if it lasts an hour, and whether it is an energy.
UNITS = {
    "MW": (1, False),
    "kW": (1e-3, False),
    "GW": (1e3, False),
    "MWh": (1, True),
    "kWh": (1e-3, True),
    "EUR/MWh": (1, False),
    "PLN/MWh": (1, False),
    "EUR/kWh": (1e3, False),
}


def any_series(random):
    zone, minutes = random.choice(ZONES), random.choice([15, 30, 60, 60])
    first = date.fromisoformat(random.choice(FIRST_DAYS))
    start, end = (
        datetime.combine(day, time(), ZoneInfo(zone)).astimezone(timezone.utc)
        for day in (first, first + timedelta(days=random.randint(1, 3)))
    )
    size, digits, values = random.choice([5, 200, 9000]), random.randint(0, 3), []
    for _ in range((end - start) // timedelta(minutes=minutes)):
        fresh = round(random.uniform(-size, size), digits or None) + 0
        values.append(values[-1] if values and random.random() < 0.2 else fresh)
    return Known(start, minutes, values, random.choice(list(UNITS)), zone)


def read_back(brpsim, known, name):
    """In MW or money per MWh, as a design gets it. Nothing if the file is refused."""
    role = "up_price" if "/" in known.unit else "system_imbalance_mw"
    command = [brpsim.program, "settle", name, "--timezone", known.zone, "--positive", "long", "--csv"]
    command += ["--design", f"{{type: formula, price_short: {role}}}"]
    for column in ("amount", "value", "quantity"):
        result = subprocess.run([*command, "--input", f"{role}={column}"], cwd=brpsim.folder, capture_output=True)
        assert result.returncode in (0, 2), result.stderr
        if result.returncode == 0:
            rows = [line.split(",") for line in result.stdout.decode().splitlines()[1:]]
            return {row[0]: float(row[2]) for row in rows}
        if f"no file has a column '{column}'".encode() not in result.stderr:
            break
    print("refused", name, result.stderr.decode())
    return None


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_series_comes_back_the_same_or_is_refused(brpsim, seed):
    random, refused, different = Random(seed), 0, []
    for number in range(FILES_PER_SEED):
        known, name = any_series(random), f"{number}.dat"
        (brpsim.folder / name).write_bytes(in_any_shape(known, random))
        factor, is_energy = UNITS[known.unit]
        factor *= 60 / known.minutes if is_energy else 1
        expected = {f"{known.instant(n):%Y-%m-%dT%H:%M:%SZ}": value * factor for n, value in enumerate(known.values)}
        found = read_back(brpsim, known, name)
        refused += found is None
        if found is not None and found != pytest.approx(expected, rel=1e-9):
            different.append(f"{name} in {known.zone}")
    print("FIGURE refused", refused)
    assert different == []
    assert refused <= 0.15 * FILES_PER_SEED
