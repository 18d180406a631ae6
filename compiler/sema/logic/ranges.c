/* Decides a formula by splitting the ranges of its unknowns until it is true or false on each box.
 */
#include "compiler/base/interval.h"
#include "compiler/sema/logic/formula.h"

enum { SEARCH_BUDGET = 2000000 }; /* evaluations of one node */

typedef struct {
    Interval *box;
    long budget;
    const Formula *open; /* the first comparison that the latest evaluation left undecided */
} Search;

static Interval compare(FormulaKind kind, Interval a, Interval b) {
    if (kind == FORMULA_LESS)
        return (Interval){a.high < b.low, a.low < b.high};
    return (Interval){a.low == a.high && b.low == b.high && a.low == b.low,
                      a.low <= b.high && b.low <= a.high};
}

static Interval evaluate(Search *search, const Formula *formula) {
    search->budget--;
    if (formula->kind == FORMULA_INTEGER)
        return (Interval){formula->integer, formula->integer};
    if (formula->kind == FORMULA_UNKNOWN)
        return search->box[formula->integer];
    const Formula *open = search->open;
    Interval a = evaluate(search, formula->parts[0]), result;
    bool total = true;
    if (formula->kind == FORMULA_IF && a.low == a.high) {
        result = evaluate(search, formula->parts[a.low != 0 ? 1 : 2]);
    } else if (formula->kind == FORMULA_IF) {
        search->open = search->open != NULL ? search->open : formula->parts[0];
        Interval then = evaluate(search, formula->parts[1]);
        result = interval_hull(then, evaluate(search, formula->parts[2]));
    } else if (formula->kind >= FORMULA_EQUAL) {
        result = compare(formula->kind, a, evaluate(search, formula->parts[1]));
        search->open = search->open != NULL ? search->open : formula;
    } else {
        result = interval_apply((IntervalOp)formula->kind, a, evaluate(search, formula->parts[1]),
                                &total);
    }
    if (result.low == result.high)
        search->open = open;
    return result;
}

static uint64_t width(Interval range) {
    return (uint64_t)range.high - (uint64_t)range.low;
}

static Interval *widest_in(const Search *search, const Formula *formula, Interval *widest) {
    if (formula->kind == FORMULA_UNKNOWN) {
        Interval *range = &search->box[formula->integer];
        return width(*range) > (widest != NULL ? width(*widest) : 0) ? range : widest;
    }
    for (int i = 0; i < 3 && formula->parts[i] != NULL; i++)
        widest = widest_in(search, formula->parts[i], widest);
    return widest;
}

/* The least value of the upper part: at a constant that the range is compared with if there is one,
 * else at zero, else in the middle. */
static int64_t split_point(const Formula *open, Interval range) {
    for (int i = 0; open->kind != FORMULA_UNKNOWN && i < 2; i++) {
        if (open->parts[i]->kind != FORMULA_INTEGER || open->parts[!i]->kind != FORMULA_UNKNOWN)
            continue;
        int64_t constant = open->parts[i]->integer;
        if (constant >= range.low && constant <= range.high)
            return constant + (constant == range.low);
    }
    return range.low < 0 && range.high >= 0 ? 0 : range.low + (int64_t)(width(range) / 2) + 1;
}

/* Leaves the box where the formula is true, if it finds one. */
static Answer search_box(Search *search, const Formula *formula) {
    search->open = NULL;
    Interval truth = evaluate(search, formula);
    if (truth.low == truth.high)
        return truth.low != 0 ? SOMETIMES_TRUE : NEVER_TRUE;
    if (search->budget < 0)
        return UNDECIDED;
    const Formula *open = search->open != NULL ? search->open : formula;
    Interval *range = widest_in(search, open, NULL);
    if (range == NULL)
        return NEVER_TRUE; /* only a zero divisor leaves a point undecided, and that fails the guard
                            */
    Interval whole = *range;
    int64_t point = split_point(open, whole);
    Interval parts[] = {{whole.low, point - 1}, {point, whole.high}};
    for (int turn = 0; turn < 2; turn++) {
        *range = parts[turn ^ (point <= 0)];
        Answer answer = search_box(search, formula);
        if (answer != NEVER_TRUE)
            return answer;
    }
    *range = whole;
    return NEVER_TRUE;
}

static bool has_real(const Formula *formula) {
    for (int i = 0; i < 3 && formula->parts[i] != NULL; i++)
        if (has_real(formula->parts[i]))
            return true;
    return formula->kind == FORMULA_REAL;
}

Answer search_ranges(Question *question) {
    Search search = {NEW_ARRAY(question->expander.sema->arena, Interval, question->unknowns.count),
                     SEARCH_BUDGET, NULL};
    EACH (i, question->unknowns) {
        const Type *type = question->unknowns.items[i].term->type;
        if (type->kind == TYPE_REAL)
            return UNDECIDED;
        search.box[i] = (Interval){type->low, type->high};
    }
    Answer answer =
        has_real(question->formula) ? UNDECIDED : search_box(&search, question->formula);
    EACH (i, question->unknowns) {
        Interval range = search.box[i];
        question->unknowns.items[i].value = range.low > 0    ? range.low
                                            : range.high < 0 ? range.high
                                                             : 0;
    }
    return answer;
}
