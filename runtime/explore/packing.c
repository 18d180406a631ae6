/* Which bits of a packed state each cell has. A field starts with none, so what never changes is
 * not stored, and it widens when a value outgrows it. */
#include "runtime/explore/explorer.h"

#include "runtime/column.h"
#include "runtime/world.h"

/* Once this many states have been packed anew, fields widen further than they must. */
enum { SP_FREE_REPACKING = 1 << 16, SP_SPARE_BITS = 4, SP_WORD_BITS = 64 };

SP_DATA SpPacking sp_packing;

static uint64_t sp_repacked;

/* A field that has bits, before and after a widening. */
typedef struct {
    SpField from, to;
} SpTransfer;

static struct {
    SpTransfer *items;
    size_t count;
} sp_transfers;

static bool sp_is_among(int location, const int *locations, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (locations[i] == location)
            return true;
    return false;
}

static SpGroup *sp_add_group(int location, size_t count, const SpWhole *whole) {
    SpGroup *group = &sp_packing.groups[sp_packing.group_count++];
    *group = (SpGroup){location, sp_packing.field_count, count, .whole = whole};
    group->interner = whole != NULL ? sp_task.exploration->interning->make() : NULL;
    sp_packing.field_count += count;
    return group;
}

static size_t sp_slots_in_use(const SpLocation *column) {
    const SpPool *pool = sp_pool_of(column->keys[0]);
    return sp_machine.program->world->has_supply ? pool->length : (size_t)pool->made;
}

static void sp_plan_location(int index) {
    const SpExploration *exploration = sp_task.exploration;
    const SpLocation *location = &sp_machine.program->locations[index];
    if (location->visibility == SP_SETTABLE ||
        sp_is_among(index, exploration->scratch, exploration->scratch_count) ||
        sp_is_among(index, exploration->timers, exploration->timer_count) ||
        (exploration->heap != NULL && (location->refers || location->is_attribute)))
        return;
    bool is_column = sp_is_column(location);
    if (!is_column && location->layout != &sp_array_layout) {
        sp_packing.group_of[index] = sp_add_group(index, 1, exploration->tables);
        return;
    }
    size_t size = sp_cell_size(location);
    SpGroup *group =
        sp_add_group(index, is_column ? sp_slots_in_use(location) : location->size / size, NULL);
    group->offset = location->offset;
    group->cell_size = size;
    group->is_column = is_column;
    if (location->cell > SP_CELL_INT64)
        group->interner = exploration->interning->make();
    else
        group->least = location->may_be_undefined ? SP_UNDEF : location->type->low;
    sp_packing.group_of[index] = group;
}

void sp_plan_packing(void) {
    const SpExploration *exploration = sp_task.exploration;
    size_t count = sp_machine.program->location_count;
    sp_packing.groups = sp_allocate_zeros(count + 2, sizeof(SpGroup));
    sp_packing.group_of = sp_allocate_zeros(count, sizeof(SpGroup *));
    for (size_t i = 0; i < count; i++)
        sp_plan_location((int)i);
    if (exploration->heap != NULL)
        sp_add_group(-1, 1, exploration->heap);
    if (exploration->extra != NULL)
        sp_add_group(-1, 1, exploration->extra);
    sp_packing.fields = sp_allocate_zeros(sp_packing.field_count, sizeof(SpField));
    for (size_t i = 0; i < sp_packing.group_count; i++)
        for (size_t j = 0; j < sp_packing.groups[i].count; j++)
            sp_packing.fields[sp_packing.groups[i].first + j].group = (uint32_t)i;
    sp_packing.width = sp_packing.generation = 1;
}

/* The room that the new bits leave goes to the side that has been outgrown. */
static void sp_widen_field(SpField *field, int64_t value) {
    if ((uint64_t)value - (uint64_t)field->base <= field->mask)
        return;
    int64_t least = sp_packing.groups[field->group].least;
    uint64_t room = (uint64_t)INT64_MAX - (uint64_t)field->base;
    int64_t top = (int64_t)((uint64_t)field->base + (field->mask < room ? field->mask : room));
    bool is_below = value < field->base;
    uint64_t spread =
        is_below ? (uint64_t)top - (uint64_t)value : (uint64_t)value - (uint64_t)field->base;
    while (field->mask < spread)
        field->mask = field->mask << 1 | 1;
    least = value < least ? value : least;
    if (is_below)
        field->base = (uint64_t)top - (uint64_t)least <= field->mask
                          ? least
                          : (int64_t)((uint64_t)top - field->mask);
}

/* When the cells of a location change one after the other, packing anew for each would cost time
 * that grows with the square of the states. */
static void sp_widen_group(SpField *fields, const SpField *model) {
    const SpGroup *group = &sp_packing.groups[model->group];
    uint64_t room = (uint64_t)INT64_MAX - (uint64_t)model->base;
    int64_t low = model->base,
            high = (int64_t)((uint64_t)low + (model->mask < room ? model->mask : room));
    /* A column's first cell is that of null. */
    for (size_t i = group->first + group->is_column; i < group->first + group->count; i++) {
        sp_widen_field(&fields[i], low);
        sp_widen_field(&fields[i], high);
    }
}

