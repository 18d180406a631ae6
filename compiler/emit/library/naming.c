/* A library's identifiers all start with the machine's name. The fixed ones are taken first and the
 * user's next, so a clash costs a suffix to whichever matters least. */
#include "compiler/emit/library/library.h"

#include <string.h>

/* What cannot name the machine's type: the keywords of C and C++, and the shell's own words. */
static const char unusable[] =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char class co_await "
    "co_return "
    "co_yield compl concept const const_cast consteval constexpr constinit continue decltype "
    "default "
    "delete do double dynamic_cast else enum explicit export extern false float for friend goto if "
    "inline "
    "int linux long main mutable namespace new noexcept not not_eq nullptr operator or or_eq "
    "private protected "
    "public register reinterpret_cast requires restrict return short signed sizeof static "
    "static_assert "
    "static_cast std struct switch template this thread_local throw true try typedef typeid "
    "typename typeof "
    "typeof_unqual union unix unsigned using virtual void volatile while xor xor_eq NULL "
    "m e s ms event status result steps next end slot names ready start_status queue first waiting "
    "posted "
    "post_read post_write ";

static const Status chart_statuses[] = {
    {"ok", NULL},
    {"bad_input", "no such input, or one that needs arguments"},
    {"busy", "called from a handler, or before $_init"},
    {"queue_full", NULL},
    {"endless_feedback", NULL},
#define X(id, name, meaning) {name, meaning},
    IR_FAULTS(X)
#undef X
        {NULL, NULL},
};

/* The faults come in the order of IR_FAULTS. */
static const Status call_statuses[] = {
    {"ok", NULL},
    {"no_result", "all went well, but the result is undefined"},
    {"range_error", "a value is outside its type"},
    {"arithmetic_error", "an overflow, or a division by zero"},
    {"undefined_value", "a value that is needed is undefined, or no equation matches"},
    {"assertion_failed", "a procedure is outside its domain, or an invariant is broken"},
    {"inconsistent_updates", "an update set gives a location two values"},
    {NULL, NULL},
};

static const char *const fixed_call_names[] = {"status", "init",    "status_name", "copy",
                                               "maybe",  "machine", "TRACE",       "H"};

const char *fault_name(const Emitter *e, IrFault fault) {
    const Status *end = e->library->statuses;
    while (end->name != NULL)
        end++;
    return end[(int)fault - IR_FAULT_CONFLICT - 1].name;
}

static const char *const fixed_names[] = {
    "status",        "input",     "state",      "event",      "init",
    "send",          "post",      "poll",       "has_posted", "advance",
    "next_deadline", "is_active", "input_name", "state_name", "status_name",
    "run",           "step",      "refusal",    "unpack",     "dequeue",
    "enqueue",       "following", "machine",    "TRACE",      "H"};

static bool can_name_type(Emitter *e, const char *name) {
    size_t length = strlen(name);
    bool like_a_local = (length > 1 && name[1] == '_') ||
                        (*name == 't' && strspn(name + 1, "0123456789") == length - 1);
    const char *last = strrchr(name, '_');
    bool like_libc =
        last != NULL && strstr(" _t _MIN _MAX _C ", arena_format(e->arena, " %s ", last)) != NULL;
    return !like_a_local && !like_libc && *name != '_' &&
           strstr(unusable, arena_format(e->arena, " %s ", name)) == NULL;
}

const char *instance_type_name(Emitter *e, const char *name) {
    return can_name_type(e, name) ? name : arena_format(e->arena, "%s_machine", name);
}

const char *signature_comment(Emitter *e, const IrSignature *signature) {
    SpText text = {0};
    sp_text_put(&text, signature->name);
    EACH (i, signature->parameters)
        sp_text_format(&text, "%s %s", i == 0 ? ":" : ",",
                       type_name(e, signature->parameters.items[i]));
    if (signature->result != NULL)
        sp_text_format(&text, "%s %s", signature->parameters.count > 0 ? " ->" : ":",
                       type_name(e, ir_plain(signature->result)));
    char *safe = (char *)c_comment(e->arena, text.data);
    /* A product or the type `?` closes no comment and starts no trigraph. */
    for (size_t i = 1; i < text.length; i++)
        if (strchr("*?", text.data[i]) != NULL && strchr(" ,", text.data[i + 1]) != NULL)
            safe[i] = text.data[i];
    sp_text_free(&text);
    return safe;
}

void declare_literals(Emitter *e, const IrType *type) {
    type = type != NULL ? ir_plain(type) : NULL;
    if (type != NULL && type->kind == IR_TYPE_ENUM && !type->nominal->is_internal)
        literal_name(e, type->nominal, 0);
}

static void publish_signatures(Emitter *e, IrSignatures signatures) {
    EACH (i, signatures) {
        EACH (j, signatures.items[i]->parameters)
            publish_type(e, signatures.items[i]->parameters.items[j]);
        publish_type(e, signatures.items[i]->result);
    }
}

static void publish_types(Emitter *e, const IrReactive *reactive) {
    EACH (i, e->program->locations) {
        const IrLocation *location = e->program->locations.items[i];
        EACH (j, location->keys)
            publish_type(e, location->keys.items[j]);
        publish_type(e, location->type);
    }
    publish_signatures(e, reactive != NULL ? reactive->outputs : e->library->calls);
    if (reactive != NULL)
        publish_signatures(e, reactive->externs);
}

