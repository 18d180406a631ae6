/* Looking through `let` and calls, for the analyses that compare terms. */
#ifndef SEMA_EXPAND_H
#define SEMA_EXPAND_H

#include "compiler/sema/checker.h"

/* What variables stand for. The empty one is NULL. */
typedef struct Substitution {
    const Variable *variable;
    const Term *term; /* NULL if nothing is known of it */
    const struct Substitution *outer;
} Substitution;

typedef struct {
    Sema *sema;
    long budget; /* expansion can be exponential; once this is spent, nothing more is known */
    int calls;   /* that are being looked into */
} Expander;

enum { DEEPEST_EXPANSION = 8 };

/* The term with its variables replaced, and without conversions. A part that is not understood
 * becomes a `let` without arguments, which equals nothing. */
const Term *expand_term(Expander *expander, const Term *term, const Substitution *substitution);

const Substitution *substitute(Expander *expander, const Variable *variable, const Term *term,
                               const Substitution *outer);

/* Binds the clause's variables to the call's arguments, which are expanded already. Returns false
 * if a pattern could fail to match. */
bool substitute_arguments(Expander *expander, const Clause *clause, Terms arguments,
                          const Substitution **substitution);

/* For expanded terms: whether they surely have the same value. */
bool terms_agree(Expander *expander, const Term *a, const Term *b);

/* Splits an expanded term into a base, or NULL for a constant, and what is added to it. */
const Term *split_offset(Expander *expander, const Term *term, int64_t *offset);

#endif
