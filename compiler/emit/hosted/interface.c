/* The names and the declarations of a hosted library's header. */
#include "compiler/emit/hosted/hosted.h"

#include <string.h>

static const char *public_name(Hosted *h, const char *prefix, const char *name) {
    return new_identifier(h->e, &h->e->globals, arena_format(h->e->arena, "%s_%s", h->name, prefix),
                          name);
}

static void reserve(Emitter *e, const char *identifier) {
    if (map_get_text(&e->globals.taken, identifier) == NULL)
        new_identifier(e, &e->globals, "", identifier);
}

/* Those of the template, and those that the emitter derives from a location's name. */
static void reserve_fixed_names(Hosted *h) {
    static const char *const accessors[] = {"loc", "load", "take", "store", "stage", "shadow"};
    Emitter *e = h->e;
    SpText text = {0};
    fill_template(&text, "templates/hosted.h.in", (const char *[]){"X", "\1", NULL});
    sp_text_put(&text, "\1_H \1_machine");
    for (const char *at = text.data; (at = strchr(at, '\1')) != NULL;) {
        size_t length = strspn(++at, "_Habcdefghijklmnopqrstuvwxyz");
        reserve(e, arena_format(e->arena, "%s%.*s", h->name, (int)length, at));
    }
    sp_text_free(&text);
    plan_storage(e);
    EACH (i, e->program->locations)
        for (size_t j = 0; j < COUNT_OF(accessors); j++)
            reserve(e, arena_format(e->arena, "%s_%s", accessors[j], e->storage[i].name));
}

static void declare_enumeration(Hosted *h, const IrNominal *nominal) {
    const char *name = public_name(h, "", nominal->name);
    map_put(h->e->arena, &h->enumeration_names, nominal, name);
    write_line(&h->enumerations, "typedef enum {");
    EACH (i, nominal->literals)
        write_line(&h->enumerations, "%s,", public_name(h, "k_", nominal->literals.items[i]));
    write_line(&h->enumerations, "} %s;", name);
    write_blank(&h->enumerations);
}

static void note_type(Hosted *h, const IrType *type) {
    if (type == NULL || map_get(&h->seen, ir_plain(type)) != NULL)
        return;
    map_put(h->e->arena, &h->seen, ir_plain(type), type);
    PUSH(h->e->arena, h->types, ir_plain(type));
}

static void note_parts(Hosted *h, const IrType *type) {
    const IrNominal *nominal = type->nominal;
    note_type(h, type->element);
    note_type(h, type->range);
    EACH (i, type->parts)
        note_type(h, type->parts.items[i]);
    if (nominal == NULL || nominal->pool != NULL)
        return;
    EACH (i, nominal->shapes)
        EACH (j, nominal->shapes.items[i]->fields)
            note_type(h, nominal->shapes.items[i]->fields.items[j]);
    if (type->kind == IR_TYPE_ENUM && map_get(&h->enumeration_names, nominal) == NULL)
        declare_enumeration(h, nominal);
}

static Entry new_entry(Hosted *h, const IrSignature *signature, const char *name) {
    Entry entry = {signature, name,
                   .parameters = NEW_ARRAY(h->e->arena, const char *, signature->parameters.count)};
    Namespace space = {0};
    EACH (i, signature->parameters) {
        entry.parameters[i] = new_identifier(h->e, &space, strcmp(h->name, "v") == 0 ? "l_" : "v_",
                                             signature->parameter_names.items[i]);
        note_type(h, signature->parameters.items[i]);
    }
    note_type(h, signature->result);
    return entry;
}

void plan_interface(Hosted *h) {
    const IrProgram *program = h->e->program;
    Namespace members = {0};
    reserve_fixed_names(h);
    EACH (i, program->steps) {
        const IrStep *step = &program->steps.items[i];
        IrSignature *signature = ir_step_signature(program->arena, step);
        if (step->role == IR_INTERNAL && signature->parameters.count == 0) {
            h->begin = step;
            continue;
        }
        Entry entry = new_entry(h, signature, public_name(h, "", signature->name));
        entry.step = i;
        PUSH(program->arena, h->exports, entry);
    }
    EACH (i, program->supplied) {
        const IrSignature *signature = program->supplied.items[i];
        Entry entry =
            new_entry(h, signature, new_identifier(h->e, &members, "ext_", signature->name));
        PUSH(program->arena, h->supplied, entry);
    }
    EACH (i, h->types)
        note_parts(h, h->types.items[i]);
}

