#!/bin/sh
# Stands in for $CC: builds generated C unoptimised, since that is quicker, and with sanitizers if
# $SPECC_SANITIZE is set. An explorer that is built so has one thread.
#
# Most of a program is its copy of the runtime. That is cut off, and $SPECC_RUNTIME, which is the
# same code built once in the same way, is linked in its place.
set -eu
for argument; do
    shift
    case $argument in
    */program.c)
        shortened=$(mktemp)
        trap 'rm -f "$shortened"' EXIT
        sed '/^#define SP_PASTED$/s/.*//; /^#define SP_THREADED$/s/.*//
            /^#pragma GCC optimize/s/.*//; /^\/\* ---- Part 3: /,$d' "$argument" >"$shortened"
        set -- "$@" -x c "$shortened" -x none "$SPECC_RUNTIME" -lm
        ;;
    *) set -- "$@" "$argument" ;;
    esac
done
if [ -z "${SPECC_SANITIZE:-}" ]; then
    cc "$@" -O0 -std=c99 -Wall -Wextra -pedantic -Werror
    exit
fi
# Forced inlining would double the time.
clang "$@" -O0 -g -Dalways_inline=unused -fsanitize=address,undefined -fno-sanitize-recover=all \
    -std=c99 -Wall -Wextra -pedantic -Werror
