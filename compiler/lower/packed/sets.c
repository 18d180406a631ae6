/* Expressions on sets. A set gets bits for the elements that its operands' ranges allow, which may
 * be far fewer than its type has: `{x + 1}` is a Set(Int). */
#include "compiler/lower/packed/packed.h"

#include <inttypes.h>
#include <stdlib.h>

/* Keeps a set that is written out within what C compilers nest. */
enum { LONGEST_CHAIN = 8 };

static const IrType *element_of(const IrType *set) {
    return ir_plain(set)->packing->element;
}

static const IrExpr *apply(Packer *p, IrHelperKind kind, const IrType *set, const IrType *result,
                           const IrExpr *a, const IrExpr *b) {
    return call_helper(p, (IrHelper){kind, .packing = set->packing}, result,
                       ir_list(p->arena, a, b, NULL));
}

static const IrExpr *size_of(Packer *p, const IrExpr *set) {
    const IrType *count = ir_range(p->arena, 0, (int64_t)ir_plain(set->type)->packing->bits);
    return apply(p, IR_HELPER_SIZE, set->type, count, set, NULL);
}

const IrExpr *set_has(Packer *p, const IrExpr *set, const IrExpr *element) {
    return apply(p, IR_HELPER_HAS, set->type, &ir_type_bool, set, element);
}

static bool are_akin(const IrType *a, const IrType *b) {
    return ir_is_discrete(a) && a->kind == b->kind && a->nominal == b->nominal &&
           a->packing == b->packing;
}

static const IrType *set_of(Packer *p, const IrType *element) {
    const char *name = element->name != NULL      ? element->name
                       : element->nominal != NULL ? element->nominal->name
                                                  : arena_format(p->arena, "%" PRId64 "..%" PRId64,
                                                                 element->low, element->high);
    const IrType *set = packed_set(p->l, element, arena_format(p->arena, "Set(%s)", name));
    if (set == NULL && !p->is_given_up && !bound_parameters(p))
        diag_error(p->l->diag, p->span,
                   "this set needs the heap, which %s does not use: its elements are not known to "
                   "be among %d neighbouring values",
                   library_kind(p->l), MOST_SET_BITS);
    p->is_given_up |= set == NULL;
    return set != NULL ? set : p->no_set;
}

