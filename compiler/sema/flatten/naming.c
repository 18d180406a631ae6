/* The name that each definition has in the flat module. It keeps its own unless that is taken, and
 * names go first to what a user sees: the main module's, then records, which are printed. */
#include "compiler/sema/flatten/flatten.h"

Part *part_of(const Flattener *f, const Machine *machine) {
    return map_get(&f->part_of, machine);
}

bool is_library(Span span) {
    return span.source->is_built_in;
}

Name fresh_name(Flattener *f, const char *stem, const char *suffix) {
    Name name = context_name(f->context, arena_format(f->arena, "%s%s", stem, suffix));
    for (size_t number = 2; map_get(&f->taken, name) != NULL || map_get(&f->written, name) != NULL;
         number++)
        name = context_name(f->context, arena_format(f->arena, "%s%s%zu", stem, suffix, number));
    map_put(f->arena, &f->taken, name, name);
    return name;
}

/* `mk_x`, `is_x`, `pre_x` and the like would mean something else. */
static const char *qualifier_of(Flattener *f, const Part *part) {
    static const char *const reserved[] = {"mk",      "is", "pre", "post", "inv", "init",
                                           "measure", "eq", "ord", "min",  "max"};
    Name module = part->machine->unit->name.name;
    for (size_t i = 0; i < COUNT_OF(reserved); i++)
        if (strcmp(module, reserved[i]) == 0)
            return arena_format(f->arena, "%s'_", module);
    return arena_format(f->arena, "%s_", module);
}

static void shield(Flattener *f, Part *part, Name name) {
    map_put(f->arena, &part->shielded, name, name);
}

static void claim(Flattener *f, Part *part, Word word, Name wanted) {
    if (is_library(word.span) || map_get(&part->names, word.name) != NULL)
        return;
    Name name = map_get(&f->taken, wanted) == NULL
                    ? wanted
                    : fresh_name(f, qualifier_of(f, part), word.name);
    map_put(f->arena, &f->taken, name, name);
    map_put(f->arena, &part->names, word.name, name);
    if (name != word.name)
        shield(f, part, name);
}

static bool is_record(const TypeName *name) {
    return name->type->kind == TYPE_DATA && name->type->nominal->declared == &name->declared;
}

/* The record that the type is only another module's word for, as in `Item = Stock`Item`. */
static const TypeName *same_record(const Part *part, const TypeName *name) {
    const Declared *declared = &name->declared;
    const Module *scope =
        (name->is_parameter ? part->machine->module->instantiator : part->machine)->module;
    if (name->syntax->kind != TYPE_EXPR_NAME || declared->invariant != NULL ||
        declared->equality != NULL || declared->order != NULL ||
        map_get(&part->machine->scope, declared->word.name) != NULL)
        return NULL;
    Span span = name->syntax->name.span;
    const Reference *named = map_get(&scope->references, span.source->text + span.end);
    const TypeName *record = named != NULL ? named->type : NULL;
    return record != NULL && is_record(record) &&
                   record->declared.word.name == declared->word.name &&
                   !is_library(record->declared.word.span)
               ? record
               : NULL;
}

static void claim_types(Flattener *f, Part *part, bool only_records) {
    EACH (i, part->machine->module->type_names) {
        const TypeName *name = part->machine->module->type_names.items[i];
        const TypeName *record = only_records ? NULL : same_record(part, name);
        Word word = name->declared.word;
        if (record != NULL) {
            Part *host = part_of(f, record->machine);
            claim(f, host, record->declared.word, word.name);
            map_put(f->arena, &part->names, word.name, map_get(&host->names, word.name));
            map_put(f->arena, &part->dropped, name->syntax, name);
        } else if (!only_records || is_record(name)) {
            claim(f, part, word, word.name);
        }
    }
}

