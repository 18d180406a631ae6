/* The constant data that tells the runtime about types, shapes and places in the specification. */
#include "compiler/emit/emitter.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    const char *tag, *description;
    const char **literals;
} Enumeration;

static const char *joined(Emitter *e, const char *const *items, size_t count) {
    SpText text = {0};
    for (size_t i = 0; i < count; i++)
        sp_text_format(&text, "%s%s", i > 0 ? ", " : "", items[i]);
    return arena_take(e->arena, &text);
}

static const char *type_fields(Emitter *e, const IrType *type);

static const char *declare_literals(Emitter *e, const IrNominal *nominal,
                                    Enumeration *enumeration) {
    size_t count = nominal->literals.count;
    const char **texts = NEW_ARRAY(e->arena, const char *, count);
    EACH (i, nominal->literals) {
        enumeration->literals[i] = global_identifier(e, "k_", nominal->literals.items[i]);
        texts[i] = c_text(e, nominal->literals.items[i]);
    }
    /* A library has no descriptions, and `types` goes to its header. */
    Writer *home = e->library != NULL && !nominal->is_internal ? &e->types : &e->enums;
    write_line(home, "enum { %s }; /* %s */", joined(e, enumeration->literals, count),
               c_comment(e->arena, nominal->name));
    return arena_format(
        e->arena, ".name = %s, .tag = %s, .high = %zu, .literals = (const char *const[]){%s}",
        c_text(e, nominal->name), enumeration->tag, count - 1, joined(e, texts, count));
}

static const Enumeration *enumeration_of(Emitter *e, const IrNominal *nominal) {
    Enumeration *enumeration = map_get(&e->names, nominal);
    if (enumeration != NULL)
        return enumeration;
    enumeration = NEW(e->arena, Enumeration, new_identifier(e, &e->globals, "tag_", nominal->name),
                      new_identifier(e, &e->globals, "type_", nominal->name),
                      NEW_ARRAY(e->arena, const char *, nominal->literals.count));
    map_put(e->arena, &e->names, nominal, enumeration);
    const char *fields = nominal->pool != NULL ? type_fields(e, nominal->pool->type)
                                               : declare_literals(e, nominal, enumeration);
    if (nominal->is_internal || e->library != NULL)
        return enumeration;
    write_line(&e->enums, "enum { %s = SP_ENUM + %zu };", enumeration->tag, e->enumerations.count);
    write_line(&e->types, "static const SpType %s = {%s};", enumeration->description, fields);
    PUSH(e->arena, e->enumerations, arena_format(e->arena, "&%s", enumeration->description));
    return enumeration;
}

void name_literals(Emitter *e, const IrNominal *enumeration, const char **names) {
    map_put(e->arena, &e->names, enumeration, NEW(e->arena, Enumeration, .literals = names));
}

const char *literal_name(Emitter *e, const IrNominal *enumeration, int64_t ordinal) {
    return enumeration_of(e, enumeration)->literals[ordinal];
}

const char *tag_name(Emitter *e, const IrType *type) {
    static const char *const tags[] = {[IR_TYPE_BOOL] = "SP_BOOL",
                                       [IR_TYPE_INT] = "SP_INT",
                                       [IR_TYPE_CHAR] = "SP_CHAR",
                                       [IR_TYPE_REAL] = "SP_REAL"};
    if (type->kind == IR_TYPE_ENUM)
        return type->nominal->is_internal ? "SP_INT" : enumeration_of(e, type->nominal)->tag;
    return type->kind <= IR_TYPE_REAL     ? tags[type->kind]
           : type->kind >= IR_TYPE_OBJECT ? "SP_UNDEFINED"
                                          : "SP_REF";
}

static bool reaches(Arena *arena, const IrType *type, const IrNominal *goal, Map *seen) {
    if (type->element != NULL)
        return !type->is_recursive && reaches(arena, type->element, goal, seen);
    if (type->kind != IR_TYPE_DATA || map_get(seen, type->nominal) != NULL)
        return type->nominal == goal;
    map_put(arena, seen, type->nominal, type);
    EACH (i, type->nominal->shapes)
        EACH (j, type->nominal->shapes.items[i]->fields)
            if (reaches(arena, type->nominal->shapes.items[i]->fields.items[j], goal, seen))
                return true;
    return false;
}

static bool is_recursive(Emitter *e, const IrType *type) {
    Map seen = {0};
    map_put(e->arena, &seen, type->nominal, type);
    EACH (i, type->nominal->shapes)
        EACH (j, type->nominal->shapes.items[i]->fields)
            if (reaches(e->arena, type->nominal->shapes.items[i]->fields.items[j], type->nominal,
                        &seen))
                return true;
    return false;
}

