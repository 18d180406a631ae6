#include "compiler/base/diag.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SHOWN = 50, LONGEST_MESSAGE = 4000 };

static const char *const warning_names[] = {
#define X(id, name) name,
    WARNINGS(X)
#undef X
};

static const char *render(Diagnostics *diag, Span span, const char *severity, const char *format,
                          va_list arguments, const char *suffix) {
    Place place = span_place(span);
    SpText text = {0};
    sp_text_format(&text, "%s:%u:%u: %s: ", span.source->path, place.line, place.column, severity);
    size_t end = text.length + LONGEST_MESSAGE;
    sp_text_vformat(&text, format, arguments);
    if (text.length > end) {
        while (((unsigned char)text.data[end] & 0xC0) == 0x80) /* within a character */
            end--;
        sp_text_cut(&text, end);
        sp_text_put(&text, "...");
    }
    sp_text_format(&text, "%s\n", suffix);
    sp_text_excerpt(&text, place.line, place.excerpt);
    return arena_take(diag->arena, &text);
}

static void report(Diagnostics *diag, Span span, bool is_error, const char *text) {
    diag->errors += is_error;
    diag->dropped_latest = map_get_text(&diag->seen, text) != NULL;
    if (diag->dropped_latest)
        return;
    map_put_text(diag->arena, &diag->seen, text, text);
    PUSH(diag->arena, diag->all, ((Diagnostic){span, diag->all.count, is_error, text}));
    if (diag->context != NULL)
        diag_note(diag, diag->context_span, "%s", diag->context);
}

void diag_error(Diagnostics *diag, Span span, const char *format, ...) {
    /* Far past what is shown, nothing is gained by rendering more. */
    if (diag->is_muted || diag->errors > (size_t)20 * MOST_SHOWN) {
        diag->errors += !diag->is_muted;
        diag->dropped_latest = true;
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    report(diag, span, true, render(diag, span, "error", format, arguments, ""));
    va_end(arguments);
}

void diag_warning(Diagnostics *diag, Warning warning, Span span, const char *format, ...) {
    diag->dropped_latest = true;
    if (diag->disabled[warning] || diag->is_muted)
        return;
    bool is_error = diag->warnings_are_errors;
    const char *suffix =
        arena_format(diag->arena, " [-W%s%s]", is_error ? "error=" : "", warning_names[warning]);
    va_list arguments;
    va_start(arguments, format);
    report(diag, span, is_error,
           render(diag, span, is_error ? "error" : "warning", format, arguments, suffix));
    va_end(arguments);
}

void diag_note(Diagnostics *diag, Span span, const char *format, ...) {
    if (diag->dropped_latest)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *note = render(diag, span, "note", format, arguments, "");
    va_end(arguments);
    LAST(diag->all).text = arena_format(diag->arena, "%s%s", LAST(diag->all).text, note);
}

bool diag_enable(Diagnostics *diag, const char *name, bool enabled) {
    for (size_t i = 0; i < WARNING_COUNT; i++) {
        if (strcmp(name, warning_names[i]) == 0) {
            diag->disabled[i] = !enabled;
            return true;
        }
    }
    return false;
}

SpSpelling spelling_of(const char *typed) {
    return (SpSpelling){.typed = typed, .length = strlen(typed)};
}

const char *diag_suggestion(Diagnostics *diag, const SpSpelling *spelling) {
    SpText text = {0};
    sp_spelling_suggest(&text, spelling);
    return arena_take(diag->arena, &text);
}

static int by_place(const void *first, const void *second) {
    const Diagnostic *a = first, *b = second;
    if (a->span.source != b->span.source)
        return a->span.source->order < b->span.source->order ? -1 : 1;
    if (a->span.start != b->span.start)
        return a->span.start < b->span.start ? -1 : 1;
    return a->order < b->order ? -1 : a->order > b->order;
}

void diag_flush(Diagnostics *diag, FILE *stream) {
    if (diag->all.count > 1)
        qsort(diag->all.items, diag->all.count, sizeof(Diagnostic), by_place);
    size_t counts[2] = {0, 0};
    EACH (i, diag->all)
        if (counts[diag->all.items[i].is_error]++ < MOST_SHOWN)
            fputs(diag->all.items[i].text, stream);
    for (size_t is_error = 0; is_error < 2; is_error++)
        if (counts[is_error] > MOST_SHOWN)
            fprintf(stream, "specc: only the first %d %s are shown\n", MOST_SHOWN,
                    is_error ? "errors" : "warnings");
    diag->all.count = 0;
}
