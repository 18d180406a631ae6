/* Reading and writing locations: in place for a plain variable, and otherwise through small
 * functions that are specialised to the location's keys and cells. */
#include "compiler/emit/emitter.h"

#include <string.h>

typedef enum { WRITE_STORE, WRITE_STAGE, WRITE_SHADOWED } WriteKind;

static const char *const writer_prefixes[] = {"store_", "stage_", "shadow_"};

/* The location for which an accessor is being written. */
typedef struct {
    Emitter *e;
    Writer *out;
    const IrLocation *location;
    const Storage *storage;
    const char *id;
} Accessor;

static Accessor accessor_for(Emitter *e, const IrLocation *location) {
    e->uses_state = true;
    return (Accessor){e, &e->accessors, location, &e->storage[location->index],
                      location_id(e, location)};
}

static const char *key_name(const Accessor *a, size_t index) {
    return a->location->keys.count == 1 ? "key" : arena_format(a->e->arena, "key%zu", index + 1);
}

static const char *key_parameters(const Accessor *a) {
    SpText text = {0};
    EACH (i, a->location->keys)
        sp_text_format(&text, ", %s %s", c_type(a->e, a->location->keys.items[i]), key_name(a, i));
    return arena_take(a->e->arena, &text);
}

static const char *boxed_keys(const Accessor *a) {
    if (a->location->keys.count == 0)
        return "NULL";
    SpText text = {0};
    sp_text_format(&text, "(SpValue[%zu]){", a->location->keys.count);
    EACH (i, a->location->keys)
        sp_text_format(&text, "%s%s", i > 0 ? ", " : "",
                       c_boxed(a->e, key_name(a, i), a->location->keys.items[i]));
    sp_text_put(&text, "}");
    return arena_take(a->e->arena, &text);
}

static const char *array_cell(const Accessor *a, const char *root) {
    if (a->storage->is_column)
        return arena_format(a->e->arena, "((%s *)m->%s%s.cells)[%s]", a->storage->cell, root,
                            a->storage->name,
                            a->e->program->world != NULL ? "key" : "sp_slot(key)");
    SpText text = {0};
    sp_text_format(&text, "m->%s%s", root, a->storage->name);
    EACH (i, a->location->keys) {
        int64_t low = a->location->keys.items[i]->low;
        sp_text_format(&text, low != 0 ? "[%s - %s]" : "[%s]%.0s", key_name(a, i),
                       c_integer(a->e, low));
    }
    return arena_take(a->e->arena, &text);
}

/* Declares `cell`, by way of a `table` for each level before the last. */
static void write_table_walk(const Accessor *a, const char *root, bool creates) {
    const IrLocation *location = a->location;
    const char *table = arena_format(a->e->arena, "&m->%s%s", root, a->storage->name);
    EACH (level, location->keys) {
        size_t index = key_at_level(location, level);
        const IrType *key = location->keys.items[index];
        bool last = level + 1 == location->keys.count;
        const char *name = last ? "cell" : arena_format(a->e->arena, "table%zu", level + 1);
        write_line(
            a->out, "%s%s *%s = %ssp_table_%s%s(%s, %s, sizeof *%s%s);", creates ? "" : "const ",
            last ? a->storage->cell : "SpTable", name,
            creates || level == 0 ? "" : arena_format(a->e->arena, "%s == NULL ? NULL : ", table),
            creates ? "place" : "find", ir_is_discrete(key) ? "_int" : "", table,
            ir_is_discrete(key) ? key_name(a, index) : c_boxed(a->e, key_name(a, index), key), name,
            creates ? arena_format(a->e->arena, ", %s, %zu", a->id, level) : "");
        table = name;
    }
}

static bool is_packed(const Accessor *a) {
    return strcmp(a->storage->cell, "SpPacked") == 0;
}

static const char *start_value(const Accessor *a) {
    const IrLocation *location = a->location;
    if (!location->has_start)
        return c_undefined(location->type);
    if (location->start != NULL)
        return c_expr(a->e, location->start, C_CONDITIONAL);
    return c_unboxed(a->e, arena_format(a->e->arena, "m->watch[%s].start", a->id), location->type);
}

static void write_getter(const Accessor *a) {
    if (a->storage->has_getter)
        return;
    a->e->storage[a->location->index].has_getter = true;
    write_line(a->out, "SP_INLINE %s load_%s(const Machine *m%s) {",
               c_type(a->e, a->location->type), a->storage->name, key_parameters(a));
    if (a->storage->is_table) {
        write_table_walk(a, "v_", false);
        write_line(a->out, "return cell != NULL ? %s : %s;",
                   is_packed(a) ? "sp_unpack(cell)" : "*cell", start_value(a));
    } else {
        write_line(a->out, is_packed(a) ? "return sp_unpack(&%s);" : "return %s;",
                   array_cell(a, "v_"));
    }
    write_line(a->out, "}");
    write_blank(a->out);
}

