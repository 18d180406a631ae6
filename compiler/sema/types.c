#include "compiler/sema/types.h"

#include "compiler/sema/class.h"

#include <inttypes.h>
#include <stdlib.h>

const Type type_unknown = {.kind = TYPE_UNKNOWN, .name = "?"};
const Type type_nothing = {.kind = TYPE_NOTHING, .name = "?"};
const Type type_bool = {.kind = TYPE_BOOL, .name = "Boolean", .high = 1};
const Type type_int = {.kind = TYPE_INT, .name = "Int", .low = INT64_MIN, .high = INT64_MAX};
const Type type_nat = {.kind = TYPE_INT, .name = "Nat", .high = INT64_MAX};
const Type type_real = {.kind = TYPE_REAL, .name = "Real"};
const Type type_char = {.kind = TYPE_CHAR, .name = "Char", .high = SP_LAST_CHAR};
const Type type_string = {.kind = TYPE_SEQ, .name = "String", .element = &type_char};

const Type *type_range(Arena *arena, int64_t low, int64_t high) {
    return NEW(arena, Type, TYPE_INT, arena_format(arena, "%" PRId64 "..%" PRId64, low, high),
               .low = low, .high = high);
}

static int ascending(const void *first, const void *second) {
    int64_t a = *(const int64_t *)first, b = *(const int64_t *)second;
    return (a > b) - (a < b);
}

const Type *type_list(Arena *arena, Integers members) {
    qsort(members.items, members.count, sizeof *members.items, ascending);
    Integers distinct = {0};
    SpText name = {0};
    EACH (i, members) {
        if (i > 0 && members.items[i] == members.items[i - 1])
            continue;
        if (distinct.count <= 12)
            sp_text_format(&name, distinct.count == 12 ? "%s..." : "%s%" PRId64,
                           i == 0 ? "{" : ", ", members.items[i]);
        PUSH(arena, distinct, members.items[i]);
    }
    sp_text_put(&name, "}");
    return NEW(arena, Type, TYPE_INT, arena_take(arena, &name), .low = members.items[0],
               .high = LAST(members), .members = distinct);
}

const Type *type_collection(Arena *arena, TypeKind kind, const Type *element) {
    if (element->kind == TYPE_UNKNOWN)
        return element;
    if (kind == TYPE_SEQ && element == &type_char)
        return &type_string;
    const char *name =
        arena_format(arena, "%s(%.200s)", kind == TYPE_SET ? "Set" : "Seq", element->name);
    return NEW(arena, Type, kind, name, .element = element);
}

const Type *type_alias(Arena *arena, const char *name, const Type *type) {
    Type *alias = arena_copy(arena, type, sizeof *type);
    alias->name = name;
    alias->meaning = type->meaning != NULL ? type->meaning : type->name;
    return alias;
}

const char *type_explained(Arena *arena, const Type *type) {
    if (type->meaning == NULL || type->kind == TYPE_UNKNOWN)
        return type->name;
    return arena_format(arena, "%s (%s)", type->name, type->meaning);
}

bool type_is_number(const Type *type) {
    return type->kind == TYPE_INT || type->kind == TYPE_REAL;
}

bool type_is_collection(const Type *type) {
    return type->kind == TYPE_SET || type->kind == TYPE_SEQ;
}

bool type_has_integer(const Type *type, int64_t integer) {
    if (type->members.count == 0)
        return integer >= type->low && integer <= type->high;
    return bsearch(&integer, type->members.items, type->members.count, sizeof integer, ascending);
}

static bool integers_within(const Type *from, const Type *to) {
    if (from->low < to->low || from->high > to->high)
        return false;
    EACH (i, from->members)
        if (!type_has_integer(to, from->members.items[i]))
            return false;
    if (to->members.count == 0 || from->members.count > 0)
        return true;
    for (int64_t integer = from->low; type_has_integer(to, integer); integer++)
        if (integer == from->high)
            return true;
    return false;
}

typedef enum { BUT_FOR_RANGES, BUT_FOR_INVARIANTS, EXACTLY } Strictness;

bool type_is_assumed(const Assumption *pair) {
    for (const Assumption *outer = pair->outer; outer != NULL; outer = outer->outer)
        if (outer->from == pair->from && outer->to == pair->to)
            return true;
    return false;
}

static bool relates(const Type *from, const Type *to, Strictness how, const Assumption *outer);

static bool all_relate(Types from, const Type *to, Strictness how, const Assumption *outer) {
    EACH (i, from)
        if (!relates(from.items[i], to, how, outer))
            return false;
    return true;
}

static bool relates_to_declared(const Type *from, const Type *to, Strictness how,
                                const Assumption *outer) {
    for (const Type *named = from; named->declared != NULL; named = named->declared->base)
        if (named->declared == to->declared)
            return true;
    if (to->declared->invariant == NULL || how != EXACTLY)
        return relates(from, to->declared->base, how, outer);
    return from->kind == TYPE_UNION && all_relate(from->parts, to, how, outer);
}

static bool relates_to_union(const Type *from, const Type *to, Strictness how,
                             const Assumption *outer) {
    EACH (i, to->parts)
        if (relates(from, to->parts.items[i], how, outer))
            return true;
    if (from->kind != TYPE_ENUM || from->members.count < 2)
        return from->kind == TYPE_UNION && all_relate(from->parts, to, how, outer);
    EACH (i, from->members) {
        int64_t *member = &from->members.items[i];
        Type quote = {TYPE_ENUM, .low = *member, .high = *member, .members = {member, 1},
                      .nominal = from->nominal};
        if (!relates(&quote, to, how, outer))
            return false;
    }
    return true;
}

