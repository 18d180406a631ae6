/* Relations between partial values, as facts about the unknowns in them. A relation that is not
 * understood says nothing: the rule tests it once the values are plain. */
#include "runtime/unknown.h"

enum { SP_RELATION_COST = 4 };
#define SP_GREATEST_FACTORED INT64_C(100000000000000)

static bool sp_relate(SpRelation relation, SpValue a, SpValue b);

/* Consumes both. */
static bool sp_relate_new(SpRelation relation, SpValue a, SpValue b) {
    bool holds = sp_relate(relation, a, b);
    sp_release_value(a);
    sp_release_value(b);
    return holds;
}

static SpValue sp_size_of(SpValue partial) {
    return sp_derive(SP_SIZE_OF, partial, partial);
}

/* A copy, since deriving more may move the original. */
typedef struct {
    SpDerivation how;
    SpValue a, b;
} SpOperands;

static SpOperands sp_operands_of(SpValue partial) {
    const SpValue *derived = sp_derivation(partial);
    SpOperands operands;
    operands.how = derived != NULL ? (SpDerivation)derived[0].as.integer : SP_OPAQUE;
    operands.a = derived != NULL ? derived[1] : partial;
    operands.b = derived != NULL ? derived[2] : partial;
    return operands;
}

static void sp_await(SpValue partial) {
    if (partial.tag == SP_UNKNOWN)
        sp_solver->unknowns[sp_as_index(partial)].awaits = sp_solver->pass;
}

static bool sp_relate_each(SpRelation relation, SpRef collection, SpValue other) {
    for (SpCursor each = sp_cursor(collection); sp_more(&each);)
        if (!sp_relate(relation, sp_next(&each), other))
            return false;
    return true;
}

static bool sp_equate_parts(SpValue made, SpValue other) {
    if (sp_is_kind(made, SP_SET))
        return sp_relate_each(SP_IS_MEMBER, made.as.ref, other);
    if (sp_is_kind(made, SP_SEQ) && !sp_relate(SP_IS_EQUAL, sp_size_of(made), sp_size_of(other)))
        return false;
    uint64_t ignored = sp_is_kind(made, SP_RECORD) ? sp_shape(made.as.ref)->ignored : 0;
    for (int64_t i = 1; i <= made.as.ref->count; i++, ignored >>= 1)
        if ((ignored & 1) == 0 &&
            !sp_relate_new(SP_IS_EQUAL, sp_retain_value(sp_plain_part(made, sp_int(i))),
                           sp_derive(SP_PART_OF, other, sp_int(i))))
            return false;
    return true;
}

static bool sp_equate_halves(SpOperands halves, SpRef seq) {
    int64_t length = sp_length(seq);
    SpValue front = sp_size_of(halves.a), back = sp_size_of(halves.b);
    if (!sp_is_known(front) && !sp_is_known(back))
        return sp_relate(SP_IS_EQUAL, sp_derive(SP_SUM, front, back), sp_int(length));
    int64_t cut = sp_is_known(front) ? front.as.integer : length - back.as.integer;
    return cut >= 0 && cut <= length &&
           sp_relate_new(SP_IS_EQUAL, sp_retain_value(halves.a),
                         sp_ref(sp_subsequence(sp_retain(seq), 1, cut))) &&
           sp_relate_new(SP_IS_EQUAL, sp_retain_value(halves.b),
                         sp_ref(sp_subsequence(sp_retain(seq), cut + 1, length)));
}

/* The items of `seq` are those of `whole` from the index `first` on, in steps of `step`. */
static bool sp_equate_items(SpValue whole, int64_t first, int64_t step, SpRef seq) {
    for (int64_t i = 0; i < sp_length(seq); i++)
        if (!sp_relate_new(SP_IS_EQUAL, sp_derive(SP_PART_OF, whole, sp_int(first + i * step)),
                           sp_retain_value(sp_item(seq, i + 1))))
            return false;
    return true;
}

