/* The checker's types as the IR's. */
#include "compiler/lower/lowering.h"

static void lower_constructors(Lowering *l, const Nominal *source, IrNominal *nominal) {
    EACH (i, source->constructors) {
        const Symbol *constructor = source->constructors.items[i];
        IrShape *shape = NEW(l->arena, IrShape, constructor->word.name, .owner = nominal);
        if (!source->is_of_module) {
            shape->rank = ++l->shape_count;
        } else {
            shape->rank = l->model->symbols.count + constructor->index + 1;
            shape->module =
                constructor->machine != NULL ? constructor->machine->unit->name.name : NULL;
            shape->ignored = source->ignored;
        }
        EACH (j, source->fields) {
            const char *name = source->fields.items[j].name;
            PUSH(l->arena, shape->field_names, name != NULL ? name : "");
        }
        map_put(l->arena, &l->shapes, constructor, shape);
        PUSH(l->arena, nominal->shapes, shape);
    }
    /* Only the prompt has a use for the fields of a VDM-SL record. */
    bool needs_fields =
        !source->is_of_module || l->model->script.count == 0 || l->model->main->module == NULL;
    for (size_t i = 0; i < source->constructors.count && needs_fields; i++) {
        const Symbol *constructor = source->constructors.items[i];
        /* A library packs a field within the bounds that its invariant gives. */
        Types fields = l->options->library && source->crossed_fields.count > 0
                           ? source->crossed_fields
                           : constructor->parameters;
        EACH (j, fields) {
            const IrType *field = lower_type(l, fields.items[j]);
            PUSH(l->arena, nominal->shapes.items[i]->fields, field);
        }
        if (constructor->domains.count > 0 && !l->options->library)
            PUSH(l->arena, l->partial_constructors, source->constructors.items[i]);
    }
}

static const IrNominal *lower_nominal(Lowering *l, const Nominal *source) {
    IrNominal *nominal = map_get(&l->nominals, source);
    if (nominal != NULL)
        return nominal;
    nominal =
        NEW(l->arena, IrNominal, .name = source == l->model->quotes ? "quote" : source->type->name,
            .is_internal = source->is_internal);
    map_put(l->arena, &l->nominals, source, nominal);
    if (source->type->kind == TYPE_DATA)
        lower_constructors(l, source, nominal);
    else
        EACH (i, source->constructors)
            PUSH(l->arena, nominal->literals, source->constructors.items[i]->word.name);
    return nominal;
}

/* A union of one kind of scalar is held as that, and one of objects alone needs no tag. */
static const Type *choose_representation(Lowering *l, const Type *type, IrType *lowered) {
    Types alternatives = type_alternatives(l->arena, type);
    bool are_alike = true, are_objects = true;
    lowered->is_scalar = true;
    EACH (i, alternatives) {
        TypeKind kind = alternatives.items[i]->kind;
        are_alike &= type_same_family(alternatives.items[i], alternatives.items[0]) &&
                     kind >= TYPE_BOOL && kind < TYPE_DATA;
        are_objects &= kind >= TYPE_DATA && kind != TYPE_ANY;
        lowered->is_scalar &= kind < TYPE_DATA;
    }
    lowered->kind = are_objects ? IR_TYPE_OBJECT : IR_TYPE_ANY;
    lowered->is_scalar &= !are_alike;
    return are_alike ? type_view(l->arena, type, type_bare(alternatives.items[0])) : type;
}

const IrType *lower_type(Lowering *l, const Type *type) {
    static const IrTypeKind kinds[] = {
        [TYPE_UNKNOWN] = IR_TYPE_ANY,     [TYPE_NOTHING] = IR_TYPE_ANY,
        [TYPE_BOOL] = IR_TYPE_BOOL,       [TYPE_INT] = IR_TYPE_INT,
        [TYPE_REAL] = IR_TYPE_REAL,       [TYPE_CHAR] = IR_TYPE_CHAR,
        [TYPE_ENUM] = IR_TYPE_ENUM,       [TYPE_DATA] = IR_TYPE_DATA,
        [TYPE_SET] = IR_TYPE_SET,         [TYPE_SEQ] = IR_TYPE_SEQ,
        [TYPE_ANY] = IR_TYPE_ANY,         [TYPE_VOID] = IR_TYPE_BOOL,
        [TYPE_MAP] = IR_TYPE_MAP,         [TYPE_PRODUCT] = IR_TYPE_TUPLE,
        [TYPE_FUNCTION] = IR_TYPE_CLOSURE};
    /* A library has no tags, so there a number that may be a fraction is a real. */
    if (type == &type_number && l->options->library)
        type = &vdm_real;
    IrType *lowered = map_get(&l->types, type);
    if (lowered != NULL) {
        lowered->is_recursive |= map_get(&l->open_types, type) != NULL;
        return lowered;
    }
    lowered = NEW(l->arena, IrType, .name = type->name);
    map_put(l->arena, &l->types, type, lowered);
    map_put(l->arena, &l->sources, lowered, type);
    if (type->kind == TYPE_CLASS) {
        lower_class_type(l, type, lowered);
        return lowered;
    }
    map_put(l->arena, &l->open_types, type, type);
    const Type *held = type->kind == TYPE_UNION ? choose_representation(l, type, lowered) : type;
    /* The bounds that come from an invariant hold only if that is checked. */
    if (held->kind == TYPE_INT && l->options->unchecked[CHECK_INVARIANT])
        held = type_bare(held);
    if (held->kind != TYPE_UNION)
        *lowered = (IrType){kinds[held->kind], type->name,          held->low,
                            held->high,        held->members.count, .members = held->members.items};
    if (held->element != NULL)
        lowered->element = lower_type(l, held->element);
    if (held->range != NULL)
        lowered->range = lower_type(l, held->range);
    for (size_t i = 0; i < held->parts.count && held->kind != TYPE_FUNCTION; i++) {
        const IrType *part = lower_type(l, held->parts.items[i]);
        PUSH(l->arena, lowered->parts, part);
    }
    if (held->nominal != NULL)
        lowered->nominal = lower_nominal(l, held->nominal);
    map_put(l->arena, &l->open_types, type, NULL);
    return lowered;
}

bool are_held_alike(Lowering *l, const Type *a, const Type *b) {
    const IrType *x = lower_type(l, a), *y = lower_type(l, b);
    return (ir_is_discrete(x) || (l->options->library && x->kind == IR_TYPE_DATA)) &&
           x->kind == y->kind && x->nominal == y->nominal;
}

const IrType *lower_type_of(Lowering *l, const void *subject, const Type *type) {
    const IrType *lowered = lower_type(l, type);
    return may_be_undefined(l, subject) ? ir_optional(l->arena, lowered) : lowered;
}

IrShape *lower_shape(Lowering *l, const Symbol *constructor) {
    lower_nominal(l, constructor->owner);
    return map_get(&l->shapes, constructor);
}
