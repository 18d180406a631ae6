/* Removes the runtime's update set wherever footprints allow. Each FIRE that a step reaches through
 * sequences alone is rewritten by its plan; terms are still evaluated in the order written. A rule
 * that is called there gets a twin, a procedure that changes the state at once. */
#include "compiler/ir/effects.h"
#include "compiler/ir/walk.h"
#include "compiler/opt/passes.h"
#include "compiler/opt/strategy.h"

#include <string.h>

enum { LARGEST_INLINED = 400, MOST_INLINED = 20000, INLINING_ROUNDS = 8 };

typedef struct {
    IrProgram *program;
    Arena *arena;
    Map twins;
    IrFunction *function;
} Pass;

/* The locals that hold an update until the end of its set. */
typedef struct {
    IrLocals operands;
    IrLocal *made; /* NULL if the update is sure to be made */
} Kept;

typedef struct {
    Pass *pass;
    Plan plan;
    Map kept; /* by statement */
    IrBlock before, after;
} SetRewrite;

static IrBlock rewrite_sequence(Pass *pass, IrBlock block);

/* The twin's body is rewritten when the loop over all functions comes to it. */
static IrFunction *twin_of(Pass *pass, const IrFunction *rule) {
    IrFunction *twin = map_get(&pass->twins, rule);
    if (twin != NULL)
        return twin;
    twin = ir_function(pass->program, IR_PROCEDURE, rule->name, rule->span);
    twin->result = rule->result;
    twin->reads = rule->reads;
    twin->writes = rule->writes;
    IrBlock body = ir_clone_body(pass->arena, rule, twin, &twin->parameters);
    size_t ends = rule->result != NULL;
    ir_splice(pass->arena, &twin->body, (IrBlock){body.items, ends});
    IrStmt *fire = ir_add(pass->arena, &twin->body, IR_FIRE, NULL);
    for (size_t i = ends; i + ends < body.count; i++)
        PUSH(pass->arena, fire->body, body.items[i]);
    if (ends > 0)
        PUSH(pass->arena, twin->body, LAST(body));
    map_put(pass->arena, &pass->twins, rule, twin);
    return twin;
}

/* Appends a sequence or a call that may change the state at once. */
static void add_compound(Pass *pass, IrBlock *out, IrStmt *stmt) {
    const IrExpr *call = rule_call(stmt);
    if (call == NULL) {
        ir_splice(pass->arena, out, rewrite_sequence(pass, stmt->body));
        return;
    }
    call = ir_call(pass->arena, twin_of(pass, call->function), call->operands);
    stmt->operands = ir_list(pass->arena, call, NULL, NULL);
    PUSH(pass->arena, *out, stmt);
}

static void add_inlined(Pass *pass, IrBlock *out, const IrStmt *stmt) {
    const IrExpr *call = rule_call(stmt);
    IrLocals parameters;
    IrBlock body = ir_clone_body(pass->arena, call->function, pass->function, &parameters);
    EACH (i, parameters)
        ir_add_local(pass->arena, out, IR_LET, parameters.items[i], call->operands.items[i]);
    const IrStmt *exit = call->function->result != NULL ? body.items[--body.count] : NULL;
    ir_splice(pass->arena, out, body);
    if (exit != NULL && stmt->kind == IR_LET)
        ir_add_local(pass->arena, out, IR_LET, stmt->locals.items[0], exit->operands.items[0]);
}

/* Opens the calls that the plan defers, so that the next plan sees their updates one by one. */
static IrBlock inline_deferred(Pass *pass, const Plan *plan, IrBlock block, size_t *budget) {
    IrBlock out = {0};
    EACH (i, block) {
        IrStmt *stmt = block.items[i];
        const IrExpr *call = map_get(&plan->deferred, stmt) != NULL ? rule_call(stmt) : NULL;
        size_t size =
            call != NULL && call->function->cycle == 0 ? ir_size(call->function->body) + 1 : 0;
        if (size > 0 && size <= LARGEST_INLINED && size <= *budget) {
            *budget -= size;
            add_inlined(pass, &out, stmt);
            continue;
        }
        if (stmt->kind != IR_SEQUENCE) {
            stmt->body = inline_deferred(pass, plan, stmt->body, budget);
            stmt->otherwise = inline_deferred(pass, plan, stmt->otherwise, budget);
        }
        PUSH(pass->arena, out, stmt);
    }
    return out;
}

static Plan plan_with_inlining(Pass *pass, IrBlock *set) {
    size_t budget = MOST_INLINED;
    for (int round = 0;; round++) {
        Plan plan = plan_set(pass->program, *set);
        size_t before = budget;
        if (round < INLINING_ROUNDS)
            *set = inline_deferred(pass, &plan, *set, &budget);
        if (budget == before)
            return plan;
    }
}

