#!/bin/bash
# A sweep as a Slurm job array. A task that is requeued, or submitted again, goes on where it stopped.
#   sbatch slurm-array.sh study.yaml
# When all the tasks have ended:
#   thermocline merge shard-*.h5 -o study.h5
# With MPI instead, one job does it all:
#   mpirun thermocline-mpi sweep study.yaml -o study.h5 --resume
#SBATCH --array=1-16
#SBATCH --cpus-per-task=8
#SBATCH --mem=1G
#SBATCH --time=04:00:00
#SBATCH --requeue
set -euo pipefail

# When submitting only some tasks again, set SHARDS to the number in the whole array.
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
exec thermocline sweep "$1" -o "shard-$SLURM_ARRAY_TASK_ID.h5" --resume \
  --shard "$SLURM_ARRAY_TASK_ID/$shards" --threads "$SLURM_CPUS_PER_TASK"
