"""Every pair of features, and seeded larger sets, keep five promises or are refused for a reason in economics."""
import copy
import itertools
import random
from collections import defaultdict

import numpy as np
import pytest

from features import FEATURES, combined, with_needs
from program import assert_same_bits

package = pytest.importorskip("brpsim", reason="the Python package is not built")
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ROUNDS = 118  # so that the audit's three rounds hold no unit commitment, which is slow
PARTY_KEYS = ("brps", "generators", "providers", "retailers", "strategies")
REFUSED = [
    ({"blocks", "commitment"}, "judged at uniform prices"),
    ({"intraday_market", "intraday_book"}, "one intraday market"),
    ({"forward", "auction"}, "one day-ahead price"),
    *(({"forward", other}, "flexible generators do the balancing") for other in ("as_bid", "relative_ladder")),
    *(({"forward", other}, "flexible generators do the balancing") for other in ("new_ladder", "moving_ladder")),
    *(({"zero_floor", other}, "supply meets demand") for other in ("auction", "forward")),
]


def reasons_against(names):
    return [reason for pair, reason in REFUSED if pair <= with_needs(names)]


def larger_sets(count):
    draw = random.Random(15)
    while count:
        names = draw.sample(list(FEATURES), draw.randint(4, 12))
        if not reasons_against(names):
            count -= 1
            yield tuple(names)


def zones_of(scenario):
    """Each zone's name, the prefix of its addresses, the suffix of its metrics, and its keys."""
    further = [(zone["name"], f"{zone['name']}/", f":{zone['name']}", zone) for zone in scenario.get("zones", [])]
    return [("home", "", "", scenario), *further]


def name_of(group):
    return group.get("name") or group["type"]


def assert_accounts_close(scenario, logged):
    balances = defaultdict(lambda: np.zeros(ROUNDS))
    for payment in package.payments(scenario):
        for side, sign in (("from", -1), ("to", 1)):
            zone = "" if payment[side] == "clearing/interchange" else payment["zone"]
            balances[zone, payment[side]] += sign * payment["amounts"]

    def assert_balance(zone, account, expected):
        # A bid that is not delivered keeps a watt on the ladder, so the margin is not that of rounding alone.
        assert balances[zone, account] == pytest.approx(expected, abs=2e-3), (zone, account)

    for zone, account in list(balances):
        if account.startswith("clearing/"):
            assert_balance(zone, account, 0)
    for zone, _, suffix, keys in zones_of(scenario):
        assert_balance(zone, "system/operator", logged[f"rounds/tso_balance{suffix}"][0])
        counts = {name_of(group): group.get("count", 1) for key in PARTY_KEYS for group in keys.get(key, [])}
        for name in [*counts, "battery", "plant", "mill", "flexible", "inflexible"]:
            if (profit := logged.get(f"rounds/profit:{name}{suffix}")) is not None:
                assert_balance(zone, name, counts.get(name, 1) * profit[0])
        if f"rounds/consumer_payment{suffix}" in logged and "forward" not in keys["day_ahead"]:
            assert_balance(zone, "system/consumers", -logged[f"rounds/consumer_payment{suffix}"][0])


def assert_stakes_add_up(case):
    gains = sum(gain["mean"] for gain in case["gains"].values())
    assert gains == pytest.approx(-case["metrics"]["system_cost"]["mean"], abs=2e-3)


def assert_resumes(brpsim, scenario, stop):
    brpsim("run", brpsim.write(scenario), "-o", "stopped.h5", "--set", f"rounds={stop}")
    brpsim("resume", "stopped.h5", "--rounds", ROUNDS)
    assert_same_bits(brpsim.datasets("stopped.h5"), brpsim.datasets())


def assert_audit_covers_all(brpsim, scenario):
    case = brpsim.json("audit", "log.h5", "--rounds", 3, "--threads", 1)["cases"][0]
    searched, given = set(), set()
    for _, prefix, _, keys in zones_of(scenario):
        for key in PARTY_KEYS:
            for group in keys.get(key, []):
                (searched if key == "brps" or "options" in group else given).add(prefix + name_of(group))
        searched |= {f"{prefix}wind_{asset['type']}" for asset in keys["brps"][0].get("assets", [])}
        if "forward" in keys.get("day_ahead", {}):
            searched.add(prefix + "flexible")
    assert (set(case["decisions"]), set(case["decisions_not_searched"])) == (searched, given)
    gains = [group["count"] * group["gain"]["mean"] for group in case["decisions"].values()]
    assert case["nash_gap"]["mean"] == pytest.approx(sum(gains), abs=1e-6)


def without_noise(keys):
    """Series move by a daily shape instead, and rules that draw give way to ones that do not."""
    if isinstance(keys, list):
        return [without_noise(entry) for entry in keys]
    if not isinstance(keys, dict):
        return keys
    calm = {key: without_noise(value) for key, value in keys.items()}
    for key, value in keys.items():
        if key == "profile":  # it scales an error, and there is none
            del calm[key]
        elif isinstance(value, dict) and "sd" in value:
            calm[key]["sd"] = 0
            if key in ("price", "load_mw", "external_imbalance_mw"):
                calm[key]["daily_shape"] = [value["sd"] * np.sin(part).item() for part in range(48)]
    if "options" in calm:
        calm["learner"] = {"type": "newsvendor"} if "size_mw" in calm else {"type": "fixed", "position": 0.5}
    if "information" in calm:
        calm["information"]["system"] = 0
    if "probability" in calm:
        calm["probability"] = 1
    return calm


def assert_twin_zone_is_equal(brpsim, scenario):
    scenario = without_noise(scenario)
    for key in ("zones", "borders", "learners"):
        scenario.pop(key, None)
    scenario["designs"][0].pop("cooperation", None)
    shared = "rounds burn_in replications period steps start timezone designs forecast log".split()
    twin = {key: copy.deepcopy(value) for key, value in scenario.items() if key not in shared}
    brpsim("run", brpsim.write({**scenario, "zones": [{"name": "twin", **twin}]}), "-o", "twins.h5")
    logged = brpsim.datasets("twins.h5")
    labels = [label.decode() for label in logged["case/trace/quantity"]]
    for column, label in enumerate(labels):
        if not label.endswith(":twin") and not label.startswith("total_"):
            twins_column = labels.index(":".join([*reversed(label.split("/")), "twin"]))
            assert np.array_equal(*(logged["case/trace/mean"][..., c] for c in (column, twins_column))), label
    assert np.array_equal(logged["case/agents/cost"], logged["case/agents:twin/cost"])


@pytest.mark.parametrize("names", [*itertools.combinations(FEATURES, 2), *larger_sets(30)], ids="-".join)
def test_features_compose(brpsim, names):
    scenario = {**combined(*names), "rounds": ROUNDS, "burn_in": 0}
    if reasons := reasons_against(names):
        refusal = brpsim.refusal(scenario)
        assert any(reason in " ".join(refusal.split()) for reason in reasons)
        return
    assert_stakes_add_up(brpsim.run(scenario)["cases"][0])
    assert_accounts_close(scenario, {path.partition("/")[2]: values for path, values in brpsim.datasets().items()})
    assert_resumes(brpsim, scenario, stop=random.Random("-".join(names)).randrange(1, ROUNDS))
    assert_audit_covers_all(brpsim, scenario)
    assert_twin_zone_is_equal(brpsim, scenario)
