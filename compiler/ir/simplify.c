/* ir_make: the local rewrites that every new expression goes through. None drops an operand that
 * may fail. Each `simplify_` function returns a replacement, or NULL to keep `*expr`. */
#include "compiler/base/interval.h"
#include "compiler/ir/build.h"

static const IrExpr *operand(const IrExpr *expr, size_t index) {
    return expr->operands.items[index];
}

/* Comparisons come in pairs in the table, each beside its negation. */
IrOp ir_negated(IrOp comparison) {
    return (IrOp)(IR_EQ + ((comparison - IR_EQ) ^ 1));
}

static bool is_comparison(IrOp op) {
    return op >= IR_EQ && op <= IR_LE;
}

static const IrExpr *simplify_not(Arena *arena, const IrExpr *a) {
    if (a->op == IR_INT)
        return ir_bool(a->integer == 0);
    if (a->op == IR_NOT)
        return operand(a, 0);
    return is_comparison(a->op) ? ir_test(arena, ir_negated(a->op), operand(a, 0), operand(a, 1))
                                : NULL;
}

static bool has_conjunct(const IrExpr *conjunction, const IrExpr *conjunct) {
    for (int looked = 0; conjunction->op == IR_AND && looked < 32; looked++) {
        if (ir_same(operand(conjunction, 1), conjunct))
            return true;
        conjunction = operand(conjunction, 0);
    }
    return ir_same(conjunction, conjunct);
}

static const IrExpr *simplify_logic(Arena *arena, const IrExpr *expr) {
    const IrExpr *a = operand(expr, 0), *b = operand(expr, 1);
    bool neutral = expr->op == IR_AND;
    if (a->op == IR_INT)
        return ir_is_truth(a, neutral) ? b : a;
    if (ir_is_truth(b, neutral) || (neutral ? has_conjunct(a, b) : ir_same(a, b)))
        return a;
    if (b->op == IR_INT && !a->may_fail)
        return b;
    if (b->op == expr->op && b->height < 32)
        return ir_test(arena, expr->op, ir_test(arena, expr->op, a, operand(b, 0)), operand(b, 1));
    return NULL;
}

static const IrExpr *simplify_cond(Arena *arena, IrExpr *expr) {
    const IrExpr *condition = operand(expr, 0), *a = operand(expr, 1), *b = operand(expr, 2);
    if (condition->op == IR_INT)
        return condition->integer != 0 ? a : b;
    if (expr->type->kind == IR_TYPE_BOOL && a->op == IR_INT)
        return a->integer != 0 ? ir_or(arena, condition, b)
                               : ir_and(arena, ir_not(arena, condition), b);
    if (expr->type->kind == IR_TYPE_BOOL && b->op == IR_INT)
        return b->integer != 0 ? ir_or(arena, ir_not(arena, condition), a)
                               : ir_and(arena, condition, a);
    if (b->op == IR_UNDEF && a->op == IR_COND && operand(a, 2)->op == IR_UNDEF)
        return ir_cond(arena, ir_and(arena, condition, operand(a, 0)), operand(a, 1), b);
    /* An optional that is taken apart and put together again. */
    if (b->op == IR_UNDEF && condition->op == IR_IS_DEFINED && a->op == IR_WRAP &&
        operand(a, 0)->op == IR_UNWRAP &&
        ir_same(operand(operand(a, 0), 0), operand(condition, 0)) &&
        ir_representation(operand(condition, 0)->type) == ir_representation(a->type))
        return operand(condition, 0);
    if (condition->op == IR_NOT)
        return ir_cond(arena, operand(condition, 0), b, a);
    expr->type = ir_join(arena, a->type, b->type);
    return NULL;
}

/* Returns the range of the result, and makes the operation the cheapest that does the job. */
static Interval choose_arithmetic(IrExpr *expr) {
    const IrType *left = operand(expr, 0)->type, *right = operand(expr, 1)->type;
    Interval a = {left->low, left->high}, b = {right->low, right->high};
    IrOp op = expr->op;
    if (op == IR_MIN || op == IR_MAX)
        return op == IR_MIN ? interval_min(a, b) : interval_max(a, b);
    IntervalOp kind = op == IR_MOD_POSITIVE
                          ? INTERVAL_MOD
                          : (IntervalOp)(op - (op >= IR_ADD_SAFE ? IR_ADD_SAFE : IR_ADD));
    bool total = true;
    Interval result = interval_apply(kind, a, b, &total);
    if (kind != INTERVAL_MOD && total)
        expr->op = (IrOp)(IR_ADD_SAFE + kind);
    else if (kind == INTERVAL_MOD && b.low > 0 && op != IR_MOD_SAFE)
        expr->op = a.low >= 0 ? IR_MOD_SAFE : IR_MOD_POSITIVE;
    return result;
}

static const IrExpr *simplify_arithmetic(Arena *arena, IrExpr *expr) {
    const IrExpr *a = operand(expr, 0), *b = operand(expr, 1);
    Interval interval = choose_arithmetic(expr);
    expr->type = ir_range(arena, interval.low, interval.high);
    bool adds = expr->op == IR_ADD_SAFE || expr->op == IR_SUBTRACT_SAFE;
    if (b->op == IR_INT && b->integer == (adds ? 0 : 1) && (adds || expr->op == IR_MULTIPLY_SAFE))
        return a;
    if (expr->op == IR_MAX && !a->may_fail && a->type->high <= b->type->low)
        return b;
    if ((ir_ops[expr->op].properties & IR_FAILS) != 0)
        return NULL;
    expr->site = NULL;
    return interval.low == interval.high && !a->may_fail && !b->may_fail
               ? ir_int(arena, interval.low)
               : NULL;
}

