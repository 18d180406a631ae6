/* The classes of a DisCo system as statecharts, with the components of all its layers. */
#include "compiler/draw/disco.h"

typedef struct {
    Diagram *diagram;
    const System *system;
    ClassChart *chart;
} Drawing;

static void draw_state(const Drawing *d, Feature *state, Box *box);

static void draw_region(const Drawing *d, const Region *region, Box *box) {
    map_put(d->chart->arena, &d->chart->regions, region->symbol, region);
    map_put(d->chart->arena, &d->chart->boxes, region, box);
    EACH (i, region->states) {
        Feature *state = region->states.items[i];
        Box *own = diagram_box(d->diagram, box, BOX_STATE, state->word.name);
        own->caption = state->syntax->is_hidden ? "hidden" : NULL;
        if (state == region->initial)
            diagram_default(d->diagram, own);
        draw_state(d, state, own);
    }
}

static void note_component(const Drawing *d, const Feature *feature, Box *box) {
    Arena *arena = d->chart->arena;
    const char *name = feature->word.name;
    if (feature->kind == FEATURE_STATE || !sees(d->system, feature))
        return;
    const Type *type = feature->symbol->result;
    Name class_name = class_of_type(type) != NULL ? name_in(d->system, class_of_type(type)) : NULL;
    class_name = class_name != NULL ? class_name : type->name;
    diagram_write(d->diagram, &box->notes,
                  feature->kind == FEATURE_PART
                      ? arena_format(arena, "inherit %s as %s", class_name, name)
                      : arena_format(arena, "%s: %s", name, class_name));
}

/* A region has no name, so it shows the layer that has added it. */
static void draw_state(const Drawing *d, Feature *state, Box *box) {
    Arena *arena = d->chart->arena;
    PUSH(arena, d->chart->states, state);
    map_put(arena, &d->chart->boxes, state, box);
    EACH (i, state->children)
        note_component(d, state->children.items[i], box);
    LIST(const Region *) regions = {0};
    EACH (i, state->regions)
        if (sees(d->system, state->regions.items[i]->initial))
            PUSH(arena, regions, state->regions.items[i]);
    box->is_parallel = regions.count > 1;
    EACH (i, regions) {
        const System *layer = regions.items[i]->initial->layer;
        Box *own = box->is_parallel ? diagram_box(d->diagram, box, BOX_STATE, "") : box;
        if (box->is_parallel && layer != state->layer)
            own->caption = layer->unit->name.name;
        draw_region(d, regions.items[i], own);
    }
}

void draw_classes(Diagram *diagram, const World *world) {
    Arena *arena = diagram->arena;
    DiscoClasses classes = classes_of(arena, world->system);
    Map charts = {0};
    EACH (i, classes) {
        ClassChart *chart = NEW(arena, ClassChart, .arena = arena);
        Box *box = diagram_box(diagram, NULL, BOX_STATE, name_in(world->system, classes.items[i]));
        box->caption = "class";
        draw_state(&(Drawing){diagram, world->system, chart}, classes.items[i]->root, box);
        EACH (j, chart->states)
            map_put(arena, &chart->places, chart->states.items[j], &chart->states.items[j]);
        map_put(arena, &charts, classes.items[i], chart);
    }
    EACH (i, world->system->actions)
        draw_action(diagram, world, &charts, world->system->actions.items[i]);
}
