#include "runtime/map.h"

/* The entries of a map are never split between leaves. */
SP_INLINE const SpValue *sp_next_entry(SpCursor *entries) {
    entries->at += 2;
    return entries->at - 2;
}

/* Consumes `map` alone. */
static SpRef sp_put_copy(SpRef map, SpValue key, SpValue value) {
    return sp_put(map, sp_retain_value(key), sp_retain_value(value));
}

void sp_missing_key(SpRef map, SpValue key, const SpSite *site) {
    sp_fail(site, "%v is not in the domain of the map %v", key, sp_ref(map));
}

static SP_NORETURN void sp_two_values(SpValue key, SpValue a, SpValue b, const SpSite *site) {
    sp_fail(site, "the key %v would map to both %v and %v", key, a, b);
}

SpRef sp_put_new(SpRef map, SpValue key, SpValue value, const SpSite *site) {
    const SpValue *entry = sp_tree_find(map, key);
    if (entry == NULL)
        return sp_put(map, key, value);
    if (!sp_equal(entry[1], value))
        sp_two_values(key, entry[1], value, site);
    sp_release_value(key);
    sp_release_value(value);
    return map;
}

SpRef sp_map(size_t count, const SpValue *keys_and_values, const SpSite *site) {
    if (count == 2)
        return sp_tree_of(SP_MAP, count, keys_and_values);
    SpRef map = sp_tree_with_room(SP_MAP, count);
    for (size_t i = 0; i < count; i += 2)
        map = sp_put_new(map, keys_and_values[i], keys_and_values[i + 1], site);
    return map;
}

SpRef sp_munion(SpRef a, SpRef b, const SpSite *site) {
    bool into_a = sp_size(a) >= sp_size(b);
    SpRef all = into_a ? a : b, smaller = into_a ? b : a;
    for (SpCursor entries = sp_cursor(smaller); sp_more(&entries);) {
        const SpValue *entry = sp_next_entry(&entries), *other = sp_tree_find(all, entry[0]);
        if (other == NULL)
            all = sp_put_copy(all, entry[0], entry[1]);
        else if (!sp_equal(entry[1], other[1]))
            sp_two_values(entry[0], (into_a ? other : entry)[1], (into_a ? entry : other)[1], site);
    }
    sp_release(smaller);
    return all;
}

SpRef sp_override(SpRef a, SpRef b) {
    bool into_a = sp_size(a) >= sp_size(b);
    SpRef all = into_a ? a : b, smaller = into_a ? b : a;
    for (SpCursor entries = sp_cursor(smaller); sp_more(&entries);) {
        const SpValue *entry = sp_next_entry(&entries);
        if (into_a || !sp_set_has(entry[0], all))
            all = sp_put_copy(all, entry[0], entry[1]);
    }
    sp_release(smaller);
    return all;
}

SpRef sp_merge(SpRef maps, const SpSite *site) {
    SpRef all = sp_tree_empty(SP_MAP);
    for (SpCursor each = sp_cursor(maps); sp_more(&each);)
        all = sp_munion(all, sp_retain(sp_next(&each).as.ref), site);
    return all;
}

/* `side` is 0 for the keys and 1 for the values. */
static SpRef sp_side_of(SpRef map, int side) {
    SpRef set = sp_tree_with_room(SP_SET, (size_t)sp_size(map));
    for (SpCursor entries = sp_cursor(map); sp_more(&entries);)
        set = sp_insert(set, sp_retain_value(sp_next_entry(&entries)[side]));
    return set;
}

SpRef sp_dom(SpRef map) {
    return sp_side_of(map, 0);
}

SpRef sp_rng(SpRef map) {
    return sp_side_of(map, 1);
}

bool sp_map_has_value(SpValue value, SpRef map) {
    for (SpCursor entries = sp_cursor(map); sp_more(&entries);)
        if (sp_equal(value, sp_next_entry(&entries)[1]))
            return true;
    return false;
}

bool sp_is_injective(SpRef map) {
    SpRef values = sp_rng(map);
    bool injective = sp_size(values) == sp_size(map);
    sp_release(values);
    return injective;
}

typedef struct {
    SpRef other; /* the map on the other side of the change */
    SpRef *range;
    bool adds;
} SpRangeChange;

static void sp_change_range(const SpValue *entry, void *context) {
    const SpRangeChange *change = context;
    const SpValue *same = sp_tree_find(change->other, entry[0]);
    if (same != NULL && sp_equal(same[1], entry[1]))
        return;
    *change->range = change->adds ? sp_insert(*change->range, sp_retain_value(entry[1]))
                                  : sp_tree_remove(*change->range, entry[1]);
}

