/* The operators on numbers. Two integers give an integer, and a real with anything gives a real.
 * What may be either, such as a quotient, is computed as whichever it turns out to be. */
#include "compiler/base/interval.h"
#include "compiler/sema/vdm/vdm.h"

static bool is_integer(const Term *term) {
    return term->type->kind == TYPE_INT;
}

static Term *mixed(Checker *c, Operator op, Span span, Term *a, Term *b) {
    bool is_real = a->type->kind == TYPE_REAL || (b != NULL && b->type->kind == TYPE_REAL);
    const Type *type = is_real ? &vdm_real : &type_number;
    return operation_term(c, op, type, span, convert(c, a, type, NULL),
                          b != NULL ? convert(c, b, type, NULL) : NULL);
}

static Interval interval_of(const Term *term) {
    return term->kind == TERM_INT ? (Interval){term->integer, term->integer}
                                  : (Interval){term->type->low, term->type->high};
}

static Term *on_integers(Checker *c, const Expr *expr, Term *a, Term *b) {
    static const IntervalOp ops[] = {[OP_ADD] = INTERVAL_ADD,
                                     [OP_SUBTRACT] = INTERVAL_SUBTRACT,
                                     [OP_MULTIPLY] = INTERVAL_MULTIPLY,
                                     [OP_DIV] = INTERVAL_DIV,
                                     [OP_MOD] = INTERVAL_MOD};
    bool is_total = true;
    int64_t low =
        expr->op == OP_REM
            ? a->type->low < 0 ? -1 : 0
            : interval_apply(ops[expr->op], interval_of(a), interval_of(b), &is_total).low;
    return operation_term(c, expr->op, type_integers_from(low), expr->span, a, b);
}

Term *type_arithmetic(Checker *c, const Expr *expr, Term *a, Term *b) {
    return is_integer(a) && is_integer(b) ? on_integers(c, expr, a, b)
                                          : mixed(c, expr->op, expr->span, a, b);
}

Term *as_integer(Checker *c, Term *term, const char *role) {
    term = expect_kind(c, term, &type_number, role);
    return is_integer(term) ? term : convert(c, term, &vdm_int, role);
}

Term *type_division(Checker *c, const Expr *expr, Term *a, Term *b) {
    bool is_zero =
        (b->kind == TERM_INT && b->integer == 0) || (b->kind == TERM_REAL && b->real == 0);
    if (is_zero && (expr->op == OP_DIVIDE || expr->op == OP_DIV)) /* VDMJ lets a remainder pass */
        return misfit(c, expr->span, "division by zero");
    if (expr->op == OP_DIVIDE)
        return mixed(c, OP_DIVIDE, expr->span, a, b);
    a = as_integer(c, a, operand_role(c, expr, 0));
    return on_integers(c, expr, a, as_integer(c, b, operand_role(c, expr, 1)));
}

static Term *negated(Checker *c, Term *a, Span span) {
    if (a->kind == TERM_REAL)
        return NEW(c->arena, Term, TERM_REAL, a->type, span, .real = 0 - a->real);
    return is_integer(a) ? operation_term(c, OP_NEGATE, &vdm_int, span, a, NULL)
                         : mixed(c, OP_NEGATE, span, a, NULL);
}

Term *rounded(Checker *c, Term *number, bool up) {
    if (is_integer(number) || is_invalid(number))
        return number;
    Span span = number->span;
    Term *floor =
        operation_term(c, OP_FLOOR, &vdm_int, span, up ? negated(c, number, span) : number, NULL);
    return up ? negated(c, floor, span) : floor;
}

Term *type_sign(Checker *c, const Expr *expr, Term *a, Term *b) {
    (void)b;
    if (expr->op == OP_ABS)
        return operation_term(c, OP_ABS, is_integer(a) ? &vdm_nat : a->type, expr->span, a, NULL);
    return expr->op == OP_PLUS    ? a
           : expr->op == OP_FLOOR ? rounded(c, a, false)
                                  : negated(c, a, expr->span);
}

