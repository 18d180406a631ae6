/* The public functions of a library whose steps are calls. */
#include "compiler/emit/library/library.h"
#include "compiler/ir/effects.h"

static const char *call_head(Emitter *e, size_t index) {
    const IrSignature *call = e->library->calls.items[index];
    return arena_format(
        e->arena, "%sstatus %s(%s%s *m%s%s)", e->prefix, public_names(e, call)->send,
        e->program->steps.items[index].role == IR_QUERY ? "const " : "", e->machine_type,
        c_parameters(e, call, false),
        call->result != NULL ? arena_format(e->arena, ", %s *result", c_type(e, call->result))
                             : "");
}

static IrFootprint saved_by(Emitter *e, const IrFunction *function) {
    return written_before_failure(e->program, function);
}

void write_call_declarations(Emitter *e, Writer *out) {
    const IrProgram *program = e->program;
    IrFootprint saved = ir_new_footprint(program);
    EACH (i, program->steps) {
        IrFootprint own = saved_by(e, program->steps.items[i].run);
        const IrLocation *location;
        for (size_t at = 0; (location = ir_next_location(program, own, &at)) != NULL;)
            ir_add_location(saved, location);
    }
    write_named(e, out,
                "/* Read the fields whose type is noted, which are the state, and write none. */\n"
                "typedef struct @ {\nuint8_t start_status;");
    write_fields(e, out);
    const IrLocation *location;
    for (size_t at = 0; (location = ir_next_location(program, saved, &at)) != NULL;)
        if (location->is_array)
            write_line(out, "%s saved_%s%s;", c_narrowest(e, location->type),
                       e->storage[location->index].name, c_dimensions(e, location));
    write_named(e, out,
                "} @;\n\n/* Gives the state its first values. If that fails, every later call "
                "returns why. */\n$_status $_init(@ *m);\n\n"
                "/* A call that fails leaves the state as it was. `result` may be NULL. */\n");
    EACH (i, e->library->calls) {
        write_line(out, "/* %s */", signature_comment(e, e->library->calls.items[i]));
        write_line(out, "%s;", call_head(e, i));
        write_blank(out);
    }
    write_named(e, out, "#ifdef $_TRACE\nconst char *$_status_name($_status status);\n#endif\n");
}

/* An array is kept in the machine, so that a call needs little stack. */
static void write_saving(Emitter *e, Writer *out, IrFootprint saved, bool restores) {
    const IrLocation *location;
    for (size_t at = 0; (location = ir_next_location(e->program, saved, &at)) != NULL;) {
        const char *name = e->storage[location->index].name;
        if (location->is_array)
            write_named(e, out, "$_copy(m->%s_%s, m->%s_%s, sizeof m->v_%s);",
                        restores ? "v" : "saved", name, restores ? "saved" : "v", name, name);
        else if (restores)
            write_line(out, "m->v_%s = s_%s;", name, name);
        else
            write_line(out, "%s s_%s = m->v_%s;", c_narrowest(e, location->type), name, name);
    }
}

static void write_result(Emitter *e, Writer *out, const IrType *held, const IrType *type) {
    bool is_tagged = ir_representation(held) == IR_AS_VALUE;
    if (ir_is_optional(held))
        write_named(e, out, "if (%s)\n    return $_no_result;",
                    is_tagged            ? "!sp_is_defined(t)"
                    : ir_is_struct(held) ? "t.undefined"
                                         : "t == -1");
    write_named(e, out, "if (result != NULL)\n    *result = %s%s;",
                type->packing != NULL ? "" : arena_format(e->arena, "(%s)", c_type(e, type)),
                is_tagged ? c_unboxed(e, "t", ir_plain(held)) : "t");
}

static void write_call(Emitter *e, Writer *out, size_t index) {
    const IrSignature *call = e->library->calls.items[index];
    const IrFunction *function = e->program->steps.items[index].run;
    const IrType *held = function->result;
    IrFootprint saved = saved_by(e, function);
    SpText text = {0};
    sp_text_format(&text, "%s(m", function_name(e, function));
    EACH (i, call->parameters)
        sp_text_format(&text, ", %s", public_names(e, call)->parameters[i]);
    sp_text_put(&text, function->is_fallible && held != NULL ? ", &t)" : ")");
    const char *made = arena_take(e->arena, &text);
    write_line(out, "%s {", call_head(e, index));
    if (e->program->starter->is_fallible)
        write_named(e, out, "if (m->start_status != $_ok)\n    return ($_status)m->start_status;");
    write_argument_checks(e, out, call);
    if (held != NULL)
        write_line(out, "%s t = %s;", c_type(e, held),
                   function->is_fallible ? c_zero(e, held) : made);
    if (function->is_fallible) {
        write_saving(e, out, saved, false);
        write_named(e, out, "$_status status = %s;\nif (status != $_ok) {", made);
        write_saving(e, out, saved, true);
        write_named(e, out, "return status;\n}");
    } else if (held == NULL) {
        write_line(out, "%s;", made);
    }
    if (held != NULL)
        write_result(e, out, held, call->result);
    write_named(e, out, "return $_ok;\n}\n");
}

void write_call_shell(Emitter *e, Writer *out) {
    const IrFunction *starter = e->program->starter;
    write_named(e, out, "$_status $_init(@ *m) {");
    write_named(e, out,
                starter->is_fallible ? "m->start_status = (uint8_t)%s(m);"
                                     : "%s(m);\nm->start_status = $_ok;",
                function_name(e, starter));
    write_named(e, out, "return ($_status)m->start_status;\n}\n");
    EACH (i, e->library->calls)
        write_call(e, out, i);
    write_named(e, out, "#ifdef $_TRACE");
    write_status_namer(e, out);
    write_named(e, out, "\n#endif");
}
