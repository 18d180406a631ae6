/* Arithmetic that fails instead of wrapping, without libm. */
#ifndef SP_NUMBER_H
#define SP_NUMBER_H

#include "runtime/fail.h"

SP_API SP_NORETURN void sp_overflow(const SpSite *site, SpValue a, const char *op, SpValue b);
SP_API SP_NORETURN void sp_zero_divisor(const SpSite *site, SpValue a, const char *op);

SP_INLINE int64_t sp_add(int64_t a, int64_t b, const SpSite *site) {
    int64_t sum = 0;
#if SP_GNU
    if (SP_UNLIKELY(__builtin_add_overflow(a, b, &sum)))
        sp_overflow(site, sp_int(a), "+", sp_int(b));
#else
    if (b < 0 ? a < INT64_MIN - b : a > INT64_MAX - b)
        sp_overflow(site, sp_int(a), "+", sp_int(b));
    sum = a + b;
#endif
    return sum;
}

SP_INLINE int64_t sp_subtract(int64_t a, int64_t b, const SpSite *site) {
    int64_t difference = 0;
#if SP_GNU
    if (SP_UNLIKELY(__builtin_sub_overflow(a, b, &difference)))
        sp_overflow(site, sp_int(a), "-", sp_int(b));
#else
    if (b < 0 ? a > INT64_MAX + b : a < INT64_MIN + b)
        sp_overflow(site, sp_int(a), "-", sp_int(b));
    difference = a - b;
#endif
    return difference;
}

SP_INLINE int64_t sp_multiply(int64_t a, int64_t b, const SpSite *site) {
    int64_t product = 0;
#if SP_GNU
    if (SP_UNLIKELY(__builtin_mul_overflow(a, b, &product)))
        sp_overflow(site, sp_int(a), "*", sp_int(b));
#else
    product = (int64_t)((uint64_t)a * (uint64_t)b);
    bool small = a == (int32_t)a && b == (int32_t)b;
    if (!small && a != 0 && (a == -1 ? b == INT64_MIN : product / a != b))
        sp_overflow(site, sp_int(a), "*", sp_int(b));
#endif
    return product;
}

/* Rounds toward zero. */
/* The site's message, if it has one, is how the operator is written there. */
SP_INLINE int64_t sp_div(int64_t a, int64_t b, const SpSite *site) {
    if (SP_UNLIKELY(b == 0))
        sp_zero_divisor(site, sp_int(a), site->message != NULL ? site->message : "div");
    if (SP_UNLIKELY(b == -1 && a == INT64_MIN))
        sp_overflow(site, sp_int(a), site->message != NULL ? site->message : "div", sp_int(b));
    return a / b;
}

SP_INLINE int64_t sp_mod_positive(int64_t a, int64_t b) {
    int64_t remainder = a % b;
    return remainder < 0 ? remainder + b : remainder;
}

/* Has the sign of `b`. */
SP_INLINE int64_t sp_mod(int64_t a, int64_t b, const SpSite *site) {
    if (SP_LIKELY(b > 0))
        return sp_mod_positive(a, b);
    if (b == 0)
        sp_zero_divisor(site, sp_int(a), "mod");
    int64_t remainder = b == -1 ? 0 : a % b;
    return remainder > 0 ? remainder + b : remainder;
}

/* Has the sign of `a`. */
SP_INLINE int64_t sp_rem(int64_t a, int64_t b, const SpSite *site) {
    if (SP_UNLIKELY(b == 0))
        sp_zero_divisor(site, sp_int(a), "rem");
    return b == -1 ? 0 : a % b;
}

SP_INLINE int64_t sp_abs(int64_t a, const SpSite *site) {
    return a < 0 ? sp_subtract(0, a, site) : a;
}

SP_INLINE int64_t sp_min(int64_t a, int64_t b) {
    return a < b ? a : b;
}

SP_INLINE int64_t sp_max(int64_t a, int64_t b) {
    return a > b ? a : b;
}

