/* Memory with one lifetime, that of a compilation, and the growing lists that live in it. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "runtime/text.h"

#include <stddef.h>

/* All zero is an empty arena. */
typedef struct {
    struct ArenaBlock *blocks;
    char *next, *end;
    size_t fills;
} Arena;

/* Returns zeroed memory, or ends the program. */
void *arena_alloc(Arena *arena, size_t size);
void *arena_copy(Arena *arena, const void *bytes, size_t size);
void arena_free(Arena *arena);

const char *arena_string(Arena *arena, const char *bytes, size_t length);
SP_PRINTF(2) const char *arena_format(Arena *arena, const char *format, ...);

/* Moves a text into the arena, and frees it. */
const char *arena_take(Arena *arena, SpText *text);

/* A copy in the arena of a struct with these initialisers. */
#define NEW(arena, Type, ...) ((Type *)arena_copy(arena, &(Type){__VA_ARGS__}, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count) ((Type *)arena_alloc(arena, sizeof(Type) * (count)))

/* All zero is an empty list. A copy of a list shares its items, so only one of them may grow. */
#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses): a type */                              \
        size_t count;                                                                              \
    }

/* Returns `items` with room for one more. The capacity is the next power of two. */
void *arena_grow(Arena *arena, void *items, size_t count, size_t item_size);

/* `item` must not change `list`. */
#define PUSH(arena, list, item)                                                                    \
    ((list).items = arena_grow(arena, (list).items, (list).count, sizeof *(list).items),           \
     (list).items[(list).count] = (item), (void)(list).count++)

#define LAST(list) ((list).items[(list).count - 1])
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Runs over the indexes of a list, which may grow meanwhile. */
#define EACH(index, list) for (size_t index = 0; (index) < (list).count; (index)++)

#endif
