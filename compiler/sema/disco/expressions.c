/* Expressions, their conjuncts, and the two meanings of `&`: sections 9.1, 9.3 and 9.4. */
#include "compiler/sema/disco/disco.h"

static bool is_relation(const Expr *expr) {
    return expr->kind == EXPR_OPERATION && (operator_precedence(expr->op) == BINDS_RELATION ||
                                            expr->op == OP_SUBSET || expr->op == OP_NOT_IN);
}

static bool is_joining(const Expr *expr) {
    return expr->kind == EXPR_OPERATION && (expr->op == OP_AND || expr->op == OP_CONCAT);
}

static bool is_connecting(const Expr *expr) {
    return expr->kind == EXPR_OPERATION && (expr->op == OP_OR || expr->op == OP_IMPLIES);
}

static Term *as_condition(Layer *d, Term *term) {
    term = map_get(&d->activity, term) != NULL ? map_get(&d->activity, term) : term;
    if (term->type->kind == TYPE_BOOL || term->type->kind == TYPE_UNKNOWN)
        return term;
    diag_error(d->c.diag, term->span, "expected a boolean, but this is %s", term->type->name);
    return invalid_term(&d->c, term->span);
}

static Term *check_basic(Layer *d, const Expr *expr);

static Term *check_elements(Layer *d, const Expr *expr) {
    Term *quote = find_quote(d, expr);
    if (quote != NULL)
        return quote;
    Exprs parts = expr->parts;
    const Expr *only = expr->op == OP_SET && parts.count == 1 ? parts.items[0] : NULL;
    const Entry *entry =
        only != NULL && only->kind == EXPR_NAME ? find_entry(d, only->word.name) : NULL;
    if (entry != NULL && entry->kind == NAMES_CLASS && find_formal(d, only->word.name) == NULL) {
        note_meaning(d, only, entry->class_of);
        return all_objects(d, entry->class_of->type, expr->span);
    }
    Term *term = operation_term(&d->c, expr->op, NULL, expr->span, NULL, NULL);
    const Type *type = parts.count > 0 ? &disco_null : &type_nothing;
    EACH (i, parts) {
        Term *element = check_disco_expression(d, parts.items[i]);
        const Type *joined = type_is_of_module(type) || type_is_of_module(element->type)
                                 ? type_join(d->c.arena, type, element->type)
                                 : NULL;
        type = type == &disco_null ? element->type : joined != NULL ? joined : type;
        PUSH(d->c.arena, term->arguments, element);
    }
    type = type->kind == TYPE_INT ? &disco_integer : type;
    for (size_t i = 0; type != &disco_null && i < parts.count; i++)
        term->arguments.items[i] =
            fit_to_type(d, term->arguments.items[i], type, "the other elements");
    term->type = disco_collection(d->c.arena, expr->op == OP_SET ? TYPE_SET : TYPE_SEQ, type);
    return term;
}

static Term *check_numbered(Layer *d, const Expr *expr) {
    const Entry *entry = require_entry(d, expr->parts.items[0]->word, NAMES_CLASS);
    if (strcmp(expr->span.source->path, "<-e>") != 0)
        diag_error(d->c.diag, expr->span, "only a command can name an object by its number");
    if (entry == NULL)
        return invalid_term(&d->c, expr->span);
    return NEW(d->c.arena, Term, TERM_NUMBERED, entry->class_of->type, expr->span,
               .integer = (int64_t)(expr->parts.items[1]->magnitude & INT64_MAX));
}

static Term *check_number(Layer *d, const Expr *expr) {
    if (expr->magnitude <= (uint64_t)INT64_MAX - d->disco->world->has_infinity)
        return disco_literal(d->c.arena, &disco_integer, expr->span, (int64_t)expr->magnitude);
    diag_error(d->c.diag, expr->span, "the integer does not fit in 64 bits");
    return invalid_term(&d->c, expr->span);
}

Term *check_primary(Layer *d, const Expr *expr) {
    Arena *arena = d->c.arena;
    Term *foreign = check_foreign_term(d, expr);
    if (foreign != NULL)
        return foreign;
    switch (expr->kind) {
    case EXPR_INT:
        return check_number(d, expr);
    case EXPR_BOOL:
        return disco_literal(arena, &disco_boolean, expr->span, (int64_t)expr->magnitude);
    case EXPR_NULL:
        return disco_literal(arena, &disco_null, expr->span, 0);
    case EXPR_INFINITY:
        return disco_literal(arena, &disco_integer, expr->span, INT64_MAX);
    case EXPR_NAME:
    case EXPR_DOT:
        return check_path(d, expr);
    case EXPR_APPLY:
        return check_function_call(d, expr);
    case EXPR_NUMBERED:
        return check_numbered(d, expr);
    case EXPR_NEW:
    case EXPR_ASK:
        return check_generator_primary(d, expr);
    case EXPR_FOLD:
        return check_fold(d, expr);
    case EXPR_UPDATE:
        diag_error(d->c.diag, expr->span, "a function takes its parameters by position only");
        break;
    default:
        break;
    }
    return invalid_term(&d->c, expr->span);
}

static Term *check_operand(Layer *d, const Expr *expr) {
    return expr->parenthesized ? check_disco_expression(d, expr) : check_basic(d, expr);
}

