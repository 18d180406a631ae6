/* Finds which of some arcs the active states offer. A state's own arcs come before those of the
 * states within it. */
#include "compiler/lower/pcm/chart.h"

/* Takes from the front of `arcs` those whose sources come before index `end`. */
static Arcs take_arcs(Arcs *arcs, size_t end) {
    Arcs taken = {arcs->items, 0};
    while (taken.count < arcs->count && taken.items[taken.count]->source->index < end)
        taken.count++;
    *arcs = (Arcs){arcs->items + taken.count, arcs->count - taken.count};
    return taken;
}

static void select_in(const Selection *s, const State *state, Arcs arcs) {
    Lowering *l = s->c->l;
    IrBlock *outer = l->block;
    Arcs own = take_arcs(&arcs, state->index + 1);
    if (own.count > 0)
        s->lower(s->context, own);
    l->block = outer;
    if (arcs.count > 0 && s->descend != NULL)
        open_when(l, s->descend(s->context, state));
    IrBlock *inner = l->block, *rest = inner;
    while (arcs.count > 0) {
        const State *child = child_toward(state, arcs.items[0]->source);
        Arcs within = take_arcs(&arcs, child->end);
        rest = state->is_parallel ? inner : rest;
        if (open_alternative(l, &rest, is_child_active(s->c, child)))
            select_in(s, child, within);
    }
    l->block = outer;
}

void select_arcs(const Selection *s, const Event *event) {
    select_in(s, s->c->chart->states.items[0], arcs_by_source(s->c->arena, event));
}

bool open_event(ChartLowering *c, IrBlock **rest, const IrExpr *code, const Event *event) {
    return event->arcs.count > 0 &&
           open_alternative(c->l, rest, ir_test(c->arena, IR_EQ, code, event_code(c, event)));
}

IrFunction *enter_reaction(ChartLowering *c, const char *name, const IrExpr **event) {
    IrFunction *function =
        ir_function(c->l->program, IR_PROCEDURE, name, c->chart->machine->unit->name.span);
    IrLocal *parameter = ir_new_local(c->arena, function, "event", c->reactive->code_type);
    PUSH(c->arena, function->parameters, parameter);
    *event = ir_local(c->arena, parameter);
    PUSH(c->arena, c->procedures, function);
    enter_function(c->l, function);
    return function;
}
