/* Reads the literals of VDM-SL. They say what they are, so this needs no type until the end. */
#include "runtime/reader.h"

#include "runtime/map.h"
#include "runtime/number.h"
#include "runtime/print.h"
#include "runtime/record.h"
#include "runtime/seq.h"
#include "runtime/state.h"
#include "runtime/system.h"

#include <errno.h>
#include <stdlib.h>

/* Passes white space and comments, over the ends of lines too, and returns what follows. */
static const char *sp_next_token(SpReader *reader) {
    for (;;) {
        const char *at = sp_peek_word(reader).text, *end = NULL;
        if (*at == '\n' || *at == '\r')
            end = at;
        else if (at[0] == '-' && at[1] == '-')
            end = strchr(at, '\n');
        else if (at[0] == '/' && at[1] == '*')
            end = strstr(at + 2, "*/");
        if (end == NULL)
            return at;
        reader->at = (size_t)(end - reader->line) + (*end == '*' ? 2 : 1);
    }
}

static bool sp_accept_token(SpReader *reader, const char *token) {
    bool there = strncmp(sp_next_token(reader), token, strlen(token)) == 0;
    reader->at += there ? strlen(token) : 0;
    return there;
}

static void sp_expect_token(SpReader *reader, const char *token, const char *what) {
    if (!sp_accept_token(reader, token))
        sp_expected(reader, what, "");
}

static SpWord sp_word_since(const SpReader *reader, const char *start) {
    SpWord word = {start, (size_t)(reader->line + reader->at - start)};
    return word;
}

static SpValue sp_read_vdm_number(SpReader *reader) {
    SpWord word = sp_peek_word(reader);
    const char *digits = word.text + (*word.text == '-');
    bool hexadecimal = digits[0] == '0' && (digits[1] | 0x20) == 'x';
    char *end = NULL;
    errno = 0;
    SpValue value = sp_int(strtoll(word.text, &end, hexadecimal ? 16 : 10));
    bool fits = errno == 0;
    if (!hexadecimal && end != word.text + word.length) {
        double real = strtod(word.text, &end);
        fits = real - real == 0;
        value = sp_real(real);
    }
    if (end != word.text + word.length)
        sp_expected(reader, "a number", "");
    if (!fits)
        sp_reject(reader, word, "%.*s does not fit in 64 bits", sp_quoted(word), word.text);
    reader->at += word.length;
    return value;
}

/* The number that exactly `count` digits spell, or -1. */
static int32_t sp_fixed_digits(const char *at, int count, int base) {
    int32_t number = 0;
    for (int i = 0; i < count; i++) {
        int letter = (at[i] | 0x20) - 'a';
        int digit = at[i] >= '0' && at[i] <= '9' ? at[i] - '0' : letter >= 0 ? 10 + letter : base;
        if (digit >= base)
            return -1;
        number = number * base + digit;
    }
    return number;
}

/* Reads \uXXXX, or two of them that are a surrogate pair. */
static int32_t sp_unicode_escape(const char *at, size_t *length) {
    int32_t high = sp_fixed_digits(at + 2, 4, 16);
    *length = 6;
    if (high < 0xD800 || high > 0xDFFF)
        return high;
    int32_t low = at[6] == '\\' && at[7] == 'u' ? sp_fixed_digits(at + 8, 4, 16) : -1;
    *length = 12;
    bool paired = high < 0xDC00 && low >= 0xDC00 && low <= 0xDFFF;
    return paired ? 0x10000 + (high - 0xD800) * 0x400 + (low - 0xDC00) : -1;
}

/* The character that the escape at `at` stands for, or -1. */
static int32_t sp_vdm_escape(const char *at, size_t *length) {
    static const char written[] = "ntrfea\\\"'", meant[] = "\n\t\r\f\033\a\\\"'";
    const char *letter = at[1] != '\0' ? strchr(written, at[1]) : NULL;
    *length = letter != NULL ? 2 : at[1] == 'c' ? 3 : 4;
    if (letter != NULL)
        return meant[letter - written];
    if (at[1] == 'c')
        return at[2] >= '@' && at[2] <= '~' ? at[2] - '@' : -1;
    if (at[1] == 'u')
        return sp_unicode_escape(at, length);
    return at[1] == 'x' ? sp_fixed_digits(at + 2, 2, 16) : sp_fixed_digits(at + 1, 3, 8);
}

