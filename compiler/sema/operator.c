/* The typing of operators, and of sets and sequences written out. */
#include "compiler/sema/classes/classes.h"
#include "compiler/sema/crossing/crossing.h"

Term *operation_term(Checker *c, Operator op, const Type *type, Span span, Term *a, Term *b) {
    Term *term = compound_term(c, TERM_OPERATION, type, span, a, b);
    term->op = op;
    return term;
}

const Type *element_type(const Type *collection) {
    /* An empty collection yields nothing, so any type will do. */
    return collection->element->kind == TYPE_NOTHING ? &type_int : collection->element;
}

static Term *reject_operands(Checker *c, const Expr *expr, const Term *a, const Term *b) {
    const char *spelling = operator_spelling(expr->op), *advice = "";
    if (a->type->kind == TYPE_UNKNOWN || (b != NULL && b->type->kind == TYPE_UNKNOWN))
        return invalid_term(c, expr->span);
    if (b == NULL) {
        diag_error(c->diag, expr->span, "'%s' does not apply to %s", spelling, a->type->name);
        return invalid_term(c, expr->span);
    }
    if (expr->op == OP_ADD && type_is_collection(a->type) && type_fits(b->type, a->type->element))
        advice = a->type->kind == TYPE_SET ? "; write {x} for one element"
                                           : "; write [x] for one element";
    diag_error(c->diag, expr->span, "'%s' does not apply to %s and %s%s", spelling, a->type->name,
               b->type->name, advice);
    explain_class_misfit(c, b->type, a->type);
    return invalid_term(c, expr->span);
}

static Term *check_logic(Checker *c, const Expr *expr) {
    Term *a = check_guard(c, expr->parts.items[0]);
    Term *b = expr->op == OP_NOT ? NULL : check_guard(c, expr->parts.items[1]);
    return operation_term(c, expr->op, &type_bool, expr->span, a, b);
}

static Term *check_negation(Checker *c, const Expr *expr) {
    const Expr *operand = expr->parts.items[0];
    if (operand->kind == EXPR_INT && operand->magnitude <= (uint64_t)INT64_MAX + 1)
        return integer_term(c, &type_int, expr->span, (int64_t)(0 - operand->magnitude));
    Term *a = plain_operand(c, check_term(c, operand, NULL));
    if (!type_is_number(a->type))
        return reject_operands(c, expr, a, NULL);
    return operation_term(c, OP_NEGATE, a->type->kind == TYPE_INT ? &type_int : &type_real,
                          expr->span, a, NULL);
}

/* The type of the result, given the one that the operands have in common; NULL if there is none. */
static const Type *arithmetic_type(Operator op, const Type *common, const Type *left) {
    if (common->kind == TYPE_INT)
        return op == OP_DIVIDE ? &type_real : &type_int;
    if (common->kind == TYPE_REAL)
        return op == OP_DIV || op == OP_MOD ? NULL : &type_real;
    if (common->kind == TYPE_SET && (op == OP_SUBTRACT || op == OP_MULTIPLY))
        return left;
    return type_is_collection(common) && op == OP_ADD ? common : NULL;
}

/* The type that the operands of an operator on numbers or collections have in common, or NULL. */
static const Type *join_operands(Checker *c, Term *terms[2]) {
    for (size_t i = 0; i < 2; i++) {
        terms[i] = plain_operand(c, terms[i]);
        if (terms[i]->type->kind >= TYPE_ANY)
            return NULL;
    }
    return type_join(c->arena, terms[0]->type, terms[1]->type);
}

static Term *check_arithmetic(Checker *c, const Expr *expr, const Type *hint) {
    Term *terms[2];
    check_pair(c, (const Expr *const *)expr->parts.items, hint, terms);
    const Type *type = join_operands(c, terms);
    if (type != NULL)
        type = arithmetic_type(expr->op, type, terms[0]->type);
    if (type == NULL)
        return reject_operands(c, expr, terms[0], terms[1]);
    return operation_term(c, expr->op, type_loosened(c->arena, type), expr->span, terms[0],
                          terms[1]);
}

/* One object may be of two classes that have no supertype in common. */
static bool may_be_same(Checker *c, const Type *a, const Type *b) {
    return a->kind == TYPE_CLASS && b->kind == TYPE_CLASS &&
           may_be_both(c->sema->model, a->nominal->class_of, b->nominal->class_of);
}

static Term *check_membership(Checker *c, const Expr *expr) {
    const Expr *left = expr->parts.items[0];
    Term *element = needs_hint(c, left) ? NULL : check_term(c, left, NULL);
    const Type *hint = element != NULL ? type_collection(c->arena, TYPE_SET, element->type) : NULL;
    Term *collection = plain_operand(c, check_term(c, expr->parts.items[1], hint));
    if (element == NULL)
        element = check_term(c, left, collection->type->element);
    if (!type_is_collection(collection->type) ||
        (type_join(c->arena, element->type, collection->type->element) == NULL &&
         !may_be_same(c, element->type, collection->type->element)))
        return reject_operands(c, expr, element, collection);
    return operation_term(c, OP_IN, &type_bool, expr->span, element, collection);
}

static bool is_order(Operator op) {
    return op == OP_LT || op == OP_LE || op == OP_GT || op == OP_GE;
}

