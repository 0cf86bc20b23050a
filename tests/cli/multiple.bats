#!/usr/bin/env bats
# Many genomes on one reference: alnstack, and the pipelines round it.
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"
# shellcheck source=tests/cli/genomes.bash
source "$BATS_TEST_DIRNAME/genomes.bash"

genomes=$BATS_FILE_TMPDIR

# The tree is ((ref,near),(far,farther)). A twentieth of the ancestor, in stretches of 300 bases, never changes.
setup_file() {
    cd "$genomes" || return
    /usr/bin/python3 - <<'PYTHON'
import random
rng = random.Random(1)
def descend(bases, rate):
    changed = []
    for base, fixed in bases:
        luck = 1 if fixed else rng.random() / rate
        changed += [(base, fixed)] if luck >= 1 else [(rng.choice("ACGT"), False) for _ in range(1 if luck > 0.1 else rng.choice((0, 0, 3)))]
    return changed
root = [(rng.choice("ACGT"), at % 6000 >= 5700) for at in range(30_000)]
left, right = descend(root, 0.1), descend(root, 0.1)
for name, parent, rate in ("ref", left, 0.03), ("near", left, 0.03), ("far", right, 0.1), ("farther", right, 0.15):
    bases = descend(parent, rate)
    text = "".join(base for base, _ in bases)
    if name == "far":
        text = text[:9000] + text[9000:11000][::-1].translate(str.maketrans("ACGT", "TGCA")) + text[11000:]
    open(name + ".fa", "w").write(f">chr.1\n{text}\n")
    if name == "ref":
        open("fixed.bed", "w").writelines(f"chr.1\t{at}\t{at + 1}\n" for at, (_, fixed) in enumerate(bases) if fixed)
PYTHON
    for name in near far farther; do
        seed ref.fa $name.fa | extend | gapalign | axtbest --target-prefix ref --query-prefix $name -o $name.maf
    done
}

read_multiple() { /usr/bin/python3 "$project/tests/cli/read_multiple.py" "$1" "$genomes"/{ref,near,far,farther}.fa; }
all_aligned() { read_multiple "$1" | awk '$2 > 29000 { count++ } END { exit count != 4 }'; }
shape() { sed 's/:[0-9.]*//g' "$1"; }

@test "alnstack estimates the tree, and others read rows that spell their genomes" {
    alnstack "$genomes"/{near,far,farther}.maf --write-tree tree.nwk -o multiple.maf.gz
    all_aligned multiple.maf.gz
    [[ $(shape tree.nwk) =~ \((ref,near|near,ref)\) && $(shape tree.nwk) =~ \((far,farther|farther,far)\) ]]
    gzip -dc multiple.maf.gz >multiple.maf
    grep -q '^s far.chr.1 .* - ' multiple.maf
    grep -q '^i far.chr.1 .* N 0$' multiple.maf
    ORTHOWEAVE_SIMD=scalar alnstack "$genomes"/{near,far,farther}.maf --threads 3 --memory 1M | cmp - multiple.maf
}

@test "alnstack takes axt in any order, and says what it lacks or leaves out" {
    mkdir far
    alnview "$genomes/far.maf" --format axt | records | sed 's/ ref\./ /; s/ far\./ /' | paste - - - - | tac | tr '\t' '\n' >far/net.axt
    fails_with 2 "needs the lengths" alnstack far/net.axt
    printf 'chr.1\t%s\n' "$(sed 1d "$genomes/far.fa" | tr -d '\n' | wc -c)" >far.sizes
    alnstack far/net.axt --target "$genomes/ref.fa" --query far.sizes | cmp - <(alnstack "$genomes/far.maf" --target "$genomes/ref.fa")
    cat "$genomes"/far.maf{,} >twice.maf
    fails_with 0 "covers the same reference bases twice" alnstack twice.maf -o out.maf
    fails_with 2 "a second genome is called 'far'" alnstack "$genomes"/far.maf{,}
    alnview "$genomes/far.maf" --swap -o swapped.maf
    fails_with 1 "all inputs must have one reference" alnstack "$genomes/near.maf" swapped.maf
    echo '((Ref,near),cow);' >tree.nwk
    fails_with 0 "the tree lacks far" alnstack "$genomes"/{near,far}.maf --tree tree.nwk -o out.maf
}

