"""Each check warns when it should, is quiet when all is well, and is the same wherever it is shown."""
import json
import shutil

import h5py
import pytest

from program import ROOT, Program, market, steady

INFORMED = {
    "name": "wind",
    "count": 4,
    "size_mw": 300,
    "error": {"type": "normal", "sd": 0.02},
    "information": {"own": 0.5, "system": 0.4},
    "options": {"from": -0.2, "to": 0.2, "count": 9},
}
DESIGNS = [{"type": "single"}, {"type": "two_price"}]
SOUND = market(
    rounds=6000,
    burn_in=3000,
    replications=4,
    external_imbalance_mw={"type": "normal", "sd": 12},
    brps=[INFORMED],
    designs=DESIGNS,
    learners=[{"type": "best_response"}, {"type": "regret_matching", "price_impact": True}],
    log={"level": "summary"},
)
SOUND["brps"][0]["options"] = {"from": -0.04, "to": 0.04, "count": 17}


@pytest.fixture
def brpsim(tmp_path):
    return Program(shutil.copytree(ROOT / "tests/faults/scenarios", tmp_path / "scenarios"))


def check_of(result, name, case=0):
    return next(check for check in result["cases"][case]["checks"] if check["name"] == name)


def assert_warns(result, name, words, case=0):
    check = check_of(result, name, case)
    assert check["status"] == "warning" and words in check["message"] and check["fix"]
    assert any(check["message"] in warning for warning in result["warnings"])


def test_a_sound_market_passes_every_check(brpsim):
    result = brpsim.run(SOUND)
    assert {check["name"]: check["status"] for check in result["cases"][0]["checks"]} == dict.fromkeys(
        "settled equilibrium edge swings ladder ranking unread identical assumptions".split(), "ok"
    )


def test_a_market_that_still_learns(brpsim):
    slow = {**INFORMED, "information": None, "learner": {"type": "roth_erev"}}
    scenario = market(rounds=600, burn_in=0, replications=16, brps=[{k: v for k, v in slow.items() if v}])
    assert_warns(brpsim.run({**scenario, "designs": [{"type": "two_price"}]}), "settled", "had not settled")


def test_a_market_far_from_equilibrium(brpsim):
    result = brpsim.json("run", "audit-misses-context.yaml")
    assert_warns(result, "equilibrium", "not at an equilibrium")


def test_positions_at_the_edge_of_their_options(brpsim):
    assert check_of(brpsim.json("run", "plain.yaml"), "edge")["status"] == "ok"
    result = brpsim.json("run", "plain.yaml", "--force", "--set", "external_imbalance_mw=-300")
    assert_warns(result, "edge", "'w' sits at the edge of its options (position 0.04)")


def test_learners_that_swing_together_and_turn_the_ranking(brpsim):
    result = brpsim.json("run", "herding.yaml")
    assert_warns(result, "swings", "swing together")
    assert_warns(result, "ranking", "less than 'two_price' under policy_gradient, but more under fictitious_play")
    assert [check_of(result, "swings", case)["status"] for case in (1, 2, 3)] == ["ok"] * 3
    assert result["answer"]["learner"] == "policy_gradient" and "Do not rely" in result["answer"]["text"][-1]
    assert "price_impact: true" in " ".join(brpsim("compare", "herding.h5").stdout.split())


def test_rankings_are_given_at_each_point_of_a_sweep(brpsim):
    result = brpsim.json("run", "herding.yaml", "--set", "sweep={grid: {brps.w.count: [1, 10]}}")
    rankings = [r for r in result["rankings"] if r["metric"] == "brp_cost"]
    flips = {r["point"]["brps.w.count"]: r["verdict"] == "flips" for r in rankings}
    assert flips == {1: False, 10: True}
    assert_warns(result, "ranking", "depends on the learner", case=4)
    assert "at brps.w.count=10" in brpsim("compare", "herding.h5", "--details").stdout


def test_a_used_up_ladder(brpsim):
    assert_warns(brpsim.run(market(brps=[steady("a", -150)])), "ladder", "used up in 600 of 600 rounds (100%)")


def test_a_setting_that_nothing_reads(brpsim):
    result = brpsim.run(market(designs=[{"type": "single"}, {"type": "great_britain", "value_of_lost_load": 9000}]))
    assert_warns(result, "unread", "nothing reads 'designs.great_britain.value_of_lost_load'", case=1)
    assert check_of(result, "unread")["status"] == "ok"


def test_identical_cases(brpsim):
    result = brpsim.run(market(designs=[{"type": "single"}, {"type": "penalty", "k": 1}, {"type": "dual"}]))
    assert_warns(result, "identical", "identical to those of 'penalty'")
    assert check_of(result, "identical", 2)["status"] == "ok"


def test_notes_from_a_calibration_and_stand_ins(brpsim):
    result = brpsim.run(market(calibration={"warnings": ["the record is short"]}, designs=[{"type": "germany"}]))
    assert_warns(result, "assumptions", "the record is short")
    assert_warns(result, "assumptions", "stands in for the intraday index")
    brpsim("report", "log.h5", "--no-audit")
    assert "the record is short" in (brpsim.folder / "log.html").read_text()


def test_the_list_is_the_same_in_the_json_the_log_and_the_text(brpsim):
    result = brpsim.json("run", "plain.yaml", "--set", "external_imbalance_mw=-300")
    assert brpsim.json("compare", "plain.h5") == result
    with h5py.File(brpsim.folder / "plain.h5") as log:
        assert [json.loads(log["cases"][name].attrs["checks"]) for name in ("single", "two_price")] == [
            case["checks"] for case in result["cases"]
        ]
    assert check_of(result, "edge")["message"] in " ".join(brpsim("compare", "plain.h5").stdout.split())


def test_the_checks_do_not_depend_on_threads_shards_or_resuming(brpsim):
    scenario = market(rounds=600, replications=20)
    whole = [case["checks"] for case in brpsim.run(scenario, "--threads", 1)["cases"]]
    for shard in range(2):
        brpsim("run", "scenario.yaml", "--shard", f"{shard}/2")
    brpsim("run", "scenario.yaml", "--set", "rounds=250", "-o", "short.h5")
    merge = ["merge", "scenario-0.h5", "scenario-1.h5", "-o", "all.h5"]
    for command in (merge, ["resume", "short.h5", "--rounds=600"]):
        assert [case["checks"] for case in brpsim.json(*command)["cases"]] == whole
