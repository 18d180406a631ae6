#include "compiler/opt/conflicts.h"

#include "compiler/ir/effects.h"
#include "compiler/ir/walk.h"

/* Past this many pairs of accesses to one location, the worst is assumed. */
enum { MOST_PAIRS = 100000 };

const IrExpr *rule_call(const IrStmt *stmt) {
    if ((stmt->kind != IR_LET && stmt->kind != IR_EVAL) || stmt->operands.count == 0)
        return NULL;
    const IrExpr *value = stmt->operands.items[0];
    return value->op == IR_CALL && value->function->kind == IR_RULE ? value : NULL;
}

typedef struct {
    Conflicts *conflicts;
    Arena *arena;
    Access here;
    bool in_loop;
} Collector;

static void add_usage(Conflicts *conflicts, IrLocation *location) {
    Arena *arena = conflicts->program->arena;
    if (map_get(&conflicts->usage_of, location) != NULL)
        return;
    Usage *usage = NEW(arena, Usage, .location = location);
    map_put(arena, &conflicts->usage_of, location, usage);
    PUSH(arena, conflicts->usages, usage);
}

static void note_written(void *context, IrStmt *stmt) {
    Conflicts *conflicts = context;
    const IrExpr *call = rule_call(stmt);
    IrLocation *location = NULL;
    if (stmt->kind == IR_UPDATE)
        add_usage(conflicts, stmt->location);
    for (size_t at = 0;
         call != NULL &&
         (location = ir_next_location(conflicts->program, call->function->writes, &at)) != NULL;)
        add_usage(conflicts, location);
}

static void add_access(Collector *c, const IrLocation *location, bool writes, const IrExprs *keys) {
    Usage *usage = map_get(&c->conflicts->usage_of, location);
    if (usage == NULL)
        return;
    Access access = c->here;
    access.order = ++c->here.order;
    if (keys != NULL) {
        access.keys = NEW_ARRAY(c->arena, Affine, location->keys.count);
        EACH (i, location->keys)
            access.keys[i] =
                affine_of(&c->conflicts->definitions, keys->items[i], c->here.compound != NULL);
    }
    Accesses *accesses = writes ? &usage->writes : &usage->reads;
    PUSH(c->arena, *accesses, access);
}

static void collect_call(Collector *c, const IrFunction *callee) {
    const IrStmt *outer = c->here.compound;
    if (outer == NULL && callee->kind == IR_RULE)
        c->here.compound = c->here.stmt;
    EACH (i, c->conflicts->usages) {
        const IrLocation *location = c->conflicts->usages.items[i]->location;
        if (ir_touches(callee->reads, location))
            add_access(c, location, false, NULL);
        if (ir_touches(callee->writes, location))
            add_access(c, location, true, NULL);
    }
    c->here.compound = outer;
}

static void collect_expr(void *context, const IrExpr *expr) {
    Collector *c = context;
    if (expr->op == IR_CALL)
        collect_call(c, expr->function);
    else if (ir_read_location(expr) != NULL)
        add_access(c, ir_read_location(expr), false, expr->op == IR_LOAD ? &expr->operands : NULL);
}

static void collect_locals(Collector *c, const IrStmt *stmt) {
    Definitions *definitions = &c->conflicts->definitions;
    if (stmt->kind != IR_ASSIGN && (c->in_loop || c->here.compound != NULL || ir_is_loop(stmt)))
        EACH (i, stmt->locals)
            map_put(c->arena, &definitions->varying, stmt->locals.items[i], stmt);
    if (stmt->kind != IR_LET || stmt->locals.items[0]->is_mutable)
        return;
    Affine form = affine_of(definitions, stmt->operands.items[0], c->here.compound != NULL);
    if (form.understood)
        map_put(c->arena, &definitions->forms, stmt->locals.items[0],
                arena_copy(c->arena, &form, sizeof form));
}

static void collect_block(Collector *c, IrBlock block);

static void collect_inner(Collector *c, const IrStmt *stmt, IrBlock block) {
    if (block.count == 0)
        return;
    Collector outer = *c;
    const Region *region = c->here.region;
    if (c->here.compound == NULL && stmt->kind == IR_SEQUENCE)
        c->here.compound = stmt;
    else if (c->here.compound == NULL)
        c->here.region =
            NEW(c->arena, Region, region, stmt, region != NULL ? region->depth + 1 : 1);
    c->in_loop |= ir_is_loop(stmt);
    collect_block(c, block);
    outer.here.order = c->here.order;
    *c = outer;
}

