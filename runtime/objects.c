#include "runtime/objects.h"

#include "runtime/collect.h"
#include "runtime/print.h"
#include "runtime/report.h"

static uint64_t sp_label(SpValue object) {
    const SpPool *pool = sp_pool_of(sp_enumerations[object.tag - SP_ENUM]);
    return pool->tenants[sp_slot(object.as.integer)].label;
}

static const SpClass *sp_class_of(SpValue object) {
    const SpPool *pool = sp_pool_of(sp_enumerations[object.tag - SP_ENUM]);
    return &pool->hierarchy->classes[(sp_label(object) & SP_KIND_BITS) / 2];
}

static void sp_print_object(SpText *text, SpValue object) {
    sp_text_format(text, "%s#%llu", sp_class_of(object)->name,
                   (unsigned long long)(sp_label(object) >> SP_NUMBER_SHIFT));
}

static bool sp_is_of_class(SpValue object, const SpType *type) {
    return type->members == NULL || sp_is_member((int64_t)(sp_label(object) & SP_KIND_BITS), type);
}

static const SpValues *sp_reachable(const SpPool *pool) {
    if (!sp_machine.objects_are_listed)
        sp_list_reachable();
    return &pool->listed;
}

static uint64_t sp_object_count(const SpType *type) {
    const SpValues *objects = sp_reachable(sp_pool_of(type));
    uint64_t count = type->members == NULL ? objects->count : 0;
    for (size_t i = 0; type->members != NULL && i < objects->count; i++)
        count += sp_is_of_class(objects->items[i], type);
    return count;
}

static SpValue sp_nth_object(const SpType *type, uint64_t index) {
    const SpValue *object = sp_reachable(sp_pool_of(type))->items;
    if (type->members == NULL)
        return object[index];
    while (!sp_is_of_class(*object, type) || index-- > 0)
        object++;
    return *object;
}

SP_DATA const SpIdentity sp_class_identity = {sp_print_object, sp_is_of_class, sp_object_count,
                                              sp_nth_object};

int64_t sp_object_numbered(int pool, int64_t kind, int64_t number) {
    const SpPool *home = &sp_machine.pools[pool];
    for (size_t slot = 0; slot < home->length && number > 0; slot++)
        if (sp_slot_kind(home, slot) == kind &&
            home->tenants[slot].label >> SP_NUMBER_SHIFT == (uint64_t)number)
            return home->tenants[slot].id & home->id_mask;
    return SP_UNDEF;
}

/* Reads the rest of an object's name, which starts at `name`. */
static SpValue sp_read_numbered(SpReader *reader, SpWord name, const SpPool *pool, size_t index) {
    const SpClass *wanted = &pool->hierarchy->classes[index];
    uint64_t number = sp_read_serial(reader, &name);
    const SpValues *objects = sp_reachable(pool);
    for (size_t i = 0; i < objects->count; i++)
        if (sp_label(objects->items[i]) >> SP_NUMBER_SHIFT == number &&
            sp_class_of(objects->items[i]) == wanted)
            return objects->items[i];
    sp_reject(reader, name,
              number > 0 && number <= pool->numbers[index] ? "nothing refers to %.*s any more"
                                                           : "there is no %.*s",
              sp_quoted(name), name.text);
}

/* Undefined if no class's name and a `#` come next. */
static SpValue sp_read_any_object(SpReader *reader) {
    const char *next = sp_peek_word(reader).text;
    for (size_t i = 0; i < sp_machine.program->hierarchy_count; i++) {
        const SpHierarchy *hierarchy = &sp_machine.program->hierarchies[i];
        for (size_t j = 0; j < hierarchy->class_count; j++) {
            size_t length = strlen(hierarchy->classes[j].name);
            if (strncmp(next, hierarchy->classes[j].name, length) == 0 && next[length] == '#')
                return sp_read_numbered(reader, (SpWord){next, length}, &sp_machine.pools[i], j);
        }
    }
    return sp_undefined();
}

