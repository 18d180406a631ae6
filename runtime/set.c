#include "runtime/set.h"

/* The million subsets of such a set take about 200 MB. */
enum { SP_LARGEST_POWER_BASE = 20 };

SpRef sp_set(size_t count, const SpValue *elements) {
    SpRef set = sp_tree_with_room(SP_SET, count > 2 ? count : 2);
    for (size_t i = 0; i < count; i++)
        set = sp_insert(set, elements[i]);
    return set;
}

SpRef sp_set_range(int64_t low, int64_t high, const SpSite *site) {
    if (low > high)
        return sp_tree_empty(SP_SET);
    if ((uint64_t)high - (uint64_t)low >= SP_LONGEST_RANGE)
        sp_fail(site, "the set {%v..%v} has too many elements to be built", sp_int(low),
                sp_int(high));
    SpRef set = sp_tree_with_room(SP_SET, (size_t)(high - low) + 1);
    for (; low < high; low++)
        set = sp_insert(set, sp_int(low));
    return sp_insert(set, sp_int(high));
}

/* Consumes `set`. */
static SpRef sp_insert_all(SpRef set, SpRef collection) {
    for (SpCursor elements = sp_cursor(collection); sp_more(&elements);)
        set = sp_insert(set, sp_retain_value(sp_next(&elements)));
    return set;
}

SpRef sp_elements(SpRef seq) {
    return sp_insert_all(sp_tree_empty(SP_SET), seq);
}

SpRef sp_union(SpRef a, SpRef b) {
    SpRef smaller = sp_size(a) < sp_size(b) ? a : b;
    SpRef all = sp_insert_all(sp_size(a) < sp_size(b) ? b : a, smaller);
    sp_release(smaller);
    return all;
}

/* The elements of `set` that `other` has, or that it lacks. */
static SpRef sp_filter(SpRef set, SpRef other, bool has) {
    SpRef kept = sp_tree_empty(SP_SET);
    for (SpCursor elements = sp_cursor(set); sp_more(&elements);) {
        SpValue element = sp_next(&elements);
        if (sp_set_has(element, other) == has)
            kept = sp_insert(kept, sp_retain_value(element));
    }
    return kept;
}

SpRef sp_difference(SpRef a, SpRef b) {
    if (sp_size(a) <= sp_size(b)) {
        sp_assign(&a, sp_filter(a, b, false));
        return a;
    }
    for (SpCursor elements = sp_cursor(b); sp_more(&elements);)
        a = sp_tree_remove(a, sp_next(&elements));
    return a;
}

SpRef sp_intersection(SpRef a, SpRef b) {
    return sp_size(a) < sp_size(b) ? sp_filter(a, b, true) : sp_filter(b, a, true);
}

bool sp_subset(SpRef a, SpRef b) {
    if (sp_size(a) > sp_size(b))
        return false;
    for (SpCursor elements = sp_cursor(a); sp_more(&elements);)
        if (!sp_set_has(sp_next(&elements), b))
            return false;
    return true;
}

SpRef sp_dunion(SpRef sets) {
    SpRef all = sp_tree_empty(SP_SET);
    for (SpCursor each = sp_cursor(sets); sp_more(&each);)
        all = sp_union(all, sp_retain(sp_next(&each).as.ref));
    return all;
}

SpRef sp_dinter(SpRef sets, const SpSite *site) {
    SpCursor each = sp_cursor(sets);
    if (!sp_more(&each))
        sp_fail(site, "'dinter' needs at least one set, but has {}");
    SpRef common = sp_retain(sp_next(&each).as.ref);
    while (sp_more(&each))
        sp_assign(&common, sp_intersection(common, sp_next(&each).as.ref));
    return common;
}

/* Adds the set of the `count` chosen elements, and then those that extend it by elements from
 * `rank` on, which is their ascending order. */
static SpRef sp_add_subsets(SpRef all, SpRef set, size_t rank, SpValue *chosen, size_t count) {
    for (size_t i = 0; i < count; i++)
        sp_retain_value(chosen[i]);
    all = sp_insert(all, sp_ref(sp_tree_of(SP_SET, count, chosen)));
    for (; rank < (size_t)sp_size(set); rank++) {
        chosen[count] = *sp_tree_entry(set, rank);
        all = sp_add_subsets(all, set, rank + 1, chosen, count + 1);
    }
    return all;
}

SpRef sp_power_set(SpRef set, const SpSite *site) {
    SpValue chosen[SP_LARGEST_POWER_BASE] = {{0}};
    if (sp_size(set) > SP_LARGEST_POWER_BASE)
        sp_fail(site, "the power set of %v elements is too large to be built; the limit is %v",
                sp_int(sp_size(set)), sp_int(SP_LARGEST_POWER_BASE));
    return sp_add_subsets(sp_tree_empty(SP_SET), set, 0, chosen, 0);
}