/* A function may take more than is asked of it. */
static bool parts_relate(const Type *from, const Type *to, Strictness how,
                         const Assumption *outer) {
    if (from->parts.count != to->parts.count)
        return false;
    EACH (i, from->parts) {
        const Type *a = from->parts.items[i], *b = to->parts.items[i];
        bool is_parameter = from->kind == TYPE_FUNCTION && i + 1 < from->parts.count;
        if (!relates(is_parameter ? b : a, is_parameter ? a : b, how, outer))
            return false;
    }
    return true;
}

static bool relates_in_kind(const Type *from, const Type *to, Strictness how,
                            const Assumption *outer) {
    if (from->kind == TYPE_INT || from->members.count > 0)
        return from->nominal == to->nominal && (how == BUT_FOR_RANGES || integers_within(from, to));
    if (from->element == NULL)
        return from->nominal == to->nominal && parts_relate(from, to, how, outer);
    bool is_empty = from->element->kind == TYPE_NOTHING;
    return from->is_nonempty >= to->is_nonempty &&
           (is_empty || from->is_injective >= to->is_injective) &&
           relates(from->element, to->element, how, outer) &&
           (from->range == NULL || relates(from->range, to->range, how, outer));
}

static bool relates(const Type *from, const Type *to, Strictness how, const Assumption *outer) {
    if (from == to || from->kind <= TYPE_NOTHING || to->kind == TYPE_UNKNOWN)
        return true;
    Assumption pair = {from, to, outer};
    if (to->declared != NULL)
        return type_is_assumed(&pair) || relates_to_declared(from, to, how, &pair);
    if (to->kind == TYPE_ANY)
        return from->kind != TYPE_VOID;
    if (to->kind == TYPE_UNION)
        return relates_to_union(from, to, how, outer);
    if (from->kind == TYPE_UNION)
        return all_relate(from->parts, to, how, outer);
    if (from->kind != to->kind)
        return from->kind == TYPE_INT && to->kind == TYPE_REAL;
    return from->kind == TYPE_CLASS ? class_type_within(from, to)
                                    : relates_in_kind(from, to, how, outer);
}

bool type_fits(const Type *from, const Type *to) {
    return relates(from, to, BUT_FOR_RANGES, NULL);
}

bool type_within(const Type *from, const Type *to) {
    return relates(from, to, EXACTLY, NULL);
}

bool type_nearly_within(const Type *from, const Type *to) {
    return relates(from, to, BUT_FOR_INVARIANTS, NULL);
}

static bool is_alternative(const Type *type) {
    return type_is_of_module(type) && type->kind != TYPE_INT && type->kind != TYPE_REAL &&
           !type_is_collection(type);
}

/* Quotes, records and the like are what VDM-SL's unions are made of, so they mix with anything. */
static const Type *join_foreign(Arena *arena, const Type *a, const Type *b) {
    if (type_is_number(a) && type_is_number(b))
        return &type_real;
    if (!is_alternative(a) && !is_alternative(b))
        return NULL;
    if (a->kind == TYPE_CLASS || b->kind == TYPE_CLASS)
        return NULL;
    return type_same_family(a, b) ? type_unite(arena, type_bare(a), type_bare(b))
                                  : type_unite(arena, a, b);
}

const Type *type_join(Arena *arena, const Type *a, const Type *b) {
    if (a->kind == TYPE_UNKNOWN || b->kind == TYPE_UNKNOWN)
        return &type_unknown;
    if (type_within(b, a))
        return a;
    if (type_within(a, b))
        return b;
    if (a->kind == TYPE_INT && b->kind == TYPE_INT)
        return a->low >= 0 && b->low >= 0 ? &type_nat : &type_int;
    if (a->kind == TYPE_CLASS && b->kind == TYPE_CLASS)
        return class_type_join(a, b);
    if (a->kind != b->kind || !type_is_collection(a))
        return join_foreign(arena, a, b);
    const Type *element = type_join(arena, a->element, b->element);
    return element != NULL ? type_collection(arena, a->kind, element) : NULL;
}

/* `answers` has the type itself for those known to be enumerable, and type_unknown for those that
 * are not or are being looked at. */
static bool is_enumerable(Arena *arena, const Type *type, Map *answers) {
    if (type->kind == TYPE_INT)
        return type->high != INT64_MAX || type->members.count > 0;
    if (type->kind != TYPE_DATA)
        return type->kind == TYPE_BOOL || type->kind == TYPE_ENUM || type->kind == TYPE_UNKNOWN;
    if (type->nominal->is_of_module)
        return false;
    const Type *answer = map_get(answers, type->nominal);
    if (answer != NULL)
        return answer != &type_unknown;
    map_put(arena, answers, type->nominal, &type_unknown);
    EACH (i, type->nominal->constructors) {
        Types fields = type->nominal->constructors.items[i]->parameters;
        EACH (j, fields)
            if (!is_enumerable(arena, fields.items[j], answers))
                return false;
    }
    map_put(arena, answers, type->nominal, type);
    return true;
}

bool type_is_enumerable(Arena *arena, const Type *type) {
    Map answers = {0};
    return is_enumerable(arena, type, &answers);
}
