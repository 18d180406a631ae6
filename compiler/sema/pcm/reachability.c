/* Warns of states that cannot be reached and of arcs that cannot fire. A guard counts as possible
 * if any values of the variables' types meet it. */
#include "compiler/sema/logic/formula.h"
#include "compiler/sema/pcm/rules.h"

typedef struct {
    Sema *sema;
    bool *occurs;   /* by event */
    bool *defaults; /* by state: it can be entered without a target within it */
    bool *possible; /* by arc: its guard */
    Arcs waiting;   /* to be looked at */
} Reach;

static void wake(Reach *r, Arcs arcs) {
    EACH (i, arcs)
        PUSH(r->sema->arena, r->waiting, arcs.items[i]);
}

static void note_effect(Reach *r, const Effect *effect) {
    EACH (i, effect->outputs) {
        const Event *event = effect->outputs.items[i].event;
        if (!r->occurs[event->index])
            wake(r, event->arcs);
        r->occurs[event->index] = true;
    }
}

static void reach(Reach *r, State *state) {
    if (state->is_reachable)
        return;
    state->is_reachable = true;
    wake(r, state->arcs);
    EACH (i, state->entries)
        note_effect(r, state->entries.items[i]);
    EACH (i, state->exits)
        note_effect(r, state->exits.items[i]);
}

static void enter_by_default(Reach *r, State *state) {
    if (r->defaults[state->index])
        return;
    r->defaults[state->index] = true;
    reach(r, state);
    EACH (i, state->children)
        if (state->is_parallel || state->children.items[i] == state->first)
            enter_by_default(r, state->children.items[i]);
}

static void fire(Reach *r, Arc *arc) {
    arc->can_fire = true;
    note_effect(r, &arc->effect);
    if (arc->target == NULL)
        return;
    enter_by_default(r, arc->target);
    for (State *state = arc->target; !state_within(arc->source, state); state = state->parent) {
        State *parent = state->parent;
        reach(r, parent);
        if (parent->is_parallel && !state_within(arc->source, parent))
            EACH (i, parent->children)
                if (parent->children.items[i] != state)
                    enter_by_default(r, parent->children.items[i]);
    }
}

static void warn(const Reach *r, const Chart *chart) {
    Diagnostics *diag = r->sema->diag;
    EACH (i, chart->states) {
        const State *state = chart->states.items[i];
        if (!state->is_reachable && state->parent->is_reachable)
            diag_warning(diag, WARN_UNREACHABLE, state->word.span,
                         "the state '%s' cannot be reached", state->label);
    }
    EACH (i, chart->arcs) {
        const Arc *arc = chart->arcs.items[i];
        if (!arc->can_fire && arc->source->is_reachable)
            diag_warning(diag, WARN_UNREACHABLE, arc->syntax->span,
                         "the arc of '%s' on '%s' cannot fire: %s", arc->source->label,
                         arc->event->word.name,
                         r->possible[i] ? "nothing emits that event"
                                        : "its predicate is never true");
    }
}

void check_reachability(Sema *sema, Chart *chart) {
    Reach r = {sema, NEW_ARRAY(sema->arena, bool, chart->events.count),
               NEW_ARRAY(sema->arena, bool, chart->states.count),
               .possible = NEW_ARRAY(sema->arena, bool, chart->arcs.count)};
    EACH (i, chart->events)
        r.occurs[i] = !chart->events.items[i]->is_internal;
    EACH (i, chart->arcs) {
        Question question = new_question(sema);
        require_guard(&question, chart->arcs.items[i]->guard, NULL);
        r.possible[i] = answer_question(&question, true) != NEVER_TRUE;
    }
    enter_by_default(&r, chart->states.items[0]);
    EACH (i, r.waiting) {
        Arc *arc = r.waiting.items[i];
        if (!arc->can_fire && arc->source->is_reachable && r.occurs[arc->event->index] &&
            r.possible[arc->index])
            fire(&r, arc);
    }
    warn(&r, chart);
}
