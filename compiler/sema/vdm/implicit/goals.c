/* What the checker makes of an implicit function, and of an `init` that has to be solved. */
#include "compiler/sema/vdm/implicit/implicit.h"

Searches *searches_of(Sema *sema) {
    if (sema->vdm->searches == NULL)
        sema->vdm->searches = NEW_ARRAY(sema->arena, Searches, 1);
    return sema->vdm->searches;
}

Goal *add_goal(Checker *c, Word word, const char *native, Variables unknowns, Term *condition) {
    Goal *goal = NEW(c->arena, Goal, c->machine, word, .unknowns = unknowns, .condition = condition,
                     .search = native_term(c, native, word.span, (Term *[]){NULL}));
    if (!c->setting->is_generic)
        PUSH(c->arena, searches_of(c->sema)->goals, goal);
    return goal;
}

const Type *tuple_type_of(Checker *c, Variables variables) {
    Types types = {0};
    EACH (i, variables)
        PUSH(c->arena, types, variables.items[i]->type);
    return type_of_parts(c->arena, TYPE_PRODUCT, types);
}

Term *with_found(Checker *c, Term *search, Variables unknowns, Term *body) {
    Variables lets = {0};
    Term *found = hold(c, &lets, retyped(c, search, tuple_type_of(c, unknowns)));
    EACH (i, unknowns)
        body = bound_term(c, unknowns.items[i], field_term(c, found, i, search->span), body);
    return close_lets(c, lets, body);
}

bool is_function_goal(const Goal *goal) {
    return goal->definition != NULL && goal->definition->kind == SYMBOL_FUNCTION;
}

Term *check_implicit_function(Checker *c, Symbol *symbol) {
    Variables unknowns = {0}, parts = {0};
    PUSH(c->arena, unknowns, new_variable(c, NULL, symbol->word.span, symbol->result));
    name_result(c, symbol->syntax, unknowns.items[0], &parts);
    Term *condition = close_lets(c, parts, check_module_condition(c, symbol->syntax->post));
    Goal *goal = add_goal(c, symbol->word, "sp_search_function", unknowns, condition);
    goal->definition = symbol;
    map_put(c->arena, &searches_of(c->sema)->functions, symbol, goal);
    return retyped(c, goal->search, symbol->result);
}

Term *with_sought_start(Checker *c, Variable *state, Symbol *predicate, Term *start) {
    Span span = state->word.span;
    Variables unknowns = {0}, lets = {0};
    PUSH(c->arena, unknowns, state);
    Goal *goal = add_goal(c, (Word){"this 'init'", span}, "sp_search_start", unknowns,
                          call_term(c, predicate, span, variable_term(c, state, span), NULL));
    Term *found = hold(c, &lets, goal->search);
    return close_lets(c, lets,
                      if_term(c, is_term(c, found, &vdm_bool), empty_block(c, span),
                              with_found(c, found, unknowns, start)));
}
