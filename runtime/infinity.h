/* Integers that may be infinite. The greatest and the least stand for the two infinities. */
#ifndef SP_INFINITY_H
#define SP_INFINITY_H

#include "runtime/number.h"

SP_INLINE bool sp_is_infinite(int64_t a) {
    return a == INT64_MAX || a == INT64_MIN;
}

SP_INLINE int64_t sp_check_finite(int64_t a, const SpSite *site) {
    if (SP_UNLIKELY(sp_is_infinite(a)))
        sp_fail(site, "%v stands where only a finite integer can", sp_int(a));
    return a;
}

SP_INLINE int64_t sp_add_extended(int64_t a, int64_t b, const SpSite *site) {
    if (SP_LIKELY(!sp_is_infinite(a) && !sp_is_infinite(b))) {
        int64_t sum = sp_add(a, b, site);
        if (SP_UNLIKELY(sp_is_infinite(sum)))
            sp_overflow(site, sp_int(a), "+", sp_int(b));
        return sum;
    }
    if (sp_is_infinite(a) && sp_is_infinite(b) && a != b)
        sp_fail(site, "infinity - infinity has no value");
    return sp_is_infinite(a) ? a : b;
}

SP_INLINE int64_t sp_subtract_extended(int64_t a, int64_t b, const SpSite *site) {
    if (SP_UNLIKELY(b == INT64_MIN + 1))
        sp_overflow(site, sp_int(a), "-", sp_int(b));
    return sp_add_extended(a, sp_is_infinite(b) ? ~b : -b, site);
}

#endif
