/* What the runtime must know to read and to draw values of VDM-SL: the quotes, the records, and a
 * test for each type that it meets. */
#include "compiler/lower/lowering.h"

/* A function that tells the runtime whether some values are of these types, and if they are
 * the fields of `record`, meet its invariant. */
static IrFunction *lower_admission(Lowering *l, const char *name, Span span, Types types,
                                   const Symbol *record) {
    IrFunction *function = ir_function(l->program, IR_GUARD, name, (Span){0});
    function->result = &ir_type_bool;
    Position position = enter_function(l, function);
    IrExprs fields = {0};
    EACH (i, types) {
        IrLocal *parameter = ir_new_local(l->arena, function, "value", &ir_type_any);
        PUSH(l->arena, function->parameters, parameter);
        PUSH(l->arena, fields, ir_local(l->arena, parameter));
        IrBlock refusal = {0};
        ir_add(l->arena, &refusal, IR_RETURN, ir_bool(false));
        ir_add_if(l->arena, l->block,
                  ir_not(l->arena, is_of_type(l, LAST(fields), &type_any, types.items[i], span)),
                  refusal, (IrBlock){0});
    }
    const Declared *declared = record != NULL ? record->owner->declared : NULL;
    const IrExpr *holds = ir_bool(true);
    if (declared != NULL && declared->invariant != NULL)
        holds = call_symbol(
            l, declared->invariant,
            ir_list(l->arena, remember(l, NULL, lower_record(l, record, fields)), NULL, NULL));
    ir_add(l->arena, l->block, IR_RETURN, holds);
    leave_function(l, position);
    return function;
}

void lower_quotes(Lowering *l) {
    IrType *quotes = arena_copy(l->arena, lower_type(l, l->model->quotes->type), sizeof *quotes);
    quotes->members = NULL;
    l->program->quotes = quotes;
}

void lower_vocabulary(Lowering *l) {
    EACH (i, l->model->records) {
        const Symbol *record = l->model->records.items[i];
        IrShape *shape = lower_shape(l, record);
        while (shape->fields.count < record->parameters.count)
            PUSH(l->arena, shape->fields, &ir_type_any);
        shape->admits =
            lower_admission(l, record->word.name, record->word.span, record->parameters, record);
        PUSH(l->arena, l->program->shapes, shape);
    }
}

static IrFunction *type_test(Lowering *l, const Type *type, Span span) {
    return lower_admission(l, arena_format(l->arena, "%.40s", type->name), span, (Types){&type, 1},
                           NULL);
}

const IrType *readable_type(Lowering *l, const Type *type, Span span) {
    if (type->nominal != NULL && type->nominal->unit != NULL && !type_is_foreign(type))
        return lower_type(l, type);
    const char *key = arena_format(l->arena, "read %p", (void *)type);
    IrType *readable = map_get_text(&l->tests, key);
    if (readable == NULL) {
        readable = arena_copy(l->arena, lower_type(l, type), sizeof *readable);
        readable->admits = type_test(l, type, span);
        map_put_text(l->arena, &l->tests, key, readable);
    }
    return readable;
}

typedef struct {
    Lowering *l;
    Map seen;
    bool reads_literals;
} Reading;

/* The reader of the other notations follows the type, and hands a part that is VDM-SL's over to
 * that one's. This in turn hands back what a `type` unit defines. */
static void read_type(Reading *r, const IrType *type, bool in_literal) {
    Lowering *l = r->l;
    const Type *source = map_get(&l->sources, type);
    if (map_get(&r->seen, in_literal ? &type->name : (const void *)type) != NULL)
        return;
    map_put(l->arena, &r->seen, in_literal ? &type->name : (const void *)type, type);
    bool is_literal = source != NULL && type_is_of_module(source);
    if (is_literal && !in_literal && type->admits == NULL)
        ((IrType *)type)->admits = type_test(l, source, l->model->main->unit->name.span);
    in_literal = is_literal || type->admits != NULL || (in_literal && type->nominal == NULL);
    r->reads_literals |= in_literal;
    const IrType *inner[] = {type->element, type->range};
    for (size_t i = 0; i < COUNT_OF(inner) + type->parts.count; i++) {
        const IrType *part =
            i < COUNT_OF(inner) ? inner[i] : type->parts.items[i - COUNT_OF(inner)];
        if (part != NULL)
            read_type(r, part, in_literal);
    }
    for (size_t i = 0; type->nominal != NULL && i < type->nominal->shapes.count; i++)
        EACH (j, type->nominal->shapes.items[i]->fields)
            read_type(r, type->nominal->shapes.items[i]->fields.items[j],
                      type->nominal->shapes.items[i]->module != NULL);
    if (source != NULL && source->nominal != NULL && source->nominal->unit != NULL &&
        source->kind != TYPE_CLASS && map_get(&r->seen, source->nominal) == NULL) {
        map_put(l->arena, &r->seen, source->nominal, source);
        PUSH(l->arena, l->program->unit_types, lower_type(l, source->nominal->type));
    }
}

static void read_parameters(Reading *r, const IrFunction *step) {
    EACH (i, step->parameters)
        read_type(r, step->parameters.items[i]->type, false);
}

void lower_reading(Lowering *l) {
    IrProgram *program = l->program;
    Reading r = {.l = l};
    if (l->model->quotes == NULL || l->options->library)
        return;
    EACH (i, program->steps)
        read_parameters(&r, program->steps.items[i].run);
    EACH (i, program->supplied)
        if (program->supplied.items[i]->result != NULL)
            read_type(&r, program->supplied.items[i]->result, false);
    if (program->world != NULL)
        read_parameters(&r, program->world->creation.run);
    EACH (i, program->locations) {
        EACH (j, program->locations.items[i]->keys)
            read_type(&r, program->locations.items[i]->keys.items[j], false);
        if (program->locations.items[i]->visibility == IR_SETTABLE)
            read_type(&r, ir_plain(program->locations.items[i]->type), false);
    }
    if (r.reads_literals && program->quotes == NULL) {
        lower_quotes(l);
        lower_vocabulary(l);
    }
    lower_waiting_bodies(l);
}
