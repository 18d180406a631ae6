/* A library's step saves only what it may write and then fail, which for most charts is nothing. */
#include "compiler/emit/library/library.h"
#include "compiler/ir/effects.h"

typedef struct {
    const IrProgram *program;
    IrFootprint written;
} Search;

/* Goes backward. Returns whether a failure may come once the block has begun; `after` says so of
 * its end, and `after_return` of its function's. */
static bool search_block(const Search *search, IrBlock block, bool after, bool after_return) {
    for (size_t i = block.count; i-- > 0;) {
        const IrStmt *stmt = block.items[i];
        const IrExpr *call = stmt->operands.count > 0 && stmt->operands.items[0]->op == IR_CALL
                                 ? stmt->operands.items[0]
                                 : NULL;
        if (stmt->kind == IR_RETURN)
            after = after_return;
        if (stmt->kind == IR_STORE && after && stmt->location->visibility != IR_SCRATCH)
            ir_add_location(search->written, stmt->location);
        if (call != NULL && call->function->kind == IR_PROCEDURE)
            search_block(search, call->function->body, after, after);
        bool in_body = search_block(search, stmt->body, after, after_return);
        if (in_body && !after && ir_is_loop(stmt)) /* a later turn may fail */
            search_block(search, stmt->body, true, after_return);
        after = search_block(search, stmt->otherwise, after, after_return) || in_body ||
                ir_returns_status(search->program, stmt);
    }
    return after;
}

IrFootprint written_before_failure(const IrProgram *program, const IrFunction *step) {
    Search search = {program, ir_new_footprint(program)};
    search_block(&search, step->body, false, false);
    return search.written;
}
