/* The header of a library. */
#include "compiler/emit/library/library.h"

static void write_statuses(Emitter *e, Writer *out) {
    write_line(out, "typedef enum {");
    for (const Status *status = e->library->statuses; status->name != NULL; status++) {
        const char *format = status->meaning != NULL
                                 ? arena_format(e->arena, "$_%%s, /* %s */", status->meaning)
                                 : "$_%s,";
        write_named(e, out, format, status->name);
    }
    write_named(e, out, "} $_status;\n");
}

static void write_types(Emitter *e, Writer *out) {
    write_part(out, &e->types);
    if (e->library->packed.text.length > 0)
        write_line(out, "/* A part that is outside its type makes a value undefined, and no call "
                        "takes that. */");
    write_blank(out);
    write_part(out, &e->library->packed);
}

static void write_enumerations(Emitter *e, Writer *out, const IrReactive *reactive) {
    write_statuses(e, out);
    write_line(out, reactive->inputs > 0 ? "typedef enum {" : "/* The machine has no inputs. */");
    for (size_t i = 0; i < reactive->inputs; i++)
        write_line(out, "%s,", public_names(e, reactive->triggers.items[i])->code);
    write_named(e, out, reactive->inputs > 0 ? "} $_input;\n" : "typedef int $_input;\n");
    write_line(out, "typedef enum {");
    EACH (i, reactive->states)
        write_line(out, "%s,", e->library->states[i]);
    write_named(e, out, "} $_state;\n");
    write_types(e, out);
}

static void write_event_type(Emitter *e, Writer *out, const IrReactive *reactive) {
    write_line(out, "typedef struct {");
    write_line(out, "%s code;", c_counter(e, reactive->triggers.count));
    bool any = has_arguments(e, reactive->triggers.count);
    if (any)
        write_line(out, "union {");
    EACH (i, reactive->triggers) {
        const IrSignature *trigger = reactive->triggers.items[i];
        const PublicNames *names = public_names(e, trigger);
        if (trigger->parameters.count == 0)
            continue;
        write_line(out, "struct {");
        EACH (j, trigger->parameters)
            write_line(out, "%s %s;", c_narrowest(e, trigger->parameters.items[j]),
                       names->parameters[j]);
        write_line(out, "} %s;", names->member);
    }
    if (any)
        write_line(out, "} arguments;");
    write_named(e, out, "} $_event;\n");
}

/* The narrowest come first, where the shortest instructions reach them and no padding is needed. */
void write_fields(Emitter *e, Writer *out) {
    for (int bits = 8; bits <= 64; bits *= 2) {
        EACH (i, e->program->locations) {
            const IrLocation *location = e->program->locations.items[i];
            const char *type = location_comment(e, location);
            if (narrowest_bits(e, location->type) == bits)
                write_line(out,
                           location->visibility == IR_SHOWN ? "%s v_%s%s; /* %s */"
                                                            : "%s v_%s%s;%.0s",
                           c_narrowest(e, location->type), e->storage[i].name,
                           c_dimensions(e, location), type);
        }
    }
}

static void write_machine(Emitter *e, Writer *out, const IrReactive *reactive) {
    write_named(e, out,
                "/* Read the fields whose type is noted, which are the variables, and write none. "
                "*/\ntypedef struct @ {");
    write_line(out, "%s ready;", c_counter(e, reactive->plain_inputs));
    if (start_can_fail(e))
        write_line(out, "uint8_t start_status;");
    if (reactive->queue_size > 0)
        write_line(out, "%s first, waiting;", c_counter(e, reactive->queue_size));
    if (reactive->inputs > 0)
        write_line(out, "volatile %s post_read, post_write;", c_counter(e, reactive->post_size));
    write_fields(e, out);
    if (reactive->queue_size > 0)
        write_named(e, out, "$_event queue[%zu];", reactive->queue_size);
    if (reactive->inputs > 0)
        write_named(e, out, "volatile $_event posted[%zu];", reactive->post_size + 1);
    write_named(e, out, "} @;\n");
}

