/* What an exploration asks of the operating system. */
#ifndef CLI_SYSTEM_H
#define CLI_SYSTEM_H

#include "compiler/base/arena.h"

uint64_t available_cores(void);
/* In bytes, within the limit of the container if there is one. */
uint64_t available_memory(void);

/* Returns NULL if it cannot, and says why in `*problem`. */
const char *make_temporary_folder(Arena *arena, const char **problem);

/* Files for a program's input and output, which then has no errors shown; or NULL for specc's. */
typedef struct {
    const char *input, *output;
    bool needs_cc;
} Streams;

/* Compiles and runs the code in a process of its own, and returns its exit status. An interrupt is
 * passed on to that process. */
int run_apart(Arena *arena, const SpText *code, char **argv, const Streams *streams);

#endif
