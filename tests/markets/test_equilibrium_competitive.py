"""The competitive forward market against Glachant and Saguan's tables, their closed form and brute force."""
import itertools

import jsonschema
import numpy as np
import pytest
import yaml
from pytest import approx

from program import ROOT

FOLDER = ROOT / "scenarios/equilibria"
NEAR = FOLDER / "glachant-saguan-table-2.yaml"

# As printed, for k = 1, 1.2 and 1.4.
TABLES = {
    2: """forward_price 29.49 29.64 30.11; A.forward 66.48 67.32 69.90; B.forward 33.14 33.98 36.57;
        flexible.forward 99.62 101.30 106.47; A.profit 352.33 307.94 236.29; B.profit 168.61 129.27 73.14;
        flexible.profit 1464.06 1478.52 1526.22; A.utility 348.52 303.00 230.25; B.utility 164.81 124.33 67.09;
        flexible.utility 1461.48 1476.68 1525.03; tso_revenue 0.00 69.27 149.35; total_utility 1974.8 1973.3 1971.7;
        efficiency 1.0000 0.9992 0.9984; production_cost 1515.0 1515.0 1515.0;
        productive_efficiency 1.0000 1.0000 1.0000""",
    3: """forward_price 28.91 31.57 33.83; A.forward 70.45 74.15 77.29; B.forward 37.12 40.82 43.96;
        flexible.forward 107.58 114.97 121.24; A.profit 350.19 70.77 -189.77; B.profit 147.16 -43.55 -228.79;
        flexible.profit 1442.65 1740.53 2024.31; A.utility 311.50 21.14 -241.86; B.utility 108.47 -93.18 -280.88;
        flexible.utility 1423.00 1719.11 1985.94; tso_revenue 0.00 172.25 334.25; total_utility 1843.0 1819.3 1797.4;
        efficiency 1.0000 0.9872 0.9753; production_cost 1560.0 1560.0 1560.0;
        productive_efficiency 1.0000 1.0000 1.0000""",
    4: """forward_price 29.9 31.5 32.8; A.forward 70.6 72.5 74.1; B.forward 37.2 39.2 40.7;
        flexible.forward 57.9 59.2 60.2; inflexible.forward 49.9 52.5 54.6; A.profit 270.1 85.2 -74.9;
        B.profit 101.5 -31.4 -148.8; flexible.profit 813.7 922.0 1019.8; inflexible.profit 747.1 827.0 895.6;
        A.utility 212.6 22.4 -138.0; B.utility 44.0 -94.2 -211.9; flexible.utility 790.9 893.6 977.9;
        inflexible.utility 747.1 827.0 895.6; tso_revenue 0.0 125.9 227.9; total_utility 1794.7 1774.7 1751.5;
        efficiency 1.0000 0.9888 0.9759; production_cost 1567.5 1571.3 1580.4;
        productive_efficiency 1.0000 0.9976 0.9918""",
}


def solve(brpsim, market):
    return brpsim.json("equilibrium", brpsim.write({"equilibrium": market}))["cases"]


def paper_market(**changes):
    return {**yaml.safe_load(NEAR.read_text())["equilibrium"], **changes}


def random_market(seed):
    rng = np.random.default_rng(seed)

    def retailer(name):
        chances = rng.dirichlet([3] * rng.integers(1, 5))
        demand = [dict(mw=rng.uniform(25, 45), probability=float(p)) for p in chances]
        return dict(name=name, risk_aversion=10 ** rng.uniform(-3, -0.5), demand=demand)

    return dict(
        penalty=rng.uniform(1, 1.6),
        retail_price=rng.uniform(10, 90),
        flexible=dict(count=10, cost_slope=3, risk_aversion=10 ** rng.uniform(-2, 0)),
        inflexible=dict(count=seed % 2 * 4, cost_slope=6),
        retailers=[retailer(name) for name in "ABC"],
    )


def states(market):
    joint = list(itertools.product(*[retailer["demand"] for retailer in market["retailers"]]))
    chances = np.array([np.prod([level["probability"] for level in state]) for state in joint])
    return chances, np.array([[level["mw"] for level in state] for state in joint])