@test "the multiple alignment of a simulated locus is more accurate than that of multiz" {
    need_shared
    locus=$data/simulated/blanchette_01
    for name in CHIMP BABOON MOUSE RAT DOG CAT PIG COW; do
        seed "$locus"/{HUMAN,$name}.fa.gz | extend | gapalign | inner-fill | axtchain --format stream | chainnet --netted $name.maf >/dev/null
        inputs+=("$name.maf" --query "$locus/$name.fa.gz")
    done
    alnstack "${inputs[@]}" --target "$locus/HUMAN.fa.gz" --tree "$data/simulated/tree.newick" -o multiple.maf
    report=$("$shared/judge" multiple "$locus/true.mfa.gz" multiple.maf)
    holds "$(figure "$report" all F)" '>=' 0.858
    holds "$(figure "$report" HUMAN F)" '>=' 0.915
}

many() { make -j4 -s -f "$project/pipelines/Makefile" "TARGET=$genomes/ref.fa" OUT=out "$@"; }

@test "one command goes from many genomes to conserved elements, and one more genome redoes only what it must" {
    many QUERIES="$genomes/near.fa $genomes/far.fa" CONSERVATION_FLAGS=no
    [[ -s out/multiple.maf.gz && ! -e out/conserved.bed ]]
    grep -qx -e --preset=near out/near/work/flags
    grep -qx -e --preset=medium out/far/work/flags
    [[ out/far/work/target.owg -ef out/work/target.owg && ! -e out/far/work/times/genome.target ]]

    find out/work/times out/near/work/times -type f -exec touch -d 2000-01-01 {} +
    "$project/pipelines/quickstart.sh" "$genomes/ref.fa" out --queries "$genomes"/*.fa
    [[ $(find out/work/times out/near/work/times -type f -newermt 2001-01-01 -printf '%f\n' | sort | xargs) == "check conservation pair.farther report stack" ]]
    all_aligned out/multiple.maf.gz
    [[ -s out/report.html && -s out/farther/report.html ]]
    # The bases that never changed are found, and few others.
    read -r found others < <(awk 'NR == FNR { fixed[$2]; next } { for (at = $2; at < $3; at++) count[at in fixed]++ }
        END { print count[1] + 0, count[0] + 0 }' "$genomes/fixed.bed" out/conserved.bed)
    holds "$found" '>=' 1400
    holds "$others" '<=' 1500
    gzip -dc out/conservation.bedGraph.gz | awk 'NR == FNR { fixed[$2]; next }
        $1 != "chr.1" || $2 < end { exit 1 } { end = $3; for (at = $2; at < $3; at++) { sum[at in fixed] += $4; count[at in fixed]++ } }
        END { exit !(end > 29000 && sum[1] / count[1] > 0.9 && sum[0] / count[0] < 0.2) }' "$genomes/fixed.bed" -
}

@test "many queries are refused early if their tree, their names or their folder will not do" {
    echo '(ref,(near' >tree.nwk
    mkdir -p one/work/settings other
    touch one/work/settings/query other/near.fa
    while IFS='|' read -r setting message; do
        run ! many QUERIES="$genomes/near.fa" "$setting"
        [[ $output == *"$message"* && ! -e out/near ]]
    done <<TABLE
TREE=tree.nwk|expected ',' or ')'
QUERIES=$genomes/near.fa other/near.fa|'near', which is taken
QUERY=$genomes/far.fa|cannot go with QUERIES
OUT=one|holds a run with one query
TABLE
}
