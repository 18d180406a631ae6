/* The operators on collections that only VDM-SL has. They fail where they are not defined. */
#include "compiler/lower/lowering.h"

static const Term *written_maplet(const Term *term) {
    term = unconverted(term);
    return term->kind == TERM_OPERATION && term->op == OP_MAP && term->arguments.count == 2 ? term
                                                                                            : NULL;
}

static const IrExpr *operate(Lowering *l, IrOp op, const Term *term, Terms operands,
                             unsigned boxed) {
    bool gives_part = op == IR_AT || op == IR_LOOKUP;
    return apply_operation(l, op, gives_part ? &ir_type_any : lower_type(l, term->type), operands,
                           boxed, term->span)
        .expr;
}

/* A collection or record with one entry replaced or added. */
static const IrExpr *lower_replacement(Lowering *l, const Term *term, const Term *whole,
                                       const Term *key, const Term *value) {
    Term *operands[] = {(Term *)whole, (Term *)key, (Term *)value};
    TypeKind kind = whole->type->kind;
    bool is_assignment = term->arguments.count == 3;
    IrOp op = kind == TYPE_DATA       ? IR_WITH_FIELD
              : kind == TYPE_SEQ      ? is_assignment ? IR_PUT_ITEM : IR_WITH_ITEM
              : term->op == OP_MUNION ? IR_PUT_NEW
                                      : IR_PUT;
    return operate(l, op, term, (Terms){operands, 3}, kind == TYPE_MAP ? 6 : 4);
}

static const IrExpr *lower_override(Lowering *l, const Term *term) {
    Term *const *parts = term->arguments.items;
    if (term->arguments.count == 3)
        return lower_replacement(l, term, parts[0], parts[1], parts[2]);
    const Term *maplet = written_maplet(parts[1]);
    bool is_seq = parts[0]->type->kind == TYPE_SEQ;
    if (maplet != NULL && (!is_seq || maplet->arguments.items[0]->type->kind == TYPE_INT))
        return lower_replacement(l, term, parts[0], maplet->arguments.items[0],
                                 maplet->arguments.items[1]);
    return operate(l,
                   is_seq                  ? IR_WITH_ITEMS
                   : term->op == OP_MUNION ? IR_MUNION
                                           : IR_OVERRIDE,
                   term, term->arguments, 0);
}

static const IrExpr *lower_end(Lowering *l, const Term *term) {
    const IrExpr *seq = lower_value(l, term->arguments.items[0]);
    if (!term->arguments.items[0]->type->is_nonempty || term->op == OP_HD)
        seq = seq->op == IR_LOCAL || seq->op == IR_LOAD ? seq : remember(l, NULL, seq);
    if (!term->arguments.items[0]->type->is_nonempty)
        fail_if(l, ir_test(l->arena, IR_EQ, collection_size(l, seq), ir_int(l->arena, 0)),
                site_at(l, IR_FAULT_UNDEFINED, term->span,
                        term->op == OP_HD ? "the sequence is empty, so it has no 'hd'"
                                          : "the sequence is empty, so it has no 'tl'"),
                (IrExprs){0});
    return term->op == OP_HD
               ? collection_item(l, seq, ir_int(l->arena, 1), lower_type(l, term->type))
               : trimmed(l, seq, 1, 0);
}

static const IrExpr *lower_without_keys(Lowering *l, const Term *term) {
    const Term *keys = unconverted(term->arguments.items[0]);
    if (keys->kind != TERM_OPERATION || keys->op != OP_SET || keys->arguments.count != 1)
        return operate(l, IR_DOM_BY, term, term->arguments, 0);
    const IrExpr *key = remember(l, NULL, lower_value(l, keys->arguments.items[0]));
    return ir_op(l->arena, IR_REMOVE, lower_type(l, term->type),
                 lower_value(l, term->arguments.items[1]), ir_box(l->arena, key));
}

static const IrExpr *lower_compound(Lowering *l, const Term *term) {
    IrOp op = term->op == OP_TUPLE ? IR_TUPLE : term->arguments.count == 0 ? IR_EMPTY_MAP : IR_MAP;
    const IrExpr *expr = operate(l, op, term, term->arguments, ~0U);
    return op == IR_MAP ? expr
                        : constant_if_closed(l, op == IR_TUPLE ? "tuple" : "empty_map", expr);
}

const IrExpr *lower_module_operation(Lowering *l, const Term *term) {
    static const IrOp ops[] = {
        [OP_POWER] = IR_ITERATE, [OP_COMPOSE] = IR_COMPOSE, [OP_POWER_SET] = IR_POWER_SET,
        [OP_DUNION] = IR_DUNION, [OP_DINTER] = IR_DINTER,   [OP_REVERSE] = IR_REVERSE,
        [OP_CONC] = IR_CONC,     [OP_MERGE] = IR_MERGE,     [OP_SUBSEQUENCE] = IR_SUBSEQUENCE,
        [OP_DOM] = IR_DOM,       [OP_RNG] = IR_RNG,         [OP_INVERSE] = IR_INVERSE,
        [OP_DOM_TO] = IR_DOM_TO, [OP_RNG_TO] = IR_RNG_TO,   [OP_RNG_BY] = IR_RNG_BY};
    Operator op = term->op;
    if (op == OP_INDEX) {
        bool is_seq = term->arguments.items[0]->type->kind == TYPE_SEQ;
        return operate(l, is_seq ? IR_AT : IR_LOOKUP, term, term->arguments, is_seq ? 0 : 2);
    }
    if (op == OP_OVERRIDE || op == OP_MUNION)
        return lower_override(l, term);
    if (op == OP_HD || op == OP_TL)
        return lower_end(l, term);
    if (op == OP_DOM_BY)
        return lower_without_keys(l, term);
    if (op == OP_MAP || op == OP_TUPLE)
        return lower_compound(l, term);
    return operate(l, ops[op], term, term->arguments, 0);
}
