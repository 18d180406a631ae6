/* The ways in which a pattern may cut a collection in two, numbered from the halves outward. */
#ifndef SP_SPLIT_H
#define SP_SPLIT_H

#include "runtime/tree.h"

/* The length of the first part in a sequence's split `number`, which is in 0..length. */
SP_INLINE int64_t sp_split_point(int64_t length, int64_t number) {
    int64_t half = (length + 1) / 2;
    if (number == length)
        return 0;
    return number % 2 == 1 ? half + (number + 1) / 2 : half - number / 2;
}

/* The highest number of a split of a set or a map. */
SP_INLINE int64_t sp_last_split(int64_t size) {
    return (INT64_C(1) << (size < 62 ? size : 62)) - 1;
}

/* The first or the other part. The splits that have an empty part come last. */
SP_API SpRef sp_split(SpRef tree, int64_t number, bool first);

#endif
