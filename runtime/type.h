/* Types as the running program knows them: to read, check, print and draw values. */
#ifndef SP_TYPE_H
#define SP_TYPE_H

#include "runtime/text.h"
#include "runtime/value.h"

typedef struct SpReader SpReader;
typedef struct SpProgram SpProgram;

/* What the rest of the runtime asks about the objects of a class. */
typedef struct {
    void (*print)(SpText *text, SpValue object);
    bool (*is_of)(SpValue object, const SpType *type);
    /* Those that a command may name, in order of creation. */
    uint64_t (*count)(const SpType *type);
    SpValue (*nth)(const SpType *type, uint64_t index);
} SpIdentity;

/* A union has the tag SP_UNDEFINED, and without parts it holds any value. A tuple is a record with
 * parts, and a function is a record with a count of 0. */
struct SpType {
    const char *name;
    uint32_t tag;           /* of its values; a real that is whole has SP_INT instead */
    SpKind kind;            /* when the tag is SP_REF */
    int64_t low, high;      /* the payloads of an integer, Boolean, character or enumeration */
    size_t count;           /* of `members`, `shapes` or `parts` */
    const int64_t *members; /* integers, literals or kinds of object, ascending */
    const char *const *literals;
    const SpShape *const *shapes;
    const SpType *const *parts;
    bool recursive;                                          /* some type of every cycle is */
    const SpType *element, *range;                           /* of a map: its keys and its values */
    SpRef (*collect)(size_t count, const SpValue *elements); /* sp_set or sp_seq */
    /* These may be NULL. With `admits`, which is the whole test, the above may say too much. */
    void (*read)(SpReader *reader, const SpType *type);
    bool (*admits)(void *state, const SpValue *value);
    const SpIdentity *identity; /* of a class, and then also: */
    size_t pool;
};

SP_API bool sp_is_member(int64_t integer, const SpType *type);

/* Whether a value of the right structure is within the type's ranges too. Records are checked when
 * they are built, so this does not look into them. */
SP_API bool sp_conforms(SpValue value, const SpType *type);

#endif
