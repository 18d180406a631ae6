/* A program as the compiler describes one in VDM-SL, run through its prompt. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */

#include "runtime/control.h"
#include "runtime/native.h"
#include "runtime/seq.h"
#include "runtime/session.h"
#include "tests/runtime/tap.h"

#include <stdlib.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define TYPES(...) ((const SpType *const[]){__VA_ARGS__})

static const SpSite site = {"m", 1, 1, "", 0, 0, "it needs itself"};
static const SpSite ping_site = {"m", 2, 1, "", 0, 0, "endless"};
static const SpSite pong_site = {"m", 3, 1, "", 0, 0, "endless"};

static bool has_integer(void *state, const SpValue *values) {
    (void)state;
    return values[0].tag == SP_INT;
}

static bool is_not_empty(void *state, const SpValue *value) {
    (void)state;
    return value->tag != SP_REF || value->as.ref->count > 0;
}

static const SpType quotes = {
    .tag = SP_ENUM, .high = 2, .literals = (const char *const[]){"nil", "<A>", "<B>"}};
static const SpType any = {.name = "?", .read = sp_read_vdm};
static const SpType b = {.tag = SP_ENUM, .count = 1, .members = (const int64_t[]){2}};
static const SpType bit = {.tag = SP_INT, .high = 1};
static const SpType function = {.tag = SP_REF, .kind = SP_RECORD};
static const SpType pair = {.tag = SP_REF, .kind = SP_RECORD, .count = 2, .parts = TYPES(&b, &b)};
static const SpType map = {.tag = SP_REF, .kind = SP_MAP, .element = &bit, .range = &pair};
static const SpType nest = {.tag = SP_REF, .kind = SP_SEQ, .element = &nest, .recursive = true};

static const SpShape shapes[] = {
    {.name = "mk_R", .module = "M", .rank = 0, .arity = 1, .admits = has_integer},
    {.name = "mk_R", .module = "N", .rank = 1},
    {.name = "mk_S", .module = "N", .rank = 2}};

static const SpType record = {
    .tag = SP_REF, .kind = SP_RECORD, .count = 1, .shapes = (const SpShape *const[]){&shapes[1]}};
static const SpType mixed = {.name = "Mixed",
                             .count = 4,
                             .parts = TYPES(&function, &map, &nest, &b),
                             .read = sp_read_vdm,
                             .admits = is_not_empty};

typedef struct {
    SpValue x;
    SpWatch watch[1];
} State;

static SpValue values[2], measures[1];

static void start(void *state) {
    (void)state;
}

static SpValue identity(void *state, const SpValue *arguments) {
    (void)state;
    return sp_retain_value(arguments[0]);
}

/* Prints its argument and stores it, and then exits if that is a set. */
static SpValue store(void *state, const SpValue *arguments) {
    (void)state;
    sp_io_print(arguments, &site);
    sp_store(0, NULL, sp_retain_value(arguments[0]));
    sp_release_value(sp_exchange(&measures[0], wrapped(1)));
    if (sp_is_kind(arguments[0], SP_SET))
        sp_raise(sp_retain_value(arguments[0]), &site);
    sp_raise_again(sp_catch());
    sp_fail_if_raised();
    return sp_undefined();
}

static SpValue make_value(void *state, const SpValue *arguments) {
    (void)state, (void)arguments;
    return wrapped(7);
}

static SpValue value(void *state, const SpValue *arguments) {
    (void)state, (void)arguments;
    return sp_retain_value(sp_once(&values[0], make_value, &site));
}

static SpValue circle(void *state, const SpValue *arguments) {
    (void)state, (void)arguments;
    return sp_retain_value(sp_once(&values[1], circle, &site));
}

static int64_t pong(int32_t depth, int64_t left);

static int64_t ping(int32_t depth, int64_t left) {
    sp_check_chain(depth, &ping_site, "ping");
    return left == 0 ? 0 : 1 + pong(depth + 1, left - 1);
}

static int64_t pong(int32_t depth, int64_t left) {
    sp_check_chain(depth, &pong_site, "pong");
    return left == 0 ? 0 : 1 + ping(depth + 1, left - 1);
}

static SpValue descend(void *state, const SpValue *arguments) {
    (void)state;
    return sp_int(ping(0, arguments[0].as.integer));
}

static SpValue apply_itself(void *state, const SpValue *arguments) {
    (void)state;
    return sp_apply(1, arguments, &site);
}

static SpValue closure(void *state, const SpValue *arguments) {
    static const SpShape shape = {.name = "loop", .rank = 3, .code = apply_itself};
    SpValue made = sp_ref(sp_record(&shape, 0, NULL));
    return sp_as_bool(arguments[0]) ? apply_itself(state, &made) : made;
}

