/* C's types for the IR's. A program computes in 64 bits. A library uses what the ranges need, and
 * counts on no more than 16 bits in an int. */
#include "compiler/emit/emitter.h"

#include <string.h>

static int signed_bits(const IrType *type) {
    type = ir_plain(type);
    if (type->low >= INT16_MIN && type->high <= INT16_MAX)
        return 16;
    return type->low >= INT32_MIN && type->high <= INT32_MAX ? 32 : 64;
}

int c_bits(const Emitter *e, const IrType *type) {
    return e->library == NULL || signed_bits(type) == 64 ? 64 : 32;
}

const char *c_type(const Emitter *e, const IrType *type) {
    static const char *const names[] = {[IR_AS_BOOL] = "bool",
                                        [IR_AS_INT] = "int64_t",
                                        [IR_AS_REAL] = "double",
                                        [IR_AS_REF] = "SpRef",
                                        [IR_AS_VALUE] = "SpValue"};
    if (type == NULL)
        return "void";
    if (ir_plain(type)->packing != NULL)
        return packed_type_name(e, ir_plain(type)->packing);
    IrRepresentation representation = ir_representation(type);
    if (representation == IR_AS_VALUE && e->library != NULL)
        return arena_format(e->arena, "%smaybe", e->prefix);
    return representation == IR_AS_INT && c_bits(e, type) == 32 ? "int32_t" : names[representation];
}

int narrowest_bits(const Emitter *e, const IrType *type) {
    if (ir_representation(type) != IR_AS_INT)
        return type->kind == IR_TYPE_BOOL ? 8 : 64;
    uint64_t extent = ir_extent(ir_unchecked(e->arena, type));
    return extent == UINT64_MAX ? 64 : __builtin_ctzll(extent);
}

const char *c_narrowest(const Emitter *e, const IrType *type) {
    if (ir_representation(type) != IR_AS_INT)
        return c_type(e, type);
    return arena_format(e->arena, "%sint%d_t", ir_unchecked(e->arena, type)->low < 0 ? "" : "u",
                        narrowest_bits(e, type));
}

const char *c_narrowed(Emitter *e, const IrExpr *value, const IrType *type) {
    bool is_field_alike = value->op == IR_LOAD &&
                          strcmp(c_narrowest(e, value->location->type), c_narrowest(e, type)) == 0;
    if (ir_representation(type) != IR_AS_INT || value->op == IR_INT ||
        narrowest_bits(e, type) == 64 || (is_field_alike && narrowest_bits(e, type) == 8))
        return c_expr(e, value, C_CONDITIONAL);
    return arena_format(e->arena, "(%s)%s", c_narrowest(e, type), c_expr(e, value, C_UNARY));
}

const char *c_narrowing(const Emitter *e, const IrType *type) {
    return ir_is_struct(type) ? "" : arena_format(e->arena, "(%s)", c_narrowest(e, type));
}

const char *c_promotion(const Emitter *e, const IrType *type) {
    bool stays_unsigned = e->library != NULL && ir_representation(type) == IR_AS_INT &&
                          *c_narrowest(e, type) == 'u' && narrowest_bits(e, type) > 8;
    return stays_unsigned ? arena_format(e->arena, "(%s)", c_type(e, type)) : "";
}

int needed_bits(const Emitter *e, const IrExpr *expr) {
    return e->library != NULL ? signed_bits(expr->type) : 64;
}

int operand_bits(const Emitter *e, const IrExpr *expr) {
    int last = computed_bits(e, LAST(expr->operands));
    int other = computed_bits(e, expr->operands.items[expr->operands.count - 2]);
    return last > other ? last : other;
}

int computed_bits(const Emitter *e, const IrExpr *expr) {
    if (expr->op == IR_COND)
        return operand_bits(e, expr);
    if (expr->op >= IR_ADD_SAFE && expr->op <= IR_MOD_SAFE) {
        int operands = operand_bits(e, expr), needed = needed_bits(e, expr);
        return operands > needed ? operands : needed;
    }
    if (expr->op == IR_WRAP || expr->op == IR_UNWRAP || expr->op == IR_CAST)
        return computed_bits(e, expr->operands.items[0]);
    if (expr->op == IR_INT || expr->op == IR_UNDEF || expr->op == IR_COMPARE)
        return 16;
    if (e->library != NULL && (expr->op == IR_LOAD || expr->type->kind == IR_TYPE_BOOL))
        return expr->op == IR_LOAD ? signed_bits(expr->location->type) : 16;
    return c_bits(e, expr->op == IR_LOCAL ? expr->local->type : expr->type);
}
