#include "config.h"

#include "compiler/cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* These return 0 or an errno. */

static int write_all(int file, const SpText *text) {
    for (size_t done = 0; done < text->length;) {
        ssize_t written = write(file, text->data + done, text->length - done);
        if (written < 0 && errno != EINTR)
            return errno;
        done += written > 0 ? (size_t)written : 0;
    }
    return 0;
}

static int write_and_close(int file, const SpText *text) {
    if (file < 0)
        return errno;
    int cause = write_all(file, text);
    return close(file) != 0 && cause == 0 ? errno : cause;
}

/* Writes beside the file and renames, with signals held so that no temporary file stays behind. */
static int replace_file(Arena *arena, const char *path, mode_t mode, const SpText *text) {
    sigset_t all, before;
    sigfillset(&all);
    signal(SIGXFSZ, SIG_IGN);
    sigprocmask(SIG_BLOCK, &all, &before);
    char *temporary = (char *)arena_format(arena, "%s.XXXXXX", path);
    int file = mkstemp(temporary), cause = write_and_close(file, text);
    if (cause == 0 && (chmod(temporary, mode) != 0 || rename(temporary, path) != 0))
        cause = errno;
    if (cause != 0 && file >= 0)
        unlink(temporary);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return cause;
}

static int write_file(Arena *arena, const char *path, const SpText *text) {
    struct stat old;
    if (stat(path, &old) != 0) {
        mode_t mask = umask(0);
        umask(mask);
        return replace_file(arena, path, 0666 & ~mask, text);
    }
    if (!S_ISREG(old.st_mode))
        return write_and_close(open(path, O_WRONLY), text);
    if (access(path, W_OK) != 0)
        return errno;
    char *real = realpath(path, NULL); /* a link stays a link */
    int cause = replace_file(arena, real != NULL ? real : path, old.st_mode & 0777, text);
    free(real);
    return cause;
}

const char *write_output(Arena *arena, const char *path, const SpText *text) {
    bool standard = path == NULL || strcmp(path, "-") == 0;
    int cause = standard ? write_all(STDOUT_FILENO, text) : write_file(arena, path, text);
    if (cause == 0)
        return NULL;
    return arena_format(arena, "cannot write '%s': %s", standard ? "<stdout>" : path,
                        strerror(cause));
}
