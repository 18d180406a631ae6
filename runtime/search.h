/* The search that runs an implicit definition, as the generated code sees it.
 *
 * A postcondition is compiled to a rule: a closure that takes the result as a partial value, states
 * what it can about it, and answers whether the postcondition may still be true. Given a plain
 * value, a rule is the postcondition itself, so no result rests on the narrowing being right.
 *
 * A partial value is a plain one, an unknown, or something derived from unknowns. The functions
 * here are natives, as native.h describes them; a comment lists the arguments. */
#ifndef SP_SEARCH_H
#define SP_SEARCH_H

#include "runtime/fail.h"

enum { SP_UNKNOWN = 0x7FFFFFFE, SP_DERIVED };

/* The searches that run within one another share their steps. */
enum { SP_MOST_CANDIDATES = 1000000, SP_MOST_STEPS = 30000000 };

/* A type is described by a tuple: its sort, a number, a sequence of the numbers of other types, and
 * a sample. */
typedef enum {
    SP_SORT_ANY,
    SP_SORT_LISTED,  /* the sample is the set of its values */
    SP_SORT_INTEGER, /* the number is the least */
    SP_SORT_REAL,
    SP_SORT_CHAR,
    SP_SORT_FUNCTION,
    SP_SORT_RECORD, /* or a tuple; the sample has its shape */
    SP_SORT_SET,    /* the number is the least size; one type, the elements' */
    SP_SORT_SEQ,    /* types: indexes, items, and sets of each */
    SP_SORT_MAP,    /* likewise */
    SP_SORT_UNION,
    SP_SORT_RULED /* one type; the sample is a rule, or 0 */
} SpSort;

/* The table of types starts with this one. */
enum { SP_NAT_TYPE };

typedef enum {
    SP_OPAQUE, /* none */
    SP_PART_OF,
    SP_SIZE_OF,
    SP_KEYS_OF,
    SP_VALUES_OF,
    SP_VIEW_OF, /* the first operand, if it is of the family of the type that the second numbers */
    SP_MADE_OF, /* a record, tuple, sequence or set whose parts are partial */
    SP_CONCATENATION,
    SP_TAIL_OF,
    SP_SLICE_OF, /* a subsequence, and its first index */
    SP_REVERSE_OF,
    SP_UNION_OF,
    SP_UNION_OF_ALL,
    SP_WITHOUT_ELEMENTS,
    SP_COMMON_TO,
    SP_WITHOUT_KEYS,
    SP_RANGE_OF,
    SP_SUM,
    SP_DIFFERENCE,
    SP_PRODUCT,
    SP_QUOTIENT,
    SP_WHOLE_QUOTIENT,
    SP_MODULUS,
    SP_POWER_OF,
    SP_NEGATION,
    SP_MAGNITUDE,
    SP_FLOOR_OF
} SpDerivation;

typedef enum {
    SP_IS_EQUAL,
    SP_IS_UNEQUAL,
    SP_IS_LESS,
    SP_IS_AT_MOST,
    SP_IS_MEMBER,
    SP_IS_NO_MEMBER,
    SP_IS_SUBSET,
    SP_IS_OF_TYPE /* that the second operand numbers */
} SpRelation;

/* Both are 0 outside a search. */
SP_EXTERN SP_LOCAL int64_t sp_steps_taken, sp_step_cost;

SP_INLINE bool sp_is_known(SpValue partial) {
    return partial.tag < SP_UNKNOWN;
}

/* What nothing can be said of. */
SP_INLINE SpValue sp_opaque(void) {
    return sp_tagged(SP_DERIVED, -1);
}

/* None. */
SP_INLINE SpValue sp_search_opaque(const SpValue *arguments, const SpSite *site) {
    (void)arguments;
    (void)site;
    return sp_opaque();
}

/* A partial value. */
SP_INLINE SpValue sp_search_known(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_bool(sp_is_known(arguments[0]));
}

/* None. Each loop and recursion that a postcondition reaches calls it. It gives true. */
SP_INLINE SpValue sp_search_step(const SpValue *arguments, const SpSite *site) {
    (void)arguments;
    if (SP_UNLIKELY((sp_steps_taken += sp_step_cost) > SP_MOST_STEPS))
        sp_fail(site, "the search has no steps left");
    return sp_bool(true);
}

/* A derivation and two partial values. */
SP_API SpValue sp_search_derive(const SpValue *arguments, const SpSite *site);

/* A relation and two partial values. Gives false if they cannot be so related. */
SP_API SpValue sp_search_relate(const SpValue *arguments, const SpSite *site);

/* A place and a type. Gives an unknown of the rule's own: a branch, or a witness. A place is a
 * sequence: a number, the place of the call that it is within or 0, and the variables of its loops.
 */
SP_API SpValue sp_search_choice(const SpValue *arguments, const SpSite *site);

/* A partial set or sequence. Gives a sequence of the partial values that it surely has. */
SP_API SpValue sp_search_elements(const SpValue *arguments, const SpSite *site);

/* A type. Gives the set of the values of that type in the search's inputs. */
SP_API SpValue sp_search_inputs(const SpValue *arguments, const SpSite *site);

/* Any value. Gives the set of the numbers in it, and one positive integer that is not. */
SP_API SpValue sp_search_numbers(const SpValue *arguments, const SpSite *site);

/* The table of types. Gives the world: the table, with room for the choices that are made. */
SP_API SpValue sp_search_world(const SpValue *arguments, const SpSite *site);

/* The arguments of the rest. The call is a tuple: a number, the name, a sequence of the arguments,
 * and whatever else the result depends on. */
enum {
    SP_GOAL_WORLD,
    SP_GOAL_CALL,
    SP_GOAL_TYPE,
    SP_GOAL_RULE,
    SP_GOAL_LINKS,  /* a rule that enters the calls that constrain this one, or 0 */
    SP_GOAL_INPUTS, /* a collection of values that are worth trying, besides what the rule holds */
    SP_GOAL_OLD     /* a map from parts of the result to the values that they keep if they may */
};

/* The result of a function, which is remembered. */
SP_API SpValue sp_search_function(const SpValue *arguments, const SpSite *site);

/* Within a rule: that result as a partial value, to be chosen jointly with the rule's own. */
SP_API SpValue sp_search_jointly(const SpValue *arguments, const SpSite *site);

SP_API SpValue sp_search_operation(const SpValue *arguments, const SpSite *site);

/* As for an operation, but at its limit it warns and gives false. */
SP_API SpValue sp_search_start(const SpValue *arguments, const SpSite *site);

/* The set of all values. */
SP_API SpValue sp_search_every(const SpValue *arguments, const SpSite *site);

/* Whether there is a value. */
SP_API SpValue sp_search_exists(const SpValue *arguments, const SpSite *site);

#endif
