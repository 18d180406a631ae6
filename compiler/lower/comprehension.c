/* Comprehensions and quantified terms. */
#include "compiler/lower/lowering.h"

void add_to_collection(Lowering *l, IrLocal *collection, const IrExpr *element) {
    IrOp op = collection->type->kind == IR_TYPE_SET ? IR_INSERT : IR_APPEND;
    assign(l, collection,
           ir_op(l->arena, op, collection->type, ir_local(l->arena, collection),
                 ir_box(l->arena, element)));
}

IrLocal *new_collection(Lowering *l, const IrType *type) {
    IrOp op = type->kind == IR_TYPE_SET   ? IR_SET
              : type->kind == IR_TYPE_MAP ? IR_EMPTY_MAP
                                          : IR_SEQ;
    return new_mutable(l, NULL, type, ir_op(l->arena, op, type, NULL, NULL));
}

static void add_maplet(Lowering *l, const Term *term, IrLocal *map) {
    term = unconverted(term);
    IrExprs operands = ir_list(l->arena, ir_local(l->arena, map), NULL, NULL);
    IrOp op = term->kind == TERM_OPERATION && term->op == OP_MAP ? IR_PUT_NEW : IR_MUNION;
    IrExprs entry = op == IR_PUT_NEW ? lower_operands(l, IR_MAP, term->arguments).values
                                     : ir_list(l->arena, lower_value(l, term), NULL, NULL);
    EACH (i, entry)
        PUSH(l->arena, operands,
             op == IR_PUT_NEW ? ir_box(l->arena, entry.items[i]) : entry.items[i]);
    assign(l, map,
           ir_make(l->arena, (IrExpr){op, map->type, operands,
                                      .site = site_at(l, IR_FAULT_RANGE, term->span, NULL)}));
}

static void add_element(Lowering *l, const Term *term, IrLocal *result, Iteration *iteration) {
    Partial element = split(l, lower_term(l, term));
    if (!ir_is_truth(element.defined, true)) {
        IrStmt *test = ir_add(l->arena, l->block, IR_IF, element.defined);
        ir_add_local(l->arena, &test->otherwise, IR_ASSIGN, iteration->defined, ir_bool(false));
        iteration->may_be_undefined = true;
        l->block = &test->body;
    }
    add_to_collection(l, result, element.expr);
}

static void note_order_of_objects(Lowering *l, const Term *term) {
    IrExploration *exploration = l->program->exploration;
    if (exploration == NULL || term->type->kind != TYPE_SEQ)
        return;
    Variables variables = generator_variables(l, term->generator);
    EACH (i, variables)
        exploration->orders_objects |= ir_refers(l->arena, lower_type(l, variables.items[i]->type));
}

Partial lower_generated_term(Lowering *l, const Term *term) {
    bool forall = term->kind == TERM_FORALL, collects = term->kind == TERM_COMPREHENSION;
    IrBlock *outer = l->block;
    IrLocal *result =
        collects ? new_collection(l, lower_type(l, term->type))
                 : new_mutable(l, forall ? "all" : "found", &ir_type_bool, ir_bool(forall));
    const IrExpr *value = ir_local(l->arena, result);
    Iteration iteration = {collects ? ir_bool(true)
                           : forall ? value
                                    : ir_not(l->arena, value),
                           .defined = new_mutable(l, "defined", &ir_type_bool, ir_bool(true))};
    iteration.takes_first = term->type->kind == TYPE_SEQ;
    note_order_of_objects(l, term);
    iteration.ignores_repeats = l->is_total && !iteration.takes_first;
    open_generator(l, term->generator, &iteration);
    if (term->type->kind == TYPE_MAP)
        add_maplet(l, term->arguments.items[0], result);
    else if (collects)
        add_element(l, term->arguments.items[0], result, &iteration);
    else
        assign(l, result, forall ? lower_test(l, term->arguments.items[0], true) : ir_bool(true));
    if (iteration.next != NULL)
        add_leave(l, iteration.next);
    l->block = outer;
    return iteration.may_be_undefined ? (Partial){value, ir_local(l->arena, iteration.defined)}
                                      : total(value);
}
