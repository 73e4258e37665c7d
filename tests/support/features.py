"""A small market, and features that can be laid over it in any combination."""
import copy
from pathlib import Path

LEARNED = {"options": [0, 0.5, 1], "learner": {"type": "epsilon_greedy"}}
MARKUPS = {"options": [0, 10, 20], "learner": {"type": "q_learning", "context": "price_band"}}
STRATEGIES = [
    {"type": "import", "position_limit_mw": 5},
    {"type": "export", "position_limit_mw": 5, "count": 2},
    {"type": "self_activation", "mw": 4, "price": 75, "cost": 40},
    {"type": "non_delivery", "mw": 3, "price": 58, "penalty": 5, "count": 2},
    {"type": "boundary_ramp", "schedule_mw": [10, 25, 15, 5] * 6},
    {"type": "uncovered_outage", "mw": 10, "probability": 0.1, "rounds": 4},
    {"type": "real_time", "mw": 4, "mwh": 8, "efficiency": 0.9, "wear": 1},
]

BOOK_STRATEGIES = [{"type": "index_push", "mw": 6}, {"type": "late_trade", "mw": 3}]


def normal(mean, sd):
    return {"type": "normal", "mean": mean, "sd": sd, "autocorrelation": 0.6}


def ladder(up, down):
    return {side: [{"mw": mw, "price": price} for mw, price in bids] for side, bids in [("up", up), ("down", down)]}


BASE = {
    "rounds": 120,
    "burn_in": 30,
    "replications": 2,
    "period": "30min",
    "day_ahead": {"price": normal(50, 30)},
    "external_imbalance_mw": normal(-4, 15),
    "balancing": ladder([(10, 60), (15, 90), (400, 160)], [(10, 40), (15, 15), (400, -30)]),
    "brps": [
        {
            "name": "wind",
            "count": 3,
            "size_mw": 200,
            "error": {"type": "normal", "sd": 0.02},
            "options": {"from": -0.02, "to": 0.02, "count": 5},
            "learner": {"type": "softmax"},
        },
        {"name": "town", "count": 2, "size_mw": 100, "error": normal(0, 0.05), "learner": {"type": "fixed"}},
    ],
    "designs": [{"name": "case", "type": "dual"}],
    "log": {"level": "agents"},
}


def keys(**added):
    return lambda scenario: scenario.update(copy.deepcopy(added))


def design(**added):
    return lambda scenario: scenario["designs"][0].update(added)


def appended(key, *entries):
    return lambda scenario: scenario.setdefault(key, []).extend(copy.deepcopy(entries))


def forward(scenario):
    generators = {"count": 10, "cost_slope": 4}
    scenario["day_ahead"]["forward"] = {
        "retail_price": 60,
        "flexible": {**generators, "risk_aversion": 0.01},
        "inflexible": {**generators, "count": 4},
        "retailers": [{"brp": "town", "risk_aversion": 0.01}],
        "warm_up": 20,
    }
    del scenario["day_ahead"]["price"], scenario["balancing"], scenario["brps"][1]["learner"]


def auction(scenario):
    scenario["day_ahead"].pop("price", None)
    scenario["day_ahead"]["auction"] = {"load_mw": normal(330, 50)}
    scenario["generators"] = [
        {"name": "coal", "count": 2, "mw": 150, "cost": 30},
        {"name": "gas", "count": 3, "mw": 100, "cost": 45, **copy.deepcopy(MARKUPS)},
    ]


def network(scenario):
    lines = [{"from": start, "to": end, "limit_mw": 120} for start, end in ["ab", "bc", "ca"]]
    scenario["day_ahead"]["auction"].update(lines=lines, load_shares={"b": 1, "c": 3}, node="c")
    scenario["generators"][1]["node"] = "c"


def redispatch(scenario):
    scenario["day_ahead"]["auction"]["redispatch"] = {"pay": "bids"}
    scenario["generators"][1]["redispatch_markup"] = 2
    scenario["providers"] = [{**PROVIDERS, "name": "hydro", "node": "a"}]


def blocks(scenario):
    scenario["day_ahead"]["auction"]["blocks"] = [
        {"party": "plant", "side": "sell", "price": 36, "mw": [40, 60, 60, 0, 20], "min_acceptance_ratio": 0.5},
        {"party": "mill", "side": "buy", "price": 42, "mw": [0, 30, 30, 30, 0]},
    ]


def intraday_book(scenario):
    scenario.setdefault("intraday", {})["book"] = {"forecasts": 3, **ladder([(8, 3)], [(8, -3)])}
    appended("strategies", *BOOK_STRATEGIES)(scenario)


def commitment(scenario):
    scenario["day_ahead"]["auction"]["commitment_rounds"] = 7
    scenario["generators"][0]["commitment"] = {"min_mw": 40, "startup_cost": 300, "no_load_cost": 20, "min_up": 2}


def reserves(scenario):
    scenario.update(reserves={"up_mw": 12, "down_mw": 5}, services={"black_start": 40})
    if "generators" in scenario:
        scenario["generators"][1].update(reserve_mw=5, capacity_cost=1)


def balancing(**added):
    return lambda scenario: scenario.setdefault("balancing", ladder([], [])).update(added)


def steps(scenario):
    scenario.update(steps=6, external_swings_mw={"type": "normal", "sd": 8})
    scenario["brps"][1]["swings"] = {"type": "normal", "sd": 0.02}