static void write_input_prototypes(Emitter *e, Writer *out, bool posts) {
    const IrReactive *reactive = e->library->reactive;
    write_named(e, out, "%s$_status $_%s(@ *m, $_input e);",
                !posts && e->exported != NULL ? "inline " : "", posts ? "post" : "send");
    for (size_t i = reactive->plain_inputs; i < reactive->inputs; i++) {
        const IrSignature *input = reactive->triggers.items[i];
        const PublicNames *names = public_names(e, input);
        write_named(e, out, "$_status %s(@ *m%s);", posts ? names->post : names->send,
                    c_parameters(e, input, false));
    }
    write_blank(out);
}

static void write_prototypes(Emitter *e, Writer *out, const IrReactive *reactive) {
    write_named(e, out, "/* Enters the initial states.%s */\nvoid $_init(@ *m);\n",
                start_can_fail(e) ? " If that fails, every later call returns why." : "");
    write_line(out, "/* Runs to completion. A step that fails is taken back, and what was fed back "
                    "is dropped. */");
    write_input_prototypes(e, out, false);
    if (reactive->inputs > 0) {
        write_line(out,
                   "/* Leaves an input for later. One interrupt handler may do so at any time; %zu "
                   "can wait. */",
                   reactive->post_size);
        write_input_prototypes(e, out, true);
        write_named(e, out,
                    "/* Sends the inputs posted so far, up to the first that fails. */\n"
                    "$_status $_poll(@ *m);\nbool $_has_posted(const @ *m);\n");
    }
    if (reactive->deadline != NULL)
        write_named(e, out,
                    "/* Lets time pass, and makes the step of each timer that expires. */\n"
                    "$_status $_advance(@ *m, uint32_t ms);\n\n"
                    "/* The milliseconds until a timer expires, or -1 if none is running. */\n"
                    "int32_t $_next_deadline(const @ *m);\n");
    write_named(e, out,
                "bool $_is_active(const @ *m, $_state s);\n\n"
                "#ifdef $_TRACE\n"
                "const char *$_status_name($_status status);\n"
                "const char *$_input_name($_input e);\n"
                "const char *$_state_name($_state s);\n"
                "#endif\n");
}

static void write_supplied(Emitter *e, Writer *out, IrSignatures functions, const char *comment) {
    if (functions.count > 0)
        write_line(out, "/* You define these. %s */", comment);
    EACH (i, functions) {
        const IrSignature *function = functions.items[i];
        write_named(e, out, "%s %s(@ *m%s);",
                    function->result != NULL ? c_supplied_type(e, function->result) : "void",
                    public_names(e, function)->supplied, c_parameters(e, function, true));
    }
    write_blank(out);
}

static void write_chart_declarations(Emitter *e, Writer *out, const IrReactive *reactive) {
    write_enumerations(e, out, reactive);
    if (reactive->triggers.count > 0)
        write_event_type(e, out, reactive);
    write_machine(e, out, reactive);
    write_prototypes(e, out, reactive);
    write_supplied(e, out, reactive->outputs, "They are called once a step has succeeded.");
    write_supplied(e, out, reactive->externs, "A step that needs a value asks for it once.");
    if (e->exported != NULL)
        write_inline_sender(e, out);
}

void write_header(Emitter *e, Writer *out) {
    write_named(e, out,
                "/* The interface of the machine $, generated by specc. */\n"
                "#ifndef $_H\n#define $_H\n\n#include <stdbool.h>\n%s#include <stdint.h>\n\n#ifdef "
                "__cplusplus",
                e->library->reactive == NULL ? "#include <stddef.h>\n" : "");
    sp_text_put(&out->text, "extern \"C\" {\n#endif\n\n");
    if (e->library->reactive != NULL) {
        write_chart_declarations(e, out, e->library->reactive);
    } else {
        write_statuses(e, out);
        write_types(e, out);
        if (e->library->has_maybe)
            write_maybe_type(e, out);
        write_call_declarations(e, out);
        write_supplied(e, out, e->program->supplied, "A choice asks for a number below the count.");
    }
    sp_text_put(&out->text, "#ifdef __cplusplus\n}\n#endif\n\n#endif\n");
}
