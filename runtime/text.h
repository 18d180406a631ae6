/* Text: a growing buffer, UTF-8, spelling and carets. The compiler uses these too, so that its
 * diagnostics and those of a running program look alike. */
#ifndef SP_TEXT_H
#define SP_TEXT_H

#include "runtime/port.h"

#include <stdarg.h>

/* All zero is the empty text. Once anything is added, `data` ends with a NUL. */
typedef struct {
    char *data;
    size_t length, capacity;
} SpText;

SP_API void sp_text_add(SpText *text, const char *bytes, size_t length);
SP_API void sp_text_put(SpText *text, const char *string);
SP_API void sp_text_char(SpText *text, uint32_t code_point);
SP_API void sp_text_vformat(SpText *text, const char *format, va_list arguments);
SP_API SP_PRINTF(2) void sp_text_format(SpText *text, const char *format, ...);
SP_API const char *sp_text_string(const SpText *text);
SP_API void sp_text_cut(SpText *text, size_t length);
SP_API void sp_text_free(SpText *text);

/* Adds the fewest digits that read back as `real`. */
SP_API void sp_text_real(SpText *text, double real);

/* Adds a character as it is written between two `quote`s. */
SP_API void sp_text_escaped(SpText *text, uint32_t code_point, char quote);

enum { SP_LAST_CHAR = 0x10FFFF };

/* Reads the character at `bytes` and returns its length, or 0 if it is not UTF-8. */
SP_API size_t sp_utf8_decode(const char *bytes, size_t available, uint32_t *code_point);

/* Likewise for a character of a quoted literal, which may be an escape. */
SP_API size_t sp_unescape(const char *bytes, size_t available, uint32_t *code_point);

/* The number of characters in `length` bytes. */
SP_API size_t sp_utf8_length(const char *bytes, size_t length);

/* The search for the name that was meant. Start with the first two fields. */
typedef struct {
    const char *typed;
    size_t length;
    const char *best;
    size_t distance;
} SpSpelling;

SP_API void sp_spelling_consider(SpSpelling *spelling, const char *candidate);

/* Adds "; did you mean ...?" if a candidate came close. */
SP_API void sp_spelling_suggest(SpText *text, const SpSpelling *spelling);

/* A part of a source line: `start` and `length` are bytes within `line`. */
typedef struct {
    const char *line;
    size_t line_length, start, length;
} SpExcerpt;

/* Narrows a very long line to the surroundings of the part. */
SP_API SpExcerpt sp_excerpt_clip(SpExcerpt excerpt);

/* Adds the line, with its number, and a caret below the part. */
SP_API void sp_text_excerpt(SpText *text, unsigned long line_number, SpExcerpt excerpt);

#endif
