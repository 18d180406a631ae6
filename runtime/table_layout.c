/* The operations of a layout, over all the levels of nested tables. */
#include "runtime/table.h"

#include "runtime/system.h"

#include <stdlib.h>

static size_t sp_table_cells(const SpTable *table) {
    return table->length + table->slot_count;
}

static void *sp_tables_cell(const SpCells *cells, const SpValue *keys, bool create) {
    void *cell = cells->root;
    for (size_t depth = 0; depth < cells->location->arity && cell != NULL; depth++) {
        SpLevel level = sp_level(cells, depth);
        SpValue key = keys[cells->location->order[depth]];
        cell = create ? sp_level_place(&level, cell, key) : sp_level_find(&level, cell, key);
    }
    return cell;
}

typedef struct {
    const SpCells *cells;
    SpValue *keys;
    SpPointVisitor *visit;
    void *context;
} SpTableWalk;

/* Returns whether anything was visited in `cell`, a table unless all its keys are known. */
static bool sp_tables_visit_from(const SpTableWalk *walk, size_t depth, void *cell) {
    const SpLocation *location = walk->cells->location;
    if (cell == NULL)
        return false;
    if (depth == location->arity) {
        SpValue value = sp_cell_read(location, cell);
        if (sp_equal(value, walk->cells->start))
            return false;
        walk->visit(walk->context, walk->keys, value);
        return true;
    }
    SpLevel level = sp_level(walk->cells, depth);
    SpTable *table = cell;
    SpValue *key = &walk->keys[location->order[depth]];
    if (sp_is_defined(*key))
        return sp_tables_visit_from(walk, depth + 1, sp_level_find(&level, table, *key));
    size_t visited = 0;
    for (size_t i = 0; i < sp_table_cells(table); i++)
        visited += sp_tables_visit_from(walk, depth + 1, sp_level_cell(&level, table, i, key));
    *key = sp_undefined();
    /* A table that was once large should not slow every later walk. */
    if (sp_table_cells(table) > 256 * (visited + 1)) {
        table->debt = 0;
        sp_level_rebuild(&level, table, NULL);
    }
    return visited > 0;
}

static void sp_tables_visit(const SpCells *cells, SpValue *keys, SpPointVisitor *visit,
                            void *context) {
    SpTableWalk walk = {cells, keys, visit, context};
    sp_tables_visit_from(&walk, 0, cells->root);
}

/* Quick if the points are all those of one table. */
static bool sp_tables_clear(const SpCells *cells, const SpValue *keys) {
    const SpLocation *location = cells->location;
    SpTable *table = cells->root;
    size_t depth = 0;
    while (depth < location->arity && sp_is_defined(keys[location->order[depth]]))
        depth++;
    for (size_t inner = depth; inner < location->arity; inner++)
        if (sp_is_defined(keys[location->order[inner]]))
            return false;
    for (size_t outer = 0; outer < location->arity && table != NULL; outer++) {
        SpLevel level = sp_level(cells, outer);
        if (outer == depth) {
            sp_level_clear(&level, table);
            return true;
        }
        table = sp_level_find(&level, table, keys[location->order[outer]]);
    }
    return table == NULL;
}

/* Called for each table, the outer before the inner ones. Returns false to stop. */
typedef bool SpTableVisitor(const SpLevel *level, SpTable *table, void *context);

static bool sp_each_table(const SpCells *cells, size_t depth, SpTable *table, SpTableVisitor *visit,
                          void *context) {
    SpLevel level = sp_level(cells, depth);
    if (!visit(&level, table, context))
        return false;
    for (size_t i = 0; !level.innermost && i < sp_table_cells(table); i++) {
        SpValue key;
        SpTable *inner = sp_level_cell(&level, table, i, &key);
        if (inner != NULL && !sp_each_table(cells, depth + 1, inner, visit, context))
            return false;
    }
    return true;
}

static bool sp_table_each_ref(const SpLevel *level, SpTable *table, void *context) {
    void (**visit)(SpRef) = context;
    bool objects = level->innermost && level->cells->location->cell == SP_CELL_REF;
    for (size_t i = 0; (objects || level->integer_tag == 0) && i < sp_table_cells(table); i++) {
        SpValue key;
        void *cell = sp_level_cell(level, table, i, &key);
        if (cell != NULL && key.tag == SP_REF)
            (*visit)(key.as.ref);
        if (cell != NULL && objects && *(SpRef *)cell != NULL)
            (*visit)(*(SpRef *)cell);
    }
    return true;
}

static void sp_tables_each_ref(const SpCells *cells, void (*visit)(SpRef)) {
    sp_each_table(cells, 0, cells->root, sp_table_each_ref, &visit);
}

static void sp_tables_fill(const SpCells *cells) {
    *(SpTable *)cells->root = (SpTable){0};
}

static char *sp_duplicate(const char *bytes, size_t used, size_t allocated) {
    return allocated == 0 ? NULL : memcpy(sp_resize(NULL, allocated, 1), bytes, used);
}

static bool sp_table_detach(const SpLevel *level, SpTable *table, void *context) {
    size_t slot_bytes = table->slot_count * sp_slot_size(level->cell_size);
    (void)context;
    table->dense = sp_duplicate(table->dense, table->length * level->cell_size,
                                table->capacity * level->cell_size);
    table->slots = sp_duplicate(table->slots, slot_bytes, slot_bytes);
    return true;
}

static void sp_tables_detach(const SpCells *cells) {
    sp_each_table(cells, 0, cells->root, sp_table_detach, NULL);
}

static void sp_tables_free_from(const SpCells *cells, size_t depth, SpTable *table) {
    SpLevel level = sp_level(cells, depth);
    for (size_t i = 0; !level.innermost && i < sp_table_cells(table); i++) {
        SpValue key;
        SpTable *inner = sp_level_cell(&level, table, i, &key);
        if (inner != NULL)
            sp_tables_free_from(cells, depth + 1, inner);
    }
    free(table->dense);
    free(table->slots);
}

static void sp_tables_free(const SpCells *cells) {
    sp_tables_free_from(cells, 0, cells->root);
}

static bool sp_table_spend(const SpLevel *level, SpTable *table, void *context) {
    size_t *budget = context;
    size_t bytes = sizeof *table + table->length * level->cell_size +
                   table->slot_count * sp_slot_size(level->cell_size);
    if (bytes > *budget)
        return false;
    *budget -= bytes;
    return true;
}

static bool sp_tables_fit(const SpCells *cells, size_t bytes) {
    return sp_each_table(cells, 0, cells->root, sp_table_spend, &bytes);
}

SP_DATA const SpLayout sp_table_layout = {
    .cell = sp_tables_cell,
    .visit = sp_tables_visit,
    .clear = sp_tables_clear,
    .each_ref = sp_tables_each_ref,
    .fill = sp_tables_fill,
    .detach = sp_tables_detach,
    .free = sp_tables_free,
    .fits = sp_tables_fit,
};
