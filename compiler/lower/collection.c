/* Operators and built-in functions on sets and sequences. Where an operand is written out, such as
 * the `{x}` of `s + {x}`, that collection is never built. */
#include "compiler/lower/lowering.h"

const IrExpr *collection_size(Lowering *l, const IrExpr *collection) {
    return ir_op(l->arena, collection->type->kind == IR_TYPE_SET ? IR_SIZE : IR_LENGTH,
                 &ir_type_count, collection, NULL);
}

const IrExpr *collection_item(Lowering *l, const IrExpr *collection, const IrExpr *index,
                              const IrType *type) {
    IrOp op = collection->type->kind == IR_TYPE_SET ? IR_ELEMENT : IR_ITEM;
    return ir_unbox(l->arena, ir_op(l->arena, op, &ir_type_any, collection, index), type);
}

const IrExpr *trimmed(Lowering *l, const IrExpr *seq, int64_t at_front, int64_t at_back) {
    IrExprs operands =
        ir_list(l->arena, seq, ir_int(l->arena, at_front), ir_int(l->arena, at_back));
    return ir_make(l->arena, (IrExpr){IR_TRIM, seq->type, .operands = operands});
}

static bool is_written_out(const Term *term, size_t fewest, size_t most) {
    return term->kind == TERM_OPERATION && (term->op == OP_SET || term->op == OP_SEQ) &&
           term->arguments.count >= fewest && term->arguments.count <= most;
}

/* Applies `op` to two terms; `boxed` is the one that is an element, or -1. */
static Partial apply(Lowering *l, IrOp op, const Type *type, const Term *a, const Term *b,
                     int boxed) {
    Term *terms[] = {(Term *)a, (Term *)b};
    Operands operands = lower_operands(l, op, (Terms){terms, b != NULL ? 2 : 1});
    if (boxed >= 0)
        operands.values.items[boxed] = ir_box(l->arena, operands.values.items[boxed]);
    IrExpr expr = {op, lower_type(l, type), .operands = operands.values};
    if (op == IR_SET_RANGE)
        expr.site = site_at(l, IR_FAULT_ARITHMETIC, span_join(a->span, b->span), NULL);
    return (Partial){ir_make(l->arena, expr), operands.defined};
}

static Partial lower_combination(Lowering *l, const Term *term) {
    const Term *a = term->arguments.items[0], *b = term->arguments.items[1];
    const Term *only_a = is_written_out(a, 1, 1) ? a->arguments.items[0] : NULL;
    const Term *only_b = is_written_out(b, 1, 1) ? b->arguments.items[0] : NULL;
    const Type *type = term->type;
    if (term->op == OP_MULTIPLY)
        return apply(l, IR_INTERSECTION, type, a, b, -1);
    if (term->op == OP_SUBTRACT)
        return only_b != NULL ? apply(l, IR_REMOVE, type, a, only_b, 1)
                              : apply(l, IR_DIFFERENCE, type, a, b, -1);
    bool is_set = type->kind == TYPE_SET;
    if (only_b != NULL)
        return apply(l, is_set ? IR_INSERT : IR_APPEND, type, a, only_b, 1);
    if (only_a != NULL && !is_set)
        return apply(l, IR_PREPEND, type, only_a, b, 0);
    return apply(l, is_set ? IR_UNION : IR_CONCAT, type, a, b, -1);
}

/* Lowers `first`, unless it is NULL, and the others, for use any number of times. */
static Operands pinned(Lowering *l, const Term *first, Terms others) {
    Operands operands = {.defined = ir_bool(true)};
    for (size_t i = first == NULL; i <= others.count; i++) {
        Partial part = pin(l, lower_term(l, i == 0 ? first : others.items[i - 1]));
        PUSH(l->arena, operands.values, part.expr);
        operands.defined = ir_and(l->arena, operands.defined, part.defined);
    }
    return operands;
}

