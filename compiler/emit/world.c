/* The constant data that tells the runtime about a DisCo system. */
#include "compiler/emit/emitter.h"

static const char *id_or_none(Emitter *e, const IrLocation *location) {
    return location != NULL ? location_id(e, location) : "-1";
}

static const char *callback_or_null(Emitter *e, const IrFunction *function) {
    return function != NULL ? callback_name(e, function) : "NULL";
}

static void write_class(Emitter *e, Writer *out, const IrClass *class_of) {
    size_t count = class_of->components.count;
    write_line(out, "{%s, %s, %zu, %s", id_or_none(e, class_of->alive),
               id_or_none(e, class_of->spare), count,
               count > 0 ? "(const SpComponent[]){" : "NULL},");
    EACH (i, class_of->components) {
        const IrComponent *component = &class_of->components.items[i];
        write_line(out, "{%s, %d, %s, %lld, %s},", c_text(e, component->name), component->parent,
                   location_id(e, component->location), (long long)component->ordinal,
                   id_or_none(e, component->whole));
    }
    if (count > 0)
        write_line(out, "}},");
}

static void write_views(Emitter *e, Writer *out, const IrWorld *world) {
    EACH (i, world->actions) {
        EACH (j, world->actions.items[i].views) {
            const IrView *view = &world->actions.items[i].views.items[j];
            write_line(out, "{%zu, %zu, %s, %s, %s},", i, view->role, pool_name(e, view->pool),
                       callback_name(e, view->admit), callback_or_null(e, view->holds));
        }
    }
}

static void write_actions(Emitter *e, Writer *out, const IrWorld *world) {
    size_t first_view = 0;
    EACH (i, world->actions) {
        const IrAction *action = &world->actions.items[i];
        write_line(out, "{%s, %zu, %zu, %s, %s, 0x%llxU, 0x%llxU},",
                   action->alias != NULL ? c_text(e, action->alias) : "NULL", first_view,
                   action->views.count, callback_or_null(e, action->search),
                   callback_or_null(e, action->explain), (unsigned long long)action->starred,
                   (unsigned long long)action->wakes);
        first_view += action->views.count;
    }
}

static void write_classes(Emitter *e, Writer *out, const IrWorld *world) {
    (void)world;
    EACH (i, e->program->pools)
        write_class(e, out, &e->program->pools.items[i]->classes.items[0]);
}

static void write_indexes(Emitter *e, Writer *out, const IrWorld *world) {
    EACH (i, world->indexes)
        write_line(out, "%s,", location_id(e, world->indexes.items[i]));
}

static void write_watched(Emitter *e, Writer *out, const IrWorld *world) {
    EACH (i, world->watched)
        write_line(out, "%s,", pool_name(e, world->watched.items[i]));
}

void write_world(Emitter *e, Writer *out, Writer *tables) {
    const IrWorld *world = e->program->world;
    const struct {
        const char *name, *type;
        size_t count;
        void (*write_rows)(Emitter *, Writer *, const IrWorld *);
    } lists[] = {{"classes", "SpWorldClass", e->program->pools.count, write_classes},
                 {"actions", "SpAction", world->actions.count, write_actions},
                 {"views", "SpView", world->view_count, write_views},
                 {"indexes", "int", world->indexes.count, write_indexes},
                 {"watched", "size_t", world->watched.count, write_watched}};
    write_line(tables, "static const SpWorld world = {");
    write_step_row(e, out, tables, &world->creation);
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        if (lists[i].count == 0)
            continue;
        write_line(tables, ".%s = (const %s[]){", lists[i].name, lists[i].type);
        lists[i].write_rows(e, tables, world);
        write_line(tables, "},");
    }
    write_line(tables, ".view_count = %zu, .index_count = %zu, .watched_count = %zu,",
               world->view_count, world->indexes.count, world->watched.count);
    write_line(tables, ".has_supply = %s,", world->has_supply ? "true" : "false");
    write_line(tables, "};");
    write_blank(tables);
}
