/* Questions about a checked system. */
#include "compiler/sema/disco/system.h"

bool sees_layer(const System *system, const System *layer) {
    EACH (i, system->layers)
        if (system->layers.items[i] == layer)
            return true;
    return false;
}

bool sees(const System *system, const Feature *feature) {
    return sees_layer(system, feature->layer);
}

Name name_in(const System *system, const void *thing) {
    EACH (i, system->entries)
        if (system->entries.items[i]->thing == thing)
            return system->entries.items[i]->word.name;
    return NULL;
}

const char *type_name_in(Arena *arena, const System *system, const Type *type) {
    if (type->element != NULL)
        return arena_format(arena, "%s %s", type->kind == TYPE_SET ? "set" : "sequence",
                            type_name_in(arena, system, type->element));
    EACH (i, system->entries) {
        const Entry *entry = system->entries.items[i];
        if ((entry->kind == NAMES_CLASS && entry->class_of->type == type) ||
            (entry->kind == NAMES_STUFF && entry->stuff->nominal->type == type))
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

Features parts_of_class(Arena *arena, const System *system, const DiscoClass *class_of) {
    Features parts = {0};
    DiscoClasses classes = class_of->is_inherited ? classes_of(arena, system) : (DiscoClasses){0};
    EACH (i, classes) {
        Features features = features_within(arena, system, classes.items[i]->root);
        EACH (j, features)
            if (features.items[j]->inherited == class_of)
                PUSH(arena, parts, features.items[j]);
    }
    return parts;
}

PartPaths paths_between(Arena *arena, const System *system, const DiscoClass *outer,
                        const DiscoClass *inner) {
    PartPaths paths = {0};
    Features features = features_within(arena, system, outer->root);
    EACH (i, features) {
        const DiscoClass *part = features.items[i]->inherited;
        PartPaths rests = part != NULL ? paths_between(arena, system, part, inner) : (PartPaths){0};
        if (part == inner)
            PUSH(arena, rests, (Features){0});
        EACH (j, rests) {
            Features path = {0};
            PUSH(arena, path, features.items[i]);
            EACH (k, rests.items[j])
                PUSH(arena, path, rests.items[j].items[k]);
            PUSH(arena, paths, path);
        }
    }
    return paths;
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
    Features all = features_within(arena, system, class_of_type(role->type)->root), hiding = {0};
    EACH (i, all) {
        Feature *state = all.items[i];
        if (state->kind == FEATURE_STATE && state->syntax->is_hidden &&
            state->layer != derivation->layer && sees_layer(state->layer, derivation->layer))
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
