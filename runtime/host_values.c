/* The constructors and accessors of a library's values. */
#include "runtime/host.h"

#include "runtime/map.h"
#include "runtime/native.h"
#include "runtime/print.h"
#include "runtime/record.h"
#include "runtime/seq.h"

static void sp_require_datum(SpDatum datum, const char *what) {
    const char *fault = sp_datum_fault(datum, NULL);
    if (fault != NULL)
        sp_host_refuse("%s %s", what, fault);
}

static void sp_require_text(const char *text, const char *what) {
    if (text == NULL)
        sp_host_refuse("%s is NULL", what);
    sp_require_datum((SpDatum){SP_HOST_STRING, .string = text}, what);
}

/* The result is borrowed. */
static SpValue sp_value_held(const SpHandle *handle) {
    sp_require_datum((SpDatum){SP_HOST_HANDLE, .pointer = (void *)handle}, "a value");
    return handle->held.value;
}

static void sp_answer(SpRequest *request, SpValue value, const SpType *type) {
    request->result = sp_datum_of_value(value, SP_HOST_HANDLE, type);
}

/* Consumes `value`. */
static void sp_answer_with_new(SpRequest *request, SpValue value) {
    sp_answer(request, value, NULL);
    sp_release_value(value);
}

void sp_serve_make(SpRequest *request) {
    static const SpType character = {.name = "Char", .tag = SP_CHAR};
    static const SpType string = {"String", SP_REF, SP_SEQ, .element = &character};
    sp_require_datum(*request->data, "the argument");
    SpValue value = sp_value_of_datum(*request->data, NULL);
    sp_answer(request, value, request->data->form == SP_HOST_STRING ? &string : NULL);
    sp_release_value(value);
}

void sp_serve_literal(SpRequest *request) {
    sp_require_text(request->name, "the name");
    SpWord word = {request->name, strlen(request->name)};
    SpValue found = sp_undefined();
    for (size_t i = 0; i < sp_resident->catalogue->enumeration_count; i++) {
        const SpType *type = sp_enumerations[i];
        for (int64_t j = 0; type->literals != NULL && j <= type->high; j++) {
            if (!sp_word_is(word, type->name, type->literals[j]))
                continue;
            if (sp_is_defined(found))
                sp_host_refuse("the name is ambiguous; qualify it, as in '%s.%s'", type->name,
                               word.text);
            found = sp_tagged(type->tag, j);
        }
    }
    if (!sp_is_defined(found))
        sp_host_refuse("unknown literal '%s'", word.text);
    sp_answer(request, found, NULL);
}

/* Pushes the values of the request's handles, of which there are `width` to an entry. */
static void sp_push_parts(SpRequest *request, size_t width) {
    if (request->handles == NULL && request->count > 0)
        sp_host_refuse("the array of values is NULL");
    for (size_t i = 0; i / width < request->count; i++) {
        const SpHandle *handle; /* all pointers to structs are alike */
        memcpy(&handle, (const char *)request->handles + i * sizeof handle, sizeof handle);
        sp_values_push(&request->reader.values, sp_retain_value(sp_value_held(handle)));
    }
}

static SpRef sp_map_of_pairs(size_t count, const SpValue *pairs) {
    SpRef map = sp_tree_empty(SP_MAP);
    for (size_t i = 0; i < count; i++, pairs += 2) {
        const SpValue *entry = sp_tree_find(map, pairs[0]);
        if (entry != NULL && !sp_equal(entry[1], pairs[1]))
            sp_host_refuse_value(pairs[0], " is a key with two values");
        map = sp_put(map, pairs[0], pairs[1]);
    }
    return map;
}

void sp_serve_collection(SpRequest *request) {
    SpHostKind kind = request->kind;
    if (kind == SP_HOST_TUPLE && request->count < 2)
        sp_host_refuse("a tuple has at least 2 fields");
    sp_push_parts(request, kind == SP_HOST_MAP ? 2 : 1);
    const SpValue *parts = sp_take_values(&request->reader, 0);
    SpRef object = kind == SP_HOST_SEQ   ? sp_seq(request->count, parts)
                   : kind == SP_HOST_SET ? sp_set(request->count, parts)
                   : kind == SP_HOST_MAP ? sp_map_of_pairs(request->count, parts)
                                         : sp_tuple(request->count, parts);
    sp_answer_with_new(request, sp_ref(object));
}

