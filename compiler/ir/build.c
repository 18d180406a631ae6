#include "compiler/ir/build.h"

const IrOpInfo ir_ops[] = {
#define X(id, arity, properties, consumes, c) {#id, arity, properties, consumes, c},
    IR_OPS(X)
#undef X
};

IrExprs ir_list(Arena *arena, const IrExpr *a, const IrExpr *b, const IrExpr *c) {
    const IrExpr *given[] = {a, b, c};
    IrExprs list = {0};
    for (size_t i = 0; i < COUNT_OF(given) && given[i] != NULL; i++)
        PUSH(arena, list, given[i]);
    return list;
}

const IrExpr *ir_checked_op(Arena *arena, IrOp op, const IrType *type, const IrExpr *a,
                            const IrExpr *b, const IrSite *site) {
    return ir_make(arena, (IrExpr){op, type, ir_list(arena, a, b, NULL), .site = site});
}

const IrExpr *ir_op(Arena *arena, IrOp op, const IrType *type, const IrExpr *a, const IrExpr *b) {
    return ir_checked_op(arena, op, type, a, b, NULL);
}

const IrExpr *ir_literal(Arena *arena, const IrType *type, int64_t integer) {
    if (type->kind == IR_TYPE_BOOL)
        return ir_bool(integer != 0);
    return NEW(arena, IrExpr, IR_INT, ir_narrowed(arena, type, integer, integer),
               .integer = integer);
}

const IrExpr *ir_int(Arena *arena, int64_t integer) {
    return ir_literal(arena, &ir_type_int, integer);
}

const IrExpr *ir_bool(bool truth) {
    static const IrExpr literals[] = {{IR_INT, &ir_type_bool, .integer = 0},
                                      {IR_INT, &ir_type_bool, .integer = 1}};
    return &literals[truth];
}

const IrExpr *ir_undef(Arena *arena, const IrType *type) {
    return ir_op(arena, IR_UNDEF, ir_optional(arena, type), NULL, NULL);
}

const IrExpr *ir_local(Arena *arena, IrLocal *local) {
    return NEW(arena, IrExpr, IR_LOCAL, local->type, .local = local);
}

const IrExpr *ir_load(Arena *arena, IrLocation *location, IrExprs keys) {
    return ir_make(arena, (IrExpr){IR_LOAD, location->type, keys, .location = location});
}

const IrExpr *ir_call(Arena *arena, IrFunction *function, IrExprs arguments) {
    const IrType *type = function->result != NULL ? function->result : &ir_type_bool;
    return ir_make(arena, (IrExpr){IR_CALL, type, arguments, .function = function});
}

const IrExpr *ir_test(Arena *arena, IrOp op, const IrExpr *a, const IrExpr *b) {
    return ir_op(arena, op, &ir_type_bool, a, b);
}

const IrExpr *ir_not(Arena *arena, const IrExpr *a) {
    return ir_test(arena, IR_NOT, a, NULL);
}

const IrExpr *ir_and(Arena *arena, const IrExpr *a, const IrExpr *b) {
    return ir_test(arena, IR_AND, a, b);
}

const IrExpr *ir_or(Arena *arena, const IrExpr *a, const IrExpr *b) {
    return ir_test(arena, IR_OR, a, b);
}

const IrExpr *ir_cond(Arena *arena, const IrExpr *condition, const IrExpr *a, const IrExpr *b) {
    return ir_make(arena, (IrExpr){IR_COND, a->type, .operands = ir_list(arena, condition, a, b)});
}

const IrExpr *ir_unwrap(Arena *arena, const IrExpr *optional) {
    return ir_op(arena, IR_UNWRAP, ir_plain(optional->type), optional, NULL);
}

const IrExpr *ir_box(Arena *arena, const IrExpr *value) {
    return value->type->kind == IR_TYPE_ANY ? value
                                            : ir_op(arena, IR_BOX, &ir_type_any, value, NULL);
}

const IrExpr *ir_unbox(Arena *arena, const IrExpr *boxed, const IrType *type) {
    return ir_op(arena, IR_UNBOX, type, boxed, NULL);
}

