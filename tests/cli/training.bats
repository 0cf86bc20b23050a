#!/usr/bin/env bats
# trainmatrix's default: scores that are learnt from gapped alignments, and compared with the stock ones.
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

result() { sed -n 's/^# result: //p' "$1"; }
entry() { awk -v row="$2" -v column="$3" '$1 == row && NF == 5 { print $(1 + index("ACGT", column)) }' "$1"; }
covered() { align "$@" 2>/dev/null | measure covered -; }
evidence() { awk '$2 == "learnt" { print $4 }' "$1"; }

@test "on a distant pair, trained scores align more than HOXD70 at the same rate of chance" {
    evolve --length 80k --distance 0.55 --indel-rate 0.2 --records 16
    run --separate-stderr trainmatrix sim.target.fa sim.query.fa -o trained.scores
    [[ $status == 0 && $stderr == *"the trained scores are chosen" && $(result trained.scores) == trained ]]
    holds "$(covered sim.{target,query}.fa --scores trained.scores)" '>' $(($(covered sim.{target,query}.fa) * 5 / 4))
    # The score at which chance gives as many alignments as it does at HOXD70's 3000.
    least=$(seed sim.{target,query}.fa --scores trained.scores --max-evalue 8e-4 | alnview --header | awk '$2 == "gapped-threshold" { print $3 }')
    holds "$(awk -v least="$least" '$1 == "gapped_threshold" { print ($3 - least) ^ 2 }' trained.scores)" '<' 10000
    trainmatrix sim.target.fa sim.query.fa --threads 1 | diff - trained.scores
}

@test "genomes of unlike composition get a matrix that is not symmetric" {
    evolve --length 60k --distance 0.2 --gc 0.3
    # One A or T in five becomes its transition, in the query alone.
    awk 'BEGIN { srand(1) } /^>/ { print; next } { for (i = 1; i <= length; i++) { x = substr($0, i, 1); printf "%s", (rand() > 0.2 ? x : x == "A" ? "G" : x == "T" ? "C" : x) } print "" }' sim.query.fa >richer.fa
    trainmatrix sim.target.fa richer.fa --preset medium -o trained.scores
    holds "$(entry trained.scores A G)" '>' $(($(entry trained.scores G A) + 30))
    [[ $(entry trained.scores A G) == "$(entry trained.scores T C)" ]]
}

@test "thin evidence is weighed against the prior, and said; none is an error" {
    evolve --length 6k --distance 0.3
    run --separate-stderr trainmatrix sim.target.fa sim.query.fa --preset medium -o thin.scores
    [[ $status == 0 && $stderr == *"the scores rest on only $(evidence thin.scores) aligned pairs"* ]]
    holds "$(sed -n 's/.*the prior has \(.*\)% of.*/\1/p' thin.scores)" '>' 10
    evolve --length 6k --prefix other --random-seed 2
    fails_with 1 "only 0 aligned pairs" trainmatrix sim.target.fa other.query.fa -o none.scores
    fails_with 2 "seed --self" trainmatrix sim.target.fa sim.target.fa
    fails_with 2 "--preset and --quick need" trainmatrix sim.truth.axt --quick
}

@test "excluded bases are not learnt from" {
    evolve --length 40k --distance 0.3
    printf 'target1\t0\t30000\n' >most.bed
    holds "$(trainmatrix sim.{target,query}.fa --preset medium --exclude most.bed | evidence -)" '<' 6000
    holds "$(trainmatrix sim.{target,query}.fa --preset medium | evidence -)" '>' 16000
}

@test "where a stock matrix aligns more, the file is that matrix" {
    need_shared
    pair=("$data"/small/chr16p13/{hg38,galGal4}.fa.gz)
    run --separate-stderr trainmatrix "${pair[@]}" -o best.scores
    [[ $(result best.scores) == HoxD55 && $stderr == *"the scores are those of HoxD55" ]]
    diff <(align "${pair[@]}" --scores best.scores | records) <(align "${pair[@]}" --scores HoxD55 | records)
}

@test "a quick training of a small pair gives the preset's scores" {
    evolve --length 40k --distance 0.6
    trainmatrix sim.{target,query}.fa --quick --preset far -o far.scores
    [[ $(result far.scores) == "preset far" ]]
    parameters() { seed sim.{target,query}.fa --preset far "$@" | alnview --header | awk '/^(set|derived)/ { $1 = ""; print }' | sort; }
    diff <(parameters --scores far.scores) <(parameters)
    echo '#:set thin 0' >>far.scores
    fails_with 1 "#:set takes" seed sim.{target,query}.fa --scores far.scores
}
