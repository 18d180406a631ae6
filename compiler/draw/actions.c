/* The arrows that a DisCo action gives. The body is followed once for each object and each region
 * that it moves, and an arrow leads from where the object may have been to where it ends up. */
#include "compiler/draw/disco.h"

/* An action that may start in any of more states than this has one arrow, from the border. */
enum { MOST_FANNED = 3 };

/* One way through the body so far. */
typedef struct {
    Possible start;
    const Move *move;       /* the latest within the region, or NULL */
    const char *conditions; /* around that move, or NULL */
    bool has_left;          /* it has been elsewhere before, so the move enters its state anew */
} Outcome;

typedef LIST(Outcome) Outcomes;

typedef struct {
    Diagram *diagram;
    Subject subject;
    const Region *region;
} Walk;

static const Move *move_among(const Move *outer, const Region *region) {
    EACH (i, outer->inner)
        if (outer->inner.items[i]->state->region == region)
            return outer->inner.items[i];
    return NULL;
}

/* The part of an object's move that names a state of the region, or NULL. */
static const Move *move_in(const Move *whole, const Region *region) {
    const Feature *holder = region->initial->parent;
    const Move *outer = holder->parent != NULL ? move_in(whole, holder->region) : whole;
    return outer != NULL && outer->state == holder ? move_among(outer, region) : NULL;
}

static bool leaves(const Move *whole, const Feature *state) {
    for (; state->parent != NULL; state = state->parent) {
        const Move *move = move_in(whole, state->region);
        if (move != NULL && move->state != state)
            return true;
    }
    return false;
}

static void add_outcome(const Walk *w, Outcomes *outcomes, Outcome outcome) {
    if (!outcome.start[0])
        return;
    EACH (i, *outcomes) {
        Outcome *same = &outcomes->items[i];
        if (same->move == outcome.move) {
            same->start = possible_either(w->subject.chart, same->start, outcome.start);
            same->has_left |= outcome.has_left;
            return;
        }
    }
    PUSH(w->diagram->arena, *outcomes, outcome);
}

static void mark_changed(const Walk *w, const Move *outer, Possible start) {
    const ClassChart *chart = w->subject.chart;
    EACH (i, outer->inner) {
        const Move *move = outer->inner.items[i];
        mark_changed(w, move, start);
        if (move->fixed != NULL || must_be_in(chart, start, move->state))
            continue;
        EACH (j, chart->states)
            for (const Feature *state = chart->states.items[j]; state != NULL;
                 state = state->parent)
                w->subject.changed[j] |= state->region == move->state->region;
    }
}

/* A second move to one state adds to what the first has entered within it. */
static void add_moved(const Walk *w, Outcomes *after, Outcome outcome, const Move *move,
                      const char *conditions) {
    bool is_again = move != NULL && outcome.move != NULL && outcome.move->state == move->state;
    bool counts = is_again ? move->inner.count > 0 : move != NULL && move->fixed == NULL;
    if (!counts || (is_again && outcome.move->inner.count > 0))
        add_outcome(w, after, outcome);
    if (counts)
        add_outcome(w, after,
                    (Outcome){outcome.start, move, conditions,
                              outcome.has_left || (outcome.move != NULL && !is_again)});
}

static Outcomes follow_move(const Walk *w, Outcomes before, const Move *whole,
                            const char *conditions) {
    Outcomes after = {0};
    EACH (i, before) {
        mark_changed(w, whole, before.items[i].start);
        if (leaves(whole, w->region->initial->parent))
            add_outcome(w, &after, (Outcome){.start = before.items[i].start});
        else
            add_moved(w, &after, before.items[i], move_in(whole, w->region), conditions);
    }
    return after;
}

/* A test of the region itself is left out, since the arrow's source shows it, and so are the
 * conditions before an `elsif`. */
