/* The binders of `forall`, `exists`, `choose` and comprehensions. */
#include "compiler/sema/checker.h"
#include "compiler/sema/crossing/crossing.h"

static const Type *bind_range(Checker *c, Binder *binder, Exprs bounds) {
    const Term *terms[2];
    int64_t values[2] = {0, 0};
    bool constant = true;
    for (size_t i = 0; i < 2; i++) {
        terms[i] = coerce(c, check_term(c, bounds.items[i], &type_int), &type_int, "a bound");
        constant &= evaluate_constant(c->sema, terms[i], &values[i]);
    }
    if (constant && values[0] <= values[1]) {
        *binder = (Binder){.kind = BINDER_TYPE};
        return type_range(c->arena, values[0], values[1]);
    }
    *binder = (Binder){BINDER_RANGE, .low = terms[0], .high = terms[1]};
    return terms[0]->type->low >= 0 ? &type_nat : &type_int;
}

static const Type *bind_collection(Checker *c, Binder *binder, const Expr *expr) {
    const Term *collection = plain_operand(c, check_term(c, expr, NULL));
    if (collection->kind == TERM_OPERATION && collection->op == OP_RANGE)
        *binder = (Binder){BINDER_RANGE, .low = collection->arguments.items[0],
                           .high = collection->arguments.items[1]};
    else
        *binder = (Binder){BINDER_COLLECTION, .collection = collection};
    if (type_is_collection(collection->type))
        return element_type(collection->type);
    if (collection->type->kind != TYPE_UNKNOWN)
        diag_error(c->diag, expr->span, "expected a set or a sequence, but this is %s",
                   collection->type->name);
    return &type_unknown;
}

/* Fills in all of the binder but its variable, and returns that variable's type. */
static const Type *check_domain(Checker *c, Binder *binder, const Binding *binding) {
    const Expr *value = binding->value;
    if (value != NULL && value->kind == EXPR_OPERATION && value->op == OP_RANGE)
        return bind_range(c, binder, value->parts);
    if (value != NULL)
        return bind_collection(c, binder, value);
    if (binding->type->kind == TYPE_EXPR_RANGE)
        return bind_range(c, binder, binding->type->values);
    const Type *type = check_type(c, binding->type);
    const Term *values = foreign_values(c, type, binding->type->span);
    *binder = (Binder){values != NULL ? BINDER_COLLECTION : BINDER_TYPE, .collection = values};
    return type;
}

static void add_binders(Checker *c, Generator *generator, Bindings bindings) {
    const Variable *outer = c->variables;
    EACH (i, bindings) {
        Binder domain;
        const Type *type = check_domain(c, &domain, &bindings.items[i]);
        EACH (j, bindings.items[i].names) {
            Word word = bindings.items[i].names.items[j];
            for (const Variable *other = c->variables; other != outer; other = other->outer)
                if (other->word.name == word.name)
                    report_redefinition(c->diag, word, other->word);
            Binder binder = domain;
            Variable *variable = bind_variable(c, word, type);
            PUSH(c->arena, binder.variables, variable);
            PUSH(c->arena, generator->binders, binder);
        }
    }
}

Term *set_of_all(Checker *c, const Type *type, Span span) {
    Binder binder = {.kind = BINDER_TYPE};
    PUSH(c->arena, binder.variables, new_variable(c, NULL, span, type));
    Term *set =
        compound_term(c, TERM_COMPREHENSION, type_of_elements(c->arena, TYPE_SET, type, false),
                      span, variable_term(c, binder.variables.items[0], span), NULL);
    set->generator = NEW_ARRAY(c->arena, Generator, 1);
    PUSH(c->arena, set->generator->binders, binder);
    return set;
}

Generator *check_generator(Checker *c, Bindings bindings, const Expr *guard) {
    Generator *generator = NEW_ARRAY(c->arena, Generator, 1);
    (c->setting != NULL ? add_pattern_binders : add_binders)(c, generator, bindings);
    if (guard != NULL)
        generator->guard = check_guard(c, guard);
    return generator;
}

/* The search looks into the equations that the body calls, so it waits until all are checked. */
void require_bounds(Checker *c, Generator *generator, const Rule *rule, const Term *body) {
    if (c->setting != NULL)
        bound_type_binds(c, generator, body);
    EACH (i, generator->binders) {
        if (generator->binders.items[i].kind == BINDER_TYPE) {
            PUSH(c->arena, c->sema->unbounded,
                 ((Unbounded){generator, rule, body, .machine = c->machine}));
            return;
        }
    }
}
