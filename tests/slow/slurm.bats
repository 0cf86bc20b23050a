#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/../cli/common.bash"
# shellcheck source=tests/cli/genomes.bash
source "$BATS_TEST_DIRNAME/../cli/genomes.bash"

# A controller and two nodes on loopback, with a munge of their own.
start_cluster() {
    local host ports node
    cluster=$(mktemp -d)
    chmod 755 "$cluster"
    host=$(hostname -s)
    read -ra ports < <(/usr/bin/python3 -c '
import socket
held = [socket.create_server(("127.0.0.1", 0)) for _ in range(3)]
print(*(server.getsockname()[1] for server in held))')
    export SLURM_CONF=$cluster/slurm.conf
    # No job is put in a cgroup, but slurmd fails if it looks for them where none are mounted, as in a chroot.
    echo CgroupPlugin=cgroup/v1 >"$cluster/cgroup.conf"
    cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=${ports[0]}
SlurmUser=root
AuthInfo=socket=$cluster/munge.socket
StateSaveLocation=$cluster/state
SlurmctldPidFile=$cluster/controller.pid
SlurmdSpoolDir=$cluster/%n
SlurmdPidFile=$cluster/%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=n1 NodeHostname=$host NodeAddr=127.0.0.1 Port=${ports[1]} CPUs=2 RealMemory=4000
NodeName=n2 NodeHostname=$host NodeAddr=127.0.0.1 Port=${ports[2]} CPUs=2 RealMemory=4000
PartitionName=all Nodes=n1,n2 Default=YES
CONF
    (umask 077 && head -c 128 /dev/urandom >"$cluster/munge.key")
    mkdir "$cluster"/{state,n1,n2}
    daemons=()
    start() {
        "$@" >>"$cluster/log" 2>&1 3>&- &
        daemons+=($!)
    }
    start /usr/sbin/munged --foreground --socket "$cluster/munge.socket" --key-file "$cluster/munge.key" \
        --pid-file "$cluster/munge.pid" --seed-file "$cluster/munge.seed"
    within_a_minute test -S "$cluster/munge.socket"
    start /usr/sbin/slurmctld -D
    for node in n1 n2; do start /usr/sbin/slurmd -D -N $node; done
    within_a_minute both_nodes_idle
}

both_nodes_idle() { [[ $(sinfo --noheader --states=idle --format=%D) == 2 ]]; }

within_a_minute() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        ((SECONDS < deadline)) || { cat "$cluster/log" && return 1; }
        sleep 0.1
    done
}

teardown() {
    [[ -n ${cluster:-} ]] || return 0
    timeout 10 scancel --partition=all || true
    kill "${daemons[@]}" ${workflow:+"$workflow"} 2>/dev/null || true
    wait "${daemons[@]}" || true
    rm -rf "$cluster"
}

cancel_a_search() {
    cancelled=$(squeue --noheader --name=search --format=%i | sed -n 1p)
    [[ -n $cancelled ]] && scancel "$cancelled"
}

@test "on a Slurm of two nodes, with a job cancelled, the Snakefile gives the files of make" {
    ((EUID == 0)) || skip "starting Slurm needs root"
    simulate
    run_make OUT=expected
    start_cluster
    # Snakemake looks at its jobs only every ten seconds, unless it is told that this is a test.
    CI=true run_snakemake slurm out=out shards=4 threads=2 3>&- &
    workflow=$!
    within_a_minute cancel_a_search
    wait $workflow
    same_results out expected
    squeue --noheader --states=all --format='%j %T %N %m' >finished
    grep -q '^search CANCELLED' finished
    [[ $(awk '$2 == "COMPLETED" { print $3 }' finished | sort -u | xargs) == "n1 n2" ]]
    [[ $(awk '$1 == "search" { print $NF }' finished | sort -u | wc -l) == 2 ]]
}
