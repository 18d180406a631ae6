/* Writing files so that a failure leaves what was there. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "compiler/base/arena.h"

/* A NULL path or "-" is standard output. Returns NULL, or why the text could not be written. */
const char *write_output(Arena *arena, const char *path, const SpText *text);

bool is_same_file(const char *a, const char *b);

#endif
