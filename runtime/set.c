#include "runtime/set.h"

enum { SP_LONGEST_RANGE = 1 << 30 };

SpRef sp_set(size_t count, const SpValue *elements) {
    SpRef set = sp_tree_empty(SP_SET);
    for (size_t i = 0; i < count; i++)
        set = sp_insert(set, elements[i]);
    return set;
}

SpRef sp_set_range(int64_t low, int64_t high, const SpSite *site) {
    SpRef set = sp_tree_empty(SP_SET);
    if (low > high)
        return set;
    if ((uint64_t)high - (uint64_t)low >= SP_LONGEST_RANGE)
        sp_fail(site, "the set {%v..%v} has too many elements to be built", sp_int(low),
                sp_int(high));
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
