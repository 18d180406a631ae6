/* Looking through `let`, `cases` and calls, alike for a partial value and for a narrowing. */
#include "compiler/sema/vdm/implicit/implicit.h"

#include <string.h>

enum { DEEPEST_CALL = 16 };

Term *translate(Translation *t, Term *term, Reading reading) {
    return reading == AS_VALUE ? partial_term(t, term) : narrowing(t, term, reading == AS_TRUE);
}

static Term *undecided(Checker *c, Span span, Reading reading) {
    return reading == AS_VALUE ? undecided_term(c, span) : truth_term(c, span, true);
}

static Term *plainly(Checker *c, Term *term, Reading reading) {
    if (reading == AS_VALUE)
        return boxed_term(c, term);
    term = retyped(c, term, &vdm_bool);
    return reading == AS_TRUE ? term : not_term(c, term);
}

bool is_naming(const Match *match, bool may_narrow) {
    EACH (i, match->parts)
        if (!is_naming(match->parts.items[i], may_narrow))
            return false;
    return match->kind == MATCH_ANY || match->kind == MATCH_TUPLE ||
           match->kind == MATCH_CONSTRUCTOR ||
           (match->kind == MATCH_TYPE &&
            (may_narrow || type_within(match->type, match->parts.items[0]->type)));
}

void name_parts(Translation *t, const Match *match, Term *partial, Variables *lets) {
    Checker *c = t->c;
    if (partial != NULL && (match->variable != NULL || match->parts.count > 0))
        partial = hold(c, lets, partial);
    if (match->variable != NULL)
        map_put(c->arena, &t->partial, match->variable, partial);
    EACH (i, match->parts) {
        const Match *part = match->parts.items[i];
        Term *own = partial == NULL ? NULL
                    : match->kind == MATCH_TYPE
                        ? viewed_term(t, partial, match->type, part->type)
                        : derived_term(c, SP_PART_OF, partial,
                                       ordinal_term(c, partial->span, (int64_t)i + 1));
        name_parts(t, part, own, lets);
    }
}

static Term *within_let(Translation *t, const Term *term, Reading reading) {
    Checker *c = t->c;
    Term *value = term->arguments.items[0], *body = term->arguments.items[1];
    if (!is_open(t, value))
        return bound_term(c, term->variable, value, translate(t, body, reading));
    Variables lets = {0};
    const Match *name = variable_match(c, term->variable);
    name_parts(t, name, partial_term(t, value), &lets);
    body = translate(t, body, reading);
    name_parts(t, name, NULL, NULL);
    return close_lets(c, lets, body);
}

/* Whether it only takes its subjects apart, or else fails. */
static bool is_destructuring(const Term *cases) {
    Clauses alternatives = cases->alternatives;
    bool may_narrow = alternatives.count == 2 && alternatives.items[1].term->kind == TERM_FAIL;
    EACH (i, alternatives.items[0].patterns)
        if (!is_naming(alternatives.items[0].patterns.items[i], may_narrow))
            return false;
    return true;
}

static Term *within_destructuring(Translation *t, const Term *cases, Reading reading) {
    const Clause *clause = &cases->alternatives.items[0];
    Evaluation e = evaluate_operands(t, cases);
    EACH (i, clause->patterns)
        name_parts(t, clause->patterns.items[i], e.operands.items[i], &e.lets);
    Term *body = translate(t, clause->term, reading);
    EACH (i, clause->patterns)
        name_parts(t, clause->patterns.items[i], NULL, NULL);
    return close_lets(t->c, e.lets, body);
}

/* Whether the subject matches, for a pattern that tests a type or a constant; otherwise NULL. */
static Term *match_test(Checker *c, const Match *match, Term *subject) {
    if (match->kind == MATCH_TYPE && is_naming(match->parts.items[0], false))
        return is_term(c, subject, match->parts.items[0]->type);
    bool is_constant = match->kind == MATCH_TEST && match->parts.count == 0;
    return is_constant ? bound_term(c, match->variable, subject, match->term) : NULL;
}

/* An `if` that takes the first alternative apart and leaves the others to a `cases`; or NULL. */
static Term *as_conditional(Checker *c, const Term *cases) {
    Clause first = cases->alternatives.items[0];
    if (cases->arguments.count != 1 || cases->alternatives.count < 2 || first.patterns.count != 1)
        return NULL;
    Term *test = match_test(c, first.patterns.items[0], cases->arguments.items[0]);
    if (test == NULL)
        return NULL;
    Term *then = first.term, *rest = copy_term(c, cases);
    if (first.patterns.items[0]->kind == MATCH_TYPE) {
        then = cases_term(c, cases->span, cases->arguments.items[0]);
        add_alternative(c, then, first.patterns.items[0], first.term);
        add_failure(c, then, cases->span, "no case matches %v");
        unite_branches(c, then);
    }
    rest->alternatives.items++;
    rest->alternatives.count--;
    return if_term(c, test, then, rest);
}

static Term *within_cases(Translation *t, Term *cases, Reading reading) {
    Checker *c = t->c;
    Slots all = parts_of(c->arena, cases, true);
    for (size_t i = parts_of(c->arena, cases, false).count; i < all.count; i++)
        if (is_open(t, *all.items[i]))
            return NULL;
    bool has_open_subject = false;
    EACH (i, cases->arguments)
        has_open_subject |= is_open(t, cases->arguments.items[i]);
    if (has_open_subject && is_destructuring(cases))
        return within_destructuring(t, cases, reading);
    Term *conditional = has_open_subject && reading != AS_VALUE ? as_conditional(c, cases) : NULL;
    if (conditional != NULL)
        return translate(t, conditional, reading);
    Evaluation e = evaluate_operands(t, cases);
    EACH (i, e.plain->alternatives) {
        Term **body = &e.plain->alternatives.items[i].term;
        *body = translate(t, *body, reading);
    }
    return close_lets(
        c, e.lets,
        if_term(c, e.known, unite_branches(c, e.plain), undecided(c, cases->span, reading)));
}

