/* Set, sequence and type binds, as the binders that every notation has. */
#include "compiler/sema/vdm/vdm.h"

static Binder binder_over(Term *collection) {
    if (collection->kind == TERM_OPERATION && collection->op == OP_RANGE)
        return (Binder){BINDER_RANGE, .low = collection->arguments.items[0],
                        .high = collection->arguments.items[1]};
    return (Binder){BINDER_COLLECTION, .collection = collection};
}

static void set_pattern(Checker *c, Binder *binder, Match *match, Span span) {
    bool is_plain = match->kind == MATCH_ANY && match->variable != NULL;
    Variable *variable = is_plain ? match->variable : new_variable(c, NULL, span, match->type);
    binder->variables = (Variables){0};
    PUSH(c->arena, binder->variables, variable);
    binder->pattern = match->kind == MATCH_ANY ? NULL : match;
}

void add_pattern_binders(Checker *c, Generator *generator, Bindings bindings) {
    Variable *outer = c->variables;
    generator->is_independent = true;
    EACH (i, bindings) {
        const Binding *binding = &bindings.items[i];
        Checker outside = *c;
        outside.variables = outer;
        Binder binder = {.kind = BINDER_TYPE};
        const Type *type = binding->type != NULL ? check_module_type(c, binding->type) : NULL;
        if (type == NULL) {
            Term *collection =
                expect_kind(c, check_term(&outside, binding->value, NULL),
                            binding->in_seq ? &any_seq : &any_set, "what a bind runs over");
            binder = binder_over(collection);
            type = is_invalid(collection) ? &type_unknown : collection->type->element;
        }
        EACH (j, binding->patterns) {
            const Pattern *pattern = binding->patterns.items[j];
            set_pattern(c, &binder, check_module_pattern(c, pattern, type, outer), pattern->span);
            PUSH(c->arena, generator->binders, binder);
        }
    }
}

/* The search for all values of a type. */
typedef struct {
    Checker *c;
    Span span;
    const Assumption *open; /* the named types that it is within */
} Census;

/* A set of them all, or NULL if there is no end to them. */
static Term *values_of(Census census, const Type *type);

static Term *comprehension(Census census, Generator *generator, Term *element, const Type *type) {
    Checker *c = census.c;
    Term *term =
        compound_term(c, TERM_COMPREHENSION, type_of_elements(c->arena, TYPE_SET, type, false),
                      census.span, element, NULL);
    term->generator = generator;
    return term;
}

/* Adds a binder over `values`, and returns its variable. */
static Term *range_over(Census census, Generator *generator, Term *values) {
    Checker *c = census.c;
    Binder binder = binder_over(values);
    Variable *variable = new_variable(c, NULL, census.span, values->type->element);
    PUSH(c->arena, binder.variables, variable);
    PUSH(c->arena, generator->binders, binder);
    return variable_term(c, variable, census.span);
}

static Term *those_of_type(Census census, Term *candidates, const Type *type) {
    Generator *generator = NEW_ARRAY(census.c->arena, Generator, 1);
    Term *value = range_over(census, generator, candidates);
    generator->guard = is_term(census.c, value, type);
    return comprehension(census, generator, retyped(census.c, value, type), type);
}

/* What the invariant of an integer type says of its bounds, as in `inv d == d < 10`. */
static Term *bounded_by_invariant(Census census, const Type *type) {
    Checker *c = census.c;
    Symbol *invariant = type->declared->invariant;
    define_module_symbol(c->sema, invariant);
    if (invariant->body == NULL)
        return NULL;
    Binder binder = {BINDER_TYPE, .variables = invariant->arguments};
    if (!find_guard_bounds(
            c->sema, &(Unbounded){.generator = &(Generator){.guard = invariant->body}}, &binder))
        return NULL;
    if (binder.kind == BINDER_COLLECTION)
        return (Term *)binder.collection;
    return operation_term(c, OP_RANGE, type_of_elements(c->arena, TYPE_SET, &vdm_int, false),
                          census.span, (Term *)binder.low, (Term *)binder.high);
}

