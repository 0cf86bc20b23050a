#!/usr/bin/env bats
# Genomes as they are downloaded: with no mask, all in lower case, of an odd composition, or many of a kind.
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"
# shellcheck source=tests/cli/genomes.bash
source "$BATS_TEST_DIRNAME/genomes.bash"

# Each genome has no mask, some microsatellites, and a second record with 600 copies of a young transposon.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    evolve --length 150k --distance 0.25 --prefix plain
    for side in target query; do
        awk -v side=$side 'function dna(n, text) { text = ""; while (n--) text = text substr("ACGT", 1 + int(4 * rand()), 1); return text }
            BEGIN { srand(1); element = dna(300); srand(length(side)) }
            { print $0 (NR == 1 ? " a description" : "") }
            NR % 100 == 0 { for (i = 0; i < 50; i++) printf "%s", side == "target" ? "CA" : "TG"; print "" }
            END {
                print ">repeats"
                for (copy = 0; copy < 600; copy++) {
                    for (i = 1; i <= 300; i++) printf "%s", rand() < 0.04 ? dna(1) : substr(element, i, 1)
                    print dna(int(200 + 200 * rand()))
                }
            }' plain.$side.fa >sim.$side.fa
    done
}

letters() { grep -v '>' "$1" | tr -d '\n'; }

@test "repeat-mask changes only the case, alike in every format, and lists just what it masks" {
    sed '20s/^..../NNRy/; /^>repeats/d' "$target" >genome.fa
    repeat-mask genome.fa --bed found.bed --summary summary.tsv >masked.fa
    [[ $(head -n 1 masked.fa) == ">target1 a description" ]]
    cmp <(letters masked.fa | tr acgt ACGT) <(letters genome.fa)
    /usr/bin/python3 - <<'PYTHON'
from Bio import SeqIO
text = str(SeqIO.read("masked.fa", "fasta").seq)
listed = bytearray(len(text))
for row in map(str.split, open("found.bed")):
    listed[int(row[1]) : int(row[2])] = b"\1" * (int(row[2]) - int(row[1]))
assert listed == bytearray(letter in "acgt" for letter in text) and sum(listed) > 150_000
assert f"found_bases\t{sum(listed)}\n" in open("summary.tsv").read()
PYTHON
    [[ $(cut -f 4 found.bed | sort -u | xargs) == "interspersed simple" ]]
    repeat-mask genome.fa --format bed --threads 3 | cmp - found.bed
    ORTHOWEAVE_SIMD=scalar repeat-mask genome.fa -o masked.owg
    cmp <(repeat-mask masked.owg --mask given | grep -v '>') <(grep -v '>' masked.fa)
    run -0 repeat-mask genome.fa -o masked.2bit
    [[ $output == *"2 ambiguous letters became N"* ]]
    /usr/bin/python3 -c 'from Bio import SeqIO; print(next(SeqIO.parse(open("masked.2bit", "rb"), "twobit")).seq, end="")' |
        cmp - <(letters masked.fa | tr Ry Nn)
}

@test "seed finds a mask, says so in one line, and aligns the true copies and no others" {
    fails_with 0 "as interspersed ones; the query has" seed "$target" "$query" -o hits
    extend hits | gapalign -o all.paf
    holds "$(measure covered all.paf)" '>=' 130000
    holds "$(measure aligned_pairs all.paf)" '<=' 200000
    holds "$(awk '$5 == "-"' all.paf | wc -l)" '<=' 1
    seed "$target" "$query" --mask given --thin 0 --strand minus | extend | gapalign -o simple.paf
    holds "$(wc -l <simple.paf)" '>=' 100
    for flag in --unmask --exhaustive; do
        seed "$target" "$BATS_FILE_TMPDIR/plain.query.fa" $flag -o hits 2>said
        [[ ! -s said ]]
    done
}

@test "records stored without sequences are completed from the files as they were downloaded" {
    align "$target" "$query" >direct.axt
    seed "$target" "$query" --no-sequences >hits
    genomes=(--target "$target" --query "$query")
    extend hits "${genomes[@]}" --format segments | gapalign "${genomes[@]}" --format axt 2>said | records | diff - <(records direct.axt)
    [[ ! -s said ]]
    fails_with 1 "has other bases" extend hits --target <(sed '9y/AC/CA/' "$target") --query "$query"
    run_make OUT=out
    alnview out/work/all.ows "${genomes[@]}" --format paf 2>said >all.paf
    alnview out/all.axt.gz "${genomes[@]}" --format paf 2>>said | cut -f 1-12 | diff - <(cut -f 1-12 all.paf)
    [[ -s all.paf && ! -s said ]]
    grep -q 'as interspersed ones' out/report.html
}

