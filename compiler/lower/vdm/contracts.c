/* Preconditions, postconditions, invariants and measures, unless an option turns them off. */
#include "compiler/lower/lowering.h"

void lower_contract(Lowering *l, const Term *term) {
    const Contract *contract = term->contract;
    if (l->options->unchecked[contract->kind])
        return;
    Clause clause = {.term = term->arguments.items[0]};
    EACH (i, contract->visible)
        PUSH(l->arena, clause.patterns,
             NEW(l->arena, Match, MATCH_ANY, .variable = contract->visible.items[i]));
    IrExprs values = {0};
    EACH (i, contract->values)
        PUSH(l->arena, values, (const IrExpr *)map_get(&l->variables, contract->values.items[i]));
    lower_assertion(l, &clause, contract->subject, values);
}

const IrExpr *lower_ensured(Lowering *l, const Term *term) {
    bool is_checked = !l->options->unchecked[CHECK_INVARIANT];
    if (term->arguments.count == 0) {
        const IrExpr *line = ir_int(l->arena, span_place(term->span).line);
        if (is_checked)
            ir_add(l->arena, l->block, IR_EVAL,
                   call_symbol(l, term->symbol, ir_list(l->arena, line, NULL, NULL)));
        return zero_of(l, &ir_type_bool);
    }
    const IrExpr *record = lower_value(l, term->arguments.items[0]);
    if (!is_checked)
        return record;
    IrExprs values = ir_list(l->arena, remember(l, NULL, record), NULL, NULL);
    const char *message =
        arena_format(l->arena, "%%v breaks the invariant of %s", term->type->name);
    fail_if(l, ir_not(l->arena, call_symbol(l, term->symbol, values)),
            site_at(l, IR_FAULT_ASSERTION, term->span, message), values);
    return values.items[0];
}

/* A cell has the measure of the function's latest call that is under way, by whatever route. */
void deliver_measured(Lowering *l, const Term *term, Destination to) {
    Arena *arena = l->arena;
    if (!l->options->unchecked[CHECK_MEASURE] && !l->options->library) {
        const IrExpr *cell = ir_int(arena, (int64_t)l->program->measure_count++);
        const IrExpr *measure = remember(l, "measure", lower_value(l, term->arguments.items[0]));
        const IrType *type = ir_optional(
            arena, ir_holds_object(measure->type) ? &ir_type_any : lower_type(l, &type_number));
        const IrExpr *outer = remember(
            l, "outer_measure", ir_op(arena, IR_MEASURE, type, cell, ir_box(arena, measure)));
        const IrExpr *before =
            represent(l, ir_unwrap(arena, outer), lower_type(l, term->arguments.items[0]->type));
        const char *message =
            arena_format(arena, "the measure of '%s' does not decrease: it is %%v, after %%v",
                         term->symbol->word.name);
        fail_if(l,
                ir_and(arena, ir_test(arena, IR_IS_DEFINED, outer, NULL),
                       compare_values(l, IR_GE, measure, before)),
                site_at(l, IR_FAULT_ASSERTION, term->span, message),
                ir_list(arena, measure, before, NULL));
        l->jumps.before_return = ir_op(arena, IR_MEASURE, type, cell, outer);
    }
    deliver(l, term->arguments.items[1], to);
}
