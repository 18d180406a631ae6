/* Operations on partial values. Where the result is no unknown, the operation itself is kept, so
 * that a relation can look into it. */
#include "runtime/unknown.h"

enum { SP_DERIVATION_COST = 4 };

static SpValue sp_partial_or_opaque(size_t unknown) {
    return unknown != 0 ? sp_retain_value(sp_partial(unknown)) : sp_opaque();
}

static SpValue sp_derive_part(SpValue whole, SpValue key) {
    const SpValue *derived = sp_derivation(whole);
    if (derived != NULL && derived[0].as.integer == SP_MADE_OF)
        whole = derived[1];
    if (!sp_is_known(key))
        return sp_opaque();
    if (whole.tag == SP_UNKNOWN)
        return sp_partial_or_opaque(sp_unknown_part(sp_as_index(whole), key));
    SpValue part = sp_plain_part(whole, key);
    return sp_is_defined(part) ? sp_retain_value(part) : sp_opaque();
}

static SpValue sp_derive_measure(SpValue whole, SpFact which) {
    const SpValue *derived = sp_derivation(whole);
    if (whole.tag == SP_UNKNOWN)
        return sp_partial_or_opaque(sp_unknown_measure(sp_as_index(whole), which));
    if (derived != NULL && which == SP_FACT_SIZE && derived[0].as.integer == SP_CONCATENATION) {
        SpValue back = derived[2], a = sp_derive_measure(derived[1], which);
        SpValue b = sp_derive_measure(back, which);
        return sp_is_known(a) && sp_is_known(b) ? sp_int(a.as.integer + b.as.integer)
                                                : sp_derive(SP_SUM, a, b);
    }
    if (derived != NULL && which == SP_FACT_SIZE && derived[0].as.integer == SP_MADE_OF &&
        sp_is_kind(derived[1], SP_SEQ))
        whole = derived[1];
    SpValue measure = sp_plain_measure(whole, which);
    return sp_is_defined(measure) ? measure : sp_opaque();
}

static SpValue sp_derive_view(SpValue value, SpValue type) {
    bool fits = sp_is_known(value) && sp_is_of_sort(value, type);
    if (value.tag == SP_UNKNOWN) {
        SpSort sort = sp_description_of(sp_as_index(value)).sort;
        fits = sort != SP_SORT_UNION && sort != SP_SORT_ANY &&
               sp_may_be_of_sort(sp_as_index(value), type);
    }
    return fits ? sp_retain_value(value) : sp_opaque();
}

/* An unknown may have been settled since a rule got hold of it. */
static SpValue sp_up_to_date(SpValue partial) {
    return partial.tag == SP_UNKNOWN ? sp_partial(sp_as_index(partial)) : partial;
}

SpValue sp_derive(SpDerivation how, SpValue a, SpValue b) {
    sp_steps_taken += SP_DERIVATION_COST;
    a = sp_up_to_date(a);
    b = sp_up_to_date(b);
    if (how == SP_PART_OF)
        return sp_derive_part(a, b);
    if (how <= SP_VALUES_OF)
        return sp_derive_measure(a, (SpFact)(SP_FACT_SIZE + (how - SP_SIZE_OF)));
    if (how == SP_VIEW_OF)
        return sp_derive_view(a, b);
    SpValues *derived = &sp_solver->derived;
    sp_values_push(derived, sp_int(how));
    sp_values_push(derived, sp_retain_value(a));
    sp_values_push(derived, sp_retain_value(b));
    return sp_tagged(SP_DERIVED, (int64_t)derived->count - 3);
}

SpValue sp_search_derive(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_derive((SpDerivation)arguments[0].as.integer, arguments[1], arguments[2]);
}

SpValue sp_search_choice(const SpValue *arguments, const SpSite *site) {
    SpValue parts[2];
    (void)site;
    parts[0] = sp_int((int64_t)sp_solver->rule);
    parts[1] = sp_retain_value(arguments[0]);
    SpValue key = sp_ref(sp_seq(2, parts));
    size_t choice = sp_found_part(sp_solver, 0, key);
    if (choice == 0)
        choice = sp_add_part(SP_AS_CHOICE, 0, key, arguments[1]);
    sp_release_value(key);
    sp_steps_taken += SP_DERIVATION_COST;
    sp_solver->unknowns[choice].asked = sp_solver->pass;
    return sp_retain_value(sp_partial(choice));
}

static SpRef sp_append_all(SpRef seq, SpValue collection) {
    if (collection.tag == SP_REF)
        for (SpCursor each = sp_cursor(collection.as.ref); sp_more(&each);)
            seq = sp_append(seq, sp_retain_value(sp_next(&each)));
    return seq;
}

/* The entries of a sequence or a map, once it is known which it has. */
static SpRef sp_append_entries(SpRef seq, size_t whole) {
    bool is_map = sp_description_of(whole).sort == SP_SORT_MAP;
    SpValue extent = sp_partial(sp_unknown_measure(whole, is_map ? SP_FACT_KEYS : SP_FACT_SIZE));
    int64_t count = !sp_is_known(extent) ? 0 : is_map ? sp_size(extent.as.ref) : extent.as.integer;
    for (int64_t i = 1; i <= count && sp_steps_taken <= SP_MOST_STEPS; i++)
        seq = sp_append(seq, sp_derive(SP_PART_OF, sp_partial(whole),
                                       is_map ? sp_element(extent.as.ref, i) : sp_int(i)));
    return seq;
}

SpValue sp_search_elements(const SpValue *arguments, const SpSite *site) {
    SpValue collection = sp_up_to_date(arguments[0]);
    SpRef seq = sp_seq(0, NULL);
    (void)site;
    if (collection.tag != SP_UNKNOWN)
        return sp_ref(sp_append_all(seq, collection));
    size_t index = sp_as_index(collection);
    const SpUnknown *unknown = &sp_solver->unknowns[index];
    if (unknown->role == SP_AS_MEASURE && unknown->key.as.integer == SP_FACT_VALUES)
        return sp_ref(sp_append_entries(seq, unknown->owner));
    if (sp_description_of(index).sort == SP_SORT_SEQ)
        return sp_ref(sp_append_entries(seq, index));
    SpValue newest = sp_fact(index, SP_FACT_NEWEST);
    if (sp_is_defined(newest) && !sp_is_settled(sp_as_index(newest)))
        seq = sp_append(seq, sp_partial(sp_as_index(newest)));
    return sp_ref(sp_append_all(seq, sp_fact(index, SP_FACT_HAS)));
}
