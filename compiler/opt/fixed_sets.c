/* Firmware has no runtime to keep update sets. Its functions are arrays and its rules do not recur,
 * so what the other passes have left of a set becomes two more arrays for each location and depth
 * of nesting: the new values, and which points have one. A sequence keeps the old values likewise.
 */
#include "compiler/base/map.h"
#include "compiler/ir/effects.h"
#include "compiler/ir/walk.h"
#include "compiler/opt/conflicts.h"
#include "compiler/opt/passes.h"

typedef struct {
    IrProgram *program;
    Arena *arena;
    Map made; /* locations and functions, by a text that says what they are for */
    IrFunction *function;
} Pass;

/* Where a statement stands: within how many sets, and whether directly in a sequence. */
typedef struct {
    size_t depth;
    bool in_sequence;
} Nesting;

typedef struct {
    IrLocation *values, *marks;
} Log;

static IrLocation *scratch(Pass *pass, const IrLocation *location, const char *role, size_t depth,
                           const IrType *type) {
    const char *key = arena_format(pass->arena, "%s %zu %zu", role, depth, location->index);
    IrLocation *found = map_get_text(&pass->made, key);
    if (found != NULL)
        return found;
    found = NEW(pass->arena, IrLocation, arena_format(pass->arena, "%s_%s", role, location->name),
                pass->program->locations.count, location->keys, type, .visibility = IR_SCRATCH,
                .is_array = location->is_array);
    PUSH(pass->arena, pass->program->locations, found);
    map_put_text(pass->arena, &pass->made, key, found);
    return found;
}

static Log pending(Pass *pass, const IrLocation *location, size_t depth) {
    IrLocation *values = scratch(pass, location, "next", depth, location->type);
    return (Log){values, scratch(pass, location, "has_next", depth, &ir_type_bool)};
}

static Log journal(Pass *pass, const IrLocation *location, size_t depth) {
    IrLocation *values = scratch(pass, location, "old", depth, location->type);
    return (Log){values, scratch(pass, location, "has_old", depth, &ir_type_bool)};
}

/* Adds loops over the location's points, and returns the innermost body. */
static IrBlock *open_points(Pass *pass, IrBlock *out, const IrLocation *location, IrExprs *keys) {
    Arena *arena = pass->arena;
    *keys = (IrExprs){0};
    EACH (i, location->keys) {
        const IrType *type = location->keys.items[i];
        IrLocal *key =
            ir_new_local(arena, pass->function, "key", ir_range(arena, type->low, type->high));
        IrStmt *loop = ir_add(arena, out, IR_FOR_RANGE, NULL);
        loop->operands =
            ir_list(arena, ir_int(arena, type->low), ir_int(arena, type->high), ir_bool(true));
        PUSH(arena, loop->locals, key);
        const IrExpr *value = ir_local(arena, key);
        PUSH(arena, *keys,
             type->kind == IR_TYPE_BOOL ? ir_op(arena, IR_CAST, type, value, NULL) : value);
        out = &loop->body;
    }
    return out;
}

static void store(Pass *pass, IrBlock *out, IrLocation *location, IrExprs keys,
                  const IrExpr *value) {
    IrExprs operands = {0};
    EACH (i, keys)
        PUSH(pass->arena, operands, keys.items[i]);
    PUSH(pass->arena, operands, value);
    ir_add_write(pass->arena, out, IR_STORE, location, operands);
}

static const IrExpr *pin(Pass *pass, IrBlock *out, const IrExpr *value) {
    if (value->op == IR_INT || value->op == IR_LOCAL)
        return value;
    IrLocal *local = ir_new_local(pass->arena, pass->function, NULL, value->type);
    ir_add_local(pass->arena, out, IR_LET, local, value);
    return ir_local(pass->arena, local);
}

static void fill(Pass *pass, IrBlock *out, IrLocation *location, const IrExpr *value) {
    IrExprs keys;
    out = open_points(pass, out, location, &keys);
    store(pass, out, location, keys, value);
}

