/* Where a term of another notation meets VDM-SL, in which nothing is undefined: what VDM-SL does
 * happens only if the values that it gets are defined. */
#include "compiler/lower/lowering.h"

Partial lower_foreign_call(Lowering *l, const Term *term) {
    Operands arguments = lower_operands(l, IR_CALL, term->arguments);
    const IrExpr *result = call_symbol(l, term->symbol, arguments.values);
    return (Partial){represent(l, result, lower_type(l, term->type)), arguments.defined};
}

Partial lower_foreign_conversion(Lowering *l, const Term *term) {
    const Term *source = term->arguments.items[0];
    Partial value = split(l, lower_term(l, source));
    IrBlock checks = {0}, *outer = enter_block(l, &checks);
    /* In two steps, a failure can say whether it is the invariant that is broken. */
    const Type *base = term->type->kind == TYPE_INT && term->type->view == NULL &&
                               !type_within(source->type, term->type)
                           ? type_bare(term->type)
                           : source->type;
    const IrExpr *converted = narrowed(l, value.expr, source->type, base, term->span, term->role);
    converted = narrowed(l, converted, base, term->type, term->span, term->role);
    l->block = outer;
    if (checks.count == 0 || ir_is_truth(value.defined, true)) {
        ir_splice(l->arena, l->block, checks);
        return (Partial){converted, value.defined};
    }
    IrLocal *result = new_mutable(l, NULL, lower_type(l, term->type), NULL);
    ir_add_local(l->arena, &checks, IR_ASSIGN, result, converted);
    ir_add_if(l->arena, l->block, value.defined, checks, (IrBlock){0});
    return (Partial){ir_local(l->arena, result), value.defined};
}

const IrExpr *require_result(Lowering *l, const Term *call, const IrExpr *result) {
    SpText message = {0};
    IrExprs shown = {0};
    result = remember(l, NULL, result);
    sp_text_put(&message, call->symbol->word.name);
    for (size_t i = 0;
         i < call->arguments.count && l->symbol != NULL && l->symbol->stands_for != NULL; i++) {
        sp_text_put(&message, i == 0 ? "(%v" : ", %v");
        PUSH(l->arena, shown, lower_value(l, call->arguments.items[i]));
    }
    sp_text_format(&message, "%s is undefined, and VDM-SL needs a value",
                   shown.count > 0 ? ")" : "");
    fail_if(l, ir_not(l->arena, ir_test(l->arena, IR_IS_DEFINED, result, NULL)),
            site_at(l, IR_FAULT_UNDEFINED, call->span, arena_take(l->arena, &message)), shown);
    return ir_unwrap(l->arena, result);
}

const IrExpr *meets_foreign_type(Lowering *l, const IrExpr *value, const Type *type) {
    Span span = type->declared != NULL ? type->declared->word.span : (Span){0};
    if (!type_is_foreign(type))
        return ir_bool(true);
    if (type->kind > TYPE_ENUM)
        return is_of_type(l, ir_box(l->arena, value), &type_any, type, span);
    return is_of_type(l, value, type->kind == TYPE_ENUM ? type->nominal->type : type_bare(type),
                      type, span);
}

void refuse_state(Lowering *l, const Term *call) {
    const Symbol *callee = call->symbol;
    if (callee->kind != SYMBOL_OPERATION || l->model->main->module != NULL ||
        callee->machine->module == NULL || map_get(&l->refused, callee) != NULL)
        return;
    bool has_state = false;
    EACH (i, callee->machine->symbols)
        has_state |= callee->machine->symbols.items[i]->kind == SYMBOL_DYNAMIC;
    if (!has_state)
        return;
    map_put(l->arena, &l->refused, callee, callee);
    diag_error(l->diag, call->span,
               "'%s' needs this call of the operation '%s', but the state of '%s' does not exist "
               "outside VDM-SL",
               l->model->main->unit->name.name, callee->word.name,
               callee->machine->unit->name.name);
}
