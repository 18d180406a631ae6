/* The two ways from C to a running program. `argv` ends with NULL. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

#include "compiler/base/arena.h"

/* Returns false, having run nothing, if libtcc is missing or cannot compile here. */
bool run_with_libtcc(const SpText *code, char **argv, int *status);

/* Replaces this process with the program, or returns why it cannot. */
const char *run_with_cc(Arena *arena, const SpText *code, char **argv);

#endif
