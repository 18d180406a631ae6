/* The types of the IR. An integer's type carries the range that is known of it, so the type of an
 * expression is also the result of range analysis. */
#ifndef IR_TYPE_H
#define IR_TYPE_H

#include "compiler/base/arena.h"

typedef enum {
    IR_TYPE_BOOL,
    IR_TYPE_INT,
    IR_TYPE_CHAR,
    IR_TYPE_ENUM,
    IR_TYPE_REAL,
    IR_TYPE_DATA, /* records of a declared type's shapes */
    IR_TYPE_TUPLE,
    IR_TYPE_CLOSURE,
    IR_TYPE_SET,
    IR_TYPE_SEQ,
    IR_TYPE_MAP,
    IR_TYPE_OBJECT,  /* a union of objects alone */
    IR_TYPE_ANY,     /* a union: a tag and a payload */
    IR_TYPE_OPTIONAL /* its element, or undefined */
} IrTypeKind;

/* How C holds a value: bool, int64_t, double, SpRef or SpValue. */
typedef enum { IR_AS_BOOL, IR_AS_INT, IR_AS_REAL, IR_AS_REF, IR_AS_VALUE } IrRepresentation;

typedef struct IrType IrType;
typedef LIST(const IrType *) IrTypes;
typedef struct IrNominal IrNominal;
typedef struct IrFunction IrFunction;
typedef struct IrPacking IrPacking;

typedef struct {
    const char *name;
    const IrNominal *owner;
    size_t rank;
    IrTypes fields;
    LIST(const char *) field_names; /* of a record; one that has none is empty */
    IrFunction *admits;
    const char *module; /* of a VDM-SL record */
    uint64_t ignored;   /* a bit for each field that equality skips */
    /* A closure has these and no owner. Both take the closure itself, and then the parameters. */
    IrFunction *code, *precondition;
} IrShape;

typedef struct IrLocation IrLocation;
typedef LIST(int64_t) IrKinds;

/* A state, data or a part of a DisCo class. */
typedef struct {
    const char *name;
    int parent; /* among the class's components, or -1 */
    IrLocation *location;
    int64_t ordinal;   /* of a state: what the location then holds; otherwise 0 */
    IrLocation *whole; /* of a part: leads back from it */
} IrComponent;

typedef struct {
    const char *name;
    LIST(IrLocation *) attributes;
    /* Of DisCo. The last two are there if it is inherited, and if it has an infinite supply. */
    LIST(IrComponent) components;
    IrLocation *alive, *spare;
} IrClass;

/* The objects of related classes. Their identifiers are an enumeration without literals. */
typedef struct {
    size_t index;
    const IrType *type;  /* that has them all */
    const IrType *kinds; /* twice the index of a class, plus one for a constant object */
    LIST(IrClass) classes;
} IrPool;

struct IrNominal {
    const char *name;
    LIST(const char *) literals;
    LIST(IrShape *) shapes;
    bool is_internal; /* made by the compiler */
    IrPool *pool;
};

struct IrType {
    IrTypeKind kind;
    const char *name; /* as the user knows it; NULL for a computed range */
    int64_t low, high;
    size_t member_count;
    const int64_t *members;
    const IrType *element;
    const IrNominal *nominal;
    const IrType *range;  /* of a map */
    IrTypes parts;        /* of a tuple or a union */
    bool is_scalar;       /* no value of this union is an object */
    bool is_recursive;    /* set for some type of each cycle */
    const IrKinds *kinds; /* of the objects that it has, unless that is all of their pool */
    IrFunction *admits;   /* for a step's parameter that is read as VDM-SL: the test of a value */
    const IrPacking *packing; /* in a library; a narrowed number loses it */
};

extern const IrType ir_type_bool, ir_type_int, ir_type_count, ir_type_real, ir_type_any,
    ir_type_rows;

const IrType *ir_range(Arena *arena, int64_t low, int64_t high);

/* The same kind of type with another range. */
const IrType *ir_narrowed(Arena *arena, const IrType *type, int64_t low, int64_t high);
const IrType *ir_optional(Arena *arena, const IrType *type);

/* The narrowest of C's integer types that holds a discrete type, as a range. A value that C
 * supplies may be anything within that. */
const IrType *ir_unchecked(Arena *arena, const IrType *type);

/* The type without its undefined value. */
const IrType *ir_plain(const IrType *type);

/* A type for the values of both, which differ at most in ranges and in being optional. */
const IrType *ir_join(Arena *arena, const IrType *a, const IrType *b);

bool ir_is_optional(const IrType *type);

/* Booleans, integers, characters and enumerations. */
bool ir_is_discrete(const IrType *type);
bool ir_within(const IrType *type, const IrType *outer);
IrRepresentation ir_representation(const IrType *type);
bool ir_holds_object(const IrType *type);

/* Whether a value may hold the identifier of an object of a class. */
bool ir_refers(Arena *arena, const IrType *type);

/* How many integers lie between a discrete type's bounds, or UINT64_MAX if that is more. */
uint64_t ir_extent(const IrType *type);

#endif
