/* Packs the statements of a library, and then its declarations. The functions are packed in rounds,
 * from their original bodies, until what slots.c infers stays the same. */
#include "compiler/lower/packed/packed.h"

static IrBlock pack_block(Packer *p, IrBlock block);

static IrExprs flow_into_each(Packer *p, IrExprs values, IrTypes types, const IrType *last) {
    IrExprs packed = {0};
    EACH (i, values) {
        const IrExpr *value = flow_into(p, NULL, i < types.count ? types.items[i] : last,
                                        pack_term(p, values.items[i]));
        PUSH(p->arena, packed, value);
    }
    return packed;
}

static const IrExpr *pack_binding(Packer *p, const IrLocal *local, const IrExpr *value) {
    if (local->is_mutable)
        return flow_into(p, local, local->type, pack_term(p, value));
    value = pack_unboxed(p, value);
    note_local(p, local, value->type);
    return value;
}

static IrExprs pack_operands(Packer *p, const IrStmt *stmt) {
    const IrFunction *function = p->l->function;
    if (stmt->operands.count == 0)
        return stmt->operands;
    const IrExpr *first = stmt->operands.items[0];
    if (stmt->kind == IR_LET || stmt->kind == IR_ASSIGN)
        return ir_list(p->arena, pack_binding(p, stmt->locals.items[0], first), NULL, NULL);
    if (stmt->kind == IR_RETURN)
        return ir_list(p->arena, flow_into(p, function, function->result, pack_term(p, first)),
                       NULL, NULL);
    if (stmt->location != NULL)
        return flow_into_each(p, stmt->operands,
                              stmt->kind == IR_START ? (IrTypes){0} : stmt->location->keys,
                              stmt->location->type);
    if (stmt->event != NULL)
        return flow_into_each(p, stmt->operands, stmt->event->parameters, NULL);
    return ir_map_list(p->arena, stmt->operands, pack_term, p);
}

/* Whether a number between the type's bounds is a value of it. */
static const IrExpr *is_value(Packer *p, const IrExpr *number, const IrType *type) {
    if (type->packing != NULL)
        return call_helper(p, (IrHelper){IR_HELPER_VALID, .packing = type->packing}, &ir_type_bool,
                           ir_list(p->arena, number, NULL, NULL));
    const IrExpr *found = ir_bool(type->members == NULL);
    for (size_t i = 0; i < type->member_count; i++)
        found = ir_or(p->arena, found,
                      ir_test(p->arena, IR_EQ, number, ir_int(p->arena, type->members[i])));
    return found;
}

/* Opens a loop over the numbers between the type's bounds, or over a sparse list's members. */
static const IrExpr *open_numbers(Packer *p, const IrType *type, const IrExpr *go_on) {
    const IrType *set =
        type->members != NULL
            ? packed_set(p->l, type,
                         arena_format(p->arena, "Set(%s)", type->name != NULL ? type->name : "Int"))
            : NULL;
    if (set == NULL || !set->packing->is_sparse)
        return open_range(p->l, NULL, ir_int(p->arena, type->low), ir_int(p->arena, type->high),
                          go_on);
    const IrExpr *bit = open_range(p->l, NULL, ir_int(p->arena, 0),
                                   ir_int(p->arena, (int64_t)type->member_count - 1), go_on);
    return remember(p->l, NULL,
                    call_helper(p, (IrHelper){IR_HELPER_MEMBER, .packing = set->packing}, type,
                                ir_list(p->arena, bit, NULL, NULL)));
}

/* Runs over the elements of a set, or without one over the values of the variable's type. */
static void pack_loop(Packer *p, const IrStmt *loop, const IrExpr *set) {
    Lowering *l = p->l;
    IrLocal *variable = loop->locals.items[0];
    const IrType *type = set != NULL ? set->type->packing->element : packed_type(l, variable->type);
    IrBlock *outer = l->block;
    set = set != NULL ? remember(l, NULL, set) : NULL;
    const IrExpr *number = open_numbers(p, type, LAST(loop->operands));
    open_if(l, set != NULL ? set_has(p, set, number) : is_value(p, number, type));
    IrExpr *value =
        arena_copy(p->arena, ir_op(p->arena, IR_CAST, type, number, NULL), sizeof *value);
    value->type = type;
    if (variable->type->kind == IR_TYPE_REAL)
        type = variable->type;
    map_put(p->arena, &p->slots, variable, type);
    ir_add_local(p->arena, l->block, IR_LET, variable, held_as(p, value, type));
    ir_splice(p->arena, l->block, pack_block(p, loop->body));
    l->block = outer;
}

