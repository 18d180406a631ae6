#include "runtime/record.h"

/* A program ranks its own shapes from 0 up. */
SP_DATA const SpShape sp_tuple_shape = {.name = "", .rank = UINT32_MAX};

SP_SLOW SpRef sp_record_copy(SpRef record) {
    const SpValue *fields = ((SpRecord *)record)->fields;
    for (size_t i = 0; i < record->count; i++)
        sp_retain_value(fields[i]);
    SpRef copy = sp_record(sp_shape(record), record->count, fields);
    sp_release(record);
    return copy;
}