static void collect_block(Collector *c, IrBlock block) {
    EACH (i, block) {
        IrStmt *stmt = c->here.stmt = block.items[i];
        EACH (j, stmt->operands)
            ir_walk_expr(stmt->operands.items[j], collect_expr, c);
        if (stmt->kind == IR_UPDATE)
            add_access(c, stmt->location, true, &stmt->operands);
        collect_locals(c, stmt);
        collect_inner(c, stmt, stmt->body);
        collect_inner(c, stmt, stmt->otherwise);
    }
}

/* The innermost region around both. `*exclusive` says whether they are in two branches of an IF. */
static const Region *common_region(const Region *a, const Region *b, bool *exclusive) {
    *exclusive = false;
    while (a != b) {
        int depth_a = a != NULL ? a->depth : 0, depth_b = b != NULL ? b->depth : 0;
        *exclusive = a != NULL && b != NULL && a->stmt == b->stmt;
        a = a != NULL && depth_a >= depth_b ? a->outer : a;
        b = b != NULL && depth_b >= depth_a ? b->outer : b;
    }
    return a;
}

typedef bool KeyTest(const Affine *a, const Affine *b);

static bool some_key(const Usage *usage, const Access *a, const Access *b, KeyTest *test) {
    if (a->keys != NULL && b->keys != NULL)
        EACH (i, usage->location->keys)
            if (test(&a->keys[i], &b->keys[i]))
                return true;
    return false;
}

/* Whether the accesses are to different points in different iterations of the loop. */
static bool loop_separates(const Usage *usage, const Access *a, const Access *b,
                           const IrStmt *loop) {
    if (!loop->distinct || a->keys == NULL || b->keys == NULL)
        return false;
    EACH (i, loop->locals) {
        bool found = false;
        EACH (j, usage->location->keys)
            found |= affine_separates(&a->keys[j], &b->keys[j], loop->locals.items[i]);
        if (!found)
            return false;
    }
    return true;
}

/* Whether `b` may come after `a` and be to the same point. A sequence orders its own accesses. */
static bool may_follow(const Usage *usage, const Access *a, const Access *b) {
    if (some_key(usage, a, b, affine_disjoint))
        return false;
    bool exclusive = false;
    const Region *region = common_region(a->region, b->region, &exclusive);
    if (b->order > a->order && !exclusive && (a->compound == NULL || a->compound != b->compound) &&
        !some_key(usage, a, b, affine_differ))
        return true;
    for (; region != NULL; region = region->outer)
        if (ir_is_loop(region->stmt) && !loop_separates(usage, a, b, region->stmt))
            return true;
    return false;
}

/* Whether both updates give one value, which is the same throughout the set. */
static bool agree(const Conflicts *conflicts, const Access *a, const Access *b) {
    if (a->compound != NULL || b->compound != NULL)
        return false;
    const IrExpr *value = LAST(a->stmt->operands);
    if (!ir_same(value, LAST(b->stmt->operands)))
        return false;
    Affine form = affine_of(&conflicts->definitions, value, false);
    for (size_t i = 0; i < form.count; i++)
        form.understood &= form.unknowns[i].spread == 0;
    return form.understood || ir_core(value)->op == IR_UNDEF || ir_core(value)->op == IR_REAL;
}

bool writes_may_clash(const Conflicts *conflicts, const Usage *usage, const Access *a,
                      const Access *b) {
    return may_follow(usage, a, b) && !agree(conflicts, a, b);
}

static void judge(const Conflicts *conflicts, Usage *usage) {
    Accesses writes = usage->writes, reads = usage->reads;
    if (writes.count * (writes.count + reads.count) > MOST_PAIRS) {
        usage->may_clash = usage->may_be_seen = true;
        return;
    }
    EACH (i, writes) {
        for (size_t j = i; j < writes.count && !usage->may_clash; j++)
            usage->may_clash =
                writes_may_clash(conflicts, usage, &writes.items[i], &writes.items[j]);
        for (size_t j = 0; j < reads.count && !usage->may_be_seen; j++)
            usage->may_be_seen = may_follow(usage, &writes.items[i], &reads.items[j]);
    }
}

Conflicts find_conflicts(IrProgram *program, IrBlock set) {
    Conflicts conflicts = {.program = program};
    ir_walk(set, note_written, NULL, &conflicts);
    collect_block(&(Collector){&conflicts, .arena = program->arena}, set);
    EACH (i, conflicts.usages)
        judge(&conflicts, conflicts.usages.items[i]);
    return conflicts;
}
