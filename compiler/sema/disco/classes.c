/* The components of classes, and their extension and inheritance: section 3. */
#include "compiler/sema/classes/classes.h"
#include "compiler/sema/disco/disco.h"

static Symbol *new_attribute(Layer *d, const DiscoClass *class_of, Word word, const Type *type) {
    Symbol *symbol = new_symbol(d->c.sema, SYMBOL_DYNAMIC, word);
    symbol->declared = symbol->defined = FINISHED;
    symbol->member_of = class_of->shared;
    symbol->member_kind = ITEM_DIRECT;
    symbol->result = type;
    symbol->start = disco_zero(d->c.arena, type, word.span);
    PUSH(d->c.arena, symbol->parameters, class_of->type);
    return symbol;
}

/* An attribute that the language has no name for. */
static Symbol *new_hidden(Layer *d, const Feature *state, const char *name, const Type *type) {
    Arena *arena = d->c.arena;
    Word word = {state->parent != NULL
                     ? arena_format(arena, "%s.%s", feature_path(arena, state, NULL), name)
                     : name,
                 state->word.span};
    Symbol *symbol = new_attribute(d, state->owner, word, type);
    symbol->is_hidden = true;
    return symbol;
}

void declare_disco_class(Layer *d, const DiscoItem *item) {
    Arena *arena = d->c.arena;
    Class *shared = new_class(d->c.sema, NEW(arena, Unit, UNIT_CLASS, .name = item->name));
    DiscoClass *class_of =
        NEW(arena, DiscoClass, .shared = shared, .type = shared->types[ANY_OBJECT]);
    shared->is_made[VAR_OBJECT] = true;
    shared->disco = class_of;
    shared->hierarchy = NEW_ARRAY(arena, Hierarchy, 1);
    PUSH(arena, shared->hierarchy->classes, shared);
    class_of->root =
        NEW(arena, Feature, FEATURE_STATE, item->name, d->system, class_of, .syntax = item);
    class_of->self =
        NEW(arena, Variable, {"self", item->name.span}, .type = class_of->type, .is_hidden = true);
    class_of->alive = new_hidden(d, class_of->root, "active", &disco_boolean);
    class_of->spare = new_hidden(d, class_of->root, "spare", type_range(arena, 0, INT16_MAX));
    class_of->next_spare = new_hidden(d, class_of->root, "next_spare", class_of->type);
    add_entry(d, NAMES_CLASS, item->name, class_of);
    PUSH(arena, d->system->altered, class_of);
    note_meaning(d, item, class_of->root);
}

static Feature *add_feature(Layer *d, Feature *state, FeatureKind kind, Word word,
                            const DiscoItem *syntax) {
    Arena *arena = d->c.arena;
    DiscoClass *owner = state->owner;
    Features others = namesakes_within(d, state, word);
    EACH (i, others) /* 10.1.3 */
        if (others.items[i]->parent == state)
            report_redefinition(d->c.diag, word, others.items[i]->word);
    Feature *feature = NEW(arena, Feature, kind, word, d->system, owner, state, .syntax = syntax);
    PUSH(arena, state->children, feature);
    Name key = folded(d->c.sema, word.name);
    if (map_get(&owner->namesakes, key) == NULL)
        map_put(arena, &owner->namesakes, key, NEW_ARRAY(arena, Features, 1));
    Features *namesakes = map_get(&owner->namesakes, key);
    PUSH(arena, *namesakes, feature);
    if (kind == FEATURE_PART)
        PUSH(arena, owner->parts, feature);
    else if (kind == FEATURE_STATE && syntax->is_hidden)
        PUSH(arena, owner->hidden, feature);
    return feature;
}

static Symbol *attribute_of(Layer *d, const Feature *feature, const Type *type) {
    Word word = {feature_path(d->c.arena, feature, NULL), feature->word.span};
    return new_attribute(d, feature->owner, word, type);
}

