/* Arithmetic on ranges of 64-bit integers. */
#ifndef BASE_INTERVAL_H
#define BASE_INTERVAL_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int64_t low, high;
} Interval;

/* `div` rounds toward zero, and `mod` has the divisor's sign. */
typedef enum {
    INTERVAL_ADD,
    INTERVAL_SUBTRACT,
    INTERVAL_MULTIPLY,
    INTERVAL_DIV,
    INTERVAL_MOD
} IntervalOp;

/* The range of the results that there are. Clears `*total` if some operands have none, because of
 * an overflow or a zero divisor. */
Interval interval_apply(IntervalOp op, Interval a, Interval b, bool *total);

Interval interval_min(Interval a, Interval b);
Interval interval_max(Interval a, Interval b);
Interval interval_hull(Interval a, Interval b);

#endif
