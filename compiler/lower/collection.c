/* Operators and built-in functions on sets and sequences. Where an operand is written out, such as
 * the `{x}` of `s + {x}`, that collection is never built. */
#include "compiler/lower/lowering.h"

const IrExpr *collection_size(Lowering *l, const IrExpr *collection) {
    return ir_op(l->arena, collection->type->kind == IR_TYPE_SEQ ? IR_LENGTH : IR_SIZE,
                 &ir_type_count, collection, NULL);
}

const IrExpr *collection_item(Lowering *l, const IrExpr *collection, const IrExpr *index,
                              const IrType *type) {
    IrOp op = collection->type->kind == IR_TYPE_SEQ ? IR_ITEM : IR_ELEMENT;
    return represent(l, ir_op(l->arena, op, &ir_type_any, collection, index), type);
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

/* The operand of `op` if the term is that operation, or else the term. */
static const Term *operand_if(const Term *term, Operator op) {
    const Term *plain = unconverted(term);
    return plain->kind == TERM_OPERATION && plain->op == op ? plain->arguments.items[0] : term;
}

const Term *keys_or_set(const Term *term) {
    return operand_if(term, OP_DOM);
}

Partial apply_operation(Lowering *l, IrOp op, const IrType *type, Terms terms, unsigned boxed,
                        Span span) {
    Operands operands = lower_operands(l, op, terms);
    /* What is read from a collection for its own update must be read before it is handed over. */
    bool updates = l->is_total && ir_ops[op].consumes != 0 && ir_ops[op].consumes != IR_ALL;
    EACH (i, operands.values) {
        const IrExpr **value = &operands.values.items[i];
        bool is_boxed = (boxed >> (i < 31 ? i : 31) & 1) != 0;
        if (updates && (is_boxed || !ir_consumes(op, i)))
            *value = remember(l, NULL, *value);
        *value = is_boxed ? ir_box(l->arena, *value) : *value;
    }
    IrExpr expr = {op, type, operands.values, .site = site_at(l, IR_FAULT_ARITHMETIC, span, NULL)};
    return (Partial){ir_make(l->arena, expr), operands.defined};
}

/* Applies `op` to one or two terms; `boxed` is the one that is an element, or -1. */
static Partial apply(Lowering *l, IrOp op, const Type *type, const Term *a, const Term *b,
                     int boxed) {
    Term *terms[] = {(Term *)a, (Term *)b};
    return apply_operation(l, op, lower_type(l, type), (Terms){terms, b != NULL ? 2 : 1},
                           boxed >= 0 ? 1U << boxed : 0,
                           b != NULL ? span_join(a->span, b->span) : a->span);
}

static Partial lower_combination(Lowering *l, const Term *term) {
    const Term *a = term->arguments.items[0], *b = term->arguments.items[1];
    const Term *only_a =
        is_written_out(unconverted(a), 1, 1) ? unconverted(a)->arguments.items[0] : NULL;
    const Term *only_b =
        is_written_out(unconverted(b), 1, 1) ? unconverted(b)->arguments.items[0] : NULL;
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
        if (l->is_total && i < others.count && ir_core(part.expr)->op == IR_LOAD)
            part.expr = remember(l, NULL, part.expr);
        PUSH(l->arena, operands.values, part.expr);
        operands.defined = ir_and(l->arena, operands.defined, part.defined);
    }
    return operands;
}

const IrExpr *is_between(Lowering *l, const IrExpr *low, const IrExpr *value, const IrExpr *high) {
    return ir_and(l->arena, ir_test(l->arena, IR_GE, value, low),
                  ir_test(l->arena, IR_LE, value, high));
}

static Partial lower_membership(Lowering *l, const Term *term) {
    const Term *element = term->arguments.items[0], *collection = term->arguments.items[1];
    bool in_range = collection->kind == TERM_OPERATION && collection->op == OP_RANGE &&
                    element->type->kind == TYPE_INT;
    if (operand_if(collection, OP_RNG) != collection) {
        Operands operands = pinned(l, element, unconverted(collection)->arguments);
        return total(ir_test(l->arena, IR_HAS_VALUE, ir_box(l->arena, operands.values.items[0]),
                             operands.values.items[1]));
    }
    if (!in_range && !is_written_out(collection, 0, 8)) {
        collection = keys_or_set(operand_if(collection, OP_ELEMS));
        return apply(l, collection->type->kind == TYPE_SEQ ? IR_SEQ_HAS : IR_SET_HAS, &type_bool,
                     element, collection, 0);
    }
    Operands operands = pinned(l, element, collection->arguments);
    const IrExpr *const *values = operands.values.items;
    if (in_range)
        return (Partial){is_between(l, values[1], values[0], values[2]), operands.defined};
    const IrExpr *found = ir_bool(false);
    for (size_t i = 1; i < operands.values.count; i++)
        found = ir_or(l->arena, found,
                      (l->is_total || type_is_foreign(collection->type)) &&
                              values[0]->type->kind != values[i]->type->kind
                          ? ir_equal(l->arena, ir_box(l->arena, values[0]), values[i])
                          : lower_equality(l, values[0], values[i]));
    return (Partial){found, operands.defined};
}

static Partial lower_inclusion(Lowering *l, const Term *term) {
    Term *sets[] = {term->arguments.items[0], (Term *)keys_or_set(term->arguments.items[1])};
    Operands operands = pinned(l, NULL, (Terms){sets, 2});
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
    const IrExpr *defined =
        l->is_total ? ir_bool(true)
                    : ir_and(l->arena, operands.defined, is_between(l, one, index, size));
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
        Partial collection = lower_operand(l, keys_or_set(arguments.items[0]));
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
