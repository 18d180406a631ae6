/* Text as people save it. Specifications and commands are both decoded here. */
#ifndef SP_ENCODING_H
#define SP_ENCODING_H

#include "runtime/text.h"

typedef enum { SP_UNKNOWN_ENCODING, SP_BYTES, SP_UTF16_LITTLE, SP_UTF16_BIG } SpEncoding;

/* Tells from a text's first two bytes, of which the second may be EOF. */
SP_API SpEncoding sp_encoding_of(int first, int second);

/* Turns `text` into UTF-8 without a byte-order mark. Unless such a mark says otherwise, bytes that
 * are not UTF-8 are taken for Windows-1252; it returns whether there were any. */
SP_API bool sp_decode(SpText *text, SpEncoding encoding);

/* Whether a character counts as white space: those of ASCII, and those of word processors. */
SP_API bool sp_is_space(uint32_t code_point);

/* The first character from `at` on that is no white space. */
SP_API const char *sp_past_spaces(const char *at);

/* If word processors put the character in place of ASCII: what to add to a message that quotes it.
 * Otherwise NULL. */
SP_API const char *sp_lookalike(uint32_t code_point);

#endif