bool sp_stays_injective(SpRef map, SpValue *memory) {
    if (sp_size(map) < SP_NODE_VALUES / 4)
        return sp_is_injective(map);
    if (memory[0].tag == SP_UNDEFINED) {
        sp_assign_value(&memory[1], sp_ref(sp_rng(map)));
    } else {
        SpRef old = memory[0].as.ref, *range = &memory[1].as.ref;
        sp_tree_each_unshared(old, map, sp_change_range, &(SpRangeChange){map, range, false});
        sp_tree_each_unshared(map, old, sp_change_range, &(SpRangeChange){old, range, true});
    }
    bool injective = sp_size(memory[1].as.ref) == sp_size(map);
    sp_assign_value(&memory[0], injective ? sp_retain_value(sp_ref(map)) : sp_undefined());
    return injective;
}

SpRef sp_inverse(SpRef map, const SpSite *site) {
    SpRef inverse = sp_tree_with_room(SP_MAP, 2 * (size_t)sp_size(map));
    for (SpCursor entries = sp_cursor(map); sp_more(&entries);) {
        SpValue key = sp_next(&entries), value = sp_next(&entries);
        const SpValue *other = sp_tree_find(inverse, value);
        if (other != NULL)
            sp_fail(site, "the map has no inverse: both %v and %v map to %v", sp_shown(other[1]),
                    key, value);
        inverse = sp_put_copy(inverse, value, key);
    }
    return inverse;
}

static SpRef sp_filter_entries(SpRef map, int side, SpRef set, bool keep) {
    SpRef kept = sp_tree_empty(SP_MAP);
    for (SpCursor entries = sp_cursor(map); sp_more(&entries);) {
        const SpValue *entry = sp_next_entry(&entries);
        if (sp_set_has(entry[side], set) == keep)
            kept = sp_put_copy(kept, entry[0], entry[1]);
    }
    return kept;
}

SpRef sp_dom_to(SpRef set, SpRef map) {
    if (sp_size(map) <= sp_size(set))
        return sp_filter_entries(map, 0, set, true);
    SpRef kept = sp_tree_empty(SP_MAP);
    for (SpCursor keys = sp_cursor(set); sp_more(&keys);) {
        const SpValue *entry = sp_tree_find(map, sp_next(&keys));
        if (entry != NULL)
            kept = sp_put_copy(kept, entry[0], entry[1]);
    }
    return kept;
}

SpRef sp_dom_by(SpRef set, SpRef map) {
    if (sp_size(map) <= sp_size(set)) {
        sp_assign(&map, sp_filter_entries(map, 0, set, false));
        return map;
    }
    /* The set may be one of the map's values. */
    sp_retain(set);
    for (SpCursor keys = sp_cursor(set); sp_more(&keys);)
        map = sp_tree_remove(map, sp_next(&keys));
    sp_release(set);
    return map;
}

SpRef sp_rng_filter(SpRef map, SpRef set, bool keep) {
    return sp_filter_entries(map, 1, set, keep);
}

SpRef sp_compose(SpRef outer, SpRef inner, const SpSite *site) {
    SpRef composed = sp_tree_with_room(SP_MAP, 2 * (size_t)sp_size(inner));
    for (SpCursor entries = sp_cursor(inner); sp_more(&entries);) {
        SpValue key = sp_next(&entries), middle = sp_next(&entries);
        const SpValue *entry = sp_tree_find(outer, middle);
        if (entry == NULL)
            sp_fail(site,
                    "the maps do not compose: %v maps to %v, which is not in the domain of %v", key,
                    middle, sp_ref(outer));
        composed = sp_put_copy(composed, key, entry[1]);
    }
    return composed;
}

static SpRef sp_identity_on(SpRef map) {
    SpRef identity = sp_tree_with_room(SP_MAP, 2 * (size_t)sp_size(map));
    for (SpCursor entries = sp_cursor(map); sp_more(&entries);) {
        SpValue key = *sp_next_entry(&entries);
        identity = sp_put_copy(identity, key, key);
    }
    return identity;
}

SpRef sp_iterate(SpRef map, int64_t times, const SpSite *site) {
    if (times < 0)
        sp_fail(site, "a map cannot be iterated %v times", sp_int(times));
    if (times <= 1)
        return times == 0 ? sp_identity_on(map) : sp_retain(map);
    SpRef power = sp_iterate(map, times / 2, site);
    sp_assign(&power, sp_compose(power, power, site));
    if (times % 2 == 1)
        sp_assign(&power, sp_compose(map, power, site));
    return power;
}
