/* Functions of VDM-SL that the checker makes for a term of another notation. */
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/vdm/vdm.h"

Checker enter_outside(Sema *sema, Setting *setting) {
    if (sema->vdm->outside == NULL)
        sema->vdm->outside =
            NEW(sema->arena, Machine, NEW(sema->arena, Unit, UNIT_MODULE, .name.name = "VDM"),
                .prepared = FINISHED, .module = NEW_ARRAY(sema->arena, Module, 1));
    return enter_module(sema, sema->vdm->outside, setting);
}

Term *bridge(Checker *c, const char *name, Span span, Terms arguments, Bridging *build,
             const void *context) {
    Symbol *symbol = new_module_symbol(c->sema, NULL, SYMBOL_FUNCTION, (Word){name, span});
    symbol->declared = symbol->defined = symbol->evaluated = FINISHED;
    Checker inner = enter_outside(c->sema, &(Setting){.symbol = symbol});
    Terms parameters = {0};
    EACH (i, arguments) {
        const Term *argument = arguments.items[i];
        if (is_invalid(argument))
            return invalid_term(c, span);
        PUSH(c->arena, symbol->parameters, argument->type);
        PUSH(c->arena, symbol->arguments,
             new_variable(&inner, "argument", argument->span, argument->type));
        PUSH(c->arena, parameters, variable_term(&inner, LAST(symbol->arguments), argument->span));
    }
    symbol->body = build(&inner, parameters, context);
    if (symbol->body == NULL || is_invalid(symbol->body))
        return symbol->body;
    symbol->result = symbol->body->type;
    return NEW(c->arena, Term, TERM_CALL, crossed_type(c->sema, symbol->result), span, arguments,
               .symbol = symbol);
}
