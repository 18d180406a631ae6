/* The typing of terms: doc/typed-asm.md, "Terms". */
#include "compiler/sema/checker.h"

Term *new_term(Checker *c, TermKind kind, const Type *type, Span span) {
    return NEW(c->arena, Term, .kind = kind, .type = type, .span = span);
}

Term *invalid_term(Checker *c, Span span) {
    return new_term(c, TERM_INVALID, &type_unknown, span);
}

Term *integer_term(Checker *c, const Type *type, Span span, int64_t integer) {
    return NEW(c->arena, Term, TERM_INT, type, span, .integer = integer);
}

Term *variable_term(Checker *c, Variable *variable, Span span) {
    variable->is_used = true;
    return NEW(c->arena, Term, TERM_VARIABLE, variable->type, span, .variable = variable);
}

static Term *reject(Checker *c, const Expr *expr, const char *message) {
    diag_error(c->diag, expr->span, "%s", message);
    return invalid_term(c, expr->span);
}

Term *check_guard(Checker *c, const Expr *expr) {
    Term *term = check_term(c, expr, &type_bool);
    if (type_fits(term->type, &type_bool))
        return term;
    diag_error(c->diag, expr->span, "expected a Boolean condition, but this is %s",
               term->type->name);
    return invalid_term(c, expr->span);
}

Term *check_result(Checker *c, const Expr *expr, const Type *hint) {
    if (expr->kind != EXPR_UNDEF || hint == NULL)
        return check_term(c, expr, hint);
    return new_term(c, TERM_UNDEF, hint, expr->span);
}

typedef Term *TermCheck(Checker *c, const Expr *expr, const Type *hint);

/* The one that could not be typed alone goes second, with the other's type as its hint. */
static const Type *check_both(Checker *c, TermCheck *check, const Expr *const exprs[2],
                              const Type *hint, Term *terms[2]) {
    int first = needs_hint(c, exprs[0]) && !needs_hint(c, exprs[1]);
    terms[first] = check(c, exprs[first], hint);
    const Type *known = terms[first]->type;
    terms[!first] = check(c, exprs[!first], hint != NULL && type_fits(known, hint) ? hint : known);
    return type_join(c->arena, terms[0]->type, terms[1]->type);
}

const Type *check_pair(Checker *c, const Expr *const exprs[2], const Type *hint, Term *terms[2]) {
    return check_both(c, check_term, exprs, hint, terms);
}

static Term *check_if(Checker *c, const Expr *expr, const Type *hint) {
    Term *term = new_term(c, TERM_IF, &type_unknown, expr->span), *branches[2];
    Term *condition = check_guard(c, expr->parts.items[0]);
    if (expr->parts.count == 2) {
        if (check_term(c, expr->parts.items[1], hint)->type->kind == TYPE_UNKNOWN)
            return invalid_term(c, expr->span);
        return reject(c, expr, "an 'if' that gives a value needs an 'else'");
    }
    const Expr *exprs[] = {expr->parts.items[1], expr->parts.items[2]};
    term->type = check_both(c, check_result, exprs, hint, branches);
    if (term->type == NULL) {
        int odd = hint == NULL || type_fits(branches[0]->type, hint);
        diag_error(c->diag, branches[odd]->span, "this branch is %s, but the other is %s",
                   branches[odd]->type->name, branches[!odd]->type->name);
        return invalid_term(c, expr->span);
    }
    PUSH(c->arena, term->arguments, condition);
    PUSH(c->arena, term->arguments, branches[0]);
    PUSH(c->arena, term->arguments, branches[1]);
    return term;
}

Variable *check_definition(Checker *c, const Binding *binding) {
    Term *definition = check_term(c, binding->value, NULL);
    Variable *variable = bind_variable(c, binding->names.items[0], definition->type);
    variable->definition = definition;
    return variable;
}

