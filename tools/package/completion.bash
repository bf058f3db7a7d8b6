# shellcheck shell=bash
# Bash completion for cdc6600. It reads the subcommands and options from --help, so it knows those
# of whichever version is installed. It needs nothing from the bash-completion package.

_cdc6600_files() {
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "${2:--f}" -- "$1")
}

_cdc6600() {
    local command=${1:-${COMP_WORDS[0]}} current=${COMP_WORDS[COMP_CWORD]}
    local previous=${COMP_WORDS[COMP_CWORD - 1]} subcommand=${COMP_WORDS[1]} help choices=
    COMPREPLY=()
    if [[ $COMP_CWORD == 1 ]]; then
        choices=$("$command" --help 2>/dev/null | sed -n 's/^  \([a-z]\+\) .*/\1/p')
        mapfile -t COMPREPLY < <(compgen -W "$choices --help --version" -- "$current")
        return
    fi
    help=$("$command" "$subcommand" --help 2>/dev/null) || return

    # Bash splits a word at its =, as in --engine=fast or --put NAME=FILE.
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    local argument=
    if [[ $previous =~ ^--[a-z-]+$ ]]; then
        argument=$(sed -n "s/^ \+\(-., \)\?$previous \([^ ]\+\).*/\2/p" <<<"$help" | head -1)
    fi

    if [[ $argument == *'|'* ]]; then
        choices=$(tr '|' '\n' <<<"$argument" | grep -v '[A-Z]')
    elif [[ $argument == DIR ]]; then
        _cdc6600_files "$current" -d
        return
    elif [[ $current == -* ]]; then
        choices="--help $(grep -E '^ +-|^[Uu]sage|^       cdc6600 ' <<<"$help" |
            grep -oE -- '--[a-z][a-z-]*' | sort -u)"
    elif [[ $COMP_CWORD == 2 ]]; then
        choices=$(sed -n "s/^\([Uu]sage:\|      \) cdc6600 $subcommand \([a-z]\+\).*/\2/p" <<<"$help")
    fi
    if [[ -n $choices ]]; then
        mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
    elif [[ -z $argument || $argument == FILE* ]]; then
        _cdc6600_files "$current"
    fi
}

complete -F _cdc6600 cdc6600
