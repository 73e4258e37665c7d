import json
import os
import random
import resource
import shutil
import signal
import subprocess
import time

import h5py
import pytest

from program import PROGRAM, assert_same_bits, market

KILLS = int(os.environ.get("BRPSIM_KILLS", 12))

EXPLORING = {"softmax", "epsilon_greedy", "ucb", "roth_erev", "ewa", "q_learning", "policy_gradient"}


@pytest.fixture
def everything(brpsim):
    """Every learner, every kind of memory, and interventions on both sides of a likely break."""
    groups = [
        {
            **market()["brps"][0],
            "name": entry["name"],
            "count": 2,
            "production_share": 0.3,
            "error": {"type": "student_t", "df": 5, "sd": 0.015, "autocorrelation": 0.5},
            "swings": {"type": "normal", "sd": 0.01, "autocorrelation": 0.5},
            "learner": {"type": entry["name"], "risk_aversion": 0.1, "exploration_half_life": 500},
        }
        for entry in brpsim.json("list", "learners")["learners"]
    ]
    # A key that nothing reads would make every run search for its effect.
    for group in groups:
        if group["name"] not in EXPLORING:
            del group["learner"]["exploration_half_life"]
        if group["name"] == "fixed":
            del group["learner"]["risk_aversion"], group["options"]
    groups.append(
        {**groups[1], "name": "patient", "learner": {"type": "q_learning", "discount": 0.5, "freeze_from": 2500}}
    )
    process = {"type": "normal", "sd": 20, "autocorrelation": 0.8}
    return market(
        rounds=4000,
        burn_in=700,
        replications=11,
        steps=3,
        brps=groups,
        error_correlation=0.2,
        day_ahead={"price": {**process, "mean": 50}},
        intraday={"price": process},
        external_imbalance_mw=process,
        external_swings_mw=process,
        designs=[
            {"type": "netherlands", "reset": {"every": "1d", "target_mw": 20}, "settlement_period": "5min"},
            {"type": "belgium", "threshold_mw": 5, "consumption": "same", "refund": "imbalance"},
            {"type": "formula", "price_short": "marginal_price - previous_imbalance_mw"},
        ],
        interventions=[
            {"round": 900, "outage": {"brp": "softmax", "mw": 20, "periods": 3000}},
            {"round": 1500, "only": "formula", "design": {"type": "netherlands", "reset": {"target_mw": 1}}},
        ],
        log={"level": "agents", "every": 7},
    )


@pytest.fixture
def unbroken(brpsim, everything):
    brpsim.run(everything, log="whole.h5")
    return brpsim.datasets("whole.h5")


def complete(brpsim):
    with h5py.File(brpsim.folder / "log.h5") as log:
        return log.attrs["complete"] == 1


def started(brpsim, *options):
    process = brpsim.start("run", "scenario.yaml", "-o", "log.h5", *options)
    while not (brpsim.folder / "log.h5").exists():
        time.sleep(0.001)
    return process


def finish(brpsim, unbroken):
    brpsim("resume", "log.h5")
    assert_same_bits(brpsim.datasets(), unbroken)
    assert not (brpsim.folder / "log.h5.parts").exists()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_at_a_resumable_point(brpsim, unbroken, number):
    process = started(brpsim, "--threads", 1)
    time.sleep(0.15)
    process.send_signal(number)
    assert process.wait() == 128 + number and b"brpsim resume log.h5" in process.stderr.read()
    assert not complete(brpsim)
    assert "resume" in brpsim("run", "scenario.yaml", "-o", "log.h5", status=2).stderr
    finish(brpsim, unbroken)


def test_kills_at_random_moments_lose_nothing(brpsim, unbroken):
    moments = random.Random(1)
    kills = 0
    while kills < KILLS:
        process = started(brpsim, "--checkpoint", 0.02)
        for _ in range(6):
            try:
                assert process.wait(moments.choice([0.02, 0.2, 0.7, 2]) * moments.random()) == 0
                break
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()
                kills += 1
            process = brpsim.start("resume", "log.h5", "--checkpoint", 0.02, "--threads", moments.choice([1, 2, 5]))
        assert process.wait() == 0
        assert_same_bits(brpsim.datasets(), unbroken)
        (brpsim.folder / "log.h5").unlink()
    print("FIGURE kills", kills)


