"""The rules that docs/auctions.md states, its files and its messages."""
import jsonschema
import pytest
import yaml
from pytest import approx

from order_books import clear, lines, loads, orders, prices, totals
from program import ROOT

TWO = orders(("A", 100, 10), ("B", 100, 30))


@pytest.mark.parametrize("grid", [[], lines(("system", "far", 10))], ids=["one node", "network"])
@pytest.mark.parametrize(
    "market, price, accepted",
    [
        (dict(offers=orders(("A", 100, 10), ("B", 300, 10)), loads=loads(("L", 100))), 10, [25, 75, 100]),
        (dict(offers=TWO, loads=loads(("L", 100))), 10, [100, 0, 100]),
        (dict(offers=TWO, bids=orders(("P", 100, 25), ("Q", 50, 15))), 15, [100, 0, 100, 0]),
        (dict(offers=TWO, bids=orders(("P", 150, 30))), 30, [100, 50, 150]),
        (dict(offers=TWO, loads=loads(("L", 100), ("M", 300))), 3000, [100, 100, 50, 150]),
        (dict(offers=orders(("A", 100, -20)), loads=loads(("L", 40))), -20, [40, 40]),
    ],
    ids=["tie", "on a step", "vertical overlap", "horizontal overlap", "scarcity", "negative"],
)
def test_edge_rules(brpsim, market, price, accepted, grid):
    result = clear(brpsim, **market, lines=grid)
    assert prices(result) == [price] and list(result["periods"][0]["accepted_mw"].values()) == approx(accepted)
    assert ("node 'system'" in "".join(result["warnings"])) == (price == 3000)


def test_pay_as_bid(brpsim):
    result = clear(brpsim, offers=TWO, loads=loads(("L", 150)), pricing="as_bid", period="30min")
    assert totals(result) == approx(dict(A=500, B=750, L=-1250))


def test_a_loop_flow_prices_a_node_above_every_offer(brpsim):
    # With a-c full, one more MW at c takes 2 more from b and 1 less from a.
    offers = orders(("A", 500, 10, "a"), ("B", 500, 30, "b"))
    grid = lines(("a", "b", 500), ("b", "c", 500), ("a", "c", 80))
    (period,) = clear(brpsim, offers=offers, loads=loads(("L", 150, "c")), lines=grid)["periods"]
    assert period["prices"] == dict(a=10, b=30, c=50) and period["flows_mw"] == [10, 70, 80]


def test_reserve_is_withheld_and_recovered_with_services(brpsim):
    result = clear(
        brpsim,
        offers=TWO,
        loads=loads(("L", 60), ("M", 20)),
        reserve={"mw": 40, "offers": orders(("A", 30, 2), ("B", 30, 5))},
        services=[{"name": "black start", "party": "B", "cost": 120}],
    )
    assert prices(result) == [30] and result["fee_per_mwh"] == (40 * 5 + 120) / 80
    assert totals(result) == dict(A=70 * 30 + 150, B=10 * 30 + 50 + 120, L=-60 * 34, M=-20 * 34)


def test_a_start_is_made_whole_and_does_not_set_the_price(brpsim):
    units = [{"name": "U", "min_mw": 50, "max_mw": 80, "price": 40, "startup_cost": 300}]
    result = clear(brpsim, offers=TWO[:1], units=units, loads=loads(("L", [90, 120, 170])))
    assert prices(result) == [10, 10, 40] and result["units"]["U"]["output_mw"] == [0, 50, 70]
    assert result["parties"]["U"]["make_whole"] == 300 + 50 * 30


def test_five_minute_settlement(brpsim):
    meter = {"party": "A", "injection_mw": [50] * 11 + [38]}
    real_time = {"interval": "5min", "prices": {"system": [20] * 11 + [70]}, "meters": [meter]}
    assert totals(clear(brpsim, offers=TWO, loads=loads(("L", 50)), real_time=real_time))["A"] == approx(500 - 70)


