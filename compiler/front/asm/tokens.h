/* How the scanner, the token filter and the grammar of typed ASMs reach each other. */
#ifndef FRONT_ASM_TOKENS_H
#define FRONT_ASM_TOKENS_H

#include "compiler/front/asm/parse.h"

int asm_scan(ASM_STYPE *value, Span *span, void *scanner);

/* The next token for the grammar. */
int asm_next_token(ASM_STYPE *value, Span *span, Parser *parser);

void asm_parse_source(Parser *parser);

#endif
