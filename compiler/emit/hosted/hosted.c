/* The order of a hosted library's files, and the catalogue that it hands to the runtime. */
#include "compiler/emit/hosted/hosted.h"
#include "compiler/emit/emit.h"

#include <string.h>

static void write_record(const Hosted *h, Writer *out, Map *written, const IrShape *shape,
                         bool is_of_module) {
    Emitter *e = h->e;
    if (map_get(written, shape) != NULL)
        return;
    map_put(e->arena, written, shape, shape);
    SpText fields = {0};
    EACH (i, shape->field_names)
        sp_text_format(&fields, "%s%s", i == 0 ? "(const char *const[]){" : ", ",
                       c_text(e, shape->field_names.items[i]));
    sp_text_put(&fields, fields.length > 0 ? "}" : "NULL");
    write_line(out, "{%s, %s, %s, %s},", shape_description(e, shape),
               c_text(e, shape->name + (is_of_module ? strlen("mk_") : 0)),
               c_text(e, shape->module != NULL ? shape->module : shape->owner->name),
               arena_take(e->arena, &fields));
}

static void write_records(const Hosted *h, Writer *out) {
    Map written = {0};
    write_line(out, "static const SpNamedShape records[] = {");
    EACH (i, h->e->program->shapes)
        write_record(h, out, &written, h->e->program->shapes.items[i], true);
    EACH (i, h->types) {
        const IrType *type = h->types.items[i];
        for (size_t j = 0; type->kind == IR_TYPE_DATA && j < type->nominal->shapes.count; j++)
            write_record(h, out, &written, type->nominal->shapes.items[j],
                         type->nominal->shapes.items[j]->module != NULL);
    }
    write_line(out, "{NULL, NULL, NULL, NULL},");
    write_line(out, "};");
    write_blank(out);
}

/* A type of VDM-SL is listed only if its description has the whole test of a value. */
static const char *named_types(const Hosted *h) {
    Emitter *e = h->e;
    SpText names = {0}, types = {0};
    Map listed = {0};
    EACH (i, h->types) {
        const IrType *type = h->types.items[i];
        const char *name = type_name(e, type), *description = type_description(e, type);
        if (map_get_text(&listed, name) != NULL || (e->program->speaks_vdm && type->admits == NULL))
            continue;
        map_put_text(e->arena, &listed, name, type);
        sp_text_format(&names, "%s, ", c_text(e, name));
        sp_text_format(&types, "%s, ", description);
    }
    return arena_format(
        e->arena,
        ".type_names = (const char *const[]){%sNULL}, .types = (const SpType *const[]){%sNULL},",
        arena_take(e->arena, &names), arena_take(e->arena, &types));
}

static void write_catalogue(const Hosted *h, Writer *out, const char *types) {
    write_line(out, "static const SpCatalogue catalogue = {");
    write_line(out, ".program = &program,");
    write_line(out, ".instance_size = sizeof(struct %s),", h->instance);
    write_line(out, ".records = records,");
    write_line(out, "%s", types);
    write_line(out, ".enumeration_count = %zu,", h->e->enumerations.count);
    if (h->e->program->speaks_vdm)
        write_line(out, ".read_untyped = sp_read_vdm_text,");
    if (h->begin != NULL)
        write_line(out, ".begin = &steps[%td],", h->begin - h->e->program->steps.items);
    write_line(out, ".output = forward,");
    write_line(out, "};");
    write_blank(out);
}

static void name_instance(Hosted *h) {
    Emitter *e = h->e;
    h->name = new_identifier(e, &(Namespace){0}, "_", e->program->name) + 1;
    if (strcmp(h->name, "sp") == 0 || strcmp(h->name, "SP") == 0)
        h->name = arena_format(e->arena, "%slib", h->name);
    h->instance = instance_type_name(e, h->name);
}

void emit_hosted_library(SpText *code, SpText *header, const IrProgram *program) {
    Emitter e = program_emitter(program);
    Hosted h = {.e = &e};
    Writer out = {0}, definitions = {0};
    name_instance(&h);
    plan_interface(&h);
    EACH (i, h.exports)
        write_export(&h, &definitions, i);
    EACH (i, h.supplied)
        write_supplier(&h, &definitions, i);
    write_records(&h, &definitions);
    const char *types = named_types(&h);
    write_code(&e, &out);
    write_catalogue(&h, &definitions, types);

    /* The C file does without the header's typedef, whose name it may have another use for. */
    const char *tagged = arena_format(e.arena, "struct %s", h.instance);
    fill_template(&out.text, "templates/hosted.c.in",
                  (const char *[]){"X", h.name, "M", tagged, "declarations",
                                   interface_declarations(&h, tagged), "definitions",
                                   arena_take(e.arena, &definitions.text), NULL});
    add_runtime(&e, code, &out.text, false);
    fill_template(header, "templates/hosted_header.h.in",
                  (const char *[]){"X", h.name, "M", h.instance, "declarations",
                                   interface_declarations(&h, h.instance), NULL});
    sp_text_free(&h.enumerations.text);
}
