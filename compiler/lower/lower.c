/* What the lowering of every notation starts from. */
#include "compiler/lower/lowering.h"

void lower_start(Lowering *l, const Symbol *symbol) {
    IrLocation *location = location_of(l, symbol);
    if (symbol->start == NULL)
        return;
    Partial start = lower_term(l, symbol->start);
    if (symbol->scope != NULL) {
        start = split(l, start);
        require_defined(l, start, symbol->start->span, "the variable has no starting value");
    }
    const IrExpr *value = whole(l, start, location->type), *core = ir_core(value);
    if (!value->may_fail && (core->op == IR_INT || core->op == IR_REAL || core->op == IR_CONSTANT))
        location->start = value;
    ir_add_write(l->arena, l->block, IR_START, location, ir_list(l->arena, value, NULL, NULL));
}

IrFunction *enter_step(Lowering *l, const char *name) {
    IrFunction *function = ir_function(l->program, IR_STEP, name, (Span){0});
    function->result = &ir_type_any;
    enter_function(l, function);
    return function;
}

void lower_queries(Lowering *l) {
    EACH (i, l->model->script) {
        const Command *command = &l->model->script.items[i];
        const Term *term = command->rule != NULL ? command->rule->term : command->term;
        IrStep step = {command->text, .role = IR_QUERY};
        if (term != NULL) {
            step.run = enter_step(l, arena_format(l->arena, "%zu", i + 1));
            step.result = lower_type(l, command->result);
            Partial value = lower_term(l, term);
            const IrExpr *result = whole(l, value, partial_type(l, value));
            ir_add(l->arena, l->block, IR_RETURN, ir_box(l->arena, result));
        }
        PUSH(l->arena, l->program->script, step);
    }
}

IrProgram *lower_model(Diagnostics *diag, const Model *model, const LowerOptions *options) {
    Arena *arena = diag->arena;
    IrProgram *program =
        NEW(arena, IrProgram, arena, model->main->unit->name.name, .is_library = options->library);
    Lowering l = {arena, diag, model, options, .program = program};
    program->is_hosted = options->hosted;
    program->has_lines = options->has_lines;
    program->script_names_objects = model->names_objects;
    if (options->explore != NULL)
        program->exploration =
            NEW(arena, IrExploration,
                .site = site_at(&l, IR_FAULT_ASSERTION, model->main->unit->name.span, NULL));
    analyse_definedness(&l);
    program->starter = ir_function(program, options->library ? IR_PROCEDURE : IR_STARTER,
                                   options->library ? "start" : "machine", (Span){0});
    program->starter->is_root = true;
    if (model->main->chart != NULL)
        lower_chart(&l);
    else if (model->main->module != NULL)
        lower_module(&l);
    else if (model->world != NULL)
        lower_world(&l);
    else if (options->library)
        lower_firmware(&l);
    else
        lower_asm(&l);
    if (options->hosted)
        lower_setters(&l);
    lower_reading(&l);
    if (options->library)
        require_freestanding(&l);
    if (options->explore != NULL && diag->errors == 0)
        finish_exploration(&l);
    return program;
}
