/* The ways to narrow one unknown, in the order in which they are tried. Between them they leave
 * nothing out, unless they say that the round is cut. */
#include "runtime/unknown.h"

/* A range of up to this many values is tried to its end in every round. */
enum { SP_NARROW_RANGE = 64, SP_FIRST_STRIDE = 16 };

static bool sp_goes_on(SpDescent outcome) {
    return outcome == SP_REFUTED || outcome == SP_EXPLORED;
}

static SpDescent sp_cut(void) {
    sp_solver->is_cut = true;
    return SP_EXPLORED;
}

static SpDescent sp_try_value(size_t unknown, SpValue value, int64_t cost) {
    SpSearchMark mark = sp_search_mark();
    return sp_descend(mark, sp_fix(unknown, value), cost);
}

/* Consumes the value. */
static SpDescent sp_try_fact(size_t unknown, SpFact fact, SpValue value, int64_t cost) {
    SpSearchMark mark = sp_search_mark();
    sp_learn(unknown, fact, value);
    return sp_descend(mark, true, cost);
}

static SpDescent sp_try_bound(size_t unknown, SpFact side, int64_t rank, int64_t cost) {
    SpSearchMark mark = sp_search_mark();
    return sp_descend(mark, sp_bound(unknown, side, sp_number_of_rank(unknown, rank)), cost);
}

/* Consumes the set. */
static SpDescent sp_try_each(size_t unknown, SpRef set) {
    SpDescent outcome = SP_EXPLORED;
    for (SpCursor each = sp_cursor(set); sp_goes_on(outcome) && sp_more(&each);) {
        SpValue value = sp_next(&each);
        sp_steps_taken++;
        if (sp_admits(unknown, value))
            outcome = sp_try_value(unknown, value, 0);
    }
    sp_release(set);
    return outcome;
}

static int64_t sp_bits_in(int64_t number) {
    return number == 0 ? 0 : 1 + sp_bits_in(number / 2);
}

/* Consecutive values, in either direction. */
typedef struct {
    int64_t first;
    uint64_t span; /* to the last */
    bool ascends;
} SpRun;

static int64_t sp_value_in_run(SpRun run, uint64_t offset) {
    return (int64_t)(run.ascends ? (uint64_t)run.first + offset : (uint64_t)run.first - offset);
}

static bool sp_is_stretch_refuted(size_t unknown, SpRun run, uint64_t from, uint64_t to) {
    SpSearchMark mark = sp_search_mark();
    SpValue low = sp_int(sp_value_in_run(run, run.ascends ? from : to));
    SpValue high = sp_int(sp_value_in_run(run, run.ascends ? to : from));
    return sp_is_refuted(mark, sp_bound(unknown, SP_FACT_LOW, low) &&
                                   sp_bound(unknown, SP_FACT_HIGH, high));
}

/* Passes over whole stretches after `done` that the rules refute, in strides that grow and then
 * shrink. Simultaneous equations say little of a wide range, but much of a part of it. */
static uint64_t sp_gallop(size_t unknown, SpRun run, uint64_t done) {
    bool grows = true;
    for (uint64_t stride = SP_FIRST_STRIDE; stride >= SP_FIRST_STRIDE && done < run.span;) {
        uint64_t end = stride < run.span - done ? done + stride : run.span;
        if (sp_is_stretch_refuted(unknown, run, done + 1, end))
            done = end;
        else
            grows = false;
        stride = grows ? 2 * stride : stride / 2;
    }
    return done;
}

/* Only the values that are not refuted at once add to the cost of the next, which for a size is
 * steeper. */
