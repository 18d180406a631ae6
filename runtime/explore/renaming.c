/* The objects of classes, and all that refers to them, as one value in which neither what is
 * unreachable nor the objects' numbers show.
 *
 * The objects are renamed in the order in which a search from the variables meets them. Those that
 * only sets and the keys of functions hold come in their order of creation, and so do all if that
 * can affect a result. The value is a sequence: each pool's kinds, then each location's rows. */
#include "runtime/explore/explorer.h"

#include "runtime/pool.h"
#include "runtime/seq.h"

static SP_LOCAL struct {
    int64_t **ranks; /* by pool and slot: one more than the object's new place, or 0 */
    SpValues *met;   /* by pool, in that order */
    SpValues waiting, unordered, parts;
} sp_renaming;

static const SpType *sp_class_type_of(SpValue value) {
    const SpType *type = value.tag >= SP_ENUM ? sp_enumerations[value.tag - SP_ENUM] : NULL;
    return type != NULL && type->identity != NULL ? type : NULL;
}

static void sp_rank_value(SpValue value, bool is_ordered) {
    const SpType *type = sp_class_type_of(value);
    if (type != NULL && !is_ordered) {
        sp_values_push(&sp_renaming.unordered, value);
    } else if (type != NULL && sp_renaming.ranks[type->pool][sp_slot(value.as.integer)] == 0) {
        sp_values_push(&sp_renaming.met[type->pool], value);
        sp_values_push(&sp_renaming.waiting, value);
        sp_renaming.ranks[type->pool][sp_slot(value.as.integer)] =
            (int64_t)sp_renaming.met[type->pool].count;
    } else if (value.tag == SP_REF) {
        for (SpCursor parts = sp_cursor(value.as.ref); sp_more(&parts);)
            sp_rank_value(sp_next(&parts), is_ordered && value.as.ref->kind <= SP_SEQ);
    }
}

static void sp_rank_location(int index, SpValue object) {
    const SpLocation *location = &sp_machine.program->locations[index];
    if (!location->refers)
        return;
    bool is_ordered = true;
    for (size_t i = location->is_attribute; i < location->arity; i++)
        is_ordered &= location->keys[i]->identity == NULL;
    SpRef rows = sp_rows_of(index, object);
    sp_rank_value(sp_ref(rows), is_ordered);
    sp_release(rows);
}

static void sp_rank_attributes(SpValue object) {
    const SpPool *pool = sp_pool_of(sp_class_type_of(object));
    const SpClass *class_of =
        &pool->hierarchy->classes[sp_slot_kind(pool, sp_slot(object.as.integer)) / 2];
    for (size_t i = 0; i < class_of->attribute_count; i++)
        sp_rank_location(class_of->attributes[i], object);
}

static void sp_rank_objects(void) {
    const SpProgram *program = sp_machine.program;
    SpValues *waiting = &sp_renaming.waiting, *unordered = &sp_renaming.unordered;
    for (int i = 0; i < (int)program->location_count; i++)
        if (!program->locations[i].is_attribute)
            sp_rank_location(i, sp_undefined());
    for (size_t i = 0; i < program->hierarchy_count; i++)
        for (size_t j = 0; j < sp_machine.pools[i].kept.count; j++)
            sp_rank_value(sp_machine.pools[i].kept.items[j], false);
    for (size_t i = 0, j = 0; i < waiting->count || j < unordered->count;)
        if (i < waiting->count)
            sp_rank_attributes(waiting->items[i++]);
        else
            sp_rank_value(unordered->items[j++], true);
    waiting->count = unordered->count = 0;
}

static int sp_by_age(const void *first, const void *second) {
    return sp_compare(*(const SpValue *)first, *(const SpValue *)second);
}

static void sp_rank_by_age(size_t pool) {
    SpValues *met = &sp_renaming.met[pool];
    if (met->count > 1)
        qsort(met->items, met->count, sizeof(SpValue), sp_by_age);
    for (size_t i = 0; i < met->count; i++)
        sp_renaming.ranks[pool][sp_slot(met->items[i].as.integer)] = (int64_t)i + 1;
}

