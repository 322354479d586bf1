#!/bin/sh
# Runs one shard of a sweep in each task of a Slurm job array. See sweeps.md.
#
#   sbatch docs/sweep.sbatch DIRECTORY SWEEP-ARGUMENTS...
#
# Options before the script's name override those below. QCOMPILE names the
# program, if it is not on the path.
#
#SBATCH --job-name=qcompile-sweep
#SBATCH --array=1-8
#SBATCH --cpus-per-task=1
#SBATCH --time=04:00:00
#SBATCH --requeue

set -eu
directory=${1:?give a directory for the results, and then the arguments of qcompile sweep}
shift
mkdir -p "$directory"
exec "${QCOMPILE:-qcompile}" sweep "$@" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
	-o "$directory/shard-${SLURM_ARRAY_TASK_ID:?submit this script as a job array}.jsonl"
