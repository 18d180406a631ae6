/* At most one arc of a region fires in a step, so a number says which outputs it has left. Arcs
 * that emit the same events share that number, and the locals for the arguments.
 *
 * The number is in the state. Of a local, C compilers make a copy of the later regions' code for
 * each of its values. */
#include "compiler/lower/pcm/chart.h"

typedef struct Lane {
    IrLocation *taken; /* 0 if no arc has fired, else one more than an index of `loads` */
    LIST(Pendings) loads;
    const State *latest_source;
} Lane;

static const State *region_of(const State *state) {
    while (state->parent != NULL && !state->parent->is_parallel)
        state = state->parent;
    return state;
}

static size_t most_arcs(const ChartLowering *c) {
    size_t most = 0;
    EACH (i, c->chart->events)
        most = c->chart->events.items[i]->arcs.count > most ? c->chart->events.items[i]->arcs.count
                                                            : most;
    return most;
}

static Lane *lane_of(Lanes *lanes, const State *region) {
    ChartLowering *c = lanes->code.c;
    Lane *lane = map_get(&lanes->by_region, region);
    if (lane == NULL) {
        IrLocation **taken = &c->states[region->index].lane;
        if (*taken == NULL)
            *taken = hidden_location(c->l, arena_format(c->arena, "outputs_of_%s", region->label),
                                     ir_range(c->arena, 0, (int64_t)most_arcs(c)), IR_SCRATCH);
        IrBlock *outer = enter_block(c->l, &lanes->code.prelude);
        store_variable(c->l, *taken, ir_int(c->arena, 0));
        c->l->block = outer;
        lane = NEW(c->arena, Lane, .taken = *taken);
        map_put(c->arena, &lanes->by_region, region, lane);
        PUSH(c->arena, lanes->all, lane);
    }
    return lane;
}

static bool are_alike(Pendings a, Pendings b) {
    if (a.count != b.count)
        return false;
    EACH (i, a) {
        const Pending *x = &a.items[i], *y = &b.items[i];
        if (x->output->event != y->output->event || (x->arc == NULL) != (y->arc == NULL) ||
            !ir_same(x->happens, y->happens))
            return false;
    }
    return true;
}

/* The same outputs, with a new local for each argument. */
static Pendings new_load(Lanes *lanes, Pendings pending) {
    ChartLowering *c = lanes->code.c;
    Pendings load = {0};
    EACH (i, pending) {
        Pending copy = pending.items[i];
        const IrSignature *event = c->events[copy.output->event->index].signature;
        copy.arguments = (IrExprs){0};
        EACH (j, event->parameters)
            PUSH(c->arena, copy.arguments,
                 ir_local(c->arena, declare_early(&lanes->code, event->parameter_names.items[j],
                                                  event->parameters.items[j], NULL)));
        PUSH(c->arena, load, copy);
    }
    return load;
}

void join_lane(Lanes *lanes, const Arc *arc, Pendings pending) {
    Lowering *l = lanes->code.c->l;
    if (pending.count == 0 && arc->source->children.count == 0)
        return;
    Lane *lane = lane_of(lanes, region_of(arc->source));
    lane->latest_source = arc->source;
    size_t index = 0;
    while (index < lane->loads.count && !are_alike(lane->loads.items[index], pending))
        index++;
    if (index == lane->loads.count)
        PUSH(l->arena, lane->loads, new_load(lanes, pending));
    store_variable(l, lane->taken, ir_int(l->arena, (int64_t)index + 1));
    EACH (i, pending)
        EACH (j, pending.items[i].arguments)
            assign(l, lane->loads.items[index].items[i].arguments.items[j]->local,
                   pending.items[i].arguments.items[j]);
}

static const IrExpr *holds(Arena *arena, const Lane *lane, size_t number) {
    return ir_test(arena, IR_EQ, ir_load(arena, lane->taken, (IrExprs){0}),
                   ir_int(arena, (int64_t)number));
}

const IrExpr *is_lane_free(Lanes *lanes, const State *state) {
    const Lane *lane = map_get(&lanes->by_region, region_of(state));
    return lane != NULL && lane->latest_source == state ? holds(lanes->code.c->arena, lane, 0)
                                                        : ir_bool(true);
}

void deliver_lanes(Lanes *lanes, IrStmtKind kind) {
    Lowering *l = lanes->code.c->l;
    IrBlock *outer = l->block;
    EACH (i, lanes->all) {
        const Lane *lane = lanes->all.items[i];
        IrBlock *rest = outer;
        EACH (j, lane->loads) {
            IrBlock delivery = {0};
            l->block = &delivery;
            deliver_outputs(lanes->code.c, lane->loads.items[j], kind);
            if (delivery.count > 0 &&
                open_alternative(l, &rest,
                                 lane->loads.count == 1 ? ir_not(l->arena, holds(l->arena, lane, 0))
                                                        : holds(l->arena, lane, j + 1)))
                ir_splice(l->arena, l->block, delivery);
        }
    }
    l->block = outer;
}
