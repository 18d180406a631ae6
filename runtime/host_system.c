/* What a library has in place of a program's heap, stack and output. Calls in this file alone reach
 * libc's allocator. */
#include "runtime/host.h"

#include "runtime/print.h"
#include "runtime/system.h"

#include <stdlib.h>
#include <string.h>

enum { SP_RESERVE_BYTES = 64 << 10 };

/* Makes its neighbours point to a block that may have moved. */
static void sp_relink(SpHost *host, SpAllocation *head) {
    *(head->previous != NULL ? &head->previous->next : &host->allocations) = head;
    if (head->next != NULL)
        head->next->previous = head;
}

static bool sp_may_have(const SpHost *host, size_t size, size_t old_size) {
    size_t limit = host->memory_limit == 0 || host->recovering ? SIZE_MAX / 2 : host->memory_limit;
    return size <= old_size || (size <= limit && host->memory_used - old_size <= limit - size);
}

void *sp_hosted_realloc(void *block, size_t size) {
    SpHost *host = sp_resident;
    SpAllocation *head = block != NULL ? (SpAllocation *)block - 1 : NULL;
    size_t old_size = head != NULL ? head->size : 0;
    if (size > SIZE_MAX / 2 || !sp_may_have(host, size + sizeof *head, old_size))
        return NULL;
    head = realloc(head, size + sizeof *head);
    if (head == NULL)
        return NULL;
    if (old_size == 0)
        *head = (SpAllocation){.next = host->allocations};
    head->size = size + sizeof *head;
    host->memory_used += head->size - old_size;
    sp_relink(host, head);
    return head + 1;
}

void *sp_hosted_calloc(size_t count, size_t size) {
    void *block =
        size == 0 || count <= SIZE_MAX / size ? sp_hosted_realloc(NULL, count * size) : NULL;
    return block != NULL ? memset(block, 0, count * size) : NULL;
}

void sp_hosted_free(void *block) {
    if (block == NULL)
        return;
    SpAllocation *head = (SpAllocation *)block - 1;
    *(head->previous != NULL ? &head->previous->next : &sp_resident->allocations) = head->next;
    if (head->next != NULL)
        head->next->previous = head->previous;
    sp_resident->memory_used -= head->size;
    free(head);
}

void sp_hosted_out_of_memory(void) {
    free(sp_resident->reserve);
    sp_resident->reserve = NULL;
    sp_resident->starved = true;
    sp_unwind(SP_EXIT_FAILED);
}

void sp_hosted_fail_if_starved(void) {
    if (sp_resident->starved)
        sp_hosted_out_of_memory();
}

SpHost *sp_host_allocate(size_t size) {
    return calloc(1, size);
}

void sp_host_free_all(SpHost *host) {
    for (SpAllocation *head = host->allocations, *next; head != NULL; head = next) {
        next = head->next;
        free(head);
    }
    free(host->reserve);
    free(host);
}

void sp_host_keep_reserve(SpHost *host) {
    if (host->reserve == NULL)
        host->reserve = malloc(SP_RESERVE_BYTES);
}

char *sp_host_hand_over(SpText text) {
    char *copy = malloc(text.length + 1);
    if (copy != NULL)
        memcpy(copy, sp_text_string(&text), text.length + 1);
    sp_hosted_free(text.data);
    if (copy == NULL)
        sp_hosted_out_of_memory();
    return copy;
}

void sp_hosted_show_diagnostic(const char *text) {
    sp_text_put(&sp_resident->message, text);
}

void sp_hosted_write_output(SpText text) {
    if (text.length > 0)
        sp_resident->catalogue->output(sp_resident, text.data, text.length);
    sp_hosted_free(text.data);
}

void sp_host_output(const char *name, size_t arity, const SpValue *arguments,
                    const SpType *const *types) {
    sp_print_call(&sp_resident->outputs, name, arity, arguments, types, SP_WRITTEN);
    sp_text_put(&sp_resident->outputs, "\n");
}

enum { SP_ASSUMED_STACK = 256 << 10, SP_STACK_MARGIN = 32 << 10, SP_MOST_STACK = 1 << 30 };

/* From 2.34 on, glibc tells the bounds of a thread's stack without a further library. */
#if SP_GNU && defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)
#include <pthread.h>

#ifndef __USE_GNU
int pthread_getattr_np(pthread_t thread, pthread_attr_t *attributes);
#endif
#ifndef __USE_XOPEN2K
int pthread_attr_getstack(const pthread_attr_t *attributes, void **low, size_t *size);
#endif

size_t sp_host_stack(void) {
    static __thread void *low;
    static __thread size_t size;
    pthread_attr_t attributes;
    if (size == 0 && pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &low, &size);
        pthread_attr_destroy(&attributes);
    }
    size_t left = sp_stack_position() - (uintptr_t)low;
    if (left >= size) /* a coroutine's */
        return SP_ASSUMED_STACK;
    left = left < SP_MOST_STACK ? left : SP_MOST_STACK;
    size_t margin = left / 8 + SP_STACK_MARGIN;
    return left > 2 * margin ? left - margin : left / 2;
}

#else

size_t sp_host_stack(void) {
    return SP_ASSUMED_STACK;
}

#endif
