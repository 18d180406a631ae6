/* Prints syntax on one line, in ASCII spelling and with the fewest parentheses, so that it parses
 * back to the same tree. */
#ifndef SYNTAX_PRINT_H
#define SYNTAX_PRINT_H

#include "compiler/syntax/ast.h"

void print_expr(SpText *text, const Expr *expr);
void print_type_expr(SpText *text, const TypeExpr *type);

const char *expr_text(Arena *arena, const Expr *expr);

/* For a message: cut short if it is long. */
const char *expr_brief(Arena *arena, const Expr *expr);

#endif
