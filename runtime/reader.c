#include "runtime/reader.h"

#include "runtime/encoding.h"
#include "runtime/print.h"
#include "runtime/record.h"
#include "runtime/state.h"
#include "runtime/system.h"

#include <errno.h>
#include <stdlib.h>

SpSite sp_reader_site(const SpReader *reader, SpWord word) {
    size_t start = (size_t)(word.text - reader->line);
    SpSite site = {
        reader->file, reader->line_number, 1 + (uint32_t)sp_utf8_length(reader->line, start),
        reader->line, (uint32_t)start,     (uint32_t)word.length,
        NULL};
    return site;
}

static SP_NORETURN void sp_reject_with(const SpReader *reader, SpWord word, SpText message) {
    SpSite site = sp_reader_site(reader, word);
    sp_diagnose(&site, "error", "%s", message.data);
    sp_text_free(&message);
    sp_unwind(SP_EXIT_USAGE);
}

void sp_reject(const SpReader *reader, SpWord word, const char *format, ...) {
    SpText message = {0};
    va_list arguments;
    va_start(arguments, format);
    sp_text_vformat(&message, format, arguments);
    va_end(arguments);
    sp_reject_with(reader, word, message);
}

int sp_quoted(SpWord word) {
    return word.length < 80 ? (int)word.length : 80;
}

void sp_reject_name(const SpReader *reader, SpWord word, const char *what,
                    const SpSpelling *spelling) {
    SpText message = {0};
    sp_text_format(&message, "unknown %s '%.*s'", what, sp_quoted(word), word.text);
    sp_spelling_suggest(&message, spelling);
    sp_reject_with(reader, word, message);
}

/* Passes white space, no-break spaces included, and returns what follows. */
static const char *sp_peek(SpReader *reader) {
    const char *next = sp_past_spaces(reader->line + reader->at);
    reader->at = (size_t)(next - reader->line);
    return next;
}

static bool sp_is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* As sp_lookalike, for the character at `at`. */
static const char *sp_lookalike_at(const char *at) {
    uint32_t code_point = 0;
    return sp_utf8_decode(at, 4, &code_point) > 0 ? sp_lookalike(code_point) : NULL;
}

static bool sp_is_name_byte(const char *at) {
    char lower = (char)(*at | 0x20);
    bool beyond_ascii =
        (*at & 0x80) != 0 && sp_past_spaces(at) == at && sp_lookalike_at(at) == NULL;
    return (lower >= 'a' && lower <= 'z') || sp_is_digit(*at) || *at == '_' || beyond_ascii;
}

/* Whether `at`, which is not the start of a word, goes on with it. */
static bool sp_joins_word(const char *at) {
    if (sp_vdm_program != NULL && (*at == '\'' || (*at == '`' && sp_is_name_byte(at + 1))))
        return true;
    return *at == '.' && sp_is_name_byte(at + 1);
}

SpWord sp_peek_word(SpReader *reader) {
    SpWord word = {sp_peek(reader), 0};
    const char *at = word.text + (*word.text == '-' && sp_is_digit(word.text[1]));
    bool number = sp_is_digit(*at);
    while (sp_is_name_byte(at) || (at != word.text && sp_joins_word(at)) ||
           (number && (*at == '-' || *at == '+') && (at[-1] | 0x20) == 'e'))
        at++;
    word.length = (size_t)(at - word.text);
    return word;
}

void sp_expected(SpReader *reader, const char *what, const char *detail) {
    SpWord word = sp_peek_word(reader);
    if (sp_at_end(reader))
        sp_reject(reader, word, "expected %s%s at the end of the line", what, detail);
    const char *advice = sp_lookalike_at(word.text);
    if (advice != NULL)
        sp_reject(reader, (SpWord){word.text, 3}, "stray '%.3s'%s", word.text, advice);
    word.length += word.length == 0;
    sp_reject(reader, word, "expected %s%s, not '%.*s'", what, detail, sp_quoted(word), word.text);
}

bool sp_at_end(SpReader *reader) {
    const char *next = sp_peek(reader);
    return next[0] == '\0' || (next[0] == '-' && next[1] == '-');
}

void sp_expect_end(SpReader *reader) {
    sp_accept(reader, ';');
    if (!sp_at_end(reader))
        sp_expected(reader, "the end of the command", "");
}

bool sp_accept(SpReader *reader, char symbol) {
    bool there = *sp_peek(reader) == symbol;
    reader->at += there;
    return there;
}

SpWord sp_read_name(SpReader *reader, const char *what) {
    SpWord word = sp_peek_word(reader);
    if (word.length == 0)
        sp_expected(reader, what, "");
    reader->at += word.length;
    return word;
}

SpWord sp_read_segment(SpReader *reader, const char *what) {
    SpWord word = sp_peek_word(reader);
    const char *dot = memchr(word.text, '.', word.length);
    word.length = dot != NULL ? (size_t)(dot - word.text) : word.length;
    if (word.length == 0)
        sp_expected(reader, what, "");
    reader->at += word.length;
    return word;
}