static Term *check_let(Checker *c, const Expr *expr, size_t index, const Type *hint) {
    if (index == expr->bindings.count)
        return check_term(c, expr->parts.items[0], hint);
    Variable *variable = check_definition(c, &expr->bindings.items[index]);
    Term *body = check_let(c, expr, index + 1, hint);
    c->variables = variable->outer;
    Term *term = NEW(c->arena, Term, TERM_LET, body->type, expr->span, .variable = variable);
    PUSH(c->arena, term->arguments, (Term *)variable->definition);
    PUSH(c->arena, term->arguments, body);
    return term;
}

static Term *check_quantifier(Checker *c, const Expr *expr) {
    Variable *outer = c->variables;
    bool exists = expr->kind == EXPR_EXISTS;
    Term *term = new_term(c, exists ? TERM_EXISTS : TERM_FORALL, &type_bool, expr->span);
    term->generator = check_generator(c, expr->bindings, exists ? expr->parts.items[0] : NULL);
    Term *body = exists ? NULL : check_guard(c, expr->parts.items[0]);
    if (body != NULL)
        PUSH(c->arena, term->arguments, body);
    require_bounds(c, term->generator, NULL, body);
    c->variables = outer;
    return term;
}

static Term *check_comprehension(Checker *c, const Expr *expr, const Type *hint) {
    Variable *outer = c->variables;
    Generator *generator =
        check_generator(c, expr->bindings, expr->parts.count == 2 ? expr->parts.items[1] : NULL);
    Term *element = check_term(c, expr->parts.items[0], hint != NULL ? hint->element : NULL);
    require_bounds(c, generator, NULL, NULL);
    c->variables = outer;
    const Type *type =
        type_collection(c->arena, expr->op == OP_SET ? TYPE_SET : TYPE_SEQ, element->type);
    Term *term = NEW(c->arena, Term, TERM_COMPREHENSION, type, expr->span, .generator = generator);
    PUSH(c->arena, term->arguments, element);
    return term;
}

Term *check_term(Checker *c, const Expr *expr, const Type *hint) {
    switch (expr->kind) {
    case EXPR_INVALID:
        return invalid_term(c, expr->span);
    case EXPR_INT:
        if (expr->magnitude > INT64_MAX)
            return reject(c, expr, "the integer does not fit in 64 bits");
        return integer_term(c, &type_nat, expr->span, (int64_t)expr->magnitude);
    case EXPR_BOOL:
    case EXPR_CHAR:
        return integer_term(c, expr->kind == EXPR_BOOL ? &type_bool : &type_char, expr->span,
                            (int64_t)expr->magnitude);
    case EXPR_REAL:
        return NEW(c->arena, Term, TERM_REAL, &type_real, expr->span, .real = expr->real);
    case EXPR_STRING:
        return NEW(c->arena, Term, TERM_STRING, &type_string, expr->span, .string = expr->string);
    case EXPR_UNDEF:
        return reject(c, expr, "'undef' is not a value; D(t) tells whether t is defined");
    case EXPR_NAME:
    case EXPR_DOT:
    case EXPR_APPLY:
        return check_application(c, expr, hint);
    case EXPR_OPERATION:
        return check_operation(c, expr, hint);
    case EXPR_IF:
        return check_if(c, expr, hint);
    case EXPR_LET:
        return check_let(c, expr, 0, hint);
    case EXPR_FORALL:
    case EXPR_EXISTS:
        return check_quantifier(c, expr);
    case EXPR_COMPREHENSION:
        return check_comprehension(c, expr, hint);
    case EXPR_UPDATE:
        return reject(c, expr, "expected a term, but this is an update; '=' compares");
    case EXPR_SKIP:
    case EXPR_PARALLEL:
    case EXPR_SEQUENTIAL:
    case EXPR_WHILE:
    case EXPR_UNTIL:
    case EXPR_CHOOSE:
        break;
    }
    return reject(c, expr, "expected a term, but this is a rule");
}
