/* The statements of operations, but for assignment. */
#include "compiler/sema/vdm/vdm.h"

Term *empty_block(Checker *c, Span span) {
    return new_term(c, TERM_BLOCK, &type_void, span);
}

static Term *statement(Checker *c, TermKind kind, const Expr *expr, Term *a, Term *b) {
    return compound_term(c, kind, &type_void, expr->span, a, b);
}

static Term *check_declaration(Checker *c, const Binding *binding) {
    Word word = binding->names.items[0];
    const Type *type = check_module_type(c, binding->type);
    Term *value = NULL;
    if (binding->value != NULL && binding->value->kind != EXPR_UNDEF)
        value = demand(c, check_term(c, binding->value, NULL), type,
                       arena_format(c->arena, "'%s'", word.name));
    Term *term = compound_term(c, TERM_DECLARE, &type_void, word.span, value, NULL);
    term->variable = bind_variable(c, word, type);
    term->variable->is_assignable = true;
    term->variable->is_undefined = value == NULL;
    return term;
}

static Term *check_block(Checker *c, const Expr *expr) {
    Variable *outer = c->variables;
    Term *block = empty_block(c, expr->span);
    EACH (i, expr->bindings) {
        Term *declaration = check_declaration(c, &expr->bindings.items[i]);
        PUSH(c->arena, block->arguments, declaration);
    }
    EACH (i, expr->parts) {
        Term *part = check_statement(c, expr->parts.items[i]);
        PUSH(c->arena, block->arguments, part);
    }
    c->variables = outer;
    return block;
}

static Term *returning(Checker *c, const Expr *expr, Term *value) {
    const Symbol *operation = c->setting->symbol;
    c->setting->has_untyped_end |=
        value != NULL && (value->type->kind == TYPE_ANY || value->kind == TERM_FAIL);
    if ((value == NULL) == (operation->result == &type_void) ||
        operation->result->kind == TYPE_UNKNOWN)
        return statement(
            c, TERM_RETURN, expr,
            value == NULL ? NULL
                          : fit(c, value, operation->result,
                                arena_format(c->arena, "the result of '%s'", operation->word.name)),
            NULL);
    if (value == NULL)
        return misfit(c, expr->span, "'%s' must return %s", operation->word.name,
                      operation->result->name);
    if (is_invalid(value))
        return value;
    return misfit(c, expr->span, "'%s' returns nothing, but this returns %s%s",
                  operation->word.name, value->type->name,
                  expr->kind == EXPR_APPLY ? "; to drop a result, write 'def - = ... in skip'"
                                           : "");
}

/* A call that yields a value returns it from its caller. */
static Term *check_call_statement(Checker *c, const Expr *expr) {
    Term *call = check_call(c, expr);
    if (c->setting->symbol->syntax->kind == DEFINITION_TRACE || call->type == &type_void)
        return statement(c, TERM_BLOCK, expr, call, NULL);
    if (!is_invalid(call) && (call->kind != TERM_CALL || call->symbol->kind != SYMBOL_OPERATION))
        diag_warning(c->diag, WARN_MISSPELT, expr->span,
                     "this is no operation; its value is returned, as if after 'return'");
    return returning(c, expr, call);
}

static Term *check_exit(Checker *c, const Expr *expr) {
    c->setting->symbol->may_exit = c->setting->has_untyped_end = true;
    Term *exception = expr->parts.count > 0 ? check_term(c, expr->parts.items[0], NULL) : NULL;
    if (exception != NULL)
        note_untyping(c, exception->type, &type_any);
    return statement(c, TERM_EXIT, expr, exception, NULL);
}

static Term *check_handlers(Checker *c, const Expr *expr) {
    Term *body = check_statement(c, expr->parts.items[0]);
    Variable *exception = new_variable(c, "exception", expr->span, &type_any);
    Term *handlers = cases_term(c, expr->span, variable_term(c, exception, expr->span));
    EACH (i, expr->bindings)
        check_alternative(c, handlers, &expr->bindings.items[i], check_statement);
    add_alternative(c, handlers, NULL, statement(c, TERM_PASS_ON, expr, NULL, NULL));
    Term *term = statement(c, expr->kind == EXPR_TRAP ? TERM_TRAP : TERM_TIXE, expr, body,
                           unite_branches(c, handlers));
    term->variable = exception;
    return term;
}

