/* The public functions of a library. The field `ready` is 0 while the machine runs, and otherwise
 * the number of inputs without arguments, so one comparison admits an event. */
#include "compiler/emit/library/library.h"
#include "compiler/ir/effects.h"
#include "runtime/program.h"

static size_t when_ready(const IrReactive *reactive) {
    return reactive->plain_inputs > 0 ? reactive->plain_inputs : 1;
}

bool start_can_fail(Emitter *e) {
    const IrReactive *reactive = e->library->reactive;
    return e->program->starter->is_fallible ||
           (reactive->start_posts && (reactive->react->is_fallible || reactive->may_not_end));
}

static void write_saved(Emitter *e, Writer *out, IrFootprint saved, bool restores) {
    size_t at = 0;
    for (const IrLocation *location;
         (location = ir_next_location(e->program, saved, &at)) != NULL;) {
        const char *name = e->storage[location->index].name;
        if (restores)
            write_line(out, "m->v_%s = %s%s;", name, e->local_prefix, name);
        else
            write_line(out, "%s %s%s = m->v_%s;", c_narrowest(e, location->type), e->local_prefix,
                       name, name);
    }
}

/* Returns the function that makes one step, whole or not at all. */
static const char *write_step(Emitter *e, Writer *out) {
    const char *react = function_name(e, e->library->reactive->react);
    IrFootprint saved = written_before_failure(e->program, e->library->reactive->react);
    if (!ir_overlap(saved, saved))
        return react;
    write_named(e, out, "static $_status $_step(@ *m, int32_t event) {");
    write_saved(e, out, saved, false);
    write_named(e, out, "$_status status = %s(m, event);\nif (status != $_ok) {", react);
    write_saved(e, out, saved, true);
    write_named(e, out, "}\nreturn status;\n}\n");
    return arena_format(e->arena, "%sstep", e->prefix);
}

/* Runs the queue empty, for as long as `status` is good. */
static void write_draining(Emitter *e, Writer *out, const char *step) {
    const IrReactive *reactive = e->library->reactive;
    if (reactive->may_not_end)
        write_named(e, out,
                    "for (int32_t steps = 0; status == $_ok && m->waiting > 0; steps++) {\n"
                    "if (steps == %d) {\nstatus = $_endless_feedback;\nbreak;\n}",
                    SP_MOST_FEEDBACK);
    else
        write_named(e, out, "while (status == $_ok && m->waiting > 0) {");
    write_named(e, out, "%s%s(m, $_dequeue(m));\n}",
                reactive->react->is_fallible ? "status = " : "", step);
    if (reactive->react->is_fallible || reactive->may_not_end)
        write_line(out, "m->waiting = 0;");
}

static void write_first_call(Emitter *e, Writer *out, const IrFunction *function,
                             const char *call) {
    write_named(e, out,
                function->is_fallible ? "$_status status = %s;" : "%s;\n$_status status = $_ok;",
                call);
}

static void write_run(Emitter *e, Writer *out, const char *step) {
    const IrReactive *reactive = e->library->reactive;
    const char *call = arena_format(e->arena, "%s(m, event)", step);
    write_named(e, out, "static inline $_status $_run(@ *m, int32_t event) {\nm->ready = 0;");
    if (!reactive->react->is_fallible && reactive->queue_size == 0) {
        write_named(e, out, "%s;\nm->ready = %zu;\nreturn $_ok;\n}\n", call, when_ready(reactive));
        return;
    }
    write_first_call(e, out, reactive->react, call);
    if (reactive->queue_size > 0)
        write_draining(e, out, step);
    write_named(e, out, "m->ready = %zu;\nreturn status;\n}\n", when_ready(reactive));
}

