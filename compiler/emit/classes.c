/* The constant data that tells the runtime about classes. */
#include "compiler/emit/emitter.h"

const char *pool_name(Emitter *e, const IrPool *pool) {
    const char *name = map_get(&e->names, pool);
    if (name != NULL)
        return name;
    name = new_identifier(e, &e->globals, "pool_", pool->type->name);
    map_put(e->arena, &e->names, pool, name);
    write_line(&e->enums, "enum { %s = %zu };", name, pool->index);
    return name;
}

void add_class_fields(Emitter *e, SpText *fields, const IrType *type) {
    const IrPool *pool = type->nominal->pool;
    const char *family = e->program->world != NULL ? "world" : "class";
    if (type->kinds != NULL) {
        sp_text_format(fields, ", .count = %zu, .members = (const int64_t[]){", type->kinds->count);
        EACH (i, *type->kinds)
            sp_text_format(fields, "%s%s", i > 0 ? ", " : "",
                           literal_name(e, pool->kinds->nominal, type->kinds->items[i]));
        sp_text_put(fields, type->kinds->count > 0 ? "}" : "0}");
    }
    sp_text_format(fields, ", .read = sp_read_%s_object, .identity = &sp_%s_identity, .pool = %s",
                   family, family, pool_name(e, pool));
}

static const char *class_description(Emitter *e, const IrClass *class_of) {
    SpText attributes = {0};
    EACH (i, class_of->attributes)
        sp_text_format(&attributes, "%s%s", i == 0 ? "(const int[]){" : ", ",
                       location_id(e, class_of->attributes.items[i]));
    sp_text_put(&attributes, attributes.length > 0 ? "}" : "NULL");
    return arena_format(e->arena, "{%s, %zu, %s}", c_text(e, class_of->name),
                        class_of->attributes.count, arena_take(e->arena, &attributes));
}

void write_hierarchies(Emitter *e, Writer *out) {
    if (e->program->pools.count == 0)
        return;
    write_line(out, "static const SpHierarchy hierarchies[] = {");
    EACH (i, e->program->pools) {
        const IrPool *pool = e->program->pools.items[i];
        write_line(out, "{%s, %zu, (const SpClass[%zu]){", type_description(e, pool->type),
                   pool->classes.count, pool->classes.count);
        EACH (j, pool->classes)
            write_line(out, "%s,", class_description(e, &pool->classes.items[j]));
        write_line(out, "}},");
    }
    write_line(out, "};");
    write_blank(out);
}
