/* Places the retains and releases of objects. Parameters and loop variables are borrowed, and so is
 * a local whose object is sure to outlive it; any other local owns its object. The last use of an
 * owner hands the object on if it can, so that an operation may find it unshared. */
#include "compiler/ir/effects.h"
#include "compiler/ir/walk.h"
#include "compiler/opt/passes.h"

typedef struct {
    size_t depth;            /* of the block that declares it */
    const IrStmt *last_user; /* the last statement of that block that mentions it */
    bool owns;
    bool lent; /* something borrows from it, so it keeps its object to the end of its block */
} Holder;

typedef struct {
    Arena *arena;
    IrFunction *function;
    Holder *holders;
    LIST(const IrStmt *) path; /* the statements that contain the one at hand, and that one */
    IrLocals owners;           /* those in scope, innermost last; some have let go since */
    size_t owners_outside_loop;
    IrStmt *stmt;
    IrLocals moved; /* by the statement at hand */
} Ownership;

static Holder *holder_of(const Ownership *o, const IrLocal *local) {
    return &o->holders[local->index];
}

static void mention(Ownership *o, const IrLocal *local) {
    Holder *holder = holder_of(o, local);
    holder->last_user = o->path.items[holder->depth];
}

static void mention_in_expr(void *context, const IrExpr *expr) {
    if (expr->op == IR_LOCAL)
        mention(context, expr->local);
}

static void find_last_users(Ownership *o, IrBlock block) {
    size_t depth = o->path.count;
    EACH (i, block) {
        const IrStmt *stmt = block.items[i];
        PUSH(o->arena, o->path, stmt);
        EACH (j, stmt->operands)
            ir_walk_expr(stmt->operands.items[j], mention_in_expr, o);
        if (stmt->kind == IR_LET)
            holder_of(o, stmt->locals.items[0])->depth = depth;
        EACH (j, stmt->locals)
            mention(o, stmt->locals.items[j]);
        find_last_users(o, stmt->body);
        find_last_users(o, stmt->otherwise);
        o->path.count = depth;
    }
}

/* How often an expression reads a local or a variable; a call that reads it counts as often. */
static size_t count_uses(const IrExpr *expr, const IrExpr *wanted) {
    if (expr->op == IR_CALL && wanted->op == IR_LOAD &&
        ir_touches(expr->function->reads, wanted->location))
        return 2;
    size_t uses = ir_same(expr, wanted);
    EACH (i, expr->operands)
        uses += count_uses(expr->operands.items[i], wanted);
    return uses;
}

/* The condition of an outermost COND is done with before a branch is evaluated. */
static size_t count_uses_after_conditions(const IrExpr *expr, const IrExpr *wanted) {
    if (expr->op != IR_COND)
        return count_uses(expr, wanted);
    return count_uses_after_conditions(expr->operands.items[1], wanted) +
           count_uses_after_conditions(expr->operands.items[2], wanted);
}

static bool is_used_once(const Ownership *o, const IrExpr *wanted) {
    size_t uses = 0;
    EACH (i, o->stmt->operands)
        uses += count_uses_after_conditions(o->stmt->operands.items[i], wanted);
    return uses == 1;
}

static bool can_move(const Ownership *o, const IrExpr *use) {
    const Holder *holder = holder_of(o, use->local);
    bool reassigned = o->stmt->kind == IR_ASSIGN && o->stmt->locals.items[0] == use->local;
    bool last = holder->last_user == o->stmt || o->stmt->kind == IR_RETURN || reassigned;
    return holder->owns && !holder->lent && last && is_used_once(o, use);
}

/* In `s := op(s, ...)` the variable gives up its object first. */
static bool can_take(const Ownership *o, const IrExpr *load) {
    return o->stmt->kind == IR_STORE && o->stmt->location == load->location &&
           load->operands.count == 0 && is_used_once(o, load);
}

static const IrExpr *owned(Ownership *o, const IrExpr *expr, bool conditional);

/* Makes the consumed operands of an operation owned. */
static const IrExpr *with_owned_operands(Ownership *o, const IrExpr *expr, bool conditional) {
    IrExpr *copy = arena_copy(o->arena, expr, sizeof *expr);
    copy->operands = (IrExprs){0};
    EACH (i, expr->operands) {
        const IrExpr *operand = expr->operands.items[i];
        bool branch = expr->op == IR_COND && i > 0;
        if (branch || ir_consumes(expr->op, i) || (ir_ops[expr->op].properties & IR_PASSES) != 0)
            operand = owned(o, operand, conditional || branch);
        PUSH(o->arena, copy->operands, operand);
    }
    return copy;
}

static const IrExpr *owned(Ownership *o, const IrExpr *expr, bool conditional) {
    if (!ir_holds_object(expr->type) || expr->op == IR_UNDEF)
        return expr;
    if (expr->op == IR_COND || (ir_ops[expr->op].properties & (IR_FRESH | IR_PASSES)) != 0)
        return with_owned_operands(o, expr, conditional);
    if (expr->op == IR_LOCAL && !conditional && can_move(o, expr)) {
        PUSH(o->arena, o->moved, expr->local);
        return expr;
    }
    if (expr->op == IR_LOAD && can_take(o, expr))
        return ir_make(o->arena, (IrExpr){IR_TAKE, expr->type, .location = expr->location});
    return ir_op(o->arena, IR_RETAIN, expr->type, expr, NULL);
}

/* Whether the object that a borrowed expression gives will outlive a local. */
static bool is_lasting(const Ownership *o, const IrExpr *expr) {
    if (!ir_holds_object(expr->type))
        return true;
    if (expr->op == IR_LOCAL)
        return !expr->local->is_mutable;
    if (expr->op == IR_LOAD)
        return !ir_touches(o->function->writes, expr->location);
    EACH (i, expr->operands)
        if (!is_lasting(o, expr->operands.items[i]))
            return false;
    return true;
}

