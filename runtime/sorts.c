/* The table of types that the search builds values by. */
#include "runtime/unknown.h"

#include "runtime/record.h"

SpDescription sp_described(SpValue type) {
    SpRef table = ((const SpRecord *)sp_solver->goal[SP_GOAL_WORLD].as.ref)->fields[0].as.ref;
    const SpValue *row = ((const SpRecord *)sp_item(table, type.as.integer + 1).as.ref)->fields;
    SpDescription description;
    description.sort = (SpSort)row[0].as.integer;
    description.least = row[1].as.integer;
    description.types = row[2].as.ref;
    description.sample = row[3];
    return description;
}

SpDescription sp_description_of(size_t unknown) {
    return sp_described(sp_fact(unknown, SP_FACT_TYPE));
}

static bool sp_has_shape_of(SpValue value, SpValue sample) {
    return sp_is_kind(value, SP_RECORD) && sp_shape(value.as.ref) == sp_shape(sample.as.ref) &&
           value.as.ref->count == sample.as.ref->count;
}

/* The parts take the types from `first` to `last` in turn. */
static bool sp_parts_are_of_sorts(SpRef whole, SpRef types, int64_t first, int64_t last) {
    int64_t at = first;
    for (SpCursor parts = sp_cursor(whole); sp_more(&parts); at = at < last ? at + 1 : first)
        if (!sp_is_of_sort(sp_next(&parts), sp_item(types, at)))
            return false;
    return true;
}

static bool sp_is_of_any_sort(SpValue value, SpRef types) {
    for (SpCursor each = sp_cursor(types); sp_more(&each);)
        if (sp_is_of_sort(value, sp_next(&each)))
            return true;
    return false;
}

bool sp_is_of_sort(SpValue value, SpValue type) {
    SpDescription d = sp_described(type);
    sp_steps_taken++;
    switch (d.sort) {
    case SP_SORT_ANY:
        return true;
    case SP_SORT_LISTED:
        return sp_set_has(value, d.sample.as.ref);
    case SP_SORT_INTEGER:
        return value.tag == SP_INT && value.as.integer >= d.least;
    case SP_SORT_REAL:
        return sp_is_number(value);
    case SP_SORT_CHAR:
        return value.tag == SP_CHAR;
    case SP_SORT_FUNCTION:
        return sp_is_kind(value, SP_RECORD) && sp_shape(value.as.ref)->code != NULL;
    case SP_SORT_RECORD: /* a record's name vouches for its fields */
        return sp_has_shape_of(value, d.sample) &&
               (sp_shape(value.as.ref) != &sp_tuple_shape ||
                sp_parts_are_of_sorts(value.as.ref, d.types, 1, sp_length(d.types)));
    case SP_SORT_SET:
        return sp_is_kind(value, SP_SET) && sp_size(value.as.ref) >= d.least &&
               sp_parts_are_of_sorts(value.as.ref, d.types, 1, 1);
    case SP_SORT_SEQ:
        return sp_is_kind(value, SP_SEQ) && sp_length(value.as.ref) >= d.least &&
               sp_parts_are_of_sorts(value.as.ref, d.types, 2, 2);
    case SP_SORT_MAP:
        return sp_is_kind(value, SP_MAP) && sp_parts_are_of_sorts(value.as.ref, d.types, 1, 2);
    case SP_SORT_UNION:
    case SP_SORT_RULED:
        break;
    }
    return sp_is_of_any_sort(value, d.types);
}

bool sp_may_be_of_sort(size_t unknown, SpValue type) {
    SpDescription own = sp_description_of(unknown), d = sp_described(type);
    if (own.sort == SP_SORT_ANY || own.sort == SP_SORT_UNION || d.sort == SP_SORT_ANY)
        return true;
    if (d.sort >= SP_SORT_UNION) {
        for (SpCursor each = sp_cursor(d.types); sp_more(&each);)
            if (sp_may_be_of_sort(unknown, sp_next(&each)))
                return true;
        return false;
    }
    if (own.sort == SP_SORT_INTEGER || own.sort == SP_SORT_REAL)
        return d.sort == SP_SORT_INTEGER || d.sort == SP_SORT_REAL;
    return own.sort == d.sort &&
           (d.sort != SP_SORT_RECORD || sp_has_shape_of(own.sample, d.sample));
}