def utilities(market, price, party, positions):
    """By listing every joint state. Party 3 is the flexible fleet."""
    chances, demands = states(market)
    fleet, x, k = market["flexible"], np.array(positions)[:, None], market["penalty"]
    output = (demands.sum(axis=1) - market["inflexible"]["count"] * price / 6) / 10
    spot = 3 * output
    if party == 3:
        profit, aversion, count = price * x / 10 + spot * (output - x / 10) - 1.5 * output**2, fleet, 10
    else:
        own, aversion, count = demands[:, party], market["retailers"][party], 1
        profit = market["retail_price"] * own - price * x + np.where(x > own, spot / k, spot * k) * (x - own)
    mean = profit @ chances
    return count * (mean - aversion["risk_aversion"] / 2 * ((profit - mean[:, None]) ** 2 @ chances))


@pytest.mark.parametrize("table", TABLES)
def test_every_cell_of_the_papers_tables(brpsim, table):
    cases = brpsim.json("equilibrium", FOLDER / f"glachant-saguan-table-{table}.yaml")["cases"]
    assert len(cases) == 3
    for key, *cells in map(str.split, TABLES[table].split(";")):
        party, _, figure = key.rpartition(".")
        for case, cell in zip(cases, cells):
            found = (case["parties"][party] if party else case)[figure]
            assert found == approx(float(cell), abs=10 ** -len(cell.split(".")[1])), key


@pytest.mark.parametrize("seed", [0, 2, 4, 6])
def test_the_closed_form_without_a_penalty(brpsim, seed):
    market = {**random_market(seed), "penalty": 1}
    chances, demands = states(market)
    spot = 0.3 * demands.sum(axis=1)
    mean = spot @ chances
    variance, third = ((spot - mean) ** n @ chances for n in (2, 3))
    tolerance = 10 / market["flexible"]["risk_aversion"] + sum(1 / r["risk_aversion"] for r in market["retailers"])
    premium = 10 / (2 * 3) / tolerance * (2 * (mean - market["retail_price"]) * variance + third)
    assert solve(brpsim, market)[0]["forward_premium"] == approx(premium, abs=1e-8)


def test_piecewise_positions_against_brute_force(brpsim):
    grid, outside, jumps = np.linspace(-200, 300, 10001), 0, 0
    for seed in [*range(36), 88, 91, 302, 671]:  # the last four have a jump
        market = random_market(seed)
        (case,) = solve(brpsim, market)
        if case["status"] != "equilibrium":
            jumps += 1
            assert "jumps" in case["message"] and "forward_price" not in case and "parties" not in case
            price = float(case["message"].split(" at ")[1].split()[0])
            below, above = (
                sum(sign * grid[utilities(market, p, n, grid).argmax()] for n, sign in enumerate([1, 1, 1, -1]))
                - market["inflexible"]["count"] * p / 6
                for p in (price - 1e-3, price + 1e-3)
            )
            assert below > 0 > above
            continue
        parties = list(case["parties"].values())
        assert sum(p["forward"] for p in parties[:3]) == approx(sum(p["forward"] for p in parties[3:]))
        for n, party in enumerate(parties[:4]):
            held, *others = utilities(market, case["forward_price"], n, [party["forward"], *grid])
            assert held == approx(party["utility"], abs=1e-5) and max(others) <= held + 1e-5
        for retailer, party in zip(market["retailers"], parties):
            levels = [level["mw"] for level in retailer["demand"]]
            outside += not min(levels) - 1e-6 <= party["forward"] <= max(levels) + 1e-6
        paid = sum(p["profit"] for p in parties) + case["tso_revenue"] + case["production_cost"]
        chances, demands = states(market)
        assert paid == approx(market["retail_price"] * demands.sum(axis=1) @ chances)
    assert outside > 0 and 0 < jumps < 20


