/* What the runtime asks of the operating system: memory, stack, and the kind of its input. */
#ifndef SP_SYSTEM_H
#define SP_SYSTEM_H

#include "runtime/port.h"

/* The exit statuses of specc and of the programs that it writes. */
enum { SP_EXIT_OK, SP_EXIT_REJECTED, SP_EXIT_USAGE, SP_EXIT_FAILED, SP_EXIT_LIMIT };

/* If it is set, it takes the place of the message, and does not return. */
SP_EXTERN void (*sp_on_out_of_memory)(void);

SP_API SP_NORETURN void sp_out_of_memory(void);

/* As realloc for `count` items, but ends the program instead of returning NULL. In a library it
 * fails the step instead, so the state must be fit to be taken back wherever this is called. */
SP_API void *sp_resize(void *block, size_t count, size_t item_size);

/* Enlarges the stack as far as is safe, and returns how many bytes of it a recursion may use. */
SP_API size_t sp_stack_enlarge(void);

SP_API bool sp_input_is_terminal(void);

/* Is shown the variables of a part of the runtime, so that each instance can have its own. */
typedef void SpGlobalVisitor(void *context, void *global, size_t size);

#endif
