#!/bin/sh
# Stands in for $CC: builds generated C with sanitizers, unoptimised since that is quicker.
#
# Most of a program is its copy of the runtime. That is cut off, and $SPECC_RUNTIME, which is the
# same code built once with the same sanitizers, is linked in its place.
set -eu
for argument; do
    shift
    case $argument in
    */program.c)
        shortened=$(mktemp)
        trap 'rm -f "$shortened"' EXIT
        sed '/^#define SP_PASTED$/s/.*//; /^\/\* ---- Part 3: /,$d' "$argument" >"$shortened"
        set -- "$@" -x c "$shortened" -x none "$SPECC_RUNTIME" -lm
        ;;
    *) set -- "$@" "$argument" ;;
    esac
done
# Forced inlining would double the time.
clang "$@" -O0 -g -Dalways_inline=unused -fsanitize=address,undefined -fno-sanitize-recover=all \
    -std=c99 -Wall -Wextra -pedantic -Werror
