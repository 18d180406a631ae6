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
    ChartLowering *c;
    ArcCode *arcs;
    Lanes lanes;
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
    mark_goal(l, arc);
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
    ir_place((IrMark){&a->body, 0}, arc->syntax->span);
    ir_walk_expr(a->guard, note_read, a);
    ir_walk(a->test, note_write, note_read, a);
    ir_walk(a->body, note_write, note_read, a);
    return ir_size(a->body) + code->pending.count <=
           own_size + own.count + 2 * values.count + MOST_MOVING;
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

static void place_arcs(void *context, Arcs arcs) {
    Reaction *r = context;
    Lowering *l = r->c->l;
    IrBlock *rest = l->block;
    for (size_t i = 0; i < arcs.count && rest != NULL; i++) {
        ArcCode *a = &r->arcs[arcs.items[i]->index];
        IrMark mark = ir_mark(rest);
        ir_splice(l->arena, rest, a->test);
        if (!open_alternative(l, &rest, a->guard))
            continue;
        ir_place(mark, a->arc->syntax->span);
        ir_splice(l->arena, a->has_company ? &r->lanes.code.prelude : l->block, a->code.prelude);
        ir_splice(l->arena, l->block, a->body);
        if (a->has_company) {
            join_lane(&r->lanes, a->arc, a->code.pending);
            continue;
        }
        deliver_outputs(r->c, a->code.pending, IR_POST);
        deliver_outputs(r->c, a->code.pending, IR_OUTPUT);
        ir_add(l->arena, l->block, IR_RETURN, NULL);
    }
}

/* Once a state's own arc has fired, what is within that state may be stale. */
static const IrExpr *has_not_fired(void *context, const State *state) {
    return is_lane_free(&((Reaction *)context)->lanes, state);
}

static void place_event(Reaction *r, const Event *event) {
    Lowering *l = r->c->l;
    IrBlock body = {0}, *outer = enter_block(l, &body);
    r->lanes = (Lanes){.code.c = r->c};
    select_arcs(&(Selection){r->c, place_arcs, has_not_fired, r}, event);
    deliver_lanes(&r->lanes, IR_POST);
    deliver_lanes(&r->lanes, IR_OUTPUT);
    ir_splice(l->arena, outer, r->lanes.code.prelude);
    ir_splice(l->arena, outer, body);
}

void lower_reaction(ChartLowering *c) {
    Events events = c->chart->events;
    Reaction r = {c, .arcs = NEW_ARRAY(c->arena, ArcCode, c->chart->arcs.count)};
    bool *general = NEW_ARRAY(c->arena, bool, events.count), any_general = false;
    const IrExpr *event = NULL;
    c->reactive->react = enter_reaction(c, "react", &event);
    EACH (i, c->chart->arcs)
        r.arcs[i] = (ArcCode){c->chart->arcs.items[i], .code = {.c = c}};
    IrBlock *rest = c->l->block;
    EACH (i, events) {
        general[i] = !lower_event(&r, events.items[i]);
        any_general |= general[i];
        if (!general[i] && open_event(c, &rest, event, events.items[i]))
            place_event(&r, events.items[i]);
    }
    if (any_general) {
        IrFunction *together = lower_general_reaction(c, general);
        ir_add_call(c->arena, rest, together, ir_list(c->arena, event, NULL, NULL));
    }
}
