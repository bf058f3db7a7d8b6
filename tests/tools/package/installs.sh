#!/usr/bin/env bash
# installs.sh BUILD: the installed tree and the .deb each run the main example away from the
# checkout; the man page and the completion know every subcommand and option; and lintian finds only
# that there is no licence.
set -euo pipefail
build=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

runs_the_example() {
    "$1/bin/cdc6600" run "$1/share/cdc6600/examples/modify.job" >printout
    grep 'MODIFICATION COMPLETE' printout
    gzip -t "$1/share/cdc6600/system.pack.gz"
}

cmake --install "$build" --prefix "$work/first" >/dev/null
mv first moved
runs_the_example moved

# completions WORD... prints what Tab offers for the last word.
completions() {
    COMP_WORDS=(moved/bin/cdc6600 "$@")
    COMP_CWORD=$#
    _cdc6600 "${COMP_WORDS[0]}" || true
    printf '%s\n' "${COMPREPLY[@]}"
}

# shellcheck source=tools/package/completion.bash
. moved/share/bash-completion/completions/cdc6600
gzip -dc moved/share/man/man1/cdc6600.1.gz | sed 's/\\-/-/g' >manual
subcommands=$(moved/bin/cdc6600 --help | sed -n 's/^  \([a-z]\+\) .*/\1/p')
for subcommand in ${subcommands:?}; do
    echo "$subcommand"
    moved/bin/cdc6600 "$subcommand" --help >usage
    grep -ci '^example' usage
    completions "${subcommand:0:2}" | grep -cx "$subcommand"
    sed -n "/^\.SS cdc6600 $subcommand\$/,/^\.S[SH]/p" manual >section
    grep -c "cdc6600 $subcommand " section
    completions "$subcommand" -- >offered
    sed -n 's/^ \+\(-., \)\?\(--[a-z-]\+\).*/\2/p' usage | while read -r option; do
        grep -qx -- "$option" offered
        grep -q -- "^\\\\fB.*$option" section
    done
done
[ "$(completions tape ex)" = extract ]
[ "$(completions import --format u)" = update ]
[ "$(completions run --put A = man)" = manual ]
[ "$(completions export mov)" = moved ]

if command -v dpkg-deb >/dev/null; then
    cpack --config "$build/CPackConfig.cmake" -B "$work/deb" >/dev/null
    dpkg-deb --extract deb/cdc6600_*.deb unpacked
    runs_the_example unpacked/usr
    if command -v lintian >/dev/null; then
        lintian --allow-root --fail-on error,warning --suppress-tags no-copyright-file deb/cdc6600_*.deb
    fi
fi
