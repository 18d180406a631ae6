#include "compiler/cli/options.h"

#include <stdlib.h>
#include <unistd.h>

static const char *const verb_names[] = {"compile", "run",     "check", "interface",
                                         "flatten", "explore", "draw"};
static const char *const explore_options[] = {"--threads",    "--max-states", "--max-memory",
                                              "--save-trace", "--save-tests", "--int-range",
                                              "--value-size", "--supply"};
static const char *const option_names[] = {"--main",       "--cc",       "--dump-ir", "--help",
                                           "--version",    "-Werror",    "--lib",     "--firmware",
                                           "--queue",      "--no-pre",   "--no-post", "--no-inv",
                                           "--no-measure", "--deadlock", "--runtime", "--units"};

typedef struct {
    Diagnostics *diag;
    Arena *arena;
    char **rest;
    Options *options;
    const char *problem;
} Parser;

/* If the next argument is `-x VALUE`, `-xVALUE`, `--name VALUE` or `--name=VALUE`, passes it. */
static const char *value_of(Parser *p, const char *name) {
    const char *argument = *p->rest;
    size_t length = strlen(name);
    if (strncmp(argument, name, length) != 0)
        return NULL;
    if (argument[length] != '\0')
        return name[1] != '-'            ? argument + length
               : argument[length] == '=' ? argument + length + 1
                                         : NULL;
    if (p->rest[1] != NULL)
        return *++p->rest;
    p->problem = arena_format(p->arena, "'%s' needs a value", name);
    return "";
}

static const char *suggestion(Parser *p, const char *typed, const char *const *names,
                              size_t count) {
    SpSpelling spelling = spelling_of(typed);
    for (size_t i = 0; i < count; i++)
        sp_spelling_consider(&spelling, names[i]);
    return diag_suggestion(p->diag, &spelling);
}

static void read_warning_option(Parser *p, const char *name) {
    bool off = strncmp(name, "no-", 3) == 0;
    name += off ? 3 : 0;
    if (strcmp(name, "error") == 0)
        p->diag->warnings_are_errors = !off;
    else if (strcmp(name, "all") != 0 && strcmp(name, "extra") != 0 &&
             !diag_enable(p->diag, name, !off))
        p->problem = arena_format(p->arena, "there is no warning '%s'", name);
}

static bool read_check_option(Options *options, const char *argument) {
    static const char *const names[] = {[CHECK_PRE] = "--no-pre",
                                        [CHECK_POST] = "--no-post",
                                        [CHECK_INVARIANT] = "--no-inv",
                                        [CHECK_MEASURE] = "--no-measure"};
    for (size_t i = 0; i < CHECK_COUNT; i++)
        if (strcmp(argument, names[i]) == 0)
            return options->lowering.unchecked[i] = true;
    return false;
}

static void set_optimising(Options *options, bool optimises) {
    options->passes.optimise = optimises;
    options->lowering.by_force = !optimises;
}

static bool read_flag(Parser *p, const char *argument) {
    Options *options = p->options;
    if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0)
        options->verb = VERB_HELP;
    else if (strcmp(argument, "--version") == 0)
        options->verb = VERB_VERSION;
    else if (strcmp(argument, "--cc") == 0)
        options->use_cc = true;
    else if (strcmp(argument, "--lib") == 0)
        options->lowering.library = options->lowering.hosted = true;
    else if (strcmp(argument, "--firmware") == 0)
        options->lowering.library = options->is_firmware = true;
    else if (strcmp(argument, "--deadlock") == 0)
        options->exploring.is_given = options->exploring.forbids_deadlock = true;
    else if (strcmp(argument, "--units") == 0)
        options->picture.units = true;
    else if (strcmp(argument, "--dump-ir") == 0)
        options->passes.dump = "";
    else if (strcmp(argument, "-w") == 0)
        memset(p->diag->disabled, true, sizeof p->diag->disabled);
    else if (argument[1] == 'W')
        read_warning_option(p, argument + 2);
    else if (argument[1] == 'O' && strspn(argument + 2, "0123s") == strlen(argument + 2))
        set_optimising(options, strcmp(argument, "-O0") != 0);
    else
        return read_check_option(options, argument);
    return true;
}

