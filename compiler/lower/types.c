/* The checker's types as the IR's. */
#include "compiler/lower/lowering.h"

static void lower_constructors(Lowering *l, const Nominal *source, IrNominal *nominal) {
    EACH (i, source->constructors) {
        const Symbol *constructor = source->constructors.items[i];
        IrShape *shape =
            NEW(l->arena, IrShape, constructor->word.name, nominal, .rank = ++l->shape_count);
        map_put(l->arena, &l->shapes, constructor, shape);
        PUSH(l->arena, nominal->shapes, shape);
    }
    EACH (i, source->constructors) {
        const Symbol *constructor = source->constructors.items[i];
        EACH (j, constructor->parameters) {
            const IrType *field = lower_type(l, constructor->parameters.items[j]);
            PUSH(l->arena, nominal->shapes.items[i]->fields, field);
        }
        if (constructor->domains.count > 0)
            PUSH(l->arena, l->partial_constructors, source->constructors.items[i]);
    }
}

static const IrNominal *lower_nominal(Lowering *l, const Nominal *source) {
    IrNominal *nominal = map_get(&l->nominals, source);
    if (nominal != NULL)
        return nominal;
    nominal = NEW(l->arena, IrNominal, .name = source->type->name);
    map_put(l->arena, &l->nominals, source, nominal);
    if (source->type->kind == TYPE_DATA)
        lower_constructors(l, source, nominal);
    else
        EACH (i, source->constructors)
            PUSH(l->arena, nominal->literals, source->constructors.items[i]->word.name);
    return nominal;
}

const IrType *lower_type(Lowering *l, const Type *type) {
    static const IrTypeKind kinds[] = {
        [TYPE_UNKNOWN] = IR_TYPE_ANY, [TYPE_NOTHING] = IR_TYPE_ANY, [TYPE_BOOL] = IR_TYPE_BOOL,
        [TYPE_INT] = IR_TYPE_INT,     [TYPE_REAL] = IR_TYPE_REAL,   [TYPE_CHAR] = IR_TYPE_CHAR,
        [TYPE_ENUM] = IR_TYPE_ENUM,   [TYPE_DATA] = IR_TYPE_DATA,   [TYPE_SET] = IR_TYPE_SET,
        [TYPE_SEQ] = IR_TYPE_SEQ};
    IrType *lowered = map_get(&l->types, type);
    if (lowered != NULL)
        return lowered;
    lowered = NEW(l->arena, IrType, kinds[type->kind], type->name, type->low, type->high,
                  type->members.count, .members = type->members.items);
    map_put(l->arena, &l->types, type, lowered);
    if (type->element != NULL)
        lowered->element = lower_type(l, type->element);
    if (type->nominal != NULL)
        lowered->nominal = lower_nominal(l, type->nominal);
    return lowered;
}

const IrType *lower_type_of(Lowering *l, const void *subject, const Type *type) {
    const IrType *lowered = lower_type(l, type);
    return may_be_undefined(l, subject) ? ir_optional(l->arena, lowered) : lowered;
}

IrShape *lower_shape(Lowering *l, const Symbol *constructor) {
    lower_nominal(l, constructor->owner);
    return map_get(&l->shapes, constructor);
}
