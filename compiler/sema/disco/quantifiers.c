/* Quantified expressions, and the sets of a class's objects: 9.1.5, 9.3.2. */
#include "compiler/sema/disco/disco.h"

/* 4.1.2, 3.6.3, 3.3.3, 6.1.4, 8.0.6 */
void only_in_guards(Layer *d, Span span, const char *what) {
    static const char *const places[] = {[IN_BODY] = "an action's body",
                                         [IN_CLASS] = "a local assertion or initial condition",
                                         [IN_DEFAULT] = "a default value",
                                         [IN_CREATION] = "a creation"};
    bool is_reference = strncmp(what, "reaches", strlen("reaches")) == 0;
    if (d->where == IN_FUNCTION && d->function->guard_only == NULL)
        d->function->guard_only = what;
    else if (d->where > IN_FUNCTION && !(d->where == IN_CREATION && is_reference))
        diag_error(d->c.diag, span,
                   "this %s, which only guards and global assertions may, and not %s", what,
                   places[d->where]);
}

static void add_binder(Layer *d, Generator *generator, Word word, const Type *type,
                       const Variable *outer) {
    Binder binder = {.kind = BINDER_TYPE};
    Variable *variable = bind_formal(d, word, type, outer);
    variable->is_participant = true;
    PUSH(d->c.arena, binder.variables, variable);
    PUSH(d->c.arena, generator->binders, binder);
    DiscoClass *class_of = class_of_type(type);
    size_t count = 0;
    for (const Variable *other = variable; other != NULL; other = other->outer)
        count += other->type == type;
    if (class_of != NULL && count > class_of->most_quantified)
        class_of->most_quantified = count;
}

static Generator *new_generator(Layer *d, Word word, const Type *type) {
    Generator *generator = NEW(d->c.arena, Generator, .is_planned = true);
    add_binder(d, generator, word, type, d->c.variables);
    return generator;
}

static Generator *bind_quantified(Layer *d, const Expr *expr) {
    Generator *generator = NEW(d->c.arena, Generator, .is_planned = true);
    const Variable *outer = d->c.variables;
    EACH (i, expr->bindings) {
        const Binding *binding = &expr->bindings.items[i];
        const Type *type = check_disco_type(d, binding->type);
        if (type->kind != TYPE_CLASS && type->kind != TYPE_UNKNOWN) {
            diag_error(d->c.diag, binding->type->span,
                       "a quantifier runs over the objects of a class, and %s is none", type->name);
            type = &type_unknown;
        }
        EACH (j, binding->names)
            add_binder(d, generator, binding->names.items[j], type, outer);
    }
    if (expr->parts.count > 1)
        generator->guard = check_condition(d, expr->parts.items[1]);
    return generator;
}

static Term *generated(Layer *d, TermKind kind, const Type *type, Span span, Generator *generator,
                       Term *argument) {
    Term *term = compound_term(&d->c, kind, type, span, argument, NULL);
    term->generator = generator;
    return term;
}

static Term *set_of(Layer *d, Span span, Generator *generator) {
    Variable *variable = generator->binders.items[0].variables.items[0];
    Term *set =
        generated(d, TERM_COMPREHENSION, disco_collection(d->c.arena, TYPE_SET, variable->type),
                  span, generator, disco_variable(d->c.arena, variable, span));
    PUSH(d->c.arena, d->disco->unending, set);
    return set;
}

/* The set of a class's objects is no quantified expression, so a creation may take it. */
static void run_over_class(Layer *d, Span span, bool makes_set) {
    if (!makes_set || d->where != IN_CREATION)
        only_in_guards(d, span, "runs over a class");
}

Term *all_objects(Layer *d, const Type *type, Span span) {
    Variable *outer = d->c.variables;
    run_over_class(d, span, true);
    Term *set = set_of(d, span, new_generator(d, (Word){"object", span}, type));
    d->c.variables = outer;
    return set;
}

/* What the operator gives for no operands; NULL if that does not exist. */
static Term *neutral_of(Layer *d, Operator op, const Type *type, Span span) {
    Arena *arena = d->c.arena;
    if (type->kind == TYPE_INT)
        return disco_literal(arena, type, span,
                             op == OP_MIN   ? INT64_MAX
                             : op == OP_MAX ? INT64_MIN
                                            : op == OP_MULTIPLY);
    if (op == OP_ADD || op == OP_UNION)
        return disco_zero(arena, type, span);
    return type->element->kind == TYPE_CLASS ? all_objects(d, type->element, span) : NULL;
}

