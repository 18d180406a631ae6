/* The struct that holds the state, and its description for the runtime. */
#include "compiler/emit/emitter.h"

#include <inttypes.h>

/* Copying this much before each step costs less than a test before each write. */
enum { LARGEST_PLAIN_ARRAY = 512, MOST_WIDE_CELLS = LARGEST_PLAIN_ARRAY / 16 };

typedef struct {
    const char *type, *kind;
    size_t size;
} Cell;

static uint64_t cell_count(const IrLocation *location) {
    uint64_t count = 1;
    EACH (i, location->keys)
        count = location->is_array ? count * ir_extent(location->keys.items[i]) : UINT32_MAX;
    return count;
}

static Cell cell_of(const IrLocation *location) {
    static const Cell integers[] = {{"int8_t", "SP_CELL_INT8", 1},
                                    {"int16_t", "SP_CELL_INT16", 2},
                                    {"int32_t", "SP_CELL_INT32", 4},
                                    {"int64_t", "SP_CELL_INT64", 8}};
    /* To C, a store of a byte may change anything, so narrow cells are for large functions only. */
    bool many = cell_count(location) > MOST_WIDE_CELLS;
    const IrType *type = ir_plain(location->type);
    switch (ir_representation(location->type)) {
    case IR_AS_BOOL:
        return (Cell){"bool", "SP_CELL_INT8", 1};
    case IR_AS_REAL:
        return (Cell){"double", "SP_CELL_REAL", 8};
    case IR_AS_REF:
        return (Cell){"SpRef", "SP_CELL_REF", 8};
    case IR_AS_VALUE:
        return many && !ir_holds_object(type) ? (Cell){"SpPacked", "SP_CELL_PACKED", 9}
                                              : (Cell){"SpValue", "SP_CELL_VALUE", 16};
    case IR_AS_INT:
        break;
    }
    for (const Cell *cell = integers; many && cell->size < 8; cell++) {
        int64_t limit = INT64_C(1) << (8 * cell->size - 1);
        if (type->low >= -limit && type->high < limit)
            return *cell;
    }
    return integers[3];
}

void plan_storage(Emitter *e) {
    Namespace names = {0};
    e->storage = NEW_ARRAY(e->arena, Storage, e->program->locations.count);
    EACH (i, e->program->locations) {
        const IrLocation *location = e->program->locations.items[i];
        Cell cell = cell_of(location);
        bool is_column = location->is_attribute && location->keys.count == 1;
        bool is_table = location->keys.count > 0 && !location->is_array && !is_column;
        uint64_t size = cell.size * cell_count(location);
        e->storage[i] = (Storage){new_identifier(e, &names, "_", location->name) + 1,
                                  cell.type,
                                  cell.kind,
                                  is_table,
                                  is_column,
                                  .is_plain = !is_table && size <= LARGEST_PLAIN_ARRAY &&
                                              !ir_holds_object(location->type)};
    }
}

const char *location_id(Emitter *e, const IrLocation *location) {
    return arena_format(e->arena, "loc_%s", e->storage[location->index].name);
}

size_t key_at_level(const IrLocation *location, size_t level) {
    return location->order != NULL ? location->order[level] : level;
}

const char *location_comment(Emitter *e, const IrLocation *location) {
    SpText text = {0};
    EACH (i, location->keys)
        sp_text_format(&text, "%s%s", location->keys.items[i]->name,
                       i + 1 < location->keys.count ? ", " : " -> ");
    sp_text_put(&text, type_name(e, ir_plain(location->type)));
    return c_comment(e->arena, arena_take(e->arena, &text));
}

const char *c_dimensions(Emitter *e, const IrLocation *location) {
    SpText dimensions = {0};
    if (location->is_array)
        EACH (i, location->keys)
            sp_text_format(&dimensions, "[%" PRIu64 "]", ir_extent(location->keys.items[i]));
    return arena_take(e->arena, &dimensions);
}

