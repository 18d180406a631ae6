/* Threads and atomic operations, where the C compiler has them. */
#ifndef SP_THREADS_H
#define SP_THREADS_H

#include "runtime/port.h"

#include <pthread.h>

#if SP_GNU
#define SP_READ(at) __atomic_load_n(at, __ATOMIC_ACQUIRE)
#define SP_WRITE(at, value) __atomic_store_n(at, value, __ATOMIC_RELEASE)
#define SP_FETCH_ADD(at, value) __atomic_fetch_add(at, value, __ATOMIC_RELAXED)
/* Stores the value if `*expected` is there; otherwise `*expected` gets what is. */
#define SP_SWAP_IF(at, expected, value)                                                            \
    __atomic_compare_exchange_n(at, expected, value, false, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE)
#define SP_PREFETCH(at) __builtin_prefetch(at)
#define SP_LOWEST_BIT(word) __builtin_ctzll(word)
#else
#define SP_READ(at) (*(at))
#define SP_WRITE(at, value) (*(at) = (value))
#define SP_FETCH_ADD(at, value) ((*(at) += (value)) - (value))
#define SP_SWAP_IF(at, expected, value) (*(at) = (value), true)
#define SP_PREFETCH(at) ((void)0)
#define SP_LOWEST_BIT(word) (sp_bit_length((word) & (0 - (word))) - 1)
#endif

/* For what is about to be written. The builtin fetches for reading unless the compiler is told
 * which x86 it has, and then the other cores would have to be asked twice. */
#if SP_GNU && defined(__x86_64__)
#define SP_PREFETCH_OWN(at) __asm__("prefetchw %0" : : "m"(*(const char *)(at)))
#else
#define SP_PREFETCH_OWN(at) SP_PREFETCH(at)
#endif

SP_INLINE int sp_bit_length(uint64_t number) {
    int length = 0;
    for (; number != 0; number >>= 1)
        length++;
    return length;
}

#endif
