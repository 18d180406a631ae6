/* What differs between C compilers and systems. The rest of the runtime is plain C99. */
#ifndef SP_PORT_H
#define SP_PORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Pasted into a generated program, the runtime is private to it. */
#ifdef SP_PASTED
#define SP_API static
#define SP_EXTERN static
#define SP_DATA static
#else
#define SP_API
#define SP_EXTERN extern
#define SP_DATA
#endif

#if defined(__GNUC__) && !defined(__TINYC__)
#define SP_GNU 1
#define SP_INLINE static inline __attribute__((always_inline, unused))
#define SP_SLOW __attribute__((noinline))
#define SP_COLD __attribute__((noinline, cold))
#define SP_NORETURN __attribute__((noreturn, cold))
#define SP_PRINTF(format_at) __attribute__((format(printf, (format_at), (format_at) + 1)))
#define SP_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define SP_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define SP_ASSUME(condition) ((condition) ? (void)0 : __builtin_unreachable())
#else
#define SP_GNU 0
#define SP_INLINE static inline
#define SP_SLOW
#define SP_COLD
#ifdef __TINYC__
#define SP_NORETURN __attribute((noreturn)) /* libc's headers define the other spelling away */
#else
#define SP_NORETURN
#endif
#define SP_PRINTF(format_at)
#define SP_LIKELY(condition) (condition)
#define SP_UNLIKELY(condition) (condition)
#define SP_ASSUME(condition) ((void)0)
#endif

/* Each thread of an explorer has a machine, a heap and all the rest of its own. */
#if defined(SP_THREADED) && SP_GNU
#define SP_HAS_THREADS 1
#define SP_LOCAL __thread
#else
#define SP_HAS_THREADS 0
#define SP_LOCAL
#endif

#if defined(__SANITIZE_ADDRESS__)
#define SP_SANITIZED 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SP_SANITIZED 1
#endif
#endif
#ifndef SP_SANITIZED
#define SP_SANITIZED 0
#endif

#if defined(__unix__) || defined(__APPLE__)
#define SP_POSIX 1
#else
#define SP_POSIX 0
#endif

#endif
