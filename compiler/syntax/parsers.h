/* How the checker gets trees for the text that it comes upon: imports, the arguments of instances
 * and commands. It is handed the parsers, and so depends on no grammar. */
#ifndef SYNTAX_PARSERS_H
#define SYNTAX_PARSERS_H

#include "compiler/syntax/ast.h"

/* A name in VDM-SL text, other than a type variable or the tag of a field. */
typedef struct {
    Word word;
    bool is_external; /* it is listed in an `ext` clause */
    /* The name that follows it after a dot, or in an `ext` clause after a colon; or none. */
    Word sequel;
} Mention;

typedef LIST(Mention) Mentions;

struct Parsers {
    /* Appends the units of a file. Returns false if a syntax error may have swallowed a
     * declaration, in which case checking the rest would only report what follows from that. */
    bool (*file)(Context *context, const Source *source, Units *units);

    /* One term or rule, with the keywords of a PCM or those of a typed ASM. */
    Expr *(*expression)(Context *context, const Source *source, bool in_chart);

    /* Sets `*has_infinity` if a value in it may be infinite. */
    Expr *(*disco_expression)(Context *context, const Source *source, bool *has_infinity);

    /* After an error, these give a node of the invalid kind. */
    Expr *(*vdm_expression)(Context *context, Span span);
    TypeExpr *(*vdm_type)(Context *context, Span span);

    /* The text of a source with spaces in place of LaTeX, and of what `#ifdef` leaves out. */
    const char *(*vdm_text)(Context *context, const Source *source);

    /* In order. The span is of whole phrases that have been parsed, and `text` is from vdm_text. */
    Mentions (*vdm_mentions)(Context *context, const char *text, Span span);
};

#endif
