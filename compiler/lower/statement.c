/* Statements that change the state at once, and the ways out of them. An exception is a flag that
 * is tested after each call that may set it, so every function releases its objects as usual. */
#include "compiler/lower/lowering.h"

static void lower_effect(Lowering *l, const Term *term) {
    deliver(l, term, (Destination){0});
}

static const IrExpr *signal_op(Lowering *l, IrOp op, const IrExpr *operand, const IrSite *site) {
    const IrType *type =
        op == IR_CATCH
            ? ir_optional(l->arena, NEW(l->arena, IrType, IR_TYPE_TUPLE, .name = "exception"))
            : &ir_type_bool;
    return ir_checked_op(l->arena, op, type, operand, NULL, site);
}

static void add_signal(Lowering *l, IrOp op, const IrExpr *operand, const IrSite *site) {
    ir_add(l->arena, l->block, IR_EVAL, signal_op(l, op, operand, site));
}

/* Goes to where a pending exception is dealt with. Only an operation passes it on. */
static void unwind(Lowering *l, IrLabel *handler) {
    const IrType *result = l->function->result;
    if (handler != NULL)
        add_leave(l, handler);
    else if (l->function->kind != IR_PROCEDURE)
        add_signal(l, IR_UNCAUGHT, NULL, NULL);
    else
        ir_add(l->arena, l->block, IR_RETURN, result != NULL ? zero_of(l, result) : NULL);
}

void unwind_if_raised(Lowering *l) {
    IrBlock *outer = l->block;
    open_if(l, signal_op(l, IR_RAISED, NULL, NULL));
    unwind(l, l->jumps.handler);
    l->block = outer;
}

/* `value` is NULL if there is none. */
static void add_return(Lowering *l, const IrExpr *value) {
    Returning returning = l->jumps.returning;
    if (value != NULL)
        give(l, value, returning.to);
    if (returning.flag != NULL)
        assign(l, returning.flag, ir_bool(true));
    if (returning.label != NULL)
        add_leave(l, returning.label);
    else if (value == NULL)
        ir_add(l->arena, l->block, IR_RETURN, NULL);
}

static void lower_return(Lowering *l, const Term *term) {
    if (term->arguments.count > 0)
        deliver(l, term->arguments.items[0], l->jumps.returning.to);
    if (!ir_leaves(*l->block))
        add_return(l, NULL);
}

/* The statement as a block of its own, which `jumps` says how to leave. */
static IrBlock lower_region(Lowering *l, const Term *term, Jumps jumps) {
    IrBlock block = {0};
    IrBlock *outer = enter_block(l, &block);
    Jumps around = l->jumps;
    l->jumps = jumps;
    lower_effect(l, term);
    l->jumps = around;
    l->block = outer;
    return block;
}

void deliver_body(Lowering *l, const Term *term, Destination to) {
    Jumps jumps = l->jumps;
    jumps.returning =
        (Returning){to, .label = to.kind != TO_CALLER ? new_label(l, "returned") : NULL};
    IrBlock block = lower_region(l, term->arguments.items[0], jumps);
    IrBlock *outer = enter_block(l, &block);
    if (term->type != &type_void && !ir_leaves(block))
        fail_if(l, ir_bool(true),
                site_at(l, IR_FAULT_UNDEFINED, term->span,
                        arena_format(l->arena, "'%s' has come to its end without returning a value",
                                     term->symbol->word.name)),
                (IrExprs){0});
    l->block = outer;
    add_labelled(l, to.kind != TO_CALLER ? jumps.returning.label : new_label(l, ""), block);
}

