/* The step as a person would write it: each arc does its work where the `switch` finds it.
 *
 * That is right for an arc that fires alone. It is also right for arcs of concurrent regions that
 * stay within their regions and touch nothing of each other's; their outputs wait for the end, in
 * one lane for each region. Any other event, and one whose arcs would make the code grow faster
 * than the chart, is left to together.c. */
#include "compiler/ir/effects.h"
#include "compiler/ir/walk.h"
#include "compiler/lower/pcm/chart.h"

/* What an arc may add for the states that it leaves and enters, in statements and operations. */
enum { MOST_MOVING = 120 };

typedef LIST(const IrLocation *) Locations;

typedef struct {
    const Arc *arc;
    bool has_company;
    IrBlock test; /* runs before the guard */
    const IrExpr *guard;
    IrBlock body;
    StepCode code;
    Locations reads, writes;
} ArcCode;

typedef struct {
    IrLocal *taken; /* from 1, or 0 if no arc has fired */
    LIST(ArcCode *) arcs;
} Lane;

typedef struct {
    ChartLowering *c;
    ArcCode *arcs;
    Lane *lanes; /* by the state that is the region */
    IrBlock prelude;
} Reaction;

static void add_location(Arena *arena, Locations *locations, const IrLocation *location) {
    EACH (i, *locations)
        if (locations->items[i] == location)
            return;
    if (location != NULL)
        PUSH(arena, *locations, location);
}

static void note_read(void *context, const IrExpr *expr) {
    ArcCode *code = context;
    add_location(code->code.c->arena, &code->reads, ir_read_location(expr));
}

static void note_write(void *context, IrStmt *stmt) {
    ArcCode *code = context;
    add_location(code->code.c->arena, &code->writes, stmt->location);
}

/* Returns whether the code is short enough. */
static bool lower_arc(ArcCode *a) {
    StepCode *code = &a->code;
    Lowering *l = code->c->l;
    const Arc *arc = a->arc;
    Moves moves = {&(Move){arc->target, arc->syntax->history, ir_bool(true)}, arc->target != NULL};
    l->block = &a->test;
    a->guard = lower_arc_guard(code->c, arc);
    l->block = code->certain = &a->body;
    code->outlives = a->has_company;
    IrExprs values = evaluate_effect(code, &arc->effect, NULL, arc);
    size_t own_size = ir_size(a->body);
    Pendings own = code->pending;
    code->pending = (Pendings){0};
    lower_exits(code, moves, arc->source);
    make_changes(code->c, &arc->effect, values);
    EACH (i, own)
        PUSH(l->arena, code->pending, own.items[i]);
    lower_entries(code, moves, arc->source);
    lower_assertions(code, arc);
    ir_walk_expr(a->guard, note_read, a);
    ir_walk(a->test, note_write, note_read, a);
    ir_walk(a->body, note_write, note_read, a);
    return ir_size(a->body) + code->pending.count <=
           own_size + own.count + 2 * values.count + MOST_MOVING;
}

static const State *region_of(const State *state) {
    while (state->parent != NULL && !state->parent->is_parallel)
        state = state->parent;
    return state;
}

static bool intersect(Locations a, Locations b) {
    EACH (i, a)
        EACH (j, b)
            if (a.items[i] == b.items[j])
                return true;
    return false;
}

static bool stays_within(const Arc *arc, const State *common) {
    return arc->target == NULL || state_within(arc->target, child_toward(common, arc->source));
}

/* Whether delivering by lanes gives the order written, and no output twice. */
static bool outputs_keep_order(const ArcCode *first, const ArcCode *second) {
    EACH (i, first->code.pending) {
        EACH (j, second->code.pending) {
            const Pending *a = &first->code.pending.items[i], *b = &second->code.pending.items[j];
            if (a->arc == NULL || b->arc == NULL || a->output->event == b->output->event ||
                first->arc->source->index > second->arc->source->index)
                return false;
        }
    }
    return true;
}

static bool can_stay_apart(const Reaction *r, const ArcPair *pair) {
    const ArcCode *a = &r->arcs[pair->first->index], *b = &r->arcs[pair->second->index];
    if (!states_concurrent(pair->first->source, pair->second->source))
        return !pair->together;
    if (!a->has_company && !b->has_company)
        return true;
    const State *common = common_ancestor(pair->first->source, pair->second->source);
    return !intersect(a->writes, b->reads) && !intersect(a->writes, b->writes) &&
           !intersect(b->writes, a->reads) &&
           (!pair->together || (stays_within(a->arc, common) && stays_within(b->arc, common) &&
                                outputs_keep_order(a, b)));
}

static bool lower_event(Reaction *r, const Event *event) {
    EACH (i, event->pairs) {
        const ArcPair *pair = &event->pairs.items[i];
        r->arcs[pair->first->index].has_company |= pair->together;
        r->arcs[pair->second->index].has_company |= pair->together;
    }
    EACH (i, event->arcs)
        if (!lower_arc(&r->arcs[event->arcs.items[i]->index]))
            return false;
    EACH (i, event->pairs)
        if (!can_stay_apart(r, &event->pairs.items[i]))
            return false;
    size_t alone = 0, together = 0;
    EACH (i, event->arcs) {
        const ArcCode *a = &r->arcs[event->arcs.items[i]->index];
        size_t posts = note_posts(r->c, event, a->code.pending);
        together += a->has_company ? posts : 0;
        alone = posts > alone ? posts : alone;
    }
    r->c->events[event->index].most_posts = alone > together ? alone : together;
    return true;
}

