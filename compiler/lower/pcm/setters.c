/* A hosted library has no prompt to give the extern functions of its charts their values, so it has
 * a step for each that does. */
#include "compiler/lower/lowering.h"

static void add_setter(Lowering *l, IrLocation *location) {
    const char *name = arena_format(l->arena, "set_%s", location->name);
    IrFunction *function = enter_step(l, name);
    IrExprs operands = {0};
    for (size_t i = 0; i <= location->keys.count; i++) {
        bool is_key = i < location->keys.count;
        IrLocal *parameter =
            ir_new_local(l->arena, function, is_key ? "argument" : "value",
                         is_key ? location->keys.items[i] : ir_plain(location->type));
        PUSH(l->arena, function->parameters, parameter);
        const IrExpr *value = ir_local(l->arena, parameter);
        PUSH(l->arena, operands, is_key ? value : whole(l, total(value), location->type));
    }
    ir_add_write(l->arena, l->block, IR_STORE, location, operands);
    ir_add(l->arena, l->block, IR_RETURN, ir_box(l->arena, ir_undef(l->arena, &ir_type_int)));
    PUSH(l->arena, l->program->steps, ((IrStep){name, IR_ACTION, .run = function}));
}

void lower_setters(Lowering *l) {
    EACH (i, l->program->locations)
        if (l->program->locations.items[i]->visibility == IR_SETTABLE)
            add_setter(l, l->program->locations.items[i]);
}
