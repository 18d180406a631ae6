/* What a grammar knows of a syntax error, and the pieces from which a notation words it. */
#ifndef FRONT_SYNTAX_ERROR_H
#define FRONT_SYNTAX_ERROR_H

#include "compiler/front/parser.h"

/* 'x' is literal, and anything else describes. */
typedef LIST(const char *) TokenNames;

typedef struct {
    const char *found; /* the name of the unexpected token */
    TokenNames expected, all;
    bool opener_unclosed; /* the innermost opener's partner is among the expected */
} SyntaxError;

/* A slip that people make. NULL in a condition means that it does not matter. */
typedef struct {
    const char *found, *expected, *unexpected, *two_before;
    const char *hint;
} Slip;

/* What other languages call a thing. */
typedef struct {
    const char *foreign, *own;
} Synonym;

bool is_expected(const SyntaxError *error, const char *token);
bool is_keyword(const char *token);
bool on_one_line(Span first, Span second);

/* The start of a text, short enough for a message. */
const char *span_text(Parser *parser, Span span);

/* Each name in `omitted` stands between spaces. */
TokenNames expected_except(Parser *parser, const SyntaxError *error, const char *omitted);
const char *one_of(Parser *parser, TokenNames shown);

/* A suggestion of the keyword among `tokens` that the word at `span` resembles, or "". */
const char *suggest_keyword(Parser *parser, Span span, TokenNames tokens);

/* These return the end of a message, or NULL. */
const char *slip_hint(Parser *parser, const SyntaxError *error, const Slip *slips, size_t count);
const char *synonym_hint(Parser *parser, Span word, const Synonym *synonyms, size_t count);

void report_expected(Parser *parser, const char *expectation, const char *hint);
void report_missing_semicolon(Parser *parser, Span previous, Span next);
void note_opener(Parser *parser, Span opener);

#endif
