/* Unions, and "possible" typing: what a value may turn out to be. */
#include "compiler/sema/model.h"

#include <string.h>

static void add_alternatives(Arena *arena, Types *all, const Type *type) {
    if (type->kind != TYPE_UNION)
        PUSH(arena, *all, type);
    else
        EACH (i, type->parts)
            add_alternatives(arena, all, type->parts.items[i]);
}

Types type_alternatives(Arena *arena, const Type *type) {
    Types all = {0};
    add_alternatives(arena, &all, type);
    return all;
}

bool type_same_family(const Type *a, const Type *b) {
    return a->kind == b->kind && a->nominal == b->nominal && a->parts.count == b->parts.count &&
           a->kind != TYPE_UNION;
}

bool type_is_nil(const Type *type) {
    return type->kind == TYPE_ENUM && strcmp(type->name, "nil") == 0;
}

bool type_is_quotes(const Type *type) {
    for (size_t i = 0; type->kind == TYPE_UNION && i < type->parts.count; i++)
        if (!type_is_quotes(type->parts.items[i]))
            return false;
    return type->kind == TYPE_UNION || (type->kind == TYPE_ENUM && type->members.count > 0);
}

static const Type *merge_quotes(Arena *arena, const Type *a, const Type *b) {
    Integers ordinals = {0};
    EACH (i, a->members)
        PUSH(arena, ordinals, a->members.items[i]);
    EACH (i, b->members)
        PUSH(arena, ordinals, b->members.items[i]);
    return type_quotes(arena, a->nominal, ordinals);
}

/* For two bare types of one family. */
static const Type *merge(Arena *arena, const Type *a, const Type *b) {
    if (type_within(b, a))
        return a;
    if (type_within(a, b))
        return b;
    if (a->kind == TYPE_INT)
        return type_range(arena, a->low < b->low ? a->low : b->low,
                          a->high > b->high ? a->high : b->high);
    if (a->kind == TYPE_ENUM)
        return merge_quotes(arena, a, b);
    if (a->kind == TYPE_MAP)
        return type_map(arena, type_unite(arena, a->element, b->element),
                        type_unite(arena, a->range, b->range), false);
    if (a->element != NULL)
        return type_of_elements(arena, a->kind, type_unite(arena, a->element, b->element),
                                a->is_nonempty && b->is_nonempty);
    Types parts = {0};
    EACH (i, a->parts)
        PUSH(arena, parts, type_unite(arena, a->parts.items[i], b->parts.items[i]));
    return type_of_parts(arena, a->kind, parts);
}

/* An integer is within `real`, but would be rounded to be held as one. */
static bool absorbs(const Type *wide, const Type *narrow) {
    return type_within(narrow, wide) &&
           (wide->kind != TYPE_REAL || narrow->kind == TYPE_REAL || narrow->kind <= TYPE_NOTHING);
}

/* Merging keeps unions short. It stops at names, since a type can recur only through one. */
static void add_member(Arena *arena, Types *members, const Type *type) {
    if (type->kind == TYPE_UNION && type->declared == NULL) {
        EACH (i, type->parts)
            add_member(arena, members, type->parts.items[i]);
        return;
    }
    EACH (i, *members) {
        const Type **member = &members->items[i];
        if (absorbs(*member, type))
            return;
        if (type->declared == NULL && (*member)->declared == NULL && type->kind != TYPE_FUNCTION &&
            type_same_family(*member, type)) {
            *member = merge(arena, *member, type);
            return;
        }
    }
    PUSH(arena, *members, type);
}

const Type *type_unite(Arena *arena, const Type *a, const Type *b) {
    if (a->kind == TYPE_UNKNOWN || b->kind == TYPE_UNKNOWN)
        return &type_unknown;
    if (absorbs(a, b))
        return a;
    if (absorbs(b, a))
        return b;
    Types members = {0};
    add_member(arena, &members, a);
    add_member(arena, &members, b);
    if (members.count == 2 && type_is_number(members.items[0]) &&
        type_is_number(members.items[1]) && members.items[0]->kind != members.items[1]->kind)
        return &type_number;
    return members.count == 1 ? members.items[0] : type_of_parts(arena, TYPE_UNION, members);
}

/* By halves, since one at a time would copy a long list of quotes as often as it is long. */
const Type *type_merge_all(Arena *arena, Types types) {
    size_t half = types.count / 2;
    if (half == 0)
        return types.count == 1 ? types.items[0] : NULL;
    return merge(arena, type_merge_all(arena, (Types){types.items, half}),
                 type_merge_all(arena, (Types){types.items + half, types.count - half}));
}

