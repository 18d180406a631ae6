/* The files of runtime/, templates/ and library/, which the build embeds in the compiler. */
#ifndef BASE_EMBEDDED_H
#define BASE_EMBEDDED_H

typedef struct {
    const char *path;
    const unsigned char *text;
} EmbeddedFile;

/* Ends with a NULL path. A header comes after those that it includes. */
extern const EmbeddedFile embedded_files[];

#endif
