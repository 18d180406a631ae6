/* Runs a program through the system's C compiler, with a cache of binaries.
 *
 * An entry of the cache is a folder that holds the C and its binary. It is built under a temporary
 * name and renamed, so concurrent runs see it whole or not at all. It is used only if its C is the
 * same to the byte, and only from a folder that no one else can write to. */
#include "config.h"

#include "compiler/base/embedded.h"
#include "compiler/base/source.h"
#include "compiler/cli/output.h"
#include "compiler/cli/run.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#include <utime.h>

enum { UNUSED_SECONDS = 14 * 24 * 60 * 60 };

static const char *environment(const char *name, const char *otherwise) {
    const char *value = getenv(name);
    return value != NULL && *value != '\0' ? value : otherwise;
}

static bool is_private_folder(const char *path) {
    struct stat folder;
    mkdir(path, 0700);
    return lstat(path, &folder) == 0 && S_ISDIR(folder.st_mode) && folder.st_uid == geteuid() &&
           (folder.st_mode & 022) == 0 && access(path, W_OK) == 0;
}

static const char *cache_folder(Arena *arena) {
    const char *home = environment("HOME", NULL);
    const char *base =
        environment("XDG_CACHE_HOME", home != NULL ? arena_format(arena, "%s/.cache", home) : NULL);
    if (base != NULL) {
        mkdir(base, 0700);
        const char *path = arena_format(arena, "%s/specc", base);
        if (is_private_folder(path))
            return path;
    }
    const char *path =
        arena_format(arena, "%s/specc-%ju", environment("TMPDIR", "/tmp"), (uintmax_t)geteuid());
    return is_private_folder(path) ? path : NULL;
}

static void remove_entry(Arena *arena, const char *entry) {
    unlink(arena_format(arena, "%s/program.c", entry));
    unlink(arena_format(arena, "%s/program", entry));
    rmdir(entry);
}

static void remove_unused_entries(Arena *arena, const char *cache) {
    DIR *folder = opendir(cache);
    if (folder == NULL)
        return;
    for (const struct dirent *item; (item = readdir(folder)) != NULL;) {
        const char *entry = arena_format(arena, "%s/%s", cache, item->d_name);
        struct stat status;
        if (item->d_name[0] != '.' && lstat(entry, &status) == 0 && S_ISDIR(status.st_mode) &&
            status.st_mtime + UNUSED_SECONDS < time(NULL))
            remove_entry(arena, entry);
    }
    closedir(folder);
}

/* FNV-1a */
static uint64_t hash_of(const SpText *text) {
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < text->length; i++)
        hash = (hash ^ (unsigned char)text->data[i]) * UINT64_C(0x100000001B3);
    return hash;
}

static bool entry_holds(Arena *arena, const char *entry, const SpText *source) {
    SpText cached = {0};
    bool same = file_read(arena_format(arena, "%s/program.c", entry), &cached) &&
                cached.length == source->length &&
                memcmp(sp_text_string(&cached), source->data, source->length) == 0;
    sp_text_free(&cached);
    return same && access(arena_format(arena, "%s/program", entry), X_OK) == 0;
}

/* `how` is SIG_BLOCK or SIG_UNBLOCK. */
static void hold_interrupts(int how) {
    sigset_t interrupts;
    sigemptyset(&interrupts);
    sigaddset(&interrupts, SIGINT);
    sigaddset(&interrupts, SIGTERM);
    sigaddset(&interrupts, SIGHUP);
    sigprocmask(how, &interrupts, NULL);
}

static bool is_explorer(const SpText *source) {
    return strstr(source->data, "\n#define SP_THREADED\n") != NULL;
}

/* $CC may hold options, so the shell splits it; the paths reach the shell as arguments only. */
static bool compile(Arena *arena, const char *cc, const char *entry, const SpText *source,
                    const char *ending) {
    bool needs_libm = strstr(source->data, "\n#include <math.h>\n") != NULL;
    const char *script =
        arena_format(arena, "%s -O2 -o \"$1/program\" \"$1/program.c\" %s %s </dev/null %s", cc,
                     needs_libm ? "-lm" : "", is_explorer(source) ? "-pthread" : "", ending);
    pid_t child = fork();
    if (child == 0) {
        hold_interrupts(SIG_UNBLOCK);
        execl("/bin/sh", "sh", "-c", script, "sh", entry, (char *)NULL);
        _exit(127);
    }
    int status = -1;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status == 0;
}

