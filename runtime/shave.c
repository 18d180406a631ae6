/* Bounds from arithmetic. No operation is inverted: a relation is evaluated on intervals, and the
 * ends of an unknown's range for which it cannot hold are found by bisection and cut off. */
#include "runtime/unknown.h"

#include <float.h>
#include <string.h>

typedef struct {
    double low, high;
} SpInterval;

/* A relation, with one unknown taken to be within a part of its range. */
typedef struct {
    SpRelation relation;
    SpValue a, b;
    size_t unknown;
    SpInterval part;
} SpShaving;

static bool sp_is_real_unknown(size_t unknown) {
    return sp_description_of(unknown).sort == SP_SORT_REAL;
}

static bool sp_is_numeric_unknown(SpValue partial) {
    if (partial.tag != SP_UNKNOWN)
        return false;
    SpSort sort = sp_description_of(sp_as_index(partial)).sort;
    return sort == SP_SORT_INTEGER || sort == SP_SORT_REAL;
}

static int64_t sp_rank_of_real(double real) {
    int64_t bits;
    memcpy(&bits, &real, sizeof bits);
    return bits >= 0 ? bits : INT64_MIN - bits;
}

SpValue sp_number_of_rank(size_t unknown, int64_t rank) {
    if (!sp_is_real_unknown(unknown))
        return sp_int(rank);
    double real;
    rank = rank >= 0 ? rank : INT64_MIN - rank;
    memcpy(&real, &rank, sizeof real);
    return sp_real(real);
}

/* The nearest on the inner side of a bound. */
static int64_t sp_rank_within(size_t unknown, SpFact side, SpValue bound) {
    if (sp_is_real_unknown(unknown))
        return sp_rank_of_real(sp_as_real(bound));
    if (bound.tag == SP_INT)
        return bound.as.integer;
    if (!sp_fits_integer(bound.as.real))
        return bound.as.real < 0 ? INT64_MIN : INT64_MAX;
    return (int64_t)bound.as.real - (bound.as.real < 0) + (side == SP_FACT_LOW);
}

int64_t sp_rank_of_bound(size_t unknown, SpFact side) {
    SpDescription d = sp_description_of(unknown);
    SpValue bound = sp_fact(unknown, sp_is_settled(unknown) ? SP_FACT_VALUE : side);
    bool is_low = side == SP_FACT_LOW;
    int64_t end = d.sort == SP_SORT_REAL ? sp_rank_of_real(is_low ? -DBL_MAX : DBL_MAX)
                  : is_low               ? d.least
                                         : INT64_MAX;
    int64_t rank = sp_is_defined(bound) ? sp_rank_within(unknown, side, bound) : end;
    return (is_low ? rank < end : rank > end) ? end : rank;
}

/* Rounding keeps the order, so the ends hold for a computation in doubles. One in integers may be
 * more exact, from 2 to the 53rd on. */
static double sp_outward(double end, double direction) {
    double magnitude = end < 0 ? -end : end;
    if (magnitude >= 9e15 && magnitude < 1e19)
        end += direction * magnitude * 4 * DBL_EPSILON;
    return end > DBL_MAX ? DBL_MAX : end < -DBL_MAX ? -DBL_MAX : end;
}

static SpInterval sp_interval(double a, double b) {
    SpInterval interval;
    interval.low = sp_outward(a < b ? a : b, -1);
    interval.high = sp_outward(a < b ? b : a, 1);
    return interval;
}

static SpInterval sp_hull(SpInterval a, SpInterval b) {
    a.low = b.low < a.low ? b.low : a.low;
    a.high = b.high > a.high ? b.high : a.high;
    return a;
}

static SpInterval sp_ranks_interval(size_t unknown, int64_t from, int64_t to) {
    return sp_interval(sp_as_real(sp_number_of_rank(unknown, from)),
                       sp_as_real(sp_number_of_rank(unknown, to)));
}

