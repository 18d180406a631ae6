/* Places the retains and releases of objects. Loop variables and most parameters are borrowed, and
 * so is a local whose object is sure to outlive it; any other local owns its object. The last use
 * of an owner hands the object on if it can, so that an operation may find it unshared. */
#include "compiler/base/map.h"
#include "compiler/ir/effects.h"
#include "compiler/ir/walk.h"
#include "compiler/opt/passes.h"

typedef struct {
    size_t depth;            /* of the block that declares it */
    const IrStmt *last_user; /* the last statement of that block that mentions it */
    bool owns;
    bool is_changed; /* an operation may change its object in place, so nothing borrows from it */
    bool lent;       /* something borrows from it, so it keeps its object to the end of its block */
} Holder;

typedef struct {
    Arena *arena;
    IrFunction *function;
    Holder *holders;
    LIST(const IrStmt *) path; /* the statements that contain the one at hand, and that one */
    IrLocals owners;           /* those in scope, innermost last; some have let go since */
    size_t owners_outside_loop;
    Map owners_outside; /* by label: how many */
    bool is_walking;    /* within a loop over a collection, which must stay as it is */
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
    if (wanted->op == IR_LOAD &&
        (expr->op == IR_APPLY ||
         (expr->op == IR_CALL && ir_touches(expr->function->reads, wanted->location))))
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

/* Makes the operands that are consumed owned, at any depth. */
static const IrExpr *settled(Ownership *o, const IrExpr *expr, bool is_owned, bool conditional) {
    if (expr->operands.count == 0)
        return expr;
    IrExpr *copy = arena_copy(o->arena, expr, sizeof *expr);
    copy->operands = (IrExprs){0};
    EACH (i, expr->operands) {
        const IrExpr *operand = expr->operands.items[i];
        bool branch = i > 0 && (expr->op == IR_COND || expr->op == IR_AND || expr->op == IR_OR);
        bool passes = branch || (ir_ops[expr->op].properties & IR_PASSES) != 0;
        operand = ir_takes(expr, i) || (passes && is_owned)
                      ? owned(o, operand, conditional || branch)
                      : settled(o, operand, false, conditional || branch);
        PUSH(o->arena, copy->operands, operand);
    }
    return copy;
}

static const IrExpr *owned(Ownership *o, const IrExpr *expr, bool conditional) {
    if (!ir_holds_object(expr->type) || expr->op == IR_UNDEF || expr->op == IR_ZERO)
        return settled(o, expr, false, conditional);
    bool is_part =
        expr->op == IR_UNBOX && !ir_is_fresh(expr) && ir_source(expr)->operands.count > 0;
    if (expr->op == IR_COND ||
        (!is_part && (ir_ops[expr->op].properties & (IR_FRESH | IR_PASSES)) != 0))
        return settled(o, expr, true, conditional);
    if (expr->op == IR_LOCAL && !conditional && can_move(o, expr)) {
        PUSH(o->arena, o->moved, expr->local);
        return expr;
    }
    if (expr->op == IR_LOAD && can_take(o, expr))
        return ir_make(o->arena, (IrExpr){IR_TAKE, expr->type, .location = expr->location});
    return ir_op(o->arena, IR_RETAIN, expr->type, settled(o, expr, false, conditional), NULL);
}

/* Whether the object that a borrowed expression gives will outlive a local. */
static bool is_lasting(const Ownership *o, const IrExpr *expr) {
    if (!ir_holds_object(expr->type))
        return true;
    if (expr->op == IR_LOCAL)
        return !expr->local->is_mutable &&
               !(holder_of(o, expr->local)->owns && holder_of(o, expr->local)->is_changed);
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

/* The operands of a statement with blocks may be evaluated again, or be needed within them. */
static void settle_operands(Ownership *o, IrStmt *stmt, bool consumes_last) {
    IrExprs operands = {0};
    bool has_blocks = stmt->body.count + stmt->otherwise.count > 0;
    EACH (i, stmt->operands) {
        const IrExpr *operand = stmt->operands.items[i];
        operand = consumes_last && i + 1 == stmt->operands.count
                      ? owned(o, operand, false)
                      : settled(o, operand, false, has_blocks);
        PUSH(o->arena, operands, operand);
    }
    stmt->operands = operands;
}

static void add_owner(Ownership *o, IrLocal *local) {
    holder_of(o, local)->owns = true;
    PUSH(o->arena, o->owners, local);
}

static void place_let(Ownership *o, IrStmt *stmt) {
    IrLocal *local = stmt->locals.items[0];
    const IrExpr *value = stmt->operands.count > 0 ? stmt->operands.items[0] : NULL;
    bool holds = ir_holds_object(local->type);
    bool borrows =
        holds && value != NULL && !local->is_mutable && !ir_is_fresh(value) && is_lasting(o, value);
    if (borrows)
        ir_walk_expr(value, lend, o);
    settle_operands(o, stmt, !borrows);
    if (holds && !borrows)
        add_owner(o, local);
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
    settle_operands(o, stmt, true);
    IrBlock releases = releases_since(o, 0);
    const IrExpr *value = stmt->operands.count > 0 ? stmt->operands.items[0] : NULL;
    if (releases.count > 0 && value != NULL && value->operands.count > 0) {
        IrLocal *result = ir_new_local(o->arena, o->function, "result", o->function->result);
        ir_add_local(o->arena, out, IR_LET, result, value)->span = stmt->span;
        stmt->operands = ir_list(o->arena, ir_local(o->arena, result), NULL, NULL);
    }
    ir_splice(o->arena, out, releases);
    o->moved.count = 0;
}

static void place_in_block(Ownership *o, IrBlock *block, size_t first);

typedef struct {
    Arena *arena;
    Map labels; /* of the blocks within */
    bool jumps;
} Escape;

static void find_escape(Escape *escape, IrBlock block, bool in_loop) {
    EACH (i, block) {
        const IrStmt *stmt = block.items[i];
        if (stmt->kind == IR_BLOCK)
            map_put(escape->arena, &escape->labels, stmt->label, stmt);
        escape->jumps |= stmt->kind == IR_LEAVE ? map_get(&escape->labels, stmt->label) == NULL
                                                : stmt->kind == IR_BREAK && !in_loop;
        find_escape(escape, stmt->body, in_loop || ir_is_loop(stmt));
        find_escape(escape, stmt->otherwise, in_loop);
    }
}

static bool ends_function(Ownership *o, IrBlock block) {
    Escape escape = {.arena = o->arena};
    if (ir_leaves(block))
        find_escape(&escape, block, false);
    return ir_leaves(block) && !escape.jumps;
}

typedef struct {
    Ownership *o;
    const IrStmt *user;
    Map owners;
} Recount;

static void note_user(void *context, const IrExpr *expr) {
    Recount *r = context;
    if (expr->op == IR_LOCAL && map_get(&r->owners, expr->local) != NULL)
        holder_of(r->o, expr->local)->last_user = r->user;
}

static void note_assigner(void *context, IrStmt *stmt) {
    if (stmt->kind == IR_ASSIGN)
        note_user(context, &(IrExpr){IR_LOCAL, .local = stmt->locals.items[0]});
}

/* Where the function ends with the block, the last use in the block is the last of all. So there
 * the owners count as the block's own. */
static void place_in_ending(Ownership *o, IrBlock *block) {
    IrLocals outer = o->owners;
    Holder *saved = NEW_ARRAY(o->arena, Holder, outer.count);
    Recount recount = {.o = o};
    o->owners = (IrLocals){0};
    EACH (i, outer) {
        Holder *holder = holder_of(o, outer.items[i]);
        saved[i] = *holder;
        holder->last_user = NULL;
        map_put(o->arena, &recount.owners, outer.items[i], holder);
        PUSH(o->arena, o->owners, outer.items[i]);
    }
    EACH (i, *block) {
        recount.user = block->items[i];
        ir_walk((IrBlock){&block->items[i], 1}, note_assigner, note_user, &recount);
    }
    place_in_block(o, block, 0);
    EACH (i, outer)
        *holder_of(o, outer.items[i]) = saved[i];
    o->owners = outer;
}

static void place_in_branch(Ownership *o, IrBlock *block) {
    if (o->owners.count > 0 && !o->is_walking && ends_function(o, *block))
        place_in_ending(o, block);
    else
        place_in_block(o, block, o->owners.count);
}

static void place_in_blocks(Ownership *o, IrStmt *stmt) {
    size_t outside = o->owners_outside_loop;
    bool was_walking = o->is_walking;
    if (ir_is_loop(stmt))
        o->owners_outside_loop = o->owners.count;
    if (stmt->kind == IR_BLOCK)
        map_put(o->arena, &o->owners_outside, stmt->label, NEW(o->arena, size_t, o->owners.count));
    o->is_walking |= stmt->kind == IR_FOR_EACH;
    place_in_branch(o, &stmt->body);
    place_in_branch(o, &stmt->otherwise);
    o->owners_outside_loop = outside;
    o->is_walking = was_walking;
}

static void place_in_stmt(Ownership *o, IrBlock *out, IrStmt *stmt) {
    o->stmt = stmt;
    o->moved.count = 0;
    if (stmt->kind == IR_EVAL && ir_is_fresh(stmt->operands.items[0]))
        stmt->kind = IR_RELEASE;
    if (stmt->kind == IR_LET)
        place_let(o, stmt);
    else if (stmt->kind == IR_RETURN)
        place_return(o, out, stmt);
    else if (stmt->kind == IR_BREAK)
        ir_splice(o->arena, out, releases_since(o, o->owners_outside_loop));
    else if (stmt->kind == IR_LEAVE)
        ir_splice(o->arena, out,
                  releases_since(o, *(const size_t *)map_get(&o->owners_outside, stmt->label)));
    else
        settle_operands(
            o, stmt,
            stmt->kind == IR_ASSIGN || stmt->kind == IR_RELEASE ||
                (stmt->location != NULL && stmt->kind != IR_CLASH && stmt->kind != IR_UNDEFINE));
    EACH (i, o->moved) {
        bool reassigned = stmt->kind == IR_ASSIGN && stmt->locals.items[0] == o->moved.items[i];
        stmt->old_is_gone |= reassigned;
        holder_of(o, o->moved.items[i])->owns = reassigned;
    }
    o->moved.count = 0;
    PUSH(o->arena, *out, stmt);
    place_in_blocks(o, stmt);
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

static void place_in_block(Ownership *o, IrBlock *block, size_t first) {
    IrBlock out = {0};
    EACH (i, *block) {
        place_in_stmt(o, &out, block->items[i]);
        release_finished(o, &out, first, block->items[i]);
    }
    release_finished(o, &out, first, NULL);
    *block = out;
}

static void note_changed(void *context, const IrExpr *expr) {
    EACH (i, expr->operands)
        if (changed_local(expr, i) != NULL)
            holder_of(context, changed_local(expr, i))->is_changed = true;
}

void place_releases(IrProgram *program) {
    choose_owned_parameters(program);
    EACH (i, program->constants) {
        IrConstant *constant = program->constants.items[i];
        constant->value = owned(&(Ownership){.arena = program->arena}, constant->value, false);
    }
    EACH (i, program->functions) {
        IrFunction *function = program->functions.items[i];
        Ownership o = {program->arena, function,
                       .holders = NEW_ARRAY(program->arena, Holder, function->local_count)};
        ir_walk(function->body, NULL, note_changed, &o);
        EACH (j, function->parameters)
            if (function->parameters.items[j]->is_owned)
                add_owner(&o, function->parameters.items[j]);
        find_last_users(&o, function->body);
        place_in_block(&o, &function->body, 0);
    }
}
