/* The three functions through which time passes. Timers that are due together expire in the order
 * of their states. */
#include "compiler/lower/pcm/chart.h"

Events all_timers(const ChartLowering *c) {
    Events timers = {0};
    EACH (i, c->chart->states)
        EACH (j, c->chart->states.items[i]->timers)
            PUSH(c->arena, timers, c->chart->states.items[i]->timers.items[j]);
    return timers;
}

static const IrExpr *timer_is(ChartLowering *c, const Event *timer, IrOp op, const IrExpr *value) {
    return ir_test(c->arena, op, load_variable(c->l, c->events[timer->index].timer), value);
}

const IrExpr *time_between(Lowering *l, const IrExpr *later, const IrExpr *earlier) {
    return ir_op(l->arena, IR_SUBTRACT_SAFE, &ir_type_int, later, earlier);
}

static IrFunction *lower_deadline(ChartLowering *c, Events timers) {
    Lowering *l = c->l;
    IrFunction *function =
        enter_service(l, "deadline", NULL, ir_range(c->arena, -1, LONGEST_DELAY));
    const IrExpr *zero = ir_int(c->arena, 0);
    IrLocal *least = new_mutable(l, "least", ir_range(c->arena, 0, LONGEST_DELAY + 1), zero);
    const IrExpr *so_far = ir_local(c->arena, least);
    EACH (i, timers) {
        const Event *timer = timers.items[i];
        const IrExpr *sooner = i == 0 ? ir_bool(true)
                                      : ir_or(c->arena, ir_test(c->arena, IR_EQ, so_far, zero),
                                              timer_is(c, timer, IR_LT, so_far));
        open_when(l, ir_and(c->arena, timer_is(c, timer, IR_NE, zero), sooner));
        assign(l, least, load_variable(l, c->events[timer->index].timer));
        l->block = &function->body;
    }
    return_from_service(l, time_between(l, so_far, ir_int(c->arena, 1)));
    return function;
}

static IrFunction *lower_elapse(ChartLowering *c, Events timers) {
    Lowering *l = c->l;
    IrFunction *function = enter_service(l, "elapse", ir_range(c->arena, 0, LONGEST_DELAY), NULL);
    EACH (i, timers) {
        IrLocation *timer = c->events[timers.items[i]->index].timer;
        open_when(l, timer_is(c, timers.items[i], IR_NE, ir_int(c->arena, 0)));
        store_variable(l, timer,
                       time_between(l, load_variable(l, timer),
                                    ir_local(c->arena, function->parameters.items[0])));
        l->block = &function->body;
    }
    return_from_service(l, NULL);
    return function;
}

static IrFunction *lower_expire(ChartLowering *c, Events timers) {
    Lowering *l = c->l;
    IrFunction *function = enter_service(l, "expire", NULL, c->reactive->code_type);
    EACH (i, timers) {
        if (i + 1 < timers.count)
            open_when(l, timer_is(c, timers.items[i], IR_EQ, ir_int(c->arena, 1)));
        store_variable(l, c->events[timers.items[i]->index].timer, ir_int(c->arena, 0));
        return_from_service(l, event_code(c, timers.items[i]));
        l->block = &function->body;
    }
    return function;
}

void lower_clock(ChartLowering *c) {
    Events timers = all_timers(c);
    if (timers.count == 0)
        return;
    c->reactive->deadline = lower_deadline(c, timers);
    c->reactive->elapse = lower_elapse(c, timers);
    c->reactive->expire = lower_expire(c, timers);
}