static IrLocal *new_temporary(SetRewrite *r, const char *prefix, const IrLocation *location,
                              const IrType *type) {
    const char *dot = strrchr(location->name, '.');
    return ir_new_local(
        r->pass->arena, r->pass->function,
        arena_format(r->pass->arena, "%s_%s", prefix, dot != NULL ? dot + 1 : location->name),
        type);
}

static void declare_before(SetRewrite *r, IrLocal *local, const IrExpr *value) {
    local->is_mutable = true;
    ir_add_local(r->pass->arena, &r->before, IR_LET, local, value);
}

static Kept *keep_update(SetRewrite *r, const Access *write) {
    Arena *arena = r->pass->arena;
    const IrLocation *location = write->stmt->location;
    Kept *kept = NEW_ARRAY(arena, Kept, 1);
    EACH (i, location->keys)
        PUSH(arena, kept->operands, new_temporary(r, "key", location, location->keys.items[i]));
    PUSH(arena, kept->operands, new_temporary(r, "next", location, location->type));
    if (write->region != NULL) {
        kept->made = new_temporary(r, "updates", location, &ir_type_bool);
        declare_before(r, kept->made, ir_bool(false));
        EACH (i, kept->operands)
            declare_before(r, kept->operands.items[i], NULL);
    }
    map_put(arena, &r->kept, write->stmt, kept);
    return kept;
}

static IrExprs values_of(Arena *arena, IrLocals locals) {
    IrExprs values = {0};
    EACH (i, locals)
        PUSH(arena, values, ir_local(arena, locals.items[i]));
    return values;
}

static const IrExpr *is_made(Arena *arena, const Kept *kept) {
    return kept->made != NULL ? ir_local(arena, kept->made) : ir_bool(true);
}

static void check_pair(SetRewrite *r, const IrStmt *first, const IrStmt *second) {
    Arena *arena = r->pass->arena;
    const Kept *a = map_get(&r->kept, first), *b = map_get(&r->kept, second);
    IrExprs operands = values_of(arena, a->operands), others = values_of(arena, b->operands);
    const IrExpr *clashes = ir_and(arena, is_made(arena, a), is_made(arena, b));
    EACH (i, operands) {
        const IrExpr *equal = ir_equal(arena, operands.items[i], others.items[i]);
        clashes = ir_and(arena, clashes, i + 1 < operands.count ? equal : ir_not(arena, equal));
    }
    PUSH(arena, operands, LAST(others));
    IrBlock failure = {0};
    IrStmt *clash = ir_add_write(arena, &failure, IR_CLASH, first->location, operands);
    clash->site = first->site;
    clash->other_site = second->site;
    ir_add_if(arena, &r->after, clashes, failure, (IrBlock){0});
}

static void keep_in_locals(SetRewrite *r, const Usage *usage) {
    Arena *arena = r->pass->arena;
    Accesses writes = usage->writes;
    IrBlock stores = {0};
    EACH (i, writes) {
        const Kept *kept = keep_update(r, &writes.items[i]);
        for (size_t j = 0; j < i; j++)
            if (writes_may_clash(&r->plan.conflicts, usage, &writes.items[j], &writes.items[i]))
                check_pair(r, writes.items[j].stmt, writes.items[i].stmt);
        IrBlock store = {0};
        ir_add_write(arena, &store, IR_STORE, usage->location, values_of(arena, kept->operands));
        ir_add_if(arena, &stores, is_made(arena, kept), store, (IrBlock){0});
    }
    ir_splice(arena, &r->after, stores);
}

static void keep_in_one_local(SetRewrite *r, const Usage *usage) {
    Arena *arena = r->pass->arena;
    IrLocation *location = usage->location;
    Kept *kept = NEW_ARRAY(arena, Kept, 1);
    PUSH(arena, kept->operands, new_temporary(r, "next", location, location->type));
    declare_before(r, kept->operands.items[0], ir_load(arena, location, (IrExprs){0}));
    EACH (i, usage->writes)
        map_put(arena, &r->kept, usage->writes.items[i].stmt, kept);
    ir_add_write(arena, &r->after, IR_STORE, location, values_of(arena, kept->operands));
}

static void stage_in_copy(SetRewrite *r, const Usage *usage) {
    Arena *arena = r->pass->arena;
    bool at_once = r->pass->program->is_library || pays_for_shadow(usage);
    usage->location->has_shadow = true;
    if (at_once)
        ir_add_write(arena, &r->before, IR_SHADOW, usage->location, (IrExprs){0});
    EACH (i, usage->writes)
        usage->writes.items[i].stmt->shadowed = at_once;
    ir_add_write(arena, &r->after, IR_PUBLISH, usage->location, (IrExprs){0});
}

