/* Types as the running program knows them: to read, check, print and draw values. */
#ifndef SP_TYPE_H
#define SP_TYPE_H

#include "runtime/value.h"

struct SpType {
    const char *name;
    uint32_t tag;           /* of its values; a real that is whole has SP_INT instead */
    SpKind kind;            /* when the tag is SP_REF */
    int64_t low, high;      /* the payloads of an integer, Boolean, character or enumeration */
    size_t count;           /* of `members` or `shapes` */
    const int64_t *members; /* of a list of integers, ascending */
    const char *const *literals;
    const SpShape *const *shapes;
    bool recursive;
    const SpType *element;
    SpRef (*collect)(size_t count, const SpValue *elements); /* sp_set or sp_seq */
};

/* Whether a value of the right structure is within the type's ranges too. Records are checked when
 * they are built, so this does not look into them. */
SP_API bool sp_conforms(SpValue value, const SpType *type);

#endif
