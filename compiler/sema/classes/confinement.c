/* PCMs and DisCo's systems have no objects of a typed ASM's classes, not even within the types and
 * functions that they use. */
#include "compiler/sema/classes/classes.h"

typedef struct {
    Arena *arena;
    Map visited;
} Reach;

static bool is_asm_class(const Type *type) {
    return type->kind == TYPE_CLASS && type->nominal->class_of->disco == NULL;
}

static bool type_has_objects(Reach *reach, const Type *type) {
    bool is_new = type != NULL && map_get(&reach->visited, type) == NULL;
    map_put(reach->arena, &reach->visited, type, reach);
    return is_new && type_reaches(reach->arena, type, is_asm_class);
}

static bool has_objects(Reach *reach, const Term *term);

static bool clauses_have_objects(Reach *reach, Clauses clauses) {
    EACH (i, clauses)
        if (has_objects(reach, clauses.items[i].term))
            return true;
    return false;
}

static bool generator_has_objects(Reach *reach, const Generator *generator) {
    EACH (i, generator->binders) {
        const Binder *binder = &generator->binders.items[i];
        if (type_has_objects(reach, binder->variables.items[0]->type) ||
            has_objects(reach, binder->low) || has_objects(reach, binder->high) ||
            has_objects(reach, binder->collection))
            return true;
    }
    return has_objects(reach, generator->guard);
}

static bool symbol_has_objects(Reach *reach, const Symbol *symbol) {
    if (map_get(&reach->visited, symbol) != NULL ||
        (symbol->machine != NULL && symbol->machine->module != NULL))
        return false;
    map_put(reach->arena, &reach->visited, symbol, reach);
    EACH (i, symbol->parameters)
        if (type_has_objects(reach, symbol->parameters.items[i]))
            return true;
    return clauses_have_objects(reach, symbol->domains) ||
           clauses_have_objects(reach, symbol->equations);
}

static bool has_objects(Reach *reach, const Term *term) {
    if (term == NULL)
        return false;
    bool applies = term->kind == TERM_CALL || term->kind == TERM_CONSTRUCT;
    if (type_has_objects(reach, term->type) ||
        (applies && symbol_has_objects(reach, term->symbol)) ||
        (term->kind >= TERM_FORALL && generator_has_objects(reach, term->generator)))
        return true;
    EACH (i, term->arguments)
        if (has_objects(reach, term->arguments.items[i]))
            return true;
    return false;
}

Term *confine(Checker *c, Term *term) {
    if (c->machine != NULL && (c->machine->chart != NULL || c->machine->system != NULL) &&
        !c->diag->is_muted)
        PUSH(c->arena, c->sema->confined, term);
    return term;
}

/* A type or a function is looked into once, so each is blamed where it is first used. */
void check_confinement(Sema *sema) {
    Reach reach = {.arena = sema->arena};
    EACH (i, sema->confined) {
        const Term *term = sema->confined.items[i];
        if (has_objects(&reach, term))
            diag_error(sema->diag, term->span,
                       "this involves objects of a typed ASM's class, which only a typed ASM has");
    }
}
