/* What a term reads, and whether evaluating it out of turn is harmless. */
#include "compiler/lower/disco/world.h"

/* Calls are opened only so far, since each may double a term. */
enum { DEEPEST_OPENED = 8, MOST_ROUTES = 16 };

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

const Route *route_on(Arena *arena, const Route *from, const Symbol *column, bool is_backward) {
    return NEW(arena, Route, from, column, is_backward);
}

typedef struct {
    WorldLowering *w;
    const Map *routes;
    const View *view; /* NULL to only ask */
    int depth;
} Reader;

static bool add_routes(Reader *r, const Term *term, Routes *found) {
    Arena *arena = r->w->arena;
    if (term->kind == TERM_VARIABLE) {
        const Routes *own = map_get(r->routes, term->variable);
        for (size_t i = 0; own != NULL && i < own->count; i++)
            PUSH(arena, *found, own->items[i]);
        return own != NULL && found->count <= MOST_ROUTES;
    }
    if (term->kind == TERM_LOAD) {
        Routes objects = {0};
        bool is_known = add_routes(r, term->arguments.items[0], &objects);
        EACH (i, objects)
            PUSH(arena, *found, route_on(arena, objects.items[i], term->symbol, false));
        return is_known;
    }
    if (term->kind == TERM_GUARDED || term->kind == TERM_IF)
        return add_routes(r, term->arguments.items[1], found) &&
               (term->kind == TERM_GUARDED || add_routes(r, term->arguments.items[2], found));
    if ((term->kind != TERM_CALL && term->kind != TERM_LET) || r->depth == DEEPEST_OPENED)
        return term->kind == TERM_INT;
    Reader inner = {r->w, r->routes, r->view, r->depth + 1};
    const Term *body = inlined_call(r->w, term);
    return body != NULL && add_routes(&inner, body, found);
}

bool find_routes(WorldLowering *w, const Map *routes, const Term *term, Routes *found) {
    return add_routes(&(Reader){w, routes, NULL, 0}, term, found);
}

static bool add_reads(Reader *r, const Term *term) {
    if (term->kind >= TERM_FORALL)
        return false;
    bool opens =
        term->kind == TERM_LET || (term->kind == TERM_CALL && is_own_function(term->symbol));
    if (opens) {
        Reader inner = {r->w, r->routes, r->view, r->depth + 1};
        const Term *body = r->depth < DEEPEST_OPENED ? inlined_call(r->w, term) : NULL;
        if (body == NULL || !add_reads(&inner, body))
            return false;
    }
    /* An argument that the body ignores still decides whether the call exists. */
    for (size_t i = 0; i < (term->kind == TERM_LET ? 1 : term->arguments.count); i++)
        if (!add_reads(r, term->arguments.items[i]))
            return false;
    if (term->kind != TERM_LOAD || map_get(&r->w->written, term->symbol) == NULL)
        return true;
    Routes objects = {0};
    if (!add_routes(r, term->arguments.items[0], &objects))
        return false;
    for (size_t i = 0; r->view != NULL && i < objects.count; i++)
        PUSH(r->w->arena, r->w->dependencies,
             ((Dependency){r->view, objects.items[i], term->symbol, false}));
    return true;
}

bool find_reads(WorldLowering *w, const Map *routes, const Term *term, const View *view) {
    return add_reads(&(Reader){w, routes, view, 0}, term);
}
