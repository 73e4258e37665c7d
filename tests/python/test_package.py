import os
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import h5py
import numpy as np
import pytest
import xarray

from program import ROOT, market

package = pytest.importorskip("brpsim", reason="the Python package is not built")


@pytest.fixture
def log(tmp_path):
    package.run(market(), tmp_path / "python.h5")
    with package.open_log(tmp_path / "python.h5") as opened:
        yield opened


def test_results_equal_the_commands(brpsim, tmp_path):
    expected = brpsim.run(market(name="study"), "--set", "brps.small.count=4")
    overrides = {"brps.small.count": np.int64(4)}
    assert package.run(market(name="study"), overrides=overrides) == expected
    assert package.run(tmp_path / "scenario.yaml", overrides=overrides, threads=1) == expected
    assert package.run({"extends": tmp_path / "scenario.yaml", "name": "study"}, overrides=overrides) == expected
    path = tmp_path / "log.h5"
    assert package.compare(path, baseline="nordic") == brpsim.json("compare", path, "--baseline", "nordic")
    assert package.audit(path, cases="single") == brpsim.json("audit", path, "--case", "single")


@pytest.mark.parametrize(
    "keywords, options, measured",
    [
        ({"burn_in": 0}, ["--burn-in", 0], (0, 200)),
        ({"window": (77, 150)}, ["--window", "77:150"], (77, 150)),
        ({"window": (None, 150)}, ["--window", ":150"], (50, 150)),
    ],
)
def test_compare_measures_other_rounds(brpsim, log, keywords, options, measured):
    result = package.compare(log, **keywords)
    assert (result["cases"][0]["first_round"], result["cases"][0]["end_round"]) == measured
    assert result == brpsim.json("compare", log.path, *options)


def test_tables_agree_with_compare(brpsim, log):
    expected = brpsim.json("compare", log.path)["cases"][1]["metrics"]["brp_cost"]
    row = log.summary().loc["nordic", "brp_cost"]
    assert (row["mean"], row["difference_low"]) == (expected["mean"], expected["difference"]["low"])
    assert log.frame("nordic", round=slice(50, None))["brp_cost"].mean() == pytest.approx(expected["mean"], rel=1e-5)
    assert len(log.frame("nordic", "agents", replication=1, round=slice(10, 19))) == 10 * 4
    assert not log.dataset("single")["price_short"].variable._in_memory
    assert all(len(log.frame("single", table)) for table in log.tables("single"))


def test_bad_input_is_a_value_error(log, tmp_path):
    h5py.File(tmp_path / "foreign.h5", "w").close()
    for message, call in {
        "rounds": lambda: package.run(market(rounds=-1)),
        "path or a dict": lambda: package.run(3),
        "cannot be part": lambda: package.run(market(rounds=object())),
        "threads": lambda: package.run(market(), threads=0),
        "force": lambda: package.run(market(), log.path),
        "not a brpsim log": lambda: package.open_log(tmp_path / "foreign.h5"),
        "give one of them": lambda: package.compare(log, burn_in=10, window=(10, 20)),
        "pair of rounds": lambda: package.compare(log, window="10:20"),
        "burn_in must be": lambda: package.compare(log, burn_in=-1),
        "not a window": lambda: package.compare(log, window=(100, 201)),
        "no case": lambda: log.dataset("dual"),
        "no table": lambda: log.dataset("single", "round"),
        "dimensions": lambda: log.frame("single", replication=9),
    }.items():
        with pytest.raises(package.InputError, match=message):
            call()
    assert issubclass(package.InputError, ValueError)


def test_ctrl_c_stops_a_run_while_other_threads_go_on(tmp_path):
    def interrupt():
        while not list(tmp_path.glob("long.h5")) and not over.wait(0.01):
            pass
        if not over.is_set():
            os.kill(os.getpid(), signal.SIGINT)

    over = threading.Event()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    threading.Thread(target=interrupt).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            package.run(market(rounds=10**9, log={"level": "summary"}), tmp_path / "long.h5", threads=1)
    finally:
        over.set()
        signal.signal(signal.SIGINT, previous)
    with pytest.raises(package.InputError, match="unfinished"):
        package.open_log(tmp_path / "long.h5")


def test_h5py_can_use_the_same_log_from_other_threads(log):
    expected = package.compare(log)
    with h5py.File(log.path) as file, xarray.open_dataset(log.path, group="cases/single/rounds", engine="h5netcdf"):
        prices = file["cases/single/rounds/price_short"]
        first = prices[:]
        checks = [lambda: package.compare(log) == expected, lambda: (prices[:] == first).all()] * 10
        with ThreadPoolExecutor(4) as pool:
            assert all(pool.map(lambda check: check(), checks))


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_a_log_that_xarray_holds_open_can_be_compared(log, engine):
    expected = package.compare(log)
    with xarray.open_dataset(log.path, group="cases/single/rounds", engine=engine) as rounds:
        assert package.compare(log) == expected
        assert rounds["price_short"].equals(log.dataset("single")["price_short"])


def test_the_extension_does_not_link_mpi():
    assert "libmpi" not in subprocess.check_output(["ldd", package._core.__file__], text=True)


def test_plots_show_the_logs_numbers_with_units(brpsim, log, tmp_path):
    pytest.importorskip("matplotlib").use("agg")
    from brpsim import plots

    nordic = brpsim.json("compare", log.path)["cases"][1]
    assert plots.differences(log).lines[1].get_xdata()[0] == nordic["metrics"]["brp_cost"]["difference"]["mean"]
    assert plots.who_pays(log).patches[2].get_height() == nordic["groups"]["small"]["cost_per_mwh"]["mean"]
    assert plots.duration_curves(log).lines[0].get_ydata()[0] == 100  # the dearest bid
    assert plots.learning_curves(log).get_ylabel() == "brp_cost (EUR)"
    assert plots.distribution(log).get_xlabel() == "system_imbalance_mw (MW)"
    assert plots.price_against_imbalance(log).get_ylabel() == "price_short (EUR/MWh)"
    plots.positions(log, "single", "small").figure.savefig(tmp_path / "positions.png")
    with pytest.raises(package.InputError, match="no metric"):
        plots.distribution(log, "price")
    plots.plt.close("all")


def test_a_result_shows_itself_and_logs_can_be_compared(tmp_path):
    for name, seed in (("one", 1), ("two", 2)):
        result = package.run(market(seed=seed), tmp_path / f"{name}.h5")
    assert result["answer"]["text"][0][:30] in result.to_text() and "<table" in result._repr_html_()
    both = package.compare(tmp_path / "one.h5", tmp_path / "two.h5")
    assert [case["name"] for case in both["cases"]] == ["one:single", "one:nordic", "two:single", "two:nordic"]


def test_assess_equals_the_command(brpsim):
    record = ROOT / "scenarios/synthetic-record.csv"
    expected = brpsim.json("assess", record, "--today=two_price", "--reform={type: single, fee: 1}", "--settings=1",
                           "--range=own=0.5")
    with pytest.warns(UserWarning, match="so few settings"):
        found = package.assess(record, today="two_price", reforms={"type": "single", "fee": 1}, settings=1,
                               range=["own=0.5"])
    assert found == expected
    with pytest.raises(package.InputError, match="singel"):
        package.assess(record, today="singel", reforms="dual")