static const char *with_condition(const Walk *w, const char *outer, const Statement *statement,
                                  bool truth) {
    Arena *arena = w->diagram->arena;
    const Feature *state = tested_state(&w->subject, statement->term);
    bool has_elsif =
        statement->otherwise.count == 1 && statement->otherwise.items[0]->kind == DO_IF;
    if ((state != NULL && state->region == w->region) || (!truth && has_elsif))
        return outer;
    const char *own = span_line(arena, statement->condition->span);
    own = truth ? own : arena_format(arena, state != NULL ? "not %s" : "not (%s)", own);
    return outer != NULL ? arena_format(arena, "%s, %s", outer, own) : own;
}

static Outcomes follow(const Walk *w, Outcomes outcomes, Statements body, const char *conditions);

static Outcomes follow_if(const Walk *w, Outcomes before, const Statement *statement,
                          const char *conditions) {
    size_t states = w->subject.chart->states.count;
    Walk branches[2] = {*w, *w};
    Outcomes after = {0};
    for (int i = 0; i < 2; i++) {
        Outcomes taken = {0};
        EACH (j, before) {
            Outcome outcome = before.items[j];
            outcome.start = possible_given(&w->subject, outcome.start, statement->term, i == 0);
            add_outcome(w, &taken, outcome);
        }
        branches[i].subject.changed = arena_copy(w->diagram->arena, w->subject.changed, states);
        taken = follow(&branches[i], taken, i == 0 ? statement->body : statement->otherwise,
                       with_condition(w, conditions, statement, i == 0));
        EACH (j, taken)
            add_outcome(w, &after, taken.items[j]);
    }
    for (size_t i = 0; i < states; i++)
        w->subject.changed[i] = branches[0].subject.changed[i] || branches[1].subject.changed[i];
    return after;
}

static Outcomes follow(const Walk *w, Outcomes outcomes, Statements body, const char *conditions) {
    EACH (i, body) {
        const Statement *statement = body.items[i];
        if (statement->kind == DO_IF)
            outcomes = follow_if(w, outcomes, statement, conditions);
        EACH (j, statement->alterations) {
            const Alteration *alteration = &statement->alterations.items[j];
            if (alteration->move != NULL && is_one_object(alteration->object, w->subject.object))
                outcomes = follow_move(w, outcomes, alteration->move, conditions);
        }
    }
    return outcomes;
}

static void connect_move(const Walk *w, Box *from, const Move *move, const char *label) {
    if (move->inner.count == 0)
        diagram_connect(w->diagram, ARROW_PLAIN, from,
                        map_get(&w->subject.chart->boxes, move->state), label);
    EACH (i, move->inner)
        connect_move(w, from, move->inner.items[i], label);
}

/* A transition to an active state changes nothing, so it has no arrow. */
static bool draw_outcome(const Walk *w, Outcome outcome, const char *name) {
    const ClassChart *chart = w->subject.chart;
    Features states = w->region->states;
    Boxes sources = {0};
    const char *label = outcome.conditions == NULL
                            ? name
                            : arena_format(chart->arena, "%s [%s]", name, outcome.conditions);
    bool is_from_any = states.count > MOST_FANNED + 1;
    EACH (i, states) {
        const Feature *source = innermost_state(chart, outcome.start, states.items[i]);
        bool is_possible = may_be_in(chart, outcome.start, states.items[i]);
        is_from_any &= is_possible && source == states.items[i];
        if (is_possible && (outcome.has_left || states.items[i] != outcome.move->state))
            PUSH(chart->arena, sources, map_get(&chart->boxes, source));
    }
    if (is_from_any)
        connect_move(w, map_get(&chart->boxes, w->region), outcome.move, label);
    for (size_t i = 0; !is_from_any && i < sources.count; i++)
        connect_move(w, sources.items[i], outcome.move, label);
    return sources.count > 0;
}

/* An action with all its layers, and the objects whose states it may read or change. */
typedef struct {
    Diagram *diagram;
    const Map *charts;
    const Action *action;
    Conjuncts guard;
    Statements body;
    Terms objects;
    Map moved; /* the regions that the body names */
} Plot;

