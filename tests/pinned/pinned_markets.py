"""Small markets that between them use every learner, design, component, strategy and market."""
import features
from features import BOOK_STRATEGIES, STRATEGIES, combined

LEARNERS = """fixed softmax epsilon_greedy ucb roth_erev regret_matching fictitious_play ewa q_learning policy_gradient
    newsvendor forecaster best_response neural""".split()
DESIGNS = """single dual two_price average netherlands belgium belgium_2024 belgium_2005 france france_2005 nordic
    nordic_2009 nordic_2025 germany germany_2019 great_britain swiss_2009 swiss_2012 swiss_2026""".split()
DESIGNS_WITH_KEYS = {
    "additive": {"component": 7, "threshold_mw": 10},
    "penalty": {"k": 1.3},
    "formula": {"price_short": "marginal_price + 0.1 * abs(system_imbalance_mw)"},
}
COMPONENTS = {"dead_band": {"mw": 3}, "incentive": {"component": 4}, "scarcity": {"per_mw": 0.5}, "cap": 150, "fee": 1}
MIXES = [
    "auction network reserves retail storage",
    "auction commitment providers as_bid",
    "auction providers strategies refund steps",
    "providers zero_floor relative_ladder",
    "steps settlement_period accounts tolerance refund outage",
    "steps settlement_period providers strategies foreign_market netting",
    "common_merit_order strategies steps gate_closure correlation",
    "information intraday_market publication_delay refund",
    "information assets steps intraday_market",
    "blocks redispatch providers",
    "auction storage providers information intraday_book",
    "forward accounts tolerance outage",
    "new_design new_ladder outage learners recorded_inputs",
]


def with_learner(learner):
    scenario = combined()
    scenario["brps"][0]["learner"] = learner
    return scenario


def with_design(design):
    return {**combined("steps", "intraday"), "designs": [design]}


def with_strategies(strategies):
    return {**combined("steps", "foreign_market"), "strategies": strategies}


MARKETS = {
    **{f"learner-{name}": with_learner({"type": name}) for name in LEARNERS},
    "learner-price-impact": with_learner({"type": "fictitious_play", "price_impact": True, "risk_aversion": 0.1}),
    **{f"design-{name}": with_design({"type": name}) for name in DESIGNS},
    **{f"design-{name}": with_design({"type": name, **keys}) for name, keys in DESIGNS_WITH_KEYS.items()},
    "design-components": with_design({"type": "dual", **COMPONENTS}),
    **{
        f"strategy-{keys['type']}": with_strategies([{**keys, **features.LEARNED, "by_hour": True}])
        for keys in STRATEGIES
    },
    **{f"strategy-{keys['type']}": {**combined("intraday_book"), "strategies": [keys]} for keys in BOOK_STRATEGIES},
    "strategies-given": with_strategies(STRATEGIES),
    **{"mix-" + "-".join(mix.split()): combined(*mix.split()) for mix in MIXES},
}
