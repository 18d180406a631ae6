/* The union of the imported systems: section 11. */
#include "compiler/sema/disco/disco.h"

enum { MOST_COMPOSED = 10000 };

static bool is_defined_here(const Layer *d, const Entry *entry) {
    bool is_imported = entry->kind == NAMES_ACTION;
    EACH (i, d->system->imports)
        is_imported |= entry_for(d->system->imports.items[i], entry->thing) != NULL;
    return !is_imported;
}

/* 10.1.2 */
static void take_entry(Layer *d, Span at, const Entry *entry) {
    const Entry *namesake = find_entry(d, entry->word.name);
    Entry *same = map_get(&d->system->things, entry->thing);
    if (same != NULL && same == namesake) {
        same->is_closed &= entry->is_closed;
        return;
    }
    if (same != NULL) {
        diag_error(d->c.diag, at, "'%s' and '%s' are imported as two names of %s; rename one",
                   same->word.name, entry->word.name, entry_kind_name(entry->kind));
    } else if (namesake != NULL && is_defined_here(d, namesake)) {
        report_redefinition(d->c.diag, namesake->word, entry->word);
    } else if (namesake != NULL) {
        diag_error(d->c.diag, at, "two units would be named '%s' here; rename one",
                   entry->word.name);
        diag_note(d->c.diag, namesake->word.span, "one is named here");
        diag_note(d->c.diag, entry->word.span, "the other is named here");
    } else {
        add_entry(d, entry->kind, entry->word, entry->thing)->is_closed = entry->is_closed;
    }
    d->system->is_broken |= same != NULL || namesake != NULL;
}

/* 11.1.3 */
static void check_scope(Layer *d, Span at, const Feature *state) {
    Map seen = {0};
    EACH (i, state->children) {
        const Feature *child = state->children.items[i];
        if (!sees(d->system, child))
            continue;
        const Feature *other = map_get(&seen, folded(d->c.sema, child->word.name));
        map_put(d->c.arena, &seen, folded(d->c.sema, child->word.name), child);
        check_scope(d, at, child);
        if (other == NULL)
            continue;
        diag_error(d->c.diag, at, "both '%s' and '%s' extend '%s' by a '%s'",
                   other->layer->unit->name.name, child->layer->unit->name.name, state->word.name,
                   child->word.name);
        diag_note(d->c.diag, other->word.span, "one is here");
        diag_note(d->c.diag, child->word.span, "the other is here");
        d->system->is_broken = true;
    }
}

void unite_classes(Layer *d, Importeds imports) {
    EACH (i, imports)
        EACH (j, imports.items[i].entries)
            if (imports.items[i].entries.items[j]->kind != NAMES_ACTION)
                take_entry(d, imports.items[i].syntax->span, imports.items[i].entries.items[j]);
    DiscoClasses classes =
        imports.count > 1 ? classes_of(d->c.arena, d->system) : (DiscoClasses){0};
    EACH (i, classes) {
        check_scope(d, LAST(imports).syntax->span, classes.items[i]->root);
        d->system->is_broken |= report_recursion(d, classes.items[i], LAST(imports).syntax->span);
    }
}

/* What two imports have in common: the latest of their common predecessors, which settle all the
 * ancestors below them, and the second's actions by their ancestors in the first of those. */
typedef struct {
    Systems layers;
    Map by_ancestor;
} Common;

/* One action of each import, where NULL is the empty action. */
typedef struct {
    Layer *d;
    Importeds imports;
    Action **chosen;
    LIST(Action **) combinations; /* the collections that the system lists */
    Common *commons;              /* by pair of imports */
    Actions *bound;               /* by import: the actions that are not free */
} Composer;

static Common *common_of(const Composer *c, size_t i, size_t j) {
    return &c->commons[i * c->imports.count + j];
}

