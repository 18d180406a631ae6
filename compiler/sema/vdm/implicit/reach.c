/* What a postcondition reaches, through calls too, is changed in place so that a search can bound
 * it. Outside a search it gives the same values as before. */
#include "compiler/sema/vdm/implicit/implicit.h"

static const char under_way, finished;

static Term *step_term(Checker *c, Span span) {
    return retyped(c, native_term(c, "sp_search_step", span, (Term *[]){NULL}), &vdm_bool);
}

bool is_unbounded(const Binder *binder) {
    return binder->kind == BINDER_COLLECTION && binder->collection->kind == TERM_FAIL;
}

/* Binds the variables that have no bounds to unknowns, which it returns. */
static Variables take_unbounded(Checker *c, Generator *generator) {
    Variables unknowns = {0};
    Binders kept = {0};
    EACH (i, generator->binders) {
        Binder binder = generator->binders.items[i];
        Variable *variable = binder.variables.items[0];
        if (is_unbounded(&binder) && binder.pattern == NULL) {
            PUSH(c->arena, unknowns, variable);
            continue;
        }
        if (is_unbounded(&binder)) {
            Span span = variable->word.span;
            PUSH(c->arena, unknowns, new_variable(c, NULL, span, variable->type));
            binder.collection = operation_term(c, OP_SET, binder.collection->type, span,
                                               variable_term(c, LAST(unknowns), span), NULL);
        }
        PUSH(c->arena, kept, binder);
    }
    generator->binders = kept;
    return unknowns;
}

/* `forall` holds if there is no counterexample. */
static void search_quantifier(Checker *c, Term *term) {
    Term *witness = copy_term(c, term);
    Variables unknowns = take_unbounded(c, witness->generator);
    if (unknowns.count == 0)
        return;
    bool is_forall = term->kind == TERM_FORALL;
    if (is_forall)
        witness->generator->guard =
            and_term(c, term->generator->guard, not_term(c, term->arguments.items[0]));
    witness->kind = TERM_EXISTS;
    witness->arguments = (Terms){0};
    Goal *goal = add_goal(c, (Word){is_forall ? "this 'forall'" : "this 'exists'", term->span},
                          "sp_search_exists", unknowns,
                          witness->generator->binders.count > 0 ? witness : witness->generator->guard);
    goal->rule = goal_rule_symbol(c, goal);
    complete_search(c, goal);
    map_put(c->arena, &searches_of(c->sema)->quantifiers, term, copy_term(c, term));
    Term *found = retyped(c, goal->search, &vdm_bool);
    *term = *(is_forall ? not_term(c, found) : found);
}

/* Every cycle of calls comes back to a function that is under way. */
static void reach_symbol(Checker *c, Symbol *symbol) {
    Map *reached = &searches_of(c->sema)->reached;
    const char *progress = map_get(reached, symbol);
    map_put(c->arena, reached, symbol, progress == NULL ? &under_way : &finished);
    if (progress == &under_way && symbol->kind == SYMBOL_FUNCTION) {
        Term **body = &symbol->body;
        while ((*body)->kind == TERM_MEASURE || (*body)->kind == TERM_ASSERT)
            body = &(*body)->arguments.items[1];
        *body = bound_term(c, new_variable(c, NULL, symbol->word.span, &vdm_bool),
                           step_term(c, symbol->word.span), *body);
    } else if (progress == NULL) {
        prepare_reach(c, symbol->body);
        map_put(c->arena, reached, symbol, &finished);
    }
}

void prepare_reach(Checker *c, Term *term) {
    Searches *searches = searches_of(c->sema);
    if (map_get(&searches->reached, term) != NULL)
        return;
    map_put(c->arena, &searches->reached, term, &finished);
    Slots parts = parts_of(c->arena, term, true);
    EACH (i, parts)
        prepare_reach(c, *parts.items[i]);
    Symbol *callee = callee_of(term);
    if (callee != NULL && callee->body != NULL && callee->kind != SYMBOL_VALUE &&
        map_get(&searches->functions, callee) == NULL)
        reach_symbol(c, callee);
    if (term->kind == TERM_WHILE)
        term->arguments.items[0] = and_term(c, step_term(c, term->span), term->arguments.items[0]);
    if (term->kind < TERM_FORALL)
        return;
    Term **guard = &term->generator->guard;
    *guard = *guard != NULL ? and_term(c, step_term(c, term->span), *guard) : step_term(c, term->span);
    if (term->kind == TERM_FORALL || term->kind == TERM_EXISTS)
        search_quantifier(c, term);
}
