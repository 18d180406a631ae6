/* From files to a checked model. */
#ifndef SEMA_SEMA_H
#define SEMA_SEMA_H

#include "compiler/sema/model.h"

typedef LIST(const char *) Strings;

typedef struct {
    Strings files, folders, commands;
    const char *main; /* or NULL for the default */
    bool needs_main;
    bool wants_main;       /* if there is one that is no VDM-SL module */
    bool bounds_arguments; /* of the steps, for an exploration */
    bool keeps_references; /* as print_flat_module needs */
} SemaInput;

/* Reads the files and what they import, and checks every unit. Returns NULL if the command line is
 * at fault, and says why in `*problem`. Faults in the specification go to the diagnostics, and the
 * model is complete only if there are none. */
Model *sema_check(Context *context, const SemaInput *input, const char **problem);

/* Adds the main unit's external signature, a name a line. */
void print_interface(Arena *arena, SpText *text, const Model *model);

/* Adds all the VDM-SL modules as one. What cannot be expressed so goes to the diagnostics. */
void print_flat_module(Context *context, SpText *text, const Model *model);

#endif
