/* The work is done in pairs of doubles, which hold about 100 bits on any machine. */
#include "runtime/elementary.h"

#include <string.h>

/* The sum of the two, of which `high` is the nearest double. */
typedef struct {
    double high, low;
} SpWide;

static const SpWide sp_ln_2 = {0.6931471805599453, 2.3190468138462996e-17};

static SpWide sp_wide(double x) {
    SpWide wide = {x, 0};
    return wide;
}

static SpWide sp_exact_sum(double a, double b) {
    double sum = a + b, of_b = sum - a;
    SpWide wide = {sum, (a - (sum - of_b)) + (b - of_b)};
    return wide;
}

static uint64_t sp_bits_of(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static double sp_from_bits(uint64_t bits) {
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

static SpWide sp_wide_add(SpWide a, SpWide b) {
    SpWide sum = sp_exact_sum(a.high, b.high);
    return sp_exact_sum(sum.high, sum.low + a.low + b.low);
}

/* The products of the halves are exact, so it does no harm if the compiler fuses them with sums. */
static SpWide sp_wide_multiply(SpWide a, SpWide b) {
    double a1 = sp_from_bits(sp_bits_of(a.high) >> 27 << 27), a2 = a.high - a1;
    double b1 = sp_from_bits(sp_bits_of(b.high) >> 27 << 27), b2 = b.high - b1;
    SpWide middle = sp_exact_sum(a1 * b2, a2 * b1), sum = sp_exact_sum(a1 * b1, middle.high);
    return sp_exact_sum(sum.high, sum.low + middle.low + a2 * b2 + a.high * b.low + a.low * b.high);
}

static SpWide sp_wide_divide(SpWide a, SpWide b) {
    double quotient = a.high / b.high;
    SpWide rest = sp_wide_add(a, sp_wide_multiply(b, sp_wide(-quotient)));
    return sp_exact_sum(quotient, rest.high / b.high);
}

/* x * 2^exponent, in two steps since that power may itself be out of range. */
static double sp_scaled(double x, int exponent) {
    int half = exponent / 2;
    return x * sp_from_bits((uint64_t)(1023 + half) << 52) *
           sp_from_bits((uint64_t)(1023 + exponent - half) << 52);
}

/* The e for which x / 2^e is between the square roots of 1/2 and 2. */
static int sp_nearest_exponent(double x) {
    int shift = x < 1 ? 64 : -64; /* away from subnormal numbers and from overflow */
    return (int)(sp_bits_of(sp_scaled(x, shift) * 1.4142135623730951) >> 52) - 1023 - shift;
}

/* ln m = 2 (s + s^3/3 + s^5/5 + ...), where s = (m - 1) / (m + 1) */
static SpWide sp_wide_logarithm(double x) {
    int exponent = sp_nearest_exponent(x);
    double m = sp_scaled(x, -exponent);
    SpWide s = sp_wide_divide(sp_wide(m - 1), sp_exact_sum(m, 1));
    SpWide square = sp_wide_multiply(s, s), sum = sp_wide(0);
    for (int n = 31; n > 0; n -= 2)
        sum = sp_wide_add(sp_wide_multiply(sum, square), sp_wide_divide(sp_wide(2), sp_wide(n)));
    return sp_wide_add(sp_wide_multiply(sum, s), sp_wide_multiply(sp_ln_2, sp_wide(exponent)));
}

/* Beyond this, e^x is infinity or 0. */
enum { SP_LARGEST_EXPONENT = 800 };

static double sp_wide_exponential(SpWide x) {
    if (x.high > SP_LARGEST_EXPONENT || x.high < -SP_LARGEST_EXPONENT)
        return sp_scaled(1, x.high > 0 ? 2000 : -2000);
    int exponent = (int)(x.high / sp_ln_2.high + (x.high < 0 ? -0.5 : 0.5));
    SpWide rest = sp_wide_add(x, sp_wide_multiply(sp_ln_2, sp_wide(-exponent))), sum = sp_wide(1);
    for (int n = 18; n > 0; n--)
        sum = sp_wide_add(sp_wide(1), sp_wide_divide(sp_wide_multiply(sum, rest), sp_wide(n)));
    return sp_scaled(sum.high, exponent);
}

double sp_exponential(double x) {
    return sp_wide_exponential(sp_wide(x));
}

double sp_natural_logarithm(double x) {
    return sp_wide_logarithm(x).high;
}

double sp_decimal_logarithm(double x) {
    const SpWide ln_10 = {2.302585092994046, -2.1707562233822494e-16};
    return sp_wide_divide(sp_wide_logarithm(x), ln_10).high;
}

/* Newton's method comes close. The error of the square, in units of its last bit, is then small
 * enough to be exact modulo 2^64, and settles the rounding. */
double sp_square_root(double x) {
    const double unit = 4503599627370496.0; /* 2^52 */
    int half = sp_nearest_exponent(x) / 2;
    half -= sp_scaled(x, -2 * half) < 1;
    double m = sp_scaled(x, -2 * half), estimate = (2 + m) / 3;
    for (int i = 0; i < 4; i++)
        estimate = (estimate + m / estimate) / 2;
    uint64_t root = (uint64_t)(estimate * unit);
    int64_t error = (int64_t)(((uint64_t)(m * unit) << 52) - root * root);
    int64_t whole = (int64_t)root;
    whole += (error > whole) - (error <= -whole);
    return sp_scaled((double)whole / unit, half);
}

static double sp_whole_power(double x, int times) {
    SpWide power = sp_wide(1), square = sp_wide(x);
    for (int left = times < 0 ? -times : times; left > 0; left /= 2) {
        if (left % 2 == 1)
            power = sp_wide_multiply(power, square);
        if (left > 1)
            square = sp_wide_multiply(square, square);
    }
    return times < 0 ? sp_wide_divide(sp_wide(1), power).high : power.high;
}

double sp_positive_power(double x, double y) {
    if (y == 2 || y == 0.5)
        return y == 2 ? x * x : sp_square_root(x);
    if (y >= -64 && y <= 64 && y == (int)y) {
        int exponent = sp_nearest_exponent(x);
        if (exponent * y > -900 && exponent * y < 900)
            return sp_scaled(sp_whole_power(sp_scaled(x, -exponent), (int)y), exponent * (int)y);
    }
    SpWide logarithm = sp_wide_logarithm(x);
    double estimate = logarithm.high * y;
    if (estimate > SP_LARGEST_EXPONENT || estimate < -SP_LARGEST_EXPONENT)
        return sp_exponential(estimate);
    return sp_wide_exponential(sp_wide_multiply(logarithm, sp_wide(y)));
}
