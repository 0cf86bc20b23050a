#!/usr/bin/env bash
# Fuzzes each parser under the sanitizers, from inputs that our tools make. Findings stay in build/fuzz/work.
# usage: run.sh [SECONDS [PARSER...]]
set -euo pipefail

# shellcheck source=pipelines/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../pipelines/setup.sh"
ensure_packages clang libclang-rt-dev
build_preset fuzz fuzz
fuzzer=$build_folder/tests/fuzz/fuzz
[[ -x $project_root/build/bin/gapalign ]] || build_preset release
PATH=$project_root/build/bin:$PATH
seconds=${1:-300}
parsers=("${@:2}")
((${#parsers[@]} > 0)) || parsers=(stream alignments sequences twobit map scores repeats tables tree blastz)

work=$project_root/build/fuzz/work
mkdir -p "$work"/{stream,alignments,sequences,twobit,map,scores,repeats,tables,tree,blastz}
cd "$work"
stored=$project_root/tests/stored/1
cp "$stored"/*.ows stream
cp "$stored/target.map" map
cp "$stored/refined.scores" scores
evolve --length 300 --inversions 1 --rearrangement-length 60 --repeat-share 0.5
alnview sim.truth.axt --target sim.target.fa --query sim.query.fa -o stream/small.ows
alnview stream/small.ows --no-sequences -o stream/bare.ows
for format in axt maf paf paf:cs lav psl chain sam segments fasta; do
    alnview stream/small.ows --format "$format" >"alignments/$format"
done
chainnet alignments/chain --min-score 0 --min-space 1 >alignments/net
cp sim.target.fa sequences
cp sim.target.out repeats
printf '@r\nACGT\n+\nIIII\n' >sequences/fastq
printf 'LOCUS       one 8 bp\nVERSION     one.1\nORIGIN\n        1 acgtacgt\n//\n' >sequences/genbank
printf 'ID   one; SV 1; 4 BP.\nSQ   Sequence 4 BP;\n     acgt 4\n//\n' >sequences/embl
printf 'chr1\t100\n' >sequences/sizes
printf '\x3a\x3d\xe9\x6b\4\0\0\0\x01\x2c' >sequences/nib
printf '\x43\x27\x41\x1a\0\0\0\0\1\0\0\0\0\0\0\0\1a\x16\0\0\0\x08\0\0\0\1\0\0\0\1\0\0\0\2\0\0\0\1\0\0\0\4\0\0\0\2\0\0\0\0\0\0\0\x1b\xe4' >twobit/one
printf '0\tpiece\t50\tchr1\t100\n' >map/lift
for padding in '' ' ' '  ' '   '; do
    alnview "$stored/transcripts.ows" --format bed | sed "1s/\$/$padding/" >"tables/bed${#padding}"
    alnview "$stored/transcripts.ows" --format gff3 | sed "1s/\$/$padding/" >"tables/gff${#padding}"
    printf 'tableSize 2%s\nsmallSize 1\nposition 1 9\nqGap 3 4\ntGap 3 4\nbothGap 5 6\n' "$padding" >"tables/gaps${#padding}"
    printf '1 0.5%s\n' "$padding" >"tables/spectrum${#padding}"
    printf 'a\tb\t1\t2\t3%s\n' "$padding" >"tables/chart${#padding}"
done
cp tables/bed0 repeats
echo "((a:0.1,'b c':1e-2)95:0.2[note],d);" >tree/one
echo -n 't.2bit/chr1[1,20][unmask] q.fa[multiple,nameparse=darkspace] K=2400 --seed=12of19 --format=general:name1 --filter=identity:70..90' >blastz/one
blastz --help | grep -oE -- '--[a-z]+=?' | sort -u | sed 's/.*/"&"/' >words

# shellcheck disable=SC2016 # the inner shell expands them
printf '%s\n' "${parsers[@]}" | xargs -P "$(nproc)" -I {} bash -c 'FUZZ_PARSER=$2 "$0" "$2" -max_total_time="$1" -max_len=8192 -timeout=10 \
    -entropic=0 -malloc_limit_mb=256 -dict=words -artifact_prefix="$2-" >"$2.log" 2>&1; status=$?; echo "$2: $(tail -n 1 "$2.log")"; exit $status' \
    "$fuzzer" "$seconds" {}