@test "genomes all in lower case align as in upper case, in the pipe and in the pipeline" {
    evolve --length 50k --distance 0.02
    for side in target query; do sed '/>/!y/ACGT/acgt/' sim.$side.fa >$side.fa; done
    align target.fa query.fa 2>said | records | diff - <(align sim.target.fa sim.query.fa | records)
    grep -q "lower case that is not taken for a mask (100.0%)" said
    for flags in '' --unmask; do
        run_make OUT=out TARGET=target.fa QUERY=query.fa SEED_FLAGS=$flags
        grep -qx -e --preset=near out/work/flags
        holds "$(measure covered out/syntenic.chain.gz)" '>=' 49000
    done
    fails_with 0 "nothing can be seeded" seed target.fa sim.query.fa --mask given -o hits
}

@test "DNA that is rich in A and T is aligned, and not by chance, even where only half of it is" {
    evolve --length 500k --gc 0.18 --distance 0.3 --inversions 40 --rearrangement-length 1k --prefix rich
    evolve --length 300k --gc 0.5 --distance 0.3 --prefix even --random-seed 2
    for side in target query; do cat rich.$side.fa <(sed 1d even.$side.fa) >$side.fa; done
    for pair in rich. ''; do
        align ${pair}target.fa ${pair}query.fa >found.axt 2>said
        grep -q "adjusted to the composition$([[ $pair ]] || echo " at each place");" said
        run ! grep 'not seeded' said
        holds "$(figure "$(compare_axt rich.truth.axt found.axt)" pairs recall)" '>=' 0.8
        holds "$(align ${pair}target.fa ${pair}query.fa --reverse-query | measure covered -)" '<=' 200
    done
    run -0 seed rich.target.fa rich.query.fa --reverse-query --scores HOXD70 -o hits
    [[ $output == *"warning: at 18% and 18% G+C"* ]]
    holds "$(extend hits --entropy off --format segments | records | wc -l)" '>=' 5
}

@test "every pair in a collection of like genomes is aligned" {
    awk 'BEGIN {
        srand(1)
        for (i = 0; i < 1000; i++) base[i] = int(4 * rand())
        for (strain = 1; strain <= 130; strain++) {
            print ">strain" strain
            for (i = 0; i < 1000; i++) printf "%s", substr("ACGT", 1 + (base[i] + (rand() < 0.01)) % 4, 1)
            print ""
        }
    }' >strains.fa
    seed --self strains.fa | extend | gapalign -o all.paf
    [[ $(awk '$11 > 950 { print $1, $6 }' all.paf | sort -u | wc -l) == 8385 ]]
    holds "$(seed --self strains.fa -M 3 | extend | gapalign | measure alignments -)" '<=' 400
}

@test "the pipeline finds a genome's duplications, once or from both copies" {
    unique=$(letters "$BATS_FILE_TMPDIR/plain.target.fa")
    printf '>chr\n%s\n' "${unique:0:45000}${unique:20000:5000}${unique:45000:5000}" >genome.fa
    places() { gzip -dc "$1" | awk '/^chain/ { printf "%.0f-%.0f:%.0f-%.0f\n", $6 / 1000, $7 / 1000, $11 / 1000, $12 / 1000 }' | sort | xargs; }
    itself=(OUT=out TARGET=genome.fa QUERY=./genome.fa)
    run_make "${itself[@]}" SEED_FLAGS=--self
    [[ $(places out/liftover.chain.gz) == 20-25:45-50 ]]
    run_make "${itself[@]}" MIRROR=yes
    [[ $(places out/liftover.chain.gz) == "20-25:45-50 45-50:20-25" ]]
    run_make "${itself[@]}" SELF=no
    [[ $(places out/liftover.chain.gz) == 0-55:0-55 ]]
    run ! run_make OUT=other MIRROR=yes
    [[ $output == *"MIRROR is for a genome against itself"* ]]
}

@test "neither a mask nor the share of repeats changes the preset" {
    for pair in 0.03:near 0.4:medium; do
        evolve --length 150k --distance "${pair%:*}" --repeat-share 0.4 --young-repeats 0.4
        for flag in --mask=auto --unmask; do
            [[ $(partition sim.target.fa sim.query.fa --choose-preset $flag 2>/dev/null) == "${pair#*:}" ]]
        done
    done
    need_shared
    for pair in rheMac3:near mm10:medium monDom5:far; do
        for mask in given find; do
            [[ $(partition "$data"/vertebrates/chr1_170M/{hg38,"${pair%:*}"}.fa.gz --choose-preset --mask $mask 2>/dev/null) == "${pair#*:}" ]]
        done
    done
}

@test "inner-fill leaves out the gaps between repeat copies, and says so" {
    seed "$target" "$query" --mask given --thin 0 --step 200 | extend | gapalign -M 3 >outer.ows 2>/dev/null
    run -0 inner-fill outer.ows --inner-window 20k -o all.ows
    [[ $output == *"gaps between repeat copies were not searched"* ]]
}
