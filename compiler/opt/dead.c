/* Removes what is never reached or used, and the locals that only pass a value on. */
#include "compiler/ir/effects.h"
#include "compiler/ir/walk.h"
#include "compiler/opt/passes.h"

typedef struct {
    size_t reads, assignments;
    IrBlock *home; /* the block that declares it without a value */
} Uses;

typedef struct {
    Arena *arena;
    Uses *uses;
    bool changed;
} Cleaner;

static void count_read(void *context, const IrExpr *expr) {
    if (expr->op == IR_LOCAL)
        ((Cleaner *)context)->uses[expr->local->index].reads++;
}

static void count_assignment(void *context, IrStmt *stmt) {
    if (stmt->kind == IR_ASSIGN)
        ((Cleaner *)context)->uses[stmt->locals.items[0]->index].assignments++;
}

static void forget_read(void *context, const IrExpr *expr) {
    if (expr->op == IR_LOCAL && !expr->local->is_mutable)
        ((Cleaner *)context)->uses[expr->local->index].reads--;
}

static bool may_fail(IrExprs exprs) {
    EACH (i, exprs)
        if (exprs.items[i]->may_fail)
            return true;
    return false;
}

/* Returns whether the statement stays, perhaps in another form. */
static bool clean_stmt(Cleaner *c, IrStmt *stmt) {
    bool binds = stmt->kind == IR_LET || stmt->kind == IR_ASSIGN;
    bool idle =
        stmt->kind == IR_EVAL || (binds && c->uses[stmt->locals.items[0]->index].reads == 0);
    bool hollow = stmt->body.count + stmt->otherwise.count == 0 &&
                  (stmt->kind == IR_IF || stmt->kind == IR_FOR_RANGE || stmt->kind == IR_FOR_EACH ||
                   stmt->kind == IR_FIRE || stmt->kind == IR_SEQUENCE || stmt->kind == IR_BLOCK);
    if (!idle && !hollow)
        return true;
    if (may_fail(stmt->operands)) {
        stmt->kind = IR_EVAL;
        stmt->locals.count = 0;
        return true;
    }
    EACH (i, stmt->operands)
        ir_walk_expr(stmt->operands.items[i], forget_read, c);
    c->changed = true;
    return false;
}

/* A local that is assigned once, in the block that declares it, is declared there instead. */
static void merge_declarations(Cleaner *c, IrBlock *block) {
    EACH (i, *block) {
        IrStmt *stmt = block->items[i];
        if (stmt->kind != IR_LET && stmt->kind != IR_ASSIGN)
            continue;
        IrLocal *local = stmt->locals.items[0];
        Uses *uses = &c->uses[local->index];
        if (stmt->kind == IR_LET && stmt->operands.count == 0) {
            uses->home = block;
        } else if (stmt->kind == IR_ASSIGN && uses->home == block && uses->assignments == 1) {
            stmt->kind = IR_LET;
            local->is_mutable = false;
        }
    }
    size_t kept = 0;
    EACH (i, *block) {
        IrStmt *stmt = block->items[i];
        if (stmt->kind != IR_LET || stmt->operands.count > 0 || stmt->locals.items[0]->is_mutable)
            block->items[kept++] = stmt;
    }
    block->count = kept;
}

typedef struct {
    Arena *arena;
    const IrStmt *let;
    bool done;
} Forwarding;

static const IrExpr *forward(void *context, const IrExpr *expr) {
    Forwarding *f = context;
    if (expr->op == IR_LOCAL && expr->local == f->let->locals.items[0]) {
        f->done = true;
        return f->let->operands.items[0];
    }
    bool passes = expr->op == IR_WRAP || expr->op == IR_BOX;
    return passes ? ir_map_operands(f->arena, expr, forward, f) : expr;
}

/* Moves a value into the next statement if all that does with it is return or store it. */
static bool forward_into(Cleaner *c, const IrStmt *let, IrStmt *next) {
    bool takes = next->kind == IR_RETURN || next->kind == IR_LET || next->kind == IR_STORE;
    if (let->kind != IR_LET || let->locals.items[0]->is_mutable || !takes ||
        c->uses[let->locals.items[0]->index].reads != 1 || next->operands.count != 1)
        return false;
    const IrExpr *value = let->operands.items[0];
    if (value->op == IR_CALL && value->function->is_fallible)
        return false;
    if (value->op == IR_CALL && value->function->kind != IR_FUNCTION &&
        (next->kind != IR_RETURN || next->operands.items[0]->op != IR_LOCAL))
        return false;
    Forwarding forwarding = {c->arena, let, false};
    next->operands = ir_map_list(c->arena, next->operands, forward, &forwarding);
    if (next->span.source == NULL)
        next->span = let->span;
    return forwarding.done;
}

static void clean_block(Cleaner *c, IrBlock *block) {
    size_t reached = 0;
    while (reached < block->count && !ir_leaves((IrBlock){block->items, reached}))
        reached++;
    c->changed |= reached < block->count;
    block->count = reached;
    merge_declarations(c, block);
    /* Backward, so that a whole chain of unused locals goes at once. */
    size_t first = block->count;
    for (size_t i = block->count; i-- > 0;) {
        IrStmt *stmt = block->items[i];
        clean_block(c, &stmt->otherwise);
        clean_block(c, &stmt->body);
        if (clean_stmt(c, stmt) &&
            (first == block->count || !forward_into(c, stmt, block->items[first])))
            block->items[--first] = stmt;
    }
    IrBlock kept = {0};
    for (size_t i = first; i < block->count; i++) {
        IrStmt *stmt = block->items[i];
        c->changed |= stmt->kind == IR_IF && stmt->operands.items[0]->op == IR_INT;
        IrMark mark = ir_mark(&kept);
        if (stmt->kind == IR_IF)
            ir_add_if(c->arena, &kept, stmt->operands.items[0], stmt->body, stmt->otherwise);
        else
            PUSH(c->arena, kept, stmt);
        ir_place(mark, stmt->span);
    }
    *block = kept;
}

void remove_dead_code(IrProgram *program) {
    EACH (i, program->functions) {
        IrFunction *function = program->functions.items[i];
        for (Cleaner c = {program->arena, .changed = true}; c.changed;) {
            c.uses = NEW_ARRAY(c.arena, Uses, function->local_count);
            c.changed = false;
            ir_walk(function->body, count_assignment, count_read, &c);
            clean_block(&c, &function->body);
        }
    }
    ir_drop_unreachable(program);
}
