/* VDM-SL's quotes, and the escapes of its characters and strings. */
#include "compiler/front/vdm/reader.h"

/* Reads an escape whose number is at `first` up to `end`. Returns `end`, or 0. */
static size_t read_number(const char *bytes, size_t available, size_t first, size_t end,
                          uint32_t base, uint32_t *code_point) {
    static const char digits[] = "0123456789abcdef";
    *code_point = 0;
    for (size_t at = first; at < end; at++) {
        bool may_be_digit = at < available && bytes[at] >= '0';
        const char *digit = may_be_digit ? memchr(digits, bytes[at] | 0x20, base) : NULL;
        if (digit == NULL)
            return 0;
        *code_point = *code_point * base + (uint32_t)(digit - digits);
    }
    return end;
}

/* `\uXXXX` is a unit of UTF-16, so a character may take two. */
static size_t read_utf16(const char *bytes, size_t available, uint32_t *code_point) {
    size_t length = read_number(bytes, available, 2, 6, 16, code_point);
    if (length == 0 || *code_point >> 11 != 0x1B)
        return length;
    uint32_t low = 0;
    if (*code_point >> 10 != 0x36 || read_number(bytes, available, 8, 12, 16, &low) == 0 ||
        strncmp(bytes + 6, "\\u", 2) != 0 || low >> 10 != 0x37)
        return 0;
    *code_point = 0x10000 + ((*code_point & 0x3FF) << 10 | (low & 0x3FF));
    return 12;
}

static size_t read_control(const char *bytes, size_t available, uint32_t *code_point) {
    if (available < 3 || bytes[2] < '@' || bytes[2] > '~')
        return 0;
    *code_point = (uint32_t)(bytes[2] - '@');
    return 3;
}

static size_t read_character(const char *bytes, size_t available, uint32_t *code_point) {
    static const char written[] = "ntrfea\\\"'", meant[] = "\n\t\r\f\033\a\\\"'";
    if (available < 2 || bytes[0] != '\\')
        return sp_utf8_decode(bytes, available, code_point);
    if (bytes[1] == 'x')
        return read_number(bytes, available, 2, 4, 16, code_point);
    if (bytes[1] == 'u')
        return read_utf16(bytes, available, code_point);
    if (bytes[1] == 'c')
        return read_control(bytes, available, code_point);
    const char *letter = memchr(written, bytes[1], sizeof written - 1);
    if (letter == NULL)
        return read_number(bytes, available, 1, 4, 8, code_point);
    *code_point = (uint32_t)meant[letter - written];
    return 2;
}

Expr *vdm_scan_quoted(Parser *parser, Span span) {
    static const Escapes escapes = {
        read_character, "\\n \\t \\r \\f \\e \\a \\\\ \\\" \\' \\cA \\101 \\x41 and \\u00e9"};
    return scan_escaped(parser, span, &escapes);
}

Word vdm_scan_quote(Parser *parser, Span span) {
    Word quote = scan_name(parser, span);
    PUSH(parser->arena, parser->context->quotes, quote.name);
    return quote;
}
