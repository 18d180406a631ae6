/* The layout of a variable, and of a dynamic function over a small domain: a C array with one
 * dimension for each key, from the least value of the key's type to the greatest. */
#include "runtime/location.h"

static size_t sp_extent(const SpType *key) {
    return (size_t)(key->high - key->low) + 1;
}

static size_t sp_array_count(const SpLocation *location) {
    return location->size / sp_cell_size(location);
}

static void *sp_array_cell(const SpCells *cells, const SpValue *keys, bool create) {
    const SpLocation *location = cells->location;
    size_t index = 0;
    (void)create;
    for (size_t i = 0; i < location->arity; i++)
        index = index * sp_extent(location->keys[i]) +
                (size_t)(keys[i].as.integer - location->keys[i]->low);
    return (char *)cells->root + index * sp_cell_size(location);
}

static void sp_array_visit_from(const SpCells *cells, size_t dimension, SpValue *keys,
                                SpPointVisitor *visit, void *context) {
    if (dimension == cells->location->arity) {
        SpValue value = sp_cell_read(cells->location, sp_array_cell(cells, keys, false));
        if (!sp_equal(value, cells->start))
            visit(context, keys, value);
        return;
    }
    const SpType *type = cells->location->keys[dimension];
    if (sp_is_defined(keys[dimension])) {
        if (sp_conforms(keys[dimension], type))
            sp_array_visit_from(cells, dimension + 1, keys, visit, context);
        return;
    }
    for (size_t i = 0; i < sp_extent(type); i++) {
        keys[dimension] = sp_tagged(type->tag, type->low + (int64_t)i);
        sp_array_visit_from(cells, dimension + 1, keys, visit, context);
    }
    keys[dimension] = sp_undefined();
}

static void sp_array_visit(const SpCells *cells, SpValue *keys, SpPointVisitor *visit,
                           void *context) {
    sp_array_visit_from(cells, 0, keys, visit, context);
}

static void sp_array_each_ref(const SpCells *cells, void (*visit)(SpRef)) {
    const SpValue *variable = cells->root;
    if (cells->location->cell == SP_CELL_VALUE && cells->location->arity == 0 &&
        variable->tag == SP_REF)
        visit(variable->as.ref);
    if (cells->location->cell != SP_CELL_REF)
        return;
    SpRef *objects = cells->root;
    for (size_t i = sp_array_count(cells->location); i-- > 0;)
        if (objects[i] != NULL)
            visit(objects[i]);
}

static void sp_array_fill(const SpCells *cells) {
    sp_cells_fill(cells, cells->root, sp_array_count(cells->location));
}

static void sp_array_owns_no_memory(const SpCells *cells) {
    (void)cells;
}

static bool sp_array_fits(const SpCells *cells, size_t bytes) {
    return cells->location->size <= bytes;
}

SP_DATA const SpLayout sp_array_layout = {
    .cell = sp_array_cell,
    .visit = sp_array_visit,
    .each_ref = sp_array_each_ref,
    .fill = sp_array_fill,
    .detach = sp_array_owns_no_memory,
    .free = sp_array_owns_no_memory,
    .fits = sp_array_fits,
};
