/* The typing of DisCo's operators: section 9.2. */
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/disco/disco.h"

const Type disco_null = {.kind = TYPE_NOTHING, .name = "null"};

static const Type *innermost(const Type *type) {
    return type->element != NULL ? innermost(type->element) : type;
}

/* Returns false if a `null` would have to be something else than a reference. */
static bool settle(Term *term, const Type *type) {
    if (innermost(term->type) != &disco_null || type->kind == TYPE_UNKNOWN)
        return true;
    if (innermost(type)->kind != TYPE_CLASS ||
        (term->type->element != NULL) != (type->element != NULL))
        return false;
    const Type *element = innermost(type);
    EACH (i, term->arguments) {
        Term *argument = term->arguments.items[i];
        Type collection = {argument->type->kind, .element = element};
        settle(argument, argument->type->element == NULL ? element
                         : type->element != NULL         ? type
                                                         : &collection);
    }
    term->type = type;
    return true;
}

Term *fit_to_type(Layer *d, Term *term, const Type *type, const char *role) {
    if (term->type->kind == TYPE_INT && type != &disco_integer)
        term = require_finite(d, term);
    if (settle(term, type))
        return coerce(&d->c, term, type, role);
    diag_error(d->c.diag, term->span, "expected %s, the type of %s, but this is %s", type->name,
               role, term->type->name);
    return invalid_term(&d->c, term->span);
}

const Type *unify(Layer *d, Term *a, Term *b) {
    if (!settle(a, b->type) && !settle(b, a->type))
        return NULL;
    if (!settle(b, a->type) || innermost(a->type) == &disco_null)
        return NULL;
    const Type *type = type_join(d->c.arena, a->type, b->type);
    return type != NULL && type->kind == TYPE_INT && a->type != b->type ? &disco_integer : type;
}

Term *needing(Layer *d, Need need, Term *value) {
    d->partials++;
    return disco_guarded(d->c.arena, need.condition, value, d->is_strict ? need.message : NULL,
                         need.shown);
}

static const char *spelling_in_disco(Operator op) {
    static const char *const spellings[] = {[OP_NE] = "<>",
                                            [OP_CONCAT] = "&",
                                            [OP_UNION] = "∪",
                                            [OP_INTERSECTION] = "∩",
                                            [OP_NOT_IN] = "not in"};
    return op < COUNT_OF(spellings) && spellings[op] != NULL ? spellings[op]
                                                             : operator_spelling(op);
}

static Term *reject_operands(Layer *d, Operator op, Span span, const Term *a, const Term *b,
                             const char *advice) {
    if (a->type->kind != TYPE_UNKNOWN && (b == NULL || b->type->kind != TYPE_UNKNOWN))
        diag_error(d->c.diag, span, "'%s' does not apply to %s%s%s%s", spelling_in_disco(op),
                   a->type->name, b != NULL ? " and " : "", b != NULL ? b->type->name : "", advice);
    return invalid_term(&d->c, span);
}

Term *require_finite(Layer *d, Term *number) {
    if (!d->disco->world->has_infinity || (number->kind == TERM_INT && number->integer < INT64_MAX))
        return number;
    return disco_operation(d->c.arena, OP_FINITE, &disco_integer, number, NULL);
}

static Term *on_integers(Layer *d, Operator op, Span span, Term *a, Term *b) {
    Arena *arena = d->c.arena;
    bool is_extended = d->disco->world->has_infinity;
    if (op == OP_PLUS)
        return a;
    if (op == OP_NEGATE)
        return on_integers(d, OP_SUBTRACT, span, disco_literal(arena, &disco_integer, span, 0), a);
    if (op == OP_MIN || op == OP_MAX || op == OP_ADD || op == OP_SUBTRACT) {
        op = !is_extended || op == OP_MIN || op == OP_MAX ? op
             : op == OP_ADD                               ? OP_EXTENDED_ADD
                                                          : OP_EXTENDED_SUBTRACT;
        return operation_term(&d->c, op, &disco_integer, span, a, b);
    }
    Term *right = b != NULL ? require_finite(d, b) : NULL;
    if (op == OP_POWER) /* 9.2.9 */
        right = NEW(arena, Term, TERM_CONVERT, type_range(arena, 0, INT64_MAX), b->span,
                    {arena_copy(arena, (void *)&right, sizeof right), 1}, .role = "an exponent");
    return require_finite(d, operation_term(&d->c, op == OP_DIVIDE ? OP_DIV : op, &disco_integer,
                                            span, require_finite(d, a), right));
}

