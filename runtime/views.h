/* The sets that a DisCo program keeps up to date as it runs: for each view the objects in it, for
 * each indexed column who refers to whom, and the actions that may be enabled. */
#ifndef SP_VIEWS_H
#define SP_VIEWS_H

#include "runtime/world.h"

/* Small numbers, in no order. */
typedef struct {
    uint32_t *items;
    uint32_t count, capacity;
} SpBag;

typedef struct {
    SpBag bag;
    uint32_t *places; /* by number: 1 + where it is in the bag, or 0 */
} SpMembers;

typedef struct {
    SpBag *referrers;           /* by target */
    uint32_t *targets, *places; /* by referrer */
    size_t target_count;
} SpIndex;

typedef struct {
    SpMembers *views;
    SpIndex *indexes;
    int64_t *admitted;    /* by pool: how many objects the above know of */
    size_t *capacities;   /* by pool: how many they have room for */
    SpMembers live;       /* the actions without a hindrance */
    uint32_t *hindrances; /* by action: its empty views, and one if it is blocked */
    bool *is_blocked;     /* a search has found nothing, and nothing that it reads has changed */
    uint64_t blocked_bits;
} SpViews;

SP_EXTERN SP_LOCAL SpViews sp_views;

SP_API void sp_views_open(void);
SP_API void sp_views_close(void);

/* Enters the objects that are new into the indexes and views. */
SP_API void sp_admit_objects(void);

SP_API void sp_view_flip(size_t view, uint32_t object);

SP_INLINE void sp_view_set(int64_t view, int64_t object, bool fits) {
    if (fits != (sp_views.views[view].places[object] != 0))
        sp_view_flip((size_t)view, (uint32_t)object);
}

/* Notes that the object now refers to `target`, and returns what it did refer to. */
SP_API int64_t sp_reindex(int64_t index, int64_t object, int64_t target);

SP_INLINE int64_t sp_referrer_count(int64_t index, int64_t target) {
    return sp_views.indexes[index].referrers[target].count;
}

/* Counts from 1. */
SP_INLINE int64_t sp_referrer(int64_t index, int64_t target, int64_t place) {
    return sp_views.indexes[index].referrers[target].items[place - 1];
}

SP_API void sp_block_action(size_t action);
/* Unblocks the actions that have one of the bits. */
SP_API void sp_wake_actions(uint64_t bits);

#endif
