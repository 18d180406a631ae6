/* What each import of a system brings, under the names that the system gives: sections 2.1, 2.2. */
#include "compiler/sema/disco/disco.h"

Action *copy_action(Layer *d, const System *from, const Action *action) {
    Arena *arena = d->c.arena;
    Action *copy =
        NEW(arena, Action, action->word, action->alias, action->is_visible, .layer = d->system);
    EACH (i, action->derivations)
        PUSH(arena, copy->derivations, action->derivations.items[i]);
    PUSH(arena, copy->parents, ((Parent){from, action}));
    return copy;
}

static bool has_export_lists(const System *system) {
    EACH (i, system->unit->disco->items)
        if (system->unit->disco->items.items[i]->kind == DISCO_EXPORT)
            return true;
    return false;
}

static void check_export_names(Layer *d, const DiscoItem *import, const System *system) {
    Diagnostics *diag = d->c.diag;
    const DiscoItem *unit = system->unit->disco;
    if (unit->kind != DISCO_MODULE && import->path.count > 0)
        diag_error(diag, import->span, "'%s' is a system, which has no export lists",
                   import->name.name);
    else if (import->path.count == 0 && has_export_lists(system))
        diag_error(diag, import->span,
                   "'%s' is a module, so name the export lists to import, as in "
                   "'%s (list)'",
                   import->name.name, import->name.name);
    for (size_t i = 0; unit->kind == DISCO_MODULE && i < import->path.count; i++) {
        Word word = import->path.items[i];
        if (map_get(&system->exported, folded(d->c.sema, word.name)) != NULL)
            continue;
        SpSpelling spelling = spelling_of(word.name);
        EACH (j, unit->items)
            if (unit->items.items[j]->kind == DISCO_EXPORT)
                sp_spelling_consider(&spelling, unit->items.items[j]->name.name);
        diag_error(diag, word.span, "'%s' has no export list '%s'%s", import->name.name, word.name,
                   diag_suggestion(diag, &spelling));
    }
}

bool is_imported_by_list(const Imported *import, const void *thing) {
    const DiscoItem *list = map_get(&import->system->exported, thing);
    return list != NULL && has_word(import->syntax->path, list->name);
}

static Imported take_units(Layer *d, const DiscoItem *syntax, System *system) {
    Arena *arena = d->c.arena;
    Imported import = {syntax, .system = system};
    bool is_module = system->unit->disco->kind == DISCO_MODULE;
    EACH (i, system->entries) {
        Entry *entry = arena_copy(arena, system->entries.items[i], sizeof *entry);
        entry->is_closed |= is_module && !is_imported_by_list(&import, entry->thing);
        if (entry->kind != NAMES_ACTION)
            PUSH(arena, import.entries, entry);
    }
    EACH (i, system->actions) {
        Action *original = system->actions.items[i], *action = copy_action(d, system, original);
        action->is_visible &= !is_module || is_imported_by_list(&import, original);
        PUSH(arena, import.actions, action);
        if (action->is_visible)
            PUSH(arena, import.entries,
                 NEW(arena, Entry, NAMES_ACTION, action->word, .action = action));
    }
    return import;
}

static void add_layers(Layer *d, const System *imported) {
    EACH (i, imported->layers) {
        System *layer = imported->layers.items[i];
        if (!sees_layer(d->system, layer))
            PUSH(d->c.arena, d->system->layers, layer);
        map_put(d->c.arena, &d->system->sees, layer, layer);
    }
    EACH (i, imported->refinements)
        PUSH(d->c.arena, d->system->refinements, imported->refinements.items[i]);
}

/* Whether the system takes the units of this import, and no others, as they are. */
static bool is_plain_import(Layer *d, const System *imported) {
    DiscoItems items = d->system->unit->disco->items;
    size_t systems = 0;
    EACH (i, items) {
        DiscoKind kind = items.items[i]->kind;
        if (kind == DISCO_RENAME || kind == DISCO_USE || kind == DISCO_COMBINED)
            return false;
        systems +=
            kind == DISCO_IMPORT && find_disco_unit(d->c.sema, items.items[i]->name.name) != NULL;
    }
    return systems == 1 && imported->unit->disco->kind != DISCO_MODULE;
}

/* Nothing is copied, so that a long stack of layers costs little more than its text. */
static void share_units(Layer *d, const System *base) {
    d->system->base = base;
    d->system->actions = base->actions;
    EACH (i, base->entries)
        PUSH(d->c.arena, d->system->entries, base->entries.items[i]);
}

/* 11.0.3 */
static void check_directness(Layer *d, Importeds imports, size_t index) {
    const Imported *own = &imports.items[index];
    EACH (i, imports) {
        const System *other = imports.items[i].system;
        if (i == index || !sees_layer(other, own->system) || (other == own->system && i > index))
            continue;
        diag_error(d->c.diag, own->syntax->span,
                   other == own->system ? "'%s' is imported twice%.0s"
                                        : "'%s' is imported both directly and through '%s'",
                   own->syntax->name.name, other->unit->name.name);
        d->system->is_broken = true;
        return;
    }
}