Term *type_range_of(Checker *c, const Expr *expr, Term *a, Term *b) {
    a = rounded(c, a, true);
    const Type *element = type_integers_from(interval_of(a).low);
    return operation_term(c, OP_RANGE, type_of_elements(c->arena, TYPE_SET, element, false),
                          expr->span, a, rounded(c, b, false));
}

typedef struct {
    const Expr *expr;
    Term *exponent;
} Power;

static Term *power_of(Checker *c, Term *base, void *context) {
    const Power *p = context;
    const Type *type = base->type;
    Term *exponent = p->exponent;
    Span span = p->expr->span;
    if (type->kind != TYPE_MAP && type->kind != TYPE_FUNCTION)
        return is_integer(base) && is_integer(exponent) && exponent->type->low >= 0
                   ? operation_term(c, OP_POWER, type_integers_from(type->low), span, base,
                                    exponent)
                   : mixed(c, OP_POWER, span, base, exponent);
    exponent = convert(c, exponent, &vdm_nat, "the number of iterations");
    const Type *from = type->kind == TYPE_MAP ? type->element : type->parts.items[0];
    const Type *to = type->kind == TYPE_MAP ? type->range : LAST(type->parts);
    if (!may_be(c, to, from) && !c->setting->is_instance)
        diag_warning(c->diag, WARN_RANGE, span,
                     "'**' needs results that are arguments too, but this takes %s to %s",
                     from->name, to->name);
    if (type->kind == TYPE_FUNCTION)
        return call_prelude(c, "iteration", (const Type *[]){from, to, NULL}, span, base, exponent);
    return operation_term(c, OP_POWER,
                          type_map(c->arena, from, type_unite(c->arena, from, to), false), span,
                          base, exponent);
}

Term *type_power(Checker *c, const Expr *expr, Term *a, Term *b) {
    const Type *samples[] = {&type_number, &any_map, type_of_any_parts(c->arena, TYPE_FUNCTION, 2)};
    Types views = views_of(c, a->type, (Types){samples, COUNT_OF(samples)});
    if (views.count == 0)
        return misfit(c, a->span,
                      "'**' applies to a number, a map or a function of one argument, not to %s",
                      a->type->name);
    Variables lets = {0};
    Power p = {expr, views.count > 1 ? hold(c, &lets, b) : b};
    return close_lets(c, lets, dispatch(c, a, views, operand_role(c, expr, 0), power_of, &p));
}

static Term *compare_by_order(Checker *c, const Expr *expr, Symbol *order, Term *a, Term *b) {
    Variables lets = {0};
    a = hold(c, &lets, a);
    b = hold(c, &lets, b);
    bool is_reversed = expr->op == OP_GT || expr->op == OP_GE;
    Term *holds = call_term(c, order, expr->span, is_reversed ? b : a, is_reversed ? a : b);
    if (expr->op == OP_LE || expr->op == OP_GE)
        holds = operation_term(c, OP_OR, &vdm_bool, expr->span, holds,
                               equality_term(c, expr->span, a, b));
    return close_lets(c, lets, holds);
}

Term *type_comparison(Checker *c, const Expr *expr, Term *a, Term *b) {
    const Type *left = a->type->kind == TYPE_ANY ? b->type : a->type;
    Symbol *order = order_of(c, left);
    if (order != NULL && (b->type->kind == TYPE_ANY || order == order_of(c, b->type)))
        return compare_by_order(c, expr, order, a, b);
    a = expect_kind(c, a, &type_number, operand_role(c, expr, 0));
    b = is_invalid(a) ? a : expect_kind(c, b, &type_number, operand_role(c, expr, 1));
    return is_invalid(b) ? b : operation_term(c, expr->op, &vdm_bool, expr->span, a, b);
}
