/* What the files of the search share. An unknown is a row of facts, and is named by its index. Its
 * parts are unknowns too, made when something asks for them. Facts only ever narrow, and a trail
 * takes them back. A function that gives a bool gives false for a contradiction. */
#ifndef SP_UNKNOWN_H
#define SP_UNKNOWN_H

#include "runtime/map.h"
#include "runtime/search.h"
#include "runtime/seq.h"

/* Each is undefined at first. */
typedef enum {
    SP_FACT_VALUE,
    SP_FACT_TYPE,
    SP_FACT_LOW,
    SP_FACT_HIGH,
    SP_FACT_AMONG,  /* a set that has the value */
    SP_FACT_BANNED, /* one that does not */
    SP_FACT_WITHIN, /* of a set: a superset */
    SP_FACT_HAS,    /* a subset */
    SP_FACT_LACKS,  /* a disjoint set */
    SP_FACT_NEWEST, /* the unknown for the element that was added last */
    SP_FACT_PARTS,  /* a map from field numbers, indexes or keys to unknowns */
    SP_FACT_SIZE,   /* these three are unknowns */
    SP_FACT_KEYS,
    SP_FACT_VALUES,
    SP_FACT_BAG,   /* of a sequence: one that it is guessed to be a permutation of */
    SP_FACT_OLD,   /* the value that it keeps if it may */
    SP_FACT_TRIED, /* that value has been */
    SP_FACT_COUNT
} SpFact;

typedef enum {
    SP_AS_PART,
    SP_AS_MEASURE, /* the size, the keys or the values of its owner */
    SP_AS_ELEMENT,
    SP_AS_RESULT, /* its key is the call */
    SP_AS_CHOICE,
    SP_AS_RULE /* its key is a rule for its owner, and it has a value once that is met */
} SpUnknownRole;

typedef struct {
    SpValue facts[SP_FACT_COUNT], key;
    SpUnknownRole role;
    size_t owner;
    int depth;          /* of a part in its result, or of a result in the chain of calls */
    int64_t asked;      /* the latest pass in which a rule has asked for this choice */
    int64_t awaits;     /* the latest in which it was equated with what is not known yet */
    const SpSite *site; /* of a result */
} SpUnknown;

typedef struct {
    size_t unknown;
    SpFact fact;
    SpValue old;
} SpRetraction;

typedef struct {
    size_t unknowns, trail;
} SpSearchMark;

typedef enum {
    SP_SOLVED,
    SP_REFUTED,  /* at once */
    SP_EXPLORED, /* in vain */
    SP_STOPPED   /* by the end of the round, or of the whole search */
} SpDescent;

/* Unknown 0 has the results and the choices for its parts, and unknown 1 is what is sought. */
enum { SP_SOUGHT = 1 };

typedef struct SpSolver {
    struct SpSolver *outer;
    const SpValue *goal;
    SpUnknown *unknowns;
    size_t count, capacity;
    SpRetraction *trail;
    size_t trail_count, trail_capacity;
    SpValues derived; /* three values each, until the end of the rule */
    SpValues measures;
    size_t rule; /* that is running */
    int64_t pass;
    bool has_progressed, has_tightened;
    SpRef inputs; /* NULL until they are needed */

    /* A round tries `width` values of a wide range, strays from first choices by `budget` bits,
     * and ends at `last_candidate`. It is cut if it has left anything out. */
    int64_t candidates, last_candidate, width, budget;
    bool is_guessing, is_cut;
    bool is_frugal; /* values that are refuted at once are paid for too */
    bool has_gap;   /* an inner search has reached its limit */

    SpRef found;       /* the set of results so far, if it goes on after one */
    bool is_probing;   /* for a second result, in the first round only */
    bool has_lent;     /* an inner search has used a result that may yet be taken back */
    SpText failure;    /* the first of a rule */
    SpValues partners; /* the calls that it has been chosen with, each with its site */
} SpSolver;

/* The innermost search. */
SP_EXTERN SP_LOCAL SpSolver *sp_solver;

/* Ends it without releasing its values, which are left to a recount. */
SP_API void sp_solver_abandon(void);

SP_INLINE SpValue sp_fact(size_t unknown, SpFact fact) {
    return sp_solver->unknowns[unknown].facts[fact];
}

/* This and sp_described are the hottest, and tcc inlines nothing, so they avoid calls. */
SP_INLINE bool sp_has_fact(size_t unknown, SpFact fact) {
    return sp_solver->unknowns[unknown].facts[fact].tag != SP_UNDEFINED;
}

SP_INLINE size_t sp_as_index(SpValue value) {
    return (size_t)value.as.integer;
}

SP_INLINE bool sp_is_settled(size_t unknown) {
    return sp_has_fact(unknown, SP_FACT_VALUE);
}

