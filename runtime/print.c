#include "runtime/print.h"

#include "runtime/program.h"
#include "runtime/seq.h"
#include "runtime/system.h"

#include <stdlib.h>
#include <string.h>

SP_DATA SP_LOCAL const SpType *const *sp_enumerations;
SP_DATA SP_LOCAL const SpProgram *sp_vdm_program;
SP_DATA SP_LOCAL bool sp_has_angles;
SP_DATA SP_LOCAL bool sp_has_infinity;

enum { SP_BRIEF_BYTES = 120 };

/* An object whose parts are being printed. */
typedef struct {
    SpRef object;
    const SpType *type;
    SpCursor parts;
    size_t printed;
} SpOpenObject;

typedef struct {
    SpText *text;
    SpStyle style;
    bool qualifies;
    size_t stop_at;
    SpOpenObject *open;
    size_t depth, capacity;
} SpPrinter;

bool sp_speaks_vdm(void) {
    return sp_vdm_program != NULL && sp_vdm_program->speaks_vdm;
}

static void sp_print_json_char(SpText *text, uint32_t code_point) {
    if (code_point < ' ')
        sp_text_format(text, "\\u%04x", (unsigned)code_point);
    else if (code_point == '"' || code_point == '\\')
        sp_text_escaped(text, code_point, '"');
    else
        sp_text_char(text, code_point);
}

void sp_print_json_string(SpText *text, const char *string) {
    sp_text_put(text, "\"");
    for (size_t left = strlen(string); left > 0;) {
        uint32_t code_point = 0;
        size_t length = sp_utf8_decode(string, left, &code_point);
        sp_print_json_char(text, length > 0 ? code_point : 0xFFFD);
        length += length == 0;
        string += length;
        left -= length;
    }
    sp_text_put(text, "\"");
}

static void sp_print_char(SpText *text, uint32_t code_point, char quote) {
    bool numbered = code_point == 0x7F || (code_point < ' ' && code_point != '\n' &&
                                           code_point != '\t' && code_point != '\r');
    if (numbered && sp_speaks_vdm())
        sp_text_format(text, "\\x%02x", (unsigned)code_point);
    else
        sp_text_escaped(text, code_point, quote);
}

static void sp_print_quoted(SpPrinter *printer, const SpValue *chars, size_t count, char quote) {
    const char *mark = printer->style == SP_JSON ? "\"" : &quote;
    sp_text_add(printer->text, mark, 1);
    for (size_t i = 0; i < count && printer->text->length <= printer->stop_at; i++) {
        if (printer->style == SP_JSON)
            sp_print_json_char(printer->text, (uint32_t)chars[i].as.integer);
        else
            sp_print_char(printer->text, (uint32_t)chars[i].as.integer, quote);
    }
    sp_text_add(printer->text, mark, 1);
}

static void sp_print_named(SpText *text, SpValue value, bool json) {
    const SpType *type = sp_enumerations[value.tag - SP_ENUM];
    if (type->identity == NULL) {
        (json ? sp_print_json_string : sp_text_put)(text, type->literals[value.as.integer]);
        return;
    }
    size_t start = text->length;
    sp_text_put(text, json ? "\"" : "");
    type->identity->print(text, value);
    sp_text_put(text, json ? "\"" : "");
    if (json && strcmp(text->data + start, "\"null\"") == 0) {
        sp_text_cut(text, start);
        sp_text_put(text, "null");
    }
}

static void sp_print_scalar(SpPrinter *printer, SpValue value) {
    bool json = printer->style == SP_JSON;
    switch (value.tag) {
    case SP_UNDEFINED:
        sp_text_put(printer->text, json ? "null" : sp_speaks_vdm() ? "undefined" : "undef");
        break;
    case SP_INT:
        if (sp_has_infinity && (value.as.integer == INT64_MAX || value.as.integer == INT64_MIN))
            (json ? sp_print_json_string
                  : sp_text_put)(printer->text, value.as.integer > 0 ? "infinity" : "-infinity");
        else
            sp_text_format(printer->text, "%lld", (long long)value.as.integer);
        break;
    case SP_REAL:
        sp_text_real(printer->text, value.as.real);
        break;
    case SP_BOOL:
        sp_text_put(printer->text, value.as.integer != 0 ? "true" : "false");
        break;
    case SP_CHAR:
        sp_print_quoted(printer, &value, 1, '\'');
        break;
    default:
        sp_print_named(printer->text, value, json);
    }
}

static bool sp_is_string(SpRef object, const SpType *type) {
    if (object->kind != SP_SEQ)
        return false;
    for (int64_t i = 1; i <= sp_length(object); i++)
        if (sp_item(object, i).tag != SP_CHAR)
            return false;
    return object->count > 0 || (type != NULL && type->kind == SP_SEQ && type->element != NULL &&
                                 type->element->tag == SP_CHAR);
}

/* Whether the record's bare name could be read as another's. */
static bool sp_needs_module(const SpShape *shape) {
    const SpProgram *program = sp_vdm_program;
    if (program == NULL || shape->module == NULL || strcmp(shape->module, program->name) == 0)
        return false;
    for (size_t i = 0; i < program->shape_count; i++)
        if (program->shapes[i] != shape && strcmp(program->shapes[i]->name, shape->name) == 0)
            return true;
    return false;
}

