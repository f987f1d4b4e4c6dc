#!/bin/bash
# Runs one shard of a study for each task of a Slurm job array, numbered from 1:
#
#   sbatch --array=1-100 scripts/study.sbatch parts coverage
#   pickands study merge parts/*.part
#
# The first argument is a folder for the parts; the rest go to `pickands study`. A task that is
# requeued or submitted again resumes its part. To submit only some tasks again, set SHARDS to the
# size of the whole array.
#SBATCH --job-name=pickands-study
#SBATCH --cpus-per-task=1
#SBATCH --time=02:00:00
#SBATCH --requeue
set -euo pipefail

parts=${1:?name a folder for the parts, then the arguments of pickands study}
shift
shard=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}

mkdir -p "$parts"
exec "${PICKANDS:-pickands}" study "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$shard/$shards" --output "$parts/$shard-of-$shards.part"
