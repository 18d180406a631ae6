#include "runtime/location.h"

size_t sp_cell_size(const SpLocation *location) {
    static const uint8_t sizes[] = {
        1, 2, 4, 8, sizeof(double), sizeof(SpRef), sizeof(SpPacked), sizeof(SpValue)};
    return sizes[location->cell];
}

static SpValue sp_cell_integer(const SpLocation *location, int64_t integer) {
    uint32_t tag = location->type->tag;
    return location->may_be_undefined ? sp_maybe(tag, integer) : sp_tagged(tag, integer);
}

SpValue sp_cell_read(const SpLocation *location, const void *cell) {
    switch (location->cell) {
    case SP_CELL_INT8:
        return sp_cell_integer(location, *(const int8_t *)cell);
    case SP_CELL_INT16:
        return sp_cell_integer(location, *(const int16_t *)cell);
    case SP_CELL_INT32:
        return sp_cell_integer(location, *(const int32_t *)cell);
    case SP_CELL_INT64:
        return sp_cell_integer(location, *(const int64_t *)cell);
    case SP_CELL_REAL:
        return sp_real(*(const double *)cell);
    case SP_CELL_REF:
        return sp_ref(*(const SpRef *)cell);
    case SP_CELL_PACKED:
        return sp_unpack(cell);
    case SP_CELL_VALUE:
        break;
    }
    return *(const SpValue *)cell;
}

void sp_cell_write(const SpLocation *location, void *cell, SpValue value) {
    int64_t integer = sp_is_defined(value) ? value.as.integer : SP_UNDEF;
    switch (location->cell) {
    case SP_CELL_INT8:
        *(int8_t *)cell = (int8_t)integer;
        break;
    case SP_CELL_INT16:
        *(int16_t *)cell = (int16_t)integer;
        break;
    case SP_CELL_INT32:
        *(int32_t *)cell = (int32_t)integer;
        break;
    case SP_CELL_INT64:
        *(int64_t *)cell = integer;
        break;
    case SP_CELL_REAL:
        *(double *)cell = sp_as_real(value);
        break;
    case SP_CELL_REF:
        *(SpRef *)cell = sp_is_defined(value) ? value.as.ref : NULL;
        break;
    case SP_CELL_PACKED:
        *(SpPacked *)cell = sp_pack(value);
        break;
    case SP_CELL_VALUE:
        *(SpValue *)cell = value;
        break;
    }
}

void sp_cells_fill(const SpCells *cells, void *first, size_t count) {
    if (count == 0)
        return;
    size_t filled = sp_cell_size(cells->location), bytes = filled * count;
    sp_cell_write(cells->location, first, cells->start);
    for (; filled < bytes; filled *= 2)
        memcpy((char *)first + filled, first, filled < bytes - filled ? filled : bytes - filled);
    if (cells->start.tag == SP_REF)
        cells->start.as.ref->refs += (uint32_t)count;
}

SpValue sp_cells_get(const SpCells *cells, const SpValue *keys) {
    const void *cell = cells->location->layout->cell(cells, keys, false);
    return cell != NULL ? sp_cell_read(cells->location, cell) : cells->start;
}

void sp_cells_set(const SpCells *cells, const SpValue *keys, SpValue value) {
    void *cell = cells->location->layout->cell(cells, keys, true);
    SpValue old = sp_cell_read(cells->location, cell);
    sp_cell_write(cells->location, cell, value);
    sp_release_value(old);
}

static void sp_retain_each(SpRef object) {
    sp_retain(object);
}

static void sp_release_each(SpRef object) {
    sp_release(object);
}

void sp_cells_copy(const SpCells *cells, void *root) {
    SpCells copy = {cells->location, root, cells->start};
    memcpy(root, cells->root, cells->location->size);
    cells->location->layout->detach(&copy);
    cells->location->layout->each_ref(&copy, sp_retain_each);
}

void sp_cells_free(const SpCells *cells) {
    cells->location->layout->each_ref(cells, sp_release_each);
    cells->location->layout->free(cells);
}