static void copy(Pass *pass, IrBlock *out, IrLocation *to, IrLocation *from) {
    IrExprs keys;
    out = open_points(pass, out, to, &keys);
    store(pass, out, to, keys, ir_load(pass->arena, from, keys));
}

static void add_clash(Pass *pass, IrBlock *out) {
    ir_add(pass->arena, out, IR_FAIL, NULL)->site =
        NEW(pass->arena, IrSite, .fault = IR_FAULT_CONFLICT);
}

static void add_update(Pass *pass, IrBlock *out, Log log, IrExprs keys, const IrExpr *value) {
    Arena *arena = pass->arena;
    const IrExpr *differs = ir_not(arena, ir_equal(arena, ir_load(arena, log.values, keys), value));
    IrBlock failure = {0};
    add_clash(pass, &failure);
    ir_add_if(arena, out, ir_and(arena, ir_load(arena, log.marks, keys), differs), failure,
              (IrBlock){0});
    store(pass, out, log.values, keys, value);
    store(pass, out, log.marks, keys, ir_bool(true));
}

/* Likewise for the points that the log has. */
static IrBlock *open_marked(Pass *pass, IrBlock *out, Log log, IrExprs *keys) {
    out = open_points(pass, out, log.marks, keys);
    return &ir_add(pass->arena, out, IR_IF, ir_load(pass->arena, log.marks, *keys))->body;
}

static void fire(Pass *pass, IrBlock *out, IrLocation *location, Nesting around) {
    Arena *arena = pass->arena;
    Log log = pending(pass, location, around.depth + 1);
    IrExprs keys;
    out = open_marked(pass, out, log, &keys);
    if (around.in_sequence) {
        Log old = journal(pass, location, around.depth);
        IrStmt *first = ir_add(arena, out, IR_IF, ir_not(arena, ir_load(arena, old.marks, keys)));
        store(pass, &first->body, old.values, keys, ir_load(arena, location, keys));
        store(pass, &first->body, old.marks, keys, ir_bool(true));
    }
    store(pass, out, location, keys, ir_load(arena, log.values, keys));
}

static void take_back(Pass *pass, IrBlock *out, IrLocation *location, Nesting around) {
    Log old = journal(pass, location, around.depth);
    IrExprs keys;
    out = open_marked(pass, out, old, &keys);
    add_update(pass, out, pending(pass, location, around.depth), keys,
               ir_load(pass->arena, location, keys));
    store(pass, out, location, keys, ir_load(pass->arena, old.values, keys));
}

typedef struct {
    Arena *arena;
    Map seen;
    LIST(IrLocation *) locations;
} Updated;

static void note_updated(void *context, IrStmt *stmt) {
    Updated *updated = context;
    const IrExpr *call = rule_call(stmt);
    const void *key = call != NULL ? (const void *)call->function : stmt->location;
    if ((call == NULL && stmt->kind != IR_UPDATE) || map_get(&updated->seen, key) != NULL)
        return;
    map_put(updated->arena, &updated->seen, key, key);
    if (call != NULL)
        ir_walk(call->function->body, note_updated, NULL, updated);
    else
        PUSH(updated->arena, updated->locations, stmt->location);
}

static void rewrite(Pass *pass, IrBlock *out, IrBlock block, Nesting nesting);

static void rewrite_bracket(Pass *pass, IrBlock *out, const IrStmt *stmt, Nesting around) {
    bool fires = stmt->kind == IR_FIRE;
    Nesting within = {around.depth + fires, !fires};
    Updated updated = {.arena = pass->arena};
    ir_walk(stmt->body, note_updated, NULL, &updated);
    EACH (i, updated.locations)
        fill(pass, out,
             (fires ? pending : journal)(pass, updated.locations.items[i], within.depth).marks,
             ir_bool(false));
    rewrite(pass, out, stmt->body, within);
    EACH (i, updated.locations)
        (fires ? fire : take_back)(pass, out, updated.locations.items[i], around);
}

