/* The layout of a dynamic function over a large domain: a table for its first key, whose cells are
 * tables for the second, and so on.
 *
 * A table keeps the integer keys from 0 up in an array as long as they are dense, and all other
 * keys in a hash table with linear probing. Undefining a point only writes its cell; the key goes
 * when the hash table is next rebuilt. */
#ifndef SP_TABLE_H
#define SP_TABLE_H

#include "runtime/location.h"

/* Followed by its cell. */
typedef struct {
    uint32_t tag, hash;
    SpPayload key;
} SpSlot;

/* All zero is the empty table. */
typedef struct {
    char *dense;
    size_t length, capacity; /* cells in use, and allocated; no slot has a key below `capacity` */
    char *slots;
    uint32_t slot_count, used; /* the former is 0 or a power of two */
    size_t debt;               /* work on the dense part that insertions have yet to pay for */
} SpTable;

SP_EXTERN const SpLayout sp_table_layout;

SP_INLINE size_t sp_slot_size(size_t cell_size) {
    return sizeof(SpSlot) + (cell_size + 7) / 8 * 8;
}

SP_INLINE SpValue sp_slot_key(const SpSlot *slot) {
    SpValue key;
    key.tag = slot->tag;
    key.as = slot->key;
    return key;
}

/* The key's cell in the hash table, or NULL. */
SP_INLINE void *sp_table_find(const SpTable *table, SpValue key, size_t cell_size) {
    if (table->used == 0)
        return NULL;
    char *slots = table->slots;
    uint32_t hash = sp_hash(key), mask = table->slot_count - 1;
    for (uint32_t at = hash;; at++) {
        SpSlot *slot = (SpSlot *)(slots + (at & mask) * sp_slot_size(cell_size));
        if (slot->tag == SP_UNDEFINED)
            return NULL;
        if (slot->hash == hash && sp_equal(key, sp_slot_key(slot)))
            return slot + 1;
    }
}

/* Integer keys of every type are hashed as plain integers. */
SP_API void *sp_table_find_sparse(const SpTable *table, int64_t key, size_t cell_size);

SP_INLINE void *sp_table_find_int(const SpTable *table, int64_t key, size_t cell_size) {
    if (SP_LIKELY((uint64_t)key < table->length)) {
        char *cell = table->dense + (size_t)key * cell_size;
        SP_ASSUME(cell != NULL);
        return cell;
    }
    return table->used == 0 ? NULL : sp_table_find_sparse(table, key, cell_size);
}

/* Finds or makes the key's cell in a table at that level of the location's current cells. */
SP_API void *sp_table_add(SpTable *table, SpValue key, int location, int level);

SP_INLINE void *sp_table_place(SpTable *table, SpValue key, size_t cell_size, int location,
                               int level) {
    void *cell = sp_table_find(table, key, cell_size);
    return cell != NULL ? cell : sp_table_add(table, key, location, level);
}

SP_INLINE void *sp_table_place_int(SpTable *table, int64_t key, size_t cell_size, int location,
                                   int level) {
    if (SP_LIKELY((uint64_t)key < table->length))
        return table->dense + (size_t)key * cell_size;
    return sp_table_add(table, sp_int(key), location, level);
}

/* What follows is shared by the table's two source files. */

/* One of a location's nested tables. */
typedef struct {
    const SpCells *cells;
    size_t depth, cell_size;
    bool innermost;
    uint32_t integer_tag; /* of its keys, or 0 if they are objects or reals */
} SpLevel;

SP_API SpLevel sp_level(const SpCells *cells, size_t depth);
SP_API void *sp_level_find(const SpLevel *level, const SpTable *table, SpValue key);
SP_API void *sp_level_place(const SpLevel *level, SpTable *table, SpValue key);

/* The cell at `index`, counting the dense ones and then the slots, or NULL for an empty slot. */
SP_API void *sp_level_cell(const SpLevel *level, const SpTable *table, size_t index, SpValue *key);

/* Releases all that the table holds, and leaves it empty. */
SP_API void sp_level_clear(const SpLevel *level, SpTable *table);

/* Drops the keys whose cells are back at the start value, and sizes both parts anew. */
SP_API void sp_level_rebuild(const SpLevel *level, SpTable *table, const SpValue *coming_key);

#endif
