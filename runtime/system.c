#include "runtime/system.h"

#include <stdio.h>
#include <stdlib.h>

#if SP_POSIX
#include <sys/resource.h>
#include <unistd.h>
#endif

SP_DATA void (*sp_on_out_of_memory)(void);

void sp_out_of_memory(void) {
    if (sp_on_out_of_memory != NULL)
        sp_on_out_of_memory();
    fflush(stdout);
    fputs("error: out of memory\n", stderr);
    exit(SP_EXIT_FAILED);
}

void *sp_resize(void *block, size_t count, size_t item_size) {
    if (item_size != 0 && count > SIZE_MAX / item_size)
        sp_out_of_memory();
    size_t size = count * item_size;
    block = realloc(block, size == 0 ? 1 : size);
    if (block == NULL)
        sp_out_of_memory();
    return block;
}

size_t sp_stack_enlarge(void) {
#if SP_POSIX
    /* Linux leaves at least 128 MB free below the stack, whatever its limit was at start-up. */
    const rlim_t wanted = (rlim_t)(SP_SANITIZED ? 60 : 120) << 20; /* ASan unwinds at most 64 */
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) == 0) {
#ifdef __linux__
        struct rlimit raised = limit;
        raised.rlim_cur = limit.rlim_max < wanted ? limit.rlim_max : wanted;
        if (raised.rlim_cur > limit.rlim_cur && setrlimit(RLIMIT_STACK, &raised) == 0)
            limit = raised;
#endif
        size_t size = (size_t)(limit.rlim_cur < wanted ? limit.rlim_cur : wanted);
        return size - size / 15; /* the rest is for the last frames and for reporting */
    }
#endif
    return (size_t)512 << 10;
}

bool sp_input_is_terminal(void) {
#if SP_POSIX
    return isatty(STDIN_FILENO) != 0;
#else
    return false;
#endif
}
