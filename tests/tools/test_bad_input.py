import h5py
import pytest

from program import market

SCENARIO = """\
rounds: 100
burn_in: 10
day_ahead: {price: 50}
balancing:
  up: [{mw: 40, price: 55}]
  down: [{mw: 30, price: 45}]
brps:
  - name: small
    size_mw: 200
    options: [-0.01, 0, 0.01]
    learner: {type: softmax, recency: 0.01}
designs:
  - {name: one, type: single}
  - {name: two, type: dual}
"""


@pytest.mark.parametrize(
    "old, new, line, words",
    [
        ("burn_in", "burnin", 2, ["unknown key 'burnin'", "did you mean 'burn_in'"]),
        ("recency", "recncy", 11, ["did you mean 'recency'"]),
        ("burn_in: 10", "rounds: 10", 2, ["'rounds' is repeated", "line 1"]),
        ("rounds: 100", "rounds: many", 1, ["'many'", "whole number"]),
        ("rounds: 100", "rounds: 10.5", 1, ["whole number"]),
        ("rounds: 100", "rounds: [1]", 1, ["a list"]),
        ("price: 50", "price: .nan", 3, ["'.nan'", "a number"]),
        ("price: 55", "price: inf", 5, ["a number"]),
        ("price: 55", "price: 55,5", 5, ["decimal point"]),
        ("mw: 30", "mw: -30", 6, ["'-30'", "at least 0"]),
        ("name: two", "name: one", 14, ["'one' is repeated", "scenario.yaml:13"]),
        ("name: two", "name: a/b", 14, ["slash", "'a_b'"]),
        ("name: small", "name: .", 8, ["only dots"]),
        ("type: dual", "type: duel", 14, ["did you mean 'dual'"]),
        ("type: dual", "tpye: dual", 14, ["'type'"]),
        ("type: dual", "type: penalty", 14, ["lacks the key 'k'"]),
        ("burn_in: 10", "burn_in: 100", 2, ["not below 'rounds'"]),
        ("    options: [-0.01, 0, 0.01]\n", "", 8, ["no 'options'"]),
        ("    size_mw", "\tsize_mw", 9, ["tab"]),
        ("{price: 50}", "{price: 50", 4, ["not valid YAML"]),
        ("price: 50", "price: {file: p.csv}", 3, ["no 'start'"]),
        ("{price: 50}", "{price: {file: p.csv}}\nstart: 2023-01-01T00:00Z", 3, ["p.csv"]),
        ("burn_in: 10", "timezone: Europe/Brusels", 2, ["Europe/Brussels"]),
        ("burn_in: 10", "interventions: [{round: 5, outage: {brp: smal, mw: 1, periods: 1}}]", 2, ["'small'"]),
        ("burn_in: 10", "error_correlation: {groups: [small], matrix: [[-0.5]]}", 2, ["negative eigenvalue"]),
        ("[-0.01, 0, 0.01]", "[0,01]", 10, ["'01'", "no commas"]),
        ("balancing:", "balancing:\n  file: ladder.csv", 5, ["unused"]),
    ],
)
def test_a_mistake_is_refused_with_its_line_and_fix(brpsim, old, new, line, words):
    message = brpsim.refusal(SCENARIO.replace(old, new, 1))
    assert f"scenario.yaml:{line}:" in message and "fix:" in message
    for word in words:
        assert word in message
    assert brpsim("check", "scenario.yaml", status=2).stderr == message


@pytest.mark.parametrize(
    "options, word",
    [
        (["--set", "round=5"], "'rounds'"),
        (["--set", "brps.smal.count=2"], "'small'"),
        (["--set", "rounds"], "KEY=VALUE"),
        (["--threads", "0"], "--threads"),
        (["--froce"], "'--force'"),
        (["-o", "nowhere/log.h5"], "folder"),
    ],
)
def test_a_bad_argument_is_refused(brpsim, options, word):
    assert word in brpsim.refusal(SCENARIO, *options)


def test_yaml_that_would_explode_is_refused(brpsim):
    aliases = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
    assert "aliases" in brpsim.refusal(aliases)
    assert "nested" in brpsim.refusal("a: " + "[" * 5000 + "]" * 5000)
    assert "empty" in brpsim.refusal("")


def test_what_is_not_a_readable_log_is_refused(brpsim):
    brpsim.run(market())
    whole = (brpsim.folder / "log.h5").read_bytes()
    (brpsim.folder / "cut.h5").write_bytes(whole[: len(whole) // 2])
    h5py.File(brpsim.folder / "foreign.h5", "w").close()
    assert "'nordic'" in brpsim("compare", "log.h5", "--baseline", "nordik", status=2).stderr
    with h5py.File(brpsim.folder / "log.h5", "r+") as log:
        log.attrs["format_version"] = 99
    for name, word in [
        ("none.h5", "no such"),
        ("scenario.yaml", "not an HDF5"),
        ("cut.h5", "damaged"),
        ("foreign.h5", "not a brpsim log"),
        ("log.h5", "newer format"),
    ]:
        assert word in brpsim("compare", name, status=2).stderr


def test_inverted_prices_are_warned_about(brpsim):
    brpsim.write(SCENARIO)
    assert brpsim("check", "scenario.yaml").stderr == ""
    assert "being short can pay" in brpsim("check", "scenario.yaml", "--set", "day_ahead.price=60").stderr
    assert "milder" in brpsim("check", "scenario.yaml", "--set", "balancing.surplus_price=46").stderr