/* The first argument picks the native, and the second is the sequence of its arguments. */
static SpValue native(void *state, const SpValue *arguments) {
    static SpValue (*const natives[])(const SpValue *,
                                      const SpSite *) = {sp_io_printf,  sp_vdmutil_seq_of_char2val_,
                                                         sp_math_srand, sp_math_rand,
                                                         sp_io_write_,  sp_io_read_,
                                                         sp_io_ferror};
    (void)state;
    return natives[arguments[0].as.integer](((SpSeq *)arguments[1].as.ref)->items, &site);
}

static const SpStep steps[] = {
    {"id'", SP_QUERY, 1, TYPES(&any), &any, identity, NULL, NULL},
    {"store", SP_INITIALIZE, 1, TYPES(&mixed), NULL, store, NULL, NULL},
    {"N`pick", SP_ACTION, 1, TYPES(&record), NULL, identity, NULL, NULL},
    {"value", SP_QUERY, 0, NULL, &any, value, NULL, NULL},
    {"circle", SP_QUERY, 0, NULL, &any, circle, NULL, NULL},
    {"descend", SP_QUERY, 1, TYPES(&any), &any, descend, NULL, NULL},
    {"closure", SP_QUERY, 1, TYPES(&any), &any, closure, NULL, NULL},
    {"native", SP_QUERY, 2, TYPES(&any, &any), &any, native, NULL, NULL}};

static const SpProgram program = {
    .name = "M",
    .state_size = sizeof(State),
    .watch_offset = offsetof(State, watch),
    .locations = &(const SpLocation){.name = "x",
                                     .type = &any,
                                     .layout = &sp_array_layout,
                                     .cell = SP_CELL_VALUE,
                                     SP_ROOT(State, x)},
    .location_count = 1,
    .steps = steps,
    .step_count = COUNT(steps),
    .driver = &sp_call_driver,
    .enumerations = TYPES(&quotes),
    .start = start,
    .quotes = &quotes,
    .speaks_vdm = true,
    .shapes = (const SpShape *const[]){&shapes[0], &shapes[1], &shapes[2]},
    .shape_count = COUNT(shapes),
    .values = values,
    .value_count = COUNT(values),
    .measures = measures,
    .measure_count = COUNT(measures),
    .run_deep = sp_run_on_large_stack,
};

typedef struct {
    const char *title, *option, *input;
    const char *output; /* with the diagnostics, but not their excerpts or the notes of the step */
} Case;

