/* The values of tokens, and what is said about text that is no token. */
#include "compiler/front/parser.h"

#include "runtime/encoding.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

Span parser_advance(Parser *parser, size_t length) {
    uint32_t start = parser->offset;
    parser->offset += (uint32_t)length;
    return (Span){parser->source, start, parser->offset};
}

int parser_feed(Parser *parser, char *buffer, int room) {
    size_t left = parser->source->length - parser->fed;
    size_t count = left < (size_t)room ? left : (size_t)room;
    memcpy(buffer, parser->source->text + parser->fed, count);
    parser->fed += (uint32_t)count;
    return (int)count;
}

bool starts_line(Span span) {
    return span.start == 0 || span.source->text[span.start - 1] == '\n';
}

static Expr *reject(Parser *parser, Span span, const char *message) {
    diag_error(parser->context->diag, span, "%s", message);
    return ast_leaf(parser, EXPR_INVALID, span);
}

Word scan_name(Parser *parser, Span span) {
    const size_t longest = 255;
    size_t length = span_length(span);
    if (length > longest)
        diag_error(parser->context->diag, span, "a name may have at most %zu bytes", longest);
    return (Word){name_intern(parser->arena, &parser->context->names, span_bytes(span), length),
                  span};
}

Expr *scan_integer(Parser *parser, Span span) {
    errno = 0;
    bool is_hex = span_length(span) > 2 && (span_bytes(span)[1] | 0x20) == 'x';
    uint64_t magnitude = strtoull(span_bytes(span), NULL, is_hex ? 16 : 10);
    Expr *expr = ast_leaf(parser, EXPR_INT, span);
    expr->magnitude = errno == 0 ? magnitude : UINT64_MAX;
    return expr;
}

Expr *scan_serial(Parser *parser, Span span) {
    span.start++;
    return scan_integer(parser, span);
}

Expr *scan_real(Parser *parser, Span span) {
    double real = strtod(arena_string(parser->arena, span_bytes(span), span_length(span)), NULL);
    if (real - real != 0)
        return reject(parser, span, "the number is too large for a Real");
    Expr *expr = ast_leaf(parser, EXPR_REAL, span);
    expr->real = real;
    return expr;
}

static Expr *reject_byte(Parser *parser, Span at) {
    return reject(parser, at, "this byte is not UTF-8; save the file as UTF-8");
}

static Expr *reject_character(Parser *parser, Span at, const Escapes *escapes) {
    if (*span_bytes(at) != '\\')
        return reject_byte(parser, at);
    if (strncmp(span_bytes(at), "\\u{", 3) == 0 && escapes->read == sp_unescape)
        return reject(parser, at, "this is not the hexadecimal number of a Unicode character");
    return reject(parser, at,
                  arena_format(parser->arena, "unknown escape; there are %s", escapes->list));
}

Expr *scan_quoted(Parser *parser, Span span) {
    static const Escapes escapes = {sp_unescape, "\\n \\t \\r \\\\ \\\" \\' and \\u{e9}"};
    return scan_escaped(parser, span, &escapes);
}

/* A wrong guess does no harm in a name or a comment, but here it would change a value. */
static void warn_of_guess(Parser *parser, Span span) {
    for (uint32_t at = span.start; span.source->is_guessed && at < span.end; at++) {
        if ((span.source->text[at] & 0x80) != 0) {
            diag_warning(parser->context->diag, WARN_ENCODING, span,
                         "the file is not UTF-8, so this is read as Windows-1252");
            return;
        }
    }
}

Expr *scan_escaped(Parser *parser, Span span, const Escapes *escapes) {
    SpText text = {0};
    uint32_t code_point = 0;
    size_t characters = 0;
    for (uint32_t at = span.start + 1; at < span.end - 1; characters++) {
        size_t length = escapes->read(span.source->text + at, span.end - 1 - at, &code_point);
        if (length == 0) {
            sp_text_free(&text);
            return reject_character(parser, (Span){span.source, at, at + 1}, escapes);
        }
        sp_text_char(&text, code_point);
        at += (uint32_t)length;
    }
    warn_of_guess(parser, span);
    size_t length = text.length;
    Bytes string = {arena_take(parser->arena, &text), length};
    bool is_string = *span_bytes(span) == '"';
    if (!is_string && characters != 1)
        return reject(parser, span, "single quotes hold one character; a string takes \"...\"");
    Expr *expr = ast_leaf(parser, is_string ? EXPR_STRING : EXPR_CHAR, span);
    if (is_string)
        expr->string = string;
    else
        expr->magnitude = code_point;
    return expr;
}

Expr *scan_unclosed(Parser *parser, Span span) {
    parser->stray = true;
    return reject(parser, span, "the closing quote is missing on this line");
}

Expr *scan_bad_number(Parser *parser, Span span) {
    return reject(parser, span, "a number has decimal digits only, and no letter may touch it");
}

Expr *scan_curly_quotes(Parser *parser, Span span) {
    const uint32_t quote_bytes = 3;
    scan_stray(parser, (Span){span.source, span.start, span.start + quote_bytes});
    return ast_leaf(parser, EXPR_INVALID, span);
}

void scan_foreign_comment(Parser *parser, Span span) {
    diag_error(parser->context->diag, span, "a comment starts with '--' and ends with its line");
}

void scan_misspelt(Parser *parser, Span span, const char *right) {
    diag_error(parser->context->diag, span, "'%.*s' is not an operator; did you mean '%s'?",
               (int)span_length(span), span_bytes(span), right);
}

/* The scanners know the common spaces, and leave the rare ones to this. */
void scan_stray(Parser *parser, Span span) {
    Diagnostics *diag = parser->context->diag;
    uint32_t code_point = 0;
    size_t length = sp_utf8_decode(span_bytes(span), span_length(span), &code_point);
    if (parser->stray || (length == span_length(span) && sp_is_space(code_point)))
        return;
    parser->stray = true;
    const char *advice = sp_lookalike(code_point);
    if (length != span_length(span))
        reject_byte(parser, span);
    else if (code_point < ' ' || (code_point >= 0x7F && code_point < 0xA0))
        diag_error(diag, span, "stray control character U+%04X", code_point);
    else
        diag_error(diag, span, "stray '%.*s'%s", (int)length, span_bytes(span),
                   advice != NULL ? advice : "");
}
