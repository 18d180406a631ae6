/* The imports and exports of a module: connecting them, and checking their signatures. */
#include "compiler/sema/vdm/vdm.h"

#include <string.h>

static const char *const kind_names[] = {
    [DEFINITION_TYPE] = "type",         [DEFINITION_VALUE] = "value",
    [DEFINITION_FUNCTION] = "function", [DEFINITION_OPERATION] = "operation",
    [DEFINITION_STATE] = "state",       [DEFINITION_TRACE] = "trace"};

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
                qualified_name(sema, host, unqualified(sema, signature->name).name), signature);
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

/* As in VDMJ, the export of a function must state its very type, and any other signature one that
 * may be it. */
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
    if (is_export && signature->kind == DEFINITION_FUNCTION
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
