/* Types as the running program knows them: to read, check, print and draw values. */
#ifndef SP_TYPE_H
#define SP_TYPE_H

#include "runtime/value.h"

typedef struct SpReader SpReader;
typedef struct SpProgram SpProgram;

/* A union has the tag SP_UNDEFINED, and without parts it holds any value. A tuple is a record with
 * parts, and a function is a record with a count of 0. */
struct SpType {
    const char *name;
    uint32_t tag;           /* of its values; a real that is whole has SP_INT instead */
    SpKind kind;            /* when the tag is SP_REF */
    int64_t low, high;      /* the payloads of an integer, Boolean, character or enumeration */
    size_t count;           /* of `members`, `shapes` or `parts` */
    const int64_t *members; /* of a list of integers or literals, ascending */
    const char *const *literals;
    const SpShape *const *shapes;
    const SpType *const *parts;
    bool recursive;                                          /* some type of every cycle is */
    const SpType *element, *range;                           /* of a map: its keys and its values */
    SpRef (*collect)(size_t count, const SpValue *elements); /* sp_set or sp_seq */
    /* These may be NULL. With `admits`, which is the whole test, the above may say too much. */
    void (*read)(SpReader *reader, const SpType *type);
    bool (*admits)(void *state, const SpValue *value);
};

/* Whether a value of the right structure is within the type's ranges too. Records are checked when
 * they are built, so this does not look into them. */
SP_API bool sp_conforms(SpValue value, const SpType *type);

#endif
