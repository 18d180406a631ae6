/* The types that a library has for records, algebraic types and sets. */
#include "compiler/lower/packed/packed.h"

#include <inttypes.h>

enum { MOST_BITS_IN_NUMBER = 63 };

typedef struct {
    const IrType *type;
    const char *obstacle;
} Layout;

bool is_packed_set(const IrType *type) {
    return ir_plain(type)->packing != NULL && ir_plain(type)->packing->element != NULL;
}

static const IrType *finish(Lowering *l, IrPacking *packing, IrType type) {
    type.packing = packing;
    type.is_scalar = true;
    return packing->type = arena_copy(l->arena, &type, sizeof type);
}

const IrType *packed_set(Lowering *l, const IrType *element, const char *name) {
    bool is_sparse = ir_extent(element) > MOST_SET_BITS;
    size_t bits = is_sparse ? element->member_count : (size_t)ir_extent(element);
    if (bits == 0 || (is_sparse && bits > MOST_SPARSE_BITS) || element->low == INT64_MIN ||
        element->high == INT64_MAX)
        return NULL;
    if (element->member_count == ir_extent(element)) /* a list without gaps */
        element = NEW(l->arena, IrType, element->kind, element->name, element->low, element->high,
                      .nominal = element->nominal);
    SpText text = {0};
    sp_text_format(&text, "set %d %p %p %" PRId64 " %" PRId64, element->kind,
                   (void *)element->nominal, (void *)element->packing, element->low, element->high);
    for (size_t i = 0; i < element->member_count; i++)
        sp_text_format(&text, " %" PRId64, element->members[i]);
    const char *key = arena_take(l->arena, &text);
    const IrType *type = map_get_text(&l->packings, key);
    if (type != NULL)
        return type;
    type = finish(
        l, NEW(l->arena, IrPacking, .element = element, .bits = bits, .is_sparse = is_sparse),
        bits <= MOST_BITS_IN_NUMBER
            ? (IrType){IR_TYPE_INT, name, .high = (int64_t)((UINT64_C(1) << bits) - 1)}
            : (IrType){IR_TYPE_SET, .name = name});
    map_put_text(l->arena, &l->packings, key, type);
    return type;
}

static bool holds_set(const IrType *type) {
    for (size_t i = 0; type->packing != NULL && i < type->packing->variants.count; i++)
        EACH (j, type->packing->variants.items[i].fields)
            if (holds_set(type->packing->variants.items[i].fields.items[j]))
                return true;
    return is_packed_set(type);
}

/* Bits do not order sets as the notations do, so a set of them would be walked in another order. */
static Layout lay_out_set(Lowering *l, const IrType *type) {
    const IrType *element = packed_type(l, type->element);
    if (element != NULL && holds_set(element))
        return (Layout){NULL, "its elements hold sets"};
    const IrType *set =
        element != NULL && ir_is_discrete(element) ? packed_set(l, element, type->name) : NULL;
    return (Layout){set,
                    arena_format(l->arena, "its elements must lie among %d neighbouring values",
                                 MOST_SET_BITS)};
}

/* Returns how many numbers there are, or 0 if the values cannot be numbered. */
static int64_t number_variants(IrPacking *packing) {
    int64_t total = 0;
    EACH (i, packing->variants) {
        IrVariant *variant = &packing->variants.items[i];
        variant->first = total;
        variant->count = 1;
        EACH (j, variant->fields) {
            const IrType *field = variant->fields.items[j];
            if (!ir_is_discrete(field) || ir_extent(field) > UINT32_MAX ||
                __builtin_mul_overflow(variant->count, (int64_t)ir_extent(field), &variant->count))
                return 0;
        }
        if (__builtin_add_overflow(total, variant->count, &total))
            return 0;
    }
    return total;
}

static const IrType *as_enumeration(Lowering *l, const IrNominal *source) {
    IrNominal *nominal = NEW(l->arena, IrNominal, .name = source->name);
    EACH (i, source->shapes)
        PUSH(l->arena, nominal->literals, source->shapes.items[i]->name);
    return NEW(l->arena, IrType, IR_TYPE_ENUM, source->name,
               .high = (int64_t)source->shapes.count - 1, .nominal = nominal);
}

static const char *field_obstacle(Lowering *l, const IrNominal *owner, const IrType *field) {
    const IrType *part = field;
    while (part->kind == IR_TYPE_SET && !part->is_recursive)
        part = part->element;
    return part->nominal == owner ? "it is recursive"
                                  : arena_format(l->arena, "it has a part of type %s", field->name);
}

static Layout lay_out_data(Lowering *l, const IrNominal *nominal) {
    IrPacking *packing = NEW_ARRAY(l->arena, IrPacking, 1);
    bool has_fields = false;
    EACH (i, nominal->shapes) {
        IrVariant variant = {.shape = nominal->shapes.items[i]};
        if (variant.shape->ignored != 0)
            return (Layout){NULL, "it has a field that equality skips"};
        EACH (j, variant.shape->fields) {
            const IrType *field = packed_type(l, variant.shape->fields.items[j]);
            if (field == NULL)
                return (Layout){NULL, field_obstacle(l, nominal, variant.shape->fields.items[j])};
            PUSH(l->arena, variant.fields, field);
            has_fields = true;
        }
        PUSH(l->arena, packing->variants, variant);
    }
    if (!has_fields)
        return (Layout){nominal->shapes.count > 0 ? as_enumeration(l, nominal) : NULL, NULL};
    int64_t count = number_variants(packing);
    return (Layout){finish(l, packing,
                           count > 0 ? (IrType){IR_TYPE_INT, nominal->name, .high = count - 1}
                                     : (IrType){IR_TYPE_DATA, .name = nominal->name}),
                    NULL};
}

/* A type that is met again while it is being laid out has no layout. */
static Layout layout_of(Lowering *l, const IrType *type) {
    bool is_set = type->kind == IR_TYPE_SET;
    const void *key = is_set ? (const void *)type : type->nominal;
    Layout *layout = map_get(&l->layouts, key);
    if (layout == NULL) {
        map_put(l->arena, &l->layouts, key, layout = NEW_ARRAY(l->arena, Layout, 1));
        *layout = is_set ? lay_out_set(l, type) : lay_out_data(l, type->nominal);
    }
    return *layout;
}

static bool needs_packing(const IrType *type) {
    return (type->kind == IR_TYPE_SET || type->kind == IR_TYPE_DATA) && type->packing == NULL;
}

const IrType *packed_type(Lowering *l, const IrType *type) {
    const IrType *plain = ir_plain(type);
    if (needs_packing(plain)) {
        const IrType *packed = layout_of(l, plain).type;
        return packed != NULL && plain != type ? ir_optional(l->arena, packed) : packed;
    }
    bool is_object = plain->nominal != NULL && plain->nominal->pool != NULL;
    return plain->packing != NULL || (plain->kind <= IR_TYPE_REAL && !is_object) ? type : NULL;
}

const char *packing_obstacle(Lowering *l, const IrType *type) {
    return needs_packing(type) ? layout_of(l, type).obstacle : NULL;
}