void sp_read_class_object(SpReader *reader, const SpType *type) {
    SpWord name = sp_peek_word(reader);
    SpValue object = sp_read_any_object(reader);
    if (!sp_is_defined(object))
        sp_expected(reader, "the class and number, as in 'C#1', of an object of type ", type->name);
    name.length = (size_t)(reader->line + reader->at - name.text);
    if (object.tag != type->tag || !sp_is_of_class(object, type))
        sp_reject(reader, name, "%.*s is a %s(%s), not a %s", sp_quoted(name), name.text,
                  sp_label(object) % 2 == 0 ? "Var" : "Const", sp_class_of(object)->name,
                  type->name);
    sp_values_push(&reader->values, object);
}

static void sp_report_object(SpText *text, SpValue object) {
    const SpClass *class_of = sp_class_of(object);
    for (size_t i = 0; i < class_of->attribute_count; i++)
        sp_report_attribute(text, class_of->attributes[i], object);
}

static void sp_report_json_object(SpText *text, SpValue object) {
    const SpClass *class_of = sp_class_of(object);
    sp_text_put(text, text->data[text->length - 1] == '{' ? "" : ", ");
    sp_print(text, object, NULL, SP_JSON);
    sp_text_put(text, ": {");
    for (size_t i = 0; i < class_of->attribute_count; i++) {
        sp_text_put(text, i > 0 ? ", " : "");
        sp_report_json_member(text, class_of->attributes[i], object);
    }
    sp_text_put(text, "}");
}

static void sp_report_objects(SpText *text, bool json) {
    sp_list_reachable();
    for (size_t i = 0; i < sp_machine.program->hierarchy_count; i++) {
        const SpValues *objects = &sp_machine.pools[i].listed;
        for (size_t j = 0; j < objects->count; j++)
            (json ? sp_report_json_object : sp_report_object)(text, objects->items[j]);
    }
}

static int sp_read_attribute(SpReader *reader, SpValue object) {
    const SpClass *class_of = sp_class_of(object);
    SpWord name = sp_read_segment(reader, "an attribute");
    SpSpelling spelling = {name.text, name.length, NULL, 0};
    for (size_t i = 0; i < class_of->attribute_count; i++) {
        const char *attribute = sp_machine.program->locations[class_of->attributes[i]].name;
        if (sp_word_is(name, NULL, attribute))
            return class_of->attributes[i];
        sp_spelling_consider(&spelling, attribute);
    }
    sp_reject_name(reader, name, "attribute", &spelling);
}

static bool sp_is_object(SpValue value) {
    return value.tag >= SP_ENUM && sp_enumerations[value.tag - SP_ENUM]->identity != NULL;
}

/* Follows `.attribute` and `.attribute(arguments)` from a value of that type. */
static void sp_show_path(SpText *text, SpReader *reader, SpValue value, const SpType *type) {
    while (sp_is_object(value) && sp_accept(reader, '.')) {
        SpWord name = sp_peek_word(reader);
        int index = sp_read_attribute(reader, value);
        const SpLocation *location = &sp_machine.program->locations[index];
        if (location->arity > 1 && sp_at_end(reader)) {
            sp_report_attribute(text, index, value);
            return;
        }
        size_t first = reader->values.count;
        sp_values_push(&reader->values, value);
        sp_read_arguments(reader, name, location->arity - 1, location->keys + 1);
        value = sp_load(index, reader->values.items + first);
        type = location->type;
    }
    if (sp_is_defined(value) || !sp_accept(reader, '.'))
        sp_expect_end(reader);
    sp_print(text, value, type, SP_WRITTEN);
    sp_text_put(text, "\n");
}

static bool sp_show_object(SpText *text, SpReader *reader) {
    SpValue object = sp_read_any_object(reader);
    if (sp_is_defined(object) && sp_at_end(reader))
        sp_report_object(text, object);
    else if (sp_is_defined(object))
        sp_show_path(text, reader, object, NULL);
    return sp_is_defined(object);
}

SP_DATA const SpObjectHooks sp_class_hooks = {
    .open = sp_pools_open,
    .close = sp_pools_close,
    .refit = sp_pools_refit,
    .abandon = sp_pools_abandon,
    .settle = sp_pools_settle,
    .pin = sp_pin,
    .report = sp_report_objects,
    .show = sp_show_object,
    .show_path = sp_show_path,
};
