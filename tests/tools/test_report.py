import json
import os
import shutil

import pytest

from program import market, steady

webdriver = pytest.importorskip("selenium.webdriver")
HOSTILE = "<img src=x onerror=alert(1)><!--<script>"


@pytest.fixture(scope="module")
def browser():
    if not (shutil.which("chromium") and shutil.which("chromedriver")):
        pytest.skip("Chromium is not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in [
        "headless",
        "disable-gpu",
        "disable-background-networking",
        "disable-component-update",
        "disable-sync",
    ] + (["no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    driver = webdriver.Chrome(service=webdriver.chrome.service.Service(shutil.which("chromedriver")), options=options)
    yield driver
    driver.quit()


def charts(browser, brpsim, *options):
    """Opens the report, checks that it drew cleanly, and returns each chart's data by its title."""
    brpsim("report", "log.h5", "--force", *options)
    browser.get_log("performance")
    browser.get((brpsim.folder / "log.html").as_uri())
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    addresses = [
        event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"
    ]
    assert [address for address in addresses if not address.startswith("data:")] == [browser.current_url]
    drawn = browser.execute_script(
        """return [...document.querySelectorAll("figure")].map((figure) => {
        const canvas = figure.querySelector("canvas");
        const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
        return [JSON.parse(figure.querySelector("script").textContent), pixels.some((value) => value < 200)]; })"""
    )
    assert all(inked and chart["xLabel"] and chart["yLabel"] for chart, inked in drawn)
    return {chart["title"]: chart for chart, _ in drawn}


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
    bars = browser.execute_script("return JSON.parse(document.querySelector('figure script').textContent)")
    assert bars["rows"] == [HOSTILE]
    assert [bars["series"][0][key][0] for key in ("y", "low", "high")] == [gap["mean"], gap["low"], gap["high"]]
    assert "Cheapest for the BRPs as a whole is “single”" in browser.execute_script("return document.body.innerText")
    assert (
        browser.execute_script("return asCsv(arguments[0])", {**bars, "rows": ["=1"]}).splitlines()[1].split(",")[1]
        == '"\'=1"'
    )
    browser.execute_cdp_cmd(
        "Emulation.setDeviceMetricsOverride", {"width": 375, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    )
    browser.refresh()
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 375
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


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
    assert drawn["brp_cost under nordic"]["kind"] == "heat" and "Duration curve of the short price" not in drawn


def test_the_answer_ranks_designs_with_all_else_equal(brpsim):
    brpsim.run(market(sweep={"grid": {"brps.small.count": [9, 1]}}))
    brpsim("report", "log.h5", "--no-audit")
    sentence = (brpsim.folder / "log.html").read_text().split("Cheapest for the BRPs")[1].split("</p>")[0]
    assert "count=9" in sentence and "count=1" not in sentence
