/* A quantifier over a few listed values is spelt out. One over a range or a type becomes a
 * quantifier of the solver's own. */
#include "compiler/sema/logic/symbolic.h"

enum { MOST_SPELT_OUT = 16 };

bool is_quantified(const Prover *p, const char *text) {
    return p->quantifiers > 0 && strstr(text, "bound") != NULL;
}

/* These give the condition that the binders from `at` on have no witness: no values that an
 * `exists` is true of, or a `forall` false. They give NULL if they cannot tell. */
static const char *lacks_witness(Prover *p, const Term *term, size_t at);

static const char *is_no_witness(Prover *p, const Term *term) {
    const Term *guard = term->generator->guard;
    const char *passes = guard != NULL ? evaluate_symbolic(p, guard)->text : "true";
    const char *holds = term->kind == TERM_FORALL
                            ? evaluate_when(p, passes, true, term->arguments.items[0])->text
                            : "false";
    return arena_format(p->arena, "(=> %s %s)", passes, holds);
}

static const char *lacks_witness_at(Prover *p, const Term *term, size_t at, const Symbolic *value,
                                    const char *is_bound) {
    const Binder *binder = &term->generator->binders.items[at];
    const Match name = {MATCH_ANY, .variable = binder->variables.items[0]};
    Strings conditions = {0};
    PUSH(p->arena, conditions, is_bound);
    if (!add_symbolic_match(p, &conditions, &name, value) ||
        (binder->pattern != NULL && !add_symbolic_match(p, &conditions, binder->pattern, value)))
        return NULL;
    const char *matches = conjunction(p, conditions), *path = p->path;
    if (matches == NULL)
        return NULL;
    p->path = arena_format(p->arena, "(and %s %s)", path, matches);
    const char *rest = lacks_witness(p, term, at + 1);
    p->path = path;
    return rest != NULL ? arena_format(p->arena, "(=> %s %s)", matches, rest) : NULL;
}

static const char *spelt_out(Prover *p, const Term *term, size_t at, Symbolics values) {
    Strings all = {0};
    EACH (i, values) {
        const char *one = lacks_witness_at(p, term, at, values.items[i], "true");
        PUSH(p->arena, all, one);
    }
    return conjunction(p, all);
}

static void keep_spoiler(Span *spoiler, Span earlier, Span own) {
    *spoiler = earlier;
    spoil(spoiler, own);
}

/* One unknown cannot stand for a term that varies with the variable, so doubt within voids both
 * answers. `ends` is empty for a whole type. */
static const char *by_solver(Prover *p, const Term *term, size_t at, Symbolics ends) {
    const Type *type = term->generator->binders.items[at].variables.items[0]->type;
    const char *sort = NULL;
    const Symbolic *variable = new_quantified(p, ends.count > 0 ? &vdm_int : type, &sort);
    if (variable == NULL)
        return NULL;
    Span witness = p->spoils_witness, proof = p->spoils_proof;
    p->spoils_witness = p->spoils_proof = (Span){0};
    p->quantifiers++;
    const char *is_bound = ends.count == 0
                               ? symbolic_membership(p, variable, type)
                               : arena_format(p->arena, "(<= %s %s %s)", ends.items[0]->text,
                                              variable->text, ends.items[1]->text);
    const char *body = lacks_witness_at(p, term, at, variable, is_bound);
    p->quantifiers--;
    Span doubt = p->spoils_proof.source != NULL ? p->spoils_proof : p->spoils_witness;
    keep_spoiler(&p->spoils_witness, witness, doubt);
    keep_spoiler(&p->spoils_proof, proof, doubt);
    return body != NULL
               ? arena_format(p->arena, "(forall ((%s %s)) %s)", variable->text, sort, body)
               : NULL;
}

static const char *over_range(Prover *p, const Term *term, size_t at, const Term *low,
                              const Term *high) {
    Symbolics values = {0};
    if (low->kind == TERM_INT && high->kind == TERM_INT &&
        (uint64_t)high->integer - (uint64_t)low->integer < MOST_SPELT_OUT) {
        for (int64_t i = 0; i <= high->integer - low->integer; i++)
            PUSH(p->arena, values, symbolic_integer(p, &vdm_int, low->integer + i));
        return spelt_out(p, term, at, values);
    }
    const Symbolic *ends[2];
    ends[0] = evaluate_symbolic(p, low);
    ends[1] = evaluate_symbolic(p, high);
    return ends[0]->sort == SORT_INT && ends[1]->sort == SORT_INT
               ? by_solver(p, term, at, (Symbolics){ends, 2})
               : NULL;
}

static const char *lacks_witness(Prover *p, const Term *term, size_t at) {
    if (at == term->generator->binders.count)
        return is_no_witness(p, term);
    const Binder *binder = &term->generator->binders.items[at];
    if (binder->kind == BINDER_RANGE)
        return over_range(p, term, at, binder->low, binder->high);
    if (binder->kind != BINDER_COLLECTION)
        return NULL;
    if (binder->collection->kind == TERM_FAIL) /* a type without an end */
        return by_solver(p, term, at, (Symbolics){0});
    const Term *set = listed_set(binder->collection);
    if (set == NULL || set->arguments.count > MOST_SPELT_OUT)
        return NULL;
    if (set->op == OP_RANGE)
        return over_range(p, term, at, set->arguments.items[0], set->arguments.items[1]);
    Symbolics values = {0};
    EACH (i, set->arguments) {
        const Symbolic *value = evaluate_symbolic(p, set->arguments.items[i]);
        PUSH(p->arena, values, value);
    }
    return spelt_out(p, term, at, values);
}

const Symbolic *evaluate_quantifier(Prover *p, const Term *term) {
    const char *none = lacks_witness(p, term, 0);
    return none == NULL
               ? NULL
               : symbolic(p, SORT_BOOL, term->kind == TERM_FORALL ? "%s" : "(not %s)", none);
}
