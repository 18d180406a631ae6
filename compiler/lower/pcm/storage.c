/* The locations of a chart, and the codes of its events. */
#include "compiler/lower/pcm/chart.h"

IrLocation *hidden_location(Lowering *l, const char *name, const IrType *type,
                            IrVisibility visibility) {
    IrLocation *location = NEW(l->arena, IrLocation, name, l->program->locations.count,
                               .type = type, .visibility = visibility);
    PUSH(l->arena, l->program->locations, location);
    return location;
}

const IrExpr *load_variable(Lowering *l, IrLocation *location) {
    return ir_load(l->arena, location, (IrExprs){0});
}

void store_variable(Lowering *l, IrLocation *location, const IrExpr *value) {
    value = whole(l, total(value), location->type);
    ir_add_write(l->arena, l->block, IR_STORE, location, ir_list(l->arena, value, NULL, NULL));
}

void start_at(Lowering *l, IrLocation *location, int64_t value) {
    location->has_start = true;
    location->start = ir_literal(l->arena, location->type, value);
    ir_add_write(l->arena, l->block, IR_START, location,
                 ir_list(l->arena, location->start, NULL, NULL));
}

const IrExpr *is_child_active(ChartLowering *c, const State *child) {
    IrLocation *region = c->states[child->parent->index].region;
    if (region == NULL)
        return ir_bool(true);
    return ir_test(c->arena, IR_EQ, load_variable(c->l, region),
                   ir_literal(c->arena, region->type, c->states[child->index].ordinal));
}

const IrExpr *is_state_active(ChartLowering *c, const State *state, const State *anchor) {
    if (state->parent == NULL || (anchor != NULL && state_within(anchor, state)))
        return ir_bool(true);
    const State *parent = state->parent;
    if (anchor != NULL && anchor != parent && state_within(anchor, parent) && !parent->is_parallel)
        return ir_bool(false);
    return ir_and(c->arena, is_state_active(c, parent, anchor), is_child_active(c, state));
}

const IrExpr *event_code(ChartLowering *c, const Event *event) {
    return ir_literal(c->arena, c->reactive->code_type,
                      (int64_t)c->events[event->index].signature->code);
}

static const IrType *enumeration(Arena *arena, const IrNominal *nominal) {
    return NEW(arena, IrType, IR_TYPE_ENUM, nominal->name,
               .high = (int64_t)nominal->literals.count - 1, .nominal = nominal);
}

static void declare_region(ChartLowering *c, const State *state) {
    EACH (i, state->children)
        c->states[state->children.items[i]->index].ordinal = (int64_t)i;
    if (state->is_parallel || state->children.count < 2)
        return;
    IrNominal *children =
        NEW(c->arena, IrNominal, arena_format(c->arena, "the states of %s", state->label),
            .is_internal = true);
    EACH (i, state->children)
        PUSH(c->arena, children->literals, state->children.items[i]->label);
    IrLocation *region = c->states[state->index].region =
        hidden_location(c->l, arena_format(c->arena, "in_%s", state->label),
                        enumeration(c->arena, children), IR_HIDDEN);
    start_at(c->l, region, c->states[state->first->index].ordinal);
}

static void declare_timer(ChartLowering *c, const Event *timer) {
    const Term *delay = timer->delay;
    bool known =
        delay->kind == TERM_INT || (delay->kind == TERM_CALL && delay->symbol->is_constant);
    int64_t value = delay->kind == TERM_INT ? delay->integer : known ? delay->symbol->value : 0;
    const char *name = arena_format(c->arena, "timer_%s", timer->timer_of->label);
    IrLocation *location = c->events[timer->index].timer = hidden_location(
        c->l, name, ir_range(c->arena, 0, (known ? value : delay->type->high) + 1), IR_HIDDEN);
    c->reactive->has_zero_delay |= (known ? value : delay->type->low) == 0;
    start_at(c->l, location, 0);
}

