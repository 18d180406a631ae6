#include "runtime/text.h"

#include "runtime/system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void sp_text_reserve(SpText *text, size_t more) {
    if (text->capacity - text->length > more)
        return;
    size_t capacity = 2 * (text->length + more) + 32;
    text->data = sp_resize(text->data, capacity, 1);
    text->capacity = capacity;
}

void sp_text_add(SpText *text, const char *bytes, size_t length) {
    sp_text_reserve(text, length);
    if (length > 0)
        memcpy(text->data + text->length, bytes, length);
    text->length += length;
    text->data[text->length] = '\0';
}

void sp_text_put(SpText *text, const char *string) {
    sp_text_add(text, string, strlen(string));
}

void sp_text_char(SpText *text, uint32_t code_point) {
    static const unsigned char lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = code_point < 0x80 ? 1 : code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    char bytes[4];
    for (size_t i = length - 1; i > 0; i--, code_point >>= 6)
        bytes[i] = (char)(0x80 | (code_point & 0x3F));
    bytes[0] = (char)(lead[length] | code_point);
    sp_text_add(text, bytes, length);
}

void sp_text_vformat(SpText *text, const char *format, va_list arguments) {
    sp_text_reserve(text, 64);
    va_list again;
    va_copy(again, arguments);
    size_t room = text->capacity - text->length;
    size_t length = (size_t)vsnprintf(text->data + text->length, room, format, arguments);
    if (length >= room) {
        sp_text_reserve(text, length);
        vsnprintf(text->data + text->length, length + 1, format, again);
    }
    va_end(again);
    text->length += length;
}

void sp_text_format(SpText *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    sp_text_vformat(text, format, arguments);
    va_end(arguments);
}

const char *sp_text_string(const SpText *text) {
    return text->data != NULL ? text->data : "";
}

void sp_text_cut(SpText *text, size_t length) {
    text->length = length;
    if (text->data != NULL)
        text->data[length] = '\0';
}

void sp_text_free(SpText *text) {
    free(text->data);
    *text = (SpText){0};
}

void sp_text_real(SpText *text, double real) {
    char digits[32];
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, real);
        if (strtod(digits, NULL) == real)
            break;
    }
    sp_text_put(text, digits);
}

static bool sp_is_surrogate(uint32_t code_point) {
    return code_point >= 0xD800 && code_point <= 0xDFFF;
}

void sp_text_escaped(SpText *text, uint32_t code_point, char quote) {
    if (code_point == '\\' || code_point == (uint32_t)quote)
        sp_text_format(text, "\\%c", (char)code_point);
    else if (code_point == '\n' || code_point == '\t' || code_point == '\r')
        sp_text_put(text, code_point == '\n' ? "\\n" : code_point == '\t' ? "\\t" : "\\r");
    else if (code_point < ' ' || code_point == 0x7F)
        sp_text_format(text, "\\u{%lx}", (unsigned long)code_point);
    else
        sp_text_char(text, code_point);
}

size_t sp_utf8_decode(const char *bytes, size_t available, uint32_t *code_point) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = available > 0 ? (unsigned char)bytes[0] : 0xFF;
    size_t length = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if ((lead & 0xC0) == 0x80 || lead > 0xF4 || length > available)
        return 0;
    uint32_t value = length == 1 ? lead : lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (uint32_t)(bytes[i] & 0x3F);
    }
    *code_point = value;
    return value < least[length] || value > SP_LAST_CHAR || sp_is_surrogate(value) ? 0 : length;
}

/* Reads \u{X...}. */
static size_t sp_unescape_number(const char *bytes, size_t available, uint32_t *code_point) {
    static const char digits[] = "0123456789abcdef";
    size_t at = 3;
    for (*code_point = 0; at < available && at < 9 && bytes[at] != '}'; at++) {
        const char *digit = bytes[at] >= '0' ? strchr(digits, bytes[at] | 0x20) : NULL;
        if (digit == NULL)
            return 0;
        *code_point = *code_point * 16 + (uint32_t)(digit - digits);
    }
    bool closed = at > 3 && at < available && bytes[at] == '}';
    return closed && *code_point <= SP_LAST_CHAR && !sp_is_surrogate(*code_point) ? at + 1 : 0;
}