def gate_closure(scenario):
    scenario["forecast"] = {"horizon": "1h"}
    scenario["designs"][0]["gate_closure"] = "2h"


def information(scenario):
    wind = scenario["brps"][0]
    wind.update(information={"own": 0.5, "system": 0.4, "common": 0.2}, learner={"type": "best_response"})
    scenario["brps"].append({**copy.deepcopy(wind), "name": "sun", "count": 2, "learner": {"type": "regret_matching"}})


def assets(scenario):
    store = {"type": "battery", "mw": 4, "mwh": 6, "efficiency": 0.8, "wear": 1, "cycles_a_day": 2}
    scenario["brps"][0]["assets"] = [
        {**store, "reserve": {"mw": 1, "price": 3}},
        {"type": "curtailable", "mw": 5, "subsidy": 4, "available": normal(0.5, 0.2)},
    ]
    scenario["brps"][0]["profile"] = normal(0.8, 0.1)


def intraday_market(scenario):
    scenario.setdefault("intraday", {})["market"] = {"impact": 0.3, "half_spread": 1}


def new_design(scenario):
    kept = {key: value for key, value in scenario["designs"][0].items() if key not in ("name", "cooperation")}
    appended("interventions", {"round": 50, "design": {**kept, "type": "penalty", "k": 1.2}})(scenario)


def recorded_inputs(scenario):
    file = str(Path(__file__).parents[1] / "compatibility/format-1/scenarios/series.csv")
    scenario["start"], scenario["timezone"] = "2023-01-01T00:00:00+01:00", "Europe/Brussels"
    scenario["external_imbalance_mw"] = {"file": file, "column": "load", "unit": "MW", "scale": -0.02, "repeat": True}


def neighbour(cooperation):
    def add(scenario):
        zone = {key: BASE[key] for key in ("external_imbalance_mw", "brps")}
        zone["balancing"] = ladder([(20, 55), (400, 100)], [(20, 45), (400, 0)])
        scenario["zones"] = [{"name": "south", **copy.deepcopy(zone)}]
        scenario["borders"] = [{"from": "home", "to": "south", "capacity_mw": normal(15, 3)}]
        scenario["designs"][0]["cooperation"] = cooperation

    return add


PROVIDERS = {"name": "flex", "count": 3, "up_mw": 6, "up_cost": 60, "down_mw": 4, "down_value": 35, "capacity_cost": 2}

# In the order in which they are laid on.
FEATURES = {
    "forward": forward,
    "auction": auction,
    "network": network,
    "redispatch": redispatch,
    "blocks": blocks,
    "commitment": commitment,
    "storage": keys(storage=[{"name": "battery", "mw": 20, "mwh": 40}]),
    "retail": keys(retailers=[{"name": "shops", "count": 2, **MARKUPS}], retail={"network_fee": 20, "switching": 0.1}),
    "providers": appended("providers", {**PROVIDERS, **MARKUPS}),
    "reserves": reserves,
    "as_bid": balancing(remuneration="as_bid"),
    "relative_ladder": balancing(relative_to_day_ahead=True, **ladder([(20, 15), (10, 70)], [(20, -15), (10, -70)])),
    "moving_ladder": balancing(moves={"up_scale": normal(1, 0.3), "down_shift": normal(0, 5), "published": False}),
    "intraday": keys(intraday={"price": normal(0, 5), "relative_to_day_ahead": True}),
    "intraday_market": intraday_market,
    "intraday_book": intraday_book,
    "information": information,
    "steps": steps,
    "assets": assets,
    "recorded_inputs": recorded_inputs,
    "correlation": keys(error_correlation=0.3),
    "strategies": appended("strategies", *STRATEGIES[2:-1], {**STRATEGIES[-1], **LEARNED, "by_hour": True}),
    "foreign_market": keys(foreign_market={"price": normal(0, 20), "relative_to_day_ahead": True, "price_impact": 0.1}),
    "traders": appended("strategies", STRATEGIES[0], {**STRATEGIES[1], **LEARNED}),
    "refund": design(refund="imbalance"),
    "tolerance": design(tolerance={"mw": 1}),
    "accounts": design(consumption={"type": "single"}),
    "settlement_period": design(settlement_period="15min"),
    "publication_delay": design(publication_delay="30min"),
    "zero_floor": design(negative_prices=False),
    "gate_closure": gate_closure,
    "netting": neighbour("netting"),
    "common_merit_order": neighbour("common_merit_order"),
    "new_design": new_design,
    "new_ladder": appended("interventions", {"round": 70, "balancing": ladder([(500, 120)], [(500, 10)])}),
    "outage": appended("interventions", {"round": 40, "outage": {"brp": "town", "mw": 20, "periods": 35}}),
    "learners": keys(learners=[{"type": "forecaster"}]),
}
NEEDS = {
    **dict.fromkeys(["network", "blocks", "commitment", "storage", "retail"], "auction"),
    "redispatch": "network",
    "reserves": "providers",
    "traders": "foreign_market",
    "settlement_period": "steps",
}


def with_needs(names):
    needed = {NEEDS[name] for name in names if name in NEEDS}
    return {*names, *(with_needs(needed) if needed else ())}


def combined(*names):
    scenario = copy.deepcopy(BASE)
    for name in sorted(with_needs(names), key=list(FEATURES).index):
        FEATURES[name](scenario)
    return scenario
