#include "compiler/base/map.h"

#include <string.h>

/* The tables live and die with the arena that each caller names. */
#define uthash_malloc(size) arena_alloc(arena, size)
#define uthash_free(pointer, size) ((void)0)
#include <uthash.h>

typedef struct MapEntry {
    const void *key, *value;
    UT_hash_handle hh;
} MapEntry;

static MapEntry *find(const Map *map, const void *bytes, size_t length) {
    MapEntry *entry = NULL;
    HASH_FIND(hh, map->entries, bytes, length, entry);
    return entry;
}

static void add(Arena *arena, Map *map, MapEntry *entry, const void *bytes, size_t length) {
    HASH_ADD_KEYPTR(hh, map->entries, bytes, length, entry);
}

void *map_get(const Map *map, const void *key) {
    const MapEntry *entry = find(map, &key, sizeof key);
    return entry != NULL ? (void *)entry->value : NULL;
}

void map_put(Arena *arena, Map *map, const void *key, const void *value) {
    MapEntry *entry = find(map, &key, sizeof key);
    if (entry == NULL) {
        entry = NEW(arena, MapEntry, .key = key);
        add(arena, map, entry, &entry->key, sizeof key);
    }
    entry->value = value;
}

void *map_get_text(const Map *map, const char *key) {
    const MapEntry *entry = find(map, key, strlen(key));
    return entry != NULL ? (void *)entry->value : NULL;
}

void map_put_text(Arena *arena, Map *map, const char *key, const void *value) {
    MapEntry *entry = find(map, key, strlen(key));
    if (entry == NULL) {
        entry = NEW(arena, MapEntry, .key = key);
        add(arena, map, entry, key, strlen(key));
    }
    entry->value = value;
}

Name name_intern(Arena *arena, Map *names, const char *bytes, size_t length) {
    const MapEntry *entry = find(names, bytes, length);
    if (entry != NULL)
        return entry->key;
    Name name = arena_string(arena, bytes, length);
    add(arena, names, NEW(arena, MapEntry, .key = name), name, length);
    return name;
}
