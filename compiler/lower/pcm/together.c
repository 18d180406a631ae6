/* The step by the letter of its definition, for arcs that may fire together in any way: find the
 * enabled arcs and evaluate their terms; exit; assign; enter; check; deliver. */
#include "compiler/lower/pcm/chart.h"

#include <stdlib.h>

typedef struct {
    const IrExpr *fires;
    IrExprs values;
} Firing;

typedef struct {
    StepCode code;
    Firing *firings; /* by arc */
    IrLocal *any;
} GeneralStep;

static void note_enabled(void *context, Arcs arcs) {
    GeneralStep *step = context;
    Lowering *l = step->code.c->l;
    IrBlock *outer = l->block;
    EACH (i, arcs) {
        const Arc *arc = arcs.items[i];
        if (open_when(l, lower_arc_guard(step->code.c, arc))) {
            const char *name =
                arena_format(l->arena, "%s_takes_%s", arc->source->label, arc->event->word.name);
            IrLocal *fires = declare_early(&step->code, name, &ir_type_bool, ir_bool(false));
            Firing *firing = &step->firings[arc->index];
            mark_goal(l, arc);
            assign(l, fires, ir_bool(true));
            assign(l, step->any, ir_bool(true));
            firing->fires = ir_local(l->arena, fires);
            firing->values = evaluate_effect(&step->code, &arc->effect, firing->fires, arc);
        }
        l->block = outer;
    }
}

static void check_doubts(GeneralStep *step) {
    ChartLowering *c = step->code.c;
    EACH (i, c->chart->doubts) {
        const Doubt *doubt = &c->chart->doubts.items[i];
        const IrExpr *first = step->firings[doubt->first->index].fires,
                     *second = step->firings[doubt->second->index].fires;
        if (first == NULL || second == NULL)
            continue;
        const char *message =
            arena_format(c->arena, "%s; the other arc is on line %u", doubt->conflict,
                         span_place(doubt->first->syntax->span).line);
        fail_if(c->l, ir_and(c->arena, first, second),
                site_at(c->l, IR_FAULT_CONFLICT, doubt->second->syntax->span, message),
                (IrExprs){0});
    }
}

static int by_target(const void *first, const void *second) {
    const Arc *a = *(Arc *const *)first, *b = *(Arc *const *)second;
    if (a->target != b->target)
        return a->target->index < b->target->index ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

static Moves possible_moves(const GeneralStep *step) {
    const ChartLowering *c = step->code.c;
    Arcs arcs = {0};
    EACH (i, c->chart->arcs)
        if (step->firings[i].fires != NULL && c->chart->arcs.items[i]->target != NULL)
            PUSH(c->arena, arcs, c->chart->arcs.items[i]);
    if (arcs.count > 1)
        qsort(arcs.items, arcs.count, sizeof(Arc *), by_target);
    Moves moves = {0};
    EACH (i, arcs)
        PUSH(c->arena, moves,
             ((Move){arcs.items[i]->target, arcs.items[i]->syntax->history,
                     step->firings[arcs.items[i]->index].fires}));
    return moves;
}

static int by_arc(const void *first, const void *second) {
    const Pending *a = first, *b = second;
    if (a->arc != b->arc)
        return a->arc->index < b->arc->index ? -1 : 1;
    return a->output < b->output ? -1 : 1;
}

static void assign_and_emit(GeneralStep *step, Pendings of_arcs) {
    ChartLowering *c = step->code.c;
    IrBlock *outer = c->l->block;
    EACH (i, c->chart->arcs) {
        const Firing *firing = &step->firings[i];
        if (firing->values.count > 0 && open_when(c->l, firing->fires))
            make_changes(c, &c->chart->arcs.items[i]->effect, firing->values);
        c->l->block = outer;
    }
    if (of_arcs.count > 1)
        qsort(of_arcs.items, of_arcs.count, sizeof(Pending), by_arc);
    EACH (i, of_arcs)
        PUSH(c->arena, step->code.pending, of_arcs.items[i]);
}

static void lower_firing(GeneralStep *step) {
    StepCode *code = &step->code;
    Pendings of_arcs = code->pending;
    Moves moves = possible_moves(step);
    code->pending = (Pendings){0};
    code->certain = code->c->l->block;
    check_doubts(step);
    lower_exits(code, moves, NULL);
    assign_and_emit(step, of_arcs);
    lower_entries(code, moves, NULL);
    lower_assertions(code, NULL);
    deliver_outputs(code->c, code->pending, IR_POST);
    deliver_outputs(code->c, code->pending, IR_OUTPUT);
}

IrFunction *lower_general_reaction(ChartLowering *c, const bool *wanted) {
    Lowering *l = c->l;
    GeneralStep step = {{.c = c}, .firings = NEW_ARRAY(c->arena, Firing, c->chart->arcs.count)};
    Selection selection = {c, note_enabled, NULL, &step};
    const IrExpr *event = NULL;
    IrFunction *function = enter_reaction(c, "react_together", &event);
    IrBlock body = {0};
    step.any = declare_early(&step.code, "any", &ir_type_bool, ir_bool(false));
    IrBlock *rest = &body;
    EACH (i, c->chart->events)
        if (wanted[i] && open_event(c, &rest, event, c->chart->events.items[i]))
            select_arcs(&selection, c->chart->events.items[i]);
    l->block = &body;
    open_when(l, ir_not(c->arena, ir_local(c->arena, step.any)));
    ir_add(c->arena, l->block, IR_RETURN, NULL);
    l->block = &body;
    lower_firing(&step);
    function->body = step.code.prelude;
    ir_splice(c->arena, &function->body, body);
    EACH (i, c->chart->events)
        if (wanted[i])
            c->events[i].most_posts = note_posts(c, c->chart->events.items[i], step.code.pending);
    return function;
}
