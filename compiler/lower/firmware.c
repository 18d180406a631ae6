/* A typed ASM as a library without the runtime. C calls its steps directly, and its state must have
 * a fixed size. */
#include "compiler/ir/walk.h"
#include "compiler/lower/lowering.h"

enum { MOST_CELLS = 1 << 20 };

static void require_array(Lowering *l, const Symbol *symbol) {
    const IrLocation *location = location_of(l, symbol);
    uint64_t cells = 1;
    EACH (i, location->keys) {
        const IrType *key = packed_type(l, location->keys.items[i]);
        if (key == NULL || !ir_is_discrete(key) || ir_extent(key) > MOST_CELLS / cells) {
            diag_error(l->diag, symbol->word.span,
                       "'%s' needs the heap, which firmware does not use: its arguments must be "
                       "of finite types, with at most %d points in all",
                       symbol->word.name, MOST_CELLS);
            return;
        }
        cells *= ir_extent(key);
    }
}

static void require_no_objects(Lowering *l, const Type *type, Span span) {
    if (type != NULL && type->kind == TYPE_CLASS)
        diag_error(l->diag, span, "objects of %s need the heap, which firmware does not use",
                   type->name);
}

static void require_plain_signature(Lowering *l, const Symbol *symbol) {
    Span span = symbol->word.span;
    EACH (i, symbol->parameters) {
        require_no_objects(l, symbol->parameters.items[i], span);
        if (symbol->kind != SYMBOL_DYNAMIC)
            require_plain_value(l, lower_type(l, symbol->parameters.items[i]), span);
    }
    require_no_objects(l, symbol->result, span);
    if (symbol->result != NULL)
        require_plain_value(l, lower_type(l, symbol->result), span);
}

static void require_fixed_state(Lowering *l, const Machine *machine) {
    EACH (i, machine->symbols) {
        const Symbol *symbol = machine->symbols.items[i];
        if (symbol->kind != SYMBOL_DYNAMIC || symbol->member_of != NULL)
            continue;
        size_t errors = l->diag->errors;
        require_plain_signature(l, symbol);
        if (l->diag->errors == errors)
            require_array(l, symbol);
    }
}

/* The shell knows the ranges of arguments, but not the invariants of their types. */
static void check_arguments_first(Lowering *l, IrFunction *function, const Symbol *symbol) {
    IrBlock rest = function->body;
    function->body = (IrBlock){0};
    enter_function(l, function);
    EACH (i, symbol->parameters)
        require_invariant(l, ir_bool(true), ir_local(l->arena, function->parameters.items[i]),
                          symbol->parameters.items[i], symbol->word.span);
    ir_splice(l->arena, &function->body, rest);
}

static bool refuses_charts(Lowering *l) {
    EACH (i, l->model->machines) {
        const Machine *machine = l->model->machines.items[i];
        if (machine->chart == NULL)
            continue;
        diag_error(l->diag, machine->unit->name.span,
                   "firmware cannot have the PCM '%s' within a TASM; use --lib, or make the PCM "
                   "firmware of its own",
                   machine->unit->name.name);
        return true;
    }
    return false;
}

static void call_directly(IrStep *step) {
    IrFunction *function = step->run;
    IrStmt *exit = LAST(function->body);
    function->kind = step->role == IR_QUERY ? IR_FUNCTION : IR_PROCEDURE;
    function->is_root = true;
    function->result = NULL;
    if (step->guard != NULL)
        step->guard->kind = IR_FUNCTION; /* which nothing calls */
    step->guard = NULL;
    if (step->result == NULL) {
        function->body.count--;
        return;
    }
    if (exit->operands.items[0]->op == IR_BOX)
        exit->operands = exit->operands.items[0]->operands;
    function->result = exit->operands.items[0]->type;
}

static void require_no_new(void *context, const IrExpr *expr) {
    Lowering *l = context;
    if (expr->op == IR_NEW && l->diag->errors == 0)
        diag_error(l->diag, expr->site->span,
                   "a new object needs the heap, which firmware does not use");
}

void lower_firmware(Lowering *l) {
    IrProgram *program = l->program;
    if (refuses_charts(l))
        return;
    EACH (i, l->model->machines)
        require_fixed_state(l, l->model->machines.items[i]);
    EACH (i, l->model->main->exports)
        require_plain_signature(l, l->model->main->exports.items[i].symbol);
    lower_asm(l);
    EACH (i, program->steps) {
        check_arguments_first(l, program->steps.items[i].run,
                              l->model->main->exports.items[i].symbol);
        call_directly(&program->steps.items[i]);
    }
    lower_waiting_bodies(l);
    EACH (i, program->functions)
        ir_walk(program->functions.items[i]->body, NULL, require_no_new, l);
    if (program->pools.count > 0 && l->diag->errors == 0)
        diag_error(l->diag, l->model->main->unit->name.span,
                   "the objects of %s need the heap, which firmware does not use",
                   program->pools.items[0]->type->name);
}

static const IrSignature *chooser(Lowering *l) {
    if (l->program->supplied.count > 0)
        return l->program->supplied.items[0];
    IrSignature *signature =
        NEW(l->arena, IrSignature, "choose", .result = ir_range(l->arena, 0, UINT32_MAX));
    PUSH(l->arena, signature->parameters, signature->result);
    PUSH(l->arena, signature->parameter_names, "count");
    PUSH(l->arena, l->program->supplied, signature);
    return signature;
}

const IrExpr *draw_from_c(Lowering *l, const IrExpr *count, const IrType *type) {
    const IrSignature *signature = chooser(l);
    const IrSite *site = site_at(l, IR_FAULT_RANGE, l->function->span, NULL);
    IrExprs arguments =
        ir_list(l->arena, ir_check(l->arena, count, signature->result, site), NULL, NULL);
    const IrExpr *drawn = remember(l, NULL,
                                   ir_make(l->arena, (IrExpr){IR_EXTERN, signature->result,
                                                              arguments, .supplied = signature}));
    fail_if(l, ir_test(l->arena, IR_GE, drawn, count), site, (IrExprs){0});
    return ir_check(l->arena, drawn, type, site);
}
