# shellcheck shell=bash
# Sourced by quickstart.sh, and by the step that aligns one pair of many: runs a folder's steps one after another.
# shellcheck disable=SC2154 # both set `here`

# write_settings FOLDER GROUP LINE...: unless the group holds those lines already
write_settings() {
    printf '%s\n' "${@:3}" | cmp -s - "$1/work/settings/$2" || "$here/step.sh" "$1" settings "${@:2}"
}

# is_up_to_date FOLDER NEEDS MAKES
is_up_to_date() {
    local needed made
    for made in $3; do
        [[ -e $1/$made ]] || return
        for needed in $2; do [[ ! $1/$needed -nt $1/$made ]] || return; done
    done
}

# run_steps FOLDER SETTING...: all the jobs that are not done. With SHOW_STEPS set it names each, after that text.
run_steps() {
    local folder=$1 jobs steps index step job doing needs makes
    jobs=$("$here/describe.sh" "$folder" jobs "${@:2}")
    mapfile -t steps < <("$here/describe.sh" "$folder" steps "${@:2}" | cut -f 1)
    for index in "${!steps[@]}"; do
        while IFS=$'\t' read -r -u 5 step job doing needs makes; do
            if [[ $step != "${steps[index]}" ]] || is_up_to_date "$folder" "$needs" "$makes"; then continue; fi
            job=${job#-}
            [[ ! -v SHOW_STEPS ]] || printf '%s[%d/%d, %d:%02d] %s\n' "$SHOW_STEPS" $((index + 1)) ${#steps[@]} \
                $((SECONDS / 60)) $((SECONDS % 60)) "$doing${job:+: $job}" >&2
            "$here/step.sh" "$folder" "$step" ${job:+"$job"}
        done 5<<<"$jobs"
        [[ ${steps[index]} != plan ]] || jobs=$("$here/describe.sh" "$folder" jobs "${@:2}")
    done
}
