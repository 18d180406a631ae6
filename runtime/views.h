/* The sets that a DisCo program keeps up to date as it runs: for each view the objects in it and
 * those that wait to come back, for each indexed column who refers to whom, and the actions that
 * may be enabled. */
#ifndef SP_VIEWS_H
#define SP_VIEWS_H

#include "runtime/world.h"

/* Small numbers in no order, with room for all that there are. */
typedef struct {
    uint32_t *items;
    uint32_t *places; /* by number: 1 + where it is among the items, or 0 */
    uint32_t count;
} SpMembers;

typedef struct {
    SpMembers members;
    uint32_t action, role;
} SpViewState;

typedef struct {
    SpViewState *views, *views_end;
    SpCode *search;
    SpValue *arguments;  /* for the search; only the anchors are defined */
    uint64_t misses;     /* probes in vain since it was last searched in full */
    uint32_t hindrances; /* its empty views, and one if it is blocked */
    bool is_blocked;     /* a search has found nothing, and nothing that it reads has changed */
    bool is_unsure;      /* that search has not tried everything */
} SpActionState;

typedef struct {
    uint64_t *items;
    uint32_t count, capacity;
} SpBag;

typedef struct {
    SpBag *referrers;           /* by target */
    uint32_t *targets, *places; /* by referrer */
} SpIndex;

typedef struct {
    SpViewState *views;
    SpActionState *actions;
    SpIndex *indexes;
    SpBag **watchers;   /* by column and object; each item is a view above one of its objects */
    uint64_t watcher;   /* the one whose further test is under way */
    int64_t *admitted;  /* by pool: how many objects the above know of */
    size_t *capacities; /* by pool: how many they have room for */
    SpMembers live;     /* the actions without a hindrance */
    uint64_t blocked_bits;
} SpViews;

SP_EXTERN SP_LOCAL SpViews sp_views;

SP_API void sp_views_open(void);
SP_API void sp_views_close(void);

/* Enters the objects that are new into the indexes and views. */
SP_API void sp_admit_objects(void);

SP_API void sp_view_add(SpViewState *view, uint32_t object);
SP_API void sp_view_remove(SpViewState *view, uint32_t object);

SP_INLINE void sp_view_set(int64_t view, int64_t object, bool fits) {
    if (fits != (sp_views.views[view].members.places[object] != 0))
        (fits ? sp_view_add : sp_view_remove)(&sp_views.views[view], (uint32_t)object);
}

/* Brings `sp_views.watcher` back into its view once that column of the object is written. */
SP_API void sp_watch(int64_t column, int64_t object);
SP_API void sp_readmit(SpBag *watchers);

SP_INLINE void sp_wake(int64_t column, int64_t object) {
    if (sp_views.watchers[column][object].count > 0)
        sp_readmit(&sp_views.watchers[column][object]);
}

/* Notes that the object now refers to `target`. */
SP_API void sp_reindex(int64_t index, int64_t object, int64_t target);

SP_INLINE int64_t sp_referrer_count(int64_t index, int64_t target) {
    return sp_views.indexes[index].referrers[target].count;
}

/* Counts from 1. */
SP_INLINE int64_t sp_referrer(int64_t index, int64_t target, int64_t place) {
    return (int64_t)sp_views.indexes[index].referrers[target].items[place - 1];
}

SP_API void sp_block_action(size_t action, bool is_unsure);
/* Unblocks the actions that have one of the bits. */
SP_API void sp_wake_actions(uint64_t bits);

#endif