static const IrExpr *is_between(Lowering *l, const IrExpr *low, const IrExpr *value,
                                const IrExpr *high) {
    return ir_and(l->arena, ir_test(l->arena, IR_GE, value, low),
                  ir_test(l->arena, IR_LE, value, high));
}

static Partial lower_membership(Lowering *l, const Term *term) {
    const Term *element = term->arguments.items[0], *collection = term->arguments.items[1];
    bool in_range = collection->kind == TERM_OPERATION && collection->op == OP_RANGE &&
                    element->type->kind == TYPE_INT;
    if (!in_range && !is_written_out(collection, 0, 8))
        return apply(l, collection->type->kind == TYPE_SET ? IR_SET_HAS : IR_SEQ_HAS, &type_bool,
                     element, collection, 0);
    Operands operands = pinned(l, element, collection->arguments);
    const IrExpr *const *values = operands.values.items;
    if (in_range)
        return (Partial){is_between(l, values[1], values[0], values[2]), operands.defined};
    const IrExpr *found = ir_bool(false);
    for (size_t i = 1; i < operands.values.count; i++)
        found = ir_or(l->arena, found, lower_equality(l, values[0], values[i]));
    return (Partial){found, operands.defined};
}

static Partial lower_inclusion(Lowering *l, const Term *term) {
    Operands operands = pinned(l, NULL, term->arguments);
    bool swapped = term->op == OP_GT || term->op == OP_GE;
    const IrExpr *part = operands.values.items[swapped], *all = operands.values.items[!swapped];
    const IrExpr *included = ir_test(l->arena, IR_SUBSET, part, all);
    if (term->op == OP_LT || term->op == OP_GT)
        included = ir_and(
            l->arena, ir_test(l->arena, IR_LT, collection_size(l, part), collection_size(l, all)),
            included);
    return (Partial){included, operands.defined};
}

/* The operations that are undefined where the collection is too short. */
static Partial lower_part(Lowering *l, const Term *term) {
    Operands operands = pinned(l, NULL, term->arguments);
    const IrExpr *collection = operands.values.items[0], *one = ir_int(l->arena, 1);
    const IrExpr *size = collection_size(l, collection);
    const IrExpr *index = term->op == OP_INDEX ? operands.values.items[1] : one;
    const IrExpr *defined = ir_and(l->arena, operands.defined, is_between(l, one, index, size));
    if (term->op == OP_TAIL || term->op == OP_FRONT)
        return (Partial){trimmed(l, collection, term->op == OP_TAIL, term->op == OP_FRONT),
                         defined};
    if (term->op == OP_LAST || term->op == OP_MAX)
        index = size;
    return (Partial){collection_item(l, collection, index, lower_type(l, term->type)), defined};
}

Partial lower_collection_operation(Lowering *l, const Term *term) {
    Operator op = term->op;
    Terms arguments = term->arguments;
    if (op == OP_SET || op == OP_SEQ) {
        Operands elements = lower_operands(l, IR_SEQ, arguments);
        return (Partial){lower_collection(l, lower_type(l, term->type), elements.values),
                         elements.defined};
    }
    if (op == OP_SIZE) {
        Partial collection = lower_operand(l, arguments.items[0]);
        return (Partial){collection_size(l, collection.expr), collection.defined};
    }
    if (op == OP_ELEMS)
        return apply(l, IR_ELEMENTS, term->type, arguments.items[0], NULL, -1);
    if (op == OP_RANGE || op == OP_APPEND)
        return apply(l, op == OP_RANGE ? IR_SET_RANGE : IR_APPEND, term->type, arguments.items[0],
                     arguments.items[1], op == OP_RANGE ? -1 : 1);
    if (op == OP_IN)
        return lower_membership(l, term);
    if (operator_precedence(op) == BINDS_RELATION)
        return lower_inclusion(l, term);
    return operator_precedence(op) < BINDS_PRIMARY ? lower_combination(l, term)
                                                   : lower_part(l, term);
}
