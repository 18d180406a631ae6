/* `type` and `const` units as VDM-SL sees them. Each is like a module that exports its type and its
 * operations, and their names need no qualifier, as in every other unit. */
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/vdm/vdm.h"

#include <string.h>

static bool is_data(const Global *global) {
    return global->unit->kind >= UNIT_CONST && global->unit->kind <= UNIT_ALGEBRA;
}

static TypeName *type_entry(Sema *sema, const Global *global) {
    TypeName *name = map_get(&sema->vdm->unit_entries, global);
    if (name == NULL) {
        name = NEW(sema->arena, TypeName, {.word = global->unit->name}, .resolved = FINISHED);
        map_put(sema->arena, &sema->vdm->unit_entries, global, name);
    }
    return name;
}

/* A function or a value of VDM-SL that will stand for the operation. */
static Symbol *symbol_entry(Sema *sema, Symbol *operation) {
    Symbol *symbol = map_get(&sema->vdm->unit_entries, operation);
    if (symbol == NULL) {
        symbol = new_module_symbol(sema, NULL, SYMBOL_FUNCTION, operation->word);
        symbol->stands_for = operation;
        map_put(sema->arena, &sema->vdm->unit_entries, operation, symbol);
    }
    return symbol;
}

static void add_unit(Sema *sema, Machine *module, const Global *global) {
    Symbols operations = {(Symbol **)&global->constant, global->constant != NULL};
    if (global->constant == NULL)
        map_put(sema->arena, &module->module->types, global->unit->name.name,
                type_entry(sema, global));
    if (global->unit->kind > UNIT_ALIAS)
        operations = global->type->nominal->operations;
    EACH (i, operations) {
        Symbol *symbol = symbol_entry(sema, operations.items[i]);
        map_put(sema->arena, &module->scope, symbol->word.name, symbol);
        PUSH(sema->arena, module->symbols, symbol);
    }
}

Machine *module_of_units(Sema *sema, Word word) {
    const Global *named = find_global(sema, word.name);
    const char *path = named == NULL ? map_get(&sema->modules, word.name) : NULL;
    Machine *module = map_get(&sema->vdm->unit_entries, word.name);
    if (module != NULL || (named != NULL ? !is_data(named) : path == NULL))
        return module;
    module = NEW(
        sema->arena, Machine, NEW(sema->arena, Unit, UNIT_MODULE, .name = word),
        .prepared = FINISHED,
        .module = NEW(sema->arena, Module, .syntax = {.has_exports = true, .exports_all = true}));
    bool is_empty = true;
    EACH (i, sema->global_list) {
        const Global *global = sema->global_list.items[i];
        if (path == NULL ? global == named
                         : is_data(global) && strcmp(global->unit->span.source->path, path) == 0) {
            add_unit(sema, module, global);
            is_empty = false;
        }
    }
    if (is_empty)
        return NULL;
    map_put(sema->arena, &sema->vdm->unit_entries, word.name, module);
    return module;
}

void *find_unit_entry(Checker *c, Word word, bool is_type) {
    const Global *global = is_type ? find_global(c->sema, word.name) : NULL;
    const Symbols *namesakes = is_type ? NULL : map_get(&c->sema->operations, word.name);
    if (global != NULL && global->machine == NULL && global->constant == NULL)
        return type_entry(c->sema, global);
    if (namesakes == NULL || namesakes->count == 0)
        return NULL;
    const Nominal *owner = LAST(*namesakes)->owner;
    if (namesakes->count > 1)
        diag_error(c->diag, word.span, "'%s' is ambiguous here; name its type, as in %s`%s",
                   word.name, owner != NULL ? owner->type->name : "T", word.name);
    return symbol_entry(c->sema, LAST(*namesakes));
}

static bool refuse_objects(Checker *c, const Type *type, Word word, Span use) {
    if (!holds_objects(c->arena, type))
        return false;
    diag_error(c->diag, use, "'%s' cannot be used in VDM-SL, which has no objects", word.name);
    return true;
}

TypeName *complete_unit_type(Checker *c, TypeName *name, Span use) {
    if (name == NULL || name->syntax != NULL)
        return name;
    Word word = name->declared.word;
    name->type = (Type *)global_type(c->sema, find_global(c->sema, word.name));
    if (name->type->kind == TYPE_DATA && name->type->nominal->unit != NULL)
        collect_constructors(c->sema, name->type->nominal);
    return refuse_objects(c, name->type, word, use) ? NULL : name;
}

static Term *application_of(Checker *c, Symbol *operation, Variables arguments) {
    Span span = operation->word.span;
    if (operation->kind == SYMBOL_LITERAL)
        return integer_term(c, operation->result, span, operation->ordinal);
    Term *term =
        NEW(c->arena, Term, operation->kind == SYMBOL_CONSTRUCTOR ? TERM_CONSTRUCT : TERM_CALL,
            operation->result, span, .symbol = operation);
    EACH (i, arguments)
        PUSH(c->arena, term->arguments, variable_term(c, arguments.items[i], span));
    return term;
}

Symbol *complete_unit_symbol(Checker *c, Symbol *symbol, Span use) {
    Symbol *operation = symbol != NULL ? symbol->stands_for : NULL;
    if (operation == NULL || symbol->defined == FINISHED)
        return symbol;
    declare_symbol(c->sema, operation);
    symbol->parameters = operation->parameters;
    symbol->result = operation->result;
    PUSH(c->arena, symbol->stages, symbol->parameters.count);
    if (refuse_objects(c, stage_type(c->arena, symbol, 0), symbol->word, use)) {
        symbol->stages.count = 0;
        return NULL;
    }
    symbol->declared = symbol->defined = symbol->evaluated = FINISHED;
    if (symbol->parameters.count == 0) {
        symbol->kind = SYMBOL_VALUE;
        symbol->stages.count = 0;
    }
    Checker inner = enter_outside(c->sema, &(Setting){.symbol = symbol});
    EACH (i, symbol->parameters)
        PUSH(c->arena, symbol->arguments,
             new_variable(&inner, "argument", symbol->word.span, symbol->parameters.items[i]));
    symbol->body = application_of(&inner, operation, symbol->arguments);
    symbol->is_constant = evaluate_constant(c->sema, symbol->body, &symbol->value);
    return symbol;
}

void warn_of_hidden_literal(Checker *c, Word word, const Type *type) {
    const Symbols *namesakes = word.name != NULL ? map_get(&c->sema->operations, word.name) : NULL;
    for (size_t i = 0; namesakes != NULL && i < namesakes->count; i++) {
        const Symbol *literal = namesakes->items[i];
        if (literal->kind != SYMBOL_FUNCTION && literal->parameters.count == 0 &&
            literal->owner == type->nominal)
            diag_warning(c->diag, WARN_MISSPELT, word.span,
                         "'%s' is a variable here, which matches anything; the value of %s is "
                         "matched by (%s)",
                         word.name, type->name, word.name);
    }
}