/* As in VDMJ, what the second statement returns replaces a result, but not an exception. */
static void lower_always(Lowering *l, const Term *term) {
    const IrType *type = l->jumps.returning.to.kind == TO_LOCAL ? l->jumps.returning.to.local->type
                         : l->jumps.returning.to.kind == TO_CALLER ? l->function->result
                                                                   : NULL;
    IrLocal *result = type != NULL ? new_mutable(l, "result", type, NULL) : NULL;
    IrLocal *returned = new_mutable(l, "returned", &ir_type_bool, ir_bool(false));
    Jumps jumps = l->jumps;
    jumps.handler = new_label(l, "always");
    jumps.returning =
        (Returning){{result != NULL ? TO_LOCAL : TO_NOWHERE, result}, jumps.handler, returned};
    add_labelled(l, jumps.handler, lower_region(l, term->arguments.items[0], jumps));
    const IrExpr *pending = remember(l, "pending", signal_op(l, IR_CATCH, NULL, NULL));
    jumps.handler = l->jumps.handler;
    jumps.returning.label = new_label(l, "done");
    add_labelled(l, jumps.returning.label, lower_region(l, term->arguments.items[1], jumps));
    add_signal(l, IR_RAISE_AGAIN, pending, NULL);
    unwind_if_raised(l);
    IrBlock *outer = l->block;
    open_if(l, ir_local(l->arena, returned));
    add_return(l, result != NULL ? ir_local(l->arena, result) : NULL);
    l->block = outer;
}

/* Runs `term` with exceptions going to `handler`, which is where the next statement stands.
 * Returns whether there may be any. */
static bool lower_guarded(Lowering *l, const Term *term, Jumps jumps, IrLabel *done) {
    IrBlock block = lower_region(l, term, jumps);
    IrBlock *outer = enter_block(l, &block);
    add_leave(l, done);
    l->block = outer;
    bool may_raise = jumps.handler->uses > 0;
    add_labelled(l, jumps.handler, block);
    return may_raise;
}

/* In `tixe`, what the handlers raise is handled in turn. */
static void lower_trap(Lowering *l, const Term *term) {
    IrLabel *done = new_label(l, "handled");
    IrBlock block = {0};
    IrBlock *outer = enter_block(l, &block);
    Jumps jumps = l->jumps;
    jumps.handler = new_label(l, "raised");
    if (lower_guarded(l, term->arguments.items[0], jumps, done)) {
        if (term->kind == TERM_TIXE)
            open_loop(l, IR_LOOP, (IrExprs){0});
        jumps.caught = remember(l, "caught", signal_op(l, IR_CATCH, NULL, NULL));
        jumps.outer_handler = l->jumps.handler;
        jumps.handler = term->kind == TERM_TIXE ? new_label(l, "raised") : l->jumps.handler;
        bind_to(l, term->variable, lower_field(l, ir_unwrap(l->arena, jumps.caught), 0, &type_any));
        if (term->kind == TERM_TIXE)
            lower_guarded(l, term->arguments.items[1], jumps, done);
        else
            ir_splice(l->arena, l->block, lower_region(l, term->arguments.items[1], jumps));
    }
    l->block = outer;
    add_labelled(l, done, block);
}

static void lower_exit(Lowering *l, const Term *term) {
    if (term->kind == TERM_PASS_ON) {
        add_signal(l, IR_RAISE_AGAIN, l->jumps.caught, NULL);
        unwind(l, l->jumps.outer_handler);
        return;
    }
    const IrExpr *value = term->arguments.count > 0 ? lower_value(l, term->arguments.items[0])
                                                    : ir_undef(l->arena, &ir_type_int);
    add_signal(l, IR_RAISE, ir_box(l->arena, value),
               site_at(l, IR_FAULT_UNDEFINED, term->span, NULL));
    unwind(l, l->jumps.handler);
}

static void store(Lowering *l, IrStmtKind kind, const Term *target, const IrExpr *value) {
    const IrExpr *place = lower_storage(l, target);
    value = value != NULL ? whole(l, total(value), place->type) : zero_of(l, place->type);
    if (place->op == IR_LOCAL)
        assign(l, place->local, value);
    else
        ir_add_write(l->arena, l->block, kind, place->location,
                     ir_list(l->arena, value, NULL, NULL));
}

const IrExpr *lower_take(Lowering *l, const Term *term) {
    const IrExpr *value = remember(l, NULL, lower_value(l, term->arguments.items[0]));
    store(l, IR_STORE, term->arguments.items[0], NULL);
    return value;
}

