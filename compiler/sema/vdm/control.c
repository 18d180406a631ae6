/* `if`, `let` and `cases`, which are the same for expressions and statements, and the way to the
 * other constructs that only VDM-SL has. */
#include "compiler/sema/vdm/vdm.h"

Term *check_expression(Checker *c, const Expr *expr) {
    return check_term(c, expr, NULL);
}

static Term *check_conditional(Checker *c, const Expr *expr, BodyCheck *check) {
    Term *condition = check_guard(c, expr->parts.items[0]);
    Term *then = check(c, expr->parts.items[1]);
    Term *otherwise =
        expr->parts.count == 3 ? check(c, expr->parts.items[2]) : empty_block(c, expr->span);
    return if_term(c, condition, then, otherwise);
}

/* The pattern of a statement's `def - = op()` needs no value. */
static bool drops_result(const Binding *binding, BodyCheck *check) {
    const Pattern *pattern = binding->patterns.items[0];
    return check != check_expression && binding->value->kind == EXPR_APPLY &&
           binding->type == NULL && pattern->kind == PATTERN_VARIABLE && pattern->name.name == NULL;
}

static Term *check_definitions(Checker *c, const Expr *expr, size_t index, BodyCheck *check) {
    if (index == expr->bindings.count)
        return check(c, expr->parts.items[0]);
    const Binding *binding = &expr->bindings.items[index];
    if (binding->function != NULL) {
        check_local_function(c, binding->function);
        return check_definitions(c, expr, index + 1, check);
    }
    const Pattern *pattern = binding->patterns.items[0];
    Symbol *operation =
        pattern->kind == PATTERN_VARIABLE ? named_operation(c, binding->value) : NULL;
    if (operation != NULL && pattern->name.name != NULL) {
        bind_variable(c, pattern->name, &type_any)->function = operation;
        return check_definitions(c, expr, index + 1, check);
    }
    Term *value = (drops_result(binding, check) ? check_call : check_expression)(c, binding->value);
    if (value->type == &type_void)
        return compound_term(c, TERM_BLOCK, &type_void, expr->span, value,
                             check_definitions(c, expr, index + 1, check));
    if (binding->type != NULL)
        value = demand(c, value, check_module_type(c, binding->type),
                       pattern->kind == PATTERN_VARIABLE && pattern->name.name != NULL
                           ? arena_format(c->arena, "'%s'", pattern->name.name)
                           : "this definition");
    Match *match = check_module_pattern(c, pattern, value->type, c->variables);
    if (match->kind == MATCH_ANY && binding->value->kind == EXPR_UNDEF) {
        if (match->variable != NULL)
            match->variable->is_undefined = true;
        return check_definitions(c, expr, index + 1, check);
    }
    Term *body = check_definitions(c, expr, index + 1, check);
    if (match->kind == MATCH_ANY) {
        Variable *variable = match->variable != NULL
                                 ? match->variable
                                 : new_variable(c, NULL, pattern->span, value->type);
        variable->definition = value;
        return let_term(c, variable, body);
    }
    Term *cases = cases_term(c, expr->span, value);
    add_alternative(c, cases, match, body);
    add_failure(c, cases, pattern->span, "%v does not match this pattern");
    return unite_branches(c, cases);
}

/* The first of all sets is the empty one, so the others need not be made. */
static void choose_empty_set(Checker *c, Binder *binder, Span span) {
    const Type *type = binder->variables.items[0]->type;
    if (binder->kind != BINDER_TYPE || binder->pattern != NULL || type->kind != TYPE_SET ||
        type->declared != NULL || type->is_nonempty)
        return;
    binder->kind = BINDER_COLLECTION;
    binder->collection =
        operation_term(c, OP_SET, type_of_elements(c->arena, TYPE_SET, type, true), span,
                       operation_term(c, OP_SET, type, span, NULL, NULL), NULL);
}

static Term *check_choice(Checker *c, const Expr *expr, BodyCheck *check) {
    Generator *generator =
        check_generator(c, expr->bindings, expr->parts.count == 2 ? expr->parts.items[1] : NULL);
    if (generator->guard == NULL && generator->binders.count == 1)
        choose_empty_set(c, &generator->binders.items[0], expr->span);
    bound_type_binds(c, generator, NULL);
    Term *failure = fail_term(c, expr->bindings.items[0].patterns.items[0]->span,
                              generator->guard != NULL ? "no value of this bind meets 'be st'"
                                                       : "this bind has no value to choose",
                              NULL);
    Term *term =
        compound_term(c, TERM_CHOICE, NULL, expr->span, check(c, expr->parts.items[0]), failure);
    term->generator = generator;
    return unite_branches(c, term);
}