const IrExpr *ir_check(Arena *arena, const IrExpr *value, const IrType *type, const IrSite *site) {
    return ir_make(
        arena, (IrExpr){IR_CHECK, type, ir_list(arena, value, NULL, NULL), site, .checked = type});
}

const IrExpr *ir_equal(Arena *arena, const IrExpr *a, const IrExpr *b) {
    IrRepresentation representation = ir_representation(a->type);
    if (representation == IR_AS_VALUE)
        return ir_test(arena, IR_EQUAL, ir_box(arena, a), ir_box(arena, b));
    return ir_test(arena, representation == IR_AS_REF ? IR_SAME : IR_EQ, a, b);
}

bool ir_is_truth(const IrExpr *expr, bool truth) {
    return expr->op == IR_INT && (expr->integer != 0) == truth;
}

static bool same_detail(const IrExpr *a, const IrExpr *b) {
    if (a->op == IR_INT)
        return a->integer == b->integer;
    if (a->op == IR_REAL)
        return a->real == b->real;
    if (a->op == IR_LOCAL)
        return a->local == b->local;
    if (a->op == IR_CONSTANT)
        return a->constant == b->constant;
    if (a->op == IR_LOAD)
        return a->location == b->location;
    if (a->op == IR_RECORD || a->op == IR_HAS_SHAPE || a->op == IR_IS_RECORD)
        return a->shape == b->shape;
    if (a->op == IR_HELPER)
        return a->helper == b->helper;
    if (a->op == IR_HAS_TAG)
        return a->checked->kind == b->checked->kind && a->checked->nominal == b->checked->nominal;
    if (a->op >= IR_APPLY && a->op <= IR_KEPT_COUNT)
        return false;
    if (a->op >= IR_KEPT && a->op <= IR_NUMBERED)
        return a->pool == b->pool;
    return a->op == IR_UNDEF ||
           (a->op >= IR_NOT && ir_representation(a->type) == ir_representation(b->type));
}

bool ir_same(const IrExpr *a, const IrExpr *b) {
    const int highest = 6;
    if (a->op != b->op || a->operands.count != b->operands.count || a->height > highest ||
        !same_detail(a, b))
        return false;
    EACH (i, a->operands)
        if (!ir_same(a->operands.items[i], b->operands.items[i]))
            return false;
    return true;
}

bool ir_is_fresh(const IrExpr *expr) {
    if (!ir_holds_object(expr->type))
        return false;
    if (expr->op == IR_COND)
        return ir_is_fresh(expr->operands.items[1]) || ir_is_fresh(expr->operands.items[2]);
    int properties = ir_ops[expr->op].properties;
    return properties & IR_PASSES ? ir_is_fresh(LAST(expr->operands)) : properties & IR_FRESH;
}

bool ir_consumes(IrOp op, size_t operand) {
    int mask = ir_ops[op].consumes;
    return mask == IR_ALL || (operand < 16 && (mask >> operand & 1) != 0);
}

bool ir_takes(const IrExpr *expr, size_t operand) {
    return expr->op == IR_CALL ? expr->function->parameters.items[operand]->is_owned
                               : ir_consumes(expr->op, operand);
}

const IrExpr *ir_core(const IrExpr *expr) {
    while (expr->op == IR_WRAP || expr->op == IR_UNWRAP || expr->op == IR_CAST ||
           expr->op == IR_CHECK)
        expr = expr->operands.items[0];
    return expr;
}

const IrExpr *ir_source(const IrExpr *expr) {
    expr = ir_core(expr);
    return expr->op == IR_UNBOX ? ir_source(expr->operands.items[0]) : expr;
}

IrFunction *ir_function(IrProgram *program, IrFunctionKind kind, const char *name, Span span) {
    IrFunction *function =
        NEW(program->arena, IrFunction, kind, name, span, .index = program->functions.count);
    PUSH(program->arena, program->functions, function);
    return function;
}

