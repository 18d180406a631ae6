/* The support of a rule or term: applications of dynamic functions to some bound variables, such
 * that wherever all of them are undefined, the rule changes nothing or the term has a known value.
 * See doc/typed-asm.md, "Infinite types". */
#ifndef SEMA_SUPPORT_H
#define SEMA_SUPPORT_H

#include "compiler/sema/expand.h"

/* What a term may be outside the support. */
enum { IS_UNDEFINED = 1, IS_FALSE = 2, IS_TRUE = 4, IS_TARGET = 8 };

typedef struct {
    Expander expander;
    Variables variables;
    const Term *target; /* of the update at hand */
    Terms loads;        /* the support so far, expanded; a search that fails leaves it as it was */
} Support;

bool support_of_rule(Support *support, const Rule *rule, const Substitution *substitution);

/* The term is expanded. */
bool support_of_term(Support *support, const Term *term, int outcomes);

/* The one of the support's variables that an expanded argument is, plus `*offset`; or NULL. */
const Variable *support_variable(Support *support, const Term *argument, int64_t *offset);

#endif
