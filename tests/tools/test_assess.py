"""`brpsim assess`, on records whose markets are known."""
import importlib.util
import json
import math
import random
from datetime import datetime, timedelta

import pytest

from informed import Informed
from program import DATA, PROGRAM, ROOT, Program, needs_data

SYNTHETIC = ROOT / "scenarios/synthetic-record.csv"
FEW = ("--settings", 2)
IMBALANCE = "abs_system_imbalance_mw"


def record(price, days=30, extra=lambda mw, draw: {}):
    """An imbalance with memory. `price` gives its price less day-ahead, from it and the one before."""
    draw, mw, rows = random.Random(19), 0, []
    for at in range(96 * days):
        last, mw = mw, 0.5 * mw + draw.gauss(0, 200)
        rows.append({"time": f"{datetime(2030, 1, 1) + timedelta(minutes=15 * at):%Y-%m-%dT%H:%MZ}",
                     "system_imbalance_mw": round(mw, 2), "day_ahead_price": 50,
                     "imbalance_price": round(50 + price(mw, last), 2), **extra(mw, draw)})
    return "\n".join([",".join(rows[0]), *(",".join(map(str, row.values())) for row in rows)]) + "\n"


def linear(mw, _):
    return -0.1 * mw


@pytest.fixture(scope="module")
def assessed(tmp_path_factory):
    brpsim = Program(tmp_path_factory.mktemp("assessed"))
    brpsim.write({"name": "paid as bid", "balancing": {"remuneration": "as_bid"}}, "pay.yaml")
    reforms = [f"--reform={reform}" for reform in ("single", "two_price", "pay.yaml", "{type: two_price, fee: 2}")]
    result = brpsim.json("assess", SYNTHETIC, "--today", "two_price", *reforms, "--settings", 8, "-o", "page.html",
                         "--scenario", "fitted.yaml")
    return brpsim, result, {reform["name"]: reform for reform in result["reforms"]}


def test_the_fit_reproduces_the_record(assessed):
    _, result, _ = assessed
    assert result["reliable"] and result["days"] == {"fitted": 42, "held_back": 14}
    # Fourteen days do not fix a percentile, so the tails are set beside the fitted days.
    for name, figure in result["held_back"].items():
        assert figure["simulated"] == pytest.approx(figure["fitted_days"], rel=0.15), name
    sizes = [abs(float(line.split(",")[1])) for line in SYNTHETIC.read_text().splitlines()[2:]]
    assert result["today"][IMBALANCE]["recorded"] == pytest.approx(sum(sizes) / len(sizes))
    assert result["today"][IMBALANCE]["central"] == pytest.approx(sum(sizes) / len(sizes), rel=0.07)


def test_no_reform_gives_no_change(assessed):
    changes = assessed[2]["two_price"]["changes"]
    assert len(changes) > 30 and all(set(change.values()) == {0} for change in changes.values())


def test_frozen_behaviour_changes_only_who_pays(assessed):
    changes = assessed[2]["single"]["changes"]
    assert changes[IMBALANCE]["frozen"] == changes["system_cost"]["frozen"] == 0
    assert changes["brp_cost"]["frozen"] < 0
    assert changes[IMBALANCE]["low"] < changes[IMBALANCE]["central"] < changes[IMBALANCE]["high"] < 0
    fee = assessed[2]["two_price-2"]["changes"]
    assert (fee["price_short"]["frozen"], fee["price_long"]["frozen"]) == pytest.approx((2, -2))


def test_paying_as_bid_moves_the_providers_surplus_to_the_operator(assessed):
    _, result, reforms = assessed
    changes = reforms["paid as bid"]["changes"]
    surplus = result["today"]["provider_surplus"]["central"]
    # Today's level is a mean over all settings, and the change one over their middle half.
    assert changes["provider_surplus"]["central"] == pytest.approx(-surplus, rel=0.02)
    assert changes["tso_balance"]["central"] == pytest.approx(-changes["provider_surplus"]["central"])
    assert changes["system_cost"]["high"] == 0


