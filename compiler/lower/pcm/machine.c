/* A PCM as a machine of the IR: a step for each event that it can take, and one for the start. */
#include "compiler/lower/pcm/chart.h"

IrFunction *enter_service(Lowering *l, const char *name, const IrType *parameter,
                          const IrType *result) {
    IrFunction *function = enter_step(l, name);
    if (l->options->library) {
        function->kind = IR_FUNCTION;
        function->result = result;
        function->is_root = true;
    }
    if (parameter != NULL)
        PUSH(l->arena, function->parameters,
             ir_new_local(l->arena, function, "argument", parameter));
    return function;
}

void return_from_service(Lowering *l, const IrExpr *value) {
    if (!l->options->library)
        value = ir_box(l->arena, value != NULL ? value : ir_undef(l->arena, &ir_type_int));
    if (value != NULL)
        ir_add(l->arena, l->block, IR_RETURN, value);
}

typedef struct {
    ChartLowering *c;
    const State *state;
} NumberedState;

/* By halves down to a short chain of alternatives, since the passes are slow on a long one. */
static void test_states(Lowering *l, const NumberedState *states, int64_t first, int64_t end) {
    enum { LONGEST_CHAIN = 256 };
    const IrExpr *which = ir_local(l->arena, l->function->parameters.items[0]);
    IrBlock *rest = l->block;
    if (end - first > LONGEST_CHAIN) {
        int64_t middle = (first + end) / 2;
        open_alternative(l, &rest, ir_test(l->arena, IR_LT, which, ir_int(l->arena, middle)));
        test_states(l, states, first, middle);
        l->block = rest;
        test_states(l, states, middle, end);
        return;
    }
    for (int64_t i = first; i < end; i++) {
        open_alternative(l, &rest, ir_test(l->arena, IR_EQ, which, ir_int(l->arena, i)));
        return_from_service(l, is_state_active(states[i].c, states[i].state, NULL));
    }
    l->block = rest;
    return_from_service(l, ir_bool(false));
}

IrFunction *lower_is_active(ChartLowerings charts) {
    Lowering *l = charts.items[0]->l;
    LIST(NumberedState) states = {0};
    EACH (i, charts)
        EACH (j, charts.items[i]->chart->states)
            PUSH(l->arena, states,
                 ((NumberedState){charts.items[i], charts.items[i]->chart->states.items[j]}));
    IrFunction *function =
        enter_service(l, "is_active", ir_range(l->arena, 0, INT32_MAX - 1), &ir_type_bool);
    test_states(l, states.items, 0, (int64_t)states.count);
    return function;
}

void lower_first_entry(ChartLowering *c) {
    Lowering *l = c->l;
    IrBlock body = {0}, *outer = enter_block(l, &body);
    StepCode code = {c, .certain = &body};
    lower_default_entries(&code);
    lower_assertions(&code, NULL);
    deliver_outputs(c, code.pending, IR_POST);
    deliver_outputs(c, code.pending, IR_OUTPUT);
    c->events[c->chart->events.count].most_posts = note_posts(c, NULL, code.pending);
    l->block = outer;
    ir_splice(c->arena, l->block, code.prelude);
    ir_splice(c->arena, l->block, body);
}

void receive_arguments(ChartLowering *c, const IrSignature *event, const Arc *arc) {
    Lowering *l = c->l;
    EACH (i, event->parameters) {
        if (l->function->parameters.count == i)
            PUSH(c->arena, l->function->parameters,
                 ir_new_local(c->arena, l->function, event->parameter_names.items[i],
                              event->parameters.items[i]));
        const IrExpr *value = ir_local(c->arena, l->function->parameters.items[i]);
        if (arc == NULL)
            store_variable(l, event->arguments.items[i], value);
        else if (arc->arguments.count > 0)
            bind_to(l, arc->arguments.items[i], value);
    }
}

