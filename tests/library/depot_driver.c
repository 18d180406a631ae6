/* Drives the library of depot.spec. */
#include "depot.h"

#include "check.h"

static Depot_value *parsed(Depot *m, const char *type, const char *text) {
    Depot_value *value;
    OK(Depot_value_parse(m, type, text, &value));
    return value;
}

/* Consumes `value`. */
static char *printed(Depot *m, Depot_value *value) {
    char *text;
    OK(Depot_value_print(m, value, &text));
    Depot_value_release(value);
    return text;
}

static Depot_status add(Depot *m, const char *crate, int64_t *count) {
    Depot_value *value = parsed(m, "Crate", crate);
    Depot_status status = Depot_add(m, value, count);
    Depot_value_release(value);
    return status;
}

static void expect(const Depot *m, Depot_status status, Depot_status wanted) {
    CHECK(status == wanted);
    printf("%s: %s\n", Depot_status_name(status), Depot_message(m));
}

static void check_plain_types(Depot *m) {
    Depot_Colour colour;
    char *text;
    double real;
    int64_t number;
    OK(Depot_after(m, Depot_k_blue, &colour));
    CHECK(colour == Depot_k_red);
    OK(Depot_shout(m, "n\xC3\xA9", 0x20AC, &text));
    CHECK(is_text(text, "n\xC3\xA9\xE2\x82\xAC"));
    OK(Depot_shout(m, "unwanted", '!', NULL));
    OK(Depot_half(m, 3, true, &real));
    CHECK(real == 2.5);
    expect(m, Depot_noted(m, "a", &number), Depot_no_result);
    OK(Depot_note(m, "a"));
    OK(Depot_noted(m, "a", &number));
    CHECK(number == 1 && *Depot_message(m) == '\0');
    expect(m, Depot_after(m, (Depot_Colour)3, &colour), Depot_bad_argument);
    expect(m, Depot_shout(m, "\xC3", '!', &text), Depot_bad_argument);
    CHECK(text == NULL);
    expect(m, Depot_shout(m, NULL, '!', &text), Depot_bad_argument);
    expect(m, Depot_shout(m, "", 0xD800, &text), Depot_bad_argument);
    expect(m, Depot_half(m, strtod("inf", NULL), true, &real), Depot_bad_argument);
    expect(m, Depot_grow(m, -1), Depot_bad_argument);
    CHECK(Depot_endless(m, 0, &number) == Depot_failed);
    CHECK(strstr(Depot_message(m), "the recursion of 'endless'") != NULL);
}

static void check_values(Depot *m) {
    Depot_value *fields[3], *crate, *part;
    int64_t number;
    OK(Depot_value_from_int(m, 7, &fields[0]));
    OK(Depot_value_literal(m, "green", &fields[1]));
    OK(Depot_value_from_string(m, "", &fields[2]));
    OK(Depot_value_record(m, "Crate", 3, fields, &crate));
    OK(Depot_value_field(m, crate, "label", &part));
    CHECK(is_text(printed(m, part), "\"\""));
    expect(m, Depot_value_field(m, crate, "size", &part), Depot_bad_argument);
    expect(m, Depot_value_record(m, "Crate", 2, fields, &part), Depot_bad_argument);
    Depot_value *swapped[] = {fields[1], fields[0], fields[2]};
    expect(m, Depot_value_record(m, "Crate", 3, swapped, &part), Depot_bad_argument);
    expect(m, Depot_value_to_int(m, crate, &number), Depot_bad_argument);
    expect(m, Depot_add(m, fields[0], NULL), Depot_bad_argument);
    expect(m, Depot_value_parse(m, "Crate", "Crate(51, red, \"\")", &part), Depot_bad_argument);
    OK(Depot_value_set(m, 2, fields, &part));
    expect(m, Depot_sum(m, part, &number), Depot_bad_argument);
    OK(Depot_sum(m, parsed(m, "Set(1..9)", "{1, 5, 9}"), &number));
    CHECK(number == 15);
    CHECK(is_text(printed(m, crate), "Crate(7, green, \"\")"));
}

static void check_instances(Depot *m) {
    Depot *other;
    Depot_value *all;
    int64_t count, weight;
    OK(Depot_create(&other, NULL));
    OK(add(m, "Crate(50, red, \"a\")", &count));
    OK(add(other, "Crate(1, blue, \"b\")", &count));
    OK(add(m, "Crate(45, red, \"c\")", &count));
    CHECK(count == 2);
    expect(m, add(m, "Crate(6, red, \"d\")", &count), Depot_failed);
    OK(Depot_weight(other, &weight));
    CHECK(weight == 1);
    OK(Depot_all(m, &all));
    expect(other, Depot_add(other, all, NULL), Depot_bad_argument);
    Depot_destroy(other);
    CHECK(is_text(printed(m, all), "[Crate(50, red, \"a\"), Crate(45, red, \"c\")]"));
}

/* What C holds outlives collections and repairs of the heap, and the rest does not pile up. */
static void check_lifetimes(Depot *m) {
    Depot_value *held, *cell;
    int64_t content;
    size_t most = 0;
    OK(Depot_cell(m, 42, &held));
    for (int i = 0; i < 10000; i++) {
        OK(Depot_cell(m, i, &cell));
        Depot_value_release(cell);
        CHECK(add(m, "Crate(50, red, \"too much\")", NULL) == Depot_failed);
        most = i < 5000 && Depot_memory_used(m) > most ? Depot_memory_used(m) : most;
    }
    CHECK(Depot_memory_used(m) < most + most / 2);
    OK(Depot_content_of(m, held, &content));
    CHECK(content == 42 && Depot_value_kind_of(held) == Depot_kind_object);
    CHECK(is_text(printed(m, held), "Cell#1"));
}

static int64_t first_roll(uint64_t seed) {
    Depot *m;
    int64_t number;
    OK(Depot_create(&m, &(Depot_options){.seed = seed}));
    OK(Depot_roll(m, &number));
    Depot_destroy(m);
    return number;
}

int main(void) {
    Depot *m;
    OK(Depot_create(&m, NULL));
    check_plain_types(m);
    check_values(m);
    check_instances(m);
    check_lifetimes(m);
    Depot_destroy(m);
    printf("rolls: %d %d\n", (int)first_roll(0), (int)first_roll(7));
    return 0;
}
