/* Warns of update sets that are inconsistent whenever their rule is reached. */
#include "compiler/sema/expand.h"

/* An update that a rule is sure to make, with its terms expanded. */
typedef struct {
    const Term *target, *value;
    Span span; /* in the rule at hand: the update, or the call that makes it */
} Certain;

typedef LIST(Certain) Certains;

/* Comparing is quadratic, and a longer list rarely tells more. */
enum { MOST_CERTAIN = 128, CLASH_BUDGET = 100000 };

static Certains certain_updates(Expander *expander, const Rule *rule,
                                const Substitution *substitution);

static bool is_constant(const Term *term) {
    if (term->kind == TERM_CONSTRUCT)
        return term->arguments.count == 0;
    return term->kind >= TERM_INT && term->kind <= TERM_UNDEF;
}

static bool surely_differ(Expander *expander, const Term *a, const Term *b) {
    if (is_constant(a) && is_constant(b))
        return (a->kind == b->kind || a->kind == TERM_UNDEF || b->kind == TERM_UNDEF) &&
               !terms_agree(expander, a, b) && expander->budget > 0;
    int64_t offset_a = 0, offset_b = 0;
    const Term *base_a = split_offset(expander, a, &offset_a);
    const Term *base_b = split_offset(expander, b, &offset_b);
    if (base_a == NULL || base_b == NULL)
        return base_a == base_b && offset_a != offset_b;
    return offset_a != offset_b && terms_agree(expander, base_a, base_b);
}

static void warn_of_pair(Expander *expander, const Certain *first, const Certain *second) {
    if (!terms_agree(expander, first->target, second->target) ||
        !surely_differ(expander, first->value, second->value))
        return;
    Diagnostics *diag = expander->sema->diag;
    diag_warning(diag, WARN_INCONSISTENT, second->span,
                 "inconsistent update set: this gives '%s' another value than a parallel update "
                 "does, so the step fails",
                 second->target->symbol->word.name);
    diag_note(diag, first->span,
              first->span.start == second->span.start
                  ? "the other update is the same one, for another value of its 'forall'"
                  : "the other update is here");
}

static Certains in_parallel(Expander *expander, Rules parts, const Substitution *substitution) {
    Certains all = {0};
    EACH (i, parts) {
        Certains part = certain_updates(expander, parts.items[i], substitution);
        size_t earlier = all.count;
        EACH (j, part) {
            /* A clash within a procedure is reported there, not at each call. */
            for (size_t k = 0; k < earlier && expander->calls == 0; k++)
                warn_of_pair(expander, &all.items[k], &part.items[j]);
            if (all.count < MOST_CERTAIN)
                PUSH(expander->sema->arena, all, part.items[j]);
        }
    }
    return all;
}

/* Only the last rule's updates are sure to stand, and it reads another state. */
static Certains in_sequence(Expander *expander, Rules parts, const Substitution *substitution) {
    Certains last = {0}, kept = {0};
    EACH (i, parts)
        if (parts.items[i]->kind != RULE_RESULT)
            last = certain_updates(expander, parts.items[i], substitution);
    EACH (i, last) {
        bool settled = is_constant(last.items[i].value);
        EACH (j, last.items[i].target->arguments)
            settled &= is_constant(last.items[i].target->arguments.items[j]);
        if (settled)
            PUSH(expander->sema->arena, kept, last.items[i]);
    }
    return kept;
}

static Certains in_call(Expander *expander, const Rule *rule, const Substitution *substitution) {
    const Term *call = expand_term(expander, rule->target, substitution);
    Clauses equations = rule->target->symbol->equations;
    if (equations.count == 0 || expander->calls == DEEPEST_EXPANSION || call->kind != TERM_CALL ||
        !substitute_arguments(expander, &equations.items[0], call->arguments, &substitution))
        return (Certains){0};
    expander->calls++;
    Certains updates = certain_updates(expander, equations.items[0].rule, substitution);
    expander->calls--;
    EACH (i, updates)
        updates.items[i].span = rule->span;
    return updates;
}

static bool has_several_values(const Binder *binder) {
    const Type *type = binder->variables.items[0]->type;
    return binder->kind == BINDER_TYPE && type->low < type->high;
}

/* Tries the body for two values of each variable in turn. */
static void warn_in_forall(Expander *expander, const Rule *rule, const Substitution *substitution) {
    Binders binders = rule->generator->binders;
    bool sure = expander->calls == 0;
    EACH (i, binders)
        sure &= has_several_values(&binders.items[i]);
    for (size_t i = 0; sure && i < binders.count; i++) {
        const Variable *variable = binders.items[i].variables.items[0];
        Certains tries[2];
        expander->calls++;
        for (int high = 0; high < 2; high++) {
            const Term *value = NEW(expander->sema->arena, Term, TERM_INT, variable->type,
                                    .integer = high ? variable->type->high : variable->type->low);
            tries[high] = certain_updates(expander, rule->parts.items[0],
                                          substitute(expander, variable, value, substitution));
        }
        expander->calls--;
        EACH (j, tries[0])
            EACH (k, tries[1])
                warn_of_pair(expander, &tries[0].items[j], &tries[1].items[k]);
    }
}

static Certains certain_updates(Expander *expander, const Rule *rule,
                                const Substitution *substitution) {
    Certains updates = {0};
    if (--expander->budget < 0)
        return updates;
    if (rule->kind == RULE_PARALLEL)
        return in_parallel(expander, rule->parts, substitution);
    if (rule->kind == RULE_SEQUENTIAL)
        return in_sequence(expander, rule->parts, substitution);
    if (rule->kind == RULE_CALL)
        return in_call(expander, rule, substitution);
    if (rule->kind == RULE_LET) {
        const Term *value = expand_term(expander, rule->term, substitution);
        /* Under a `seq`, the same term may mean another value than the variable does. */
        if (is_constant(value))
            substitution = substitute(expander, rule->variable, value, substitution);
        return certain_updates(expander, rule->parts.items[0], substitution);
    }
    if (rule->kind == RULE_FORALL)
        warn_in_forall(expander, rule, substitution);
    if (expander->calls == 0)
        EACH (i, rule->parts)
            certain_updates(expander, rule->parts.items[i], substitution);
    if (rule->kind == RULE_UPDATE) {
        Certain update = {expand_term(expander, rule->target, substitution),
                          expand_term(expander, rule->term, substitution), rule->span};
        if (update.target->kind == TERM_LOAD)
            PUSH(expander->sema->arena, updates, update);
    }
    return updates;
}

void warn_of_clashes(Sema *sema, const Rule *rule) {
    Expander expander = {sema, CLASH_BUDGET, 0};
    certain_updates(&expander, rule, NULL);
}
