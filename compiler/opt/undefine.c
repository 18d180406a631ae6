/* Turns a loop that undefines the points of a function, such as `forall x: T. f(x, k) := undef`,
 * into one statement. The runtime can then drop a whole table instead of visiting its cells. */
#include "compiler/ir/walk.h"
#include "compiler/opt/passes.h"

/* Whether the store's key is what the operand of POINTS for it stands for, with nothing left out.
 */
static bool key_agrees(const IrExpr *points, const IrStmt *loop, const IrStmt *store,
                       size_t index) {
    const IrUnknown *unknown = &points->points->unknowns[index];
    const IrExpr *key = store->operands.items[index];
    if (unknown->type == NULL)
        return !key->may_fail &&
               ir_same(ir_core(key), ir_core(points->operands.items[index + 1]->operands.items[0]));
    return key->op == IR_LOCAL && key->local == loop->locals.items[unknown->variable] &&
           ir_within(store->location->keys.items[index], unknown->type);
}

static bool undefines_its_points(const IrStmt *let, const IrStmt *loop) {
    const IrExpr *points =
        let->kind == IR_LET && let->operands.count > 0 ? let->operands.items[0] : NULL;
    if (points == NULL || points->op != IR_POINTS || points->operands.items[0]->op != IR_SEQ ||
        loop->kind != IR_FOR_EACH || loop->operands.items[0]->op != IR_LOCAL ||
        loop->operands.items[0]->local != let->locals.items[0] || loop->body.count == 0)
        return false;
    const IrStmt *store = LAST(loop->body);
    if (store->kind != IR_STORE || store->location != points->points->location ||
        LAST(store->operands)->op != IR_UNDEF)
        return false;
    size_t unknowns = 0;
    EACH (i, store->location->keys) {
        if (!key_agrees(points, loop, store, i))
            return false;
        unknowns += points->points->unknowns[i].type != NULL;
    }
    return unknowns == loop->locals.count;
}

/* No variable of a loop over points is optional, so this does not depend on the iteration. */
static bool tests_for_undefined(const IrExpr *test) {
    if (test->op != IR_NOT || test->operands.items[0]->op != IR_IS_DEFINED)
        return false;
    return test->operands.items[0]->operands.items[0]->operands.count == 0;
}

/* The loop's body may start by failing if a fixed key is undefined. Returns the condition under
 * which none does, or NULL if the body does anything else. */
static const IrExpr *passes_checks(Arena *arena, const IrStmt *loop) {
    const IrExpr *passes = ir_bool(true);
    for (size_t i = 0; i + 1 < loop->body.count; i++) {
        const IrStmt *check = loop->body.items[i];
        if (check->kind != IR_IF || !tests_for_undefined(check->operands.items[0]) ||
            check->otherwise.count > 0 || check->body.count != 1 ||
            check->body.items[0]->kind != IR_FAIL)
            return NULL;
        passes = ir_and(arena, passes, ir_not(arena, check->operands.items[0]));
    }
    return passes;
}

static void rewrite_block(Arena *arena, IrBlock *block) {
    IrBlock out = {0};
    for (size_t i = 0; i < block->count; i++) {
        IrStmt *stmt = block->items[i], *loop = i + 1 < block->count ? block->items[i + 1] : NULL;
        const IrExpr *passes =
            loop != NULL && undefines_its_points(stmt, loop) ? passes_checks(arena, loop) : NULL;
        if (passes == NULL) {
            rewrite_block(arena, &stmt->body);
            rewrite_block(arena, &stmt->otherwise);
            PUSH(arena, out, stmt);
            continue;
        }
        IrExprs operands = stmt->operands.items[0]->operands;
        IrBlock bulk = {0}, one_by_one = {0};
        ir_add_write(arena, &bulk, IR_UNDEFINE, LAST(loop->body)->location,
                     (IrExprs){operands.items + 1, operands.count - 1});
        ir_splice(arena, &one_by_one, (IrBlock){block->items + i++, 2});
        ir_add_if(arena, &out, passes, bulk, one_by_one);
    }
    *block = out;
}

void undefine_in_bulk(IrProgram *program) {
    EACH (i, program->functions)
        rewrite_block(program->arena, &program->functions.items[i]->body);
}
