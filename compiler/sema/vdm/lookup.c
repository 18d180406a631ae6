/* What a name means, within a module and across modules. */
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/vdm/vdm.h"

#include <string.h>

void *own_entry(const Machine *machine, Name name, bool is_type) {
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

Machine *find_module(Sema *sema, const Machine *user, Word word) {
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

Name qualified_name(Sema *sema, const Machine *machine, Name name) {
    return context_name(sema->context,
                        arena_format(sema->arena, "%s`%s", machine->unit->name.name, name));
}

/* A function such as pre_f or inv_T, or a field of the state, goes along with its origin. */
static bool is_listed(const Map lists[2], Name name, Name origin, bool is_type) {
    return map_get(&lists[is_type], name) != NULL ||
           (origin != name &&
            (map_get(&lists[0], origin) != NULL || map_get(&lists[1], origin) != NULL));
}

bool is_exported(const Machine *host, Name name, bool is_type) {
    const Symbol *symbol = is_type ? NULL : own_entry(host, name, false);
    return host->module->syntax.exports_all ||
           is_listed(host->module->exported, name, symbol != NULL ? symbol->origin : name, is_type);
}

static bool is_imported(Sema *sema, const Machine *user, const Machine *host, Name name,
                        bool is_type) {
    const Module *module = user->module;
    const Symbol *symbol = is_type ? NULL : own_entry(host, name, false);
    return module->syntax.is_flat || map_get(&module->imported[0], host->unit->name.name) != NULL ||
           is_listed(module->imported, qualified_name(sema, host, name),
                     qualified_name(sema, host, symbol != NULL ? symbol->origin : name), is_type);
}

/* What the host defines by that name, whether or not it exports it. */
void *find_defined(Sema *sema, const Machine *host, Word word, bool is_type) {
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
                       is_type ? "type" : "name", word.name,
                       qualified_name(c->sema, host, word.name));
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
