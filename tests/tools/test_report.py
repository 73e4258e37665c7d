from xml.etree import ElementTree

import pytest

from pages import charts_of, faults_of, open_page
from program import ROOT, market, steady

HOSTILE = "<img src=x onerror=alert(1)><!--<script>"
FILES = ROOT / "tests/faults/files"


def charts(browser, brpsim, *options):
    brpsim("report", "log.h5", "--force", *options)
    open_page(browser, brpsim.folder / "log.html")
    assert faults_of(browser) == []
    return charts_of(browser)


def test_the_page_shows_the_comparisons_numbers_and_names_as_text(browser, brpsim):
    result = brpsim.run(
        market(name=f"</script></title>{HOSTILE}", designs=[{"type": "single"}, {"name": HOSTILE, "type": "dual"}])
    )
    drawn = charts(browser, brpsim)
    assert len(drawn) >= 15
    assert browser.execute_script("return [document.querySelector('h1').textContent, document.images.length]") == [
        result["name"],
        0,
    ]
    gap = result["cases"][1]["metrics"]["system_cost"]["difference"]
    bars = drawn["Difference in cost to society"]
    assert bars["rows"] == [HOSTILE]
    assert [bars["series"][0][key][0] for key in ("y", "low", "high")] == [gap["mean"], gap["low"], gap["high"]]
    assert "Cheapest for the BRPs as a whole is “single”" in browser.execute_script("return document.body.innerText")
    assert (
        browser.execute_script("return asCsv(arguments[0])", {**bars, "rows": ["=1"]}).splitlines()[1].split(",")[1]
        == '"\'=1"'
    )
    picture = ElementTree.fromstring(browser.execute_script("return asSvg(arguments[0])", bars))
    assert bars["title"] in "".join(picture.itertext()) and not picture.findall(".//{*}img")


def test_downsampling_keeps_a_spike(browser, brpsim):
    outage = {"round": 33333, "outage": {"brp": "a", "mw": 500, "periods": 1}}
    scenario = market(
        rounds=100000, replications=1, brps=[steady("a", -5)], interventions=[outage], designs=[{"type": "single"}]
    )
    brpsim.run(scenario, "--set", "balancing.shortage_price=9000")
    drawn = charts(browser, brpsim, "--no-audit")
    assert drawn["Duration curve of the short price"]["series"][0]["y"][:2] == [9000, 60]
    assert max(drawn["Price over time in one replication: mean, lowest and highest"]["series"][0]["high"]) == 9000


def test_sections_follow_the_log(browser, brpsim):
    brpsim.run(
        market(log={"level": "summary"}, sweep={"grid": {"day_ahead.price": [45, 50, 55], "brps.small.count": [1, 2]}})
    )
    drawn = charts(browser, brpsim, "--no-audit")
    assert drawn["brp_cost along day_ahead.price"]["series"][0]["x"] == [45, 50, 55]
    assert drawn["brp_cost under nordic"]["kind"] == "heat" and "Duration curve of the short price" in drawn


def test_the_answer_ranks_designs_with_all_else_equal(brpsim):
    brpsim.run(market(sweep={"grid": {"brps.small.count": [9, 1]}}))
    brpsim("report", "log.h5", "--no-audit")
    sentence = (brpsim.folder / "log.html").read_text().split("Cheapest for the BRPs")[1].split("</p>")[0]
    assert "count=9" in sentence and "count=1" not in sentence


def test_the_first_screen_holds_the_answer_its_chart_and_the_checks(browser, brpsim):
    result = brpsim.run(market(rounds=2000))
    drawn = charts(browser, brpsim, "--no-audit")
    front = browser.execute_script("return document.querySelector('.front').textContent")
    assert all(sentences in front for sentences in result["answer"]["text"])
    assert all(check["message"][1:] in front for check in result["cases"][0]["checks"] if check["status"] != "ok")
    parties, society = next(iter(drawn.values()))["series"]
    gains = [gain["mean"] for gain in result["answer"]["gains_per_year"].values()]
    assert [gain / parties["y"][0] for gain in parties["y"]] == pytest.approx([gain / gains[0] for gain in gains])
    assert sum(parties["y"]) == pytest.approx(society["y"][0])


def test_the_behaviour_chart_shows_a_known_response(browser, brpsim):
    brp = {"name": "wind", "size_mw": 500, "error": {"type": "normal", "sd": 0.02}, "information": {"own": 0.5}}
    brpsim.run(market(brps=[{**brp, "learner": {"type": "fixed", "close_forecast": 0.6}}]))
    curve = charts(browser, brpsim, "--no-audit")["Position of a 'wind' BRP against its own forecast"]["series"][0]
    assert len(curve["x"]) > 8 and curve["y"] == pytest.approx([-0.6 * mw for mw in curve["x"]], abs=1e-4)


def test_the_methods_name_the_input_files_and_reproduce_the_result(browser, brpsim):
    brpsim.write("time,price [EUR/MWh]\n2026-01-15T00:00Z,40\n2026-01-15T01:00Z,60\n", "spot.csv")
    price = {"file": "spot.csv", "repeat": True}
    result = brpsim.run(market(start="2026-01-15T00:00Z", day_ahead={"price": price}))
    charts(browser, brpsim, "--no-audit")
    text = browser.execute_script("return document.body.innerText")
    assert "spot.csv\t2026-01-15T00:00:00Z to 2026-01-15T02:00:00Z\tcrc32:" in text
    assert "brpsim run study.yaml && brpsim report study.h5 --no-audit" in text
    brpsim.write(browser.execute_script("return document.querySelector('pre').textContent"), "study.yaml")
    assert brpsim.json("run", "study.yaml")["answer"] == result["answer"]


def test_settle_and_calibrate_have_reports(browser, brpsim):
    rows = "".join(
        f"2026-01-{1 + n // 24:02}T{n % 24:02}:00Z,{n * 37 % 201 - 100},{100 - n * 37 % 201 / 2}\n" for n in range(240)
    )
    brpsim.write("time,system_imbalance_mw,imbalance price [EUR/MWh]\n" + rows, "own.csv")
    for command in (["settle", FILES / "elia_ods134.csv", "--design", "belgium_2024"], ["calibrate", "own.csv"]):
        brpsim(*command, "--report", "page.html", "--force")
        open_page(browser, brpsim.folder / "page.html")
        assert faults_of(browser) == [] and len(charts_of(browser)) >= 2
        text = browser.execute_script("return document.body.innerText")
        assert "crc32:" in text and f"brpsim {command[0]} " in text
