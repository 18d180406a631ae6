/* The one door to Z3. The library is loaded when the first question needs it, and is spoken to in
 * SMT-LIB, so specc builds and runs without it. SPECC_Z3 may name the library's file. */
#include "config.h"

#include "compiler/sema/logic/formula.h"

#include <dlfcn.h>
#include <inttypes.h>
#include <stdlib.h>

/* In Z3's own units of work, so that the answer does not depend on the machine's speed. */
enum { RESOURCE_LIMIT = 2000000 };

typedef struct {
    bool tried, loaded;
    void *(*make_config)(void);
    void (*delete_config)(void *config);
    void *(*make_context)(void *config);
    void (*delete_context)(void *context);
    void (*set_error_handler)(void *context, void (*handler)(void *, int));
    const char *(*evaluate)(void *context, const char *script);
} Z3;

static bool find_function(void *library, const char *name, void *pointer) {
    void *symbol = library != NULL ? dlsym(library, name) : NULL;
    memcpy(pointer, &symbol, sizeof symbol);
    return symbol != NULL;
}

static const Z3 *load_z3(void) {
    static Z3 z3;
    static const char *const names[] = {"libz3.so.4", "libz3.so", "libz3.dylib"};
    if (z3.tried)
        return &z3;
    const char *chosen = getenv("SPECC_Z3");
    void *library = chosen != NULL && *chosen != '\0' ? dlopen(chosen, RTLD_LAZY) : NULL;
    for (size_t i = 0; chosen == NULL && library == NULL && i < COUNT_OF(names); i++)
        library = dlopen(names[i], RTLD_LAZY);
    z3.tried = true;
    z3.loaded = find_function(library, "Z3_mk_config", &z3.make_config) &&
                find_function(library, "Z3_del_config", &z3.delete_config) &&
                find_function(library, "Z3_mk_context", &z3.make_context) &&
                find_function(library, "Z3_del_context", &z3.delete_context) &&
                find_function(library, "Z3_set_error_handler", &z3.set_error_handler) &&
                find_function(library, "Z3_eval_smtlib2_string", &z3.evaluate);
    return &z3;
}

bool z3_is_available(void) {
    return load_z3()->loaded;
}

static void add_integer(SpText *text, int64_t integer) {
    sp_text_format(text, integer < 0 ? "(- %" PRIu64 ")" : "%" PRIu64,
                   integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer);
}

static void add_formula(SpText *text, const Formula *formula) {
    static const char *const heads[] = {"+",         "-",      "*",      "quotient",
                                        "remainder", "ite (=", "ite (<", "ite (= 1"};
    if (formula->kind == FORMULA_INTEGER) {
        add_integer(text, formula->integer);
    } else if (formula->kind == FORMULA_REAL) {
        /* Every double has an exact decimal form of this length. */
        bool negative = formula->real < 0;
        sp_text_format(text, "(%c 0.0 %.1074f)", negative ? '-' : '+',
                       negative ? -formula->real : formula->real + 0.0);
    } else if (formula->kind == FORMULA_UNKNOWN) {
        sp_text_format(text, "x%" PRId64, formula->integer);
    } else {
        sp_text_format(text, "(%s", heads[formula->kind]);
        for (int i = 0; i < 3 && formula->parts[i] != NULL; i++) {
            sp_text_put(text, " ");
            add_formula(text, formula->parts[i]);
            sp_text_put(text, formula->kind == FORMULA_IF && i == 0 ? ")" : "");
        }
        bool compares = formula->kind == FORMULA_EQUAL || formula->kind == FORMULA_LESS;
        sp_text_put(text, compares ? ") 1 0)" : ")");
    }
}

const char *z3_text(Arena *arena, const Formula *formula) {
    SpText text = {0};
    add_formula(&text, formula);
    return arena_take(arena, &text);
}

static const char *preamble(Arena *arena) {
    return arena_format(
        arena,
        "(set-option :rlimit %d)\n"
        "(set-option :pp.decimal true)\n(set-option :pp.decimal_precision 30)\n"
        "(define-fun quotient ((a Int) (b Int)) Int (ite (>= a 0) (div a b) (- (div (- a) b))))\n"
        "(define-fun remainder ((a Int) (b Int)) Int (ite (> b 0) (mod a b) (- (mod (- a) b))))\n",
        RESOURCE_LIMIT);
}

static const char *script_of(const Question *question) {
    SpText text = {0};
    EACH (i, question->unknowns) {
        const Type *type = question->unknowns.items[i].term->type;
        sp_text_format(&text, "(declare-const x%zu %s)\n", i,
                       type->kind == TYPE_REAL ? "Real" : "Int");
        if (type->kind == TYPE_REAL)
            continue;
        sp_text_put(&text, "(assert (<= ");
        add_integer(&text, type->low);
        sp_text_format(&text, " x%zu ", i);
        add_integer(&text, type->high);
        sp_text_put(&text, "))\n");
    }
    sp_text_put(&text, "(assert (= 1 ");
    add_formula(&text, question->formula);
    sp_text_put(&text, "))\n(check-sat)\n");
    return arena_take(question->expander.sema->arena, &text);
}

/* The reply is a Boolean, a number, or `(- number)`. */
void read_z3_value(Unknown *unknown, const char *reply) {
    bool negative = strncmp(reply, "(-", 2) == 0;
    const char *digits = reply + strcspn(reply, "0123456789");
    uint64_t magnitude = strcmp(reply, "true") == 0 ? 1 : strtoull(digits, NULL, 10);
    unknown->value = (int64_t)(negative ? 0 - magnitude : magnitude);
    unknown->real = (negative ? -1 : 1) * strtod(digits, NULL);
}

/* An error shows in the reply, which is then neither "sat" nor "unsat". */
static void ignore_error(void *context, int code) {
    (void)context, (void)code;
}

Answer run_z3(Arena *arena, const char *script, Strings constants, Strings *values) {
    const Z3 *z3 = load_z3();
    if (!z3->loaded)
        return UNDECIDED;
    void *config = z3->make_config(), *context = z3->make_context(config);
    z3->set_error_handler(context, ignore_error);
    const char *reply = z3->evaluate(context, arena_format(arena, "%s%s", preamble(arena), script));
    Answer answer = strcmp(reply, "unsat\n") == 0 ? NEVER_TRUE
                    : strcmp(reply, "sat\n") == 0 ? SOMETIMES_TRUE
                                                  : UNDECIDED;
    for (size_t i = 0; answer == SOMETIMES_TRUE && i < constants.count; i++) {
        reply = z3->evaluate(context,
                             arena_format(arena, "(eval %s :completion true)", constants.items[i]));
        PUSH(arena, *values, arena_string(arena, reply, strcspn(reply, "\n")));
    }
    z3->delete_context(context);
    z3->delete_config(config);
    return answer;
}

Answer ask_z3(Question *question) {
    Arena *arena = question->expander.sema->arena;
    Strings constants = {0}, values = {0};
    EACH (i, question->unknowns)
        PUSH(arena, constants, arena_format(arena, "x%zu", i));
    Answer answer = run_z3(arena, script_of(question), constants, &values);
    EACH (i, values)
        read_z3_value(&question->unknowns.items[i], values.items[i]);
    return answer;
}
