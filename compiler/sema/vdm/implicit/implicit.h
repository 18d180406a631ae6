/* Implicit definitions, as searches. doc/implicit.md describes them, and runtime/search.h what the
 * terms that are built here call.
 *
 * The checker leaves a goal for each. Once all is checked, so that calls can be looked into, each
 * goal gets its rule, which is made of ordinary terms. A term for a partial value has the type `?`.
 */
#ifndef SEMA_VDM_IMPLICIT_H
#define SEMA_VDM_IMPLICIT_H

#include "compiler/sema/vdm/vdm.h"
#include "runtime/search.h"

/* Values for some variables that make a condition true. */
typedef struct {
    Machine *module;
    Word word;
    Symbol *definition; /* NULL for a statement or a quantifier */
    Variables unknowns; /* the search gives a tuple of them, unless it is for a function */
    Term *condition;
    Term *search; /* the native call, which has no arguments until the rule is made */
    Term *inputs, *old;

    Symbol *rule;
    /* Of a function: the rule for the calls that constrain it, and what a rule calls in its place.
     */
    Symbol *links, *entry;
} Goal;

typedef struct Searches {
    LIST(Goal *) goals;
    Map functions;   /* by symbol: its goal */
    Map reached;     /* the symbols and terms that reach.c has seen */
    Map quantifiers; /* by a search for a witness: the `exists` that it is */
    Map choosers;    /* by symbol: whether it reaches an implicit function */
    Map variants;    /* by symbol: the readings of its body */
    Map type_numbers;
    Terms types;
    Symbol *world;
    int64_t site_count; /* numbers the calls and the choices */
} Searches;

/* The place in a postcondition that is being made into a rule. */
typedef struct {
    Checker *c;
    Searches *searches;
    Span span;
    Map partial;  /* by variable: the term for its partial value, while it has one */
    Terms loops;  /* the variables of the loops around it, which tell its choices apart */
    Term *caller; /* the place of the call that it is within, or 0 */
    int depth;    /* of such calls */
    /* The module whose text it is, or NULL behind a protected import, where nothing is narrowed. */
    const Machine *module;
    long budget; /* once this is spent, the rest is only tested */
} Translation;

/* What is made of a term: its partial value, or the narrowing by which it is false or true. */
typedef enum { AS_FALSE, AS_TRUE, AS_VALUE } Reading;

/* goals.c */

Searches *searches_of(Sema *sema);
/* The result of the search that it leaves is a `?`. */
Goal *add_goal(Checker *c, Word word, const char *native, Variables unknowns, Term *condition);
const Type *tuple_type_of(Checker *c, Variables variables);
/* `body`, with the unknowns bound to the tuple that the search gives. */
Term *with_found(Checker *c, Term *search, Variables unknowns, Term *body);
bool is_function_goal(const Goal *goal);

/* terms.c */

typedef LIST(Term **) Slots;

/* The terms that a term is directly made of. Those in patterns come last. */
Slots parts_of(Arena *arena, Term *term, bool with_patterns);
/* A copy whose parts, but for those in patterns, can be replaced. */
Term *copy_term(Checker *c, const Term *term);
Variables free_variables(Arena *arena, const Term *term);
/* The function that a term calls or makes a closure of, or NULL. */
Symbol *callee_of(const Term *term);
Term *truth_term(Checker *c, Span span, bool truth);
Term *ordinal_term(Checker *c, Span span, int64_t index);
/* `a` may be NULL, for true. */
Term *and_term(Checker *c, Term *a, Term *b);
Term *implies_term(Checker *c, Term *a, Term *b);
Term *not_term(Checker *c, Term *a);
Term *boxed_term(Checker *c, Term *term);
/* A tuple or a sequence of these, as `?`. The list ends with NULL. */
Term *listed_term(Checker *c, Operator op, Span span, Term *const *parts);
Term *native_term(Checker *c, const char *name, Span span, Term *const *arguments);
Term *bound_term(Checker *c, Variable *variable, Term *value, Term *body);
/* Of a partial value. */
Term *known_term(Checker *c, Term *partial);
Term *derived_term(Checker *c, SpDerivation how, Term *a, Term *b);
Term *undecided_term(Checker *c, Span span);

/* partial.c */

/* Whether the term depends on what is being sought. */
bool is_open(Translation *t, const Term *term);
Term *partial_term(Translation *t, Term *term);

/* An operation whose operands have been evaluated as far as they can be. */
typedef struct {
    Variables lets;
    Terms operands; /* as partial values */
    Term *known;    /* whether all are plain */
    Term *plain;    /* the operation, if they are */
} Evaluation;

