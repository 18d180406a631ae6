/* The pieces from which each notation words a syntax error. */
#include "compiler/front/syntax_error.h"

bool is_expected(const SyntaxError *error, const char *token) {
    EACH (i, error->expected)
        if (strcmp(error->expected.items[i], token) == 0)
            return true;
    return false;
}

bool is_keyword(const char *token) {
    return token[0] == '\'' && token[1] >= 'a' && token[1] <= 'z';
}

static bool is_among(const char *token, const char *tokens) {
    size_t length = strlen(token);
    for (const char *at = tokens; (at = strstr(at, token)) != NULL; at++)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

TokenNames expected_except(Parser *parser, const SyntaxError *error, const char *omitted) {
    TokenNames shown = {0};
    EACH (i, error->expected)
        if (!is_among(error->expected.items[i], omitted))
            PUSH(parser->arena, shown, error->expected.items[i]);
    return shown;
}

const char *one_of(Parser *parser, TokenNames shown) {
    SpText text = {0};
    EACH (i, shown)
        sp_text_format(&text, "%s%s",
                       i == 0                ? ""
                       : i + 1 < shown.count ? ", "
                                             : " or ",
                       shown.items[i]);
    return arena_take(parser->arena, &text);
}

const char *span_text(Parser *parser, Span span) {
    const char *bytes = span_bytes(span);
    size_t length = 0;
    while (length < span_length(span) && bytes[length] != '\n' &&
           (length < 40 || (bytes[length] & 0xC0) == 0x80))
        length++;
    return arena_string(parser->arena, bytes, length);
}

const char *suggest_keyword(Parser *parser, Span span, TokenNames tokens) {
    SpSpelling spelling = spelling_of(span_text(parser, span));
    EACH (i, tokens) {
        if (!is_keyword(tokens.items[i]))
            continue;
        const char *keyword =
            arena_string(parser->arena, tokens.items[i] + 1, strlen(tokens.items[i]) - 2);
        if (strcmp(keyword, spelling.typed) == 0)
            return "";
        sp_spelling_consider(&spelling, keyword);
    }
    return diag_suggestion(parser->context->diag, &spelling);
}

bool on_one_line(Span first, Span second) {
    return memchr(first.source->text + first.end, '\n', second.start - first.end) == NULL;
}

static bool is_text(Parser *parser, Span span, const char *text) {
    return text == NULL || strcmp(span_text(parser, span), text) == 0;
}

const char *slip_hint(Parser *parser, const SyntaxError *error, const Slip *slips, size_t count) {
    for (const Slip *slip = slips; slip != slips + count; slip++)
        if (is_text(parser, parser->token, slip->found) &&
            is_text(parser, parser->before_previous, slip->two_before) &&
            (slip->expected == NULL || is_expected(error, slip->expected)) &&
            (slip->unexpected == NULL || !is_expected(error, slip->unexpected)))
            return arena_format(parser->arena, "; %s", slip->hint);
    return NULL;
}

const char *synonym_hint(Parser *parser, Span word, const Synonym *synonyms, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (is_text(parser, word, synonyms[i].foreign))
            return arena_format(parser->arena, "; did you mean '%s'?", synonyms[i].own);
    return NULL;
}

void note_opener(Parser *parser, Span opener) {
    diag_note(parser->context->diag, opener, "to match this '%s'", span_text(parser, opener));
}

static Span after(Span span) {
    return (Span){span.source, span.end, span.end};
}

void report_missing_semicolon(Parser *parser, Span previous, Span next) {
    diag_error(parser->context->diag, after(previous), "expected ';' before '%s'",
               span_text(parser, next));
}

void report_expected(Parser *parser, const char *expectation, const char *hint) {
    Diagnostics *diag = parser->context->diag;
    if (span_length(parser->token) == 0)
        diag_error(diag, after(parser->previous), "expected %s at the end of the input",
                   expectation);
    else
        diag_error(diag, parser->token, "expected %s before '%s'%s", expectation,
                   span_text(parser, parser->token), hint);
}

void parser_check_end(Parser *parser, Word opened, Word closed) {
    if (closed.name == NULL || closed.name == opened.name)
        return;
    Diagnostics *diag = parser->context->diag;
    diag_error(diag, closed.span, "this 'end' closes '%s', not '%s'", opened.name, closed.name);
    diag_note(diag, opened.span, "'%s' starts here", opened.name);
    parser->damaged = true;
}

void parser_too_deep(Parser *parser, Span span) {
    if (!parser->too_deep)
        diag_error(parser->context->diag, span,
                   "nested more than %d levels deep; give the parts names of their own",
                   DEEPEST_NESTING);
    parser->too_deep = parser->damaged = true;
}
