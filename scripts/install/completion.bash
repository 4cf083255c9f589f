#!/usr/bin/env bash
# Completion for czsweep. The program itself says what a word can become.

_czsweep() {
    local program=${1/#\~\//$HOME/}
    # With no reply, the shell offers file names.
    mapfile -t COMPREPLY < <("$program" __complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
    if [[ ${COMPREPLY[0]-} == *= ]]; then
        compopt -o nospace 2>/dev/null
    fi
    return 0
}

complete -o default -F _czsweep czsweep
