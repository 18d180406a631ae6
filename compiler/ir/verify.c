#include "compiler/ir/verify.h"

#include "compiler/ir/build.h"

typedef struct {
    const IrFunction *function;
    bool *in_scope;
    const char *fault;
} Verifier;

static void require(Verifier *v, bool holds, const char *fault) {
    if (!holds && v->fault == NULL)
        v->fault = fault;
}

static void require_type(Verifier *v, const IrExpr *expr, const IrType *type) {
    require(v,
            ir_representation(expr->type) == ir_representation(type) &&
                ir_is_optional(expr->type) == ir_is_optional(type),
            "a value has the wrong representation");
}

static void verify_expr(Verifier *v, const IrExpr *expr, bool consumed, bool collects) {
    const IrOpInfo *info = &ir_ops[expr->op];
    require(v, info->arity < 0 || (size_t)info->arity == expr->operands.count,
            "an operation has the wrong number of operands");
    require(v, consumed || !ir_is_fresh(expr), "an owned result is never released");
    if (expr->op == IR_LOCAL)
        require(v, v->in_scope[expr->local->index], "a local is used outside its scope");
    if (expr->op == IR_COND)
        require_type(v, expr->operands.items[1], expr->operands.items[2]->type);
    if (expr->op == IR_CALL)
        require(v, collects || expr->function->kind != IR_RULE, "a rule is called outside a set");
    EACH (i, expr->operands) {
        const IrExpr *operand = expr->operands.items[i];
        bool passes = (info->properties & IR_PASSES) != 0 || (expr->op == IR_COND && i > 0);
        verify_expr(v, operand, passes ? consumed : ir_takes(expr, i), collects);
        if (expr->op == IR_CALL)
            require_type(v, operand, expr->function->parameters.items[i]->type);
        if (expr->op == IR_LOAD)
            require_type(v, operand, expr->location->keys.items[i]);
    }
}

/* The type that the statement's last operand is consumed as, or NULL. */
static const IrType *consumed_type(const Verifier *v, const IrStmt *stmt) {
    if (stmt->operands.count == 0 || stmt->kind == IR_CLASH || stmt->kind == IR_UNDEFINE)
        return NULL;
    if (stmt->kind == IR_LET || stmt->kind == IR_ASSIGN)
        return stmt->locals.items[0]->type;
    if (stmt->kind == IR_EVAL || stmt->kind == IR_RELEASE)
        return LAST(stmt->operands)->type;
    if (stmt->kind == IR_RETURN)
        return v->function->result;
    return stmt->location != NULL ? stmt->location->type : NULL;
}

static void set_scope(Verifier *v, IrLocals locals, bool in_scope) {
    EACH (i, locals)
        v->in_scope[locals.items[i]->index] = in_scope;
}

static void verify_block(Verifier *v, IrBlock block, bool collects);

static void verify_stmt(Verifier *v, const IrStmt *stmt, bool collects) {
    const IrType *type = consumed_type(v, stmt);
    EACH (i, stmt->operands)
        verify_expr(v, stmt->operands.items[i], type != NULL && i + 1 == stmt->operands.count,
                    collects);
    if (type != NULL)
        require_type(v, LAST(stmt->operands), type);
    if (stmt->kind == IR_UPDATE || stmt->kind == IR_SEQUENCE)
        require(v, collects, "an update stands outside a set");
    if (stmt->kind == IR_ASSIGN)
        require(v, stmt->locals.items[0]->is_mutable && v->in_scope[stmt->locals.items[0]->index],
                "a local cannot be assigned");
    set_scope(v, stmt->locals, true);
    collects = stmt->kind == IR_FIRE || (collects && stmt->kind != IR_SEQUENCE);
    verify_block(v, stmt->body, collects);
    verify_block(v, stmt->otherwise, collects);
    if (ir_is_loop(stmt))
        set_scope(v, stmt->locals, false);
}

static void verify_block(Verifier *v, IrBlock block, bool collects) {
    EACH (i, block)
        verify_stmt(v, block.items[i], collects);
    EACH (i, block)
        if (block.items[i]->kind == IR_LET)
            set_scope(v, block.items[i]->locals, false);
}

const char *ir_verify(const IrProgram *program) {
    EACH (i, program->functions) {
        const IrFunction *function = program->functions.items[i];
        Verifier v = {function, NEW_ARRAY(program->arena, bool, function->local_count), NULL};
        set_scope(&v, function->parameters, true);
        verify_block(&v, function->body, function->kind == IR_RULE);
        if (v.fault != NULL)
            return arena_format(program->arena, "%s, in '%s'", v.fault, function->name);
    }
    return NULL;
}
