/* In a library, a record of VDM-SL whose fields are all finite is one integer. Each field is a
 * digit of it, with as many values as lie between the bounds of the field's type. */
#include "compiler/lower/lowering.h"

typedef struct {
    int64_t low, count; /* the count is 0 if the type is not finite, or is too large */
} Digit;

static Digit digit_of(Lowering *l, const Type *type) {
    if (type->kind == TYPE_DATA)
        return (Digit){0, packed_count(l, type)};
    if (type->kind > TYPE_ENUM && !type_is_quotes(type))
        return (Digit){0, 0};
    const IrType *held = lower_type(l, type);
    bool is_small = ir_is_discrete(held) && ir_extent(held) <= UINT32_MAX;
    return (Digit){held->low, is_small ? (int64_t)ir_extent(held) : 0};
}

/* The product of the counts of the fields from `first` on, or 0. */
static int64_t weight_from(Lowering *l, Types fields, size_t first) {
    int64_t weight = 1;
    for (size_t i = first; i < fields.count; i++)
        if (__builtin_mul_overflow(weight, digit_of(l, fields.items[i]).count, &weight))
            return 0;
    return weight;
}

int64_t packed_count(Lowering *l, const Type *type) {
    if (!l->options->library || type->kind != TYPE_DATA || type->nominal->declared == NULL ||
        type->nominal->ignored != 0)
        return 0;
    return weight_from(l, type->nominal->crossed_fields, 0);
}

static const IrExpr *compute(Lowering *l, const IrExpr *a, IrOp op, int64_t b) {
    return ir_op(l->arena, op, &ir_type_int, a, ir_int(l->arena, b));
}

/* An integer's invariant has been checked, so it is within the bounds that come from that. */
static const IrExpr *as_digit(Lowering *l, const IrExpr *value, Digit digit) {
    IrExpr *number = arena_copy(l->arena, remember(l, NULL, value), sizeof *number);
    if (number->type->kind == IR_TYPE_INT && number->op != IR_INT)
        number->type = ir_range(l->arena, digit.low, digit.low + digit.count - 1);
    return compute(l,
                   number->type->kind == IR_TYPE_INT
                       ? number
                       : ir_op(l->arena, IR_CAST, &ir_type_int, number, NULL),
                   IR_SUBTRACT_SAFE, digit.low);
}

const IrExpr *pack(Lowering *l, const Type *type, IrExprs values) {
    Types fields = type->nominal->crossed_fields;
    const IrExpr *packed = ir_int(l->arena, 0);
    EACH (i, fields) {
        Digit digit = digit_of(l, fields.items[i]);
        packed = ir_op(l->arena, IR_ADD_SAFE, &ir_type_int,
                       compute(l, packed, IR_MULTIPLY_SAFE, digit.count),
                       as_digit(l, values.items[i], digit));
    }
    return packed;
}

const IrExpr *lower_record_field(Lowering *l, const IrExpr *record, const Type *record_type,
                                 size_t index, const Type *type) {
    if (packed_count(l, record_type) == 0)
        return lower_field(l, record, index, type);
    Types fields = record_type->nominal->crossed_fields;
    Digit digit = digit_of(l, fields.items[index]);
    int64_t weight = weight_from(l, fields, index + 1);
    const IrExpr *shifted = weight > 1 ? compute(l, record, IR_DIV_SAFE, weight) : record;
    const IrExpr *number =
        compute(l, compute(l, shifted, IR_MOD_SAFE, digit.count), IR_ADD_SAFE, digit.low);
    const IrType *held = lower_type(l, type);
    return held->kind == IR_TYPE_INT ? number : ir_op(l->arena, IR_CAST, held, number, NULL);
}

const IrExpr *repack(Lowering *l, const Term *replacement) {
    const Type *type = replacement->arguments.items[0]->type;
    IrExprs operands = lower_operands(l, IR_CALL, replacement->arguments).values, values = {0};
    const IrExpr *record = remember(l, NULL, operands.items[0]);
    Types fields = type->nominal->crossed_fields;
    EACH (i, fields) {
        const IrExpr *value = (int64_t)i == operands.items[1]->integer
                                  ? operands.items[2]
                                  : lower_record_field(l, record, type, i, fields.items[i]);
        PUSH(l->arena, values, value);
    }
    return pack(l, type, values);
}