bool sp_word_is(SpWord word, const char *qualifier, const char *name) {
    if (word.text[0] == name[0] && strncmp(word.text, name, word.length) == 0 &&
        name[word.length] == '\0')
        return true;
    const char *dot = memchr(word.text, '`', word.length);
    if (dot == NULL)
        dot = memchr(word.text, '.', word.length);
    if (dot == NULL || qualifier == NULL)
        return false;
    SpWord before = {word.text, (size_t)(dot - word.text)};
    SpWord after = {dot + 1, word.length - before.length - 1};
    return sp_word_is(before, NULL, qualifier) && sp_word_is(after, NULL, name);
}

bool sp_word_fits_path(SpWord word, const char *path) {
    const char *end = word.text + word.length;
    for (const char *at = word.text; *path != '\0';) {
        size_t length = strcspn(path, ".");
        bool is_last = path[length] == '\0';
        bool fits = length <= (size_t)(end - at) && memcmp(at, path, length) == 0;
        if (is_last)
            return fits && at + length == end;
        if (fits && at + length != end && at[length] == '.')
            at += length + 1;
        path += length + 1;
    }
    return false;
}

SpWord sp_command_word(const SpReader *reader) {
    SpWord word = {sp_past_spaces(reader->line), 0};
    word.length = reader->at - (size_t)(word.text - reader->line);
    while (word.length > 0 && strchr(" \t", word.text[word.length - 1]) != NULL)
        word.length--;
    return word;
}

static SP_NORETURN void sp_expected_value(SpReader *reader, const SpType *type) {
    sp_expected(reader, "a value of type ", type->name);
}

static SpValue sp_read_number(SpReader *reader, const SpType *type) {
    SpWord word = sp_peek_word(reader);
    if (word.length == 0 || strspn(word.text, "0123456789.eE+-") < word.length)
        sp_expected_value(reader, type);
    char *end = NULL;
    errno = 0;
    SpValue value = sp_int(strtoll(word.text, &end, 10));
    bool fits = errno == 0;
    if (type->tag == SP_REAL) {
        double real = strtod(word.text, &end);
        fits = real - real == 0;
        value = sp_real(real);
    }
    if (end != word.text + word.length)
        sp_expected_value(reader, type);
    if (!fits || !sp_conforms(value, type))
        sp_reject(reader, word, "%.*s is outside the type %s", sp_quoted(word), word.text,
                  type->name);
    reader->at += word.length;
    return value;
}

static SpValue sp_read_extended(SpReader *reader, const SpType *type) {
    const char *next = sp_peek(reader);
    bool is_negative = *next == '-';
    if (strncmp(next + is_negative, "infinity", strlen("infinity")) != 0)
        return sp_read_number(reader, type);
    reader->at += is_negative + strlen("infinity");
    return sp_int(is_negative ? INT64_MIN : INT64_MAX);
}

static const char *sp_alternative(const SpType *type, size_t index) {
    if (type->tag == SP_BOOL)
        return index == 0 ? "false" : "true";
    return type->tag == SP_REF ? type->shapes[index]->name : type->literals[index];
}

/* Reads a Boolean, a literal of an enumeration or a constructor, and returns which. */
static size_t sp_read_alternative(SpReader *reader, const SpType *type) {
    SpWord word = sp_peek_word(reader);
    size_t count = type->tag == SP_REF ? type->count : (size_t)type->high + 1;
    for (size_t i = 0; i < count && word.length > 0; i++) {
        if (sp_word_is(word, type->name, sp_alternative(type, i))) {
            reader->at += word.length;
            return i;
        }
    }
    SpSpelling spelling = {word.text, word.length, NULL, 0};
    for (size_t i = 0; i < count && word.length > 0; i++)
        sp_spelling_consider(&spelling, sp_alternative(type, i));
    if (spelling.best != NULL)
        sp_reject(reader, word, "expected a value of type %s, not '%.*s'; did you mean '%s'?",
                  type->name, sp_quoted(word), word.text, spelling.best);
    sp_expected_value(reader, type);
}

bool sp_names_alternative(SpWord word, const SpType *type) {
    size_t count = type->tag == SP_REF ? type->count : (size_t)type->high + 1;
    for (size_t i = 0; i < count && word.length > 0; i++)
        if (sp_word_is(word, type->name, sp_alternative(type, i)))
            return true;
    return false;
}

static SpValue sp_read_quoted_char(SpReader *reader) {
    const char *at = reader->line + reader->at;
    size_t available = 0;
    while (available < 16 && at[available] != '\0')
        available++;
    uint32_t code_point = 0;
    size_t length = sp_unescape(at, available, &code_point);
    if (length == 0)
        sp_reject(reader, (SpWord){at, 1}, "%s",
                  *at == '\0'   ? "the closing quote is missing"
                  : *at == '\\' ? "unknown escape"
                                : "this is not UTF-8");
    reader->at += length;
    return sp_char(code_point);
}

static SpValue sp_read_char(SpReader *reader, const SpType *type) {
    if (!sp_accept(reader, '\''))
        sp_expected_value(reader, type);
    SpValue value = sp_read_quoted_char(reader);
    if (reader->line[reader->at] != '\'')
        sp_expected(reader, "a closing quote", "");
    reader->at++;
    return value;
}