static void write_init(Emitter *e, Writer *out, const char *step) {
    const IrReactive *reactive = e->library->reactive;
    const char *call = arena_format(e->arena, "%s(m)", function_name(e, e->program->starter));
    write_named(e, out, "void $_init(@ *m) {\nm->ready = 0;");
    if (start_can_fail(e))
        write_named(e, out, "m->start_status = $_ok;");
    if (reactive->queue_size > 0)
        write_line(out, "m->first = m->waiting = 0;");
    if (reactive->inputs > 0)
        write_named(e, out, "m->post_read = 0;\nm->post_write = 0;");
    if (start_can_fail(e) || reactive->start_posts)
        write_first_call(e, out, e->program->starter, call);
    else
        write_line(out, "%s;", call);
    if (reactive->start_posts)
        write_draining(e, out, step);
    if (start_can_fail(e))
        write_named(e, out,
                    "m->start_status = (uint8_t)status;\nm->ready = status == $_ok ? %zu : 0;\n}\n",
                    when_ready(reactive));
    else
        write_named(e, out, "m->ready = %zu;\n}\n", when_ready(reactive));
}

void add_misfits(Emitter *e, SpText *text, const IrType *type, const char *name) {
    int64_t most = c_bits(e, type) > 32 ? INT64_MAX : INT32_MAX;
    if (type->packing != NULL) {
        sp_text_format(text, " || !%s(%s)", helper_for(e, IR_HELPER_VALID, type->packing), name);
    } else if (type->kind == IR_TYPE_REAL) {
        sp_text_format(text, " || !(%s - %s == 0)", name, name);
    } else if (type->members != NULL) {
        for (size_t i = 0; i < type->member_count; i++)
            sp_text_format(text, "%s%s != %s", i == 0 ? " || (" : " && ", name,
                           c_integer(e, type->members[i]));
        sp_text_put(text, ")");
    } else if (type->kind != IR_TYPE_BOOL) {
        if (type->low > -most - 1)
            sp_text_format(text, " || %s < %s", name, c_integer(e, type->low));
        if (type->high < most)
            sp_text_format(text, " || %s > %s", name, c_integer(e, type->high));
        if (type->kind == IR_TYPE_CHAR)
            sp_text_format(text, " || (%s >= 0xD800 && %s <= 0xDFFF)", name, name);
    }
}

void write_argument_checks(Emitter *e, Writer *out, const IrSignature *input) {
    SpText misfits = {0};
    EACH (i, input->parameters)
        add_misfits(e, &misfits, input->parameters.items[i], public_names(e, input)->parameters[i]);
    if (misfits.length > 0)
        write_named(e, out, "if (%s)\n    return $_range_error;",
                    arena_take(e->arena, &misfits) + sizeof " || " - 1);
}

bool sends_inline(Emitter *e) {
    const IrReactive *reactive = e->library->reactive;
    return reactive->plain_inputs > 0 && reactive->queue_size == 0 &&
           !reactive->react->is_fallible && !start_can_fail(e);
}

/* In its caller it saves no registers, and leaves the step free to end by jumping to a handler. */
void write_inline_sender(Emitter *e, Writer *out) {
    const char *react = function_name(e, e->exported);
    write_named(e, out,
                "void %s(@ *m, int32_t event); /* not for you to call */\n\n"
                "inline $_status $_send(@ *m, $_input e) {\n"
                "if ((unsigned)e >= m->ready)\n    return m->ready ? $_bad_input : $_busy;\n"
                "m->ready = 0;\n%s(m, (int32_t)e);\nm->ready = %zu;\nreturn $_ok;\n}\n",
                react, react, when_ready(e->library->reactive));
}

static void write_sender(Emitter *e, Writer *out) {
    if (e->exported != NULL)
        write_named(e, out, "extern inline $_status $_send(@ *m, $_input e);\n");
    else if (e->library->reactive->plain_inputs > 0)
        write_named(e, out,
                    "$_status $_send(@ *m, $_input e) {\n"
                    "if ((unsigned)e >= m->ready)\n    return $_refusal(m);\n"
                    "return $_run(m, (int32_t)e);\n}\n");
    else
        write_named(e, out,
                    "$_status $_send(@ *m, $_input e) {\n(void)e;\nreturn $_refusal(m);\n}\n");
}

static void write_senders(Emitter *e, Writer *out, const IrReactive *reactive) {
    write_sender(e, out);
    for (size_t i = reactive->plain_inputs; i < reactive->inputs; i++) {
        const IrSignature *input = reactive->triggers.items[i];
        const PublicNames *names = public_names(e, input);
        write_named(e, out, "$_status %s(@ *m%s) {\nif (!m->ready)\n    return $_refusal(m);",
                    names->send, c_parameters(e, input, false));
        write_argument_checks(e, out, input);
        EACH (j, input->arguments)
            write_line(out, "m->v_%s = %s%s;", e->storage[input->arguments.items[j]->index].name,
                       c_narrowing(e, input->parameters.items[j]), names->parameters[j]);
        write_named(e, out, "return $_run(m, %s);\n}\n", names->code);
    }
}