static SpDescent sp_try_run(size_t unknown, uint32_t tag, int64_t first, int64_t last) {
    SpRun run;
    run.first = first;
    run.ascends = first < last;
    run.span = run.ascends ? (uint64_t)last - (uint64_t)first : (uint64_t)first - (uint64_t)last;
    bool is_size = sp_solver->unknowns[unknown].role == SP_AS_MEASURE;
    bool is_wide = run.span >= SP_NARROW_RANGE;
    int64_t survivors = 0, tried = 0;
    for (uint64_t at = 0; at <= run.span; at++) {
        int64_t cost = !is_wide ? 0 : is_size ? survivors : sp_bits_in(survivors);
        if (tried++ > sp_solver->width || cost > sp_solver->budget)
            return sp_cut();
        SpDescent outcome = sp_try_value(unknown, sp_tagged(tag, sp_value_in_run(run, at)), cost);
        if (!sp_goes_on(outcome))
            return outcome;
        survivors += outcome == SP_EXPLORED || (sp_solver->is_frugal && !is_size);
        if (tag == SP_INT && is_wide && tried >= SP_FIRST_STRIDE && (tried & (tried - 1)) == 0)
            at = sp_gallop(unknown, run, at);
    }
    return SP_EXPLORED;
}

static SpDescent sp_branch_on_integer(size_t unknown) {
    int64_t low = sp_rank_of_bound(unknown, SP_FACT_LOW);
    int64_t high = sp_rank_of_bound(unknown, SP_FACT_HIGH);
    if (low > high)
        return SP_EXPLORED;
    if (low >= 0 || high < 0)
        return sp_try_run(unknown, SP_INT, low >= 0 ? low : high, low >= 0 ? high : low);
    SpDescent outcome = sp_try_bound(unknown, SP_FACT_LOW, 0, 0);
    return sp_goes_on(outcome) ? sp_try_bound(unknown, SP_FACT_HIGH, -1, 0) : outcome;
}

/* The number with the fewest decimals, and of those the nearest to 0. */
static double sp_simplest_between(double low, double high) {
    if (low <= 0)
        return high >= 0 ? 0 : -sp_simplest_between(-high, -low);
    double scale = 1;
    for (int decimals = 0; decimals <= 22 && low * scale < 1e18; decimals++) {
        double below = (double)(int64_t)(low * scale);
        double candidate = below / scale >= low ? below / scale : (below + 1) / scale;
        if (candidate >= low && candidate <= high)
            return candidate;
        scale *= 10;
    }
    return low;
}

static SpDescent sp_branch_on_real(size_t unknown) {
    double low = sp_as_real(sp_number_of_rank(unknown, sp_rank_of_bound(unknown, SP_FACT_LOW)));
    double high = sp_as_real(sp_number_of_rank(unknown, sp_rank_of_bound(unknown, SP_FACT_HIGH)));
    SpValue simplest = sp_real(sp_simplest_between(low, high));
    SpDescent outcome = sp_try_value(unknown, simplest, 0);
    for (int side = 0; side < 2 && sp_goes_on(outcome); side++) {
        SpSearchMark mark = sp_search_mark();
        SpValue own = sp_partial(unknown);
        outcome = sp_descend(
            mark,
            sp_relate_numbers(SP_IS_LESS, side == 0 ? simplest : own, side == 0 ? own : simplest),
            1);
    }
    return outcome;
}

static SpDescent sp_branch_on_union(size_t unknown, SpRef types) {
    SpDescent outcome = SP_EXPLORED;
    for (int64_t i = 1; i <= sp_length(types) && sp_goes_on(outcome); i++) {
        SpSearchMark mark = sp_search_mark();
        sp_give_type(unknown, sp_item(types, i));
        outcome = sp_descend(mark, true, i > 1 && sp_solver->unknowns[unknown].depth > 2);
    }
    return outcome;
}

static bool sp_is_in_fact(SpValue element, size_t set, SpFact fact) {
    return sp_has_fact(set, fact) && sp_set_has(element, sp_fact(set, fact).as.ref);
}