/* The new identifiers are those that an empty pool gives. */
static SpValue sp_renamed(SpValue value) {
    const SpType *type = sp_class_type_of(value);
    if (type != NULL) {
        int64_t place = sp_renaming.ranks[type->pool][sp_slot(value.as.integer)] - 1;
        return sp_tagged(value.tag, (place << SP_SLOT_BITS | place) & sp_pool_of(type)->id_mask);
    }
    if (value.tag != SP_REF)
        return value;
    size_t first = sp_renaming.parts.count;
    for (SpCursor parts = sp_cursor(value.as.ref); sp_more(&parts);)
        sp_values_push(&sp_renaming.parts, sp_renamed(sp_next(&parts)));
    SpKind kind = (SpKind)value.as.ref->kind;
    return sp_ref(sp_compose_value(kind, kind == SP_RECORD ? sp_shape(value.as.ref) : NULL,
                                   &sp_renaming.parts, first));
}

static SpValue sp_renamed_rows(int index) {
    const SpLocation *location = &sp_machine.program->locations[index];
    const SpValues *objects =
        location->is_attribute ? &sp_renaming.met[location->keys[0]->pool] : NULL;
    SpRef rows = objects != NULL ? sp_seq(0, NULL) : sp_rows_of(index, sp_undefined());
    for (size_t i = 0; objects != NULL && i < objects->count; i++)
        rows = sp_concat(rows, sp_rows_of(index, objects->items[i]));
    SpValue renamed = sp_renamed(sp_ref(rows));
    sp_release(rows);
    return sp_ref(sp_sort_rows(renamed.as.ref, (int64_t)location->arity + 1));
}

static SpValue sp_kinds_met(size_t pool) {
    SpRef kinds = sp_seq(0, NULL);
    for (size_t i = 0; i < sp_renaming.met[pool].count; i++) {
        size_t slot = sp_slot(sp_renaming.met[pool].items[i].as.integer);
        kinds = sp_append(kinds, sp_int((int64_t)(sp_machine.pools[pool].tenants[slot].label &
                                                  (SP_KIND_BITS | SP_PINNED))));
    }
    return sp_ref(kinds);
}

static SpValue sp_capture_heap(int no_location) {
    const SpProgram *program = sp_machine.program;
    size_t pools = program->hierarchy_count;
    (void)no_location;
    if (sp_renaming.met == NULL) {
        sp_renaming.met = sp_allocate_zeros(pools, sizeof(SpValues));
        sp_renaming.ranks = sp_allocate_zeros(pools, sizeof(int64_t *));
    }
    for (size_t i = 0; i < pools; i++)
        sp_renaming.ranks[i] = sp_allocate_zeros(sp_machine.pools[i].length, sizeof(int64_t));
    sp_rank_objects();
    SpRef heap = sp_seq(0, NULL);
    for (size_t i = 0; i < pools; i++) {
        if (sp_task.exploration->orders_objects)
            sp_rank_by_age(i);
        heap = sp_append(heap, sp_kinds_met(i));
    }
    for (int i = 0; i < (int)program->location_count; i++)
        if (program->locations[i].refers || program->locations[i].is_attribute)
            heap = sp_append(heap, sp_renamed_rows(i));
    for (size_t i = 0; i < pools; i++) {
        free(sp_renaming.ranks[i]);
        sp_renaming.met[i].count = 0;
    }
    return sp_ref(heap);
}

static void sp_refill_pool(int index, SpRef kinds) {
    SpPool *pool = &sp_machine.pools[index];
    bool *none = sp_allocate_zeros(pool->length, sizeof *none);
    sp_pool_sweep(pool, none);
    free(none);
    memset(pool->numbers, 0, pool->hierarchy->class_count * sizeof *pool->numbers);
    pool->made = 0;
    pool->kept.count = 0;
    for (SpCursor cursor = sp_cursor(kinds); sp_more(&cursor);) {
        int64_t label = sp_next(&cursor).as.integer,
                object = sp_new(index, label & SP_KIND_BITS, NULL);
        if ((label & SP_PINNED) != 0)
            sp_keep(index, object);
    }
}

static void sp_load_heap(int no_location, SpValue heap) {
    const SpProgram *program = sp_machine.program;
    SpCursor parts = sp_cursor(heap.as.ref);
    (void)no_location;
    for (int i = 0; i < (int)program->hierarchy_count; i++)
        sp_refill_pool(i, sp_next(&parts).as.ref);
    for (int i = 0; i < (int)program->location_count; i++)
        if (program->locations[i].refers || program->locations[i].is_attribute)
            sp_set_rows(i, sp_next(&parts).as.ref);
    sp_age_objects();
}

SP_DATA const SpWhole sp_whole_heap = {sp_capture_heap, sp_load_heap};
