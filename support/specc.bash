# shellcheck shell=bash
# Completion for specc. The commands and options are those that `specc --help` prints.

# usage: _specc_terms HELP
# Prints each option's line without its meaning, such as "-MF FILE, -MT TARGET, -MP".
_specc_terms() {
    sed -nE '/^  -/ { s/^  //; s/(  +| [a-z]+[ ,:]).*//; p; }' <<<"$1"
}

# usage: _specc_offer COMPGEN-ARGUMENT...
_specc_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "$current")
}

_specc_offer_paths() {
    compopt -o filenames 2>/dev/null
    _specc_offer -d
    _specc_offer -f -X "$1"
}

_specc() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} help terms value
    help=$("${1/#\~/$HOME}" --help 2>/dev/null) || return
    terms=$(_specc_terms "$help" | sed 's/, /\n/g')
    COMPREPLY=()
    [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *" -- "* ]] && return
    # Bash makes a word of the `=` in --name=value.
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}=
    [[ $current == = ]] && previous+='=' current=
    value=$(awk -v name="$previous" '$1 == name { print $2 }
        name ~ /=$/ && index($0, name) == 1 { print substr($0, length(name) + 1) }' <<<"$terms")
    if [[ $value == DIR ]]; then
        _specc_offer_paths '*'
    elif [[ $value == FILE ]]; then
        _specc_offer_paths ''
    elif [[ $value == [a-z]* ]]; then
        _specc_offer -W "${value//|/ }"
    elif [[ $value ]]; then
        return
    elif [[ $current == -* ]]; then
        _specc_offer -W "$(sed -E 's/( |\[|NAME).*//' <<<"$terms")"
    else
        ((COMP_CWORD > 1)) || _specc_offer -W "$(sed -nE 's/^ +specc ([a-z]+) .*/\1/p' <<<"$help")"
        _specc_offer_paths '!*.@(spec|vdmsl|vdm)'
    fi
}

shopt -s extglob
complete -F _specc specc
