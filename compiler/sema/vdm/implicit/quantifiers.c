/* What must hold for all values narrows by each that is known so far. What must hold for some has a
 * witness, which is one more unknown. */
#include "compiler/sema/vdm/implicit/implicit.h"

/* The binders from `at` on, and the condition that their variables must make `truth`. */
typedef struct {
    Binders binders;
    size_t at;
    Term *condition;
    bool truth;
} Quantified;

static Term *for_all(Translation *t, Quantified q);

static Term *loop_term(Checker *c, Binder binder, Term *body) {
    Term *loop = compound_term(c, TERM_FORALL, &vdm_bool, body->span, body, NULL);
    loop->generator = NEW_ARRAY(c->arena, Generator, 1);
    PUSH(c->arena, loop->generator->binders, binder);
    return loop;
}

static Term *loop_over(Translation *t, Quantified q, Binder binder) {
    PUSH(t->c->arena, t->loops, variable_term(t->c, binder.variables.items[0], t->span));
    Term *body = for_all(t, q);
    t->loops.count--;
    return loop_term(t->c, binder, body);
}

static const Match *pattern_of(Checker *c, const Binder *binder) {
    return binder->pattern != NULL ? binder->pattern
                                   : variable_match(c, binder->variables.items[0]);
}

static Binder binder_of_any(Translation *t, Term *collection, const Type *type) {
    Binder binder = {BINDER_COLLECTION, .collection = retyped(t->c, collection, type)};
    PUSH(t->c->arena, binder.variables, new_variable(t->c, NULL, t->span, &type_any));
    return binder;
}

static Term *for_all_elements(Translation *t, Quantified q, const Binder *own) {
    Checker *c = t->c;
    Term *elements = native_term(c, "sp_search_elements", t->span,
                                 (Term *[]){partial_term(t, (Term *)own->collection), NULL});
    Binder binder = binder_of_any(t, elements, &any_seq);
    const Match *pattern = pattern_of(c, own);
    Variables lets = {0};
    name_parts(t, pattern, variable_term(c, binder.variables.items[0], t->span), &lets);
    Term *loop = loop_over(t, q, binder);
    name_parts(t, pattern, NULL, NULL);
    loop->arguments.items[0] = close_lets(c, lets, loop->arguments.items[0]);
    return loop;
}

/* Of endlessly many values, those among the inputs are the likeliest to say something. */
static Term *for_all_inputs(Translation *t, Quantified q, const Binder *own) {
    Checker *c = t->c;
    const Match *pattern = pattern_of(c, own);
    Term *inputs = native_term(c, "sp_search_inputs", t->span,
                               (Term *[]){type_number_term(c, pattern->type, t->span), NULL});
    Binder binder = binder_of_any(t, inputs, &any_set);
    binder.pattern = type_match(c, &type_any, (Match *)pattern, t->span);
    return loop_over(t, q, binder);
}

static Term *for_all_once_known(Translation *t, Quantified q, Binder binder) {
    Checker *c = t->c;
    bool is_range = binder.kind == BINDER_RANGE;
    Evaluation e = evaluate_operands(
        t, compound_term(c, TERM_BLOCK, &type_void, t->span,
                         (Term *)(is_range ? binder.low : binder.collection), (Term *)binder.high));
    *(is_range ? &binder.low : &binder.collection) = e.plain->arguments.items[0];
    binder.high = is_range ? e.plain->arguments.items[1] : NULL;
    return close_lets(c, e.lets, implies_term(c, e.known, loop_over(t, q, binder)));
}

static bool has_open_pattern(Translation *t, const Binder *binder) {
    Binder pattern_only = {.variables = binder->variables, .pattern = binder->pattern};
    return is_open(t, loop_term(t->c, pattern_only, truth_term(t->c, t->span, true)));
}

static Term *for_all(Translation *t, Quantified q) {
    if (q.at == q.binders.count)
        return narrowing(t, q.condition, q.truth);
    const Binder *binder = &q.binders.items[q.at++];
    if (has_open_pattern(t, binder))
        return truth_term(t->c, t->span, true);
    if (is_unbounded(binder))
        return for_all_inputs(t, q, binder);
    if (binder->kind == BINDER_COLLECTION && is_open(t, binder->collection) &&
        is_naming(pattern_of(t->c, binder), false))
        return for_all_elements(t, q, binder);
    return for_all_once_known(t, q, *binder);
}

static Term *within_bind(Translation *t, const Binder *binder, Term *witness) {
    Checker *c = t->c;
    if (binder->kind == BINDER_RANGE) {
        Term *low = relation_term(c, SP_IS_AT_MOST, partial_term(t, (Term *)binder->low), witness);
        return and_term(
            c, low,
            relation_term(c, SP_IS_AT_MOST, witness, partial_term(t, (Term *)binder->high)));
    }
    if (is_unbounded(binder))
        return NULL;
    Term *collection = partial_term(t, (Term *)binder->collection);
    if (binder->collection->type->kind == TYPE_SEQ)
        collection = derived_term(c, SP_VALUES_OF, collection, NULL);
    return relation_term(c, SP_IS_MEMBER, witness, collection);
}

static Term *for_some(Translation *t, Quantified q) {
    Checker *c = t->c;
    if (q.at == q.binders.count)
        return narrowing(t, q.condition, q.truth);
    const Binder *binder = &q.binders.items[q.at++];
    const Match *pattern = pattern_of(c, binder);
    if (!is_naming(pattern, true))
        return truth_term(c, t->span, true);
    Variables lets = {0}, parts = {0};
    Term *witness = hold(c, &lets, choice_term(t, binder->variables.items[0]->type));
    Term *is_bound = within_bind(t, binder, witness);
    name_parts(t, pattern, witness, &parts);
    Term *rest = close_lets(c, parts, for_some(t, q));
    name_parts(t, pattern, NULL, NULL);
    return close_lets(c, lets, and_term(c, is_bound, rest));
}

Term *narrow_quantifier(Translation *t, Term *quantifier, bool truth) {
    Checker *c = t->c;
    Term *guard = quantifier->generator->guard;
    if (guard == NULL) /* a search for all the values has taken it over */
        return truth_term(c, t->span, true);
    bool is_forall = quantifier->kind == TERM_FORALL, is_endless = false;
    Quantified q = {quantifier->generator->binders, .truth = truth,
                    .condition =
                        is_forall ? implies_term(c, guard, quantifier->arguments.items[0]) : guard};
    if (is_forall == truth)
        return for_all(t, q);
    EACH (i, q.binders)
        is_endless |= is_unbounded(&q.binders.items[i]);
    if (is_endless)
        return for_some(t, q);
    Variables lets = {0};
    Term *value = hold(c, &lets, partial_term(t, quantifier));
    Term *agrees = relation_term(c, SP_IS_EQUAL, value, truth_term(c, t->span, truth));
    return close_lets(c, lets, if_term(c, known_term(c, value), agrees, for_some(t, q)));
}