def test_the_gains_add_up_to_the_saving(assessed):
    _, result, reforms = assessed
    gains = sum(gain["central"] for gain in reforms["single"]["gains_per_year"].values())
    assert gains == pytest.approx(-reforms["single"]["changes"]["system_cost"]["central"] * 35040)
    assert result["rounds_per_year"] == 35040


def test_the_written_scenario_is_the_typical_setting(assessed):
    brpsim, result, _ = assessed
    cases = brpsim.json("run", "fitted.yaml", "--set", "replications=2")["cases"]
    assert [case["name"] for case in cases] == ["today", "single", "two_price", "paid as bid", "two_price-2"]
    found = [case["metrics"][IMBALANCE]["mean"] for case in cases]
    assert found == pytest.approx(result["settings"][0][IMBALANCE], rel=0.03)
    assert cases[3]["metrics"]["provider_surplus"]["mean"] == pytest.approx(0, abs=1e-6)


def test_the_report_is_whole(assessed, browser):
    browser.get((assessed[0].folder / "page.html").as_uri())
    text = browser.execute_script("return document.body.innerText")
    for part in ("'single' lowers the cost to society", "'two_price' changes nothing", "Can it be gamed?", "crc32:"):
        assert part in text
    assert browser.execute_script("return document.querySelectorAll('svg').length") >= 12


def test_the_range_covers_the_exact_answer(brpsim):
    spec = importlib.util.spec_from_file_location("twins", ROOT / "tools/studies/twins.py")
    twins = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(twins)
    designs = [{"name": "today", "type": "two_price"}, {"name": "reform", "type": "single"}]
    scenario = Informed().scenario(rounds=twins.BURN_IN + 96 * 60, burn_in=twins.BURN_IN, replications=1,
                                   period="15min", designs=designs, log={"level": "rounds"})
    _, text = twins.Runner(PROGRAM, brpsim.folder).truth_and_record(scenario, False)
    result = brpsim.json("assess", brpsim.write(text, "record.csv"), "--today", "two_price", "--reform", "single")
    change, exact = result["reforms"][0]["changes"][IMBALANCE], 64.95 - 76.3
    assert change["low"] < exact < change["high"]
    assert abs(change["central"] - exact) < abs(exact) / 2


def test_threads_change_no_number(brpsim):
    command = ["assess", SYNTHETIC, "--today", "two_price", "--reform", "single", "--settings", 3, "--json"]
    assert brpsim(*command, "--threads", 1).stdout == brpsim(*command, "--threads", 3).stdout


def test_the_ladder_is_net_of_belgiums_alpha(brpsim):
    def with_alpha(mw, last):
        alpha = 0 if abs(mw) <= 150 else 200 / (1 + math.exp((450 - (abs(mw) + abs(last)) / 2) / 65))
        return math.copysign(30 + alpha, -mw)

    brpsim.write(record(with_alpha), "record.csv")
    result = brpsim.json("calibrate", "record.csv", "--today", "belgium", "-o", "fitted.yaml")
    assert result["explained_share"] == 1
    lines = (brpsim.folder / "fitted.yaml").read_text().splitlines()
    prices = [float(line.split("price: ")[1].strip("}")) for line in lines if line.startswith("    - {mw")]
    assert len(prices) > 20 and [abs(price) for price in prices] == pytest.approx([30] * len(prices), abs=1)
    brpsim("check", "fitted.yaml")


def test_forecasts_and_an_index_narrow_the_unknowns(brpsim):
    def evidence(mw, draw):
        # A fifth of this error is in the imbalance: cov(error, mw) / var(error) = 1 / (1 + 2^2).
        return {"plan_mw": 9000, "wind_mw": round(9000 + mw + draw.gauss(0, 2 * 231)),
                "intraday_price": round(50 - 0.02 * mw + draw.gauss(0, 20), 2)}

    brpsim.write(record(linear, extra=evidence), "record.csv")
    result = brpsim.json("assess", "record.csv", "--today", "single", "--reform", "average", "--forecast", "plan_mw",
                         "--outturn", "wind_mw", "--range", "caution=1:2", *FEW)
    unknowns = result["unknowns"]
    assert (unknowns["own"]["low"], unknowns["own"]["high"]) == pytest.approx((0.65, 0.9), abs=0.02)
    assert unknowns["caution"] == {"low": 1, "high": 2, "source": "given"}
    assert any(source.startswith("intraday index") for source in result["sources"])


