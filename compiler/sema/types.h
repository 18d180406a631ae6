/* Types, as the checker sees them. Enumerations, records and algebraic types are equal by their
 * declaration, and all others by structure. An alias is a copy under another name. */
#ifndef SEMA_TYPES_H
#define SEMA_TYPES_H

#include "compiler/syntax/ast.h"

typedef enum {
    TYPE_UNKNOWN, /* after an error, or a generic machine's parameter: it fits everything */
    TYPE_NOTHING, /* the elements of [] and {} */
    TYPE_BOOL,
    TYPE_INT,
    TYPE_REAL,
    TYPE_CHAR,
    TYPE_ENUM,
    TYPE_DATA,
    TYPE_SET,
    TYPE_SEQ
} TypeKind;

typedef struct Type Type;
typedef LIST(const Type *) Types;
typedef struct Symbol Symbol;
typedef LIST(Symbol *) Symbols;
typedef LIST(int64_t) Integers;

typedef struct {
    const Unit *unit;
    const Type *type;
    Symbols constructors; /* or literals */
    Symbols operations;
    Words fields; /* of a record */
} Nominal;

struct Type {
    TypeKind kind;
    const char *name;
    const char *meaning; /* the name of what an alias stands for */
    int64_t low, high;
    Integers members; /* of a list of integers, ascending */
    const Type *element;
    Nominal *nominal;
};

extern const Type type_unknown, type_nothing, type_bool, type_int, type_nat, type_real, type_char,
    type_string;

const Type *type_range(Arena *arena, int64_t low, int64_t high);
const Type *type_list(Arena *arena, Integers members);
const Type *type_collection(Arena *arena, TypeKind kind, const Type *element);
const Type *type_alias(Arena *arena, const char *name, const Type *type);

/* The name, followed for an alias by what it means. */
const char *type_explained(Arena *arena, const Type *type);

bool type_is_number(const Type *type);
bool type_is_collection(const Type *type);
bool type_has_integer(const Type *type, int64_t integer);

/* Whether a value of `from` may be used as a `to`, if need be after a check of its ranges. */
bool type_fits(const Type *from, const Type *to);

/* Whether it needs no such check. */
bool type_within(const Type *from, const Type *to);

/* A type that both are within, or NULL. */
const Type *type_join(Arena *arena, const Type *a, const Type *b);

bool type_is_enumerable(Arena *arena, const Type *type);

#endif