/* A rule gets a procedure for each depth that it is called at. */
static IrFunction *procedure_for(Pass *pass, const IrFunction *rule, size_t depth) {
    const char *key = arena_format(pass->arena, "rule %zu %zu", depth, rule->index);
    IrFunction *procedure = map_get_text(&pass->made, key), *caller = pass->function;
    if (procedure != NULL)
        return procedure;
    procedure = pass->function = ir_function(pass->program, IR_PROCEDURE, rule->name, rule->span);
    procedure->result = rule->result;
    map_put_text(pass->arena, &pass->made, key, procedure);
    IrBlock body = ir_clone_body(pass->arena, rule, procedure, &procedure->parameters);
    rewrite(pass, &procedure->body, body, (Nesting){depth, false});
    pass->function = caller;
    return procedure;
}

static void rewrite_update(Pass *pass, IrBlock *out, const IrStmt *stmt, size_t depth) {
    IrExprs keys = {0};
    EACH (i, stmt->location->keys) {
        const IrExpr *key = pin(pass, out, stmt->operands.items[i]);
        PUSH(pass->arena, keys, key);
    }
    const IrExpr *value = pin(pass, out, LAST(stmt->operands));
    add_update(pass, out, pending(pass, stmt->location, depth), keys, value);
}

static IrLocation *shadow_of(Pass *pass, const IrLocation *location) {
    return scratch(pass, location, "next", 0, location->type);
}

static void rewrite_parts(Pass *pass, IrStmt *stmt, Nesting nesting) {
    IrBlock body = {0}, otherwise = {0};
    const IrExpr *call = rule_call(stmt);
    if (call != NULL) {
        call = ir_call(pass->arena, procedure_for(pass, call->function, nesting.depth),
                       call->operands);
        stmt->operands = ir_list(pass->arena, call, NULL, NULL);
    } else if (stmt->kind == IR_STAGE) {
        stmt->kind = IR_STORE;
        stmt->location = shadow_of(pass, stmt->location);
    }
    rewrite(pass, &body, stmt->body, nesting);
    rewrite(pass, &otherwise, stmt->otherwise, nesting);
    stmt->body = body;
    stmt->otherwise = otherwise;
}

static void rewrite(Pass *pass, IrBlock *out, IrBlock block, Nesting nesting) {
    EACH (i, block) {
        IrStmt *stmt = block.items[i];
        if (stmt->kind == IR_FIRE || stmt->kind == IR_SEQUENCE) {
            rewrite_bracket(pass, out, stmt, nesting);
        } else if (stmt->kind == IR_UPDATE) {
            rewrite_update(pass, out, stmt, nesting.depth);
        } else if (stmt->kind == IR_CLASH) {
            add_clash(pass, out);
        } else if (stmt->kind == IR_START) {
            fill(pass, out, stmt->location, pin(pass, out, stmt->operands.items[0]));
        } else if (stmt->kind == IR_SHADOW) {
            copy(pass, out, shadow_of(pass, stmt->location), stmt->location);
        } else if (stmt->kind == IR_PUBLISH) {
            copy(pass, out, stmt->location, shadow_of(pass, stmt->location));
        } else {
            rewrite_parts(pass, stmt, nesting);
            PUSH(pass->arena, *out, stmt);
        }
    }
}

void fix_update_sets(IrProgram *program) {
    if (!program->is_library || program->reactive != NULL)
        return;
    Pass pass = {program, program->arena, .function = program->starter};
    IrBlock undefining = {0};
    EACH (i, program->locations) {
        IrLocation *location = program->locations.items[i];
        location->is_array = location->keys.count > 0;
        if (!location->has_start)
            fill(&pass, &undefining, location, ir_undef(pass.arena, location->type));
    }
    ir_splice(pass.arena, &undefining, program->starter->body);
    program->starter->body = undefining;
    for (size_t i = 0, count = program->functions.count; i < count; i++) {
        IrBlock body = {0};
        pass.function = program->functions.items[i];
        if (pass.function->kind != IR_PROCEDURE)
            continue;
        rewrite(&pass, &body, pass.function->body, (Nesting){0});
        pass.function->body = body;
    }
    ir_drop_unreachable(program);
}
