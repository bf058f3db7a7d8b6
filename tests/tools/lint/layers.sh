#!/usr/bin/env bash
# Each kind of fault that tools/check-layers looks for is found, in a tree that has no other.
set -euo pipefail
check=$PWD/tools/check-layers
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
cd "$tree"
mkdir -p cpu6600 ppu devices emu/machine tools nos-support/{lib,programs/{a,b},kernel/{base,jobs}}
echo '#include "nos-support/lib/x.h"' | tee nos-support/lib/y.c >nos-support/programs/a/main.c
"$check"

refused() {
    echo "$2" >"$1"
    if found=$("$check" 2>&1) || [[ $found != *"$3"* ]]; then
        echo "not refused with '$3': $2 in $1"
        exit 1
    fi
    rm "$1"
}

refused cpu6600/f.c '#include "ppu/pp.h"' 'cpu6600/f.c may not include ppu/pp.h'
refused nos-support/lib/f.c '#include "nos-support/formats/modify/deck.h"' 'may not include'
refused nos-support/programs/a/f.c '#include "nos-support/programs/b/b.h"' 'may not include'
refused nos-support/kernel/base/f.c '#include "nos-support/kernel/jobs/job.h"' 'may not include'
refused nos-support/programs/a/CMakeLists.txt 'guest_program(a *.c ../b/b.c)' 'another program'
refused emu/machine/f.c '#include <SDL2/SDL.h>' 'uses the host'
refused emu/machine/f.c 'FILE *f = fopen("x", "r");' 'uses the host'
echo '#include "nos-support/lib/y.h"' >nos-support/lib/z.h
echo '#include "nos-support/lib/z.h"' >nos-support/lib/w.c
refused nos-support/lib/x.c '#include "nos-support/lib/w.h"' 'cycle of 4 modules'
