/* The values of bound variables at which an application of a dynamic function is defined. */
#ifndef SP_POINTS_H
#define SP_POINTS_H

#include "runtime/state.h"

/* One argument of the application. */
typedef struct {
    SpValue fixed;      /* it is this value, unless that is undefined */
    const SpType *type; /* or it is a variable of this type, unless that is NULL, ... */
    size_t variable;    /* ... at this place in a row ... */
    int64_t offset;     /* ... plus this */
} SpArgument;

SP_INLINE SpArgument sp_fixed(SpValue value) {
    SpArgument argument = {.type = NULL};
    argument.fixed = value;
    return argument;
}

SP_INLINE SpArgument sp_solve_for(size_t variable, const SpType *type, int64_t offset) {
    SpArgument argument = {.type = type, .variable = variable, .offset = offset};
    return argument;
}

/* Consumes the sequence `rows`, and appends `width` values for each point that matches. */
SP_API SpRef sp_points(SpRef rows, size_t width, int location, const SpArgument *arguments);

/* Undefines the points that have those of `keys` that are defined. The location has no start. */
SP_API void sp_undefine(int location, const SpValue *keys);

/* Consumes `rows`, and appends the keys of the points that differ from the start. If `first_key`
 * is defined, only those with that. */
SP_API SpRef sp_points_at(SpRef rows, const SpCells *cells, SpValue first_key);

#endif
