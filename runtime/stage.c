#include "runtime/stage.h"

#include "runtime/system.h"

void sp_shadow(int location) {
    SpCells cells = sp_cells(location);
    sp_cells_copy(&cells, sp_machine.state + cells.location->shadow_offset);
    sp_touch(location)->shadowed = true;
}

SP_SLOW void sp_stage(int location, const SpValue *keys, SpValue value) {
    SpWatch *watch = sp_touch(location);
    for (size_t i = 0; i < sp_machine.program->locations[location].arity; i++)
        sp_values_push(&watch->staged, sp_retain_value(keys[i]));
    sp_values_push(&watch->staged, value);
    if (sp_pays_for_copy(location, &watch->staged))
        sp_shadow(location);
}

/* The old cells become the step's snapshot if it still needs one. */
static void sp_swap_in_shadow(const SpCells *cells, SpWatch *watch) {
    size_t size = cells->location->size;
    if (watch->saved)
        sp_cells_free(cells);
    else
        watch->snapshot = memcpy(sp_resize(NULL, size, 1), cells->root, size);
    memcpy(cells->root, sp_machine.state + cells->location->shadow_offset, size);
    watch->saved = true;
    watch->shadowed = false;
}

void sp_publish(int location) {
    SpWatch *watch = &sp_machine.watches[location];
    SpCells cells = sp_cells(location);
    if (watch->shadowed)
        sp_swap_in_shadow(&cells, watch);
    size_t arity = cells.location->arity;
    for (size_t at = 0; at < watch->staged.count; at += arity + 1) {
        const SpValue *row = &watch->staged.items[at];
        sp_store(location, row, sp_retain_value(row[arity]));
    }
    sp_values_cut(&watch->staged, 0);
}
