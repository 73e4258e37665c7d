"""Markets that release 0.1.0 got wrong, because a feature reached only the first zone or only BRPs."""
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

from features import combined
from program import ROOT, Program, assert_same_bits, market, steady


@pytest.fixture
def brpsim(tmp_path):
    return Program(shutil.copytree(Path(__file__).parent / "scenarios", tmp_path / "scenarios"))


def test_providers_remember_the_last_price_across_a_resume(brpsim):
    brpsim("run", "resume-providers.yaml", "-o", "whole.h5")
    brpsim("run", "resume-providers.yaml", "-o", "log.h5", "--set", "rounds=137")
    resumed = brpsim.json("resume", "log.h5", "--rounds", 400)
    assert_same_bits(brpsim.datasets(), brpsim.datasets("whole.h5"))
    assert resumed["cases"][0]["metrics"]["brp_cost"]["mean"] == pytest.approx(977.74, abs=0.005)


def test_the_audit_finds_the_gain_of_a_further_zone(brpsim):
    # The zone is 100 MW short at a price 150 above day-ahead, and each of four BRPs could be long by nearly all of it.
    brpsim("run", "zone-audit.yaml", "-o", "log.h5")
    case = brpsim.json("audit", "log.h5")["cases"][0]
    assert case["nash_gap"]["mean"] == pytest.approx(4 * 100 * 150, rel=0.005)
    assert case["groups"]["south/s"]["best_position"] == pytest.approx(0.1, rel=0.005)
    assert "south/real_time (probe)" in [strategy["name"] for strategy in case["strategies"]]


def test_the_audit_finds_the_gain_of_a_provider(brpsim):
    # Alone below a standing bid at 100, it could ask 40 more for the 7.5 MWh that it sells.
    provider = {"name": "p", "up_mw": 50, "up_cost": 60, "options": [0, 80], "learner": {"type": "fixed"}}
    ladder = {"up": [{"mw": 100, "price": 100}], "down": []}
    brpsim.run(market(brps=[steady("short", -30)], providers=[provider], balancing=ladder))
    found = brpsim.json("audit", "log.h5")["cases"][0]["decisions"]["p"]
    assert (found["best_position"], found["gain"]["mean"]) == pytest.approx((40, 40 * 7.5), rel=0.005)


def test_a_used_up_ladder_in_a_further_zone_is_a_warning(brpsim):
    warnings = " ".join(brpsim.json("run", "zone-used-up.yaml")["warnings"])
    assert "the ladder was used up" in warnings and "in south" in warnings


def test_drift_in_a_further_zone_is_found(brpsim):
    convergence = brpsim.json("run", "zone-drift.yaml")["cases"][0]["convergence"]
    assert convergence["status"] == "drifting" and convergence["quantity"].endswith(":south")


@pytest.mark.parametrize("change, netted_mw", [([], 100), (["--set=interventions.0.design.cooperation=apart"], 0)])
def test_netting_goes_on_unless_an_intervention_ends_it(brpsim, change, netted_mw):
    metrics = brpsim.json("run", "intervention-drops-netting.yaml", *change)["cases"][0]["metrics"]
    assert metrics["netted_mw"]["mean"] == pytest.approx(netted_mw)


def test_learners_pass_over_the_forward_markets_retailers(brpsim):
    brpsim("run", "forward-learners.yaml", "-o", "log.h5")
    assert brpsim.datasets()["single@ucb/groups/learner"].tolist() == [b"fixed", b"ucb"]


def test_learners_reach_every_zone_and_any_named_party(brpsim):
    def learners_in(entry):
        brpsim.run({**combined("netting", "providers"), "learners": [{"type": "ucb", **entry}]})
        table = {key: brpsim.datasets()[f"case@ucb/decisions/{key}"].astype(str) for key in ("group", "learner")}
        return set(table["group"][table["learner"] == "ucb"])

    assert learners_in({}) == {"wind", "south/wind"}
    assert learners_in({"groups": ["flex", "south/wind"]}) == {"flex", "south/wind"}


def test_any_party_of_any_zone_starts_from_an_earlier_log(brpsim):
    scenario = combined("netting", "providers", "strategies")
    brpsim.run(scenario, log="first.h5")
    for group in (scenario["zones"][0]["brps"][0], scenario["providers"][0], scenario["strategies"][-1]):
        group["learner"].update(start_from={"log": "first.h5"}, freeze_from=0)
    brpsim.run(scenario)
    first, second = brpsim.datasets("first.h5"), brpsim.datasets()
    for label in ("wind:south", "real_time"):
        path = f"case/policies/{label}/probability"
        assert second[path][:, 0] == pytest.approx(first[path][:, -1], abs=1e-6)
    values = [brpsim.state("case", log)["wholesale/suppliers/flex/updates"] for log in ("first.h5", "log.h5")]
    assert values == [120, 120]


