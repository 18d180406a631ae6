#include "runtime/schedule.h"

#include "runtime/random.h"
#include "runtime/record.h"
#include "runtime/seq.h"
#include "runtime/state.h"
#include "runtime/tree.h"

enum { SP_SAMPLE_DEPTH = 3, SP_SAMPLE_LETTERS = 3, SP_BLIND_DRAWS = 64 };

static uint64_t sp_at_most_huge(uint64_t count) {
    return count < UINT64_C(1) << 62 ? count : UINT64_C(1) << 62;
}

/* The integers to try: its own if the type has both ends, else those of the scheduler's it has. */
static uint64_t sp_integer_count(const SpScheduler *scheduler, const SpType *type, int64_t *first) {
    int64_t low = type->low, high = type->high;
    bool endless = type->tag == SP_REAL || type->tag == SP_UNDEFINED;
    if (type->tag == SP_CHAR) {
        low = 'a';
        high = low + SP_SAMPLE_LETTERS - 1;
    } else if (endless || high == INT64_MAX) {
        low = endless || scheduler->low > low ? scheduler->low : low;
        high = scheduler->high;
    }
    *first = low;
    return low > high ? 0 : sp_at_most_huge((uint64_t)high - (uint64_t)low) + 1;
}

typedef struct {
    size_t count;
    const SpType *const *types; /* NULL if each holds any value */
} SpTypeList;

static const SpType *sp_pop_type(SpTypeList *list) {
    static const SpType any = {.tag = SP_UNDEFINED};
    list->count--;
    return list->types != NULL ? *list->types++ : &any;
}

/* The values of a union or an object come in forms, each of which has a list of parts. */
static size_t sp_form_count(const SpType *type) {
    if (type->tag != SP_REF)
        return type->count;
    if (type->kind != SP_RECORD)
        return 2; /* the empty collection, and those of one entry */
    return type->parts != NULL ? 1 : type->count;
}

/* `entry` is room for two types. */
static SpTypeList sp_form(const SpType *type, size_t index, const SpType **entry) {
    if (type->tag == SP_UNDEFINED)
        return (SpTypeList){1, type->parts + index};
    if (type->parts != NULL)
        return (SpTypeList){type->count, type->parts};
    if (type->kind == SP_RECORD)
        return (SpTypeList){type->shapes[index]->arity, type->shapes[index]->fields};
    entry[0] = type->element;
    entry[1] = type->range;
    return (SpTypeList){type->kind == SP_MAP ? 2 * index : index, entry};
}

static bool sp_has_forms(const SpType *type) {
    return type->tag == SP_REF || (type->tag == SP_UNDEFINED && type->count > 0);
}

static uint64_t sp_value_count(const SpScheduler *scheduler, const SpType *type, int depth);

static uint64_t sp_list_count(const SpScheduler *scheduler, SpTypeList list, int depth) {
    uint64_t count = 1;
    while (list.count > 0 && count > 0) {
        uint64_t factor = sp_value_count(scheduler, sp_pop_type(&list), depth);
        count = sp_at_most_huge(factor > UINT64_MAX / count ? UINT64_MAX : count * factor);
    }
    return count;
}

static SP_SLOW uint64_t sp_composite_count(const SpScheduler *scheduler, const SpType *type,
                                           int depth) {
    const SpType *entry[2];
    uint64_t count = 0;
    for (size_t i = 0; i < sp_form_count(type) && depth >= 0; i++)
        count = sp_at_most_huge(count + sp_list_count(scheduler, sp_form(type, i, entry), depth));
    return count;
}

static uint64_t sp_value_count(const SpScheduler *scheduler, const SpType *type, int depth) {
    int64_t first = 0;
    if (sp_has_forms(type))
        return sp_composite_count(scheduler, type, depth - type->recursive);
    if (type->identity != NULL)
        return type->identity->count(type);
    return type->members != NULL ? type->count : sp_integer_count(scheduler, type, &first);
}

static bool sp_push_value(const SpScheduler *scheduler, const SpType *type, int depth,
                          uint64_t number, SpValues *values);

/* The first value varies slowest, so that lists ascend with their numbers. */
static bool sp_push_list(const SpScheduler *scheduler, SpTypeList list, int depth, uint64_t number,
                         SpValues *values) {
    while (list.count > 0) {
        const SpType *type = sp_pop_type(&list);
        uint64_t rest = sp_list_count(scheduler, list, depth);
        if (rest == 0 || !sp_push_value(scheduler, type, depth, number / rest, values))
            return false;
        number %= rest;
    }
    return true;
}

