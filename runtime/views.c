#include "runtime/views.h"

#include <stdlib.h>

SP_DATA SP_LOCAL SpViews sp_views;

static void *sp_zeroed(void *block, size_t old_count, size_t count, size_t item_size) {
    char *bytes = sp_resize(block, count + 1, item_size);
    memset(bytes + old_count * item_size, 0, (count + 1 - old_count) * item_size);
    return bytes;
}

static void sp_members_extend(SpMembers *members, size_t old_room, size_t room) {
    members->items = sp_zeroed(members->items, old_room, room, sizeof(uint32_t));
    members->places = sp_zeroed(members->places, old_room, room, sizeof(uint32_t));
}

static void sp_members_free(SpMembers *members) {
    free(members->items);
    free(members->places);
}

/* These two return how many there are then. */
SP_INLINE uint32_t sp_members_add(SpMembers *members, uint32_t number) {
    uint32_t count = ++members->count;
    members->items[count - 1] = number;
    return members->places[number] = count;
}

SP_INLINE uint32_t sp_members_remove(SpMembers *members, uint32_t number) {
    uint32_t count = --members->count, last = members->items[count];
    uint32_t place = members->places[number];
    members->items[place - 1] = last;
    members->places[last] = place;
    members->places[number] = 0;
    return count;
}

SP_INLINE void sp_hinder(uint32_t action) {
    if (sp_views.actions[action].hindrances++ == 0)
        sp_members_remove(&sp_views.live, action);
}

SP_INLINE void sp_unhinder(uint32_t action) {
    if (--sp_views.actions[action].hindrances == 0)
        sp_members_add(&sp_views.live, action);
}

void sp_view_add(SpViewState *view, uint32_t object) {
    if (sp_members_add(&view->members, object) == 1)
        sp_unhinder(view->action);
}

void sp_view_remove(SpViewState *view, uint32_t object) {
    if (sp_members_remove(&view->members, object) == 0)
        sp_hinder(view->action);
}

static SP_SLOW void sp_bag_grow(SpBag *bag) {
    bag->capacity = 2 * bag->capacity + 2;
    bag->items = sp_resize(bag->items, bag->capacity, sizeof *bag->items);
}

static void sp_bags_free(SpBag *bags, size_t count) {
    for (size_t i = 0; i < count; i++)
        free(bags[i].items);
    free(bags);
}

