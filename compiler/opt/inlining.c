/* Decides what the C compiler is asked to inline. Left alone, it keeps the body of a loop apart
 * from the loop as soon as that body is also a step, which nearly doubles the time of an
 * interpreter. */
#include "compiler/ir/walk.h"
#include "compiler/opt/passes.h"

enum { LARGEST_SUGGESTED = 150, LARGEST_FORCED = 1500 };

typedef struct {
    size_t *sizes; /* with all callees inlined, by function; 0 until known */
    size_t total;
} Sizes;

static size_t inlined_size(size_t *sizes, const IrFunction *function);

static void add_callee(void *context, const IrExpr *expr) {
    Sizes *sizes = context;
    if (expr->op == IR_CALL && expr->function->cycle == 0 && sizes->total <= LARGEST_FORCED) {
        size_t size = inlined_size(sizes->sizes, expr->function);
        sizes->total += size <= LARGEST_FORCED ? size : 0;
    }
}

static size_t inlined_size(size_t *sizes, const IrFunction *function) {
    if (sizes[function->index] == 0) {
        Sizes sum = {sizes, ir_size(function->body) + 1};
        ir_walk(function->body, NULL, add_callee, &sum);
        sizes[function->index] = sum.total;
    }
    return sizes[function->index];
}

static void force_callee(void *context, const IrExpr *expr) {
    if (expr->op == IR_CALL && expr->function->cycle == 0 &&
        inlined_size(context, expr->function) <= LARGEST_FORCED)
        expr->function->inlining = IR_INLINE_FORCED;
}

static void force_in_loops(size_t *sizes, IrBlock block) {
    EACH (i, block) {
        const IrStmt *stmt = block.items[i];
        if (ir_is_loop(stmt)) {
            ir_walk(stmt->body, NULL, force_callee, sizes);
        } else {
            force_in_loops(sizes, stmt->body);
            force_in_loops(sizes, stmt->otherwise);
        }
    }
}

void choose_inlining(IrProgram *program) {
    size_t *sizes = NEW_ARRAY(program->arena, size_t, program->functions.count);
    EACH (i, program->functions) {
        IrFunction *function = program->functions.items[i];
        if (function->kind < IR_STEP && function->cycle == 0 &&
            ir_size(function->body) <= LARGEST_SUGGESTED)
            function->inlining = IR_INLINE_SUGGESTED;
    }
    EACH (i, program->functions)
        force_in_loops(sizes, program->functions.items[i]->body);
}
