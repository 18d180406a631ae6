/* A library has no heap and no recursion. What would need them is refused at its line. */
#include "compiler/ir/effects.h"
#include "compiler/ir/walk.h"
#include "compiler/lower/lowering.h"

static bool needs_runtime(const Lowering *l, const IrType *type) {
    /* A typed ASM's library has a tag for a number that may be undefined. */
    IrRepresentation representation =
        ir_representation(l->model->main->chart == NULL ? ir_plain(type) : type);
    return representation == IR_AS_REF || representation == IR_AS_VALUE;
}

/* For a typed ASM, --lib is another kind of library. */
static const char *product(const Lowering *l) {
    return l->model->main->chart != NULL ? "a library" : "firmware";
}

/* One message for each type says all that there is to say. */
void require_plain_value(Lowering *l, const IrType *type, Span span) {
    const IrType *plain = ir_plain(type);
    if (!l->options->library || !needs_runtime(l, type) ||
        (plain->name != NULL && map_get_text(&l->refused, plain->name) != NULL))
        return;
    if (plain->name != NULL)
        map_put_text(l->arena, &l->refused, plain->name, plain);
    if (ir_holds_object(type))
        diag_error(l->diag, span, "a value of type %s needs the heap, which %s does not use",
                   plain->name, product(l));
    else if (plain->kind == IR_TYPE_ANY)
        diag_error(l->diag, span,
                   "a value of type %s needs a tag for its kind, which %s does not use",
                   plain->name, product(l));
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

typedef struct {
    const Lowering *l;
    bool boxes;
} Survey;

static void note_value(void *context, const IrExpr *expr) {
    Survey *survey = context;
    survey->boxes |= needs_runtime(survey->l, expr->type) || expr->op == IR_POWER_REAL;
}

void require_freestanding(Lowering *l) {
    ir_drop_unreachable(l->program);
    size_t errors = l->diag->errors;
    EACH (i, l->program->functions) {
        const IrFunction *function = l->program->functions.items[i];
        Span span =
            function->span.source != NULL ? function->span : l->model->main->unit->name.span;
        Survey survey = {l, false};
        ir_walk(function->body, NULL, note_value, &survey);
        if (function->cycle != 0)
            diag_error(l->diag, span, "'%s' is recursive, which %s does not allow", function->name,
                       product(l));
        else if (survey.boxes && errors == 0)
            diag_error(l->diag, span,
                       "a term here needs the runtime, which %s does not use: a quantifier over "
                       "%s, a power of a Real, or a comparison of an Int with a Real",
                       product(l),
                       l->model->main->chart != NULL ? "a list of integers" : "records");
    }
}
