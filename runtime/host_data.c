/* Between values and the forms that C has them in. */
#include "runtime/host.h"

#include "runtime/native.h"
#include "runtime/print.h"
#include "runtime/record.h"
#include "runtime/seq.h"

static SpHostKind sp_kind_of_object(SpRef object) {
    if (object->kind != SP_RECORD)
        return object->kind == SP_SEQ   ? SP_HOST_SEQ
               : object->kind == SP_SET ? SP_HOST_SET
                                        : SP_HOST_MAP;
    const SpShape *shape = sp_shape(object);
    return shape == &sp_tuple_shape ? SP_HOST_TUPLE
           : shape->code != NULL    ? SP_HOST_FUNCTION
                                    : SP_HOST_RECORD;
}

SpHostKind sp_host_kind(const SpHandle *handle) {
    static const SpHostKind scalars[] = {[SP_INT] = SP_HOST_INTEGER,
                                         [SP_REAL] = SP_HOST_REAL,
                                         [SP_BOOL] = SP_HOST_BOOL,
                                         [SP_CHAR] = SP_HOST_CHAR};
    if (handle == NULL)
        return SP_HOST_NOTHING;
    SpValue value = handle->held.value;
    if (value.tag < SP_ENUM)
        return value.tag == SP_REF ? sp_kind_of_object(value.as.ref) : scalars[value.tag];
    return sp_enumerations[value.tag - SP_ENUM]->identity != NULL ? SP_HOST_OBJECT
                                                                  : SP_HOST_LITERAL;
}

static bool sp_is_utf8(const char *text) {
    uint32_t code_point = 0;
    for (size_t length = 0; *text != '\0'; text += length)
        if ((length = sp_utf8_decode(text, 4, &code_point)) == 0) /* it stops at a NUL */
            return false;
    return true;
}

const char *sp_datum_fault(SpDatum datum, const SpType *type) {
    const SpHandle *handle = datum.pointer;
    int64_t integer = datum.integer;
    if (datum.form == SP_HOST_REAL && datum.real - datum.real != 0)
        return "is not a finite number";
    if (datum.form == SP_HOST_CHAR && (integer > SP_LAST_CHAR || integer >> 11 == 0xD800 >> 11))
        return "is not a Unicode character";
    if (datum.form == SP_HOST_LITERAL &&
        (integer < 0 || integer > sp_enumerations[type->tag - SP_ENUM]->high))
        return "is not a literal of its enumeration";
    if (datum.form == SP_HOST_STRING)
        return datum.string == NULL ? "is NULL" : sp_is_utf8(datum.string) ? NULL : "is not UTF-8";
    if (datum.form == SP_HOST_HANDLE && (handle == NULL || handle->host != sp_resident))
        return handle == NULL ? "is NULL" : "belongs to another instance";
    return NULL;
}

SpValue sp_value_of_datum(SpDatum datum, const SpType *type) {
    switch (datum.form) {
    case SP_HOST_BOOL:
        return sp_bool(datum.integer != 0);
    case SP_HOST_INTEGER:
        return sp_int(datum.integer);
    case SP_HOST_REAL:
        return sp_real(datum.real);
    case SP_HOST_CHAR:
        return sp_char(datum.integer);
    case SP_HOST_LITERAL:
        return sp_tagged(type->tag, datum.integer);
    case SP_HOST_STRING:
        return sp_ref(sp_string(datum.string, strlen(datum.string)));
    case SP_HOST_HANDLE:
        return sp_retain_value(((const SpHandle *)datum.pointer)->held.value);
    default:
        return sp_undefined();
    }
}

void sp_host_spell(SpText *text, SpValue string) {
    for (int64_t i = 1; i <= sp_length(string.as.ref); i++) {
        if (sp_item(string.as.ref, i).as.integer == 0) {
            sp_text_put(&sp_resident->message, "a string with a NUL cannot be given to C");
            sp_unwind(SP_EXIT_FAILED);
        }
    }
    sp_text_of_string(text, string);
}

static SpHandle *sp_handle_new(SpValue value, const SpType *type) {
    SpHandle *handle = sp_resize(NULL, 1, sizeof *handle);
    *handle =
        (SpHandle){{sp_retain_value(value), NULL, sp_machine.held}, sp_resident, type, .refs = 1};
    if (sp_machine.held != NULL)
        sp_machine.held->previous = &handle->held;
    sp_machine.held = &handle->held;
    return handle;
}

SpDatum sp_datum_of_value(SpValue value, SpHostKind form, const SpType *type) {
    SpDatum datum = {.form = form};
    if (form == SP_HOST_HANDLE) {
        datum.pointer = sp_handle_new(value, type);
    } else if (form == SP_HOST_STRING) {
        SpText text = {0};
        sp_host_spell(&text, value);
        datum.pointer = sp_host_hand_over(text);
    } else if (form == SP_HOST_REAL) {
        datum.real = sp_as_real(value);
    } else if (form != SP_HOST_NOTHING) {
        datum.integer = value.as.integer;
    }
    return datum;
}

/* A record's fields were checked when it was built. */
static bool sp_admits_object(SpRef object, const SpType *type) {
    if (object->kind != type->kind)
        return false;
    for (size_t i = 0; type->shapes != NULL && i < type->count; i++)
        if (sp_shape(object) == type->shapes[i])
            return true;
    if (object->kind == SP_RECORD && type->parts == NULL)
        return type->shapes == NULL && sp_shape(object)->code != NULL;
    if (object->kind == SP_RECORD && !sp_is_tuple(sp_ref(object), type->count))
        return false;
    if (sp_stack_position() < sp_stack_floor)
        sp_host_refuse("the value is nested too deeply");
    size_t index = 0;
    for (SpCursor parts = sp_cursor(object); sp_more(&parts); index++) {
        const SpType *part = object->kind == SP_RECORD                  ? type->parts[index]
                             : object->kind == SP_MAP && index % 2 == 1 ? type->range
                                                                        : type->element;
        if (!sp_host_admits(sp_next(&parts), part))
            return false;
    }
    return true;
}

bool sp_host_admits(SpValue value, const SpType *type) {
    if (type->admits != NULL)
        return type->admits(sp_machine.state, &value);
    if (type->tag == SP_UNDEFINED) {
        for (size_t i = 0; i < type->count; i++)
            if (sp_host_admits(value, type->parts[i]))
                return true;
        return type->count == 0;
    }
    if (type->tag == SP_REAL || value.tag != type->tag)
        return type->tag == SP_REAL && sp_is_number(value);
    if (type->tag == SP_REF)
        return sp_admits_object(value.as.ref, type);
    if (type->tag == SP_INT || type->identity != NULL)
        return sp_conforms(value, type);
    return type->members == NULL || sp_is_member(value.as.integer, type);
}
