#include "runtime/column.h"

#include "runtime/pool.h"
#include "runtime/system.h"

#include <stdlib.h>

void sp_column_extend(const SpCells *cells, size_t length) {
    SpColumn *column = cells->root;
    size_t size = sp_cell_size(cells->location);
    if (length <= column->length)
        return;
    if (length > column->capacity) {
        column->cells = sp_resize(column->cells, 2 * length, size);
        column->capacity = 2 * length;
    }
    sp_cells_fill(cells, (char *)column->cells + column->length * size, length - column->length);
    column->length = length;
}

static void *sp_column_cell(const SpCells *cells, const SpValue *keys, bool create) {
    const SpColumn *column = cells->root;
    size_t slot = sp_slot(keys[0].as.integer);
    (void)create;
    return slot < column->length ? (char *)column->cells + slot * sp_cell_size(cells->location)
                                 : NULL;
}

static void sp_column_visit(const SpCells *cells, SpValue *keys, SpPointVisitor *visit,
                            void *context) {
    const SpPool *pool = sp_pool_of(cells->location->keys[0]);
    SpValue wanted = keys[0];
    size_t first = sp_is_defined(wanted) ? sp_slot(wanted.as.integer) : 0;
    size_t end = sp_is_defined(wanted) && first < pool->length ? first + 1 : pool->length;
    for (size_t slot = first; slot < end; slot++) {
        keys[0] = sp_object_at(pool, slot);
        if (sp_is_defined(keys[0]) && !sp_equal(sp_cells_get(cells, keys), cells->start))
            visit(context, keys, sp_cells_get(cells, keys));
    }
    keys[0] = wanted;
}

static void sp_column_each_ref(const SpCells *cells, void (*visit)(SpRef)) {
    const SpColumn *column = cells->root;
    SpRef *objects = column->cells;
    for (size_t i = 0; cells->location->cell == SP_CELL_REF && i < column->length; i++)
        if (objects[i] != NULL)
            visit(objects[i]);
}

static void sp_column_fill(const SpCells *cells) {
    *(SpColumn *)cells->root = (SpColumn){0};
}

static void sp_column_detach(const SpCells *cells) {
    SpColumn *column = cells->root;
    size_t size = sp_cell_size(cells->location);
    column->capacity = column->length;
    if (column->length > 0)
        column->cells =
            memcpy(sp_resize(NULL, column->length, size), column->cells, column->length * size);
}

static void sp_column_free(const SpCells *cells) {
    free(((SpColumn *)cells->root)->cells);
}

static bool sp_column_fits(const SpCells *cells, size_t bytes) {
    return ((const SpColumn *)cells->root)->length * sp_cell_size(cells->location) <= bytes;
}

SP_DATA const SpLayout sp_column_layout = {
    .cell = sp_column_cell,
    .visit = sp_column_visit,
    .each_ref = sp_column_each_ref,
    .fill = sp_column_fill,
    .detach = sp_column_detach,
    .free = sp_column_free,
    .fits = sp_column_fits,
};