static Term *fold(Layer *d, Operator op, Span span, Generator *generator, Term *operand) {
    Arena *arena = d->c.arena;
    const Type *type = operand->type->kind == TYPE_INT ? &disco_integer : operand->type;
    Variable *so_far = new_variable(&d->c, "so_far", span, type);
    Term *next = apply_operator(d, op, span, disco_variable(arena, so_far, span), operand);
    if (next->kind == TERM_INVALID)
        return next;
    Term *start = neutral_of(d, op, type, span);
    if (start == NULL) {
        d->partials++;
        start = new_term(&d->c, TERM_UNDEF, type, span);
        Term *later = next;
        next = compound_term(
            &d->c, TERM_IF, type, span,
            disco_test(arena, OP_DEFINED, disco_variable(arena, so_far, span), NULL), later);
        PUSH(arena, next->arguments, operand);
    }
    Term *term = compound_term(&d->c, TERM_FOLD, type, span, start, next);
    term->fold.generator = generator;
    term->fold.so_far = so_far;
    if (type->kind == TYPE_INT && (op == OP_ADD || op == OP_MULTIPLY))
        PUSH(arena, d->disco->unending, term);
    return term;
}

Term *count_members(Layer *d, const Term *set) {
    return fold(d, OP_ADD, set->span, set->generator,
                disco_literal(d->c.arena, &disco_integer, set->span, 1));
}

static Term *quantify(Layer *d, const Expr *expr, Generator *generator) {
    const Expr *body = expr->parts.items[0];
    if (expr->op == OP_AND)
        return generated(d, TERM_FORALL, &disco_boolean, expr->span, generator,
                         check_condition(d, body));
    if (expr->op != OP_OR)
        return fold(d, expr->op, expr->span, generator, check_disco_expression(d, body));
    Term *test = check_condition(d, body);
    generator->guard =
        generator->guard != NULL ? disco_test(d->c.arena, OP_AND, generator->guard, test) : test;
    return generated(d, TERM_EXISTS, &disco_boolean, expr->span, generator, NULL);
}

Term *check_fold(Layer *d, const Expr *expr) {
    Variable *outer = d->c.variables;
    run_over_class(d, expr->span, expr->op == OP_SET);
    Generator *generator = bind_quantified(d, expr);
    Term *term =
        expr->op == OP_SET ? set_of(d, expr->span, generator) : quantify(d, expr, generator);
    d->c.variables = outer;
    return term;
}

/* Whether some variable is an untouched object or a part of one; NULL if none can be. */
static Term *meets_supply(Arena *arena, const World *world, const Generator *generator, Span span) {
    Term *test = NULL;
    EACH (i, generator->binders) {
        Terms holders =
            supplied_holders(arena, world, generator->binders.items[i].variables.items[0]);
        EACH (j, holders) {
            const Symbol *spare = class_of_type(holders.items[j]->type)->spare;
            Term *is_spare = disco_test(arena, OP_GT, disco_load(arena, spare, holders.items[j]),
                                        disco_literal(arena, spare->result, span, 0));
            test = test != NULL ? disco_test(arena, OP_OR, test, is_spare) : is_spare;
        }
    }
    return test;
}

static Term *choice(Arena *arena, Term *condition, Term *then, Term *otherwise) {
    Term *term = NEW(arena, Term, TERM_IF, otherwise->type, .span = otherwise->span);
    PUSH(arena, term->arguments, condition);
    PUSH(arena, term->arguments, then);
    PUSH(arena, term->arguments, otherwise);
    return term;
}

/* An untouched object stands for infinitely many. */
static void allow_for_supply(Arena *arena, Term *term, Term *is_spare) {
    Term *is_plain = disco_test(arena, OP_NOT, is_spare, NULL), **last = &LAST(term->arguments);
    Term *zero = disco_literal(arena, &disco_integer, term->span, 0);
    if (term->kind == TERM_FOLD && (*last)->op == OP_EXTENDED_ADD) {
        Term *operand = (*last)->arguments.items[1];
        Term *endless = choice(arena, disco_test(arena, OP_GT, operand, zero),
                               disco_literal(arena, &disco_integer, term->span, INT64_MAX),
                               disco_literal(arena, &disco_integer, term->span, INT64_MIN));
        (*last)->arguments.items[1] = choice(
            arena, disco_test(arena, OP_AND, is_spare, disco_test(arena, OP_NE, operand, zero)),
            endless, operand);
        return;
    }
    if (term->kind == TERM_FOLD)
        is_plain = disco_test(
            arena, OP_OR, is_plain,
            disco_test(arena, OP_OR, disco_test(arena, OP_EQ, *last, zero),
                       disco_test(arena, OP_EQ, *last,
                                  disco_variable(arena, term->fold.so_far, term->span))));
    *last =
        disco_guarded(arena, is_plain, *last,
                      term->kind == TERM_FOLD
                          ? "this product is over infinitely many objects"
                          : "this set has infinitely many objects, so only its size can be taken",
                      NULL);
}

void allow_for_supplies(Sema *sema) {
    const World *world = sema->disco->world;
    for (size_t i = 0; world->creation != NULL && i < sema->disco->unending.count; i++) {
        Term *term = sema->disco->unending.items[i];
        Term *is_spare = sema->diag->errors == 0
                             ? meets_supply(sema->arena, world, term->generator, term->span)
                             : NULL;
        if (is_spare != NULL)
            allow_for_supply(sema->arena, term, is_spare);
    }
}
