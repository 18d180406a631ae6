/* A library has no heap and no recursion. What would need them is refused at its line. */
#include "compiler/ir/effects.h"
#include "compiler/ir/walk.h"
#include "compiler/lower/lowering.h"

static bool needs_runtime(const Lowering *l, const IrType *type) {
    /* A typed ASM's library has a tag for a number that may be undefined. */
    IrRepresentation representation =
        ir_representation(l->model->main->chart == NULL ? ir_plain(type) : type);
    return (representation == IR_AS_REF && !ir_is_struct(type)) || representation == IR_AS_VALUE;
}

/* For a typed ASM, --lib is another kind of library. */
const char *library_kind(const Lowering *l) {
    return l->model->main->chart != NULL ? "a library" : "firmware";
}

/* One message for each type says all that there is to say. */
void require_plain_value(Lowering *l, const IrType *type, Span span) {
    const IrType *plain = ir_plain(type);
    if (!l->options->library || !needs_runtime(l, type) ||
        (ir_holds_object(type) && packed_type(l, type) != NULL) ||
        (plain->name != NULL && map_get_text(&l->refused, plain->name) != NULL))
        return;
    if (plain->name != NULL)
        map_put_text(l->arena, &l->refused, plain->name, plain);
    const char *obstacle = packing_obstacle(l, plain);
    if (ir_holds_object(type))
        diag_error(l->diag, span, "a value of type %s needs the heap, which %s does not use%s%s",
                   plain->name, library_kind(l), obstacle != NULL ? ": " : "",
                   obstacle != NULL ? obstacle : "");
    else if (plain->kind == IR_TYPE_ANY)
        diag_error(l->diag, span,
                   "a value of type %s needs a tag for its kind, which %s does not use",
                   plain->name, library_kind(l));
    else
        diag_error(l->diag, span,
                   "a library cannot hold a number that may be negative or undefined");
}

void require_plain_term(Lowering *l, const Term *term, const IrExpr *value) {
    if (!l->options->library || (value->op == IR_BOX && term->type == &type_any))
        return;
    const IrType *type = ir_plain(value->type);
    if (type->kind == IR_TYPE_SET && map_get(&l->set_terms, value) == NULL)
        map_put(l->arena, &l->set_terms, value, term);
    if (type->kind != IR_TYPE_SET ||
        (!ir_is_discrete(type->element) && type->element->kind != IR_TYPE_ANY))
        require_plain_value(l, value->type, term->span);
}

void require_invariant(Lowering *l, const IrExpr *when, const IrExpr *value, const Type *type,
                       Span span) {
    if (packed_type(l, lower_type(l, type)) == NULL)
        return;
    fail_if(l, ir_and(l->arena, when, ir_not(l->arena, meets_conditions(l, value, type, span))),
            site_at(l, IR_FAULT_RANGE, span, NULL), (IrExprs){0});
}

typedef struct {
    Lowering *l;
    bool boxes, is_refused;
} Survey;

static void note_value(void *context, const IrExpr *expr) {
    Survey *survey = context;
    survey->boxes |= needs_runtime(survey->l, expr->type) || expr->op == IR_POWER_REAL;
}

static Span place_of(const Lowering *l, const IrFunction *function) {
    return function->span.source != NULL ? function->span : l->model->main->unit->name.span;
}

static void refuse_runtime(void *context, IrStmt *stmt) {
    Survey *survey = context;
    Lowering *l = survey->l;
    if (survey->boxes && !survey->is_refused)
        diag_error(l->diag, stmt->span.source != NULL ? stmt->span : place_of(l, l->function),
                   "a term here needs the runtime, which %s does not use: a quantifier over a very "
                   "large type, values of different kinds together, a power of a Real, or a "
                   "comparison of an Int with a Real",
                   library_kind(l));
    survey->is_refused |= survey->boxes;
}

void require_freestanding(Lowering *l) {
    IrProgram *program = l->program;
    if (l->diag->errors == 0)
        drop_lists_of_values(l);
    ir_drop_unreachable(program);
    EACH (i, program->functions)
        if (program->functions.items[i]->cycle != 0)
            diag_error(l->diag, place_of(l, program->functions.items[i]),
                       "'%s' is recursive, which %s does not allow",
                       program->functions.items[i]->name, library_kind(l));
    if (l->diag->errors == 0)
        pack_values(l);
    for (size_t i = 0; i < program->functions.count && l->diag->errors == 0; i++) {
        enter_function(l, program->functions.items[i]);
        ir_walk(l->function->body, refuse_runtime, note_value, &(Survey){.l = l});
    }
}
