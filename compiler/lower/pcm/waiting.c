/* Time, for charts that a typed ASM drives. Timers that are due together expire in the order of
 * their charts, and then of their states. */
#include "compiler/lower/pcm/chart.h"

typedef struct {
    ChartLowering *c;
    const Event *event;
    IrLocation *location;
} Timer;

typedef LIST(Timer) Timers;

static Timers timers_of(ChartLowerings charts) {
    Timers timers = {0};
    EACH (i, charts) {
        ChartLowering *c = charts.items[i];
        Events own = all_timers(c);
        EACH (j, own)
            PUSH(c->arena, timers,
                 ((Timer){c, own.items[j], c->events[own.items[j]->index].timer}));
    }
    return timers;
}

static const IrExpr *compared(Lowering *l, const IrExpr *value, IrOp op, int64_t number) {
    return ir_test(l->arena, op, value, ir_int(l->arena, number));
}

/* Lets what is `left` pass, or the time until the next expiry if that is less, and returns which.
 */
static const IrExpr *elapse(Lowering *l, Timers timers, IrLocal *left) {
    IrBlock *outer = l->block;
    IrLocal *passing = new_mutable(l, "passing", left->type, ir_local(l->arena, left));
    const IrExpr *passed = ir_local(l->arena, passing);
    for (size_t i = 0; i < 2 * timers.count; i++, l->block = outer) {
        IrLocation *timer = timers.items[i % timers.count].location;
        const IrExpr *count = load_variable(l, timer);
        open_when(l, compared(l, count, IR_NE, 0));
        if (i >= timers.count)
            store_variable(l, timer, time_between(l, count, passed));
        else if (open_when(l, ir_test(l->arena, IR_LE, count, passed)))
            assign(l, passing, time_between(l, count, ir_int(l->arena, 1)));
    }
    assign(l, left, time_between(l, ir_local(l->arena, left), passed));
    return passed;
}

static void expire(Lowering *l, const Timer *timer) {
    store_variable(l, timer->location, ir_int(l->arena, 0));
    react_to_completion(timer->c, timer->event);
}

IrFunction *lower_waiting(ChartLowerings charts, IrFunction *after_expiry) {
    ChartLowering *c = charts.items[0];
    Lowering *l = c->l;
    Timers timers = timers_of(charts);
    IrFunction *function = enter_driven(c, "wait");
    const IrType *milliseconds = lower_type(l, &type_nat);
    PUSH(l->arena, function->parameters, ir_new_local(l->arena, function, "ms", milliseconds));
    if (timers.count == 0)
        return function;
    IrLocal *left =
        new_mutable(l, "left", milliseconds, ir_local(l->arena, function->parameters.items[0]));
    IrLocal *at_once = new_mutable(l, "at_once", &ir_type_count, ir_int(l->arena, 0));
    IrBlock *rest = l->block = &ir_add(l->arena, l->block, IR_LOOP, NULL)->body;
    open_when(l, compared(l, elapse(l, timers, left), IR_GT, 0));
    assign(l, at_once, ir_int(l->arena, 0));
    EACH (i, timers) {
        const Timer *timer = &timers.items[i];
        open_alternative(l, &rest, compared(l, load_variable(l, timer->location), IR_EQ, 1));
        count_round(l, at_once, timer->event->word.span,
                    "time cannot pass: timers of 0 ms have expired %v times in a row");
        expire(l, timer);
        if (after_expiry != NULL)
            ir_add_call(l->arena, l->block, after_expiry, (IrExprs){0});
    }
    ir_add(l->arena, rest, IR_BREAK, NULL);
    return function;
}

IrFunction *lower_expiring(ChartLowerings charts) {
    Lowering *l = charts.items[0]->l;
    Timers timers = timers_of(charts);
    IrFunction *function = enter_driven(charts.items[0], "expire");
    IrLocal *number = ir_new_local(l->arena, function, "timer", lower_type(l, &type_nat));
    PUSH(l->arena, function->parameters, number);
    IrBlock *rest = l->block;
    EACH (i, timers) {
        open_alternative(l, &rest, compared(l, ir_local(l->arena, number), IR_EQ, (int64_t)i));
        expire(l, &timers.items[i]);
    }
    return function;
}
