/* What a name means where it stands, and what may have been meant if it means nothing. */
#include "compiler/sema/classes/classes.h"
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/pcm/chart.h"

Checker checker_enter(Sema *sema, Machine *machine) {
    Diagnostics *diag = sema->diag;
    Checker checker = {sema,
                       sema->arena,
                       diag,
                       machine,
                       .outer_context = diag->context,
                       .outer_context_span = diag->context_span,
                       .outer_is_muted = diag->is_muted};
    diag->context = NULL;
    diag->is_muted = false;
    if (machine != NULL && machine->body != NULL && machine->body != machine->unit) {
        diag->context = arena_format(sema->arena, "in the instance '%s' of '%s'",
                                     machine->unit->name.name, machine->body->name.name);
        diag->context_span = machine->unit->name.span;
    }
    return checker;
}

void checker_leave(const Checker *checker) {
    checker->diag->context = checker->outer_context;
    checker->diag->context_span = checker->outer_context_span;
    checker->diag->is_muted = checker->outer_is_muted;
}

Variable *new_variable(Checker *c, const char *name, Span span, const Type *type) {
    return NEW(c->arena, Variable, {name, span}, type, .outer = c->variables,
               .level = setting_level(c));
}

Variable *bind_variable(Checker *c, Word word, const Type *type) {
    return c->variables = new_variable(c, word.name, word.span, type);
}

Variable *find_variable(const Checker *c, Name name) {
    Variable *variable = c->variables;
    while (variable != NULL && variable->word.name != name)
        variable = variable->outer;
    return variable;
}

Symbol *new_symbol(Sema *sema, SymbolKind kind, Word word) {
    Symbol *symbol = NEW(sema->arena, Symbol, kind, word, .index = sema->model->symbols.count);
    PUSH(sema->arena, sema->model->symbols, symbol);
    return symbol;
}

const char *symbol_name(Arena *arena, const Model *model, const Symbol *symbol) {
    if (symbol->member_of != NULL && symbol->kind != SYMBOL_DYNAMIC)
        return arena_format(arena, "%s%s.%s", symbol->label != NULL ? symbol->label : "",
                            symbol->member_of->name, symbol->word.name);
    if (symbol->machine == NULL || symbol->machine == model->main || symbol->member_of != NULL)
        return symbol->label != NULL ? symbol->label : symbol->word.name;
    return arena_format(arena, symbol->machine->module != NULL ? "%s`%s" : "%s.%s",
                        symbol->machine->unit->name.name,
                        symbol->label != NULL && symbol->scope != NULL ? symbol->label
                                                                       : symbol->word.name);
}

Global *find_global(const Sema *sema, Name name) {
    return map_get(&sema->globals, name);
}

static Symbol *own_symbol(const Checker *c, Name name) {
    for (const Scope *scope = c->scope; scope != NULL; scope = scope->outer)
        if (map_get(scope->names, name) != NULL)
            return map_get(scope->names, name);
    if (c->machine == NULL || c->scope != NULL)
        return NULL;
    const Machine *machine = c->machine->outer != NULL ? c->machine->outer : c->machine;
    Symbol *symbol = map_get(&machine->scope, name);
    /* A union has no names but its exports. */
    return symbol != NULL ? symbol : map_get(&c->machine->exported, name);
}

bool is_qualifier(const Checker *c, Word word) {
    if (find_variable(c, word.name) != NULL || own_symbol(c, word.name) != NULL)
        return false;
    const Global *global = find_global(c->sema, word.name);
    if (global != NULL)
        return global->constant == NULL;
    return map_get(&c->sema->operations, word.name) == NULL;
}

static bool imports(const Machine *importer, const Machine *machine) {
    if (importer != NULL)
        EACH (i, importer->imports)
            if (importer->imports.items[i] == machine)
                return true;
    return false;
}

/* A class has no imports of its own, but takes up those of its file as it uses them. */
static void import_for_class(Checker *c, Word word) {
    const Source *source = c->machine->body->name.span.source;
    EACH (i, c->sema->units) {
        const Unit *unit = c->sema->units.items[i];
        for (size_t j = 0; unit->kind == UNIT_IMPORT && j < unit->literals.count; j++) {
            Word imported = unit->literals.items[j];
            if (imported.name == word.name && imported.span.source == source &&
                !c->machine->broken) {
                use_machine(c->sema, c->machine, imported);
                return;
            }
        }
    }
}

bool sees_machine(Checker *c, const Machine *machine, Word word) {
    if (c->machine != NULL && c->machine->class_of != NULL && !imports(c->machine, machine))
        import_for_class(c, word);
    return imports(c->machine, machine);
}

