/* Chooses how each dynamic function is stored. Without this pass, all are tables in the order of
 * their keys. */
#include "compiler/ir/walk.h"
#include "compiler/opt/passes.h"

enum { MOST_ARRAY_CELLS = 1 << 22, FEW_VALUES = 256 };

static bool fits_array(const IrLocation *location) {
    uint64_t cells = 1;
    EACH (i, location->keys) {
        const IrType *key = location->keys.items[i];
        /* Few characters are ever used, and a list of integers may be mostly gaps. */
        bool sparse = key->kind == IR_TYPE_CHAR ||
                      (key->members != NULL && ir_extent(key) > FEW_VALUES + 8 * key->member_count);
        if (!ir_is_discrete(key) || sparse || ir_extent(key) > MOST_ARRAY_CELLS / cells)
            return false;
        cells *= ir_extent(key);
    }
    return true;
}

/* A walk over the points with some keys fixed is cheap if those keys come first. */
static void weigh_fixed_keys(void *context, const IrExpr *expr) {
    size_t *const *weights = context;
    if (expr->op == IR_POINTS)
        for (size_t i = 1; i < expr->operands.count; i++)
            if (expr->operands.items[i]->operands.items[0]->op != IR_UNDEF)
                weights[expr->points->location->index][i - 1] += 2;
}

static size_t *order_keys(Arena *arena, const IrLocation *location, size_t *weights) {
    size_t *order = NEW_ARRAY(arena, size_t, location->keys.count);
    /* An object's points are walked and dropped together. */
    weights[0] = location->is_attribute ? SIZE_MAX / 2 : weights[0];
    EACH (i, location->keys) {
        /* A key with few values makes few inner tables. */
        const IrType *key = location->keys.items[i];
        weights[i] += ir_is_discrete(key) && ir_extent(key) <= FEW_VALUES;
        size_t at = i;
        for (; at > 0 && weights[order[at - 1]] < weights[i]; at--)
            order[at] = order[at - 1];
        order[at] = i;
    }
    return order;
}

void choose_layouts(IrProgram *program) {
    size_t **weights = NEW_ARRAY(program->arena, size_t *, program->locations.count);
    EACH (i, program->locations)
        weights[i] = NEW_ARRAY(program->arena, size_t, program->locations.items[i]->keys.count);
    EACH (i, program->functions)
        ir_walk(program->functions.items[i]->body, NULL, weigh_fixed_keys, weights);
    EACH (i, program->locations) {
        IrLocation *location = program->locations.items[i];
        location->is_array = location->keys.count > 0 && fits_array(location);
        if (location->keys.count > 0 && !location->is_array)
            location->order = order_keys(program->arena, location, weights[i]);
    }
}
