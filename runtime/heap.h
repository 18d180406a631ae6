/* Memory for objects.
 *
 * A failure jumps over the releases of the functions that it leaves, and appending to a shared
 * sequence can close a cycle. Both only make counts too high. They mark the heap as suspect, and
 * between steps a recount from the state repairs it. */
#ifndef SP_HEAP_H
#define SP_HEAP_H

#include "runtime/value.h"

/* Returns an object with one reference and a count of 0. */
SP_API SpRef sp_allocate(SpKind kind, size_t size);

/* Frees the object alone, after its parts have moved elsewhere. */
SP_API void sp_deallocate(SpRef object);

SP_API void sp_heap_suspect(void);

typedef void SpRefVisitor(SpRef object);

/* Must visit every reference from outside the heap, once each. */
typedef void SpRoots(SpRefVisitor *visit);

/* Recounts a suspect heap if it has doubled since the last time, which pays for the walk. */
SP_API void sp_heap_repair(SpRoots *roots);

/* Gives the memory back once nothing outside refers to it. Returns how many objects were left
 * although the heap was not suspect: each is a leak. */
SP_API size_t sp_heap_close(void);

#endif