IrSignature *ir_step_signature(Arena *arena, const IrStep *step) {
    IrSignature *signature = NEW(arena, IrSignature, step->name, .result = step->result);
    EACH (i, step->run->parameters) {
        PUSH(arena, signature->parameters, step->run->parameters.items[i]->type);
        PUSH(arena, signature->parameter_names, step->run->parameters.items[i]->name);
    }
    return signature;
}

IrLocal *ir_new_local(Arena *arena, IrFunction *function, const char *name, const IrType *type) {
    return NEW(arena, IrLocal, name, type, .index = function->local_count++);
}

IrStmt *ir_add(Arena *arena, IrBlock *block, IrStmtKind kind, const IrExpr *operand) {
    IrStmt *stmt = NEW(arena, IrStmt, kind, .operands = ir_list(arena, operand, NULL, NULL));
    PUSH(arena, *block, stmt);
    return stmt;
}

IrStmt *ir_add_local(Arena *arena, IrBlock *block, IrStmtKind kind, IrLocal *local,
                     const IrExpr *value) {
    IrStmt *stmt = ir_add(arena, block, kind, value);
    PUSH(arena, stmt->locals, local);
    return stmt;
}

IrStmt *ir_add_write(Arena *arena, IrBlock *block, IrStmtKind kind, IrLocation *location,
                     IrExprs operands) {
    IrStmt *stmt = ir_add(arena, block, kind, NULL);
    stmt->location = location;
    stmt->operands = operands;
    return stmt;
}

void ir_splice(Arena *arena, IrBlock *block, IrBlock more) {
    EACH (i, more)
        PUSH(arena, *block, more.items[i]);
}

void ir_add_call(Arena *arena, IrBlock *block, IrFunction *function, IrExprs arguments) {
    ir_add(arena, block, IR_EVAL, ir_call(arena, function, arguments));
}

void ir_add_if(Arena *arena, IrBlock *block, const IrExpr *condition, IrBlock body,
               IrBlock otherwise) {
    if (condition->op == IR_INT) {
        ir_splice(arena, block, condition->integer != 0 ? body : otherwise);
    } else if (body.count > 0) {
        IrStmt *stmt = ir_add(arena, block, IR_IF, condition);
        stmt->body = body;
        stmt->otherwise = otherwise;
    } else if (otherwise.count > 0) {
        ir_add_if(arena, block, ir_not(arena, condition), otherwise, body);
    } else if (condition->may_fail) {
        ir_add(arena, block, IR_EVAL, condition);
    }
}

IrMark ir_mark(IrBlock *block) {
    return (IrMark){block, block != NULL ? block->count : 0};
}

void ir_place(IrMark mark, Span span) {
    for (size_t i = mark.index; span.source != NULL && mark.block != NULL && i < mark.block->count;
         i++) {
        IrStmt *stmt = mark.block->items[i];
        if (stmt->span.source != NULL)
            continue;
        stmt->span = span;
        ir_place((IrMark){&stmt->body, 0}, span);
        ir_place((IrMark){&stmt->otherwise, 0}, span);
    }
}

bool ir_leaves(IrBlock block) {
    if (block.count == 0)
        return false;
    const IrStmt *last = LAST(block);
    if (last->kind == IR_IF)
        return ir_leaves(last->body) && ir_leaves(last->otherwise);
    return last->kind == IR_RETURN || last->kind == IR_BREAK || last->kind == IR_LEAVE ||
           last->kind == IR_FAIL || last->kind == IR_CLASH;
}

bool ir_is_loop(const IrStmt *stmt) {
    return stmt->kind == IR_LOOP || stmt->kind == IR_FOR_RANGE || stmt->kind == IR_FOR_EACH;
}

bool ir_returns_status(const IrProgram *program, const IrStmt *stmt) {
    if (stmt->kind == IR_FAIL || stmt->kind == IR_POST)
        return stmt->kind == IR_FAIL || program->reactive->may_overflow;
    const IrExpr *value = stmt->operands.count > 0 ? stmt->operands.items[0] : NULL;
    return value != NULL && value->op == IR_CALL && value->function->is_fallible;
}
