/* Memory for objects.
 *
 * A failure jumps over the releases of the functions that it leaves, and appending to a shared
 * sequence can close a cycle. Both only make counts too high. They mark the heap as suspect, and
 * between steps a recount from the state repairs it. */
#ifndef SP_HEAP_H
#define SP_HEAP_H

#include "runtime/system.h"
#include "runtime/value.h"

#include <string.h>

/* Small objects come from blocks of one size class, and each large one has a block of its own.
 * Under AddressSanitizer all count as large, so that it sees them one by one. */
enum { SP_GRAIN = 16, SP_SIZE_CLASSES = SP_SANITIZED ? 1 : 68 };

/* A list for each size class, linked through the start of its objects. */
SP_EXTERN SP_LOCAL SpRef sp_free_objects[SP_SIZE_CLASSES];

SP_API SpRef sp_allocate_slowly(SpKind kind, size_t size);

/* Returns an object with one reference and a count of 0. */
SP_INLINE SpRef sp_allocate(SpKind kind, size_t size) {
    size_t size_class = (size + SP_GRAIN - 1) / SP_GRAIN;
    SpRef object = size_class < SP_SIZE_CLASSES ? sp_free_objects[size_class] : NULL;
    if (SP_UNLIKELY(object == NULL))
        return sp_allocate_slowly(kind, size);
    memcpy(&sp_free_objects[size_class], (char *)object, sizeof object);
    object->refs = 1;
    object->hash = object->count = 0;
    object->kind = (uint8_t)kind;
    object->size_class = (uint8_t)size_class;
    object->height = 0;
    return object;
}

/* Frees the object alone, after its parts have moved elsewhere. */
SP_API void sp_deallocate(SpRef object);

SP_API void sp_heap_suspect(void);

typedef void SpRefVisitor(SpRef object);

/* Must visit every reference from outside the heap, once each. */
typedef void SpRoots(SpRefVisitor *visit);

/* Recounts a suspect heap if it has doubled since the last time, which pays for the walk. */
SP_API void sp_heap_repair(SpRoots *roots);

/* Makes the next repair of a suspect heap due, whatever it costs. */
SP_API void sp_heap_hurry(void);

/* Gives back the blocks that hold no object. */
SP_API void sp_heap_trim(void);

SP_API void sp_heap_globals(SpGlobalVisitor *visit, void *context);

/* Gives the memory back once nothing outside refers to it. Returns how many objects were left
 * although the heap was not suspect: each is a leak. */
SP_API size_t sp_heap_close(void);

#endif
