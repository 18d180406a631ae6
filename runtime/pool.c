#include "runtime/pool.h"

#include "runtime/column.h"
#include "runtime/system.h"

#include <stdlib.h>

/* Slots are added this many at a time, so that capacity that is not needed stays untouched. */
enum { SP_FEWEST_NEW_SLOTS = 16, SP_MOST_NEW_SLOTS = 1024 };

void sp_pools_open(void) {
    const SpProgram *program = sp_machine.program;
    sp_machine.pools = sp_resize(NULL, program->hierarchy_count, sizeof(SpPool));
    for (size_t i = 0; i < program->hierarchy_count; i++) {
        const SpHierarchy *hierarchy = &program->hierarchies[i];
        size_t bytes = hierarchy->class_count * sizeof(uint64_t);
        sp_machine.pools[i] = (SpPool){.first_free = -1,
                                       .id_mask = hierarchy->type->high,
                                       .first_new = INT64_MAX,
                                       .numbers = memset(sp_resize(NULL, bytes, 1), 0, bytes),
                                       .hierarchy = hierarchy};
    }
}

void sp_pools_close(void) {
    for (size_t i = 0; i < sp_machine.program->hierarchy_count; i++) {
        SpPool *pool = &sp_machine.pools[i];
        free(pool->tenants);
        free(pool->numbers);
        sp_values_free(&pool->kept);
        sp_values_free(&pool->listed);
    }
    free(sp_machine.pools);
}

static bool sp_is_attribute_in(const SpLocation *location, const SpPool *pool) {
    return location->is_attribute && sp_pool_of(location->keys[0]) == pool;
}

static void sp_pool_fit_columns(const SpPool *pool, size_t length) {
    for (int i = 0; i < (int)sp_machine.program->location_count; i++) {
        SpCells cells = sp_cells(i);
        if (!sp_is_column(cells.location) || !sp_is_attribute_in(cells.location, pool))
            continue;
        sp_column_extend(&cells, length);
        cells.root = sp_machine.state + cells.location->shadow_offset;
        if (sp_machine.watches[i].shadowed)
            sp_column_extend(&cells, length);
    }
}

void sp_pools_refit(void) {
    for (size_t i = 0; i < sp_machine.program->hierarchy_count; i++)
        sp_pool_fit_columns(&sp_machine.pools[i], sp_machine.pools[i].length);
}

SP_SLOW void sp_pool_grow(SpPool *pool, const SpSite *site) {
    size_t more = pool->length < SP_FEWEST_NEW_SLOTS ? SP_FEWEST_NEW_SLOTS
                  : pool->length < SP_MOST_NEW_SLOTS ? pool->length
                                                     : SP_MOST_NEW_SLOTS;
    if (pool->first_free >= 0 || pool->length + more > SP_LAST_SLOT)
        sp_fail(site, "there are no identifiers left for objects of %s",
                pool->hierarchy->type->name);
    if (pool->length + more > pool->capacity) {
        pool->tenants = sp_resize(pool->tenants, 2 * (pool->length + more), sizeof *pool->tenants);
        pool->capacity = 2 * (pool->length + more);
    }
    sp_pool_fit_columns(pool, pool->length + more);
    for (size_t slot = pool->length + more; slot-- > pool->length;) {
        pool->tenants[slot] = (SpTenant){pool->first_free, SP_NO_KIND};
        pool->first_free = (int64_t)slot;
    }
    pool->length += more;
}

int64_t sp_keep(int pool, int64_t id) {
    SpPool *home = &sp_machine.pools[pool];
    home->tenants[sp_slot(id)].label |= SP_PINNED;
    sp_values_push(&home->kept, sp_object_at(home, sp_slot(id)));
    return id;
}

static void sp_undefine_column(const SpCells *cells, const bool *marks, size_t length) {
    const SpLocation *location = cells->location;
    char *first = ((const SpColumn *)cells->root)->cells;
    size_t size = sp_cell_size(location);
    for (size_t slot = 0, end = 0; slot < length; slot = end + 1) {
        for (end = slot; end < length && !marks[end]; end++)
            if (location->cell == SP_CELL_REF)
                sp_release(((SpRef *)first)[end]);
        sp_cells_fill(cells, first + slot * size, end - slot);
    }
}

static void sp_undefine_attribute(const SpCells *cells, const SpPool *pool, const bool *marks) {
    SpValue keys[SP_MOST_KEYS] = {{0}};
    if (sp_is_column(cells->location)) {
        sp_undefine_column(cells, marks, pool->length);
        return;
    }
    for (size_t slot = 0; slot < pool->length; slot++) {
        keys[0] = sp_object_at(pool, slot);
        if (!marks[slot] && sp_is_defined(keys[0]))
            cells->location->layout->clear(cells, keys);
    }
}

void sp_pool_sweep(SpPool *pool, const bool *marks) {
    for (int i = 0; i < (int)sp_machine.program->location_count; i++) {
        SpCells cells = sp_cells(i);
        if (sp_is_attribute_in(cells.location, pool))
            sp_undefine_attribute(&cells, pool, marks);
    }
    int64_t first_free = -1;
    for (size_t slot = pool->length; slot-- > 0;) {
        if (!marks[slot]) {
            pool->tenants[slot] = (SpTenant){first_free, SP_NO_KIND};
            first_free = (int64_t)slot;
        }
    }
    pool->first_free = first_free;
}

void sp_pool_age(SpPool *pool) {
    pool->made_before_step = pool->made;
    if (!sp_machine.trails_all && pool->id_mask == INT64_MAX)
        pool->first_new = pool->made << SP_SLOT_BITS;
}

static void sp_pool_abandon(SpPool *pool) {
    bool *is_old = sp_resize(NULL, pool->length, sizeof *is_old);
    for (size_t slot = 0; slot < pool->length; slot++) {
        int64_t kind = sp_slot_kind(pool, slot);
        is_old[slot] =
            kind != SP_NO_KIND && pool->tenants[slot].id >> SP_SLOT_BITS < pool->made_before_step;
        if (kind != SP_NO_KIND && !is_old[slot] && pool->tenants[slot].label >> SP_NUMBER_SHIFT > 0)
            pool->numbers[kind / 2]--;
    }
    SpValues *kept = &pool->kept;
    while (kept->count > 0 && !is_old[sp_slot(kept->items[kept->count - 1].as.integer)])
        kept->count--;
    pool->made = pool->made_before_step;
    sp_pool_sweep(pool, is_old);
    free(is_old);
}

void sp_pools_abandon(void) {
    for (size_t i = 0; i < sp_machine.program->hierarchy_count; i++)
        if (sp_machine.pools[i].made != sp_machine.pools[i].made_before_step)
            sp_pool_abandon(&sp_machine.pools[i]);
}