static void claim_symbols(Flattener *f, Part *part, bool only_fields) {
    const Machine *machine = part->machine;
    EACH (i, machine->symbols) {
        const Symbol *symbol = machine->symbols.items[i];
        if (symbol->form == FORM_BODY && map_get(&machine->scope, symbol->word.name) == symbol &&
            (!only_fields || symbol->kind == SYMBOL_DYNAMIC))
            claim(f, part, symbol->word, symbol->word.name);
    }
    for (size_t i = 0; i < machine->module->syntax.definitions.count && !only_fields; i++) {
        const Definition *definition = machine->module->syntax.definitions.items[i];
        if (definition->kind == DEFINITION_TRACE)
            claim(f, part, definition->name, definition->name.name);
    }
}

/* What the main module has renamed is known to its user by that name. A record keeps its own. */
static void claim_renamed(Flattener *f, const Signature *signature) {
    const Machine *main = f->main->machine;
    Name name = signature->renamed.name;
    if (signature->kind == DEFINITION_TYPE) {
        const TypeName *type = map_get(&main->module->types, name);
        if (type == NULL || map_get(&f->taken, name) != NULL)
            return;
        if (is_record(type) && type->declared.word.name != name) {
            map_put(f->arena, &f->taken, name, name);
            PUSH(f->arena, f->aliases, signature->renamed);
        } else {
            claim(f, part_of(f, type->machine), type->declared.word, name);
        }
        return;
    }
    const Symbol *symbol = map_get(&main->scope, name);
    if (symbol != NULL && symbol->form == FORM_BODY)
        claim(f, part_of(f, symbol->machine), symbol->word, name);
}

static void decide_state(Flattener *f) {
    bool joins = false;
    EACH (i, f->parts) {
        Part *part = f->parts.items[i];
        Symbols fields = part->machine->module->fields;
        if (part->machine->module->state != NULL)
            PUSH(f->arena, f->stateful, part);
        /* A field's name is also its tag in the state's record, which cannot change. */
        EACH (j, fields) {
            Name name = map_get(&part->names, fields.items[j]->word.name);
            joins |= name != NULL && name != fields.items[j]->word.name;
        }
    }
    if (!joins && f->stateful.count < 2)
        return;
    f->state = fresh_name(f, qualifier_of(f, f->main), "State");
    EACH (i, f->stateful) {
        Part *part = f->stateful.items[i];
        const Module *module = part->machine->module;
        EACH (j, module->fields) {
            const Symbol *field = module->fields.items[j];
            Name name = module->state->type->fields.items[j].tag.name != NULL
                            ? map_get(&part->names, field->word.name)
                            : fresh_name(f, qualifier_of(f, part), "field");
            map_put(f->arena, &part->names, field, name);
        }
    }
}

/* In VDMJ's contracts the state hides a parameter, and not the other way round. */
static void shield_state(Flattener *f, Part *part, const Part *owner) {
    const Module *module = owner->machine->module;
    if (owner == part && f->state == NULL)
        return;
    shield(f, part, map_get(&owner->names, module->state->name.name));
    EACH (i, module->fields)
        shield(f, part, field_name(f, module->fields.items[i]));
}

static void shield_names(Flattener *f, Part *part) {
    EACH (i, f->stateful)
        shield_state(f, part, f->stateful.items[i]);
    EACH (i, part->used) {
        const Symbol *symbol = part->used.items[i];
        if (symbol->machine != part->machine)
            shield(f, part, map_get(&part_of(f, symbol->machine)->names, symbol->origin));
    }
}

void choose_names(Flattener *f) {
    const Machine *main = f->main->machine;
    claim_symbols(f, f->main, false);
    claim_types(f, f->main, false);
    EACH (i, main->module->syntax.imports)
        EACH (j, main->module->syntax.imports.items[i].signatures)
            claim_renamed(f, &main->module->syntax.imports.items[i].signatures.items[j]);
    EACH (i, f->parts)
        if (has_flow(f->parts.items[i]->machine, main, FLOW_IMPORT) ||
            has_flow(f->parts.items[i]->machine, main, FLOW_PROTECTED))
            claim_types(f, f->parts.items[i], true);
    EACH (i, f->parts)
        claim_types(f, f->parts.items[i], true);
    EACH (i, f->parts)
        claim_symbols(f, f->parts.items[i], true);
    EACH (i, f->parts) {
        claim_types(f, f->parts.items[i], false);
        claim_symbols(f, f->parts.items[i], false);
    }
    decide_state(f);
    EACH (i, f->parts)
        shield_names(f, f->parts.items[i]);
}

