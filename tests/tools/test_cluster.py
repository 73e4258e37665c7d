"""The Slurm scripts against a stand-in for Slurm, and an assessment on several ranks."""
import json
import os
import shutil
import signal
import subprocess
import time

import pytest

from program import PROGRAM, ROOT, assert_same_bits, market

needs_mpi = pytest.mark.skipif(not shutil.which("mpirun"), reason="Open MPI is not installed")
MPI = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_rmaps_base_oversubscribe": "1"}


def test_a_task_near_its_time_limit_stops_queues_itself_and_goes_on(brpsim):
    name = brpsim.write(market(rounds=1500000, replications=20, designs=[{"type": "single"}], log={"level": "summary"}))
    brpsim.write('#!/bin/sh\necho "$@" > asked', "scontrol")
    (brpsim.folder / "scontrol").chmod(0o755)
    slurm = {"SLURM_ARRAY_JOB_ID": "7", "SLURM_ARRAY_TASK_ID": "3", "SLURM_CPUS_PER_TASK": "1"}
    variables = {**os.environ, **slurm, "PATH": f"{brpsim.folder}:{PROGRAM.parent}:{os.environ['PATH']}"}

    def start():
        return subprocess.Popen(["bash", ROOT / "tools/cluster/shards.sbatch", name], cwd=brpsim.folder, env=variables)

    task = start()
    while task.poll() is None and not list(brpsim.folder.glob("scenario-3.h5.parts/*.journal")):
        time.sleep(0.005)
    task.send_signal(signal.SIGUSR1)
    task.wait()
    assert (brpsim.folder / "asked").read_text() == "requeue 7_3\n"
    assert start().wait() == 0
    brpsim("run", name, "--shard", "3/20", "-o", "whole.h5")
    assert_same_bits(brpsim.datasets("scenario-3.h5"), brpsim.datasets("whole.h5"))


@needs_mpi
def test_ranks_give_the_assessment_of_one_process(brpsim):
    brpsim("init", "synthetic-record")
    arguments = ["assess", "synthetic-record.csv", "--today", "two_price", "--reform", "single", "--settings", "3"]
    shared = subprocess.run(["mpirun", "-n", "2", PROGRAM, *arguments, "--json"], cwd=brpsim.folder,
                            env={**os.environ, **MPI}, capture_output=True, text=True)
    if "without MPI" in shared.stderr:
        pytest.skip("built without MPI")
    assert json.loads(shared.stdout) == brpsim.json(*arguments)