static void sp_print_record_bracket(SpPrinter *printer, SpRef record, bool closing) {
    const SpShape *shape = sp_shape(record);
    if (!closing && printer->qualifies && sp_needs_module(shape))
        sp_text_format(printer->text, "mk_%s`%s", shape->module, shape->name + strlen("mk_"));
    else if (!closing)
        sp_text_put(printer->text, *shape->name != '\0' ? shape->name : "mk_");
    if (record->count > 0 || shape->module != NULL)
        sp_text_put(printer->text, closing ? ")" : "(");
}

static void sp_print_bracket(SpPrinter *printer, SpRef object, bool closing) {
    bool record = object->kind == SP_RECORD, map = object->kind == SP_MAP;
    const char *name = record ? sp_shape(object)->name : "";
    if (printer->style == SP_JSON && *name != '\0')
        sp_text_format(printer->text, closing ? "]}" : "{\"is\": \"%s\", \"of\": [", name);
    else if (printer->style == SP_JSON && map && object->count > 0)
        sp_text_put(printer->text, closing ? "]]" : "[[");
    else if (printer->style != SP_JSON && object->kind == SP_SEQ && sp_has_angles)
        sp_text_put(printer->text, closing ? ">" : "<");
    else if (printer->style == SP_JSON || object->kind == SP_SEQ)
        sp_text_put(printer->text, closing ? "]" : "[");
    else if (record)
        sp_print_record_bracket(printer, object, closing);
    else
        sp_text_put(printer->text, closing ? "}" : map && object->count == 0 ? "{|->" : "{");
}

/* Prints a value without parts, or opens one that has them. */
static void sp_print_start(SpPrinter *printer, SpValue value, const SpType *type) {
    if (value.tag != SP_REF) {
        sp_print_scalar(printer, value);
        return;
    }
    SpRef object = value.as.ref;
    if (sp_is_string(object, type)) {
        sp_print_quoted(printer, ((SpSeq *)object)->items, object->count, '"');
        return;
    }
    if (object->kind == SP_RECORD && sp_shape(object)->code != NULL) {
        (printer->style == SP_JSON ? sp_print_json_string : sp_text_put)(printer->text,
                                                                         sp_shape(object)->name);
        return;
    }
    if (printer->depth == printer->capacity) {
        printer->capacity = 2 * printer->capacity + 8;
        printer->open = sp_resize(printer->open, printer->capacity, sizeof *printer->open);
    }
    printer->open[printer->depth++] = (SpOpenObject){object, type, sp_cursor(object), 0};
    sp_print_bracket(printer, object, false);
}

static const SpType *sp_next_part_type(const SpOpenObject *open) {
    const SpType *type = open->type;
    if (open->object->kind == SP_RECORD && sp_shape(open->object)->fields != NULL)
        return sp_shape(open->object)->fields[open->printed];
    if (type == NULL || type->kind != open->object->kind)
        return NULL;
    if (type->parts != NULL)
        return open->printed < type->count ? type->parts[open->printed] : NULL;
    return type->kind == SP_MAP && open->printed % 2 == 1 ? type->range : type->element;
}

static void sp_print_continue(SpPrinter *printer) {
    SpOpenObject *open = &printer->open[printer->depth - 1];
    if (!sp_more(&open->parts)) {
        sp_print_bracket(printer, open->object, true);
        printer->depth--;
        return;
    }
    const SpType *type = sp_next_part_type(open);
    bool map = open->object->kind == SP_MAP, json = printer->style == SP_JSON;
    if (map && open->printed % 2 == 1)
        sp_text_put(printer->text, json ? ", " : " |-> ");
    else if (open->printed > 0)
        sp_text_put(printer->text, map && json ? "], [" : ", ");
    open->printed++;
    sp_print_start(printer, sp_next(&open->parts), type);
}

static void sp_print_with(SpText *text, SpValue value, const SpType *type, SpStyle style,
                          bool qualifies) {
    size_t stop_at = style == SP_BRIEF ? text->length + SP_BRIEF_BYTES : SIZE_MAX;
    SpPrinter printer = {text, style, qualifies, stop_at, NULL, 0, 0};
    sp_print_start(&printer, value, type);
    while (printer.depth > 0 && text->length <= stop_at)
        sp_print_continue(&printer);
    if (text->length > stop_at)
        sp_text_put(text, "...");
    free(printer.open);
}

void sp_print(SpText *text, SpValue value, const SpType *type, SpStyle style) {
    sp_print_with(text, value, type, style, false);
}

void sp_print_call(SpText *text, const char *name, size_t arity, const SpValue *arguments,
                   const SpType *const *types, SpStyle style) {
    sp_text_put(text, name);
    for (size_t i = 0; i < arity; i++) {
        sp_text_put(text, i == 0 ? "(" : ", ");
        sp_print_with(text, arguments[i], types[i], style, true);
    }
    if (arity > 0)
        sp_text_put(text, ")");
}

void sp_print_point(SpText *text, const SpLocation *location, const SpValue *keys, SpStyle style) {
    if (!location->is_attribute) {
        sp_print_call(text, location->name, location->arity, keys, location->keys, style);
        return;
    }
    sp_print(text, keys[0], NULL, style);
    sp_text_put(text, ".");
    sp_print_call(text, location->name, location->arity - 1, keys + 1, location->keys + 1, style);
}

void sp_print_lines(SpText *text, SpText *lines, bool json) {
    for (char *line = lines->data, *end; line != NULL && (end = strchr(line, '\n')) != NULL;
         line = end + 1) {
        *end = '\0';
        sp_text_put(text, line != lines->data ? ", " : "");
        (json ? sp_print_json_string : sp_text_put)(text, line);
        *end = '\n';
    }
}
