/* Which unknown to branch on: the first of those with the fewest ways to go on. */
#include "runtime/unknown.h"

typedef struct {
    size_t unknown;
    double rank;
} SpPicking;

/* The branches within a loop are many, and most are decided once narrower unknowns are known. */
#define SP_LOOPED_RANK 1e3
#define SP_ENDLESS_RANK 1e20
/* An unknown that is equated with others waits for them, however many ways they have. */
#define SP_WAITING_RANK 1e21

static void sp_offer_pick(SpPicking *best, size_t unknown, double ways, bool waits) {
    double rank = waits ? SP_WAITING_RANK * (1 + ways) : ways;
    if (best->unknown == 0 || rank < best->rank) {
        best->unknown = unknown;
        best->rank = rank;
    }
}

static double sp_ways_of(size_t unknown, SpDescription d) {
    if (sp_has_fact(unknown, SP_FACT_AMONG))
        return (double)sp_size(sp_fact(unknown, SP_FACT_AMONG).as.ref);
    if (d.sort == SP_SORT_LISTED || d.sort == SP_SORT_UNION)
        return (double)(d.sort == SP_SORT_UNION ? sp_length(d.types) : sp_size(d.sample.as.ref));
    if (d.sort == SP_SORT_INTEGER && sp_rank_of_bound(unknown, SP_FACT_HIGH) < INT64_MAX)
        return (double)sp_rank_of_bound(unknown, SP_FACT_HIGH) -
               (double)sp_rank_of_bound(unknown, SP_FACT_LOW) + 1;
    return d.sort == SP_SORT_SET && sp_has_fact(unknown, SP_FACT_WITHIN) ? 4 : SP_ENDLESS_RANK;
}

static bool sp_is_in_loop(SpValue place) {
    return place.tag == SP_REF &&
           (sp_length(place.as.ref) > 2 || sp_is_in_loop(sp_item(place.as.ref, 2)));
}

/* A choice outside loops comes early, since the rule says more once it is made. */
static double sp_rank_of(size_t unknown, SpDescription d) {
    const SpUnknown *own = &sp_solver->unknowns[unknown];
    double ways = sp_ways_of(unknown, d);
    if (own->role != SP_AS_CHOICE || ways > SP_LOOPED_RANK)
        return ways;
    if (!sp_is_in_loop(sp_item(own->key.as.ref, 2)))
        return 1 + ways / SP_LOOPED_RANK;
    return d.sort == SP_SORT_LISTED ? SP_LOOPED_RANK : ways;
}

static void sp_weigh(SpPicking *best, size_t unknown, bool waits);

static void sp_weigh_entries(SpPicking *best, size_t whole, bool is_map, bool waits) {
    size_t extent = sp_unknown_measure(whole, is_map ? SP_FACT_KEYS : SP_FACT_SIZE);
    if (!sp_is_settled(extent)) {
        sp_weigh(best, extent, waits);
        return;
    }
    SpValue known = sp_partial(extent);
    int64_t count = is_map ? sp_size(known.as.ref) : known.as.integer;
    bool has_bag = sp_has_fact(whole, SP_FACT_BAG);
    for (int64_t i = 1; i <= count && sp_steps_taken <= SP_MOST_STEPS; i++) {
        size_t part = sp_unknown_part(whole, is_map ? sp_element(known.as.ref, i) : sp_int(i));
        if (has_bag && !sp_is_settled(part)) {
            sp_offer_pick(best, part, 1, waits);
            return;
        }
        sp_weigh(best, part, waits);
    }
}

static void sp_weigh(SpPicking *best, size_t unknown, bool waits) {
    sp_steps_taken++;
    if (sp_is_settled(unknown))
        return;
    const SpUnknown *own = &sp_solver->unknowns[unknown];
    SpDescription d = sp_description_of(unknown);
    SpValue newest = sp_fact(unknown, SP_FACT_NEWEST);
    bool is_untried = !sp_has_fact(unknown, SP_FACT_TRIED);
    bool is_open = !sp_has_fact(unknown, SP_FACT_AMONG);
    waits |= own->awaits == sp_solver->pass;
    /* A whole field stays as it is if it can. A part of one comes after the choice of branches. */
    if (is_untried && sp_has_fact(unknown, SP_FACT_OLD))
        sp_offer_pick(best, unknown, own->owner == SP_SOUGHT ? 0 : 3, waits);
    else if (is_untried && is_open && sp_solver->is_guessing && d.sort >= SP_SORT_RECORD &&
             d.sort <= SP_SORT_MAP)
        sp_offer_pick(best, unknown, 3, waits);
    else if (is_open && d.sort == SP_SORT_RECORD && own->depth <= sp_solver->budget + 8)
        for (int64_t i = 1; i <= sp_length(d.types); i++)
            sp_weigh(best, sp_unknown_part(unknown, sp_int(i)), waits);
    else if (is_open && (d.sort == SP_SORT_SEQ || d.sort == SP_SORT_MAP))
        sp_weigh_entries(best, unknown, d.sort == SP_SORT_MAP, waits);
    else if (sp_is_defined(newest) && !sp_is_settled(sp_as_index(newest)))
        sp_weigh(best, sp_as_index(newest), waits);
    else
        sp_offer_pick(best, unknown, sp_rank_of(unknown, d), waits);
}

size_t sp_pick(void) {
    SpPicking best = {0, 0};
    for (size_t i = SP_SOUGHT; i < sp_solver->count; i++) {
        const SpUnknown *unknown = &sp_solver->unknowns[i];
        if (unknown->role == SP_AS_RESULT ||
            (unknown->role == SP_AS_CHOICE && unknown->asked == sp_solver->pass))
            sp_weigh(&best, i, false);
    }
    return best.unknown;
}
