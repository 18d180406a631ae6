/* PCMs that a typed ASM drives. Their locations are part of its state, and an input is a rule whose
 * updates are those of the whole reaction, so the ASM's step takes them or fails with them. */
#include "compiler/lower/pcm/chart.h"

#include "runtime/program.h"

IrFunction *enter_driven(ChartLowering *c, const char *name) {
    Word chart = c->chart->machine->unit->name;
    IrFunction *function = ir_function(
        c->l->program, IR_PROCEDURE, arena_format(c->arena, "%s.%s", chart.name, name), chart.span);
    PUSH(c->arena, c->procedures, function);
    enter_function(c->l, function);
    return function;
}

static void add_call(Lowering *l, IrFunction *function, const IrExpr *argument) {
    ir_add_call(l->arena, l->block, function, ir_list(l->arena, argument, NULL, NULL));
}

void react_to_completion(ChartLowering *c, const Event *event) {
    add_call(c->l, c->reactive->react, event_code(c, event));
    end_explored_step(c);
    if (c->drain != NULL)
        add_call(c->l, c->drain, NULL);
}

void count_round(Lowering *l, IrLocal *rounds, Span span, const char *message) {
    const IrExpr *so_far = ir_local(l->arena, rounds), *most = ir_int(l->arena, SP_MOST_FEEDBACK);
    fail_if(l, ir_test(l->arena, IR_GE, so_far, most), site_at(l, IR_FAULT_CONFLICT, span, message),
            ir_list(l->arena, most, NULL, NULL));
    assign(l, rounds, ir_op(l->arena, IR_ADD_SAFE, rounds->type, so_far, ir_int(l->arena, 1)));
}

/* Stores the arguments of the event at the front of the queue where the arcs look. */
static void take_arguments(ChartLowering *c, const IrExpr *rows, const IrExpr *code) {
    Lowering *l = c->l;
    IrBlock *outer = l->block, *rest = outer;
    EACH (i, c->chart->events) {
        const IrSignature *event = c->events[i].signature;
        if (event->arguments.count == 0 || !open_event(c, &rest, code, c->chart->events.items[i]))
            continue;
        EACH (j, event->arguments)
            store_variable(l, event->arguments.items[j],
                           collection_item(l, rows, ir_int(c->arena, (int64_t)j + 2),
                                           event->parameters.items[j]));
    }
    l->block = outer;
}

static void lower_drain(ChartLowering *c) {
    Lowering *l = c->l;
    Word name = c->chart->machine->unit->name;
    c->drain = enter_driven(c, "drain");
    IrLocal *steps = new_mutable(l, "steps", &ir_type_count, ir_int(c->arena, 0));
    enter_block(l, &ir_add(c->arena, l->block, IR_LOOP, NULL)->body);
    const IrExpr *rows = remember(l, "rows", load_variable(l, c->queue));
    break_if(l, ir_test(c->arena, IR_EQ, collection_size(l, rows), ir_int(c->arena, 0)));
    count_round(
        l, steps, name.span,
        arena_format(c->arena,
                     "the feedback does not end: '%s' still has an event queued after %%v steps",
                     name.name));
    const IrExpr *code =
        remember(l, "event", collection_item(l, rows, ir_int(c->arena, 1), c->reactive->code_type));
    take_arguments(c, rows, code);
    store_variable(l, c->queue, trimmed(l, rows, (int64_t)c->row_width, 0));
    add_call(l, c->reactive->react, code);
    end_explored_step(c);
}

static void declare_queue(ChartLowering *c) {
    Lowering *l = c->l;
    c->queue = hidden_location(l, "queue", &ir_type_rows, IR_SCRATCH);
    c->queue->has_start = true;
    c->queue->start = lower_collection(l, &ir_type_rows, (IrExprs){0});
    ir_add_write(c->arena, &l->program->starter->body, IR_START, c->queue,
                 ir_list(c->arena, c->queue->start, NULL, NULL));
    c->row_width = 1;
    EACH (i, c->reactive->triggers)
        if (c->reactive->triggers.items[i]->parameters.count >= c->row_width)
            c->row_width = c->reactive->triggers.items[i]->parameters.count + 1;
    lower_drain(c);
}

static void lower_inputs(ChartLowering *c) {
    Lowering *l = c->l;
    EACH (i, c->chart->events) {
        const Event *event = c->chart->events.items[i];
        if (event->procedure == NULL)
            continue;
        map_put(c->arena, &l->functions, event->procedure, enter_driven(c, event->word.name));
        receive_arguments(c, c->events[i].signature, NULL);
        react_to_completion(c, event);
    }
    if (c->chart->wait != NULL)
        map_put(c->arena, &l->functions, c->chart->wait,
                lower_waiting((ChartLowerings){&c, 1}, NULL));
}