/* Any other command may have options, such as a sanitizer, that are meant for the runtime too. */
static bool is_plain_compiler(const char *cc) {
    return strcmp(cc, "cc") == 0 || strcmp(cc, "gcc") == 0 || strcmp(cc, "clang") == 0;
}

static bool is_interrupted(void) {
    sigset_t pending;
    sigpending(&pending);
    return sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM) ||
           sigismember(&pending, SIGHUP);
}

/* It fails in silence, since the source has the whole runtime to fall back on. */
static bool link_with_prebuilt_runtime(Arena *arena, const char *cc, const char *entry,
                                       const SpText *source) {
    const EmbeddedFile *runtime = embedded_file("explorer.o");
    const char *path = arena_format(arena, "%s/explorer.o", entry);
    SpText object = {.data = (char *)runtime->text, .length = runtime->length};
    bool is_linked =
        write_outputs(arena, &(OutputFile){path, &object}, 1) == NULL &&
        compile(arena, cc, entry, source, "-DSP_PREBUILT \"$1/explorer.o\" >/dev/null 2>&1");
    unlink(path);
    return is_linked;
}

static bool build_program(Arena *arena, const char *cc, const char *entry, const SpText *source) {
    if (is_explorer(source) && is_plain_compiler(cc) &&
        link_with_prebuilt_runtime(arena, cc, entry, source))
        return true;
    return !is_interrupted() && compile(arena, cc, entry, source, ">&2");
}

static const char *build_entry(Arena *arena, const char *cc, const char *entry,
                               const SpText *source) {
    char *building = (char *)arena_format(arena, "%s.XXXXXX", entry);
    if (mkdtemp(building) == NULL)
        return arena_format(arena, "cannot create '%s': %s", building, strerror(errno));
    const char *problem = write_outputs(
        arena, &(OutputFile){arena_format(arena, "%s/program.c", building), source}, 1);
    if (problem == NULL && !build_program(arena, cc, building, source))
        problem = arena_format(arena, "the C compiler '%s' failed; CC names the one to use", cc);
    /* The place is taken if another run was faster, or by an entry that is damaged. */
    if (problem == NULL && rename(building, entry) != 0 && !entry_holds(arena, entry, source)) {
        remove_entry(arena, entry);
        if (rename(building, entry) != 0)
            problem = arena_format(arena, "cannot create '%s': %s", entry, strerror(errno));
    }
    remove_entry(arena, building);
    return problem;
}

const char *run_with_cc(Arena *arena, const SpText *code, char **argv) {
    const char *cc = environment("CC", "cc"), *cache = cache_folder(arena), *problem = NULL;
    if (cache == NULL)
        return "no private folder for compiled programs; set XDG_CACHE_HOME";
    SpText source = {0}, command = {0};
    sp_text_put(&command, cc);
    sp_text_format(&source, "%s/* compiler %016" PRIx64 " */\n", code->data, hash_of(&command));
    const char *entry = arena_format(arena, "%s/%016" PRIx64, cache, hash_of(&source));
    if (!entry_holds(arena, entry, &source)) {
        remove_unused_entries(arena, cache);
        /* An interrupt ends the C compiler at once, and this process when it has cleared up. */
        hold_interrupts(SIG_BLOCK);
        problem = build_entry(arena, cc, entry, &source);
        hold_interrupts(SIG_UNBLOCK);
    }
    sp_text_free(&source);
    sp_text_free(&command);
    if (problem != NULL)
        return problem;
    utime(entry, NULL);
    const char *program = arena_format(arena, "%s/program", entry);
    execv(program, argv);
    return arena_format(arena, "cannot run '%s': %s", program, strerror(errno));
}
