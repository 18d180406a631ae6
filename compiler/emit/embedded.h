/* The files of runtime/ and templates/, which the build embeds in the compiler. */
#ifndef EMIT_EMBEDDED_H
#define EMIT_EMBEDDED_H

typedef struct {
    const char *path;
    const unsigned char *text;
} EmbeddedFile;

/* Ends with a NULL path. A header comes after those that it includes. */
extern const EmbeddedFile embedded_files[];

#endif
