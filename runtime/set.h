/* Sets. An operation on two costs time by the smaller one where it can. */
#ifndef SP_SET_H
#define SP_SET_H

#include "runtime/fail.h"
#include "runtime/tree.h"

enum { SP_LONGEST_RANGE = 1 << 30 };

SP_INLINE bool sp_set_has(SpValue element, SpRef set) {
    return sp_tree_find(set, element) != NULL;
}

/* Consumes both. */
SP_INLINE SpRef sp_insert(SpRef set, SpValue element) {
    return sp_tree_put(set, &element);
}

/* Counts from 1, in ascending order. The caller has checked the index; the result is borrowed. */
SP_INLINE SpValue sp_element(SpRef set, int64_t index) {
    return *sp_tree_entry(set, (size_t)index - 1);
}

/* Consumes the elements. */
SP_API SpRef sp_set(size_t count, const SpValue *elements);
SP_API SpRef sp_set_range(int64_t low, int64_t high, const SpSite *site);
SP_API SpRef sp_elements(SpRef seq);

/* Consumes both. */
SP_API SpRef sp_union(SpRef a, SpRef b);

/* Consumes `a`. */
SP_API SpRef sp_difference(SpRef a, SpRef b);
SP_API SpRef sp_intersection(SpRef a, SpRef b);
SP_API bool sp_subset(SpRef a, SpRef b);

SP_API SpRef sp_dunion(SpRef sets);
SP_API SpRef sp_dinter(SpRef sets, const SpSite *site);
SP_API SpRef sp_power_set(SpRef set, const SpSite *site);

#endif
