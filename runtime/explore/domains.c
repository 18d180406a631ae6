/* All the values of a type. The compiler has made sure that they are not too many. */
#include "runtime/explore/explorer.h"

#include "runtime/record.h"

enum { SP_TRIED_LETTERS = 3 };

typedef struct {
    SpValues *values; /* gets each that is composed */
    SpKind kind;
    const SpShape *shape;
    SpValues chosen, parts;
} SpComposer;

static void sp_add_values(SpValues *values, const SpType *type, int64_t depth);

static SpValues sp_values_of(const SpType *type, int64_t depth) {
    SpValues values = {0};
    sp_add_values(&values, type, depth);
    return values;
}

static void sp_compose_chosen(SpComposer *composer) {
    const SpShape *shape = composer->shape;
    if (shape != NULL && shape->admits != NULL &&
        !shape->admits(sp_machine.state, composer->chosen.items))
        return;
    for (size_t i = 0; i < composer->chosen.count; i++)
        sp_values_push(&composer->parts, sp_retain_value(composer->chosen.items[i]));
    sp_values_push(composer->values,
                   sp_ref(sp_compose_value(composer->kind, shape, &composer->parts, 0)));
}

static void sp_add_records(SpComposer *composer, const SpType *const *fields, size_t count,
                           int64_t depth) {
    if (count == 0) {
        sp_compose_chosen(composer);
        return;
    }
    SpValues values = sp_values_of(fields[0], depth);
    for (size_t i = 0; i < values.count; i++) {
        sp_values_push(&composer->chosen, values.items[i]);
        sp_add_records(composer, fields + 1, count - 1, depth);
        composer->chosen.count--;
    }
    sp_values_free(&values);
}

/* What is chosen, and all that starts with it. Elements from `first` on may follow. */
static void sp_add_collections(SpComposer *composer, const SpValues *elements,
                               const SpValues *range, size_t first) {
    size_t length = composer->chosen.count;
    bool is_map = composer->kind == SP_MAP, is_seq = composer->kind == SP_SEQ;
    sp_compose_chosen(composer);
    for (size_t i = first; i < elements->count && (!is_seq || length < sp_task.value_size); i++) {
        for (size_t j = 0; j < (is_map ? range->count : 1); j++) {
            sp_values_push(&composer->chosen, elements->items[i]);
            if (is_map)
                sp_values_push(&composer->chosen, range->items[j]);
            sp_add_collections(composer, elements, range, is_seq ? 0 : i + 1);
            composer->chosen.count = length;
        }
    }
}

static void sp_add_objects(SpValues *values, const SpType *type, int64_t depth) {
    SpComposer composer = {values, type->kind, NULL, {0}, {0}};
    if (type->kind != SP_RECORD) {
        SpValues elements = sp_values_of(type->element, depth), range = {0};
        if (type->kind == SP_MAP)
            range = sp_values_of(type->range, depth);
        sp_add_collections(&composer, &elements, &range, 0);
        sp_values_free(&elements);
        sp_values_free(&range);
    } else if (type->parts != NULL) {
        composer.shape = &sp_tuple_shape;
        sp_add_records(&composer, type->parts, type->count, depth);
    }
    for (size_t i = 0; type->kind == SP_RECORD && type->parts == NULL && i < type->count; i++) {
        composer.shape = type->shapes[i];
        sp_add_records(&composer, composer.shape->fields, composer.shape->arity, depth);
    }
    sp_values_free(&composer.chosen);
    sp_values_free(&composer.parts);
}

static void sp_add_scalars(SpValues *values, const SpType *type) {
    bool is_number = type->tag == SP_REAL || type->tag == SP_UNDEFINED;
    int64_t low = is_number ? INT64_MIN : type->low, high = is_number ? INT64_MAX : type->high;
    if (type->tag == SP_CHAR) {
        low = 'a';
        high = low + SP_TRIED_LETTERS - 1;
    } else if (low == INT64_MIN || high == INT64_MAX) {
        low = low > sp_task.low ? low : sp_task.low;
        high = high < sp_task.high ? high : sp_task.high;
    }
    for (uint64_t i = 0; low <= high && i <= (uint64_t)high - (uint64_t)low; i++)
        sp_values_push(values, sp_tagged(is_number ? SP_INT : type->tag, low + (int64_t)i));
}

/* Members of a union may overlap. */
static void sp_add_union(SpValues *values, const SpType *type, int64_t depth) {
    SpValues all = {0};
    for (size_t i = 0; i < type->count; i++)
        sp_add_values(&all, type->parts[i], depth);
    SpRef set = sp_compose_value(SP_SET, NULL, &all, 0);
    for (SpCursor elements = sp_cursor(set); sp_more(&elements);)
        sp_values_push(values, sp_retain_value(sp_next(&elements)));
    sp_release(set);
    sp_values_free(&all);
}

static void sp_add_values(SpValues *values, const SpType *type, int64_t depth) {
    size_t kept = values->count;
    depth -= type->recursive;
    if (depth < 0)
        return;
    if (type->identity != NULL)
        for (uint64_t i = 0, count = type->identity->count(type); i < count; i++)
            sp_values_push(values, type->identity->nth(type, i));
    else if (type->tag == SP_REF)
        sp_add_objects(values, type, depth);
    else if (type->tag == SP_UNDEFINED && type->count > 0)
        sp_add_union(values, type, depth);
    else if (type->members != NULL)
        for (size_t i = 0; i < type->count; i++)
            sp_values_push(values, sp_tagged(type->tag, type->members[i]));
    else
        sp_add_scalars(values, type);
    sp_keep_admitted(values, kept, type);
}

void sp_keep_admitted(SpValues *values, size_t first, const SpType *type) {
    size_t kept = first;
    for (size_t i = first; i < values->count; i++) {
        SpValue value = values->items[i];
        if (type->admits != NULL ? type->admits(sp_machine.state, &value)
                                 : sp_conforms(value, type))
            values->items[kept++] = value;
        else
            sp_release_value(value);
    }
    values->count = kept;
}

void sp_add_domain(SpValues *values, const SpType *type) {
    sp_add_values(values, type, (int64_t)sp_task.value_size + 1);
}
