/* The modules of a specification, the names that they declare, and the order of checking. */
#include "compiler/sema/vdm/vdm.h"

Checker enter_module(Sema *sema, Machine *machine, Setting *setting) {
    setting->is_generic |= machine->module->is_generic;
    return (Checker){sema, sema->arena, sema->diag, machine, .setting = setting};
}

const Machine *viewpoint(const Checker *c) {
    return c->setting->is_unrestricted || c->setting->is_instance ? NULL : c->machine;
}

Symbol *new_module_symbol(Sema *sema, Machine *machine, SymbolKind kind, Word word) {
    return NEW(sema->arena, Symbol, kind, word, .machine = machine, .origin = word.name,
               .exhaustive = true);
}

Word prefixed_word(Sema *sema, const char *prefix, Word word) {
    return (Word){context_name(sema->context, arena_format(sema->arena, "%s%s", prefix, word.name)),
                  word.span};
}

Machine *add_module(Sema *sema, const Unit *unit) {
    Module *module = NEW(sema->arena, Module, .syntax = *unit->module);
    module->syntax.definitions = (Definitions){0};
    EACH (i, unit->module->definitions)
        PUSH(sema->arena, module->syntax.definitions, unit->module->definitions.items[i]);
    Machine *machine = NEW(sema->arena, Machine, unit, .prepared = FINISHED, .module = module);
    PUSH(sema->arena, sema->vdm->all, machine);
    return machine;
}

Machine *gather_module(Sema *sema, const Unit *unit) {
    if (sema->vdm == NULL)
        sema->vdm = NEW_ARRAY(sema->arena, Modules, 1);
    Machine *flat = unit->module->is_flat ? sema->vdm->flat : NULL;
    if (flat != NULL) {
        EACH (i, unit->module->definitions)
            PUSH(sema->arena, flat->module->syntax.definitions, unit->module->definitions.items[i]);
        return NULL;
    }
    Machine *machine = add_module(sema, unit);
    if (unit->module->is_flat)
        sema->vdm->flat = machine;
    return machine;
}

/* VDMJ runs the last of two definitions, and models that are in use count on that. */
void add_to_scope(Sema *sema, Symbol *symbol) {
    Machine *machine = symbol->machine;
    const Symbol *earlier = map_get(&machine->scope, symbol->word.name);
    bool replaces = earlier != NULL && symbol->kind == earlier->kind &&
                    !is_parameter(machine, earlier->syntax) && symbol->kind != SYMBOL_DYNAMIC &&
                    symbol->form == earlier->form;
    if (earlier == NULL || replaces)
        map_put(sema->arena, &machine->scope, symbol->word.name, symbol);
    else if (symbol->form == FORM_BODY || earlier->origin != symbol->origin)
        report_redefinition(sema->diag, symbol->word, earlier->word);
    if (replaces && symbol->form == FORM_BODY) {
        diag_warning(sema->diag, WARN_REPEATED, symbol->word.span,
                     "'%s' is defined twice, and only this definition is used", symbol->word.name);
        diag_note(sema->diag, earlier->word.span, "the first is here");
    }
    PUSH(sema->arena, machine->symbols, symbol);
}

static Symbol *declare_form(Sema *sema, Machine *machine, const Definition *definition, Form form,
                            const void *clause) {
    static const char *const prefixes[] = {
        [FORM_BODY] = "",      [FORM_PRE] = "pre_",         [FORM_POST] = "post_",
        [FORM_INIT] = "init_", [FORM_MEASURE] = "measure_", [FORM_INVARIANT] = "inv_",
        [FORM_ORDER] = "ord_", [FORM_EQUALITY] = "eq_",     [FORM_MIN] = "min_",
        [FORM_MAX] = "max_"};
    if (clause == NULL)
        return NULL;
    bool is_operation = form == FORM_BODY && definition->kind == DEFINITION_OPERATION;
    Symbol *symbol =
        new_module_symbol(sema, machine, is_operation ? SYMBOL_OPERATION : SYMBOL_FUNCTION,
                          prefixed_word(sema, prefixes[form], definition->name));
    symbol->syntax = definition;
    symbol->form = form;
    symbol->origin = definition->name.name;
    symbol->is_pure = definition->is_pure;
    add_to_scope(sema, symbol);
    return symbol;
}

