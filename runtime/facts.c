/* What one fact about an unknown means for its other facts, its parts and its owner. */
#include "runtime/unknown.h"

#include "runtime/record.h"

static bool sp_set_fits(size_t unknown, SpRef set) {
    SpValue within = sp_fact(unknown, SP_FACT_WITHIN), has = sp_fact(unknown, SP_FACT_HAS);
    SpValue lacks = sp_fact(unknown, SP_FACT_LACKS);
    sp_steps_taken += sp_size(set);
    for (SpCursor each = sp_cursor(set); sp_is_defined(lacks) && sp_more(&each);)
        if (sp_set_has(sp_next(&each), lacks.as.ref))
            return false;
    return (!sp_is_defined(within) || sp_subset(set, within.as.ref)) &&
           (!sp_is_defined(has) || sp_subset(has.as.ref, set));
}

static bool sp_is_beyond(size_t unknown, SpFact side, SpValue number) {
    return sp_has_fact(unknown, side) &&
           sp_compare(number, sp_fact(unknown, side)) == (side == SP_FACT_LOW ? -1 : 1);
}

bool sp_admits(size_t unknown, SpValue value) {
    const SpValue *facts = sp_solver->unknowns[unknown].facts;
    if (sp_is_settled(unknown))
        return sp_equal(facts[SP_FACT_VALUE], value);
    return !sp_is_beyond(unknown, SP_FACT_LOW, value) &&
           !sp_is_beyond(unknown, SP_FACT_HIGH, value) &&
           (!sp_is_defined(facts[SP_FACT_AMONG]) ||
            sp_set_has(value, facts[SP_FACT_AMONG].as.ref)) &&
           (!sp_is_defined(facts[SP_FACT_BANNED]) ||
            !sp_set_has(value, facts[SP_FACT_BANNED].as.ref)) &&
           sp_is_of_sort(value, facts[SP_FACT_TYPE]) &&
           (!sp_is_kind(value, SP_SET) || sp_set_fits(unknown, value.as.ref));
}

/* Consumes the value. */
static bool sp_fix_to_new(size_t unknown, SpValue value) {
    bool holds = sp_fix(unknown, value);
    sp_release_value(value);
    return holds;
}

/* A part that the value lacks has only been looked at: one that is required is in the measures. */
static bool sp_fix_parts(size_t unknown, SpValue value) {
    for (SpFact which = SP_FACT_SIZE; which <= SP_FACT_VALUES; which++)
        if (sp_has_fact(unknown, which) &&
            !sp_fix_to_new(sp_as_index(sp_fact(unknown, which)), sp_plain_measure(value, which)))
            return false;
    if (!sp_has_fact(unknown, SP_FACT_PARTS))
        return true;
    for (SpCursor parts = sp_cursor(sp_fact(unknown, SP_FACT_PARTS).as.ref); sp_more(&parts);) {
        SpValue own = sp_plain_part(value, sp_next(&parts));
        size_t part = sp_as_index(sp_next(&parts));
        if (sp_is_defined(own) && !sp_fix(part, own))
            return false;
    }
    return true;
}

bool sp_fix(size_t unknown, SpValue value) {
    if (!sp_admits(unknown, value))
        return false;
    if (sp_is_settled(unknown))
        return true;
    sp_learn(unknown, SP_FACT_VALUE, sp_retain_value(value));
    return sp_fix_parts(unknown, value);
}

bool sp_bound(size_t unknown, SpFact side, SpValue bound) {
    int inward = side == SP_FACT_LOW ? 1 : -1;
    if (sp_is_settled(unknown))
        return sp_compare(bound, sp_fact(unknown, SP_FACT_VALUE)) != inward;
    if (sp_has_fact(unknown, side) && sp_compare(bound, sp_fact(unknown, side)) != inward)
        return true;
    sp_learn(unknown, side, bound);
    SpSort sort = sp_description_of(unknown).sort;
    if (sort != SP_SORT_INTEGER && sort != SP_SORT_REAL)
        return true;
    int64_t low = sp_rank_of_bound(unknown, SP_FACT_LOW);
    int64_t high = sp_rank_of_bound(unknown, SP_FACT_HIGH);
    return low < high || (low == high && sp_fix(unknown, sp_number_of_rank(unknown, low)));
}

