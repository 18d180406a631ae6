#include "compiler/draw/trace.h"

#include <ctype.h>
#include <string.h>

static bool is_letter(char c) {
    return isalnum((unsigned char)c) || c == '_' || (c & 0x80) != 0;
}

static Span trimmed(Span span) {
    const char *text = span.source->text;
    while (span.start < span.end && isspace((unsigned char)text[span.start]))
        span.start++;
    while (span.start < span.end && isspace((unsigned char)text[span.end - 1]))
        span.end--;
    return span;
}

static bool has_at(Span span, uint32_t at, const char *word) {
    return strlen(word) <= span.end - at &&
           strncmp(span.source->text + at, word, strlen(word)) == 0;
}

/* Passes a character, or a literal in quotes. A name of VDM-SL may have an apostrophe in it. */
static uint32_t after_token(Span span, uint32_t at, int *depth) {
    const char *text = span.source->text, c = text[at];
    *depth += (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
    /* DisCo's sequences, but not the arrow of a map. */
    *depth += (c == '<') - (c == '>' && at > span.start && text[at - 1] != '-');
    bool is_in_name = at > span.start && (is_letter(text[at - 1]) || text[at - 1] == '\'');
    if (c != '"' && (c != '\'' || is_in_name))
        return at + 1;
    for (at++; at < span.end && text[at] != c; at++)
        at += text[at] == '\\';
    return at < span.end ? at + 1 : span.end;
}

static Span split(Span *rest, uint32_t end, uint32_t next) {
    Span first = {rest->source, rest->start, end};
    *rest = trimmed((Span){rest->source, next, rest->end});
    return trimmed(first);
}

Span trace_take(Span *rest, const char *separator) {
    int depth = 0;
    for (uint32_t at = rest->start; at < rest->end; at = after_token(*rest, at, &depth))
        if (depth <= 0 && has_at(*rest, at, separator))
            return split(rest, at, at + (uint32_t)strlen(separator));
    return split(rest, rest->end, rest->end);
}

Span call_name(Span call) {
    const char *text = call.source->text;
    uint32_t at = call.start;
    while (at < call.end && (is_letter(text[at]) ||
                             (at > call.start && text[at] != '\0' && strchr(".`'$", text[at]))))
        at++;
    return (Span){call.source, call.start, at};
}

Span trace_take_call(Span *rest) {
    uint32_t end = call_name(*rest).end, at = trimmed((Span){rest->source, end, rest->end}).start;
    if (!has_at(*rest, at, "("))
        return split(rest, end, end);
    int depth = 0;
    do
        at = after_token(*rest, at, &depth);
    while (at < rest->end && depth > 0);
    return depth == 0 ? split(rest, at, at) : split(rest, end, end);
}

Span call_arguments(Span call) {
    Span rest = trimmed((Span){call.source, call_name(call).end, call.end});
    return is_blank(rest) ? rest : trimmed((Span){call.source, rest.start + 1, rest.end - 1});
}

bool trace_accept(Span *rest, const char *word) {
    if (!has_at(*rest, rest->start, word))
        return false;
    split(rest, rest->start, rest->start + (uint32_t)strlen(word));
    return true;
}

bool is_blank(Span span) {
    return span.start == span.end;
}

const char *span_string(Arena *arena, Span span) {
    return arena_string(arena, span.source->text + span.start, span.end - span.start);
}
