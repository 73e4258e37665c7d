"""Opens reports in Chromium, and finds what would spoil them for a reader."""
import base64
import json
import os
import shutil

import pytest

FAULTS = """
const faults = [];
const repeated = (texts) => texts.filter((text, i) => texts.indexOf(text) !== i);
for (const kind of ["h2", "figcaption"]) {
  const titles = [...document.querySelectorAll(kind)].map((title) => title.textContent);
  faults.push(...repeated(titles).map((title) => `repeated: ${title}`));
}
if (document.documentElement.scrollWidth > innerWidth) faults.push("the page is wider than the window");
for (const figure of document.querySelectorAll("figure")) {
  const spec = JSON.parse(figure.querySelector("script").textContent);
  const svg = figure.querySelector("svg");
  if (!svg?.querySelector(".mark") || svg.outerHTML.includes("NaN")) faults.push(`empty: ${spec.title}`);
  if (!spec.xLabel || !spec.yLabel) faults.push(`no axis title: ${spec.title}`);
  const frame = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
  labels.forEach(([text, a], i) => {
    if (a.left < frame.left - 1 || a.right > frame.right + 1) faults.push(`cut off in ${spec.title}: ${text}`);
    for (const [other, b] of labels.slice(0, i)) {
      if (a.left + 1 < b.right && b.left + 1 < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom)
        faults.push(`overlap in ${spec.title}: ${text}, ${other}`);
    }
  });
}
return faults;
"""


def start_browser():
    webdriver = pytest.importorskip("selenium.webdriver")
    if not (shutil.which("chromium") and shutil.which("chromedriver")):
        pytest.skip("Chromium is not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = ["headless", "disable-gpu", "disable-background-networking", "disable-component-update", "disable-sync"]
    for flag in flags + (["no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(service=webdriver.chrome.service.Service(shutil.which("chromedriver")), options=options)


def open_page(browser, path, width=1280):
    """It must load without an error, and ask for nothing but itself."""
    size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    browser.get("about:blank")
    browser.get_log("performance")
    browser.get(path.as_uri())
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    asked = [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"]
    assert [address for address in asked if not address.startswith("data:")] == [browser.current_url]


def faults_of(browser):
    return browser.execute_script(FAULTS)


def charts_of(browser):
    """Each chart's data, by its title."""
    script = "return [...document.querySelectorAll('figure script')].map((data) => JSON.parse(data.textContent))"
    return {chart["title"]: chart for chart in browser.execute_script(script)}


def as_pdf(browser):
    return base64.b64decode(browser.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})["data"])