bool sp_confine(size_t unknown, SpFact fact, SpRef set) {
    SpValue old = sp_fact(unknown, fact), value = sp_fact(unknown, SP_FACT_VALUE);
    bool is_upper = fact == SP_FACT_AMONG || fact == SP_FACT_WITHIN;
    if (!sp_is_defined(old)) {
        sp_learn(unknown, fact, sp_ref(sp_retain(set)));
    } else if (old.as.ref != set) {
        sp_steps_taken += sp_size(is_upper ? old.as.ref : set);
        if (is_upper ? !sp_subset(old.as.ref, set) : !sp_subset(set, old.as.ref))
            sp_learn(unknown, fact,
                     sp_ref(is_upper ? sp_intersection(old.as.ref, set)
                                     : sp_union(sp_retain(old.as.ref), sp_retain(set))));
    }
    set = sp_fact(unknown, fact).as.ref;
    if (sp_is_defined(value))
        return fact > SP_FACT_BANNED ? sp_set_fits(unknown, value.as.ref)
                                     : sp_set_has(value, set) == is_upper;
    return fact != SP_FACT_AMONG || sp_size(set) > 1 ||
           (sp_size(set) == 1 && sp_fix(unknown, sp_element(set, 1)));
}

bool sp_confine_by(size_t unknown, SpFact fact, SpValue value) {
    value = sp_retain_value(value);
    SpRef set = sp_set(1, &value);
    bool holds = sp_confine(unknown, fact, set);
    sp_release(set);
    return holds;
}

bool sp_require(size_t unknown) {
    SpUnknownRole role = sp_solver->unknowns[unknown].role;
    size_t owner = sp_solver->unknowns[unknown].owner;
    SpValue key = sp_solver->unknowns[unknown].key;
    if (owner == 0)
        return true;
    SpSort sort = role == SP_AS_PART ? sp_description_of(owner).sort : SP_SORT_ANY;
    if (sort == SP_SORT_SEQ && !sp_bound(sp_unknown_measure(owner, SP_FACT_SIZE), SP_FACT_LOW, key))
        return false;
    if (sort == SP_SORT_MAP &&
        !sp_confine_by(sp_unknown_measure(owner, SP_FACT_KEYS), SP_FACT_HAS, key))
        return false;
    return sp_require(owner);
}

/* An empty set stands for a fact that is not known yet. The result is owned. */
static SpRef sp_set_fact(size_t unknown, SpFact fact) {
    return sp_has_fact(unknown, fact) ? sp_retain(sp_fact(unknown, fact).as.ref) : sp_set(0, NULL);
}

static bool sp_assemble_set_from(size_t set, SpRef has, SpRef most) {
    size_t size = sp_unknown_measure(set, SP_FACT_SIZE);
    if (!sp_set_fits(set, has) || !sp_bound(size, SP_FACT_LOW, sp_int(sp_size(has))) ||
        (most != NULL && !sp_bound(size, SP_FACT_HIGH, sp_int(sp_size(most)))))
        return false;
    if (sp_rank_of_bound(size, SP_FACT_HIGH) == sp_size(has))
        return sp_fix(set, sp_ref(has));
    return most == NULL || sp_rank_of_bound(size, SP_FACT_LOW) < sp_size(most) ||
           sp_fix(set, sp_ref(most));
}

static bool sp_assemble_set(size_t set) {
    SpValue newest = sp_fact(set, SP_FACT_NEWEST);
    if (sp_is_defined(newest) && sp_is_settled(sp_as_index(newest)) &&
        !sp_confine_by(set, SP_FACT_HAS, sp_partial(sp_as_index(newest))))
        return false;
    SpDescription element = sp_described(sp_item(sp_description_of(set).types, 1));
    if (element.sort == SP_SORT_LISTED)
        sp_confine(set, SP_FACT_WITHIN, element.sample.as.ref);
    SpRef has = sp_set_fact(set, SP_FACT_HAS), lacks = sp_set_fact(set, SP_FACT_LACKS);
    SpRef most = sp_has_fact(set, SP_FACT_WITHIN)
                     ? sp_difference(sp_set_fact(set, SP_FACT_WITHIN), lacks)
                     : NULL;
    bool holds = sp_assemble_set_from(set, has, most);
    sp_release(has);
    sp_release(lacks);
    sp_release(most);
    return holds;
}

