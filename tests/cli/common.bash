# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # bats sets status and stderr_lines, and the test files use the variables

bats_require_minimum_version 1.5.0

project=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
shared=$project/../shared
data=$shared/data
lastz=/usr/bin/lastz
target=$BATS_FILE_TMPDIR/sim.target.fa
query=$BATS_FILE_TMPDIR/sim.query.fa
truth=$BATS_FILE_TMPDIR/sim.truth.axt

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

# For setup_file: makes $target, $query and $truth.
simulate() {
    evolve --prefix "$BATS_FILE_TMPDIR/sim" --length 200k --records 2 --distance 0.35 --inversions 2 \
        --translocations 1 --repeat-share 0.2 --young-repeats 0.1 "$@"
}

need_shared() { [[ -d $data ]] || skip "the shared data folder is absent"; }

records() { grep -v '^#' "$@"; }

align() { seed "$@" | extend | gapalign --format axt; }

run_lastz() { "$lastz" "$1[multiple,nameparse=darkspace]" "$2[nameparse=darkspace]" "${@:3}"; }

# measure NAME FILE FLAGS...: one figure of the summary of alnstats
measure() { alnstats --format tsv "${@:2}" | awk -v name="$1" '$1 == "summary" && $2 == name { print $3 }'; }

# spells_and_scores AXT TARGET QUERY: reading with the genomes checks the rows, and rescoring changes nothing
spells_and_scores() {
    rescore --whole "$1" --target "$2" --query "$3" | records >rescored.axt
    records "$1" | diff - rescored.axt
}

# covers_once AXT: it has alignments, and no two overlap in the target
covers_once() {
    awk 'NF == 9 && $1 !~ /^#/' "$1" | sort -k 2,2 -k 3,3n |
        awk '$2 == name && $3 <= end { twice = 1 } { name = $2; end = $4 } END { exit twice || !NR }'
}

# holds NUMBER OPERATOR NUMBER
holds() {
    awk -v a="$1" -v b="$3" "BEGIN { exit !(a != \"\" && b != \"\" && a + 0 $2 b + 0) }" || {
        echo "expected $1 $2 $3" >&2
        return 1
    }
}

# figure REPORT bases|pairs NAME: the number after NAME in a report of recall.py or the judge
figure() { awk -v row="$2" -v name="$3" '$1 == row { for (i = 2; i < NF; i++) if ($i == name) print $(i + 1) }' <<<"$1"; }

compare_axt() { /usr/bin/python3 "$project/tests/bench/recall.py" "$@"; }

# agrees REPORT: within the limits that we promise against lastz
agrees() {
    holds "$(figure "$1" bases recall)" '>=' 0.995
    holds "$(figure "$1" bases ratio)" '<=' 1.02
    holds "$(figure "$1" pairs recall)" '>=' 0.96
}

# fails_with STATUS TEXT COMMAND...: it ends so, with one line of error that holds the text
fails_with() {
    local expected=$1 text=$2
    shift 2
    run --separate-stderr "$@"
    if [[ $status != "$expected" || ${#stderr_lines[@]} != 1 || ${stderr_lines[0]} != *"$text"* ]]; then
        echo "$*: wanted status $expected and one line with '$text'; got $status and: $stderr" >&2
        return 1
    fi
}
