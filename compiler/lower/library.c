/* A library has no heap and no recursion. What would need them is refused at its line. */
#include "compiler/ir/effects.h"
#include "compiler/ir/walk.h"
#include "compiler/lower/lowering.h"

static bool needs_runtime(const IrType *type) {
    IrRepresentation representation = ir_representation(type);
    return representation == IR_AS_REF || representation == IR_AS_VALUE;
}

/* One message for each type says all that there is to say. */
void require_plain_value(Lowering *l, const IrType *type, Span span) {
    const IrType *plain = ir_plain(type);
    if (!l->options->library || !needs_runtime(type) ||
        (plain->name != NULL && map_get_text(&l->refused, plain->name) != NULL))
        return;
    if (plain->name != NULL)
        map_put_text(l->arena, &l->refused, plain->name, plain);
    if (ir_holds_object(type))
        diag_error(l->diag, span, "a value of type %s needs the heap, which a library does not use",
                   plain->name);
    else if (plain->kind == IR_TYPE_ANY)
        diag_error(l->diag, span,
                   "a value of type %s needs a tag for its kind, which a library does not use",
                   plain->name);
    else
        diag_error(l->diag, span,
                   "a library cannot hold a number that may be negative or undefined");
}

void require_c_type(Lowering *l, const Type *type, Span span) {
    if (packed_count(l, type) > 0)
        diag_error(l->diag, span,
                   "the record %s cannot pass between a library and C; pass its fields instead",
                   type->name);
    else
        require_plain_value(l, lower_type(l, type), span);
}

void require_invariant(Lowering *l, const IrExpr *when, const IrExpr *value, const Type *type,
                       Span span) {
    if (type->kind > TYPE_ENUM || type_within(type_bare(type), type) ||
        l->options->unchecked[CHECK_INVARIANT])
        return;
    const IrExpr *meets = is_of_type(l, value, type_bare(type), type, span);
    fail_if(l, ir_and(l->arena, when, ir_not(l->arena, meets)),
            site_at(l, IR_FAULT_RANGE, span, NULL), (IrExprs){0});
}

static void note_value(void *context, const IrExpr *expr) {
    *(bool *)context |= needs_runtime(expr->type) || expr->op == IR_POWER_REAL;
}

void require_freestanding(Lowering *l) {
    ir_drop_unreachable(l->program);
    size_t errors = l->diag->errors;
    EACH (i, l->program->functions) {
        const IrFunction *function = l->program->functions.items[i];
        Span span =
            function->span.source != NULL ? function->span : l->model->main->unit->name.span;
        bool boxes = false;
        ir_walk(function->body, NULL, note_value, &boxes);
        if (function->cycle != 0)
            diag_error(l->diag, span, "'%s' is recursive, which a library does not allow",
                       function->name);
        else if (boxes && errors == 0)
            diag_error(l->diag, span,
                       "a term here needs the runtime, which a library does not use: a quantifier "
                       "over a list of integers, a power of a Real, or a comparison of an Int with "
                       "a Real");
    }
}