@pytest.mark.parametrize("kind", ["checkpoint", "journal"])
def test_a_truncated_file_is_made_good(brpsim, unbroken, kind):
    process = started(brpsim, "--checkpoint", 0.02, "--threads", 2)
    folder = brpsim.folder / "log.h5.parts"
    while True:
        process.send_signal(signal.SIGSTOP)
        os.waitpid(process.pid, os.WUNTRACED)
        if list(folder.glob("*.checkpoint")):
            break
        process.send_signal(signal.SIGCONT)
        time.sleep(0.01)
    process.kill()
    process.wait()
    for path in folder.glob(f"*.{kind}"):
        os.truncate(path, path.stat().st_size // 2)
    finish(brpsim, unbroken)


def test_failing_writes_lose_nothing(brpsim, unbroken):
    def limited(size, *arguments):
        process = brpsim.start(*arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
        assert process.wait() == 1 and b"brpsim resume log.h5" in process.stderr.read()
        assert not complete(brpsim)

    # First in the journal, and then at several places in the log itself.
    size = (brpsim.folder / "whole.h5").stat().st_size
    limited(size // 5, "run", "scenario.yaml", "-o", "log.h5")
    for limit in (size // 2, size - 3000, size // 100):
        limited(limit, "resume", "log.h5")
    finish(brpsim, unbroken)


def test_a_finished_run_is_extended(brpsim, everything, unbroken):
    brpsim.run({**everything, "rounds": 1001, "replications": 3})
    brpsim("resume", "log.h5", "--rounds", 2048)
    brpsim("resume", "log.h5", "--set", "rounds=4000", "--replications", 11)
    assert_same_bits(brpsim.datasets(), unbroken)
    assert "only grow" in brpsim("resume", "log.h5", "--rounds", 10, status=2).stderr
    assert brpsim.json("resume", "log.h5") == brpsim.json("compare", "whole.h5")


def test_resume_notices_changed_data(brpsim):
    rows = "time,price\n2023-01-01T00:00Z,50\n2023-01-01T01:00Z,{}\n"
    scenario = market(
        start="2023-01-01T00:00Z", day_ahead={"price": {"file": brpsim.write(rows.format(55), "p.csv"), "repeat": True}}
    )
    brpsim.run({**scenario, "rounds": 300}, log="whole.h5")
    brpsim.run(scenario)
    brpsim.write(rows.format(56), "p.csv")
    assert "p.csv: this file has changed" in brpsim("resume", "log.h5", "--rounds", 300, status=2).stderr
    brpsim("resume", "log.h5", "--rounds", 300, "--stored-data")
    assert_same_bits(brpsim.datasets(), brpsim.datasets("whole.h5"))


def test_shards_merge_into_the_unbroken_run(brpsim, unbroken):
    for index in range(4):
        brpsim("run", "scenario.yaml", "--shard", f"{index}/4")
    shards = [f"scenario-{index}.h5" for index in (2, 0, 3, 1)]
    assert brpsim.json("merge", *shards, "-o", "log.h5") == brpsim.json("compare", "whole.h5")
    assert_same_bits(brpsim.datasets(), unbroken)

    brpsim("run", "scenario.yaml", "--shard", "1/4", "--set", "seed=2", "-o", "other.h5")
    for given, words in [
        (shards[:3], "missing: 1"),
        (shards + shards[:1], "repeated"),
        (shards[:3] + ["other.h5"], "same run"),
    ]:
        assert words in brpsim("merge", *given, "-o", "bad.h5", status=2).stderr
    assert not list(brpsim.folder.glob("bad.h5*"))
    assert "merge" in brpsim("compare", shards[0], status=2).stderr


def test_more_shards_than_replications(brpsim):
    whole = brpsim.run(market(replications=1))
    for index in range(3):
        brpsim("run", "scenario.yaml", "--shard", f"{index}/3")
    assert brpsim.json("merge", *(f"scenario-{index}.h5" for index in range(3)), "-o", "all.h5") == whole


def mpirun(brpsim, *arguments):
    # Shared memory and the loopback interface only.
    local = [
        "--host",
        "localhost:3",
        "--mca",
        "pml",
        "ob1",
        "--mca",
        "btl",
        "self,vader",
        "--mca",
        "oob_tcp_if_include",
        "lo",
    ]
    return subprocess.run(
        ["mpirun", "--allow-run-as-root", "--oversubscribe", *local, "-n", "3", PROGRAM, *arguments],
        cwd=brpsim.folder,
        capture_output=True,
        text=True,
        timeout=300,
    )


@pytest.mark.skipif(not shutil.which("mpirun"), reason="Open MPI is not installed")
def test_three_ranks_give_the_unbroken_run(brpsim, unbroken):
    result = mpirun(brpsim, "run", "scenario.yaml", "-o", "log.h5", "--json", "--set", "rounds=3000")
    if "without MPI" in result.stderr:
        pytest.skip("built without MPI")
    assert result.returncode == 0, result.stderr
    assert json.loads(mpirun(brpsim, "resume", "log.h5", "--rounds", "4000", "--json").stdout) == brpsim.json(
        "compare", "whole.h5"
    )
    assert_same_bits(brpsim.datasets(), unbroken)
    refused = mpirun(brpsim, "run", "scenario.yaml", "-o", "log.h5")
    assert refused.returncode == 2 and refused.stderr.count("already exists") == 1
