/* What a trace changes and what a test prints come from the ordinary program, so both are known to
 * replay, and the explorer is quicker to compile. */
#include "compiler/cli/explore.h"

#include "compiler/cli/output.h"
#include "compiler/cli/run.h"
#include "compiler/cli/system.h"
#include "runtime/system.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const Exploring *exploring;
    Arena *arena;
    const ExploreOptions *options;
    const char *folder, *problem;
    SpText program;
} Explorer;

/* A command file, and what the program printed for it. */
typedef struct {
    Strings arguments;
    SpText commands, output;
    int status;
} Replay;

static char **argv_of(const Explorer *x, Strings arguments) {
    char **argv = NEW_ARRAY(x->arena, char *, arguments.count + 2);
    argv[0] = (char *)LAST(x->exploring->options->input.files);
    EACH (i, arguments)
        argv[i + 1] = (char *)arguments.items[i];
    return argv;
}

static void add_settings(const Explorer *x, Strings *arguments) {
    EACH (i, x->exploring->options->program_arguments)
        PUSH(x->arena, *arguments, x->exploring->options->program_arguments.items[i]);
}

static int run_explorer(Explorer *x) {
    const ExploreOptions *options = x->options;
    const ExploreBounds *bounds = &options->bounds;
    const uint64_t counts[] = {options->threads > 0 ? options->threads : available_cores(),
                               options->most_states > 0 ? options->most_states : UINT64_MAX,
                               options->most_bytes > 0 ? options->most_bytes
                                                       : available_memory() / 10 * 9,
                               bounds->value_size,
                               bounds->most_supplied,
                               options->forbids_deadlock,
                               options->tests_folder != NULL};
    Strings arguments = {0};
    PUSH(x->arena, arguments, x->folder);
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        PUSH(x->arena, arguments, arena_format(x->arena, "%" PRIu64, counts[i]));
    PUSH(x->arena, arguments, arena_format(x->arena, "%" PRId64, bounds->low));
    PUSH(x->arena, arguments, arena_format(x->arena, "%" PRId64, bounds->high));
    add_settings(x, &arguments);
    return run_apart(x->arena, x->exploring->explorer, argv_of(x, arguments),
                     &(Streams){.needs_cc = true});
}

static const char *file_named(const Explorer *x, const char *name) {
    return arena_format(x->arena, "%s/%s", x->folder, name);
}

/* The explorer's file starts with the arguments that it adds, up to an empty line. */
static bool read_commands(Explorer *x, size_t number, Replay *replay) {
    const char *path = file_named(x, arena_format(x->arena, "%zu", number));
    SpText file = {0};
    if (!file_read(path, &file))
        return false;
    unlink(path);
    const ExploreBounds *bounds = &x->options->bounds;
    const char *at = sp_text_string(&file);
    add_settings(x, &replay->arguments);
    if (bounds->has_range)
        PUSH(
            x->arena, replay->arguments,
            arena_format(x->arena, "--int-range=%" PRId64 "..%" PRId64, bounds->low, bounds->high));
    for (; strncmp(at, ":set ", strlen(":set ")) == 0; at += strcspn(at, "\n") + 1)
        PUSH(x->arena, replay->arguments,
             arena_format(x->arena, "%.*s", (int)(strcspn(at, "\n") - strlen(":set ")),
                          at + strlen(":set ")));
    EACH (i, replay->arguments) {
        const char *argument = replay->arguments.items[i],
                   *quote = strpbrk(argument, " (<\"") != NULL ? "'" : "";
        sp_text_format(&replay->commands, "%s %s%s%s%s", i == 0 ? "-- arguments:" : "", quote,
                       argument, quote, i + 1 == replay->arguments.count ? "\n" : "");
    }
    sp_text_put(&replay->commands, at + (*at == '\n'));
    sp_text_free(&file);
    return true;
}

static void run_commands(Explorer *x, Replay *replay) {
    Streams streams = {file_named(x, "commands"), file_named(x, "output"), false};
    replay->status = x->program.length > 0
                         ? SP_EXIT_OK
                         : x->exploring->compile(x->exploring->context, &x->program);
    x->problem = write_outputs(x->arena, &(OutputFile){streams.input, &replay->commands}, 1);
    if (replay->status == SP_EXIT_OK && x->problem == NULL)
        replay->status = run_apart(x->arena, &x->program, argv_of(x, replay->arguments), &streams);
    file_read(streams.output, &replay->output);
    unlink(streams.input);
    unlink(streams.output);
}