static bool are_alike(const Entry *a, const Entry *b) {
    if (a->kind != NAMES_ACTION || b->kind != NAMES_ACTION)
        return a->thing == b->thing;
    Derivations first = a->action->derivations, second = b->action->derivations;
    return first.count == second.count && LAST(first) == LAST(second);
}

static Entry *entry_named(const Imported *import, Word word) {
    EACH (i, import->entries)
        if (same_name(import->entries.items[i]->word, word))
            return import->entries.items[i];
    return NULL;
}

static void report_not_imported(Layer *d, Importeds imports, Words path) {
    SpSpelling spelling = spelling_of(LAST(path).name);
    bool knows_system = path.count == 1;
    EACH (i, imports) {
        if (path.count > 1 && !same_name(imports.items[i].syntax->name, path.items[0]))
            continue;
        knows_system = true;
        EACH (j, imports.items[i].entries)
            sp_spelling_consider(&spelling, imports.items[i].entries.items[j]->word.name);
    }
    if (knows_system)
        diag_error(d->c.diag, LAST(path).span, "no visible unit '%s' is imported%s%s%s",
                   LAST(path).name, path.count > 1 ? " from " : "",
                   path.count > 1 ? path.items[0].name : "", diag_suggestion(d->c.diag, &spelling));
    else
        diag_error(d->c.diag, path.items[0].span, "'%s' is not among the systems imported here",
                   path.items[0].name);
}

Entry **find_imported(Layer *d, Importeds imports, Words path) {
    Entry **found = NEW_ARRAY(d->c.arena, Entry *, imports.count);
    const Entry *first = NULL;
    EACH (i, imports) {
        if (path.count > 2 ||
            (path.count == 2 && !same_name(imports.items[i].syntax->name, path.items[0])))
            continue;
        found[i] = entry_named(&imports.items[i], LAST(path));
        if (first != NULL && found[i] != NULL && !are_alike(first, found[i])) { /* 2.2.2, 2.3.2 */
            diag_error(d->c.diag, LAST(path).span,
                       "several imports have a '%s'; name the system, as in '%s.%s'",
                       LAST(path).name, imports.items[i].syntax->name.name, LAST(path).name);
            return NEW_ARRAY(d->c.arena, Entry *, imports.count);
        }
        first = first != NULL ? first : found[i];
    }
    if (first == NULL)
        report_not_imported(d, imports, path);
    return found;
}

/* All old names are looked up first, so that two units can swap theirs. */
static void apply_renamings(Layer *d, Importeds imports) {
    DiscoItems items = d->system->unit->disco->items;
    Map new_names = {0};
    EACH (i, items) {
        Entry **found = items.items[i]->kind == DISCO_RENAME
                            ? find_imported(d, imports, items.items[i]->path)
                            : NULL;
        for (size_t j = 0; found != NULL && j < imports.count; j++) {
            const Word *earlier = found[j] != NULL ? map_get(&new_names, found[j]->thing) : NULL;
            if (earlier != NULL && !same_name(*earlier, items.items[i]->name))
                diag_error(d->c.diag, items.items[i]->span, "'%s' is renamed as '%s' already",
                           found[j]->word.name, earlier->name);
            if (found[j] != NULL)
                map_put(d->c.arena, &new_names, found[j]->thing, &items.items[i]->name);
        }
    }
    EACH (i, imports) {
        EACH (j, imports.items[i].entries) {
            Entry *entry = imports.items[i].entries.items[j];
            const Word *word = map_get(&new_names, entry->thing);
            entry->word = word != NULL ? *word : entry->word;
            if (word != NULL && entry->kind == NAMES_ACTION)
                entry->action->word = *word, entry->action->alias = NULL;
        }
    }
}

Importeds import_systems(Layer *d) {
    Importeds imports = {0};
    DiscoItems items = d->system->unit->disco->items;
    size_t errors = 0;
    EACH (i, items) {
        const DiscoItem *item = items.items[i];
        if (item->kind != DISCO_IMPORT || import_foreign(d, item))
            continue;
        System *system = use_system(d->c.sema, item->name);
        d->system->is_broken |= system == NULL;
        if (system == NULL)
            continue;
        errors = d->c.diag->errors;
        check_export_names(d, item, system);
        d->system->is_broken |= d->c.diag->errors > errors;
        if (is_plain_import(d, system)) {
            share_units(d, system);
        } else {
            Imported import = take_units(d, item, system);
            PUSH(d->c.arena, imports, import);
        }
        PUSH(d->c.arena, d->system->imports, system);
        add_layers(d, system);
    }
    EACH (i, imports)
        check_directness(d, imports, i);
    errors = d->c.diag->errors;
    if (!d->system->is_broken)
        apply_renamings(d, imports);
    d->system->is_broken |= d->c.diag->errors > errors;
    return imports;
}
