#!/bin/sh
# Stands in for $CC: builds a generated program with sanitizers, unoptimised since that is quicker.
exec clang "$@" -O0 -g -fsanitize=address,undefined -fno-sanitize-recover=all \
    -std=c99 -Wall -Wextra -pedantic -Werror
