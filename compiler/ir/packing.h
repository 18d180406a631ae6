/* How a library without a heap holds a record, a value of an algebraic type, or a set.
 *
 * If the values are few enough, each is a number from 0, in the order of the values: the variants
 * follow each other, a field is a digit, and a set has a bit for each element. Otherwise a value is
 * a C struct, which is copied like a number and has a flag for being undefined. */
#ifndef IR_PACKING_H
#define IR_PACKING_H

#include "compiler/ir/type.h"

typedef struct {
    const IrShape *shape;
    IrTypes fields;
    int64_t first, count; /* its numbers, if the values are numbers */
} IrVariant;

struct IrPacking {
    const IrType *type; /* IR_TYPE_INT if the values are numbers */
    /* Of a set. It has a bit for each integer between the bounds of the elements' type, or if those
     * are too many, for each of that type's members. */
    const IrType *element;
    size_t bits;
    bool is_sparse;
    LIST(IrVariant) variants;
};

/* A row each: the name, and the operands. */
#define IR_HELPERS(X)                                                                              \
    X(VALID, "valid")           /* anything that C may make up */                                  \
    X(EQUAL, "equal")           /* two values */                                                   \
    X(MAKE, "make")             /* the variant's fields */                                         \
    X(IS, "is")                 /* a value */                                                      \
    X(FIELD, "field")           /* a value of the variant */                                       \
    X(REPLACE, "replace")       /* that, and the field's new value */                              \
    X(EMPTY, "empty")           /* none */                                                         \
    X(HAS, "has")               /* a set and any integer */                                        \
    X(WITH, "with")             /* a set and an element */                                         \
    X(WITHOUT, "without")       /* a set and any integer */                                        \
    X(SIZE, "size")             /* a set */                                                        \
    X(ELEMENT, "element")       /* a set and a place in it, from 1 */                              \
    X(BIT, "bit_of")            /* an element of a sparse set */                                   \
    X(MEMBER, "member")         /* the number of a bit of one */                                   \
    X(RANGE, "range")           /* the least and the greatest element */                           \
    X(UNION, "union")           /* two sets */                                                     \
    X(INTERSECTION, "common")   /* two sets */                                                     \
    X(DIFFERENCE, "difference") /* two sets */                                                     \
    X(SUBSET, "subset")         /* two sets */                                                     \
    X(CONVERT, "from")          /* a set of `source` or none; what has no bit here is dropped */

typedef enum {
#define X(id, name) IR_HELPER_##id,
    IR_HELPERS(X)
#undef X
} IrHelperKind;

/* A function on packed values, which the emitter writes. */
typedef struct {
    IrHelperKind kind;
    const IrPacking *packing, *source;
    size_t variant, field;
} IrHelper;

/* A text that only equal helpers share. */
const char *ir_helper_key(Arena *arena, IrHelper helper);
const char *ir_helper_name(IrHelperKind kind);

/* Whether the type, or what it is if it is defined, is held as a struct. */
bool ir_is_struct(const IrType *type);

#endif
