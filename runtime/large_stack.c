/* A stack for recursion millions deep. It costs memory only as far as it is used. */
#include "runtime/control.h"

#include <stdlib.h>

#if defined(__GLIBC__) && UINTPTR_MAX > UINT32_MAX && !SP_SANITIZED
#include <ucontext.h>

enum { SP_LARGE_STACK = 1 << 30 };

typedef struct {
    void (*body)(void *context);
    void *context;
} SpDeepCall;

/* makecontext passes no pointers. */
static SpDeepCall sp_deep_call;

static void sp_enter_large_stack(void) {
    sp_stack_measure(SP_LARGE_STACK - SP_LARGE_STACK / 15);
    sp_deep_call.body(sp_deep_call.context);
}

static bool sp_switch_stack(void *stack) {
    ucontext_t home, deep;
    if (getcontext(&deep) != 0)
        return false;
    deep.uc_stack.ss_sp = stack;
    deep.uc_stack.ss_size = SP_LARGE_STACK;
    deep.uc_link = &home;
    makecontext(&deep, sp_enter_large_stack, 0);
    return swapcontext(&home, &deep) == 0;
}

void sp_run_on_large_stack(void (*body)(void *context), void *context) {
    void *stack = malloc(SP_LARGE_STACK);
    sp_deep_call = (SpDeepCall){body, context};
    if (stack != NULL && sp_switch_stack(stack))
        sp_stack_prepare();
    else
        body(context);
    free(stack);
}

#else

void sp_run_on_large_stack(void (*body)(void *context), void *context) {
    body(context);
}

#endif
