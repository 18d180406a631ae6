/* The objects of classes. Those of classes that are related by subtyping share a pool.
 *
 * An identifier has the object's serial number above its slot. The slot indexes the attributes and
 * is used again once the object is reclaimed; the serial number orders identifiers by creation, so
 * no result depends on which slot an object got. */
#ifndef SP_POOL_H
#define SP_POOL_H

#include "runtime/fail.h"
#include "runtime/state.h"

enum { SP_SLOT_BITS = 27, SP_LAST_SLOT = (1 << SP_SLOT_BITS) - 1 };

/* A kind is twice the index of a class, plus one for a constant object. A label has the object's
 * number within its class above these bits. */
enum { SP_KIND_BITS = 0x7FFF, SP_NO_KIND = SP_KIND_BITS, SP_PINNED = 0x8000, SP_NUMBER_SHIFT = 16 };

typedef struct {
    int64_t id; /* in a free slot: the next free one, or -1 */
    uint64_t label;
} SpTenant;

struct SpPool {
    SpTenant *tenants;
    int64_t first_free;
    int64_t made, made_before_step, made_at_collection;
    int64_t id_mask, first_new;
    uint64_t *numbers; /* by class: how many have been made */
    size_t length, capacity;
    SpValues kept;   /* in order of creation, the objects of classes that something ranges over */
    SpValues listed; /* likewise, those that were reachable when that was last asked */
    const SpHierarchy *hierarchy;
};

SP_INLINE size_t sp_slot(int64_t id) {
    return (size_t)(id & SP_LAST_SLOT);
}

SP_INLINE SpPool *sp_pool_of(const SpType *type) {
    return &sp_machine.pools[type->pool];
}

SP_INLINE int64_t sp_slot_kind(const SpPool *pool, size_t slot) {
    return (int64_t)(pool->tenants[slot].label & SP_KIND_BITS);
}

SP_INLINE int64_t sp_kind(int pool, int64_t id) {
    return sp_slot_kind(&sp_machine.pools[pool], sp_slot(id));
}

/* Whether the step at hand has made the object, so that writes to it need no trail. Under --trace
 * none counts as new, since the trail is what shows the changes. */
SP_INLINE bool sp_is_new(int pool, int64_t id) {
    return id >= sp_machine.pools[pool].first_new;
}

/* Undefined for a free slot. */
SP_INLINE SpValue sp_object_at(const SpPool *pool, size_t slot) {
    if (sp_slot_kind(pool, slot) == SP_NO_KIND)
        return sp_undefined();
    return sp_tagged(pool->hierarchy->type->tag, pool->tenants[slot].id & pool->id_mask);
}

/* Frees more slots, or fails if the identifiers have run out. */
SP_API void sp_pool_grow(SpPool *pool, const SpSite *site);

/* Makes an object whose attributes are all undefined. */
SP_INLINE int64_t sp_new(int index, int64_t kind, const SpSite *site) {
    SpPool *pool = &sp_machine.pools[index];
    if (SP_UNLIKELY(pool->first_free < 0 || pool->made == INT64_MAX >> SP_SLOT_BITS))
        sp_pool_grow(pool, site);
    SpTenant *tenant = &pool->tenants[pool->first_free];
    int64_t id = pool->made++ << SP_SLOT_BITS | pool->first_free;
    pool->first_free = tenant->id;
    tenant->id = id;
    tenant->label = ++pool->numbers[kind / 2] << SP_NUMBER_SHIFT | (uint64_t)kind;
    id &= pool->id_mask;
    SP_ASSUME(id >= 0);
    return id;
}

/* Adds a new object to those that are ranged over, and passes it on. */
SP_API int64_t sp_keep(int pool, int64_t id);

SP_INLINE int64_t sp_kept_count(int pool) {
    return (int64_t)sp_machine.pools[pool].kept.count;
}

SP_INLINE int64_t sp_kept(int pool, int64_t index) {
    return sp_machine.pools[pool].kept.items[index].as.integer;
}

SP_API void sp_pools_open(void);
SP_API void sp_pools_close(void);

/* Lengthens the columns that a step's failure has put back as they were. */
SP_API void sp_pools_refit(void);

/* Frees the objects that the step at hand has made. */
SP_API void sp_pools_abandon(void);

/* Frees the objects whose slots are not marked. */
SP_API void sp_pool_sweep(SpPool *pool, const bool *marks);

/* Call it between steps: no object so far is new. */
SP_API void sp_pool_age(SpPool *pool);

#endif
