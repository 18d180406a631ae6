/* Classes, as the checker and the lowering see them. */
#ifndef SEMA_CLASS_H
#define SEMA_CLASS_H

#include "compiler/sema/model.h"

typedef LIST(Class *) Classes;
typedef struct DiscoClass DiscoClass;

/* Classes that are related by subtyping, however distantly. Their objects share a pool. */
typedef struct {
    Classes classes;
    Symbols attributes; /* one for each location */
} Hierarchy;

struct Class {
    Name name;
    Machine *machine;
    const Model *model;
    const Type *types[3]; /* by Mutability */
    Symbols members;
    Map by_name;
    DiscoClass *disco; /* then it is a subtype of itself alone, and has no `members` */

    /* Of a generic class or an instance. A template has an unknown type among its arguments. */
    Class *generic;
    Types arguments;
    bool is_template, is_named, is_endless;
    int depth;

    bool is_made[3]; /* by Mutability: whether anything makes such objects */
    bool is_ranged;  /* a binder runs over it or a supertype */
    Hierarchy *hierarchy;
    size_t index; /* within that */
    Map dispatchers;
};

/* The first attribute, observer or mutator of `super` that `sub` lacks, or NULL. */
const Symbol *class_lacks(const Class *sub, const Class *super);
bool class_is_subtype(const Class *sub, const Class *super);

/* The member that has the name, the kind and the profile of another class's, or NULL. */
Symbol *class_counterpart(const Class *class_of, const Symbol *member);

bool types_are_same(const Type *a, const Type *b);
bool class_type_within(const Type *from, const Type *to);

/* The narrowest type of objects that both are within, or NULL. */
const Type *class_type_join(const Type *a, const Type *b);

#endif
