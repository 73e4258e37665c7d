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
    message = process.stderr.read().decode()
    assert re.search(r"about [\d.]+ GB of memory, but [\d.]+ [MG]B is available .*ulimit", message)
    assert process.wait() == 2 and [path.name for path in brpsim.folder.iterdir()] == [name]


def test_a_search_beyond_any_memory_is_refused(brpsim):
    brpsim("init", "pareto-front")
    sizes = ["--set", "brps.*.count=100000000", "--set", "brps.*.options.count=1000"]
    message = brpsim("optimize", "pareto-front.yaml", *sizes, status=2).stderr
    assert "pareto-front.yaml" in message and "GB of memory" in message


def test_a_maximum_of_replications_that_would_not_fit_is_a_warning(brpsim):
    until = {"metric": "brp_cost", "half_width": 1e9, "max": 10**7}
    name = brpsim.write(crowd(100, rounds=5000, replications=4, replicate_until=until))
    assert "maximum of 10000000 replications" in brpsim("run", name).stderr
    assert "up to 10,000,000 replications" in brpsim("check", name).stdout


@pytest.mark.parametrize(
    "scenario",
    [
        crowd(300000, rounds=60, replications=1, log={"level": "summary"}),
        crowd(20000, rounds=3, burn_in=1, replications=8, steps=300, log={"level": "summary"})
        | {"strategies": [{"type": "real_time", "count": 10000, "mw": 0.001, "mwh": 0.002}]},
        crowd(2, rounds=4, burn_in=0, replications=40000, log={"level": "summary"}),
        crowd(2, rounds=2000, burn_in=1000, replications=8000, log={"level": "summary"}),
    ],
    ids=["many_brps", "many_steps", "many_replications", "many_traces"],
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


@pytest.mark.parametrize("scenario", [crowd(50, rounds=3000), crowd(200000, rounds=1, burn_in=0, replications=1)])
def test_the_log_is_no_larger_than_estimated(brpsim, scenario):
    name = brpsim.write(scenario)
    estimate = brpsim.json("check", name)["log_bytes"]
    brpsim("run", name, "-o", "log.h5")
    assert estimate / 3 < (brpsim.folder / "log.h5").stat().st_size < estimate
