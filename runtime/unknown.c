/* The unknowns of a search, their parts, and the trail that takes back what is learnt of them. */
#include "runtime/unknown.h"

#include "runtime/system.h"

#include <string.h>

/* Making an unknown costs this many steps, which bounds the memory of a search. */
enum { SP_UNKNOWN_COST = 20, SP_MOST_UNKNOWNS = 200000 };

SP_DATA SP_LOCAL SpSolver *sp_solver;
SP_DATA SP_LOCAL int64_t sp_steps_taken;
SP_DATA SP_LOCAL int64_t sp_step_cost;

size_t sp_new_unknown(SpUnknownRole role, size_t owner, SpValue key, SpValue type) {
    SpSolver *s = sp_solver;
    if (s->count == s->capacity) {
        s->capacity = 2 * s->capacity + 8;
        s->unknowns = sp_resize(s->unknowns, s->capacity, sizeof *s->unknowns);
    }
    size_t index = s->count++;
    SpUnknown *unknown = memset(&s->unknowns[index], 0, sizeof *unknown);
    unknown->key = sp_retain_value(key);
    unknown->role = role;
    unknown->owner = owner;
    unknown->depth =
        owner != 0 && s->unknowns[owner].role != SP_AS_RESULT ? s->unknowns[owner].depth + 1 : 1;
    sp_steps_taken += s->count < SP_MOST_UNKNOWNS ? SP_UNKNOWN_COST : SP_MOST_STEPS;
    if (sp_is_defined(type))
        sp_give_type(index, type);
    return index;
}

void sp_give_type(size_t unknown, SpValue type) {
    SpDescription d = sp_described(type);
    for (; d.sort == SP_SORT_RULED; d = sp_described(type)) {
        if (d.sample.tag == SP_REF)
            sp_new_unknown(SP_AS_RULE, unknown, d.sample, sp_undefined());
        type = sp_item(d.types, 1);
    }
    sp_learn(unknown, SP_FACT_TYPE, type);
}

void sp_learn(size_t unknown, SpFact fact, SpValue value) {
    SpSolver *s = sp_solver;
    if (s->trail_count == s->trail_capacity) {
        s->trail_capacity = 2 * s->trail_capacity + 32;
        s->trail = sp_resize(s->trail, s->trail_capacity, sizeof *s->trail);
    }
    SpRetraction *entry = &s->trail[s->trail_count++];
    entry->unknown = unknown;
    entry->fact = fact;
    entry->old = sp_exchange(&s->unknowns[unknown].facts[fact], value);
    /* Bounds can creep for ever, so they are not counted as progress. */
    if (fact == SP_FACT_LOW || fact == SP_FACT_HIGH)
        s->has_tightened = true;
    else if (s->unknowns[unknown].role != SP_AS_RULE)
        s->has_progressed = true;
}

SpSearchMark sp_search_mark(void) {
    SpSearchMark mark;
    mark.unknowns = sp_solver->count;
    mark.trail = sp_solver->trail_count;
    return mark;
}

void sp_retract(SpSearchMark mark) {
    SpSolver *s = sp_solver;
    while (s->trail_count > mark.trail) {
        const SpRetraction *entry = &s->trail[--s->trail_count];
        sp_assign_value(&s->unknowns[entry->unknown].facts[entry->fact], entry->old);
    }
    while (s->count > mark.unknowns)
        sp_release_value(s->unknowns[--s->count].key);
}

SpValue sp_plain_part(SpValue whole, SpValue key) {
    if (sp_is_kind(whole, SP_MAP)) {
        const SpValue *entry = sp_tree_find(whole.as.ref, key);
        return entry != NULL ? entry[1] : sp_undefined();
    }
    bool is_seq = sp_is_kind(whole, SP_SEQ);
    if ((!is_seq && !sp_is_kind(whole, SP_RECORD)) || key.tag != SP_INT || key.as.integer < 1 ||
        key.as.integer > whole.as.ref->count)
        return sp_undefined();
    return is_seq ? sp_item(whole.as.ref, key.as.integer)
                  : sp_field(whole.as.ref, sp_as_index(key) - 1);
}