/* What is known of the elements of a sequence or the range of a map goes for each entry. */
static bool sp_share_values(size_t whole, size_t part) {
    if (!sp_has_fact(whole, SP_FACT_VALUES))
        return true;
    size_t values = sp_as_index(sp_fact(whole, SP_FACT_VALUES));
    if (sp_is_settled(part))
        return sp_confine_by(values, SP_FACT_HAS, sp_partial(part));
    SpValue among = sp_fact(values, sp_is_settled(values) ? SP_FACT_VALUE : SP_FACT_WITHIN);
    SpValue banned = sp_fact(values, SP_FACT_LACKS);
    return (!sp_is_defined(among) || sp_confine(part, SP_FACT_AMONG, among.as.ref)) &&
           (!sp_is_defined(banned) || sp_confine(part, SP_FACT_BANNED, banned.as.ref));
}

static SpValue sp_build(SpDescription d, SpRef keys, SpValues *parts) {
    size_t count = parts->count;
    parts->count = 0;
    if (d.sort == SP_SORT_RECORD)
        return sp_ref(sp_record(sp_shape(d.sample.as.ref), count, parts->items));
    if (d.sort == SP_SORT_SEQ)
        return sp_ref(sp_seq(count, parts->items));
    SpRef map = sp_tree_empty(SP_MAP);
    for (size_t i = 0; i < count; i++)
        map = sp_put(map, sp_retain_value(sp_element(keys, (int64_t)i + 1)), parts->items[i]);
    return sp_ref(map);
}

/* Without a set of keys, they are the numbers from 1. */
static bool sp_assemble_parts(size_t whole, int64_t count, SpRef keys) {
    SpValues parts = {0};
    bool holds = true;
    for (int64_t i = 1; i <= count && holds; i++) {
        size_t part = sp_unknown_part(whole, keys != NULL ? sp_element(keys, i) : sp_int(i));
        holds = ++sp_steps_taken <= SP_MOST_STEPS && sp_share_values(whole, part);
        if (sp_is_settled(part))
            sp_values_push(&parts, sp_retain_value(sp_partial(part)));
    }
    if (holds && (int64_t)parts.count == count)
        holds = sp_fix_to_new(whole, sp_build(sp_description_of(whole), keys, &parts));
    sp_values_free(&parts);
    return holds;
}

/* It has at least as many entries as different values. */
static bool sp_has_room_for_values(size_t whole) {
    if (!sp_has_fact(whole, SP_FACT_VALUES))
        return true;
    size_t values = sp_as_index(sp_fact(whole, SP_FACT_VALUES));
    int64_t least = sp_is_settled(values)
                        ? sp_size(sp_partial(values).as.ref)
                        : sp_rank_of_bound(sp_unknown_measure(values, SP_FACT_SIZE), SP_FACT_LOW);
    if (sp_description_of(whole).sort == SP_SORT_MAP) {
        whole = sp_unknown_measure(whole, SP_FACT_KEYS);
        if (sp_is_settled(whole))
            return sp_size(sp_partial(whole).as.ref) >= least;
    }
    size_t size = sp_unknown_measure(whole, SP_FACT_SIZE);
    return sp_bound(size, SP_FACT_LOW, sp_int(least)) &&
           (least > 0 || !sp_is_settled(values) || sp_fix(size, sp_int(0)));
}

bool sp_assemble_unknown(size_t unknown) {
    SpDescription d = sp_description_of(unknown);
    if (d.sort == SP_SORT_RECORD) /* fields wait until they are needed, since types may recur */
        return (!sp_has_fact(unknown, SP_FACT_PARTS) && sp_length(d.types) > 0) ||
               sp_assemble_parts(unknown, sp_length(d.types), NULL);
    if (d.sort == SP_SORT_SET)
        return sp_assemble_set(unknown);
    if (d.sort != SP_SORT_SEQ && d.sort != SP_SORT_MAP)
        return true;
    if (!sp_has_room_for_values(unknown))
        return false;
    size_t extent =
        sp_unknown_measure(unknown, d.sort == SP_SORT_SEQ ? SP_FACT_SIZE : SP_FACT_KEYS);
    if (!sp_is_settled(extent))
        return true;
    SpValue value = sp_partial(extent);
    return d.sort == SP_SORT_SEQ ? sp_assemble_parts(unknown, value.as.integer, NULL)
                                 : sp_assemble_parts(unknown, sp_size(value.as.ref), value.as.ref);
}
