/* Values. Where the type is known, generated code holds a bool, an int64_t, a double or an SpRef.
 * An SpValue is any of these with a tag: the form of a union, and of what an object holds.
 *
 * Objects are immutable to the specification and reference counted. A function borrows its
 * arguments unless its comment says that it consumes them, and the caller owns an object that it
 * returns unless the comment says that the result is borrowed. */
#ifndef SP_VALUE_H
#define SP_VALUE_H

#include "runtime/port.h"

/* The tag of the literals of a program's Nth enumeration is SP_ENUM + N. */
enum { SP_UNDEFINED, SP_REF, SP_INT, SP_REAL, SP_BOOL, SP_CHAR, SP_ENUM };

typedef enum { SP_FREE, SP_RECORD, SP_SEQ, SP_SET, SP_MAP, SP_BUFFER } SpKind;

typedef struct {
    uint32_t refs;
    uint32_t hash;  /* 0 until it is asked for, and after a change in place */
    uint32_t count; /* of the values that the object itself holds */
    uint8_t kind, size_class;
    uint8_t height; /* of a set's or map's node above its leaves */
} SpObject;

typedef SpObject *SpRef;

typedef union {
    int64_t integer; /* also a Boolean, a character, or a literal's place in its enumeration */
    double real;
    SpRef ref;
} SpPayload;

typedef struct {
    uint32_t tag;
    SpPayload as;
} SpValue;

/* A type without negative values has room for "undefined" in its own representation. For an object
 * that is NULL, and the remaining types are boxed. */
#define SP_UNDEF (-1)

typedef struct SpType SpType;

/* Compiled code. It borrows the arguments, and the caller owns the result. */
typedef SpValue SpCode(void *state, const SpValue *arguments);

/* What the records of one record type or constructor have in common. A tuple is a record without
 * a name, and a closure is one with code, whose fields are the values that it captured. */
typedef struct {
    const char *name;
    const char *module; /* that defines a VDM-SL record */
    uint32_t rank;      /* orders records of different shapes */
    size_t arity;
    const SpType *const *fields; /* may be NULL */
    uint64_t ignored;            /* a bit for each field that equality, order and hash skip */
    bool (*admits)(void *state, const SpValue *fields); /* a partial constructor's domain */
    /* The first argument of both is the closure itself, which `parameters` does not count. */
    SpCode *code, *precondition; /* the latter gives a Boolean; NULL stands for true */
    size_t parameters;
} SpShape;

typedef struct {
    SpObject head;
    const SpShape *shape;
    SpValue fields[];
} SpRecord;

/* The items of one or more sequences: `head.count` of them, from `first` on. */
typedef struct {
    SpObject head;
    uint32_t first, capacity;
    SpValue items[];
} SpBuffer;

/* A window on a buffer, so that a part of a sequence costs no copy. */
typedef struct {
    SpObject head;
    SpValue *items;
    SpBuffer *buffer;
} SpSeq;

/* A node of the B+ tree that is a set or a map. A leaf holds elements, or keys with their values,
 * in ascending order. Any other node holds pairs: a lower bound on a child's keys, and the child.
 */
typedef struct {
    SpObject head;
    uint32_t size; /* the elements or keys in the whole subtree */
    uint32_t capacity;
    SpValue items[];
} SpNode;

SP_INLINE bool sp_defined(int64_t value) {
    return value >= 0;
}

SP_INLINE SpValue sp_tagged(uint32_t tag, int64_t integer) {
    SpValue value;
    value.tag = tag;
    value.as.integer = integer;
    return value;
}

SP_INLINE SpValue sp_undefined(void) {
    return sp_tagged(SP_UNDEFINED, 0);
}

SP_INLINE SpValue sp_int(int64_t integer) {
    return sp_tagged(SP_INT, integer);
}

SP_INLINE SpValue sp_bool(bool truth) {
    return sp_tagged(SP_BOOL, truth);
}

SP_INLINE SpValue sp_char(int64_t code_point) {
    return sp_tagged(SP_CHAR, code_point);
}

SP_INLINE SpValue sp_maybe(uint32_t tag, int64_t integer) {
    return sp_defined(integer) ? sp_tagged(tag, integer) : sp_undefined();
}

SP_INLINE bool sp_fits_integer(double real) {
    return real >= -9223372036854775808.0 && real < 9223372036854775808.0;
}

/* A number is judged by its value, so a whole real is boxed as the integer. */
SP_INLINE SpValue sp_real(double real) {
    if (sp_fits_integer(real) && (double)(int64_t)real == real)
        return sp_int((int64_t)real);
    SpValue value;
    value.tag = SP_REAL;
    value.as.real = real;
    return value;
}

SP_INLINE SpValue sp_ref(SpRef object) {
    SpValue value = sp_tagged(object != NULL ? SP_REF : SP_UNDEFINED, 0);
    value.as.ref = object;
    return value;
}

SP_INLINE bool sp_is_defined(SpValue value) {
    return value.tag != SP_UNDEFINED;
}

SP_INLINE bool sp_has_tag(SpValue value, uint32_t tag) {
    return value.tag == tag;
}

