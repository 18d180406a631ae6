/* The arguments that an exploration tries for a step, where its domain or the invariants of its
 * types say more than the bare types do. */
#include "compiler/sema/vdm/vdm.h"

/* The guard still decides, so this may have too many. */
static Term *values_within(Checker *c, Variable *variable, Term *guard) {
    Binder binder = {BINDER_TYPE, .variables = {0}};
    Terms premises = {0};
    PUSH(c->arena, binder.variables, variable);
    if (!find_guard_bounds(
            c->sema, &(Unbounded){.generator = &(Generator){.guard = guard}, .premises = &premises},
            &binder))
        return NULL;
    const Type *type = binder.kind == BINDER_RANGE ? &type_int : binder.collection->type->element;
    Span span = variable->word.span;
    Variable *value = NEW(c->arena, Variable, variable->word, .type = type);
    binder.variables.items[0] = value;
    Term *set = compound_term(c, TERM_COMPREHENSION, type_collection(c->arena, TYPE_SET, type),
                              span, variable_term(c, value, span), NULL);
    set->generator = NEW_ARRAY(c->arena, Generator, 1);
    PUSH(c->arena, set->generator->binders, binder);
    for (size_t i = premises.count; i-- > 0;) {
        set = compound_term(c, TERM_IF, set->type, span, premises.items[i], set);
        PUSH(c->arena, set->arguments, operation_term(c, OP_SET, set->type, span, NULL, NULL));
    }
    return set;
}

static void bound_by(Checker *c, Export *export, Variables variables, Term *guard) {
    EACH (i, variables) {
        Arguments *arguments = &export->arguments[i];
        if (arguments->by_guard == NULL)
            *arguments = (Arguments){
                {variables.items, i}, values_within(c, variables.items[i], guard), NULL};
    }
}

static void bound_by_domain(Checker *c, Export *export, const Clause *domain) {
    Variables variables = {0};
    EACH (i, domain->patterns) {
        const Match *pattern = domain->patterns.items[i];
        if (pattern->kind != MATCH_ANY)
            return;
        PUSH(c->arena, variables,
             pattern->variable != NULL ? pattern->variable
                                       : NEW(c->arena, Variable, export->word,
                                             .type = export->symbol->parameters.items[i]));
    }
    bound_by(c, export, variables, domain->term);
}

static void bound_operation(Checker *c, Export *export) {
    const Symbol *operation = export->symbol;
    if (operation->guard != NULL)
        define_module_symbol(c->sema, operation->guard);
    if (operation->guard != NULL && operation->guard->body != NULL)
        bound_by(c, export, operation->guard->arguments, operation->guard->body);
    EACH (i, operation->parameters)
        export->arguments[i].by_type =
            all_values_of(c, operation->parameters.items[i], operation->word.span);
}

void bound_arguments(Sema *sema) {
    Machine *main = sema->model->main;
    if (!sema->input->bounds_arguments || main == NULL || sema->diag->errors > 0)
        return;
    Checker c = checker_enter(sema, main);
    EACH (i, main->exports) {
        Export *export = &main->exports.items[i];
        export->arguments = NEW_ARRAY(sema->arena, Arguments, export->symbol->parameters.count + 1);
        EACH (j, export->symbol->domains)
            bound_by_domain(&c, export, &export->symbol->domains.items[j]);
        if (export->symbol->kind == SYMBOL_OPERATION && !export->symbol->is_pure)
            bound_operation(&c, export);
    }
    checker_leave(&c);
}
