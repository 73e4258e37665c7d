import csv
import io

import numpy as np
import pytest

from program import market


def rows(brpsim, *options):
    return list(csv.DictReader(io.StringIO(brpsim("export", "log.h5", *options).stdout)))


def mean(table, column, **where):
    return np.mean([float(row[column]) for row in table if where.items() <= row.items()])


def test_exports_equal_the_comparison(brpsim):
    nordic = brpsim.run(market(start="2023-01-01T00:00Z"))["cases"][1]
    cost = pytest.approx(nordic["metrics"]["brp_cost"]["mean"])
    assert mean(rows(brpsim), "brp_cost", case="nordic") == cost
    per_round = rows(brpsim, "--table", "rounds", "--case", "nordic", "--rounds", "50:")
    assert mean(per_round, "brp_cost") == cost and per_round[0]["time"] == "2023-01-01T12:30:00Z"
    assert 4 * mean(rows(brpsim, "--table", "agents", "--rounds", "50:200"), "cost", case="nordic") == cost
    assert mean(rows(brpsim, "--table", "groups"), "position", case="nordic", group="small") == pytest.approx(
        nordic["groups"]["small"]["position"]["mean"]
    )
    assert mean(rows(brpsim, "--table", "policies"), "probability") == pytest.approx(1 / 5)
    assert mean(rows(brpsim, "--table", "trace"), "mean", quantity="day_ahead_price") == 50


@pytest.mark.parametrize("table", ["summary", "rounds"])
def test_a_case_leaves_empty_the_columns_that_it_lacks(brpsim, table):
    battery = {"name": "north", "type": "real_time", "mw": 10, "mwh": 20}
    cases = brpsim.run(market(strategies=[battery], sweep={"grid": {"strategies.0.name": ["north", "south"]}}))["cases"]
    together = rows(brpsim, "--table", table)
    apart = [row for case in cases for row in rows(brpsim, "--table", table, "--case", case["name"])]
    assert len({tuple(row) for row in apart}) > 1
    blank = {column: "" for row in apart for column in row}
    assert together == [{**blank, **row} for row in apart]


def test_names_stay_text(brpsim):
    brpsim.run(market(designs=[{"name": '=1+1,"a"_%', "type": "single"}], log={"level": "summary"}))
    assert rows(brpsim)[0]["case"] == '\'=1+1,"a"_%'
    assert r'"a"\_\%' in brpsim("compare", "log.h5", "--latex").stdout
    assert "log.level=rounds" in brpsim("export", "log.h5", "--table", "rounds", "-o", "out.csv", status=2).stderr
    assert not list(brpsim.folder.glob("out.csv*"))


def test_another_window_equals_a_run_with_that_window(brpsim):
    expected = brpsim.run(market(burn_in=77, rounds=150))["cases"][1]["metrics"]
    brpsim.run(market())
    found = brpsim.json("compare", "log.h5", "--window", "77:150")["cases"][1]["metrics"]
    for name in ("brp_cost", "abs_system_imbalance_mw", "short_share", "price_long"):
        assert found[name]["high"] == pytest.approx(expected[name]["high"])
        assert found[name]["difference"] == pytest.approx(expected[name]["difference"])
    whole = brpsim.run(market(burn_in=0))["cases"][0]["metrics"]["brp_cost"]
    brpsim.run(market(log={"level": "summary"}))
    assert brpsim.json("compare", "log.h5", "--burn-in", 0)["cases"][0]["metrics"]["brp_cost"]["mean"] == pytest.approx(
        whole["mean"]
    )
    assert "rounds 82 up to 200" in brpsim("compare", "log.h5", "--burn-in", 80).stderr
    assert "window" in brpsim("compare", "log.h5", "--burn-in", 200, status=2).stderr


def test_several_logs(brpsim):
    brpsim.run(market(), log="a.h5")
    brpsim.run(market(), log="b.h5")
    result = brpsim.json("compare", "a.h5", "b.h5", "--baseline", "b:nordic")
    assert [case["name"] for case in result["cases"]] == ["a:single", "a:nordic", "b:single", "b:nordic"]
    assert result["cases"][1]["metrics"]["brp_cost"]["difference"] == {"mean": 0, "low": 0, "high": 0}


def test_unlike_logs_and_windows_are_flagged(brpsim):
    brpsim.run(market(replications=1), log="a.h5")
    brpsim.run(market(log={"level": "summary"}))
    assert "only the replications that both have" in brpsim("compare", "a.h5", "log.h5", "--markdown").stdout
    assert "rounds 0 up to 16" in brpsim("compare", "log.h5", "--window", "10:11").stderr
    for span in ("100:50", "900:1000"):
        assert "holds none" in brpsim("export", "a.h5", "--rounds", span, status=2).stderr
