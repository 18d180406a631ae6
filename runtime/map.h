/* Maps. An operation on two collections costs time by the smaller one where it can. */
#ifndef SP_MAP_H
#define SP_MAP_H

#include "runtime/set.h"

SP_API SP_NORETURN void sp_missing_key(SpRef map, SpValue key, const SpSite *site);

/* The result is borrowed. */
SP_INLINE SpValue sp_lookup(SpRef map, SpValue key, const SpSite *site) {
    const SpValue *entry = sp_tree_find(map, key);
    if (SP_UNLIKELY(entry == NULL))
        sp_missing_key(map, key, site);
    return entry[1];
}

/* Consumes all three. */
SP_INLINE SpRef sp_put(SpRef map, SpValue key, SpValue value) {
    SpValue entry[2];
    entry[0] = key;
    entry[1] = value;
    return sp_tree_put(map, entry);
}

/* These consume their operands too, and fail if a key would have two values. */
SP_API SpRef sp_put_new(SpRef map, SpValue key, SpValue value, const SpSite *site);
SP_API SpRef sp_map(size_t count, const SpValue *keys_and_values, const SpSite *site);
SP_API SpRef sp_munion(SpRef a, SpRef b, const SpSite *site);

/* Consumes both. */
SP_API SpRef sp_override(SpRef a, SpRef b);

SP_API SpRef sp_merge(SpRef maps, const SpSite *site);
SP_API SpRef sp_dom(SpRef map);
SP_API SpRef sp_rng(SpRef map);
SP_API bool sp_map_has_value(SpValue value, SpRef map);
SP_API bool sp_is_injective(SpRef map);
/* Likewise, in time by what differs from the last map that passed. `memory` is two values,
 * undefined at first, which keep that map and its range. */
SP_API bool sp_stays_injective(SpRef map, SpValue *memory);
SP_API SpRef sp_inverse(SpRef map, const SpSite *site);
SP_API SpRef sp_dom_to(SpRef set, SpRef map);

/* Consumes `map`. */
SP_API SpRef sp_dom_by(SpRef set, SpRef map);

/* The entries whose values the set has, or, unless `keep`, those whose values it lacks. */
SP_API SpRef sp_rng_filter(SpRef map, SpRef set, bool keep);

/* Applies `inner` first. */
SP_API SpRef sp_compose(SpRef outer, SpRef inner, const SpSite *site);
SP_API SpRef sp_iterate(SpRef map, int64_t times, const SpSite *site);

#endif
