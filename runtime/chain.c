/* The diagnostic for a recursion without an end. Ordinary calls record nothing. Past the limit some
 * dozens more are let through and recorded, and the cycle is read from those. */
#include "runtime/control.h"

#include "runtime/system.h"

enum { SP_CHAIN_LENGTH = 64, SP_SHALLOW_RECURSION = 1000 };

typedef struct {
    const SpSite *site;
    const char *name;
    int32_t depth;
    uintptr_t position;
} SpLink;

typedef struct {
    SpLink links[SP_CHAIN_LENGTH];
    size_t count;
} SpChain;

static SP_LOCAL SpChain sp_chain;

static bool sp_has_returned(const SpLink *earlier, const SpLink *call) {
    bool counted = call->depth >= SP_SHALLOW_RECURSION;
    return earlier->position < call->position ||
           (counted && (earlier->depth < 0 || earlier->depth >= call->depth));
}

/* The latest run of calls that leads back to its start, or else the last call alone. */
static const SpLink *sp_find_cycle(size_t *length) {
    const SpLink *links = sp_chain.links;
    for (size_t last = sp_chain.count; last-- > 0;)
        for (*length = 1; *length <= last; ++*length)
            if (links[last - *length].site == links[last].site)
                return &links[last - *length];
    *length = 1;
    return &links[sp_chain.count - 1];
}

/* Starts at the function that stands first, so that the text does not depend on the stack's size.
 */
static SP_NORETURN void sp_fail_with_cycle(void) {
    size_t length = 0, first = 0;
    const SpLink *cycle = sp_find_cycle(&length);
    for (size_t i = 1; i < length; i++)
        if (cycle[i].site->line < cycle[first].site->line)
            first = i;
    const SpLink *start = &cycle[first];
    if (start->depth >= 0)
        sp_diagnose(start->site, "error", start->site->message, sp_int(start->depth));
    else
        sp_diagnose(start->site, "error",
                    "the recursion through the function value '%s' is too deep; it may never end",
                    start->name);
    for (size_t i = 1; i <= length && length > 1; i++) {
        const SpLink *callee = &cycle[(first + i) % length];
        sp_diagnose(callee->site, "note", i < length ? "'%s' calls '%s'" : "'%s' calls '%s' again",
                    cycle[(first + i - 1) % length].name, callee->name);
    }
    sp_chain.count = 0;
    sp_unwind(SP_EXIT_FAILED);
}

void sp_follow_chain(int32_t depth, const SpSite *site, const char *name) {
    SpLink call = {site, name, depth, sp_stack_position()};
    bool exhausted = call.position + sp_stack_spare < sp_stack_floor;
    /* A shallow recursion is the victim of the one that has used up the stack. */
    if (depth >= 0 && depth < SP_SHALLOW_RECURSION && !exhausted)
        return;
    while (sp_chain.count > 0 && sp_has_returned(&sp_chain.links[sp_chain.count - 1], &call))
        sp_chain.count--;
    sp_chain.links[sp_chain.count++] = call;
    if (exhausted || sp_chain.count == SP_CHAIN_LENGTH)
        sp_fail_with_cycle();
}
