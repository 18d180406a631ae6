/* What the other notations may name of a VDM-SL module. */
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/vdm/vdm.h"

#include <string.h>

Machine *named_module(const Sema *sema, Word word) {
    const Global *global = word.name != NULL ? find_global(sema, word.name) : NULL;
    return global != NULL && global->unit->kind == UNIT_MODULE ? global->machine : NULL;
}

bool defines_type(const Machine *module, Name name) {
    const TypeName *type = map_get(&module->module->types, name);
    return type != NULL && type->machine == module;
}

static bool offers_data(const Machine *module) {
    const ModuleSyntax *syntax = &module->module->syntax;
    EACH (i, syntax->exports)
        if (syntax->exports.items[i].kind < DEFINITION_OPERATION)
            return true;
    for (size_t i = 0; i < syntax->definitions.count && syntax->exports_all; i++)
        if (syntax->definitions.items[i]->kind < DEFINITION_OPERATION)
            return true;
    return false;
}

void import_module(Sema *sema, Machine *user, Word word) {
    Machine *module = named_module(sema, word);
    const ModuleSyntax *syntax = &module->module->syntax;
    if (!syntax->has_exports && !syntax->is_flat)
        diag_error(sema->diag, word.span,
                   "'%s' exports nothing; give it a clause such as 'exports all'", word.name);
    else if (!offers_data(module))
        diag_error(sema->diag, word.span,
                   "'%s' exports no type, value or function; its operations and its state cannot "
                   "be used outside VDM-SL, since they change at once and not by steps",
                   word.name);
    PUSH(sema->arena, user->modules, module);
}

static bool file_imports(const Sema *sema, const Source *source, Name name) {
    EACH (i, sema->units) {
        const Unit *unit = sema->units.items[i];
        for (size_t j = 0; unit->kind == UNIT_IMPORT && j < unit->literals.count; j++)
            if (unit->literals.items[j].name == name &&
                unit->literals.items[j].span.source == source)
                return true;
    }
    return false;
}

/* A unit that has no place for an import needs none, and neither does an -e argument. DisCo, whose
 * machines have no body, sees to its imports itself. */
static bool sees_module(const Checker *c, const Machine *module, Span use) {
    const Machine *user = c->machine;
    if (user == NULL || user->class_of != NULL || user->body == NULL || user->broken ||
        strcmp(use.source->path, "<-e>") == 0)
        return true;
    EACH (i, user->modules)
        if (user->modules.items[i] == module)
            return true;
    return user->body->kind == UNIT_INSTANCE ||
           file_imports(c->sema, use.source, module->unit->name.name);
}

static bool require_import(Checker *c, const Machine *module, Word qualifier) {
    named_module(c->sema, qualifier)->is_named_outside = true;
    if (sees_module(c, module, qualifier.span))
        return true;
    diag_error(c->diag, qualifier.span, "'%s' is not imported here; add 'import %s;'",
               qualifier.name, qualifier.name);
    return false;
}

static void report_missing(Checker *c, const Machine *module, Word word, bool is_type) {
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, module->module->type_names)
        sp_spelling_consider(&spelling, module->module->type_names.items[i]->declared.word.name);
    for (size_t i = 0; i < module->exports.count && !is_type; i++)
        sp_spelling_consider(&spelling, module->exports.items[i].word.name);
    if (is_type && map_get(&module->scope, word.name) != NULL)
        diag_error(c->diag, word.span, "'%s' is not a type", word.name);
    else
        diag_error(c->diag, word.span, "'%s' exports no %s'%s'%s", module->unit->name.name,
                   is_type ? "type " : "", word.name, diag_suggestion(c->diag, &spelling));
}

static bool refuse(Checker *c, Word word, Span definition, const char *reason) {
    if (reason == NULL)
        return false;
    diag_error(c->diag, word.span, "'%s' cannot be used outside VDM-SL: %s", word.name, reason);
    diag_note(c->diag, definition, "it is defined here");
    return true;
}

/* The type under the name by which it is written outside its module. */
static const Type *qualified_type(Sema *sema, const Machine *module, const TypeName *name) {
    Type *type = map_get(&sema->vdm->crossed, name);
    if (type != NULL || !sema->vdm->has_types || name->type->kind == TYPE_UNKNOWN)
        return type != NULL ? type : name->type;
    type = arena_copy(sema->arena, crossed_type(sema, name->type), sizeof *type);
    type->name = arena_format(sema->arena, "%s.%s", module->unit->name.name, name->type->name);
    map_put(sema->arena, &sema->vdm->crossed, name, type);
    map_put(sema->arena, &sema->vdm->crossed, type, type);
    return type;
}

const Type *exported_type(Checker *c, const Machine *module, Word word) {
    TypeName *name = map_get(&module->module->types, word.name);
    if (!defines_type(module, word.name)) {
        report_missing(c, module, word, true);
        return &type_unknown;
    }
    if (!require_export(c->sema, module, word, true))
        return &type_unknown;
    if (name->resolved == UNDER_WAY && name->type->kind != TYPE_DATA) {
        diag_error(c->diag, word.span, "the type '%s' is defined by itself", word.name);
        return &type_unknown;
    }
    resolve_type_name(c->sema, name);
    if (refuse(c, word, name->declared.word.span, why_confined(c->arena, name->type)))
        return &type_unknown;
    return qualified_type(c->sema, module, name);
}

