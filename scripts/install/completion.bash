#!/usr/bin/env bash
# Completion for czsweep. It reads the program's help, so it knows every command, option and key.

# _czsweep_rows HEADING: the first word of each row under a heading of the help on standard input.
_czsweep_rows() {
    awk -v heading="$1" '/^[^ ]/ { under = ($0 ~ heading) } under && /^  [a-z]/ { print $1 }'
}

# _czsweep_choices NAME: the words of "a, b or c" or "{a,b,c}" in the row of an option or a key.
_czsweep_choices() {
    sed -nE "s/^  (-.,)?$1 \{([^}]*)\}.*/\2/p
             s/^  (-.,)?$1 (.*:|[^ ]* ) +(([a-z]+, )*[a-z]+ or [a-z]+)(;.*| \(.*|$)/\3/p" |
        sed 's/,/ /g; s/ or / /'
}

_czsweep() {
    local program=${1/#\~\//$HOME/} command=${COMP_WORDS[1]} words='' suffix='' help
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} assigned=''
    # Bash makes three words of KEY=VALUE.
    if [[ $current == = ]]; then
        current='' assigned=$previous
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]} assigned=$previous
    fi

    if ((COMP_CWORD == 1)); then
        words="$("$program" --help | _czsweep_rows '^Commands') --help --version"
    elif [[ $current == -* ]]; then
        help=$("$program" "$command" --help 2>/dev/null)
        words=$(sed -nE 's/^  (-[a-z][^,]*, ?)?(--[a-z-]+).*/\2/p' <<<"$help")
    elif [[ $previous == --set || ($command == solve && $previous != -* && -z $assigned) ]]; then
        words=$("$program" solve --help | _czsweep_rows '^Keys|^In physical') suffix='='
    elif [[ $previous =~ ^--(where|columns|sort|pivot)$ && $command != fit ]]; then
        words="$("$program" solve --help | _czsweep_rows '^Keys|^In physical')
               $("$program" table --help | _czsweep_rows '^Columns')"
        [[ $previous != --where ]] || suffix='='
    elif [[ $previous =~ ^--[a-z-]+$ ]]; then
        words=$("$program" "$command" --help 2>/dev/null | _czsweep_choices "$previous")
    elif [[ $assigned =~ ^[a-z_0-9]+$ ]]; then
        words=$("$program" solve --help | _czsweep_choices "$assigned")
    fi

    [[ -z $suffix ]] || compopt -o nospace 2>/dev/null
    # With no reply, the shell offers file names.
    mapfile -t COMPREPLY < <(compgen -W "$words" -S "$suffix" -- "$current")
}

complete -o default -F _czsweep czsweep