/* An element that does not match a pattern is passed over; one outside a bind is a failure. */
static Term *check_for_each(Checker *c, const Expr *expr) {
    const Binding *binding = &expr->bindings.items[0];
    const Pattern *pattern = binding->patterns.items[0];
    Pattern *any = NEW(c->arena, Pattern, PATTERN_VARIABLE, .span = pattern->span);
    Binding each = {.value = binding->value,
                    .in_seq = binding->in_seq,
                    .patterns = pattern->kind == PATTERN_VARIABLE ? binding->patterns
                                                                  : (Patterns){&any, 1}};
    Variable *outer = c->variables;
    Term *loop = statement(c, TERM_FOR, expr, NULL, NULL), *body = NULL;
    loop->generator = check_generator(c, (Bindings){&each, 1}, NULL);
    if (pattern->kind == PATTERN_VARIABLE) {
        body = check_statement(c, expr->parts.items[0]);
    } else {
        Variable *element = loop->generator->binders.items[0].variables.items[0];
        body = cases_term(c, expr->span, variable_term(c, element, pattern->span));
        check_alternative(c, body,
                          &(Binding){.value = expr->parts.items[0], .patterns = binding->patterns},
                          check_statement);
        if (pattern->kind >= PATTERN_TYPED)
            add_failure(c, body, pattern->span, "%v is outside this bind");
        body->type = &type_void;
    }
    PUSH(c->arena, loop->arguments, body);
    c->variables = outer;
    return loop;
}

static Term *check_for_index(Checker *c, const Expr *expr) {
    static const char *const roles[] = {"the first index", "the last index", "the step"};
    Term *loop = statement(c, TERM_FOR_INDEX, expr, NULL, NULL);
    for (size_t i = 0; i < 3; i++) {
        Term *part = i + 1 < expr->parts.count
                         ? as_integer(c, check_term(c, expr->parts.items[i + 1], NULL), roles[i])
                         : integer_term(c, &vdm_nat1, expr->span, 1);
        PUSH(c->arena, loop->arguments, part);
    }
    Term **parts = loop->arguments.items;
    int64_t first = parts[0]->type->low, last = parts[1]->type->low;
    loop->variable = bind_variable(
        c, expr->word, type_integers_from(parts[2]->type->low > 0 || first < last ? first : last));
    Term *body = check_statement(c, expr->parts.items[0]);
    PUSH(c->arena, loop->arguments, body);
    c->variables = loop->variable->outer;
    return loop;
}

static Term *check_pair_of(Checker *c, const Expr *expr) {
    bool is_loop = expr->kind == EXPR_WHILE;
    Term *first = (is_loop ? check_guard : check_statement)(c, expr->parts.items[0]);
    return statement(c, is_loop ? TERM_WHILE : TERM_ALWAYS, expr, first,
                     check_statement(c, expr->parts.items[1]));
}

static Term *check_return(Checker *c, const Expr *expr) {
    return returning(c, expr,
                     expr->parts.count > 0 ? check_term(c, expr->parts.items[0], NULL) : NULL);
}

static Term *check_error(Checker *c, const Expr *expr) {
    c->setting->has_untyped_end = true;
    return fail_term(c, expr->span, "an 'error' statement is reached", NULL);
}

static Term *check_assignment(Checker *c, const Expr *expr) {
    return check_assignments(
        c, expr->kind == EXPR_ATOMIC ? expr->parts : (Exprs){(Expr **)&expr, 1}, expr->span);
}

Term *check_statement(Checker *c, const Expr *expr) {
    static BodyCheck *const checks[] = {
        [EXPR_SKIP] = check_block,        [EXPR_BLOCK] = check_block,
        [EXPR_UPDATE] = check_assignment, [EXPR_ATOMIC] = check_assignment,
        [EXPR_WHILE] = check_pair_of,     [EXPR_ALWAYS] = check_pair_of,
        [EXPR_FOR_EACH] = check_for_each, [EXPR_FOR_INDEX] = check_for_index,
        [EXPR_RETURN] = check_return,     [EXPR_APPLY] = check_call_statement,
        [EXPR_EXIT] = check_exit,         [EXPR_ERROR] = check_error,
        [EXPR_TRAP] = check_handlers,     [EXPR_TIXE] = check_handlers,
        [EXPR_INVALID] = check_error,     [EXPR_SPECIFICATION] = check_specification};
    return checks[expr->kind] != NULL ? checks[expr->kind](c, expr)
                                      : check_control(c, expr, check_statement);
}
