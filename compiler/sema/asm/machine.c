/* A typed ASM's declarations, imports and exports, and the instances of generic ones. */
#include "compiler/sema/checker.h"
#include "compiler/sema/crossing/crossing.h"

static bool is_generic(const Unit *unit) {
    return unit->parameters.count > 0;
}

static Machine *find_machine(Sema *sema, Word word) {
    const Global *global = find_global(sema, word.name);
    const char *path = map_get(&sema->modules, word.name);
    bool is_disco = global != NULL && global->unit->disco != NULL;
    Machine *machine = is_disco ? NULL : machine_named(sema, global);
    if (machine != NULL)
        return machine;
    if (is_disco)
        diag_error(sema->diag, word.span, "'%s' is a unit of DisCo, which only DisCo can import",
                   word.name);
    else if (global != NULL)
        diag_error(sema->diag, word.span, "'%s' is not a machine", word.name);
    else if (path != NULL)
        diag_error(sema->diag, word.span, "%s defines no machine '%s'", path, word.name);
    else
        diag_error(sema->diag, word.span, "unknown machine '%s', and no file %s.spec is found%s",
                   word.name, word.name, suggest_unit(sema, word.name, true));
    return NULL;
}

static const char *why_unusable(const Machine *user, const Machine *machine) {
    bool is_chart = machine->unit->kind == UNIT_CHART;
    if (machine->module != NULL)
        return "a VDM-SL module, which is imported, but is no part of a machine";
    if (user->unit->kind == UNIT_CHART)
        return is_chart ? NULL
                        : "a typed ASM, which a PCM cannot use: a chart is proved deterministic "
                          "from its own states and variables";
    return is_chart && user->body->kind == UNIT_UNION
               ? "a PCM, which a typed ASM may import, but not unite with"
               : NULL;
}

Machine *use_machine(Sema *sema, Machine *user, Word word) {
    Machine *machine = find_machine(sema, word);
    if (machine != NULL && machine->prepared == UNDER_WAY) {
        diag_error(sema->diag, word.span,
                   machine == user ? "'%s' cannot import itself%.0s"
                                   : "imports form a cycle: '%s' needs '%s' in turn",
                   word.name, user->unit->name.name);
        machine = NULL;
    } else if (machine != NULL && why_unusable(user, machine) != NULL) {
        diag_error(sema->diag, word.span, "'%s' is %s", word.name, why_unusable(user, machine));
        machine = NULL;
    } else if (machine != NULL && is_generic(machine->unit)) {
        diag_error(sema->diag, word.span,
                   "'%s' is generic; declare an instance, as in 'tasm My%s = %s(Nat);'", word.name,
                   word.name, word.name);
        machine = NULL;
    }
    if (machine == NULL) {
        user->broken = true;
        return NULL;
    }
    prepare_machine(sema, machine);
    PUSH(sema->arena, user->imports, machine);
    return machine;
}

void add_export(Sema *sema, Machine *machine, Word word, Symbol *symbol) {
    if (map_get(&machine->exported, word.name) != NULL)
        return;
    map_put(sema->arena, &machine->exported, word.name, symbol);
    PUSH(sema->arena, machine->exports, ((Export){word, .symbol = symbol}));
}

void import_units(Sema *sema, Machine *machine, Words names) {
    EACH (i, names) {
        const Global *global = find_global(sema, names.items[i].name);
        bool only_data = global != NULL ? machine_named(sema, global) == NULL
                                        : map_get(&sema->modules, names.items[i].name) != NULL;
        if (named_module(sema, names.items[i]) != NULL)
            import_module(sema, machine, names.items[i]);
        else if (!only_data && global != NULL && global->unit->kind == UNIT_CHART &&
                 machine->chart != NULL)
            diag_error(sema->diag, names.items[i].span,
                       "a PCM is not imported, but composed with '+' or '*'");
        else if (!only_data)
            use_machine(sema, machine, names.items[i]);
    }
}

static void declare_names(Sema *sema, Machine *machine, const Item *item, ItemKind kind) {
    EACH (i, item->names) {
        Word word = item->names.items[i];
        const Symbol *earlier = map_get(&machine->scope, word.name);
        if (earlier != NULL) {
            report_redefinition(sema->diag, word, earlier->word);
            machine->broken = true;
            continue;
        }
        Symbol *symbol = new_symbol(sema,
                                    kind == ITEM_DYNAMIC  ? SYMBOL_DYNAMIC
                                    : kind == ITEM_DEPEND ? SYMBOL_FUNCTION
                                                          : SYMBOL_PROCEDURE,
                                    word);
        symbol->machine = machine;
        symbol->declaration = item;
        map_put(sema->arena, &machine->scope, word.name, symbol);
        PUSH(sema->arena, machine->symbols, symbol);
    }
}

static void declare_items(Sema *sema, Machine *machine) {
    ItemKind latest = ITEM_OPERATION;
    EACH (i, machine->body->items) {
        const Item *item = machine->body->items.items[i];
        if (item->kind == ITEM_IMPORT)
            import_units(sema, machine, item->names);
        if (item->kind < ITEM_DYNAMIC || item->kind > ITEM_OPERATION)
            continue;
        latest = item->kind != ITEM_OPERATION ? item->kind : latest;
        if (latest == ITEM_OPERATION) {
            diag_error(sema->diag, item->names.items[0].span,
                       "the first declaration needs 'dynamic', 'depend' or 'proc'");
            latest = ITEM_DYNAMIC;
        }
        declare_names(sema, machine, item, latest);
    }
}

