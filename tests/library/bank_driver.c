/* Drives the library of bank.vdmsl, with that of depot.spec in the same program. */
#include "bank.h"
#include "depot.h"

#include "check.h"

#include <pthread.h>

static Bank *elsewhere;

static Bank_value *parsed(Bank *m, const char *text) {
    Bank_value *value;
    OK(Bank_value_parse(m, NULL, text, &value));
    return value;
}

static char *books(Bank *m) {
    Bank_value *value;
    char *text;
    OK(Bank_books(m, &value));
    OK(Bank_value_print(m, value, &text));
    Bank_value_release(value);
    return text;
}

static void expect(const Bank *m, Bank_status status, Bank_status wanted) {
    const char *message = Bank_message(m);
    CHECK(status == wanted);
    printf("%s: %.*s\n", Bank_status_name(status), (int)strcspn(message, "\n"), message);
}

static Bank_status rate(Bank *m, Bank_quote kind, const char *owner, int64_t *result) {
    CHECK(Bank_limit(m, NULL) == Bank_busy);
    OK(Bank_limit(elsewhere, result));
    if (strcmp(owner, "Eve") == 0)
        return Bank_fail(m, "no rate for Eve");
    *result = kind == Bank_k_Savings ? *result : *(int *)Bank_user_data(m);
    return Bank_ok;
}

static Bank_status review(Bank *m, Bank_value *account, Bank_value **result) {
    Bank_value *balance;
    int64_t amount;
    OK(Bank_value_field(m, account, "balance", &balance));
    OK(Bank_value_to_int(m, balance, &amount));
    *result = amount < 3 ? Bank_value_retain(account) : Bank_value_retain(balance);
    Bank_value_release(balance);
    return Bank_ok;
}

static Bank_status greeting(Bank *m, const char *name, const char **result) {
    (void)m;
    *result = *name != '\0' ? name : NULL;
    return Bank_ok;
}

static Bank_status pick(Bank *m, Bank_value *a, Bank_value *b, Bank_value **result) {
    (void)m;
    *result = Bank_value_retain(Bank_value_kind_of(a) == Bank_kind_int ? b : a);
    return Bank_ok;
}

static void output(Bank *m, const char *text, size_t length) {
    (void)m;
    printf("output: %.*s", (int)length, text);
}

static void check_supplied(Bank *m, int *current_rate) {
    int64_t balance;
    OK(Bank_open(m, 1, parsed(m, "mk_Account(\"Ann\", <Savings>, 0)")));
    OK(Bank_open(m, 2, parsed(m, "mk_Account(\"Bob\", <Current>, -5)")));
    OK(Bank_open(m, 3, parsed(m, "mk_Account(\"Eve\", <Current>, 0)")));
    OK(Bank_credit(m, 1, &balance));
    CHECK(balance == 105);
    char *before = books(m);
    expect(m, Bank_credit(m, 3, &balance), Bank_failed);
    *current_rate = 11;
    expect(m, Bank_credit(m, 2, &balance), Bank_failed);
    *current_rate = -1;
    expect(m, Bank_credit(m, 2, &balance), Bank_failed);
    expect(m, Bank_fill(m, 3), Bank_failed);
    expect(m, Bank_greeting(m, "", NULL), Bank_failed);
    expect(m, Bank_absent(m, 1, NULL), Bank_failed);
    expect(m, Bank_quit(m), Bank_failed);
    expect(m, Bank_open(m, 1, parsed(m, "mk_Account(\"Al\", <Current>, 0)")), Bank_failed);
    CHECK(is_text(books(m), before));
    free(before);
    OK(Bank_fill(m, 2));
}

static void check_arguments(Bank *m) {
    Bank_value *fields[] = {parsed(m, "\"Al\""), parsed(m, "<Savings>"), parsed(m, "-1")}, *value;
    int64_t number;
    expect(m, Bank_open(m, 1000, fields[0]), Bank_bad_argument);
    expect(m, Bank_open(m, 9, fields[0]), Bank_bad_argument);
    expect(m, Bank_rate(m, Bank_k_Closed, "", &number), Bank_bad_argument);
    expect(m, Bank_value_record(m, "Account", 3, fields, &value), Bank_bad_argument);
    expect(m, Bank_value_parse(m, "Id", "1000", &value), Bank_bad_argument);
    expect(m, Bank_value_parse(m, NULL, "[1, ", &value), Bank_bad_argument);
    OK(Bank_adder(m, 4, &value));
    OK(Bank_twice(m, value, 1, &number));
    CHECK(number == 9);
    OK(Bank_tester(m, &value));
    expect(m, Bank_twice(m, value, 1, &number), Bank_failed);
    char *text;
    expect(m, Bank_nul(m, &text), Bank_failed);
}

