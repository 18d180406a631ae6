/* A term evaluated as far as what is known of the unknowns allows. Where its operands turn out to
 * be plain, it is the term itself, so the runtime need not know how to evaluate anything. */
#include "compiler/sema/vdm/implicit/implicit.h"

static bool has_partial(const Translation *t, Variables variables) {
    EACH (i, variables)
        if (map_get(&t->partial, variables.items[i]) != NULL)
            return true;
    return false;
}

bool is_open(Translation *t, const Term *term) {
    const Symbol *callee = callee_of(term);
    t->budget--;
    if (term->kind == TERM_VARIABLE)
        return map_get(&t->partial, term->variable) != NULL;
    if (term->kind == TERM_ASSERT && has_partial(t, term->contract->values))
        return true;
    if (callee != NULL && (has_partial(t, callee->captures) ||
                           (callee->guard != NULL && has_partial(t, callee->guard->captures))))
        return true;
    if (term->kind == TERM_CALL && reaches_choice(t->c->sema, t->module, callee))
        return true;
    Slots parts = parts_of(t->c->arena, (Term *)term, true);
    EACH (i, parts)
        if (is_open(t, *parts.items[i]))
            return true;
    return false;
}

Evaluation evaluate_operands(Translation *t, const Term *term) {
    Checker *c = t->c;
    Evaluation e = {.plain = copy_term(c, term)};
    EACH (i, term->arguments) {
        Term *operand = term->arguments.items[i];
        bool is_partial = is_open(t, operand);
        Term *held = hold(c, &e.lets, is_partial ? partial_term(t, operand) : operand);
        PUSH(c->arena, e.operands, boxed_term(c, held));
        e.plain->arguments.items[i] = retyped(c, held, operand->type);
        if (is_partial)
            e.known = and_term(c, e.known, known_term(c, held));
    }
    e.known = e.known != NULL ? e.known : truth_term(c, term->span, true);
    return e;
}

/* Parts are read off a partial value at the type that it is converted to, with no check. */
static bool has_parts_of(Checker *c, const Type *from, const Type *to) {
    const Type *bare = type_bare(to), *view = type_view(c->arena, from, bare);
    if (view == NULL || bare->kind == TYPE_UNION)
        return type_is_number(bare) || bare == &type_number;
    if (bare->element == NULL)
        return bare->kind != TYPE_PRODUCT || type_nearly_within(view, bare);
    return type_nearly_within(view->element, bare->element) &&
           (bare->range == NULL || type_nearly_within(view->range, bare->range));
}

Term *viewed_term(Translation *t, Term *partial, const Type *from, const Type *to) {
    Checker *c = t->c;
    if (type_nearly_within(from, to) || type_nearly_within(from, &vdm_real))
        return partial;
    if (!has_parts_of(c, from, to))
        return undecided_term(c, partial->span);
    return derived_term(c, SP_VIEW_OF, partial, type_number_term(c, type_bare(to), partial->span));
}

static SpDerivation derivation_of(const Term *term) {
    static const SpDerivation derivations[OP_TUPLE + 1] = {
        [OP_ADD] = SP_SUM,         [OP_SUBTRACT] = SP_DIFFERENCE, [OP_MULTIPLY] = SP_PRODUCT,
        [OP_DIVIDE] = SP_QUOTIENT, [OP_DIV] = SP_WHOLE_QUOTIENT,  [OP_MOD] = SP_MODULUS,
        [OP_POWER] = SP_POWER_OF,  [OP_NEGATE] = SP_NEGATION,     [OP_ABS] = SP_MAGNITUDE,
        [OP_FLOOR] = SP_FLOOR_OF,  [OP_INDEX] = SP_PART_OF,       [OP_SIZE] = SP_SIZE_OF,
        [OP_DOM] = SP_KEYS_OF,     [OP_RNG] = SP_VALUES_OF,       [OP_ELEMS] = SP_VALUES_OF,
        [OP_RANGE] = SP_RANGE_OF,  [OP_DOM_BY] = SP_WITHOUT_KEYS, [OP_DUNION] = SP_UNION_OF_ALL,
        [OP_TL] = SP_TAIL_OF,      [OP_REVERSE] = SP_REVERSE_OF,  [OP_SUBSEQUENCE] = SP_SLICE_OF};
    SpDerivation how = derivations[term->op];
    if (term->op == OP_REM)
        return term->arguments.items[0]->type->low >= 0 && term->arguments.items[1]->type->low >= 0
                   ? SP_MODULUS
                   : SP_OPAQUE;
    if (how < SP_SUM || term->type->element == NULL)
        return how;
    return how == SP_PRODUCT              ? SP_COMMON_TO
           : how == SP_DIFFERENCE         ? SP_WITHOUT_ELEMENTS
           : how != SP_SUM                ? SP_OPAQUE
           : term->type->kind == TYPE_SEQ ? SP_CONCATENATION
                                          : SP_UNION_OF;
}

static Term *made_of(Checker *c, const Term *term, Terms parts) {
    Term *whole = copy_term(c, term);
    whole->arguments = parts;
    if (term->kind == TERM_OPERATION)
        whole->type = term->op == OP_TUPLE ? type_of_any_parts(c->arena, TYPE_PRODUCT, parts.count)
                      : term->op == OP_SET ? &any_set
                                           : &any_seq;
    return derived_term(c, SP_MADE_OF, whole, NULL);
}