Machine *machine_named(const Sema *sema, const Global *global) {
    if (global == NULL || global->class_of == NULL)
        return global != NULL ? global->machine : NULL;
    Machine *file = map_get(&sema->file_machines, global->unit->name.span.source);
    return file != NULL && file->unit->name.name == global->unit->name.name ? file : NULL;
}

void report_not_exported(Sema *sema, const Machine *machine, Word word) {
    const char *owner = machine->unit->name.name;
    const Symbol *hidden = map_get(&machine->scope, word.name);
    if (machine->broken)
        return;
    if (hidden != NULL) {
        diag_error(sema->diag, word.span, "'%s' does not export '%s'%s", owner, word.name,
                   hidden->kind == SYMBOL_DYNAMIC ? "; a dynamic function is never exported" : "");
        diag_note(sema->diag, hidden->word.span, "it is declared here");
        return;
    }
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, machine->exports)
        sp_spelling_consider(&spelling, machine->exports.items[i].word.name);
    diag_error(sema->diag, word.span, "'%s' exports no '%s'%s", owner, word.name,
               diag_suggestion(sema->diag, &spelling));
}

static Symbol *find_in_machine(Checker *c, Machine *machine, Word qualifier, Word name,
                               bool report) {
    bool own = c->machine != NULL && (machine == c->machine || machine == c->machine->outer ||
                                      machine->unit == c->machine->body);
    if (own && own_symbol(c, name.name) != NULL)
        return own_symbol(c, name.name);
    if (!own && !sees_machine(c, machine, qualifier)) {
        if (report && (c->machine == NULL || !c->machine->broken))
            diag_error(c->diag, qualifier.span,
                       c->machine != NULL ? "'%s' is not imported here; add 'import %s;'"
                                          : "only a machine can use the machine '%s'%.0s",
                       qualifier.name, qualifier.name);
        return NULL;
    }
    Symbol *symbol = machine->chart != NULL && c->machine->chart == NULL
                         ? find_chart_input(c->sema, machine, name.name)
                         : map_get(&machine->exported, name.name);
    if (symbol == NULL && report)
        report_not_exported(c->sema, machine, name);
    return symbol;
}

static Symbol *find_in_type(Checker *c, const Type *type, Word name, bool report) {
    Symbols operations = type->nominal != NULL ? type->nominal->operations : (Symbols){0};
    SpSpelling spelling = spelling_of(name.name);
    EACH (i, operations)
        if (operations.items[i]->word.name == name.name)
            return operations.items[i];
    if (!report || type->kind == TYPE_UNKNOWN)
        return NULL;
    if (type->kind == TYPE_CLASS) {
        diag_error(c->diag, name.span, "%s is a class; '%s' needs one of its objects before it",
                   type->name, name.name);
        return NULL;
    }
    EACH (i, operations)
        sp_spelling_consider(&spelling, operations.items[i]->word.name);
    diag_error(c->diag, name.span, "the type %s has no '%s'%s", type->name, name.name,
               diag_suggestion(c->diag, &spelling));
    return NULL;
}

static Symbol *find_qualified(Checker *c, Word qualifier, Word name, bool report) {
    Global *global = find_global(c->sema, qualifier.name);
    if (global == NULL) {
        if (report && (c->machine == NULL || !c->machine->broken))
            report_unknown_name(c, qualifier);
        return NULL;
    }
    if (global->unit->kind == UNIT_MODULE)
        return NULL; /* its names are for find_foreign */
    Machine *machine = machine_named(c->sema, global);
    if (machine != NULL)
        return find_in_machine(c, machine, qualifier, name, report);
    return find_in_type(c, global_type(c->sema, global), name, report);
}

Symbols find_symbols(Checker *c, Word qualifier, Word name, bool report) {
    Symbols found = {0};
    bool qualified = qualifier.name != NULL;
    Symbol *nearest =
        qualified ? find_qualified(c, qualifier, name, report) : own_symbol(c, name.name);
    if (nearest != NULL)
        PUSH(c->arena, found, nearest);
    const Symbols *operations = qualified ? NULL : map_get(&c->sema->operations, name.name);
    if (operations != NULL)
        EACH (i, *operations)
            if (operations->items[i] != nearest)
                PUSH(c->arena, found, operations->items[i]);
    EACH (i, found)
        declare_symbol(c->sema, found.items[i]);
    return found;
}

static bool suggest_qualifier(Checker *c, Machines imported, Word word) {
    EACH (i, imported) {
        const Machine *machine = imported.items[i];
        const Chart *chart = c->machine->chart == NULL ? machine->chart : NULL;
        if (map_get(&machine->exported, word.name) != NULL ||
            (chart != NULL && (map_get(&chart->states_by_name, word.name) != NULL ||
                               map_get(&chart->events_by_name, word.name) != NULL))) {
            diag_error(c->diag, word.span, "unknown name '%s'; did you mean '%s.%s'?", word.name,
                       machine->unit->name.name, word.name);
            return true;
        }
    }
    return false;
}

