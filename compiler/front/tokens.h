/* How the scanner, the token filter and the grammar reach each other. */
#ifndef FRONT_TOKENS_H
#define FRONT_TOKENS_H

#include "compiler/front/parse.h"

int spec_scan(SPEC_STYPE *value, Span *span, void *scanner);

bool starts_line(Span span);

/* The keyword that a word is in the notation at hand, or T_NAME. */
int keyword_token(Parser *parser, Word word);

/* The next token for the grammar. */
int spec_next_token(SPEC_STYPE *value, Span *span, Parser *parser);

void spec_parse_source(Parser *parser);

#endif
