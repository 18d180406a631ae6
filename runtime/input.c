/* The lines of standard input, however they were saved. */
#include "runtime/session.h"
#include "runtime/system.h"

SP_DATA SpLineEditor *sp_line_editor;

static int sp_join_bytes(SpEncoding encoding, unsigned char first, unsigned char second) {
    return encoding == SP_UTF16_BIG ? first << 8 | second : second << 8 | first;
}

/* A byte, or a code unit of UTF-16. Half a unit at the end counts as a lone surrogate. */
static int sp_read_unit(SpEncoding encoding) {
    int first = getchar();
    if (encoding == SP_BYTES || first == EOF)
        return first;
    int second = getchar();
    return second == EOF ? 0xD800
                         : sp_join_bytes(encoding, (unsigned char)first, (unsigned char)second);
}

/* Finds the encoding too. If someone may be waiting for an answer, it looks past no line's end. */
static int sp_read_first_unit(SpSession *session) {
    int first = getchar();
    bool is_last = first == EOF || ((first == '\n' || first == '\r') && ftell(stdin) < 0);
    int second = is_last ? EOF : getchar();
    session->encoding = sp_encoding_of(first, second);
    if (session->encoding != SP_BYTES)
        return sp_join_bytes(session->encoding, (unsigned char)first, (unsigned char)second);
    ungetc(second, stdin);
    return first;
}

/* A line ends with LF, CR or both. */
static bool sp_read_line(SpSession *session, SpText *line) {
    char bytes[256];
    size_t count = 0;
    int unit = session->encoding == SP_UNKNOWN_ENCODING ? sp_read_first_unit(session)
                                                        : sp_read_unit(session->encoding);
    SpEncoding encoding = session->encoding;
    if (unit == '\n' && session->last_byte == '\r')
        unit = sp_read_unit(encoding);
    for (; unit != EOF && unit != '\n' && unit != '\r'; unit = sp_read_unit(encoding)) {
        /* No command has a NUL, and this keeps it from hiding the rest of the line. */
        bytes[count++] = (char)(unit != 0 ? unit : '\x01');
        if (encoding != SP_BYTES)
            bytes[count++] = (char)(unit >> 8);
        if (count == sizeof bytes) {
            sp_text_add(line, bytes, count);
            count = 0;
        }
    }
    sp_text_add(line, bytes, count);
    sp_decode(line, encoding == SP_BYTES ? SP_BYTES : SP_UTF16_LITTLE);
    session->last_byte = unit;
    return unit != EOF || line->length > 0;
}

bool sp_next_line(SpSession *session, SpText *line, const char *prompt, const char *ending) {
    if (session->last_byte == EOF)
        return false;
    sp_text_cut(line, 0);
    if (prompt != NULL) {
        sp_end_line(session);
        if (sp_line_editor == NULL)
            printf("%s%s", prompt, ending);
        fflush(stdout);
    }
    if (prompt != NULL && sp_line_editor != NULL ? !sp_line_editor(session, line, prompt, ending)
                                                 : !sp_read_line(session, line))
        return false;
    session->reader.line_number++;
    session->reader.line = sp_text_string(line);
    session->reader.at = 0;
    return true;
}