static bool report_unqualified(Checker *c, Word word) {
    if (c->machine != NULL && (suggest_qualifier(c, c->machine->imports, word) ||
                               suggest_qualifier(c, c->machine->modules, word)))
        return true;
    const Global *global = find_global(c->sema, word.name);
    if (global != NULL || builtin_type(word.name) != NULL)
        diag_error(c->diag, word.span, "'%s' is a %s, not a value", word.name,
                   global != NULL && global->machine != NULL ? "machine" : "type");
    return global != NULL || builtin_type(word.name) != NULL;
}

static bool report_out_of_scope(Checker *c, Word word) {
    if (c->scope != NULL) {
        EACH (i, c->machine->symbols) {
            const Symbol *symbol = c->machine->symbols.items[i];
            if (symbol->word.name != word.name)
                continue;
            diag_error(c->diag, word.span,
                       "'%s' is not visible here, but only in its own state and those within that",
                       word.name);
            diag_note(c->diag, symbol->word.span, "it is declared here");
            return true;
        }
    }
    return false;
}

static bool report_in_class(Checker *c, Word word) {
    const Class *class_of = c->machine != NULL ? c->machine->class_of : NULL;
    const Variable *object = c->variables;
    if (class_of == NULL || object == NULL)
        return false;
    while (object->outer != NULL)
        object = object->outer;
    bool is_member = map_get(&class_of->by_name, word.name) != NULL;
    bool is_declared = declared_type(c->machine->body, word.name) != NULL;
    if (is_declared)
        diag_error(c->diag, word.span, "'%s' has no value here: the left side does not bind it",
                   word.name);
    else if (is_member)
        diag_error(c->diag, word.span, "unknown name '%s'; did you mean '%s.%s'?", word.name,
                   object->word.name, word.name);
    return is_member || is_declared;
}

static bool report_in_file(Checker *c, Word word) {
    Machine *file = map_get(&c->sema->file_machines, word.span.source);
    if (file == NULL || c->machine == NULL)
        return false;
    prepare_machine(c->sema, file);
    const Symbol *symbol = map_get(&file->scope, word.name);
    if (symbol == NULL)
        return false;
    diag_error(c->diag, word.span,
               "'%s' is not visible here: it belongs to the machine of the file, '%s'", word.name,
               file->unit->name.name);
    diag_note(c->diag, symbol->word.span, "it is declared here");
    return true;
}

void report_unknown_name(Checker *c, Word word) {
    if (report_out_of_scope(c, word) || report_in_class(c, word) || report_unqualified(c, word) ||
        report_in_file(c, word))
        return;
    SpSpelling spelling = spelling_of(word.name);
    for (const Variable *variable = c->variables; variable != NULL; variable = variable->outer)
        sp_spelling_consider(&spelling, variable->word.name);
    if (c->diag->errors < 100) { /* the search is linear, and later errors are not shown */
        EACH (i, c->sema->model->symbols) {
            const Symbol *symbol = c->sema->model->symbols.items[i];
            if (symbol->member_of == NULL &&
                (symbol->machine == NULL || symbol->machine == c->machine ||
                 (c->machine != NULL && symbol->machine == c->machine->outer)))
                sp_spelling_consider(&spelling, symbol->word.name);
        }
    }
    if (c->machine != NULL)
        EACH (i, c->machine->imports)
            sp_spelling_consider(&spelling, c->machine->imports.items[i]->unit->name.name);
    consider_builtins(&spelling);
    static const char *const keywords[] = {"true", "false",   "undef",
                                           "skip", "new_var", "new_const"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        sp_spelling_consider(&spelling, keywords[i]);
    diag_error(c->diag, word.span, "unknown name '%s'%s", word.name,
               diag_suggestion(c->diag, &spelling));
}

void report_redefinition(Diagnostics *diag, Word again, Word first) {
    diag_error(diag, again.span, "'%s' is declared twice", again.name);
    diag_note(diag, first.span, "the first declaration is here");
}

const char *suggest_unit(const Sema *sema, Name name, bool machines) {
    SpSpelling spelling = spelling_of(name);
    EACH (i, sema->global_list) {
        const Unit *unit = sema->global_list.items[i]->unit;
        if (!machines || unit_is_machine(unit))
            sp_spelling_consider(&spelling, unit->name.name);
    }
    return diag_suggestion(sema->diag, &spelling);
}