/* Replaces the last `count` values by the object of that form that has them as its parts. */
static bool sp_assemble(const SpType *type, size_t form, size_t count, SpValues *values) {
    const SpValue *parts = count > 0 ? &values->items[values->count - count] : NULL;
    SpRef object;
    if (type->kind == SP_RECORD) {
        const SpShape *shape = type->parts != NULL ? &sp_tuple_shape : type->shapes[form];
        if (shape->admits != NULL && !shape->admits(sp_machine.state, parts))
            return false;
        object = sp_record(shape, count, parts);
    } else {
        object = type->kind == SP_SEQ ? sp_seq(count, parts) : sp_tree_of(type->kind, count, parts);
    }
    values->count -= count;
    sp_values_push(values, sp_ref(object));
    return true;
}

static SP_SLOW bool sp_push_form(const SpScheduler *scheduler, const SpType *type, int depth,
                                 uint64_t number, SpValues *values) {
    const SpType *entry[2];
    for (size_t i = 0;; i++) {
        SpTypeList parts = sp_form(type, i, entry);
        uint64_t count = sp_list_count(scheduler, parts, depth);
        if (number < count)
            return sp_push_list(scheduler, parts, depth, number, values) &&
                   (type->tag != SP_REF || sp_assemble(type, i, parts.count, values));
        number -= count;
    }
}

static SpValue sp_numbered_scalar(const SpScheduler *scheduler, const SpType *type,
                                  uint64_t number) {
    int64_t first = 0;
    if (type->identity != NULL)
        return type->identity->nth(type, number);
    if (type->members != NULL)
        return sp_tagged(type->tag, type->members[number]);
    sp_integer_count(scheduler, type, &first);
    bool is_integer = type->tag == SP_REAL || type->tag == SP_UNDEFINED;
    return sp_tagged(is_integer ? SP_INT : type->tag, first + (int64_t)number);
}

/* Returns false if the value is outside its type, or a part outside a constructor's domain. */
static bool sp_push_value(const SpScheduler *scheduler, const SpType *type, int depth,
                          uint64_t number, SpValues *values) {
    if (!sp_has_forms(type))
        sp_values_push(values, sp_numbered_scalar(scheduler, type, number));
    else if (!sp_push_form(scheduler, type, depth - type->recursive, number, values))
        return false;
    return type->admits == NULL ||
           type->admits(sp_machine.state, &values->items[values->count - 1]);
}

uint64_t sp_call_count(const SpScheduler *scheduler, const SpStep *step) {
    return sp_list_count(scheduler, (SpTypeList){step->arity, step->parameters}, SP_SAMPLE_DEPTH);
}

bool sp_try_call(SpScheduler *scheduler, const SpStep *step, uint64_t number, SpValues *arguments) {
    sp_values_cut(arguments, 0);
    if (!sp_push_list(scheduler, (SpTypeList){step->arity, step->parameters}, SP_SAMPLE_DEPTH,
                      number, arguments))
        return false;
    scheduler->trying = step;
    bool enabled = step->enabled == NULL || step->enabled(sp_machine.state, arguments->items);
    scheduler->trying = NULL;
    return enabled;
}

/* Tries up to `tries` calls of an action in turn, from a random one on. */
static bool sp_search_calls(SpScheduler *scheduler, const SpStep *step, uint64_t tries,
                            SpValues *arguments) {
    uint64_t count = step->role == SP_ACTION ? sp_call_count(scheduler, step) : 0;
    uint64_t first = count > 1 ? sp_random_below(&scheduler->random, count) : 0;
    for (uint64_t i = 0; i < count && i < tries; i++)
        if (sp_try_call(scheduler, step, (first + i) % count, arguments))
            return true;
    return false;
}

const SpStep *sp_draw_call(SpScheduler *scheduler, SpValues *arguments, bool *exhaustive) {
    const SpStep *steps = sp_machine.program->steps;
    size_t count = sp_machine.program->step_count, first = 0;
    *exhaustive = true;
    for (int i = 0; i < SP_BLIND_DRAWS && count > 0; i++) {
        first = (size_t)sp_random_below(&scheduler->random, count);
        if (sp_search_calls(scheduler, &steps[first], 1, arguments))
            return &steps[first];
    }
    for (size_t i = 0; i < count; i++) {
        const SpStep *step = &steps[(first + i) % count];
        if (sp_search_calls(scheduler, step, SP_MOST_TRIES, arguments))
            return step;
        if (step->role == SP_ACTION && sp_call_count(scheduler, step) > SP_MOST_TRIES)
            *exhaustive = false;
    }
    return NULL;
}