/* A record of the main module hides those of others. */
static const SpShape *sp_record_named(const char *name) {
    sp_require_text(name, "the name");
    const SpShape *found = NULL;
    size_t matches = 0;
    for (const SpNamedShape *record = sp_resident->catalogue->records; record->shape != NULL;
         record++) {
        if (!sp_word_is((SpWord){name, strlen(name)}, record->qualifier, record->name))
            continue;
        found = record->shape;
        if (found->module != NULL && strcmp(found->module, sp_machine.program->name) == 0)
            return found;
        matches++;
    }
    if (matches != 1)
        sp_host_refuse(matches == 0 ? "unknown record '%s'" : "'%s' is ambiguous; qualify it",
                       name);
    return found;
}

void sp_serve_record(SpRequest *request) {
    const SpShape *shape = sp_record_named(request->name);
    if (request->count != shape->arity)
        sp_host_refuse("'%s' takes %lu field%s", request->name, (unsigned long)shape->arity,
                       shape->arity == 1 ? "" : "s");
    sp_push_parts(request, 1);
    const SpValue *fields = request->reader.values.items;
    for (size_t i = 0; i < shape->arity; i++)
        if (!sp_host_admits(fields[i], shape->fields[i]))
            sp_host_refuse_value(fields[i], " is outside the type %s of field %lu of '%s'",
                                 shape->fields[i]->name, (unsigned long)i + 1, request->name);
    if (shape->admits != NULL && !shape->admits(sp_machine.state, fields))
        sp_host_refuse("these fields are outside the type of '%s'", request->name);
    sp_answer_with_new(request,
                       sp_ref(sp_record(shape, shape->arity, sp_take_values(&request->reader, 0))));
}

static const SpType *sp_type_named(const char *name) {
    sp_require_text(name, "the type's name");
    const SpCatalogue *catalogue = sp_resident->catalogue;
    for (size_t i = 0; catalogue->type_names[i] != NULL; i++)
        if (strcmp(catalogue->type_names[i], name) == 0)
            return catalogue->types[i];
    sp_host_refuse("the interface has no type '%s'", name);
}

void sp_serve_parse(SpRequest *request) {
    SpReader *reader = &request->reader;
    SpLiteralReader *read_untyped = sp_resident->catalogue->read_untyped;
    sp_require_text(request->text, "the text");
    const SpType *type =
        request->name != NULL || read_untyped == NULL ? sp_type_named(request->name) : NULL;
    *reader = (SpReader){"<text>", request->text, 1, 0, reader->values};
    if (read_untyped != NULL) {
        read_untyped(reader);
    } else {
        sp_read_value(reader, type);
        if (!sp_at_end(reader))
            sp_expected(reader, "the end of the text", "");
    }
    SpValue value = reader->values.items[0];
    if (type != NULL && !sp_host_admits(value, type))
        sp_host_refuse_value(value, " is outside the type %s", type->name);
    sp_answer(request, value, type);
}

static void sp_require_kind(const SpRequest *request, bool fits, const char *kind) {
    if (!fits)
        sp_host_refuse_value(request->subject->held.value, " is not %s", kind);
}

void sp_serve_read(SpRequest *request) {
    static const char *const kinds[] = {
        [SP_HOST_BOOL] = "a Boolean",    [SP_HOST_INTEGER] = "an integer",
        [SP_HOST_REAL] = "a number",     [SP_HOST_CHAR] = "a character",
        [SP_HOST_LITERAL] = "a literal", [SP_HOST_STRING] = "a string"};
    SpValue value = sp_value_held(request->subject);
    SpHostKind form = request->kind;
    sp_require_kind(request,
                    form == SP_HOST_STRING ? sp_is_text(value)
                    : form == SP_HOST_REAL ? sp_is_number(value)
                                           : form == sp_host_kind(request->subject),
                    kinds[form]);
    request->result = sp_datum_of_value(value, form, NULL);
}

void sp_serve_print(SpRequest *request) {
    SpValue value = sp_value_held(request->subject);
    SpText text = {0};
    /* As an argument, a record has its module's name if it needs that to be read back. */
    sp_print_call(&text, "", 1, &value, &request->subject->type, SP_WRITTEN);
    memmove(text.data, text.data + 1, text.length - 2);
    sp_text_cut(&text, text.length - 2);
    request->result.pointer = sp_host_hand_over(text);
}

