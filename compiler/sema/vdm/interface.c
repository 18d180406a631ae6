/* Imports and exports, and what a name means across modules. */
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/vdm/vdm.h"

#include <string.h>

static const char *const kind_names[] = {
    [DEFINITION_TYPE] = "type",         [DEFINITION_VALUE] = "value",
    [DEFINITION_FUNCTION] = "function", [DEFINITION_OPERATION] = "operation",
    [DEFINITION_STATE] = "state",       [DEFINITION_TRACE] = "trace"};

static void *own_entry(const Machine *machine, Name name, bool is_type) {
    return map_get(is_type ? &machine->module->types : &machine->scope, name);
}

static const char *suggestion(Sema *sema, const Machine *machine, const Variable *variables,
                              Name name, bool is_type) {
    SpSpelling spelling = spelling_of(name);
    if (sema->diag->errors > 100) /* the search is linear, and later errors are not shown */
        return "";
    for (; variables != NULL; variables = variables->outer)
        sp_spelling_consider(&spelling, variables->word.name);
    for (size_t i = 0; i < machine->symbols.count && !is_type; i++)
        if (machine->symbols.items[i]->word.name != name)
            sp_spelling_consider(&spelling, machine->symbols.items[i]->word.name);
    for (size_t i = 0; i < machine->module->type_names.count && is_type; i++)
        sp_spelling_consider(&spelling, machine->module->type_names.items[i]->declared.word.name);
    static const char *const built_in[][6] = {{"true", "false", "nil"},
                                              {"bool", "nat", "int", "real", "char", "token"}};
    for (size_t i = 0; i < 6 && built_in[is_type][i] != NULL; i++)
        sp_spelling_consider(&spelling, built_in[is_type][i]);
    return diag_suggestion(sema->diag, &spelling);
}

/* Within an instance, the name of its generic module means the instance. */
Machine *module_named(const Sema *sema, const Machine *user, Name name) {
    Machine *own = map_get(&user->module->instances, name);
    const Global *global = find_global(sema, name);
    if (own != NULL || global == NULL || global->unit->kind != UNIT_MODULE)
        return own;
    return global->unit == user->body ? (Machine *)user : global->machine;
}

void report_no_module(Sema *sema, Word word) {
    if (find_global(sema, word.name) != NULL)
        diag_error(sema->diag, word.span,
                   "'%s' is not a VDM-SL module; of the other notations, only a 'type' or 'const' "
                   "unit has a meaning here, since the rest have steps or objects",
                   word.name);
    else
        diag_error(sema->diag, word.span, "unknown module '%s', and no file %s.vdmsl is found%s",
                   word.name, word.name, suggest_unit(sema, word.name, true));
}

static Machine *find_module(Sema *sema, const Machine *user, Word word) {
    Machine *host = module_named(sema, user, word.name);
    if (map_get(&sema->vdm->failed_instances, word.name) != NULL)
        return NULL;
    host = host != NULL ? host : module_of_units(sema, word);
    if (host == NULL)
        report_no_module(sema, word);
    if (host == NULL || host == user || host->unit->parameters.count == 0)
        return host;
    diag_error(sema->diag, word.span,
               "'%s' has parameters, so it is used through its instances only, as in "
               "'instantiations I as %s(%s -> ...)'",
               word.name, word.name, host->unit->parameters.items[0].name);
    return NULL;
}

static Name qualified(Sema *sema, const Machine *machine, Name name) {
    return context_name(sema->context,
                        arena_format(sema->arena, "%s`%s", machine->unit->name.name, name));
}

/* A function such as pre_f or inv_T, or a field of the state, goes along with its origin. */
static bool is_listed(const Map lists[2], Name name, Name origin, bool is_type) {
    return map_get(&lists[is_type], name) != NULL ||
           (origin != name &&
            (map_get(&lists[0], origin) != NULL || map_get(&lists[1], origin) != NULL));
}

static bool is_exported(const Machine *host, Name name, bool is_type) {
    const Symbol *symbol = is_type ? NULL : own_entry(host, name, false);
    return host->module->syntax.exports_all ||
           is_listed(host->module->exported, name, symbol != NULL ? symbol->origin : name, is_type);
}

static bool is_imported(Sema *sema, const Machine *user, const Machine *host, Name name,
                        bool is_type) {
    const Module *module = user->module;
    const Symbol *symbol = is_type ? NULL : own_entry(host, name, false);
    return module->syntax.is_flat || map_get(&module->imported[0], host->unit->name.name) != NULL ||
           is_listed(module->imported, qualified(sema, host, name),
                     qualified(sema, host, symbol != NULL ? symbol->origin : name), is_type);
}