static Symbol *find_own(Sema *sema, Machine *machine, Word word) {
    Symbol *symbol = map_get(&machine->scope, word.name);
    if (symbol != NULL)
        return symbol;
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, machine->symbols)
        sp_spelling_consider(&spelling, machine->symbols.items[i]->word.name);
    diag_error(sema->diag, word.span, "'%s' is not declared in '%s'%s", word.name,
               machine->body->name.name, diag_suggestion(sema->diag, &spelling));
    machine->broken |= spelling.best != NULL;
    return NULL;
}

static void export_names(Sema *sema, Machine *machine, Words names) {
    EACH (i, names) {
        Symbol *symbol = find_own(sema, machine, names.items[i]);
        if (symbol != NULL && symbol->kind == SYMBOL_DYNAMIC)
            diag_error(sema->diag, names.items[i].span,
                       "'%s' is dynamic, and cannot be exported; export a dependent function that "
                       "reads it",
                       symbol->word.name);
        if (symbol != NULL)
            add_export(sema, machine, names.items[i], symbol);
    }
}

static void prepare_spec(Sema *sema, Machine *machine) {
    bool lists_exports = false;
    declare_items(sema, machine);
    EACH (i, machine->body->items) {
        Item *item = machine->body->items.items[i];
        if (item->kind == ITEM_EXPORT) {
            export_names(sema, machine, item->names);
            lists_exports = true;
        } else if (item->kind == ITEM_DOM || item->kind == ITEM_EQUATION) {
            Symbol *symbol = find_own(sema, machine, item->names.items[0]);
            if (symbol != NULL)
                attach_clause(sema, symbol, item);
        }
    }
    if (!lists_exports)
        EACH (i, machine->symbols)
            if (machine->symbols.items[i]->kind != SYMBOL_DYNAMIC)
                add_export(sema, machine, machine->symbols.items[i]->word,
                           machine->symbols.items[i]);
}

/* Makes the generic machine that `instance` names the body of `machine`. */
static bool instantiate(Sema *sema, Machine *machine, const Unit *instance) {
    const TypeExpr *application = instance->type;
    const Machine *generic = find_machine(sema, application->name);
    if (generic == NULL)
        return false;
    if (generic->unit->kind == UNIT_CHART || generic->module != NULL) {
        diag_error(sema->diag, application->span,
                   "'%s' is a %s, which a typed ASM may import, but not instantiate",
                   application->name.name, generic->module != NULL ? "VDM-SL module" : "PCM");
        return false;
    }
    Words parameters = generic->unit->parameters;
    if (parameters.count != application->arguments.count) {
        diag_error(sema->diag, application->span, "'%s' takes %zu type%s, not %zu",
                   application->name.name, parameters.count, parameters.count == 1 ? "" : "s",
                   application->arguments.count);
        return false;
    }
    Checker c = checker_enter(sema, machine);
    Map types = {0};
    EACH (i, parameters)
        map_put(sema->arena, &types, parameters.items[i].name,
                check_type(&c, application->arguments.items[i]));
    checker_leave(&c);
    machine->types = types;
    machine->body = generic->unit;
    return true;
}

static bool find_body(Sema *sema, Machine *machine) {
    Words parameters = machine->unit->parameters;
    EACH (i, parameters) {
        for (size_t j = 0; j < i; j++)
            if (parameters.items[j].name == parameters.items[i].name)
                report_redefinition(sema->diag, parameters.items[i], parameters.items[j]);
        map_put(sema->arena, &machine->types, parameters.items[i].name, &type_unknown);
    }
    machine->body = machine->unit;
    for (size_t steps = 0; machine->body->kind == UNIT_INSTANCE; steps++) {
        if (steps == sema->global_list.count) {
            diag_error(sema->diag, machine->unit->name.span, "'%s' is an instance of itself",
                       machine->unit->name.name);
            return false;
        }
        if (!instantiate(sema, machine, machine->body))
            return false;
    }
    return true;
}

void prepare_machine(Sema *sema, Machine *machine) {
    if (machine->prepared != NOT_BEGUN)
        return;
    machine->prepared = UNDER_WAY;
    machine->broken = !find_body(sema, machine);
    Checker c = checker_enter(sema, machine);
    if (machine->body->kind == UNIT_UNION)
        prepare_union(sema, machine);
    else if (machine->body->kind == UNIT_MACHINE)
        prepare_spec(sema, machine);
    else if (machine->body->kind == UNIT_CHART)
        prepare_chart(sema, machine);
    checker_leave(&c);
    machine->prepared = FINISHED;
}

void check_machine(Sema *sema, Machine *machine) {
    prepare_machine(sema, machine);
    EACH (i, machine->symbols)
        define_symbol(sema, machine->symbols.items[i]);
    Checker c = checker_enter(sema, machine);
    Map names = {0};
    EACH (i, machine->body->items) {
        const Item *item = machine->body->items.items[i];
        if (item->kind != ITEM_INVARIANT)
            continue;
        const Word *word = &item->names.items[0], *earlier = map_get(&names, word->name);
        if (earlier != NULL)
            report_redefinition(sema->diag, *word, *earlier);
        map_put(sema->arena, &names, word->name, word);
        Clause invariant = check_invariant(&c, item);
        PUSH(sema->arena, machine->invariants, invariant);
    }
    checker_leave(&c);
}
