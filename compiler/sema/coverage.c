/* Whether equations can be reached, and whether they leave any arguments unmatched. This is the
 * usefulness test of L. Maranget, "Warnings for pattern matching". It errs toward "useful". */
#include "compiler/sema/checker.h"

/* A row of patterns; NULL in `match` stands for anything. */
typedef struct Row {
    const Match *match;
    const struct Row *rest;
} Row;

typedef LIST(const Row *) Rows;

typedef struct {
    Arena arena;
    long budget; /* the test is exponential at worst */
} Coverage;

static bool is_any(const Match *match) {
    return match == NULL || match->kind == MATCH_ANY;
}

/* Whether the pattern is exactly one alternative of its type; `*which` then tells it from the
 * others. A sequence is either empty or a first element with a rest. */
static bool is_alternative(const Match *match, int64_t *which) {
    if (match->kind == MATCH_CONSTRUCTOR)
        *which = match->constructor->ordinal;
    else if (match->kind == MATCH_EQUAL && match->term->kind == TERM_INT &&
             match->type->kind < TYPE_ANY)
        *which = match->term->integer;
    else if (match->kind == MATCH_SEQ && match->parts.count == 0)
        *which = 0;
    else if (match->kind == MATCH_PREFIX && match->parts.count == 2)
        *which = 1;
    else
        return false;
    return true;
}

static const Row *prefixed(Coverage *coverage, const Match *match, size_t arity, const Row *rest) {
    while (arity-- > 0)
        rest = NEW(&coverage->arena, Row, is_any(match) ? NULL : match->parts.items[arity], rest);
    return rest;
}

static bool is_useful(Coverage *coverage, Rows rows, const Row *row);

/* The test among the values that start with the same alternative as `sample`, or if that is NULL,
 * with one that no row names. */
static bool is_useful_for(Coverage *coverage, Rows rows, const Row *row, const Match *sample) {
    int64_t wanted = 0, which = 0;
    bool named = sample != NULL && is_alternative(sample, &wanted);
    size_t arity = named ? sample->parts.count : 0;
    Rows kept = {0};
    EACH (i, rows) {
        const Match *first = rows.items[i]->match;
        if (is_any(first) || (named && is_alternative(first, &which) && which == wanted)) {
            const Row *rest = prefixed(coverage, first, arity, rows.items[i]->rest);
            PUSH(&coverage->arena, kept, rest);
        }
    }
    return is_useful(coverage, kept, prefixed(coverage, row->match, arity, row->rest));
}

static uint64_t alternative_count(const Type *type) {
    if (type->kind == TYPE_DATA)
        return type->nominal->constructors.count;
    if (type->kind == TYPE_SEQ)
        return 2;
    if (type->kind != TYPE_BOOL && type->kind != TYPE_ENUM && type->kind != TYPE_INT)
        return UINT64_MAX;
    return type->members.count > 0 ? type->members.count
                                   : (uint64_t)type->high - (uint64_t)type->low + 1;
}

/* One pattern for each alternative that the rows start with. */
static Matches first_alternatives(Coverage *coverage, Rows rows) {
    Matches samples = {0};
    Map seen = {0};
    EACH (i, rows) {
        const Match *first = rows.items[i]->match;
        int64_t which = 0;
        if (is_any(first) || !is_alternative(first, &which) ||
            (first->type->kind == TYPE_INT && !type_has_integer(first->type, which)))
            continue;
        const char *key = arena_format(&coverage->arena, "%lld", (long long)which);
        if (map_get_text(&seen, key) == NULL) {
            map_put_text(&coverage->arena, &seen, key, key);
            PUSH(&coverage->arena, samples, (Match *)first);
        }
    }
    return samples;
}

/* Whether some arguments match `row` and none of `rows`. */
static bool is_useful(Coverage *coverage, Rows rows, const Row *row) {
    coverage->budget -= (long)rows.count + 1;
    if (rows.count == 0 || coverage->budget < 0)
        return true;
    if (row == NULL)
        return false;
    if (!is_any(row->match))
        return is_useful_for(coverage, rows, row, row->match);
    Matches samples = first_alternatives(coverage, rows);
    if (samples.count == 0 || samples.count != alternative_count(samples.items[0]->type))
        return is_useful_for(coverage, rows, row, NULL);
    EACH (i, samples)
        if (is_useful_for(coverage, rows, row, samples.items[i]))
            return true;
    return false;
}

static const Row *row_of(Coverage *coverage, Matches patterns) {
    return prefixed(coverage, &(Match){MATCH_SEQ, .parts = patterns}, patterns.count, NULL);
}

static bool has_unknown(Matches patterns) {
    EACH (i, patterns)
        if (patterns.items[i]->type->kind == TYPE_UNKNOWN || has_unknown(patterns.items[i]->parts))
            return true;
    return false;
}

void check_coverage(Sema *sema, Symbol *symbol) {
    const long budget = 200000;
    Coverage coverage = {.budget = budget};
    Rows rows = {0};
    EACH (i, symbol->equations) {
        const Clause *equation = &symbol->equations.items[i];
        if (equation->patterns.count != symbol->parameters.count || has_unknown(equation->patterns))
            continue;
        const Row *row = row_of(&coverage, equation->patterns);
        if (!is_useful(&coverage, rows, row))
            diag_warning(sema->diag, WARN_UNREACHABLE, equation->syntax->names.items[0].span,
                         "this equation of '%s' is never used: earlier ones match all that it does",
                         symbol->word.name);
        PUSH(&coverage.arena, rows, row);
    }
    coverage.budget = budget;
    symbol->exhaustive =
        !is_useful(&coverage, rows, prefixed(&coverage, NULL, symbol->parameters.count, NULL));
    arena_free(&coverage.arena);
}
