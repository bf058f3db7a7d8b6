#!/usr/bin/env bash
# Passes each limit of the library format by one, and then tries a library of many decks and sets.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# refused MESSAGE STATEMENT... runs the statements on a library of one deck, A, of 4,096 lines.
# Standard input is the file MODS.
refused() {
    local message=$1 status=0
    shift
    cat >"$work/mods"
    { echo A && seq 4096; } >"$work/source"
    printf '%s\n' 'LIMITS,T7777.' 'GET(SRC,MODS)' 'MODIFY(P=0,N=OPL,C=0,F,L=0,Z)/*CREATE SRC' "$@" |
        "$CDC6600" run --put "SRC=$work/source" --put "MODS=$work/mods" - >"$work/printed" 2>&1 ||
        status=$?
    # All but the last Modify step are within the limit.
    if [ $status != 1 ] || ! grep -qF "$message" "$work/printed" ||
        [ "$(grep -c 'MODIFICATION COMPLETE' "$work/printed")" != "$(printf '%s\n' "$@" | grep -c MODIFY)" ]; then
        cat "$work/printed"
        echo "FAILED: expected $message"
        exit 1
    fi
}

fill='MODIFY(I=MODS,N,F,C=0,L=0)'
one_more='MODIFY(P=NPL,F,C=0,L=0,Z)/*IDENT LAST/*DECK A'

seq 4095 | awk '{ print "*IDENT S" $1 "\n*DECK A\n*D " $1 }' |
    refused 'TOO MANY MODIFIERS IN DECK A.' "$fill" "$one_more/*D 4096"

# The line's creation is its first change.
seq 999 | awk '{ print "*IDENT S" $1 "\n*DECK A\n" ($1 % 2 ? "*D 1" : "*RESTORE 1") }' |
    refused 'A LINE HAS MORE THAN 1000 CHANGES.' "$fill" "$one_more/*RESTORE 1"

# A name and 262,144 lines, which are empty because those cost least.
awk 'BEGIN { print "BIG"; for (i = 1; i < 262144; i++) print ""; print "X" }' |
    refused 'MORE THAN 262143 LINES NAMED BIG.' 'MODIFY(F,C=0,L=0,Z)/*CREATE MODS'

# A system library's count of decks and sets fits Modify, and the program behind export.
seq 1500 | awk '{ print (NR > 1 ? "~eor\n" : "") "D" $1 "\nX" }' >"$work/source"
seq 5000 | awk '{ print "*IDENT S" $1 "\n*DECK D" $1 % 700 + 1 "\n*I 1\n*DECK D" $1 % 800 + 701 "\n*I 1" }' >"$work/mods"
printf '%s\n' 'MANY,T7777.' 'GET(SRC,MODS)' 'MODIFY(P=0,N=OPL,C=0,F,L=0,Z)/*CREATE SRC/*READ MODS' 'HISTORY(OPL,OUT)' |
    "$CDC6600" run --put "SRC=$work/source" --put "MODS=$work/mods" -
