/* Stuff types, and the use statements that refine them: section 5. */
#include "compiler/sema/disco/disco.h"

static Symbol *add_constructor(Layer *d, Nominal *nominal, Word word) {
    Symbol *constructor = new_symbol(d->c.sema, SYMBOL_CONSTRUCTOR, word);
    constructor->declared = constructor->defined = FINISHED;
    constructor->owner = nominal;
    constructor->result = nominal->type;
    constructor->ordinal = (int64_t)nominal->constructors.count;
    PUSH(d->c.arena, nominal->constructors, constructor);
    return constructor;
}

void declare_stuff(Layer *d, Word word) {
    Nominal *nominal = NEW(d->c.arena, Nominal, d->system->unit, .is_stuff = true);
    nominal->type = NEW(d->c.arena, Type, TYPE_DATA, word.name, .nominal = nominal);
    add_constructor(d, nominal, (Word){"opaque", word.span});
    add_entry(d, NAMES_STUFF, word, NEW(d->c.arena, Stuff, word, nominal, d->system));
}

static bool contains_stuff(const System *system, const Type *type, const Nominal *goal) {
    const Nominal *stuff = stuff_within(type);
    for (size_t i = 0; stuff != NULL && stuff != goal && i < system->refinements.count; i++) {
        const Symbol *constructor = system->refinements.items[i]->constructor;
        for (size_t j = 0; constructor->owner == stuff && j < constructor->parameters.count; j++)
            if (contains_stuff(system, constructor->parameters.items[j], goal))
                return true;
    }
    return stuff == goal;
}

static const Refinement *refine(Layer *d, const Stuff *stuff, const DiscoItem *item) {
    Arena *arena = d->c.arena;
    size_t uses = stuff->nominal->constructors.count;
    Word word = {uses == 1 ? stuff->word.name
                           : arena_format(arena, "%s_%zu", stuff->word.name, uses),
                 item->name.span};
    Refinement *refinement =
        NEW(arena, Refinement, stuff, .constructor = add_constructor(d, stuff->nominal, word));
    EACH (i, item->formals.list) {
        Word field = item->formals.list.items[i].word;
        const Type *type = plain_formal_type(d, &item->formals, i, false);
        if (contains_stuff(d->system, type, stuff->nominal)) { /* 5.0.3 */
            diag_error(d->c.diag, field.span, "'%s' would make the stuff type '%s' recursive",
                       field.name, stuff->word.name);
            type = &type_unknown;
        }
        if (type->kind > TYPE_DATA || (type->kind == TYPE_DATA && !type->nominal->is_stuff))
            note_meaning(d, type, finite_values(d, type, field.span));
        bind_formal(d, field, type, NULL);
        PUSH(arena, refinement->fields, field);
        PUSH(arena, refinement->constructor->parameters, type);
    }
    d->c.variables = NULL;
    PUSH(arena, d->system->refinements, refinement);
    return refinement;
}

/* One use statement. */
typedef struct {
    const DiscoItem *syntax;
    Refinements refinements;
    Map lists;   /* the export lists that its stuff types are in */
    Map renamed; /* the renamings that have named a copy */
} Use;

static void add_refinement(Layer *d, Importeds imports, Use *use, const DiscoItem *item) {
    Entry **found = find_imported(d, imports, item->path);
    const Entry *entry = NULL;
    const DiscoItem *list = NULL;
    EACH (i, imports) {
        entry = found[i] != NULL ? found[i] : entry;
        if (found[i] != NULL && is_imported_by_list(&imports.items[i], found[i]->thing))
            list = map_get(&imports.items[i].system->exported, found[i]->thing);
    }
    if (entry != NULL && (entry->kind != NAMES_STUFF || list == NULL))
        diag_error(d->c.diag, item->name.span,
                   "'%s' is not a stuff type of an export list that is imported", item->name.name);
    if (entry == NULL || entry->kind != NAMES_STUFF || list == NULL)
        return;
    EACH (i, use->refinements)
        if (use->refinements.items[i]->stuff == entry->stuff)
            diag_error(d->c.diag, item->name.span,
                       "'%s' is refined twice in one 'use'; give each refinement its own",
                       item->name.name);
    const Refinement *refinement = refine(d, entry->stuff, item);
    PUSH(d->c.arena, use->refinements, refinement);
    map_put(d->c.arena, &use->lists, list, list);
}

