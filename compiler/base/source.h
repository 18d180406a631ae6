/* Source texts and places in them. A text is UTF-8 with LF line ends, however its file was saved.
 */
#ifndef BASE_SOURCE_H
#define BASE_SOURCE_H

#include "compiler/base/arena.h"

#include <stdio.h>

typedef struct {
    const char *path, *text;
    uint32_t length;
    uint32_t first_line;
    size_t order; /* among the sources of a compilation */
    LIST(uint32_t) line_starts;
    bool is_built_in;
    bool is_guessed; /* it was not UTF-8, and has been read as Windows-1252 */
} Source;

/* The bytes from `start` up to `end`. */
typedef struct {
    const Source *source;
    uint32_t start, end;
} Span;

typedef struct {
    uint32_t line, column; /* from 1; a column counts characters */
    SpExcerpt excerpt;
} Place;

Source *source_from_bytes(Arena *arena, const char *path, const char *bytes, size_t length);

/* Returns NULL and leaves the cause in errno if the file cannot be read. */
Source *source_read(Arena *arena, const char *path);

/* Adds the whole file to `bytes`. Returns false and leaves the cause in errno if it cannot. */
bool file_read(const char *path, SpText *bytes);
bool stream_read(FILE *stream, SpText *bytes);

static inline const char *span_bytes(Span span) {
    return span.source->text + span.start;
}

static inline size_t span_length(Span span) {
    return span.end - span.start;
}

Span span_join(Span first, Span last);
Place span_place(Span span);

#endif