/* The greatest element that is undecided is left out, and then put in. */
static SpDescent sp_branch_on_subset(size_t set, SpRef within) {
    int64_t at = sp_size(within);
    while (at > 0 && (sp_is_in_fact(sp_element(within, at), set, SP_FACT_HAS) ||
                      sp_is_in_fact(sp_element(within, at), set, SP_FACT_LACKS)))
        at--;
    sp_steps_taken += sp_size(within) - at;
    SpDescent outcome = SP_EXPLORED;
    for (int side = 0; side < 2 && at > 0 && sp_goes_on(outcome); side++) {
        SpSearchMark mark = sp_search_mark();
        outcome = sp_descend(
            mark,
            sp_confine_by(set, side == 0 ? SP_FACT_LACKS : SP_FACT_HAS, sp_element(within, at)), 0);
    }
    return outcome;
}

/* It has no more elements, or one more. Numbers are added in ascending order. */
static SpDescent sp_branch_on_open_set(size_t set, SpValue element_type) {
    SpValue has = sp_fact(set, SP_FACT_HAS), previous = sp_fact(set, SP_FACT_NEWEST);
    SpValue closed = sp_is_defined(has) ? sp_retain_value(has) : sp_ref(sp_set(0, NULL));
    SpDescent outcome = sp_try_value(set, closed, 0);
    if (sp_goes_on(outcome)) {
        SpSearchMark mark = sp_search_mark();
        size_t element = sp_new_unknown(SP_AS_ELEMENT, set, sp_undefined(), element_type);
        sp_learn(set, SP_FACT_NEWEST, sp_int((int64_t)element));
        bool is_possible =
            sp_confine(element, SP_FACT_BANNED, closed.as.ref) &&
            (!sp_is_defined(previous) ||
             sp_relate_numbers(SP_IS_LESS, sp_partial(sp_as_index(previous)), sp_partial(element)));
        size_t size = sp_unknown_measure(set, SP_FACT_SIZE);
        outcome = sp_descend(mark, is_possible,
                             sp_rank_of_bound(size, SP_FACT_LOW) <= sp_size(closed.as.ref));
    }
    sp_release_value(closed);
    return outcome;
}

/* A set keeps those of its elements that it may, and gains those that it must. */
static SpDescent sp_try_old(size_t unknown) {
    SpValue old = sp_retain_value(sp_fact(unknown, SP_FACT_OLD));
    for (SpFact fact = SP_FACT_WITHIN; fact <= SP_FACT_LACKS && sp_is_kind(old, SP_SET); fact++) {
        if (!sp_has_fact(unknown, fact))
            continue;
        SpRef set = sp_fact(unknown, fact).as.ref;
        sp_assign_value(&old, sp_ref(fact == SP_FACT_WITHIN ? sp_intersection(old.as.ref, set)
                                     : fact == SP_FACT_HAS
                                         ? sp_union(sp_retain(old.as.ref), sp_retain(set))
                                         : sp_difference(sp_retain(old.as.ref), set)));
    }
    SpDescent outcome = sp_try_value(unknown, old, 0);
    sp_release_value(old);
    return outcome;
}

static SpDescent sp_try_permutations(size_t seq, SpRef source) {
    SpSearchMark mark = sp_search_mark();
    sp_learn(seq, SP_FACT_TRIED, sp_bool(true));
    sp_learn(seq, SP_FACT_BAG, sp_ref(sp_retain(source)));
    return sp_descend(mark,
                      sp_fix(sp_unknown_measure(seq, SP_FACT_SIZE), sp_int(sp_length(source))), 0);
}

static bool sp_is_ascending(SpRef seq) {
    for (int64_t i = 1; i < sp_length(seq); i++)
        if (sp_compare(sp_item(seq, i), sp_item(seq, i + 1)) > 0)
            return false;
    return true;
}

