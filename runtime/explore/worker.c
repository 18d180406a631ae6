/* Between a thread's machine and packed states. Only what differs is unpacked or packed. */
#include "runtime/explore/explorer.h"

#include "runtime/column.h"
#include "runtime/updates.h"

SP_DATA SP_LOCAL SpWorker sp_worker;
SP_DATA SP_LOCAL SpAttention sp_attention;

SP_INLINE char *sp_cell_at(const SpGroup *group, size_t index) {
    char *root = sp_machine.state + group->offset;
    return (group->is_column ? (char *)((SpColumn *)root)->cells : root) + index * group->cell_size;
}

SP_INLINE int64_t sp_read_integer(const char *cell, size_t size) {
    return size == 1   ? *(const int8_t *)cell
           : size == 8 ? *(const int64_t *)cell
           : size == 4 ? *(const int32_t *)cell
                       : *(const int16_t *)cell;
}

SP_INLINE void sp_write_integer(char *cell, size_t size, int64_t integer) {
    if (size == 1)
        *(int8_t *)cell = (int8_t)integer;
    else if (size == 8)
        *(int64_t *)cell = integer;
    else if (size == 4)
        *(int32_t *)cell = (int32_t)integer;
    else
        *(int16_t *)cell = (int16_t)integer;
}

/* Consumes `value`. */
static void sp_put_cell(const SpGroup *group, char *cell, SpValue value) {
    const SpLocation *location = &sp_machine.program->locations[group->location];
    if (location->cell == SP_CELL_REF) {
        sp_assign((SpRef *)cell, sp_is_defined(value) ? value.as.ref : NULL);
        return;
    }
    sp_release_value(sp_cell_read(location, cell));
    sp_cell_write(location, cell, value);
}

static SP_SLOW void sp_load_interned(const SpGroup *group, size_t index, int64_t number) {
    SpValue value = sp_retain_value(sp_task.exploration->interning->value(group->interner, number));
    if (group->whole == NULL) {
        sp_put_cell(group, sp_cell_at(group, index), value);
        return;
    }
    group->whole->load(group->location, value);
    sp_release_value(value);
}

SP_INLINE void sp_load_field(size_t index, const uint64_t *state, bool keeps_objects) {
    const SpField *field = &sp_packing.fields[index];
    const SpGroup *group = &sp_packing.groups[field->group];
    int64_t value = sp_field_value(field, state);
    if (SP_LIKELY(group->interner == NULL))
        sp_write_integer(sp_cell_at(group, index - group->first), group->cell_size, value);
    else if (!keeps_objects || group->whole == NULL || group->whole != sp_task.exploration->heap)
        sp_load_interned(group, index - group->first, value);
}

static SP_COLD void sp_fit_buffers(void) {
    SpWorker *worker = &sp_worker;
    size_t width = worker->width = sp_packing.width;
    free(worker->loaded);
    worker->loaded = sp_allocate_zeros((SP_BATCH + 1) * width, sizeof(uint64_t));
    worker->batch = worker->loaded + width;
}

static SP_COLD void sp_load_everything(const uint64_t *state, bool keeps_objects) {
    if (sp_worker.width != sp_packing.width)
        sp_fit_buffers();
    for (size_t i = 0; i < sp_packing.field_count; i++)
        sp_load_field(i, state, keeps_objects);
    sp_copy_state(sp_worker.loaded, state, sp_packing.width);
    sp_worker.generation = sp_packing.generation;
    sp_worker.knows_columns = false;
}

void sp_load_state(const uint64_t *state, bool keeps_objects) {
    if (SP_UNLIKELY(sp_worker.generation != sp_packing.generation))
        sp_load_everything(state, keeps_objects);
    for (size_t word = 0; word < sp_packing.width; word++) {
        uint64_t differing = sp_worker.loaded[word] ^ state[word];
        sp_worker.loaded[word] = state[word];
        while (differing != 0) {
            uint32_t index = sp_packing.owners[word * 64 + (size_t)SP_LOWEST_BIT(differing)];
            differing &= ~(sp_packing.fields[index].mask << sp_packing.fields[index].shift);
            sp_load_field(index, state, keeps_objects);
        }
    }
    sp_step_begin();
}

