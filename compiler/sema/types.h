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
    TYPE_CLASS, /* the identifiers of its objects */
    TYPE_DATA,
    TYPE_SET,
    TYPE_SEQ,
    TYPE_ANY, /* VDM-SL's `?`, or a type variable: it may be anything */
    TYPE_VOID,
    TYPE_UNION,
    TYPE_PRODUCT,
    TYPE_MAP,
    TYPE_FUNCTION
} TypeKind;

typedef enum { ANY_OBJECT, VAR_OBJECT, CONST_OBJECT } Mutability;

typedef struct Class Class;
typedef struct Type Type;
typedef LIST(const Type *) Types;
typedef struct Symbol Symbol;
typedef LIST(Symbol *) Symbols;
typedef LIST(int64_t) Integers;

/* What a VDM-SL type definition adds to the type that it is made from. */
typedef struct {
    Word word;
    const Type *base;
    const struct Machine *only_open_in; /* if it is exported without `struct` */
    Symbol *invariant, *equality, *order;
} Declared;

typedef struct {
    const Unit *unit;
    const Type *type;
    Symbols constructors; /* or literals */
    Symbols operations;
    bool is_collected; /* the constructors have been picked from the operations */
    Words fields;      /* of a record */
    uint64_t ignored;  /* a bit for each field that equality skips */
    /* Of a VDM-SL record. Its invariant is checked when it is built, so its type has none. */
    Declared *declared;
    Types crossed_fields; /* as the main unit sees them, unless that is a module */
    bool is_of_module;    /* it is such a record, or a token */
    Class *class_of;
    bool is_stuff, is_internal; /* of DisCo; the latter is the states of one definition */
} Nominal;

struct Type {
    TypeKind kind;
    const char *name;
    const char *meaning; /* the name of what an alias stands for */
    int64_t low, high;
    Integers members;    /* of a list of integers or of quotes, ascending */
    const Type *element; /* or a map's keys */
    Nominal *nominal;
    const Type *range;
    Types parts; /* of a union or a product; a function's parameters and then its result */
    bool is_nonempty, is_injective;
    Mutability mutability;
    const Declared *declared;
    const Type *view; /* outside VDM-SL, a union of scalars is of their kind: this, with a name */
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
/* Whether it needs none but of invariants. */
bool type_nearly_within(const Type *from, const Type *to);

/* A type that both are within, or NULL. */
const Type *type_join(Arena *arena, const Type *a, const Type *b);

bool type_is_enumerable(Arena *arena, const Type *type);

/* compound.c: the types of VDM-SL, under the names that it has for them. A constructor does not
 * look into its parts, which may be recursive and still unfinished. */
extern const Type vdm_bool, vdm_nat, vdm_nat1, vdm_int, vdm_rat, vdm_real, vdm_char, vdm_string,
    type_any, type_void;
/* An exact integer or a real, whichever the value is. */
extern const Type type_number;
/* Each has all the values of its kind. */
extern const Type any_set, any_seq, any_map;

/* The narrowest of nat1, nat and int. */
const Type *type_integers_from(int64_t low);
const Type *type_of_elements(Arena *arena, TypeKind kind, const Type *element, bool is_nonempty);
const Type *type_map(Arena *arena, const Type *key, const Type *range, bool is_injective);
/* A union, a product or a function. */
const Type *type_of_parts(Arena *arena, TypeKind kind, Types parts);
/* The widest product or function with that many parts. */
const Type *type_of_any_parts(Arena *arena, TypeKind kind, size_t count);
const Type *type_quotes(Arena *arena, Nominal *quotes, Integers ordinals);
/* The type without the definitions that name it. */
const Type *type_bare(const Type *type);
/* Whether it takes VDM-SL's rules to tell which values it has. A record is not looked into. */
bool type_is_foreign(const Type *type);
/* Whether it is that, or a record of VDM-SL. */
bool type_is_of_module(const Type *type);
/* The type without its invariants, and with the empty collection. */
const Type *type_loosened(Arena *arena, const Type *type);

/* unions.c */

/* The members of a union and of the unions in it; for another type, just that. */
Types type_alternatives(Arena *arena, const Type *type);
/* Whether a test of a value's tag cannot tell the two apart. */
bool type_same_family(const Type *a, const Type *b);
/* A type that both are within. */
const Type *type_unite(Arena *arena, const Type *a, const Type *b);
/* For bare types of one family; NULL if there are none. */
const Type *type_merge_all(Arena *arena, Types types);
/* One bare type for all the values of `type` that are of the family of `sample`, or NULL if there
 * are none. For type_number it is an integer type, a real one, or type_number. */
const Type *type_view(Arena *arena, const Type *type, const Type *sample);
/* Whether a `from` may turn out to be a `to`, for all that `module` may know of them. Without a
 * module, nothing is hidden. */
bool type_overlaps(const Type *from, const Type *to, const struct Machine *module);
bool type_is_hidden(const Declared *declared, const struct Machine *module);
bool type_is_nil(const Type *type);
/* Whether all its values are quotes, or nil. */
bool type_is_quotes(const Type *type);
/* Whether `test` holds of the type or of any that it is made of, records' fields included. */
bool type_reaches(Arena *arena, const Type *type, bool (*test)(const Type *type));

/* The pairs of named types that a comparison is in the middle of, and takes to be related. */
typedef struct Assumption {
    const Type *from, *to;
    const struct Assumption *outer;
} Assumption;

/* Whether the innermost pair is among the outer ones. */
bool type_is_assumed(const Assumption *pair);

#endif
