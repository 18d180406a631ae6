/* The order of checking, and the choice of the main unit. */
#include "compiler/sema/classes/classes.h"
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/disco/system.h"
#include "compiler/sema/pcm/chart.h"
#include "compiler/syntax/parsers.h"
#include "compiler/syntax/print.h"

static void check_file_imports(Sema *sema, const Unit *unit) {
    EACH (i, unit->literals) {
        Word word = unit->literals.items[i];
        if (find_global(sema, word.name) == NULL && map_get(&sema->modules, word.name) == NULL)
            diag_error(sema->diag, word.span, "unknown unit '%s', and no file %s.spec is found%s",
                       word.name, word.name, suggest_unit(sema, word.name, false));
    }
}

/* A generic machine goes first, so that its own faults are not blamed on an instance. */
static void check_machines(Sema *sema, bool generic) {
    EACH (i, sema->global_list) {
        Machine *machine = sema->global_list.items[i]->machine;
        if (machine != NULL && machine->module == NULL && machine->unit->disco == NULL &&
            (machine->unit->parameters.count > 0) == generic)
            check_machine(sema, machine);
    }
}

static void check_units(Sema *sema) {
    EACH (i, sema->units)
        if (sema->units.items[i]->kind == UNIT_IMPORT)
            check_file_imports(sema, sema->units.items[i]);
    if (sema->vdm != NULL)
        check_modules(sema);
    else
        complete_globals(sema);
    EACH (i, sema->model->classes)
        if (sema->model->classes.items[i]->machine->outer != NULL)
            prepare_machine(sema, sema->model->classes.items[i]->machine->outer);
    EACH (i, sema->model->symbols)
        define_symbol(sema, sema->model->symbols.items[i]);
    check_machines(sema, true);
    check_machines(sema, false);
    if (sema->disco != NULL)
        check_disco_units(sema);
}

/* What needs the equations of every symbol. */
static void analyse(Sema *sema) {
    Symbols symbols = sema->model->symbols;
    EACH (i, symbols)
        evaluate_symbol(sema, symbols.items[i]);
    EACH (i, sema->unbounded)
        find_bounds(sema, &sema->unbounded.items[i]);
    EACH (i, symbols) {
        Symbol *symbol = symbols.items[i];
        Checker c = checker_enter(sema, symbol->machine);
        check_coverage(sema, symbol);
        check_start_is_static(sema, symbol);
        EACH (j, symbol->equations)
            if (symbol->equations.items[j].rule != NULL)
                warn_of_clashes(sema, symbol->equations.items[j].rule);
        checker_leave(&c);
    }
}

/* A creation goes before a system, which cannot run by itself. */
static int fitness_as_main(const Global *global) {
    if (global->machine == NULL || global->unit->parameters.count > 0)
        return 0;
    return global->unit->kind == UNIT_SYSTEM ? 1 : 2;
}

static bool is_library_copy(const Global *global) {
    return global->machine != NULL && global->machine->is_built_in;
}

/* The last machine of the last file that has units, or else that file's last unit. */
static const Global *default_main(const Sema *sema) {
    const Global *chosen = NULL;
    EACH (i, sema->global_list) {
        const Global *global = sema->global_list.items[i];
        const Source *source = global->unit->name.span.source;
        if (source->order < sema->given_sources && !(chosen != NULL && is_library_copy(global)) &&
            (chosen == NULL || source != chosen->unit->name.span.source ||
             fitness_as_main(global) >= fitness_as_main(chosen)))
            chosen = global;
    }
    return chosen;
}

static Machine *machine_of_data(Sema *sema, const Global *global) {
    Machine *machine = NEW(sema->arena, Machine, .unit = global->unit, .prepared = FINISHED);
    Symbols operations = {0};
    if (global->constant != NULL)
        PUSH(sema->arena, operations, global->constant);
    else if (global->type->nominal != NULL)
        operations = global->type->nominal->operations;
    EACH (i, operations)
        PUSH(sema->arena, machine->exports,
             ((Export){operations.items[i]->word, .symbol = operations.items[i]}));
    return machine;
}

static const Global *find_main(Sema *sema) {
    const char *name = sema->input->main;
    if (name == NULL)
        return default_main(sema);
    const Global *global = find_global(sema, context_name(sema->context, name));
    return global != NULL ? global : find_disco_unit(sema, name);
}

static bool has_wanted_main(Sema *sema) {
    const Global *main =
        sema->input->wants_main && sema->diag->errors == 0 ? find_main(sema) : NULL;
    return main != NULL && main->unit->parameters.count == 0 && main->unit->kind != UNIT_MODULE;
}

/* Returns NULL, or what is wrong with the command line. */
static const char *choose_main(Sema *sema) {
    const char *name = sema->input->main;
    const Global *global = find_main(sema);
    if (global == NULL && name != NULL)
        return arena_format(sema->arena, "there is no unit '%s'%s", name,
                            suggest_unit(sema, name, false));
    if (global == NULL) {
        diag_error(sema->diag, (Span){sema->last_given, 0, 0}, "the file has no unit to run");
    } else if (global->unit->parameters.count > 0) {
        diag_error(sema->diag, global->unit->name.span,
                   "'%s' is generic, so only an instance of it can be the main unit",
                   global->unit->name.name);
    } else {
        sema->model->main =
            global->machine != NULL ? global->machine : machine_of_data(sema, global);
    }
    return NULL;
}