static const char *why_symbol_stays(Arena *arena, const Symbol *symbol) {
    const char *reason = symbol->stages.count > 1 ? "it is curried, so it gives a function" : NULL;
    for (size_t i = 0; i <= symbol->parameters.count && reason == NULL; i++)
        reason = why_confined(arena, i < symbol->parameters.count ? symbol->parameters.items[i]
                                                                  : symbol->result);
    return reason;
}

static const char *const mk = "mk_";

/* The name of the record that `R` or `mk_R` would construct. */
static Word record_word(Sema *sema, Word word) {
    if (strncmp(word.name, mk, strlen(mk)) == 0)
        word.name = context_name(sema->context, word.name + strlen(mk));
    return word;
}

static Symbol *exported_constructor(Checker *c, const Machine *module, Word word) {
    Word record = record_word(c->sema, word);
    if (!defines_type(module, record.name)) {
        report_missing(c, module, word, false);
        return NULL;
    }
    const Type *type = exported_type(c, module, record);
    if (type->kind == TYPE_DATA && type->declared == NULL &&
        type->nominal->declared->only_open_in == NULL)
        return type->nominal->constructors.items[0];
    if (type->kind != TYPE_UNKNOWN)
        diag_error(c->diag, word.span,
                   type->kind == TYPE_DATA && type->declared == NULL
                       ? "the fields of '%s' are hidden, since it is exported without 'struct'"
                       : "'%s' is a type, and no record, so it is not a value",
                   record.name);
    return NULL;
}

static Symbol *exported_symbol(Checker *c, const Machine *module, Word word) {
    Symbol *symbol = map_get(&module->scope, word.name);
    if (symbol == NULL || symbol->machine != module)
        return exported_constructor(c, module, word);
    const char *reason =
        symbol->kind == SYMBOL_OPERATION ? "it is an operation, which works on its module's state"
        : symbol->kind == SYMBOL_DYNAMIC ? "it is part of the state, which only an operation reads"
                                         : NULL;
    if (refuse(c, word, symbol->word.span, reason) || !require_export(c->sema, module, word, false))
        return NULL;
    Checker outside = enter_outside(c->sema, &(Setting){.is_generic = is_polymorphic(symbol)});
    use_symbol(&outside, symbol);
    if (symbol->kind == SYMBOL_VALUE && c->sema->vdm->has_types)
        define_module_symbol(c->sema, symbol); /* it may be a constant, which a type can use */
    return refuse(c, word, symbol->word.span, why_symbol_stays(c->arena, symbol)) ? NULL : symbol;
}

/* A record prints as `mk_R(...)`, so that will do wherever just one module in sight has an R. */
static bool find_unqualified_record(Checker *c, Word word, Symbol **symbol) {
    Name record = record_word(c->sema, word).name;
    Machine *found = NULL;
    for (size_t i = 0; i < c->sema->vdm->all.count && record != word.name; i++) {
        Machine *module = c->sema->vdm->all.items[i];
        if (!defines_type(module, record) || !sees_module(c, module, word.span))
            continue;
        if (found != NULL) {
            diag_error(c->diag, word.span, "'%s' is ambiguous here; name its module, as in '%s.%s'",
                       word.name, module->unit->name.name, word.name);
            return true;
        }
        found = module;
    }
    if (found == NULL)
        return false;
    found->is_named_outside = true;
    *symbol = exported_constructor(c, found, word);
    return true;
}

bool find_foreign(Checker *c, Word qualifier, Word name, Symbol **symbol) {
    const Machine *module = named_module(c->sema, qualifier);
    *symbol = NULL;
    if (module != NULL && require_import(c, module, qualifier))
        *symbol = exported_symbol(c, module, name);
    return module != NULL || (qualifier.name == NULL && c->sema->vdm != NULL &&
                              find_symbols(c, qualifier, name, false).count == 0 &&
                              find_unqualified_record(c, name, symbol));
}

const Type *check_foreign_type(Checker *c, Word word) {
    const char *dot = strchr(word.name, '.');
    Word qualifier = {
        name_intern(c->arena, &c->sema->context->names, word.name, (size_t)(dot - word.name)),
        word.span};
    const Machine *module = named_module(c->sema, qualifier);
    if (module != NULL)
        return require_import(c, module, qualifier)
                   ? exported_type(c, module,
                                   (Word){context_name(c->sema->context, dot + 1), word.span})
                   : &type_unknown;
    if (find_global(c->sema, qualifier.name) != NULL)
        diag_error(c->diag, word.span, "'%s' is not a VDM-SL module, so it has no types",
                   qualifier.name);
    else if (c->machine == NULL || !c->machine->broken)
        diag_error(c->diag, word.span, "unknown module '%s'%s", qualifier.name,
                   suggest_unit(c->sema, qualifier.name, false));
    return &type_unknown;
}
