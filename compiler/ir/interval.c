#include "compiler/ir/interval.h"

static int64_t smaller(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static int64_t larger(int64_t a, int64_t b) {
    return a > b ? a : b;
}

/* Returns the nearest 64-bit value, and clears `*fits` if that is not the exact one. */
static int64_t saturating(IrOp op, int64_t a, int64_t b, bool *fits) {
    int64_t result = 0;
    bool overflow = op == IR_ADD        ? __builtin_add_overflow(a, b, &result)
                    : op == IR_SUBTRACT ? __builtin_sub_overflow(a, b, &result)
                    : op == IR_MULTIPLY ? __builtin_mul_overflow(a, b, &result)
                                        : a == INT64_MIN && b == -1;
    if (!overflow)
        return op == IR_DIV ? a / b : result;
    *fits = false;
    bool negative = op == IR_ADD || op == IR_SUBTRACT ? a < 0 : (a < 0) != (b < 0);
    return negative ? INT64_MIN : INT64_MAX;
}

/* For an operation that is monotonic in each operand. */
static IrInterval from_corners(IrOp op, const IrType *a, const IrType *b, bool was_safe) {
    bool fits = true;
    IrInterval result = {INT64_MAX, INT64_MIN, op};
    for (int corner = 0; corner < 4; corner++) {
        int64_t value =
            saturating(op, corner & 1 ? a->high : a->low, corner & 2 ? b->high : b->low, &fits);
        result.low = smaller(result.low, value);
        result.high = larger(result.high, value);
    }
    if (fits || was_safe)
        result.op = (IrOp)(op - IR_ADD + IR_ADD_SAFE);
    return result;
}

static IrInterval of_div(const IrType *a, const IrType *b, bool was_safe) {
    if (b->low > 0 || b->high < 0)
        return from_corners(IR_DIV, a, b, was_safe);
    IrOp op = was_safe ? IR_DIV_SAFE : IR_DIV;
    if (b->low == 0)
        return (IrInterval){smaller(a->low, 0), larger(a->high, 0), op};
    return (IrInterval){INT64_MIN, INT64_MAX, op};
}

static IrInterval of_mod(IrOp op, const IrType *a, const IrType *b) {
    IrInterval result = {b->low < 0 ? b->low + 1 : 0, b->high > 0 ? b->high - 1 : 0, op};
    if (a->low == a->high && b->low == b->high && b->low > 0)
        result.low = result.high = (a->low % b->low) + (a->low % b->low < 0 ? b->low : 0);
    else if (a->low >= 0 && b->low >= 0)
        result.high = smaller(result.high, a->high);
    if (b->low > 0 && op != IR_MOD_SAFE)
        result.op = a->low >= 0 ? IR_MOD_SAFE : IR_MOD_POSITIVE;
    return result;
}

IrInterval ir_interval(IrOp op, const IrType *a, const IrType *b) {
    if (op == IR_MIN)
        return (IrInterval){smaller(a->low, b->low), smaller(a->high, b->high), op};
    if (op == IR_MAX)
        return (IrInterval){larger(a->low, b->low), larger(a->high, b->high), op};
    if (op == IR_MOD || op == IR_MOD_SAFE || op == IR_MOD_POSITIVE)
        return of_mod(op, a, b);
    bool was_safe = op >= IR_ADD_SAFE;
    op = was_safe ? (IrOp)(op - IR_ADD_SAFE + IR_ADD) : op;
    return op == IR_DIV ? of_div(a, b, was_safe) : from_corners(op, a, b, was_safe);
}
