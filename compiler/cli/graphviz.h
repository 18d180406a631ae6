/* Has Graphviz's `dot` draw a picture. */
#ifndef CLI_GRAPHVIZ_H
#define CLI_GRAPHVIZ_H

#include "compiler/base/arena.h"

/* `format` is one of dot's. Returns NULL, or why there is no picture. */
const char *run_graphviz(Arena *arena, const SpText *graph, const char *format, SpText *picture);

#endif