/* `why_default` ends the message for a parameter without a default, or is NULL if it needs none. */
static void add_data(Layer *d, Feature *state, const DiscoItem *item, const char *why_default) {
    EACH (i, item->formals.list) {
        const Formal *formal = &item->formals.list.items[i];
        Feature *data = add_feature(d, state, FEATURE_DATA, formal->word, item);
        data->formal = formal;
        data->is_parameter = item->kind != DISCO_VARIABLES;
        data->symbol = attribute_of(d, data, plain_formal_type(d, &item->formals, i, true));
        if (why_default != NULL && formal->initial == NULL)
            diag_error(d->c.diag, formal->word.span, "'%s' needs a default value, since %s",
                       formal->word.name, why_default);
        else if (formal->initial == NULL && !data->is_parameter)
            require_zero(d, data->symbol->result, formal->word);
    }
}

static const Type *region_type(Layer *d, const DiscoItem *item) {
    Arena *arena = d->c.arena;
    Nominal *nominal = NEW(arena, Nominal, d->system->unit, .is_internal = true);
    PUSH(arena, nominal->constructors,
         NEW(arena, Symbol, SYMBOL_LITERAL, .word = {.name = "none"}));
    EACH (i, item->items)
        PUSH(arena, nominal->constructors,
             NEW(arena, Symbol, SYMBOL_LITERAL, .word = item->items.items[i]->name));
    return nominal->type = NEW(arena, Type, TYPE_ENUM, "state", .high = (int64_t)item->items.count,
                               .nominal = nominal);
}

static void add_states(Layer *d, Feature *parent, const DiscoItem *item) {
    Region *region =
        NEW(d->c.arena, Region, .symbol = new_hidden(d, parent, "state", region_type(d, item)));
    PUSH(d->c.arena, parent->regions, region);
    EACH (i, item->items) {
        const DiscoItem *syntax = item->items.items[i];
        Feature *state = add_feature(d, parent, FEATURE_STATE, syntax->name, syntax);
        state->region = region;
        state->ordinal = (int64_t)i + 1;
        PUSH(d->c.arena, region->states, state);
        add_data(d, state, syntax, syntax->is_default ? "its state is the default" : NULL);
        if (syntax->is_default && region->initial != NULL) /* 3.2.7 */
            diag_error(d->c.diag, syntax->name.span,
                       "'%s' is a second default state, after '%s'; only one has a '*'",
                       syntax->name.name, region->initial->word.name);
        region->initial = syntax->is_default ? state : region->initial;
    }
    if (region->initial == NULL)
        diag_error(d->c.diag, item->span, "these states need a default; mark one with '*'");
}

static bool inherits(Layer *d, const DiscoClass *outer, const DiscoClass *goal, Map *seen) {
    if (map_get(seen, outer) != NULL)
        return false;
    map_put(d->c.arena, seen, outer, outer);
    Features features = seen_within(d->c.arena, d->system, outer->parts, NULL);
    EACH (i, features) {
        const DiscoClass *part = features.items[i]->inherited;
        if (part == goal || (part != NULL && inherits(d, part, goal, seen)))
            return true;
    }
    return false;
}

bool report_recursion(Layer *d, const DiscoClass *class_of, Span at) {
    bool recurs = inherits(d, class_of, class_of, &(Map){0});
    if (recurs) /* 3.5.3 */
        diag_error(d->c.diag, at, "'%s' would inherit itself, and recursive inheritance has no end",
                   class_of->root->word.name);
    return recurs;
}

static void add_part(Layer *d, Feature *state, const DiscoItem *item) {
    const Entry *entry = require_entry(d, item->path.items[0], NAMES_CLASS);
    DiscoClass *inherited = entry != NULL ? entry->class_of : NULL;
    if (inherited != NULL && inherited->root->layer == d->system) { /* 3.5.2 */
        diag_error(d->c.diag, item->path.items[0].span,
                   "'%s' is defined in this system, and only an imported class can be inherited",
                   entry->word.name);
        inherited = NULL;
    }
    Feature *part = add_feature(d, state, FEATURE_PART, item->name, item);
    part->inherited = inherited;
    if (inherited != NULL && report_recursion(d, state->owner, item->span))
        part->inherited = inherited = NULL;
    part->symbol = attribute_of(d, part, inherited != NULL ? inherited->type : &type_unknown);
    part->symbol->is_hidden = true;
    if (inherited == NULL)
        return;
    part->whole = new_hidden(d, inherited->root, arena_format(d->c.arena, "as_%s", item->name.name),
                             state->owner->type);
    PUSH(d->c.arena, inherited->as_parts, part);
}

