"""Looking prices up along the ladder's steps gives the bits of clearing it anew."""
import copy

import pytest

from features import combined
from program import assert_same_bits

DESIGNS = [{"type": "single"}, {"type": "dual"}, {"type": "two_price"}, {"type": "penalty", "k": 1.3}]


@pytest.mark.parametrize("features", ["", "intraday_market", "relative_ladder providers", "moving_ladder", "still"])
@pytest.mark.parametrize("learner, replications", [("fictitious_play", 1), ("regret_matching", 9), ("forecaster", 2)])
def test_a_cap_that_never_binds_changes_no_bit(brpsim, features, learner, replications):
    scenario = {**combined(*set(features.split()) - {"still"}), "designs": DESIGNS, "replications": replications}
    scenario["brps"][0].update(count=7, learner={"type": learner, "price_impact": True})
    if features == "still":  # every imbalance then lies exactly on a step's end, at balance, or beyond the bids
        scenario.update(external_imbalance_mw=0, balancing={"up": [{"mw": 4, "price": 60}, {"mw": 2, "price": 70}],
                                                            "down": [{"mw": 2, "price": 30}], "surplus_price": -90})
        for group in scenario["brps"]:
            del group["error"]
    capped = copy.deepcopy(scenario)
    capped["designs"] = [{**design, "cap": 1e9} for design in DESIGNS]  # any component takes the long way
    brpsim.run(scenario)
    brpsim.run(capped, log="capped.h5")
    assert_same_bits(brpsim.datasets(), brpsim.datasets("capped.h5"))