/* No field spans two words. Returns how many words they take. */
static size_t sp_place_fields(SpField *fields) {
    int *used = sp_allocate_zeros(sp_packing.field_count + 1, sizeof *used);
    size_t width = 1, first_open = 0;
    for (SpField *field = fields; field != fields + sp_packing.field_count; field++) {
        int bits = sp_bit_length(field->mask);
        size_t word = bits == 0 ? 0 : first_open;
        while (used[word] + bits > SP_WORD_BITS)
            word++;
        field->word = (uint32_t)word;
        field->shift = bits == 0 ? 0 : (uint32_t)used[word];
        used[word] += bits;
        width = word >= width ? word + 1 : width;
        first_open = width > SP_BATCH ? width - SP_BATCH : 0;
    }
    free(used);
    return width;
}

static void sp_note_owners(void) {
    free(sp_packing.owners);
    sp_packing.owners = sp_allocate_zeros(sp_packing.width * SP_WORD_BITS, sizeof(uint32_t));
    for (size_t i = 0; i < sp_packing.field_count; i++) {
        const SpField *field = &sp_packing.fields[i];
        for (int bit = 0; bit < sp_bit_length(field->mask); bit++)
            sp_packing.owners[field->word * SP_WORD_BITS + field->shift + (uint32_t)bit] =
                (uint32_t)i;
    }
}

/* From the last state back, since the states grow. Numbers that no state has yet come along. */
static void sp_spread_states(size_t width) {
    for (uint64_t number = sp_states.reserved; number-- > 0;)
        memmove(sp_states.states + number * width, sp_state_at(number),
                sp_packing.width * sizeof(uint64_t));
}

static void sp_plan_transfers(const SpField *fields) {
    sp_transfers.items =
        sp_resize(sp_transfers.items, sp_packing.field_count + 1, sizeof(SpTransfer));
    sp_transfers.count = 0;
    for (size_t i = 0; i < sp_packing.field_count; i++)
        if (fields[i].mask != 0)
            sp_transfers.items[sp_transfers.count++] =
                (SpTransfer){sp_packing.fields[i], fields[i]};
}

/* A field at a time, which keeps what describes it in registers. */
static void sp_repack_segment(SpSegment segment) {
    size_t width = sp_packing.width, words = (segment.end - segment.start) * width;
    uint64_t *old = sp_state_at(segment.start), *packed = sp_allocate_zeros(words, sizeof *packed);
    for (size_t i = 0; i < sp_transfers.count; i++) {
        const SpField from = sp_transfers.items[i].from, to = sp_transfers.items[i].to;
        for (size_t at = 0; at < words; at += width)
            packed[at + to.word] |= ((uint64_t)sp_field_value(&from, old + at) - (uint64_t)to.base)
                                    << to.shift;
    }
    memcpy(old, packed, words * sizeof *packed);
    free(packed);
}

/* A field that gets its first bits can take unused ones, which are 0 in every stored state. If that
 * serves for all that have been widened, the states stay as they are. */
static bool sp_place_in_spare_bits(SpField *fields) {
    const SpField *old = sp_packing.fields;
    size_t word = sp_packing.width - 1;
    uint64_t taken = 0;
    for (size_t i = 0; i < sp_packing.field_count; i++) {
        if (fields[i].base != old[i].base || (old[i].mask != 0 && fields[i].mask != old[i].mask))
            return false;
        taken |= old[i].word == word ? old[i].mask << old[i].shift : 0;
    }
    int used = sp_bit_length(taken);
    for (size_t i = 0; i < sp_packing.field_count; i++) {
        if (fields[i].mask == old[i].mask)
            continue;
        fields[i].word = (uint32_t)word;
        fields[i].shift = (uint32_t)used;
        used += sp_bit_length(fields[i].mask);
    }
    return used <= SP_WORD_BITS;
}

static void sp_adopt_fields(SpField *fields, size_t width) {
    free(sp_packing.fields);
    sp_packing.fields = fields;
    sp_packing.width = width;
    sp_packing.generation++;
    sp_note_owners();
}

static bool sp_pack_anew(SpField *fields) {
    size_t width = sp_place_fields(fields);
    width = width > sp_packing.width ? width : sp_packing.width;
    if (!sp_resize_store(width, false)) {
        free(fields);
        return false;
    }
    if (width > sp_packing.width)
        sp_spread_states(width);
    sp_plan_transfers(fields);
    sp_repacked += sp_states.reserved;
    sp_adopt_fields(fields, width);
    sp_fill_table(sp_repack_segment);
    return true;
}

bool sp_widen_fields(const SpMisfit *misfits, size_t count) {
    SpField *fields = sp_allocate_zeros(sp_packing.field_count, sizeof *fields);
    memcpy(fields, sp_packing.fields, sp_packing.field_count * sizeof *fields);
    bool is_costly = sp_repacked > SP_FREE_REPACKING;
    for (size_t i = 0; i < count; i++) {
        SpField *field = &fields[misfits[i].field];
        bool is_interned = sp_packing.groups[field->group].interner != NULL;
        sp_widen_field(field, is_costly && is_interned ? misfits[i].value << SP_SPARE_BITS
                                                       : misfits[i].value);
        if (is_costly)
            sp_widen_group(fields, field);
    }
    if (!sp_place_in_spare_bits(fields))
        return sp_pack_anew(fields);
    sp_adopt_fields(fields, sp_packing.width);
    return true;
}