static void add_update(SetRewrite *r, IrBlock *out, IrStmt *stmt) {
    static const IrStmtKind kinds[] = {
        [STORE_AT_ONCE] = IR_STORE, [STAGE_IN_COPY] = IR_STAGE, [USE_UPDATE_SET] = IR_UPDATE};
    Arena *arena = r->pass->arena;
    const Kept *kept = map_get(&r->kept, stmt);
    if (kept == NULL) {
        stmt->kind = kinds[strategy_of(&r->plan, stmt->location)];
        PUSH(arena, *out, stmt);
        return;
    }
    IrMark mark = ir_mark(out);
    EACH (i, kept->operands) {
        IrLocal *local = kept->operands.items[i];
        ir_add_local(arena, out, local->is_mutable ? IR_ASSIGN : IR_LET, local,
                     stmt->operands.items[i]);
    }
    if (kept->made != NULL)
        ir_add_local(arena, out, IR_ASSIGN, kept->made, ir_bool(true));
    ir_place(mark, stmt->span);
}

static void follow_plan(SetRewrite *r, IrBlock *out, IrBlock block) {
    EACH (i, block) {
        IrStmt *stmt = block.items[i];
        if (stmt->kind == IR_UPDATE) {
            add_update(r, out, stmt);
        } else if (map_get(&r->plan.deferred, stmt) != NULL) {
            PUSH(r->pass->arena, *out, stmt);
        } else if (stmt->kind == IR_SEQUENCE || rule_call(stmt) != NULL) {
            add_compound(r->pass, out, stmt);
        } else {
            IrBlock body = {0}, otherwise = {0};
            follow_plan(r, &body, stmt->body);
            follow_plan(r, &otherwise, stmt->otherwise);
            stmt->body = body;
            stmt->otherwise = otherwise;
            PUSH(r->pass->arena, *out, stmt);
        }
    }
}

static void add_planned_set(Pass *pass, IrBlock *out, IrBlock set) {
    SetRewrite r = {pass, .plan = plan_with_inlining(pass, &set)};
    bool needs_runtime = false;
    EACH (i, r.plan.conflicts.usages) {
        const Usage *usage = r.plan.conflicts.usages.items[i];
        Strategy strategy = strategy_of(&r.plan, usage->location);
        if (strategy == KEEP_IN_LOCALS)
            (shares_temporary(usage) ? keep_in_one_local : keep_in_locals)(&r, usage);
        else if (strategy == STAGE_IN_COPY)
            stage_in_copy(&r, usage);
        needs_runtime |= strategy == USE_UPDATE_SET;
    }
    if (needs_runtime)
        out = &ir_add(pass->arena, out, IR_FIRE, NULL)->body;
    ir_splice(pass->arena, out, r.before);
    follow_plan(&r, out, set);
    ir_splice(pass->arena, out, r.after);
}

static bool has_updates(IrBlock block) {
    EACH (i, block) {
        const IrStmt *stmt = block.items[i];
        if (stmt->kind == IR_UPDATE || stmt->kind == IR_SEQUENCE || rule_call(stmt) != NULL ||
            has_updates(stmt->body) || has_updates(stmt->otherwise))
            return true;
    }
    return false;
}

/* What comes before the first update is no part of the set; and if only an IF is left, each of its
 * branches is a set of its own. */
static void add_set(Pass *pass, IrBlock *out, IrBlock set) {
    for (; set.count > 0 && !has_updates((IrBlock){set.items, 1}); set.items++, set.count--)
        PUSH(pass->arena, *out, set.items[0]);
    IrStmt *only = set.count == 1 ? set.items[0] : NULL;
    if (only != NULL && only->kind == IR_IF) {
        IrBlock body = {0}, otherwise = {0};
        add_set(pass, &body, only->body);
        add_set(pass, &otherwise, only->otherwise);
        IrMark mark = ir_mark(out);
        ir_add_if(pass->arena, out, only->operands.items[0], body, otherwise);
        ir_place(mark, only->span);
    } else if (only != NULL && (only->kind == IR_SEQUENCE || rule_call(only) != NULL)) {
        add_compound(pass, out, only);
    } else if (set.count > 0) {
        add_planned_set(pass, out, set);
    }
}

static IrBlock rewrite_sequence(Pass *pass, IrBlock block) {
    IrBlock out = {0};
    EACH (i, block) {
        IrStmt *stmt = block.items[i];
        if (stmt->kind == IR_FIRE) {
            add_set(pass, &out, stmt->body);
            continue;
        }
        stmt->body = rewrite_sequence(pass, stmt->body);
        stmt->otherwise = rewrite_sequence(pass, stmt->otherwise);
        PUSH(pass->arena, out, stmt);
    }
    return out;
}

void remove_update_sets(IrProgram *program) {
    Pass pass = {program, .arena = program->arena};
    ir_analyse(program);
    EACH (i, program->functions) {
        pass.function = program->functions.items[i];
        if (pass.function->kind == IR_STEP || pass.function->kind == IR_PROCEDURE)
            pass.function->body = rewrite_sequence(&pass, pass.function->body);
    }
    ir_drop_unreachable(program);
}