def test_certain_demand_has_no_premium(brpsim):
    for case in solve(brpsim, paper_market(system_sd=0, inflexible=dict(count=10, cost_slope=3))):
        assert [case["forward_price"], case["tso_revenue"], case["efficiency"]] == approx([15, 0, 1])
        assert case["parties"]["A"]["forward"] == approx(200 / 3) and "certain" in case["message"]


def test_risk_neutral_parties_remove_the_premium(brpsim):
    market = paper_market(flexible=dict(count=10, cost_slope=3, risk_aversion=0))
    assert [case["forward_price"] for case in solve(brpsim, market)] == approx([30] * 3)
    for retailer in market["retailers"]:
        retailer["risk_aversion"] = 0
    free, penalised, _ = solve(brpsim, market)
    assert [free["forward_price"], free["parties"]["A"]["forward"]] == approx([30, 200 / 3])
    # Above its low demand, a MW is worth 0.8 * 28.94 / 1.2 + 0.2 * 34.24 * 1.2 = 27.5, which is less than 30.
    assert penalised["parties"]["A"]["forward"] == approx(200 / 3 - 0.5 * 10 / 2**0.5)


def retailer(name="A", demand=None):
    return dict(name=name, risk_aversion=0.1, demand=demand or dict(mean=10, sd=0))


@pytest.mark.parametrize(
    "changes, words",
    [
        (dict(penalty=0.9), "penalty"),
        (dict(penalty=[]), "penalty"),
        (dict(model="competitiv"), "competitive"),
        (dict(retailers=[retailer()]), "no spread to scale"),
        (dict(retailers=[retailer("Flexible")]), "is taken"),
        (dict(retailers=[retailer(demand=[dict(mw=1, probability=0.5)])]), "add up to 0.5"),
        (dict(retailers=[retailer(demand=dict(mean=0, sd=1))]), "nobody has any demand"),
    ],
)
def test_refusals(brpsim, changes, words):
    message = brpsim("equilibrium", brpsim.write({"equilibrium": paper_market(**changes)}), status=2).stderr
    assert words in message and "scenario.yaml:" in message


def test_a_sweep_and_its_outputs(brpsim):
    path = FOLDER / "gate-closure-sweep.yaml"
    cases = brpsim.json("equilibrium", path, "--set", "equilibrium.penalty=1.2", "--report", "page.html")["cases"]
    assert [case["point"]["equilibrium.system_sd"] for case in cases] == [10, 12, 14, 16, 18, 20]
    assert [cases[0]["forward_price"], cases[-1]["forward_price"]] == approx([29.64, 31.57], abs=0.01)
    assert "By system_sd" in (brpsim.folder / "page.html").read_text()
    assert "| forward_price" in brpsim("equilibrium", path, "--markdown").stdout


def test_the_schema_and_the_reference(brpsim):
    jsonschema.validate(yaml.safe_load(NEAR.read_text()), brpsim.json("schema", "equilibrium"))
    assert (ROOT / "docs/reference/equilibrium.md").read_text() == brpsim("list", "equilibrium", "--markdown").stdout


def test_each_model_has_its_own_keys_and_penalty(brpsim):
    scenario = {"equilibrium": {"model": "supply_function"}}
    jsonschema.validate(scenario, brpsim.json("schema", "equilibrium"))
    name = brpsim.write(scenario)
    assert [case["penalty"] for case in brpsim.json("equilibrium", name)["cases"]] == [0]
    assert "sub_intervals" in brpsim("equilibrium", name, "--details").stdout
    assert "system_sd" in brpsim("equilibrium", name, "--set", "equilibrium.system_sd=1", status=2).stderr


@pytest.mark.parametrize(
    "name, change, words",
    [
        ("glachant-saguan-table-2", "system_sd=100", "lowest demand is negative"),
        ("glachant-saguan-table-4", "retail_price=200", "output is negative"),
        ("supply-function-costs", "penalty=0", "offers that nobody took"),
    ],
)
def test_doubtful_figures_are_flagged(brpsim, name, change, words):
    cases = brpsim.json("equilibrium", ROOT / f"scenarios/equilibria/{name}.yaml", "--set", f"equilibrium.{change}")[
        "cases"
    ]
    assert words in cases[0]["message"]
