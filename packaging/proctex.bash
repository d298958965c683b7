# shellcheck shell=bash
# Completion for proctex. Commands, options, presets, keys and node types all come from the program.

_proctex_offer() {
    local candidate
    while IFS= read -r candidate; do
        [[ $candidate == "$1"* ]] && COMPREPLY+=("$candidate")
    done
    return 0
}

_proctex_first_words() {
    "$@" 2>/dev/null | awk '{ print $1 }'
}

# Of the first word on the line that is a preset.
_proctex_keys() {
    local candidate keys
    for candidate in "${COMP_WORDS[@]:2}"; do
        [[ $candidate != -* && ! -p $candidate && $candidate != /dev/* ]] || continue
        keys=$("$1" check --list-keys "${candidate/#\~/$HOME}" 2>/dev/null) || continue
        printf '%s\n' "${keys//$'\n'/$'=\n'}="
        return
    done
}

_proctex() {
    local program=${1/#\~/$HOME} word=$2 previous=$3 command=${COMP_WORDS[1]}
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        _proctex_offer "$word" < <("$program" --help | awk '/^  proctex / { print $2 }')
        return
    fi
    case $previous in
    -o | --output)
        _proctex_offer "$word" < <(compgen -d -- "$word")
        return
        ;;
    --depfile | --depfile-target | --report | --html | =)
        _proctex_offer "$word" < <(compgen -f -- "$word")
        return
        ;;
    --device)
        _proctex_offer "$word" < <(_proctex_first_words "$program" devices)
        return
        ;;
    --format)
        _proctex_offer "$word" < <(printf '%s\n' text man markdown)
        return
        ;;
    --set | --each)
        _proctex_offer "$word" < <(_proctex_keys "$program")
        compopt -o nospace +o filenames 2>/dev/null
        return 0
        ;;
    --shard | --timeout | --max-memory | -j | --threads) return ;;
    esac
    case $command:$word in
    *:-*)
        _proctex_offer "$word" < <("$program" "$command" --help 2>/dev/null | grep -o -e '--[a-z-]*')
        ;;
    bake:* | check:*)
        _proctex_offer "$word" < <(
            _proctex_first_words "$program" presets
            compgen -d -- "$word"
            compgen -f -X '!*.json' -- "$word"
        )
        ;;
    report:*)
        _proctex_offer "$word" < <(compgen -f -- "$word")
        ;;
    presets:* | nodes:*)
        _proctex_offer "$word" < <(_proctex_first_words "$program" "$command")
        ;;
    esac
}

complete -o filenames -F _proctex proctex