static SpInterval sp_magnitudes(SpInterval a) {
    double most = -a.low > a.high ? -a.low : a.high;
    return sp_interval(a.low > 0 ? a.low : a.high < 0 ? -a.high : 0, most);
}

static double sp_whole_below(double real) {
    double whole = sp_fits_integer(real) ? (double)(int64_t)real : real;
    return whole > real ? whole - 1 : whole;
}

/* For a whole exponent that is not negative, and with a margin for the roundings. */
static double sp_rough_power(double base, double exponent, double direction) {
    double power = 1;
    for (int64_t n = exponent < 1e18 ? (int64_t)exponent : INT64_MAX; n > 0; n >>= 1) {
        power *= n & 1 ? base : 1;
        base *= base;
    }
    return power * (1 + (power < 0 ? -direction : direction) * 1e-13);
}

static SpInterval sp_powers(SpInterval a, SpInterval b) {
    if (b.low < 0 || b.low >= 1e18)
        return sp_interval(a.low > 0 ? 0 : -DBL_MAX, DBL_MAX);
    double least = sp_whole_below(b.low), most = -sp_whole_below(-b.high);
    if (least != most && a.low < 1)
        return sp_interval(-DBL_MAX, DBL_MAX);
    if (least == most && (int64_t)least % 2 == 0)
        a = sp_magnitudes(a);
    return sp_interval(sp_rough_power(a.low, least, -1), sp_rough_power(a.high, most, 1));
}

static SpInterval sp_quotients(SpInterval a, SpInterval b, bool is_whole) {
    if (b.low <= 0 && b.high >= 0)
        return sp_interval(-DBL_MAX, DBL_MAX);
    SpInterval q = sp_hull(sp_interval(a.low / b.low, a.low / b.high),
                           sp_interval(a.high / b.low, a.high / b.high));
    return is_whole ? sp_interval(sp_whole_below(q.low), -sp_whole_below(-q.high)) : q;
}

/* A number is its own remainder by a greater one, which bounds the divisors of a number. */
static SpInterval sp_moduli(SpInterval a, SpInterval b) {
    if ((a.low >= 0 && b.low > a.high) || (a.high <= 0 && b.high < a.low))
        return a;
    if ((a.high < 0 && b.low > -a.low) || (a.low > 0 && b.high < -a.high))
        return sp_interval(a.low + b.low, a.high + b.high);
    return sp_hull(sp_interval(0, 0), b);
}

static SpInterval sp_combine(SpDerivation how, SpInterval a, SpInterval b) {
    if (how == SP_SUM)
        return sp_interval(a.low + b.low, a.high + b.high);
    if (how == SP_DIFFERENCE)
        return sp_interval(a.low - b.high, a.high - b.low);
    if (how == SP_PRODUCT)
        return sp_hull(sp_interval(a.low * b.low, a.low * b.high),
                       sp_interval(a.high * b.low, a.high * b.high));
    if (how == SP_QUOTIENT || how == SP_WHOLE_QUOTIENT)
        return sp_quotients(a, b, how == SP_WHOLE_QUOTIENT);
    if (how == SP_MODULUS || how == SP_POWER_OF)
        return how == SP_MODULUS ? sp_moduli(a, b) : sp_powers(a, b);
    if (how == SP_FLOOR_OF)
        return sp_interval(sp_whole_below(a.low), sp_whole_below(a.high));
    return how == SP_NEGATION ? sp_interval(-a.low, -a.high) : sp_magnitudes(a);
}

static SpInterval sp_interval_of(const SpShaving *shaving, SpValue partial) {
    const SpValue *derived = sp_derivation(partial);
    size_t unknown = sp_as_index(partial);
    sp_steps_taken += 2;
    if (sp_is_number(partial))
        return sp_interval(sp_as_real(partial), sp_as_real(partial));
    if (sp_is_numeric_unknown(partial))
        return unknown == shaving->unknown
                   ? shaving->part
                   : sp_ranks_interval(unknown, sp_rank_of_bound(unknown, SP_FACT_LOW),
                                       sp_rank_of_bound(unknown, SP_FACT_HIGH));
    if (derived == NULL || derived[0].as.integer < SP_SUM || sp_steps_taken > SP_MOST_STEPS)
        return sp_interval(-DBL_MAX, DBL_MAX);
    return sp_combine((SpDerivation)derived[0].as.integer, sp_interval_of(shaving, derived[1]),
                      sp_interval_of(shaving, derived[2]));
}

