/* Subtyping by signature: doc/classes.md, "Subtypes". */
#include "compiler/sema/class.h"

/* Within a signature, classes are compared by their declarations. */
bool types_are_same(const Type *a, const Type *b) {
    if (a == NULL || b == NULL)
        return a == b;
    if (a->kind == TYPE_UNKNOWN || b->kind == TYPE_UNKNOWN)
        return true;
    if (a->kind == TYPE_CLASS || b->kind == TYPE_CLASS)
        return a->nominal == b->nominal && a->mutability == b->mutability;
    if (type_is_collection(a))
        return a->kind == b->kind && types_are_same(a->element, b->element);
    return type_within(a, b) && type_within(b, a);
}

Symbol *class_counterpart(const Class *class_of, const Symbol *member) {
    Symbol *other = map_get(&class_of->by_name, member->word.name);
    if (other == NULL || other->kind != member->kind || other->member_kind == ITEM_INITIALIZER ||
        other->parameters.count != member->parameters.count ||
        !types_are_same(other->result, member->result))
        return NULL;
    for (size_t i = 1; i < member->parameters.count; i++)
        if (!types_are_same(other->parameters.items[i], member->parameters.items[i]))
            return NULL;
    return other;
}

const Symbol *class_lacks(const Class *sub, const Class *super) {
    EACH (i, super->members) {
        const Symbol *member = super->members.items[i];
        if (member->member_kind != ITEM_INITIALIZER && class_counterpart(sub, member) == NULL)
            return member;
    }
    return NULL;
}

bool class_is_subtype(const Class *sub, const Class *super) {
    if (sub == super || sub->disco != NULL || super->disco != NULL)
        return sub == super;
    return class_lacks(sub, super) == NULL;
}

bool class_type_within(const Type *from, const Type *to) {
    return (to->mutability == ANY_OBJECT || to->mutability == from->mutability) &&
           class_is_subtype(from->nominal->class_of, to->nominal->class_of);
}

const Type *class_type_join(const Type *a, const Type *b) {
    const Class *first = a->nominal->class_of, *second = b->nominal->class_of;
    const Class *best = class_is_subtype(second, first)   ? first
                        : class_is_subtype(first, second) ? second
                                                          : NULL;
    EACH (i, first->model->classes) {
        const Class *other = first->model->classes.items[i];
        if (!other->is_template && class_is_subtype(first, other) &&
            class_is_subtype(second, other) && (best == NULL || !class_is_subtype(best, other)) &&
            (best == NULL || class_is_subtype(other, best)))
            best = other;
    }
    return best == NULL ? NULL
                        : best->types[a->mutability == b->mutability ? a->mutability : ANY_OBJECT];
}