/* An input, then a permutation or a subset of what the inputs hold, and then part by part. */
static SpDescent sp_guess_whole(size_t unknown, SpDescription d) {
    SpRef guesses = sp_guesses_of(sp_fact(unknown, SP_FACT_TYPE));
    SpDescent outcome = sp_try_each(unknown, sp_retain(guesses));
    for (SpCursor each = sp_cursor(guesses); d.sort == SP_SORT_SEQ && sp_more(&each);) {
        SpRef source = sp_next(&each).as.ref;
        if (sp_goes_on(outcome) && sp_is_ascending(source))
            outcome = sp_try_permutations(unknown, source);
    }
    sp_release(guesses);
    if (!sp_goes_on(outcome))
        return outcome;
    SpSearchMark mark = sp_search_mark();
    sp_learn(unknown, SP_FACT_TRIED, sp_bool(true));
    if (d.sort == SP_SORT_SET && !sp_has_fact(unknown, SP_FACT_WITHIN)) {
        SpRef within = sp_guesses_of(sp_item(d.types, 1));
        if (sp_has_fact(unknown, SP_FACT_HAS))
            within = sp_union(within, sp_retain(sp_fact(unknown, SP_FACT_HAS).as.ref));
        sp_learn(unknown, SP_FACT_WITHIN, sp_ref(within));
    }
    return sp_descend(mark, true, 0);
}

/* A value of no particular type, such as that of a token, is a natural number. */
static SpDescent sp_branch_by_type(size_t unknown, SpDescription d) {
    if (d.sort == SP_SORT_LISTED)
        return sp_try_each(unknown, sp_retain(d.sample.as.ref));
    if (d.sort == SP_SORT_UNION)
        return sp_branch_on_union(unknown, d.types);
    if (d.sort == SP_SORT_SET)
        return sp_has_fact(unknown, SP_FACT_WITHIN)
                   ? sp_branch_on_subset(unknown, sp_fact(unknown, SP_FACT_WITHIN).as.ref)
                   : sp_branch_on_open_set(unknown, sp_item(d.types, 1));
    if (sp_solver->is_guessing && sp_solver->unknowns[unknown].role != SP_AS_MEASURE)
        return sp_try_each(unknown, sp_guesses_of(sp_fact(unknown, SP_FACT_TYPE)));
    if (d.sort == SP_SORT_INTEGER || d.sort == SP_SORT_REAL)
        return d.sort == SP_SORT_REAL ? sp_branch_on_real(unknown) : sp_branch_on_integer(unknown);
    sp_cut();
    if (d.sort == SP_SORT_ANY)
        return sp_try_run(unknown, SP_INT, 0, INT64_MAX);
    if (d.sort != SP_SORT_CHAR)
        return SP_EXPLORED;
    SpDescent outcome = sp_try_run(unknown, SP_CHAR, 'a', 0xD7FF);
    return sp_goes_on(outcome) ? sp_try_run(unknown, SP_CHAR, 'a' - 1, 0) : outcome;
}

SpDescent sp_branch(size_t unknown) {
    SpDescription d = sp_description_of(unknown);
    const SpUnknown *own = &sp_solver->unknowns[unknown];
    bool is_untried = !sp_has_fact(unknown, SP_FACT_TRIED);
    if (own->role == SP_AS_PART && sp_has_fact(own->owner, SP_FACT_BAG))
        return sp_try_each(unknown, sp_left_in_bag(own->owner));
    if (is_untried && sp_has_fact(unknown, SP_FACT_OLD)) {
        SpDescent outcome = sp_try_old(unknown);
        if (!sp_goes_on(outcome))
            return outcome;
        if (!sp_solver->is_guessing)
            return sp_try_fact(unknown, SP_FACT_TRIED, sp_bool(true), 0);
    } else if (sp_has_fact(unknown, SP_FACT_AMONG)) {
        return sp_try_each(unknown, sp_retain(sp_fact(unknown, SP_FACT_AMONG).as.ref));
    }
    bool is_compound = d.sort >= SP_SORT_RECORD && d.sort <= SP_SORT_MAP;
    return is_untried && is_compound && sp_solver->is_guessing ? sp_guess_whole(unknown, d)
                                                               : sp_branch_by_type(unknown, d);
}