static void join_lane(Reaction *r, ArcCode *a) {
    Lowering *l = r->c->l;
    const State *region = region_of(a->arc->source);
    Lane *lane = &r->lanes[region->index];
    if (lane->taken == NULL) {
        IrBlock *outer = enter_block(l, &r->prelude);
        lane->taken = new_mutable(l, arena_format(l->arena, "arc_of_%s", region->label),
                                  ir_range(l->arena, 0, (int64_t)r->c->chart->arcs.count),
                                  ir_int(l->arena, 0));
        l->block = outer;
    }
    bool has_inner_states = a->arc->source->children.count > 0;
    if (a->code.pending.count == 0 && !has_inner_states)
        return;
    PUSH(l->arena, lane->arcs, a);
    assign(l, lane->taken, ir_int(l->arena, (int64_t)lane->arcs.count));
}

static void place_arcs(void *context, const State *state, Arcs arcs) {
    Reaction *r = context;
    Lowering *l = r->c->l;
    IrBlock *rest = l->block;
    (void)state;
    for (size_t i = 0; i < arcs.count && rest != NULL; i++) {
        ArcCode *a = &r->arcs[arcs.items[i]->index];
        ir_splice(l->arena, rest, a->test);
        if (!open_alternative(l, &rest, a->guard))
            continue;
        ir_splice(l->arena, a->has_company ? &r->prelude : l->block, a->code.prelude);
        ir_splice(l->arena, l->block, a->body);
        if (a->has_company) {
            join_lane(r, a);
            continue;
        }
        deliver(r->c, a->code.pending, IR_POST);
        deliver(r->c, a->code.pending, IR_OUTPUT);
        ir_add(l->arena, l->block, IR_RETURN, NULL);
    }
}

/* Once a state's own arc has fired, what is within that state may be stale. */
static const IrExpr *has_not_fired(void *context, const State *state) {
    const Reaction *r = context;
    const Lane *lane = &r->lanes[region_of(state)->index];
    if (lane->arcs.count == 0 || LAST(lane->arcs)->arc->source != state)
        return ir_bool(true);
    return ir_test(r->c->arena, IR_EQ, ir_local(r->c->arena, lane->taken), ir_int(r->c->arena, 0));
}

static void deliver_lanes(Reaction *r, IrStmtKind kind) {
    Lowering *l = r->c->l;
    IrBlock *outer = l->block;
    EACH (i, r->c->chart->states) {
        const Lane *lane = &r->lanes[i];
        IrBlock *rest = outer;
        EACH (j, lane->arcs) {
            IrBlock delivery = {0};
            l->block = &delivery;
            deliver(r->c, lane->arcs.items[j]->code.pending, kind);
            if (delivery.count > 0 &&
                open_alternative(l, &rest,
                                 ir_test(l->arena, IR_EQ, ir_local(l->arena, lane->taken),
                                         ir_int(l->arena, (int64_t)j + 1))))
                ir_splice(l->arena, l->block, delivery);
        }
    }
    l->block = outer;
}

static void call_general_reaction(ChartLowering *c, const IrExpr *event, const bool *general) {
    Lowering *l = c->l;
    const IrExpr *needed = ir_bool(false);
    EACH (i, c->chart->events) {
        if (general[i])
            needed =
                ir_or(c->arena, needed,
                      ir_test(c->arena, IR_EQ, event, event_code(c, c->chart->events.items[i])));
        needed = needed->height > HIGHEST_EXPRESSION ? remember(l, NULL, needed) : needed;
    }
    if (!open_when(l, needed))
        return;
    Position position = {l->function, l->block};
    IrFunction *together = lower_general_reaction(c, general);
    leave_function(l, position);
    ir_add(c->arena, l->block, IR_EVAL,
           ir_call(c->arena, together, ir_list(c->arena, event, NULL, NULL)));
}

void lower_reaction(ChartLowering *c) {
    const Chart *chart = c->chart;
    Reaction r = {c, NEW_ARRAY(c->arena, ArcCode, chart->arcs.count),
                  .lanes = NEW_ARRAY(c->arena, Lane, chart->states.count)};
    bool *simple = NEW_ARRAY(c->arena, bool, chart->events.count),
         *general = NEW_ARRAY(c->arena, bool, chart->events.count);
    Selection selection = {c, NULL, simple, place_arcs, has_not_fired, &r};
    IrFunction *react = c->reactive->react = enter_reaction(c, "react", &selection.event);
    EACH (i, chart->arcs)
        r.arcs[i] = (ArcCode){chart->arcs.items[i], .code = {.c = c}};
    EACH (i, chart->events) {
        simple[i] = lower_event(&r, chart->events.items[i]);
        general[i] = !simple[i];
    }
    IrBlock body = {0};
    c->l->block = &body;
    lower_selection(&selection);
    deliver_lanes(&r, IR_POST);
    deliver_lanes(&r, IR_OUTPUT);
    call_general_reaction(c, selection.event, general);
    react->body = r.prelude;
    ir_splice(c->arena, &react->body, body);
}