static SpValue sp_read_vdm_char(SpReader *reader) {
    const char *at = reader->line + reader->at;
    size_t length = 0;
    if (*at == '\0')
        sp_reject(reader, (SpWord){at, 1}, "the closing quote is missing");
    int64_t meant = -1;
    if (*at == '\\') {
        meant = sp_vdm_escape(at, &length);
    } else {
        uint32_t code_point = 0;
        length = sp_utf8_decode(at, 4, &code_point); /* it stops at a NUL */
        meant = length > 0 ? (int64_t)code_point : -1;
    }
    if (meant < 0)
        sp_reject(reader, (SpWord){at, 1}, *at == '\\' ? "unknown escape" : "this is not UTF-8");
    reader->at += length;
    return sp_char(meant);
}

static SpValue sp_read_vdm_char_literal(SpReader *reader) {
    SpValue value = sp_read_vdm_char(reader);
    if (reader->line[reader->at] != '\'')
        sp_expected(reader, "a closing quote", "");
    reader->at++;
    return value;
}

/* Consumes the values read since `first`. */
static SpValue sp_collect(SpReader *reader, size_t first,
                          SpRef (*collect)(size_t, const SpValue *)) {
    size_t count = reader->values.count - first;
    return sp_ref(collect(count, sp_take_values(reader, first)));
}

static SpValue sp_read_vdm_string(SpReader *reader) {
    size_t first = reader->values.count;
    while (reader->line[reader->at] != '"')
        sp_values_push(&reader->values, sp_read_vdm_char(reader));
    reader->at++;
    return sp_collect(reader, first, sp_seq);
}

/* `word` is nil, or a quote with its brackets. */
static SpValue sp_quote_named(const SpReader *reader, SpWord word) {
    const SpType *quotes = sp_machine.program->quotes;
    SpSpelling spelling = {word.text, word.length, NULL, 0};
    for (int64_t i = 0; i <= quotes->high; i++)
        if (sp_word_is(word, NULL, quotes->literals[i]))
            return sp_tagged(quotes->tag, i);
    for (int64_t i = 0; i <= quotes->high; i++)
        sp_spelling_consider(&spelling, quotes->literals[i]);
    sp_reject_name(reader, word, "quote", &spelling);
}

static SpValue sp_read_quote(SpReader *reader, const char *start) {
    sp_read_name(reader, "the name of a quote");
    if (!sp_accept(reader, '>'))
        sp_expected(reader, "'>'", "");
    return sp_quote_named(reader, sp_word_since(reader, start));
}

static SpValue sp_read_literal(SpReader *reader);

/* Pushes the literals up to the closer, and returns where they start among the reader's values. */
static size_t sp_read_list(SpReader *reader, const char *closer, const char *what) {
    size_t first = reader->values.count;
    if (sp_accept_token(reader, closer))
        return first;
    do
        sp_values_push(&reader->values, sp_read_literal(reader));
    while (sp_accept_token(reader, ","));
    sp_expect_token(reader, closer, what);
    return first;
}

/* What follows the first key and its arrow. */
static SpValue sp_read_map(SpReader *reader, SpValue key, const char *start) {
    for (SpRef map = sp_tree_empty(SP_MAP);;) {
        SpValue value = sp_read_literal(reader);
        const SpValue *entry = sp_tree_find(map, key);
        if (entry != NULL && !sp_equal(entry[1], value))
            sp_reject(reader, sp_word_since(reader, start), "this key has another value already");
        map = sp_put(map, key, value);
        if (sp_accept_token(reader, "}"))
            return sp_ref(map);
        sp_expect_token(reader, ",", "',' or '}'");
        start = sp_next_token(reader);
        key = sp_read_literal(reader);
        sp_expect_token(reader, "|->", "'|->'");
    }
}

static bool sp_is_bound(SpValue value) {
    return value.tag == SP_INT || (value.tag == SP_REAL && sp_fits_integer(value.as.real));
}