const Type *type_view(Arena *arena, const Type *type, const Type *sample) {
    if (type_same_family(type, sample))
        return type_bare(type);
    if (sample == &type_number) {
        const Type *integers = type_view(arena, type, &vdm_int);
        const Type *reals = type_view(arena, type, &vdm_real);
        return integers == NULL ? reals : reals == NULL ? integers : sample;
    }
    Types alternatives = type_alternatives(arena, type), family = {0};
    EACH (i, alternatives) {
        const Type *member = type_bare(alternatives.items[i]);
        if (member->kind == TYPE_ANY || member->kind <= TYPE_NOTHING)
            return sample;
        if (type_same_family(member, sample))
            PUSH(arena, family, member);
    }
    return type_merge_all(arena, family);
}

bool type_is_hidden(const Declared *declared, const Machine *module) {
    return declared != NULL && module != NULL && declared->only_open_in != NULL &&
           declared->only_open_in != module;
}

static bool overlaps(const Type *from, const Type *to, const Machine *module,
                     const Assumption *outer);

static bool overlaps_in_family(const Type *from, const Type *to, const Machine *module,
                               const Assumption *outer) {
    EACH (i, from->members)
        if (type_has_integer(to, from->members.items[i]))
            return true;
    EACH (i, from->parts)
        if (!overlaps(from->parts.items[i], to->parts.items[i], module, outer))
            return false;
    if (from->element == NULL)
        return from->kind != TYPE_ENUM || from->members.count == 0;
    if (from->element->kind == TYPE_NOTHING && !from->is_nonempty)
        return !to->is_nonempty;
    return overlaps(from->element, to->element, module, outer) &&
           (from->range == NULL || overlaps(from->range, to->range, module, outer));
}

/* The types that one is made of, as far as the module may know; none if it cannot be opened. */
static Types opened(const Type *type, const Machine *module) {
    if (type->declared == NULL)
        return type->kind == TYPE_UNION ? type->parts : (Types){0};
    return (Types){(const Type **)&type->declared->base, !type_is_hidden(type->declared, module)};
}

static bool overlaps(const Type *from, const Type *to, const Machine *module,
                     const Assumption *outer) {
    Assumption pair = {from, to, outer};
    if (from == to || from->kind <= TYPE_NOTHING || to->kind <= TYPE_NOTHING ||
        from->kind == TYPE_ANY || to->kind == TYPE_ANY || type_is_assumed(&pair))
        return true;
    if (from->declared != NULL && from->declared == to->declared)
        return true;
    Types sources = opened(from, module), targets = opened(to, module);
    EACH (i, sources)
        if (overlaps(sources.items[i], to, module, &pair))
            return true;
    for (size_t i = 0; i < targets.count && sources.count == 0; i++)
        if (overlaps(from, targets.items[i], module, &pair))
            return true;
    if (sources.count + targets.count > 0 || from->declared != NULL || to->declared != NULL)
        return false;
    if (from->kind == TYPE_CLASS)
        return type_fits(from, to);
    return (type_is_number(from) && type_is_number(to)) ||
           (type_same_family(from, to) && overlaps_in_family(from, to, module, &pair));
}

bool type_overlaps(const Type *from, const Type *to, const Machine *module) {
    return overlaps(from, to, module, NULL);
}

typedef struct {
    Arena *arena;
    bool (*test)(const Type *type);
    Map seen;
} Search;

static bool reaches(Search *search, const Type *type);

static bool any_reaches(Search *search, Types types) {
    EACH (i, types)
        if (reaches(search, types.items[i]))
            return true;
    return false;
}

static bool reaches(Search *search, const Type *type) {
    if (type == NULL)
        return false;
    if (type->declared != NULL || type->kind == TYPE_DATA) {
        if (map_get(&search->seen, type) != NULL)
            return false;
        map_put(search->arena, &search->seen, type, type);
    }
    if (search->test(type))
        return true;
    if (type->declared != NULL)
        return reaches(search, type->declared->base);
    for (size_t i = 0; type->kind == TYPE_DATA && i < type->nominal->constructors.count; i++)
        if (any_reaches(search, type->nominal->constructors.items[i]->parameters))
            return true;
    return any_reaches(search, type->parts) || reaches(search, type->element) ||
           reaches(search, type->range);
}

bool type_reaches(Arena *arena, const Type *type, bool (*test)(const Type *type)) {
    return reaches(&(Search){arena, .test = test}, type);
}
