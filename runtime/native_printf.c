/* IO`printf. A conversion is %[N$][flags][width][.precision] and one of s, S, % and n. The flag `-`
 * pads on the right, `#` drops a value's delimiters, and `<` repeats the last argument. */
#include "runtime/native.h"

#include "runtime/print.h"
#include "runtime/record.h"
#include "runtime/seq.h"

typedef struct {
    size_t argument; /* from 1; 0 for the next */
    size_t width, precision;
    bool left, bare, again;
    char letter;
} SpConversion;

enum { SP_WIDEST_CONVERSION = 100000000 };

static size_t sp_format_number(const char **at) {
    size_t number = 0;
    for (; **at >= '0' && **at <= '9' && number < SP_WIDEST_CONVERSION; ++*at)
        number = 10 * number + (size_t)(**at - '0');
    return number;
}

/* `*at` follows a percent sign, and is left at the letter. */
static SpConversion sp_read_conversion(const char **at) {
    SpConversion conversion = {0};
    const char *after = *at;
    size_t number = sp_format_number(&after);
    if (number > 0 && *after == '$') {
        conversion.argument = number;
        *at = after + 1;
    }
    for (; **at == '-' || **at == '#' || **at == '<'; ++*at) {
        conversion.left |= **at == '-';
        conversion.bare |= **at == '#';
        conversion.again |= **at == '<';
    }
    conversion.width = sp_format_number(at);
    if (**at == '.') {
        ++*at;
        conversion.precision = sp_format_number(at);
    }
    conversion.letter = **at;
    return conversion;
}

/* The bytes of the delimiter that opens the value's text. The one that closes it has one. */
static size_t sp_opener_length(SpValue value, const char *text) {
    if (sp_is_kind(value, SP_RECORD) && sp_shape(value.as.ref) == &sp_tuple_shape)
        return strlen("mk_(");
    if (sp_is_kind(value, SP_RECORD))
        return strcmp(sp_shape(value.as.ref)->name, "mk_token") == 0 ? strlen("mk_token(") : 0;
    return !sp_is_kind(value, SP_MAP) && strchr("\"[{<", *text) != NULL;
}

static SpText sp_converted(SpValue value, bool bare) {
    SpText text = {0};
    if (bare && value.tag == SP_CHAR) {
        sp_text_char(&text, (uint32_t)value.as.integer);
        return text;
    }
    if (sp_is_text(value)) {
        sp_text_put(&text, "\"");
        sp_text_of_string(&text, value);
        sp_text_put(&text, "\"");
    } else {
        sp_print(&text, value, NULL, SP_WRITTEN);
    }
    size_t opener = bare ? sp_opener_length(value, text.data) : 0;
    if (opener > 0) {
        memmove(text.data, text.data + opener, text.length - opener);
        sp_text_cut(&text, text.length - opener - 1);
    }
    return text;
}

static void sp_add_padded(SpText *output, const SpConversion *conversion, const char *bytes,
                          size_t length) {
    size_t characters = 0, kept = 0;
    for (; kept < length; kept++) {
        bool starts = (bytes[kept] & 0xC0) != 0x80;
        if (starts && conversion->precision > 0 && characters == conversion->precision)
            break;
        characters += starts;
    }
    int padding = characters < conversion->width ? (int)(conversion->width - characters) : 0;
    sp_text_format(output, "%*s", conversion->left ? 0 : padding, "");
    for (size_t i = 0; i < kept; i++) {
        bool raised = conversion->letter == 'S' && bytes[i] >= 'a' && bytes[i] <= 'z';
        char byte = (char)(raised ? bytes[i] - 'a' + 'A' : bytes[i]);
        sp_text_add(output, &byte, 1);
    }
    sp_text_format(output, "%*s", conversion->left ? padding : 0, "");
}

/* Returns the message of what is wrong, or NULL. */
static const char *sp_format_values(SpText *output, const SpText *format, SpRef values) {
    size_t taken = 0, last = 0;
    for (const char *at = format->data; at != format->data + format->length; at++) {
        if (*at != '%') {
            sp_text_add(output, at, 1);
            continue;
        }
        at++;
        SpConversion conversion = sp_read_conversion(&at);
        if (conversion.letter == '%' || conversion.letter == 'n') {
            sp_add_padded(output, &conversion, conversion.letter == '%' ? "%" : "\n", 1);
            continue;
        }
        if (conversion.letter != 's' && conversion.letter != 'S')
            return "the format %v has an unknown conversion; %%s prints a value of any type";
        if (!conversion.again)
            last = conversion.argument > 0 ? conversion.argument : ++taken;
        if (last == 0 || last > values->count)
            return "the format %v needs more values than %v";
        SpText text = sp_converted(sp_item(values, (int64_t)last), conversion.bare);
        sp_add_padded(output, &conversion, text.data, text.length);
        sp_text_free(&text);
    }
    return NULL;
}

SpValue sp_io_printf(const SpValue *arguments, const SpSite *site) {
    SpText format = {0}, output = {0};
    sp_text_of_string(&format, arguments[0]);
    const char *fault = sp_format_values(&output, &format, arguments[1].as.ref);
    sp_text_free(&format);
    if (fault != NULL) {
        sp_text_free(&output);
        sp_fail(site, fault, sp_shown(arguments[0]), sp_shown(arguments[1]));
    }
    sp_write_output(output);
    return sp_undefined();
}
