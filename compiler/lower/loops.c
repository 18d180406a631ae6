/* Loops over a range, and over the values of a type. */
#include "compiler/lower/lowering.h"

IrStmt *open_loop(Lowering *l, IrStmtKind kind, IrExprs operands) {
    IrStmt *loop = ir_add(l->arena, l->block, kind, NULL);
    loop->operands = operands;
    loop->distinct = true;
    l->block = &loop->body;
    return loop;
}

const IrExpr *loop_variable(Lowering *l, IrStmt *loop, const char *name, const IrType *type) {
    IrLocal *local = ir_new_local(l->arena, l->function, name, type);
    PUSH(l->arena, loop->locals, local);
    return ir_local(l->arena, local);
}

const IrExpr *open_range(Lowering *l, const char *name, const IrExpr *low, const IrExpr *high,
                         const IrExpr *go_on) {
    IrStmt *loop = open_loop(l, IR_FOR_RANGE, ir_list(l->arena, low, high, go_on));
    int64_t least = low->type->low, greatest = high->type->high;
    return loop_variable(
        l, loop, name,
        ir_narrowed(l->arena, low->type, least, greatest < least ? least : greatest));
}

void break_if(Lowering *l, const IrExpr *condition) {
    IrBlock leave = {0};
    ir_add(l->arena, &leave, IR_BREAK, NULL);
    ir_add_if(l->arena, l->block, condition, leave, (IrBlock){0});
}

void open_if(Lowering *l, const IrExpr *condition) {
    if (!ir_is_truth(condition, true))
        l->block = &ir_add(l->arena, l->block, IR_IF, condition)->body;
}

static const IrExpr *all_values(Lowering *l, const Type *type);

/* Without a heap for the list, a counter picks its members. */
static const IrExpr *open_members(Lowering *l, const char *name, const IrType *type,
                                  const IrExpr *go_on) {
    const IrExpr *last = ir_int(l->arena, (int64_t)type->member_count - 1);
    const IrExpr *place = open_range(l, NULL, ir_int(l->arena, 0), last, go_on);
    IrLocal *member = new_mutable(l, name, type, ir_literal(l->arena, type, type->members[0]));
    IrBlock *body = l->block;
    for (size_t i = 1; i < type->member_count; i++, l->block = body) {
        open_if(l, ir_test(l->arena, IR_EQ, place, ir_int(l->arena, (int64_t)i)));
        assign(l, member, ir_literal(l->arena, type, type->members[i]));
    }
    return remember_as(l, name, ir_local(l->arena, member));
}

const IrExpr *open_type(Lowering *l, const char *name, const Type *type, const IrExpr *go_on) {
    const IrType *lowered = lower_type(l, type);
    if (type->kind == TYPE_CLASS)
        return open_objects(l, name, type, go_on);
    if (type->kind == TYPE_BOOL)
        return ir_op(l->arena, IR_CAST, lowered,
                     open_range(l, name, ir_int(l->arena, 0), ir_int(l->arena, 1), go_on), NULL);
    if (type->kind == TYPE_ENUM || (type->kind != TYPE_DATA && type->members.count == 0))
        return open_range(l, name, ir_literal(l->arena, lowered, type->low),
                          ir_literal(l->arena, lowered, type->high), go_on);
    if (type->kind == TYPE_INT && l->options->library && l->model->main->chart == NULL)
        return open_members(l, name, lowered, go_on);
    const IrExpr *values = remember(l, NULL, all_values(l, type));
    return loop_variable(l, open_loop(l, IR_FOR_EACH, ir_list(l->arena, values, go_on, NULL)), name,
                         lowered);
}

static void add_constructed(Lowering *l, IrLocal *values, const Symbol *constructor) {
    IrBlock *outer = l->block;
    IrExprs fields = {0};
    EACH (i, constructor->parameters) {
        const IrExpr *field = open_type(l, NULL, constructor->parameters.items[i], ir_bool(true));
        open_if(l, meets_foreign_type(l, field, constructor->parameters.items[i]));
        PUSH(l->arena, fields, field);
    }
    Partial value = constructor->domains.count == 0
                        ? total(lower_record(l, constructor, fields))
                        : split(l, total(ir_call(l->arena, function_of(l, constructor), fields)));
    open_if(l, value.defined);
    add_to_collection(l, values, value.expr);
    l->block = outer;
}

/* The sequence of the values of a list of integers, a record or an algebraic type. */
static const IrExpr *all_values(Lowering *l, const Type *type) {
    if (type->kind == TYPE_INT) {
        IrExprs members = {0};
        EACH (i, type->members)
            PUSH(l->arena, members, ir_int(l->arena, type->members.items[i]));
        return lower_collection(l, &ir_type_rows, members);
    }
    IrFunction *function = map_get(&l->enumerators, type->nominal);
    if (function == NULL) {
        function =
            ir_function(l->program, IR_FUNCTION, arena_format(l->arena, "all_%s", type->name),
                        type->nominal->unit->name.span);
        function->result = &ir_type_rows;
        map_put(l->arena, &l->enumerators, type->nominal, function);
        Position position = enter_function(l, function);
        IrLocal *values = new_collection(l, &ir_type_rows);
        EACH (i, type->nominal->constructors)
            add_constructed(l, values, type->nominal->constructors.items[i]);
        ir_add(l->arena, l->block, IR_RETURN, ir_local(l->arena, values));
        leave_function(l, position);
    }
    return ir_call(l->arena, function, (IrExprs){0});
}