size_t sp_unescape(const char *bytes, size_t available, uint32_t *code_point) {
    static const char written[] = "ntr\\\"'", meant[] = "\n\t\r\\\"'";
    if (available == 0 || bytes[0] != '\\')
        return sp_utf8_decode(bytes, available, code_point);
    if (available > 3 && bytes[1] == 'u' && bytes[2] == '{')
        return sp_unescape_number(bytes, available, code_point);
    const char *letter = available > 1 && bytes[1] != '\0' ? strchr(written, bytes[1]) : NULL;
    if (letter == NULL)
        return 0;
    *code_point = (uint32_t)meant[letter - written];
    return 2;
}

static bool sp_is_continuation(char byte) {
    return (byte & 0xC0) == 0x80;
}

size_t sp_utf8_length(const char *bytes, size_t length) {
    size_t characters = 0;
    for (size_t i = 0; i < length; i++)
        characters += !sp_is_continuation(bytes[i]);
    return characters;
}

enum { SP_SPELLING_LONGEST = 63 };

static size_t sp_smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The edit distance with transpositions, where a change of case costs 1 and any other edit 4. */
static size_t sp_edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][SP_SPELLING_LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = 4 * (i + j);
                continue;
            }
            size_t change = a[i - 1] == b[j - 1] ? 0 : (a[i - 1] ^ b[j - 1]) == 0x20 ? 1 : 4;
            row[j] = sp_smaller(above[j - 1] + change, sp_smaller(above[j], row[j - 1]) + 4);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = sp_smaller(row[j], two_above[j - 2] + 4);
        }
    }
    return rows[a_length % 3][b_length];
}

void sp_spelling_consider(SpSpelling *spelling, const char *candidate) {
    size_t length = strlen(candidate);
    size_t longer = length > spelling->length ? length : spelling->length;
    if (longer > SP_SPELLING_LONGEST)
        return;
    size_t distance = sp_edit_distance(spelling->typed, spelling->length, candidate, length);
    size_t tolerated = longer < 3 ? 2 : 4 * ((longer + 1) / 3) + 1;
    if (distance == 0 || distance > tolerated)
        return;
    if (spelling->best == NULL || distance < spelling->distance) {
        spelling->best = candidate;
        spelling->distance = distance;
    }
}

void sp_spelling_suggest(SpText *text, const SpSpelling *spelling) {
    if (spelling->best != NULL)
        sp_text_format(text, "; did you mean '%s'?", spelling->best);
}

SpExcerpt sp_excerpt_clip(SpExcerpt excerpt) {
    const size_t widest = 200;
    if (excerpt.line_length > widest) {
        size_t from = excerpt.start > widest / 2 ? excerpt.start - widest / 2 : 0;
        while (from < excerpt.start && sp_is_continuation(excerpt.line[from]))
            from++;
        size_t to = sp_smaller(from + widest, excerpt.line_length);
        while (to > excerpt.start && to < excerpt.line_length &&
               sp_is_continuation(excerpt.line[to]))
            to--;
        excerpt = (SpExcerpt){excerpt.line + from, to - from, excerpt.start - from, excerpt.length};
    }
    excerpt.start = sp_smaller(excerpt.start, excerpt.line_length);
    excerpt.length = sp_smaller(excerpt.length, excerpt.line_length - excerpt.start);
    return excerpt;
}

void sp_text_excerpt(SpText *text, unsigned long line_number, SpExcerpt excerpt) {
    excerpt = sp_excerpt_clip(excerpt);
    size_t margin = text->length;
    sp_text_format(text, "%5lu", line_number);
    margin = text->length - margin;
    sp_text_put(text, " | ");
    for (size_t i = 0; i < excerpt.line_length; i++) {
        /* A control character could drive the terminal. */
        bool shown = (unsigned char)excerpt.line[i] >= ' ' || excerpt.line[i] == '\t';
        sp_text_add(text, shown ? &excerpt.line[i] : " ", 1);
    }
    sp_text_format(text, "\n%*s | ", (int)margin, "");
    for (size_t i = 0; i < excerpt.start; i++)
        if (!sp_is_continuation(excerpt.line[i]))
            sp_text_put(text, excerpt.line[i] == '\t' ? "\t" : " ");
    sp_text_put(text, "^");
    for (size_t i = 1; i < sp_utf8_length(excerpt.line + excerpt.start, excerpt.length); i++)
        sp_text_put(text, "~");
    sp_text_put(text, "\n");
}
