/* Locations as values, and values from their parts. */
#include "runtime/explore/explorer.h"

#include "runtime/record.h"
#include "runtime/seq.h"
#include "runtime/tree.h"

SpRef sp_compose_value(SpKind kind, const SpShape *shape, SpValues *parts, size_t first) {
    size_t count = parts->count - first;
    const SpValue *items = count > 0 ? parts->items + first : NULL;
    parts->count = first;
    if (kind == SP_RECORD || kind == SP_SEQ)
        return kind == SP_SEQ ? sp_seq(count, items) : sp_record(shape, count, items);
    SpRef tree = sp_tree_empty(kind);
    for (size_t i = 0; i < count; i += kind == SP_MAP ? 2 : 1)
        tree = sp_tree_put(tree, &items[i]);
    return tree;
}

typedef struct {
    SpRef rows;
    size_t arity;
} SpRowMaker;

static void sp_add_row(void *context, const SpValue *keys, SpValue value) {
    SpRowMaker *maker = context;
    for (size_t i = 0; i <= maker->arity; i++)
        maker->rows = sp_append(maker->rows, sp_retain_value(i < maker->arity ? keys[i] : value));
}

SpRef sp_rows_of(int location, SpValue object) {
    SpCells cells = sp_cells(location);
    SpValue keys[SP_MOST_KEYS] = {{0}};
    SpRowMaker maker = {sp_seq(0, NULL), cells.location->arity};
    keys[0] = object;
    cells.location->layout->visit(&cells, keys, sp_add_row, &maker);
    return sp_sort_rows(maker.rows, (int64_t)maker.arity + 1);
}

void sp_set_rows(int location, SpRef rows) {
    SpCells cells = sp_cells(location);
    const SpValue *items = ((SpSeq *)rows)->items;
    size_t arity = cells.location->arity;
    if (!cells.location->is_attribute) {
        sp_cells_free(&cells);
        cells.location->layout->fill(&cells);
    }
    for (size_t at = 0; at < rows->count; at += arity + 1)
        sp_cells_set(&cells, items + at, sp_retain_value(items[at + arity]));
}

static SpValue sp_capture_table(int location) {
    return sp_ref(sp_rows_of(location, sp_undefined()));
}

static void sp_load_table(int location, SpValue rows) {
    sp_set_rows(location, rows.as.ref);
}

SP_DATA const SpWhole sp_whole_table = {sp_capture_table, sp_load_table};
