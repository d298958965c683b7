#!/bin/sh
# Bakes a batch as a Slurm job array, one shard to a task, into one shared folder:
#
#   sbatch --array=1-8 --gpus=1 slurm.sbatch ao --each 'model.path=assets/**/*.obj' -o maps --keep-folders --require-gpu
#
# The range may start anywhere, but may have no gaps. After a failure, submit the whole array again:
# what is done is skipped. "proctex report proctex-JOB_*.json --html bake.html" then shows it all.
#
#SBATCH --job-name=proctex
#SBATCH --output=proctex-%A_%a.log
set -eu

proctex=${PROCTEX:-proctex}
shard=$(((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN) / ${SLURM_ARRAY_TASK_STEP:-1} + 1))

# EGL offers every card that it can open, so where Slurm does not hide the others, ours is looked up.
# A driver may count its CUDA devices from those that CUDA_VISIBLE_DEVICES names, so a number is looked up
# without that variable. A UUID can be found only with it, as the first.
if [ -n "${CUDA_VISIBLE_DEVICES:-}" ]; then
    ours=${CUDA_VISIBLE_DEVICES%%,*}
    case $ours in
    *[!0-9]*) ours=0 ;;
    *) unset CUDA_VISIBLE_DEVICES ;;
    esac
    device=$("$proctex" devices | awk -v ours="$ours" '/CUDA device/ && $NF == ours { print $1; exit }')
    set -- ${device:+--device "$device"} "$@"
fi

exec "$proctex" bake --shard "$shard/$SLURM_ARRAY_TASK_COUNT" --keep-going \
    --report "proctex-${SLURM_ARRAY_JOB_ID}_$shard.json" \
    ${SLURM_CPUS_ON_NODE:+-j "$SLURM_CPUS_ON_NODE"} "$@"
