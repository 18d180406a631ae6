/* Evaluates terms of VDM-SL over unknowns, for the question whether some values can be given for
 * which no choice of others meets the requirements. Booleans, numbers, characters, quotes, and
 * records and tuples of these are understood, and so are most quantifiers over them. A term that
 * may fail is taken not to. */
#ifndef SEMA_LOGIC_SYMBOLIC_H
#define SEMA_LOGIC_SYMBOLIC_H

#include "compiler/sema/logic/formula.h"

typedef enum { SORT_BOOL, SORT_INT, SORT_REAL, SORT_CODE, SORT_PARTS, SORT_OPAQUE } Sort;

typedef struct Symbolic Symbolic;
typedef LIST(const Symbolic *) Symbolics;

struct Symbolic {
    Sort sort;
    const Type *type; /* bare */
    const char *text; /* in SMT-LIB; of parts, theirs in a row */
    Symbolics parts;
    Symbol *function; /* that it is a closure of, with the parts as its first arguments */
};

typedef struct Prover Prover;

struct Prover {
    Sema *sema;
    Arena *arena;
    /* Gives the result of a call, or NULL if it cannot. Most are left to call_symbolic. */
    const Symbolic *(*apply)(Prover *prover, Symbol *function, Symbolics arguments, Span span);
    Symbolics given, chosen; /* the unknowns that are not made of parts */
    Strings assumptions, requirements;
    const char *path; /* the condition under which the present term is evaluated */
    Map variables, opaque;
    size_t
        chosen_variables; /* how many variables of this call stand for something that is chosen */
    long steps;
    int depth;
    size_t quantifiers; /* of the solver's own that the present term is within */
    /* What has not been understood, so that a counterexample, or a proof, would mean nothing. */
    Span spoils_witness, spoils_proof;
};

/* symbolic.c */

const Symbolic *evaluate_symbolic(Prover *p, const Term *term);
/* The value of the body, or NULL if calls nest too deeply. */
const Symbolic *call_symbolic(Prover *p, Symbol *function, Symbolics arguments);

/* Binds its variables and adds the conditions for a match. Returns whether it is understood. */
bool add_symbolic_match(Prover *p, Strings *conditions, const Match *match, const Symbolic *value);
/* The term, which is only reached where the condition is `holds`. */
const Symbolic *evaluate_when(Prover *p, const char *condition, bool holds, const Term *term);
/* The set, if it is written out or is a range; otherwise NULL. */
const Term *listed_set(const Term *term);

/* quantifiers.c */

/* Returns NULL if it is not understood. */
const Symbolic *evaluate_quantifier(Prover *p, const Term *term);
/* Whether the text may have a variable of a quantifier that is around the present term. */
bool is_quantified(const Prover *p, const char *text);

/* unknowns.c */

SP_PRINTF(3) const Symbolic *symbolic(Prover *p, Sort sort, const char *format, ...);
const Symbolic *symbolic_parts(Prover *p, const Type *type, Symbolics parts);
const Symbolic *symbolic_integer(Prover *p, const Type *type, int64_t integer);
const Symbolic *new_unknown(Prover *p, const Type *type, bool chosen, Span span);
/* These stand for a term that is not understood. The same operands give the same unknown. */
const Symbolic *unexplained(Prover *p, const Term *term, bool chosen);
const Symbolic *opaque_term(Prover *p, const Term *term, Symbolics operands);
/* A variable for a quantifier, or NULL unless the type is a scalar one. */
const Symbolic *new_quantified(Prover *p, const Type *type, const char **sort_name);
bool is_chosen(const char *text);
void spoil(Span *spoiler, Span span);

bool is_numeric(const Symbolic *value);
const char *as_real_text(Prover *p, const Symbolic *number);
/* These return a condition, or NULL if they cannot tell. */
const char *symbolic_equality(Prover *p, const Symbolic *a, const Symbolic *b);
const char *symbolic_membership(Prover *p, const Symbolic *value, const Type *type);
const char *conjunction(Prover *p, Strings conditions);

/* With SOMETIMES_TRUE, `witness` has what add_symbolic_value needs for those that are shown. */
Answer find_counterexample(Prover *p, Symbolics shown, Map *witness);
void add_symbolic_value(SpText *text, const Symbolic *value, const Map *witness);

#endif