/* Returns whether the loop needs no collection on the heap. */
static bool pack_for_each(Packer *p, const IrStmt *loop) {
    if (loop->operands.items[0]->op == IR_ZERO) {
        pack_loop(p, loop, NULL);
        return true;
    }
    const IrExpr *set = pack_term(p, loop->operands.items[0]);
    if (is_packed_set(set->type) && set->type != p->no_set)
        pack_loop(p, loop, set);
    return is_packed_set(set->type);
}

static void note_counter(Packer *p, const IrStmt *loop) {
    int64_t low = loop->operands.items[0]->type->low, high = loop->operands.items[1]->type->high;
    note_local(p, loop->locals.items[0], ir_range(p->arena, low, high < low ? low : high));
}

static IrBlock pack_block(Packer *p, IrBlock block) {
    IrBlock packed = {0}, *outer = enter_block(p->l, &packed);
    Span around = p->span;
    EACH (i, block) {
        IrStmt *stmt = arena_copy(p->arena, block.items[i], sizeof *stmt);
        IrMark mark = ir_mark(&packed);
        p->span = stmt->span.source != NULL ? stmt->span : around;
        if (stmt->kind == IR_FOR_EACH && pack_for_each(p, stmt)) {
            ir_place(mark, stmt->span);
            continue;
        }
        stmt->operands = pack_operands(p, stmt);
        if (stmt->kind == IR_FOR_RANGE)
            note_counter(p, stmt);
        stmt->body = pack_block(p, stmt->body);
        stmt->otherwise = pack_block(p, stmt->otherwise);
        PUSH(p->arena, packed, stmt);
    }
    p->span = around;
    p->l->block = outer;
    return packed;
}

static void retype_locals(Packer *p, IrLocals locals) {
    EACH (i, locals)
        locals.items[i]->type = slot_type(p, locals.items[i], locals.items[i]->type);
}

static void retype_statement(void *packer, IrStmt *stmt) {
    retype_locals(packer, stmt->locals);
}

static void retype(Packer *p, const IrType **type) {
    if (*type != NULL)
        *type = slot_type(p, NULL, *type);
}

static void retype_signatures(Packer *p, IrSignatures signatures) {
    EACH (i, signatures) {
        retype(p, &signatures.items[i]->result);
        EACH (j, signatures.items[i]->parameters)
            retype(p, &signatures.items[i]->parameters.items[j]);
    }
}

static void retype_declarations(Packer *p, IrProgram *program) {
    EACH (i, program->locations) {
        IrLocation *location = program->locations.items[i];
        location->start = ir_holds_object(location->type) ? NULL : location->start;
        retype(p, &location->type);
        EACH (j, location->keys)
            retype(p, &location->keys.items[j]);
    }
    EACH (i, program->steps)
        retype(p, &program->steps.items[i].result);
    if (program->reactive == NULL)
        return;
    retype_signatures(p, program->reactive->triggers);
    retype_signatures(p, program->reactive->outputs);
    retype_signatures(p, program->reactive->externs);
}

static void pack_round(Packer *p, IrBlock *bodies, size_t count) {
    Lowering *l = p->l;
    p->widened = false;
    for (size_t i = 0; i < count; i++) {
        IrFunction *function = l->program->functions.items[i];
        p->span = function->span.source != NULL ? function->span : l->model->main->unit->name.span;
        p->is_given_up = false;
        enter_function(l, function);
        bodies[i] = pack_block(p, function->body);
    }
}

void pack_values(Lowering *l) {
    IrProgram *program = l->program;
    size_t count = program->functions.count;
    IrBlock *bodies = NEW_ARRAY(l->arena, IrBlock, count);
    IrPacking *nothing = NEW(l->arena, IrPacking, .element = ir_range(l->arena, 0, 0), .bits = 1);
    nothing->type = NEW(l->arena, IrType, IR_TYPE_INT, "Set", .packing = nothing);
    Packer p = {l, l->arena, nothing->type, .widened = true};
    while (p.widened && l->diag->errors == 0)
        pack_round(&p, bodies, count);
    for (size_t i = 0; i < count; i++) {
        IrFunction *function = program->functions.items[i];
        function->body = bodies[i];
        retype_locals(&p, function->parameters);
        ir_walk(function->body, retype_statement, NULL, &p);
        if (function->result != NULL)
            function->result = slot_type(&p, function, function->result);
    }
    retype_declarations(&p, program);
}
