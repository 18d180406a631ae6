/* The operators on maps, sets and sequences against plain arrays. */
#include "runtime/index.h"
#include "runtime/map.h"
#include "runtime/split.h"
#include "runtime/system.h"
#include "tests/runtime/tap.h"

enum { KEYS = 300, ROUNDS = 300, ABSENT = -1 };

static const SpSite site = {.file = "test", .source = ""};

/* A map, or a set of the keys that have a value. */
typedef struct {
    int64_t at[KEYS];
} Model;

static Model random_model(void) {
    static const int64_t densities[] = {0, 2, 10, 100, KEYS};
    int64_t density = densities[below(5)];
    Model model;
    for (int key = 0; key < KEYS; key++)
        model.at[key] = below(KEYS) < density ? below(KEYS) : ABSENT;
    return model;
}

/* The keys come in a scattered order, so that no ascending short cut is taken. */
static SpRef built(SpKind kind, const Model *model) {
    SpRef tree = sp_tree_empty(kind);
    for (int i = 0, key = 0; i < KEYS; i++, key = (key + 77) % KEYS)
        if (model->at[key] != ABSENT)
            tree = kind == SP_MAP ? sp_put(tree, wrapped(key), wrapped(model->at[key]))
                                  : sp_insert(tree, wrapped(key));
    return tree;
}

/* Consumes `tree`. */
static bool agrees(SpRef tree, const Model *model) {
    SpRef wanted = built((SpKind)tree->kind, model);
    bool same = sp_same(tree, wanted) && sp_hash(sp_ref(tree)) == sp_hash(sp_ref(wanted));
    int64_t size = 0;
    for (int key = 0; key < KEYS && same; key++)
        if (model->at[key] != ABSENT)
            same = ++size <= sp_size(tree) && unwrapped(sp_element(tree, size)) == key;
    same &= size == sp_size(tree);
    sp_release(wanted);
    sp_release(tree);
    return same;
}

static bool restrictions_agree(SpRef map, const Model *a, const Model *b) {
    SpRef set = built(SP_SET, b);
    Model dom_to, dom_by, rng_to, rng_by;
    for (int key = 0; key < KEYS; key++) {
        bool has_key = b->at[key] != ABSENT;
        bool has_value = a->at[key] != ABSENT && b->at[a->at[key]] != ABSENT;
        dom_to.at[key] = has_key ? a->at[key] : ABSENT;
        dom_by.at[key] = has_key ? ABSENT : a->at[key];
        rng_to.at[key] = has_value ? a->at[key] : ABSENT;
        rng_by.at[key] = has_value ? ABSENT : a->at[key];
    }
    bool passed = agrees(sp_dom_to(set, map), &dom_to) &&
                  agrees(sp_dom_by(set, sp_retain(map)), &dom_by) &&
                  agrees(sp_rng_filter(map, set, true), &rng_to) &&
                  agrees(sp_rng_filter(map, set, false), &rng_by) &&
                  agrees(sp_munion(sp_dom_to(set, map), built(SP_MAP, &dom_by), &site), a);
    SpValue parts[2] = {sp_ref(built(SP_MAP, &rng_to)), sp_ref(built(SP_MAP, &rng_by))};
    sp_assign(&set, sp_set(2, parts));
    passed &= agrees(sp_merge(set, &site), a);
    sp_release(set);
    return passed;
}

static bool ranges_agree(SpRef map, const Model *a) {
    Model inverse;
    bool injective = true;
    memset(&inverse, ABSENT, sizeof inverse);
    for (int key = 0; key < KEYS; key++) {
        if (a->at[key] != ABSENT) {
            injective &= inverse.at[a->at[key]] == ABSENT;
            inverse.at[a->at[key]] = key;
        }
    }
    SpValue probe = wrapped(below(KEYS));
    bool passed = sp_map_has_value(probe, map) == (inverse.at[unwrapped(probe)] != ABSENT);
    sp_release_value(probe);
    return passed && agrees(sp_dom(map), a) && agrees(sp_rng(map), &inverse) &&
           sp_is_injective(map) == injective &&
           (!injective || agrees(sp_inverse(map, &site), &inverse));
}

