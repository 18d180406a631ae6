/* The part of VDM-SL's module MATH that needs libm. No other file includes its header, so that line
 * in a generated program tells that it must be linked with -lm. */
#include "runtime/native.h"

#include <math.h>

SpValue sp_math_sin(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_real(sin(sp_as_real(arguments[0])));
}

SpValue sp_math_cos(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_real(cos(sp_as_real(arguments[0])));
}

SpValue sp_math_tan(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_real(tan(sp_as_real(arguments[0])));
}

SpValue sp_math_asin(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_real(asin(sp_as_real(arguments[0])));
}

SpValue sp_math_acos(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_real(acos(sp_as_real(arguments[0])));
}

SpValue sp_math_atan(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_real(atan(sp_as_real(arguments[0])));
}