static void sp_read_elements(SpReader *reader, const SpType *type) {
    const char *closer = type->kind == SP_SET ? "'}'" : sp_has_angles ? "'>'" : "']'";
    if (type->kind == SP_SEQ && type->element->tag == SP_CHAR && sp_accept(reader, '"')) {
        while (reader->line[reader->at] != '"')
            sp_values_push(&reader->values, sp_read_quoted_char(reader));
        reader->at++;
        return;
    }
    if (!sp_accept(reader, type->kind == SP_SET ? '{' : sp_has_angles ? '<' : '['))
        sp_expected_value(reader, type);
    if (sp_accept(reader, closer[1]))
        return;
    do
        sp_read_value(reader, type->element);
    while (sp_accept(reader, ','));
    if (!sp_accept(reader, closer[1]))
        sp_expected(reader, "',' or ", closer);
}

const SpValue *sp_take_values(SpReader *reader, size_t first) {
    bool any = reader->values.count > first;
    reader->values.count = first;
    return any ? &reader->values.items[first] : NULL;
}

static SpValue sp_read_record(SpReader *reader, const SpType *type) {
    SpWord name = sp_peek_word(reader);
    if (sp_speaks_vdm() && strncmp(name.text, "mk_", strlen("mk_")) == 0 &&
        !sp_names_alternative(name, type))
        reader->at += strlen("mk_");
    const SpShape *shape = type->shapes[sp_read_alternative(reader, type)];
    size_t first = reader->values.count;
    sp_read_arguments(reader, name, shape->arity, shape->fields);
    const SpValue *fields = sp_take_values(reader, first);
    if (shape->admits != NULL && !shape->admits(sp_machine.state, fields))
        sp_reject(reader, name, "these arguments are outside the domain of %s", shape->name);
    return sp_ref(sp_record(shape, shape->arity, fields));
}

static SpValue sp_read_collection(SpReader *reader, const SpType *type) {
    size_t first = reader->values.count;
    sp_read_elements(reader, type);
    size_t count = reader->values.count - first;
    return sp_ref(type->collect(count, sp_take_values(reader, first)));
}

void sp_read_value(SpReader *reader, const SpType *type) {
    if (sp_stack_position() < sp_stack_floor)
        sp_reject(reader, sp_peek_word(reader), "the value is nested too deeply");
    if (type->read != NULL) {
        type->read(reader, type);
        return;
    }
    SpValue value;
    if (type->tag == SP_INT && sp_has_infinity && type->high == INT64_MAX)
        value = sp_read_extended(reader, type);
    else if (type->tag == SP_INT || type->tag == SP_REAL)
        value = sp_read_number(reader, type);
    else if (type->tag == SP_CHAR)
        value = sp_read_char(reader, type);
    else if (type->tag != SP_REF)
        value = sp_tagged(type->tag, (int64_t)sp_read_alternative(reader, type));
    else if (type->kind == SP_RECORD)
        value = sp_read_record(reader, type);
    else
        value = sp_read_collection(reader, type);
    sp_values_push(&reader->values, value);
}

static SP_NORETURN void sp_reject_count(const SpReader *reader, SpWord name, size_t arity,
                                        const SpType *const *types) {
    SpText message = {0};
    sp_text_format(&message, "'%.*s' takes %lu argument%s", sp_quoted(name), name.text,
                   (unsigned long)arity, arity == 1 ? "" : "s");
    for (size_t i = 0; i < arity; i++)
        sp_text_format(&message, "%s %s", i == 0 ? ":" : ",", types[i]->name);
    sp_reject_with(reader, name, message);
}

void sp_read_arguments(SpReader *reader, SpWord name, size_t arity, const SpType *const *types) {
    if (!sp_accept(reader, '(')) {
        if (arity > 0)
            sp_reject_count(reader, name, arity, types);
        return;
    }
    for (size_t i = 0; i < arity; i++) {
        if (*sp_peek(reader) == ')')
            sp_reject_count(reader, name, arity, types);
        if (i > 0 && !sp_accept(reader, ','))
            sp_expected(reader, "','", "");
        sp_read_value(reader, types[i]);
    }
    if (sp_accept(reader, ')'))
        return;
    if (arity == 0 || *sp_peek(reader) == ',')
        sp_reject_count(reader, name, arity, types);
    sp_expected(reader, "')'", "");
}

int64_t sp_read_count(SpReader *reader) {
    static const SpType count = {.name = "Nat", .tag = SP_INT, .high = INT64_MAX};
    SpValue value = sp_read_number(reader, &count);
    sp_expect_end(reader);
    return value.as.integer;
}

uint64_t sp_read_serial(SpReader *reader, SpWord *name) {
    const char *digits = name->text + name->length + 1;
    size_t length = strspn(digits, "0123456789");
    reader->at = (size_t)(digits - reader->line);
    if (length == 0)
        sp_expected(reader, "the object's number", "");
    reader->at += length;
    name->length += 1 + length;
    return strtoull(digits, NULL, 10);
}
