#include "runtime/print.h"

#include "runtime/seq.h"
#include "runtime/system.h"

#include <stdlib.h>
#include <string.h>

SP_DATA const SpType *const *sp_enumerations;

enum { SP_BRIEF_BYTES = 120 };

/* An object whose parts are being printed. */
typedef struct {
    SpRef object;
    const SpType *element;
    SpCursor parts;
    size_t printed;
} SpOpenObject;

typedef struct {
    SpText *text;
    SpStyle style;
    size_t stop_at;
    SpOpenObject *open;
    size_t depth, capacity;
} SpPrinter;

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

static void sp_print_quoted(SpPrinter *printer, const SpValue *chars, size_t count, char quote) {
    const char *mark = printer->style == SP_JSON ? "\"" : &quote;
    sp_text_add(printer->text, mark, 1);
    for (size_t i = 0; i < count && printer->text->length <= printer->stop_at; i++) {
        if (printer->style == SP_JSON)
            sp_print_json_char(printer->text, (uint32_t)chars[i].as.integer);
        else
            sp_text_escaped(printer->text, (uint32_t)chars[i].as.integer, quote);
    }
    sp_text_add(printer->text, mark, 1);
}

static void sp_print_scalar(SpPrinter *printer, SpValue value) {
    bool json = printer->style == SP_JSON;
    switch (value.tag) {
    case SP_UNDEFINED:
        sp_text_put(printer->text, json ? "null" : "undef");
        break;
    case SP_INT:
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
        (json ? sp_print_json_string : sp_text_put)(
            printer->text, sp_enumerations[value.tag - SP_ENUM]->literals[value.as.integer]);
    }
}

static bool sp_is_string(SpRef object, const SpType *type) {
    if (object->kind != SP_SEQ)
        return false;
    for (int64_t i = 1; i <= sp_length(object); i++)
        if (sp_item(object, i).tag != SP_CHAR)
            return false;
    return object->count > 0 ||
           (type != NULL && type->element != NULL && type->element->tag == SP_CHAR);
}

static void sp_print_bracket(SpPrinter *printer, SpRef object, bool closing) {
    bool record = object->kind == SP_RECORD;
    const char *name = record ? sp_shape(object)->name : "";
    if (printer->style == SP_JSON && *name != '\0') {
        sp_text_format(printer->text, closing ? "]}" : "{\"is\": \"%s\", \"of\": [", name);
    } else if (printer->style == SP_JSON || object->kind == SP_SEQ) {
        sp_text_put(printer->text, closing ? "]" : "[");
    } else if (!record) {
        bool no_maplet = object->kind == SP_MAP && object->count == 0;
        sp_text_put(printer->text, closing ? "}" : no_maplet ? "{|->" : "{");
    } else if (closing) {
        sp_text_put(printer->text, object->count > 0 ? ")" : "");
    } else {
        sp_text_format(printer->text, object->count > 0 ? "%s(" : "%s", name);
    }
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
    if (printer->depth == printer->capacity) {
        printer->capacity = 2 * printer->capacity + 8;
        printer->open = sp_resize(printer->open, printer->capacity, sizeof *printer->open);
    }
    printer->open[printer->depth++] =
        (SpOpenObject){object, type != NULL ? type->element : NULL, sp_cursor(object), 0};
    sp_print_bracket(printer, object, false);
}

static void sp_print_continue(SpPrinter *printer) {
    SpOpenObject *open = &printer->open[printer->depth - 1];
    if (!sp_more(&open->parts)) {
        sp_print_bracket(printer, open->object, true);
        printer->depth--;
        return;
    }
    const SpType *type = open->element;
    if (open->object->kind == SP_RECORD && sp_shape(open->object)->fields != NULL)
        type = sp_shape(open->object)->fields[open->printed];
    if (open->object->kind == SP_MAP && open->printed % 2 == 1 && printer->style != SP_JSON)
        sp_text_put(printer->text, " |-> ");
    else if (open->printed > 0)
        sp_text_put(printer->text, ", ");
    open->printed++;
    sp_print_start(printer, sp_next(&open->parts), type);
}

void sp_print(SpText *text, SpValue value, const SpType *type, SpStyle style) {
    size_t stop_at = style == SP_BRIEF ? text->length + SP_BRIEF_BYTES : SIZE_MAX;
    SpPrinter printer = {text, style, stop_at, NULL, 0, 0};
    sp_print_start(&printer, value, type);
    while (printer.depth > 0 && text->length <= stop_at)
        sp_print_continue(&printer);
    if (text->length > stop_at)
        sp_text_put(text, "...");
    free(printer.open);
}

void sp_print_call(SpText *text, const char *name, size_t arity, const SpValue *arguments,
                   const SpType *const *types, SpStyle style) {
    sp_text_put(text, name);
    for (size_t i = 0; i < arity; i++) {
        sp_text_put(text, i == 0 ? "(" : ", ");
        sp_print(text, arguments[i], types[i], style);
    }
    if (arity > 0)
        sp_text_put(text, ")");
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
