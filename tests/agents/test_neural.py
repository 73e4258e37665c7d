"""The learner `neural`, against the equilibrium that is known exactly."""
import pytest

from informed import Informed, means


@pytest.mark.parametrize("sharing", ["group", "none"])
def test_it_finds_the_equilibrium_under_a_single_price(brpsim, sharing):
    informed = Informed()
    found = means(brpsim.run(informed.scenario({"type": "neural", "sharing": sharing}, replications=4)))
    assert {name: found[name] for name in informed.exact()} == pytest.approx(informed.exact(), rel=0.05)


def test_it_finds_the_equilibrium_under_two_prices(brpsim):
    scenario = Informed().scenario({"type": "neural"}, replications=4, designs=[{"type": "two_price"}])
    found = means(brpsim.run(scenario))
    # The reference is a search over policies in NumPy; see docs/validation.md.
    assert [found["abs_system_imbalance_mw"], found["system_cost"]] == pytest.approx([76.3, 2041], rel=0.05)
    assert brpsim.json("audit", "log.h5", "--rounds", 2000)["cases"][0]["nash_gap_share"] < 0.05