SpValue sp_plain_measure(SpValue whole, SpFact which) {
    bool is_seq = sp_is_kind(whole, SP_SEQ), is_map = sp_is_kind(whole, SP_MAP);
    if (!is_seq && !is_map && !sp_is_kind(whole, SP_SET))
        return sp_undefined();
    int64_t size = is_seq ? sp_length(whole.as.ref) : sp_size(whole.as.ref);
    if (which == SP_FACT_SIZE)
        return sp_int(size);
    sp_steps_taken += size;
    if (is_map)
        return sp_ref(which == SP_FACT_KEYS ? sp_dom(whole.as.ref) : sp_rng(whole.as.ref));
    return is_seq && which == SP_FACT_VALUES ? sp_ref(sp_elements(whole.as.ref)) : sp_undefined();
}

size_t sp_found_part(const SpSolver *solver, size_t owner, SpValue key) {
    SpValue part = sp_plain_part(solver->unknowns[owner].facts[SP_FACT_PARTS], key);
    return sp_is_defined(part) ? sp_as_index(part) : 0;
}

size_t sp_add_part(SpUnknownRole role, size_t owner, SpValue key, SpValue type) {
    size_t part = sp_new_unknown(role, owner, key, type);
    SpValue parts = sp_fact(owner, SP_FACT_PARTS);
    SpRef map = sp_is_defined(parts) ? sp_retain(parts.as.ref) : sp_tree_empty(SP_MAP);
    sp_learn(owner, SP_FACT_PARTS,
             sp_ref(sp_put(map, sp_retain_value(key), sp_int((int64_t)part))));
    return part;
}

/* Undefined if there can be no such part. */
static SpValue sp_type_of_part(SpDescription d, SpValue key) {
    if (d.sort == SP_SORT_RECORD)
        return sp_plain_part(sp_ref(d.types), key);
    bool is_keyed = d.sort == SP_SORT_SEQ || d.sort == SP_SORT_MAP;
    return is_keyed && sp_is_of_sort(key, sp_item(d.types, 1)) ? sp_item(d.types, 2)
                                                               : sp_undefined();
}

size_t sp_unknown_part(size_t owner, SpValue key) {
    size_t part = sp_found_part(sp_solver, owner, key);
    SpValue type = part == 0 ? sp_type_of_part(sp_description_of(owner), key) : sp_undefined();
    if (!sp_is_defined(type))
        return part;
    part = sp_add_part(SP_AS_PART, owner, key, type);
    SpValue old = sp_plain_part(
        owner == SP_SOUGHT ? sp_solver->goal[SP_GOAL_OLD] : sp_fact(owner, SP_FACT_OLD), key);
    if (sp_is_defined(old))
        sp_learn(part, SP_FACT_OLD, sp_retain_value(old));
    return part;
}

size_t sp_unknown_measure(size_t owner, SpFact which) {
    if (sp_has_fact(owner, which))
        return sp_as_index(sp_fact(owner, which));
    SpDescription d = sp_description_of(owner);
    if (d.sort == SP_SORT_MAP && which == SP_FACT_SIZE)
        return sp_unknown_measure(sp_unknown_measure(owner, SP_FACT_KEYS), which);
    if (d.sort != SP_SORT_MAP && !(d.sort == SP_SORT_SEQ && which != SP_FACT_KEYS) &&
        !(d.sort == SP_SORT_SET && which == SP_FACT_SIZE))
        return 0;
    SpValue type = which == SP_FACT_SIZE ? sp_int(SP_NAT_TYPE)
                                         : sp_item(d.types, which == SP_FACT_KEYS ? 3 : 4);
    size_t measure = sp_new_unknown(SP_AS_MEASURE, owner, sp_int(which), type);
    sp_learn(owner, which, sp_int((int64_t)measure));
    if (which == SP_FACT_SIZE)
        sp_learn(measure, SP_FACT_LOW, sp_int(d.least));
    if (sp_has_fact(owner, SP_FACT_OLD))
        sp_learn(measure, SP_FACT_OLD, sp_plain_measure(sp_fact(owner, SP_FACT_OLD), which));
    return measure;
}
