#include "runtime/number.h"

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

int64_t sp_whole(double a, const SpSite *site) {
    if (sp_abs_real(a) >= 9007199254740992.0)
        sp_fail(site, "overflow: the Real %v is too large to be an exact integer", sp_real(a));
    if ((double)(int64_t)a != a)
        sp_fail(site, site->message, sp_real(a));
    return (int64_t)a;
}