static bool sp_equate_with_seq(SpOperands o, SpRef seq) {
    int64_t length = sp_length(seq);
    if (o.how == SP_CONCATENATION)
        return sp_equate_halves(o, seq);
    if (o.how == SP_TAIL_OF)
        return sp_relate(SP_IS_EQUAL, sp_size_of(o.a), sp_int(length + 1)) &&
               sp_equate_items(o.a, 2, 1, seq);
    if (o.how == SP_REVERSE_OF)
        return sp_relate(SP_IS_EQUAL, sp_size_of(o.a), sp_int(length)) &&
               sp_equate_items(o.a, length, -1, seq);
    if (o.how != SP_SLICE_OF || o.b.tag != SP_INT || o.b.as.integer > INT64_MAX - length)
        return true;
    return sp_equate_items(o.a, o.b.as.integer < 1 ? 1 : o.b.as.integer, 1, seq);
}

/* What one operand of a union leaves of the whole is in the other. */
static bool sp_covers_rest(SpValue one, SpValue other, SpRef whole) {
    return !sp_is_known(one) ||
           sp_relate_new(SP_IS_SUBSET, sp_ref(sp_difference(sp_retain(whole), one.as.ref)),
                         sp_retain_value(other));
}

static bool sp_equate_difference(SpOperands o, SpValue rest) {
    return sp_relate(SP_IS_SUBSET, rest, o.a) &&
           sp_relate_each(SP_IS_NO_MEMBER, rest.as.ref, o.b) &&
           (!sp_is_known(o.a) || sp_covers_rest(rest, o.b, o.a.as.ref)) &&
           (!sp_is_known(o.b) ||
            sp_relate_new(SP_IS_SUBSET, sp_retain_value(o.a),
                          sp_ref(sp_union(sp_retain(rest.as.ref), sp_retain(o.b.as.ref)))));
}

/* One operand of an intersection has the result, and lacks the rest of the other. */
static bool sp_shares_just(SpValue one, SpValue other, SpValue common) {
    bool holds = sp_relate(SP_IS_SUBSET, common, one);
    if (holds && sp_is_known(other)) {
        SpRef rest = sp_difference(sp_retain(other.as.ref), common.as.ref);
        holds = sp_relate_each(SP_IS_NO_MEMBER, rest, one);
        sp_release(rest);
    }
    return holds;
}

static bool sp_equate_remainder(SpValue removed, SpValue map, SpRef rest) {
    for (SpCursor entries = sp_cursor(rest); sp_more(&entries);) {
        SpValue part = sp_derive(SP_PART_OF, map, sp_next(&entries));
        if (!sp_relate_new(SP_IS_EQUAL, part, sp_retain_value(sp_next(&entries))))
            return false;
    }
    return !sp_is_known(removed) ||
           sp_relate_new(SP_IS_SUBSET, sp_derive(SP_KEYS_OF, map, map),
                         sp_ref(sp_union(sp_dom(rest), sp_retain(removed.as.ref))));
}

static bool sp_is_whole(SpValue partial) {
    return partial.tag == SP_UNKNOWN &&
           sp_description_of(sp_as_index(partial)).sort == SP_SORT_INTEGER;
}

/* Bounds say little of a divisor, so they are listed: once, since that takes a square root's time.
 */
static bool sp_confine_to_divisors(SpValue divisor, SpValue number) {
    if (!sp_is_whole(divisor) || number.tag != SP_INT || number.as.integer == 0 ||
        number.as.integer > SP_GREATEST_FACTORED || number.as.integer < -SP_GREATEST_FACTORED ||
        sp_has_fact(sp_as_index(divisor), SP_FACT_AMONG))
        return true;
    int64_t n = number.as.integer < 0 ? -number.as.integer : number.as.integer;
    SpRef divisors = sp_set(0, NULL);
    for (int64_t d = 1; d * d <= n; d++) {
        sp_steps_taken += d % 8 == 0;
        for (int64_t sign = -1; n % d == 0 && sign <= 1; sign += 2)
            divisors = sp_insert(sp_insert(divisors, sp_int(sign * d)), sp_int(sign * (n / d)));
    }
    bool holds = sp_confine(sp_as_index(divisor), SP_FACT_AMONG, divisors);
    sp_release(divisors);
    return holds;
}