static Term *apply_unary(Layer *d, Operator op, Span span, Term *a) {
    if (op == OP_NOT && map_get(&d->activity, a) != NULL)
        a = map_get(&d->activity, a);
    if (a->type->kind != (op == OP_NOT ? TYPE_BOOL : TYPE_INT))
        return reject_operands(
            d, op, span, a, NULL,
            op == OP_NOT ? "; it takes a primary, so 'not a = b' is '(not a) = b'" : "");
    return op == OP_NOT ? operation_term(&d->c, op, &disco_boolean, span, a, NULL)
                        : on_integers(d, op, span, a, NULL);
}

static bool are_plain(const Term *a, const Term *b) {
    return a->type->kind < TYPE_ANY && b->type->kind < TYPE_ANY;
}

Term *apply_operator(Layer *d, Operator op, Span span, Term *a, Term *b) {
    a = plain_operand(&d->c, a);
    if (b == NULL)
        return apply_unary(d, op, span, a);
    b = plain_operand(&d->c, b);
    const Type *type = are_plain(a, b) ? unify(d, a, b) : NULL;
    TypeKind kind = type != NULL ? type->kind : TYPE_UNKNOWN;
    Operator plain = op == OP_UNION || op == OP_CONCAT ? OP_ADD
                     : op == OP_INTERSECTION           ? OP_MULTIPLY
                                                       : op;
    if (kind == TYPE_INT && plain == op)
        return on_integers(d, op, span, a, b);
    bool combines = plain == OP_ADD || plain == OP_SUBTRACT || plain == OP_MULTIPLY;
    if (op == OP_CONCAT ? kind == TYPE_SEQ : kind == TYPE_SET && combines)
        return operation_term(&d->c, plain, type_loosened(d->c.arena, type), span, a, b);
    const char *advice = a->type->kind == TYPE_SEQ && op == OP_ADD ? "; sequences are joined by '&'"
                         : a->type->kind == TYPE_SET && combines && b->type->element == NULL
                             ? "; write {x} for one element"
                             : "";
    return reject_operands(d, op, span, a, b, advice);
}

static Term *check_membership(Layer *d, const Expr *expr, Term *a, Term *b) {
    const Type *element = type_is_collection(b->type) ? b->type->element : NULL;
    if (element == &disco_null)
        settle(b, disco_collection(d->c.arena, b->type->kind, a->type));
    if (element == NULL || !settle(a, b->type->element) || b->type->element == &disco_null ||
        type_join(d->c.arena, a->type, b->type->element) == NULL)
        return reject_operands(d, expr->op, expr->span, a, b, "");
    Term *test = operation_term(&d->c, OP_IN, &disco_boolean, expr->span, a, b);
    return expr->op == OP_IN
               ? test
               : operation_term(&d->c, OP_NOT, &disco_boolean, expr->span, test, NULL);
}

/* 9.2.3 */
Term *apply_relation(Layer *d, const Expr *expr, Term *a, Term *b) {
    Operator op = expr->op;
    Span span = span_join(a->span, b->span);
    if (op == OP_IN || op == OP_NOT_IN)
        return check_membership(d, expr, a, plain_operand(&d->c, b));
    if ((op == OP_EQ || op == OP_NE) && a->type == &disco_null && b->type == &disco_null)
        return disco_literal(d->c.arena, &disco_boolean, span, op == OP_EQ);
    bool has_null = a->type == &disco_null || b->type == &disco_null;
    Term *foreign = op != OP_SUBSET && !has_null ? foreign_comparison(&d->c, expr, a, b) : NULL;
    if (foreign != NULL)
        return foreign;
    a = plain_operand(&d->c, a);
    b = plain_operand(&d->c, b);
    const Type *type = are_plain(a, b) ? unify(d, a, b) : NULL;
    bool applies = type != NULL && (op == OP_EQ || op == OP_NE ||
                                    type->kind == (op == OP_SUBSET ? TYPE_SET : TYPE_INT));
    if (applies)
        return operation_term(&d->c, op == OP_SUBSET ? OP_LE : op, &disco_boolean, span, a, b);
    bool is_negated = a->kind == TERM_OPERATION && a->op == OP_NOT;
    return reject_operands(d, op, span, a, b,
                           is_negated ? "; 'not' takes a primary, so 'not a = b' is '(not a) = b'"
                           : type != NULL && type->kind == TYPE_SET
                               ? "; sets are compared by 'subset'"
                               : "");
}