@pytest.mark.parametrize(
    "reform, metric, sign",
    [
        ("{type: single, publication_delay: 2h}", IMBALANCE, 1),
        ("{type: single, gate_closure: 5min}", IMBALANCE, -1),
        ("{type: single, settlement_period: 5min}", "external_cost", 0),
        ("{type: single, settlement_period: 1h}", "external_cost", 0),
        ("{balancing: {up: [{mw: 9000, price: 51}], down: [{mw: 9000, price: 49}]}}", "provider_surplus", -1),
        ("{type: formula, price_short: 'marginal_price + 3', price_long: marginal_price}", "system_imbalance_mw", 1),
    ],
)
def test_each_kind_of_reform_moves_the_market(brpsim, reform, metric, sign):
    brpsim.write(record(linear), "record.csv")
    result = brpsim.json("assess", "record.csv", "--today", "single", "--reform", reform, "--settings", 1,
                         "--range", "caution=1")
    change = result["reforms"][0]["changes"][metric]["central"]
    assert change * sign > 0 if sign else change != 0


@pytest.mark.parametrize(
    "days, today, reform, doubt",
    [
        (10, "single", "average", "the record is short"),
        (30, "two_price", "single", "today's rule does not explain the recorded prices"),
        (30, "{type: formula, price_short: day_ahead_price, price_long: day_ahead_price}", "single",
         "no bid would have given that price"),
        (30, "single", "{type: formula, price_short: '-marginal_price', price_long: '-marginal_price'}",
         "far outside what was recorded"),
    ],
)
def test_a_doubt_comes_before_any_number(brpsim, days, today, reform, doubt):
    brpsim.write(record(linear, days), "record.csv")
    text = " ".join(brpsim("assess", "record.csv", "--today", today, "--reform", reform, *FEW).stdout.split())
    assert text.startswith("Do not rely on the figures below") and doubt in text.lower()


@pytest.mark.parametrize(
    "content, options, message",
    [
        (record(linear, 3), [], "the record is too short"),
        (record(lambda mw, _: 0.1 * mw, 8), [], "does not rise when the system is short"),
        (record(linear, 8), ["--reform", "singel"], "single"),
        (record(linear, 8), ["--range", "own=0.9:0.1"], "give its low end first"),
        (record(linear, 8), ["--range", "depth=1:2"], "impact"),
        (record(linear, 8), ["--reform", "{balancing: {up: [{mw: 5, price: 90}]}}"], "relative_to_day_ahead: true"),
        (record(linear, 8), ["--reform", "{balancing: {remuneration: bid}}"], "--reform:1"),
        (record(linear, 8), ["--reform", "{design: single, round: 5}"], "unknown key 'round'"),
        (record(linear, 8), ["--split", "2031-01-01"], "--split"),
        (record(linear, 8), ["--scenario", "record.yaml"], "record.csv"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 50 else "",
)
def test_bad_input_is_refused_and_nothing_is_written(brpsim, content, options, message):
    brpsim.write(content, "record.csv")
    rules = ["--today", "single", "--reform", "dual"]
    result = brpsim("assess", "record.csv", *rules, "-o", "page.html", *options, status=2)
    assert message in result.stderr
    assert [path.name for path in brpsim.folder.iterdir()] == ["record.csv"]


@needs_data
def test_belgiums_tails_and_memory_are_reproduced(brpsim):
    files = [*DATA.glob("be/elia_ods047*"), DATA / "de/smard_day_ahead_hourly_2023.csv"]
    result = json.loads(brpsim("calibrate", *files, "--day-ahead", "Belgien", "--today", "belgium", "--json").stdout)
    assert all(figure["matches"] for figure in result["held_back"].values())
