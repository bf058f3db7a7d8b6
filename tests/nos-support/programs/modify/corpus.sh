#!/usr/bin/env bash
# Applies the real modification sets in ../shared: those for NETCFG to the real deck, and the others
# to stand-in decks that have the lines they name.
set -euo pipefail
corpus=../shared/corpus/modify
[ -d "$corpus" ] || exit 77
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
    cat "$work/printed"
    echo "FAILED: $*"
    exit 1
}

# apply SOURCE PREPARATION MODSETS leaves the active lines, without deck names, in $work/text.
apply() {
    printf '%s\n' 'CORPUS.' 'GET(SRC,PREPARE,MODS)' 'MODIFY(P=0,N=OPL,C=0,F,LO=E,I=PREPARE)' \
        'MODIFY(F,S,LO=E,Z)/*READ MODS,*' 'SAVE(SOURCE)' |
        "$CDC6600" run --put "SRC=$1" --put "PREPARE=$2" --put "MODS=$3" \
            --get "SOURCE=$work/source" - >"$work/printed" || fail "$3 was refused"
    ! grep -q -e ERROR -e WARNING "$work/printed" || fail "$3 drew a complaint"
    awk '/^~eor$/ { n = 0; next } ++n > 1 && !(n == 2 && /^COMMON$/)' "$work/source" >"$work/text"
}

echo '*CREATE SRC' >"$work/prepare"
{ cat $corpus/netcfg/CYBIS.mod; echo '~eor'; cat $corpus/netcfg/NJF.mod; } >"$work/netcfg"
apply $corpus/netcfg/NETCFG.src "$work/prepare" "$work/netcfg"
[ "$(wc -l <"$work/text")" = 257 ] || fail 'NETCFG does not have 257 lines'
! grep -q 'THESE LINES REPLACED BY.*\(CYBIS\|NJF\)' "$work/text" || fail 'the wrong lines were deleted'
grep -A1 '^IAFUSER:' "$work/text" | grep -q '^CYBUSER:' || fail 'CYBUSER is out of place'

# Writes the stand-in decks, and the sets that give them lines of other names. Such a line goes after
# the start of a range that it ends, or else at the end. Prints the lines there should be.
stand_in() {
    awk -v source="$work/decks" -v prepare="$work/prepare" '
    function note(id,   part) {
        if (split(id, part, ".") == 1) { part[2] = id; part[1] = deck }
        set = part[1]; number = part[2] + 0
        if (number > highest[deck, set]) highest[deck, set] = number
    }
    { $0 = toupper($0); n = split($0, field, /[ ,]+/) }
    field[1] == "*DECK" { deck = field[2]; decks[deck]; note(1) }
    field[1] == "*EDIT" { for (i = 2; i <= n; i++) if (field[i] != "") decks[field[i]] }
    field[1] == "*CALL" { decks[field[2]]; common[field[2]] }
    field[1] ~ /^\*(I|INSERT)$/ { note(field[2]); inserting = 1; next }
    field[1] ~ /^\*(D|DELETE)$/ {
        note(field[2]); first_set = set; first = number
        if ($0 ~ /^\*[A-Z]+[ ,]+[^ ,]+,/) note(field[3])
        if (set != first_set) { after[deck, set, number] = first_set "." first; late[set] }
        lines -= set == first_set ? number - first + 1 : 2
        inserting = 1; next
    }
    field[1] ~ /^\*(DECK|EDIT|IDENT)$/ { inserting = 0 }
    inserting && !/^\*\// { lines++ }
    END {
        for (deck in decks) {
            print deck (deck in common ? "\nCOMMON" : "") >source
            for (i = 1; i <= highest[deck, deck]; i++) print "LINE " i >source
            print "~eor" >source
        }
        print "*CREATE SRC" >prepare
        for (key in highest) {
            lines += highest[key]; split(key, part, SUBSEP)
            if (part[1] == part[2]) continue
            at_end = "*I " highest[part[1], part[1]] "\n"
            text = "*DECK " part[1] "\n" at_end
            for (i = 1; i <= highest[key]; i++)
                text = text ((key, i) in after ? "*I " after[key, i] "\nMOVED\n" at_end : "ADDED\n")
            sets[part[2]] = sets[part[2]] text
        }
        for (set in sets) if (!(set in late)) printf "*IDENT %s\n%s", set, sets[set] >prepare
        for (set in late) printf "*IDENT %s\n%s", set, sets[set] >prepare
        print lines
    }' "$1"
}

for modset in "$corpus"/modsets/*.mod; do
    expected=$(stand_in "$modset")
    named=$work/$(basename "$modset")
    { head -1 "$modset" | grep -q '^[^*]' || echo NAME; cat "$modset"; } >"$named"
    apply "$work/decks" "$work/prepare" "$named"
    [ "$(wc -l <"$work/text")" = "$expected" ] || fail "$modset should leave $expected lines"
done
