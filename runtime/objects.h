/* Objects as the prompt knows them: by their class and their number within it, as in `Person#2`. */
#ifndef SP_OBJECTS_H
#define SP_OBJECTS_H

#include "runtime/pool.h"
#include "runtime/reader.h"

SP_EXTERN const SpObjectHooks sp_class_hooks;
SP_EXTERN const SpIdentity sp_class_identity;

/* For a type's `read`. */
SP_API void sp_read_class_object(SpReader *reader, const SpType *type);

/* The object of that kind and number, or -1. */
SP_API int64_t sp_object_numbered(int pool, int64_t kind, int64_t number);

#endif
