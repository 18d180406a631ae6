/* A function that is given where one of another type is wanted. Closures take their arguments on
 * trust, so it is wrapped in one that checks them, and the result. */
#include "compiler/sema/vdm/vdm.h"

static Term *add_parameter(Checker *c, Symbol *symbol, const Type *type) {
    PUSH(c->arena, symbol->parameters, type);
    PUSH(c->arena, symbol->arguments, new_variable(c, "argument", symbol->word.span, type));
    return variable_term(c, LAST(symbol->arguments), symbol->word.span);
}

/* A curried function that takes a `from`, and then the arguments of a `to` for a term of `kind`. */
static Symbol *forwarder(const Checker *user, const Type *from, const Type *to, TermKind kind,
                         Span span) {
    Symbol *symbol =
        new_module_symbol(user->sema, user->machine, SYMBOL_FUNCTION, (Word){"function", span});
    symbol->declared = symbol->defined = FINISHED;
    Checker c = enter_module(user->sema, user->machine, &(Setting){symbol, .is_instance = true});
    Term *call = compound_term(&c, kind, kind == TERM_APPLY ? LAST(from->parts) : &vdm_bool, span,
                               add_parameter(&c, symbol, from), NULL);
    for (size_t i = 0; i + 1 < to->parts.count; i++) {
        Term *argument = convert(&c, add_parameter(&c, symbol, to->parts.items[i]),
                                 from->parts.items[i], "this function's parameter");
        PUSH(c.arena, call->arguments, argument);
    }
    PUSH(c.arena, symbol->stages, 1);
    PUSH(c.arena, symbol->stages, to->parts.count - 1);
    symbol->result = kind == TERM_APPLY ? LAST(to->parts) : &vdm_bool;
    symbol->body = convert(&c, call, symbol->result, "this function's result");
    return symbol;
}

/* There is one for each pair of types, so that a function stays equal to itself. */
static Symbol *adapter_for(Checker *c, const Type *from, const Type *to, Span span) {
    Symbols *adapters = &c->sema->vdm->adapters;
    Types pair = {arena_copy(c->arena, (const Type *[]){from, to}, 2 * sizeof from), 2};
    EACH (i, *adapters)
        if (are_same_types(adapters->items[i]->type_arguments, pair))
            return adapters->items[i];
    Symbol *symbol = forwarder(c, from, to, TERM_APPLY, span);
    symbol->guard = forwarder(c, from, to, TERM_PRECONDITION, span);
    symbol->type_arguments = pair;
    PUSH(c->arena, *adapters, symbol);
    return symbol;
}

Term *adapted(Checker *c, Term *function, const Type *type) {
    if (c->setting->is_generic)
        return retyped(c, function, type);
    Terms given = {0};
    PUSH(c->arena, given, function);
    Symbol *adapter = adapter_for(c, type_bare(function->type), type, function->span);
    return retyped(c, closure_term(c, adapter, function->span, 1, given), type);
}
