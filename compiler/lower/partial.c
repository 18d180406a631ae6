/* Values that may be undefined, and the order in which things are evaluated. */
#include "compiler/lower/lowering.h"

Partial total(const IrExpr *expr) {
    return (Partial){expr, ir_bool(true)};
}

IrBlock *enter_block(Lowering *l, IrBlock *block) {
    IrBlock *outer = l->block;
    l->block = block;
    return outer;
}

Position enter_function(Lowering *l, IrFunction *function) {
    Position position = {l->function, l->block};
    l->function = function;
    l->block = &function->body;
    return position;
}

void leave_function(Lowering *l, Position position) {
    l->function = position.function;
    l->block = position.block;
}

static bool is_immutable(const IrExpr *expr) {
    if (expr->op == IR_UNWRAP || expr->op == IR_CAST || expr->op == IR_UNBOX || expr->op == IR_BOX)
        return is_immutable(expr->operands.items[0]);
    return expr->op == IR_INT || expr->op == IR_ZERO || expr->op == IR_REAL ||
           expr->op == IR_UNDEF || expr->op == IR_CONSTANT ||
           (expr->op == IR_LOCAL && !expr->local->is_mutable);
}

/* Within one term, variables of the state and finished locals do not change either. */
static bool is_cheap(const IrExpr *expr) {
    if (expr->op == IR_UNWRAP)
        return is_cheap(expr->operands.items[0]);
    return is_immutable(expr) || expr->op == IR_LOCAL ||
           (expr->op == IR_LOAD && expr->operands.count == 0);
}

const IrExpr *remember_as(Lowering *l, const char *name, const IrExpr *expr) {
    IrLocal *local = ir_new_local(l->arena, l->function, name, expr->type);
    ir_add_local(l->arena, l->block, IR_LET, local, expr);
    return ir_local(l->arena, local);
}

const IrExpr *remember(Lowering *l, const char *name, const IrExpr *expr) {
    return is_immutable(expr) ? expr : remember_as(l, name, expr);
}

IrLocal *new_mutable(Lowering *l, const char *name, const IrType *type, const IrExpr *start) {
    IrLocal *local = ir_new_local(l->arena, l->function, name, type);
    local->is_mutable = true;
    ir_add_local(l->arena, l->block, IR_LET, local, start);
    return local;
}

void assign(Lowering *l, IrLocal *local, const IrExpr *value) {
    ir_add_local(l->arena, l->block, IR_ASSIGN, local, value);
}

const IrType *partial_type(Lowering *l, Partial value) {
    return ir_is_truth(value.defined, true) ? value.expr->type
                                            : ir_optional(l->arena, value.expr->type);
}

static Partial evaluated(Lowering *l, Partial value) {
    return split(l, total(remember(l, NULL, whole(l, value, partial_type(l, value)))));
}

Partial split(Lowering *l, Partial value) {
    if (!ir_is_optional(value.expr->type))
        return value;
    if (value.expr->op == IR_WRAP)
        return (Partial){value.expr->operands.items[0], value.defined};
    if (!is_cheap(value.expr))
        return evaluated(l, value);
    const IrExpr *defined = ir_test(l->arena, IR_IS_DEFINED, value.expr, NULL);
    return (Partial){ir_unwrap(l->arena, value.expr), ir_and(l->arena, value.defined, defined)};
}

Partial pin(Lowering *l, Partial value) {
    return is_cheap(value.expr) ? split(l, value) : evaluated(l, value);
}

const IrExpr *as_real(Lowering *l, const IrExpr *number) {
    if (number->type->kind == IR_TYPE_REAL)
        return number;
    return ir_op(l->arena, IR_TO_REAL, &ir_type_real, number, NULL);
}

/* Whether it adds locals that are -1 if undefined, which is harmless even then. */
static bool is_harmless_sum(const IrExpr *expr) {
    const IrExpr *const *operands = expr->operands.items;
    if (expr->op == IR_UNWRAP)
        return operands[0]->op == IR_LOCAL && ir_representation(operands[0]->type) == IR_AS_INT;
    return expr->op == IR_ADD_SAFE && is_harmless_sum(operands[0]) && is_harmless_sum(operands[1]);
}

const IrExpr *whole(Lowering *l, Partial value, const IrType *type) {
    if (l->is_total && !ir_is_optional(value.expr->type))
        value.expr = represent(l, value.expr, ir_plain(type));
    const IrType *own = value.expr->type;
    const IrExpr *expr = value.expr;
    if (expr->op == IR_UNDEF && ir_is_optional(type))
        return ir_undef(l->arena, type);
    if (!ir_is_optional(own) || !ir_is_optional(type) ||
        ir_plain(own)->kind != ir_plain(type)->kind ||
        ir_representation(own) != ir_representation(type)) {
        value = split(l, value);
        expr = ir_plain(type)->kind >= IR_TYPE_OBJECT || value.expr->type->kind >= IR_TYPE_OBJECT
                   ? represent(l, value.expr, ir_plain(type))
               : ir_plain(type)->kind == IR_TYPE_REAL ? as_real(l, value.expr)
                                                      : value.expr;
        if (!ir_is_optional(type))
            return expr;
        /* Added up before the test, a long sum's terms need not all stay in registers. */
        if (expr->height > 3 && is_harmless_sum(expr))
            expr = remember(l, NULL, expr);
        expr = ir_op(l->arena, IR_WRAP, type, expr, NULL);
    }
    return ir_cond(l->arena, value.defined, expr, ir_undef(l->arena, type));
}

