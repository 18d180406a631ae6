#include "compiler/ir/type.h"

#include "compiler/base/map.h"

const IrType ir_type_bool = {IR_TYPE_BOOL, "Boolean", .high = 1};
const IrType ir_type_int = {IR_TYPE_INT, "Int", .low = INT64_MIN, .high = INT64_MAX};
const IrType ir_type_count = {IR_TYPE_INT, .high = UINT32_MAX};
const IrType ir_type_real = {IR_TYPE_REAL, .name = "Real"};
const IrType ir_type_any = {IR_TYPE_ANY, .name = "?"};
const IrType ir_type_rows = {IR_TYPE_SEQ, "rows", .element = &ir_type_any};

const IrType *ir_range(Arena *arena, int64_t low, int64_t high) {
    return NEW(arena, IrType, IR_TYPE_INT, .low = low, .high = high);
}

const IrType *ir_narrowed(Arena *arena, const IrType *type, int64_t low, int64_t high) {
    if (low == type->low && high == type->high)
        return type;
    return NEW(arena, IrType, type->kind, .low = low, .high = high, .nominal = type->nominal);
}

const IrType *ir_optional(Arena *arena, const IrType *type) {
    if (ir_is_optional(type))
        return type;
    return NEW(arena, IrType, IR_TYPE_OPTIONAL, .element = type);
}

const IrType *ir_unchecked(Arena *arena, const IrType *type) {
    if (ir_is_optional(type) && ir_representation(type) == IR_AS_INT)
        type = ir_range(arena, -1, type->element->high);
    if (!ir_is_discrete(type) || type->kind == IR_TYPE_BOOL)
        return type;
    for (int bits = 8; bits < 64; bits *= 2) {
        int64_t half = INT64_C(1) << (bits - 1);
        int64_t low = type->low < 0 || (bits == 32 && type->high < half) ? -half : 0;
        if (type->low >= low && type->high < low + 2 * half)
            return NEW(arena, IrType, type->kind, .low = low, .high = low + 2 * half - 1,
                       .nominal = type->nominal);
    }
    return &ir_type_int;
}

const IrType *ir_plain(const IrType *type) {
    return ir_is_optional(type) ? type->element : type;
}

const IrType *ir_join(Arena *arena, const IrType *a, const IrType *b) {
    if (ir_is_optional(a) || ir_is_optional(b))
        return ir_optional(arena, ir_join(arena, ir_plain(a), ir_plain(b)));
    if (a->kind == IR_TYPE_ANY)
        return a->is_scalar ? b : a;
    if (ir_within(b, a))
        return a;
    if (ir_within(a, b) || !ir_is_discrete(a))
        return b;
    return NEW(arena, IrType, a->kind, .low = a->low < b->low ? a->low : b->low,
               .high = a->high > b->high ? a->high : b->high, .nominal = a->nominal);
}

bool ir_is_optional(const IrType *type) {
    return type->kind == IR_TYPE_OPTIONAL;
}

bool ir_is_discrete(const IrType *type) {
    return type->kind <= IR_TYPE_ENUM;
}

static bool has_member(const IrType *type, int64_t integer) {
    for (size_t i = 0; i < type->member_count; i++)
        if (type->members[i] == integer)
            return true;
    return false;
}

bool ir_within(const IrType *type, const IrType *outer) {
    if (type == outer)
        return true;
    if (type->kind != outer->kind)
        return type->kind == IR_TYPE_INT && outer->kind == IR_TYPE_REAL;
    if (!ir_is_discrete(type))
        return type->element == NULL ||
               (!type->is_recursive && ir_within(type->element, outer->element));
    if (outer->kinds != NULL)
        return type->kinds == outer->kinds;
    if (outer->members != NULL)
        return type->members == outer->members ||
               (type->low == type->high && has_member(outer, type->low));
    return type->low >= outer->low && type->high <= outer->high;
}

IrRepresentation ir_representation(const IrType *type) {
    const IrType *plain = ir_plain(type);
    if (plain->kind == IR_TYPE_ANY)
        return IR_AS_VALUE;
    if (plain->kind > IR_TYPE_REAL)
        return IR_AS_REF;
    if (ir_is_optional(type))
        return ir_is_discrete(plain) && plain->low >= 0 ? IR_AS_INT : IR_AS_VALUE;
    return type->kind == IR_TYPE_BOOL ? IR_AS_BOOL : ir_is_discrete(type) ? IR_AS_INT : IR_AS_REAL;
}

bool ir_holds_object(const IrType *type) {
    return ir_plain(type)->kind > IR_TYPE_REAL && !ir_plain(type)->is_scalar;
}

static bool refers(Arena *arena, const IrType *type, Map *seen) {
    if (map_get(seen, type) != NULL)
        return false;
    map_put(arena, seen, type, type);
    if (type->element != NULL)
        return refers(arena, type->element, seen);
    if (type->nominal == NULL)
        return false;
    EACH (i, type->nominal->shapes)
        EACH (j, type->nominal->shapes.items[i]->fields)
            if (refers(arena, type->nominal->shapes.items[i]->fields.items[j], seen))
                return true;
    return type->nominal->pool != NULL;
}

bool ir_refers(Arena *arena, const IrType *type) {
    return refers(arena, type, &(Map){0});
}

uint64_t ir_extent(const IrType *type) {
    uint64_t span = (uint64_t)type->high - (uint64_t)type->low;
    return span == UINT64_MAX ? span : span + 1;
}
