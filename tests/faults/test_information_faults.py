"""Markets that release 0.1.0 got wrong, because nobody in it acted on what they knew."""
import math
import shutil
from pathlib import Path

import pytest

from informed import Informed, means
from program import Program


@pytest.fixture
def brpsim(tmp_path):
    return Program(shutil.copytree(Path(__file__).parent / "scenarios", tmp_path / "scenarios"))


def test_the_audit_leans_against_the_last_published_sign(brpsim):
    brpsim("run", "audit-misses-context.yaml", "-o", "log.h5")
    case = brpsim.json("audit", "log.h5", "--no-strategies")["cases"][0]
    assert case["nash_gap"]["mean"] == pytest.approx(125 * 2 / math.pi * math.asin(0.9), rel=0.04)
    assert case["groups"]["a"]["constant_gain"]["mean"] < 5
    assert case["groups"]["a"]["best_deviation"].startswith("sells")
    assert "of surplus last published" in case["groups"]["a"]["best_deviation"]


@pytest.mark.parametrize("a, b", [(0.5, 0.178), (0.8, 0.05), (1.1, 0.25)])
def test_the_audit_finds_the_gain_that_the_closed_form_gives(brpsim, a, b):
    known = Informed()
    brpsim.run(known.scenario({"type": "fixed", "close_forecast": a, "against_signal": b}, replications=8))
    case = brpsim.json("audit", "log.h5", "--no-strategies")["cases"][0]
    found = case["groups"]["wind"]
    assert found["gain"]["mean"] == pytest.approx(known.gain(a, b), rel=0.05)
    assert case["nash_gap_share"] == pytest.approx(6 * found["gain"]["mean"] / case["system_cost"])
    slopes = [-found["responses"][name]["best"] for name in ("forecast", "signal")]
    assert slopes == pytest.approx(known.best_reply(b), abs=0.02)
    assert ("of its forecast, not 50%" if a == 0.5 else "that its signal foretells") in found["best_deviation"]


def test_using_up_the_ladder_is_not_called_cheap(brpsim):
    result = brpsim.json("run", "unserved-is-free.yaml", "-o", "log.h5")
    plain, _, by_imbalance = (means(result, case) for case in range(3))
    assert by_imbalance["system_cost"] > plain["system_cost"]
    assert by_imbalance["unserved_cost"] == pytest.approx(by_imbalance["unserved_mw"] * 3000 / 4, rel=0.02)
    assert by_imbalance["operator_surplus"] == pytest.approx(0, abs=1e-6)
    brpsim("report", "log.h5", "--no-audit")
    assert "'neutral_i' costs society least" not in (brpsim.folder / "log.html").read_text()
    assert brpsim.json("compare", "log.h5")["answer"]["best"] == "single"


def test_a_delay_that_nobody_reads_is_warned_of(brpsim):
    short = ["nobody-reads-the-delay.yaml", "--force", "--json", "--set", "rounds=300", "--set", "burn_in=0"]
    assert "'publication_delay' changes nothing" in brpsim("run", *short).stderr
    for learner in ("best_response", "q_learning", "forecaster", "softmax, responds_to: [published_spread]"):
        reading = ["--set", f"brps.0.learner={{type: {learner}}}"]
        assert "changes nothing" not in brpsim("run", *short, *reading).stderr
        today, delayed = brpsim.json("compare", "nobody-reads-the-delay.h5")["cases"]
        assert today["metrics"]["brp_cost"]["mean"] != delayed["metrics"]["brp_cost"]["mean"]
