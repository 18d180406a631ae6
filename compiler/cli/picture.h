/* `specc draw`: which diagram, and in which format. */
#ifndef CLI_PICTURE_H
#define CLI_PICTURE_H

#include "compiler/sema/model.h"

typedef struct {
    const char *format; /* or NULL for the one that the output's suffix tells */
    const char *trace;  /* a path, "-" for standard input, or NULL */
    bool units;
} PictureOptions;

/* These return NULL, or what is wrong. */

const char *check_picture_options(Arena *arena, const PictureOptions *options, const char *output);

/* Faults in a trace go to the diagnostics. */
const char *make_picture(Diagnostics *diag, const PictureOptions *options, const char *output,
                         const Model *model, SpText *picture);

#endif
