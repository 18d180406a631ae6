/* DisCo's objects as the prompt knows them: `lift#1`, and a subobject by its path from one. */
#include "runtime/print.h"
#include "runtime/reader.h"
#include "runtime/world.h"

bool sp_is_spelt(const char *text, size_t length, const char *name) {
    for (size_t i = 0; i < length; i++) {
        char lower = (char)(name[i] | 0x20);
        if (text[i] != name[i] && !(lower >= 'a' && lower <= 'z' && (text[i] | 0x20) == lower))
            return false;
    }
    return name[length] == '\0';
}

static size_t sp_pool_index(SpValue object) {
    return sp_enumerations[object.tag - SP_ENUM]->pool;
}

static const SpWorldClass *sp_world_class(SpValue object) {
    return &sp_machine.program->world->classes[sp_pool_index(object)];
}

static const char *sp_class_name(size_t pool) {
    return sp_machine.program->hierarchies[pool].classes[0].name;
}

static uint64_t sp_number_of(SpValue object) {
    return sp_machine.pools[sp_pool_index(object)].tenants[object.as.integer].label >>
           SP_NUMBER_SHIFT;
}

static int64_t sp_integer_in(int location, SpValue object) {
    return sp_load(location, &object).as.integer;
}

/* Whether the object is in that state; -1 is its outermost. */
static bool sp_is_in(SpValue object, int state) {
    const SpWorldClass *class_of = sp_world_class(object);
    if (state >= 0)
        return sp_integer_in(class_of->components[state].location, object) ==
               class_of->components[state].ordinal;
    return object.as.integer != 0 &&
           (class_of->alive < 0 || sp_integer_in(class_of->alive, object) != 0);
}

static void sp_print_component(SpText *text, const SpWorldClass *class_of, int index) {
    const SpComponent *component = &class_of->components[index];
    if (component->parent >= 0) {
        sp_print_component(text, class_of, component->parent);
        sp_text_put(text, ".");
    }
    sp_text_put(text, component->name);
}

static void sp_print_world_object(SpText *text, SpValue object) {
    const SpProgram *program = sp_machine.program;
    if (object.as.integer == 0) {
        sp_text_put(text, "null");
        return;
    }
    for (size_t pool = 0; pool < program->hierarchy_count && sp_number_of(object) == 0; pool++) {
        const SpWorldClass *outer = &program->world->classes[pool];
        for (int i = 0; i < (int)outer->component_count; i++) {
            int whole = outer->components[i].whole;
            if (whole < 0 || program->locations[whole].keys[0]->tag != object.tag ||
                sp_integer_in(whole, object) == 0)
                continue;
            sp_print_world_object(text, sp_load(whole, &object));
            sp_text_put(text, ".");
            sp_print_component(text, outer, i);
            return;
        }
    }
    sp_text_format(text, "%s#%llu", sp_class_name(sp_pool_index(object)),
                   (unsigned long long)sp_number_of(object));
}

static bool sp_is_any_object(SpValue object, const SpType *type) {
    return object.tag == type->tag;
}

SP_DATA const SpIdentity sp_world_identity = {sp_print_world_object, sp_is_any_object, NULL, NULL};

static bool sp_is_active_leaf(SpValue object, int state) {
    const SpWorldClass *class_of = sp_world_class(object);
    for (size_t i = 0; i < class_of->component_count; i++)
        if (class_of->components[i].parent == state && class_of->components[i].ordinal > 0)
            return false;
    return class_of->components[state].ordinal > 0 && sp_is_in(object, state);
}

static bool sp_is_present_data(SpValue object, const SpComponent *component) {
    return component->ordinal == 0 && component->whole < 0 && sp_is_in(object, component->parent);
}

