#include "runtime/state.h"

#include "runtime/heap.h"
#include "runtime/print.h"
#include "runtime/random.h"
#include "runtime/system.h"

#include <stdlib.h>

SP_DATA SP_LOCAL SpMachine sp_machine;

/* Logging a row takes about as long as copying this many bytes. Asking only when the number of
 * rows has doubled keeps the cost of measuring in proportion too. */
enum { SP_BYTES_A_ROW = 512, SP_BYTES_A_WRITE = 16, SP_FEWEST_ROWS = 8, SP_FEWEST_WRITES = 64 };

static int sp_location_count(void) {
    return (int)sp_machine.program->location_count;
}

static bool sp_is_plain(int location) {
    return sp_machine.program->locations[location].offset < sp_machine.program->plain_size;
}

SpCells sp_cells(int location) {
    const SpLocation *description = &sp_machine.program->locations[location];
    SpCells cells = {description, sp_machine.state + description->offset,
                     sp_machine.watches[location].start};
    return cells;
}

SpCells sp_saved_cells(int location) {
    SpCells cells = sp_cells(location);
    cells.root = sp_is_plain(location) ? sp_machine.plain_copy + cells.location->offset
                                       : sp_machine.watches[location].snapshot;
    return cells;
}

void sp_machine_open(const SpProgram *program, uint64_t seed) {
    char *state = calloc(1, program->state_size);
    if (state == NULL)
        sp_out_of_memory();
    sp_machine = (SpMachine){.program = program, .state = state, .chance = {seed, seed, false}};
    sp_machine.plain_copy = sp_resize(NULL, program->plain_size, 1);
    sp_machine.watches = (SpWatch *)(state + program->watch_offset);
    sp_machine.touched = sp_resize(NULL, program->location_count, sizeof(int));
    sp_machine.writes = sp_resize(NULL, SP_FEWEST_WRITES, sizeof(SpWrite));
    sp_machine.write_limit = sp_machine.write_capacity = SP_FEWEST_WRITES;
    if (program->objects != NULL)
        program->objects->open();
    sp_enumerations = program->enumerations;
    sp_vdm_program = program->quotes != NULL ? program : NULL;
    sp_has_angles = program->world != NULL;
    sp_has_infinity = program->has_infinity;
    if (program->make_constants != NULL)
        program->make_constants();
    for (int i = 0; i < sp_location_count(); i++) {
        SpCells cells = sp_cells(i);
        sp_machine.watches[i].saved = sp_is_plain(i);
        if (cells.location->may_be_undefined)
            cells.location->layout->fill(&cells);
    }
}

void sp_start(int location, SpValue value) {
    sp_machine.watches[location].start = value;
    SpCells cells = sp_cells(location);
    cells.location->layout->fill(&cells);
}

static void sp_clear_values(SpValue *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        sp_assign_value(&values[i], sp_undefined());
}

void sp_machine_recover(void) {
    sp_assign(&sp_machine.raised, NULL);
    sp_clear_values(sp_machine.program->measures, sp_machine.program->measure_count);
}

void sp_machine_close(void) {
    sp_step_commit();
    sp_machine_recover();
    sp_clear_values(sp_machine.program->values, sp_machine.program->value_count);
    sp_text_free(&sp_machine.io_error);
    sp_values_free(&sp_machine.told_choices);
    for (int i = 0; i < sp_location_count(); i++) {
        SpCells cells = sp_cells(i);
        sp_cells_free(&cells);
        sp_release_value(cells.start);
        sp_values_free(&sp_machine.watches[i].trail);
        sp_values_free(&sp_machine.watches[i].staged);
    }
    for (size_t i = 0; i < sp_machine.program->constant_count; i++)
        sp_assign(&sp_machine.program->constants[i], NULL);
    if (sp_machine.program->objects != NULL)
        sp_machine.program->objects->close();
    free(sp_machine.writes);
    free(sp_machine.state);
    free(sp_machine.plain_copy);
    free(sp_machine.touched);
}

static void sp_visit_values(const SpValue *values, size_t count, SpRefVisitor *visit) {
    for (size_t i = 0; i < count; i++)
        if (values[i].tag == SP_REF)
            visit(values[i].as.ref);
}

static void sp_machine_roots(SpRefVisitor *visit) {
    sp_visit_values(sp_machine.program->values, sp_machine.program->value_count, visit);
    sp_visit_values(sp_machine.program->measures, sp_machine.program->measure_count, visit);
    if (sp_machine.raised != NULL)
        visit(sp_machine.raised);
    for (const SpHeld *held = sp_machine.held; held != NULL; held = held->next)
        sp_visit_values(&held->value, 1, visit);
    for (int i = 0; i < sp_location_count(); i++) {
        SpCells cells = sp_cells(i);
        cells.location->layout->each_ref(&cells, visit);
        if (cells.start.tag == SP_REF)
            visit(cells.start.as.ref);
    }
    for (size_t i = 0; i < sp_machine.program->constant_count; i++)
        visit(sp_machine.program->constants[i]);
    if (sp_machine.program->objects != NULL && sp_machine.program->objects->roots != NULL)
        sp_machine.program->objects->roots(visit);
}

void sp_machine_tidy(void) {
    if (sp_machine.program->objects != NULL)
        sp_machine.program->objects->settle();
    sp_heap_repair(sp_machine_roots);
}

