/* Records, and the tuples and closures that are made like them. */
#ifndef SP_RECORD_H
#define SP_RECORD_H

#include "runtime/heap.h"

SP_EXTERN const SpShape sp_tuple_shape;

/* Consumes the fields. */
SP_INLINE SpRef sp_record(const SpShape *shape, size_t count, const SpValue *fields) {
    SpRecord *record =
        (SpRecord *)sp_allocate(SP_RECORD, sizeof(SpRecord) + count * sizeof(SpValue));
    record->head.count = (uint32_t)count;
    record->shape = shape;
    for (size_t i = 0; i < count; i++)
        record->fields[i] = fields[i];
    return &record->head;
}

SP_INLINE SpRef sp_tuple(size_t count, const SpValue *fields) {
    return sp_record(&sp_tuple_shape, count, fields);
}

/* Consumes `record`. */
SP_API SpRef sp_record_copy(SpRef record);

/* Consumes `record` and `value`. */
SP_INLINE SpRef sp_with_field(SpRef record, size_t index, SpValue value) {
    if (record->refs > 1)
        record = sp_record_copy(record);
    record->hash = 0;
    sp_assign_value(&((SpRecord *)record)->fields[index], value);
    return record;
}

SP_INLINE bool sp_is_record(SpValue value, const SpShape *shape) {
    return sp_is_kind(value, SP_RECORD) && sp_shape(value.as.ref) == shape;
}

SP_INLINE bool sp_is_tuple(SpValue value, size_t count) {
    return sp_is_record(value, &sp_tuple_shape) && value.as.ref->count == count;
}

SP_INLINE bool sp_is_closure(SpValue value, size_t parameters) {
    return sp_is_kind(value, SP_RECORD) && sp_shape(value.as.ref)->code != NULL &&
           sp_shape(value.as.ref)->parameters == parameters;
}

#endif
