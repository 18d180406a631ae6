/* Constraints 2 and 3: arcs that may be enabled together agree on where they lead, and keep their
 * assignments apart. */
#include "compiler/sema/logic/formula.h"
#include "compiler/sema/pcm/rules.h"

#include <stdlib.h>

static const char *target_text(Arena *arena, const Arc *arc) {
    static const char *const kinds[] = {"", "history ", "deep history "};
    return arena_format(arena, "%s%s", kinds[arc->syntax->history], arc->target->label);
}

static const char *target_conflict(Arena *arena, const Arc *a, const Arc *b) {
    if (a->target == NULL || b->target == NULL || states_concurrent(a->target, b->target) ||
        (a->target == b->target && a->syntax->history == b->syntax->history))
        return NULL;
    return arena_format(arena, "lead to different states, '%s' and '%s'", target_text(arena, a),
                        target_text(arena, b));
}

static const char *variable_conflict(Arena *arena, const Arc *writer, const Arc *other) {
    Symbols reads = {0}, writes = {0};
    for (size_t i = 0; writer->effect.changes.count > 0 && i < other->effect.changes.count; i++) {
        note_reads(arena, &reads, other->effect.changes.items[i].value);
        PUSH(arena, writes, other->effect.changes.items[i].variable);
    }
    EACH (i, writer->effect.changes) {
        const Symbol *variable = writer->effect.changes.items[i].variable;
        if (has_symbol(writes, variable))
            return arena_format(arena, "both assign '%s'", variable->word.name);
        if (has_symbol(reads, variable))
            return arena_format(arena, "one assigns '%s', which an assignment of the other reads",
                                variable->word.name);
    }
    return NULL;
}

/* The two arcs have one set of arguments, whatever they call them. */
static Question both_enabled(Sema *sema, const Arc *a, const Arc *b) {
    Question question = new_question(sema);
    const Substitution *shared = NULL;
    for (size_t i = 0; i < a->arguments.count && i < b->arguments.count; i++) {
        Variable *variable = a->arguments.items[i];
        const Term *term = NEW(sema->arena, Term, TERM_VARIABLE, variable->type,
                               variable->word.span, .variable = variable);
        shared = substitute(&question.expander, b->arguments.items[i], term, shared);
    }
    require_guard(&question, a->guard, NULL);
    require_guard(&question, b->guard, shared);
    return question;
}

typedef struct {
    Sema *sema;
    Chart *chart;
    Map blamed; /* one message for an arc is enough */
} Prover;

static void report_conflict(Prover *p, const ArcPair *pair, int constraint, const char *conflict,
                            const Question *question, Answer answer) {
    Diagnostics *diag = p->sema->diag;
    const Arc *a = pair->first, *b = pair->second;
    const char *arcs = a->source == b->source
                           ? arena_format(p->sema->arena, "two arcs of '%s' on '%s'",
                                          a->source->label, a->event->word.name)
                           : arena_format(p->sema->arena, "the arcs of '%s' and '%s' on '%s'",
                                          a->source->label, b->source->label, a->event->word.name);
    if (answer == UNDECIDED)
        PUSH(
            p->sema->arena, p->chart->doubts,
            ((Doubt){a, b,
                     arena_format(p->sema->arena, "%s are both enabled, and %s", arcs, conflict)}));
    if (map_get(&p->blamed, b) != NULL && (answer == UNDECIDED || map_get(&p->blamed, b) == b))
        return;
    map_put(p->sema->arena, &p->blamed, b, answer == UNDECIDED ? (void *)p : b);
    if (answer == UNDECIDED) {
        diag_warning(diag, WARN_UNDECIDED, b->syntax->span,
                     "%s may both be enabled, and %s; this is checked when it runs, since %s", arcs,
                     conflict, describe_doubt(question));
    } else {
        const char *witness = describe_witness(question);
        diag_error(diag, b->syntax->span, "constraint %d: %s are both enabled%s%s, and %s",
                   constraint, arcs, *witness != '\0' ? " when " : "", witness, conflict);
    }
    diag_note(diag, a->syntax->span, "the other arc is here");
}

static void judge_pair(Prover *p, Arc *one, Arc *other) {
    Arena *arena = p->sema->arena;
    ArcPair pair = {one->index < other->index ? one : other,
                    one->index < other->index ? other : one, true};
    const char *conflict = target_conflict(arena, pair.first, pair.second);
    int constraint = conflict != NULL ? 2 : 3;
    conflict = conflict != NULL ? conflict : variable_conflict(arena, pair.first, pair.second);
    conflict = conflict != NULL ? conflict : variable_conflict(arena, pair.second, pair.first);
    /* Without a conflict, the answer only makes the generated code simpler. */
    if (conflict != NULL || !states_concurrent(one->source, other->source)) {
        Question question = both_enabled(p->sema, pair.first, pair.second);
        Answer answer = answer_question(&question, conflict != NULL);
        pair.together = answer != NEVER_TRUE;
        if (pair.together && conflict != NULL)
            report_conflict(p, &pair, constraint, conflict, &question, answer);
    }
    if (!pair.together) {
        PUSH(arena, one->excluded, other);
        PUSH(arena, other->excluded, one);
    }
    PUSH(arena, one->event->pairs, pair);
}

static int by_source(const void *first, const void *second) {
    const Arc *a = *(Arc *const *)first, *b = *(Arc *const *)second;
    if (a->source != b->source)
        return a->source->index < b->source->index ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

Arcs arcs_by_source(Arena *arena, const Event *event) {
    if (event->arcs.count < 2)
        return event->arcs;
    Arcs arcs = {arena_copy(arena, event->arcs.items, event->arcs.count * sizeof(Arc *)),
                 event->arcs.count};
    qsort(arcs.items, arcs.count, sizeof(Arc *), by_source);
    return arcs;
}

/* The first of the sorted arcs whose source is not before that index. */
static size_t first_from(Arcs arcs, size_t index) {
    size_t low = 0;
    for (size_t high = arcs.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (arcs.items[middle]->source->index < index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Visits only the pairs whose sources can be active at once, so a flat chart takes linear time. */
static void judge_event(Prover *p, const Event *event) {
    if (event->arcs.count < 2)
        return;
    Arcs arcs = arcs_by_source(p->sema->arena, event);
    EACH (i, arcs) {
        const State *state = arcs.items[i]->source;
        for (size_t j = i + 1; j < arcs.count && arcs.items[j]->source->index < state->end; j++)
            judge_pair(p, arcs.items[i], arcs.items[j]);
        for (; state->parent != NULL; state = state->parent)
            for (size_t j = first_from(arcs, state->end);
                 state->parent->is_parallel && j < arcs.count &&
                 arcs.items[j]->source->index < state->parent->end;
                 j++)
                judge_pair(p, arcs.items[i], arcs.items[j]);
    }
}

void check_determinism(Sema *sema, Chart *chart) {
    Prover prover = {sema, .chart = chart};
    EACH (i, chart->events)
        judge_event(&prover, chart->events.items[i]);
}
