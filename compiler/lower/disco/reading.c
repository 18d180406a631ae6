/* What a term reads, and whether evaluating it out of turn is harmless. */
#include "compiler/lower/disco/world.h"

/* Calls are opened only so far, since each may double a term. */
enum { DEEPEST_OPENED = 8 };

static bool is_plain_divisor(const Term *term) {
    return term->kind == TERM_INT && term->integer > 0;
}

static Risk risk_of_operation(const Term *term) {
    Operator op = term->op;
    if (op == OP_DIV || op == OP_MOD)
        return is_plain_divisor(term->arguments.items[1]) ? RISK_NONE : RISK_FAILURE;
    if (op == OP_POWER || op == OP_FINITE)
        return RISK_FAILURE;
    bool computes = op == OP_ADD || op == OP_SUBTRACT || op == OP_MULTIPLY || op == OP_ABS ||
                    op == OP_EXTENDED_ADD || op == OP_EXTENDED_SUBTRACT;
    return computes && term->type->kind == TYPE_INT ? RISK_OVERFLOW : RISK_NONE;
}

/* Whether it is one of DisCo's own, which has one equation and no domain. */
static bool is_own_function(const Symbol *function) {
    return function->equations.count == 1 && function->equations.items[0].syntax == NULL &&
           function->constant == NULL;
}

static Risk risk_of_call(WorldLowering *w, const Symbol *function) {
    if (!is_own_function(function))
        return RISK_FAILURE;
    const Risk *known = map_get(&w->risks, function);
    if (known != NULL)
        return *known;
    Risk risk = risk_of(w, function->equations.items[0].term);
    map_put(w->arena, &w->risks, function, arena_copy(w->arena, &risk, sizeof risk));
    return risk;
}

static Risk worse(Risk a, Risk b) {
    return a > b ? a : b;
}

Risk risk_of(WorldLowering *w, const Term *term) {
    Risk risk = RISK_NONE;
    if (term->kind == TERM_OPERATION)
        risk = risk_of_operation(term);
    else if (term->kind == TERM_CALL)
        risk = risk_of_call(w, term->symbol);
    else if (term->kind == TERM_CONVERT || (term->kind == TERM_GUARDED && term->message != NULL))
        risk = RISK_FAILURE;
    else if (term->kind >= TERM_FORALL && term->generator->guard != NULL)
        risk = risk_of(w, term->generator->guard);
    EACH (i, term->arguments)
        risk = worse(risk, risk_of(w, term->arguments.items[i]));
    return risk;
}

bool mentions(const Term *term, const Variable *variable) {
    if (term->kind == TERM_VARIABLE)
        return term->variable == variable;
    EACH (i, term->arguments)
        if (mentions(term->arguments.items[i], variable))
            return true;
    return term->kind >= TERM_FORALL && term->generator->guard != NULL &&
           mentions(term->generator->guard, variable);
}

/* NULL if the term has a generator. */
static Term *substituted(Arena *arena, const Term *term, Map *values) {
    if (term->kind >= TERM_FORALL)
        return NULL;
    if (term->kind == TERM_VARIABLE && map_get(values, term->variable) != NULL)
        return map_get(values, term->variable);
    if (term->kind == TERM_LET) {
        Term *value = substituted(arena, term->arguments.items[0], values);
        map_put(arena, values, term->variable, value);
        return value != NULL ? substituted(arena, term->arguments.items[1], values) : NULL;
    }
    Term *copy = arena_copy(arena, term, sizeof *term);
    copy->arguments = (Terms){0};
    EACH (i, term->arguments) {
        Term *argument = substituted(arena, term->arguments.items[i], values);
        if (argument == NULL)
            return NULL;
        PUSH(arena, copy->arguments, argument);
    }
    return copy;
}

const Term *inlined_call(WorldLowering *w, const Term *call) {
    Map values = {0};
    if (call->kind == TERM_LET)
        return substituted(w->arena, call, &values);
    if (!is_own_function(call->symbol))
        return NULL;
    const Clause *equation = &call->symbol->equations.items[0];
    EACH (i, equation->patterns)
        map_put(w->arena, &values, equation->patterns.items[i]->variable, call->arguments.items[i]);
    return substituted(w->arena, equation->term, &values);
}

bool has_changing_index(const WorldLowering *w, const Symbol *column) {
    return map_get(&w->written, column) != NULL || w->world->creation->supplied.count > 0;
}

bool is_same_path(const Term *a, const Term *b) {
    if (a == b || a->kind != b->kind)
        return a == b;
    if (a->kind == TERM_VARIABLE)
        return a->variable == b->variable;
    return a->kind == TERM_LOAD && a->symbol == b->symbol &&
           is_same_path(a->arguments.items[0], b->arguments.items[0]);
}

/* A path needs no tests, since null and all that is inactive hold zeros. */
static Term *without_tests(Arena *arena, const Term *object) {
    const Term *value = object;
    while (value->kind == TERM_GUARDED)
        value = value->arguments.items[1];
    if (value->kind == TERM_LOAD)
        return disco_load(arena, value->symbol, without_tests(arena, value->arguments.items[0]));
    return (Term *)(value->kind == TERM_VARIABLE ? value : object);
}

static bool add_read(WorldLowering *w, Reads *reads, Read read) {
    read.object = without_tests(w->arena, read.object);
    EACH (i, *reads)
        if (reads->items[i].column == read.column && reads->items[i].is_bucket == read.is_bucket &&
            is_same_path(reads->items[i].object, read.object))
            return true;
    PUSH(w->arena, *reads, read);
    return risk_of(w, read.object) == RISK_NONE;
}

static bool add_reads_within(WorldLowering *w, Reads *reads, const Term *term, int depth) {
    if (term->kind >= TERM_FORALL)
        return false;
    if (term->kind == TERM_LET || (term->kind == TERM_CALL && is_own_function(term->symbol))) {
        const Term *body = depth < DEEPEST_OPENED ? inlined_call(w, term) : NULL;
        if (body == NULL || !add_reads_within(w, reads, body, depth + 1))
            return false;
    }
    /* An argument that the body ignores still decides whether the call exists. */
    for (size_t i = 0; i < (term->kind == TERM_LET ? 1 : term->arguments.count); i++)
        if (!add_reads_within(w, reads, term->arguments.items[i], depth))
            return false;
    return term->kind != TERM_LOAD || map_get(&w->written, term->symbol) == NULL ||
           add_read(w, reads, (Read){term->arguments.items[0], term->symbol, false});
}

bool add_reads(WorldLowering *w, Reads *reads, const Term *term) {
    return add_reads_within(w, reads, term, 0);
}

bool add_choice_reads(WorldLowering *w, Reads *reads, Choices choices) {
    bool is_known = true;
    EACH (i, choices) {
        const Candidates *candidates = &choices.items[i];
        EACH (j, candidates->lows)
            is_known &= add_reads(w, reads, candidates->lows.items[j]);
        EACH (j, candidates->highs)
            is_known &= add_reads(w, reads, candidates->highs.items[j]);
        if (candidates->kind != SOURCE_RANGE)
            is_known &= add_reads(w, reads, candidates->term);
        if (candidates->kind == SOURCE_REFERRERS && has_changing_index(w, candidates->column))
            is_known &= add_read(w, reads, (Read){candidates->term, candidates->column, true});
    }
    return is_known;
}
