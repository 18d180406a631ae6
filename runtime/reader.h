/* Reads a command: names, and literals by the types that they must have. A fault in it is a failure
 * with the status of a bad command. */
#ifndef SP_READER_H
#define SP_READER_H

#include "runtime/fail.h"

typedef struct {
    const char *file;
    const char *line; /* ends with a NUL */
    uint32_t line_number;
    size_t at;
    SpValues values; /* what has been read */
} SpReader;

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

/* Whether only white space and a comment are left. */
SP_API bool sp_at_end(SpReader *reader);
SP_API void sp_expect_end(SpReader *reader);

/* Passes `symbol` if it comes next. */
SP_API bool sp_accept(SpReader *reader, char symbol);

/* Reads a name, which may hold dots. `what` says what was expected if there is none. */
SP_API SpWord sp_read_name(SpReader *reader, const char *what);

/* Whether `word` is `name`, alone or after `qualifier` and a dot. */
SP_API bool sp_word_is(SpWord word, const char *qualifier, const char *name);

/* Whether `word` ends with the last name of a dotted path, after some of the others in order. */
SP_API bool sp_word_fits_path(SpWord word, const char *path);

/* What has been read of the line, without the white space around it. */
SP_API SpWord sp_command_word(const SpReader *reader);

/* Reads a number from 0 up, which must end the line. */
SP_API int64_t sp_read_count(SpReader *reader);

/* These push what they read on `reader->values`. */
SP_API void sp_read_value(SpReader *reader, const SpType *type);
SP_API void sp_read_arguments(SpReader *reader, SpWord name, size_t arity,
                              const SpType *const *types);

#endif
