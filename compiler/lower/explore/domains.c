/* Whether the values of a type can all be tried. This counts what the runtime would make. */
#include "compiler/lower/lowering.h"

enum { TRIED_LETTERS = 3 };

typedef struct {
    const ExploreBounds *bounds;
    const char *lack; /* the option that would bound it */
} Census;

static uint64_t capped(uint64_t count) {
    return count <= MOST_TRIED ? count : MOST_TRIED + 1;
}

static uint64_t power(uint64_t base, uint64_t exponent) {
    uint64_t result = 1;
    for (uint64_t i = 0; i < exponent && result <= MOST_TRIED && base > 1; i++)
        result = capped(result * base);
    return result;
}

static uint64_t lacking(Census *census, const char *option) {
    census->lack = census->lack != NULL ? census->lack : option;
    return MOST_TRIED + 1;
}

static uint64_t integer_count(Census *census, int64_t low, int64_t high) {
    if (low == INT64_MIN || high == INT64_MAX) {
        if (!census->bounds->has_range)
            return lacking(census, "--int-range A..B");
        low = low > census->bounds->low ? low : census->bounds->low;
        high = high < census->bounds->high ? high : census->bounds->high;
    }
    return low > high ? 0 : capped(capped((uint64_t)high - (uint64_t)low) + 1);
}

static uint64_t count_of(Census *census, const IrType *type, int64_t depth);

static uint64_t product_of(Census *census, IrTypes types, int64_t depth) {
    uint64_t count = 1;
    EACH (i, types)
        count = capped(count * count_of(census, types.items[i], depth));
    return count;
}

static uint64_t collection_count(Census *census, const IrType *type, int64_t depth) {
    uint64_t elements = count_of(census, type->element, depth), count = 0;
    if (type->kind != IR_TYPE_SEQ)
        return power(type->kind == IR_TYPE_SET ? 2 : 1 + count_of(census, type->range, depth),
                     elements);
    for (uint64_t length = 0; length <= census->bounds->value_size && count <= MOST_TRIED; length++)
        count = capped(count + power(elements, length));
    return count;
}

static uint64_t alternative_count(Census *census, const IrType *type, int64_t depth) {
    uint64_t count = 0;
    EACH (i, type->parts)
        count = capped(count + count_of(census, type->parts.items[i], depth));
    for (size_t i = 0; type->kind == IR_TYPE_DATA && i < type->nominal->shapes.count; i++)
        count = capped(count + product_of(census, type->nominal->shapes.items[i]->fields, depth));
    return count;
}

static uint64_t count_of(Census *census, const IrType *type, int64_t depth) {
    type = ir_plain(type);
    bool needs_size = type->is_recursive || type->kind == IR_TYPE_SEQ || type->kind == IR_TYPE_CHAR;
    if (needs_size && !census->bounds->has_value_size)
        return lacking(census, "--value-size N");
    depth -= type->is_recursive;
    if (depth < 0)
        return 0;
    if (type->kind == IR_TYPE_CLOSURE)
        return MOST_TRIED + 1;
    if (type->kind == IR_TYPE_CHAR || (type->kind == IR_TYPE_ENUM && type->nominal->pool != NULL))
        return type->kind == IR_TYPE_CHAR ? TRIED_LETTERS : 1;
    if (ir_is_discrete(type))
        return type->members != NULL ? type->member_count
                                     : integer_count(census, type->low, type->high);
    if (type->kind == IR_TYPE_REAL || (type->kind == IR_TYPE_ANY && type->parts.count == 0))
        return integer_count(census, INT64_MIN, INT64_MAX);
    if (type->element != NULL)
        return collection_count(census, type, depth);
    return type->kind == IR_TYPE_TUPLE ? product_of(census, type->parts, depth)
                                       : alternative_count(census, type, depth);
}

uint64_t explored_count(const ExploreBounds *bounds, const IrType *type) {
    return count_of(&(Census){bounds, NULL}, type, (int64_t)bounds->value_size + 1);
}

void require_explorable(Lowering *l, const IrType *type, Span span, const char *subject) {
    Census census = {l->options->explore, NULL};
    if (count_of(&census, type, (int64_t)census.bounds->value_size + 1) <= MOST_TRIED)
        return;
    if (census.lack != NULL)
        diag_error(l->diag, span,
                   "%s is of the type %s, whose values have no end; give it a finite type, or "
                   "bound it with %s",
                   subject, type->name, census.lack);
    else
        diag_error(l->diag, span, "%s is of the type %s, which has more than %d values to try",
                   subject, type->name, MOST_TRIED);
}
