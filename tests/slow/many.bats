#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/../cli/common.bash"
# shellcheck source=tests/cli/genomes.bash
source "$BATS_TEST_DIRNAME/../cli/genomes.bash"

@test "with many queries Snakemake gives the files of make, and without PHAST a run says so and finishes" {
    evolve --length 30k --distance 0.3
    cp sim.query.fa one.fa
    sed '/>/!y/ACGT/TGCA/' sim.query.fa | sed 1d | tr -d '\n' | rev | sed '1i >turned' >two.fa
    printf 'target: sim.target.fa\nqueries: [one.fa, two.fa]\nout: snaked\n' >run.yaml
    "${snakemake_command[@]}" --profile "$project/pipelines/profiles/workstation" --configfile run.yaml
    many=(make -s -f "$project/pipelines/Makefile" TARGET=sim.target.fa "QUERIES=one.fa two.fa" OUT=made)

    mkdir without
    ln -s /usr/bin/* without
    rm without/phastCons
    run -0 env PATH="$PWD/without" "${many[@]}"
    [[ $output == *"apt-get install phast"* && -s made/report.html && ! -e made/conserved.bed ]]
    "${many[@]}"
    [[ -e made/conserved.bed ]]
    diff -r -x work -x .snakemake -x report.html made snaked
}
