/* Where a postcondition does not say what its result is made of, that is most often its inputs. */
#include "runtime/unknown.h"

#include <stdlib.h>

enum { SP_MOST_GUESSES = 4096, SP_DEEPEST_GUESS = 8 };

static int sp_by_value(const void *first, const void *second) {
    return sp_compare(*(const SpValue *)first, *(const SpValue *)second);
}

/* Adds the parts of a collection as a sequence, ascending and descending. */
static SpRef sp_guess_orders(SpRef guesses, SpRef collection) {
    SpValues items = {0};
    for (SpCursor each = sp_cursor(collection); sp_more(&each);)
        sp_values_push(&items, sp_retain_value(sp_next(&each)));
    if (items.count > 1)
        qsort(items.items, items.count, sizeof(SpValue), sp_by_value);
    SpRef ascending = sp_seq(items.count, items.items);
    items.count = 0;
    sp_values_free(&items);
    guesses = sp_insert(guesses, sp_ref(sp_reverse(ascending)));
    return sp_insert(guesses, sp_ref(ascending));
}

static SpRef sp_guess_parts(SpRef guesses, SpValue value, int depth) {
    if (sp_size(guesses) >= SP_MOST_GUESSES || sp_set_has(value, guesses))
        return guesses;
    guesses = sp_insert(guesses, sp_retain_value(value));
    if (value.tag != SP_REF || depth == SP_DEEPEST_GUESS)
        return guesses;
    for (SpCursor parts = sp_cursor(value.as.ref); sp_more(&parts); sp_steps_taken++)
        guesses = sp_guess_parts(guesses, sp_next(&parts), depth + 1);
    bool is_listed = sp_is_kind(value, SP_SEQ) || sp_is_kind(value, SP_SET);
    return is_listed && depth <= 1 ? sp_guess_orders(guesses, value.as.ref) : guesses;
}

/* `joined` gets the items of sequences and the other inputs, for a merge or an insertion. */
static SpRef sp_guess_inputs(SpRef guesses, SpRef inputs, SpRef *joined) {
    for (SpCursor each = sp_cursor(inputs); sp_more(&each);) {
        SpValue input = sp_next(&each);
        if (sp_set_has(input, guesses) && input.tag == SP_REF)
            continue;
        guesses = sp_guess_parts(guesses, input, 0);
        *joined = sp_is_kind(input, SP_SEQ) ? sp_concat(*joined, sp_retain(input.as.ref))
                                            : sp_append(*joined, sp_retain_value(input));
    }
    return guesses;
}

SpRef sp_guesses(void) {
    if (sp_solver->inputs == NULL) {
        SpRef joined = sp_seq(0, NULL), guesses = sp_set(0, NULL);
        for (size_t i = SP_SOUGHT; i < sp_solver->count; i++)
            if (sp_solver->unknowns[i].role == SP_AS_RULE &&
                sp_solver->unknowns[sp_solver->unknowns[i].owner].role == SP_AS_RESULT)
                guesses = sp_guess_inputs(guesses, sp_solver->unknowns[i].key.as.ref, &joined);
        guesses = sp_guess_inputs(guesses, sp_solver->goal[SP_GOAL_INPUTS].as.ref, &joined);
        sp_solver->inputs = sp_guess_orders(guesses, joined);
        sp_release(joined);
    }
    return sp_solver->inputs;
}

SpRef sp_guesses_of(SpValue type) {
    SpRef fitting = sp_set(0, NULL);
    for (SpCursor each = sp_cursor(sp_guesses()); sp_more(&each);) {
        SpValue guess = sp_next(&each);
        if (sp_is_of_sort(guess, type))
            fitting = sp_insert(fitting, sp_retain_value(guess));
    }
    return fitting;
}

SpValue sp_search_inputs(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_ref(sp_guesses_of(arguments[0]));
}

SpValue sp_search_numbers(const SpValue *arguments, const SpSite *site) {
    SpRef numbers = sp_set(0, NULL);
    SpValues waiting = {0};
    (void)site;
    for (sp_values_push(&waiting, arguments[0]); waiting.count > 0;
         sp_steps_taken += sp_step_cost) {
        SpValue value = waiting.items[--waiting.count];
        if (sp_is_number(value))
            numbers = sp_insert(numbers, value);
        if (value.tag == SP_REF)
            for (SpCursor parts = sp_cursor(value.as.ref); sp_more(&parts);)
                sp_values_push(&waiting, sp_next(&parts));
    }
    sp_values_free(&waiting);
    int64_t other = 1;
    while (sp_set_has(sp_int(other), numbers))
        other++;
    return sp_ref(sp_insert(numbers, sp_int(other)));
}

SpRef sp_left_in_bag(size_t seq) {
    SpRef bag = sp_fact(seq, SP_FACT_BAG).as.ref, left = sp_set(0, NULL);
    int64_t length = sp_length(bag), copies = 0;
    for (int64_t i = 1; i <= length; i++) {
        SpValue item = sp_item(bag, i);
        copies++;
        if (i < length && sp_equal(item, sp_item(bag, i + 1)))
            continue;
        for (int64_t j = 1; j <= length; j++, sp_steps_taken++)
            copies -= sp_equal(item, sp_partial(sp_unknown_part(seq, sp_int(j))));
        if (copies > 0)
            left = sp_insert(left, sp_retain_value(item));
        copies = 0;
    }
    return left;
}