static Systems latest_common_layers(Arena *arena, const System *a, const System *b) {
    Systems latest = {0};
    for (size_t i = a->layers.count; i-- > 0;) {
        bool is_latest = sees_layer(b, a->layers.items[i]);
        for (size_t j = 0; is_latest && j < latest.count; j++)
            is_latest = !sees_layer(latest.items[j], a->layers.items[i]);
        if (is_latest)
            PUSH(arena, latest, a->layers.items[i]);
    }
    return latest;
}

static Common find_common(Arena *arena, const Imported *first, const Imported *second) {
    Common common = {.layers = latest_common_layers(arena, first->system, second->system)};
    for (size_t i = 0; common.layers.count > 0 && i < second->actions.count; i++)
        add_descendant(arena, &common.by_ancestor,
                       ancestor_in(second->actions.items[i], common.layers.items[0]),
                       second->actions.items[i]);
    return common;
}

static const Derivation *tagging_of(const Action *action) {
    for (size_t i = action != NULL ? action->derivations.count : 0; i-- > 0;)
        if (action->derivations.items[i]->refinements.count > 0)
            return action->derivations.items[i];
    return NULL;
}

/* 11.2.4: the copies that two uses make of one action are different actions of the module. */
static bool tags_agree(const Action *a, const Action *b) {
    for (size_t i = 0; a != NULL && tagging_of(b) != NULL && i < a->derivations.count; i++) {
        Refinements refinements = a->derivations.items[i]->refinements;
        EACH (j, refinements) {
            const Refinement *other = refinement_in(b, refinements.items[j]->constructor->result);
            if (other != NULL && other != refinements.items[j])
                return false;
        }
    }
    return true;
}

/* Whether the action is what a use has left of an original, refined only on top of the module. */
static bool is_remainder(const Action *action, const System *module) {
    bool is_left = false;
    EACH (i, action->derivations) {
        const Derivation *derivation = action->derivations.items[i];
        if (!sees_layer(derivation->layer, module) && !sees_layer(module, derivation->layer))
            return false;
        is_left |= derivation->excluded_tags.count > 0;
    }
    return is_left;
}

/* 11.2.4: all uses come before the union. So what an import does to the original that its own use
 * has left is not done to the copy that another's use makes. */
static bool is_foreign_copy(const Action *action, const Imported *import) {
    const Derivation *tagging = tagging_of(action);
    if (tagging == NULL || sees_layer(import->system, tagging->layer))
        return false;
    const System *module = tagging->refinements.items[0]->stuff->module;
    EACH (i, import->actions) {
        const Action *other = import->actions.items[i];
        if (sees_layer(import->system, module) && tagging_of(other) != tagging &&
            ancestor_in(other, module) == ancestor_in(action, module) &&
            is_remainder(other, module))
            return true;
    }
    return false;
}

/* 11.2.6 */
static bool are_compatible(const Composer *c, size_t i, const Action *a, size_t j,
                           const Action *b) {
    Systems layers = (i < j ? common_of(c, i, j) : common_of(c, j, i))->layers;
    if (is_foreign_copy(a, &c->imports.items[j]) || is_foreign_copy(b, &c->imports.items[i]))
        return a == NULL || b == NULL;
    EACH (k, layers)
        if (ancestor_in(a, layers.items[k]) != ancestor_in(b, layers.items[k]))
            return false;
    return tags_agree(a, b);
}

static bool fits_others(const Composer *c, size_t index, const Action *action, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (i != index && !are_compatible(c, index, action, i, c->chosen[i]))
            return false;
    return true;
}

static size_t chosen_count(const Composer *c, size_t among) {
    size_t count = 0;
    for (size_t i = 0; i < among; i++)
        count += c->chosen[i] != NULL;
    return count;
}

/* Whether the action has no ancestor that another import knows. */
static bool is_free(const Composer *c, size_t index, const Action *action) {
    EACH (i, c->imports)
        if (i != index && !are_compatible(c, index, action, i, NULL))
            return false;
    return true;
}

