/* What the rest of the front end asks of DisCo, and how its scanner and grammar reach each other.
 */
#ifndef FRONT_DISCO_DISCO_H
#define FRONT_DISCO_DISCO_H

#include "compiler/front/syntax_error.h"
#include "compiler/syntax/disco.h"

/* Whether a system, a DisCo module or a creation starts with the word, which starts a unit. */
bool disco_starts_at(Word word);

/* Reads the unit at `start`, and moves `outer` past it. Returns NULL if it is damaged. */
Unit *disco_parse_unit(Parser *outer, uint32_t start);

/* scan.l */

void disco_parse_text(Parser *parser);

/* wording.c */

void disco_syntax_error(Parser *parser, const SyntaxError *error);

/* build.c */

/* A word that the scanner has read, checked against the rule for identifiers. */
Word disco_identifier(Parser *parser, Span span);
/* Copies the item into the arena, and checks how deep it nests. */
DiscoItem *disco_item(Parser *parser, DiscoItem item);
void disco_check_end(Parser *parser, Words opened, Words closed);
/* Gives the formals from `first` on a type and a default. */
Formals disco_typed(Formals formals, TypeExpr *type, Expr *initial);
Formals disco_joined(Parser *parser, Formals front, Formals more);
DiscoItems disco_items(Parser *parser, DiscoItems front, DiscoItems more);
TypeExpr *disco_type(Parser *parser, TypeExprKind kind, Span span, Words name);
Expr *disco_fold(Parser *parser, Operator op, Span span, Bindings bindings, Expr *filter,
                 Expr *body);

#endif
