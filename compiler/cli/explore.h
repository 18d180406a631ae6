/* Runs an explorer, and turns the command files that it leaves into a trace or tests. */
#ifndef CLI_EXPLORE_H
#define CLI_EXPLORE_H

#include "compiler/cli/options.h"

typedef struct {
    Arena *arena;
    const Options *options;
    const Model *model;
    const SpText *explorer;
    /* Adds the ordinary program, which replays the commands. Returns an exit status. */
    int (*compile)(void *context, SpText *program);
    void *context;
} Exploring;

/* Returns the exit status, and NULL or what is wrong in `*problem`. */
int explore(const Exploring *exploring, const char **problem);

#endif
