/* The import graph. An arrow leads from a unit to one that it needs. */
#include "compiler/draw/draw.h"
#include "compiler/syntax/chart.h"
#include "compiler/syntax/disco.h"

#include <ctype.h>

typedef struct {
    const char *name;
    Units units; /* a flat VDM-SL model has one for each file; an imported file of types has none */
    const Instantiation *instance; /* of VDM-SL, instead of a unit */
    Box *box;
} Node;

typedef struct {
    Diagram *diagram;
    Arena *arena;
    Map nodes;        /* by name */
    Map folded;       /* DisCo's, by the name in lower case */
    Map file_imports; /* by source */
    LIST(Node *) drawn;
} Graph;

static const char *lower_case(Arena *arena, const char *name) {
    char *lower = arena_copy(arena, name, strlen(name) + 1);
    for (char *at = lower; *at != '\0'; at++)
        *at = (char)tolower((unsigned char)*at);
    return lower;
}

static Node *node_named(Graph *g, const char *name) {
    Node *node = map_get_text(&g->nodes, name);
    if (node == NULL)
        map_put_text(g->arena, &g->nodes, name, node = NEW(g->arena, Node, .name = name));
    return node;
}

static const char *caption_of(const Unit *unit) {
    bool is_generic = unit->parameters.count > 0;
    switch (unit->kind) {
    case UNIT_CONST:
        return "constant";
    case UNIT_IMPORT:
    case UNIT_ALIAS:
    case UNIT_ENUMERATION:
    case UNIT_RECORD:
    case UNIT_ALGEBRA:
        break;
    case UNIT_CLASS:
        return is_generic ? "generic class" : "class";
    case UNIT_MACHINE:
    case UNIT_UNION:
    case UNIT_INSTANCE:
        return is_generic ? "generic tasm" : "tasm";
    case UNIT_CHART:
        return "pcm";
    case UNIT_MODULE:
        return is_generic ? "parameterised module" : "VDM-SL module";
    case UNIT_SYSTEM:
        return unit->disco->kind == DISCO_MODULE ? "DisCo module" : "system";
    case UNIT_CREATION:
        return "creation";
    }
    return "type";
}

static Box *box_of(Graph *g, Node *node) {
    if (node->box != NULL)
        return node->box;
    const Unit *unit = node->units.count > 0 ? node->units.items[0] : NULL;
    bool is_generic = unit != NULL && unit->parameters.count > 0;
    node->box = diagram_box(g->diagram, NULL, is_generic ? BOX_GENERIC : BOX_UNIT, node->name);
    node->box->caption = unit != NULL             ? caption_of(unit)
                         : node->instance != NULL ? "instance"
                                                  : "file";
    PUSH(g->arena, g->drawn, node);
    return node->box;
}

static void need(Graph *g, Box *user, ArrowKind kind, Node *node, const char *label) {
    if (box_of(g, node) != user)
        diagram_connect(g->diagram, kind, user, node->box, label);
}

static void import_all(Graph *g, Box *user, Words names) {
    EACH (i, names)
        need(g, user, ARROW_PLAIN, node_named(g, names.items[i].name), "");
}

static void add_chart_imports(Graph *g, Box *user, const ChartItem *item) {
    if (item->kind == CHART_IMPORT)
        import_all(g, user, item->names);
    EACH (i, item->items)
        add_chart_imports(g, user, item->items.items[i]);
}

static Node *disco_node(Graph *g, Word word) {
    return map_get_text(&g->folded, lower_case(g->arena, word.name));
}

/* The creation before the dot of `other.procedure (...)`, or NULL. */
static Node *called_creation(Graph *g, const Expr *call) {
    const Expr *name = call->kind == EXPR_APPLY ? call->parts.items[0] : call;
    return name->kind == EXPR_DOT ? disco_node(g, name->parts.items[0]->word) : NULL;
}

static void add_disco_imports(Graph *g, Box *user, const DiscoItem *item) {
    Node *node = item->kind == DISCO_IMPORT     ? disco_node(g, item->name)
                 : item->kind == DISCO_CREATION ? disco_node(g, item->path.items[0])
                 : item->kind == DISCO_CALL     ? called_creation(g, item->expr)
                                                : NULL;
    if (item->kind == DISCO_IMPORT && node == NULL)
        need(g, user, ARROW_PLAIN, node_named(g, item->name.name), "");
    else if (item->kind == DISCO_IMPORT)
        need(g, user, ARROW_LAYER, node, "layer on");
    else if (node != NULL)
        need(g, user, ARROW_PLAIN, node, item->kind == DISCO_CALL ? "calls" : "creates");
    EACH (i, item->items)
        add_disco_imports(g, user, item->items.items[i]);
    EACH (i, item->otherwise)
        add_disco_imports(g, user, item->otherwise.items[i]);
}

/* The instances of a parameterised module are its own, so others may have their names. */
static Node *instance_node(Graph *g, const Unit *unit, const Instantiation *instance) {
    Name name = instance->name.name;
    return node_named(g, unit->parameters.count > 0
                             ? arena_format(g->arena, "%s`%s", unit->name.name, name)
                             : name);
}