static void read_queue_size(Parser *p, const char *text) {
    const long longest = 65534;
    char *end = NULL;
    long size = strtol(text, &end, 10);
    if (p->problem == NULL && (*end != '\0' || size < 1 || size > longest))
        p->problem = arena_format(p->arena, "'--queue' takes a number from 1 to %ld, not '%s'",
                                  longest, text);
    p->options->lowering.queue_size = (size_t)size;
}

static bool read_exploring(Parser *p) {
    for (size_t i = 0; i < COUNT_OF(explore_options); i++) {
        const char *value = value_of(p, explore_options[i]);
        if (value != NULL && p->problem == NULL)
            p->problem =
                read_explore_option(p->arena, explore_options[i], value, &p->options->exploring);
        if (value != NULL)
            return true;
    }
    return false;
}

/* After `--` an exploration has the program's NAME=VALUE, and may have its own options too. */
static void read_setting(Parser *p) {
    const char *argument = *p->rest;
    if (*argument != '-' && strchr(argument, '=') != NULL) {
        PUSH(p->arena, p->options->program_arguments, argument);
        PUSH(p->arena, p->options->exploring.bounds.settings, argument);
    } else if (!read_exploring(p)) {
        p->problem =
            arena_format(p->arena, "after '--', 'explore' takes NAME=VALUE, not '%s'", argument);
    }
}

/* The options by which the C fits into a larger build. */
static bool read_build_option(Parser *p, const char *argument) {
    Options *options = p->options;
    const char *value = NULL;
    if (strcmp(argument, "-g") == 0) {
        options->lowering.has_lines = true;
    } else if (strcmp(argument, "-MD") == 0 || strcmp(argument, "-MMD") == 0) {
        options->dependencies.wanted = true;
    } else if (strcmp(argument, "-MP") == 0) {
        options->dependencies.has_phonies = true;
    } else if ((value = value_of(p, "-MF")) != NULL) {
        options->dependencies.path = value;
    } else if ((value = value_of(p, "-MT")) != NULL) {
        options->dependencies.target = value;
    } else if ((value = value_of(p, "--runtime")) != NULL) {
        options->emitting.links_runtime = strcmp(value, "link") == 0;
        if (p->problem == NULL && !options->emitting.links_runtime && strcmp(value, "paste") != 0)
            p->problem =
                arena_format(p->arena, "'--runtime' takes 'link' or 'paste', not '%s'", value);
    } else {
        return false;
    }
    return true;
}

static void read_option(Parser *p) {
    Options *options = p->options;
    const char *argument = *p->rest, *value = NULL;
    if (read_flag(p, argument) || read_build_option(p, argument) ||
        (options->verb != VERB_RUN && read_exploring(p)))
        return;
    if ((value = value_of(p, "-o")) != NULL) {
        options->output = value;
    } else if ((value = value_of(p, "--main")) != NULL) {
        options->input.main = value;
    } else if ((value = value_of(p, "--queue")) != NULL) {
        read_queue_size(p, value);
    } else if ((value = value_of(p, "-T")) != NULL) {
        options->picture.format = value;
    } else if (options->verb != VERB_RUN && (value = value_of(p, "--trace")) != NULL) {
        options->picture.trace = value;
    } else if ((value = value_of(p, "-e")) != NULL) {
        PUSH(p->arena, options->input.commands, value);
    } else if ((value = value_of(p, "-I")) != NULL) {
        PUSH(p->arena, options->input.folders, value);
    } else if ((value = value_of(p, "--dump-ir")) != NULL) {
        options->passes.dump = value;
        if (!is_pass_name(value))
            p->problem = arena_format(p->arena, "there is no pass '%s'", value);
    } else {
        const char *hint = suggestion(p, argument, option_names, COUNT_OF(option_names));
        hint = *hint != '\0' || options->verb != VERB_EXPLORE
                   ? hint
                   : suggestion(p, argument, explore_options, COUNT_OF(explore_options));
        bool for_program = *hint == '\0' && options->verb == VERB_RUN;
        p->problem =
            arena_format(p->arena, "unknown option '%s'%s", argument,
                         for_program ? "; the program's own arguments go after '--'" : hint);
    }
}

