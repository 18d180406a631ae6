/* A library's two rings of events: those fed back, and those posted. Each index of the second has
 * one writer and all of it is volatile, so on one core it needs no lock. */
#include "compiler/emit/library/library.h"

bool has_arguments(Emitter *e, size_t trigger_count) {
    for (size_t i = 0; i < trigger_count; i++)
        if (e->library->reactive->triggers.items[i]->parameters.count > 0)
            return true;
    return false;
}

static void write_packing(Emitter *e, Writer *out, const IrSignature *event) {
    const PublicNames *names = public_names(e, event);
    write_line(out, "event->code = %s;", names->code);
    EACH (i, event->parameters)
        write_line(out, "event->arguments.%s.%s = %s%s;", names->member, names->parameters[i],
                   c_narrowing(e, event->parameters.items[i]), names->parameters[i]);
}

static const char *enqueuer_of(Emitter *e, const IrSignature *event) {
    PublicNames *names = public_names(e, event);
    Writer *out = &e->library->helpers;
    size_t size = e->library->reactive->queue_size;
    if (names->enqueue != NULL)
        return names->enqueue;
    if (out->text.length == 0)
        write_named(e, out,
                    "static $_event *$_enqueue(@ *m) {\n"
                    "uint32_t slot = (uint32_t)m->first + m->waiting++;\n"
                    "return &m->queue[slot < %zu ? slot : slot - %zu];\n}\n",
                    size, size);
    names->enqueue = global_identifier(e, "enqueue_", event->name);
    write_named(e, out, "static void %s(@ *m%s) {\n$_event *event = $_enqueue(m);", names->enqueue,
                c_parameters(e, event, false));
    write_packing(e, out, event);
    write_named(e, out, "}\n");
    return names->enqueue;
}

void write_library_emission(Emitter *e, const IrStmt *stmt) {
    SpText arguments = {0};
    EACH (i, stmt->operands)
        sp_text_format(&arguments, ", %s",
                       c_narrowed(e, stmt->operands.items[i], stmt->event->parameters.items[i]));
    if (ir_returns_status(e->program, stmt))
        write_named(e, e->out, "if (m->waiting == %zu)\n    return $_queue_full;",
                    e->library->reactive->queue_size);
    e->uses_state = true;
    write_line(e->out, "%s(m%s);",
               stmt->kind == IR_POST ? enqueuer_of(e, stmt->event) : supplied_name(e, stmt->event),
               arena_take(e->arena, &arguments));
}

const char *supplied_name(Emitter *e, const IrSignature *function) {
    return public_names(e, function)->supplied;
}

static void write_unpacking(Emitter *e, Writer *out, const IrReactive *reactive) {
    write_named(e, out,
                "/* Moves the arguments to where the arcs read them. */\n"
                "static int32_t $_unpack(@ *m, const volatile $_event *event) {");
    EACH (i, reactive->triggers) {
        const IrSignature *trigger = reactive->triggers.items[i];
        const PublicNames *names = public_names(e, trigger);
        if (trigger->arguments.count == 0)
            continue;
        write_line(out, "if (event->code == %s) {", names->code);
        EACH (j, trigger->arguments)
            write_line(out, "m->v_%s = event->arguments.%s.%s;",
                       e->storage[trigger->arguments.items[j]->index].name, names->member,
                       names->parameters[j]);
        write_line(out, "}");
    }
    write_named(e, out, "return event->code;\n}\n");
}

void write_dequeuing(Emitter *e, Writer *out) {
    const IrReactive *reactive = e->library->reactive;
    bool unpacks =
        has_arguments(e, reactive->queue_size > 0 ? reactive->triggers.count : reactive->inputs);
    if (unpacks)
        write_unpacking(e, out, reactive);
    if (reactive->queue_size > 0)
        write_named(e, out,
                    "static int32_t $_dequeue(@ *m) {\n"
                    "const $_event *event = &m->queue[m->first];\n"
                    "if (++m->first == %zu)\n    m->first = 0;\n"
                    "m->waiting--;",
                    reactive->queue_size);
    if (reactive->queue_size > 0)
        write_named(e, out,
                    unpacks ? "return $_unpack(m, event);\n}\n" : "return event->code;\n}\n");
}

/* `input` is NULL for any without arguments. */
static void write_poster(Emitter *e, Writer *out, const IrSignature *input) {
    const IrReactive *reactive = e->library->reactive;
    if (input != NULL) {
        write_named(e, out, "$_status %s(@ *m%s) {", public_names(e, input)->post,
                    c_parameters(e, input, false));
        write_argument_checks(e, out, input);
    } else if (reactive->plain_inputs > 0) {
        write_named(
            e, out,
            "$_status $_post(@ *m, $_input e) {\nif ((unsigned)e >= %zu)\n    return $_bad_input;",
            reactive->plain_inputs);
    } else {
        write_named(
            e, out,
            "$_status $_post(@ *m, $_input e) {\n(void)m;\n(void)e;\nreturn $_bad_input;\n}\n");
        return;
    }
    write_named(e, out,
                "%s next = $_following(m->post_write);\n"
                "if (next == m->post_read)\n    return $_queue_full;\n"
                "volatile $_event *event = &m->posted[m->post_write];",
                c_counter(e, reactive->post_size));
    if (input != NULL)
        write_packing(e, out, input);
    else
        write_line(out, "event->code = (%s)e;", c_counter(e, reactive->triggers.count));
    write_named(e, out, "m->post_write = next;\nreturn $_ok;\n}\n");
}

void write_posting(Emitter *e, Writer *out) {
    const IrReactive *reactive = e->library->reactive;
    const char *index = c_counter(e, reactive->post_size);
    write_named(e, out,
                "static %s $_following(%s slot) {\nreturn (%s)(slot < %zu ? slot + 1 : 0);\n}\n",
                index, index, index, reactive->post_size);
    write_poster(e, out, NULL);
    for (size_t i = reactive->plain_inputs; i < reactive->inputs; i++)
        write_poster(e, out, reactive->triggers.items[i]);
    write_named(e, out,
                "$_status $_poll(@ *m) {\n"
                "$_status status = m->ready ? $_ok : $_refusal(m);\n"
                "for (%s end = m->post_write; status == $_ok && m->post_read != end;) {",
                index);
    write_named(e, out,
                has_arguments(e, reactive->inputs)
                    ? "int32_t event = $_unpack(m, &m->posted[m->post_read]);"
                    : "int32_t event = m->posted[m->post_read].code;");
    write_named(e, out,
                "m->post_read = $_following(m->post_read);\n"
                "status = $_run(m, event);\n}\nreturn status;\n}\n\n"
                "bool $_has_posted(const @ *m) {\nreturn m->post_read != m->post_write;\n}\n");
}