static void declare_named_type(Sema *sema, Machine *machine, const Definition *definition) {
    Declared *declared = &declare_type(sema, machine, definition)->declared;
    declared->invariant =
        declare_form(sema, machine, definition, FORM_INVARIANT, definition->invariant.body);
    declared->equality =
        declare_form(sema, machine, definition, FORM_EQUALITY, definition->equality.body);
    declared->order = declare_form(sema, machine, definition, FORM_ORDER, definition->order.body);
    declare_form(sema, machine, definition, FORM_MIN, definition->order.body);
    declare_form(sema, machine, definition, FORM_MAX, definition->order.body);
    Symbol *initial = declare_form(sema, machine, definition, FORM_INIT, definition->init.body);
    sema->vdm->has_equality |= declared->equality != NULL;
    sema->vdm->has_order |= declared->order != NULL;
    if (definition->kind == DEFINITION_STATE)
        declare_state(sema, machine, definition, initial);
}

static bool have_same_text(Span a, Span b) {
    return a.end - a.start == b.end - b.start &&
           memcmp(a.source->text + a.start, b.source->text + b.start, a.end - a.start) == 0;
}

/* VDMJ lets two files of a flat specification define a type alike. */
static void drop_repeated_types(Sema *sema, Machine *machine) {
    Definitions all = machine->module->syntax.definitions, kept = {0};
    Map types = {0};
    EACH (i, all) {
        const Definition *own = all.items[i];
        bool is_type = own->kind == DEFINITION_TYPE && !is_parameter(machine, own);
        const Definition *first = is_type ? map_get(&types, own->name.name) : NULL;
        if (first != NULL && have_same_text(first->span, own->span)) {
            diag_warning(sema->diag, WARN_REPEATED, own->name.span, "'%s' is defined twice, alike",
                         own->name.name);
            diag_note(sema->diag, first->name.span, "the first is here");
            continue;
        }
        if (is_type)
            map_put(sema->arena, &types, own->name.name, own);
        PUSH(sema->arena, kept, all.items[i]);
    }
    machine->module->syntax.definitions = kept;
}

void declare_module(Sema *sema, Machine *machine) {
    drop_repeated_types(sema, machine);
    EACH (i, machine->module->syntax.definitions) {
        const Definition *definition = machine->module->syntax.definitions.items[i];
        if (definition->kind == DEFINITION_TYPE || definition->kind == DEFINITION_STATE) {
            declare_named_type(sema, machine, definition);
        } else if (definition->kind == DEFINITION_VALUE) {
            declare_value(sema, machine, definition);
        } else if (definition->kind != DEFINITION_TRACE) {
            declare_form(sema, machine, definition, FORM_BODY, definition);
            declare_form(sema, machine, definition, FORM_PRE, definition->pre);
            declare_form(sema, machine, definition, FORM_POST, definition->post);
            declare_form(sema, machine, definition, FORM_MEASURE, definition->measure);
        }
    }
}

static void check_trace(Sema *sema, Machine *machine, const Definition *trace) {
    Symbol *symbol = new_module_symbol(sema, machine, SYMBOL_OPERATION, trace->name);
    symbol->syntax = trace;
    Checker c = enter_module(sema, machine, &(Setting){symbol, STATE_WRITTEN, .is_generic = true});
    check_statement(&c, trace->body);
}

/* The forms that repeat a clause of the definition wait until something names them. */
static void check_definitions(Sema *sema, Machine *machine) {
    check_signatures(sema, machine);
    EACH (i, machine->module->type_names)
        check_type_name(sema, machine->module->type_names.items[i]);
    EACH (i, machine->symbols) {
        Symbol *symbol = machine->symbols.items[i];
        if (symbol->form >= FORM_INVARIANT ||
            (symbol->form == FORM_BODY && !symbol->word.span.source->is_built_in))
            define_module_symbol(sema, symbol);
    }
    EACH (i, machine->module->syntax.definitions)
        if (machine->module->syntax.definitions.items[i]->kind == DEFINITION_TRACE)
            check_trace(sema, machine, machine->module->syntax.definitions.items[i]);
}

static void resolve_types(Sema *sema, Machine *machine) {
    EACH (i, machine->module->type_names)
        resolve_type_name(sema, machine->module->type_names.items[i]);
}

