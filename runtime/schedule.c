#include "runtime/schedule.h"

#include "runtime/random.h"
#include "runtime/state.h"

enum { SP_SAMPLE_DEPTH = 3, SP_SAMPLE_LETTERS = 3, SP_BLIND_DRAWS = 64 };

static uint64_t sp_at_most_huge(uint64_t count) {
    return count < UINT64_C(1) << 62 ? count : UINT64_C(1) << 62;
}

/* The integers to try: its own if the type has both ends, else those of the scheduler's it has. */
static uint64_t sp_integer_count(const SpScheduler *scheduler, const SpType *type, int64_t *first) {
    int64_t low = type->low, high = type->high;
    if (type->tag == SP_CHAR) {
        low = 'a';
        high = low + SP_SAMPLE_LETTERS - 1;
    } else if (type->tag == SP_REAL || high == INT64_MAX) {
        low = type->tag == SP_REAL || scheduler->low > low ? scheduler->low : low;
        high = scheduler->high;
    }
    *first = low;
    return low > high ? 0 : sp_at_most_huge((uint64_t)high - (uint64_t)low) + 1;
}

static uint64_t sp_value_count(const SpScheduler *scheduler, const SpType *type, int depth);

static uint64_t sp_list_count(const SpScheduler *scheduler, size_t arity,
                              const SpType *const *types, int depth) {
    uint64_t count = 1;
    for (size_t i = 0; i < arity && count > 0; i++) {
        uint64_t factor = sp_value_count(scheduler, types[i], depth);
        count = sp_at_most_huge(factor > UINT64_MAX / count ? UINT64_MAX : count * factor);
    }
    return count;
}

static uint64_t sp_value_count(const SpScheduler *scheduler, const SpType *type, int depth) {
    int64_t first = 0;
    if (type->members != NULL)
        return type->count;
    if (type->tag != SP_REF)
        return sp_integer_count(scheduler, type, &first);
    if (type->kind != SP_RECORD) /* the empty collection, and those of one element */
        return 1 + sp_value_count(scheduler, type->element, depth);
    uint64_t count = 0;
    depth -= type->recursive;
    for (size_t i = 0; i < type->count && depth >= 0; i++)
        count = sp_at_most_huge(count + sp_list_count(scheduler, type->shapes[i]->arity,
                                                      type->shapes[i]->fields, depth));
    return count;
}

static bool sp_push_value(const SpScheduler *scheduler, const SpType *type, int depth,
                          uint64_t number, SpValues *values);

/* The first value varies slowest, so that lists ascend with their numbers. */
static bool sp_push_list(const SpScheduler *scheduler, size_t arity, const SpType *const *types,
                         int depth, uint64_t number, SpValues *values) {
    for (size_t i = 0; i < arity; i++) {
        uint64_t rest = sp_list_count(scheduler, arity - i - 1, types + i + 1, depth);
        if (rest == 0 || !sp_push_value(scheduler, types[i], depth, number / rest, values))
            return false;
        number %= rest;
    }
    return true;
}

static bool sp_push_record(const SpScheduler *scheduler, const SpType *type, int depth,
                           uint64_t number, SpValues *values) {
    const SpShape *shape = NULL;
    for (size_t i = 0;; i++) {
        shape = type->shapes[i];
        uint64_t count = sp_list_count(scheduler, shape->arity, shape->fields, depth);
        if (number < count)
            break;
        number -= count;
    }
    size_t first = values->count;
    if (!sp_push_list(scheduler, shape->arity, shape->fields, depth, number, values))
        return false;
    const SpValue *fields = shape->arity > 0 ? &values->items[first] : NULL;
    if (shape->admits != NULL && !shape->admits(sp_machine.state, fields))
        return false;
    values->count = first;
    sp_values_push(values, sp_ref(sp_record(shape, shape->arity, fields)));
    return true;
}

/* Returns false if the value would need a constructor outside its domain. */
static bool sp_push_value(const SpScheduler *scheduler, const SpType *type, int depth,
                          uint64_t number, SpValues *values) {
    SpValue value = sp_undefined();
    if (type->members != NULL) {
        value = sp_int(type->members[number]);
    } else if (type->tag != SP_REF) {
        int64_t first = 0;
        sp_integer_count(scheduler, type, &first);
        value = sp_tagged(type->tag == SP_REAL ? SP_INT : type->tag, first + (int64_t)number);
    } else if (type->kind == SP_RECORD) {
        return sp_push_record(scheduler, type, depth - type->recursive, number, values);
    } else {
        if (number > 0 && !sp_push_value(scheduler, type->element, depth, number - 1, values))
            return false;
        if (number > 0)
            value = values->items[--values->count];
        value = sp_ref(type->collect(number > 0, &value));
    }
    sp_values_push(values, value);
    return true;
}

uint64_t sp_call_count(const SpScheduler *scheduler, const SpStep *step) {
    return sp_list_count(scheduler, step->arity, step->parameters, SP_SAMPLE_DEPTH);
}

bool sp_try_call(SpScheduler *scheduler, const SpStep *step, uint64_t number, SpValues *arguments) {
    sp_values_cut(arguments, 0);
    if (!sp_push_list(scheduler, step->arity, step->parameters, SP_SAMPLE_DEPTH, number, arguments))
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