static bool combinations_agree(SpRef map, const Model *a, const Model *b) {
    Model both, either, total, composed, iterated;
    int64_t times = below(12);
    for (int key = 0; key < KEYS; key++) {
        both.at[key] = b->at[key] != ABSENT ? a->at[key] : ABSENT;
        either.at[key] = b->at[key] != ABSENT ? b->at[key] : a->at[key];
        total.at[key] = below(KEYS);
    }
    for (int key = 0; key < KEYS; key++) {
        composed.at[key] = a->at[key] != ABSENT ? total.at[a->at[key]] : ABSENT;
        iterated.at[key] = key;
        for (int i = 0; i < times; i++)
            iterated.at[key] = total.at[iterated.at[key]];
    }
    SpValue parts[2] = {sp_ref(built(SP_SET, a)), sp_ref(built(SP_SET, b))};
    SpRef outer = built(SP_MAP, &total), sets = sp_set(2, parts);
    bool passed = agrees(sp_override(sp_retain(map), built(SP_MAP, b)), &either) &&
                  agrees(sp_override(sp_retain(map), sp_retain(map)), a) &&
                  agrees(sp_compose(outer, map, &site), &composed) &&
                  agrees(sp_iterate(outer, times, &site), &iterated) &&
                  agrees(sp_dunion(sets), &either) && agrees(sp_dinter(sets, &site), &both);
    sp_release(outer);
    sp_release(sets);
    return passed;
}

static void test_maps(void) {
    bool restrictions = true, ranges = true, combinations = true, kept = true;
    for (int round = 0; round < ROUNDS; round++) {
        Model a = random_model(), b = random_model();
        SpRef map = built(SP_MAP, &a);
        restrictions &= restrictions_agree(map, &a, &b);
        ranges &= ranges_agree(map, &a);
        combinations &= combinations_agree(map, &a, &b);
        kept &= agrees(map, &a);
    }
    report("restrictions of a map", restrictions);
    report("its domain, range and inverse", ranges);
    report("override, composition, iteration, dunion and dinter", combinations);
    report("an operand that is shared stays as it was", kept);
}

static SpRef first_numbers(int64_t count) {
    SpRef set = sp_tree_empty(SP_SET);
    for (int64_t i = 0; i < count; i++)
        set = sp_insert(set, wrapped(i));
    return set;
}

/* Consumes `set`, and `first`, which must be the first part of that split. */
static bool parts_fit(SpRef set, int64_t number, SpRef first) {
    SpRef other = sp_split(set, number, false), rest = sp_difference(set, first);
    bool passed = sp_same(other, rest);
    sp_release(other);
    sp_release(rest);
    sp_release(first);
    return passed;
}

static bool splits_are_subsets(int64_t size) {
    SpRef set = first_numbers(size), all = sp_power_set(set, &site), seen = sp_set(0, NULL);
    bool passed = sp_size(all) == sp_last_split(size) + 1;
    for (int64_t i = 0; i <= sp_last_split(size); i++) {
        SpRef first = sp_split(set, i, true);
        bool has_empty_part = sp_size(first) == 0 || sp_size(first) == size;
        passed &= has_empty_part == (i >= sp_last_split(size) - 1);
        passed &= i > 0 || sp_size(first) == (size + 1) / 2;
        seen = sp_insert(seen, sp_ref(sp_retain(first)));
        passed &= parts_fit(sp_retain(set), i, first);
    }
    passed &= sp_same(all, seen);
    sp_release(set);
    sp_release(all);
    sp_release(seen);
    return passed;
}

static void test_splits(void) {
    bool small = true, large = true, points = true;
    for (int64_t size = 0; size < 11; size++) {
        uint64_t seen = 0;
        for (int64_t i = 0; i <= size; i++)
            seen |= UINT64_C(1) << sp_split_point(size, i);
        points &= seen == (UINT64_C(2) << size) - 1;
        small &= splits_are_subsets(size);
    }
    for (int64_t size = 60; size < 200; size++) {
        SpRef set = first_numbers(size);
        int64_t number = sp_last_split(size) - below(3);
        large &= parts_fit(set, number, sp_split(set, number, true));
    }
    report("a sequence splits at each point once", points);
    report("the splits of a set are its subsets, with the empty parts last", small);
    report("a large set splits too", large);
}

/* Consumes `seq`, which must hold from, from + step, and so on. */
static bool counts(SpRef seq, int64_t length, int64_t from, int64_t step) {
    bool passed = sp_length(seq) == (length > 0 ? length : 0);
    for (int64_t i = 0; i < length && passed; i++)
        passed = unwrapped(sp_at(seq, i + 1, &site)) == from + i * step;
    sp_release(seq);
    return passed;
}

