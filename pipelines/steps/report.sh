# shellcheck shell=bash
# Sourced by step.sh: the report of a run, as one HTML file.
# shellcheck disable=SC2154 # step.sh sets the variables

escaped() { sed 's/&/\&amp;/g; s/</\&lt;/g; s/>/\&gt;/g; s/"/\&quot;/g'; }

# table CAPTION TITLES: from rows with tabs between their cells
table() {
    echo "<table><caption>$1</caption><tr><th>${2//|/</th><th>}</th></tr>"
    escaped | sed 's,\t,</td><td>,g; s,.*,<tr><td>&</td></tr>,'
    echo "</table>"
}

picture() { alnplot "$@" | sed 1d; }

# In the coordinates of the target as it was searched, with the flag that dropped each.
dropped_regions() {
    local job
    job=$(jobs_of search | sed -n 1p)
    [[ ! -f work/search/$job.bed ]] || sed 's/$/\tthin/' "work/search/$job.bed"
    for job in $(jobs_of align); do [[ ! -f work/align/$job.bed ]] || sed 's/$/\tmax-depth/' "work/align/$job.bed"; done
}

step_times() {
    local kept
    kept=$(for step in search align; do jobs_of $step | sed "s/^/$step./"; done)
    find work/times -type f -exec cat {} + | tr , . | awk -v kept="$kept" '
        BEGIN { count = split(kept, labels); for (i = 1; i <= count; i++) current[labels[i]] }
        NF == 4 && ($1 !~ /^(search|align)\./ || $1 in current) { sub(/\..*/, "", $1); jobs[$1]++; wall[$1] += $2; cpu[$1] += $3 + $4 }
        END {
            count = split("check genome scoring plan search gather align merge all best chains nets control", steps)
            for (i = 1; i <= count; i++) {
                step = steps[i]; all_wall += wall[step]; all_cpu += cpu[step]; all_jobs += jobs[step]
                printf "%s\t%d\t%.1f\t%.1f\n", step, jobs[step], wall[step], cpu[step]
            }
            printf "total\t%d\t%.1f\t%.1f\n", all_jobs, all_wall, all_cpu
        }'
}

report() {
    local title
    title=$(echo "$(basename "$(setting target file)") against $(basename "$(setting query file)")" | escaped)
    cat <<HTML
<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>$title</title>
<style>
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #222; max-width: 1180px; margin: 2em auto; padding: 0 1em }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.6em }
svg { max-width: 100%; height: auto }
table { display: inline-table; vertical-align: top; border-collapse: collapse; margin: 0 2.5em 1.5em 0; font-size: 13px }
caption { text-align: left; font-weight: bold; white-space: nowrap; padding-bottom: .3em }
th, td { padding: .15em .6em; text-align: right; border-top: 1px solid #e4e4e4; max-width: 42em; overflow-wrap: anywhere }
th:first-child, td:first-child { text-align: left }
</style>
<h1>$title</h1>
<h2>Coverage and identity</h2>
<p>Of the best alignment for each target base.</p>
HTML
    alnstats work/best.ows "${originals[@]}" --format html
    echo "<h2>Dot plot</h2>"
    picture work/all.ows --width 800
    echo "<h2>Synteny</h2>"
    picture target.net.gz --type synteny --width 700
    echo "<br>"
    alnstats target.net.gz --format html | sed 's/<table id="/&net-/'
    echo "<h2>Chance alignments</h2>"
    echo "<p>Up to 2 Mb of the query, aligned as it is, and reversed but not complemented. What the reversed sample covers is chance.</p>"
    awk 'NR == 1 { real = $1 } NR == 2 { printf "%d\t%d\t%s\n", real, $1, (real > 0 ? sprintf("%.3f%%", 100 * $1 / real) : "-") }' work/control |
        table "Target bases covered" "as it is|reversed|share"
    echo "<h2>Dropped as repeats</h2>"
    echo "<p>Parts of the target that were not seeded (thin), or where no more alignments were started (max-depth). dropped.bed lists all.</p>"
    awk '{ regions[$4]++; bases[$4] += $3 - $2 }
         END { for (i = 1; i <= split("thin max-depth", flags); i++) printf "%s\t%d\t%d\n", flags[i], regions[flags[i]], bases[flags[i]] }' dropped.bed |
        table "In all" "flag|regions|bases"
    awk -v OFS='\t' '{ print $0, $3 - $2 }' dropped.bed | sort -s -k 5,5nr | sed -n 1,10p | table "The longest" "sequence|start|end|flag|bases"
    echo "<h2>How it was made</h2>"
    step_times | table "Seconds for each step" "step|jobs|wall|CPU"
    alnview work/chains.ows --header | awk '$1 == "set" || $1 == "derived" { name = $2; $1 = $2 = ""; print name "\t" $0 }' |
        sort | table Parameters "name|value"
    {
        echo "flags of seed=$(xargs -d '\n' <work/flags)"
        for group in target query scoring split inner chains nets; do sed "s/^/$group: /; /=$/d; /: stamp=/d" "work/settings/$group"; done
        echo "version=$(seed --version | cut -d ' ' -f 2-)"
        echo "system=$(uname -sm)"
    } | sed 's/=/\t/' | table "Settings and versions" "name|value"
    echo "</html>"
}

step_dropped() { save dropped.bed dropped_regions; }
step_report() { save report.html report; }
