/* Carries what tests have established about locals and variables of the state, that they are
 * defined or within a range, to the code that those tests guard. Making that code's expressions
 * anew then drops the checks that have become needless. Also replaces locals that are copies. */
#include "compiler/ir/walk.h"
#include "compiler/opt/passes.h"

typedef struct {
    size_t epoch; /* 0 if nothing is known */
    bool defined;
    int64_t low, high;
} Fact;

typedef struct {
    Fact *fact, old;
} Change;

typedef struct {
    Arena *arena;
    IrFunction *function;
    Fact *of_locations, *of_locals;
    const IrExpr **copies;
    LIST(Change) changes;
    /* A fact about the state holds in one epoch, which ends when a variable may change. */
    size_t epoch, epochs;
} Facts;

enum { EVERY_EPOCH = 1 };

static Fact *slot_of(const Facts *f, const IrExpr *expr) {
    if (expr->op == IR_UNWRAP)
        expr = expr->operands.items[0];
    if (expr->op == IR_LOCAL && !expr->local->is_mutable)
        return &f->of_locals[expr->local->index];
    if (expr->op == IR_LOAD && expr->operands.count == 0)
        return &f->of_locations[expr->location->index];
    return NULL;
}

static Fact known(const Facts *f, const IrExpr *expr) {
    const Fact *fact = slot_of(f, expr);
    bool holds = fact != NULL && (fact->epoch == f->epoch || fact->epoch == EVERY_EPOCH);
    return holds ? *fact : (Fact){0, false, INT64_MIN, INT64_MAX};
}

static void learn(Facts *f, const IrExpr *expr, bool defined, int64_t low, int64_t high) {
    Fact *slot = slot_of(f, expr), fact = known(f, expr);
    if (slot == NULL)
        return;
    PUSH(f->arena, f->changes, ((Change){slot, *slot}));
    *slot = (Fact){ir_core(expr)->op == IR_LOCAL ? EVERY_EPOCH : f->epoch, fact.defined || defined,
                   low > fact.low ? low : fact.low, high < fact.high ? high : fact.high};
}

static void forget_since(Facts *f, size_t mark) {
    while (f->changes.count > mark) {
        Change change = f->changes.items[--f->changes.count];
        *change.fact = change.old;
    }
}

static void learn_less(Facts *f, const IrExpr *a, const IrExpr *b, bool strictly) {
    if (b->type->high > INT64_MIN)
        learn(f, a, false, INT64_MIN, b->type->high - strictly);
    if (a->type->low < INT64_MAX)
        learn(f, b, false, a->type->low + strictly, INT64_MAX);
}

static void learn_comparison(Facts *f, IrOp op, const IrExpr *a, const IrExpr *b) {
    if (!ir_is_discrete(a->type) || !ir_is_discrete(b->type))
        return;
    if (op == IR_NE && b->op == IR_INT)
        op = b->integer == a->type->low ? IR_GT : b->integer == a->type->high ? IR_LT : op;
    if (op == IR_LT || op == IR_LE || op == IR_EQ)
        learn_less(f, a, b, op == IR_LT);
    if (op == IR_GT || op == IR_GE || op == IR_EQ)
        learn_less(f, b, a, op == IR_GT);
}

static void assume(Facts *f, const IrExpr *condition, bool truth) {
    const IrExpr *const *operands = condition->operands.items;
    if (condition->op == IR_NOT) {
        assume(f, operands[0], !truth);
    } else if (condition->op == (truth ? IR_AND : IR_OR)) {
        assume(f, operands[0], truth);
        assume(f, operands[1], truth);
    } else if (condition->op == IR_IS_DEFINED && truth) {
        learn(f, operands[0], true, INT64_MIN, INT64_MAX);
    } else if (condition->op >= IR_EQ && condition->op <= IR_LE) {
        learn_comparison(f, truth ? condition->op : ir_negated(condition->op), operands[0],
                         operands[1]);
    }
}

static const IrExpr *narrow(Facts *f, const IrExpr *expr) {
    const IrType *type = expr->type;
    if (!ir_is_discrete(type) || type->kind == IR_TYPE_BOOL)
        return expr;
    Fact fact = known(f, expr);
    int64_t low = fact.low > type->low ? fact.low : type->low;
    int64_t high = fact.high < type->high ? fact.high : type->high;
    if (low > high || (low == type->low && high == type->high))
        return expr;
    IrExpr *narrowed = arena_copy(f->arena, expr, sizeof *expr);
    narrowed->type = ir_narrowed(f->arena, type, low, high);
    return narrowed;
}

static const IrExpr *rewrite(void *context, const IrExpr *expr);

static const IrExpr *rewrite_assuming(Facts *f, const IrExpr *condition, bool truth,
                                      const IrExpr *expr) {
    size_t mark = f->changes.count;
    assume(f, condition, truth);
    expr = rewrite(f, expr);
    forget_since(f, mark);
    return expr;
}

static const IrExpr *rewrite(void *context, const IrExpr *expr) {
    Facts *f = context;
    const IrExpr *const *operands = expr->operands.items;
    if (expr->op == IR_LOCAL && f->copies[expr->local->index] != NULL)
        return rewrite(f, f->copies[expr->local->index]);
    if (expr->op == IR_AND || expr->op == IR_OR || expr->op == IR_COND) {
        const IrExpr *first = rewrite(f, operands[0]);
        const IrExpr *second = rewrite_assuming(f, first, expr->op != IR_OR, operands[1]);
        return expr->op != IR_COND ? ir_test(f->arena, expr->op, first, second)
                                   : ir_cond(f->arena, first, second,
                                             rewrite_assuming(f, first, false, operands[2]));
    }
    expr = ir_map_operands(f->arena, expr, rewrite, f);
    if (expr->op == IR_IS_DEFINED && known(f, expr->operands.items[0]).defined)
        return ir_bool(true);
    return narrow(f, expr);
}