/* Such a type may refer to itself, so it is declared ahead. */
static const char *deferred_description(Emitter *e, const IrType *type) {
    const void *key =
        type->kind == IR_TYPE_DATA && type->admits == NULL ? (const void *)type->nominal : type;
    const char *address = map_get(&e->names, key);
    if (address != NULL)
        return address;
    const char *name = key == type ? type_name(e, type) : type->nominal->name;
    address = arena_format(e->arena, "&%s", new_identifier(e, &e->globals, "type_", name));
    map_put(e->arena, &e->names, key, address);
    write_line(&e->forward, "static const SpType %s;", address + 1);
    PUSH(e->arena, e->undescribed, type);
    return address;
}

static void add_shapes(Emitter *e, SpText *fields, const IrType *type) {
    size_t count = type->nominal->shapes.count;
    const char **shapes = NEW_ARRAY(e->arena, const char *, count);
    for (size_t i = 0; i < count; i++)
        shapes[i] = shape_description(e, type->nominal->shapes.items[i]);
    sp_text_format(fields, ", .count = %zu, .shapes = (const SpShape *const[]){%s}", count,
                   count > 0 ? joined(e, shapes, count) : "NULL");
}

static void add_members(Emitter *e, SpText *fields, const IrType *type) {
    sp_text_format(fields, ", .count = %zu, .members = (const int64_t[]){", type->member_count);
    for (size_t i = 0; i < type->member_count; i++)
        sp_text_format(fields, "%s%s", i > 0 ? ", " : "", c_integer(e, type->members[i]));
    sp_text_put(fields, "}");
}

const char *type_name(Emitter *e, const IrType *type) {
    return type->name != NULL
               ? type->name
               : arena_format(e->arena, "%" PRId64 "..%" PRId64, type->low, type->high);
}

static void add_parts(Emitter *e, SpText *fields, const IrType *type) {
    if (type->kind >= IR_TYPE_DATA && type->kind <= IR_TYPE_CLOSURE)
        sp_text_put(fields, ", .kind = SP_RECORD");
    if (type->kind == IR_TYPE_DATA)
        add_shapes(e, fields, type);
    else if (type->kind == IR_TYPE_MAP)
        sp_text_format(fields, ", .kind = SP_MAP, .range = %s", type_description(e, type->range));
    else if (type->element != NULL)
        sp_text_put(fields, type->kind == IR_TYPE_SET ? ", .kind = SP_SET, .collect = sp_set"
                                                      : ", .kind = SP_SEQ, .collect = sp_seq");
    if (type->element != NULL)
        sp_text_format(fields, ", .element = %s", type_description(e, type->element));
    if (type->parts.count > 0)
        sp_text_format(fields, ", .count = %zu, .parts = %s", type->parts.count,
                       type_descriptions(e, type->parts));
}

static const char *type_fields(Emitter *e, const IrType *type) {
    bool is_data = type->kind == IR_TYPE_DATA;
    SpText fields = {0};
    sp_text_format(
        &fields, ".name = %s, .tag = %s",
        c_text(e, is_data && type->admits == NULL ? type->nominal->name : type_name(e, type)),
        tag_name(e, type));
    if (ir_is_discrete(type))
        sp_text_format(&fields, ", .low = %s, .high = %s", c_integer(e, type->low),
                       c_integer(e, type->high));
    if (type->members != NULL)
        add_members(e, &fields, type);
    add_parts(e, &fields, type);
    if (type->nominal != NULL && type->nominal->pool != NULL)
        add_class_fields(e, &fields, type);
    if (type->is_recursive || (is_data && is_recursive(e, type)))
        sp_text_put(&fields, ", .recursive = true");
    if (type->admits != NULL)
        sp_text_format(&fields, ", .read = sp_read_vdm, .admits = %s",
                       callback_name(e, type->admits));
    return arena_take(e->arena, &fields);
}

void finish_descriptions(Emitter *e) {
    EACH (i, e->undescribed) {
        const IrType *type = e->undescribed.items[i];
        const char *fields = type_fields(e, type);
        write_line(&e->types, "static const SpType %s = {%s};", deferred_description(e, type) + 1,
                   fields);
    }
    e->undescribed.count = 0;
}

