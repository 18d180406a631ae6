/* VDM-SL's module MATH, but for trigonometry. A precondition has checked each argument. */
#include "runtime/native.h"

#include "runtime/elementary.h"
#include "runtime/number.h"
#include "runtime/state.h"

SpValue sp_math_sqrt(const SpValue *arguments, const SpSite *site) {
    double x = sp_as_real(arguments[0]);
    (void)site;
    return sp_real(x > 0 ? sp_square_root(x) : 0);
}

SpValue sp_math_exp(const SpValue *arguments, const SpSite *site) {
    double x = sp_as_real(arguments[0]);
    return sp_real(sp_finite(sp_exponential(x), sp_exponential(1), "**", x, site));
}

SpValue sp_math_ln(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_real(sp_natural_logarithm(sp_as_real(arguments[0])));
}

SpValue sp_math_log(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_real(sp_decimal_logarithm(sp_as_real(arguments[0])));
}

SpValue sp_math_fac(const SpValue *arguments, const SpSite *site) {
    int64_t product = 1;
    if (arguments[0].as.integer > 20)
        sp_fail(site, "overflow: fac(%v) does not fit in 64 bits", sp_shown(arguments[0]));
    for (int64_t i = 2; i <= arguments[0].as.integer; i++)
        product *= i;
    return sp_int(product);
}

SpValue sp_math_defined(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_bool(sp_is_defined(arguments[0]));
}

/* The generator is that of java.util.Random, so that a seed gives the numbers that VDMJ gives. */
static const uint64_t sp_java_multiplier = UINT64_C(0x5DEECE66D);

static uint64_t sp_java_random_int(void) {
    uint64_t *state = &sp_machine.chance.library;
    *state = *state * sp_java_multiplier + 11;
    return (uint64_t)(int64_t)(int32_t)(uint32_t)(*state >> 16);
}

SpValue sp_math_srand(const SpValue *arguments, const SpSite *site) {
    (void)site;
    sp_machine.chance.library = (uint64_t)arguments[0].as.integer ^ sp_java_multiplier;
    sp_machine.chance.library_is_off = arguments[0].as.integer == -1;
    return sp_undefined();
}

SpValue sp_math_rand(const SpValue *arguments, const SpSite *site) {
    int64_t bound = arguments[0].as.integer;
    if (bound == 0 || sp_machine.chance.library_is_off)
        return sp_int(bound);
    uint64_t bits = sp_java_random_int() << 32;
    bits += sp_java_random_int();
    return sp_int(sp_abs(sp_rem((int64_t)bits, bound, site), site));
}