/* `n mod d = 0`, or `k * d = n`. */
static bool sp_equate_multiple(SpOperands o, SpValue other) {
    if (o.how == SP_MODULUS && sp_equal(other, sp_int(0)))
        return sp_confine_to_divisors(o.b, o.a);
    return o.how != SP_PRODUCT || !sp_is_whole(o.a) || !sp_is_whole(o.b) ||
           o.a.as.integer == o.b.as.integer ||
           (sp_confine_to_divisors(o.a, other) && sp_confine_to_divisors(o.b, other));
}

static bool sp_equate_derived(SpValue derived, SpValue other) {
    SpOperands o = sp_operands_of(derived);
    if (o.how == SP_MADE_OF)
        return sp_equate_parts(o.a, other);
    if (o.how >= SP_SUM)
        return sp_equate_multiple(o, other) && sp_relate_numbers(SP_IS_EQUAL, derived, other);
    if (sp_is_kind(other, SP_SEQ))
        return sp_equate_with_seq(o, other.as.ref);
    if (o.how == SP_WITHOUT_KEYS && sp_is_kind(other, SP_MAP))
        return sp_equate_remainder(o.a, o.b, other.as.ref);
    if (!sp_is_kind(other, SP_SET))
        return true;
    SpRef set = other.as.ref;
    if (o.how == SP_UNION_OF)
        return sp_relate(SP_IS_SUBSET, derived, other) && sp_covers_rest(o.a, o.b, set) &&
               sp_covers_rest(o.b, o.a, set);
    if (o.how == SP_UNION_OF_ALL)
        return sp_relate(SP_IS_SUBSET, derived, other);
    if (o.how == SP_COMMON_TO)
        return sp_shares_just(o.a, o.b, other) && sp_shares_just(o.b, o.a, other);
    if (o.how == SP_WITHOUT_ELEMENTS)
        return sp_equate_difference(o, other);
    if (o.how == SP_RANGE_OF)
        return sp_size(set) == 0 ? sp_relate(SP_IS_LESS, o.b, o.a)
                                 : sp_relate(SP_IS_EQUAL, o.a, sp_element(set, 1)) &&
                                       sp_relate(SP_IS_EQUAL, o.b, sp_element(set, sp_size(set)));
    return true;
}

/* Of two unknowns, one with an old value is chosen first, or else the one that came later. */
static bool sp_equate_unknowns(SpValue a, SpValue b) {
    bool a_is_old = sp_has_fact(sp_as_index(a), SP_FACT_OLD);
    bool b_is_old = sp_has_fact(sp_as_index(b), SP_FACT_OLD);
    if (a.as.integer != b.as.integer)
        sp_await((a_is_old != b_is_old ? b_is_old : a.as.integer < b.as.integer) ? a : b);
    return sp_relate_numbers(SP_IS_EQUAL, a, b);
}

static bool sp_equate(SpValue a, SpValue b) {
    if (a.tag == SP_DERIVED || b.tag == SP_DERIVED) {
        sp_await(a);
        sp_await(b);
        return sp_equate_derived(a, b) && sp_equate_derived(b, a);
    }
    if (sp_is_known(a))
        return sp_is_known(b) ? sp_equal(a, b) : sp_fix(sp_as_index(b), a);
    return sp_is_known(b) ? sp_fix(sp_as_index(a), b) : sp_equate_unknowns(a, b);
}

