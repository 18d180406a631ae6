/* The layout of an attribute without arguments: a cell for each slot of its objects' pool. */
#ifndef SP_COLUMN_H
#define SP_COLUMN_H

#include "runtime/location.h"

/* All zero is the empty column. */
typedef struct {
    void *cells;
    size_t length, capacity;
} SpColumn;

SP_EXTERN const SpLayout sp_column_layout;

/* Gives the column at least `length` cells. */
SP_API void sp_column_extend(const SpCells *cells, size_t length);

#endif