/* 11.2.11: the names of the ancestors, each once. */
static Name composed_name(const Composer *c, bool with_invisible) {
    SpText name = {0};
    bool has_copy = false;
    EACH (i, c->imports)
        has_copy |= tagging_of(c->chosen[i]) != NULL;
    EACH (i, c->imports) {
        const Action *action = c->chosen[i];
        bool counts =
            action != NULL &&
            (with_invisible || (action->is_visible && (!has_copy || tagging_of(action) != NULL)));
        for (size_t j = 0; counts && j < i; j++)
            counts = c->chosen[j] == NULL || !same_name(c->chosen[j]->word, action->word) ||
                     (!with_invisible && !c->chosen[j]->is_visible);
        if (counts)
            sp_text_format(&name, "%s%s", name.length > 0 ? "_" : "", action->word.name);
    }
    return name.length > 0 ? arena_take(c->d->c.arena, &name) : NULL;
}

static void absorb(const Composer *c, Action *action, size_t index) {
    Arena *arena = c->d->c.arena;
    const Action *part = c->chosen[index];
    EACH (i, part->derivations) {
        bool is_new = true;
        EACH (j, action->derivations)
            is_new &= action->derivations.items[j] != part->derivations.items[i];
        if (is_new)
            PUSH(arena, action->derivations, part->derivations.items[i]);
    }
    PUSH(arena, action->parents, part->parents.items[0]);
    action->is_visible |= part->is_visible;
    action->word.span = action->word.span.source != NULL ? action->word.span : part->word.span;
    action->alias = chosen_count(c, c->imports.count) == 1 ? part->alias : NULL;
}

/* 10.1.4 */
static void check_formals_differ(Layer *d, const Action *action, Span at) {
    Variables formals = action_formals(d->c.arena, action, true, true);
    EACH (i, formals) {
        for (size_t j = 0; j < i; j++) {
            if (!same_name(formals.items[i]->word, formals.items[j]->word))
                continue;
            diag_error(d->c.diag, at, "the composed action '%s' would have two formals named '%s'",
                       action->word.name, formals.items[i]->word.name);
            diag_note(d->c.diag, formals.items[j]->word.span, "one is here");
            diag_note(d->c.diag, formals.items[i]->word.span, "the other is here");
        }
    }
}

static void compose(const Composer *c, const DiscoItem *combination) {
    Layer *d = c->d;
    Action *action = NEW(d->c.arena, Action, .layer = d->system);
    Span at = combination != NULL ? combination->span : LAST(c->imports).syntax->span;
    EACH (i, c->imports)
        if (c->chosen[i] != NULL)
            absorb(c, action, i);
    Name whole = composed_name(c, true), visible = composed_name(c, false);
    action->word.name = visible != NULL ? visible : whole;
    action->alias = strcmp(action->word.name, whole) != 0 ? whole : action->alias;
    if (combination != NULL)
        action->word = combination->name, action->alias = NULL;
    if (chosen_count(c, c->imports.count) > 1)
        check_formals_differ(d, action, at);
    PUSH(d->c.arena, d->system->actions, action);
    if (action->is_visible)
        take_entry(d, at, &(Entry){NAMES_ACTION, action->word, .action = action});
}

static void compose_unless_listed(Composer *c) {
    EACH (i, c->combinations)
        if (memcmp((void *)c->combinations.items[i], (void *)c->chosen,
                   c->imports.count * sizeof(Action *)) == 0)
            return;
    compose(c, NULL);
}

/* Among these are all the actions of the import that go with those chosen before it. */
static Actions candidates_of(const Composer *c, size_t index) {
    for (size_t i = 0; i < index; i++) {
        const Common *common = common_of(c, i, index);
        if (c->chosen[i] == NULL || common->layers.count == 0)
            continue;
        const Actions *descendants =
            map_get(&common->by_ancestor, ancestor_in(c->chosen[i], common->layers.items[0]));
        return descendants != NULL ? *descendants : (Actions){0};
    }
    return chosen_count(c, index) > 0 ? c->bound[index] : c->imports.items[index].actions;
}

