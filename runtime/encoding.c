#include "runtime/encoding.h"

#include <string.h>

enum { SP_BYTE_ORDER_MARK = 0xFEFF };

/* Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII. */
SpEncoding sp_encoding_of(int first, int second) {
    if ((first == 0xFF && second == 0xFE) || (first > 0 && first < 0x80 && second == 0))
        return SP_UTF16_LITTLE;
    if ((first == 0xFE && second == 0xFF) || (first == 0 && second > 0 && second < 0x80))
        return SP_UTF16_BIG;
    return SP_BYTES;
}

static uint32_t sp_utf16_unit(const char *bytes, bool big_endian) {
    return (uint32_t)(unsigned char)bytes[!big_endian] << 8 | (unsigned char)bytes[big_endian];
}

/* A lone surrogate or byte comes out as bytes that are not UTF-8, which the reader reports. */
static void sp_decode_utf16(SpText *text, const SpText *bytes, bool big_endian) {
    for (size_t at = 0; at + 1 < bytes->length; at += 2) {
        uint32_t unit = sp_utf16_unit(bytes->data + at, big_endian);
        uint32_t next =
            at + 3 < bytes->length ? sp_utf16_unit(bytes->data + at + 2, big_endian) : 0;
        if (unit >> 10 == 0x36 && next >> 10 == 0x37) {
            unit = 0x10000 + ((unit & 0x3FF) << 10 | (next & 0x3FF));
            at += 2;
        }
        if (unit != SP_BYTE_ORDER_MARK || at > 0)
            sp_text_char(text, unit);
    }
    sp_text_put(text, bytes->length % 2 != 0 ? "\xFF" : "");
}

static uint32_t sp_windows_character(unsigned char byte) {
    static const uint16_t unlike_latin1[] = {
        0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
        0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    return byte >= 0x80 && byte < 0xA0 ? unlike_latin1[byte - 0x80] : byte;
}

/* Counts the characters beyond ASCII that are UTF-8, and returns how many bytes are not. */
static size_t sp_count_misfits(const SpText *bytes, size_t *fitting) {
    size_t misfits = 0;
    for (size_t at = 0; at < bytes->length; at++) {
        if ((bytes->data[at] & 0x80) == 0)
            continue;
        uint32_t code_point = 0;
        size_t length = sp_utf8_decode(bytes->data + at, bytes->length - at, &code_point);
        ++*(length > 0 ? fitting : &misfits);
        at += length > 0 ? length - 1 : 0;
    }
    return misfits;
}

static void sp_decode_windows(SpText *text, const SpText *bytes, bool keeps_utf8) {
    for (size_t at = 0; at < bytes->length;) {
        uint32_t code_point = 0;
        size_t length =
            keeps_utf8 ? sp_utf8_decode(bytes->data + at, bytes->length - at, &code_point) : 0;
        sp_text_char(text, length > 0 ? code_point
                                      : sp_windows_character((unsigned char)bytes->data[at]));
        at += length > 0 ? length : 1;
    }
}

bool sp_decode(SpText *text, SpEncoding encoding) {
    SpText decoded = {NULL, 0, 0};
    size_t fitting = 0, misfits = 0;
    if (encoding != SP_BYTES)
        sp_decode_utf16(&decoded, text, encoding == SP_UTF16_BIG);
    else if (text->length >= 3 && memcmp(text->data, "\xEF\xBB\xBF", 3) == 0)
        sp_text_add(&decoded, text->data + 3, text->length - 3);
    else if ((misfits = sp_count_misfits(text, &fitting)) > 0)
        sp_decode_windows(&decoded, text, fitting >= misfits); /* two editors may have had it */
    else
        return false;
    sp_text_free(text);
    *text = decoded;
    return misfits > 0;
}

/* A byte-order mark stays behind where two files were joined, and DOS ended a file with ^Z. */
bool sp_is_space(uint32_t code_point) {
    return code_point == ' ' || (code_point >= '\t' && code_point <= '\r') || code_point == 0x1A ||
           code_point == 0xA0 || (code_point >= 0x2000 && code_point <= 0x200B) ||
           code_point == 0x2028 || code_point == 0x2029 || code_point == 0x202F ||
           code_point == 0x205F || code_point == 0x3000 || code_point == SP_BYTE_ORDER_MARK;
}

const char *sp_past_spaces(const char *at) {
    while (*at <= ' ' || *at > '~') {
        uint32_t code_point = 0;
        size_t length = sp_utf8_decode(at, 4, &code_point); /* it stops at a NUL */
        if (length == 0 || !sp_is_space(code_point))
            break;
        at += length;
    }
    return at;
}

const char *sp_lookalike(uint32_t code_point) {
    if (code_point >= 0x2018 && code_point <= 0x201B)
        return ", a curly quote; write '";
    if (code_point >= 0x201C && code_point <= 0x201F)
        return ", a curly quote; write \"";
    if (code_point >= 0x2010 && code_point <= 0x2015)
        return ", a long dash; write - for minus, or -- to start a comment";
    if (code_point >= 0xFB00 && code_point <= 0xFB06)
        return ", a ligature; write its letters one by one";
    if (code_point == 0x2026)
        return ", an ellipsis; write its dots one by one";
    return code_point == 0x2212 ? ", a typographic minus; write -" : NULL;
}
