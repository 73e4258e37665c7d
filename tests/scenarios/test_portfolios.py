"""Lists of BRPs from a file, and errors from a BRP's own records."""
import random

import numpy as np
import openpyxl
import pytest

from program import assert_same_bits, market, steady

DEFAULTS = {"options": [-0.01, 0, 0.01], "information": {"system": 0.2}}
ROWS = [["name", "size_mw", "sd", "information.own", "count"],
        ["wind", 1200.5, 0.04, 0.5, 2], ["city", 300, 0.01, 0.8, 1]]
START = "2030-01-01T00:00:00Z"


def as_text(separator=",", decimal="."):
    spelt = [[str(cell) if isinstance(cell, str) else str(cell).replace(".", decimal) for cell in row] for row in ROWS]
    return "".join(separator.join(row) + "\r\n" for row in spelt)


def test_a_list_in_a_file_gives_the_bits_of_the_same_list_in_yaml(brpsim):
    listed = [{**DEFAULTS, "name": name, "size_mw": mw, "error": {"type": "normal", "sd": sd}, "count": count,
               "information": {"system": 0.2, "own": own}} for name, mw, sd, own, count in ROWS[1:]]
    brpsim.run(market(brps=listed), log="yaml.h5")
    brpsim.write(as_text(), "plain.csv")
    (brpsim.folder / "german.csv").write_text(as_text(";", ","), encoding="utf-16")
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.save(brpsim.folder / "book.xlsx")
    for name in ("plain.csv", "german.csv", "book.xlsx"):
        brpsim.run(market(brps={"file": name, **DEFAULTS}))
        assert_same_bits(brpsim.datasets(), brpsim.datasets("yaml.h5"))
    (brpsim.folder / "book.xlsx").unlink()
    assert brpsim.json("audit", "log.h5", "--rounds", 20)["cases"][0]["groups"].keys() == {"wind", "city"}


@pytest.mark.parametrize(
    "text, words",
    [
        ("name,size_mw,sd\na,10,0.1\nb,5,0.1\na,7,0.1\n", ["brps.csv:4", "'a'"]),
        ("name,size_mw,sd\na,10,0.1\nb,-5,0.1\n", ["brps.csv:3", "size_mw"]),
        ("name,size_mw,sd,informaton.own\na,10,0.1,0.5\n", ["brps.csv", "information"]),
        ("party,size_mw,sd\na,10,0.1\n", ["brps.csv:1", "no column 'name'"]),
    ],
)
def test_a_bad_list_is_refused_with_its_line(brpsim, text, words):
    brpsim.write(text, "brps.csv")
    refusal = brpsim.refusal(market(brps={"file": "brps.csv"}))
    assert all(word in refusal for word in words), refusal


def with_history(brpsim, meter_factor=1, missing=None, **changes):
    """The party's error is a tenth of the rest of the system's imbalance."""
    draw = random.Random(3)
    system = [round(draw.gauss(0, 30)) for _ in range(96 * 10)]
    times = np.datetime64(START[:-1]) + np.arange(len(system)) * np.timedelta64(15, "m")
    rows = [f"{time}Z,{mw},{50 + at % 7},{(50 + at % 7 + mw / 10) * meter_factor}"
            for at, (time, mw) in enumerate(zip(times, system)) if at != missing]
    brpsim.write("\n".join(["time,system [MW],plan [MW],meter [MW]", *rows]), "own.csv")
    history = {"schedule": {"file": "own.csv", "column": "plan"}, "meter": {"file": "own.csv", "column": "meter"}}
    external = {"file": "own.csv", "column": "system", "positive": "long"}
    brps = [{**steady("a", 0), "history": history}]
    return np.array(system), market(start=START, brps=brps, external_imbalance_mw=external, **changes)


def test_own_errors_are_replayed_with_the_record(brpsim):
    system, scenario = with_history(brpsim)
    brpsim.run(scenario)
    assert brpsim.datasets()["single/rounds/system_imbalance_mw"][1] == pytest.approx(1.1 * system[:200], abs=1e-3)


def test_resampled_blocks_keep_the_link_to_the_system(brpsim):
    system, scenario = with_history(brpsim, resample="24h", rounds=96 * 30)
    brpsim.run(scenario)
    logged = brpsim.datasets()
    imbalance = logged["single/rounds/system_imbalance_mw"]
    assert logged["single/agents/imbalance_mw"][..., 0] == pytest.approx(imbalance / 11, abs=1e-3)
    days = {tuple(day) for day in system.reshape(-1, 96)}
    assert {tuple(day) for day in np.round(imbalance / 1.1).reshape(-1, 96)} == days
    assert (imbalance[0] != imbalance[1]).any()


def test_a_meter_in_other_units_and_a_missing_period_are_named(brpsim):
    assert "their units differ" in " ".join(brpsim.refusal(with_history(brpsim, meter_factor=250)[1]).split())
    refusal = brpsim.refusal(with_history(brpsim, missing=40)[1])
    assert "own.csv" in refusal and "2030-01-01T10:00" in refusal


def test_a_profile_scales_the_error(brpsim):
    sun = {**steady("sun", 0), "error": {"type": "normal", "sd": 0.02}}
    brpsim.run(market(brps=[sun]), log="whole.h5")
    profile = {"type": "normal", "sd": 0, "daily_shape": [0] * 12 + [0.5] * 12}
    brpsim.run(market(brps=[{**sun, "profile": profile}]))
    whole, shaped = (brpsim.datasets(log)["single/rounds/system_imbalance_mw"] for log in ("whole.h5", "log.h5"))
    assert shaped == pytest.approx(whole * 0.5 * (np.arange(200) % 96 >= 48), abs=1e-4)


def test_a_list_may_hold_assets_and_a_brp_named_total(brpsim):
    brpsim.write("name,size_mw,sd,assets.0.type,assets.0.mw,assets.0.mwh\nwind,100,0.02,battery,5,10\n"
                 "Total,200,0.01,,,\ncity,50,0.01,,,\nTotal,350,,,,\n", "brps.csv")
    case = brpsim.run(market(brps={"file": "brps.csv", "learner": {"type": "fixed"}}))["cases"][0]
    assert list(case["groups"]) == ["wind", "Total", "city"] and "profit:wind_battery" in case["metrics"]