static const DiscoItem *renaming_of(const Use *use, const Imported *import,
                                    const Action *original) {
    EACH (i, use->syntax->items) {
        const DiscoItem *item = use->syntax->items.items[i];
        if (item->kind == DISCO_RENAME && same_name(LAST(item->path), original->word) &&
            (item->path.count == 1 || same_name(item->path.items[0], import->syntax->name)))
            return item;
    }
    return NULL;
}

/* 5.0.4. The import's first actions stand in the order of the module's own. */
static void duplicate_actions(Layer *d, Use *use, Imported *import) {
    Arena *arena = d->c.arena;
    Derivation *tagged = NEW(arena, Derivation, d->system, .refinements = use->refinements);
    Derivation *untagged = NEW(arena, Derivation, d->system, .excluded_tags = use->refinements);
    EACH (i, import->system->actions) {
        const Action *original = import->system->actions.items[i];
        if (map_get(&use->lists, map_get(&import->system->exported, original)) == NULL)
            continue;
        const DiscoItem *renaming = renaming_of(use, import, original);
        if (renaming == NULL) {
            diag_error(d->c.diag, use->syntax->span,
                       "this 'use' copies the action '%s', so it must rename the copy",
                       original->word.name);
            continue;
        }
        map_put(arena, &use->renamed, renaming, renaming);
        Action *copy = copy_action(d, import->system, original);
        copy->word = renaming->name;
        copy->alias = NULL;
        copy->is_visible = true;
        PUSH(arena, copy->derivations, tagged);
        PUSH(arena, import->actions.items[i]->derivations, untagged);
        PUSH(arena, import->actions, copy);
        PUSH(arena, import->entries, NEW(arena, Entry, NAMES_ACTION, copy->word, .action = copy));
    }
}

static void apply_use(Layer *d, Importeds imports, const DiscoItem *syntax) {
    Use use = {.syntax = syntax};
    size_t errors = d->c.diag->errors;
    EACH (i, syntax->items)
        if (syntax->items.items[i]->kind == DISCO_STUFF)
            add_refinement(d, imports, &use, syntax->items.items[i]);
    EACH (i, imports)
        duplicate_actions(d, &use, &imports.items[i]);
    for (size_t i = 0; i < syntax->items.count && d->c.diag->errors == errors; i++) {
        const DiscoItem *item = syntax->items.items[i];
        if (item->kind == DISCO_RENAME && map_get(&use.renamed, item) == NULL)
            diag_error(d->c.diag, item->span, "'%s' is not an action that this 'use' copies",
                       LAST(item->path).name);
    }
}

/* 5.0.3 */
static void require_uses(Layer *d, const Imported *import, size_t first_own) {
    EACH (i, import->entries) {
        const Entry *entry = import->entries.items[i];
        bool is_due = entry->kind == NAMES_STUFF && is_imported_by_list(import, entry->thing);
        for (size_t j = first_own; is_due && j < d->system->refinements.count; j++)
            is_due = d->system->refinements.items[j]->stuff != entry->stuff;
        if (is_due)
            diag_error(d->c.diag, import->syntax->span,
                       "the stuff type '%s' is imported here, so a 'use' must refine it",
                       entry->word.name);
    }
}

void apply_uses(Layer *d, Importeds imports) {
    DiscoItems items = d->system->unit->disco->items;
    size_t first_own = d->system->refinements.count, errors = d->c.diag->errors;
    EACH (i, items)
        if (items.items[i]->kind == DISCO_USE)
            apply_use(d, imports, items.items[i]);
    for (size_t i = 0; i < imports.count && d->c.diag->errors == errors; i++)
        require_uses(d, &imports.items[i], first_own);
    d->system->is_broken |= d->c.diag->errors > errors;
}