/* What the notation of the program calls that type. */
SP_API const char *sp_name_of_reals(void);

SP_INLINE double sp_finite(double result, double a, const char *op, double b, const SpSite *site) {
    if (SP_UNLIKELY(result > 1.7976931348623157e308 || result < -1.7976931348623157e308))
        sp_fail(site, "overflow: %v %s %v is too large for a %s", sp_real(a), op, sp_real(b),
                sp_name_of_reals());
    return result;
}

SP_INLINE double sp_add_real(double a, double b, const SpSite *site) {
    return sp_finite(a + b, a, "+", b, site);
}

SP_INLINE double sp_subtract_real(double a, double b, const SpSite *site) {
    return sp_finite(a - b, a, "-", b, site);
}

SP_INLINE double sp_multiply_real(double a, double b, const SpSite *site) {
    return sp_finite(a * b, a, "*", b, site);
}

SP_INLINE double sp_divide(double a, double b, const SpSite *site) {
    if (SP_UNLIKELY(b == 0))
        sp_zero_divisor(site, sp_real(a), "/");
    return sp_finite(a / b, a, "/", b, site);
}

SP_INLINE double sp_abs_real(double a) {
    return a < 0 ? -a : a;
}

SP_INLINE double sp_min_real(double a, double b) {
    return a < b ? a : b;
}

SP_INLINE double sp_max_real(double a, double b) {
    return a > b ? a : b;
}

SP_API int64_t sp_floor(double a, const SpSite *site);

/* The quotient of two integers where an integer is wanted: exact, or the site's failure. */
SP_API int64_t sp_whole_quotient(int64_t a, int64_t b, const SpSite *site);

/* A real where an integer is wanted. From 2^53 on it may have been rounded, so that fails too. */
SP_API int64_t sp_whole(double a, const SpSite *site);

/* `b` is not negative. */
SP_API int64_t sp_power(int64_t a, int64_t b, const SpSite *site);
SP_API double sp_power_real(double a, double b, const SpSite *site);

/* The rest take boxed numbers. The result is exact if the operands are integers and it is one that
 * fits; any other is computed in doubles. `op` is '+', '-' or '*'. */
SP_API SpValue sp_number_apply(SpValue a, char op, SpValue b, const SpSite *site);

/* No sum or product of such integers overflows. */
SP_INLINE bool sp_are_small(SpValue a, SpValue b) {
    return a.tag == SP_INT && b.tag == SP_INT && a.as.integer == (int32_t)a.as.integer &&
           b.as.integer == (int32_t)b.as.integer;
}

SP_INLINE SpValue sp_number_add(SpValue a, SpValue b, const SpSite *site) {
    return sp_are_small(a, b) ? sp_int(a.as.integer + b.as.integer)
                              : sp_number_apply(a, '+', b, site);
}

SP_INLINE SpValue sp_number_subtract(SpValue a, SpValue b, const SpSite *site) {
    return sp_are_small(a, b) ? sp_int(a.as.integer - b.as.integer)
                              : sp_number_apply(a, '-', b, site);
}

SP_INLINE SpValue sp_number_multiply(SpValue a, SpValue b, const SpSite *site) {
    return sp_are_small(a, b) ? sp_int(a.as.integer * b.as.integer)
                              : sp_number_apply(a, '*', b, site);
}

SP_API SpValue sp_number_divide(SpValue a, SpValue b, const SpSite *site);
SP_API SpValue sp_number_power(SpValue a, SpValue b, const SpSite *site);

SP_INLINE SpValue sp_number_abs(SpValue a) {
    if (a.tag == SP_INT && a.as.integer != INT64_MIN)
        return sp_int(a.as.integer < 0 ? -a.as.integer : a.as.integer);
    return sp_real(sp_abs_real(sp_as_real(a)));
}

SP_INLINE int64_t sp_number_floor(SpValue a, const SpSite *site) {
    return a.tag == SP_INT ? a.as.integer : sp_floor(a.as.real, site);
}

#endif
