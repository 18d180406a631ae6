#include "compiler/sema/pcm/chart.h"

bool state_within(const State *state, const State *outer) {
    return state->index >= outer->index && state->index < outer->end;
}

State *common_ancestor(State *a, const State *b) {
    while (!state_within(b, a))
        a = a->parent;
    return a;
}

bool states_concurrent(State *a, const State *b) {
    const State *common = common_ancestor(a, b);
    return common != a && common != b && common->is_parallel;
}

State *child_toward(const State *outer, State *state) {
    while (state->parent != outer)
        state = state->parent;
    return state;
}

bool arcs_may_fire_together(const Arc *a, const Arc *b) {
    const State *common = common_ancestor(a->source, b->source);
    if (a->event != b->event ||
        (common != a->source && common != b->source && !common->is_parallel))
        return false;
    EACH (i, a->excluded)
        if (a->excluded.items[i] == b)
            return false;
    return true;
}

bool is_fed_back(const Event *event) {
    return event->is_input || event->is_internal;
}

bool has_symbol(Symbols symbols, const Symbol *symbol) {
    EACH (i, symbols)
        if (symbols.items[i] == symbol)
            return true;
    return false;
}

/* No function that a chart can call reads its variables. */
void note_reads(Arena *arena, Symbols *symbols, const Term *term) {
    if (term == NULL)
        return;
    if (term->kind == TERM_LOAD && !has_symbol(*symbols, term->symbol))
        PUSH(arena, *symbols, term->symbol);
    EACH (i, term->arguments)
        note_reads(arena, symbols, term->arguments.items[i]);
    if (term->kind < TERM_FORALL)
        return;
    note_reads(arena, symbols, term->generator->guard);
    EACH (i, term->generator->binders) {
        const Binder *binder = &term->generator->binders.items[i];
        note_reads(arena, symbols, binder->low);
        note_reads(arena, symbols, binder->high);
        note_reads(arena, symbols, binder->collection);
    }
}
