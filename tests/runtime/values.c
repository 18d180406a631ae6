/* The runtime's values against plain arrays, under random changes with old versions kept. */
#include "runtime/heap.h"
#include "runtime/record.h"
#include "runtime/seq.h"
#include "runtime/set.h"
#include "tests/runtime/tap.h"

#include <string.h>

enum { KEYS = 6000, VERSIONS = 4, CHANGES = 60000, ABSENT = -1 };

typedef struct {
    SpRef object;
    int64_t model[KEYS];
    int64_t length;
} Version;

static Version versions[VERSIONS];

static bool map_agrees(const Version *version) {
    SpCursor entries = sp_cursor(version->object);
    size_t rank = 0;
    for (int64_t key = 0; key < KEYS; key++) {
        if (version->model[key] == ABSENT)
            continue;
        if (!sp_more(&entries) || unwrapped(sp_next(&entries)) != key ||
            unwrapped(sp_next(&entries)) != version->model[key] ||
            unwrapped(*sp_tree_entry(version->object, rank++)) != key)
            return false;
    }
    return !sp_more(&entries) && sp_size(version->object) == (int64_t)rank;
}

static void change_map(Version *version, int turn) {
    int64_t key = below(KEYS);
    SpValue entry[] = {wrapped(key), wrapped(turn)};
    bool shrinking = turn / (CHANGES / 4) % 2 == 1;
    if (below(20) < (shrinking ? 1 : 17)) {
        version->object = sp_tree_put(version->object, entry);
        version->model[key] = turn;
        return;
    }
    version->object = sp_tree_remove(version->object, entry[0]);
    version->model[key] = ABSENT;
    sp_release_value(entry[0]);
    sp_release_value(entry[1]);
}

static bool seq_agrees(const Version *version) {
    for (int64_t i = 0; i < version->length && i < sp_length(version->object); i++)
        if (unwrapped(sp_item(version->object, i + 1)) != version->model[i])
            return false;
    return sp_length(version->object) == version->length;
}

static void change_seq(Version *version, int turn) {
    int64_t *model = version->model, length = version->length, choice = below(length > 300 ? 3 : 6);
    if (choice < 2 && length > 0) {
        version->object = sp_trim(version->object, choice, 1 - choice);
        memmove(model, model + choice, (size_t)--version->length * sizeof *model);
    } else if (choice == 2 && length < 20) {
        version->object = sp_concat(sp_retain(version->object), version->object);
        memcpy(model + length, model, (size_t)length * sizeof *model);
        version->length *= 2;
    } else if (choice == 3) {
        version->object = sp_prepend(wrapped(turn), version->object);
        memmove(model + 1, model, (size_t)version->length++ * sizeof *model);
        model[0] = turn;
    } else if (choice > 3) {
        version->object = sp_append(version->object, wrapped(turn));
        model[version->length++] = turn;
    }
}

static bool versions_agree(SpRef empty, void (*change)(Version *, int),
                           bool (*agrees)(const Version *)) {
    bool passed = true;
    for (int i = 0; i < VERSIONS; i++) {
        versions[i] = (Version){.object = sp_retain(empty)};
        memset(versions[i].model, ABSENT, sizeof versions[i].model);
    }
    sp_release(empty);
    for (int turn = 0; turn < CHANGES; turn++) {
        Version *version = &versions[below(8) == 0 ? below(VERSIONS) : 0];
        change(version, turn);
        if (below(100) != 0)
            continue;
        Version *other = &versions[1 + below(VERSIONS - 1)];
        passed &= agrees(version) && agrees(other);
        sp_assign(&other->object, sp_retain(version->object));
        *other = *version;
    }
    for (int i = 0; i < VERSIONS; i++)
        sp_release(versions[i].object);
    return passed;
}

static void test_mixed_values(void) {
    SpValue mixed[] = {sp_real(2.5), sp_int(2), sp_real(2.0), sp_bool(true), sp_real(-0.5)};
    report("a set orders numbers by value", prints_as(sp_set(5, mixed), "{-0.5, 2, 2.5, true}"));
    SpValue maplet[] = {sp_ref(sp_string("a", 1)), sp_ref(sp_tuple(2, mixed))};
    report("a map prints with its tuples",
           prints_as(sp_tree_put(sp_tree_empty(SP_MAP), maplet), "{\"a\" |-> mk_(2.5, 2)}"));
    report("an integer is compared with a real exactly",
           sp_compare(sp_int(INT64_MAX), sp_real(9223372036854775808.0)) < 0);
}

static SpRef root;

static void visit_root(SpRefVisitor *visit) {
    visit(root);
}

/* The sequence gets an item that holds the sequence, in the buffer that they share. */
static void test_repair(void) {
    SpValue older = sp_ref(sp_append(sp_seq(0, NULL), wrapped(1)));
    sp_release(sp_append(sp_retain(older.as.ref), sp_ref(sp_tuple(1, &older))));
    root = sp_retain(wrapped(7).as.ref);
    sp_heap_repair(visit_root);
    report("a recount corrects a count that is too high", root->refs == 1);
    sp_release(root);
    report("and frees a cycle", sp_heap_close() == 0);
}

int main(void) {
    report("maps", versions_agree(sp_tree_empty(SP_MAP), change_map, map_agrees));
    test_mixed_values();
    report("nothing is leaked", sp_heap_close() == 0);
    report("sequences", versions_agree(sp_seq(0, NULL), change_seq, seq_agrees));
    sp_heap_close();
    wrapped(0);
    report("a leak is noticed", sp_heap_close() == 1);
    test_repair();
    return finish();
}
