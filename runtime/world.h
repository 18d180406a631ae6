/* What a generated program tells the runtime about a DisCo system.
 *
 * Its objects are never reclaimed, so an identifier is just a slot. Slot 0 of each pool is `null`,
 * and holds zeros like everything that is inactive. */
#ifndef SP_WORLD_H
#define SP_WORLD_H

#include "runtime/pool.h"
#include "runtime/system.h"

/* A state, data or a part of a class. Locations that there are none of are -1. */
typedef struct {
    const char *name;
    int parent; /* among the class's components, or -1 */
    int location;
    int64_t ordinal; /* of a state: what its location then holds; otherwise 0 */
    int whole;       /* of a part: leads back from it */
} SpComponent;

typedef struct {
    int alive, spare;
    size_t component_count;
    const SpComponent *components; /* each after its parent */
} SpWorldClass;

/* The objects that may take one of an action's roles. */
typedef struct {
    size_t action, role, pool;
    SpCode *admit; /* enters the object if it passes the tests that read nothing else */
    /* A further test, which watches what it reads; or NULL. */
    bool (*holds)(void *state, const SpValue *object);
} SpView;

enum { SP_MOST_FORMALS = 64 };

typedef struct {
    const char *alias;
    size_t first_view, view_count;
    /* Given an object of each view, `search` offers the ways to fill in the other formals. */
    SpCode *search, *explain;
    uint64_t starred; /* a bit for each formal that is to be served fairly */
    uint64_t wakes;   /* a bit, by its index modulo 64, for each action that it may enable */
} SpAction;

struct SpWorld {
    SpStep creation;
    const SpWorldClass *classes; /* by pool */
    const SpAction *actions;     /* by step */
    const SpView *views;
    size_t view_count;
    const int *indexes; /* the columns whose referrers are kept track of */
    size_t index_count;
    const size_t *watched; /* for each column that is watched, the pool that it is by */
    size_t watched_count;
    bool has_supply;
};

SP_EXTERN const SpDriver sp_world_driver;
SP_EXTERN const SpObjectHooks sp_world_hooks;
SP_EXTERN const SpIdentity sp_world_identity;

/* A subobject has no number. */
SP_API int64_t sp_spawn(int pool, bool is_numbered, const SpSite *site);

SP_INLINE int64_t sp_last_object(int pool) {
    return sp_machine.pools[pool].made - 1;
}

/* Upper and lower case are equal in DisCo's names. */
SP_API bool sp_is_spelt(const char *text, size_t length, const char *name);

/* For a type's `read`. */
SP_API void sp_read_world_object(SpReader *reader, const SpType *type);
SP_API void sp_report_world(SpText *text, bool json);
SP_API bool sp_show_in_world(SpText *text, SpReader *reader);
SP_API void sp_print_world_change(SpText *text, int location, const SpValue *keys, SpValue value);

/* Reads the integer that the site's message asks for. */
SP_API int64_t sp_ask(const SpSite *site);
/* The values of the creation's parameters, from the arguments or else asked for. */
SP_API void sp_read_creation_arguments(void);
SP_API void sp_forget_answers(void);

/* Has `explain` say why a condition fails for the object, and goes on. */
SP_API SP_COLD void sp_blame(SpCode *explain, SpValue object);

SP_EXTERN SP_LOCAL bool sp_has_blamed;

SP_INLINE void sp_fail_if_blamed(void) {
    if (SP_UNLIKELY(sp_has_blamed))
        sp_unwind(SP_EXIT_FAILED);
}

#endif
