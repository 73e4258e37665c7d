import numpy as np
import pytest

from program import assert_same_bits, market, steady

LADDER = {
    "up": [{"mw": 100, "price": 90}, {"mw": 200, "price": 280}, {"mw": 5000, "price": 450}],
    "down": [{"mw": 100, "price": 20}, {"mw": 200, "price": -80}, {"mw": 5000, "price": -250}],
}
FORMULAS = {
    "single": {"price_short": "marginal_price"},
    "two_price": {
        "price_short": "system_imbalance_mw < 0 ? marginal_price : day_ahead_price",
        "price_long": "system_imbalance_mw > 0 ? marginal_price : day_ahead_price",
    },
    "belgium": {
        "parameters": {"most": 200},
        "let": {
            "s": "system_imbalance_mw",
            "x": "(abs(s) + abs(previous_imbalance_mw)) / 2",
            "cp": "clamp((s > 0 ? down_price + 200 : 400 - up_price) / 200, 0, 1)",
            "alpha": "abs(s) <= 150 ? 0 : cp * most / (1 + exp((450 - x) / 65))",
        },
        "price_short": "s > 0 ? down_price - alpha : up_price + alpha",
    },
}


def lively(designs, **changes):
    return market(
        **{
            "rounds": 1500,
            "balancing": LADDER,
            "external_imbalance_mw": {"type": "normal", "sd": 250},
            "designs": designs,
            **changes,
        }
    )


def costs(brpsim, design, brps, **changes):
    """Each BRP's cost in the first round."""
    brpsim.run(market(brps=brps, designs=[{"name": "it", **design}], **changes))
    return list(brpsim.datasets()["it/agents/cost"][0, 0])


@pytest.mark.parametrize("name", FORMULAS)
def test_a_formula_gives_the_built_in_prices(brpsim, name):
    brpsim.run(lively([{"type": name}, {"type": "formula", **FORMULAS[name]}]))
    log = brpsim.datasets()
    for column in ("rounds/price_short", "rounds/price_long", "agents/cost"):
        assert (log[f"formula/{column}"] == log[f"{name}/{column}"]).all()


@pytest.mark.parametrize(
    "expression, words",
    [
        ("1 + marginal_prce", ["position 5", "did you mean 'marginal_price'"]),
        ("(1 + hours", ["position 11"]),
        ("hours = 3", ["position 7", "'=='"]),
        ("1,5 * hours", ["position 2", "decimal point"]),
        ("2 * * 3", ["position"]),
    ],
)
def test_a_bad_expression_is_refused_with_its_position(brpsim, expression, words):
    message = brpsim.refusal(market(designs=[{"type": "formula", "price_short": expression}]))
    for word in words:
        assert word in message


def test_a_result_that_is_not_finite_stops_the_run(brpsim):
    outage = {"round": 17, "outage": {"brp": "a", "mw": 5, "periods": 1}}
    name = brpsim.write(
        market(
            brps=[steady("a", 5)],
            interventions=[outage],
            designs=[{"type": "formula", "price_short": "max(0, provider_payment / down_mw)"}],
        )
    )
    message = brpsim("run", name, status=2).stderr
    assert "round 17" in message and "down_mw = 0" in message


def test_a_tolerance_band_by_own_size(brpsim):
    # m = 100, so being short costs 12.5 per MW. The bands are 10 and 2 MW.
    brps = [steady("large", -14), steady("small", -2, size_mw=200)]
    assert costs(brpsim, {"type": "single", "tolerance": {"share": 0.01}}, brps) == pytest.approx([50, 0])
    assert costs(brpsim, {"type": "single", "tolerance": {"share": 0.01, "cliff": True}}, brps) == pytest.approx(
        [175, 0]
    )
    assert costs(brpsim, {"type": "belgium_2005"}, brps) == pytest.approx([14 * 37.5 / 4, 2 * 5 / 4])


def test_two_accounts(brpsim):
    # The system is short, so a long position earns 50 per MWh in the consumption account and nothing in production.
    brps = [
        {**steady(account, 8), "position_account": account, "production_share": 0.25}
        for account in ("production", "consumption", "both")
    ]
    for design in ({"type": "nordic_2009"}, {"type": "two_price", "consumption": {"type": "single"}}):
        assert costs(brpsim, design, brps, external_imbalance_mw=-60) == pytest.approx([0, -100, -75])


def test_two_accounts_do_not_net_their_errors(brpsim):
    # With a fee alone, cost is proportional to the mean absolute error: sqrt(1/4) + sqrt(3/4) times that of the sum.
    brp = {**steady("a", 0), "production_share": 0.25, "error": {"type": "normal", "sd": 0.01}}
    fee = {"type": "formula", "price_short": "day_ahead_price", "fee": 4}
    result = brpsim.run(
        market(rounds=30000, brps=[brp], designs=[fee, {**fee, "name": "apart", "consumption": "same"}])
    )
    together, apart = (case["metrics"]["brp_cost"]["mean"] for case in result["cases"])
    assert apart / together == pytest.approx(0.5 + 0.75**0.5, rel=0.01)


