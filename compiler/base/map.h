/* Hash maps in an arena, and interned names. */
#ifndef BASE_MAP_H
#define BASE_MAP_H

#include "compiler/base/arena.h"

/* All zero is the empty map. One map has either pointers or strings as its keys. */
typedef struct {
    struct MapEntry *entries;
} Map;

void *map_get(const Map *map, const void *key);
void map_put(Arena *arena, Map *map, const void *key, const void *value);

/* These compare the text, and keep `key`. */
void *map_get_text(const Map *map, const char *key);
void map_put_text(Arena *arena, Map *map, const char *key, const void *value);

/* Equal names are the same pointer. */
typedef const char *Name;

Name name_intern(Arena *arena, Map *names, const char *bytes, size_t length);

#endif