static Term *values_of_declared(Census census, const Type *type) {
    Term *candidates = values_of(census, type->declared->base);
    if (candidates == NULL && type->declared->invariant != NULL)
        candidates = bounded_by_invariant(census, type);
    return candidates != NULL ? those_of_type(census, candidates, type) : NULL;
}

static Term *values_of_fields(Census census, const Type *type) {
    Checker *c = census.c;
    Symbol *constructor = type->kind == TYPE_DATA ? type->nominal->constructors.items[0] : NULL;
    Types fields = constructor != NULL ? constructor->parameters : type->parts;
    Generator *generator = NEW(c->arena, Generator, .is_independent = true);
    Term *value = constructor != NULL ? NEW(c->arena, Term, TERM_CONSTRUCT, type, census.span,
                                            .symbol = constructor)
                                      : operation_term(c, OP_TUPLE, type, census.span, NULL, NULL);
    EACH (i, fields) {
        Term *values = values_of(census, fields.items[i]);
        if (values == NULL)
            return NULL;
        Term *field = range_over(census, generator, values);
        PUSH(c->arena, value->arguments, field);
    }
    if (constructor != NULL && type->nominal->declared->invariant != NULL)
        generator->guard =
            call_term(c, type->nominal->declared->invariant, census.span, value, NULL);
    return comprehension(census, generator, value, type);
}

static Term *values_of_collection(Census census, const Type *type) {
    Checker *c = census.c;
    Term *elements = type->kind != TYPE_SEQ ? values_of(census, type->element) : NULL;
    Term *range =
        elements != NULL && type->kind == TYPE_MAP ? values_of(census, type->range) : elements;
    if (range == NULL)
        return NULL;
    Term *candidates =
        type->kind == TYPE_MAP
            ? call_prelude(c, "all_maps", (const Type *[]){type->element, type->range, NULL},
                           census.span, elements, range)
            : operation_term(c, OP_POWER_SET,
                             type_of_elements(c->arena, TYPE_SET, elements->type, false),
                             census.span, elements, NULL);
    return those_of_type(census, candidates, type);
}

static Term *values_of(Census census, const Type *type) {
    Checker *c = census.c;
    Assumption here = {type, type, census.open};
    if (type_is_assumed(&here) || type == c->sema->vdm->token)
        return NULL;
    census.open = &here;
    if (type->declared != NULL)
        return values_of_declared(census, type);
    if (type->kind >= TYPE_INT && !type_is_of_module(type) && type_is_enumerable(c->arena, type))
        return set_of_all(c, type, census.span);
    if ((type->kind == TYPE_DATA && type->nominal->is_of_module) || type->kind == TYPE_PRODUCT)
        return values_of_fields(census, type);
    if (type->element != NULL)
        return values_of_collection(census, type);
    const Type *set = type_of_elements(c->arena, TYPE_SET, type, false);
    Term *all = operation_term(c, OP_SET, set, census.span, NULL, NULL);
    for (int64_t truth = 0; truth < 2 && type->kind == TYPE_BOOL; truth++)
        PUSH(c->arena, all->arguments, integer_term(c, type, census.span, truth));
    EACH (i, type->members)
        PUSH(c->arena, all->arguments, integer_term(c, type, census.span, type->members.items[i]));
    if (type->kind != TYPE_UNION)
        return all->arguments.count > 0 ? all : NULL;
    EACH (i, type->parts) {
        Term *more = values_of(census, type->parts.items[i]);
        if (more == NULL)
            return NULL;
        all = i > 0 ? operation_term(c, OP_ADD, set, census.span, all, more) : more;
    }
    return retyped(c, all, set);
}

Term *all_values_of(Checker *c, const Type *type, Span span) {
    return values_of((Census){c, .span = span}, type);
}

