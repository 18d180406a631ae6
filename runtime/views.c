#include "runtime/views.h"

#include <stdlib.h>

SP_DATA SP_LOCAL SpViews sp_views;

static void *sp_zeroed(void *block, size_t old_count, size_t count, size_t item_size) {
    char *bytes = sp_resize(block, count + 1, item_size);
    memset(bytes + old_count * item_size, 0, (count + 1 - old_count) * item_size);
    return bytes;
}

static SP_SLOW void sp_bag_grow(SpBag *bag) {
    bag->capacity = 2 * bag->capacity + 2;
    bag->items = sp_resize(bag->items, bag->capacity, sizeof *bag->items);
}

SP_INLINE void sp_bag_add(SpBag *bag, uint32_t *places, uint32_t number) {
    if (SP_UNLIKELY(bag->count == bag->capacity))
        sp_bag_grow(bag);
    bag->items[bag->count++] = number;
    places[number] = bag->count;
}

SP_INLINE void sp_bag_remove(SpBag *bag, uint32_t *places, uint32_t number) {
    uint32_t last = bag->items[--bag->count];
    bag->items[places[number] - 1] = last;
    places[last] = places[number];
    places[number] = 0;
}

static void sp_hinder(size_t action, bool is_more) {
    SpMembers *live = &sp_views.live;
    if (is_more && sp_views.hindrances[action]++ == 0)
        sp_bag_remove(&live->bag, live->places, (uint32_t)action);
    else if (!is_more && --sp_views.hindrances[action] == 0)
        sp_bag_add(&live->bag, live->places, (uint32_t)action);
}

void sp_view_flip(size_t view, uint32_t object) {
    SpMembers *members = &sp_views.views[view];
    bool leaves = members->places[object] != 0;
    if (leaves)
        sp_bag_remove(&members->bag, members->places, object);
    else
        sp_bag_add(&members->bag, members->places, object);
    if (SP_UNLIKELY(members->bag.count == !leaves))
        sp_hinder(sp_machine.program->world->views[view].action, leaves);
}

int64_t sp_reindex(int64_t index, int64_t object, int64_t target) {
    SpIndex *entries = &sp_views.indexes[index];
    uint32_t old = entries->targets[object];
    if (old != target) {
        sp_bag_remove(&entries->referrers[old], entries->places, (uint32_t)object);
        sp_bag_add(&entries->referrers[target], entries->places, (uint32_t)object);
        entries->targets[object] = (uint32_t)target;
    }
    return old;
}

void sp_block_action(size_t action) {
    if (sp_views.is_blocked[action])
        return;
    sp_views.is_blocked[action] = true;
    sp_views.blocked_bits |= UINT64_C(1) << action % 64;
    sp_hinder(action, true);
}

void sp_wake_actions(uint64_t bits) {
    for (size_t i = 0; i < sp_machine.program->step_count; i++) {
        if (sp_views.is_blocked[i] && (bits >> i % 64 & 1) != 0) {
            sp_views.is_blocked[i] = false;
            sp_hinder(i, false);
        }
    }
    sp_views.blocked_bits &= ~bits;
}

void sp_views_open(void) {
    const SpProgram *program = sp_machine.program;
    const SpWorld *world = program->world;
    size_t actions = program->step_count;
    sp_views = (SpViews){sp_zeroed(NULL, 0, world->view_count, sizeof(SpMembers)),
                         sp_zeroed(NULL, 0, world->index_count, sizeof(SpIndex)),
                         sp_zeroed(NULL, 0, program->hierarchy_count, sizeof(int64_t)),
                         sp_zeroed(NULL, 0, program->hierarchy_count, sizeof(size_t)),
                         {{NULL, 0, 0}, sp_zeroed(NULL, 0, actions, sizeof(uint32_t))},
                         sp_zeroed(NULL, 0, actions, sizeof(uint32_t)),
                         sp_zeroed(NULL, 0, actions, sizeof(bool)),
                         0};
    for (size_t i = 0; i < actions; i++) {
        sp_views.hindrances[i] = (uint32_t)world->actions[i].view_count + 1;
        sp_hinder(i, false);
    }
}

void sp_views_close(void) {
    const SpWorld *world = sp_machine.program->world;
    for (size_t i = 0; i < world->view_count; i++) {
        free(sp_views.views[i].bag.items);
        free(sp_views.views[i].places);
    }
    for (SpIndex *index = sp_views.indexes; index != sp_views.indexes + world->index_count;
         index++) {
        for (size_t i = 0; i < index->target_count; i++)
            free(index->referrers[i].items);
        free(index->referrers);
        free(index->targets);
        free(index->places);
    }
    void *blocks[] = {sp_views.views,      sp_views.indexes,        sp_views.admitted,
                      sp_views.capacities, sp_views.live.bag.items, sp_views.live.places,
                      sp_views.hindrances, sp_views.is_blocked};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        free(blocks[i]);
}

static void sp_make_room(size_t pool) {
    const SpWorld *world = sp_machine.program->world;
    size_t old = sp_views.capacities[pool], count = sp_machine.pools[pool].capacity;
    if ((size_t)sp_machine.pools[pool].made <= old)
        return;
    sp_views.capacities[pool] = count;
    for (size_t i = 0; i < world->view_count; i++)
        if (world->views[i].pool == pool)
            sp_views.views[i].places =
                sp_zeroed(sp_views.views[i].places, old, count, sizeof(uint32_t));
    for (size_t i = 0; i < world->index_count; i++) {
        const SpLocation *column = &sp_machine.program->locations[world->indexes[i]];
        SpIndex *index = &sp_views.indexes[i];
        if (column->keys[0]->pool == pool) {
            index->targets = sp_zeroed(index->targets, old, count, sizeof(uint32_t));
            index->places = sp_zeroed(index->places, old, count, sizeof(uint32_t));
        }
        if (column->type->pool == pool) {
            index->referrers = sp_zeroed(index->referrers, old, count, sizeof(SpBag));
            index->target_count = count;
        }
    }
}

/* The first object of the pool that is not admitted; `null` never is. */
static int64_t sp_first_new(size_t pool) {
    return sp_views.admitted[pool] > 0 ? sp_views.admitted[pool] : 1;
}

void sp_admit_objects(void) {
    const SpProgram *program = sp_machine.program;
    const SpWorld *world = program->world;
    for (size_t i = 0; i < program->hierarchy_count; i++)
        sp_make_room(i);
    for (size_t i = 0; i < world->index_count; i++) {
        SpIndex *index = &sp_views.indexes[i];
        size_t pool = program->locations[world->indexes[i]].keys[0]->pool;
        for (SpValue object = sp_int(sp_first_new(pool));
             object.as.integer < sp_machine.pools[pool].made; object.as.integer++) {
            uint32_t target = (uint32_t)sp_load(world->indexes[i], &object).as.integer;
            index->targets[object.as.integer] = target;
            sp_bag_add(&index->referrers[target], index->places, (uint32_t)object.as.integer);
        }
    }
    for (const SpView *view = world->views;
         view != NULL && view != world->views + world->view_count; view++)
        for (SpValue object = sp_int(sp_first_new(view->pool));
             object.as.integer < sp_machine.pools[view->pool].made; object.as.integer++)
            view->admit(sp_machine.state, &object);
    for (size_t i = 0; i < program->hierarchy_count; i++)
        sp_views.admitted[i] = sp_machine.pools[i].made;
}