static Term *check_basic(Layer *d, const Expr *expr) {
    if (expr->kind != EXPR_OPERATION)
        return check_primary(d, expr);
    if (expr->op == OP_SET || expr->op == OP_SEQ)
        return check_elements(d, expr);
    Term *a = check_operand(d, expr->parts.items[0]);
    Term *b = expr->parts.count > 1 ? check_operand(d, expr->parts.items[1]) : NULL;
    return apply_operator(d, expr->op, expr->span, a, b);
}

/* A conjunct: basic expressions with relations between them. */
typedef struct {
    Terms operands;
    Exprs relations;
    bool is_partial;
} Chain;

static void read_chain(Layer *d, const Expr *expr, bool is_whole, Chain *chain) {
    bool goes_on = is_relation(expr) && (is_whole || !expr->parenthesized);
    if (goes_on) {
        read_chain(d, expr->parts.items[0], false, chain);
        PUSH(d->c.arena, chain->relations, (Expr *)expr);
    }
    size_t partials = d->partials;
    const Expr *last = goes_on ? expr->parts.items[1] : expr;
    Term *operand = is_whole && !goes_on ? check_basic(d, last) : check_operand(d, last);
    chain->is_partial |= d->partials != partials;
    PUSH(d->c.arena, chain->operands, operand);
}

static Term *holding(Layer *d, Term *test, bool is_partial) {
    return is_partial && !d->is_strict && test->type->kind == TYPE_BOOL
               ? disco_test(d->c.arena, OP_HOLDS, test, NULL)
               : test;
}

/* 9.3.3 */
static Term *chain_term(Layer *d, const Chain *chain, bool is_condition) {
    Term *const *operands = chain->operands.items;
    if (chain->relations.count == 0)
        return holding(d, is_condition ? as_condition(d, operands[0]) : operands[0],
                       chain->is_partial);
    Term *all = NULL;
    EACH (i, chain->relations) {
        const Expr *relation = chain->relations.items[i];
        if (chain->relations.count > 1 && (relation->op == OP_IN || relation->op == OP_NOT_IN)) {
            diag_error(d->c.diag, relation->span,
                       "a membership test cannot stand in a chain of relations");
            return invalid_term(&d->c, relation->span);
        }
        Term *link = apply_relation(d, relation, operands[i], operands[i + 1]);
        link = holding(d, link, chain->is_partial);
        all = all != NULL ? disco_test(d->c.arena, OP_AND, all, link) : link;
    }
    return all;
}

typedef LIST(Chain) Chains;

/* Makes one chain of two if the `&` between them joins sequences. */
static bool concatenate(Layer *d, Chain *left, const Chain *right) {
    Term *a = LAST(left->operands), *b = right->operands.items[0];
    bool is_faulty = a->type->kind == TYPE_UNKNOWN || b->type->kind == TYPE_UNKNOWN;
    bool is_meant = a->type->kind == TYPE_SEQ &&
                    (b->type->kind == TYPE_SEQ || is_faulty || left->relations.count == 0 ||
                     (right->relations.count == 0 && b->type->kind != TYPE_BOOL));
    if (!(is_meant || (is_faulty && b->type->kind == TYPE_SEQ)) ||
        (left->relations.count > 0 && right->relations.count > 0))
        return false;
    LAST(left->operands) = apply_operator(d, OP_CONCAT, span_join(a->span, b->span), a, b);
    EACH (i, right->relations) {
        PUSH(d->c.arena, left->relations, right->relations.items[i]);
        PUSH(d->c.arena, left->operands, right->operands.items[i + 1]);
    }
    left->is_partial |= right->is_partial;
    return true;
}

static void read_conjunction(Layer *d, const Expr *expr, bool is_whole, Chains *chains) {
    bool goes_on = is_joining(expr) && (is_whole || !expr->parenthesized);
    if (goes_on)
        read_conjunction(d, expr->parts.items[0], false, chains);
    Chain chain = {0};
    read_chain(d, goes_on ? expr->parts.items[1] : expr, is_whole && !goes_on, &chain);
    if (!goes_on || expr->op == OP_AND || !concatenate(d, &LAST(*chains), &chain))
        PUSH(d->c.arena, *chains, chain);
}

static Term *check_whole(Layer *d, const Expr *expr, bool is_condition) {
    size_t partials = d->partials;
    Term *term = NULL;
    if (is_connecting(expr)) {
        Term *a = check_condition(d, expr->parts.items[0]);
        term = disco_test(d->c.arena, expr->op, a, check_condition(d, expr->parts.items[1]));
    } else {
        Chains chains = {0};
        read_conjunction(d, expr, true, &chains);
        EACH (i, chains) {
            Term *next = chain_term(d, &chains.items[i], is_condition || chains.count > 1);
            term = term != NULL ? disco_test(d->c.arena, OP_AND, term, next) : next;
        }
    }
    if (term->type->kind == TYPE_BOOL && !d->is_strict)
        d->partials = partials;
    return term;
}

Term *check_disco_expression(Layer *d, const Expr *expr) {
    return check_whole(d, expr, false);
}

Term *check_condition(Layer *d, const Expr *expr) {
    return check_whole(d, expr, true);
}

Term *check_value(Layer *d, const Expr *expr, const Type *type, const char *role) {
    return type->kind == TYPE_BOOL ? coerce(&d->c, check_condition(d, expr), type, role)
                                   : fit_to_type(d, check_disco_expression(d, expr), type, role);
}
