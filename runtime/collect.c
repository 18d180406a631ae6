#include "runtime/collect.h"

#include "runtime/column.h"
#include "runtime/print.h"
#include "runtime/system.h"

#include <stdlib.h>

enum { SP_FEWEST_COLLECTED = 4096 };

typedef struct {
    bool **marks;     /* by pool and slot; NULL to pin what is met instead */
    SpValues waiting; /* borrowed: objects and collections whose parts are still to be seen */
    SpRef *shared;    /* a hash set of the collections met that have several owners */
    size_t shared_count, shared_capacity;
    size_t work;
} SpSearch;

static SpRef *sp_shared_place(const SpSearch *search, SpRef collection) {
    size_t mask = search->shared_capacity - 1, at = sp_hash_int((int64_t)(uintptr_t)collection);
    while (search->shared[at & mask] != NULL && search->shared[at & mask] != collection)
        at++;
    return &search->shared[at & mask];
}

static void sp_shared_grow(SpSearch *search) {
    SpRef *old = search->shared;
    size_t old_capacity = search->shared_capacity;
    search->shared_capacity = old_capacity == 0 ? 64 : 2 * old_capacity;
    search->shared = sp_resize(NULL, search->shared_capacity, sizeof *old);
    memset((void *)search->shared, 0, search->shared_capacity * sizeof *old);
    for (size_t i = 0; i < old_capacity; i++)
        if (old[i] != NULL)
            *sp_shared_place(search, old[i]) = old[i];
    free((void *)old);
}

/* A value that shares its parts may be exponentially larger than its memory. */
static bool sp_is_first_meeting(SpSearch *search, SpRef collection) {
    if (collection->refs == 1)
        return true;
    if (2 * search->shared_count >= search->shared_capacity)
        sp_shared_grow(search);
    SpRef *place = sp_shared_place(search, collection);
    bool is_first = *place == NULL;
    search->shared_count += is_first;
    *place = collection;
    return is_first;
}

static void sp_meet(SpSearch *search, SpValue value) {
    search->work++;
    if (value.tag == SP_REF && sp_is_first_meeting(search, value.as.ref))
        sp_values_push(&search->waiting, value);
    if (value.tag < SP_ENUM || sp_enumerations[value.tag - SP_ENUM]->identity == NULL)
        return;
    size_t pool = sp_enumerations[value.tag - SP_ENUM]->pool, slot = sp_slot(value.as.integer);
    if (search->marks == NULL) {
        sp_machine.pools[pool].tenants[slot].label |= SP_PINNED;
    } else if (!search->marks[pool][slot]) {
        search->marks[pool][slot] = true;
        sp_values_push(&search->waiting, value);
    }
}

typedef struct {
    SpSearch *search;
    size_t arity;
} SpPointMeeting;

static void sp_meet_point(void *context, const SpValue *keys, SpValue value) {
    const SpPointMeeting *meeting = context;
    for (size_t i = 0; i < meeting->arity; i++)
        sp_meet(meeting->search, keys[i]);
    sp_meet(meeting->search, value);
}

/* `object` is undefined for a location that is no attribute. */
static void sp_meet_points(SpSearch *search, int location, SpValue object) {
    SpCells cells = sp_cells(location);
    if (sp_is_column(cells.location)) {
        sp_meet(search, sp_cells_get(&cells, &object));
        return;
    }
    SpValue keys[SP_MOST_KEYS] = {{0}};
    keys[0] = object;
    cells.location->layout->visit(&cells, keys, sp_meet_point,
                                  &(SpPointMeeting){search, cells.location->arity});
}

static void sp_meet_attributes(SpSearch *search, SpValue object) {
    const SpPool *pool = sp_pool_of(sp_enumerations[object.tag - SP_ENUM]);
    const SpClass *class_of =
        &pool->hierarchy->classes[sp_slot_kind(pool, sp_slot(object.as.integer)) / 2];
    for (size_t i = 0; i < class_of->attribute_count; i++)
        if (sp_machine.program->locations[class_of->attributes[i]].refers)
            sp_meet_points(search, class_of->attributes[i], object);
}

