# shellcheck shell=bash
# Completes a tool's flags from its own help, and all else as files. It is installed under each tool's name.

_orthoweave() {
    local command=("$1") word=$2 words=''
    if [[ ${1##*/} == orthoweave ]]; then
        ((COMP_CWORD > 1)) || words="align make man path pipelines tools $("$1" tools)"
        ((COMP_CWORD == 1)) || command+=("${COMP_WORDS[1]}")
    fi
    [[ $word != -* ]] || words=$("${command[@]}" --help 2>/dev/null | grep -oE -- '--[a-z][a-z-]*' | sort -u)
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _orthoweave "${BASH_SOURCE[0]##*/}"
