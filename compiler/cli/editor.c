/* The editor is a process of its own, so it serves a program of libtcc's and one of cc's alike, and
 * neither needs more than libc. runtime/editor.c is the other end, and says what is exchanged. */
#include "config.h"

#include "compiler/cli/editor.h"

#include <dlfcn.h>
#include <errno.h>
#include <locale.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { HISTORY_LINES = 1000 };

typedef char *Generator(const char *start, int is_continued);
typedef char **Completer(const char *start, int from, int to);

/* libedit's counterpart of the readline interface. */
static struct {
    char *(*read)(const char *prompt);
    int (*add_history)(const char *line);
    int (*read_history)(const char *path), (*write_history)(const char *path);
    void (*limit_history)(int lines);
    char **(*matches)(const char *start, Generator *generator);
    Completer **completer;
    const char **word_breaks, **line;
    int *skips_files, *appended;
} edit;

/* libedit's callbacks take no context. */
static struct {
    const char *words, *next;
    char position;
} completion;

static sigjmp_buf at_prompt;

static bool find_symbol(void *library, const char *name, void *pointer) {
    void *symbol = dlsym(library, name);
    memcpy(pointer, (const void *)&symbol, sizeof symbol);
    return symbol != NULL;
}

static void *open_library(void) {
    static const char *const names[] = {"libedit.so.2", "libedit.so.0", "libedit.so",
                                        "libedit.dylib"};
    const char *chosen = getenv("SPECC_LIBEDIT");
    if (chosen != NULL)
        return *chosen != '\0' ? dlopen(chosen, RTLD_LAZY) : NULL;
    void *library = NULL;
    for (size_t i = 0; i < COUNT_OF(names) && library == NULL; i++)
        library = dlopen(names[i], RTLD_LAZY);
    return library;
}

bool editor_load(void) {
    void *library = isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) ? open_library() : NULL;
    return library != NULL && find_symbol(library, "readline", &edit.read) &&
           find_symbol(library, "add_history", &edit.add_history) &&
           find_symbol(library, "read_history", &edit.read_history) &&
           find_symbol(library, "write_history", &edit.write_history) &&
           find_symbol(library, "stifle_history", &edit.limit_history) &&
           find_symbol(library, "rl_completion_matches", &edit.matches) &&
           find_symbol(library, "rl_attempted_completion_function", &edit.completer) &&
           find_symbol(library, "rl_basic_word_break_characters", &edit.word_breaks) &&
           find_symbol(library, "rl_line_buffer", &edit.line) &&
           find_symbol(library, "rl_attempted_completion_over", &edit.skips_files) &&
           find_symbol(library, "rl_completion_append_character", &edit.appended);
}

/* `entry` is a line of the request with its position, and `length` includes the LF. */
static bool is_repeated(const char *entry, size_t length) {
    for (const char *at = completion.words; at != entry; at = strchr(at, '\n') + 1)
        if (strncmp(at, entry, length) == 0)
            return true;
    return false;
}

static char *next_match(const char *start, int is_continued) {
    if (!is_continued)
        completion.next = completion.words;
    for (const char *end; (end = strchr(completion.next, '\n')) != NULL;) {
        const char *entry = completion.next;
        completion.next = end + 1;
        if (*entry == completion.position && strncmp(entry + 1, start, strlen(start)) == 0 &&
            !is_repeated(entry, (size_t)(end + 1 - entry)))
            return strndup(entry + 1, (size_t)(end - entry - 1));
    }
    return NULL;
}

static char **complete(const char *start, int from, int to) {
    (void)to;
    *edit.skips_files = true;
    *edit.appended = *start == ':' ? ' ' : '\0';
    completion.position = strspn(*edit.line, " \t") >= (size_t)from ? '1' : '2';
    return edit.matches(start, next_match);
}

static void drop_line(int signal_number) {
    siglongjmp(at_prompt, signal_number); /* NOLINT(bugprone-signal-handler): libedit's own way */
}

/* Returns NULL at the end of the input. */
static char *read_line(const char *prompt) {
    if (sigsetjmp(at_prompt, true) != 0)
        putchar('\n');
    signal(SIGINT, drop_line);
    char *line = edit.read(prompt);
    signal(SIGINT, SIG_IGN);
    return line;
}

/* Makes the folders on the way too. Returns NULL if the user has no home. */
static const char *history_path(Arena *arena) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    bool has_state = state != NULL && *state != '\0';
    if (!has_state && (home == NULL || *home == '\0'))
        return NULL;
    const char *path = arena_format(arena, "%s%s/specc/history", has_state ? state : home,
                                    has_state ? "" : "/.local/state");
    for (const char *slash = path; (slash = strchr(slash + 1, '/')) != NULL;)
        mkdir(arena_string(arena, path, (size_t)(slash - path)), 0700);
    return path;
}

static void serve(FILE *program, const char *history) {
    char *request = NULL, *line = NULL;
    size_t capacity = 0;
    while (getdelim(&request, &capacity, '\0', program) > 0) {
        const char *last_word_end = strrchr(request, '\n');
        completion.words = request;
        if ((line = read_line(last_word_end != NULL ? last_word_end + 1 : request)) == NULL)
            break;
        if (*line != '\0')
            edit.add_history(line);
        if (*line != '\0' && history != NULL)
            edit.write_history(history);
        fflush(stdout);
        dprintf(fileno(program), "%s\n", line);
        free(line);
    }
    free(request);
    fclose(program);
}

static SP_NORETURN void end_as(pid_t program) {
    int status = 0;
    while (waitpid(program, &status, 0) < 0 && errno == EINTR)
        continue;
    if (WIFSIGNALED(status)) {
        signal(WTERMSIG(status), SIG_DFL);
        raise(WTERMSIG(status));
    }
    _exit(WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE);
}

void editor_start(Arena *arena) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return;
    FILE *program = fdopen(ends[0], "r");
    pid_t child = program != NULL ? fork() : -1;
    if (child <= 0 && program != NULL)
        fclose(program);
    if (child == 0) {
        setenv("SPECC_EDITOR_SOCKET", arena_format(arena, "%d", ends[1]), true);
        return;
    }
    close(ends[1]);
    if (child < 0)
        return;
    signal(SIGINT, SIG_IGN);
    setlocale(LC_CTYPE, "");
    *edit.completer = complete;
    *edit.word_breaks = " \t()[]{},=.";
    const char *history = history_path(arena);
    edit.limit_history(HISTORY_LINES);
    if (history != NULL)
        edit.read_history(history);
    serve(program, history);
    end_as(child);
}
