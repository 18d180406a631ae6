/* Fitting a term to the type of the place that it goes to: doc/typed-asm.md, "Types". */
#include "compiler/sema/classes/classes.h"
#include "compiler/sema/crossing/crossing.h"

const char *argument_role(Checker *c, const Symbol *symbol, size_t index) {
    if (symbol->owner != NULL && symbol->owner->fields.count > 0)
        return arena_format(c->arena, "the field '%s' of '%s'",
                            symbol->owner->fields.items[index].name, symbol->result->name);
    size_t hidden = symbol->member_of != NULL;
    if (symbol->parameters.count == 1 + hidden)
        return arena_format(c->arena, "the argument of '%s'", symbol->word.name);
    return arena_format(c->arena, "argument %zu of '%s'", index + 1 - hidden, symbol->word.name);
}

/* Whether the term is Real only because it divides integers. */
static bool is_quotient(const Term *term, int *budget) {
    if (term->type->kind != TYPE_REAL || term->kind == TERM_UNDEF)
        return true;
    if (--*budget < 0)
        return false;
    if (term->kind == TERM_VARIABLE)
        return term->variable->definition != NULL &&
               is_quotient(term->variable->definition, budget);
    if (term->kind != TERM_OPERATION && term->kind != TERM_IF && term->kind != TERM_LET)
        return false;
    EACH (i, term->arguments)
        if (type_is_collection(term->arguments.items[i]->type) ||
            !is_quotient(term->arguments.items[i], budget))
            return false;
    return true;
}

/* Converting each branch where it stands names the right place when that fails. */
static Term *coerce_branches(Checker *c, Term *term, const Type *type, const char *role) {
    for (size_t i = 1; i < term->arguments.count; i++)
        term->arguments.items[i] = coerce(c, term->arguments.items[i], type, role);
    term->type = type;
    return term;
}

Term *coerce(Checker *c, Term *term, const Type *type, const char *role) {
    if (term->type->kind != TYPE_UNKNOWN && type->kind != TYPE_UNKNOWN &&
        (type_is_foreign(term->type) || type_is_foreign(type)))
        return term->kind == TERM_IF || term->kind == TERM_LET
                   ? coerce_branches(c, term, type, role)
                   : coerce_across(c, term, type, role);
    int budget = 10000;
    bool narrows = term->type->kind == TYPE_REAL && type->kind == TYPE_INT;
    if (!type_fits(term->type, type) && !(narrows && is_quotient(term, &budget))) {
        diag_error(c->diag, term->span, "expected %s, the type of %s, but this is %s%s",
                   type_explained(c->arena, type), role, term->type->name,
                   narrows ? "; 'div' and floor() give integers" : "");
        explain_class_misfit(c, term->type, type);
        return invalid_term(c, term->span);
    }
    if (term->type->kind == TYPE_UNKNOWN || type->kind == TYPE_UNKNOWN)
        return term;
    if (term->kind == TERM_UNDEF)
        return new_term(c, TERM_UNDEF, type, term->span);
    if (term->type->kind == type->kind && type_within(term->type, type))
        return term;
    if (term->kind == TERM_IF || term->kind == TERM_LET)
        return coerce_branches(c, term, type, role);
    int64_t value = 0;
    if (type->kind == TYPE_INT && evaluate_constant(c->sema, term, &value)) {
        if (type_has_integer(type, value))
            return integer_term(c, type, term->span, value);
        diag_warning(c->diag, WARN_RANGE, term->span, "%lld is outside %s, the type of %s",
                     (long long)value, type_explained(c->arena, type), role);
    }
    Term *conversion = NEW(c->arena, Term, TERM_CONVERT, type, term->span, .role = role);
    PUSH(c->arena, conversion->arguments, term);
    return conversion;
}