static int sp_by_watcher(const void *first, const void *second) {
    uint64_t a = *(const uint64_t *)first, b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

/* One that comes back through another column stays listed here, and may be added again and again.
 */
static SP_SLOW void sp_make_room_to_watch(SpBag *watchers) {
    uint32_t kept = 0;
    if (watchers->count > 1)
        qsort(watchers->items, watchers->count, sizeof *watchers->items, sp_by_watcher);
    for (uint32_t i = 0; i < watchers->count; i++)
        if (kept == 0 || watchers->items[kept - 1] != watchers->items[i])
            watchers->items[kept++] = watchers->items[i];
    watchers->count = kept;
    if (kept >= watchers->capacity / 4)
        sp_bag_grow(watchers);
}

void sp_watch(int64_t column, int64_t object) {
    SpBag *watchers = &sp_views.watchers[column][object];
    if (SP_UNLIKELY(watchers->count == watchers->capacity))
        sp_make_room_to_watch(watchers);
    watchers->items[watchers->count++] = sp_views.watcher;
}

void sp_readmit(SpBag *watchers) {
    while (watchers->count > 0) {
        uint64_t watcher = watchers->items[--watchers->count];
        SpValue object = sp_int((uint32_t)watcher);
        sp_machine.program->world->views[watcher >> 32].admit(sp_machine.state, &object);
    }
}

static void sp_index_add(SpIndex *index, int64_t object, int64_t target) {
    SpBag *bag = &index->referrers[target];
    if (SP_UNLIKELY(bag->count == bag->capacity))
        sp_bag_grow(bag);
    index->targets[object] = (uint32_t)target;
    index->places[object] = bag->count;
    bag->items[bag->count++] = (uint64_t)object;
}

void sp_reindex(int64_t index, int64_t object, int64_t target) {
    SpIndex *entries = &sp_views.indexes[index];
    if (entries->targets[object] == target)
        return;
    SpBag *old = &entries->referrers[entries->targets[object]];
    uint64_t last = old->items[--old->count];
    old->items[entries->places[object]] = last;
    entries->places[last] = entries->places[object];
    sp_index_add(entries, object, target);
}

void sp_block_action(size_t action, bool is_unsure) {
    sp_views.actions[action].is_blocked = true;
    sp_views.actions[action].is_unsure = is_unsure;
    sp_views.blocked_bits |= UINT64_C(1) << action % 64;
    sp_hinder((uint32_t)action);
}

void sp_wake_actions(uint64_t bits) {
    bits &= sp_views.blocked_bits;
    for (uint32_t i = 0; bits != 0 && i < sp_machine.program->step_count; i++) {
        if (sp_views.actions[i].is_blocked && (bits >> i % 64 & 1) != 0) {
            sp_views.actions[i].is_blocked = sp_views.actions[i].is_unsure = false;
            sp_unhinder(i);
        }
    }
    sp_views.blocked_bits &= ~bits;
}

static void sp_open_action(uint32_t index) {
    const SpAction *action = &sp_machine.program->world->actions[index];
    SpViewState *views = sp_views.views + action->first_view;
    size_t arity = sp_machine.program->steps[index].arity;
    SpValue *arguments = sp_zeroed(NULL, 0, arity, sizeof(SpValue));
    for (size_t i = 0; i < action->view_count; i++) {
        views[i].action = index;
        views[i].role = (uint32_t)sp_machine.program->world->views[action->first_view + i].role;
        arguments[views[i].role] = sp_int(0);
    }
    sp_views.actions[index] =
        (SpActionState){views, views + action->view_count, action->search, arguments,
                        .hindrances = (uint32_t)action->view_count + 1};
    sp_unhinder(index);
}

void sp_views_open(void) {
    const SpProgram *program = sp_machine.program;
    const SpWorld *world = program->world;
    sp_views =
        (SpViews){sp_zeroed(NULL, 0, world->view_count, sizeof(SpViewState)),
                  sp_zeroed(NULL, 0, program->step_count, sizeof(SpActionState)),
                  sp_zeroed(NULL, 0, world->index_count, sizeof(SpIndex)),
                  sp_zeroed(NULL, 0, world->watched_count, sizeof(SpBag *)),
                  .admitted = sp_zeroed(NULL, 0, program->hierarchy_count, sizeof(int64_t)),
                  .capacities = sp_zeroed(NULL, 0, program->hierarchy_count, sizeof(size_t))};
    sp_members_extend(&sp_views.live, 0, program->step_count);
    for (uint32_t i = 0; i < program->step_count; i++)
        sp_open_action(i);
}

void sp_views_close(void) {
    const SpProgram *program = sp_machine.program;
    const SpWorld *world = program->world;
    for (size_t i = 0; i < world->view_count; i++)
        sp_members_free(&sp_views.views[i].members);
    for (size_t i = 0; i < program->step_count; i++)
        free(sp_views.actions[i].arguments);
    for (size_t i = 0; i < world->index_count; i++) {
        size_t pool = program->locations[world->indexes[i]].type->pool;
        sp_bags_free(sp_views.indexes[i].referrers, sp_views.capacities[pool]);
        free(sp_views.indexes[i].targets);
        free(sp_views.indexes[i].places);
    }
    for (size_t i = 0; i < world->watched_count; i++)
        sp_bags_free(sp_views.watchers[i], sp_views.capacities[world->watched[i]]);
    sp_members_free(&sp_views.live);
    void *blocks[] = {sp_views.views,    sp_views.actions,  sp_views.indexes,
                      sp_views.watchers, sp_views.admitted, sp_views.capacities};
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
            sp_members_extend(&sp_views.views[i].members, old, count);
    for (size_t i = 0; i < world->watched_count; i++)
        if (world->watched[i] == pool)
            sp_views.watchers[i] = sp_zeroed(sp_views.watchers[i], old, count, sizeof(SpBag));
    for (size_t i = 0; i < world->index_count; i++) {
        const SpLocation *column = &sp_machine.program->locations[world->indexes[i]];
        SpIndex *index = &sp_views.indexes[i];
        if (column->keys[0]->pool == pool) {
            index->targets = sp_zeroed(index->targets, old, count, sizeof(uint32_t));
            index->places = sp_zeroed(index->places, old, count, sizeof(uint32_t));
        }
        if (column->type->pool == pool)
            index->referrers = sp_zeroed(index->referrers, old, count, sizeof(SpBag));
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
             object.as.integer < sp_machine.pools[pool].made; object.as.integer++)
            sp_index_add(index, object.as.integer, sp_load(world->indexes[i], &object).as.integer);
    }
    for (const SpView *view = world->views;
         view != NULL && view != world->views + world->view_count; view++)
        for (SpValue object = sp_int(sp_first_new(view->pool));
             object.as.integer < sp_machine.pools[view->pool].made; object.as.integer++)
            view->admit(sp_machine.state, &object);
    for (size_t i = 0; i < program->hierarchy_count; i++)
        sp_views.admitted[i] = sp_machine.pools[i].made;
}
