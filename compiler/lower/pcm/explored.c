/* What a chart needs for an exploration: its goals, and a function that ends each step. That marks
 * the active states, and forgets which child a state had unless history may ask. */
#include "compiler/lower/pcm/chart.h"

void declare_chart_goals(ChartLowering *c) {
    Lowering *l = c->l;
    EACH (i, c->chart->arcs) {
        const Arc *arc = c->chart->arcs.items[i];
        const char *trigger = arc->event->timer_of != NULL
                                  ? arena_format(c->arena, "after %s ms", arc->event->delay_text)
                                  : arena_format(c->arena, "on %s", arc->event->word.name);
        declare_goal(l, arc,
                     arena_format(c->arena, "the arc from %s %s%s%s", arc->source->label, trigger,
                                  arc->target != NULL ? " to " : "",
                                  arc->target != NULL ? arc->target->label : ""),
                     arc->syntax->span, false);
    }
    for (size_t i = 1; i < c->chart->states.count; i++) {
        const State *state = c->chart->states.items[i];
        declare_goal(l, state, arena_format(c->arena, "the state %s", state->label),
                     state->word.span, true);
    }
    EACH (i, c->chart->states)
        EACH (j, c->chart->states.items[i]->timers)
            PUSH(c->arena, l->program->exploration->timers,
                 c->events[c->chart->states.items[i]->timers.items[j]->index].timer);
}

static bool is_history_target(const ChartLowering *c, const State *state, History history) {
    EACH (i, c->chart->arcs)
        if (c->chart->arcs.items[i]->target == state &&
            c->chart->arcs.items[i]->syntax->history == history)
            return true;
    return false;
}

/* `is_kept` if the state is active, or deep history may make it so with all that it has. */
static void forget_children(ChartLowering *c, const State *state, const IrExpr *is_kept) {
    Lowering *l = c->l;
    IrLocation *region = c->states[state->index].region;
    IrBlock *outer = l->block;
    is_kept =
        is_history_target(c, state, DEEP_HISTORY) ? ir_bool(true) : remember(l, "is_kept", is_kept);
    if (region != NULL && !is_history_target(c, state, SHALLOW_HISTORY) &&
        open_when(l, ir_not(c->arena, is_kept)))
        store_variable(l, region, region->start);
    l->block = outer;
    EACH (i, state->children)
        if (state->children.items[i]->children.count > 0)
            forget_children(
                c, state->children.items[i],
                ir_and(c->arena, is_kept, is_child_active(c, state->children.items[i])));
}

static void mark_active_states(ChartLowering *c, const State *state) {
    IrBlock *outer = c->l->block, *rest = outer;
    EACH (i, state->children) {
        const State *child = state->children.items[i];
        rest = state->is_parallel ? outer : rest;
        if (!open_alternative(c->l, &rest, is_child_active(c, child)))
            continue;
        mark_goal(c->l, child);
        mark_active_states(c, child);
    }
    c->l->block = outer;
}

void end_explored_step(ChartLowering *c) {
    Lowering *l = c->l;
    if (l->options->explore == NULL)
        return;
    if (c->settle == NULL) {
        c->settle = ir_function(l->program, IR_PROCEDURE, "settle", (Span){0});
        PUSH(c->arena, c->procedures, c->settle);
        Position position = enter_function(l, c->settle);
        mark_active_states(c, c->chart->states.items[0]);
        forget_children(c, c->chart->states.items[0], ir_bool(true));
        leave_function(l, position);
    }
    ir_add_call(c->arena, l->block, c->settle, (IrExprs){0});
}
