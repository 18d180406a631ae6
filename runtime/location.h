/* How a dynamic function is stored. Generated code reads and writes the cells directly; the rest of
 * the runtime goes through these descriptions. */
#ifndef SP_LOCATION_H
#define SP_LOCATION_H

#include "runtime/type.h"

#include <string.h>

enum { SP_MOST_KEYS = 16 };

typedef enum {
    SP_CELL_INT8,
    SP_CELL_INT16,
    SP_CELL_INT32,
    SP_CELL_INT64,
    SP_CELL_REAL,
    SP_CELL_REF,
    SP_CELL_PACKED,
    SP_CELL_VALUE
} SpCellKind;

/* A number that may be undefined, in 9 bytes instead of an SpValue's 16. */
typedef struct {
    unsigned char payload[sizeof(SpPayload)], tag;
} SpPacked;

SP_INLINE SpPacked sp_pack(SpValue value) {
    SpPacked packed;
    memcpy(packed.payload, &value.as, sizeof value.as);
    packed.tag = (unsigned char)value.tag;
    return packed;
}

SP_INLINE SpValue sp_unpack(const SpPacked *packed) {
    SpValue value;
    memcpy(&value.as, packed->payload, sizeof value.as);
    value.tag = packed->tag;
    return value;
}

typedef struct SpLocation SpLocation;

/* A location's cells: the current ones or a copy. A point without a cell has the `start` value. */
typedef struct {
    const SpLocation *location;
    void *root;
    SpValue start;
} SpCells;

typedef void SpPointVisitor(void *context, const SpValue *keys, SpValue value);

typedef struct {
    /* Returns the point's cell. If it has none, makes one or returns NULL, as `create` says. */
    void *(*cell)(const SpCells *cells, const SpValue *keys, bool create);
    /* Visits the points that differ from the start, and have those of `keys` that are defined.
     * It fills in the others. */
    void (*visit)(const SpCells *cells, SpValue *keys, SpPointVisitor *visit, void *context);
    /* Returns the points that have those of `keys` that are defined to the start value, if that
     * is quicker than one by one. Returns whether it has. It may be NULL. */
    bool (*clear)(const SpCells *cells, const SpValue *keys);
    /* Visits each reference to an object. */
    void (*each_ref)(const SpCells *cells, void (*visit)(SpRef));
    /* Sets every point of an uninitialised root to the start value. */
    void (*fill)(const SpCells *cells);
    /* Gives a root that was copied bit by bit its own memory, or frees that memory. */
    void (*detach)(const SpCells *cells);
    void (*free)(const SpCells *cells);
    /* Whether the cells take no more than `bytes`; answers in time proportional to that. */
    bool (*fits)(const SpCells *cells, size_t bytes);
} SpLayout;

typedef enum {
    SP_SHOWN,
    SP_SETTABLE, /* stands for an extern function */
    SP_HIDDEN
} SpVisibility;

struct SpLocation {
    const char *name;
    const SpType *type;
    size_t arity;
    const SpType *const *keys;
    const uint8_t *order; /* for nested tables: the key of each level */
    const SpLayout *layout;
    SpCellKind cell;
    SpVisibility visibility;
    const char *path; /* the name after those of the states around it, or NULL */
    bool may_be_undefined;
    bool is_attribute;    /* of the object that is its first key */
    bool refers;          /* its other keys or its values may hold objects of classes */
    size_t offset, size;  /* of the root within the state */
    size_t shadow_offset; /* of a second root, if updates of it are ever staged */
};

SP_INLINE bool sp_is_column(const SpLocation *location) {
    return location->is_attribute && location->arity == 1;
}

/* The `offset` and `size` of a location whose root is that field of the state. */
#define SP_ROOT(State, field) .offset = offsetof(State, field), .size = sizeof((State *)0)->field

/* One cell for each point of a small domain; for a variable, just one. */
SP_EXTERN const SpLayout sp_array_layout;

SP_API size_t sp_cell_size(const SpLocation *location);

/* The result is borrowed. */
SP_API SpValue sp_cell_read(const SpLocation *location, const void *cell);

/* Overwrites the cell, without regard to reference counts. */
SP_API void sp_cell_write(const SpLocation *location, void *cell, SpValue value);

/* Sets `count` uninitialised cells to the start value. */
SP_API void sp_cells_fill(const SpCells *cells, void *first, size_t count);

/* The result is borrowed. */
SP_API SpValue sp_cells_get(const SpCells *cells, const SpValue *keys);

/* Consumes `value`. */
SP_API void sp_cells_set(const SpCells *cells, const SpValue *keys, SpValue value);

/* Copies the cells into the uninitialised `root`. */
SP_API void sp_cells_copy(const SpCells *cells, void *root);

/* Releases all that the root holds, and leaves it uninitialised. */
SP_API void sp_cells_free(const SpCells *cells);

#endif