static const SpNamedShape *sp_record_described(const SpRequest *request, const char *wanted) {
    static const SpNamedShape token = {.name = "token"};
    sp_require_kind(request, sp_host_kind(request->subject) == SP_HOST_RECORD, wanted);
    const SpNamedShape *record = sp_resident->catalogue->records;
    while (record->shape != NULL && record->shape != sp_shape(request->subject->held.value.as.ref))
        record++;
    return record->shape != NULL ? record : &token; /* which only a text has made */
}

void sp_serve_name(SpRequest *request) {
    SpValue value = sp_value_held(request->subject);
    request->result.string = sp_host_kind(request->subject) == SP_HOST_LITERAL
                                 ? sp_enumerations[value.tag - SP_ENUM]->literals[value.as.integer]
                                 : sp_record_described(request, "a record or a literal")->name;
}

void sp_serve_size(SpRequest *request) {
    SpValue value = sp_value_held(request->subject);
    SpHostKind kind = sp_host_kind(request->subject);
    sp_require_kind(request, kind >= SP_HOST_SEQ && kind <= SP_HOST_RECORD,
                    "a collection, a tuple or a record");
    request->result.integer =
        kind == SP_HOST_SET || kind == SP_HOST_MAP ? sp_size(value.as.ref) : value.as.ref->count;
}

/* The type of a map's value, of an element, or of that field; NULL if it is not known. */
static const SpType *sp_part_type(const SpHandle *whole, size_t index, bool of_range) {
    SpRef object = whole->held.value.as.ref;
    const SpType *type = whole->type;
    if (object->kind == SP_RECORD && sp_shape(object)->fields != NULL)
        return sp_shape(object)->fields[index];
    if (type == NULL || type->kind != object->kind)
        return NULL;
    if (type->parts != NULL)
        return index < type->count ? type->parts[index] : NULL;
    return of_range ? type->range : type->element;
}

void sp_serve_item(SpRequest *request) {
    sp_serve_size(request);
    SpValue whole = request->subject->held.value;
    size_t index = request->count;
    if (index >= (size_t)request->result.integer)
        sp_host_refuse_value(whole, " has no item %lu", (unsigned long)index);
    SpRef object = whole.as.ref;
    SpValue item = object->kind == SP_RECORD ? sp_field(object, index)
                   : object->kind == SP_SEQ  ? sp_item(object, (int64_t)index + 1)
                                             : *sp_tree_entry(object, index);
    sp_answer(request, item, sp_part_type(request->subject, index, false));
}

void sp_serve_field(SpRequest *request) {
    SpValue value = sp_value_held(request->subject);
    const char *const *names = sp_record_described(request, "a record")->fields;
    sp_require_text(request->name, "the name");
    for (size_t i = 0; names != NULL && i < value.as.ref->count; i++) {
        if (strcmp(names[i], request->name) == 0) {
            sp_answer(request, sp_field(value.as.ref, i), sp_part_type(request->subject, i, false));
            return;
        }
    }
    sp_host_refuse_value(value, " has no field '%s'", request->name);
}

void sp_serve_lookup(SpRequest *request) {
    SpValue map = sp_value_held(request->subject);
    sp_require_kind(request, sp_is_kind(map, SP_MAP), "a map");
    const SpValue *entry = sp_tree_find(map.as.ref, sp_value_held(request->other));
    request->lacks_result = entry == NULL;
    if (entry != NULL)
        sp_answer(request, entry[1], sp_part_type(request->subject, 0, true));
    else
        sp_text_put(&sp_resident->message, "the map does not have that key");
}

void sp_serve_contains(SpRequest *request) {
    SpValue whole = sp_value_held(request->subject), part = sp_value_held(request->other);
    SpHostKind kind = sp_host_kind(request->subject);
    sp_require_kind(request, kind >= SP_HOST_SEQ && kind <= SP_HOST_MAP, "a collection");
    request->result.integer =
        kind == SP_HOST_SEQ ? sp_seq_has(part, whole.as.ref) : sp_set_has(part, whole.as.ref);
}

void sp_serve_equal(SpRequest *request) {
    SpValue first = sp_value_held(request->subject);
    request->result.integer = sp_equal(first, sp_value_held(request->other));
}