static const char *library_cell(const Accessor *a, IrExprs keys) {
    SpText text = {0};
    sp_text_format(&text, "m->v_%s", a->storage->name);
    EACH (i, a->location->keys) {
        int64_t low = a->location->keys.items[i]->low;
        sp_text_format(&text, low != 0 ? "[%s - %s]" : "[%s]%.0s",
                       c_expr(a->e, keys.items[i], low != 0 ? C_SUM : C_CONDITIONAL),
                       c_integer(a->e, low));
    }
    return arena_take(a->e->arena, &text);
}

const char *c_load(Emitter *e, const IrLocation *location, IrExprs keys) {
    Accessor a = accessor_for(e, location);
    if (keys.count == 0)
        return array_cell(&a, "v_");
    if (e->library != NULL)
        return library_cell(&a, keys);
    write_getter(&a);
    return arena_format(e->arena, "load_%s(m%s)", a.storage->name,
                        c_arguments(e, keys, keys.count));
}

static void write_remember(const Accessor *a) {
    if (!a->storage->is_column) {
        write_line(a->out, "if (SP_UNLIKELY(!m->watch[%s].saved))", a->id);
        write_line(a->out, "    sp_remember(%s, %s);", a->id, boxed_keys(a));
        return;
    }
    const IrProgram *program = a->e->program;
    const char *old = arena_format(a->e->arena, "load_%s(m, key)", a->storage->name);
    if (program->world == NULL)
        write_line(a->out, "if (!m->watch[%s].saved && !sp_is_new(%s, key))", a->id,
                   pool_name(a->e, a->location->keys.items[0]->nominal->pool));
    else if (program->exploration != NULL && ir_representation(a->location->type) != IR_AS_VALUE)
        write_line(a->out, "if (value != %s && !m->watch[%s].saved)", old, a->id);
    else
        write_line(a->out, "if (!m->watch[%s].saved)", a->id);
    write_line(a->out, "    sp_note_write(%s, key, %s);", a->id,
               c_boxed(a->e, old, a->location->type));
}

const char *c_take(Emitter *e, const IrLocation *location) {
    Accessor a = accessor_for(e, location);
    if (!a.storage->has_taker) {
        write_line(a.out, "SP_INLINE %s take_%s(Machine *m) {", c_type(e, location->type),
                   a.storage->name);
        write_remember(&a);
        write_line(a.out, "return sp_take%s(&%s);", value_suffix(location->type),
                   array_cell(&a, "v_"));
        write_line(a.out, "}");
        write_blank(a.out);
    }
    e->storage[location->index].has_taker = true;
    return arena_format(e->arena, "take_%s(m)", a.storage->name);
}

static void write_assignment(const Accessor *a, const char *cell) {
    const char *type = a->storage->cell;
    if (ir_holds_object(a->location->type))
        write_line(a->out, "sp_assign%s(%s%s, value);", value_suffix(a->location->type),
                   *cell == '*' ? "" : "&", cell + (*cell == '*'));
    else if (is_packed(a))
        write_line(a->out, "%s = sp_pack(value);", cell);
    else if (strcmp(type, c_type(a->e, a->location->type)) != 0)
        write_line(a->out, "%s = (%s)value;", cell, type);
    else
        write_line(a->out, "%s = value;", cell);
}

static void write_writer(const Accessor *a, WriteKind kind) {
    const char *root = kind == WRITE_STORE ? "v_" : "next_";
    if (a->storage->is_column && kind == WRITE_STORE)
        write_getter(a);
    write_line(a->out, "SP_INLINE void %s%s(Machine *m%s, %s value) {", writer_prefixes[kind],
               a->storage->name, key_parameters(a), c_type(a->e, a->location->type));
    if (kind == WRITE_STORE && !a->storage->is_plain)
        write_remember(a);
    if (kind == WRITE_STAGE) {
        write_line(a->out, "if (SP_UNLIKELY(!m->watch[%s].shadowed)) {", a->id);
        write_line(a->out, "sp_stage(%s, %s, %s);", a->id, boxed_keys(a),
                   c_boxed(a->e, "value", a->location->type));
        write_line(a->out, "return;");
        write_line(a->out, "}");
    }
    if (a->storage->is_table)
        write_table_walk(a, root, true);
    write_assignment(a, a->storage->is_table ? "*cell" : array_cell(a, root));
    write_line(a->out, "}");
    write_blank(a->out);
}

const char *c_store(Emitter *e, const IrStmt *stmt) {
    Accessor a = accessor_for(e, stmt->location);
    if (e->library != NULL)
        return arena_format(e->arena, "%s = %s", library_cell(&a, stmt->operands),
                            c_narrowed(e, LAST(stmt->operands), stmt->location->type));
    if (stmt->operands.count == 1 && a.storage->is_plain)
        return arena_format(e->arena, "%s = %s", array_cell(&a, "v_"),
                            c_expr(e, stmt->operands.items[0], C_CONDITIONAL));
    WriteKind kind = stmt->kind == IR_STORE ? WRITE_STORE
                     : stmt->shadowed       ? WRITE_SHADOWED
                                            : WRITE_STAGE;
    if (!a.storage->has_writer[kind])
        write_writer(&a, kind);
    e->storage[stmt->location->index].has_writer[kind] = true;
    return arena_format(e->arena, "%s%s(m%s)", writer_prefixes[kind], a.storage->name,
                        c_arguments(e, stmt->operands, stmt->operands.count));
}