def test_books_from_csv(brpsim):
    brpsim.write("Party;MW;Price;Period\nA;100;10,5;\nB;100;30;2\n", "offers.csv")
    assert prices(clear(brpsim, offers={"file": "offers.csv"}, loads=loads(("L", [50, 150])))) == [10.5, 30]
    brpsim.write("period,party,mw,price\n1,A,100,10.5\n2,B,200,30\n", "offers.csv")
    assert prices(clear(brpsim, offers={"file": "offers.csv"}, loads=loads(("L", [50, 150])))) == [10.5, 30]
    brpsim.write("party,mw,price\nA,100,10\nB,,30\n", "offers.csv")
    assert "offers.csv:3: 'mw' is missing" in brpsim("auction", "scenario.yaml", status=2).stderr


STUCK = {"name": "coal", "min_mw": 50, "max_mw": 80, "price": 9, "min_up": 3, "initial_mw": 60, "initial_periods": 1}


@pytest.mark.parametrize(
    "change, message",
    [
        (dict(loads=loads(("L", 5, "isle"))), "node 'isle' is islanded"),
        (dict(lines=lines(("system", "system", 5))), "line 1 from 'system' to 'system'"),
        (dict(units=[STUCK], loads=loads(("L", 10))), "unit 'coal' at node 'system'"),
        (dict(units=[{**STUCK, "min_mw": 90}]), "unit 'coal' has min_mw above"),
        (dict(loads=loads(("L", [1, 2]), ("M", [1, 2, 3]))), "2 numbers, but there are 3 periods"),
        (dict(bids=orders(("P", 5, 4000))), "4000 of 'P'"),
        (dict(reserve={"mw": 150, "offers": orders(("A", 150, 1))}), "'A' wins 50 MW more"),
        (dict(real_time={"prices": {"sistem": [1] * 4}, "meters": []}), "no node 'sistem'"),
    ],
)
def test_bad_systems_are_named(brpsim, change, message):
    error = brpsim("auction", brpsim.write({"auction": {"offers": TWO, **change}}), status=2).stderr
    assert message in error and "scenario.yaml:" in error


@pytest.mark.parametrize(
    "change, table, where",
    [
        (dict(loads=loads(("L", 5))), "", "scenario.yaml:"),
        (dict(units=[{"name": "L", "max_mw": 80, "price": 9}]), "", "scenario.yaml:"),
        (dict(loads={"file": "loads.csv"}), "party,mw\nL,5\n", "loads.csv:2:"),
        (dict(loads={"file": "loads.csv"}), "party;mw;node\nK;5;b\nL;5;\n", "loads.csv:3:"),
    ],
)
def test_with_lines_everything_needs_a_node(brpsim, change, table, where):
    brpsim.write(table, "loads.csv")
    auction = {"offers": orders(("A", 100, 10, "a")), "lines": lines(("a", "b", 50)), **change}
    error = brpsim("auction", brpsim.write({"auction": auction}), status=2).stderr
    assert where in error and "'L' needs a node" in error and "reach: a, b" in error and "islanded" not in error


@pytest.mark.parametrize("path", sorted((ROOT / "scenarios/auctions").glob("*.yaml")), ids=lambda path: path.stem)
def test_a_shipped_auction_fits_the_schema_and_reports(brpsim, path):
    jsonschema.validate(yaml.safe_load(path.read_text()), brpsim.json("schema", "auction"))
    assert "price" in brpsim("auction", path, "--report", "page.html").stdout
    page = (brpsim.folder / "page.html").read_text()
    assert "Supply and demand" in page
    if path.stem == "unit-commitment":
        assert all(title in page for title in ["Prices over time", "Prices by node", "Price duration curve"])


def test_the_reference_page_matches_the_declaration(brpsim):
    assert (ROOT / "docs/reference/auction.md").read_text() == brpsim("list", "auction", "--markdown").stdout
