/* The files that the build embeds in the compiler: those of runtime/, templates/ and library/, and
 * explorer.o, which is the runtime compiled for threads. */
#ifndef BASE_EMBEDDED_H
#define BASE_EMBEDDED_H

#include <string.h>

typedef struct {
    const char *path;
    const unsigned char *text; /* with a zero byte after its `length` */
    size_t length;
} EmbeddedFile;

/* Ends with a NULL path. A header comes after those that it includes. */
extern const EmbeddedFile embedded_files[];

/* NULL if there is none. */
static inline const EmbeddedFile *embedded_file(const char *path) {
    const EmbeddedFile *file = embedded_files;
    while (file->path != NULL && strcmp(file->path, path) != 0)
        file++;
    return file->path != NULL ? file : NULL;
}

#endif