PublicNames *public_names(Emitter *e, const IrSignature *signature) {
    PublicNames *names = map_get(&e->names, signature);
    if (names != NULL)
        return names;
    names = NEW(e->arena, PublicNames,
                .parameters = NEW_ARRAY(e->arena, const char *, signature->parameters.count));
    Namespace space = {0};
    EACH (i, signature->parameters) {
        names->parameters[i] =
            new_identifier(e, &space, e->local_prefix, signature->parameter_names.items[i]);
        declare_literals(e, signature->parameters.items[i]);
    }
    declare_literals(e, signature->result);
    map_put(e->arena, &e->names, signature, names);
    return names;
}

static void name_triggers(Emitter *e, const IrReactive *reactive) {
    const char **codes = NEW_ARRAY(e->arena, const char *, reactive->triggers.count);
    Namespace members = {0};
    EACH (i, reactive->triggers) {
        const IrSignature *trigger = reactive->triggers.items[i];
        PublicNames *names = public_names(e, trigger);
        codes[i] = names->code = global_identifier(e, i < reactive->inputs ? "in_" : "own_",
                                                   reactive->code_type->nominal->literals.items[i]);
        names->member = new_identifier(e, &members, "of_", trigger->name);
        if (i >= reactive->plain_inputs && i < reactive->inputs) {
            names->send = global_identifier(e, "send_", trigger->name);
            names->post = global_identifier(e, "post_", trigger->name);
        }
    }
    if (reactive->triggers.count > 0)
        name_literals(e, reactive->code_type->nominal, codes);
}

static void name_chart(Emitter *e, const IrReactive *reactive) {
    for (size_t i = 0; i < COUNT_OF(fixed_names); i++)
        global_identifier(e, "", fixed_names[i]);
    name_triggers(e, reactive);
    EACH (i, reactive->outputs)
        public_names(e, reactive->outputs.items[i])->supplied =
            global_identifier(e, "out_", reactive->outputs.items[i]->name);
    EACH (i, reactive->externs)
        public_names(e, reactive->externs.items[i])->supplied =
            global_identifier(e, "ext_", reactive->externs.items[i]->name);
    e->library->states = NEW_ARRAY(e->arena, const char *, reactive->states.count);
    EACH (i, reactive->states)
        e->library->states[i] = global_identifier(e, "state_", reactive->states.items[i].label);
}

static void name_calls(Emitter *e) {
    for (size_t i = 0; i < COUNT_OF(fixed_call_names); i++)
        global_identifier(e, "", fixed_call_names[i]);
    EACH (i, e->program->steps) {
        IrSignature *call = ir_step_signature(e->arena, &e->program->steps.items[i]);
        PUSH(e->arena, e->library->calls, call);
        public_names(e, call)->send = global_identifier(e, "", call->name);
    }
    EACH (i, e->program->supplied)
        public_names(e, e->program->supplied.items[i])->supplied =
            global_identifier(e, "ext_", e->program->supplied.items[i]->name);
}

void name_library(Emitter *e) {
    const IrReactive *reactive = e->library->reactive;
    const char *name = e->library->name =
        new_identifier(e, &(Namespace){0}, "_", e->program->name) + 1;
    e->prefix = arena_format(e->arena, "%s_", name);
    e->machine_type = instance_type_name(e, name);
    e->local_prefix = strncmp(e->prefix, "v_", 2) == 0 ? "l_" : "v_";
    e->library->statuses = reactive != NULL ? chart_statuses : call_statuses;
    for (const Status *status = e->library->statuses; status->name != NULL; status++)
        global_identifier(e, "", status->name);
    if (reactive != NULL)
        name_chart(e, reactive);
    else
        name_calls(e);
    publish_types(e, reactive);
}

void write_named(Emitter *e, Writer *out, const char *format, ...) {
    SpText named = {0}, line = {0};
    for (const char *at = format; *at != '\0'; at++) {
        if (*at == '$' || *at == '@')
            sp_text_put(&named, *at == '$' ? e->library->name : e->machine_type);
        else
            sp_text_add(&named, at, 1);
    }
    va_list arguments;
    va_start(arguments, format);
    sp_text_vformat(&line, named.data, arguments);
    va_end(arguments);
    char *rest = NULL;
    for (char *at = line.data; at != NULL; at = rest != NULL ? rest + 1 : NULL) {
        rest = strchr(at, '\n');
        if (rest == at || *at == '\0')
            write_blank(out);
        else
            write_line(out, "%.*s", (int)strcspn(at, "\n"), at);
    }
    sp_text_free(&named);
    sp_text_free(&line);
}

const char *c_supplied_type(Emitter *e, const IrType *type) {
    return type->packing != NULL ? c_type(e, type) : c_narrowest(e, type);
}

const char *c_parameters(Emitter *e, const IrSignature *signature, bool narrowest) {
    SpText text = {0};
    EACH (i, signature->parameters)
        sp_text_format(&text, ", %s %s",
                       narrowest ? c_supplied_type(e, signature->parameters.items[i])
                                 : c_type(e, signature->parameters.items[i]),
                       public_names(e, signature)->parameters[i]);
    return arena_take(e->arena, &text);
}

const char *c_counter(Emitter *e, size_t most) {
    return c_narrowest(e, ir_range(e->arena, 0, (int64_t)most));
}