static void sp_search_on(SpSearch *search) {
    while (search->waiting.count > 0) {
        SpValue value = search->waiting.items[--search->waiting.count];
        if (value.tag != SP_REF)
            sp_meet_attributes(search, value);
        else
            for (SpCursor parts = sp_cursor(value.as.ref); sp_more(&parts);)
                sp_meet(search, sp_next(&parts));
    }
    sp_values_free(&search->waiting);
    free((void *)search->shared);
}

void sp_pin(SpValue value) {
    SpSearch search = {.marks = NULL};
    sp_meet(&search, value);
    sp_search_on(&search);
}

static SpSearch sp_mark_reachable(void) {
    const SpProgram *program = sp_machine.program;
    SpSearch search = {.marks = sp_resize(NULL, program->hierarchy_count, sizeof(bool *))};
    for (size_t i = 0; i < program->hierarchy_count; i++) {
        const SpPool *pool = &sp_machine.pools[i];
        search.marks[i] = memset(sp_resize(NULL, pool->length + 1, 1), 0, pool->length + 1);
        for (size_t slot = 0; slot < pool->length; slot++)
            if ((pool->tenants[slot].label & SP_PINNED) != 0)
                sp_meet(&search, sp_object_at(pool, slot));
    }
    for (int i = 0; i < (int)program->location_count; i++)
        if (program->locations[i].refers && !program->locations[i].is_attribute)
            sp_meet_points(&search, i, sp_undefined());
    for (const SpHeld *held = sp_machine.held; held != NULL; held = held->next)
        sp_meet(&search, held->value);
    sp_search_on(&search);
    return search;
}

static void sp_forget_marks(const SpSearch *search) {
    for (size_t i = 0; i < sp_machine.program->hierarchy_count; i++)
        free(search->marks[i]);
    free((void *)search->marks);
}

static int sp_by_creation(const void *first, const void *second) {
    return sp_compare(*(const SpValue *)first, *(const SpValue *)second);
}

void sp_list_reachable(void) {
    SpSearch search = sp_mark_reachable();
    for (size_t i = 0; i < sp_machine.program->hierarchy_count; i++) {
        SpPool *pool = &sp_machine.pools[i];
        pool->listed.count = 0;
        for (size_t slot = 0; slot < pool->length; slot++)
            if (search.marks[i][slot])
                sp_values_push(&pool->listed, sp_object_at(pool, slot));
        if (pool->listed.count > 1)
            qsort(pool->listed.items, pool->listed.count, sizeof(SpValue), sp_by_creation);
    }
    sp_forget_marks(&search);
    sp_machine.objects_are_listed = true;
}

void sp_pools_settle(void) {
    size_t count = sp_machine.program->hierarchy_count, fresh = 0, slots = 0;
    sp_machine.objects_are_listed = false;
    for (SpPool *pool = sp_machine.pools; pool != sp_machine.pools + count; pool++) {
        sp_pool_age(pool);
        fresh += (size_t)(pool->made - pool->made_at_collection);
        slots += pool->length;
    }
    /* The sanitizer's runs collect as often as they can, to show that no result depends on it. */
    size_t fewest = SP_SANITIZED ? 1 : SP_FEWEST_COLLECTED;
    if (fresh < fewest || sp_machine.program->script_names_objects ||
        (slots >= SP_FEWEST_COLLECTED && (2 * fresh < slots || 2 * fresh < sp_machine.search_work)))
        return;
    SpSearch search = sp_mark_reachable();
    for (size_t i = 0; i < count; i++) {
        sp_pool_sweep(&sp_machine.pools[i], search.marks[i]);
        sp_machine.pools[i].made_at_collection = sp_machine.pools[i].made;
    }
    sp_forget_marks(&search);
    sp_machine.search_work = search.work;
}