/* The first word is a verb if it is spelt like one. */
static void read_word(Parser *p, bool first) {
    const char *word = *p->rest;
    for (size_t i = 0; first && i < COUNT_OF(verb_names); i++) {
        if (strcmp(word, verb_names[i]) == 0) {
            p->options->verb = p->options->verb == VERB_COMPILE ? (Verb)i : p->options->verb;
            return;
        }
    }
    if (first && strpbrk(word, "./") == NULL && access(word, F_OK) != 0)
        p->problem = arena_format(p->arena, "'%s' is neither a command nor a file%s", word,
                                  suggestion(p, word, verb_names, COUNT_OF(verb_names)));
    PUSH(p->arena, p->options->input.files, word);
}

static const char *check_combination(Arena *arena, const Options *options) {
    if (options->verb >= VERB_HELP)
        return NULL;
    if (options->input.files.count == 0)
        return "no input file";
    if (options->verb == VERB_EXPLORE &&
        (options->output != NULL || options->input.commands.count > 0))
        return "'explore' takes no '-o' or '-e'";
    if (options->verb != VERB_EXPLORE && options->exploring.is_given)
        return "an option of 'specc explore' is given to another command";
    if (options->output != NULL && (options->verb == VERB_RUN || options->verb == VERB_CHECK))
        return "this command writes no file, so it takes no '-o'";
    if (options->verb != VERB_RUN && options->verb != VERB_EXPLORE &&
        (options->use_cc || options->program_arguments.count > 0))
        return "'--cc' and arguments after '--' are for 'specc run'";
    if (options->lowering.library &&
        (options->verb != VERB_COMPILE || options->input.commands.count > 0))
        return "a library is only compiled, and takes no '-e'";
    const DependencyOptions *rule = &options->dependencies;
    if (!rule->wanted && (rule->has_phonies || rule->path != NULL || rule->target != NULL))
        return "'-MF', '-MT' and '-MP' go with '-MD'";
    if (rule->wanted && options->output == NULL && options->verb != VERB_COMPILE)
        return "'-MD' is for a command that writes a file";
    if (options->verb != VERB_COMPILE &&
        (options->emitting.links_runtime || options->lowering.has_lines))
        return "'--runtime=link' and '-g' are for writing C";
    if (options->lowering.library && options->emitting.links_runtime)
        return "a library has its own runtime, so it takes no '--runtime=link'";
    const char *suffix = options->output != NULL ? strrchr(options->output, '.') : NULL;
    if (options->lowering.library && (suffix == NULL || strcmp(suffix, ".c") != 0))
        return "a library is two files, so it needs '-o OUT.c'";
    const PictureOptions *picture = &options->picture;
    if (options->verb != VERB_DRAW &&
        (picture->units || picture->format != NULL || picture->trace != NULL))
        return "'-T', '--units' and '--trace' are for 'specc draw'";
    return options->verb == VERB_DRAW ? check_picture_options(arena, picture, options->output)
                                      : NULL;
}

const char *parse_options(Diagnostics *diag, char **argv, Options *options) {
    Parser p = {diag, diag->arena, argv + (argv[0] != NULL), options, NULL};
    *options = (Options){.passes.optimise = true};
    bool first = true;
    for (; *p.rest != NULL && strcmp(*p.rest, "--") != 0 && p.problem == NULL; p.rest++) {
        if ((*p.rest)[0] == '-') {
            read_option(&p);
        } else {
            read_word(&p, first);
            first = false;
        }
    }
    while (p.problem == NULL && *p.rest != NULL && *++p.rest != NULL) {
        if (options->verb == VERB_EXPLORE)
            read_setting(&p);
        else
            PUSH(p.arena, options->program_arguments, *p.rest);
    }
    if (p.problem != NULL)
        return p.problem;
    options->input.bounds_arguments = options->verb == VERB_EXPLORE;
    options->input.keeps_references = options->verb == VERB_FLATTEN;
    options->input.wants_main = options->verb == VERB_CHECK;
    options->input.needs_main = options->verb != VERB_CHECK && !options->picture.units;
    return check_combination(p.arena, options);
}
