/* From text to syntax. compiler/syntax/parsers.h says what each of these does. */
#ifndef FRONT_FRONT_H
#define FRONT_FRONT_H

#include "compiler/syntax/parsers.h"

extern const Parsers all_parsers;

bool parse_file(Context *context, const Source *source, Units *units);
Expr *parse_expression(Context *context, const Source *source, bool in_chart);
Expr *parse_disco_expression(Context *context, const Source *source, bool *has_infinity);
Expr *parse_vdm_expression(Context *context, Span span);
TypeExpr *parse_vdm_type(Context *context, Span span);
const char *vdm_text(Context *context, const Source *source);
Mentions vdm_mentions(Context *context, const char *text, Span span);

#endif
