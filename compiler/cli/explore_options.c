/* The values of the options of `specc explore`. */
#include "compiler/cli/options.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

enum { MOST_THREADS = 1024, LARGEST_BOUND = 1 << 20, SIZE_STEP = 10 };

static const char *read_count(Arena *arena, const char *option, const char *text, uint64_t least,
                              uint64_t most, uint64_t *count) {
    char *end = NULL;
    errno = 0;
    *count = strtoull(text, &end, 10);
    if (isdigit((unsigned char)*text) && *end == '\0' && errno == 0 && *count >= least &&
        *count <= most)
        return NULL;
    return arena_format(arena, "'%s' takes a number from %" PRIu64 " %s, not '%s'", option, least,
                        most == UINT64_MAX ? "up" : arena_format(arena, "to %" PRIu64, most), text);
}

static const char *read_size(Arena *arena, const char *text, uint64_t *bytes) {
    static const char units[] = "KMGT";
    char *end = NULL;
    double size = strtod(text, &end);
    const char *unit = *end != '\0' ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit != NULL) {
        size *= (double)(UINT64_C(1) << SIZE_STEP * (unit - units + 1));
        end += 1 + (end[1] == 'i');
    }
    end += toupper((unsigned char)*end) == 'B';
    if (!isdigit((unsigned char)*text) || *end != '\0' || size < 1 || size > (double)INT64_MAX)
        return arena_format(arena, "'--max-memory' takes a size such as 500M or 2G, not '%s'",
                            text);
    *bytes = (uint64_t)size;
    return NULL;
}

static const char *read_range(Arena *arena, const char *text, ExploreBounds *bounds) {
    char *dots = NULL, *end = NULL;
    errno = 0;
    bounds->low = strtoll(text, &dots, 10);
    bounds->has_range = dots != text && strncmp(dots, "..", 2) == 0;
    bounds->high = bounds->has_range ? strtoll(dots + 2, &end, 10) : 0;
    if (!bounds->has_range || end == dots + 2 || *end != '\0' || errno != 0 ||
        bounds->low > bounds->high)
        return arena_format(arena, "'--int-range' takes a range such as -8..8, not '%s'", text);
    return NULL;
}

const char *read_explore_option(Arena *arena, const char *name, const char *value,
                                ExploreOptions *options) {
    ExploreBounds *bounds = &options->bounds;
    options->is_given = true;
    if (strcmp(name, "--threads") == 0)
        return read_count(arena, name, value, 1, MOST_THREADS, &options->threads);
    if (strcmp(name, "--max-states") == 0)
        return read_count(arena, name, value, 1, UINT64_MAX, &options->most_states);
    if (strcmp(name, "--max-memory") == 0)
        return read_size(arena, value, &options->most_bytes);
    if (strcmp(name, "--int-range") == 0)
        return read_range(arena, value, bounds);
    if (strcmp(name, "--value-size") == 0) {
        bounds->has_value_size = true;
        return read_count(arena, name, value, 0, LARGEST_BOUND, &bounds->value_size);
    }
    if (strcmp(name, "--supply") == 0) {
        bounds->has_supply = true;
        return read_count(arena, name, value, 0, LARGEST_BOUND, &bounds->most_supplied);
    }
    *(strcmp(name, "--save-trace") == 0 ? &options->trace_file : &options->tests_folder) = value;
    return NULL;
}
