/* What every stage of one compilation shares. */
#ifndef BASE_CONTEXT_H
#define BASE_CONTEXT_H

#include "compiler/base/diag.h"

#include <string.h>

typedef struct Parsers Parsers;

typedef struct {
    Arena *arena;
    Diagnostics *diag;
    const Parsers *parsers;
    Map names;
    LIST(Name) quotes;        /* each VDM-SL quote that has been scanned, with repeats */
    bool has_computed_tokens; /* some mk_token is given more than a literal */
} Context;

static inline Name context_name(Context *context, const char *text) {
    return name_intern(context->arena, &context->names, text, strlen(text));
}

#endif