const char *type_description(Emitter *e, const IrType *type) {
    type = ir_plain(type);
    bool is_whole = type->kind == IR_TYPE_ENUM && type->members == NULL && type->admits == NULL &&
                    (type->nominal->pool == NULL || type->name == NULL ||
                     strcmp(type->name, type->nominal->pool->type->name) == 0) &&
                    type->kinds == NULL;
    if (is_whole && !type->nominal->is_internal)
        return arena_format(e->arena, "&%s", enumeration_of(e, type->nominal)->description);
    if (type->kind == IR_TYPE_DATA || type->is_recursive)
        return deferred_description(e, type);
    const char *key = type_fields(e, type), *address = map_get_text(&e->by_text, key);
    if (address == NULL) {
        address = arena_format(e->arena, "&%s",
                               new_identifier(e, &e->globals, "type_", type_name(e, type)));
        map_put_text(e->arena, &e->by_text, key, address);
        write_line(&e->types, "static const SpType %s = {%s};", address + 1, key);
    }
    return address;
}

const char *callback_name(Emitter *e, const IrFunction *function) {
    if (map_get(&e->callbacks, function) == NULL) {
        map_put(e->arena, &e->callbacks, function, function);
        write_line(&e->forward, "%s;", function_head(e, function, false));
        PUSH(e->arena, e->unwritten, function);
    }
    return function_name(e, function);
}

const char *type_descriptions(Emitter *e, IrTypes types) {
    const char **addresses = NEW_ARRAY(e->arena, const char *, types.count);
    EACH (i, types)
        addresses[i] = type_description(e, types.items[i]);
    return arena_format(e->arena, "(const SpType *const[]){%s}", joined(e, addresses, types.count));
}

const char *shape_description(Emitter *e, const IrShape *shape) {
    const char *address = map_get(&e->names, shape);
    if (address != NULL)
        return address;
    address = arena_format(e->arena, "&%s", new_identifier(e, &e->globals, "shape_", shape->name));
    map_put(e->arena, &e->names, shape, address);
    SpText more = {0};
    if (shape->fields.count > 0)
        sp_text_format(&more, ", .arity = %zu, .fields = %s", shape->fields.count,
                       type_descriptions(e, shape->fields));
    if (shape->admits != NULL)
        sp_text_format(&more, ", .admits = %s", callback_name(e, shape->admits));
    if (shape->module != NULL)
        sp_text_format(&more, ", .module = %s", c_text(e, shape->module));
    if (shape->ignored != 0)
        sp_text_format(&more, ", .ignored = UINT64_C(%#" PRIx64 ")", shape->ignored);
    if (shape->code != NULL)
        sp_text_format(&more, ", .parameters = %zu, .code = %s", shape->code->parameters.count - 1,
                       callback_name(e, shape->code));
    if (shape->precondition != NULL)
        sp_text_format(&more, ", .precondition = %s", callback_name(e, shape->precondition));
    write_line(&e->types, "static const SpShape %s = {.name = %s, .rank = %zu%s};", address + 1,
               c_text(e, shape->name), shape->rank, arena_take(e->arena, &more));
    return address;
}

/* A text that several sites share. */
static const char *shared_text(Emitter *e, const char *prefix, const char *name,
                               const char *literal) {
    const char *identifier = map_get_text(&e->by_text, literal);
    if (identifier == NULL) {
        identifier = new_identifier(e, &e->globals, prefix, name);
        map_put_text(e->arena, &e->by_text, literal, identifier);
        write_line(&e->sites, "static const char %s[] = %s;", identifier, literal);
    }
    return identifier;
}

const char *site_description(Emitter *e, const IrSite *site, bool with_message) {
    Place place = span_place(site->span);
    SpExcerpt excerpt = sp_excerpt_clip(place.excerpt);
    const char *path = site->span.source->path;
    const char *file = shared_text(e, "file_", file_name(e, site->span.source),
                                   c_string(e->arena, path, strlen(path)));
    const char *line = shared_text(e, "line_", arena_format(e->arena, "%u", place.line),
                                   c_string(e->arena, excerpt.line, excerpt.line_length));
    const char *fields =
        arena_format(e->arena, "%s, %u, %u, %s, %zu, %zu, %s", file, place.line, place.column, line,
                     excerpt.start, excerpt.length,
                     with_message && site->message != NULL ? c_text(e, site->message) : "NULL");
    const char *address = map_get_text(&e->by_text, fields);
    if (address == NULL) {
        const char *name = arena_format(e->arena, "%u_%u", place.line, place.column);
        address = arena_format(e->arena, "&%s", new_identifier(e, &e->globals, "at_", name));
        map_put_text(e->arena, &e->by_text, fields, address);
        write_line(&e->sites, "static const SpSite %s = {%s};", address + 1, fields);
    }
    return address;
}