Evaluation evaluate_operands(Translation *t, const Term *term);
/* The plain value of a partial one, or what can be said of it, as that of a narrower type. */
Term *viewed_term(Translation *t, Term *partial, const Type *from, const Type *to);

/* within.c */

Term *translate(Translation *t, Term *term, Reading reading);
/* For a `let`, a `cases`, a call or a check, by way of what is within it. Otherwise NULL. */
Term *translate_within(Translation *t, Term *term, Reading reading);
/* Whether the pattern only names parts. With `may_narrow` it may test their types too. */
bool is_naming(const Match *match, bool may_narrow);
/* Gives the variables of such a pattern their partial values, or with NULL takes them away. */
void name_parts(Translation *t, const Match *match, Term *partial, Variables *lets);

/* narrow.c */

/* States what follows if the condition is `truth`, and is false if it cannot be. */
Term *narrowing(Translation *t, Term *condition, bool truth);
Term *relation_term(Checker *c, SpRelation relation, Term *a, Term *b);
/* A value that is the same whenever the rule comes to this point, and at no other. */
Term *place_term(Translation *t);
Term *choice_term(Translation *t, const Type *type);
/* Without the conversions that check nothing. */

/* quantifiers.c */

Term *narrow_quantifier(Translation *t, Term *quantifier, bool truth);

/* reach.c */

/* Makes all that a term reaches fit for a search: loops and recursions count their steps, and a
 * bind that nothing bounds is a search itself. */
void prepare_reach(Checker *c, Term *term);
bool is_unbounded(const Binder *binder);

/* indifference.c */

/* A set of numbers, as a `?`, that has one for each way in which the predicate can go; or NULL. */
Term *telling_numbers(Checker *c, const Variable *number, Term *predicate);

/* types.c */

/* The type's number in the table. */
Term *type_number_term(Checker *c, const Type *type, Span span);
Term *world_term(Checker *c, Span span);
/* Once no more types are asked for. */
void define_world(Checker *c);

/* origins.c */

/* Where a value comes from. NULL stands for anywhere. */
typedef struct Origin Origin;

typedef struct {
    Checker *c;
    const Machine *module;
    Map origins; /* by variable */
} Tracing;

const Origin *parameter_origin(Arena *arena, const Type *type);
const Origin *origin_of(const Tracing *t, Term *term);
/* Gives origins to the variables that the term itself binds. */
void trace_bindings(Tracing *t, const Term *term);

/* A definition of the variable or, without one, a condition. */
typedef struct {
    Variable *variable;
    Term *term;
} InversionStep;

typedef struct {
    Checker *c;
    Span span;
    Map values; /* of the parts of the parameters */
    LIST(InversionStep) steps;
} Inversion;

/* Learns what it can of the parameters from the value. Gives false if that is not enough. */
bool invert(Inversion *v, const Origin *origin, Term *value);
Term *parameter_value(Inversion *v, const Origin *parameter);
/* `body`, where there are such parameters, and otherwise true. */
Term *once_inverted(const Inversion *v, Term *body);

/* links.c */

/* The module that a call leads into, or NULL if the caller's may not narrow what is there. */
const Machine *narrowed_module(const Machine *caller, const Symbol *callee);
/* Whether a call from that module may come to an implicit function that it may narrow. */
bool reaches_choice(Sema *sema, const Machine *caller, const Symbol *callee);
bool term_reaches_choice(Sema *sema, const Machine *module, Term *term);
/* Gives each function that the goal constrains a link to it. */
void add_links(Checker *c, const Goal *goal);

/* rules.c */

Translation new_translation(Checker *c, Span span, const Machine *module);
/* A function without parameters or a body yet. */
Symbol *new_helper(Checker *c, const char *prefix, Word word, const Type *result);
/* A function of one partial value, which has no body yet. */
Symbol *new_rule_symbol(Checker *c, const char *prefix, Word word, Variables captures);
Match *pattern_of_unknowns(Checker *c, Variables unknowns, bool is_tuple);
Symbol *goal_rule_symbol(Checker *c, const Goal *goal);
/* Gives the goal's search its arguments. */
void complete_search(Checker *c, const Goal *goal);
Term *rule_term(Checker *c, Symbol *rule);
/* The rule for an invariant. `test` is only applied to a plain value; either may be NULL. */
Term *invariant_rule(Checker *c, Variable *value, Term *invariant, Term *test);
Term *entry_call(Checker *c, const Goal *goal, Terms arguments);

#endif
