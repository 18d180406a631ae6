/* The command line of specc. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "compiler/lower/lower.h"
#include "compiler/opt/passes.h"
#include "compiler/sema/sema.h"

typedef enum {
    VERB_COMPILE,
    VERB_RUN,
    VERB_CHECK,
    VERB_INTERFACE,
    VERB_FLATTEN,
    VERB_HELP,
    VERB_VERSION
} Verb;

typedef struct {
    Verb verb;
    SemaInput input;
    LowerOptions lowering;
    PassOptions passes;
    const char *output; /* NULL for standard output */
    bool use_cc;
    Strings program_arguments;
} Options;

extern const char usage_text[];

/* Also sets which warnings are given. Returns NULL, or what is wrong. */
const char *parse_options(Diagnostics *diag, char **argv, Options *options);

#endif
