/* From text to syntax. */
#ifndef FRONT_FRONT_H
#define FRONT_FRONT_H

#include "compiler/syntax/ast.h"

/* Appends the units of a file. Returns false if a syntax error may have swallowed a declaration,
 * in which case checking the rest would only report what follows from that. */
bool parse_file(Context *context, const Source *source, Units *units);

/* Parses one term or rule, with the keywords of a PCM or those of a typed ASM. */
Expr *parse_expression(Context *context, const Source *source, bool in_chart);

/* Parses one expression of VDM-SL. After an error, it is EXPR_INVALID. */
Expr *parse_vdm_expression(Context *context, const Source *source);

/* Sets `*has_infinity` if a value in it may be infinite. */
Expr *parse_disco_expression(Context *context, const Source *source, bool *has_infinity);

#endif
