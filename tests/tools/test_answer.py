"""The sentences that open `run` and `compare`."""
import fcntl
import os
import pty
import re
import struct
import subprocess
import termios

import pytest

from program import ROOT, market, steady

STUDY = ROOT / "scenarios/settlement-designs.yaml"
HOURS_A_YEAR = 8760


def number_in(text):
    digits, _, scale = text.partition(" ")
    return float(digits.replace(",", "")) * {"": 1, "million": 1e6}[scale]


def test_the_first_run_fits_a_screen_and_its_figures_are_the_jsons(brpsim):
    printed = brpsim("run", STUDY)
    lines = printed.stdout.splitlines()
    assert len(lines) <= 40 and max(map(len, lines)) <= 100 and printed.stderr == ""
    assert lines[-1] == "Next: brpsim report settlement-designs.h5"

    result = brpsim.json("compare", "settlement-designs.h5")
    text, answer = " ".join(printed.stdout.split()), result["answer"]
    assert text.startswith(" ".join(answer["text"])) and (answer["best"], answer["against"]) == ("single", "additive")
    single, additive = (result["cases"][index] for index in (0, 3))
    saving = {key: 4 * HOURS_A_YEAR * value for key, value in additive["metrics"]["system_cost"]["difference"].items()}
    assert answer["saving_per_year"] == pytest.approx(saving)
    amount = r"([\d,.]+(?: million)?)"
    for pattern, figure in [
        (f"least: {amount} EUR", 4 * HOURS_A_YEAR * single["metrics"]["system_cost"]["mean"]),
        (f"That is {amount} EUR", saving["mean"]),
        (f"interval {amount} to", saving["low"]),
        (f"interval [\\d,]+ to {amount}\\)", saving["high"]),
        (f"imbalance is {amount} MW", single["metrics"]["abs_system_imbalance_mw"]["mean"]),
        (f"grid users \\({amount} EUR", 4 * HOURS_A_YEAR * additive["gains"]["operator"]["mean"]),
    ]:
        assert number_in(re.search(pattern, text)[1]) == pytest.approx(figure, rel=0.005)
    assert f"or {100 * answer['saving_share']['mean']:.1f}%," in text


def test_a_year_of_a_steady_shortage(brpsim):
    # 5 MW at 60 against 50 day-ahead cost 50 an hour.
    result = brpsim.run(market(brps=[steady("a", -5)], designs=[{"type": "single"}]))
    assert result["answer"]["cost_per_year"]["mean"] == pytest.approx(50 * HOURS_A_YEAR)
    assert "438,000 EUR a year" in result["answer"]["text"][0]


@pytest.mark.parametrize(
    "price, replications, verdict, words",
    [(60.05, 3, "too_small", "too small to matter"), (70, 3, "matters", "or 50%,"), (70, 1, "untested", "One replic")],
)
def test_whether_a_difference_matters(brpsim, price, replications, verdict, words):
    scenario = market(brps=[steady("a", -5)], designs=[{"type": "single"}], replications=replications)
    answer = brpsim.run({**scenario, "sweep": {"grid": {"balancing.up.0.price": [price, 60]}}})["answer"]
    assert answer["verdict"] == verdict and words in answer["text"][0]


def test_cases_with_different_periods_are_compared_per_unit_of_time(brpsim):
    scenario = market(brps=[steady("a", -5)], designs=[{"type": "single"}], sweep={"grid": {"period": ["15min", "1h"]}})
    result = brpsim.run(scenario)
    hourly = result["cases"][1]["metrics"]["system_cost"]
    assert (hourly["mean"], hourly["difference"]["mean"]) == pytest.approx((50, 0))
    assert any("per unit of time" in warning for warning in result["warnings"])
    assert "*\n" not in brpsim("compare", "log.h5", "--details").stdout


def test_text_wraps_to_the_terminal(brpsim):
    brpsim.run(market(designs=[{"name": "a-" * 40 + "b", "type": "single"}, {"type": "dual"}]))
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 60, 0, 0))
    subprocess.run([brpsim.program, "compare", "log.h5"], cwd=brpsim.folder, stdout=terminal, stderr=terminal)
    assert 50 < max(map(len, os.read(screen, 65536).decode().splitlines())) <= 60
    assert max(map(len, brpsim("compare", "log.h5", "--details").stdout.splitlines())) <= 100


def test_help_fits(brpsim):
    for command in re.findall(r"^  ([a-z]+)  ", brpsim("--help").stdout, re.MULTILINE):
        assert [line for line in brpsim(command, "--help").stdout.splitlines() if len(line) > 100] == []
