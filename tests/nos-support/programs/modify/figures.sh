#!/usr/bin/env bash
# Runs the manual's figures. Their texts and checksums are not ours to keep, so figures.template
# only refers to them, and they are filled in from ../shared.
# Usage: figures.sh RUN-CASES [TEMPLATE]
set -euo pipefail
reference=../shared/reference/modify-figures.md
[ -f "$reference" ] || exit 77
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

awk '
function active(record, form, first, last,   i, on, id) {
    on = first == ""
    for (i = 1; i <= count[record]; i++) {
        on = on || ids[record, i] == first
        split(ids[record, i], id, ".")
        if (on && state[record, i] == "A" && form == "text") print "@ " text[record, i]
        if (on && state[record, i] == "A" && form == "compile")
            printf "%-72s%-7s%7d\n", text[record, i], id[1], id[2]
        if (ids[record, i] == (last == "" ? first : last)) break
    }
    if (!on) { print "no line " first " in record " record >"/dev/stderr"; exit 1 }
}
function row(name, type, size, sum) {
    printf "re: ^ +[0-9]+ +%s +%s( +\\(64\\))? +%s +%s \n", name, type, size, sum
}
FNR == NR {
    n = split($0, cell, / *\| */)
    if (n == 9 && cell[2] ~ /^[A-R]$/) decks[cell[2]] = cell[4] " " cell[5] " " cell[7] " " cell[8]
    if (n == 9 && cell[2] ~ /^[0-9A]-[0-9]$/) libraries[++library_count] = cell[4] "|" cell[6] "|" cell[7]
    if (/^Record [A-R]:/) record = substr($2, 1, 1)
    if (record != "" && /^[AI] .*\|/) {
        i = ++count[record]
        state[record, i] = $1; ids[record, i] = $2; text[record, i] = substr($0, index($0, "|") + 1)
    }
    next
}
$1 == "%text" || $1 == "%compile" { active($2, substr($1, 2), $3, $4); next }
$1 == "%source" {
    split(decks[$2], deck, " ")
    print deck[1] (deck[2] == "OPLC" ? "\nCOMMON" : "")
    active($2, "text"); next
}
$1 == "%catalog" {
    split(libraries[$2], library, "|")
    n = split(library[1], records, " ")
    for (i = 1; i <= n; i++) if (split(decks[records[i]], deck, " ")) row(deck[1], deck[2], deck[3], deck[4])
    row("OPL", "OPLD", library[2], library[3]); next
}
{ print }
' "$reference" "${2:-$(dirname "$0")/figures.template}" >"$work/figures.cases"
"$1" "$work/figures.cases"