/* What follows the dots. */
static SpValue sp_read_range(SpReader *reader, SpValue from, const char *start) {
    sp_expect_token(reader, ",", "','");
    SpValue to = sp_read_literal(reader);
    SpWord word = sp_word_since(reader, start);
    sp_expect_token(reader, "}", "'}'");
    if (!sp_is_bound(from) || !sp_is_bound(to))
        sp_reject(reader, word, "the bounds of a range must be numbers that fit in 64 bits");
    SpSite site = sp_reader_site(reader, word);
    int64_t low = sp_number_floor(from, &site) + (from.tag == SP_REAL);
    int64_t high = sp_number_floor(to, &site);
    if (low <= high && (uint64_t)high - (uint64_t)low >= SP_LONGEST_RANGE)
        sp_reject(reader, word, "the range has too many elements to be built");
    return sp_ref(sp_set_range(low, high, &site));
}

/* What follows an opening brace. */
static SpValue sp_read_braces(SpReader *reader) {
    if (sp_accept_token(reader, "}"))
        return sp_ref(sp_tree_empty(SP_SET));
    if (sp_accept_token(reader, "|->")) {
        sp_expect_token(reader, "}", "'}'");
        return sp_ref(sp_tree_empty(SP_MAP));
    }
    const char *start = sp_next_token(reader);
    SpValue first = sp_read_literal(reader);
    if (sp_accept_token(reader, "|->"))
        return sp_read_map(reader, first, start);
    SpRef set = NULL;
    while (sp_accept_token(reader, ",")) {
        if (set == NULL && sp_accept_token(reader, "..."))
            return sp_read_range(reader, first, start);
        set = sp_insert(set != NULL ? set : sp_set(1, &first), sp_read_literal(reader));
    }
    sp_expect_token(reader, "}", "',' or '}'");
    return sp_ref(set != NULL ? set : sp_set(1, &first));
}

/* Whether the word is mk_R or mk_M`R; or in another notation, R, M.R or M.mk_R. */
static bool sp_names_shape(SpWord word, const SpShape *shape) {
    const char *record = shape->name + strlen("mk_");
    if (word.length > strlen("mk_") && strncmp(word.text, "mk_", strlen("mk_")) == 0)
        return sp_word_is((SpWord){word.text + strlen("mk_"), word.length - strlen("mk_")},
                          shape->module, record);
    return word.length > 0 && !sp_speaks_vdm() &&
           (sp_word_is(word, shape->module, record) ||
            sp_word_is(word, shape->module, shape->name));
}

static const SpShape *sp_shape_named(const SpReader *reader, SpWord word) {
    static const SpShape token = {.name = "mk_token", .rank = UINT32_MAX - 1, .arity = 1};
    const SpProgram *program = sp_machine.program;
    const SpShape *found = NULL;
    size_t matches = 0;
    for (size_t i = 0; i < program->shape_count; i++) {
        const SpShape *shape = program->shapes[i];
        if (!sp_names_shape(word, shape))
            continue;
        if (shape->module == NULL || strcmp(shape->module, program->name) == 0)
            return shape;
        found = matches++ == 0 ? shape : found;
    }
    if (matches > 1)
        sp_reject(reader, word, "the name is ambiguous; qualify it, as in 'mk_%s`%s'",
                  found->module, found->name + strlen("mk_"));
    if (found != NULL || sp_word_is(word, NULL, token.name))
        return found != NULL ? found : &token;
    SpSpelling spelling = {word.text, word.length, NULL, 0};
    for (size_t i = 0; i < program->shape_count; i++)
        sp_spelling_consider(&spelling, program->shapes[i]->name);
    sp_reject_name(reader, word, "record", &spelling);
}