/* Quotes, which are an enumeration with members, have no order. */
static bool is_ordered(const Type *type) {
    return type->kind != TYPE_BOOL && type->kind != TYPE_DATA && type->kind != TYPE_CLASS &&
           type->kind < TYPE_ANY && (type->kind != TYPE_ENUM || type->members.count == 0);
}

static Term *comparison(Checker *c, const Expr *expr, Term *a, Term *b) {
    Term *foreign = foreign_comparison(c, expr, a, b), *terms[] = {a, b};
    if (foreign != NULL)
        return foreign;
    const Type *type = may_be_same(c, a->type, b->type) ? a->type : join_operands(c, terms);
    if (type == NULL || (is_order(expr->op) && !is_ordered(type)))
        return reject_operands(c, expr, a, b);
    return operation_term(c, expr->op, &type_bool, expr->span, terms[0], terms[1]);
}

static bool is_chained(const Expr *left) {
    return left->kind == EXPR_OPERATION && !left->parenthesized &&
           operator_precedence(left->op) == BINDS_RELATION;
}

/* `a < b <= c` is `a < b & b <= c`. `links` holds the comparisons from the last to the first. */
static Term *check_links(Checker *c, Exprs links, Term *left) {
    const Expr *link = links.items[--links.count];
    Term *right = check_term(c, link->parts.items[1], left->type);
    if (links.count == 0)
        return comparison(c, link, left, right);
    Variable *middle = NULL;
    if (right->arguments.count > 0) {
        middle = NEW(c->arena, Variable, {"middle", right->span}, right->type, right,
                     .outer = c->variables);
        right = variable_term(c, middle, right->span);
    }
    Term *first = comparison(c, link, left, right);
    Term *both = operation_term(c, OP_AND, &type_bool, links.items[0]->span, first,
                                check_links(c, links, right));
    return middle != NULL ? let_term(c, middle, both) : both;
}

static Term *check_chain(Checker *c, const Expr *expr) {
    Exprs links = {0};
    bool ascending = expr->op == OP_LT || expr->op == OP_LE;
    for (const Expr *link = expr; link == expr || is_chained(link); link = link->parts.items[0]) {
        if (!is_order(link->op) || (link->op == OP_LT || link->op == OP_LE) != ascending) {
            diag_error(c->diag, expr->span,
                       "only '<' and '<=', or '>' and '>=', form a chain; add '&' or parentheses");
            return invalid_term(c, expr->span);
        }
        PUSH(c->arena, links, (Expr *)link);
    }
    return check_links(c, links, check_term(c, LAST(links)->parts.items[0], NULL));
}

static Term *check_relation(Checker *c, const Expr *expr) {
    if (is_chained(expr->parts.items[0]))
        return check_chain(c, expr);
    if (expr->op == OP_IN)
        return check_membership(c, expr);
    Term *terms[2];
    check_pair(c, (const Expr *const *)expr->parts.items, NULL, terms);
    return comparison(c, expr, terms[0], terms[1]);
}

static Term *check_range(Checker *c, const Expr *range, Span span) {
    Term *low = check_term(c, range->parts.items[0], NULL);
    Term *high = check_term(c, range->parts.items[1], NULL);
    if (low->type->kind != TYPE_INT || high->type->kind != TYPE_INT)
        return reject_operands(c, range, low, high);
    const Type *element = low->type->low >= 0 ? &type_nat : &type_int;
    return operation_term(c, OP_RANGE, type_collection(c->arena, TYPE_SET, element), span, low,
                          high);
}

static Term *check_elements(Checker *c, const Expr *expr, const Type *hint) {
    Exprs exprs = expr->parts;
    if (expr->op == OP_SET && exprs.count == 1 && exprs.items[0]->kind == EXPR_OPERATION &&
        exprs.items[0]->op == OP_RANGE)
        return check_range(c, exprs.items[0], expr->span);
    Term *term = operation_term(c, expr->op, NULL, expr->span, NULL, NULL);
    const Type *wanted = hint != NULL ? hint->element : NULL, *type = &type_nothing;
    EACH (i, exprs) {
        Term *element = check_term(c, exprs.items[i], wanted != NULL || i == 0 ? wanted : type);
        const Type *joined = type_join(c->arena, type, element->type);
        if (joined == NULL)
            diag_error(c->diag, element->span, "this element is %s, but those before it are %s",
                       element->type->name, type->name);
        type = joined != NULL ? joined : &type_unknown;
        PUSH(c->arena, term->arguments, element);
    }
    if (exprs.count == 0 && wanted != NULL)
        type = wanted;
    term->type = type_collection(c->arena, expr->op == OP_SET ? TYPE_SET : TYPE_SEQ, type);
    return term;
}

Term *check_operation(Checker *c, const Expr *expr, const Type *hint) {
    Precedence precedence = operator_precedence(expr->op);
    if (precedence <= BINDS_NOT)
        return check_logic(c, expr);
    if (precedence == BINDS_RELATION)
        return check_relation(c, expr);
    if (precedence <= BINDS_PRODUCT)
        return check_arithmetic(c, expr, hint);
    if (precedence == BINDS_SIGN)
        return check_negation(c, expr);
    if (expr->op != OP_RANGE)
        return check_elements(c, expr, hint);
    diag_error(c->diag, expr->span, "a range is no value; the set of its integers is {a..b}");
    return invalid_term(c, expr->span);
}