static void declare_symbols(ChartLowering *c, const State *state, const char *path) {
    EACH (i, state->members) {
        EACH (j, state->members.items[i]->symbols) {
            const Symbol *symbol = state->members.items[i]->symbols.items[j];
            bool is_extern = symbol->kind == SYMBOL_EXTERN;
            if (symbol->kind == SYMBOL_FUNCTION || (is_extern && c->l->options->library))
                continue;
            IrLocation *location = location_of(c->l, symbol);
            location->path = arena_format(c->arena, "%s.%s", path, symbol->word.name);
            require_plain_value(c->l, location->type, symbol->word.span);
            if (is_extern) {
                location->type = ir_optional(c->arena, location->type);
                location->visibility = IR_SETTABLE;
            }
            lower_start(c->l, symbol);
        }
    }
}

static void declare_states(ChartLowering *c) {
    States states = c->chart->states;
    EACH (i, states) {
        State *state = states.items[i];
        const char *path = i == 0
                               ? state->word.name
                               : arena_format(c->arena, "%s.%s",
                                              c->reactive->states.items[state->parent->index].path,
                                              state->word.name);
        PUSH(c->arena, c->reactive->states,
             ((IrState){state->label, path, state->children.count == 0}));
        declare_symbols(c, state, path);
        declare_region(c, state);
        EACH (j, state->timers)
            declare_timer(c, state->timers.items[j]);
        if (state->assertions.count > 0)
            PUSH(c->arena, c->asserting, state);
    }
    for (size_t i = states.count; i-- > 0;) {
        const State *state = states.items[i];
        StateCode *code = &c->states[i];
        code->has_exit_work |= state->exits.count + state->timers.count > 0;
        code->has_entry_work |=
            state->entries.count + state->timers.count > 0 || code->region != NULL;
        if (i > 0) {
            c->states[state->parent->index].has_exit_work |= code->has_exit_work;
            c->states[state->parent->index].has_entry_work |= code->has_entry_work;
        }
    }
}

static IrSignature *signature_of(ChartLowering *c, const Event *event) {
    IrSignature *signature = NEW(c->arena, IrSignature, .name = event->word.name);
    EACH (i, event->parameters) {
        const IrType *type = lower_type(c->l, event->parameters.items[i]);
        require_plain_value(c->l, type, event->parameter_names.items[i].span);
        PUSH(c->arena, signature->parameters, type);
        PUSH(c->arena, signature->parameter_names, event->parameter_names.items[i].name);
    }
    return signature;
}

static void add_trigger(ChartLowering *c, IrNominal *codes, const Event *event) {
    IrSignature *signature = c->events[event->index].signature;
    signature->code = codes->literals.count;
    PUSH(c->arena, c->reactive->triggers, signature);
    PUSH(c->arena, codes->literals,
         event->timer_of != NULL ? arena_format(c->arena, "timeout_%s", event->timer_of->label)
                                 : event->word.name);
    EACH (i, signature->parameters) {
        const IrType *type = signature->parameters.items[i];
        const char *name =
            arena_format(c->arena, "%s_%s", signature->name, signature->parameter_names.items[i]);
        IrLocation *argument = hidden_location(
            c->l, name,
            ir_holds_object(type) && !c->l->options->library ? ir_optional(c->arena, type) : type,
            IR_SCRATCH);
        PUSH(c->arena, signature->arguments, argument);
    }
}

static int trigger_rank(const Event *event) {
    if (event->is_input)
        return event->parameters.count > 0;
    return event->is_output ? 3 : 2;
}

static void declare_events(ChartLowering *c) {
    Events events = c->chart->events;
    IrNominal *codes = NEW(c->arena, IrNominal, "events", .is_internal = true);
    EACH (i, events) {
        c->events[i].signature = signature_of(c, events.items[i]);
        if (events.items[i]->is_output)
            PUSH(c->arena, c->reactive->outputs, c->events[i].signature);
    }
    for (int rank = 0; rank < 3; rank++) {
        EACH (i, events)
            if (trigger_rank(events.items[i]) == rank)
                add_trigger(c, codes, events.items[i]);
        if (rank < 2)
            *(rank == 0 ? &c->reactive->plain_inputs : &c->reactive->inputs) =
                codes->literals.count;
    }
    c->reactive->code_type =
        codes->literals.count > 0 ? enumeration(c->arena, codes) : &ir_type_count;
}

void declare_chart(ChartLowering *c) {
    enter_function(c->l, c->l->program->starter);
    declare_states(c);
    declare_events(c);
}
