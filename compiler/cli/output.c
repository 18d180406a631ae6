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

/* A file on its way: `temporary` is to replace `target`. */
typedef struct {
    char *temporary;
    const char *target;
} Replacement;

static int write_beside(Arena *arena, const OutputFile *output, mode_t mode,
                        Replacement *replacement) {
    char *real = realpath(output->path, NULL); /* a link stays a link */
    replacement->target = arena_format(arena, "%s", real != NULL ? real : output->path);
    free(real);
    char *temporary = (char *)arena_format(arena, "%s.XXXXXX", replacement->target);
    int file = mkstemp(temporary), cause = write_and_close(file, output->text);
    replacement->temporary = file >= 0 ? temporary : NULL;
    return cause == 0 && chmod(temporary, mode) != 0 ? errno : cause;
}

bool is_standard_output(const char *path) {
    return path == NULL || strcmp(path, "-") == 0;
}

/* Signals are held from the first temporary file on, so that none stays behind. */
static int prepare(Arena *arena, const OutputFile *output, Replacement *replacement) {
    struct stat old;
    if (is_standard_output(output->path))
        return write_all(STDOUT_FILENO, output->text);
    bool exists = stat(output->path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return write_and_close(open(output->path, O_WRONLY), output->text);
    if (exists && access(output->path, W_OK) != 0)
        return errno;
    mode_t mask = umask(0);
    umask(mask);
    sigset_t all;
    sigfillset(&all);
    signal(SIGXFSZ, SIG_IGN);
    sigprocmask(SIG_BLOCK, &all, NULL);
    return write_beside(arena, output, exists ? old.st_mode & 0777 : 0666 & ~mask, replacement);
}

const char *write_outputs(Arena *arena, const OutputFile *outputs, size_t count) {
    Replacement *replacements = NEW_ARRAY(arena, Replacement, count);
    sigset_t before;
    sigprocmask(SIG_BLOCK, NULL, &before);
    int cause = 0;
    const char *culprit = NULL;
    for (size_t i = 0; i < count && cause == 0; i++) {
        culprit = outputs[i].path;
        cause = prepare(arena, &outputs[i], &replacements[i]);
    }
    for (size_t i = 0; i < count; i++) {
        const Replacement *one = &replacements[i];
        if (one->temporary != NULL && cause == 0 && rename(one->temporary, one->target) != 0) {
            culprit = outputs[i].path;
            cause = errno;
        }
        if (one->temporary != NULL && cause != 0)
            unlink(one->temporary);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return cause == 0
               ? NULL
               : arena_format(arena, "cannot write '%s': %s",
                              is_standard_output(culprit) ? "<stdout>" : culprit, strerror(cause));
}