static ChartLowering *lower_driven(Lowering *l, const Chart *chart, size_t index) {
    ChartLowering *c = new_chart_lowering(l, chart);
    c->index = index;
    map_put(l->arena, &l->charts, chart->machine, c);
    declare_chart(c);
    if (l->options->explore != NULL)
        declare_chart_goals(c);
    c->turn = hidden_location(l, "turn", &ir_type_int, IR_SCRATCH);
    start_at(l, c->turn, 0);
    lower_reaction(c);
    c->start = enter_driven(c, "start");
    lower_first_entry(c);
    end_explored_step(c);
    size_queue(c);
    if (c->reactive->queue_size > 0) {
        declare_queue(c);
        enter_function(l, c->start);
        add_call(l, c->drain, NULL);
    }
    lower_inputs(c);
    return c;
}

static void list_states(IrReactive *all, const ChartLowering *c) {
    EACH (i, c->reactive->states) {
        IrState state = c->reactive->states.items[i];
        if (i > 0)
            state.label =
                arena_format(c->arena, "%s.%s", c->chart->machine->unit->name.name, state.label);
        PUSH(c->arena, all->states, state);
    }
}

static void fire_call(Lowering *l, IrFunction *rule, const IrExpr *argument) {
    IrBlock *outer = enter_block(l, &ir_add(l->arena, l->block, IR_FIRE, NULL)->body);
    add_call(l, rule, argument);
    l->block = outer;
}

DrivenSteps lower_driven_charts(Lowering *l) {
    ChartLowerings charts = {0};
    EACH (i, l->model->machines)
        if (l->model->machines.items[i]->chart != NULL) {
            ChartLowering *c = lower_driven(l, l->model->machines.items[i]->chart, charts.count);
            PUSH(l->arena, charts, c);
        }
    if (charts.count == 0)
        return (DrivenSteps){0};
    IrReactive *all = l->program->reactive = NEW(l->arena, IrReactive, .is_driven = true);
    all->is_active = lower_is_active(charts);
    DrivenSteps steps = {.after_expiry =
                             ir_function(l->program, IR_FUNCTION, "check_after_expiry", (Span){0})};
    IrFunction *waiting = l->options->explore != NULL ? lower_expiring(charts)
                                                      : lower_waiting(charts, steps.after_expiry);
    steps.wait = enter_step(l, "wait");
    PUSH(l->arena, steps.wait->parameters,
         ir_new_local(l->arena, steps.wait, "ms", lower_type(l, &type_nat)));
    fire_call(l, waiting, ir_local(l->arena, steps.wait->parameters.items[0]));
    steps.start = enter_step(l, "start");
    EACH (i, charts) {
        list_states(all, charts.items[i]);
        fire_call(l, charts.items[i]->start, NULL);
    }
    EACH (i, charts)
        turn_into_rules(charts.items[i]);
    return steps;
}

/* The explorer's zones hold no amounts of time, so it must then store the timers as they are. */
static void leave_time_to_machine(ChartLowering *c, const Term *wait) {
    IrExploration *exploration = c->l->program->exploration;
    if (exploration == NULL || exploration->timers.count == 0 || all_timers(c).count == 0)
        return;
    exploration->timers.count = 0;
    diag_warning(c->l->diag, WARN_OWN_TIME, wait->span,
                 "the machine lets time pass itself, so it is explored without ':wait'");
}

const IrExpr *lower_state_test(Lowering *l, const Symbol *test) {
    return is_state_active(map_get(&l->charts, test->machine), test->state, NULL);
}

/* An input that does not see the turn that the latest one has taken is parallel to that. */
void take_turn(Lowering *l, const Term *call) {
    ChartLowering *c = map_get(&l->charts, call->symbol->machine);
    if (c == NULL)
        return;
    if (call->symbol == c->chart->wait)
        leave_time_to_machine(c, call);
    const char *message = arena_format(
        l->arena,
        "inconsistent update set: '%s' gets two inputs at once; put them in a 'seq' to order them",
        c->chart->machine->unit->name.name);
    const IrSite *site = site_at(l, IR_FAULT_CONFLICT, call->span, message);
    const IrExpr *turn =
        ir_checked_op(l->arena, IR_TAKE_TURN, &ir_type_int, ir_int(l->arena, (int64_t)c->index),
                      load_variable(l, c->turn), site);
    turn = remember(l, "turn", turn);
    ir_add_write(l->arena, l->block, IR_UPDATE, c->turn, ir_list(l->arena, turn, NULL, NULL))
        ->site = site;
}