static void write_clock(Emitter *e, Writer *out, const IrReactive *reactive) {
    const char *elapse = function_name(e, reactive->elapse);
    write_named(e, out,
                "int32_t $_next_deadline(const @ *m) {\nreturn %s(m);\n}\n\n"
                "$_status $_advance(@ *m, uint32_t ms) {\n"
                "$_status status = m->ready ? $_ok : $_refusal(m);\n"
                "for (int32_t next%s; status == $_ok && (next = $_next_deadline(m)) >= 0;) {\n"
                "if ((uint32_t)next > ms) {\n%s(m, (int32_t)ms);\nbreak;\n}",
                function_name(e, reactive->deadline), reactive->has_zero_delay ? ", steps = 0" : "",
                elapse);
    if (reactive->has_zero_delay)
        write_named(
            e, out,
            "steps = next > 0 ? 0 : steps + 1;\nif (steps > %d)\n    return $_endless_feedback;",
            SP_MOST_FEEDBACK);
    write_named(
        e, out,
        "%s(m, next);\nms -= (uint32_t)next;\nstatus = $_run(m, %s(m));\n}\nreturn status;\n}\n",
        elapse, function_name(e, reactive->expire));
}

static void write_namer(Emitter *e, Writer *out, const char *kind, const char *parameter,
                        IrNames names) {
    SpText list = {0};
    EACH (i, names)
        sp_text_format(&list, "%s, ", c_text(e, names.items[i]));
    write_named(e, out,
                "\nconst char *$_%s_name($_%s %s) {\nstatic const char *const names[] = {%s\"?\"};",
                kind, kind, parameter, arena_take(e->arena, &list));
    write_named(e, out, "return names[(unsigned)%s <= %zu ? (unsigned)%s : %zu];\n}", parameter,
                names.count, parameter, names.count);
}

void write_status_namer(Emitter *e, Writer *out) {
    IrNames statuses = {0};
    for (const Status *status = e->library->statuses; status->name != NULL; status++)
        PUSH(e->arena, statuses, status->name);
    write_namer(e, out, "status", "status", statuses);
}

static void write_tracing(Emitter *e, Writer *out, const IrReactive *reactive) {
    IrNames inputs = {0}, states = {0};
    for (size_t i = 0; i < reactive->inputs; i++)
        PUSH(e->arena, inputs, reactive->triggers.items[i]->name);
    EACH (i, reactive->states)
        PUSH(e->arena, states, reactive->states.items[i].label);
    write_named(e, out, "#ifdef $_TRACE");
    write_status_namer(e, out);
    write_namer(e, out, "input", "e", inputs);
    write_namer(e, out, "state", "s", states);
    write_named(e, out, "\n#endif");
}

void write_shell(Emitter *e, Writer *out) {
    const IrReactive *reactive = e->library->reactive;
    if (reactive->react->is_root)
        write_dequeuing(e, out);
    const char *step = reactive->react->is_root ? write_step(e, out) : NULL;
    if (reactive->inputs > 0 || reactive->deadline != NULL)
        write_run(e, out, step);
    write_named(e, out, "static $_status $_refusal(const @ *m) {");
    if (start_can_fail(e))
        write_named(e, out, "if (m->start_status != $_ok)\n    return ($_status)m->start_status;");
    write_named(e, out, "return m->ready ? $_bad_input : $_busy;\n}\n");
    write_init(e, out, step);
    write_senders(e, out, reactive);
    if (reactive->inputs > 0)
        write_posting(e, out);
    if (reactive->deadline != NULL)
        write_clock(e, out, reactive);
    write_named(e, out, "bool $_is_active(const @ *m, $_state s) {\nreturn %s(m, (int32_t)s);\n}\n",
                function_name(e, reactive->is_active));
    write_tracing(e, out, reactive);
}
