/* The main module as a machine of the IR: what it exports are the steps. */
#include "compiler/lower/lowering.h"

static void lower_starts(Lowering *l) {
    Machines modules = l->model->modules;
    enter_function(l, l->program->starter);
    EACH (i, modules)
        EACH (j, modules.items[i]->symbols)
            if (modules.items[i]->symbols.items[j]->kind == SYMBOL_DYNAMIC)
                location_of(l, modules.items[i]->symbols.items[j]);
    EACH (i, modules)
        if (modules.items[i]->start != NULL)
            deliver(l, modules.items[i]->start, (Destination){0});
    /* A value is computed when it is first needed; what fails should fail at the start. */
    EACH (i, modules) {
        EACH (j, modules.items[i]->symbols) {
            const Symbol *symbol = modules.items[i]->symbols.items[j];
            if (symbol->kind == SYMBOL_VALUE && !symbol->is_constant &&
                !symbol->word.span.source->is_built_in)
                give(l, call_symbol(l, symbol, (IrExprs){0}), (Destination){0});
        }
    }
}

/* Makes the current function a call of the symbol with the function's own arguments. */
static const IrExpr *forward_to(Lowering *l, const Symbol *symbol, bool is_read) {
    IrExprs arguments = add_parameters(l, l->function, symbol);
    for (size_t i = 0; i < arguments.count && is_read; i++)
        l->function->parameters.items[i]->type =
            readable_type(l, symbol->parameters.items[i], symbol->word.span);
    return call_symbol(l, symbol, arguments);
}

static void finish_step(Lowering *l, const IrExpr *value, bool has_value) {
    if (!has_value)
        give(l, value, (Destination){0});
    give(l, ir_box(l->arena, has_value ? value : ir_undef(l->arena, &ir_type_int)),
         (Destination){.kind = TO_CALLER});
}

static void lower_export(Lowering *l, const Export *export) {
    const Symbol *symbol = export->symbol;
    bool changes_state = symbol->kind == SYMBOL_OPERATION && !symbol->is_pure;
    bool has_value = symbol->result != &type_void;
    IrStep step = {symbol->word.name, changes_state ? IR_ACTION : IR_QUERY,
                   .result = has_value ? lower_type(l, symbol->result) : NULL};
    if (changes_state && symbol->guard != NULL) {
        step.guard = ir_function(l->program, IR_GUARD, step.name, symbol->word.span);
        step.guard->result = &ir_type_bool;
        enter_function(l, step.guard);
        give(l, forward_to(l, symbol->guard, false), (Destination){.kind = TO_CALLER});
    }
    step.run = enter_step(l, step.name);
    finish_step(l, forward_to(l, symbol, true), has_value);
    explore_step(l, &step, export->arguments, symbol->word.span);
    PUSH(l->arena, l->program->steps, step);
}

static void lower_command(Lowering *l, const Command *command, size_t number) {
    IrStep step = {command->text, command->changes_state ? IR_ACTION : IR_QUERY,
                   command->result != NULL ? &ir_type_any : NULL,
                   .run = enter_step(l, arena_format(l->arena, "%zu", number))};
    finish_step(l, lower_value(l, command->term), command->result != NULL);
    PUSH(l->arena, l->program->script, step);
}

void lower_module(Lowering *l) {
    const Model *model = l->model;
    lower_quotes(l);
    l->is_total = l->program->speaks_vdm = true;
    lower_starts(l);
    EACH (i, model->script)
        lower_command(l, &model->script.items[i], i + 1);
    for (size_t i = 0; i < model->main->exports.count && model->script.count == 0; i++)
        lower_export(l, &model->main->exports.items[i]);
    if (model->script.count == 0 || model->parses_values)
        lower_vocabulary(l);
    lower_waiting_bodies(l);
    l->program->recurs_deeply = true;
}
