/* Warns where one step feeds back two events whose order decides the state or a variable. */
#include "compiler/sema/pcm/rules.h"
#include "compiler/sema/pcm/trial.h"

typedef LIST(const Output *) Outputs;

typedef struct {
    Sema *sema;
    const Chart *chart;
    Map warned; /* by the two events */
    long budget;
} Racer;

static void add_outputs(Racer *r, Outputs *outputs, const Effect *effect) {
    EACH (i, effect->outputs)
        if (is_fed_back(effect->outputs.items[i].event))
            PUSH(r->sema->arena, *outputs, &effect->outputs.items[i]);
}

/* The entry effects from `state` down: toward `target` where that is within, else by default. */
static void add_entries(Racer *r, Outputs *outputs, const State *state, State *target) {
    EACH (i, state->entries)
        add_outputs(r, outputs, state->entries.items[i]);
    if (state->is_parallel)
        EACH (i, state->children)
            add_entries(r, outputs, state->children.items[i], target);
    else if (state != target && state_within(target, state))
        add_entries(r, outputs, child_toward(state, target), target);
    else if (state->first != NULL)
        add_entries(r, outputs, state->first, target);
}

/* What the arc is sure to feed back, with the states that it is sure to exit and enter. */
static Outputs outputs_of(Racer *r, const Arc *arc) {
    Outputs outputs = {0};
    State *target = arc->target, *top = target;
    while (target != NULL && !state_within(arc->source, top) &&
           !state_within(arc->source, top->parent))
        top = top->parent;
    for (const State *state = arc->source; target != NULL && state != top->parent;
         state = state->parent)
        for (size_t i = state->exits.count; i-- > 0;)
            add_outputs(r, &outputs, state->exits.items[i]);
    add_outputs(r, &outputs, &arc->effect);
    if (target != NULL)
        add_entries(r, &outputs, state_within(target, arc->source) ? target : top, target);
    return outputs;
}

static void try_pair(Racer *r, const Arc *cause, const Output *first, const Output *second) {
    const Event *a = first->event, *b = second->event;
    if (a == b || --r->budget <= 0)
        return;
    const char *key =
        arena_format(r->sema->arena, "%zu %zu", a->index < b->index ? a->index : b->index,
                     a->index < b->index ? b->index : a->index);
    if (map_get_text(&r->warned, key) != NULL)
        return;
    const char *difference = try_both_orders(r->sema->arena, r->chart, cause, a, b, &r->budget);
    if (difference == NULL)
        return;
    map_put_text(r->sema->arena, &r->warned, key, key);
    diag_warning(r->sema->diag, WARN_RACE, second->syntax->span,
                 "'%s' and '%s' are fed back by one step, and their order matters: %s",
                 a->word.name, b->word.name, difference);
    diag_note(r->sema->diag, first->syntax->span, "'%s' is emitted here", a->word.name);
}

static void try_within(Racer *r, const Arc *cause, Outputs outputs) {
    EACH (i, outputs)
        for (size_t j = 0; j < i; j++)
            try_pair(r, cause, outputs.items[j], outputs.items[i]);
}

void warn_of_races(Sema *sema, const Chart *chart) {
    Racer r = {sema, chart, .budget = 100000000};
    Outputs at_start = {0}, *of_arcs = NEW_ARRAY(sema->arena, Outputs, chart->arcs.count);
    add_entries(&r, &at_start, chart->states.items[0], chart->states.items[0]);
    try_within(&r, NULL, at_start);
    EACH (i, chart->arcs) {
        if (chart->arcs.items[i]->can_fire)
            of_arcs[i] = outputs_of(&r, chart->arcs.items[i]);
        try_within(&r, chart->arcs.items[i], of_arcs[i]);
    }
    EACH (i, chart->events) {
        EACH (j, chart->events.items[i]->pairs) {
            const ArcPair *pair = &chart->events.items[i]->pairs.items[j];
            Outputs first = of_arcs[pair->first->index], second = of_arcs[pair->second->index];
            for (size_t k = 0; pair->together && k < first.count * second.count; k++)
                try_pair(&r, pair->first, first.items[k / second.count],
                         second.items[k % second.count]);
        }
    }
}
