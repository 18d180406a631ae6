/* Writing files so that a failure leaves what was there. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "compiler/base/arena.h"

typedef struct {
    const char *path; /* NULL or "-" for standard output */
    const SpText *text;
} OutputFile;

/* No file is replaced until all are written. Returns NULL, or why that could not be done. */
const char *write_outputs(Arena *arena, const OutputFile *outputs, size_t count);

bool is_standard_output(const char *path);
bool is_same_file(const char *a, const char *b);

#endif
