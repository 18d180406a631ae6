/* Diagnostics. They are collected, and printed in the order of the source, each once. */
#ifndef BASE_DIAG_H
#define BASE_DIAG_H

#include "compiler/base/map.h"
#include "compiler/base/source.h"

#include <stdio.h>

#define WARNINGS(X)                                                                                \
    X(ENCODING, "encoding")                                                                        \
    X(INCONSISTENT, "inconsistent")                                                                \
    X(MISSPELT, "misspelt")                                                                        \
    X(RACE, "race")                                                                                \
    X(OWN_TIME, "own-time")                                                                        \
    X(RANGE, "range")                                                                              \
    X(REPEATED, "repeated")                                                                        \
    X(UNDECIDED, "undecided")                                                                      \
    X(UNINITIALISED, "uninitialised")                                                              \
    X(UNREACHABLE, "unreachable")

typedef enum {
#define X(id, name) WARN_##id,
    WARNINGS(X)
#undef X
        WARNING_COUNT
} Warning;

typedef struct {
    Span span;
    size_t order;
    bool is_error;
    const char *text;
} Diagnostic;

typedef struct {
    Arena *arena;
    bool disabled[WARNING_COUNT], warnings_are_errors;
    bool is_muted; /* while a term is checked only to learn its type */
    size_t errors;
    LIST(Diagnostic) all;
    Map seen;
    bool dropped_latest; /* so its notes are dropped too */
    /* A note that every diagnostic gets while it is set, such as which instance is being checked.
     */
    const char *context;
    Span context_span;
} Diagnostics;

SP_PRINTF(3) void diag_error(Diagnostics *diag, Span span, const char *format, ...);
SP_PRINTF(4)
void diag_warning(Diagnostics *diag, Warning warning, Span span, const char *format, ...);

/* Belongs to the latest error or warning. */
SP_PRINTF(3) void diag_note(Diagnostics *diag, Span span, const char *format, ...);

/* Returns false if no warning has that name. */
bool diag_enable(Diagnostics *diag, const char *name, bool enabled);

SpSpelling spelling_of(const char *typed);

/* "; did you mean ...?", or nothing. */
const char *diag_suggestion(Diagnostics *diag, const SpSpelling *spelling);

void diag_flush(Diagnostics *diag, FILE *stream);

#endif
