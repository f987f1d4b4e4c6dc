#!/bin/bash
# Runs one shard of a study for each task of a Slurm job array, numbered from 1:
#
#   sbatch --array=1-100 scripts/study.sbatch parts coverage
#   pickands study merge parts/*.part
#
# The first argument is a folder for the parts; the rest go to `pickands study`. A task that is
# requeued or submitted again resumes its part. To submit only some tasks again, set SHARDS to the
# size of the whole array. Any other array, and a folder with parts of another number of shards, is
# refused before any work.
#SBATCH --job-name=pickands-study
#SBATCH --cpus-per-task=1
#SBATCH --time=02:00:00
#SBATCH --requeue
set -euo pipefail

parts=${1:?name a folder for the parts, then the arguments of pickands study}
shift
shard=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}
first=${SLURM_ARRAY_TASK_MIN:?} last=${SLURM_ARRAY_TASK_MAX:?} count=${SLURM_ARRAY_TASK_COUNT:?}
shards=${SHARDS:-$count}

refuse() {
    echo "study.sbatch: $*" >&2
    exit 2
}

# Every task judges the whole array, so that all of them run or none does.
[[ $shards =~ ^[1-9][0-9]*$ ]] || refuse "SHARDS is '$shards'; give the number of shards"
((first >= 1)) || refuse "shards count from 1, but the array starts at $first; submit --array=1-N"
if ((last > shards)); then
    [[ -z ${SHARDS:-} ]] || refuse "the array goes up to $last, but SHARDS is $shards"
    refuse "the array is not 1 to N; to run only some shards, set SHARDS to the number of all"
fi
for part in "$parts"/*-of-*.part; do
    [[ ! -e $part || $part == *-of-$shards.part ]] ||
        refuse "$part is not one of $shards shards; set SHARDS to the number of all, or name another folder"
done

mkdir -p "$parts"
exec "${PICKANDS:-pickands}" study "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$shard/$shards" --output "$parts/$shard-of-$shards.part"
