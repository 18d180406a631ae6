/* tree.spec by hand. */
#include "../job.h"

typedef struct Tree {
    int64_t key, count;
    struct Tree *left, *right;
} Tree;

static Tree **place_of(Tree **place, int64_t key) {
    while (*place != NULL && (*place)->key != key)
        place = key < (*place)->key ? &(*place)->left : &(*place)->right;
    return place;
}

static void add(Tree **root, int64_t key) {
    Tree **place = place_of(root, key);
    if (*place == NULL) {
        *place = need(malloc(sizeof **place));
        **place = (Tree){key, 0, NULL, NULL};
    }
    (*place)->count++;
}

static int64_t run(int64_t operations) {
    static Tree *root;
    static int64_t seed = 1, sum;
    if (root == NULL)
        add(&root, 131072);
    for (int64_t done = 0; done < operations; done++) {
        if (done % 4 == 0) {
            add(&root, seed / 8192);
        } else {
            const Tree *found = *place_of(&root, seed / 8192);
            sum += found != NULL ? found->count : 0;
        }
        seed = next_seed(seed);
    }
    return sum;
}
