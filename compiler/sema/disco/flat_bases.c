/* Which layers a flat system must still import. */
#include "compiler/sema/disco/flat.h"

bool is_kept(const Flat *f, const System *layer) {
    return map_get(&f->kept, layer) != NULL;
}

void keep_layer(Flat *f, const System *layer) {
    EACH (i, layer->layers) {
        f->kept_count += !is_kept(f, layer->layers.items[i]);
        map_put(f->arena, &f->kept, layer->layers.items[i], layer);
    }
}

Systems bases_of(const Flat *f) {
    Systems layers = f->system->layers, bases = {0};
    EACH (i, layers) {
        bool is_base = is_kept(f, layers.items[i]);
        for (size_t j = i + 1; j < layers.count; j++)
            is_base &=
                !is_kept(f, layers.items[j]) || !sees_layer(layers.items[j], layers.items[i]);
        if (is_base)
            PUSH(f->arena, bases, layers.items[i]);
    }
    return bases;
}

const Action *base_action(const Flat *f, const Action *action) {
    for (size_t i = f->system->layers.count; i-- > 0;) {
        const System *layer = f->system->layers.items[i];
        const Action *ancestor = is_kept(f, layer) ? ancestor_in(action, layer) : NULL;
        if (ancestor != NULL)
            return ancestor;
    }
    return NULL;
}

/* 3.5.2; and 4.6.4, since a derived action may enter a state that has got its part only later. */
static void keep_for_part(Flat *f, const Feature *part) {
    keep_layer(f, part->inherited->root->layer);
    for (const Feature *state = part->parent; state->parent != NULL; state = state->parent)
        if (state->layer != part->layer)
            keep_layer(f, state->layer);
}

/* 4.6.6: only an old participant can be a subobject of another. */
static void keep_for_nestings(Flat *f, const Action *action) {
    Map layers = {0};
    EACH (i, action->derivations) {
        const Derivation *derivation = action->derivations.items[i];
        EACH (j, derivation->roles)
            map_put(f->arena, &layers, derivation->roles.items[j], derivation->layer);
        EACH (j, derivation->nestings)
            keep_layer(f, map_get(&layers, derivation->nestings.items[j].inner));
    }
}

static bool has_to_do_with_stuff(const System *layer) {
    DiscoItems items = layer->unit->disco->items;
    EACH (i, items) {
        if (items.items[i]->kind == DISCO_USE)
            return true;
        for (size_t j = 0; items.items[i]->kind == DISCO_EXPORT && j < items.items[i]->items.count;
             j++)
            if (items.items[i]->items.items[j]->listed_as == DISCO_STUFF)
                return true;
    }
    return false;
}

void keep_needed_layers(Flat *f) {
    DiscoClasses classes = classes_of(f->arena, f->system);
    EACH (i, classes) {
        Features parts = parts_of_class(f->arena, f->system, classes.items[i]);
        EACH (j, parts)
            keep_for_part(f, parts.items[j]);
    }
    EACH (i, f->system->actions)
        keep_for_nestings(f, f->system->actions.items[i]);
    EACH (i, f->system->layers)
        if (has_to_do_with_stuff(f->system->layers.items[i]))
            keep_layer(f, f->system->layers.items[i]);
}

static bool are_related(const Flat *f, const System *a, const System *b) {
    EACH (i, a->layers)
        if (sees_layer(b, a->layers.items[i]))
            return true;
    EACH (i, f->system->actions)
        if (ancestor_in(f->system->actions.items[i], a) != NULL &&
            ancestor_in(f->system->actions.items[i], b) != NULL)
            return true;
    return false;
}

static void keep_above(Flat *f, const System *a, const System *b) {
    System *const *layer = f->system->layers.items;
    while (!sees_layer(*layer, a) || !sees_layer(*layer, b))
        layer++;
    keep_layer(f, *layer);
}

static bool imports_below_base(const Flat *f, const System *layer, Systems bases) {
    EACH (i, layer->imports)
        EACH (j, bases)
            if (bases.items[j] != layer->imports.items[i] &&
                sees_layer(bases.items[j], layer->imports.items[i]))
                return !is_kept(f, layer);
    return false;
}

void settle_bases(Flat *f) {
    for (size_t before = 0; before != f->kept_count;) {
        Systems bases = bases_of(f);
        before = f->kept_count;
        EACH (i, bases)
            for (size_t j = 0; j < i; j++)
                if (are_related(f, bases.items[i], bases.items[j]))
                    keep_above(f, bases.items[i], bases.items[j]);
        EACH (i, f->system->layers)
            if (imports_below_base(f, f->system->layers.items[i], bases))
                keep_layer(f, f->system->layers.items[i]);
    }
}