/* What the term is while some operand is not plain. */
static Term *derived_from(Translation *t, const Term *term, Terms operands) {
    Checker *c = t->c;
    Term *a = operands.items[0];
    if (term->kind == TERM_ENSURE)
        return a;
    if (term->kind == TERM_CONVERT)
        return viewed_term(t, a, term->arguments.items[0]->type, term->type);
    if (term->kind == TERM_FIELD || is_operation_term(term, OP_HD))
        return derived_term(
            c, SP_PART_OF, a,
            ordinal_term(c, term->span, term->kind == TERM_FIELD ? (int64_t)term->field + 1 : 1));
    if (term->kind == TERM_CONSTRUCT || is_operation_term(term, OP_TUPLE) ||
        is_operation_term(term, OP_SEQ) || is_operation_term(term, OP_SET))
        return made_of(c, term, operands);
    SpDerivation how = term->kind == TERM_OPERATION ? derivation_of(term) : SP_OPAQUE;
    return how != SP_OPAQUE ? derived_term(c, how, a, operands.count > 1 ? operands.items[1] : NULL)
                            : undecided_term(c, term->span);
}

static Term *partial_operation(Translation *t, const Term *term) {
    Checker *c = t->c;
    Evaluation e = evaluate_operands(t, term);
    return close_lets(
        c, e.lets, if_term(c, e.known, boxed_term(c, e.plain), derived_from(t, term, e.operands)));
}

static Term *partial_conditional(Translation *t, const Term *term) {
    Checker *c = t->c;
    Term *const *parts = term->arguments.items;
    Variables lets = {0};
    Term *condition = hold(c, &lets, partial_term(t, parts[0]));
    Term *second = partial_term(t, parts[1]);
    Term *other = term->kind == TERM_IF
                      ? partial_term(t, parts[2])
                      : boxed_term(c, truth_term(c, term->span, term->op != OP_AND));
    bool is_or = is_operation_term(term, OP_OR);
    Term *taken = if_term(c, retyped(c, condition, &vdm_bool), is_or ? other : second,
                          is_or ? second : other);
    return close_lets(c, lets,
                      if_term(c, known_term(c, condition), taken, undecided_term(c, term->span)));
}

/* A field or a measure of an unknown, which can be asked for early, since that cannot fail. */
static bool is_aspect(const Translation *t, const Term *term) {
    if (term->kind == TERM_FIELD || is_operation_term(term, OP_SIZE) ||
        is_operation_term(term, OP_DOM) ||
        (term->kind == TERM_CONVERT && term->role == NULL &&
         type_within(term->arguments.items[0]->type, term->type)))
        return is_aspect(t, term->arguments.items[0]);
    return term->kind == TERM_VARIABLE && map_get(&t->partial, term->variable) != NULL;
}

static Term *with_aspects_held(Translation *t, Term *term, Evaluation *e) {
    Checker *c = t->c;
    if (is_aspect(t, term)) {
        Term *held = hold(c, &e->lets, partial_term(t, term));
        e->known = and_term(c, e->known, known_term(c, held));
        return retyped(c, held, term->type);
    }
    Term *copy = copy_term(c, term);
    Slots parts = parts_of(c->arena, copy, false);
    EACH (i, parts)
        *parts.items[i] = with_aspects_held(t, *parts.items[i], e);
    return copy;
}

/* A term that binds variables is evaluated at one go, once all that it reads is known. */
static Term *partial_whole(Translation *t, Term *term) {
    Checker *c = t->c;
    Evaluation e = {.known = truth_term(c, term->span, true)};
    Term *plain = boxed_term(c, with_aspects_held(t, term, &e));
    Variables captured = free_variables(c->arena, plain);
    EACH (i, captured) {
        Term *partial = map_get(&t->partial, captured.items[i]);
        if (partial != NULL) {
            e.known = and_term(c, e.known, known_term(c, partial));
            plain = bound_term(c, captured.items[i], partial, plain);
        }
    }
    return close_lets(c, e.lets, if_term(c, e.known, plain, undecided_term(c, term->span)));
}

Term *partial_term(Translation *t, Term *term) {
    if (!is_open(t, term))
        return boxed_term(t->c, term);
    if (term->kind == TERM_VARIABLE)
        return map_get(&t->partial, term->variable);
    if (t->budget < 0)
        return undecided_term(t->c, term->span);
    Term *within = translate_within(t, term, AS_VALUE);
    if (within != NULL)
        return within;
    if (term->kind == TERM_IF || is_operation_term(term, OP_AND) ||
        is_operation_term(term, OP_OR) || is_operation_term(term, OP_IMPLIES))
        return partial_conditional(t, term);
    bool is_strict = term->kind < TERM_BODY && term->kind != TERM_CASES &&
                     term->arguments.count > 0 &&
                     (callee_of(term) == NULL || callee_of(term)->level == 0) &&
                     (term->kind != TERM_CLOSURE || term->closure.symbol->captures.count == 0);
    return is_strict ? partial_operation(t, term) : partial_whole(t, term);
}
