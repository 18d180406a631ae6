/* How the scanner, the token filter and the grammar reach each other. */
#ifndef FRONT_TOKENS_H
#define FRONT_TOKENS_H

#include "compiler/front/parse.h"
#include "compiler/front/syntax_error.h"

int spec_scan(SPEC_STYPE *value, Span *span, void *scanner);

/* The keyword that a word is in the notation at hand, or T_NAME. T_MODULE starts one. */
int keyword_token(Parser *parser, Word word);

/* Whether the word is one like `observer` in a class's signature; only then it sets `*kind`. */
bool is_member_keyword(const Parser *parser, Word word, ItemKind *kind);

/* The next token for the grammar. */
int spec_next_token(SPEC_STYPE *value, Span *span, Parser *parser);

/* Makes the scanner go on at `parser->offset`. */
void spec_resume(Parser *parser);

void spec_parse_source(Parser *parser);
void spec_syntax_error(Parser *parser, const SyntaxError *error);

#endif
