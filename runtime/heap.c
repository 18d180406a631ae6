#include "runtime/heap.h"

#include "runtime/system.h"

#include <stdlib.h>
#include <string.h>

enum { SP_BLOCK_BYTES = 16 << 10 };

typedef struct SpBlock {
    struct SpBlock *previous, *next;
    size_t object_size, objects;
} SpBlock;

typedef struct {
    SpBlock *blocks;
    size_t bytes, bytes_at_recount;
    bool suspect;
    SpValues reached;
} SpHeap;

static SP_LOCAL SpHeap sp_heap;

SP_DATA SP_LOCAL SpRef sp_free_objects[SP_SIZE_CLASSES];

/* A dead object's first two fields link it into a list. */
static void sp_link(SpRef *list, SpRef object) {
    memcpy((char *)object, list, sizeof *list);
    *list = object;
}

static SpRef sp_unlink(SpRef *list) {
    SpRef object = *list;
    memcpy(list, (char *)object, sizeof *list);
    return object;
}

static SpRef sp_block_object(SpBlock *block, size_t index) {
    return (SpRef)((char *)(block + 1) + index * block->object_size);
}

static SpBlock *sp_block_new(size_t object_size, size_t objects) {
    SpBlock *block = sp_resize(NULL, sizeof *block + object_size * objects, 1);
    *block = (SpBlock){NULL, sp_heap.blocks, object_size, objects};
    if (sp_heap.blocks != NULL)
        sp_heap.blocks->previous = block;
    sp_heap.blocks = block;
    sp_heap.bytes += object_size * objects;
    return block;
}

static void sp_block_free(SpBlock *block) {
    *(block->previous != NULL ? &block->previous->next : &sp_heap.blocks) = block->next;
    if (block->next != NULL)
        block->next->previous = block->previous;
    sp_heap.bytes -= block->object_size * block->objects;
    free(block);
}

static void sp_refill(size_t size_class) {
    size_t size = size_class * SP_GRAIN;
    SpBlock *block = sp_block_new(size, SP_BLOCK_BYTES / size);
    for (size_t i = block->objects; i-- > 0;) {
        sp_block_object(block, i)->kind = SP_FREE;
        sp_link(&sp_free_objects[size_class], sp_block_object(block, i));
    }
}

SP_SLOW SpRef sp_allocate_slowly(SpKind kind, size_t size) {
    size_t size_class = (size + SP_GRAIN - 1) / SP_GRAIN;
    SpRef object;
    if (size_class == 0 || size_class >= SP_SIZE_CLASSES) {
        size_class = 0;
        object = sp_block_object(sp_block_new(size, 1), 0);
    } else {
        sp_refill(size_class);
        object = sp_unlink(&sp_free_objects[size_class]);
    }
    *object = (SpObject){.refs = 1, .kind = (uint8_t)kind, .size_class = (uint8_t)size_class};
    return object;
}

void sp_deallocate(SpRef object) {
    if (SP_SANITIZED || object->size_class == 0) {
        sp_block_free((SpBlock *)object - 1);
    } else {
        object->kind = SP_FREE;
        sp_link(&sp_free_objects[object->size_class], object);
    }
}

/* The values that an object owns. A sequence owns its buffer, which `scratch` then holds. */
static const SpValue *sp_parts(SpRef object, SpValue *scratch, size_t *count) {
    *count = object->count;
    switch ((SpKind)object->kind) {
    case SP_RECORD:
        return ((SpRecord *)object)->fields;
    case SP_SET:
    case SP_MAP:
        return ((SpNode *)object)->items;
    case SP_BUFFER:
        return ((SpBuffer *)object)->items + ((SpBuffer *)object)->first;
    case SP_SEQ:
    case SP_FREE:
        break;
    }
    *scratch = sp_ref((SpRef)((SpSeq *)object)->buffer);
    *count = 1;
    return scratch;
}

SP_SLOW void sp_destroy(SpRef object) {
    SpRef dead = NULL;
    for (;;) {
        SpValue scratch;
        size_t count = object->count;
        const SpValue *parts = object->kind == SP_RECORD ? ((SpRecord *)object)->fields
                                                         : sp_parts(object, &scratch, &count);
        for (size_t i = 0; i < count; i++)
            if (parts[i].tag == SP_REF && --parts[i].as.ref->refs == 0)
                sp_link(&dead, parts[i].as.ref);
        sp_deallocate(object);
        if (dead == NULL)
            return;
        object = sp_unlink(&dead);
    }
}

void sp_heap_suspect(void) {
    sp_heap.suspect = true;
}

/* The visitor may free the object that it is given. */
static size_t sp_each_object(SpRefVisitor *visit) {
    size_t visited = 0;
    for (SpBlock *block = sp_heap.blocks, *next; block != NULL; block = next) {
        next = block->next;
        for (size_t i = block->objects; i-- > 0;) {
            if (sp_block_object(block, i)->kind != SP_FREE) {
                visit(sp_block_object(block, i));
                visited++;
            }
        }
    }
    return visited;
}

static void sp_forget_count(SpRef object) {
    object->refs = 0;
}

static void sp_reach(SpRef object) {
    if (object->refs++ == 0)
        sp_values_push(&sp_heap.reached, sp_ref(object));
}

static void sp_free_unreached(SpRef object) {
    if (object->refs == 0)
        sp_deallocate(object);
}

void sp_heap_repair(SpRoots *roots) {
    if (!sp_heap.suspect || sp_heap.bytes <= 2 * sp_heap.bytes_at_recount)
        return;
    sp_each_object(sp_forget_count);
    roots(sp_reach);
    while (sp_heap.reached.count > 0) {
        SpValue scratch;
        size_t count;
        SpRef object = sp_heap.reached.items[--sp_heap.reached.count].as.ref;
        const SpValue *parts = sp_parts(object, &scratch, &count);
        for (size_t i = 0; i < count; i++)
            if (parts[i].tag == SP_REF)
                sp_reach(parts[i].as.ref);
    }
    sp_values_free(&sp_heap.reached);
    sp_each_object(sp_free_unreached);
    sp_heap.suspect = false;
    sp_heap.bytes_at_recount = sp_heap.bytes;
}

size_t sp_heap_close(void) {
    size_t leaked = sp_heap.suspect ? 0 : sp_each_object(sp_forget_count);
    for (SpBlock *block = sp_heap.blocks, *next; block != NULL; block = next) {
        next = block->next;
        free(block);
    }
    memset(&sp_heap, 0, sizeof sp_heap);
    memset(sp_free_objects, 0, sizeof sp_free_objects);
    return leaked;
}

void sp_heap_hurry(void) {
    sp_heap.bytes_at_recount = 0;
}

void sp_heap_trim(void) {
    memset(sp_free_objects, 0, sizeof sp_free_objects);
    for (SpBlock *block = sp_heap.blocks, *next; block != NULL; block = next) {
        size_t unused = 0;
        next = block->next;
        for (size_t i = 0; i < block->objects; i++)
            unused += sp_block_object(block, i)->kind == SP_FREE;
        if (unused == block->objects) {
            sp_block_free(block);
            continue;
        }
        for (size_t i = 0; i < block->objects; i++)
            if (sp_block_object(block, i)->kind == SP_FREE)
                sp_link(&sp_free_objects[block->object_size / SP_GRAIN], sp_block_object(block, i));
    }
    sp_heap.bytes_at_recount = sp_heap.bytes;
}

void sp_heap_globals(SpGlobalVisitor *visit, void *context) {
    visit(context, &sp_heap, sizeof sp_heap);
    visit(context, (void *)sp_free_objects, sizeof sp_free_objects);
}
