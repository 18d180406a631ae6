#include "runtime/points.h"

#include "runtime/seq.h"

typedef struct {
    SpRef rows;
    size_t width, arity;
    const SpArgument *arguments;
} SpPointSearch;

/* Solves one argument for its variable. Returns false if no value of the variable gives `key`. */
static bool sp_solve(const SpArgument *argument, SpValue key, SpValue *row) {
    int64_t offset = argument->offset;
    if (offset != 0) {
        if (key.tag != SP_INT || (offset > 0 ? key.as.integer < INT64_MIN + offset
                                             : key.as.integer > INT64_MAX + offset))
            return false;
        key.as.integer -= offset;
    }
    SpValue *variable = &row[argument->variable];
    if (sp_is_defined(*variable))
        return sp_equal(*variable, key);
    *variable = key;
    return sp_conforms(key, argument->type);
}

static void sp_add_keys(void *context, const SpValue *keys, SpValue value) {
    SpPointSearch *search = context;
    (void)value;
    for (size_t i = 0; i < search->width; i++)
        search->rows = sp_append(search->rows, sp_retain_value(keys[i]));
}

static void sp_add_match(void *context, const SpValue *keys, SpValue value) {
    const SpPointSearch *search = context;
    SpValue row[SP_MOST_KEYS];
    for (size_t i = 0; i < search->width; i++)
        row[i] = sp_undefined();
    for (size_t i = 0; i < search->arity; i++)
        if (search->arguments[i].type != NULL && !sp_solve(&search->arguments[i], keys[i], row))
            return;
    sp_add_keys(context, row, value);
}

SpRef sp_points(SpRef rows, size_t width, int location, const SpArgument *arguments) {
    SpCells cells = sp_cells(location);
    SpPointSearch search = {rows, width, cells.location->arity, arguments};
    SpValue keys[SP_MOST_KEYS];
    for (size_t i = 0; i < search.arity; i++)
        keys[i] = arguments[i].fixed;
    cells.location->layout->visit(&cells, keys, sp_add_match, &search);
    return search.rows;
}

SpRef sp_points_at(SpRef rows, const SpCells *cells, SpValue first_key) {
    SpPointSearch search = {rows, cells->location->arity, cells->location->arity, NULL};
    SpValue keys[SP_MOST_KEYS];
    for (size_t i = 0; i < search.arity; i++)
        keys[i] = i == 0 ? first_key : sp_undefined();
    cells->location->layout->visit(cells, keys, sp_add_keys, &search);
    return search.rows;
}

static bool sp_clear_at_once(int location, const SpCells *cells, const SpValue *keys) {
    const SpLayout *layout = cells->location->layout;
    return sp_machine.watches[location].saved && layout->clear != NULL &&
           layout->clear(cells, keys);
}

void sp_undefine(int location, const SpValue *keys) {
    SpCells cells = sp_cells(location);
    if (sp_clear_at_once(location, &cells, keys))
        return;
    SpPointSearch search = {sp_seq(0, NULL), cells.location->arity, cells.location->arity, NULL};
    SpValue walked[SP_MOST_KEYS];
    memcpy(walked, keys, search.arity * sizeof *keys);
    cells.location->layout->visit(&cells, walked, sp_add_keys, &search);
    for (size_t at = 0; at < search.rows->count; at += search.arity) {
        if (sp_clear_at_once(location, &cells, keys))
            break;
        sp_store(location, ((SpSeq *)search.rows)->items + at, sp_undefined());
    }
    sp_release(search.rows);
}