/* `let ... be st` chooses the same whatever its body says. */
static Term *within_choice(Translation *t, const Term *term, Reading reading) {
    Term *choice = copy_term(t->c, term);
    choice->arguments.items[0] = truth_term(t->c, term->span, true);
    if (is_open(t, choice))
        return NULL;
    choice->arguments.items[0] = translate(t, term->arguments.items[0], reading);
    choice->arguments.items[1] = plainly(t->c, term->arguments.items[1], reading);
    return unite_branches(t->c, choice);
}

/* A function's body as it is read for some partial arguments. All such calls share it. */
typedef struct Variant {
    Symbol *symbol;
    Reading reading;
    const Machine *module;
    const bool *is_partial;
    struct Variant *next;
} Variant;

/* Its last parameter is the place of the call, which tells its choices from those of other calls.
 */
static void define_variant(const Translation *user, const Symbol *callee, const Variant *variant) {
    Checker *c = user->c;
    Symbol *symbol = variant->symbol;
    Translation t = new_translation(c, callee->word.span, variant->module);
    EACH (i, callee->arguments) {
        Variable *own = callee->arguments.items[i];
        Variable *parameter =
            variant->is_partial[i] ? new_variable(c, own->word.name, t.span, &type_any) : own;
        PUSH(c->arena, symbol->arguments, parameter);
        if (parameter != own)
            map_put(c->arena, &t.partial, own, variable_term(c, parameter, t.span));
    }
    PUSH(c->arena, symbol->arguments, new_variable(c, "place", t.span, &type_any));
    t.caller = variable_term(c, LAST(symbol->arguments), t.span);
    EACH (i, symbol->arguments)
        PUSH(c->arena, symbol->parameters, symbol->arguments.items[i]->type);
    t.depth = user->depth + 1;
    symbol->body = translate(&t, callee->body, variant->reading);
}

/* NULL for a recursive call, which is only made once its arguments are plain. */
static Symbol *variant_for(Translation *t, const Term *call, Reading reading) {
    static const char *const prefixes[] = {"refute_", "narrow_", "partial_"};
    Checker *c = t->c;
    const Symbol *callee = call->symbol;
    if (callee->kind != SYMBOL_FUNCTION || callee->level > 0 || callee->body == NULL ||
        callee->gap != NULL || t->depth == DEEPEST_CALL)
        return NULL;
    size_t count = call->arguments.count;
    bool *is_partial = NEW_ARRAY(c->arena, bool, count + 1);
    EACH (i, call->arguments)
        is_partial[i] = is_open(t, call->arguments.items[i]);
    const Machine *module = narrowed_module(t->module, callee);
    Variant *first = map_get(&t->searches->variants, callee);
    for (const Variant *known = first; known != NULL; known = known->next)
        if (known->symbol->body == NULL ||
            (known->reading == reading && known->module == module &&
             memcmp(known->is_partial, is_partial, count * sizeof *is_partial) == 0))
            return known->symbol->body != NULL ? known->symbol : NULL;
    Symbol *symbol =
        new_helper(c, prefixes[reading], callee->word, reading == AS_VALUE ? &type_any : &vdm_bool);
    Variant *variant = NEW(c->arena, Variant, symbol, reading, module, is_partial, first);
    map_put(c->arena, &t->searches->variants, callee, variant);
    define_variant(t, callee, variant);
    return symbol;
}

static Term *variant_call(Translation *t, Symbol *variant, const Evaluation *e) {
    Term *call = NEW(t->c->arena, Term, TERM_CALL, variant->result, t->span, .symbol = variant);
    EACH (i, e->operands) {
        bool is_boxed = variant->parameters.items[i] == &type_any;
        PUSH(t->c->arena, call->arguments, (is_boxed ? e->operands : e->plain->arguments).items[i]);
    }
    Term *place = place_term(t);
    PUSH(t->c->arena, call->arguments, place);
    return call;
}

/* The result of an implicit function is an unknown of the same search. */
static Term *within_call(Translation *t, const Term *call, Reading reading) {
    Checker *c = t->c;
    const Goal *goal = map_get(&t->searches->functions, call->symbol);
    bool is_joint = reaches_choice(c->sema, t->module, call->symbol);
    Symbol *variant = goal == NULL ? variant_for(t, call, reading) : NULL;
    if (goal != NULL ? !is_joint || reading != AS_VALUE : variant == NULL)
        return NULL;
    Evaluation e = evaluate_operands(t, call);
    Term *body = goal != NULL ? if_term(c, e.known, entry_call(c, goal, e.plain->arguments),
                                        undecided_term(c, call->span))
                              : variant_call(t, variant, &e);
    return close_lets(c, e.lets,
                      is_joint ? body : if_term(c, e.known, plainly(c, e.plain, reading), body));
}

/* A check that is passed over here is made when the values are plain. */
Term *translate_within(Translation *t, Term *term, Reading reading) {
    if (term->kind == TERM_ASSERT || term->kind == TERM_MEASURE)
        return translate(t, term->arguments.items[1], reading);
    if (term->kind == TERM_CONVERT && term->role == NULL)
        return translate(t, term->arguments.items[0], reading);
    return term->kind == TERM_LET      ? within_let(t, term, reading)
           : term->kind == TERM_CASES  ? within_cases(t, term, reading)
           : term->kind == TERM_CHOICE ? within_choice(t, term, reading)
           : term->kind == TERM_CALL   ? within_call(t, term, reading)
                                       : NULL;
}