static void note_regions(Plot *p, const Move *outer) {
    EACH (i, outer->inner) {
        map_put(p->diagram->arena, &p->moved, outer->inner.items[i]->state->region, p);
        note_regions(p, outer->inner.items[i]);
    }
}

static void note_moves(Plot *p, Statements body) {
    EACH (i, body) {
        EACH (j, body.items[i]->alterations) {
            const Alteration *alteration = &body.items[i]->alterations.items[j];
            if (alteration->move == NULL)
                continue;
            note_regions(p, alteration->move);
            bool is_new = true;
            EACH (k, p->objects)
                is_new &= !is_one_object(p->objects.items[k], alteration->object);
            if (is_new)
                PUSH(p->diagram->arena, p->objects, alteration->object);
        }
        note_moves(p, body.items[i]->body);
        note_moves(p, body.items[i]->otherwise);
    }
}

static const char *object_name(Arena *arena, const Term *object) {
    if (object->kind == TERM_GUARDED)
        return object_name(arena, object->arguments.items[1]);
    if (object->kind == TERM_LOAD)
        return arena_format(arena, "%s.%s", object_name(arena, object->arguments.items[0]),
                            object->symbol->word.name);
    return object->kind == TERM_VARIABLE ? object->variable->word.name : "...";
}

/* With the role, if the action has another object of the class. */
static const char *name_for(const Plot *p, const Term *object) {
    EACH (i, p->objects)
        if (p->objects.items[i] != object &&
            class_of_type(p->objects.items[i]->type) == class_of_type(object->type))
            return arena_format(p->diagram->arena, "%s(%s)", p->action->word.name,
                                object_name(p->diagram->arena, object));
    return p->action->word.name;
}

static Subject unchanged(const ClassChart *chart, const Term *object) {
    return (Subject){chart, object, NEW_ARRAY(chart->arena, bool, chart->states.count)};
}

/* An action without an arrow is listed in the state that it needs. */
static void draw_object(const Plot *p, const Term *object) {
    const ClassChart *chart = map_get(p->charts, class_of_type(object->type));
    const char *name = name_for(p, object);
    Subject subject = unchanged(chart, object);
    Possible start = possible_anywhere(chart);
    EACH (i, p->guard)
        start = possible_given(&subject, start, p->guard.items[i].term, true);
    bool has_arrow = false;
    for (size_t i = 1; i < chart->states.count; i++) {
        const Feature *state = chart->states.items[i];
        if (state != state->region->initial || map_get(&p->moved, state->region) == NULL)
            continue;
        Walk w = {p->diagram, unchanged(chart, object), state->region};
        Outcomes outcomes = {0};
        add_outcome(&w, &outcomes, (Outcome){.start = possible_in(chart, start, state->parent)});
        outcomes = follow(&w, outcomes, p->body, NULL);
        EACH (j, outcomes)
            if (outcomes.items[j].move != NULL)
                has_arrow |= draw_outcome(&w, outcomes.items[j], name);
    }
    Box *home = map_get(&chart->boxes, innermost_state(chart, start, chart->states.items[0]));
    if (!has_arrow)
        diagram_write(p->diagram, &home->notes, arena_format(chart->arena, "action %s", name));
}

void draw_action(Diagram *diagram, const World *world, const Map *charts, const Action *action) {
    Arena *arena = diagram->arena;
    Plot p = {diagram, charts, action, .guard = action_conjuncts(arena, world, action)};
    Derivations layers = action->derivations;
    for (size_t i = layers.count; i-- > 0;)
        EACH (j, layers.items[i]->before)
            PUSH(arena, p.body, layers.items[i]->before.items[j]);
    EACH (i, layers)
        EACH (j, layers.items[i]->after)
            PUSH(arena, p.body, layers.items[i]->after.items[j]);
    Variables roles = action_formals(arena, action, false, true);
    EACH (i, roles)
        PUSH(arena, p.objects, disco_variable(arena, roles.items[i], roles.items[i]->word.span));
    note_moves(&p, p.body);
    EACH (i, p.objects)
        draw_object(&p, p.objects.items[i]);
}