/* The result is borrowed. */
SP_INLINE SpValue sp_partial(size_t unknown) {
    return sp_is_settled(unknown) ? sp_fact(unknown, SP_FACT_VALUE)
                                  : sp_tagged(SP_UNKNOWN, (int64_t)unknown);
}

/* Both the derivation and the operands, or NULL for anything else. */
SP_INLINE const SpValue *sp_derivation(SpValue partial) {
    return partial.tag == SP_DERIVED && partial.as.integer >= 0
               ? &sp_solver->derived.items[partial.as.integer]
               : NULL;
}

/* sorts.c */

typedef struct {
    SpSort sort;
    int64_t least;
    SpRef types;
    SpValue sample;
} SpDescription;

SP_API SpDescription sp_described(SpValue type);
SP_API SpDescription sp_description_of(size_t unknown);
/* Invariants are left to the rules. */
SP_API bool sp_is_of_sort(SpValue value, SpValue type);
SP_API bool sp_may_be_of_sort(size_t unknown, SpValue type);

/* unknown.c */

/* Borrows the key. Without a type, that is left undefined. */
SP_API size_t sp_new_unknown(SpUnknownRole role, size_t owner, SpValue key, SpValue type);
SP_API void sp_give_type(size_t unknown, SpValue type);
/* Consumes the value. */
SP_API void sp_learn(size_t unknown, SpFact fact, SpValue value);
SP_API SpSearchMark sp_search_mark(void);
SP_API void sp_retract(SpSearchMark mark);
/* The part that has been made for the key, or 0. */
SP_API size_t sp_found_part(const SpSolver *solver, size_t owner, SpValue key);
SP_API size_t sp_add_part(SpUnknownRole role, size_t owner, SpValue key, SpValue type);
/* These give 0 if its type has no such thing, or is still a union. */
SP_API size_t sp_unknown_part(size_t owner, SpValue key);
SP_API size_t sp_unknown_measure(size_t owner, SpFact which);
/* Of a plain value. The first result is borrowed; both are undefined if there is no such thing. */
SP_API SpValue sp_plain_part(SpValue whole, SpValue key);
SP_API SpValue sp_plain_measure(SpValue whole, SpFact which);

/* facts.c */

SP_API bool sp_admits(size_t unknown, SpValue value);
SP_API bool sp_fix(size_t unknown, SpValue value);
SP_API bool sp_bound(size_t unknown, SpFact side, SpValue bound);
/* Narrows one of the facts that are sets by another set, or by a set of one value. */
SP_API bool sp_confine(size_t unknown, SpFact fact, SpRef set);
SP_API bool sp_confine_by(size_t unknown, SpFact fact, SpValue value);
/* Its owners must have it. */
SP_API bool sp_require(size_t unknown);
/* Draws the conclusions from an unknown's parts to the whole. */
SP_API bool sp_assemble_unknown(size_t unknown);

/* derive.c */

/* The result is owned. */
SP_API SpValue sp_derive(SpDerivation how, SpValue a, SpValue b);

/* shave.c */

/* For the relations of equality and order, between numbers. */
SP_API bool sp_relate_numbers(SpRelation relation, SpValue a, SpValue b);
/* The numbers that an unknown may be have consecutive ranks. */
SP_API int64_t sp_rank_of_bound(size_t unknown, SpFact side);
SP_API SpValue sp_number_of_rank(size_t unknown, int64_t rank);

/* pick.c */

/* The unknown to branch on, or 0 if all results are known. */
SP_API size_t sp_pick(void);

/* branch.c */

SP_API SpDescent sp_branch(size_t unknown);

/* guess.c */

/* The set of the inputs, their parts, and some rearrangements. The result is borrowed. */
SP_API SpRef sp_guesses(void);
/* The set of those of a type. */
SP_API SpRef sp_guesses_of(SpValue type);
/* The items of a bag that no part of its sequence has taken. */
SP_API SpRef sp_left_in_bag(size_t seq);

/* rounds.c */

/* Applies the rules, and branches on what they leave open. Unless that finds a result, it takes
 * back all that has been learnt since the mark. `is_possible` is false to do only that. */
SP_API SpDescent sp_descend(SpSearchMark mark, bool is_possible, int64_t cost);
/* Applies the rules without branching, and takes back all that has been learnt since the mark. */
SP_API bool sp_is_refuted(SpSearchMark mark, bool is_possible);
/* Goes on in ever wider rounds. SP_EXPLORED means that there is no result. */
SP_API SpDescent sp_descend_in_rounds(void);

/* The search whose result a rule has asked for too early, while the rule is being left. */
SP_EXTERN SP_LOCAL SpSolver *sp_awaited;

/* The map from calls to the results that have been chosen. */
SP_INLINE SpRef *sp_chosen_results(const SpValue *goal) {
    return &((SpRecord *)goal[SP_GOAL_WORLD].as.ref)->fields[1].as.ref;
}

#endif