static bool is_copy(const IrExpr *value) {
    if (value->op == IR_WRAP || value->op == IR_UNWRAP)
        return is_copy(value->operands.items[0]);
    return value->op == IR_INT || value->op == IR_REAL || value->op == IR_UNDEF ||
           value->op == IR_CONSTANT || (value->op == IR_LOCAL && !value->local->is_mutable);
}

static void rewrite_let(Facts *f, IrBlock *out, IrStmt *stmt) {
    IrLocal *local = stmt->locals.items[0];
    const IrExpr *value = stmt->operands.items[0];
    if (is_copy(value)) {
        f->copies[local->index] = value;
        return;
    }
    if (ir_is_optional(value->type) && known(f, value).defined)
        value = ir_op(f->arena, IR_WRAP, local->type, narrow(f, ir_unwrap(f->arena, value)), NULL);
    if (value->op == IR_WRAP) {
        IrLocal *plain =
            ir_new_local(f->arena, f->function, local->name, value->operands.items[0]->type);
        f->copies[local->index] =
            ir_op(f->arena, IR_WRAP, local->type, ir_local(f->arena, plain), NULL);
        ir_add_local(f->arena, out, IR_LET, plain, value->operands.items[0]);
        return;
    }
    if (ir_is_discrete(value->type))
        learn(f, ir_local(f->arena, local), false, value->type->low, value->type->high);
    PUSH(f->arena, *out, stmt);
}

static IrBlock rewrite_block(Facts *f, IrBlock block);

/* What is learnt in one branch outlives the IF if the other branch leaves. */
static void rewrite_if(Facts *f, IrBlock *out, const IrStmt *stmt) {
    const IrExpr *condition = stmt->operands.items[0];
    if (condition->op == IR_INT) {
        ir_splice(f->arena, out,
                  rewrite_block(f, condition->integer ? stmt->body : stmt->otherwise));
        return;
    }
    IrBlock branches[] = {stmt->body, stmt->otherwise};
    size_t before = f->epoch, after[2], mark = f->changes.count;
    int first = ir_leaves(stmt->otherwise);
    for (int turn = 0; turn < 2; turn++) {
        int i = turn ^ first;
        forget_since(f, mark);
        f->epoch = before;
        assume(f, condition, i == 0);
        branches[i] = rewrite_block(f, branches[i]);
        after[i] = f->epoch;
    }
    if (!ir_leaves(branches[first])) {
        forget_since(f, mark);
        f->epoch = after[0] == after[1] ? before : ++f->epochs;
    }
    IrMark start = ir_mark(out);
    ir_add_if(f->arena, out, condition, branches[0], branches[1]);
    ir_place(start, stmt->span);
}

static bool changes_variables(const IrStmt *stmt) {
    const IrExpr *first = stmt->operands.count > 0 ? stmt->operands.items[0] : NULL;
    if (stmt->kind == IR_STORE || stmt->kind == IR_START)
        return stmt->location->keys.count == 0;
    return stmt->kind == IR_FIRE ||
           (first != NULL && first->op == IR_CALL && first->function->kind == IR_PROCEDURE);
}

static void note_change(void *context, IrStmt *stmt) {
    *(bool *)context |= changes_variables(stmt);
}

static void rewrite_compound(Facts *f, IrStmt *stmt) {
    size_t mark = f->changes.count, before = f->epoch;
    bool repeats_changes = false;
    if (ir_is_loop(stmt) || stmt->kind == IR_BLOCK)
        ir_walk(stmt->body, note_change, NULL, &repeats_changes);
    if (repeats_changes)
        f->epoch = ++f->epochs;
    if (stmt->kind == IR_FOR_RANGE)
        learn(f, ir_local(f->arena, stmt->locals.items[0]), false,
              stmt->operands.items[0]->type->low, stmt->operands.items[1]->type->high);
    stmt->body = rewrite_block(f, stmt->body);
    forget_since(f, mark);
    f->epoch = stmt->kind == IR_SEQUENCE || !repeats_changes ? before : ++f->epochs;
}

static IrBlock rewrite_block(Facts *f, IrBlock block) {
    IrBlock out = {0};
    EACH (i, block) {
        IrStmt *stmt = block.items[i];
        stmt->operands = ir_map_list(f->arena, stmt->operands, rewrite, f);
        bool changes = changes_variables(stmt);
        if (stmt->kind == IR_IF) {
            rewrite_if(f, &out, stmt);
        } else if (stmt->kind == IR_LET && !stmt->locals.items[0]->is_mutable) {
            rewrite_let(f, &out, stmt);
        } else {
            if (stmt->body.count > 0)
                rewrite_compound(f, stmt);
            PUSH(f->arena, out, stmt);
        }
        if (changes)
            f->epoch = ++f->epochs;
    }
    return out;
}

void propagate_facts(IrProgram *program) {
    Arena *arena = program->arena;
    Facts f = {arena, .of_locations = NEW_ARRAY(arena, Fact, program->locations.count),
               .epochs = EVERY_EPOCH};
    EACH (i, program->functions) {
        f.function = program->functions.items[i];
        /* Each local may get a plain twin. */
        f.of_locals = NEW_ARRAY(arena, Fact, 2 * f.function->local_count);
        f.copies = NEW_ARRAY(arena, const IrExpr *, 2 * f.function->local_count);
        f.epoch = ++f.epochs;
        f.changes.count = 0;
        f.function->body = rewrite_block(&f, f.function->body);
    }
}
