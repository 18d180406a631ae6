/* One level of a table: finding, adding and dropping keys. */
#include "runtime/table.h"

#include "runtime/state.h"
#include "runtime/system.h"

#include <stdlib.h>

SpLevel sp_level(const SpCells *cells, size_t depth) {
    const SpLocation *location = cells->location;
    bool innermost = depth + 1 == location->arity;
    uint32_t tag = location->keys[location->order[depth]]->tag;
    SpLevel level = {cells, depth, innermost ? sp_cell_size(location) : sizeof(SpTable), innermost,
                     tag == SP_REF || tag == SP_REAL ? 0 : tag};
    return level;
}

SP_SLOW void *sp_table_find_sparse(const SpTable *table, int64_t key, size_t cell_size) {
    return sp_table_find(table, sp_int(key), cell_size);
}

void *sp_level_find(const SpLevel *level, const SpTable *table, SpValue key) {
    if (level->integer_tag != 0)
        return sp_table_find_int(table, key.as.integer, level->cell_size);
    return sp_table_find(table, key, level->cell_size);
}

static SpSlot *sp_slot_at(const SpLevel *level, const SpTable *table, size_t index) {
    return (SpSlot *)(table->slots + index * sp_slot_size(level->cell_size));
}

void *sp_level_cell(const SpLevel *level, const SpTable *table, size_t index, SpValue *key) {
    if (index < table->length) {
        *key = sp_tagged(level->integer_tag, (int64_t)index);
        return table->dense + index * level->cell_size;
    }
    SpSlot *slot = sp_slot_at(level, table, index - table->length);
    *key = sp_slot_key(slot);
    if (level->integer_tag != 0)
        key->tag = level->integer_tag;
    return slot->tag != SP_UNDEFINED ? slot + 1 : NULL;
}

static void sp_level_fill(const SpLevel *level, void *first, size_t count) {
    if (level->innermost)
        sp_cells_fill(level->cells, first, count);
    else
        memset(first, 0, count * sizeof(SpTable));
}

static void sp_level_release(const SpLevel *level, void *cell) {
    if (level->innermost) {
        sp_release_value(sp_cell_read(level->cells->location, cell));
    } else {
        SpLevel inner = sp_level(level->cells, level->depth + 1);
        sp_level_clear(&inner, cell);
    }
}

void sp_level_clear(const SpLevel *level, SpTable *table) {
    bool owners = !level->innermost || level->cells->location->cell == SP_CELL_REF;
    for (size_t i = owners ? 0 : table->length; i < table->length + table->slot_count; i++) {
        SpValue key;
        void *cell = sp_level_cell(level, table, i, &key);
        if (cell != NULL) {
            sp_level_release(level, cell);
            sp_release_value(key);
        }
    }
    free(table->dense);
    free(table->slots);
    *table = (SpTable){0};
}

/* Whether a cell holds anything but the start value. */
static bool sp_level_is_live(const SpLevel *level, const void *cell) {
    if (cell == NULL)
        return false;
    if (level->innermost)
        return !sp_equal(sp_cell_read(level->cells->location, cell), level->cells->start);
    SpLevel inner = sp_level(level->cells, level->depth + 1);
    const SpTable *table = cell;
    SpValue key;
    for (size_t i = 0; i < table->length + table->slot_count; i++)
        if (sp_level_is_live(&inner, sp_level_cell(&inner, table, i, &key)))
            return true;
    return false;
}

/* Cells are filled a page at a time, so that capacity that is not needed stays untouched. */
static void *sp_dense_cell(const SpLevel *level, SpTable *table, size_t key) {
    if (key >= table->length) {
        size_t length = key + 1 + 4096 / level->cell_size;
        length = length < table->capacity ? length : table->capacity;
        sp_level_fill(level, table->dense + table->length * level->cell_size,
                      length - table->length);
        table->length = length;
    }
    return table->dense + key * level->cell_size;
}

static bool sp_is_dense(const SpLevel *level, const SpTable *table, SpValue key) {
    return level->integer_tag != 0 && (uint64_t)key.as.integer < table->capacity;
}

/* Consumes `key`, which is new and has room. Returns its uninitialised cell. */
static void *sp_slot_claim(const SpLevel *level, SpTable *table, SpValue key) {
    uint32_t hash = sp_hash(key), at = hash;
    while (sp_slot_at(level, table, at & (table->slot_count - 1))->tag != SP_UNDEFINED)
        at++;
    SpSlot *slot = sp_slot_at(level, table, at & (table->slot_count - 1));
    *slot = (SpSlot){level->integer_tag != 0 ? SP_INT : key.tag, hash, key.as};
    table->used++;
    return slot + 1;
}

/* What a rebuild finds: the live keys, and among them those with each number of binary digits. */
enum { SP_DENSE_BITS = SIZE_MAX > UINT32_MAX ? 40 : 30 };

typedef struct {
    size_t live, with_bits[SP_DENSE_BITS + 1];
} SpCensus;

static void sp_census_add(const SpLevel *level, SpCensus *census, SpValue key) {
    census->live++;
    if (level->integer_tag == 0 || (uint64_t)key.as.integer >> SP_DENSE_BITS != 0)
        return;
    size_t bits = 0;
    while (key.as.integer >> bits != 0)
        bits++;
    census->with_bits[bits]++;
}