static SpValue sp_read_constructed(SpReader *reader, SpWord name) {
    bool is_tuple = sp_word_is(name, NULL, "mk_");
    const SpShape *shape = is_tuple ? &sp_tuple_shape : sp_shape_named(reader, name);
    sp_expect_token(reader, "(", "'('");
    size_t first = sp_read_list(reader, ")", "',' or ')'"), count = reader->values.count - first;
    if (is_tuple && count < 2)
        sp_reject(reader, name, "a tuple has at least 2 fields");
    if (!is_tuple && count != shape->arity)
        sp_reject(reader, name, "'%s' takes %lu field%s", shape->name, (unsigned long)shape->arity,
                  shape->arity == 1 ? "" : "s");
    const SpValue *fields = sp_take_values(reader, first);
    if (shape->admits != NULL && !shape->admits(sp_machine.state, fields))
        sp_reject(reader, sp_word_since(reader, name.text), "these fields are outside the type %s",
                  shape->name + strlen("mk_"));
    return sp_ref(sp_record(shape, count, fields));
}

/* The type of another notation that has the word as a literal or a constructor, or NULL. */
static const SpType *sp_unit_type_of(const SpReader *reader, SpWord word) {
    const SpProgram *program = sp_machine.program;
    const SpType *found = NULL;
    bool is_made = word.length > strlen("mk_") && strncmp(word.text, "mk_", strlen("mk_")) == 0;
    SpWord name = {word.text + strlen("mk_"), word.length - strlen("mk_")};
    for (size_t i = 0; i < program->unit_type_count; i++) {
        const SpType *type = program->unit_types[i];
        if (!sp_names_alternative(is_made && sp_speaks_vdm() ? name : word, type))
            continue;
        if (found != NULL)
            sp_reject(reader, word, "the name is ambiguous; qualify it, as in '%s.%.*s'",
                      type->name, sp_quoted(word), word.text);
        found = type;
    }
    return found;
}

static SpValue sp_read_named(SpReader *reader) {
    SpWord word = sp_peek_word(reader);
    const SpType *unit_type = sp_unit_type_of(reader, word);
    if (unit_type != NULL) {
        sp_read_value(reader, unit_type);
        return *sp_take_values(reader, reader->values.count - 1);
    }
    bool is_true = sp_word_is(word, NULL, "true"), is_nil = sp_word_is(word, NULL, "nil");
    bool constructs = strncmp(word.text, "mk_", strlen("mk_")) == 0;
    for (size_t i = 0; i < sp_machine.program->shape_count; i++)
        constructs |= sp_names_shape(word, sp_machine.program->shapes[i]);
    if (!is_true && !is_nil && !constructs && !sp_word_is(word, NULL, "false"))
        sp_expected(reader, "a literal value", "");
    reader->at += word.length;
    if (constructs)
        return sp_read_constructed(reader, word);
    return is_nil ? sp_quote_named(reader, word) : sp_bool(is_true);
}

static SpValue sp_read_literal(SpReader *reader) {
    const char *start = sp_next_token(reader), *digit = start + (*start == '-');
    if (sp_stack_position() < sp_stack_floor)
        sp_reject(reader, (SpWord){start, 1}, "the value is nested too deeply");
    if (*digit >= '0' && *digit <= '9')
        return sp_read_vdm_number(reader);
    if (sp_accept(reader, '\''))
        return sp_read_vdm_char_literal(reader);
    if (sp_accept(reader, '"'))
        return sp_read_vdm_string(reader);
    if (sp_accept(reader, '<'))
        return sp_read_quote(reader, start);
    if (sp_accept(reader, '{'))
        return sp_read_braces(reader);
    if (sp_accept(reader, '['))
        return sp_collect(reader, sp_read_list(reader, "]", "',' or ']'"), sp_seq);
    return sp_read_named(reader);
}

void sp_read_vdm(SpReader *reader, const SpType *type) {
    const char *start = sp_next_token(reader);
    SpValue value = sp_read_literal(reader);
    SpWord word = sp_word_since(reader, start);
    sp_values_push(&reader->values, value);
    if (type->admits == NULL || type->admits(sp_machine.state, &value))
        return;
    SpSite site = sp_reader_site(reader, word);
    sp_diagnose(&site, "error", "%v is outside the type %s", value, type->name);
    sp_unwind(SP_EXIT_USAGE);
}

void sp_read_vdm_text(SpReader *reader) {
    sp_values_push(&reader->values, sp_read_literal(reader));
    sp_next_token(reader);
    if (!sp_at_end(reader))
        sp_expected(reader, "the end of the text", "");
}