static int by_value(const void *a, const void *b) {
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

/* A type for the values of all: a range, or a list if they are few and lie far apart. */
static const IrType *covering(Packer *p, IrTypes types) {
    const IrType *hull = types.items[0];
    EACH (i, types)
        hull = ir_join(p->arena, hull, types.items[i]);
    if (ir_extent(hull) <= MOST_SET_BITS || hull->packing != NULL)
        return hull;
    LIST(int64_t) values = {0};
    EACH (i, types) {
        const IrType *type = types.items[i];
        uint64_t count = type->members != NULL ? type->member_count : ir_extent(type);
        if (count > MOST_SPARSE_BITS)
            return hull;
        for (size_t j = 0; j < count; j++)
            PUSH(p->arena, values,
                 type->members != NULL ? type->members[j] : type->low + (int64_t)j);
    }
    if (values.count > 1)
        qsort(values.items, values.count, sizeof *values.items, by_value);
    size_t count = 0;
    EACH (i, values)
        if (count == 0 || values.items[i] != values.items[count - 1])
            values.items[count++] = values.items[i];
    return NEW(p->arena, IrType, hull->kind, .low = hull->low, .high = hull->high,
               .member_count = count, .members = values.items, .nominal = hull->nominal);
}

/* The type with room for such elements too, or NULL if they are of another kind. */
static const IrType *widened(Packer *p, const IrType *set, const IrType *element) {
    const IrType *own = element_of(set);
    if (set == p->no_set)
        return ir_is_discrete(element) && !is_packed_set(element) ? set_of(p, element) : NULL;
    if (!are_akin(own, element))
        return NULL;
    return ir_within(element, own)
               ? set
               : set_of(p, covering(p, (IrTypes){(const IrType *[]){own, element}, 2}));
}

const IrType *join_sets(Packer *p, const IrType *a, const IrType *b) {
    return b == p->no_set ? a : widened(p, a, element_of(b));
}

/* A set that is being built is built as the wider type at once. */
const IrExpr *convert_set(Packer *p, const IrExpr *set, const IrType *type) {
    IrHelperKind kind = set->op == IR_HELPER ? set->helper->kind : IR_HELPER_CONVERT;
    bool builds = kind == IR_HELPER_WITH || kind == IR_HELPER_RANGE || kind == IR_HELPER_UNION;
    if (kind == IR_HELPER_EMPTY)
        return apply(p, kind, type, type, NULL, NULL);
    if (builds && ir_within(element_of(set->type), element_of(type)))
        return apply(p, kind, type, type, held_as(p, set->operands.items[0], type),
                     held_as(p, set->operands.items[1], type));
    IrHelper helper = {IR_HELPER_CONVERT, type->packing, .source = ir_plain(set->type)->packing};
    return call_helper(p, helper, ir_is_optional(set->type) ? ir_optional(p->arena, type) : type,
                       ir_list(p->arena, set, NULL, NULL));
}

static const IrExpr *gather(Packer *p, const IrType *type, const IrExpr **elements, size_t count) {
    if (count > LONGEST_CHAIN) {
        const IrExpr *first = gather(p, type, elements, count / 2);
        return apply(p, IR_HELPER_UNION, type, type, first,
                     gather(p, type, elements + count / 2, count - count / 2));
    }
    const IrExpr *set = apply(p, IR_HELPER_EMPTY, type, type, NULL, NULL);
    for (size_t i = 0; i < count; i++)
        set = apply(p, IR_HELPER_WITH, type, type, set, elements[i]);
    return set;
}

static const IrExpr *pack_written(Packer *p, const IrExpr *expr) {
    IrExprs elements = {0};
    IrTypes types = {0};
    EACH (i, expr->operands) {
        PUSH(p->arena, elements, pack_unboxed(p, expr->operands.items[i]));
        PUSH(p->arena, types, LAST(elements)->type);
        if (!are_akin(types.items[0], LAST(types)))
            return expr;
    }
    const IrType *type = types.count > 0 ? widened(p, p->no_set, covering(p, types)) : p->no_set;
    return type != NULL ? gather(p, type, elements.items, elements.count) : expr;
}

static const IrExpr *pack_range(Packer *p, const IrExpr *expr) {
    const IrExpr *low = pack_unboxed(p, expr->operands.items[0]);
    const IrExpr *high = pack_unboxed(p, expr->operands.items[1]);
    int64_t least = low->type->low, greatest = high->type->high;
    if (low->type->kind != IR_TYPE_INT || high->type->kind != IR_TYPE_INT)
        return expr;
    const IrType *type = set_of(p, ir_range(p->arena, least, greatest < least ? least : greatest));
    return apply(p, IR_HELPER_RANGE, type, type, low, high);
}

static const IrExpr *loses_elements(Packer *p, const IrExpr *set, const IrType *type) {
    return ir_test(p->arena, IR_NE, size_of(p, held_as(p, set, type)), size_of(p, set));
}

/* A type with too many elements for bits is as good as the part of it that the set may have. */
static const IrExpr *pack_check(Packer *p, const IrExpr *expr, const IrExpr *set) {
    const IrType *own = element_of(set->type), *wanted = expr->checked->element;
    const IrType *type = packed_type(p->l, expr->checked);
    if (set->type == p->no_set || own->packing != NULL || own->kind != wanted->kind ||
        ir_within(own, wanted))
        return set;
    if (type == NULL && wanted->members != NULL)
        return expr;
    int64_t low = own->low > wanted->low ? own->low : wanted->low;
    int64_t high = own->high < wanted->high ? own->high : wanted->high;
    if (low > high) /* only the empty set passes; any one element of the type will do */
        low = high = low == wanted->low ? low : high;
    if (type == NULL)
        type = set_of(p, ir_narrowed(p->arena, own, low, high));
    return checked_by(p, loses_elements, set, type);
}

static const IrExpr *pack_with_element(Packer *p, const IrExpr *expr, const IrExpr *set,
                                       const IrExpr *element) {
    const IrType *type = set->type;
    if (expr->op == IR_INSERT) {
        type = widened(p, type, element->type);
        return type != NULL ? apply(p, IR_HELPER_WITH, type, type, held_as(p, set, type), element)
                            : expr;
    }
    if (type == p->no_set ? !ir_is_discrete(element->type)
                          : !are_akin(element_of(type), element->type))
        return expr;
    return expr->op == IR_SET_HAS ? set_has(p, set, element)
                                  : apply(p, IR_HELPER_WITHOUT, type, type, set, element);
}

static const IrExpr *pack_combination(Packer *p, const IrExpr *expr, const IrExpr *a,
                                      const IrExpr *b) {
    static const IrHelperKind kinds[] = {[IR_UNION] = IR_HELPER_UNION,
                                         [IR_DIFFERENCE] = IR_HELPER_DIFFERENCE,
                                         [IR_INTERSECTION] = IR_HELPER_INTERSECTION,
                                         [IR_SUBSET] = IR_HELPER_SUBSET};
    const IrType *type = a->type;
    if (!is_packed_set(b->type) || (type != p->no_set && b->type != p->no_set &&
                                    !are_akin(element_of(type), element_of(b->type))))
        return expr;
    if (expr->op == IR_UNION)
        type = join_sets(p, type, b->type);
    if (expr->op == IR_INTERSECTION && b->type->packing->bits < type->packing->bits)
        type = b->type;
    return apply(p, kinds[expr->op], type, expr->op == IR_SUBSET ? &ir_type_bool : type,
                 held_as(p, a, type), held_as(p, b, type));
}

const IrExpr *pack_set_operation(Packer *p, const IrExpr *expr) {
    IrOp op = expr->op;
    if (op == IR_SET || op == IR_SET_RANGE)
        return op == IR_SET ? pack_written(p, expr) : pack_range(p, expr);
    if ((op < IR_SIZE || op > IR_SUBSET) && (op != IR_CHECK || expr->checked->kind != IR_TYPE_SET))
        return NULL;
    const IrExpr *set = pack_term(p, expr->operands.items[op == IR_SET_HAS]);
    if (!is_packed_set(set->type))
        return expr;
    if (op == IR_SIZE || op == IR_CHECK)
        return op == IR_SIZE ? size_of(p, set) : pack_check(p, expr, set);
    const IrExpr *other = pack_unboxed(p, expr->operands.items[op != IR_SET_HAS]);
    if (op == IR_ELEMENT)
        return ir_box(p->arena,
                      apply(p, IR_HELPER_ELEMENT, set->type, element_of(set->type), set, other));
    return op < IR_UNION ? pack_with_element(p, expr, set, other)
                         : pack_combination(p, expr, set, other);
}
