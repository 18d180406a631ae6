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

static Term *add_search(Checker *c, Word word, const char *native, Variables unknowns,
                        Generator *rest) {
    Term *condition = rest->binders.count > 0 ? NEW(c->arena, Term, TERM_EXISTS, &vdm_bool,
                                                    word.span, .generator = rest)
                                              : rest->guard;
    Goal *goal = add_goal(c, word, native, unknowns, condition);
    goal->rule = goal_rule_symbol(c, goal);
    complete_search(c, goal);
    return goal->search;
}

static void search_choice(Checker *c, Term *term) {
    Term *rest = copy_term(c, term);
    Variables unknowns = take_unbounded(c, rest->generator);
    if (unknowns.count == 0)
        return;
    Term *search = add_search(c, (Word){"this 'let'", term->span}, "sp_search_operation", unknowns,
                              rest->generator);
    *term = *with_found(c, search, unknowns,
                        rest->generator->binders.count > 0
                            ? rest
                            : retyped(c, term->arguments.items[0], term->type));
}

/* The variables without bounds run over all that the search finds. */
static void search_comprehension(Checker *c, Term *term) {
    Generator *rest = copy_term(c, term)->generator;
    Variables unknowns = take_unbounded(c, rest);
    if (unknowns.count == 0)
        return;
    Term *search =
        add_search(c, (Word){"this bind", term->span}, "sp_search_every", unknowns, rest);
    Match *pattern = pattern_of_unknowns(c, unknowns, true);
    Binder found = {BINDER_COLLECTION, .pattern = pattern,
                    .collection = retyped(
                        c, search, type_of_elements(c->arena, TYPE_SET, pattern->type, false))};
    PUSH(c->arena, found.variables, new_variable(c, NULL, term->span, pattern->type));
    term->generator =
        NEW(c->arena, Generator, .guard = rest->binders.count > 0 ? rest->guard : NULL);
    PUSH(c->arena, term->generator->binders, found);
    EACH (i, rest->binders)
        PUSH(c->arena, term->generator->binders, rest->binders.items[i]);
}

/* The `exists` over finitely many values that says the same, as a `?`; or NULL. */
static Term *without_search(Checker *c, const Term *exists) {
    Term *finite = copy_term(c, exists);
    Binder *binder = &finite->generator->binders.items[0];
    if (finite->generator->binders.count > 1 || binder->pattern != NULL)
        return NULL;
    Variable *number = binder->variables.items[0];
    Term *numbers = telling_numbers(c, number, finite->generator->guard);
    if (numbers == NULL)
        return NULL;
    binder->collection = retyped(c, numbers, &any_set);
    binder->pattern = type_match(c, &type_any, variable_match(c, number), exists->span);
    binder->variables = (Variables){0};
    PUSH(c->arena, binder->variables, new_variable(c, NULL, exists->span, &type_any));
    return boxed_term(c, finite);
}

/* `forall` holds if there is no counterexample. */
static void search_quantifier(Checker *c, Term *term) {
    bool is_forall = term->kind == TERM_FORALL;
    Term *exists = copy_term(c, term);
    if (is_forall)
        exists->generator->guard =
            and_term(c, term->generator->guard, not_term(c, term->arguments.items[0]));
    exists->kind = TERM_EXISTS;
    exists->arguments = (Terms){0};
    Generator *rest = copy_term(c, exists)->generator;
    Variables unknowns = take_unbounded(c, rest);
    if (unknowns.count == 0)
        return;
    Term *search = without_search(c, exists);
    if (search == NULL)
        search = add_search(c, (Word){is_forall ? "this 'forall'" : "this 'exists'", term->span},
                            "sp_search_exists", unknowns, rest);
    map_put(c->arena, &searches_of(c->sema)->quantifiers, search, exists);
    Term *found = retyped(c, search, &vdm_bool);
    *term = *(is_forall ? not_term(c, found) : found);
}

/* The same condition, in a form that builds no large set. */
static Term *without_large_sets(Checker *c, Term *term) {
    if (!is_operation_term(term, OP_IN))
        return term;
    Term *element = term->arguments.items[0], *set = unconverted(term->arguments.items[1]);
    if (is_operation_term(set, OP_POWER_SET) && element->type->kind == TYPE_SET)
        return operation_term(c, OP_LE, &vdm_bool, term->span, element, set->arguments.items[0]);
    if (!is_operation_term(set, OP_RANGE) || element->type->kind != TYPE_INT)
        return term;
    Variables lets = {0};
    element = hold(c, &lets, element);
    Term *const *ends = set->arguments.items;
    return close_lets(c, lets,
                      and_term(c, operation_term(c, OP_LE, &vdm_bool, term->span, ends[0], element),
                               operation_term(c, OP_LE, &vdm_bool, term->span, element, ends[1])));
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
    *term = *without_large_sets(c, term);
    Slots parts = parts_of(c->arena, term, true);
    EACH (i, parts)
        prepare_reach(c, *parts.items[i]);
    Symbol *callee = callee_of(term);
    if (callee != NULL && callee->body != NULL && map_get(&searches->functions, callee) == NULL)
        reach_symbol(c, callee);
    if (term->kind == TERM_WHILE)
        term->arguments.items[0] = and_term(c, step_term(c, term->span), term->arguments.items[0]);
    if (term->kind < TERM_FORALL)
        return;
    Term **guard = &term->generator->guard;
    *guard =
        *guard != NULL ? and_term(c, step_term(c, term->span), *guard) : step_term(c, term->span);
    if (term->kind == TERM_FORALL || term->kind == TERM_EXISTS)
        search_quantifier(c, term);
    else if (term->kind == TERM_CHOICE && term->type != &type_void)
        search_choice(c, term);
    else if (term->kind == TERM_COMPREHENSION)
        search_comprehension(c, term);
}