static void check_collections(Bank *m) {
    Bank_value *items[] = {parsed(m, "2"), parsed(m, "true"), parsed(m, "2"), parsed(m, "nil")};
    Bank_value *made, *part, *set;
    const char *name;
    size_t size;
    bool truth;
    int literal;
    OK(Bank_value_tuple(m, 2, items, &made));
    OK(Bank_picks(m, &part));
    OK(Bank_value_equal(m, made, part, &truth));
    CHECK(truth);
    OK(Bank_value_set(m, 1, &made, &set));
    OK(Bank_maybe(m, items[3], set, &part));
    OK(Bank_value_to_literal(m, part, &literal));
    OK(Bank_value_name(m, part, &name));
    CHECK(literal == Bank_k_nil && strcmp(name, "nil") == 0);
    expect(m, Bank_value_map(m, 2, items, &made), Bank_bad_argument);
    OK(Bank_value_map(m, 1, items, &made));
    OK(Bank_value_lookup(m, made, items[2], &part));
    OK(Bank_value_to_bool(m, part, &truth));
    CHECK(truth);
    expect(m, Bank_value_lookup(m, made, items[3], &part), Bank_no_result);
    OK(Bank_value_seq(m, 4, items, &made));
    OK(Bank_value_size(m, made, &size));
    OK(Bank_value_contains(m, made, set, &truth));
    CHECK(size == 4 && !truth);
    OK(Bank_value_item(m, made, 1, &part));
    CHECK(Bank_value_kind_of(part) == Bank_kind_bool);
    expect(m, Bank_value_item(m, made, 4, &part), Bank_bad_argument);
}

static void *recur(void *m) {
    int64_t depth;
    CHECK(Bank_depth(m, INT64_MAX, &depth) == Bank_failed);
    OK(Bank_depth(m, 100, &depth));
    return NULL;
}

static void check_small_stack(Bank *m) {
    pthread_attr_t attributes;
    pthread_t thread;
    OK(pthread_attr_init(&attributes));
    OK(pthread_attr_setstacksize(&attributes, 512 << 10));
    OK(pthread_create(&thread, &attributes, recur, m));
    OK(pthread_join(thread, NULL));
    OK(pthread_attr_destroy(&attributes));
}

/* While this instance is in a search, another makes one of its own. */
static Bank_status fee(Bank *m, int64_t n, int64_t *result) {
    Bank_value *value;
    CHECK(Bank_value_parse(m, NULL, "[", &value) == Bank_bad_argument && *Bank_message(m) != '\0');
    OK(Bank_notes(elsewhere, 100 - 5 * n, result));
    return Bank_ok;
}

static void check_searches(void) {
    Bank *m;
    int64_t n, starved = 0;
    OK(Bank_create(&m, &(Bank_options){.ext_fee = fee}));
    CHECK(Bank_cheapest(m, 50, &n) == Bank_ok && n == 11);
    size_t enough = 2 * Bank_memory_used(m) + (32 << 10);
    Bank_destroy(m);
    for (size_t limit = enough; Bank_create(&m, &(Bank_options){.memory_limit = limit}) == Bank_ok;
         limit -= limit / 16) {
        Bank_status status = Bank_bundles(m, 20, &n);
        CHECK(status == Bank_ok ? n == 4 : status == Bank_out_of_memory);
        starved += status != Bank_ok;
        status = Bank_notes(m, 20, &n);
        CHECK(status == Bank_ok ? n == 24 : status == Bank_out_of_memory);
        Bank_destroy(m);
    }
    Bank_destroy(m);
    CHECK(starved > 0);
}

int main(void) {
    int current_rate = 0;
    Bank *m;
    Depot *depot;
    Bank_options options = {.user_data = &current_rate,
                            .output = output,
                            .ext_rate = rate,
                            .ext_review = review,
                            .ext_greeting = greeting,
                            .ext_pick = pick};
    OK(Bank_create(&m, &options));
    OK(Bank_create(&elsewhere, NULL));
    OK(Depot_create(&depot, NULL));
    check_supplied(m, &current_rate);
    OK(Depot_note(depot, "between"));
    check_arguments(m);
    check_collections(m);
    check_small_stack(m);
    check_searches();
    CHECK(is_text(books(elsewhere), "{|->}"));
    Bank_destroy(m);
    Bank_destroy(elsewhere);
    Depot_destroy(depot);
    return 0;
}