static bool sp_may_hold(const SpShaving *shaving) {
    SpInterval a = sp_interval_of(shaving, shaving->a), b = sp_interval_of(shaving, shaving->b);
    return shaving->relation == SP_IS_LESS
               ? a.low < b.high
               : a.low <= b.high && (shaving->relation != SP_IS_EQUAL || b.low <= a.high);
}

static bool sp_may_hold_between(SpShaving *shaving, int64_t from, int64_t to) {
    shaving->part = sp_ranks_interval(shaving->unknown, from, to);
    return sp_may_hold(shaving);
}

static bool sp_shave_side(SpShaving *shaving, SpFact side) {
    size_t unknown = shaving->unknown;
    bool is_low = side == SP_FACT_LOW;
    int64_t refuted = sp_rank_of_bound(unknown, side);
    int64_t open = sp_rank_of_bound(unknown, is_low ? SP_FACT_HIGH : SP_FACT_LOW);
    if (sp_may_hold_between(shaving, refuted, refuted))
        return true;
    if (refuted == open)
        return false;
    for (;;) {
        int64_t half = (int64_t)((is_low ? (uint64_t)open - (uint64_t)refuted
                                         : (uint64_t)refuted - (uint64_t)open) /
                                 2);
        if (half == 0)
            return sp_bound(unknown, side, sp_number_of_rank(unknown, open));
        int64_t middle = is_low ? refuted + half : refuted - half;
        *(sp_may_hold_between(shaving, refuted, middle) ? &open : &refuted) = middle;
    }
}

static bool sp_shave(SpShaving *shaving, SpValue partial) {
    const SpValue *derived = sp_derivation(partial);
    if (derived != NULL && derived[0].as.integer >= SP_SUM && ++sp_steps_taken <= SP_MOST_STEPS)
        return sp_shave(shaving, derived[1]) && sp_shave(shaving, derived[2]);
    if (!sp_is_numeric_unknown(partial))
        return true;
    shaving->unknown = sp_as_index(partial);
    return sp_require(shaving->unknown) && sp_shave_side(shaving, SP_FACT_LOW) &&
           sp_shave_side(shaving, SP_FACT_HIGH);
}

/* This is exact, where intervals are not. */
static bool sp_bound_by(size_t unknown, SpFact side, SpValue bound, bool is_strict) {
    int64_t rank = sp_rank_within(unknown, side, bound);
    if (is_strict && sp_compare(sp_number_of_rank(unknown, rank), bound) == 0) {
        if (rank == (side == SP_FACT_LOW ? INT64_MAX : INT64_MIN))
            return false;
        rank += side == SP_FACT_LOW ? 1 : -1;
    }
    return sp_bound(unknown, side, sp_number_of_rank(unknown, rank));
}

bool sp_relate_numbers(SpRelation relation, SpValue a, SpValue b) {
    if (relation != SP_IS_EQUAL && sp_is_numeric_unknown(a) && sp_is_number(b))
        return sp_bound_by(sp_as_index(a), SP_FACT_HIGH, b, relation == SP_IS_LESS);
    if (relation != SP_IS_EQUAL && sp_is_numeric_unknown(b) && sp_is_number(a))
        return sp_bound_by(sp_as_index(b), SP_FACT_LOW, a, relation == SP_IS_LESS);
    SpShaving shaving = {0};
    shaving.relation = relation;
    shaving.a = a;
    shaving.b = b;
    return sp_may_hold(&shaving) && sp_shave(&shaving, a) && sp_shave(&shaving, b);
}