/* The guard bounds the integers, and the type's invariant then picks among them. */
static bool bound_by_guard(Checker *c, const Unbounded *site, Binder *binder) {
    Variable *variable = binder->variables.items[0];
    if (binder->pattern != NULL || !find_guard_bounds(c->sema, site, binder))
        return false;
    site->generator->is_independent = false;
    const Type *found = binder->kind == BINDER_RANGE ? type_bare(variable->type)
                                                     : binder->collection->type->element;
    set_pattern(c, binder, type_match(c, found, variable_match(c, variable), variable->word.span),
                variable->word.span);
    return true;
}

void bound_type_binds(Checker *c, Generator *generator, const Term *body) {
    EACH (i, generator->binders) {
        Binder *binder = &generator->binders.items[i];
        const Variable *variable = binder->variables.items[0];
        if (binder->kind != BINDER_TYPE)
            continue;
        Term *values = c->diag->errors > 0
                           ? NULL
                           : values_of((Census){c, .span = variable->word.span}, variable->type);
        if ((values == NULL || variable->type->kind == TYPE_INT) &&
            bound_by_guard(c, &(Unbounded){generator, .body = body}, binder))
            continue;
        if (values == NULL) {
            const char *message = arena_format(
                c->arena, "there is no end to the values of %s, and nothing here bounds them",
                variable->type->name);
            values = convert(c, fail_term(c, variable->word.span, message, NULL),
                             type_of_elements(c->arena, TYPE_SET, variable->type, false), NULL);
        }
        binder->kind = BINDER_COLLECTION;
        binder->collection = values;
    }
}

/* A sequence that is drawn from a set follows the order of its elements. */
static void order_binder(Checker *c, Binder *binder) {
    Term *set = (Term *)binder->collection;
    if (binder->kind != BINDER_COLLECTION || set->type->kind != TYPE_SET)
        return;
    const Type *element = set->type->element;
    const Type *numbers = view_of(c, element, &type_number);
    if (order_of(c, element) != NULL)
        binder->collection =
            call_prelude(c, "sorted", (const Type *[]){element, NULL}, set->span, set, NULL);
    else if (numbers != NULL)
        binder->collection = convert(c, set, type_of_elements(c->arena, TYPE_SET, numbers, false),
                                     "the set that a sequence is drawn from");
    else if (binder->pattern == NULL && type_view(c->arena, element, &vdm_char) == NULL)
        misfit(c, set->span, "a sequence follows the order of its set, but %s has none",
               element->name);
}

Term *finish_comprehension(Checker *c, const Expr *expr, Term *term) {
    const Type *element = term->arguments.items[0]->type;
    if (element->kind == TYPE_UNKNOWN)
        return invalid_term(c, expr->span);
    if (expr->op == OP_SEQ)
        order_binder(c, &term->generator->binders.items[0]);
    term->type =
        expr->op == OP_MAP
            ? type_map(c->arena, element->element, element->range, false)
            : type_of_elements(c->arena, expr->op == OP_SET ? TYPE_SET : TYPE_SEQ, element, false);
    return distinct(c, term);
}

/* Both are said in terms of the set of the values that meet the guard. */
Term *check_unique(Checker *c, const Expr *expr) {
    Variable *outer = c->variables;
    Generator *generator = check_generator(c, expr->bindings, expr->parts.items[0]);
    Census census = {c, .span = expr->span};
    Variable *variable = generator->binders.items[0].variables.items[0];
    bound_type_binds(c, generator, NULL);
    c->variables = outer;
    Variables lets = {0};
    Term *found = hold(
        c, &lets,
        comprehension(census, generator, variable_term(c, variable, expr->span), variable->type));
    Term *is_one = operation_term(c, OP_EQ, &vdm_bool, expr->span,
                                  operation_term(c, OP_SIZE, &vdm_nat, expr->span, found, NULL),
                                  integer_term(c, &vdm_nat1, expr->span, 1));
    if (expr->kind == EXPR_EXISTS_ONE)
        return close_lets(c, lets, is_one);
    Term *only = operation_term(c, OP_MIN, variable->type, expr->span, found, NULL);
    Term *failure = fail_term(c, expr->span, "'iota' needs exactly one value, but finds %v", found);
    return close_lets(c, lets, if_term(c, is_one, only, failure));
}