CForm c_form(const Hosted *h, const IrType *type) {
    static const CForm scalars[] = {
        [IR_TYPE_BOOL] = {"bool", "bool", "SP_HOST_BOOL", "integer"},
        [IR_TYPE_INT] = {"int64_t", "int64_t", "SP_HOST_INTEGER", "integer"},
        [IR_TYPE_CHAR] = {"uint32_t", "uint32_t", "SP_HOST_CHAR", "integer"},
        [IR_TYPE_REAL] = {"double", "double", "SP_HOST_REAL", "real"}};
    type = ir_plain(type);
    const char *enumeration =
        type->kind == IR_TYPE_ENUM ? map_get(&h->enumeration_names, type->nominal) : NULL;
    if (enumeration != NULL)
        return (CForm){enumeration, enumeration, "SP_HOST_LITERAL", "integer"};
    if (type->kind <= IR_TYPE_REAL && type->kind != IR_TYPE_ENUM)
        return scalars[type->kind];
    if (type->kind == IR_TYPE_SEQ && type->element->kind == IR_TYPE_CHAR)
        return (CForm){"const char *", "char *", "SP_HOST_STRING", "string"};
    const char *handle = arena_format(h->e->arena, "const %s_value *", h->name);
    return (CForm){handle, handle + strlen("const "), "SP_HOST_HANDLE", "pointer"};
}

const char *c_declaration(const Hosted *h, const char *type, const char *name) {
    return arena_format(h->e->arena, type[strlen(type) - 1] == '*' ? "%s%s" : "%s %s", type, name);
}

/* A supplied function may retain the values that it gets, and lends the string that it gives. */
static const char *parameter_list(const Hosted *h, const Entry *entry, const char *machine,
                                  bool is_supplied) {
    const IrSignature *signature = entry->signature;
    SpText text = {0};
    sp_text_format(&text, "%s *m", machine);
    EACH (i, signature->parameters) {
        CForm form = c_form(h, signature->parameters.items[i]);
        const char *type = is_supplied && *form.member == 'p' ? form.out : form.in;
        sp_text_format(&text, ", %s", c_declaration(h, type, entry->parameters[i]));
    }
    if (signature->result != NULL) {
        CForm form = c_form(h, signature->result);
        const char *type = is_supplied && *form.member == 's' ? form.in : form.out;
        sp_text_format(&text, ", %s", c_declaration(h, type, "*result"));
    }
    return arena_take(h->e->arena, &text);
}

const char *export_head(const Hosted *h, const Entry *entry, const char *machine) {
    return arena_format(h->e->arena, "%s_status %s(%s)", h->name, entry->name,
                        parameter_list(h, entry, machine, false));
}

const char *interface_declarations(const Hosted *h, const char *machine) {
    Writer supplied = {.indent = 1}, exports = {0};
    if (h->supplied.count > 0)
        write_line(&supplied, "/* What is not yet specified. You lend a string that you give, and "
                              "give up a value. */");
    EACH (i, h->supplied) {
        const Entry *entry = &h->supplied.items[i];
        write_line(&supplied, "/* %s */", signature_comment(h->e, entry->signature));
        write_line(&supplied, "%s_status (*%s)(%s);", h->name, entry->name,
                   parameter_list(h, entry, machine, true));
    }
    EACH (i, h->exports) {
        write_line(&exports, "/* %s */", signature_comment(h->e, h->exports.items[i].signature));
        write_line(&exports, "%s;", export_head(h, &h->exports.items[i], machine));
        write_blank(&exports);
    }
    SpText text = {0};
    fill_template(&text, "templates/hosted.h.in",
                  (const char *[]){"X", h->name, "M", machine, "enumerations",
                                   sp_text_string(&h->enumerations.text), "supplied",
                                   arena_take(h->e->arena, &supplied.text), "exports",
                                   arena_take(h->e->arena, &exports.text), NULL});
    return arena_take(h->e->arena, &text);
}
