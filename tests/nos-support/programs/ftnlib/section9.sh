#!/usr/bin/env bash
# Runs the FORTRAN examples of the Modify manual's section 9. Their text is not ours to keep, so
# section9.template only refers to it: %N stands for the Nth line that is not blank, counting from
# the heading SAMPLE FORTRAN PROGRAM, less its indentation and the arrows of the manual's notes.
# Usage: section9.sh RUN-CASES
set -euo pipefail
manual=../shared/manuals/modify-and-opledit.txt
[ -f "$manual" ] || exit 77
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

awk '
FNR == NR {
    started = started || /^### SAMPLE FORTRAN PROGRAM/
    if (started && NF) { sub(/^ +/, ""); sub(/ (<|←)$/, ""); lines[++count] = $0 }
    next
}
{
    while (match($0, /%[0-9]+/))
        $0 = substr($0, 1, RSTART - 1) lines[substr($0, RSTART + 1, RLENGTH - 1)] substr($0, RSTART + RLENGTH)
    print
}
' "$manual" "$(dirname "$0")/section9.template" >"$work/section9.cases"
"$1" "$work/section9.cases"