static bool sequence_agrees(int64_t length) {
    SpRef seq = sp_seq(0, NULL), mirror = sp_tree_empty(SP_MAP);
    for (int64_t i = 1; i <= length; i++) {
        seq = sp_append(seq, wrapped(i));
        mirror = sp_put(mirror, sp_int(i), wrapped(-i));
    }
    int64_t from = below(length + 4) - 2, to = below(length + 4) - 2, low = from > 1 ? from : 1;
    SpValue halves[2] = {sp_ref(sp_subsequence(sp_retain(seq), INT64_MIN, to)),
                         sp_ref(sp_subsequence(sp_retain(seq), to + 1, INT64_MAX))};
    SpRef nested = sp_seq(2, halves), window = sp_subsequence(sp_retain(seq), 1, length);
    bool passed = counts(sp_subsequence(sp_retain(seq), from, to),
                         (to < length ? to : length) - low + 1, low, 1) &&
                  counts(sp_reverse(seq), length, length, -1) &&
                  counts(sp_with_items(window, mirror, &site), length, -1, -1) &&
                  counts(sp_conc(nested), length, 1, 1);
    sp_release(nested);
    sp_release(mirror);
    return counts(seq, length, 1, 1) && passed;
}

static void test_records(void) {
    static const SpShape shape = {.name = "mk_R", .arity = 2, .ignored = 1};
    SpValue fields[2] = {wrapped(1), wrapped(2)};
    SpRef a = sp_record(&shape, 2, fields), b = sp_with_field(sp_retain(a), 0, wrapped(3));
    report("an ignored field counts for neither equality nor the hash",
           sp_same(a, b) && sp_hash(sp_ref(a)) == sp_hash(sp_ref(b)));
    report("an unshared record changes in place", sp_with_field(b, 1, wrapped(4)) == b);
    report("and its hash with it", !sp_same(a, b) && sp_hash(sp_ref(a)) != sp_hash(sp_ref(b)));
    for (int depth = 0; depth < 100000; depth++) {
        SpValue x = sp_ref(a), y = sp_ref(b);
        a = sp_tuple(1, &x);
        b = sp_tuple(1, &y);
    }
    report("deep values are ordered", sp_compare(sp_ref(a), sp_ref(b)) < 0);
    sp_release(a);
    sp_release(b);
}

static void test_shared_leaves(void) {
    SpRef all = first_numbers(5000);
    bool passed = true;
    for (int round = 0; round < ROUNDS; round++) {
        SpValue x = wrapped(below(5000)), y = wrapped(below(2) ? unwrapped(x) : below(5000));
        SpRef a = sp_tree_remove(sp_retain(all), x), b = sp_tree_remove(sp_retain(all), y);
        passed &= sp_compare(sp_ref(a), sp_ref(b)) == sp_compare(y, x);
        sp_release(sp_insert(a, x));
        sp_release(sp_insert(b, y));
    }
    sp_release(all);
    report("sets that share most leaves are ordered", passed);
}

static void misuse(void *context) {
    SpValue entries[6] = {sp_int(1), sp_int(3), sp_int(2), sp_int(3), sp_int(1), sp_int(4)};
    SpRef map = sp_map(4, entries, &site), seq = sp_seq(1, entries);
    switch (*(int *)context) {
    case 0:
        sp_map(6, entries, &site);
        break;
    case 1:
        sp_munion(sp_map(2, entries + 4, &site), map, &site);
        break;
    case 2:
        sp_lookup(map, sp_int(3), &site);
        break;
    case 3:
        sp_inverse(map, &site);
        break;
    case 4:
        sp_iterate(map, 2, &site);
        break;
    case 5:
        sp_with_items(seq, map, &site);
        break;
    case 6:
        sp_at(seq, INT64_MIN, &site);
        break;
    case 7:
        sp_dinter(sp_set(0, NULL), &site);
        break;
    default:
        sp_power_set(first_numbers(21), &site);
    }
}

static void test_failures(void) {
    static const char *const messages[] = {
        "the key 1 would map to both 3 and 4",
        "the key 1 would map to both 4 and 3",
        "3 is not in the domain of the map {1 |-> 3, 2 |-> 3}",
        "the map has no inverse: both 1 and 2 map to 3",
        "the maps do not compose: 1 maps to 3, which is not in the domain of {1 |-> 3, 2 |-> 3}",
        "2 is not an index of the sequence [3], whose length is 1",
        "-9223372036854775808 is not an index of the sequence [1], whose length is 1",
        "'dinter' needs at least one set, but has {}",
        "the power set of 21 elements is too large to be built; the limit is 20"};
    sp_muted = true;
    for (int i = 0; i < (int)(sizeof messages / sizeof *messages); i++)
        report(messages[i],
               sp_try(misuse, &i) == SP_EXIT_FAILED && strcmp(sp_last_error(), messages[i]) == 0);
}

int main(void) {
    bool sequences = true;
    for (int round = 0; round < ROUNDS; round++)
        sequences &= sequence_agrees(below(20));
    report("parts, reversal and replacement of sequences", sequences);
    test_maps();
    test_splits();
    test_records();
    test_shared_leaves();
    report("nothing is leaked", sp_heap_close() == 0);
    test_failures();
    sp_heap_close();
    return finish();
}
