#include "config.h"

#include "compiler/cli/system.h"

#include "compiler/base/source.h"
#include "compiler/cli/run.h"
#include "runtime/system.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

enum { SIGNAL_STATUS = 128, KILOBYTE = 1024 };

/* The number after the label in a file of Linux's, or 0. */
static uint64_t number_in(const char *path, const char *label) {
    SpText file = {0};
    const char *at = file_read(path, &file) ? strstr(sp_text_string(&file), label) : NULL;
    uint64_t number = at != NULL ? strtoull(at + strlen(label), NULL, 10) : 0;
    sp_text_free(&file);
    return number;
}

static uint64_t at_most(uint64_t number, uint64_t limit) {
    return limit > 0 && limit < number ? limit : number;
}

uint64_t available_cores(void) {
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    uint64_t period = number_in("/sys/fs/cgroup/cpu.max", " ");
    uint64_t quota =
        period > 0 ? (number_in("/sys/fs/cgroup/cpu.max", "") + period - 1) / period : 0;
    return at_most(online > 0 ? (uint64_t)online : 1, quota);
}

uint64_t available_memory(void) {
    long pages = sysconf(_SC_PHYS_PAGES);
    uint64_t bytes = pages > 0 ? (uint64_t)pages * (uint64_t)sysconf(_SC_PAGESIZE) : UINT32_MAX;
    bytes = at_most(bytes, number_in("/proc/meminfo", "MemAvailable:") * KILOBYTE);
    bytes = at_most(bytes, number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""));
    return at_most(bytes, number_in("/sys/fs/cgroup/memory.max", ""));
}

const char *make_temporary_folder(Arena *arena, const char **problem) {
    const char *base = getenv("TMPDIR");
    char *folder = (char *)arena_format(arena, "%s/specc-XXXXXX",
                                        base != NULL && *base != '\0' ? base : "/tmp");
    if (mkdtemp(folder) != NULL)
        return folder;
    *problem = arena_format(arena, "cannot create '%s': %s", folder, strerror(errno));
    return NULL;
}

static int run_here(Arena *arena, const SpText *code, char **argv, const Streams *streams) {
    int status = SP_EXIT_USAGE;
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL); /* no search goes on after specc is killed */
#endif
    if (streams->input != NULL && (freopen(streams->input, "r", stdin) == NULL ||
                                   freopen(streams->output, "w", stdout) == NULL ||
                                   freopen("/dev/null", "w", stderr) == NULL))
        return status;
    if (streams->needs_cc || !run_with_libtcc(code, argv, &status))
        fprintf(stderr, "specc: error: %s\n", run_with_cc(arena, code, argv));
    fflush(NULL);
    return status;
}

static volatile sig_atomic_t running_child;

static void pass_on(int signal_number) {
    if (running_child > 0)
        kill(running_child, signal_number);
}

int run_apart(Arena *arena, const SpText *code, char **argv, const Streams *streams) {
    fflush(NULL);
    pid_t child = fork();
    if (child == 0)
        _exit(run_here(arena, code, argv, streams));
    struct sigaction before;
    running_child = child;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = pass_on}, &before);
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    sigaction(SIGINT, &before, NULL);
    if (child < 0 || (WIFSIGNALED(status) && WTERMSIG(status) != SIGPIPE))
        fprintf(stderr, "specc: error: the program %s: %s\n",
                child < 0 ? "could not be started" : "was ended by a signal",
                child < 0 ? strerror(errno) : strsignal(WTERMSIG(status)));
    return child < 0             ? SP_EXIT_USAGE
           : WIFSIGNALED(status) ? SIGNAL_STATUS + WTERMSIG(status)
                                 : WEXITSTATUS(status);
}
