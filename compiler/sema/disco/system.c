/* Questions about a checked system. */
#include "compiler/sema/disco/system.h"

bool sees_layer(const System *system, const System *layer) {
    return system == layer || map_get(&system->sees, layer) != NULL;
}

bool sees(const System *system, const Feature *feature) {
    return sees_layer(system, feature->layer);
}

const Entry *entry_for(const System *system, const void *thing) {
    const Entry *entry = NULL;
    for (; system != NULL && entry == NULL; system = system->base)
        entry = map_get(&system->things, thing);
    return entry;
}

Name name_in(const System *system, const void *thing) {
    const Entry *entry = entry_for(system, thing);
    return entry != NULL ? entry->word.name : NULL;
}

const char *type_name_in(Arena *arena, const System *system, const Type *type) {
    if (type->element != NULL)
        return arena_format(arena, "%s %s", type->kind == TYPE_SET ? "set" : "sequence",
                            type_name_in(arena, system, type->element));
    if (class_of_type(type) != NULL && name_in(system, class_of_type(type)) != NULL)
        return name_in(system, class_of_type(type));
    for (size_t i = 0; type->kind == TYPE_DATA && i < system->entries.count; i++) {
        const Entry *entry = system->entries.items[i];
        if (entry->kind == NAMES_STUFF && entry->stuff->nominal->type == type)
            return entry->word.name;
    }
    return type->name;
}

DiscoClasses classes_of(Arena *arena, const System *system) {
    DiscoClasses classes = {0};
    EACH (i, system->entries)
        if (system->entries.items[i]->kind == NAMES_CLASS)
            PUSH(arena, classes, system->entries.items[i]->class_of);
    return classes;
}

DiscoClass *class_of_type(const Type *type) {
    return type->kind == TYPE_CLASS ? type->nominal->class_of->disco : NULL;
}

const char *feature_path(Arena *arena, const Feature *feature, const Feature *within) {
    if (feature->parent == within || feature->parent == NULL || feature->parent->parent == NULL)
        return feature->word.name;
    return arena_format(arena, "%s.%s", feature_path(arena, feature->parent, within),
                        feature->word.name);
}

const char *way_text(Arena *arena, Features way, const Feature *within) {
    const char *text = feature_path(arena, way.items[0], within);
    for (size_t i = 1; i < way.count; i++)
        text = arena_format(arena, "%s.%s", text, feature_path(arena, way.items[i], NULL));
    return text;
}

static void add_features(Arena *arena, const System *system, const Feature *state, Features *all) {
    EACH (i, state->children) {
        Feature *child = state->children.items[i];
        if (!sees(system, child))
            continue;
        PUSH(arena, *all, child);
        add_features(arena, system, child, all);
    }
}

Features features_within(Arena *arena, const System *system, const Feature *state) {
    Features all = {0};
    add_features(arena, system, state, &all);
    return all;
}

bool is_within(const Feature *feature, const Feature *state) {
    while (feature != NULL && feature != state)
        feature = feature->parent;
    return feature != NULL;
}

Features seen_within(Arena *arena, const System *system, Features features, const Feature *state) {
    Features seen = {0};
    EACH (i, features)
        if ((state == NULL || is_within(features.items[i]->parent, state)) &&
            sees(system, features.items[i]))
            PUSH(arena, seen, features.items[i]);
    return seen;
}

Features parts_of_class(Arena *arena, const System *system, const DiscoClass *class_of) {
    return seen_within(arena, system, class_of->as_parts, NULL);
}

PartPaths paths_between(Arena *arena, const System *system, const DiscoClass *outer,
                        const DiscoClass *inner) {
    PartPaths paths = {0};
    Features features = seen_within(arena, system, outer->parts, NULL);
    EACH (i, features) {
        const DiscoClass *part = features.items[i]->inherited;
        PartPaths rests = part != NULL ? paths_between(arena, system, part, inner) : (PartPaths){0};
        if (part == inner)
            PUSH(arena, rests, (Features){0});
        add_paths_through(arena, &paths, features.items[i], rests);
    }
    return paths;
}

const Action *ancestor_in(const Action *action, const System *layer) {
    while (action != NULL && !sees_layer(layer, action->layer)) {
        const Action *next = NULL;
        EACH (i, action->parents)
            if (sees_layer(action->parents.items[i].system, layer))
                next = action->parents.items[i].action;
        action = next;
    }
    return action;
}

void add_descendant(Arena *arena, Map *lists, const Action *ancestor, Action *action) {
    if (map_get(lists, ancestor) == NULL)
        map_put(arena, lists, ancestor, NEW_ARRAY(arena, Actions, 1));
    Actions *descendants = map_get(lists, ancestor);
    PUSH(arena, *descendants, action);
}

Variables action_formals(Arena *arena, const Action *action, bool parameters, bool roles) {
    Variables formals = {0};
    for (int of_roles = !parameters; of_roles <= roles; of_roles++) {
        EACH (i, action->derivations) {
            const Derivation *derivation = action->derivations.items[i];
            Variables own = of_roles ? derivation->roles : derivation->parameters;
            EACH (j, own)
                PUSH(arena, formals, own.items[j]);
        }
    }
    return formals;
}

bool is_fair_role(const Action *action, const Variable *role) {
    EACH (i, action->derivations)
        EACH (j, action->derivations.items[i]->starred)
            if (action->derivations.items[i]->starred.items[j] == role)
                return true;
    return false;
}

const Refinement *refinement_in(const Action *action, const Type *stuff) {
    for (size_t i = 0; action != NULL && i < action->derivations.count; i++) {
        Refinements refinements = action->derivations.items[i]->refinements;
        EACH (j, refinements)
            if (refinements.items[j]->stuff->nominal == stuff->nominal)
                return refinements.items[j];
    }
    return NULL;
}

bool is_replaced(const Action *action, const Derivation *derivation) {
    EACH (i, action->derivations)
        EACH (j, action->derivations.items[i]->replaced)
            if (action->derivations.items[i]->replaced.items[j] == derivation)
                return true;
    return false;
}

Features hiding_states(Arena *arena, const System *system, const Derivation *derivation,
                       const Variable *role) {
    Features all = seen_within(arena, system, class_of_type(role->type)->hidden, NULL),
             hiding = {0};
    EACH (i, all) {
        Feature *state = all.items[i];
        if (state->layer != derivation->layer && sees_layer(state->layer, derivation->layer))
            PUSH(arena, hiding, state);
    }
    return hiding;
}

const Actual *actual_for(Actuals actuals, const Feature *parameter) {
    EACH (i, actuals)
        if (actuals.items[i].parameter == parameter)
            return &actuals.items[i];
    return NULL;
}

bool may_assign(Statements statements, const Symbol *variable) {
    EACH (i, statements) {
        const Statement *statement = statements.items[i];
        EACH (j, statement->alterations)
            if (statement->alterations.items[j].symbol == variable &&
                (statement->kind != DO_CALL ||
                 may_assign(statement->procedure->body, statement->procedure->parameters.items[j])))
                return true;
        if (may_assign(statement->body, variable) || may_assign(statement->otherwise, variable))
            return true;
    }
    return false;
}

void add_paths_through(Arena *arena, PartPaths *paths, Feature *first, PartPaths rests) {
    EACH (i, rests) {
        Features path = {0};
        PUSH(arena, path, first);
        EACH (j, rests.items[i])
            PUSH(arena, path, rests.items[i].items[j]);
        PUSH(arena, *paths, path);
    }
}
