"""Every shipped study runs, fits the terminal, explains the checks that it raises, and gives a clean report."""
import json
import re

import pytest
import yaml

from downloads import write_downloads
from pages import as_pdf, faults_of, open_page
from program import ROOT
from reader import command_for
from shortened import shortened

SHIPPED = sorted((ROOT / "scenarios").rglob("*.yaml"))


def scenario_in(path):
    scenario = yaml.safe_load(path.read_text())
    return {**scenario_in(path.parent / scenario["extends"]), **scenario} if "extends" in scenario else scenario


def assert_fits(result):
    assert [line for line in (result.stdout + result.stderr).splitlines() if len(line) > 100] == []


def assert_clean(browser, page):
    for width in (375, 1280):
        open_page(browser, page, width)
        assert faults_of(browser) == []
    assert re.search(rb"/MediaBox \[0 0 59[45]\.?\d* 84[12]", as_pdf(browser))  # A4, in points


@pytest.mark.parametrize("path", [path for path in SHIPPED if "brps" in scenario_in(path)], ids=lambda path: path.stem)
def test_a_simulation(brpsim, browser, path):
    brpsim("init", path.stem)
    is_on_stand_ins = "downloads/" in path.read_text()
    if is_on_stand_ins:
        write_downloads(brpsim.folder)
    assert_fits(brpsim("run", path.name, "-o", "log.h5", "--set", "replications=4", "--details"))
    cases = brpsim.json("compare", "log.h5")["cases"]
    raised = {check["name"] for case in cases for check in case["checks"] if check["status"] == "warning"}
    assert is_on_stand_ins or raised <= set(re.findall(r"^#   (\w+): ", path.read_text(), re.MULTILINE))
    assert_fits(brpsim("audit", "log.h5", "--case", cases[-1]["name"], "--rounds", 20, "--details"))
    brpsim("report", "log.h5", "--no-audit")
    assert_clean(browser, brpsim.folder / "log.html")


@pytest.mark.parametrize("path", [path for path in SHIPPED if "brps" not in scenario_in(path)], ids=lambda p: p.stem)
def test_a_solver(brpsim, browser, path):
    brpsim("init", path.stem)
    command = command_for(scenario_in(path))
    arguments = [command, path.name, *shortened([command, str(path)])[2:]]
    assert_fits(brpsim(*arguments, "--report", "page.html", *(["--details"] if command == "equilibrium" else [])))
    assert_clean(browser, brpsim.folder / "page.html")
    if command == "auction":
        assert json.loads(brpsim(*arguments, "--json").stdout)["periods"]