/* What the host defines by that name, whether or not it exports it. */
static void *find_defined(Sema *sema, const Machine *host, Word word, bool is_type) {
    void *entry = own_entry(host, word.name, is_type);
    if (entry == NULL)
        diag_error(sema->diag, word.span, "'%s' defines no %s'%s'%s", host->unit->name.name,
                   is_type ? "type " : "", word.name,
                   suggestion(sema, host, NULL, word.name, is_type));
    return entry;
}

bool require_export(Sema *sema, const Machine *host, Word word, bool is_type) {
    if (is_exported(host, word.name, is_type))
        return true;
    diag_error(sema->diag, word.span, "'%s' does not export '%s'", host->unit->name.name,
               word.name);
    return false;
}

static void report_unknown(Checker *c, Word word, bool is_type) {
    EACH (i, c->sema->vdm->all) {
        const Machine *host = c->sema->vdm->all.items[i];
        if (host != c->sema->vdm->prelude && !host->module->is_generic &&
            own_entry(host, word.name, is_type) != NULL &&
            is_imported(c->sema, c->machine, host, word.name, is_type)) {
            diag_error(c->diag, word.span, "unknown %s '%s'; did you mean '%s'?",
                       is_type ? "type" : "name", word.name, qualified(c->sema, host, word.name));
            return;
        }
    }
    const char *prime = strchr(word.name, '\'');
    if (prime != NULL && prime[1] != '\0' && prime[1] != '\'')
        diag_error(c->diag, word.span, "unknown name '%s'; did you mean %.*s`%s, with a backquote?",
                   word.name, (int)(prime - word.name), word.name, prime + 1);
    else if (!is_type && own_entry(c->machine, word.name, true) != NULL)
        diag_error(c->diag, word.span, "'%s' is a type, not a value", word.name);
    else if (strchr(word.name, '~') != NULL)
        diag_error(c->diag, word.span,
                   "'%s' is unknown here; only the postcondition of an operation has the old state",
                   word.name);
    else
        diag_error(
            c->diag, word.span, "unknown %s '%s'%s", is_type ? "type" : "name", word.name,
            suggestion(c->sema, c->machine, is_type ? NULL : c->variables, word.name, is_type));
}

/* In the signature of an import, the importer's types come after the host's, but before the host's
 * parameters, which is how a module passes on parameters of its own. */
static void *find_unqualified(Checker *c, Word word, bool is_type) {
    void *entry = own_entry(c->machine, word.name, is_type);
    const Machine *importer = c->setting->importer;
    void *other = importer != NULL ? own_entry(importer, word.name, is_type) : NULL;
    if (other != NULL && (entry == NULL || (is_type && ((TypeName *)entry)->is_parameter)))
        return other;
    if (entry == NULL && !word.span.source->is_built_in)
        entry = find_unit_entry(c, word, is_type);
    if (entry == NULL && map_get(&c->machine->module->missing, word.name) == NULL)
        report_unknown(c, word, is_type);
    return entry;
}

static void *find_qualified(Checker *c, Word word, bool is_type) {
    Sema *sema = c->sema;
    const char *quote = strchr(word.name, '`');
    Name module =
        name_intern(c->arena, &sema->context->names, word.name, (size_t)(quote - word.name));
    Word name = {context_name(sema->context, quote + 1), word.span};
    const Machine *user = c->machine, *importer = c->setting->importer;
    if (importer != NULL && module_named(sema, user, module) != user)
        user = importer;
    if (map_get(&user->module->missing, module) != NULL ||
        map_get(&user->module->missing, word.name) != NULL)
        return NULL;
    Machine *host = find_module(sema, user, (Word){module, word.span});
    void *entry = host != NULL ? find_defined(sema, host, name, is_type) : NULL;
    if (entry == NULL || host == c->machine || c->setting->is_unrestricted ||
        word.span.source->is_built_in || host->unit->module == NULL)
        return entry;
    if (!require_export(sema, host, name, is_type))
        return NULL;
    if (user->module->syntax.is_flat)
        add_flow(sema, (Flow){FLOW_IMPORT, host, c->machine, word.span});
    if (c->setting->instance != NULL || is_imported(sema, user, host, name.name, is_type))
        return entry;
    diag_error(c->diag, word.span, "'%s' is not imported here; add it to 'imports from %s'",
               word.name, module);
    return NULL;
}

static void *find_entry(Checker *c, Word word, bool is_type) {
    return (strchr(word.name, '`') != NULL ? find_qualified : find_unqualified)(c, word, is_type);
}

