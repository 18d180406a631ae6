/* The command line of specc. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "compiler/cli/picture.h"
#include "compiler/emit/emit.h"
#include "compiler/lower/lower.h"
#include "compiler/opt/passes.h"
#include "compiler/sema/sema.h"

typedef enum {
    VERB_COMPILE,
    VERB_RUN,
    VERB_CHECK,
    VERB_INTERFACE,
    VERB_FLATTEN,
    VERB_EXPLORE,
    VERB_DRAW,
    VERB_HELP,
    VERB_VERSION
} Verb;

/* A number that is 0 has its default. */
typedef struct {
    bool is_given, forbids_deadlock;
    uint64_t threads, most_states, most_bytes;
    const char *trace_file, *tests_folder;
    ExploreBounds bounds;
} ExploreOptions;

/* -MD and the options that go with it. */
typedef struct {
    bool wanted, has_phonies;
    const char *path, *target; /* NULL for the default */
} DependencyOptions;

typedef struct {
    Verb verb;
    SemaInput input;
    LowerOptions lowering;
    PassOptions passes;
    ExploreOptions exploring;
    EmitOptions emitting;
    DependencyOptions dependencies;
    PictureOptions picture;
    const char *output; /* NULL for standard output */
    bool use_cc;
    bool is_firmware;
    Strings program_arguments;
} Options;

extern const char usage_text[];

/* Also sets which warnings are given. Returns NULL, or what is wrong. */
const char *parse_options(Diagnostics *diag, char **argv, Options *options);

/* For an option of `explore` that takes a value. Returns NULL, or what is wrong. */
const char *read_explore_option(Arena *arena, const char *name, const char *value,
                                ExploreOptions *options);

#endif