def test_an_intervention_reaches_the_zones_that_it_names(brpsim):
    south = {"name": "south", "balancing": market()["balancing"], "brps": [steady("a", 0)]}
    outage = {"round": 0, "zone": "south", "outage": {"brp": "a", "mw": 7, "periods": 1000}}
    metrics = brpsim.run(market(brps=[steady("a", 0)], zones=[south], interventions=[outage]))["cases"][0]["metrics"]
    assert [metrics[f"system_imbalance_mw{zone}"]["mean"] for zone in ("", ":south")] == [0, -7]
    assert ",1,south/a," in brpsim("export", "log.h5", "--table", "agents").stdout


@pytest.mark.parametrize("study", ["wholesale-and-retail", "forward-penalties"])
def test_python_observes_the_price_that_a_market_sets(brpsim, study):
    package = pytest.importorskip("brpsim")
    path = ROOT / f"scenarios/{study}.yaml"
    groups = package.run(path, overrides={"rounds": 2, "burn_in": 0, "replications": 1})["cases"][0]["groups"]
    env = package.Environment(path, f"{next(iter(groups))}[0]")
    observations, _ = env.reset()
    for _ in range(5):
        seen = observations[0, 1]
        observations, _, _, _, info = env.step([[0]])
        assert seen == pytest.approx(info["day_ahead_price"][0], rel=1e-6) and seen > 0


@pytest.mark.parametrize("source", ["border", "intraday"])
def test_a_step_in_any_recorded_input_is_driven_and_not_drifting(brpsim, source):
    rows = [f"2023-01-{1 + hour // 24:02}T{hour % 24:02}:00Z,{0 if hour < 200 else 90}" for hour in range(400)]
    brpsim.write("\n".join(["time,value", *rows]), "step.csv")
    series = {"file": "step.csv", "column": "value"}
    scenario = market(rounds=400, burn_in=0, period="1h", start="2023-01-01T00:00Z", brps=[steady("a", -30)])
    if source == "border":
        scenario["zones"] = [{"name": "south", "balancing": scenario["balancing"], "brps": [steady("b", 30)]}]
        scenario["borders"] = [{"from": "south", "to": "home", "capacity_mw": series}]
        scenario["designs"] = [{"type": "single", "cooperation": "netting"}]
    else:
        scenario["intraday"] = {"price": series}
        scenario["designs"] = [{"type": "formula", "price_short": "intraday_price"}]
    assert brpsim.run(scenario)["cases"][0]["convergence"]["status"] == "driven"


def test_a_refund_reaches_the_forward_retailers_profit(brpsim):
    # While the market warms up, positions do not depend on the design, so the refund is the whole difference.
    scenario = {**combined("forward"), "rounds": 20, "burn_in": 0}
    scenario["brps"] = scenario["brps"][1:]
    scenario["designs"] = [{"name": "kept", "type": "dual"}, {"name": "returned", "type": "dual", "refund": "size"}]
    brpsim.run(scenario)
    logged = brpsim.datasets()
    gained = 2 * (logged["returned/rounds/profit:town"] - logged["kept/rounds/profit:town"])
    assert gained == pytest.approx(logged["kept/rounds/tso_balance"], abs=1e-9) and np.abs(gained).max() > 1


def test_flexible_generators_share_a_need_with_providers_at_one_price(brpsim):
    # 200 MW is sold forward at 80 by generators whose cost rises 0.4 per MW. Of a shortage of 30 MW a provider at 84
    # takes 5, so the generators add 25 at a price of 90. They earn 80 * 200 + 90 * 25 - 0.4 * 225^2 / 2 an hour.
    scenario = {**combined("forward"), "rounds": 10, "burn_in": 0, "period": "1h", "external_imbalance_mw": -30}
    del scenario["day_ahead"]["forward"]["inflexible"]
    scenario.update(brps=[{"name": "town", "size_mw": 200}], providers=[{"name": "p", "up_mw": 5, "up_cost": 84}])
    metrics = brpsim.run(scenario)["cases"][0]["metrics"]
    found = [metrics[name]["mean"] for name in ("marginal_price", "profit:flexible", "profit:p")]
    assert found == pytest.approx([90, 8125, 30])


def test_a_further_zone_starts_from_a_log_of_the_first_release(brpsim):
    # Such a log has no revision, and lists only the first zone's groups.
    scenario = combined("netting")
    brpsim.run(scenario, log="earlier.h5")
    warm = ["--set", "zones.0.brps.0.learner.start_from={log: earlier.h5}"]
    brpsim.run(scenario, *warm, log="from-new.h5")
    with h5py.File(brpsim.folder / "earlier.h5", "r+") as log:
        del log.attrs["revision"], log["cases/case/decisions"]
    brpsim.run(scenario, *warm)
    assert_same_bits(brpsim.datasets(), brpsim.datasets("from-new.h5"))


def test_a_name_that_a_further_zones_party_has_in_the_log_is_refused(brpsim):
    scenario = combined("netting", "providers")
    scenario["providers"][0]["name"] = "wind:south"
    assert "two parties would be called 'wind:south'" in brpsim.refusal(scenario)