/* The first state of all sets the bases. */
static SP_COLD void sp_note_misfit(size_t field, int64_t value) {
    SpWorker *worker = &sp_worker;
    if (sp_states.capacity == 0) {
        sp_packing.fields[field].base = value;
        return;
    }
    if (worker->misfit_count % SP_BATCH == 0)
        worker->misfits =
            sp_resize(worker->misfits, worker->misfit_count + SP_BATCH, sizeof(SpMisfit));
    worker->misfits[worker->misfit_count++] = (SpMisfit){field, value};
}

static SP_SLOW int64_t sp_capture_interned(const SpGroup *group, size_t index,
                                           const uint64_t *state) {
    int64_t present = sp_field_value(&sp_packing.fields[group->first + index], state);
    const SpInterning *interning = sp_task.exploration->interning;
    if (group->whole == NULL)
        return interning->number(
            group->interner,
            sp_cell_read(&sp_machine.program->locations[group->location], sp_cell_at(group, index)),
            present);
    SpValue value = group->whole->capture(group->location);
    int64_t number = interning->number(group->interner, value, present);
    sp_release_value(value);
    return number;
}

SP_INLINE void sp_pack_field(const SpField *field, int64_t value, uint64_t *state) {
    uint64_t code = (uint64_t)value - (uint64_t)field->base;
    if (SP_UNLIKELY(code > field->mask))
        sp_note_misfit((size_t)(field - sp_packing.fields), value);
    else
        state[field->word] =
            (state[field->word] & ~(field->mask << field->shift)) | code << field->shift;
}

SP_INLINE void sp_capture_field(const SpGroup *group, size_t index, uint64_t *state) {
    sp_pack_field(&sp_packing.fields[group->first + index],
                  group->interner == NULL
                      ? sp_read_integer(sp_cell_at(group, index), group->cell_size)
                      : sp_capture_interned(group, index, state),
                  state);
}

static bool sp_may_have_changed(const SpGroup *group) {
    if (group->location < 0 || group->is_column)
        return true;
    if (group->whole == NULL && group->offset < sp_machine.program->plain_size)
        return group->count == 1 ||
               memcmp(sp_cell_at(group, 0), sp_machine.plain_copy + group->offset,
                      group->count * group->cell_size) != 0;
    return sp_machine.watches[group->location].touched;
}

static void sp_capture_state(uint64_t *state) {
    bool is_start = sp_worker.generation == 0;
    for (const SpGroup *group = sp_packing.groups;
         group != sp_packing.groups + sp_packing.group_count; group++)
        if (is_start || sp_may_have_changed(group))
            for (size_t i = 0; i < group->count; i++)
                sp_capture_field(group, i, state);
}

void sp_undo_step(void) {
    sp_worker.knows_columns = false;
    sp_step_roll_back();
    if (sp_machine.program->objects != NULL)
        sp_machine.program->objects->abandon();
}

SP_INLINE void sp_add_to_batch(const uint64_t *state, size_t width) {
    SpWorker *worker = &sp_worker;
    worker->hashes[worker->batched] = sp_hash_state(state, width);
    if (++worker->batched == SP_BATCH)
        sp_store_batch();
}

