/* The runtime's arithmetic against libm and against wider numbers. */
#include "runtime/elementary.h"
#include "runtime/number.h"
#include "runtime/system.h"
#include "tests/runtime/tap.h"

#include <math.h>

enum { ROUNDS = 20000 };

static const SpSite site = {.file = "test", .source = ""};

static double fraction(void) {
    return (double)below(INT64_C(1) << 53) / 9007199254740992.0;
}

/* Of any magnitude, of an everyday one, or close to 1. */
static double positive(void) {
    int64_t kind = below(3);
    if (kind == 2)
        return 1 + ldexp(fraction() - 0.5, (int)-below(50));
    return ldexp(1 + fraction(), (int)(kind == 0 ? below(2098) - 1074 : below(20) - 10));
}

static int misses;

/* libm need not give the nearest double either, but it is next to it. */
static bool is_near(double ours, double theirs) {
    misses += ours != theirs;
    return nextafter(ours, theirs) == theirs;
}

static void test_elementary(void) {
    bool powers = true, roots = true, logarithms = true, tens = true;
    for (int round = 0; round < ROUNDS; round++) {
        double x = positive(), t = ldexp(fraction() - 0.5, (int)below(14) - 2);
        double y = below(2) ? (double)(below(141) - 70) : t / (x != 1 ? log(x) : 1);
        powers &= is_near(sp_positive_power(x, y), pow(x, y)) && is_near(sp_exponential(t), exp(t));
        roots &= sp_square_root(x) == sqrt(x);
        logarithms &= is_near(sp_natural_logarithm(x), log(x));
        logarithms &= is_near(sp_decimal_logarithm(x), (double)log10l(x));
    }
    for (int i = -300; i <= 300; i++)
        tens &= sp_decimal_logarithm(sp_power_real(10, i, &site)) == i;
    report("powers", powers);
    report("square roots", roots);
    report("logarithms", logarithms && tens);
    report("nearly all are libm's to the last bit", misses < ROUNDS / 100);
    report("exact powers are exact",
           sp_power_real(-2, -3, &site) == -0.125 && sp_power_real(16, 0.75, &site) == 8 &&
               sp_power_real(0, 0, &site) == 1 && sp_power_real(-1, 1e300, &site) == 1 &&
               sp_power_real(0.5, 1e300, &site) == 0);
}

static int64_t integer(void) {
    int64_t magnitude = below(8) == 0 ? INT64_MAX - below(3) : below(INT64_MAX) >> below(63);
    return below(2) ? magnitude : -magnitude - below(2);
}

static bool is_result(SpValue ours, bool overflows, const int64_t *exact, double rounded) {
    return sp_equal(ours, overflows ? sp_real(rounded) : sp_int(*exact));
}

static bool operators_agree(int64_t a, int64_t b) {
    SpValue x = sp_int(a), y = sp_int(b);
    double p = (double)a, q = (double)b;
    int64_t exact = 0;
    bool passed =
        is_result(sp_number_add(x, y, &site), __builtin_add_overflow(a, b, &exact), &exact, p + q);
    passed &= is_result(sp_number_subtract(x, y, &site), __builtin_sub_overflow(a, b, &exact),
                        &exact, p - q);
    bool overflows = __builtin_mul_overflow(a, b, &exact);
    passed &= is_result(sp_number_multiply(x, y, &site), overflows, &exact, p * q);
    if (!overflows && b != 0)
        passed &=
            sp_equal(sp_number_divide(sp_int(exact), y, &site), x) && sp_rem(exact, b, &site) == 0;
    return passed;
}

static bool powers_agree(int64_t base) {
    int64_t exact = 1;
    bool passed = true, overflows = false;
    for (int64_t i = 0; i < 70 && !overflows; i++) {
        passed &= sp_power(base, i, &site) == exact &&
                  sp_equal(sp_number_power(sp_int(base), sp_int(i), &site), sp_int(exact));
        overflows = __builtin_mul_overflow(exact, base, &exact);
    }
    return passed;
}

static void test_boxed(void) {
    bool operators = true, powers = true;
    for (int round = 0; round < ROUNDS; round++) {
        int64_t a = integer(), b = integer();
        operators &= operators_agree(a, b);
        powers &= powers_agree(round < 40 ? round - 20 : a);
    }
    report("boxed integers are exact while they fit, and then doubles", operators);
    report("integer powers are exact", powers);
    report("a negative power is a fraction",
           sp_number_power(sp_int(2), sp_int(-1), &site).as.real == 0.5);
    report("but not that of -1",
           sp_number_power(sp_int(-1), sp_int(-INT64_MAX), &site).as.integer == -1);
    report("the least integer has a magnitude",
           sp_number_abs(sp_int(INT64_MIN)).as.real == 9223372036854775808.0);
    report("rem has the dividend's sign", sp_rem(-7, 2, &site) == -1 && sp_rem(7, -2, &site) == 1);
    report("floor rounds down", sp_number_floor(sp_real(-0.5), &site) == -1);
}

static void misuse(void *context) {
    switch (*(int *)context) {
    case 0:
        sp_power(2, 63, &site);
        break;
    case 1:
        sp_power_real(-8, 0.5, &site);
        break;
    case 2:
        sp_power_real(10, 309, &site);
        break;
    case 3:
        sp_number_power(sp_int(0), sp_int(-1), &site);
        break;
    case 4:
        sp_number_divide(sp_int(1), sp_int(0), &site);
        break;
    default:
        sp_rem(1, 0, &site);
    }
}

static void test_failures(void) {
    static const char *const messages[] = {"overflow: 2 ** 63 does not fit in 64 bits",
                                           "(-8) ** 0.5 is not a real number",
                                           "overflow: 10 ** 309 is too large for a Real",
                                           "division by zero: 0 ** -1",
                                           "division by zero: 1 / 0",
                                           "division by zero: 1 rem 0"};
    sp_muted = true;
    for (int i = 0; i < (int)(sizeof messages / sizeof *messages); i++)
        report(messages[i],
               sp_try(misuse, &i) == SP_EXIT_FAILED && strcmp(sp_last_error(), messages[i]) == 0);
}

int main(void) {
    test_elementary();
    test_boxed();
    test_failures();
    return finish();
}