static void write_field(Emitter *e, Writer *out, const IrLocation *location, const char *prefix) {
    const Storage *storage = &e->storage[location->index];
    write_line(out, "%s %s%s%s; /* %s */",
               storage->is_table    ? "SpTable"
               : storage->is_column ? "SpColumn"
                                    : storage->cell,
               prefix, storage->name, c_dimensions(e, location), location_comment(e, location));
}

static void write_ids(Emitter *e, Writer *out) {
    SpText ids = {0};
    EACH (i, e->program->locations)
        sp_text_format(&ids, "%s%s", i > 0 ? ", " : "",
                       location_id(e, e->program->locations.items[i]));
    if (ids.length > 0)
        write_line(out, "enum { %s };", arena_take(e->arena, &ids));
    write_blank(out);
}

void write_state(Emitter *e, Writer *out) {
    size_t count = e->program->locations.count;
    write_ids(e, out);
    write_line(out, "typedef struct {");
    for (int plain = 1; plain >= 0; plain--)
        EACH (i, e->program->locations)
            if (e->storage[i].is_plain == plain)
                write_field(e, out, e->program->locations.items[i], "v_");
    EACH (i, e->program->locations)
        if (e->program->locations.items[i]->has_shadow)
            write_field(e, out, e->program->locations.items[i], "next_");
    write_line(out, "SpWatch watch[%zu];", count > 0 ? count : 1);
    write_line(out, "} Machine;");
    write_blank(out);
}

const char *plain_size(Emitter *e) {
    EACH (i, e->program->locations)
        if (!e->storage[i].is_plain)
            return arena_format(e->arena, "offsetof(Machine, v_%s)", e->storage[i].name);
    EACH (i, e->program->locations)
        if (e->program->locations.items[i]->has_shadow)
            return arena_format(e->arena, "offsetof(Machine, next_%s)", e->storage[i].name);
    return "offsetof(Machine, watch)";
}

static bool refers_to_objects(Emitter *e, const IrLocation *location) {
    if (e->program->pools.count == 0)
        return false;
    for (size_t i = location->is_attribute; i < location->keys.count; i++)
        if (ir_refers(e->arena, location->keys.items[i]))
            return true;
    return ir_refers(e->arena, location->type);
}

static void write_location(Emitter *e, Writer *out, const IrLocation *location) {
    const Storage *storage = &e->storage[location->index];
    SpText more = {0};
    if (location->keys.count > 0)
        sp_text_format(&more, ", .arity = %zu, .keys = %s", location->keys.count,
                       type_descriptions(e, location->keys));
    for (size_t i = 0; storage->is_table && i < location->keys.count; i++)
        sp_text_format(&more, "%s%zu%s", i == 0 ? ", .order = (const uint8_t[]){" : ", ",
                       key_at_level(location, i), i + 1 == location->keys.count ? "}" : "");
    if (ir_is_optional(location->type))
        sp_text_put(&more, ", .may_be_undefined = true");
    if (location->is_attribute)
        sp_text_put(&more, ", .is_attribute = true");
    if (refers_to_objects(e, location))
        sp_text_put(&more, ", .refers = true");
    if (location->visibility != IR_SHOWN)
        sp_text_format(&more, ", .visibility = %s",
                       location->visibility == IR_SETTABLE ? "SP_SETTABLE" : "SP_HIDDEN");
    if (location->path != NULL)
        sp_text_format(&more, ", .path = %s", c_text(e, location->path));
    if (location->has_shadow)
        sp_text_format(&more, ", .shadow_offset = offsetof(Machine, next_%s)", storage->name);
    write_line(out,
               "{.name = %s, .type = %s%s, .layout = &sp_%s_layout, .cell = %s, "
               "SP_ROOT(Machine, v_%s)},",
               c_text(e, location->name), type_description(e, location->type),
               arena_take(e->arena, &more),
               storage->is_table    ? "table"
               : storage->is_column ? "column"
                                    : "array",
               storage->cell_kind, storage->name);
}

void write_locations(Emitter *e, Writer *out) {
    write_line(out, "static const SpLocation locations[] = {");
    EACH (i, e->program->locations)
        write_location(e, out, e->program->locations.items[i]);
    write_line(out, "};");
    write_blank(out);
}