void sp_step_begin(void) {
    memcpy(sp_machine.plain_copy, sp_machine.state, sp_machine.program->plain_size);
    sp_machine.chance_before = sp_machine.chance;
}

void sp_step_commit(void) {
    sp_commit_writes();
    sp_machine.write_limit = SP_FEWEST_WRITES;
    while (sp_machine.touched_count > 0) {
        int location = sp_machine.touched[--sp_machine.touched_count];
        SpWatch *watch = &sp_machine.watches[location];
        sp_values_cut(&watch->trail, 0);
        if (watch->snapshot != NULL) {
            SpCells old = sp_saved_cells(location);
            sp_cells_free(&old);
            free(watch->snapshot);
            watch->snapshot = NULL;
        }
        watch->saved = sp_is_plain(location);
        watch->touched = false;
    }
}

static void sp_restore(int location) {
    SpWatch *watch = &sp_machine.watches[location];
    SpCells cells = sp_cells(location);
    sp_values_cut(&watch->staged, 0);
    if (watch->shadowed) {
        SpCells shadow = {cells.location, sp_machine.state + cells.location->shadow_offset,
                          cells.start};
        sp_cells_free(&shadow);
        watch->shadowed = false;
    }
    if (watch->snapshot != NULL) {
        sp_cells_free(&cells);
        memcpy(cells.root, watch->snapshot, cells.location->size);
        free(watch->snapshot);
        watch->snapshot = NULL;
    }
    while (watch->trail.count > 0) {
        SpValue old = watch->trail.items[--watch->trail.count];
        size_t keys_at = watch->trail.count - cells.location->arity;
        sp_cells_set(&cells, &watch->trail.items[keys_at], old);
        sp_values_cut(&watch->trail, keys_at);
    }
}

void sp_step_roll_back(void) {
    for (size_t i = 0; i < sp_machine.touched_count; i++)
        sp_restore(sp_machine.touched[i]);
    if (sp_machine.program->objects != NULL)
        sp_machine.program->objects->refit();
    while (sp_machine.write_count > 0) {
        const SpWrite *write = &sp_machine.writes[--sp_machine.write_count];
        SpCells cells = sp_cells(write->location);
        SpValue key = sp_int(write->object);
        sp_cells_set(&cells, &key, write->old);
    }
    memcpy(sp_machine.state, sp_machine.plain_copy, sp_machine.program->plain_size);
    sp_machine.chance = sp_machine.chance_before;
    sp_step_commit();
}

SpWatch *sp_touch(int location) {
    SpWatch *watch = &sp_machine.watches[location];
    if (!watch->touched)
        sp_machine.touched[sp_machine.touched_count++] = location;
    watch->touched = true;
    return watch;
}

bool sp_pays_for_copy(int location, const SpValues *rows) {
    SpCells cells = sp_cells(location);
    size_t count = rows->count / (cells.location->arity + 1);
    return count >= SP_FEWEST_ROWS && (count & (count - 1)) == 0 &&
           cells.location->layout->fits(&cells, count * SP_BYTES_A_ROW);
}

static void sp_take_snapshot(int location) {
    SpWatch *watch = sp_touch(location);
    SpCells cells = sp_cells(location);
    void *snapshot = sp_resize(NULL, cells.location->size, 1);
    sp_cells_copy(&cells, snapshot);
    watch->snapshot = snapshot;
    watch->saved = true;
}

SP_SLOW void sp_widen_writes(void) {
    size_t count = sp_machine.write_count;
    for (size_t i = count - SP_FEWEST_WRITES; i < count; i++) {
        int location = sp_machine.writes[i].location;
        SpCells cells = sp_cells(location);
        if (!sp_machine.watches[location].saved &&
            cells.location->layout->fits(&cells, count * SP_BYTES_A_WRITE))
            sp_take_snapshot(location);
    }
    sp_machine.write_limit = 2 * count;
    if (sp_machine.write_limit > sp_machine.write_capacity) {
        sp_machine.writes = sp_resize(sp_machine.writes, 2 * count, sizeof(SpWrite));
        sp_machine.write_capacity = sp_machine.write_limit;
    }
}

SP_SLOW void sp_remember(int location, const SpValue *keys) {
    SpCells cells = sp_cells(location);
    if (sp_is_column(cells.location)) {
        sp_note_write(location, keys[0].as.integer, sp_cells_get(&cells, keys));
        return;
    }
    SpWatch *watch = sp_touch(location);
    for (size_t i = 0; i < cells.location->arity; i++)
        sp_values_push(&watch->trail, sp_retain_value(keys[i]));
    sp_values_push(&watch->trail, sp_retain_value(sp_cells_get(&cells, keys)));
    watch->saved = cells.location->arity == 0;
    if (sp_pays_for_copy(location, &watch->trail))
        sp_take_snapshot(location);
}

SpValue sp_load(int location, const SpValue *keys) {
    SpCells cells = sp_cells(location);
    return sp_cells_get(&cells, keys);
}

void sp_store(int location, const SpValue *keys, SpValue value) {
    if (!sp_machine.watches[location].saved)
        sp_remember(location, keys);
    SpCells cells = sp_cells(location);
    sp_cells_set(&cells, keys, value);
}

int64_t sp_choose(int64_t count) {
    if (SP_UNLIKELY(sp_machine.choose != NULL))
        return sp_machine.choose(count);
    return (int64_t)sp_random_below(&sp_machine.chance.choices, (uint64_t)count);
}
