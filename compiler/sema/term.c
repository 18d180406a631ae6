/* The typing of terms: doc/typed-asm.md, "Terms". */
#include "compiler/sema/classes/classes.h"
#include "compiler/sema/crossing/crossing.h"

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
    note_use(c, variable);
    return NEW(c->arena, Term, TERM_VARIABLE, variable->type, span, .variable = variable);
}

Term *compound_term(Checker *c, TermKind kind, const Type *type, Span span, Term *a, Term *b) {
    Term *term = new_term(c, kind, type, span);
    if (a != NULL)
        PUSH(c->arena, term->arguments, a);
    if (b != NULL)
        PUSH(c->arena, term->arguments, b);
    return term;
}

Term *let_term(Checker *c, Variable *variable, Term *body) {
    Term *term =
        compound_term(c, TERM_LET, body->type, body->span, (Term *)variable->definition, body);
    term->variable = variable;
    return term;
}

static Term *reject(Checker *c, const Expr *expr, const char *message) {
    diag_error(c->diag, expr->span, "%s", message);
    return invalid_term(c, expr->span);
}

Term *check_guard(Checker *c, const Expr *expr) {
    if (c->setting != NULL)
        return check_module_guard(c, expr);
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
    Term *term = let_term(c, variable, body);
    term->span = expr->span;
    return term;
}

static Term *check_quantifier(Checker *c, const Expr *expr) {
    Variable *outer = c->variables;
    bool exists = expr->kind == EXPR_EXISTS;
    Term *term = new_term(c, exists ? TERM_EXISTS : TERM_FORALL,
                          c->setting != NULL ? &vdm_bool : &type_bool, expr->span);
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
    return c->setting != NULL ? finish_comprehension(c, expr, term) : term;
}

/* The notations differ in what they call these types, and VDM-SL knows more of a literal. */
static const Type *literal_type(const Checker *c, const Expr *expr) {
    static const Type *const types[][2] = {[EXPR_INT] = {&type_nat, &vdm_nat1},
                                           [EXPR_REAL] = {&type_real, &vdm_real},
                                           [EXPR_BOOL] = {&type_bool, &vdm_bool},
                                           [EXPR_CHAR] = {&type_char, &vdm_char},
                                           [EXPR_STRING] = {&type_string, &vdm_string}};
    if (c->setting != NULL && expr->kind == EXPR_STRING && expr->string.length == 0)
        return type_of_elements(c->arena, TYPE_SEQ, &type_nothing, false);
    if (c->setting != NULL && expr->kind == EXPR_INT && expr->magnitude == 0)
        return &vdm_nat;
    return types[expr->kind][c->setting != NULL];
}

static Term *check_literal(Checker *c, const Expr *expr) {
    const Type *type = literal_type(c, expr);
    if (expr->kind == EXPR_REAL)
        return NEW(c->arena, Term, TERM_REAL, type, expr->span, .real = expr->real);
    if (expr->kind == EXPR_STRING)
        return NEW(c->arena, Term, TERM_STRING, type, expr->span, .string = expr->string);
    if (expr->magnitude > INT64_MAX)
        return reject(c, expr, "the integer does not fit in 64 bits");
    return integer_term(c, type, expr->span, (int64_t)expr->magnitude);
}

Term *check_term(Checker *c, const Expr *expr, const Type *hint) {
    ExprKind kind = expr->kind;
    if (kind <= EXPR_STRING)
        return kind == EXPR_INVALID ? invalid_term(c, expr->span) : check_literal(c, expr);
    if (kind == EXPR_FORALL || kind == EXPR_EXISTS)
        return check_quantifier(c, expr);
    if (kind == EXPR_COMPREHENSION)
        return check_comprehension(c, expr, hint);
    if (c->setting != NULL)
        return check_module_term(c, expr);
    if (kind == EXPR_NAME || kind == EXPR_DOT || kind == EXPR_APPLY)
        return confine(c, check_application(c, expr, hint));
    if (kind == EXPR_OPERATION)
        return check_operation(c, expr, hint);
    if (kind == EXPR_IF || kind == EXPR_LET)
        return kind == EXPR_IF ? check_if(c, expr, hint) : check_let(c, expr, 0, hint);
    if (kind == EXPR_QUOTE)
        return check_quote(c, expr->word);
    if (kind == EXPR_NUMBERED)
        return check_numbered_object(c, expr, hint);
    if (kind == EXPR_METHOD || kind == EXPR_CONTENTS)
        return reject(c, expr,
                      kind == EXPR_METHOD
                          ? "this form stands only in 'new_const(T'm(...))'"
                          : "'^' stands only on both sides of ':=', as in 'o^ := p^'");
    return reject(c, expr,
                  kind == EXPR_UNDEF    ? "'undef' is not a value; D(t) tells whether t is defined"
                  : kind == EXPR_UPDATE ? "expected a term, but this is an update; '=' compares"
                                        : "expected a term, but this is a rule");
}