/* Its innermost active states, and then the data that it has in them. */
static void sp_report_world_object(SpText *text, SpValue object, bool json) {
    const SpWorldClass *class_of = sp_world_class(object);
    const char *quote = json ? "\"" : "", *separator = json ? "" : ": ";
    sp_print(text, object, NULL, json ? SP_JSON : SP_WRITTEN);
    sp_text_put(text, json ? ": {\"state\": [" : "");
    for (int i = 0; i < (int)class_of->component_count; i++) {
        if (!sp_is_active_leaf(object, i))
            continue;
        sp_text_format(text, "%s%s", separator, quote);
        sp_print_component(text, class_of, i);
        sp_text_put(text, quote);
        separator = ", ";
    }
    sp_text_put(text, json ? "]" : "");
    for (int i = 0; i < (int)class_of->component_count; i++) {
        int location = class_of->components[i].location;
        if (!sp_is_present_data(object, &class_of->components[i]))
            continue;
        sp_text_format(text, "%s%s", json ? ", " : separator, quote);
        sp_print_component(text, class_of, i);
        sp_text_put(text, json ? "\": " : " = ");
        sp_print(text, sp_load(location, &object), sp_machine.program->locations[location].type,
                 json ? SP_JSON : SP_WRITTEN);
        separator = ", ";
    }
    sp_text_put(text, json ? "}" : "\n");
}

/* An object with its active parts after it. */
static void sp_report_with_parts(SpText *text, SpValue object, bool json) {
    const SpWorldClass *class_of = sp_world_class(object);
    if (!sp_is_in(object, -1))
        return;
    sp_text_put(text, json && text->data[text->length - 1] != '{' ? ", " : "");
    sp_report_world_object(text, object, json);
    for (size_t i = 0; i < class_of->component_count; i++)
        if (class_of->components[i].whole >= 0)
            sp_report_with_parts(text, sp_load(class_of->components[i].location, &object), json);
}

/* What is still in a supply is left out. */
static void sp_report_class(SpText *text, size_t pool, bool json) {
    int spare = sp_machine.program->world->classes[pool].spare;
    for (size_t slot = 1; slot <= (size_t)sp_last_object((int)pool); slot++) {
        SpValue object = sp_object_at(&sp_machine.pools[pool], slot);
        if (sp_number_of(object) > 0 && (spare < 0 || sp_integer_in(spare, object) == 0))
            sp_report_with_parts(text, object, json);
    }
}

void sp_report_world(SpText *text, bool json) {
    for (size_t pool = 0; pool < sp_machine.program->hierarchy_count; pool++)
        sp_report_class(text, pool, json);
}

void sp_print_world_change(SpText *text, int location, const SpValue *keys, SpValue value) {
    const SpWorldClass *class_of = sp_world_class(keys[0]);
    if (class_of->spare >= 0 && sp_integer_in(class_of->spare, keys[0]) != 0)
        return;
    for (int i = 0; i < (int)class_of->component_count; i++) {
        const SpComponent *component = &class_of->components[i];
        bool is_data = sp_is_present_data(keys[0], component);
        if (component->location != location || (!is_data && !sp_is_active_leaf(keys[0], i)))
            continue;
        sp_text_put(text, text->length > 0 ? ", " : "");
        sp_print_world_object(text, keys[0]);
        sp_text_put(text, ".");
        sp_print_component(text, class_of, i);
        sp_text_put(text, is_data ? " = " : "");
        if (is_data)
            sp_print(text, value, sp_machine.program->locations[location].type, SP_WRITTEN);
    }
}

static size_t sp_read_class(SpReader *reader, SpWord *name) {
    *name = sp_read_name(reader, "an object, as in 'class#1'");
    SpSpelling spelling = {name->text, name->length, NULL, 0};
    for (size_t pool = 0; pool < sp_machine.program->hierarchy_count; pool++) {
        if (sp_is_spelt(name->text, name->length, sp_class_name(pool)))
            return pool;
        sp_spelling_consider(&spelling, sp_class_name(pool));
    }
    sp_reject_name(reader, *name, "class", &spelling);
}

