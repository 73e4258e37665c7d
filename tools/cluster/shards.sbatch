#!/bin/bash
# One run as a job array, without MPI: sbatch shards.sbatch study.yaml
#SBATCH --array=0-19 --cpus-per-task=8 --time=12:00:00 --requeue --open-mode=append --signal=B:USR1@300
log=$(basename "${1%.*}")-$SLURM_ARRAY_TASK_ID.h5
if [ -e "$log" ]; then
  brpsim resume "$log" --threads "$SLURM_CPUS_PER_TASK" &
else
  brpsim run "$1" -o "$log" --shard "$SLURM_ARRAY_TASK_ID/20" --threads "$SLURM_CPUS_PER_TASK" &
fi

# --requeue covers a failed node and preemption, but not the time limit. So five minutes before that, the task stops the
# run and queues itself again.
trap 'kill -TERM $!; wait $!; scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"; exit' USR1
wait $!
