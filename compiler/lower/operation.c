/* Operators and built-in functions on numbers and other single values. */
#include "compiler/lower/lowering.h"
#include "compiler/sema/disco/system.h"

/* Whether every such integer is a double too. */
static bool converts_exactly(const IrExpr *number) {
    const int64_t limit = INT64_C(1) << 53;
    return number->type->kind == IR_TYPE_REAL ||
           (number->type->kind == IR_TYPE_INT && number->type->low >= -limit &&
            number->type->high <= limit);
}

const IrExpr *compare_values(Lowering *l, IrOp op, const IrExpr *a, const IrExpr *b) {
    Arena *arena = l->arena;
    if (ir_is_discrete(a->type) && ir_is_discrete(b->type))
        return ir_test(arena, op, a, b);
    if (!ir_holds_object(a->type) && converts_exactly(a) && converts_exactly(b))
        return ir_test(arena, op, as_real(l, a), as_real(l, b));
    const IrExpr *order =
        ir_op(arena, IR_COMPARE, ir_range(arena, -1, 1), ir_box(arena, a), ir_box(arena, b));
    return ir_test(arena, op, order, ir_int(arena, 0));
}

static bool is_empty_collection(const IrExpr *expr) {
    if (expr->op != IR_CONSTANT)
        return false;
    const IrExpr *value = expr->constant->value;
    return value->op == IR_STRING ? value->string.length == 0
                                  : value->op != IR_RECORD && value->operands.count == 0;
}

const IrExpr *lower_equality(Lowering *l, const IrExpr *a, const IrExpr *b) {
    if (a->type->kind == IR_TYPE_ANY)
        return ir_equal(l->arena, a, b);
    if (a->type->kind != b->type->kind &&
        (a->type->kind >= IR_TYPE_OBJECT || b->type->kind >= IR_TYPE_OBJECT))
        return ir_equal(l->arena, ir_box(l->arena, a), b);
    if (!ir_holds_object(a->type))
        return compare_values(l, IR_EQ, a, b);
    if (is_empty_collection(b))
        return ir_test(l->arena, IR_EQ, collection_size(l, a), ir_int(l->arena, 0));
    const IrExpr *literal = b->op == IR_CONSTANT ? b->constant->value : b;
    if (literal->op == IR_RECORD && literal->operands.count == 0 && literal->shape->owner != NULL)
        return has_shape(l, a, literal->shape);
    return ir_equal(l->arena, a, b);
}

const IrExpr *has_shape(Lowering *l, const IrExpr *record, const IrShape *shape) {
    if (shape->owner->shapes.count == 1 && !record->may_fail)
        return ir_bool(true);
    return ir_make(l->arena, (IrExpr){IR_HAS_SHAPE, &ir_type_bool,
                                      ir_list(l->arena, record, NULL, NULL), .shape = shape});
}

static const IrExpr *lower_comparison(Lowering *l, Operator op, const IrExpr *a, const IrExpr *b) {
    static const IrOp ops[] = {[OP_LT] = IR_LT, [OP_LE] = IR_LE, [OP_GT] = IR_GT, [OP_GE] = IR_GE};
    if (op == OP_EQ || op == OP_NE) {
        const IrExpr *equal = lower_equality(l, a, b);
        return op == OP_EQ ? equal : ir_not(l->arena, equal);
    }
    return compare_values(l, ops[op], a, b);
}

static const IrExpr *lower_arithmetic(Lowering *l, const Term *term, const IrExpr *a,
                                      const IrExpr *b) {
    /* For integers, for reals, and for numbers that may be either. */
    static const IrOp ops[][3] = {
        [OP_ADD] = {IR_ADD, IR_ADD_REAL, IR_ADD_ANY},
        [OP_SUBTRACT] = {IR_SUBTRACT, IR_SUBTRACT_REAL, IR_SUBTRACT_ANY},
        [OP_NEGATE] = {IR_SUBTRACT, IR_SUBTRACT_REAL, IR_SUBTRACT_ANY},
        [OP_MULTIPLY] = {IR_MULTIPLY, IR_MULTIPLY_REAL, IR_MULTIPLY_ANY},
        [OP_DIVIDE] = {IR_DIVIDE, IR_DIVIDE, IR_DIVIDE_ANY},
        [OP_DIV] = {IR_DIV},
        [OP_MOD] = {IR_MOD},
        [OP_REM] = {IR_REM},
        [OP_POWER] = {IR_POWER, IR_POWER_REAL, IR_POWER_ANY},
        [OP_MIN] = {IR_MIN, IR_MIN_REAL},
        [OP_MAX] = {IR_MAX, IR_MAX_REAL},
        [OP_ABS] = {IR_ABS, IR_ABS_REAL, IR_ABS_ANY},
    };
    const IrType *type = lower_type(l, term->type);
    if (term->op == OP_NEGATE) {
        b = a;
        a = ir_int(l->arena, 0);
    }
    if (type->kind != IR_TYPE_INT) {
        a = represent(l, a, type);
        b = b != NULL ? represent(l, b, type) : NULL;
    }
    const char *spelling = term->op == OP_DIV && term->type == &disco_integer ? "/" : NULL;
    return ir_checked_op(l->arena,
                         ops[term->op][type->kind == IR_TYPE_ANY ? 2 : type->kind == IR_TYPE_REAL],
                         type, a, b, site_at(l, IR_FAULT_ARITHMETIC, term->span, spelling));
}