void note_reference(Checker *c, Word word, Reference reference) {
    Machine *host = reference.symbol != NULL ? reference.symbol->machine
                    : reference.type != NULL ? reference.type->machine
                                             : c->machine;
    if (c->setting->instance != NULL)
        add_flow(c->sema, (Flow){FLOW_ACTUAL, host, c->setting->instance, word.span});
    reference.start = word.span.start;
    if (c->sema->input->keeps_references)
        map_put(c->arena, &c->machine->module->references, word.span.source->text + word.span.end,
                arena_copy(c->arena, &reference, sizeof reference));
}

Symbol *find_module_symbol(Checker *c, Word word) {
    Symbol *symbol = complete_unit_symbol(c, find_entry(c, word, false), word.span);
    /* A polymorphic parameter may have been renamed before its actual took its place. */
    if (symbol != NULL && symbol->syntax != NULL && is_parameter(symbol->machine, symbol->syntax))
        symbol = own_entry(symbol->machine, symbol->word.name, false);
    if (symbol != NULL)
        note_reference(c, word, (Reference){.symbol = symbol});
    return symbol;
}

TypeName *find_type_name(Checker *c, Word word) {
    TypeName *name = complete_unit_type(c, find_entry(c, word, true), word.span);
    if (name != NULL)
        note_reference(c, word, (Reference){.type = name});
    return name;
}

static DefinitionKind kind_of(const Symbol *symbol) {
    return symbol->kind == SYMBOL_OPERATION  ? DEFINITION_OPERATION
           : symbol->kind == SYMBOL_FUNCTION ? DEFINITION_FUNCTION
           : symbol->kind == SYMBOL_VALUE    ? DEFINITION_VALUE
                                             : DEFINITION_STATE;
}

/* A signature may name its own module. */
static Word unqualified(Sema *sema, Word word) {
    const char *quote = strchr(word.name, '`');
    return quote != NULL ? (Word){context_name(sema->context, quote + 1), word.span} : word;
}

/* A value may be a function, so the two are not told apart. */
static bool is_of_kind(const void *entry, const Signature *signature) {
    DefinitionKind kind = signature->kind != DEFINITION_TYPE ? kind_of(entry) : DEFINITION_TYPE;
    return kind == signature->kind || (kind != DEFINITION_STATE && kind != DEFINITION_OPERATION &&
                                       signature->kind != DEFINITION_OPERATION);
}

static void *find_signed(Sema *sema, const Machine *host, const Signature *signature) {
    bool is_type = signature->kind == DEFINITION_TYPE;
    void *entry = find_defined(sema, host, unqualified(sema, signature->name), is_type);
    if (entry == NULL || is_of_kind(entry, signature))
        return entry;
    DefinitionKind kind = kind_of(entry);
    diag_error(sema->diag, signature->name.span, "'%s' is no %s: it is defined as %s %s",
               signature->name.name, kind_names[signature->kind],
               kind == DEFINITION_OPERATION ? "an"
               : kind == DEFINITION_STATE   ? "part of the"
                                            : "a",
               kind_names[kind]);
    return NULL;
}

static void connect_exports(Sema *sema, Machine *machine) {
    Module *module = machine->module;
    EACH (i, module->syntax.exports) {
        const Signature *signature = &module->syntax.exports.items[i];
        bool is_type = signature->kind == DEFINITION_TYPE;
        void *entry = find_signed(sema, machine, signature);
        map_put(sema->arena, &module->exported[is_type], unqualified(sema, signature->name).name,
                signature);
        if (entry != NULL && is_type && !signature->is_struct)
            ((TypeName *)entry)->declared.only_open_in = machine;
    }
    EACH (i, machine->symbols) {
        Symbol *symbol = machine->symbols.items[i];
        if (symbol->form != FORM_BODY || symbol->kind == SYMBOL_DYNAMIC || symbol->origin == NULL ||
            own_entry(machine, symbol->word.name, false) != symbol ||
            !is_exported(machine, symbol->word.name, false))
            continue;
        map_put(sema->arena, &machine->exported, symbol->word.name, symbol);
        if (!is_polymorphic(symbol))
            PUSH(sema->arena, machine->exports, ((Export){symbol->word, .symbol = symbol}));
    }
}

static void add_renamed(Sema *sema, Machine *user, Word word, void *entry, bool is_type) {
    const void *earlier = own_entry(user, word.name, is_type);
    if (earlier == NULL || earlier == entry) {
        map_put(sema->arena, is_type ? &user->module->types : &user->scope, word.name, entry);
        return;
    }
    diag_warning(sema->diag, WARN_REPEATED, word.span,
                 "'%s' already has a meaning here, which it keeps", word.name);
    diag_note(sema->diag,
              is_type ? ((const TypeName *)earlier)->declared.word.span
                      : ((const Symbol *)earlier)->word.span,
              "it is defined here");
}

