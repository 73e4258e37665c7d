"""system_cost counts what society spends, whoever pays."""
import pytest

from features import combined
from informed import means
from program import market, steady

UP = [{"mw": 10, "price": 60}, {"mw": 20, "price": 100}]
DOWN = [{"mw": 10, "price": 40}]


def an_hour(brpsim, imbalance_mw, designs=({"type": "single"},), **changes):
    keys = {"period": "1h", "balancing": {"up": UP, "down": DOWN}, "designs": list(designs), **changes}
    return means(brpsim.run(market(brps=[steady("a", imbalance_mw)], **keys)))


@pytest.mark.parametrize(
    "imbalance_mw, ladder, activated, unserved",
    [
        (-25, {}, 10 * 10 + 15 * 50, 0),
        (-40, {}, 10 * 10 + 20 * 50, 10 * 50),
        (-40, {"shortage_price": 3000}, 10 * 10 + 20 * 50, 10 * 2950),
        (25, {}, 10 * 10, 15 * 10),
        (25, {"surplus_price": -500}, 10 * 10, 15 * 550),
        (25, {"down": []}, 0, 25 * 10000),
        (-40, {"relative_to_day_ahead": True}, 10 * 60 + 20 * 100, 10 * 100),
    ],
)
def test_energy_costs_its_bids_and_unserved_energy_its_price(brpsim, imbalance_mw, ladder, activated, unserved):
    found = an_hour(brpsim, imbalance_mw, balancing={"up": UP, "down": DOWN, **ladder})
    assert (found["system_cost"], found["unserved_cost"]) == pytest.approx((activated + unserved, unserved))


def test_a_mark_up_is_a_transfer(brpsim):
    provider = {"name": "p", "up_mw": 5, "up_cost": 52, "learner": {"type": "fixed", "position": 20}}
    found = an_hour(brpsim, -25, providers=[provider])
    assert found["system_cost"] == pytest.approx(5 * 2 + 10 * 10 + 10 * 50)
    assert found["provider_surplus"] == pytest.approx(5 * 48 + 10 * 40)


def test_energy_that_is_paid_for_but_not_delivered_costs_society_nothing(brpsim):
    found = an_hour(brpsim, -8, strategies=[{"type": "non_delivery", "mw": 5, "price": 55, "cost": 53}])
    assert found["system_cost"] == pytest.approx(8 * 10, abs=1e-3)


def test_a_refund_leaves_out_what_was_paid_for_unserved_energy(brpsim):
    # The BRP pays 3,000 for 40 MWh. Providers get 100 for 30, and the other 10 were never bought.
    ladder = {"up": UP, "down": DOWN, "shortage_price": 3000}
    found = an_hour(brpsim, -40, [{"type": "single", "refund": "size"}], balancing=ladder)
    assert (found["refund"], found["operator_surplus"]) == pytest.approx((30 * 2900, 0))


@pytest.mark.parametrize("features", [["intraday_market"], ["providers", "steps"], ["common_merit_order"]])
def test_it_depends_on_neither_remuneration_nor_refunds_while_behaviour_is_fixed(brpsim, features):
    scenario = combined(*features)
    for keys in (scenario, *scenario.get("zones", [])):
        for group in (*keys["brps"], *keys.get("providers", [])):
            group["learner"] = {"type": "fixed", "position": 0.01}
    name = "total_system_cost" if "zones" in scenario else "system_cost"
    changes = [[], ["--set", "balancing.remuneration=as_bid"], ["--set", "designs.0.refund=imbalance"]]
    first, *others = (means(brpsim.run(scenario, *change)) for change in changes)
    for other in others:
        assert other[name] == pytest.approx(first[name], rel=1e-12)
        assert other["tso_balance"] != pytest.approx(first["tso_balance"])