const IrExpr *partial_is(Lowering *l, Partial value, bool truth) {
    if (ir_is_optional(value.expr->type)) {
        const IrExpr *wanted = whole(l, total(ir_bool(truth)), value.expr->type);
        return ir_and(l->arena, value.defined, ir_equal(l->arena, value.expr, wanted));
    }
    return ir_and(l->arena, value.defined, truth ? value.expr : ir_not(l->arena, value.expr));
}

static const IrExpr *all_defined(Lowering *l, const Partial *parts, size_t count) {
    const IrExpr *defined = ir_bool(true);
    for (size_t i = 0; i < count; i++) {
        defined = ir_and(l->arena, defined, parts[i].defined);
        if (defined->height > HIGHEST_EXPRESSION)
            defined = remember(l, NULL, defined);
    }
    return defined;
}

Operands sequence_operands(Lowering *l, IrOp op, Partial *parts, size_t count) {
    size_t last_failing = 0;
    for (size_t i = 0; i < count; i++)
        last_failing = parts[i].expr->may_fail ? i : last_failing;
    const IrExpr *defined = all_defined(l, parts, count);
    bool changed = false;
    Operands operands = {.defined = defined};
    for (size_t i = 0; i < count; i++) {
        const IrExpr *expr = parts[i].expr;
        bool needs_others = ir_and(l->arena, parts[i].defined, defined) != parts[i].defined;
        if ((expr->may_fail && (i < last_failing || needs_others)) ||
            (ir_is_fresh(expr) && !ir_consumes(op, i)) || expr->height > HIGHEST_EXPRESSION) {
            parts[i] = evaluated(l, parts[i]);
            changed = true;
        }
        PUSH(l->arena, operands.values, parts[i].expr);
    }
    if (changed)
        operands.defined = all_defined(l, parts, count);
    return operands;
}

/* What an operand needs done first must not overtake a failure of an earlier one, nor change the
 * state that an earlier one reads. */
static void lower_in_order(Lowering *l, Terms terms, Partial *parts) {
    size_t settled = 0, unfailing = 0;
    EACH (i, terms) {
        IrBlock first = {0};
        IrBlock *outer = enter_block(l, &first);
        size_t changes = l->state_changes;
        parts[i] = lower_term(l, terms.items[i]);
        l->block = outer;
        for (; l->state_changes != changes && settled < i; settled++)
            parts[settled].expr = remember(l, NULL, parts[settled].expr);
        for (; first.count > 0 && unfailing < i; unfailing++)
            if (parts[unfailing].expr->may_fail)
                parts[unfailing].expr = remember(l, NULL, parts[unfailing].expr);
        ir_splice(l->arena, l->block, first);
    }
}

Operands lower_operands(Lowering *l, IrOp op, Terms terms) {
    Partial *parts = NEW_ARRAY(l->arena, Partial, terms.count);
    if (l->is_total)
        lower_in_order(l, terms, parts);
    else
        EACH (i, terms)
            parts[i] = split(l, lower_term(l, terms.items[i]));
    return sequence_operands(l, op, parts, terms.count);
}

Partial lower_operand(Lowering *l, const Term *term) {
    Partial part = split(l, lower_term(l, term));
    Operands operands = sequence_operands(l, IR_CALL, &part, 1);
    return (Partial){part.expr, operands.defined};
}

const IrExpr *short_circuit(Lowering *l, IrOp op, const IrExpr *a, IrBlock before_b,
                            const IrExpr *b) {
    if (a->height > HIGHEST_EXPRESSION)
        a = remember(l, NULL, a);
    if (b->height > HIGHEST_EXPRESSION) {
        IrBlock *outer = enter_block(l, &before_b);
        b = remember(l, NULL, b);
        l->block = outer;
    }
    if (ir_is_truth(a, op == IR_AND))
        ir_splice(l->arena, l->block, before_b);
    if (before_b.count == 0 || a->op == IR_INT)
        return ir_test(l->arena, op, a, b);
    IrLocal *result = new_mutable(l, NULL, &ir_type_bool, a);
    const IrExpr *so_far = ir_local(l->arena, result);
    ir_add_local(l->arena, &before_b, IR_ASSIGN, result, b);
    ir_add_if(l->arena, l->block, op == IR_AND ? so_far : ir_not(l->arena, so_far), before_b,
              (IrBlock){0});
    return so_far;
}