static const IrExpr *lower_strict(Lowering *l, const Term *term, IrExprs values) {
    const IrExpr *a = values.items[0], *b = values.count > 1 ? values.items[1] : NULL;
    if (term->op == OP_NOT)
        return ir_not(l->arena, a);
    if (operator_precedence(term->op) == BINDS_RELATION)
        return lower_comparison(l, term->op, a, b);
    if (term->op == OP_ORD)
        return ir_op(l->arena, IR_CAST, lower_type(l, term->type), a, NULL);
    if (term->op != OP_FLOOR)
        return lower_arithmetic(l, term, a, b);
    if (a->type->kind == IR_TYPE_INT)
        return a;
    return ir_checked_op(l->arena, a->type->kind == IR_TYPE_ANY ? IR_FLOOR_ANY : IR_FLOOR,
                         &ir_type_int, a, NULL, site_at(l, IR_FAULT_ARITHMETIC, term->span, NULL));
}

static Partial lower_definedness(Lowering *l, const Term *term) {
    Partial value = l->is_total ? total(lower_storage(l, term)) : lower_term(l, term);
    if (ir_is_optional(value.expr->type) && !ir_is_fresh(value.expr))
        return total(
            ir_and(l->arena, value.defined, ir_test(l->arena, IR_IS_DEFINED, value.expr, NULL)));
    return total(pin(l, value).defined);
}

/* The range of the argument is checked already, but that has a gap. */
static Partial lower_chr(Lowering *l, const Term *term) {
    Partial code = pin(l, lower_term(l, term->arguments.items[0]));
    const IrExpr *surrogate =
        ir_and(l->arena, ir_test(l->arena, IR_GE, code.expr, ir_int(l->arena, 0xD800)),
               ir_test(l->arena, IR_LE, code.expr, ir_int(l->arena, 0xDFFF)));
    fail_if(l, ir_and(l->arena, code.defined, surrogate),
            site_at(l, IR_FAULT_RANGE, term->span, "%v is the number of no character"),
            ir_list(l->arena, code.expr, NULL, NULL));
    return (Partial){ir_op(l->arena, IR_CAST, lower_type(l, term->type), code.expr, NULL),
                     code.defined};
}

static bool concerns_collections(const Term *term) {
    if (term->op == OP_IN || term->op == OP_SIZE || (term->op >= OP_INDEX && term->op <= OP_RANGE))
        return true;
    TypeKind kind = term->arguments.items[0]->type->kind;
    if (operator_precedence(term->op) == BINDS_RELATION)
        return kind == TYPE_SET && term->op != OP_EQ && term->op != OP_NE;
    return kind == TYPE_SET || kind == TYPE_SEQ;
}

/* VDM-SL compares values of two different types as any values, but a union of quotes is held like
 * one quote, and needs no tag for that. */
static Terms unboxed_operands(Lowering *l, const Term *term) {
    Terms inner = {0};
    for (size_t i = 0; i < term->arguments.count && term->op == OP_EQ; i++)
        if (term->arguments.items[i]->kind == TERM_CONVERT &&
            term->arguments.items[i]->type == &type_any)
            PUSH(l->arena, inner, term->arguments.items[i]->arguments.items[0]);
    return inner.count == 2 && are_held_alike(l, inner.items[0]->type, inner.items[1]->type)
               ? inner
               : term->arguments;
}

Partial lower_operation(Lowering *l, const Term *term) {
    if (term->op == OP_DEFINED)
        return lower_definedness(l, term->arguments.items[0]);
    if (term->op == OP_CHR)
        return lower_chr(l, term);
    if (term->op >= OP_HOLDS)
        return lower_disco_term(l, term);
    Partial entry;
    if (lower_table_operation(l, term, &entry))
        return entry;
    bool is_numeric = term->op == OP_REM || (term->op == OP_POWER && term->type->kind != TYPE_MAP);
    if (l->is_total && !is_numeric && (term->op == OP_INDEX || term->op > OP_RANGE))
        return total(lower_module_operation(l, term));
    if (concerns_collections(term))
        return lower_collection_operation(l, term);
    Operands operands = lower_operands(l, IR_CALL, unboxed_operands(l, term));
    return (Partial){lower_strict(l, term, operands.values), operands.defined};
}