/* Subobjects take slots but no numbers, so an object's slot is at least its number. */
static SpValue sp_read_numbered_object(SpReader *reader, SpWord name, size_t pool) {
    if (name.text[name.length] != '#')
        sp_expected(reader, "'#' and the object's number", "");
    uint64_t number = sp_read_serial(reader, &name);
    for (uint64_t slot = number; number > 0 && slot <= (uint64_t)sp_last_object((int)pool); slot++)
        if (sp_number_of(sp_object_at(&sp_machine.pools[pool], slot)) == number)
            return sp_object_at(&sp_machine.pools[pool], slot);
    sp_reject(reader, name, "there is no %.*s", sp_quoted(name), name.text);
}

static bool sp_is_within(const SpWorldClass *class_of, int index, int state) {
    while (index >= 0 && index != state)
        index = class_of->components[index].parent;
    return index == state;
}

/* A component of that state, or else the only one of the name further down. */
static int sp_read_component(SpReader *reader, const SpWorldClass *class_of, int state) {
    SpWord name = sp_read_segment(reader, "a component");
    SpSpelling spelling = {name.text, name.length, NULL, 0};
    int found = -1, count = 0;
    for (int i = 0; i < (int)class_of->component_count; i++) {
        const SpComponent *component = &class_of->components[i];
        if (!sp_is_within(class_of, component->parent, state))
            continue;
        sp_spelling_consider(&spelling, component->name);
        if (!sp_is_spelt(name.text, name.length, component->name))
            continue;
        if (component->parent == state)
            return i;
        found = i;
        count++;
    }
    if (count > 1)
        sp_reject(reader, name, "the name is ambiguous; give the states around it");
    if (count == 0)
        sp_reject_name(reader, name, "component", &spelling);
    return found;
}

static bool sp_is_reference(SpValue value) {
    return value.tag >= SP_ENUM && sp_enumerations[value.tag - SP_ENUM]->identity != NULL;
}

/* What the names after an object lead to: a value, which is undefined if it does not exist; or
 * whether a state is active. `*is_part` says if it is that object or a part of it. */
static SpValue sp_read_path(SpReader *reader, SpValue value, bool *is_part) {
    *is_part = true;
    for (int state = -1; sp_is_reference(value) && sp_accept(reader, '.');) {
        const SpWorldClass *class_of = sp_world_class(value);
        state = sp_read_component(reader, class_of, state);
        const SpComponent *component = &class_of->components[state];
        if (component->ordinal > 0 && reader->line[reader->at] == '.')
            continue;
        *is_part = component->whole >= 0;
        if (component->ordinal > 0)
            return sp_bool(sp_is_in(value, state));
        value = *is_part || sp_is_in(value, component->parent)
                    ? sp_load(component->location, &value)
                    : sp_undefined();
        state = -1;
    }
    while (!sp_is_defined(value) && sp_accept(reader, '.'))
        sp_read_segment(reader, "a component");
    return value;
}

void sp_read_world_object(SpReader *reader, const SpType *type) {
    SpWord name = sp_peek_word(reader);
    SpValue value = sp_tagged(type->tag, 0);
    bool is_part = false;
    if (sp_is_spelt(name.text, name.length, "null")) {
        reader->at += name.length;
    } else {
        size_t pool = sp_read_class(reader, &name);
        value = sp_read_path(reader, sp_read_numbered_object(reader, name, pool), &is_part);
    }
    name.length = (size_t)(reader->line + reader->at - name.text);
    if (value.tag != type->tag)
        sp_reject(reader, name, "expected an object of the class %s, not '%.*s'",
                  sp_class_name(type->pool), sp_quoted(name), name.text);
    sp_values_push(&reader->values, value);
}

bool sp_show_in_world(SpText *text, SpReader *reader) {
    SpWord name;
    size_t pool = sp_read_class(reader, &name);
    if (sp_at_end(reader)) {
        sp_report_class(text, pool, false);
        return true;
    }
    bool is_part = false;
    SpValue value = sp_read_path(reader, sp_read_numbered_object(reader, name, pool), &is_part);
    sp_expect_end(reader);
    if (is_part && sp_is_in(value, -1)) {
        sp_report_with_parts(text, value, false);
        return true;
    }
    sp_print(text, is_part ? sp_bool(false) : value, NULL, SP_WRITTEN);
    sp_text_put(text, "\n");
    return true;
}