static void add_module_imports(Graph *g, Box *user, const Unit *unit) {
    const ModuleSyntax *module = unit->module;
    Map own = {0}, imported = {0};
    EACH (i, module->instantiations)
        map_put(g->arena, &own, module->instantiations.items[i].name.name,
                instance_node(g, unit, &module->instantiations.items[i]));
    EACH (i, module->imports) {
        const Import *import = &module->imports.items[i];
        Node *node = map_get(&own, import->module.name);
        node = node != NULL ? node : node_named(g, import->module.name);
        map_put(g->arena, &imported, node, node);
        need(g, user, import->is_protected ? ARROW_PROTECTED : ARROW_PLAIN, node,
             import->is_protected ? "protected" : "");
    }
    EACH (i, module->instantiations) {
        Node *node = map_get(&own, module->instantiations.items[i].name.name);
        if (map_get(&imported, node) == NULL)
            need(g, user, ARROW_PLAIN, node, "instantiates");
    }
}

static void add_instance(Graph *g, Box *box, const Instantiation *instance) {
    EACH (i, instance->actuals)
        diagram_write(g->diagram, &box->notes,
                      arena_format(g->arena, "%s -> %s", instance->actuals.items[i].formal.name,
                                   span_line(g->arena, instance->actuals.items[i].text)));
    need(g, box, ARROW_INSTANCE, node_named(g, instance->generic.name), "instance of");
}

static void add_parts(Graph *g, Box *user, const Unit *unit) {
    EACH (i, unit->components) {
        const Component *part = &unit->components.items[i];
        const char *label = unit->kind == UNIT_UNION ? "union"
                            : part->alias.name != NULL
                                ? arena_format(g->arena, "part %s", part->alias.name)
                                : "part";
        need(g, user, ARROW_PART, node_named(g, part->machine.name), label);
    }
}

static void add_imports(Graph *g, Box *user, const Unit *unit) {
    if (unit->name.span.source->is_built_in)
        return;
    const Words *of_file = map_get(&g->file_imports, unit->name.span.source);
    if (of_file != NULL && unit->disco == NULL && unit->module == NULL)
        import_all(g, user, *of_file);
    EACH (i, unit->items)
        if (unit->items.items[i]->kind == ITEM_IMPORT)
            import_all(g, user, unit->items.items[i]->names);
    add_parts(g, user, unit);
    if (unit->kind == UNIT_INSTANCE) {
        Span type = unit->type->span;
        diagram_write(g->diagram, &user->notes, span_line(g->arena, type));
        need(g, user, ARROW_INSTANCE, node_named(g, unit->type->name.name), "instance of");
    }
    if (unit->kind == UNIT_CHART)
        add_chart_imports(g, user, unit->chart);
    if (unit->kind == UNIT_MODULE)
        add_module_imports(g, user, unit);
    if (unit->disco != NULL)
        add_disco_imports(g, user, unit->disco);
}

static void register_unit(Graph *g, Unit *unit) {
    for (size_t i = 0; unit->module != NULL && i < unit->module->instantiations.count; i++) {
        const Instantiation *instance = &unit->module->instantiations.items[i];
        instance_node(g, unit, instance)->instance = instance;
    }
    if (unit->kind != UNIT_IMPORT) {
        Node *node = node_named(g, unit->name.name);
        PUSH(g->arena, node->units, unit);
        if (unit->disco != NULL)
            map_put_text(g->arena, &g->folded, lower_case(g->arena, unit->name.name), node);
        return;
    }
    const Source *source = unit->literals.items[0].span.source;
    Words *names = map_get(&g->file_imports, source);
    if (names == NULL)
        map_put(g->arena, &g->file_imports, source, names = NEW_ARRAY(g->arena, Words, 1));
    EACH (i, unit->literals)
        PUSH(g->arena, *names, unit->literals.items[i]);
}

/* Types, constants and built-in modules are drawn only if something imports them. */
void draw_units(Diagram *diagram, const Model *model) {
    Graph g = {diagram, .arena = diagram->arena};
    EACH (i, model->units)
        register_unit(&g, model->units.items[i]);
    EACH (i, model->modules) {
        const Machine *module = model->modules.items[i];
        Node *node = node_named(&g, module->unit->name.name);
        if (module->is_built_in && node->units.count == 0)
            PUSH(g.arena, node->units, (Unit *)module->unit);
    }
    if (model->main != NULL)
        box_of(&g, node_named(&g, model->main->unit->name.name));
    for (size_t i = 0; model->main == NULL && i < model->units.count; i++) {
        const Unit *unit = model->units.items[i];
        if (unit->kind >= UNIT_CLASS && !unit->name.span.source->is_built_in)
            box_of(&g, node_named(&g, unit->name.name));
    }
    EACH (i, g.drawn) {
        const Node *node = g.drawn.items[i];
        if (node->instance != NULL)
            add_instance(&g, node->box, node->instance);
        EACH (j, node->units)
            add_imports(&g, node->box, node->units.items[j]);
    }
}