static void lower_declaration(Lowering *l, const Term *term) {
    const IrType *type = lower_type(l, term->variable->type);
    const IrExpr *start = term->arguments.count > 0 ? lower_value(l, term->arguments.items[0])
                                                    : ir_undef(l->arena, type);
    IrLocal *local = new_mutable(l, term->variable->word.name,
                                 term->arguments.count > 0 ? type : start->type, start);
    bind_to(l, term->variable, ir_local(l->arena, local));
}

static void lower_stepping(Lowering *l, const Term *term, const IrExpr *const *bounds) {
    Arena *arena = l->arena;
    const IrExpr *last = bounds[1], *step = bounds[2], *zero = ir_int(arena, 0);
    fail_if(l, ir_test(arena, IR_EQ, step, zero),
            site_at(l, IR_FAULT_RANGE, term->arguments.items[2]->span,
                    "a loop with the step 0 would never end"),
            (IrExprs){0});
    IrLocal *counter = new_mutable(l, "next", &ir_type_int, bounds[0]);
    const IrExpr *next = ir_local(arena, counter);
    open_loop(l, IR_LOOP, (IrExprs){0});
    break_if(l, ir_cond(arena, ir_test(arena, IR_GT, step, zero), ir_test(arena, IR_GT, next, last),
                        ir_test(arena, IR_LT, next, last)));
    IrLocal *index = ir_new_local(arena, l->function, term->variable->word.name,
                                  lower_type(l, term->variable->type));
    ir_add_local(arena, l->block, IR_LET, index, next);
    bind_to(l, term->variable, ir_local(arena, index));
    lower_effect(l, term->arguments.items[3]);
    assign(l, counter,
           ir_checked_op(arena, IR_ADD, &ir_type_int, next, step,
                         site_at(l, IR_FAULT_ARITHMETIC, term->arguments.items[2]->span, NULL)));
}

static void lower_for_index(Lowering *l, const Term *term) {
    const IrExpr *bounds[3];
    for (size_t i = 0; i < 3; i++)
        bounds[i] = remember(l, NULL, lower_value(l, term->arguments.items[i]));
    if (bounds[2]->op != IR_INT || bounds[2]->integer != 1) {
        lower_stepping(l, term, bounds);
        return;
    }
    bind_to(l, term->variable,
            open_range(l, term->variable->word.name, bounds[0], bounds[1], ir_bool(true)));
    lower_effect(l, term->arguments.items[3]);
}

static void lower_loop(Lowering *l, const Term *term) {
    IrBlock *outer = l->block;
    if (term->kind == TERM_FOR_INDEX) {
        lower_for_index(l, term);
    } else if (term->kind == TERM_FOR) {
        open_generator(l, term->generator, &(Iteration){.go_on = ir_bool(true)});
        lower_effect(l, term->arguments.items[0]);
    } else {
        open_loop(l, IR_LOOP, (IrExprs){0});
        break_if(l, lower_test(l, term->arguments.items[0], false));
        lower_effect(l, term->arguments.items[1]);
    }
    l->block = outer;
}

static void lower_block(Lowering *l, const Term *term) {
    EACH (i, term->arguments)
        lower_effect(l, term->arguments.items[i]);
}

static void lower_assignment(Lowering *l, const Term *term) {
    store(l, term->kind == TERM_START ? IR_START : IR_STORE, term->arguments.items[0],
          lower_value(l, term->arguments.items[1]));
}

bool lower_statement(Lowering *l, const Term *term) {
    static void (*const lowerings[TERM_FOR + 1])(Lowering *, const Term *) = {
        [TERM_BLOCK] = lower_block,       [TERM_DECLARE] = lower_declaration,
        [TERM_ASSIGN] = lower_assignment, [TERM_START] = lower_assignment,
        [TERM_WHILE] = lower_loop,        [TERM_FOR_INDEX] = lower_loop,
        [TERM_FOR] = lower_loop,          [TERM_RETURN] = lower_return,
        [TERM_EXIT] = lower_exit,         [TERM_PASS_ON] = lower_exit,
        [TERM_ALWAYS] = lower_always,     [TERM_TRAP] = lower_trap,
        [TERM_TIXE] = lower_trap};
    if (lowerings[term->kind] != NULL)
        lowerings[term->kind](l, term);
    return lowerings[term->kind] != NULL;
}
