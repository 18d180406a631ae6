/* A predicate that only compares a number with parts of its free variables is the same for all the
 * numbers that are not among those parts. So `forall x : int & count(x, a) = count(x, b)` is
 * decided by the numbers in `a` and `b`, and one more. */
#include "compiler/sema/vdm/implicit/implicit.h"

#include <string.h>

enum { INDIFFERENCE_BUDGET = 10000 };

typedef enum { USE_OTHER, USE_DATA, USE_NUMBER } Use;

static const Use uses[] = {USE_OTHER, USE_DATA, USE_NUMBER};

/* A call that is being looked into. */
typedef struct Visit {
    const Symbol *callee;
    const Use *arguments;
    const struct Visit *outer;
} Visit;

typedef struct {
    Arena *arena;
    Map variables; /* to their Use */
    const Visit *visit;
    long *budget; /* negative once the number has been used in any other way */
} Survey;

static Use use_of(Survey *s, Term *term);

static void note_variable(Survey *s, const Variable *variable, Use use) {
    if (variable != NULL)
        map_put(s->arena, &s->variables, variable, &uses[use]);
}

static Use use_of_variable(const Survey *s, const Variable *variable) {
    const Use *use = map_get(&s->variables, variable);
    return use != NULL ? *use : USE_OTHER;
}

static Use without_number(const Survey *s, Use use) {
    if (use == USE_NUMBER)
        *s->budget = -1;
    return use;
}

static void note_pattern(Survey *s, const Match *match, Use use) {
    note_variable(s, match->variable, use);
    EACH (i, match->parts)
        note_pattern(s, match->parts.items[i], use);
}

static void note_bindings(Survey *s, Term *term) {
    for (size_t i = 0; term->kind == TERM_CASES && i < term->alternatives.count; i++)
        EACH (j, term->alternatives.items[i].patterns)
            note_pattern(s, term->alternatives.items[i].patterns.items[j],
                         use_of(s, term->arguments.items[j]));
    for (size_t i = 0; term->kind >= TERM_FORALL && i < term->generator->binders.count; i++) {
        const Binder *binder = &term->generator->binders.items[i];
        Use use =
            binder->kind == BINDER_COLLECTION ? use_of(s, (Term *)binder->collection) : USE_OTHER;
        note_variable(s, binder->variables.items[0], use);
        if (binder->pattern != NULL)
            note_pattern(s, binder->pattern, use);
    }
}

static void survey_call(Survey *s, const Term *call) {
    const Symbol *callee = call->symbol;
    size_t count = call->arguments.count;
    Use *arguments = NEW_ARRAY(s->arena, Use, count + 1);
    bool has_number = false;
    EACH (i, call->arguments) {
        arguments[i] = use_of(s, call->arguments.items[i]);
        has_number |= arguments[i] == USE_NUMBER;
    }
    for (const Visit *visit = s->visit; visit != NULL && has_number; visit = visit->outer)
        if (visit->callee == callee &&
            memcmp(visit->arguments, arguments, count * sizeof *arguments) == 0)
            return;
    if (!has_number)
        return;
    if (callee->kind != SYMBOL_FUNCTION || callee->body == NULL || is_implicit(callee)) {
        without_number(s, USE_NUMBER);
        return;
    }
    Survey inner = {s->arena, .visit = &(Visit){callee, arguments, s->visit}, .budget = s->budget};
    EACH (i, call->arguments)
        note_variable(&inner, callee->arguments.items[i], arguments[i]);
    without_number(s, use_of(&inner, callee->body));
}

static void survey_comparison(Survey *s, const Term *term) {
    Use a = use_of(s, term->arguments.items[0]), b = use_of(s, term->arguments.items[1]);
    if (b != USE_DATA)
        without_number(s, a);
    if (a != USE_DATA)
        without_number(s, b);
}

/* Whether all that the term has is in its first operand. */
static bool selects(const Term *term) {
    static const Operator selections[] = {OP_INDEX, OP_HD,  OP_TL,      OP_ELEMS,
                                          OP_DOM,   OP_RNG, OP_REVERSE, OP_SUBSEQUENCE};
    for (size_t i = 0; i < COUNT_OF(selections); i++)
        if (is_operation_term(term, selections[i]))
            return true;
    return term->kind == TERM_FIELD || term->kind == TERM_CONVERT ||
           (is_operation_term(term, OP_SUBTRACT) && term->type->kind == TYPE_SET);
}

static Use use_of_parts(Survey *s, Term *term) {
    note_bindings(s, term);
    Slots parts = parts_of(s->arena, term, true);
    bool is_data = selects(term);
    EACH (i, parts)
        is_data &= without_number(s, use_of(s, *parts.items[i])) == USE_DATA || i > 0;
    return is_data ? USE_DATA : USE_OTHER;
}

static Use use_of(Survey *s, Term *term) {
    if (--*s->budget < 0 || term->kind == TERM_FAIL)
        return USE_OTHER;
    if (term->kind == TERM_VARIABLE)
        return use_of_variable(s, term->variable);
    if (term->kind == TERM_CONVERT && term->role == NULL)
        return use_of(s, term->arguments.items[0]);
    if (term->kind == TERM_LET) {
        note_variable(s, term->variable, use_of(s, term->arguments.items[0]));
        return use_of(s, term->arguments.items[1]);
    }
    const Symbol *callee = callee_of(term);
    for (size_t i = 0; callee != NULL && i < callee->captures.count; i++)
        without_number(s, use_of_variable(s, callee->captures.items[i]));
    if (term->kind == TERM_CALL)
        survey_call(s, term);
    else if (is_operation_term(term, OP_EQ) || is_operation_term(term, OP_IN))
        survey_comparison(s, term);
    else
        return use_of_parts(s, term);
    return USE_OTHER;
}

Term *telling_numbers(Checker *c, const Variable *number, Term *predicate) {
    const Type *type = number->type;
    while (type->declared != NULL && type->declared->invariant == NULL)
        type = type->declared->base;
    if (type->declared != NULL || !type_is_number(type))
        return NULL;
    Span span = number->word.span;
    Survey s = {c->arena, .budget = &(long){INDIFFERENCE_BUDGET}};
    Variables free = free_variables(c->arena, predicate);
    Term *data = listed_term(c, OP_SEQ, span, (Term *[]){NULL});
    EACH (i, free) {
        note_variable(&s, free.items[i], free.items[i] == number ? USE_NUMBER : USE_DATA);
        if (free.items[i] != number)
            PUSH(c->arena, data->arguments, boxed_term(c, variable_term(c, free.items[i], span)));
    }
    without_number(&s, use_of(&s, predicate));
    return *s.budget >= 0 ? native_term(c, "sp_search_numbers", span, (Term *[]){data, NULL})
                          : NULL;
}
