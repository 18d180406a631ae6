/* Reads a command: names, and literals by the types that they must have. A fault in it is a failure
 * with the status of a bad command. */
#ifndef SP_READER_H
#define SP_READER_H

#include "runtime/fail.h"

struct SpReader {
    const char *file;
    const char *line; /* ends with a NUL */
    uint32_t line_number;
    size_t at;
    SpValues values; /* what has been read */
};

/* A part of the line. */
typedef struct {
    const char *text;
    size_t length;
} SpWord;

SP_API SpSite sp_reader_site(const SpReader *reader, SpWord word);

/* The format is that of printf. */
SP_API SP_NORETURN SP_PRINTF(3) void sp_reject(const SpReader *reader, SpWord word,
                                               const char *format, ...);

/* Rejects `word` as an unknown `what`, with the suggestion if there is one. */
SP_API SP_NORETURN void sp_reject_name(const SpReader *reader, SpWord word, const char *what,
                                       const SpSpelling *spelling);

/* Rejects what comes next, in place of `what` and `detail`. */
SP_API SP_NORETURN void sp_expected(SpReader *reader, const char *what, const char *detail);

/* How much of a word a message quotes. */
SP_API int sp_quoted(SpWord word);

/* The name or number that comes next, without passing it. It is empty if none does. */
SP_API SpWord sp_peek_word(SpReader *reader);

/* The values read since `first`, which the caller takes over. */
SP_API const SpValue *sp_take_values(SpReader *reader, size_t first);

/* Whether only white space and a comment are left. */
SP_API bool sp_at_end(SpReader *reader);
SP_API void sp_expect_end(SpReader *reader);

/* Passes `symbol` if it comes next. */
SP_API bool sp_accept(SpReader *reader, char symbol);

/* Reads a name, which may hold dots. `what` says what was expected if there is none. */
SP_API SpWord sp_read_name(SpReader *reader, const char *what);

/* Likewise, but only up to the first dot. */
SP_API SpWord sp_read_segment(SpReader *reader, const char *what);

/* Whether `word` is `name`, alone or after `qualifier` and a dot, in VDM-SL a backquote. */
SP_API bool sp_word_is(SpWord word, const char *qualifier, const char *name);

/* Whether `word` ends with the last name of a dotted path, after some of the others in order. */
SP_API bool sp_word_fits_path(SpWord word, const char *path);

/* What has been read of the line, without the white space around it. */
SP_API SpWord sp_command_word(const SpReader *reader);

/* Reads a number from 0 up, which must end the line. */
SP_API int64_t sp_read_count(SpReader *reader);

/* Passes `name`, the `#` after it and a number, which it returns and adds to `name`. */
SP_API uint64_t sp_read_serial(SpReader *reader, SpWord *name);

/* These push what they read on `reader->values`. */
SP_API void sp_read_value(SpReader *reader, const SpType *type);
SP_API void sp_read_arguments(SpReader *reader, SpWord name, size_t arity,
                              const SpType *const *types);

/* For a type's `read`: any literal of VDM-SL, which the type must then admit. */
SP_API void sp_read_vdm(SpReader *reader, const SpType *type);

/* Reads such a literal from a text of any number of lines, which must hold nothing else. */
SP_API void sp_read_vdm_text(SpReader *reader);

/* Whether the word is a literal of the enumeration, or a constructor of the type. */
SP_API bool sp_names_alternative(SpWord word, const SpType *type);

#endif
