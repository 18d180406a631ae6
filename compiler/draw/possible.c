/* What guards and conditions say about an object's states. Whatever is not understood says nothing,
 * so a picture may have an arrow that no run takes, but lacks none. */
#include "compiler/draw/disco.h"

/* Functions that call each other twice over would double the work at each level. */
enum { DEEPEST_CALL = 6 };

size_t state_place(const ClassChart *chart, const Feature *state) {
    return (size_t)((Feature **)map_get(&chart->places, state) - chart->states.items);
}

bool is_one_object(const Term *a, const Term *b) {
    a = unguarded(a), b = unguarded(b);
    if (a->kind == TERM_VARIABLE && b->kind == TERM_VARIABLE)
        return a->variable == b->variable;
    return a->kind == TERM_LOAD && b->kind == TERM_LOAD && a->symbol == b->symbol &&
           a->arguments.count == 1 && is_one_object(a->arguments.items[0], b->arguments.items[0]);
}

Possible possible_anywhere(const ClassChart *chart) {
    return memset(NEW_ARRAY(chart->arena, bool, chart->states.count), true, chart->states.count);
}

Possible possible_either(const ClassChart *chart, Possible a, Possible b) {
    if (a == b)
        return a;
    bool *either = NEW_ARRAY(chart->arena, bool, chart->states.count);
    EACH (i, chart->states)
        either[i] = a[i] || b[i];
    return either;
}

bool may_be_in(const ClassChart *chart, Possible possible, const Feature *state) {
    return possible[state_place(chart, state)];
}

/* The one state of the region that is possible, or NULL. */
static const Feature *only_state(const ClassChart *chart, Possible possible, const Region *region) {
    const Feature *only = NULL;
    EACH (i, region->states) {
        if (!may_be_in(chart, possible, region->states.items[i]))
            continue;
        if (only != NULL)
            return NULL;
        only = region->states.items[i];
    }
    return only;
}

bool must_be_in(const ClassChart *chart, Possible possible, const Feature *state) {
    while (state->parent != NULL && only_state(chart, possible, state->region) == state)
        state = state->parent;
    return state->parent == NULL;
}

const Feature *innermost_state(const ClassChart *chart, Possible possible, const Feature *state) {
    const Feature *inner = NULL;
    EACH (i, state->regions) {
        const Region *region = state->regions.items[i];
        if (map_get(&chart->boxes, region) == NULL || region->states.count == 1)
            continue;
        const Feature *only = only_state(chart, possible, region);
        if (only != NULL && inner != NULL)
            return state;
        inner = only != NULL ? only : inner;
    }
    return inner != NULL ? innermost_state(chart, possible, inner) : state;
}

static Possible without_orphans(const ClassChart *chart, bool *possible) {
    for (size_t i = 1; i < chart->states.count; i++)
        possible[i] &= may_be_in(chart, possible, chart->states.items[i]->parent);
    return possible;
}

Possible possible_in(const ClassChart *chart, Possible before, const Feature *state) {
    bool *possible = arena_copy(chart->arena, before, chart->states.count);
    possible[0] = may_be_in(chart, before, state);
    for (; state->parent != NULL; state = state->parent)
        EACH (i, state->region->states)
            if (state->region->states.items[i] != state)
                possible[state_place(chart, state->region->states.items[i])] = false;
    return without_orphans(chart, possible);
}

static Possible possible_outside(const ClassChart *chart, Possible before, const Feature *state) {
    bool *possible = arena_copy(chart->arena, before, chart->states.count);
    while (state->parent != NULL && only_state(chart, before, state->region) == state)
        state = state->parent;
    possible[state_place(chart, state)] = false;
    return without_orphans(chart, possible);
}

const Feature *tested_state(const Subject *subject, const Term *term) {
    term = unguarded(term);
    if (term->kind != TERM_OPERATION)
        return NULL;
    if (term->op == OP_HOLDS)
        return tested_state(subject, term->arguments.items[0]);
    if (term->op != OP_EQ)
        return NULL;
    const Term *load = term->arguments.items[0], *ordinal = term->arguments.items[1];
    const Region *region =
        load->kind == TERM_LOAD ? map_get(&subject->chart->regions, load->symbol) : NULL;
    if (region == NULL || !is_one_object(load->arguments.items[0], subject->object))
        return NULL;
    const Feature *state = region->states.items[ordinal->integer - 1];
    return subject->changed[state_place(subject->chart, state)] ? NULL : state;
}

static Possible given(const Subject *s, Possible before, const Term *term, bool truth, int calls);

/* In the function's body, the subject is the parameter that it is passed for. */
static Possible given_call(const Subject *s, Possible possible, const Term *call, bool truth,
                           int calls) {
    if (calls == DEEPEST_CALL || call->symbol->equations.count != 1)
        return possible;
    const Clause *body = &call->symbol->equations.items[0];
    EACH (i, call->arguments) {
        if (!is_one_object(call->arguments.items[i], s->object))
            continue;
        Term parameter = {TERM_VARIABLE, .variable = body->patterns.items[i]->variable};
        possible = given(&(Subject){s->chart, &parameter, s->changed}, possible, body->term, truth,
                         calls + 1);
    }
    return possible;
}

/* A comparison that has a value has operands that exist, and data exists in its state only. */
static Possible given_value(const Subject *s, Possible possible, const Term *term, int calls) {
    if (term->kind == TERM_GUARDED)
        return given_value(s, given(s, possible, term->arguments.items[0], true, calls),
                           term->arguments.items[1], calls);
    if (term->kind == TERM_OPERATION && term->op >= OP_EQ && term->op <= OP_NEGATE)
        EACH (i, term->arguments)
            possible = given_value(s, possible, term->arguments.items[i], calls);
    return possible;
}

static Possible given_operation(const Subject *s, Possible before, const Term *term, bool truth,
                                int calls) {
    Term *const *operands = term->arguments.items;
    if (term->op == OP_NOT || term->op == OP_HOLDS) {
        /* What does not hold may be undefined instead of false. */
        bool is_certain = term->op == OP_NOT || truth;
        return is_certain ? given(s, before, operands[0], truth != (term->op == OP_NOT), calls)
                          : before;
    }
    if (term->op != OP_AND && term->op != OP_OR && term->op != OP_IMPLIES)
        return given_value(s, before, term, calls);
    Possible first = given(s, before, operands[0], truth != (term->op == OP_IMPLIES), calls);
    if (truth == (term->op == OP_AND))
        return given(s, first, operands[1], truth, calls);
    return possible_either(s->chart, first, given(s, before, operands[1], truth, calls));
}

static Possible given(const Subject *s, Possible before, const Term *term, bool truth, int calls) {
    const Feature *state = tested_state(s, term);
    if (state != NULL)
        return (truth ? possible_in : possible_outside)(s->chart, before, state);
    if (term->kind == TERM_GUARDED)
        return given(s, given(s, before, term->arguments.items[0], true, calls),
                     term->arguments.items[1], truth, calls);
    if (term->kind == TERM_CALL)
        return given_call(s, before, term, truth, calls);
    if (term->kind == TERM_OPERATION)
        return given_operation(s, before, term, truth, calls);
    return before;
}

Possible possible_given(const Subject *subject, Possible before, const Term *term, bool truth) {
    return given(subject, before, term, truth, 0);
}