Name field_name(const Flattener *f, const Symbol *field) {
    const Part *part = part_of(f, field->machine);
    return map_get(&part->names, f->state != NULL ? (const void *)field : field->word.name);
}

Name flat_name(Flattener *f, const Machine *machine, Word word) {
    if (!is_library(word.span))
        return map_get(&part_of(f, machine)->names, word.name);
    size_t at = 0;
    while (at < f->libraries.count && f->libraries.items[at] != machine)
        at++;
    if (at == f->libraries.count)
        PUSH(f->arena, f->libraries, (Machine *)machine);
    return arena_format(f->arena, "%s`%s", machine->unit->name.name, word.name);
}

/* An operation's contracts take the state of its module, which in the flat one is another. */
static bool needs_companion(const Flattener *f, const Symbol *symbol) {
    if (symbol->form == FORM_INIT)
        return f->state != NULL;
    return (symbol->form == FORM_PRE || symbol->form == FORM_POST) &&
           symbol->syntax->kind == DEFINITION_OPERATION && f->stateful.count > 0 &&
           (f->state != NULL || f->stateful.items[0]->machine != symbol->machine);
}

static Name companion_name(Flattener *f, const Symbol *symbol, const char *suffix) {
    EACH (i, f->companions)
        if (f->companions.items[i].symbol == symbol)
            return f->companions.items[i].name;
    Name name = fresh_name(f, map_get(&part_of(f, symbol->machine)->names, symbol->origin), suffix);
    PUSH(f->arena, f->companions, ((Companion){symbol, name}));
    return name;
}

Name flat_symbol_name(Flattener *f, const Symbol *symbol) {
    if (symbol->form == FORM_BODY || is_library(symbol->word.span))
        return flat_name(f, symbol->machine, symbol->word);
    int prefix = (int)strcspn(symbol->word.name, "_");
    if (needs_companion(f, symbol))
        return companion_name(f, symbol,
                              arena_format(f->arena, "_%.*s", prefix, symbol->word.name));
    return arena_format(f->arena, "%.*s_%s", prefix, symbol->word.name,
                        (Name)map_get(&part_of(f, symbol->machine)->names, symbol->origin));
}

/* Within one module, results are chosen jointly, but not through a function value. */
Name imported_name(Flattener *f, const Part *user, const Symbol *symbol) {
    bool is_sealed = map_get(&symbol->machine->module->loose, symbol) != NULL &&
                     !is_polymorphic(symbol) &&
                     has_flow(symbol->machine, user->machine, FLOW_PROTECTED);
    return is_sealed ? companion_name(f, symbol, "_protected") : flat_symbol_name(f, symbol);
}

const Symbol *field_named(const Part *part, Name name) {
    const Symbol *symbol = map_get(&part->machine->scope, name);
    return symbol != NULL && symbol->kind == SYMBOL_DYNAMIC ? symbol : NULL;
}

/* A local that hides a definition of its module is renamed along with that, as is the name in the
 * definition itself, so the two need not be told apart. */
const char *flat_local_name(Flattener *f, Part *part, Name name) {
    Name flat = map_get(&part->locals, name);
    if (flat != NULL)
        return flat;
    flat = field_named(part, name) == NULL ? map_get(&part->names, name) : NULL;
    size_t prefix = strcspn(name, "_") + 1;
    if (strncmp(name, "pre_", prefix) == 0 || strncmp(name, "post_", prefix) == 0)
        flat = arena_format(f->arena, "%.*s%s", (int)prefix, name,
                            flat_local_name(f, part, context_name(f->context, name + prefix)));
    if (flat == NULL)
        flat = map_get(&part->shielded, name) != NULL ? fresh_name(f, name, "'") : name;
    map_put(f->arena, &part->locals, name, flat);
    return flat;
}
