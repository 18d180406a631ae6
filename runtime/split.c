#include "runtime/split.h"

/* The ways to choose `k` of `n`. A count above every split's number is cut to 2^62. */
static int64_t sp_combinations(int64_t n, int64_t k) {
    const int64_t huge = INT64_C(1) << 62;
    int64_t count = 1;
    for (int64_t i = 1; i <= k && i <= n - k && count < huge; i++) {
        int64_t factor = n - i + 1;
        count = count / i > huge / factor ? huge : count / i * factor + count % i * factor / i;
    }
    return count < huge ? count : huge;
}

/* The size of the first part. `*number` becomes the split's rank among those of that size. */
static int64_t sp_first_size(int64_t size, int64_t *number) {
    for (int64_t i = 0; i < size; i++) {
        int64_t first = sp_split_point(size, i);
        int64_t count = first < size ? sp_combinations(size, first) : 0;
        if (*number < count)
            return first;
        *number -= count;
    }
    int64_t first = *number == 0 ? size : 0;
    *number = 0;
    return first;
}

SpRef sp_split(SpRef tree, int64_t number, bool first) {
    int64_t left = sp_size(tree), wanted = sp_first_size(left, &number);
    size_t width = tree->kind == SP_MAP ? 2 : 1;
    SpRef part =
        sp_tree_with_room((SpKind)tree->kind, width * (size_t)(first ? wanted : left - wanted));
    for (SpCursor entries = sp_cursor(tree); sp_more(&entries); entries.at += width, left--) {
        bool chosen = wanted > 0;
        if (chosen && number > 0) {
            int64_t with_it = sp_combinations(left - 1, wanted - 1);
            chosen = number < with_it;
            number -= chosen ? 0 : with_it;
        }
        wanted -= chosen;
        if (chosen != first)
            continue;
        for (size_t i = 0; i < width; i++)
            sp_retain_value(entries.at[i]);
        part = sp_tree_put(part, entries.at);
    }
    return part;
}
