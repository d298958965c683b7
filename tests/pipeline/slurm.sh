#!/bin/bash
# Bakes a batch with recipes/slurm.sbatch on a one-node Slurm, and with recipes/parallel.sh.
#
# It runs in namespaces of its own, so the daemons have no network but their own loopback, and none
# of them can outlive it. That, like slurmd itself, takes root.
if [ $$ != 1 ]; then
    [ "$(id -u)" = 0 ] || { echo 'This test needs root: run "sudo make test-slurm".' >&2 && exit 1; }
    for program in slurmctld slurmd sbatch munged parallel ip; do
        command -v $program >/dev/null ||
            { echo "$program is missing: run \"make setup-slurm\"." >&2 && exit 1; }
    done
    exec unshare --net --uts --pid --mount-proc --kill-child "$0"
fi
# shellcheck source=tests/pipeline/common.sh
. "$(dirname "$0")/common.sh"

write_configuration() {
    cat >"$SLURM_CONF" <<CONFIGURATION
ClusterName=proctex
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$PWD/munge.socket
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
SlurmctldLogFile=$PWD/slurmctld.log
SlurmdLogFile=$PWD/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=localhost Default=YES State=UP
CONFIGURATION
}

eventually() {
    for _ in $(seq 120); do
        "$@" && return
        sleep 0.5
    done
    fail "gave up waiting for: $*; the logs say: $(tail ./*.log)"
}

node_is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }

start_slurm() {
    hostname localhost
    ip link set lo up
    ip address add 127.0.0.2/8 dev lo # without a second address, glibc takes IPv4 for absent
    export SLURM_CONF=$PWD/slurm.conf
    write_configuration
    mkdir state spool
    (umask 077 && head -c 128 /dev/urandom >munge.key)
    munged --foreground --force --key-file="$PWD/munge.key" --socket="$PWD/munge.socket" \
        --pid-file="$PWD/munge.pid" --seed-file="$PWD/munge.seed" 2>munged.log &
    daemons=($!)
    eventually test -S munge.socket
    slurmctld -D 2>/dev/null &
    daemons+=($!)
    slurmd -D 2>/dev/null &
    daemons+=($!)
    eventually node_is_idle
}

batch=(ao --each 'model.path=my assets/**/*.obj' --set size=32)

bake_in_one_process() {
    for height in $(seq 10); do write_corner "my assets/$((height % 3))/wall $height.obj" "0.$height"; done
    bake "${batch[@]}" -o whole
}

test_a_job_array_gives_the_bytes_of_one_process() {
    bake_in_one_process
    start_slurm
    exits 0 timeout 300 sbatch --wait --array=0-3 "$SOURCE/recipes/slurm.sbatch" "${batch[@]}" -o array
    kill "${daemons[@]}"
    wait "${daemons[@]}"
    same_files whole array
    local counts
    counts=$(for file in proctex-*.json; do report "$file" 'len(r["jobs"])'; done | sort | xargs)
    equal "$counts" '2 2 3 3'
}

test_gnu_parallel_gives_the_bytes_of_one_process() {
    bake_in_one_process
    export PARALLEL_HOME=$PWD
    DEVICES='0 0' exits 0 sh "$SOURCE/recipes/parallel.sh" "${batch[@]}" -o two
    equal "$(grep -c '5 baked' log)" 2
    same_files whole two
    exits 0 sh "$SOURCE/recipes/parallel.sh" "${batch[@]}" -o found
    same_files whole found
}

run_tests
