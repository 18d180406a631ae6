#include "compiler/sema/pcm/trial.h"

typedef struct {
    size_t taken, count;
} Choice;

typedef LIST(Choice) Choices;

/* One order of the events. */
typedef struct {
    State **active; /* by state: its active child, where a step has set that */
    Arcs fired[2], tested[2];
} Run;

typedef struct {
    Arena *arena;
    const Chart *chart;
    Choices *choices;
    size_t chosen;
    State **before; /* by state: its active child before the events, once chosen */
    Map guards;     /* by arc: itself if its guard is true, the trial if not */
    bool impossible;
} Trial;

static size_t choose(Trial *t, size_t count) {
    if (t->chosen == t->choices->count)
        t->choices->items[t->choices->count++] = (Choice){0, count};
    return t->choices->items[t->chosen++].taken;
}

static State *active_child(Trial *t, const Run *run, const State *state) {
    if (run->active[state->index] != NULL)
        return run->active[state->index];
    State **child = &t->before[state->index];
    if (*child == NULL) {
        *child = state->children.items[choose(t, state->children.count)];
        t->impossible |= !(*child)->is_reachable;
    }
    return *child;
}

/* The outermost of the state and its ancestors that is not active, or NULL. */
static State *first_inactive(Trial *t, const Run *run, State *state) {
    if (state->parent == NULL)
        return NULL;
    State *outer = first_inactive(t, run, state->parent);
    if (outer != NULL)
        return outer;
    return state->parent->is_parallel || active_child(t, run, state->parent) == state ? NULL
                                                                                      : state;
}

static bool guard_holds(Trial *t, const Arc *arc) {
    if (arc->guard == NULL || map_get(&t->guards, arc) != NULL)
        return arc->guard == NULL || map_get(&t->guards, arc) == arc;
    bool holds = choose(t, 2) == 0;
    EACH (i, arc->excluded)
        t->impossible |=
            holds && map_get(&t->guards, arc->excluded.items[i]) == arc->excluded.items[i];
    map_put(t->arena, &t->guards, arc, holds ? (const void *)arc : t);
    return holds;
}

static void activate(State **active, State *state) {
    for (; state->parent != NULL; state = state->parent)
        active[state->parent->index] = state;
}

/* Puts the states that the arc enters at their defaults, but for those that history keeps. */
static void enter_defaults(Trial *t, Run *run, const Arc *arc, const State *top) {
    History history = arc->syntax->history;
    for (size_t i = top->index; i < top->end; i++) {
        const State *state = t->chart->states.items[i];
        if (history == DEEP_HISTORY ? !state_within(state, arc->target)
                                    : history == NO_HISTORY || state != arc->target)
            run->active[i] = state->first;
    }
}

static void move(Trial *t, Run *run, Arcs fired) {
    State **tops = NEW_ARRAY(t->arena, State *, fired.count);
    EACH (i, fired)
        if (fired.items[i]->target != NULL)
            tops[i] = first_inactive(t, run, fired.items[i]->target);
    EACH (i, fired)
        if (fired.items[i]->target != NULL)
            enter_defaults(t, run, fired.items[i],
                           tops[i] != NULL ? tops[i] : fired.items[i]->target);
    EACH (i, fired)
        if (fired.items[i]->target != NULL)
            activate(run->active, fired.items[i]->target);
}

static void step(Trial *t, Run *run, const Event *event, int which) {
    EACH (i, event->arcs) {
        Arc *arc = event->arcs.items[i];
        if (!arc->can_fire || first_inactive(t, run, arc->source) != NULL)
            continue;
        PUSH(t->arena, run->tested[which], arc);
        if (guard_holds(t, arc))
            PUSH(t->arena, run->fired[which], arc);
    }
    move(t, run, run->fired[which]);
}

static const char *different_state(Trial *t, const Run runs[2], const State *state) {
    const char *difference = NULL;
    if (state->is_parallel) {
        for (size_t i = 0; i < state->children.count && difference == NULL; i++)
            difference = different_state(t, runs, state->children.items[i]);
    } else if (runs[0].active[state->index] != NULL || runs[1].active[state->index] != NULL) {
        const State *a = active_child(t, &runs[0], state), *b = active_child(t, &runs[1], state);
        difference = a == b
                         ? different_state(t, runs, a)
                         : arena_format(t->arena, "one order ends in '%s', and the other in '%s'",
                                        a->label, b->label);
    }
    return difference;
}