static void import_name(Sema *sema, Machine *user, const Machine *host,
                        const Signature *signature) {
    bool is_type = signature->kind == DEFINITION_TYPE;
    void *entry = host != NULL ? find_signed(sema, host, signature) : NULL;
    if (host != NULL)
        map_put(sema->arena,
                entry != NULL ? &user->module->imported[is_type] : &user->module->missing,
                qualified(sema, host, unqualified(sema, signature->name).name), signature);
    if (signature->renamed.name == NULL)
        return;
    Word renamed = unqualified(sema, signature->renamed);
    if (entry != NULL)
        add_renamed(sema, user, renamed, entry, is_type);
    else
        map_put(sema->arena, &user->module->missing, renamed.name, signature);
}

static void connect_import(Sema *sema, Machine *user, const Import *import) {
    Machine *host = find_module(sema, user, import->module);
    if (host != NULL)
        add_flow(sema, (Flow){import->is_protected ? FLOW_PROTECTED : FLOW_IMPORT, host, user,
                              import->module.span});
    if (host == NULL)
        map_put(sema->arena, &user->module->missing, import->module.name, import);
    else if (host == user)
        diag_error(sema->diag, import->module.span, "a module cannot import from itself");
    else if (!host->module->syntax.has_exports && !host->module->syntax.is_flat)
        diag_error(sema->diag, import->module.span,
                   "'%s' exports nothing; give it a clause such as 'exports all'",
                   import->module.name);
    if (host != NULL && import->all)
        map_put(sema->arena, &user->module->imported[0], host->unit->name.name, host);
    EACH (i, import->signatures)
        import_name(sema, user, host, &import->signatures.items[i]);
}

void connect_module(Sema *sema, Machine *machine) {
    connect_exports(sema, machine);
    EACH (i, machine->module->syntax.imports)
        connect_import(sema, machine, &machine->module->syntax.imports.items[i]);
}

static void check_type_signature(Checker *c, const Signature *signature, const TypeName *name) {
    const TypeExpr *stated = signature->type;
    if (stated->kind == TYPE_EXPR_RECORD
            ? describes_record(c, stated, name->type)
            : type_overlaps(name->type, check_module_type(c, stated), NULL))
        return;
    diag_error(c->diag, stated->span, "the type '%s' is imported as something that it is not",
               name->declared.word.name);
    diag_note(c->diag, name->declared.word.span, "it is defined here");
}

/* An export must state the type itself; an import, one that may be it. */
static void check_symbol_signature(Checker *c, const Signature *signature, Symbol *symbol) {
    bool is_export = c->setting->importer == NULL;
    use_symbol(c, symbol);
    bind_type_variables(c, signature->type_parameters, (Types){0});
    if (is_polymorphic(symbol))
        bind_type_variables(c, symbol->syntax->type_parameters, (Types){0});
    const Type *stated = check_module_type(c, signature->type);
    const Type *actual = stage_type(c->arena, symbol, 0);
    if (is_export && signature->kind == DEFINITION_VALUE)
        map_put(c->arena, &c->machine->module->stated, symbol, stated);
    if (is_export && signature->kind != DEFINITION_VALUE
            ? type_nearly_within(stated, actual) && type_nearly_within(actual, stated)
            : type_overlaps(actual, stated, NULL))
        return;
    diag_error(c->diag, signature->type->span, "'%s' is %s as %s, but it is defined as %s",
               symbol->word.name, is_export ? "exported" : "imported", stated->name,
               type_explained(c->arena, actual));
    diag_note(c->diag, symbol->word.span, "it is defined here");
}

static void check_signature(Sema *sema, Machine *host, const Signature *signature,
                            const Machine *importer) {
    Word word = unqualified(sema, signature->name);
    bool is_type = signature->kind == DEFINITION_TYPE;
    void *entry = own_entry(host, word.name, is_type);
    if (entry == NULL || !is_of_kind(entry, signature) ||
        !require_export(sema, host, word, is_type) || signature->type == NULL)
        return;
    Checker c = enter_module(
        sema, host, &(Setting){.is_generic = true, .is_unrestricted = true, .importer = importer});
    if (is_type)
        check_type_signature(&c, signature, entry);
    else
        check_symbol_signature(&c, signature, entry);
}

void check_signatures(Sema *sema, Machine *machine) {
    const ModuleSyntax *syntax = &machine->module->syntax;
    EACH (i, syntax->exports)
        check_signature(sema, machine, &syntax->exports.items[i], NULL);
    EACH (i, syntax->imports) {
        const Import *import = &syntax->imports.items[i];
        Machine *host = module_named(sema, machine, import->module.name);
        for (size_t j = 0; j < import->signatures.count && host != NULL; j++)
            if (map_get(&machine->module->missing, import->module.name) == NULL)
                check_signature(sema, host, &import->signatures.items[j], machine);
    }
}
