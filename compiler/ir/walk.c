#include "compiler/ir/walk.h"

void ir_walk_expr(const IrExpr *expr, IrExprVisitor *visit, void *context) {
    EACH (i, expr->operands)
        ir_walk_expr(expr->operands.items[i], visit, context);
    visit(context, expr);
}

void ir_walk(IrBlock block, IrStmtVisitor *visit_stmt, IrExprVisitor *visit_expr, void *context) {
    EACH (i, block) {
        IrStmt *stmt = block.items[i];
        if (visit_expr != NULL)
            EACH (j, stmt->operands)
                ir_walk_expr(stmt->operands.items[j], visit_expr, context);
        if (visit_stmt != NULL)
            visit_stmt(context, stmt);
        ir_walk(stmt->body, visit_stmt, visit_expr, context);
        ir_walk(stmt->otherwise, visit_stmt, visit_expr, context);
    }
}

IrExprs ir_map_list(Arena *arena, IrExprs exprs, IrRewriter *rewrite, void *context) {
    IrExprs mapped = {0};
    EACH (i, exprs) {
        const IrExpr *expr = rewrite(context, exprs.items[i]);
        if (mapped.count == 0 && expr == exprs.items[i])
            continue;
        for (size_t j = mapped.count; j < i; j++)
            PUSH(arena, mapped, exprs.items[j]);
        PUSH(arena, mapped, expr);
    }
    return mapped.count > 0 ? mapped : exprs;
}

const IrExpr *ir_map_operands(Arena *arena, const IrExpr *expr, IrRewriter *rewrite,
                              void *context) {
    IrExpr mapped = *expr;
    mapped.operands = ir_map_list(arena, expr->operands, rewrite, context);
    return mapped.operands.items == expr->operands.items ? expr : ir_make(arena, mapped);
}

typedef struct {
    Arena *arena;
    IrFunction *into;
    IrLocal **copies;
} Cloner;

static IrLocal *clone_local(Cloner *cloner, const IrLocal *local) {
    IrLocal **copy = &cloner->copies[local->index];
    if (*copy == NULL) {
        *copy = ir_new_local(cloner->arena, cloner->into, local->name, local->type);
        (*copy)->is_mutable = local->is_mutable;
    }
    return *copy;
}

static IrLocals clone_locals(Cloner *cloner, IrLocals locals) {
    IrLocals copies = {0};
    EACH (i, locals)
        PUSH(cloner->arena, copies, clone_local(cloner, locals.items[i]));
    return copies;
}

static const IrExpr *clone_expr(void *context, const IrExpr *expr) {
    Cloner *cloner = context;
    if (expr->op != IR_LOCAL)
        return ir_map_operands(cloner->arena, expr, clone_expr, cloner);
    return NEW(cloner->arena, IrExpr, IR_LOCAL, expr->type,
               .local = clone_local(cloner, expr->local));
}

static IrBlock clone_block(Cloner *cloner, IrBlock block) {
    IrBlock copy = {0};
    EACH (i, block) {
        IrStmt *stmt = arena_copy(cloner->arena, block.items[i], sizeof *stmt);
        stmt->operands = ir_map_list(cloner->arena, stmt->operands, clone_expr, cloner);
        stmt->locals = clone_locals(cloner, stmt->locals);
        stmt->body = clone_block(cloner, stmt->body);
        stmt->otherwise = clone_block(cloner, stmt->otherwise);
        PUSH(cloner->arena, copy, stmt);
    }
    return copy;
}

IrBlock ir_clone_body(Arena *arena, const IrFunction *from, IrFunction *into,
                      IrLocals *parameters) {
    Cloner cloner = {arena, into, NEW_ARRAY(arena, IrLocal *, from->local_count)};
    *parameters = clone_locals(&cloner, from->parameters);
    return clone_block(&cloner, from->body);
}

static void count_stmt(void *context, IrStmt *stmt) {
    (void)stmt;
    ++*(size_t *)context;
}

static void count_expr(void *context, const IrExpr *expr) {
    (void)expr;
    ++*(size_t *)context;
}

size_t ir_size(IrBlock block) {
    size_t size = 0;
    ir_walk(block, count_stmt, count_expr, &size);
    return size;
}
