#include "runtime/number.h"

#include "runtime/elementary.h"
#include "runtime/print.h"

void sp_overflow(const SpSite *site, SpValue a, const char *op, SpValue b) {
    sp_fail(site, "overflow: %v %s %v does not fit in 64 bits", a, op, b);
}

void sp_zero_divisor(const SpSite *site, SpValue a, const char *op) {
    sp_fail(site, "division by zero: %v %s 0", a, op);
}

int64_t sp_floor(double a, const SpSite *site) {
    if (!sp_fits_integer(a))
        sp_fail(site, "overflow: floor(%v) does not fit in 64 bits", sp_real(a));
    int64_t whole = (int64_t)a;
    return whole - ((double)whole > a);
}

int64_t sp_whole_quotient(int64_t a, int64_t b, const SpSite *site) {
    if (b == 0)
        sp_zero_divisor(site, sp_int(a), "/");
    if (b == -1 && a == INT64_MIN)
        sp_overflow(site, sp_int(a), "/", sp_int(b));
    if (a % b != 0)
        sp_fail(site, site->message, sp_real((double)a / (double)b));
    return a / b;
}

const char *sp_name_of_reals(void) {
    return sp_speaks_vdm() ? "real" : "Real";
}

int64_t sp_whole(double a, const SpSite *site) {
    if (sp_abs_real(a) >= 9007199254740992.0)
        sp_fail(site, "overflow: the %s %v is too large to be an exact integer", sp_name_of_reals(),
                sp_real(a));
    if ((double)(int64_t)a != a)
        sp_fail(site, site->message, sp_real(a));
    return (int64_t)a;
}

static bool sp_product_fits(int64_t a, int64_t b) {
    int64_t product = (int64_t)((uint64_t)a * (uint64_t)b);
    if (a == 0 || (a == (int32_t)a && b == (int32_t)b))
        return true;
    return a == -1 ? b != INT64_MIN : product / a == b;
}

static bool sp_power_fits(int64_t base, uint64_t exponent, int64_t *power) {
    for (*power = 1;; base *= base) {
        if (exponent % 2 == 1 && !sp_product_fits(*power, base))
            return false;
        *power *= exponent % 2 == 1 ? base : 1;
        exponent /= 2;
        if (exponent == 0 || !sp_product_fits(base, base))
            return exponent == 0;
    }
}

int64_t sp_power(int64_t a, int64_t b, const SpSite *site) {
    int64_t power = 0;
    if (!sp_power_fits(a, (uint64_t)b, &power))
        sp_overflow(site, sp_int(a), "**", sp_int(b));
    return power;
}

double sp_power_real(double a, double b, const SpSite *site) {
    if (a == 0 && b < 0)
        sp_fail(site, "division by zero: 0 ** %v", sp_real(b));
    if (a == 0)
        return b == 0 ? 1 : 0;
    if (a < 0 && sp_fits_integer(b) && (double)(int64_t)b != b)
        sp_fail(site, "(%v) ** %v is not a real number", sp_real(a), sp_real(b));
    double power = sp_finite(sp_positive_power(sp_abs_real(a), b), a, "**", b, site);
    return a < 0 && sp_fits_integer(b) && (int64_t)b % 2 != 0 ? -power : power;
}

SpValue sp_number_apply(SpValue a, char op, SpValue b, const SpSite *site) {
    if (a.tag == SP_INT && b.tag == SP_INT) {
        int64_t x = a.as.integer, y = b.as.integer;
        if (op == '+' && (y < 0 ? x >= INT64_MIN - y : x <= INT64_MAX - y))
            return sp_int(x + y);
        if (op == '-' && (y < 0 ? x <= INT64_MAX + y : x >= INT64_MIN + y))
            return sp_int(x - y);
        if (op == '*' && sp_product_fits(x, y))
            return sp_int(x * y);
    }
    double x = sp_as_real(a), y = sp_as_real(b);
    return sp_real(op == '+'   ? sp_add_real(x, y, site)
                   : op == '-' ? sp_subtract_real(x, y, site)
                               : sp_multiply_real(x, y, site));
}

SpValue sp_number_divide(SpValue a, SpValue b, const SpSite *site) {
    if (a.tag == SP_INT && b.tag == SP_INT) {
        int64_t x = a.as.integer, y = b.as.integer;
        if (y == -1 ? x != INT64_MIN : y != 0 && x % y == 0)
            return sp_int(x / y);
    }
    return sp_real(sp_divide(sp_as_real(a), sp_as_real(b), site));
}

SpValue sp_number_power(SpValue a, SpValue b, const SpSite *site) {
    int64_t power = 0;
    /* A power of -1 depends on the parity alone, which a double could lose. */
    if (a.tag == SP_INT && b.tag == SP_INT && (b.as.integer >= 0 || a.as.integer == -1) &&
        sp_power_fits(a.as.integer, (uint64_t)b.as.integer, &power))
        return sp_int(power);
    return sp_real(sp_power_real(sp_as_real(a), sp_as_real(b), site));
}
