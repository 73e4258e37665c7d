"""A run that cannot fit is refused before it starts, and the estimates hold for those that do."""
import os
import re
import resource
import subprocess

import pytest

from program import PROGRAM, market


def crowd(count, **changes):
    return market(brps=[{**market()["brps"][0], "count": count}], designs=[{"type": "single"}], **changes)


def test_a_log_beyond_any_disk_is_refused_with_the_estimate(brpsim):
    # 3 columns of 1,000 agents for 10^9 rounds and 100 replications are 2.4 PB, in the journal and again in the log.
    message = brpsim.refusal(crowd(1000, rounds=10**9, replications=100))
    assert "of disk" in message and "log.level" in message and "--ignore-limits" in message
    assert float(re.search(r"\(([\d.]+) PB before compression", message)[1]) == pytest.approx(4.8, rel=0.05)
    assert "of disk" in brpsim("check", "scenario.yaml", status=2).stderr
    assert brpsim.json("check", "scenario.yaml", "--ignore-limits")["fits"] is False


def test_an_extension_beyond_the_disk_leaves_the_log_alone(brpsim):
    brpsim.run(crowd(1000, rounds=60, replications=1))
    before = (brpsim.folder / "log.h5").read_bytes()
    assert "of disk" in brpsim("resume", "log.h5", "--rounds", 10**9, "--replications", 100, status=2).stderr
    assert (brpsim.folder / "log.h5").read_bytes() == before


def test_memory_beyond_the_limit_is_refused_with_the_estimate(brpsim):
    name = brpsim.write(crowd(10**7, log={"level": "summary"}))
    process = brpsim.start("run", name, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)))
    assert re.search(r"about [\d.]+ GB of memory, but [\d.]+ [MG]B is available .*ulimit", process.stderr.read().decode())
    assert process.wait() == 2 and [path.name for path in brpsim.folder.iterdir()] == [name]


@pytest.mark.parametrize(
    "scenario",
    [
        crowd(300000, rounds=60, replications=1, log={"level": "summary"}),
        crowd(20000, rounds=3, burn_in=1, replications=8, steps=300, log={"level": "summary"})
        | {"strategies": [{"type": "real_time", "count": 10000, "mw": 0.001, "mwh": 0.002}]},
    ],
    ids=["many_brps", "many_steps"],
)
def test_memory_is_estimated_within_a_factor_of_two(brpsim, scenario):
    name = brpsim.write(scenario)
    estimate = brpsim.json("check", name, "--threads", 1)["memory_bytes"]
    # GNU time stands between, since a child's peak starts at that of the process that forked it.
    command = ["/usr/bin/time", "-f", "%M", PROGRAM, "run", name, "--threads", "1"]
    if not os.path.exists(command[0]):
        pytest.skip("GNU time is not installed")
    result = subprocess.run(command, cwd=brpsim.folder, capture_output=True, text=True, check=True)
    assert 0.5 < estimate / (int(result.stderr.split()[-1]) * 1024) < 2


def test_the_log_is_no_larger_than_estimated(brpsim):
    name = brpsim.write(crowd(50, rounds=3000))
    estimate = brpsim.json("check", name)["log_bytes"]
    brpsim("run", name, "-o", "log.h5")
    assert estimate / 3 < (brpsim.folder / "log.h5").stat().st_size < estimate
