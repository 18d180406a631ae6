#include "config.h"

#include "compiler/base/arena.h"

#include "runtime/system.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { FIRST_BLOCK_BYTES = 16 << 10, BLOCK_BYTES = 256 << 10, ALIGNMENT = 8 };
enum { HUGE_PAGE_BYTES = 2 << 20, FILLS_BEFORE_HUGE_PAGES = 16 };

typedef struct ArenaBlock {
    struct ArenaBlock *next;
    alignas(ALIGNMENT) char bytes[];
} ArenaBlock;

static char *link_block(Arena *arena, ArenaBlock *block) {
    if (block == NULL)
        sp_out_of_memory();
    block->next = arena->blocks;
    arena->blocks = block;
    return block->bytes;
}

static char *add_block(Arena *arena, size_t size) {
    return link_block(arena, calloc(1, sizeof(ArenaBlock) + size));
}

/* With small pages, a large specification spends most of its time in page faults. */
static ArenaBlock *new_huge_page(void) {
    void *page = aligned_alloc(HUGE_PAGE_BYTES, HUGE_PAGE_BYTES);
    if (page == NULL)
        return NULL;
#ifdef MADV_HUGEPAGE
    madvise(page, HUGE_PAGE_BYTES, MADV_HUGEPAGE);
#endif
    return memset(page, 0, HUGE_PAGE_BYTES);
}

static void refill(Arena *arena, size_t size) {
    bool is_huge = arena->fills++ >= FILLS_BEFORE_HUGE_PAGES;
    /* Some arenas live only for a moment, and should not have to clear much. */
    size_t bytes = is_huge ? HUGE_PAGE_BYTES - sizeof(ArenaBlock)
                   : arena->blocks == NULL && size <= FIRST_BLOCK_BYTES ? FIRST_BLOCK_BYTES
                                                                        : BLOCK_BYTES;
    arena->next = is_huge ? link_block(arena, new_huge_page()) : add_block(arena, bytes);
    arena->end = arena->next + bytes;
}

void *arena_alloc(Arena *arena, size_t size) {
    /* A block each lets AddressSanitizer see an overrun. */
    if (SP_SANITIZED || size > BLOCK_BYTES / 8)
        return add_block(arena, size);
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (arena->next == NULL || size > (size_t)(arena->end - arena->next))
        refill(arena, size);
    arena->next += size;
    return arena->next - size;
}

void *arena_copy(Arena *arena, const void *bytes, size_t size) {
    void *copy = arena_alloc(arena, size);
    return size > 0 ? memcpy(copy, bytes, size) : copy;
}

void arena_free(Arena *arena) {
    for (ArenaBlock *block = arena->blocks, *next; block != NULL; block = next) {
        next = block->next;
        free(block);
    }
    *arena = (Arena){0};
}

const char *arena_string(Arena *arena, const char *bytes, size_t length) {
    return memcpy(arena_alloc(arena, length + 1), bytes, length);
}

const char *arena_take(Arena *arena, SpText *text) {
    const char *string = arena_string(arena, sp_text_string(text), text->length);
    sp_text_free(text);
    return string;
}

const char *arena_format(Arena *arena, const char *format, ...) {
    SpText text = {0};
    va_list arguments;
    va_start(arguments, format);
    sp_text_vformat(&text, format, arguments);
    va_end(arguments);
    return arena_take(arena, &text);
}

void *arena_grow(Arena *arena, void *items, size_t count, size_t item_size) {
    if ((count & (count - 1)) != 0)
        return items;
    void *larger = arena_alloc(arena, (count == 0 ? 1 : 2 * count) * item_size);
    return count > 0 ? memcpy(larger, items, count * item_size) : larger;
}
