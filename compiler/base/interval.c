#include "compiler/base/interval.h"

static int64_t smaller(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static int64_t larger(int64_t a, int64_t b) {
    return a > b ? a : b;
}

Interval interval_min(Interval a, Interval b) {
    return (Interval){smaller(a.low, b.low), smaller(a.high, b.high)};
}

Interval interval_max(Interval a, Interval b) {
    return (Interval){larger(a.low, b.low), larger(a.high, b.high)};
}

Interval interval_hull(Interval a, Interval b) {
    return (Interval){smaller(a.low, b.low), larger(a.high, b.high)};
}

/* The nearest 64-bit value to the result. */
static int64_t saturating(IntervalOp op, int64_t a, int64_t b, bool *total) {
    int64_t result = 0;
    bool overflow = op == INTERVAL_ADD        ? __builtin_add_overflow(a, b, &result)
                    : op == INTERVAL_SUBTRACT ? __builtin_sub_overflow(a, b, &result)
                    : op == INTERVAL_MULTIPLY ? __builtin_mul_overflow(a, b, &result)
                                              : a == INT64_MIN && b == -1;
    if (!overflow)
        return op == INTERVAL_DIV ? a / b : result;
    *total = false;
    bool negative = op == INTERVAL_ADD || op == INTERVAL_SUBTRACT ? a < 0 : (a < 0) != (b < 0);
    return negative ? INT64_MIN : INT64_MAX;
}

/* For an operation that is monotonic in each operand. */
static Interval from_corners(IntervalOp op, Interval a, Interval b, bool *total) {
    Interval result = {INT64_MAX, INT64_MIN};
    for (int corner = 0; corner < 4; corner++) {
        int64_t value =
            saturating(op, corner & 1 ? a.high : a.low, corner & 2 ? b.high : b.low, total);
        result = interval_hull(result, (Interval){value, value});
    }
    return result;
}

static Interval of_mod(Interval a, Interval b) {
    if (a.low == a.high && b.low == b.high && b.low != 0) {
        int64_t rest = b.low == -1 ? 0 : a.low % b.low;
        rest += rest != 0 && (rest < 0) != (b.low < 0) ? b.low : 0;
        return (Interval){rest, rest};
    }
    if (a.low >= 0 && a.high < b.low)
        return a;
    Interval result = {b.low < 0 ? b.low + 1 : 0, b.high > 0 ? b.high - 1 : 0};
    if (a.low >= 0 && b.low >= 0)
        result.high = smaller(result.high, a.high);
    return result;
}

Interval interval_apply(IntervalOp op, Interval a, Interval b, bool *total) {
    bool by_zero = op >= INTERVAL_DIV && b.low <= 0 && b.high >= 0;
    *total &= !by_zero;
    if (op == INTERVAL_MOD)
        return of_mod(a, b);
    if (!by_zero)
        return from_corners(op, a, b, total);
    return b.low == 0 ? interval_hull(a, (Interval){0, 0}) : (Interval){INT64_MIN, INT64_MAX};
}
