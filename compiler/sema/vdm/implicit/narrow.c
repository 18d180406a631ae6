/* A condition as what it says of the unknowns. That is never more than follows from it, so a search
 * that ends empty has missed nothing. */
#include "compiler/sema/vdm/implicit/implicit.h"

Term *relation_term(Checker *c, SpRelation relation, Term *a, Term *b) {
    Term *holds = native_term(c, "sp_search_relate", a->span,
                              (Term *[]){ordinal_term(c, a->span, relation), a, b, NULL});
    return retyped(c, holds, &vdm_bool);
}

Term *place_term(Translation *t) {
    Checker *c = t->c;
    Term *site = ordinal_term(c, t->span, t->searches->site_count++);
    Term *place = listed_term(c, OP_SEQ, t->span, (Term *[]){site, t->caller, NULL});
    EACH (i, t->loops)
        PUSH(c->arena, place->arguments, boxed_term(c, t->loops.items[i]));
    return boxed_term(c, place);
}

Term *choice_term(Translation *t, const Type *type) {
    Term *place = place_term(t);
    return native_term(t->c, "sp_search_choice", t->span,
                       (Term *[]){place, type_number_term(t->c, type, t->span), NULL});
}

static bool is_connective_term(const Term *term) {
    return is_operation_term(term, OP_AND) || is_operation_term(term, OP_OR) ||
           is_operation_term(term, OP_IMPLIES);
}

/* Whether it takes a choice to make the condition `truth`, as far as can be seen at a glance. */
static bool needs_choice(const Term *term, bool truth) {
    term = unconverted((Term *)term);
    if (is_operation_term(term, OP_NOT))
        return needs_choice(term->arguments.items[0], !truth);
    if (!is_connective_term(term))
        return term->kind != TERM_OPERATION && term->kind != TERM_VARIABLE &&
               term->kind != TERM_FIELD && term->kind != TERM_NATIVE;
    return (term->op == OP_AND) != truth || needs_choice(term->arguments.items[1], truth) ||
           needs_choice(term->arguments.items[0], truth != (term->op == OP_IMPLIES));
}

/* Goes on with `then` where the condition is `truth`, and with `otherwise` where it is not. While
 * that is not known it is chosen. The second way need not say that it is not the first. */
static Term *branch(Translation *t, Term *condition, bool truth, Term *then, Term *otherwise) {
    Checker *c = t->c;
    Span span = condition->span;
    if (!is_open(t, condition))
        return if_term(c, narrowing(t, condition, truth), then, otherwise);
    Variables lets = {0};
    Term *value = hold(c, &lets, partial_term(t, condition));
    Term *is_known = hold(c, &lets, known_term(c, value));
    Term *is_true = retyped(c, value, &vdm_bool);
    Term *is_second =
        hold(c, &lets,
             if_term(c, is_known, boxed_term(c, truth ? not_term(c, is_true) : is_true),
                     choice_term(t, &vdm_bool)));
    then =
        and_term(c, implies_term(c, not_term(c, is_known), narrowing(t, condition, truth)), then);
    if (!needs_choice(condition, !truth))
        otherwise = and_term(
            c, implies_term(c, not_term(c, is_known), narrowing(t, condition, !truth)), otherwise);
    Term *taken = if_term(c, retyped(c, is_second, &vdm_bool), otherwise, then);
    return close_lets(c, lets,
                      if_term(c, known_term(c, is_second), taken, truth_term(c, span, true)));
}

static Term *narrow_connective(Translation *t, const Term *term, bool truth) {
    Checker *c = t->c;
    Term *a = unconverted(term->arguments.items[0]), *b = term->arguments.items[1];
    bool decides = term->op == OP_OR; /* the value of `a` that makes `b` needless */
    if ((term->op == OP_AND) == truth) {
        Term *first = narrowing(t, a, !decides);
        return and_term(c, first, narrowing(t, b, truth));
    }
    if (term->op != OP_IMPLIES && is_operation_term(a, term->op)) {
        Term *rest = operation_term(c, term->op, &vdm_bool, b->span, a->arguments.items[1], b);
        return narrowing(
            t, operation_term(c, term->op, &vdm_bool, a->span, a->arguments.items[0], rest), truth);
    }
    Term *done = truth_term(c, term->span, true), *rest = narrowing(t, b, truth);
    return needs_choice(a, decides) && term->op != OP_OR && !needs_choice(a, !decides)
               ? branch(t, a, !decides, rest, done)
               : branch(t, a, decides, done, rest);
}

static Term *narrow_equivalence(Translation *t, const Term *term, bool truth) {
    Term *a = term->arguments.items[0], *b = term->arguments.items[1];
    bool swaps = !is_open(t, b) || (is_open(t, a) && needs_choice(a, false));
    Term *condition = swaps ? b : a, *other = swaps ? a : b;
    Term *then = narrowing(t, other, truth);
    return branch(t, condition, true, then, narrowing(t, other, !truth));
}

