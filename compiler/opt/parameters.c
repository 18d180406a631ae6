/* Decides which parameters a function owns: those that it may change in place, itself or through
 * another function. A recursion that builds or takes apart a collection then keeps just one. */
#include "compiler/ir/build.h"
#include "compiler/ir/walk.h"
#include "compiler/opt/passes.h"

/* What goes into a collection is boxed, and is not looked through. */
IrLocal *changed_local(const IrExpr *expr, size_t operand) {
    const IrExpr *source = ir_source(expr->operands.items[operand]);
    bool is_element =
        expr->op != IR_CALL && expr->operands.items[operand]->type->kind == IR_TYPE_ANY;
    return ir_takes(expr, operand) && !is_element && source->op == IR_LOCAL &&
                   ir_holds_object(source->type)
               ? source->local
               : NULL;
}

typedef struct {
    const IrFunction *function;
    bool changed;
} Search;

static void note_changes(void *context, const IrExpr *expr) {
    Search *search = context;
    EACH (i, expr->operands) {
        IrLocal *local = changed_local(expr, i);
        for (size_t j = 0;
             local != NULL && !local->is_owned && j < search->function->parameters.count; j++)
            if (search->function->parameters.items[j] == local)
                search->changed = local->is_owned = true;
    }
}

/* Callees mostly come after their callers, so few rounds are needed. */
void choose_owned_parameters(IrProgram *program) {
    for (Search search = {.changed = true}; search.changed;) {
        search.changed = false;
        for (size_t i = program->functions.count; i-- > 0;) {
            search.function = program->functions.items[i];
            if (search.function->kind == IR_FUNCTION || search.function->kind == IR_PROCEDURE)
                ir_walk(search.function->body, NULL, note_changes, &search);
        }
    }
}
