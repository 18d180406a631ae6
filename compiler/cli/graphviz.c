/* The graph waits in a file without a name, so neither process can block the other. */
#include "config.h"

#include "compiler/cli/graphviz.h"

#include "compiler/base/source.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; // NOLINT(readability-redundant-declaration): POSIX has it in no header

/* Returns 0 or an errno. */
static int run_dot(char **argv, FILE *input, FILE *output, int *status) {
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
    int cause = posix_spawnp(&child, argv[0], &actions, NULL, argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    while (cause == 0 && waitpid(child, status, 0) < 0)
        cause = errno == EINTR ? 0 : errno;
    return cause;
}

static const char *render(Arena *arena, const char *format, FILE *input, FILE *output,
                          SpText *picture) {
    char *argv[] = {"dot", (char *)arena_format(arena, "-T%s", format),
                    strcmp(format, "png") == 0 ? "-Gdpi=144" : NULL, NULL};
    int status = 0, cause = run_dot(argv, input, output, &status);
    if (cause == ENOENT)
        return arena_format(arena,
                            "%s needs Graphviz, and its 'dot' is not on the PATH; install it, or "
                            "use '-T' with dot, mermaid or plantuml",
                            format);
    if (cause != 0)
        return arena_format(arena, "cannot run Graphviz's 'dot': %s", strerror(cause));
    if (status != 0 || fseek(output, 0, SEEK_SET) != 0 || !stream_read(output, picture) ||
        picture->length == 0)
        return "Graphviz's 'dot' failed; '-T dot' shows what it was given";
    return NULL;
}

const char *run_graphviz(Arena *arena, const SpText *graph, const char *format, SpText *picture) {
    FILE *input = tmpfile(), *output = tmpfile();
    bool is_ready = input != NULL && output != NULL &&
                    fwrite(graph->data, 1, graph->length, input) == graph->length &&
                    fflush(input) == 0 && fseek(input, 0, SEEK_SET) == 0;
    const char *problem =
        is_ready ? render(arena, format, input, output, picture)
                 : arena_format(arena, "cannot write a temporary file: %s", strerror(errno));
    if (input != NULL)
        fclose(input);
    if (output != NULL)
        fclose(output);
    return problem;
}
