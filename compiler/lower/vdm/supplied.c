/* In a hosted library, what is not yet specified is asked of C. */
#include "compiler/lower/lowering.h"

bool is_supplied(const Lowering *l, const Term *term) {
    return l->options->hosted && l->symbol != NULL && term == l->symbol->gap;
}

/* The instances of a polymorphic function share one function in C, which takes any values. */
static const IrSignature *new_signature(Lowering *l, const Symbol *symbol) {
    bool is_generic = symbol->type_arguments.count > 0;
    const char *module = symbol->machine->unit->name.name;
    IrSignature *signature = NEW(l->arena, IrSignature,
                                 symbol->machine == l->model->main
                                     ? symbol->word.name
                                     : arena_format(l->arena, "%s`%s", module, symbol->word.name),
                                 .code = l->program->supplied.count);
    EACH (i, l->function->parameters) {
        const IrLocal *parameter = l->function->parameters.items[i];
        PUSH(l->arena, signature->parameters, is_generic ? &ir_type_any : parameter->type);
        PUSH(l->arena, signature->parameter_names, parameter->name);
    }
    if (symbol->result != &type_void)
        signature->result = is_generic ? &ir_type_any : lower_type(l, symbol->result);
    PUSH(l->arena, l->program->supplied, signature);
    map_put(l->arena, &l->cells, symbol->syntax, signature);
    return signature;
}

const IrExpr *lower_supplied(Lowering *l, const Term *term) {
    const Symbol *symbol = l->symbol;
    const IrSignature *signature = map_get(&l->cells, symbol->syntax);
    signature = signature != NULL ? signature : new_signature(l, symbol);
    IrExprs arguments = {0};
    EACH (i, l->function->parameters)
        PUSH(l->arena, arguments,
             ir_box(l->arena, ir_local(l->arena, l->function->parameters.items[i])));
    const IrExpr *call = ir_make(
        l->arena, (IrExpr){IR_NATIVE, &ir_type_any, arguments,
                           site_at(l, IR_FAULT_UNDEFINED, term->span, NULL),
                           .native = arena_format(l->arena, "supplied%zu", signature->code)});
    if (symbol->result == &type_void) {
        ir_add(l->arena, l->block, IR_EVAL, call);
        return zero_of(l, &ir_type_bool);
    }
    return narrowed(l, remember(l, NULL, call), &type_any, symbol->result, term->span,
                    arena_format(l->arena, "the result of '%s'", symbol->word.name));
}