/* Whether an array of `capacity` cells is not much larger than `keys` slots would be. */
static bool sp_is_worth_an_array(const SpLevel *level, uint64_t capacity, uint64_t keys) {
    return capacity * level->cell_size <= 3 * keys * sp_slot_size(level->cell_size);
}

/* Counts the live dense cells, but only up to what could justify an array four times as large. */
static size_t sp_dense_keys(const SpLevel *level, const SpTable *table) {
    size_t keys = 0;
    for (size_t i = table->length; i-- > 0;)
        if (sp_level_is_live(level, table->dense + i * level->cell_size) &&
            sp_is_worth_an_array(level, 4 * (uint64_t)table->capacity, ++keys))
            break;
    return keys;
}

/* Chooses the capacity of the dense part, and leaves in the census how many slots are needed. */
static size_t sp_choose_capacity(const SpLevel *level, SpTable *table, SpCensus *census) {
    size_t paid = 16 * (size_t)table->slot_count + 64;
    table->debt -= paid < table->debt ? paid : table->debt;
    if (level->integer_tag == 0 || table->debt > 0)
        return table->capacity;
    size_t dense = sp_dense_keys(level, table), capacity = table->capacity, moved = 0;
    for (size_t bits = 0, below = 0; bits <= SP_DENSE_BITS; bits++) {
        below += census->with_bits[bits];
        if (census->with_bits[bits] > 0 &&
            sp_is_worth_an_array(level, (uint64_t)1 << bits, dense + below)) {
            capacity = (size_t)1 << bits;
            moved = below;
        }
    }
    census->live -= moved;
    if (moved > 0 || sp_is_worth_an_array(level, capacity / 4, dense)) {
        table->debt = moved > 0 ? 0 : table->length;
        return capacity;
    }
    census->live += dense;
    return 0;
}

/* Moves the cells of `old` from `first` on into `table`, or releases them if they are not live. */
static void sp_move_cells(const SpLevel *level, SpTable *table, const SpTable *old, size_t first) {
    for (size_t i = first; i < old->length + old->slot_count; i++) {
        SpValue key;
        void *cell = sp_level_cell(level, old, i, &key), *to;
        if (cell == NULL)
            continue;
        if (!sp_level_is_live(level, cell)) {
            sp_level_release(level, cell);
            sp_release_value(key);
            continue;
        }
        if (sp_is_dense(level, table, key)) {
            to = sp_dense_cell(level, table, (size_t)key.as.integer);
            sp_level_release(level, to);
        } else {
            to = sp_slot_claim(level, table, key);
        }
        memcpy(to, cell, level->cell_size);
    }
}

static void sp_slots_new(const SpLevel *level, SpTable *table, size_t keys) {
    table->slots = NULL;
    table->used = table->slot_count = 0;
    if (keys == 0)
        return;
    if (keys > UINT32_MAX / 8)
        sp_out_of_memory();
    for (table->slot_count = 2; table->slot_count < 3 * keys - 1;)
        table->slot_count *= 2;
    table->slots = calloc(table->slot_count, sp_slot_size(level->cell_size));
    if (table->slots == NULL)
        sp_out_of_memory();
}

void sp_level_rebuild(const SpLevel *level, SpTable *table, const SpValue *coming_key) {
    SpCensus census = {0};
    if (coming_key != NULL)
        sp_census_add(level, &census, *coming_key);
    for (size_t i = table->length; i < table->length + table->slot_count; i++) {
        SpValue key;
        if (sp_level_is_live(level, sp_level_cell(level, table, i, &key)))
            sp_census_add(level, &census, key);
    }
    size_t capacity = sp_choose_capacity(level, table, &census);
    if (capacity > table->capacity)
        table->dense = sp_resize(table->dense, capacity, level->cell_size);
    SpTable old = *table, rebuilt = *table;
    sp_slots_new(level, &rebuilt, census.live);
    *table = rebuilt;
    table->capacity = capacity;
    if (capacity == 0) {
        table->dense = NULL;
        table->length = 0;
    }
    sp_move_cells(level, table, &old, table->length);
    free(old.slots);
    if (capacity == 0)
        free(old.dense);
}

void *sp_level_place(const SpLevel *level, SpTable *table, SpValue key) {
    void *cell = sp_level_find(level, table, key);
    if (cell != NULL)
        return cell;
    bool full = table->used >= table->slot_count / 2;
    if (full && !sp_is_dense(level, table, key))
        sp_level_rebuild(level, table, &key);
    if (sp_is_dense(level, table, key))
        return sp_dense_cell(level, table, (size_t)key.as.integer);
    cell = sp_slot_claim(level, table, sp_retain_value(key));
    sp_level_fill(level, cell, 1);
    return cell;
}

SP_SLOW void *sp_table_add(SpTable *table, SpValue key, int location, int level) {
    SpCells cells = sp_cells(location);
    SpLevel at = sp_level(&cells, (size_t)level);
    return sp_level_place(&at, table, key);
}