SP_SLOW void sp_reach_state(void) {
    SpWorker *worker = &sp_worker;
    if (worker->width != sp_packing.width)
        sp_fit_buffers();
    size_t width = worker->width;
    uint64_t *state = worker->batch + worker->batched * width;
    sp_copy_state(state, worker->loaded, width);
    sp_capture_state(state);
    worker->tally.transitions++;
    if (worker->visit != NULL) {
        bool fits = worker->misfit_count == 0;
        worker->misfit_count = 0;
        if (worker->visit(fits ? state : NULL))
            sp_unwind(SP_FOUND);
    }
    sp_undo_step();
    if (worker->misfit_count > 0 || sp_states.capacity == 0)
        sp_pause();
    if (worker->visit == NULL &&
        (worker->generation == 0 || !sp_is_same_state(state, worker->loaded, width)))
        sp_add_to_batch(state, width);
}

/* What the steps of a world need of a column, without a chain of pointers. */
static SP_COLD void sp_find_columns(void) {
    SpWorker *worker = &sp_worker;
    size_t count = sp_machine.program->location_count;
    if (worker->columns == NULL)
        worker->columns = sp_allocate_zeros(count, sizeof(SpQuickColumn));
    for (size_t i = 0; i < count; i++) {
        const SpGroup *group = sp_packing.group_of[i];
        if (group != NULL && group->is_column)
            worker->columns[i] =
                (SpQuickColumn){sp_cell_at(group, 0), &sp_packing.fields[group->first],
                                group->interner == NULL ? group->cell_size : 0, group};
    }
    worker->knows_columns = true;
}

SP_INLINE void sp_capture_write(const SpWrite *write, uint64_t *state) {
    const SpQuickColumn *column = &sp_worker.columns[write->location];
    size_t object = (size_t)write->object;
    sp_pack_field(&column->fields[object],
                  SP_LIKELY(column->size == 1) ? ((const int8_t *)column->cells)[object]
                  : column->size != 0
                      ? sp_read_integer(column->cells + object * column->size, column->size)
                      : sp_capture_interned(column->group, object, state),
                  state);
}

SP_INLINE void sp_undo_write(const SpWrite *write) {
    const SpQuickColumn *column = &sp_worker.columns[write->location];
    size_t object = (size_t)write->object;
    if (SP_LIKELY(column->size == 1))
        ((int8_t *)column->cells)[object] = (int8_t)write->old.as.integer;
    else if (column->size != 0)
        sp_write_integer(column->cells + object * column->size, column->size,
                         write->old.as.integer);
    else
        sp_put_cell(column->group, sp_cell_at(column->group, object), write->old);
}

SP_INLINE void sp_reach_by_writes(size_t width) {
    SpWorker *worker = &sp_worker;
    const SpWrite *first = sp_machine.writes, *write = first, *end = first + sp_machine.write_count;
    uint64_t *state = worker->batch + worker->batched * width;
    sp_copy_state(state, worker->loaded, width);
    for (; write != end; write++)
        sp_capture_write(write, state);
    while (write != first)
        sp_undo_write(--write);
    sp_machine.write_count = 0;
    worker->tally.transitions++;
    if (SP_UNLIKELY(worker->misfit_count > 0))
        sp_pause();
    sp_add_to_batch(state, width);
}

SP_SLOW void sp_reach_changed_world(void) {
    if (SP_UNLIKELY(sp_machine.touched_count > 0 || sp_worker.visit != NULL)) {
        sp_reach_state();
        return;
    }
    if (SP_UNLIKELY(!sp_worker.knows_columns))
        sp_find_columns();
    if (sp_worker.width == 1)
        sp_reach_by_writes(1);
    else
        sp_reach_by_writes(sp_worker.width);
}

int sp_try_steps(void (*body)(void *context), void *context) {
    int status = sp_try(body, context);
    sp_worker.batched = 0;
    if (status == SP_EXIT_OK)
        return status;
    sp_machine_recover();
    sp_updates_abandon();
    sp_task.exploration->mover->recover();
    if (status == SP_FOUND && sp_attention.is_traced)
        sp_step_commit();
    else
        sp_undo_step();
    return status;
}

void sp_note_goal(int64_t goal) {
    sp_attention.is_marked[goal] = true;
    if (!sp_attention.is_traced)
        sp_note_witness(goal);
}
