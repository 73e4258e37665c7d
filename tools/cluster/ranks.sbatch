#!/bin/bash
# One run on many MPI ranks: sbatch ranks.sbatch study.yaml
#SBATCH --ntasks=64 --time=12:00:00 --requeue --open-mode=append --signal=B:USR1@300
log=$(basename "${1%.*}").h5
if [ -e "$log" ]; then mpirun brpsim resume "$log" & else mpirun brpsim run "$1" -o "$log" & fi

# --requeue covers a failed node and preemption, but not the time limit. So five minutes before that, the job stops the
# run and queues itself again.
trap 'kill -TERM $!; wait $!; scontrol requeue "$SLURM_JOB_ID"; exit' USR1
wait $!