static const Change *change_of(const Arc *arc, const Symbol *variable) {
    EACH (i, arc->effect.changes)
        if (arc->effect.changes.items[i].variable == variable)
            return &arc->effect.changes.items[i];
    return NULL;
}

static bool has_arc(Arcs arcs, const Arc *arc) {
    EACH (i, arcs)
        if (arcs.items[i] == arc)
            return true;
    return false;
}

static bool adds_a_constant(const Change *change) {
    return change->syntax->adjusts && change->syntax->value->parts.items[1]->kind == EXPR_INT;
}

/* Whether it matters to `arc` that the change is made first. Two additions commute. */
static bool interferes(Trial *t, const Change *change, const Arc *arc, bool fires) {
    Symbols reads = {0};
    note_reads(t->arena, &reads, arc->guard);
    const Change *own = fires ? change_of(arc, change->variable) : NULL;
    for (size_t i = 0; fires && i < arc->effect.changes.count; i++)
        if (&arc->effect.changes.items[i] != own)
            note_reads(t->arena, &reads, arc->effect.changes.items[i].value);
    if (own == NULL || has_symbol(reads, change->variable))
        return has_symbol(reads, change->variable);
    bool same_constant = own->value->kind == TERM_INT && change->value->kind == TERM_INT &&
                         own->value->integer == change->value->integer;
    return !same_constant && !(adds_a_constant(own) && adds_a_constant(change));
}

/* Looks at what the event `which` assigns in one run. */
static const char *different_variable(Trial *t, const Run *run, const Run *other, int which) {
    EACH (i, run->fired[which]) {
        const Arc *arc = run->fired[which].items[i];
        EACH (j, arc->effect.changes) {
            const Change *change = &arc->effect.changes.items[j];
            bool matters = !has_arc(other->fired[which], arc);
            EACH (k, run->tested[!which])
                matters |= interferes(t, change, run->tested[!which].items[k],
                                      has_arc(run->fired[!which], run->tested[!which].items[k]));
            if (matters)
                return arena_format(t->arena, "what becomes of '%s' depends on it",
                                    change->variable->word.name);
        }
    }
    return NULL;
}

static const char *run_trial(Trial *t, const Arc *cause, const Event *const events[2]) {
    size_t count = t->chart->states.count;
    Run runs[2] = {{.active = NEW_ARRAY(t->arena, State *, count)},
                   {.active = NEW_ARRAY(t->arena, State *, count)}};
    t->before = NEW_ARRAY(t->arena, State *, count);
    if (cause != NULL)
        activate(t->before, cause->source);
    else
        EACH (i, t->chart->states)
            t->before[i] = t->chart->states.items[i]->first;
    for (int first = 0; first < 2; first++) {
        move(t, &runs[first], (Arcs){(Arc **)&cause, cause != NULL});
        step(t, &runs[first], events[first], first);
        step(t, &runs[first], events[!first], !first);
    }
    const char *difference = different_state(t, runs, t->chart->states.items[0]);
    for (int i = 0; i < 4 && difference == NULL; i++)
        difference = different_variable(t, &runs[i / 2], &runs[!(i / 2)], i % 2);
    return t->impossible ? NULL : difference;
}

const char *try_both_orders(Arena *arena, const Chart *chart, const Arc *cause, const Event *a,
                            const Event *b, long *budget) {
    const long most_for_one_pair = 2000000;
    size_t size = chart->states.count + a->arcs.count + b->arcs.count;
    Arena lasting = {0};
    Choices choices = {NEW_ARRAY(&lasting, Choice, size), 0};
    const char *difference = NULL;
    for (long spent = 0; difference == NULL && spent<most_for_one_pair && * budget> 0;) {
        Arena scratch = {0};
        Trial trial = {&scratch, chart, .choices = &choices};
        difference = run_trial(&trial, cause, (const Event *[]){a, b});
        difference = difference != NULL ? arena_format(arena, "%s", difference) : NULL;
        arena_free(&scratch);
        spent += (long)size + 1000;
        *budget -= (long)size + 1000;
        while (choices.count > 0 && ++LAST(choices).taken == LAST(choices).count)
            choices.count--;
        if (choices.count == 0)
            break;
    }
    arena_free(&lasting);
    return difference;
}
