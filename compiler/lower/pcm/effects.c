/* Effects. Their outputs wait until nothing in the step can fail any more. */
#include "compiler/lower/pcm/chart.h"

bool open_when(Lowering *l, const IrExpr *condition) {
    if (condition->op != IR_INT)
        l->block = &ir_add(l->arena, l->block, IR_IF, condition)->body;
    return !ir_is_truth(condition, false);
}

bool open_alternative(Lowering *l, IrBlock **rest, const IrExpr *condition) {
    if (*rest == NULL || ir_is_truth(condition, false))
        return false;
    l->block = *rest;
    *rest = NULL;
    if (condition->op != IR_INT) {
        IrStmt *test = ir_add(l->arena, l->block, IR_IF, condition);
        l->block = &test->body;
        *rest = &test->otherwise;
    }
    return true;
}

IrLocal *declare_early(StepCode *code, const char *name, const IrType *type, const IrExpr *start) {
    Lowering *l = code->c->l;
    IrBlock *outer = enter_block(l, &code->prelude);
    IrLocal *local = new_mutable(l, name, type, start);
    l->block = outer;
    return local;
}

/* Evaluates the value now, for use at the end of the step. */
static const IrExpr *keep(StepCode *code, const char *name, const IrExpr *value) {
    Lowering *l = code->c->l;
    if (value->op == IR_INT || l->block == code->certain)
        return remember(l, name, value);
    IrLocal *local = declare_early(code, name, value->type, NULL);
    assign(l, local, value);
    return ir_local(l->arena, local);
}

const IrExpr *lower_defined(Lowering *l, const Term *term, const char *consequence) {
    Partial value = split(l, lower_term(l, term));
    require_defined(l, value, term->span, consequence);
    return value.expr;
}

const IrExpr *lower_arc_guard(ChartLowering *c, const Arc *arc) {
    const IrSignature *event = c->events[arc->event->index].signature;
    EACH (i, arc->arguments) {
        const IrExpr *argument = load_variable(c->l, event->arguments.items[i]);
        bind_to(c->l, arc->arguments.items[i],
                ir_is_optional(argument->type) ? ir_unwrap(c->arena, argument) : argument);
    }
    return arc->guard != NULL ? lower_test(c->l, arc->guard, true) : ir_bool(true);
}

static const IrExpr *flag_branch(StepCode *code) {
    Lowering *l = code->c->l;
    if (l->block == code->certain)
        return ir_bool(true);
    IrLocal *flag = declare_early(code, "emits", &ir_type_bool, ir_bool(false));
    assign(l, flag, ir_bool(true));
    return ir_local(l->arena, flag);
}

IrExprs evaluate_effect(StepCode *code, const Effect *effect, const IrExpr *happens,
                        const Arc *arc) {
    Lowering *l = code->c->l;
    if (happens == NULL && effect->outputs.count > 0)
        happens = flag_branch(code);
    EACH (i, effect->outputs) {
        Pending pending = {&effect->outputs.items[i], happens, .arc = arc};
        EACH (j, pending.output->arguments) {
            const IrExpr *value =
                keep(code, pending.output->event->parameter_names.items[j].name,
                     lower_defined(l, pending.output->arguments.items[j], "it cannot be emitted"));
            PUSH(l->arena, pending.arguments, value);
        }
        PUSH(l->arena, code->pending, pending);
    }
    IrExprs values = {0};
    EACH (i, effect->changes) {
        const Change *change = &effect->changes.items[i];
        const char *name = arena_format(l->arena, "next_%s", change->variable->word.name);
        const IrExpr *value = lower_defined(l, change->value, "it cannot be assigned");
        value = arc != NULL && l->block != code->certain ? keep(code, name, value)
                                                         : remember(l, name, value);
        PUSH(l->arena, values, value);
    }
    return values;
}

void make_changes(ChartLowering *c, const Effect *effect, IrExprs values) {
    EACH (i, effect->changes) {
        IrMark mark = ir_mark(c->l->block);
        store_variable(c->l, location_of(c->l, effect->changes.items[i].variable), values.items[i]);
        ir_place(mark, effect->changes.items[i].value->span);
    }
}

void lower_effect(StepCode *code, const Effect *effect) {
    make_changes(code->c, effect, evaluate_effect(code, effect, NULL, NULL));
}

static bool may_fire_together(const Pending *a, const Pending *b) {
    return a->arc != NULL && b->arc != NULL && a->output->event == b->output->event &&
           (a->arc == b->arc || arcs_may_fire_together(a->arc, b->arc));
}

/* The arcs' outputs are a set: one that equals an earlier one is left out. */
static const IrExpr *is_delivered(ChartLowering *c, Pendings pending, size_t index) {
    const Pending *later = &pending.items[index];
    const IrExpr *delivered = later->happens;
    for (const Pending *earlier = pending.items; earlier != later; earlier++) {
        if (!may_fire_together(earlier, later))
            continue;
        const IrExpr *same = earlier->happens;
        EACH (i, later->arguments)
            same = ir_and(
                c->arena, same,
                lower_equality(c->l, earlier->arguments.items[i], later->arguments.items[i]));
        delivered = ir_and(c->arena, delivered, ir_not(c->arena, same));
    }
    return delivered;
}

/* With many arcs that emit one event, a flag that it is out is shorter than comparing them all. */
static IrLocal *sent_flag(ChartLowering *c, Map *flags, Pendings pending, const Event *event) {
    const size_t most_compared = 4;
    IrLocal *flag = map_get(flags, event);
    size_t count = 0;
    for (size_t i = 0; flag == NULL && event->parameters.count == 0 && i < pending.count; i++)
        count += pending.items[i].arc != NULL && pending.items[i].output->event == event;
    if (count > most_compared) {
        flag = new_mutable(c->l, "sent", &ir_type_bool, ir_bool(false));
        map_put(c->arena, flags, event, flag);
    }
    return flag;
}

void deliver_outputs(ChartLowering *c, Pendings pending, IrStmtKind kind) {
    Lowering *l = c->l;
    IrBlock *outer = l->block;
    Map flags = {0};
    if (kind == IR_OUTPUT && l->options->explore != NULL)
        return;
    EACH (i, pending) {
        const Pending *one = &pending.items[i];
        const Event *event = one->output->event;
        if (kind == IR_POST ? !is_fed_back(event) : !event->is_output)
            continue;
        IrLocal *sent = one->arc != NULL ? sent_flag(c, &flags, pending, event) : NULL;
        if (open_when(l, sent == NULL ? is_delivered(c, pending, i)
                                      : ir_and(c->arena, one->happens,
                                               ir_not(c->arena, ir_local(c->arena, sent))))) {
            IrStmt *stmt = ir_add_write(c->arena, l->block, kind, NULL, one->arguments);
            stmt->event = c->events[event->index].signature;
            stmt->site = site_at(l, IR_FAULT_CONFLICT, one->output->syntax->span, NULL);
            if (sent != NULL)
                assign(l, sent, ir_bool(true));
        }
        l->block = outer;
    }
}

size_t note_posts(ChartLowering *c, const Event *event, Pendings pending) {
    EventCode *code = &c->events[event != NULL ? event->index : c->chart->events.count];
    size_t count = 0;
    EACH (i, pending) {
        const Pending *one = &pending.items[i];
        if (is_fed_back(one->output->event) && (one->arc == NULL || one->arc->event == event)) {
            PUSH(c->arena, code->posts, one->output->event);
            count++;
        }
    }
    return count;
}
