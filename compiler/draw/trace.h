/* The lines of a saved trace. Each is a command, a comment with what it did, or both. */
#ifndef DRAW_TRACE_H
#define DRAW_TRACE_H

#include "compiler/base/source.h"

/* All of these skip what is within brackets or quotes, and drop the blanks around a result. */

/* What comes before the first `separator`, or all. `*rest` becomes what follows it. */
Span trace_take(Span *rest, const char *separator);

/* The name at the start, with its qualifiers and arguments. */
Span trace_take_call(Span *rest);

Span call_name(Span call);
Span call_arguments(Span call);

/* Passes the word if the text starts with it. */
bool trace_accept(Span *rest, const char *word);

bool is_blank(Span span);
const char *span_string(Arena *arena, Span span);

#endif