/* The minimal collections, 11.2.7: a free action alone, or actions none of which is free. */
static void choose_from(Composer *c, size_t index) {
    if (index == c->imports.count) {
        if (chosen_count(c, index) > 0)
            compose_unless_listed(c);
        return;
    }
    Actions actions = candidates_of(c, index);
    for (size_t i = 0; i <= actions.count && c->d->system->actions.count <= MOST_COMPOSED; i++) {
        Action *action = c->chosen[index] = i < actions.count ? actions.items[i] : NULL;
        if (action == NULL || !is_free(c, index, action)) {
            if (fits_others(c, index, action, index))
                choose_from(c, index + 1);
        } else if (chosen_count(c, index) == 0) {
            compose_unless_listed(c);
        }
    }
}

static bool choose_listed(Composer *c, const DiscoItem *listed) {
    Entry **found = find_imported(c->d, c->imports, listed->path);
    bool is_found = false;
    EACH (i, c->imports) {
        if (found[i] == NULL)
            continue;
        if (found[i]->kind != NAMES_ACTION || c->chosen[i] != NULL) {
            diag_error(
                c->d->c.diag, listed->span,
                found[i]->kind != NAMES_ACTION
                    ? "'%s' is not an action"
                    : "'%s' is a second action of its system, and a combination takes one of each",
                listed->name.name);
            return false;
        }
        c->chosen[i] = found[i]->action;
        is_found = true;
    }
    return is_found;
}

/* 11.2.10 */
static Action **combine(Composer *c, const DiscoItem *item) {
    c->chosen = NEW_ARRAY(c->d->c.arena, Action *, c->imports.count);
    EACH (i, item->items)
        if (!choose_listed(c, item->items.items[i]))
            return NULL;
    EACH (i, c->imports) {
        for (size_t j = 0; j < i; j++) {
            if (are_compatible(c, i, c->chosen[i], j, c->chosen[j]))
                continue;
            diag_error(c->d->c.diag, item->span,
                       "'%s' cannot be combined: what it lists of '%s' and of '%s' must have the "
                       "same ancestors in their common predecessors",
                       item->name.name, c->imports.items[j].syntax->name.name,
                       c->imports.items[i].syntax->name.name);
            return NULL;
        }
    }
    return c->chosen;
}

static Composer new_composer(Layer *d, Importeds imports) {
    Arena *arena = d->c.arena;
    Composer c = {d, imports, .commons = NEW_ARRAY(arena, Common, (imports.count * imports.count)),
                  .bound = NEW_ARRAY(arena, Actions, imports.count)};
    EACH (j, imports)
        for (size_t i = 0; i < j; i++)
            *common_of(&c, i, j) = find_common(arena, &imports.items[i], &imports.items[j]);
    EACH (i, imports)
        EACH (j, imports.items[i].actions)
            if (!is_free(&c, i, imports.items[i].actions.items[j]))
                PUSH(arena, c.bound[i], imports.items[i].actions.items[j]);
    return c;
}

void unite_actions(Layer *d, Importeds imports) {
    DiscoItems items = d->system->unit->disco->items, listing = {0};
    Composer c = new_composer(d, imports);
    EACH (i, items) {
        if (items.items[i]->kind != DISCO_COMBINED)
            continue;
        Action **listed = combine(&c, items.items[i]);
        d->system->is_broken |= listed == NULL;
        if (listed != NULL) {
            PUSH(d->c.arena, c.combinations, listed);
            PUSH(d->c.arena, listing, items.items[i]);
        }
    }
    c.chosen = NEW_ARRAY(d->c.arena, Action *, imports.count);
    choose_from(&c, 0);
    EACH (i, listing) {
        c.chosen = c.combinations.items[i];
        compose(&c, listing.items[i]);
    }
    if (imports.count > 0 && d->system->actions.count > MOST_COMPOSED)
        diag_error(d->c.diag, LAST(imports).syntax->span, "the union has more than %d actions",
                   MOST_COMPOSED);
}