/* What a comparison says while an operand is not plain. */
static Term *related(Checker *c, const Term *term, Terms operands, bool truth) {
    Term *a = operands.items[0];
    if (term->kind == TERM_IS)
        return truth
                   ? relation_term(c, SP_IS_OF_TYPE, a, type_number_term(c, term->tested, a->span))
                   : truth_term(c, term->span, true);
    Term *b = operands.items[1];
    if (term->op == OP_EQ)
        return relation_term(c, truth ? SP_IS_EQUAL : SP_IS_UNEQUAL, a, b);
    if (term->op == OP_IN && term->arguments.items[1]->type->kind == TYPE_SET)
        return relation_term(c, truth ? SP_IS_MEMBER : SP_IS_NO_MEMBER, a, b);
    if (term->op == OP_IN || term->arguments.items[0]->type->kind == TYPE_SET)
        return truth && term->op != OP_IN ? relation_term(c, SP_IS_SUBSET, a, b)
                                          : truth_term(c, term->span, true);
    bool is_strict = (term->op == OP_LT || term->op == OP_GT) == truth;
    bool ascends = (term->op == OP_LT || term->op == OP_LE) == truth;
    return relation_term(c, is_strict ? SP_IS_LESS : SP_IS_AT_MOST, ascends ? a : b,
                         ascends ? b : a);
}

/* The checker has made `a inter b = {}` a test of the size, which says nothing of `a` and `b`. */
static const Term *with_empty_set(Checker *c, const Term *term) {
    if (!is_operation_term(term, OP_EQ) || !is_operation_term(term->arguments.items[0], OP_SIZE))
        return term;
    Term *set = unconverted(term->arguments.items[0]->arguments.items[0]);
    const Term *size = term->arguments.items[1];
    if (set->kind != TERM_OPERATION || set->type->kind != TYPE_SET || size->kind != TERM_INT ||
        size->integer != 0)
        return term;
    return operation_term(c, OP_EQ, &vdm_bool, term->span, set,
                          operation_term(c, OP_SET, set->type, term->span, NULL, NULL));
}

static Term *narrow_comparison(Translation *t, const Term *term, bool truth) {
    Checker *c = t->c;
    term = with_empty_set(c, term);
    Evaluation e = evaluate_operands(t, term);
    return close_lets(c, e.lets,
                      if_term(c, e.known, truth ? e.plain : not_term(c, e.plain),
                              related(c, term, e.operands, truth)));
}

/* The `exists` that an `exists1` implies, or NULL. */
static Term *weakened_unique(Checker *c, const Term *term) {
    if (term->kind != TERM_LET || term->arguments.items[0]->kind != TERM_COMPREHENSION)
        return NULL;
    const Term *body = term->arguments.items[1];
    if (!is_operation_term(body, OP_EQ) || !is_operation_term(body->arguments.items[0], OP_SIZE))
        return NULL;
    const Term *counted = body->arguments.items[0]->arguments.items[0];
    const Term *count = body->arguments.items[1];
    if (counted->kind != TERM_VARIABLE || counted->variable != term->variable ||
        count->kind != TERM_INT || count->integer != 1)
        return NULL;
    return NEW(c->arena, Term, TERM_EXISTS, &vdm_bool, term->span,
               .generator = term->arguments.items[0]->generator);
}

static Term *narrow_operation(Translation *t, Term *term, bool truth) {
    Term *const *parts = term->arguments.items;
    if (term->op == OP_NOT)
        return narrowing(t, parts[0], !truth);
    if (is_connective_term(term))
        return narrow_connective(t, term, truth);
    if (term->op == OP_EQ && parts[0]->type->kind == TYPE_BOOL && parts[1]->type->kind == TYPE_BOOL)
        return narrow_equivalence(t, term, truth);
    return term->op >= OP_EQ && term->op <= OP_IN ? narrow_comparison(t, term, truth) : NULL;
}

static Term *narrow_by_kind(Translation *t, Term *term, bool truth) {
    Term *const *parts = term->arguments.items;
    Term *original = map_get(&t->searches->quantifiers, term);
    if (original == NULL && truth)
        original = weakened_unique(t->c, term);
    if (original != NULL || term->kind == TERM_FORALL || term->kind == TERM_EXISTS)
        return narrow_quantifier(t, original != NULL ? original : term, truth);
    if (term->kind == TERM_IF) {
        Term *then = narrowing(t, parts[1], truth);
        return branch(t, parts[0], true, then, narrowing(t, parts[2], truth));
    }
    if (term->kind == TERM_IS)
        return narrow_comparison(t, term, truth);
    return term->kind == TERM_OPERATION ? narrow_operation(t, term, truth)
                                        : translate_within(t, term, truth ? AS_TRUE : AS_FALSE);
}

Term *narrowing(Translation *t, Term *condition, bool truth) {
    Checker *c = t->c;
    if (!is_open(t, condition)) {
        condition = retyped(c, condition, &vdm_bool);
        return truth ? condition : not_term(c, condition);
    }
    if (t->budget < 0)
        return truth_term(c, condition->span, true);
    Term *narrowed = narrow_by_kind(t, condition, truth);
    return narrowed != NULL ? narrowed
                            : relation_term(c, SP_IS_EQUAL, partial_term(t, condition),
                                            truth_term(c, condition->span, truth));
}