static void add_components(Layer *d, Feature *state, const DiscoItem *item, Map *extended);

static Feature *state_to_extend(Layer *d, Feature *state, Word word) {
    Features way = find_feature(d, state, word);
    Feature *found = way.count > 0 ? way.items[0] : NULL;
    if (found != NULL && found->kind != FEATURE_STATE)
        diag_error(d->c.diag, word.span, /* 3.4.5 */
                   found->kind == FEATURE_PART
                       ? "'%s' is an inherited part, which grows only by extending its class"
                       : "'%s' is data, and only a state can be extended",
                   found->word.name);
    return found != NULL && found->kind == FEATURE_STATE ? found : NULL;
}

/* The names of the item's path from `first` on lead from the state to the one that is extended. */
static void extend(Layer *d, Feature *state, const DiscoItem *item, size_t first, Map *extended) {
    for (size_t i = first; i < item->path.count && state != NULL; i++)
        state = state_to_extend(d, state, item->path.items[i]);
    if (state == NULL)
        return;
    const DiscoItem *earlier = map_get(extended, state);
    if (earlier != NULL) { /* 3.4.1 */
        diag_error(d->c.diag, item->name.span, "'%s' can be extended only once in a system",
                   item->name.name);
        diag_note(d->c.diag, earlier->name.span, "it is first extended here");
    }
    map_put(d->c.arena, extended, state, item);
    add_data(d, state, item, "an extension adds it"); /* 3.4.3 */
    add_components(d, state, item, extended);
}

static void add_condition(Layer *d, Feature *state, const DiscoItem *item) {
    PUSH(d->c.arena, state->conditions, ((Condition){item, .layer = d->system}));
    if (item->kind == DISCO_INITIALLY && state->entered == NULL)
        state->entered = new_hidden(d, state, "entered", &disco_boolean);
}

/* Extensions go last, since they may stand before the states that they extend. */
static void add_components(Layer *d, Feature *state, const DiscoItem *item, Map *extended) {
    EACH (i, item->items) {
        const DiscoItem *component = item->items.items[i];
        if (component->kind == DISCO_STATES)
            add_states(d, state, component);
        else if (component->kind == DISCO_VARIABLES)
            add_data(d, state, component, NULL);
        else if (component->kind == DISCO_INHERIT)
            add_part(d, state, component);
        else if (component->kind != DISCO_EXTENSION)
            add_condition(d, state, component);
    }
    EACH (i, item->items)
        if (item->items.items[i]->kind == DISCO_EXTENSION)
            extend(d, state, item->items.items[i], 0, extended);
}

/* 3.4.2 */
static void extend_class(Layer *d, const DiscoItem *item, Map *extended) {
    Word word = item->path.items[0];
    const Entry *entry = require_entry(d, word, NAMES_CLASS);
    if (entry == NULL)
        return;
    if (entry->class_of->root->layer == d->system)
        diag_error(d->c.diag, word.span,
                   "'%s' is defined in this system, and only an imported class can be extended",
                   word.name);
    else if (entry->is_closed)
        diag_error(d->c.diag, word.span,
                   "the class '%s' cannot be extended: no export list that is imported has it",
                   word.name);
    if (entry->class_of->root->layer != d->system && map_get(extended, entry) == NULL)
        PUSH(d->c.arena, d->system->altered, entry->class_of);
    map_put(d->c.arena, extended, entry, item);
    extend(d, entry->class_of->root, item, 1, extended);
}

void build_classes(Layer *d) {
    DiscoItems items = d->system->unit->disco->items;
    Map extended = {0};
    EACH (i, items) {
        Feature *root = map_get(&d->disco->world->meanings, items.items[i]);
        if (items.items[i]->kind != DISCO_CLASS)
            continue;
        add_data(d, root, items.items[i], NULL);
        add_components(d, root, items.items[i], &extended);
    }
    EACH (i, items)
        if (items.items[i]->kind == DISCO_EXTENSION)
            extend_class(d, items.items[i], &extended);
}