static bool sp_include(SpValue element, SpValue set) {
    SpOperands o = sp_operands_of(set);
    if (o.how == SP_RANGE_OF)
        return sp_relate(SP_IS_AT_MOST, o.a, element) && sp_relate(SP_IS_AT_MOST, element, o.b);
    if (o.how == SP_MADE_OF && sp_size(o.a.as.ref) == 1)
        return sp_relate(SP_IS_EQUAL, element, sp_element(o.a.as.ref, 1));
    if (sp_is_known(element))
        return set.tag == SP_UNKNOWN ? sp_confine_by(sp_as_index(set), SP_FACT_HAS, element)
                                     : !sp_is_kind(set, SP_SET) || sp_set_has(element, set.as.ref);
    if (!sp_is_known(set))
        sp_await(element);
    return element.tag != SP_UNKNOWN || !sp_is_kind(set, SP_SET) ||
           sp_confine(sp_as_index(element), SP_FACT_AMONG, set.as.ref);
}

static bool sp_exclude(SpValue element, SpValue set) {
    if (element.tag == SP_UNKNOWN && sp_is_known(set))
        return sp_confine(sp_as_index(element), SP_FACT_BANNED, set.as.ref);
    return !sp_is_known(element) || set.tag != SP_UNKNOWN ||
           sp_confine_by(sp_as_index(set), SP_FACT_LACKS, element);
}

static bool sp_nest(SpValue inner, SpValue outer) {
    SpOperands o = sp_operands_of(inner);
    if (o.how == SP_UNION_OF)
        return sp_relate(SP_IS_SUBSET, o.a, outer) && sp_relate(SP_IS_SUBSET, o.b, outer);
    if (o.how == SP_UNION_OF_ALL) {
        SpRef sets = sp_search_elements(&o.a, NULL).as.ref;
        bool holds = sp_relate_each(SP_IS_SUBSET, sets, outer);
        sp_release(sets);
        return holds;
    }
    if (o.how == SP_MADE_OF)
        return sp_relate_each(SP_IS_MEMBER, o.a.as.ref, outer);
    if (sp_is_known(inner))
        return outer.tag == SP_UNKNOWN ? sp_confine(sp_as_index(outer), SP_FACT_HAS, inner.as.ref)
                                       : sp_relate_each(SP_IS_MEMBER, inner.as.ref, outer);
    return inner.tag != SP_UNKNOWN || !sp_is_known(outer) ||
           sp_confine(sp_as_index(inner), SP_FACT_WITHIN, outer.as.ref);
}

static bool sp_distinguish(SpValue a, SpValue b) {
    if (a.tag == SP_UNKNOWN && sp_is_known(b))
        return sp_confine_by(sp_as_index(a), SP_FACT_BANNED, b);
    return !sp_is_known(a) || b.tag != SP_UNKNOWN || sp_distinguish(b, a);
}

/* An operand is evaluated, so what it is part of must have it. */
static bool sp_take_operand(SpValue *operand) {
    if (operand->tag != SP_UNKNOWN)
        return true;
    size_t unknown = sp_as_index(*operand);
    bool holds = sp_require(unknown);
    *operand = sp_partial(unknown);
    return holds;
}

static bool sp_relate(SpRelation relation, SpValue a, SpValue b) {
    sp_steps_taken += SP_RELATION_COST;
    if (!sp_take_operand(&a) || !sp_take_operand(&b))
        return false;
    switch (relation) {
    case SP_IS_EQUAL:
        return sp_equate(a, b);
    case SP_IS_UNEQUAL:
        return sp_distinguish(a, b);
    case SP_IS_MEMBER:
        return sp_include(a, b);
    case SP_IS_NO_MEMBER:
        return sp_exclude(a, b);
    case SP_IS_SUBSET:
        return sp_nest(a, b);
    case SP_IS_OF_TYPE:
        return a.tag != SP_UNKNOWN || sp_may_be_of_sort(sp_as_index(a), b);
    case SP_IS_LESS:
    case SP_IS_AT_MOST:
        break;
    }
    return sp_relate_numbers(relation, a, b);
}

SpValue sp_search_relate(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_bool(sp_relate((SpRelation)arguments[0].as.integer, arguments[1], arguments[2]));
}