@pytest.mark.parametrize(
    "key, expected", [("size", [375 - 175 / 4, -175 * 3 / 4]), ("imbalance", [375 - 175 * 30 / 44, -175 * 14 / 44])]
)
def test_a_refund_keeps_the_operator_neutral(brpsim, key, expected):
    brps = [steady("a", -30), steady("b", 14, size_mw=3000)]
    design = {"type": "two_price", "refund": key}
    assert costs(brpsim, design, brps, external_imbalance_mw=-4) == pytest.approx(expected)
    brpsim.run(lively([design]))
    assert np.abs(brpsim.datasets()["two_price/rounds/tso_balance"]).max() < 1e-8


def test_the_same_minutes_under_different_settlement_periods(brpsim):
    rows = "".join(f"2023-01-01T00:{minute:02}Z,{-30 if minute < 45 else 10}\n" for minute in range(60))
    recorded = {"file": brpsim.write("time,mw\n" + rows, "minutes.csv")}
    designs = [{"name": length, "type": "single", "settlement_period": length} for length in ("5min", "30min", "1h")]
    result = brpsim.run(
        market(
            rounds=1,
            burn_in=0,
            period="1h",
            steps=60,
            start="2023-01-01T00:00Z",
            designs=designs,
            external_imbalance_mw=recorded,
            brps=[steady("a", 4)],
        )
    )
    # The system is 26 MW short at 100 and then 14 MW long at -10. Over 30 minutes or more it is short on balance.
    assert [case["metrics"]["brp_cost"]["mean"] for case in result["cases"]] == pytest.approx([-90, -200, -200])
    for case in result["cases"]:
        assert [case["metrics"][name]["mean"] for name in ("up_mw", "down_mw")] == pytest.approx([19.5, 3.5])
    assert "divide" in brpsim.refusal(market(designs=designs[1:]))
    assert "'steps'" in brpsim.refusal(market(designs=designs[:1]))


def test_swings_leave_rounds_as_they_were_and_cost_more_in_shorter_periods(brpsim):
    fee = {"type": "formula", "price_short": "day_ahead_price", "fee": 4}
    brp = {**steady("a", 0), "swings": {"type": "normal", "sd": 0.01}}
    result = brpsim.run(
        market(rounds=20000, steps=3, brps=[brp], designs=[fee, {**fee, "name": "short", "settlement_period": "5min"}])
    )
    # Less their own mean, three draws with sd 10 have sd 10 * sqrt(2/3); a normal's mean size is 0.798 of that.
    assert [case["metrics"]["brp_cost"]["mean"] for case in result["cases"]] == pytest.approx([0, 6.515], abs=0.04)


def everything(**changes):
    design = {
        "name": "all",
        "type": "netherlands",
        "reset": {"every": "2h", "target_mw": 200},
        "refund": "imbalance",
        "consumption": {"type": "belgium"},
        "tolerance": {"share": 0.005},
        "settlement_period": "5min",
        "fee": 1,
    }
    scenario = lively(
        [design, {"type": "great_britain"}], steps=6, external_swings_mw={"type": "normal", "sd": 200}, **changes
    )
    scenario["brps"][0].update(
        swings={"type": "normal", "sd": 0.01, "autocorrelation": 0.5},
        learner={"type": "regret_matching", "price_impact": True},
    )
    return scenario


def test_steps_and_components_give_the_same_bits_in_any_batch(brpsim, monkeypatch):
    result = brpsim.run(everything(replications=9))
    assert result["cases"][1]["metrics"]["state_2_share"]["mean"] > 0.3
    wide = brpsim.datasets()
    monkeypatch.setenv("BRPSIM_INSTRUCTION_SET", "scalar")
    brpsim.run(everything(replications=1))
    names = [name for name in wide if name.endswith(("cost", "state/values"))]
    assert_same_bits({name: brpsim.datasets()[name] for name in names}, {name: wide[name][:1] for name in names})


@pytest.mark.parametrize("price_impact", [False, True])
def test_hindsight_prices_the_chosen_option_as_the_bill_does(brpsim, price_impact):
    scenario = everything(burn_in=0, replications=1)
    scenario["brps"][0].update(
        count=1, options=[0.004], learner={"type": "fictitious_play", "price_impact": price_impact}
    )
    paid = brpsim.run(scenario)["cases"][0]["groups"]["small"]["cost_per_mwh"]["mean"]
    assert brpsim.state("all")["brps/small/learner/expected_cost"] == pytest.approx([paid], rel=1e-3)


def test_stand_ins_and_compliance_are_reported(brpsim):
    name = brpsim.write(lively([{"type": "germany"}, {"type": "nordic_2009"}, {"type": "single", "cap": 10}]))
    result = brpsim("run", name, "--details")
    for words in ("intraday index", "reserve_mw", "production_share"):
        assert words in result.stderr
    assert "art. 55" in result.stdout
    capped = brpsim.json("compare", "scenario.h5")["cases"][2]["metrics"]
    assert capped["art55_breach_share"]["mean"] == capped["short_share"]["mean"]
    statuses = {design["name"]: design["status"] for design in brpsim.json("list", "designs")["designs"]}
    assert statuses["belgium"].startswith("Checked") and statuses["germany_2019"] == "Unconfirmed"