static void lend(void *context, const IrExpr *expr) {
    if (expr->op == IR_LOCAL)
        holder_of(context, expr->local)->lent = true;
}

static void consume_value(Ownership *o, IrStmt *stmt) {
    IrExprs operands = {0};
    EACH (i, stmt->operands) {
        const IrExpr *operand = stmt->operands.items[i];
        operand = i + 1 == stmt->operands.count ? owned(o, operand, false) : operand;
        PUSH(o->arena, operands, operand);
    }
    stmt->operands = operands;
}

static void place_let(Ownership *o, IrStmt *stmt) {
    IrLocal *local = stmt->locals.items[0];
    const IrExpr *value = stmt->operands.count > 0 ? stmt->operands.items[0] : NULL;
    if (!ir_holds_object(local->type))
        return;
    if (value != NULL && !local->is_mutable && !ir_is_fresh(value) && is_lasting(o, value)) {
        ir_walk_expr(value, lend, o);
        return;
    }
    consume_value(o, stmt);
    holder_of(o, local)->owns = true;
    PUSH(o->arena, o->owners, local);
}

static bool was_moved(const Ownership *o, const IrLocal *local) {
    EACH (i, o->moved)
        if (o->moved.items[i] == local)
            return true;
    return false;
}

static void add_release(Ownership *o, IrBlock *out, IrLocal *local) {
    ir_add(o->arena, out, IR_RELEASE, ir_local(o->arena, local));
}

/* For a jump, so the owners stay owners for the code after it. */
static IrBlock releases_since(Ownership *o, size_t first) {
    IrBlock releases = {0};
    for (size_t i = o->owners.count; i-- > first;)
        if (holder_of(o, o->owners.items[i])->owns && !was_moved(o, o->owners.items[i]))
            add_release(o, &releases, o->owners.items[i]);
    return releases;
}

static void place_return(Ownership *o, IrBlock *out, IrStmt *stmt) {
    consume_value(o, stmt);
    IrBlock releases = releases_since(o, 0);
    const IrExpr *value = stmt->operands.count > 0 ? stmt->operands.items[0] : NULL;
    if (releases.count > 0 && value != NULL && value->operands.count > 0) {
        IrLocal *result = ir_new_local(o->arena, o->function, "result", o->function->result);
        ir_add_local(o->arena, out, IR_LET, result, value);
        stmt->operands = ir_list(o->arena, ir_local(o->arena, result), NULL, NULL);
    }
    ir_splice(o->arena, out, releases);
    o->moved.count = 0;
}

static void place_in_block(Ownership *o, IrBlock *block);

static void place_in_stmt(Ownership *o, IrBlock *out, IrStmt *stmt) {
    o->stmt = stmt;
    o->moved.count = 0;
    if (stmt->kind == IR_LET) {
        place_let(o, stmt);
    } else if (stmt->kind == IR_RETURN) {
        place_return(o, out, stmt);
    } else if (stmt->kind == IR_BREAK) {
        ir_splice(o->arena, out, releases_since(o, o->owners_outside_loop));
    } else if (stmt->kind == IR_EVAL && ir_is_fresh(stmt->operands.items[0])) {
        stmt->kind = IR_RELEASE;
        consume_value(o, stmt);
    } else if (stmt->kind == IR_ASSIGN ||
               (stmt->location != NULL && stmt->kind != IR_CLASH && stmt->kind != IR_UNDEFINE)) {
        consume_value(o, stmt);
    }
    EACH (i, o->moved) {
        bool reassigned = stmt->kind == IR_ASSIGN && stmt->locals.items[0] == o->moved.items[i];
        stmt->old_is_gone |= reassigned;
        holder_of(o, o->moved.items[i])->owns = reassigned;
    }
    o->moved.count = 0;
    PUSH(o->arena, *out, stmt);
    size_t outside = o->owners_outside_loop;
    if (ir_is_loop(stmt))
        o->owners_outside_loop = o->owners.count;
    place_in_block(o, &stmt->body);
    place_in_block(o, &stmt->otherwise);
    o->owners_outside_loop = outside;
}

/* Releases the block's owners that are done with after `stmt`, or all if that is NULL. */
static void release_finished(Ownership *o, IrBlock *out, size_t first, const IrStmt *stmt) {
    size_t kept = first;
    for (size_t i = first; i < o->owners.count; i++) {
        IrLocal *local = o->owners.items[i];
        Holder *holder = holder_of(o, local);
        if (holder->owns && stmt != NULL && (holder->lent || holder->last_user != stmt))
            o->owners.items[kept++] = local;
        else if (holder->owns && !ir_leaves(*out))
            add_release(o, out, local);
    }
    o->owners.count = kept;
}

static void place_in_block(Ownership *o, IrBlock *block) {
    IrBlock out = {0};
    size_t first = o->owners.count;
    EACH (i, *block) {
        place_in_stmt(o, &out, block->items[i]);
        release_finished(o, &out, first, block->items[i]);
    }
    release_finished(o, &out, first, NULL);
    *block = out;
}

void place_releases(IrProgram *program) {
    EACH (i, program->constants) {
        IrConstant *constant = program->constants.items[i];
        constant->value = owned(&(Ownership){.arena = program->arena}, constant->value, false);
    }
    EACH (i, program->functions) {
        IrFunction *function = program->functions.items[i];
        Ownership o = {program->arena, function,
                       .holders = NEW_ARRAY(program->arena, Holder, function->local_count)};
        find_last_users(&o, function->body);
        place_in_block(&o, &function->body);
    }
}
