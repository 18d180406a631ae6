/* Writes C a line at a time: indents by its braces, and wraps long lines. */
#ifndef EMIT_WRITER_H
#define EMIT_WRITER_H

#include "compiler/base/arena.h"

/* All zero is an empty writer. */
typedef struct {
    SpText text;
    int indent;
    const char *directive; /* if not NULL, it comes before each line */
} Writer;

/* A line that ends with `{` indents those after it, up to one that starts with `}`. */
SP_PRINTF(2) void write_line(Writer *writer, const char *format, ...);

/* At most one in a row. */
void write_blank(Writer *writer);

/* Moves what `part` holds to the end of `writer`, with a blank line after it. */
void write_part(Writer *writer, Writer *part);

/* A string literal for any bytes. */
const char *c_string(Arena *arena, const char *bytes, size_t length);

/* Text that is safe within a comment. */
const char *c_comment(Arena *arena, const char *text);

#endif