static void free_replay(Replay *replay) {
    sp_text_free(&replay->commands);
    sp_text_free(&replay->output);
}

/* What is fed back has a comment line for each event, and may have had no end. */
static void print_output(const char *line) {
    enum { MOST_COMMENTS_IN_A_ROW = 20 };
    size_t comments = 0;
    for (const char *end; (end = strchr(line, '\n')) != NULL; line = end + 1) {
        comments = *line == '-' ? comments + 1 : 0;
        if (comments <= MOST_COMMENTS_IN_A_ROW)
            printf("  %.*s\n", (int)(end - line), line);
        else if (end[1] != '-')
            printf("  -- and %zu more\n", comments - MOST_COMMENTS_IN_A_ROW);
    }
}

/* Only a chart traces a command that fails. */
static void print_steps(const Explorer *x, const Replay *replay) {
    const char *last = replay->commands.data + replay->commands.length - 1;
    print_output(sp_text_string(&replay->output));
    while (last > replay->commands.data && last[-1] != '\n')
        last--;
    if (replay->status == SP_EXIT_FAILED && x->exploring->model->main->chart == NULL &&
        *last != '-')
        printf("  %.*s  -- fails\n", (int)strcspn(last, "\n"), last);
}

static void show_trace(Explorer *x) {
    Replay replay = {0};
    if (!read_commands(x, 0, &replay))
        return;
    PUSH(x->arena, replay.arguments, "--trace");
    run_commands(x, &replay);
    print_steps(x, &replay);
    if (replay.status !=
        (strstr(replay.commands.data, "-- deadlock: ") != NULL ? SP_EXIT_OK : SP_EXIT_FAILED))
        fputs("specc: warning: the ordinary program does not end as the trace says\n", stderr);
    if (x->options->trace_file != NULL && x->problem == NULL)
        x->problem =
            write_outputs(x->arena, &(OutputFile){x->options->trace_file, &replay.commands}, 1);
    free_replay(&replay);
}

static void save_test(Explorer *x, size_t number, Replay *replay) {
    const char *name = arena_format(x->arena, "%s/%03zu", x->options->tests_folder, number);
    sp_text_put(&replay->commands, ":state\n");
    run_commands(x, replay);
    if (x->problem == NULL && replay->status != SP_EXIT_OK)
        x->problem = arena_format(x->arena, "the ordinary program fails on the test %s", name);
    if (x->problem == NULL)
        x->problem = write_outputs(
            x->arena,
            (OutputFile[]){{arena_format(x->arena, "%s.commands", name), &replay->commands},
                           {arena_format(x->arena, "%s.expected", name), &replay->output}},
            2);
}

static void save_tests(Explorer *x) {
    size_t count = 0;
    for (Replay replay = {0}; read_commands(x, count + 1, &replay); replay = (Replay){0}) {
        if (x->problem == NULL)
            save_test(x, count + 1, &replay);
        free_replay(&replay);
        count++;
    }
    if (x->problem == NULL)
        printf("tests: %zu\n", count);
}

/* A long search should not end in a file that cannot be written. */
static const char *prepare_outputs(const Explorer *x) {
    const char *folder = x->options->tests_folder, *trace = x->options->trace_file;
    if (folder != NULL && ((mkdir(folder, 0777) != 0 && errno != EEXIST) ||
                           access(arena_format(x->arena, "%s/.", folder), W_OK) != 0))
        return arena_format(x->arena, "cannot write in '%s': %s", folder, strerror(errno));
    for (size_t i = 0; trace != NULL && i < x->exploring->model->files.count; i++)
        if (is_same_file(trace, x->exploring->model->files.items[i]))
            return arena_format(x->arena, "the output '%s' is one of the inputs", trace);
    return NULL;
}

int explore(const Exploring *exploring, const char **problem) {
    Explorer x = {exploring, exploring->arena, .options = &exploring->options->exploring};
    x.problem = prepare_outputs(&x);
    x.folder = x.problem == NULL ? make_temporary_folder(x.arena, &x.problem) : NULL;
    int status = x.folder != NULL ? run_explorer(&x) : SP_EXIT_USAGE;
    if (status == SP_EXIT_FAILED)
        show_trace(&x);
    else if (status == SP_EXIT_OK && x.options->tests_folder != NULL)
        save_tests(&x);
    if (x.folder != NULL)
        rmdir(x.folder);
    sp_text_free(&x.program);
    *problem = x.problem;
    return status;
}
