/* Values as text. */
#ifndef SP_PRINT_H
#define SP_PRINT_H

#include "runtime/location.h"
#include "runtime/text.h"

typedef enum {
    SP_WRITTEN, /* as in a specification or a command */
    SP_BRIEF,   /* likewise, but cut short if it is long: for messages */
    SP_JSON
} SpStyle;

/* The program's enumerations, in the order of their tags. */
SP_EXTERN SP_LOCAL const SpType *const *sp_enumerations;

/* The running program if values are written as in VDM-SL, or else NULL. */
SP_EXTERN SP_LOCAL const SpProgram *sp_vdm_program;
SP_API bool sp_speaks_vdm(void);

/* Whether sequences are written `<1, 2>`, and whether an integer may be `infinity`, as in DisCo. */
SP_EXTERN SP_LOCAL bool sp_has_angles;
SP_EXTERN SP_LOCAL bool sp_has_infinity;

/* `type` may be NULL. It serves to tell an empty string from another empty sequence. */
SP_API void sp_print(SpText *text, SpValue value, const SpType *type, SpStyle style);

/* Adds `name(a, b)`, or `name` alone if `arity` is 0. A record has its module's name if it needs
 * that to be read back. */
SP_API void sp_print_call(SpText *text, const char *name, size_t arity, const SpValue *arguments,
                          const SpType *const *types, SpStyle style);

/* Adds `f(a, b)`, or for an attribute `object.f(b)`. */
SP_API void sp_print_point(SpText *text, const SpLocation *location, const SpValue *keys,
                           SpStyle style);

SP_API void sp_print_json_string(SpText *text, const char *string);

/* Adds the lines with commas between them, each as a string if `json`. */
SP_API void sp_print_lines(SpText *text, SpText *lines, bool json);

#endif
