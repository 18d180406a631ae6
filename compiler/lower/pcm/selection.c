/* Finds the arcs that an event may take: by the active states first, then by the event. A state's
 * own arcs come before those of the states within it. */
#include "compiler/lower/pcm/chart.h"

/* `counts[i]` is the number of wanted arcs of the states before index i. */
static bool has_arcs(const size_t *counts, size_t first, size_t end) {
    return counts[end] > counts[first];
}

static void select_event(const Selection *s, const State *state) {
    ChartLowering *c = s->c;
    IrBlock *outer = c->l->block, *rest = outer;
    LIST(Arcs *) groups = {0};
    Map by_event = {0};
    EACH (i, state->arcs) {
        Arc *arc = state->arcs.items[i];
        if (!s->wanted[arc->event->index])
            continue;
        Arcs *group = map_get(&by_event, arc->event);
        if (group == NULL) {
            map_put(c->arena, &by_event, arc->event, group = NEW_ARRAY(c->arena, Arcs, 1));
            PUSH(c->arena, groups, group);
        }
        PUSH(c->arena, *group, arc);
    }
    EACH (i, groups)
        if (open_alternative(c->l, &rest,
                             ir_test(c->arena, IR_EQ, s->event,
                                     event_code(c, groups.items[i]->items[0]->event))))
            s->lower(s->context, state, *groups.items[i]);
    c->l->block = outer;
}

static void select_in(const Selection *s, const size_t *counts, const State *state) {
    Lowering *l = s->c->l;
    IrBlock *outer = l->block;
    select_event(s, state);
    if (has_arcs(counts, state->index + 1, state->end) && s->descend != NULL)
        open_when(l, s->descend(s->context, state));
    IrBlock *inner = l->block, *rest = inner;
    EACH (i, state->children) {
        const State *child = state->children.items[i];
        rest = state->is_parallel ? inner : rest;
        if (has_arcs(counts, child->index, child->end) &&
            open_alternative(l, &rest, is_child_active(s->c, child)))
            select_in(s, counts, child);
    }
    l->block = outer;
}

void lower_selection(const Selection *s) {
    States states = s->c->chart->states;
    size_t *counts = NEW_ARRAY(s->c->arena, size_t, states.count + 1);
    EACH (i, states) {
        counts[i + 1] = counts[i];
        EACH (j, states.items[i]->arcs)
            counts[i + 1] += s->wanted[states.items[i]->arcs.items[j]->event->index];
    }
    select_in(s, counts, states.items[0]);
}

IrFunction *enter_reaction(ChartLowering *c, const char *name, const IrExpr **event) {
    IrFunction *function =
        ir_function(c->l->program, IR_PROCEDURE, name, c->chart->machine->unit->name.span);
    IrLocal *parameter = ir_new_local(c->arena, function, "event", c->reactive->code_type);
    PUSH(c->arena, function->parameters, parameter);
    *event = ir_local(c->arena, parameter);
    enter_function(c->l, function);
    return function;
}
