/* The types of VDM-SL, and their names as it writes them. */
#include "compiler/sema/model.h"

#include <string.h>

const Type vdm_bool = {.kind = TYPE_BOOL, .name = "bool", .high = 1};
const Type vdm_nat = {.kind = TYPE_INT, .name = "nat", .high = INT64_MAX};
const Type vdm_nat1 = {.kind = TYPE_INT, .name = "nat1", .low = 1, .high = INT64_MAX};
const Type vdm_int = {.kind = TYPE_INT, .name = "int", .low = INT64_MIN, .high = INT64_MAX};
const Type vdm_rat = {.kind = TYPE_REAL, .name = "rat"};
const Type vdm_real = {.kind = TYPE_REAL, .name = "real"};
const Type vdm_char = {.kind = TYPE_CHAR, .name = "char", .high = SP_LAST_CHAR};
const Type vdm_string = {
    .kind = TYPE_SEQ, .name = "seq1 of char", .element = &vdm_char, .is_nonempty = true};
const Type type_any = {.kind = TYPE_ANY, .name = "?"};
const Type type_void = {.kind = TYPE_VOID, .name = "()"};
const Type type_number = {
    .kind = TYPE_UNION, .name = "real", .parts = {(const Type *[]){&vdm_int, &vdm_real}, 2}};
const Type any_set = {.kind = TYPE_SET, .name = "set of ?", .element = &type_any};
const Type any_seq = {.kind = TYPE_SEQ, .name = "seq of ?", .element = &type_any};
const Type any_map = {
    .kind = TYPE_MAP, .name = "map ? to ?", .element = &type_any, .range = &type_any};

enum { LONGEST_NAME = 160 };

const Type *type_integers_from(int64_t low) {
    return low > 0 ? &vdm_nat1 : low == 0 ? &vdm_nat : &vdm_int;
}

/* Adds the name as a part of another, in parentheses if it has an operator of its own. */
static void add_name(SpText *text, const Type *type) {
    bool is_loose = type->declared == NULL && type->name[0] != '[' &&
                    (type->kind == TYPE_MAP || strpbrk(type->name, "|*") != NULL ||
                     type->kind == TYPE_FUNCTION);
    if (text->length + strlen(type->name) > LONGEST_NAME)
        sp_text_put(text, "...");
    else if (is_loose)
        sp_text_format(text, "(%s)", type->name);
    else
        sp_text_put(text, type->name);
}

const Type *type_of_elements(Arena *arena, TypeKind kind, const Type *element, bool is_nonempty) {
    SpText name = {0};
    sp_text_format(&name, "%s%s of ", kind == TYPE_SET ? "set" : "seq", is_nonempty ? "1" : "");
    add_name(&name, element);
    const char *text = arena_take(arena, &name);
    if (element == &type_nothing)
        text = kind == TYPE_SET ? "{}" : "[]";
    return NEW(arena, Type, kind, text, .element = element, .is_nonempty = is_nonempty);
}

const Type *type_map(Arena *arena, const Type *key, const Type *range, bool is_injective) {
    SpText name = {0};
    sp_text_put(&name, is_injective ? "inmap " : "map ");
    add_name(&name, key);
    sp_text_put(&name, " to ");
    add_name(&name, range);
    const char *text = arena_take(arena, &name);
    return NEW(arena, Type, TYPE_MAP, key == &type_nothing ? "{|->}" : text, .element = key,
               .range = range, .is_injective = is_injective);
}

static const char *name_of_parts(Arena *arena, TypeKind kind, Types parts) {
    if (kind == TYPE_UNION && parts.count == 2 && type_is_nil(LAST(parts)))
        return arena_format(arena, "[%s]", parts.items[0]->name);
    SpText name = {0};
    sp_text_put(&name, kind == TYPE_FUNCTION && parts.count == 1 ? "()" : "");
    for (size_t i = 0; i < parts.count && name.length <= LONGEST_NAME; i++) {
        if (kind == TYPE_FUNCTION && i + 1 == parts.count)
            sp_text_put(&name, " -> ");
        else if (i > 0)
            sp_text_put(&name, kind == TYPE_UNION ? " | " : " * ");
        add_name(&name, parts.items[i]);
    }
    return arena_take(arena, &name);
}

const Type *type_of_parts(Arena *arena, TypeKind kind, Types parts) {
    return NEW(arena, Type, kind, name_of_parts(arena, kind, parts), .parts = parts);
}

const Type *type_of_any_parts(Arena *arena, TypeKind kind, size_t count) {
    Types parts = {0};
    while (parts.count < count)
        PUSH(arena, parts, &type_any);
    return type_of_parts(arena, kind, parts);
}

const Type *type_quotes(Arena *arena, Nominal *quotes, Integers ordinals) {
    Type *type = (Type *)type_list(arena, ordinals);
    SpText name = {0};
    for (size_t i = 0; i < type->members.count && name.length <= LONGEST_NAME; i++)
        sp_text_format(&name, "%s%s", i > 0 ? " | " : "",
                       quotes->constructors.items[type->members.items[i]]->word.name);
    type->kind = TYPE_ENUM;
    type->name = arena_take(arena, &name);
    type->nominal = quotes;
    return type;
}

const Type *type_bare(const Type *type) {
    while (type->declared != NULL)
        type = type->view != NULL ? type->view : type->declared->base;
    return type;
}

static bool is_foreign(const Type *type, const Assumption *outer) {
    Assumption here = {type, type, outer};
    for (const Type *named = type; named->declared != NULL; named = named->declared->base)
        if (named->declared->invariant != NULL || named->declared->only_open_in != NULL ||
            named->view != NULL)
            return true;
    return type->kind >= TYPE_ANY || type->is_nonempty ||
           (type->kind == TYPE_ENUM && type->members.count > 0) ||
           (type->element != NULL && (type_is_assumed(&here) || is_foreign(type->element, &here)));
}

bool type_is_foreign(const Type *type) {
    return is_foreign(type, NULL);
}

bool type_is_of_module(const Type *type) {
    return (type->kind == TYPE_DATA && type->nominal->is_of_module) || type_is_foreign(type);
}

const Type *type_loosened(Arena *arena, const Type *type) {
    if (!type_is_foreign(type))
        return type;
    return type_is_collection(type) ? type_collection(arena, type->kind, type->element)
                                    : type_bare(type);
}