void check_modules(Sema *sema) {
    static void (*const stages[])(Sema *, Machine *) = {
        declare_module, connect_module,   connect_polymorphic_actuals,
        resolve_types,  declare_fields,   check_polymorphic_actuals,
        check_state,    check_definitions};
    Machines all = sema->vdm->all;
    declare_quotes(sema);
    for (size_t stage = 0; stage < COUNT_OF(stages); stage++) {
        EACH (i, all) {
            Checker outer = checker_enter(sema, all.items[i]);
            stages[stage](sema, all.items[i]);
            checker_leave(&outer);
        }
        if (stages[stage] == resolve_types) {
            sema->vdm->has_types = true;
            complete_globals(sema);
        }
    }
    check_flow_control(sema);
    if (sema->diag->errors == 0)
        check_protection(sema);
}

static void check_command(Sema *sema, const char *text, const Expr *expr) {
    Machine *main = sema->model->main;
    Symbol *symbol = new_module_symbol(sema, main, SYMBOL_OPERATION, (Word){text, expr->span});
    Checker c =
        enter_module(sema, main, &(Setting){symbol, STATE_WRITTEN, .is_unrestricted = true});
    Command command = {text, .term = expr->kind == EXPR_APPLY ? check_call(&c, expr)
                                                              : check_term(&c, expr, NULL)};
    command.result = command.term->type != &type_void ? command.term->type : NULL;
    EACH (i, symbol->callees)
        command.changes_state |= symbol->callees.items[i]->kind == SYMBOL_OPERATION &&
                                 !symbol->callees.items[i]->is_pure;
    PUSH(sema->arena, sema->model->script, command);
}

void check_module_commands(Sema *sema) {
    Machine *main = sema->model->main;
    EACH (i, sema->vdm->commands)
        check_command(sema, sema->input->commands.items[i], sema->vdm->commands.items[i]);
    Checker c = enter_module(sema, main, &(Setting){0});
    for (size_t i = 0; i < main->exports.count && sema->vdm->commands.count == 0; i++) {
        Symbol *symbol = use_symbol(&c, main->exports.items[i].symbol);
        if (symbol->kind == SYMBOL_OPERATION)
            guard_of(&c, symbol);
    }
}

static void define_waiting(Sema *sema) {
    EACH (i, sema->vdm->waiting)
        define_module_symbol(sema, sema->vdm->waiting.items[i]);
}

void finish_modules(Sema *sema) {
    Modules *modules = sema->vdm;
    define_waiting(sema);
    define_untyped_relations(sema);
    define_waiting(sema);
    follow_calls(sema);
    build_searches(sema);
    EACH (i, modules->all) {
        Machine *machine = modules->all.items[i];
        for (size_t j = 0; j < machine->module->fields.count && modules->reads_state_early; j++)
            machine->module->fields.items[j]->start = NULL;
        if (!machine->module->is_generic)
            PUSH(sema->arena, sema->model->modules, machine);
    }
}

void print_module_interface(Arena *arena, SpText *text, const Machine *machine) {
    EACH (i, machine->symbols) {
        const Symbol *symbol = machine->symbols.items[i];
        if (symbol->form != FORM_BODY || symbol->kind == SYMBOL_DYNAMIC ||
            map_get(&machine->exported, symbol->word.name) != symbol)
            continue;
        sp_text_format(text, "%s`%s", machine->unit->name.name, symbol->word.name);
        Words variables = symbol->syntax->type_parameters;
        EACH (j, variables)
            sp_text_format(text, "%s%s%s", j == 0 ? "[" : ", ", variables.items[j].name,
                           j + 1 == variables.count ? "]" : "");
        const Type *stated = map_get(&machine->module->stated, symbol);
        const char *type = (stated != NULL ? stated : stage_type(arena, symbol, 0))->name;
        if (symbol->kind == SYMBOL_OPERATION) {
            const Type *result = symbol->result;
            Type *product = (Type *)type_of_parts(arena, TYPE_PRODUCT, symbol->parameters);
            type = arena_format(arena, "%s ==> %s", *product->name != '\0' ? product->name : "()",
                                result->name);
        }
        sp_text_format(text, ": %s\n", type);
    }
}
