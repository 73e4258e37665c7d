"""`brpsim position`, and the parts of a bill in `settle`."""
import io

import numpy as np
import pandas as pd
import pytest

from pages import faults_of, open_page
from stores import foresight_profit

FILES = ["market.csv", "--schedule", "own.csv", "--schedule-column", "plan", "--meter", "own.csv", "--meter-column",
         "meter"]
BATTERY = {"mw": 2, "mwh": 4, "efficiency": 0.81, "wear": 1}


def record(seed=1, days=40, memory=0.9):
    draw, n = np.random.default_rng(seed), days * 24
    system = draw.normal(0, 50, n)
    for at in range(1, n):
        system[at] += memory * system[at - 1]
    day_ahead = 60 + draw.normal(0, 10, n)
    price = day_ahead - 0.3 * system + draw.normal(0, 10, n)
    columns = {"system_imbalance_mw": system, "price_short": price, "price_long": price, "day_ahead_price": day_ahead,
               "plan [MW]": 20.0, "meter [MW]": 20 + draw.normal(0, 2, n)}
    return pd.DataFrame(columns, pd.date_range("2030-01-01", periods=n, freq="1h", tz="UTC", name="time")).round(3)


def save(brpsim, table):
    table.iloc[:, :4].to_csv(brpsim.folder / "market.csv")
    table.iloc[:, 4:].to_csv(brpsim.folder / "own.csv")


def positions(brpsim, table, *options):
    save(brpsim, table)
    return pd.read_csv(io.StringIO(brpsim("position", *FILES, *options, "--csv").stdout))


def test_a_later_change_of_the_record_changes_no_earlier_position(brpsim):
    options = ["--gate", "2h", "--battery", BATTERY]
    first, changed = record(), record()
    unknown = [name for name in first if name != "day_ahead_price"]
    changed.loc[changed.index[500]:, unknown] = record(seed=2).loc[changed.index[500]:, unknown]
    before, after = (positions(brpsim, table, *options)[["position_mw", "battery_mw"]] for table in (first, changed))
    # Period 500 ends when 501 starts, which is the gate of 503.
    assert before[:503].equals(after[:503]) and not before[:505].equals(after[:505])


def test_the_figures_follow_from_the_positions(brpsim):
    table, options = record(), ["--limit-mw", 5, "--trading-cost", 1, "--impact", 0.3]
    mw = positions(brpsim, table, *options)["position_mw"].to_numpy()
    own = table["meter [MW]"] - 20
    gain = (table.price_short - 0.3 * mw) * (own + mw) - table.price_short * own - table.day_ahead_price * mw - abs(mw)
    result = brpsim.json("position", *FILES, *options)
    assert abs(mw).max() == 5 and result["distinguishable_from_luck"]
    assert result["gain"]["mean"] == pytest.approx(gain.sum(), rel=1e-4)
    assert result["worst_day"]["gain"] == pytest.approx(gain.resample("1D").sum().min(), rel=1e-4)
    assert result["drawdown"] == pytest.approx((gain.cumsum().cummax() - gain.cumsum()).max(), rel=1e-4)
    tries = np.linspace(-5, 5, 1001)[:, None]
    spread = (table.price_short - table.day_ahead_price).to_numpy()
    best = (spread * tries - 0.3 * tries * (own.to_numpy() + tries) - abs(tries)).max(axis=0).sum()
    assert result["perfect_foresight"] == pytest.approx(best, rel=1e-4)


def test_a_battery_is_bounded_by_the_linear_programme(brpsim):
    table = record()
    save(brpsim, table)
    battery = brpsim.json("position", *FILES, "--battery", BATTERY, "--impact", 0)["battery"]
    assert battery["perfect_foresight"] == pytest.approx(foresight_profit(table.price_short.to_numpy(), BATTERY))
    assert 0 < battery["gain"]["mean"] < battery["perfect_foresight"]


def test_with_nothing_to_predict_the_interval_covers_zero(brpsim):
    covered = 0
    for seed in range(100):
        save(brpsim, record(seed, days=60, memory=0))
        covered += not brpsim.json("position", *FILES, "--impact", 0)["distinguishable_from_luck"]
    assert 89 <= covered <= 99  # where 99% of samples of 100 fall, at a chance of 95%


def test_the_answer_and_its_report(brpsim, browser):
    save(brpsim, record(memory=0))
    text = brpsim("position", *FILES, "--design", "{type: formula, price_short: day_ahead_price + 5, "
                  "price_long: day_ahead_price - 5}", "--report", "page.html").stdout
    assert "forbid deliberate imbalance" in " ".join(text.split()) and max(map(len, text.splitlines())) <= 100
    open_page(browser, brpsim.folder / "page.html", 375)
    assert faults_of(browser) == []


def cheap_nights():
    table = record(days=30)
    price = np.where(table.index.hour < 6, 80.0, 100.0)
    return table.assign(**{"price_short": price, "price_long": price, "day_ahead_price": 95.0, "meter [MW]": 20.0})


@pytest.mark.parametrize("missing, most", [(["meter [MW]"], 30 * 20 * 20), (["price_short", "price_long"], 0)])
def test_a_battery_does_not_charge_for_free_in_a_gap(brpsim, missing, most):
    table = cheap_nights()
    table.loc[table.index.hour < 6, missing] = np.nan
    save(brpsim, table)
    battery = brpsim.json("position", *FILES, "--impact", 0, "--battery", "{mw: 10, mwh: 20}")["battery"]
    assert battery["perfect_foresight"] == pytest.approx(most, abs=400)  # the first night may come before the record
    assert battery["gain"]["mean"] <= most


def test_an_intraday_index_does_not_change_a_battery(brpsim):
    table = cheap_nights()
    options = ["--impact", 0, "--battery", "{mw: 10, mwh: 20}"]
    save(brpsim, table)
    without = brpsim.json("position", *FILES, *options)["battery"]
    table.iloc[:, :4].assign(intraday_price=table.price_short).to_csv(brpsim.folder / "market.csv")
    assert without["gain"]["mean"] > 0 and brpsim.json("position", *FILES, *options)["battery"] == without


def test_gaps_and_other_units_are_named(brpsim):
    table = record()
    table.iloc[100:103, 5] = np.nan
    save(brpsim, table)
    assert any("own.csv:102" in warning for warning in brpsim.json("position", *FILES)["warnings"])
    table["meter [MW]"] *= 1000
    save(brpsim, table)
    assert "units seem to differ" in " ".join(brpsim("position", *FILES, status=2).stderr.split())


def test_a_bill_by_month_and_by_cause(brpsim):
    table = record()
    table["meter [MW]"] += 1 + 0.02 * table.system_imbalance_mw
    save(brpsim, table)
    design = "{type: formula, price_short: day_ahead_price + 5, price_long: day_ahead_price - 5}"
    result = brpsim.json("settle", *FILES, "--design", design, "--by", "month")
    own = table["meter [MW]"] - 20
    bill = result["designs"][0]["bill"]
    assert bill["causes"] == pytest.approx({"bias": 0, "correlation": 0, "noise": 5 * own.abs().sum()}, abs=1e-6)
    spread = table.day_ahead_price - table.price_short
    bias = own.sum() * spread.mean()
    causes = {"bias": bias, "correlation": (len(own) - 1) * own.cov(spread), "noise": 0}
    assert result["published_bill"]["causes"] == pytest.approx(causes, abs=1e-6)
    by_month = (5 * own.abs()).resample("1M").sum().tolist()
    assert [month["cost"] for month in bill["by_month"]] == pytest.approx(by_month)