static const IrExpr *simplify_comparison(Arena *arena, const IrExpr *expr) {
    const IrExpr *a = operand(expr, 0), *b = operand(expr, 1);
    bool positive = expr->op == IR_EQ || expr->op == IR_LT || expr->op == IR_GT;
    IrOp op = positive ? expr->op : ir_negated(expr->op);
    if (a->op == IR_WRAP && b->op == IR_WRAP)
        return ir_test(arena, expr->op, operand(a, 0), operand(b, 0));
    if (op == IR_EQ && a->type->kind == IR_TYPE_BOOL && b->op == IR_INT)
        return (b->integer != 0) == positive ? a : ir_not(arena, a);
    if (a->may_fail || b->may_fail)
        return NULL;
    if (ir_same(a, b))
        return ir_bool((op == IR_EQ) == positive);
    if (!ir_is_discrete(a->type) || !ir_is_discrete(b->type))
        return NULL;
    if (a->op == IR_INT && b->op == IR_INT && op == IR_EQ)
        return ir_bool((a->integer == b->integer) == positive);
    if (op == IR_EQ && a->type->low == b->type->high && a->type->high == b->type->low)
        return ir_bool(positive);
    const IrType *left = op == IR_GT ? b->type : a->type, *right = op == IR_GT ? a->type : b->type;
    if (op != IR_EQ && left->high < right->low)
        return ir_bool(positive);
    bool never =
        op == IR_EQ ? left->high < right->low || right->high < left->low : left->low >= right->high;
    return never ? ir_bool(!positive) : NULL;
}

/* The parts that a collection is made of are checked instead of the whole, which may be large. */
static const IrExpr *check_parts(Arena *arena, const IrExpr *check) {
    const IrExpr *value = operand(check, 0);
    IrExpr rebuilt = *value;
    rebuilt.type = check->checked;
    rebuilt.operands = (IrExprs){0};
    EACH (i, value->operands) {
        const IrExpr *part = operand(value, i);
        if (part->op == IR_BOX)
            part = ir_box(arena,
                          ir_check(arena, operand(part, 0), check->checked->element, check->site));
        else
            part = ir_check(arena, part, check->checked, check->site);
        PUSH(arena, rebuilt.operands, part);
    }
    return ir_make(arena, rebuilt);
}

static const IrExpr *simplify_check(Arena *arena, IrExpr *expr) {
    const IrExpr *value = operand(expr, 0);
    const IrType *type = expr->checked;
    if (ir_within(value->type, type) || type->kind == IR_TYPE_REAL)
        return value;
    if (ir_is_discrete(type) && type->members == NULL) {
        int64_t low = value->type->low > type->low ? value->type->low : type->low;
        int64_t high = value->type->high < type->high ? value->type->high : type->high;
        expr->type = low <= high ? ir_narrowed(arena, type, low, high) : type;
    }
    IrOp op = value->op;
    bool gathers = op == IR_SEQ || op == IR_SET || op == IR_APPEND || op == IR_PREPEND ||
                   op == IR_CONCAT || op == IR_INSERT || op == IR_UNION;
    return gathers ? check_parts(arena, expr) : NULL;
}

static const IrExpr *simplify_conversion(Arena *arena, IrExpr *expr) {
    const IrExpr *a = operand(expr, 0);
    if (expr->op == IR_IS_DEFINED && !a->may_fail && (a->op == IR_WRAP || a->op == IR_UNDEF))
        return ir_bool(a->op == IR_WRAP);
    if (expr->op == IR_UNWRAP && a->op == IR_WRAP)
        return operand(a, 0);
    if (expr->op == IR_UNBOX && a->op == IR_BOX && operand(a, 0)->type->kind == expr->type->kind)
        return operand(a, 0);
    if (expr->op == IR_BOX && a->op == IR_WRAP)
        return ir_box(arena, operand(a, 0));
    if (expr->op == IR_TO_REAL && a->op == IR_INT)
        return NEW(arena, IrExpr, IR_REAL, &ir_type_real, .real = (double)a->integer);
    if (expr->op == IR_CAST && a->op == IR_INT)
        return ir_literal(arena, expr->type, a->integer);
    if (expr->op == IR_CAST && a->type->low >= expr->type->low && a->type->high <= expr->type->high)
        expr->type = ir_narrowed(arena, expr->type, a->type->low, a->type->high);
    return NULL;
}

static const IrExpr *simplify(Arena *arena, IrExpr *expr) {
    IrOp op = expr->op;
    if (op == IR_NOT)
        return simplify_not(arena, operand(expr, 0));
    if (op == IR_AND || op == IR_OR)
        return simplify_logic(arena, expr);
    if (op == IR_COND)
        return simplify_cond(arena, expr);
    if (op >= IR_IS_DEFINED && op <= IR_TO_REAL)
        return simplify_conversion(arena, expr);
    if (op == IR_CHECK)
        return simplify_check(arena, expr);
    if (op >= IR_ADD && op <= IR_MAX)
        return simplify_arithmetic(arena, expr);
    if (op == IR_ABS && operand(expr, 0)->type->low >= 0)
        return operand(expr, 0);
    return is_comparison(op) ? simplify_comparison(arena, expr) : NULL;
}

const IrExpr *ir_make(Arena *arena, IrExpr expr) {
    const IrExpr *simpler = simplify(arena, &expr);
    if (simpler != NULL)
        return simpler;
    expr.may_fail = (ir_ops[expr.op].properties & IR_FAILS) != 0;
    expr.height = 0;
    EACH (i, expr.operands) {
        const IrExpr *part = expr.operands.items[i];
        expr.may_fail |= part->may_fail;
        expr.height = part->height >= expr.height ? part->height + 1 : expr.height;
    }
    return arena_copy(arena, &expr, sizeof expr);
}
