/* C identifiers. Each name of the specification gets a prefix that no keyword, no name of libc and
 * none of the runtime has, so any name is safe. */
#include "compiler/emit/emitter.h"

#include <inttypes.h>
#include <string.h>

static void add_mangled(SpText *text, const char *name) {
    for (size_t left = strlen(name); left > 0;) {
        uint32_t c = 0;
        size_t length = sp_utf8_decode(name, left, &c);
        bool plain = (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
        if (c >= 0x80)
            sp_text_format(text, "u%04X", c);
        else if (plain || c == '_' || (text->length > 0 && text->data[text->length - 1] != '_'))
            sp_text_char(text, plain ? c : '_');
        length += length == 0;
        name += length;
        left -= length;
    }
}

const char *new_identifier(Emitter *e, Namespace *space, const char *prefix, const char *name) {
    SpText text = {0};
    sp_text_put(&text, prefix);
    add_mangled(&text, name);
    if (*name != '\0' && name[strlen(name) - 1] != '_' && text.length > strlen(prefix) &&
        text.data[text.length - 1] == '_')
        sp_text_cut(&text, text.length - 1);
    const char *base = arena_take(e->arena, &text), *identifier = base;
    size_t *uses = map_get_text(&space->taken, base);
    bool numbered = *name == '\0';
    if (uses == NULL && numbered)
        map_put_text(e->arena, &space->taken, base, uses = NEW_ARRAY(e->arena, size_t, 1));
    while (uses != NULL && map_get_text(&space->taken, identifier) != NULL)
        identifier =
            arena_format(e->arena, numbered ? "%s%zu" : "%s_%zu", base, ++*uses + !numbered);
    map_put_text(e->arena, &space->taken, identifier, NEW_ARRAY(e->arena, size_t, 1));
    return identifier;
}

const char *global_identifier(Emitter *e, const char *prefix, const char *name) {
    return new_identifier(e, &e->globals, arena_format(e->arena, "%s%s", e->prefix, prefix), name);
}

const char *function_name(Emitter *e, const IrFunction *function) {
    static const char *const prefixes[] = {
        [IR_FUNCTION] = "fn_", [IR_RULE] = "rule_",   [IR_PROCEDURE] = "proc_",
        [IR_STEP] = "step_",   [IR_GUARD] = "guard_", [IR_STARTER] = "start_",
        [IR_CODE] = "code_"};
    const char *name = map_get(&e->names, function);
    if (name == NULL) {
        name = global_identifier(e, prefixes[function->kind], function->name);
        map_put(e->arena, &e->names, function, name);
    }
    return name;
}

const char *local_name(Emitter *e, const IrLocal *local) {
    const char **name = &e->local_names[local->index];
    if (*name == NULL)
        *name = local->name != NULL ? new_identifier(e, &e->locals, e->local_prefix, local->name)
                                    : new_identifier(e, &e->locals, "t", "");
    return *name;
}

static void name_constants(void *context, const IrExpr *expr) {
    if (expr->op == IR_CONSTANT)
        constant_name(context, expr->constant);
}

const char *constant_name(Emitter *e, const IrConstant *constant) {
    const char *name = map_get(&e->names, constant);
    if (name == NULL) {
        ir_walk_expr(constant->value, name_constants, e);
        name = new_identifier(e, &e->globals, "const_", constant->name);
        map_put(e->arena, &e->names, constant, name);
        PUSH(e->arena, e->constants, constant);
    }
    return name;
}

const char *c_bytes(Emitter *e, const char *bytes, size_t length) {
    const size_t longest_c99_literal = 4095;
    if (length <= longest_c99_literal)
        return c_string(e->arena, bytes, length);
    const char *name = global_identifier(e, "long_text", "");
    SpText list = {0};
    for (size_t i = 0; i < length; i++)
        sp_text_format(&list, "'\\%o', ", (unsigned char)bytes[i]);
    write_line(&e->forward, "static const char %s[] = {%s0};", name, list.data);
    sp_text_free(&list);
    return name;
}

const char *c_text(Emitter *e, const char *text) {
    return c_bytes(e, text, strlen(text));
}

const char *c_integer(Emitter *e, int64_t integer) {
    if (integer == INT64_MIN || integer == INT64_MAX)
        return integer < 0 ? "INT64_MIN" : "INT64_MAX";
    bool narrow = integer > INT32_MIN && integer <= INT32_MAX;
    return arena_format(e->arena, narrow ? "%" PRId64 : "INT64_C(%" PRId64 ")", integer);
}

const char *file_name(Emitter *e, const Source *source) {
    const char *slash = strrchr(source->path, '/');
    return c_comment(e->arena, slash != NULL ? slash + 1 : source->path);
}