static void add_needed(Sema *sema, Machine *machine, Map *seen) {
    if (map_get(seen, machine) != NULL)
        return;
    map_put(sema->arena, seen, machine, machine);
    /* A chart has its own copy of each part. */
    for (size_t i = 0; i < machine->imports.count && machine->chart == NULL; i++)
        add_needed(sema, machine->imports.items[i], seen);
    PUSH(sema->arena, sema->model->machines, machine);
}

/* A class's equations may use the machine of their file, and those that the file imports. */
static void find_needed(Sema *sema) {
    Map seen = {0};
    Model *model = sema->model;
    for (size_t i = 0; i < model->classes.count && model->main->chart == NULL; i++) {
        const Machine *own = model->classes.items[i]->machine;
        EACH (j, own->imports)
            add_needed(sema, own->imports.items[j], &seen);
        if (own->outer != NULL)
            add_needed(sema, own->outer, &seen);
    }
    add_needed(sema, model->main, &seen);
}

static void check_command(Sema *sema, size_t index) {
    const char *text = sema->input->commands.items[index];
    const Source *source = command_source(sema, index);
    bool in_chart = sema->model->main->chart != NULL;
    if (in_chart && is_chart_command(sema->model->main, text)) {
        PUSH(sema->arena, sema->model->script, ((Command){.text = text}));
        return;
    }
    const Expr *expr = sema->context->parsers->expression(sema->context, source, in_chart);
    Checker c = checker_enter(sema, sema->model->main);
    sema->diag->context = NULL;
    Wanted wanted = {NULL, NULL};
    Command command = {.text = expr_text(sema->arena, expr), .changes_state = is_rule(&c, expr)};
    if (in_chart && command.changes_state)
        diag_error(sema->diag, expr->span, "a PCM changes by its events only");
    command.rule =
        gives_result(&c, expr) ? check_transition(&c, expr, &wanted) : check_rule(&c, expr);
    command.result = wanted.type;
    checker_leave(&c);
    PUSH(sema->arena, sema->model->script, command);
}

static void prepare_modules(Sema *sema) {
    instantiate_modules(sema);
    const Global *main = find_main(sema);
    if (main != NULL && main->unit->kind == UNIT_MODULE)
        read_module_commands(sema);
    load_libraries(sema);
}

Model *sema_check(Context *context, const SemaInput *input, const char **problem) {
    Model *model = NEW_ARRAY(context->arena, Model, 1);
    Sema sema = {context, context->arena, context->diag, input, .model = model};
    if (!load_units(&sema, problem))
        return *problem != NULL ? NULL : model;
    declare_globals(&sema);
    if (sema.vdm != NULL)
        prepare_modules(&sema);
    if (sema.disco != NULL)
        read_disco_commands(&sema);
    check_units(&sema);
    if (input->needs_main || input->main != NULL || input->commands.count > 0 ||
        has_wanted_main(&sema))
        *problem = choose_main(&sema);
    if (model->main != NULL && model->main->module != NULL) {
        check_module_commands(&sema);
        bound_arguments(&sema);
    } else if (model->main != NULL && model->main->unit->disco != NULL) {
        choose_world(&sema);
    } else if (model->main != NULL) {
        find_needed(&sema);
        EACH (i, input->commands)
            check_command(&sema, i);
    }
    finish_classes(&sema);
    if (sema.vdm != NULL) {
        finish_modules(&sema);
        cross_records(&sema);
    }
    analyse(&sema);
    analyse_charts(&sema);
    if (model->main != NULL && model->main->module == NULL)
        bound_arguments(&sema);
    model->units = sema.units;
    return *problem != NULL && context->diag->errors == 0 ? NULL : model;
}

void print_interface(Arena *arena, SpText *text, const Model *model) {
    if (model->main->module != NULL) {
        print_module_interface(arena, text, model->main);
        return;
    }
    if (model->world != NULL)
        print_system_interface(arena, text, model->world);
    if (model->main->chart != NULL)
        print_chart_interface(text, model->main->chart);
    EACH (i, model->main->exports) {
        const Export *export = &model->main->exports.items[i];
        const Symbol *symbol = export->symbol;
        sp_text_format(text, "%s.%s", model->main->unit->name.name, export->word.name);
        EACH (j, symbol->parameters)
            sp_text_format(text, "%s %s", j == 0 ? ":" : ",", symbol->parameters.items[j]->name);
        bool arrow = symbol->parameters.count > 0 || symbol->kind == SYMBOL_PROCEDURE;
        if (symbol->result != NULL)
            sp_text_format(text, "%s %s%s", symbol->parameters.count == 0 ? ":" : "",
                           arrow ? "-> " : "", symbol->result->name);
        sp_text_put(text, "\n");
    }
}