static bool is_plain_test(const Match *match) {
    return match->kind == MATCH_TEST && match->parts.count == 0;
}

/* Values that share a body are tested together, so that the body stands once. */
static void merge_tests(Checker *c, Match *into, const Match *other) {
    other->variable->definition = variable_term(c, into->variable, other->term->span);
    into->term = operation_term(c, OP_OR, &vdm_bool, into->term->span, into->term,
                                let_term(c, other->variable, other->term));
}

void check_alternative(Checker *c, Term *cases, const Binding *binding, BodyCheck *check) {
    Variable *outer = c->variables;
    Match *previous = NULL;
    if (binding->patterns.count == 0)
        add_alternative(c, cases, NULL, check(c, binding->value));
    EACH (i, binding->patterns) {
        Match *match = check_module_pattern(c, binding->patterns.items[i],
                                            cases->arguments.items[0]->type, outer);
        if (previous != NULL && is_plain_test(previous) && is_plain_test(match) && i % 64 != 0) {
            merge_tests(c, previous, match);
            continue;
        }
        add_alternative(c, cases, match, check(c, binding->value));
        previous = match;
        c->variables = outer;
    }
}

static Term *check_cases(Checker *c, const Expr *expr, BodyCheck *check) {
    Term *cases = cases_term(c, expr->span, check_term(c, expr->parts.items[0], NULL));
    EACH (i, expr->bindings)
        check_alternative(c, cases, &expr->bindings.items[i], check);
    if (check != check_expression)
        add_alternative(c, cases, NULL, empty_block(c, expr->span));
    else
        add_failure(c, cases, expr->parts.items[0]->span, "no case matches %v");
    return unite_branches(c, cases);
}

Term *check_control(Checker *c, const Expr *expr, BodyCheck *check) {
    Variable *outer = c->variables;
    Term *term = expr->kind == EXPR_IF       ? check_conditional(c, expr, check)
                 : expr->kind == EXPR_LET    ? check_definitions(c, expr, 0, check)
                 : expr->kind == EXPR_LET_BE ? check_choice(c, expr, check)
                                             : check_cases(c, expr, check);
    c->variables = outer;
    if (term->kind == TERM_IF || term->kind == TERM_LET)
        term->span = expr->span;
    return term;
}

static Term *check_type_test(Checker *c, const Expr *expr) {
    Term *value = check_term(c, expr->parts.items[0], NULL);
    const Type *type = check_module_type(c, expr->types.items[0]);
    Term *term = expr->kind == EXPR_IS ? is_term(c, value, type) : fit(c, value, type, "'narrow_'");
    if (expr->kind == EXPR_IS)
        term->span = expr->span;
    return term;
}

static Term *check_application_for_value(Checker *c, const Expr *expr) {
    Term *term = check_call(c, expr);
    if (term->type != &type_void)
        return term;
    return misfit(c, expr->span, "'%s' returns nothing, so it cannot stand in an expression",
                  term->symbol->word.name);
}

Term *check_module_term(Checker *c, const Expr *expr) {
    static BodyCheck *const checks[] = {
        [EXPR_NAME] = check_name,           [EXPR_INSTANCE] = check_name,
        [EXPR_DOT] = check_selection,       [EXPR_SELECT] = check_selection,
        [EXPR_IS] = check_type_test,        [EXPR_NARROW] = check_type_test,
        [EXPR_EXISTS_ONE] = check_unique,   [EXPR_IOTA] = check_unique,
        [EXPR_MAKE] = check_make,           [EXPR_MU] = check_mu,
        [EXPR_LAMBDA] = check_lambda,       [EXPR_OPERATION] = check_module_operation,
        [EXPR_PRE] = check_precondition_of, [EXPR_APPLY] = check_application_for_value};
    if (expr->kind == EXPR_UNDEF)
        return fail_term(c, expr->span, "the value is undefined", NULL);
    if (expr->kind == EXPR_QUOTE) {
        const Type *type = quote_type(c, expr->word.name);
        return integer_term(c, type, expr->span, type->low);
    }
    if (expr->kind < COUNT_OF(checks) && checks[expr->kind] != NULL)
        return checks[expr->kind](c, expr);
    return check_control(c, expr, check_expression);
}
