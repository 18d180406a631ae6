/* Walking checked terms, and building those that a rule is made of. */
#include "compiler/sema/vdm/implicit/implicit.h"

static void add_slot(Arena *arena, Slots *slots, const void *slot) {
    if (*(Term **)slot != NULL)
        PUSH(arena, *slots, (Term **)slot);
}

static Matches patterns_of(Arena *arena, const Term *term) {
    Matches all = {0};
    for (size_t i = 0; term->kind >= TERM_FORALL && i < term->generator->binders.count; i++)
        if (term->generator->binders.items[i].pattern != NULL)
            PUSH(arena, all, (Match *)term->generator->binders.items[i].pattern);
    for (size_t i = 0; term->kind == TERM_CASES && i < term->alternatives.count; i++)
        EACH (j, term->alternatives.items[i].patterns)
            PUSH(arena, all, term->alternatives.items[i].patterns.items[j]);
    EACH (i, all) {
        const Match *match = all.items[i];
        EACH (j, match->parts)
            PUSH(arena, all, match->parts.items[j]);
    }
    return all;
}

Slots parts_of(Arena *arena, Term *term, bool with_patterns) {
    Slots slots = {0};
    EACH (i, term->arguments)
        add_slot(arena, &slots, (void *)&term->arguments.items[i]);
    for (size_t i = 0; term->kind == TERM_CASES && i < term->alternatives.count; i++)
        add_slot(arena, &slots, (void *)&term->alternatives.items[i].term);
    if (term->kind >= TERM_FORALL) {
        EACH (i, term->generator->binders) {
            Binder *binder = &term->generator->binders.items[i];
            add_slot(arena, &slots, (void *)&binder->low);
            add_slot(arena, &slots, (void *)&binder->high);
            add_slot(arena, &slots, (void *)&binder->collection);
        }
        add_slot(arena, &slots, (void *)&term->generator->guard);
    }
    Matches patterns = with_patterns ? patterns_of(arena, term) : (Matches){0};
    EACH (i, patterns)
        add_slot(arena, &slots, (void *)&patterns.items[i]->term);
    return slots;
}

Term *copy_term(Checker *c, const Term *term) {
    Term *copy = arena_copy(c->arena, term, sizeof *term);
    copy->arguments = (Terms){0};
    EACH (i, term->arguments)
        PUSH(c->arena, copy->arguments, term->arguments.items[i]);
    if (term->kind == TERM_CASES) {
        copy->alternatives = (Clauses){0};
        EACH (i, term->alternatives)
            PUSH(c->arena, copy->alternatives, term->alternatives.items[i]);
    } else if (term->kind >= TERM_FORALL) {
        copy->generator = arena_copy(c->arena, term->generator, sizeof *term->generator);
        copy->generator->binders = (Binders){0};
        EACH (i, term->generator->binders)
            PUSH(c->arena, copy->generator->binders, term->generator->binders.items[i]);
    }
    return copy;
}

Symbol *callee_of(const Term *term) {
    return term->kind == TERM_CLOSURE                             ? term->closure.symbol
           : term->kind == TERM_CALL || term->kind == TERM_ENSURE ? term->symbol
                                                                  : NULL;
}

typedef struct {
    Arena *arena;
    Variables used;
    Map bound;
} Uses;

static void add_uses(Uses *uses, Variables variables) {
    EACH (i, variables)
        PUSH(uses->arena, uses->used, variables.items[i]);
}

static void gather_uses(Uses *uses, const Term *term) {
    const Symbol *callee = callee_of(term);
    if (term->kind == TERM_VARIABLE)
        PUSH(uses->arena, uses->used, term->variable);
    if (term->kind == TERM_ASSERT)
        add_uses(uses, term->contract->values);
    if (term->kind == TERM_LET)
        map_put(uses->arena, &uses->bound, term->variable, term);
    if (callee != NULL)
        add_uses(uses, callee->captures);
    if (callee != NULL && callee->guard != NULL && term->kind == TERM_CLOSURE)
        add_uses(uses, callee->guard->captures);
    for (size_t i = 0; term->kind >= TERM_FORALL && i < term->generator->binders.count; i++)
        map_put(uses->arena, &uses->bound, term->generator->binders.items[i].variables.items[0],
                term);
    Matches patterns = patterns_of(uses->arena, term);
    EACH (i, patterns)
        if (patterns.items[i]->variable != NULL)
            map_put(uses->arena, &uses->bound, patterns.items[i]->variable, term);
    Slots parts = parts_of(uses->arena, (Term *)term, true);
    EACH (i, parts)
        gather_uses(uses, *parts.items[i]);
}

Variables free_variables(Arena *arena, const Term *term) {
    Uses uses = {.arena = arena};
    gather_uses(&uses, term);
    Variables variables = {0};
    EACH (i, uses.used) {
        if (map_get(&uses.bound, uses.used.items[i]) == NULL)
            PUSH(arena, variables, uses.used.items[i]);
        map_put(arena, &uses.bound, uses.used.items[i], term);
    }
    return variables;
}

Term *truth_term(Checker *c, Span span, bool truth) {
    return integer_term(c, &vdm_bool, span, truth);
}

Term *ordinal_term(Checker *c, Span span, int64_t index) {
    return integer_term(c, type_integers_from(index), span, index);
}

Term *and_term(Checker *c, Term *a, Term *b) {
    return a == NULL ? b : operation_term(c, OP_AND, &vdm_bool, b->span, a, b);
}

Term *implies_term(Checker *c, Term *a, Term *b) {
    return a == NULL ? b : operation_term(c, OP_IMPLIES, &vdm_bool, b->span, a, b);
}

Term *not_term(Checker *c, Term *a) {
    return operation_term(c, OP_NOT, &vdm_bool, a->span, a, NULL);
}

Term *boxed_term(Checker *c, Term *term) {
    return retyped(c, term, &type_any);
}

static Term *with_arguments(Checker *c, Term *term, Term *const *arguments) {
    for (; *arguments != NULL; arguments++)
        PUSH(c->arena, term->arguments, boxed_term(c, *arguments));
    return term;
}

Term *listed_term(Checker *c, Operator op, Span span, Term *const *parts) {
    Term *term = with_arguments(c, operation_term(c, op, &any_seq, span, NULL, NULL), parts);
    if (op == OP_TUPLE)
        term->type = type_of_any_parts(c->arena, TYPE_PRODUCT, term->arguments.count);
    return term;
}

Term *native_term(Checker *c, const char *name, Span span, Term *const *arguments) {
    return with_arguments(c, NEW(c->arena, Term, TERM_NATIVE, &type_any, span, .native = name),
                          arguments);
}

Term *bound_term(Checker *c, Variable *variable, Term *value, Term *body) {
    Term *term =
        compound_term(c, TERM_LET, body->type, body->span, retyped(c, value, variable->type), body);
    term->variable = variable;
    return term;
}

Term *known_term(Checker *c, Term *partial) {
    return retyped(c, native_term(c, "sp_search_known", partial->span, (Term *[]){partial, NULL}),
                   &vdm_bool);
}

Term *derived_term(Checker *c, SpDerivation how, Term *a, Term *b) {
    Term *none = ordinal_term(c, a->span, 0);
    return native_term(c, "sp_search_derive", a->span,
                       (Term *[]){ordinal_term(c, a->span, how), a, b != NULL ? b : none, NULL});
}

Term *undecided_term(Checker *c, Span span) {
    return native_term(c, "sp_search_opaque", span, (Term *[]){NULL});
}