SP_INLINE bool sp_is_number(SpValue value) {
    return value.tag == SP_INT || value.tag == SP_REAL;
}

SP_INLINE bool sp_is_kind(SpValue value, SpKind kind) {
    return value.tag == SP_REF && value.as.ref->kind == kind;
}

SP_INLINE bool sp_as_bool(SpValue value) {
    return value.as.integer != 0;
}

SP_INLINE int64_t sp_as_maybe(SpValue value) {
    return sp_is_defined(value) ? value.as.integer : SP_UNDEF;
}

SP_INLINE double sp_as_real(SpValue number) {
    return number.tag == SP_INT ? (double)number.as.integer : number.as.real;
}

/* Frees an object whose last reference is gone, and what only it held. */
SP_API void sp_destroy(SpRef object);

SP_INLINE SpRef sp_retain(SpRef object) {
    if (object != NULL)
        object->refs++;
    return object;
}

SP_INLINE void sp_release(SpRef object) {
    if (object != NULL && --object->refs == 0)
        sp_destroy(object);
}

SP_INLINE SpValue sp_retain_value(SpValue value) {
    if (value.tag == SP_REF)
        value.as.ref->refs++;
    return value;
}

SP_INLINE void sp_release_value(SpValue value) {
    if (value.tag == SP_REF)
        sp_release(value.as.ref);
}

/* Consumes `object`, and releases what `*holder` had. */
SP_INLINE void sp_assign(SpRef *holder, SpRef object) {
    SpRef old = *holder;
    *holder = object;
    sp_release(old);
}

/* Moves the reference out, so that an operation may find the object unshared. */
SP_INLINE SpRef sp_take(SpRef *holder) {
    SpRef object = *holder;
    *holder = NULL;
    return object;
}

SP_INLINE void sp_assign_value(SpValue *holder, SpValue value) {
    SpValue old = *holder;
    *holder = value;
    sp_release_value(old);
}

/* Consumes `value`, and moves out what `*holder` had. */
SP_INLINE SpValue sp_exchange(SpValue *holder, SpValue value) {
    SpValue old = *holder;
    *holder = value;
    return old;
}

SP_INLINE SpValue sp_take_value(SpValue *holder) {
    return sp_exchange(holder, sp_undefined());
}

SP_INLINE const SpShape *sp_shape(SpRef record) {
    return ((SpRecord *)record)->shape;
}

/* The result is borrowed. */
SP_INLINE SpValue sp_field(SpRef record, size_t index) {
    return ((SpRecord *)record)->fields[index];
}

/* The leaf that holds the entry with `*rank` others before it, which becomes its rank there. */
SP_API const SpNode *sp_leaf(const SpNode *node, size_t *rank);

/* Walks a record's fields, a collection's elements, or a map's keys and values in turn. */
typedef struct {
    const SpValue *at, *end;
    SpRef object;
    size_t passed; /* the elements or keys up to `end` */
} SpCursor;

SP_API SpCursor sp_cursor(SpRef object);
SP_API bool sp_cursor_refill(SpCursor *cursor);

SP_INLINE bool sp_more(SpCursor *cursor) {
    return cursor->at != cursor->end || sp_cursor_refill(cursor);
}

/* The result is borrowed. */
SP_INLINE SpValue sp_next(SpCursor *cursor) {
    return *cursor->at++;
}

/* A total order: numbers by value, objects of one kind by their parts. Returns -1, 0 or 1. */
SP_API int sp_compare(SpValue a, SpValue b);
SP_API bool sp_same_parts(SpRef a, SpRef b);

SP_INLINE bool sp_same(SpRef a, SpRef b) {
    return a == b || (a != NULL && b != NULL && sp_same_parts(a, b));
}

SP_INLINE bool sp_equal(SpValue a, SpValue b) {
    if (a.tag != b.tag)
        return false;
    return a.tag == SP_REF ? sp_same(a.as.ref, b.as.ref) : a.as.integer == b.as.integer;
}

SP_API uint32_t sp_hash_object(SpRef object);

SP_INLINE uint32_t sp_hash_int(int64_t integer) {
    uint64_t bits = (uint64_t)integer;
    return (uint32_t)(((bits ^ bits >> 32) * UINT64_C(0x9E3779B97F4A7C15)) >> 32);
}

SP_INLINE uint32_t sp_hash(SpValue value) {
    if (value.tag != SP_REF)
        return sp_hash_int(value.as.integer);
    return SP_LIKELY(value.as.ref->hash != 0) ? value.as.ref->hash : sp_hash_object(value.as.ref);
}

/* A growing list that owns its values. All zero is the empty list. */
typedef struct {
    SpValue *items;
    size_t count, capacity;
} SpValues;

SP_API void sp_values_grow(SpValues *values);

/* Consumes `value`. */
SP_INLINE void sp_values_push(SpValues *values, SpValue value) {
    if (SP_UNLIKELY(values->count == values->capacity))
        sp_values_grow(values);
    values->items[values->count++] = value;
}

/* Releases all but the first `count` values. */
SP_API void sp_values_cut(SpValues *values, size_t count);
SP_API void sp_values_free(SpValues *values);

#endif