static const Case cases[] = {
    {"literals", NULL,
     "id'([1, -2.5e0, 0x1F, 2.0, true, nil, <B>, 'a', '\\'', \"\\x41\\101\\u00e9\\e\\cA\", \"\"])\n"
     "M`id'({{}, {2, 1}, {1.5, ..., 4}, {|->}, {2 |-> 1, 1 |-> [mk_(1, 2)]}})\n"
     "id'([mk_R(1), mk_N`R(), mk_S(), mk_token(\"a\")]) -- a comment\n",
     "[1, -2.5, 31, 2, true, nil, <B>, 'a', '\\'', \"AA\xC3\xA9\\x1b\\x01\", []]\n"
     "{{}, {1, 2}, {2, 3, 4}, {|->}, {1 |-> [mk_(1, 2)], 2 |-> 1}}\n"
     "[mk_R(1), mk_R(), mk_S(), mk_token(\"a\")]\n"},
    {"bad literals", NULL,
     "id'(<C>)\nid'(mk_R(true))\nid'(mk_R())\nid'(mk_(1))\nid'({1 |-> 1, 1 |-> 2})\nid'(\"a\n"
     "id'(9223372036854775808)\nid'({1, ..., 1e18})\nid'('\\ud800')\nid'(x)\nid'(\nstore([])\n",
     "<stdin>:1:5: error: unknown quote '<C>'; did you mean '<A>'?\n"
     "<stdin>:2:5: error: these fields are outside the type R\n"
     "<stdin>:3:5: error: 'mk_R' takes 1 field\n"
     "<stdin>:4:5: error: a tuple has at least 2 fields\n"
     "<stdin>:5:15: error: this key has another value already\n"
     "<stdin>:6:7: error: the closing quote is missing\n"
     "<stdin>:7:5: error: 9223372036854775808 does not fit in 64 bits\n"
     "<stdin>:8:6: error: the range has too many elements to be built\n"
     "<stdin>:9:6: error: unknown escape\n"
     "<stdin>:10:5: error: expected a literal value, not 'x'\n"
     "<stdin>:11:5: error: expected a literal value at the end of the line\n"
     "<stdin>:12:7: error: [] is outside the type Mixed\n"},
    {"the values to draw", NULL, ":enabled\n",
     "store({0 |-> mk_(<B>, <B>)})\nstore({1 |-> mk_(<B>, <B>)})\nstore([[]])\nstore([[[]]])\n"
     "store(<B>)\nN`pick(mk_N`R())\n"},
    {"an exit takes the step back, and :undo prints nothing", NULL,
     "value()\nstore([1])\nstore({2})\n:state\nvalue\nstore([3])\n:undo\n:state\n:reset\n:state\n",
     "mk_(7)\n[1]{2}m:1:1: error: nothing traps the exit with the value {2}\n\nx = [1]\nmk_(7)\n"
     "[3]\nx = [1]\nx = undefined\n"},
    {"output is a comment in a trace", "--trace", "store(\"a\\nb\")\n",
     "-- a\n-- b\nstore(\"a\\nb\")  -- x = \"a\\nb\"\n"},
    {"and an object in JSON", "--json", "store({1 |-> mk_(2, 3), 4 |-> <A>})\n",
     "{\"step\": null, \"vars\": {\"x\": null}}\n{\"output\": \"{1 |-> mk_(2, 3), 4 |-> <A>}\"}\n"
     "{\"step\": \"store({1 |-> mk_(2, 3), 4 |-> <A>})\", "
     "\"vars\": {\"x\": [[1, [2, 3]], [4, \"<A>\"]]}}\n"},
    {"a value that needs itself", NULL, "circle\n", "m:1:1: error: it needs itself\n"},
    {"recursion", NULL, "descend(100000)\ndescend(-1)\nclosure(false)\nclosure(true)\n",
     "100000\nm:2:1: error: endless\nm:3:1: note: 'ping' calls 'pong'\n"
     "m:2:1: note: 'pong' calls 'ping' again\nloop\n"
     "m:1:1: error: the recursion through the function value 'loop' is too deep; it may never "
     "end\n"},
    {"printf", "--quiet",
     "native(0, [\"%s|%#s|%s|%#s|%5s|%-5s|%.2s|%2$S|%<s|%%%n\", "
     "[\"a\\tb\", \"ab\", [], mk_(1, 2), 1, <A>, 3.25]])\n"
     "native(0, [\"%d\", [1]])\nnative(0, [\"%s\", []])\nnative(0, [\"%\", []])\n",
     "\"a\tb\"|ab|\"\"|1, 2|    1|<A>  |3.|\"AB\"|\"ab\"|%\nundefined\n"
     "m:1:1: error: the format \"%d\" has an unknown conversion; %s prints a value of any type\n"
     "m:1:1: error: the format \"%s\" needs more values than []\n"
     "m:1:1: error: the format \"%\" has an unknown conversion; %s prints a value of any type\n"},
    {"text to a value", NULL,
     "native(1, [\"-- a\\n[1, /* b */\\r\\n mk_R(2)] -- c\\n\"])\nnative(1, [\"[[1], \"])\n"
     "native(1, [\"1 2\"])\n",
     "mk_(true, [1, mk_R(2)])\nmk_(false, nil)\nmk_(false, nil)\n"},
    {"the random numbers are VDMJ's", NULL,
     "native(2, [42])\nnative(3, [1000])\nnative(3, [1000])\nnative(3, [-1000000007])\n"
     "native(2, [-1])\nnative(3, [5])\n",
     "undefined\n833\n736\n647329529\nundefined\n5\n"},
    {"files", NULL,
     "native(4, [\"f\", \"a\", false])\nnative(4, [\"f\", \"b\", true])\nnative(5, [\"f\"])\n"
     "native(5, [\"g\"])\nnative(6, [])\n",
     "true\ntrue\nmk_(true, \"ab\")\nmk_(false, [])\n\"g (No such file or directory)\"\n"},
};

static void run_into(FILE *output, const Case *test) {
    FILE *input = fopen("input", "w");
    fputs(test->input, input);
    fclose(input);
    int out = dup(STDOUT_FILENO), err = dup(STDERR_FILENO);
    fflush(stdout);
    dup2(fileno(output), STDOUT_FILENO);
    dup2(fileno(output), STDERR_FILENO);
    if (freopen("input", "r", stdin) != NULL)
        sp_main(&program, 1 + (test->option != NULL), (char *[]){"m", (char *)test->option, NULL});
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    close(out);
    close(err);
}

static bool passes(const Case *test) {
    FILE *output = tmpfile();
    SpText text = {0};
    run_into(output, test);
    rewind(output);
    for (char line[256]; fgets(line, sizeof line, output) != NULL;)
        if (*line != ' ' && strstr(line, "note: in the") == NULL)
            sp_text_put(&text, line);
    fclose(output);
    bool same = strcmp(sp_text_string(&text), test->output) == 0;
    if (!same)
        fputs(sp_text_string(&text), stderr);
    sp_text_free(&text);
    return same;
}

int main(void) {
    char folder[] = "machine-XXXXXX";
    if (mkdtemp(folder) == NULL || chdir(folder) != 0)
        return 1;
    for (size_t i = 0; i < COUNT(cases); i++)
        report(cases[i].title, passes(&cases[i]));
    remove("input");
    remove("f");
    report("no other file is left", chdir("..") == 0 && rmdir(folder) == 0);
    return finish();
}