/* Whether some arc would take the event. */
static IrFunction *lower_enabled(ChartLowering *c, const Event *event) {
    Lowering *l = c->l;
    IrFunction *function = ir_function(l->program, IR_GUARD, event->word.name, event->word.span);
    function->result = &ir_type_bool;
    enter_function(l, function);
    EACH (i, event->arcs) {
        const Arc *arc = event->arcs.items[i];
        receive_arguments(c, c->events[event->index].signature, arc);
        open_when(l, is_state_active(c, arc->source, NULL));
        if (arc->guard == NULL || open_when(l, lower_test(l, arc->guard, true)))
            ir_add(c->arena, l->block, IR_RETURN, ir_bool(true));
        l->block = &function->body;
    }
    ir_add(c->arena, l->block, IR_RETURN, ir_bool(false));
    return function;
}

static void lower_steps(ChartLowering *c) {
    Lowering *l = c->l;
    IrSteps *steps = &l->program->steps;
    EACH (i, c->reactive->triggers)
        PUSH(c->arena, *steps, ((IrStep){.role = IR_INTERNAL}));
    EACH (i, c->chart->events) {
        const Event *event = c->chart->events.items[i];
        const IrSignature *signature = c->events[i].signature;
        if (event->is_output && !event->is_input)
            continue;
        IrFunction *guard = event->is_input ? lower_enabled(c, event) : NULL;
        steps->items[signature->code] =
            (IrStep){event->word.name, event->is_input ? IR_ACTION : IR_INTERNAL, NULL,
                     enter_step(l, event->word.name), .guard = guard};
        receive_arguments(c, signature, NULL);
        ir_add_call(c->arena, l->block, c->reactive->react,
                    ir_list(c->arena, event_code(c, event), NULL, NULL));
        end_explored_step(c);
        return_from_service(l, NULL);
        explore_step(l, &steps->items[signature->code], NULL, event->word.span);
    }
    PUSH(c->arena, *steps, ((IrStep){"(start)", IR_INTERNAL, .run = enter_step(l, "start")}));
    lower_first_entry(c);
    end_explored_step(c);
    return_from_service(l, NULL);
}

/* The externs are all known only once the reaction and the start are lowered. */
static void forget_externs_first(Lowering *l, IrFunction *function) {
    IrBlock rest = function->body;
    function->body = (IrBlock){0};
    enter_function(l, function);
    forget_externs(l);
    ir_splice(l->arena, &function->body, rest);
}

/* A library's shell knows the ranges of arguments, but not the invariants of their types. */
static void check_inputs_first(ChartLowering *c) {
    Lowering *l = c->l;
    IrFunction *react = c->reactive->react;
    IrBlock rest = react->body;
    react->body = (IrBlock){0};
    enter_function(l, react);
    const IrExpr *code = ir_local(c->arena, react->parameters.items[0]);
    EACH (i, c->chart->events) {
        const Event *event = c->chart->events.items[i];
        for (size_t j = 0; j < event->parameters.count && event->is_input; j++) {
            const IrExpr *argument = load_variable(l, c->events[i].signature->arguments.items[j]);
            require_invariant(l, ir_test(c->arena, IR_EQ, code, event_code(c, event)), argument,
                              event->parameters.items[j], event->word.span);
        }
    }
    ir_splice(c->arena, &react->body, rest);
}

ChartLowering *new_chart_lowering(Lowering *l, const Chart *chart) {
    return NEW(l->arena, ChartLowering, l, l->arena, chart, NEW_ARRAY(l->arena, IrReactive, 1),
               NEW_ARRAY(l->arena, StateCode, chart->states.count),
               .events = NEW_ARRAY(l->arena, EventCode, chart->events.count + 1));
}

void lower_chart(Lowering *l) {
    ChartLowering *c = new_chart_lowering(l, l->model->main->chart);
    l->program->reactive = c->reactive;
    count_extern_uses(c);
    declare_chart(c);
    if (l->options->explore != NULL)
        declare_chart_goals(c);
    lower_reaction(c);
    if (l->options->library) {
        enter_function(l, l->program->starter);
        lower_first_entry(c);
        check_inputs_first(c);
        forget_externs_first(l, l->program->starter);
        forget_externs_first(l, c->reactive->react);
    } else {
        lower_steps(c);
        lower_queries(l);
    }
    c->reactive->is_active = lower_is_active((ChartLowerings){&c, 1});
    lower_clock(c);
    size_queue(c);
    c->reactive->react->is_root =
        c->reactive->inputs > 0 || c->reactive->deadline != NULL || c->reactive->start_posts;
    lower_waiting_bodies(l);
}
