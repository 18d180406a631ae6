#include "config.h"

#include "compiler/cli/run.h"

#ifdef HAVE_LIBTCC

#include <libtcc.h>
#include <string.h>

/* If libtcc fails, cc gets its turn, and says what is wrong if that fails too. */
static void ignore_message(void *context, const char *message) {
    (void)context, (void)message;
}

static bool relocate(TCCState *tcc) {
#ifdef TCC_RELOCATE_AUTO
    return tcc_relocate(tcc, TCC_RELOCATE_AUTO) >= 0; /* NOLINT(performance-no-int-to-ptr) */
#else
    return tcc_relocate(tcc) >= 0;
#endif
}

bool run_with_libtcc(const SpText *code, char **argv, int *status) {
    /* Never deleted: the program's static variables live in it until the process ends. */
    static TCCState *tcc;
    tcc = tcc_new();
    if (tcc == NULL)
        return false;
    tcc_set_error_func(tcc, NULL, ignore_message);
    bool needs_libm = strstr(code->data, "\n#include <math.h>\n") != NULL;
    if (tcc_set_output_type(tcc, TCC_OUTPUT_MEMORY) < 0 ||
        (needs_libm && tcc_add_library(tcc, "m") < 0) || tcc_compile_string(tcc, code->data) < 0 ||
        !relocate(tcc))
        return false;
    void *symbol = tcc_get_symbol(tcc, "main");
    int (*entry)(int, char **) = NULL;
    if (symbol == NULL)
        return false;
    memcpy(&entry, &symbol, sizeof entry);
    int argc = 0;
    while (argv[argc] != NULL)
        argc++;
    *status = entry(argc, argv);
    return true;
}

#else

bool run_with_libtcc(const SpText *code, char **argv, int *status) {
    (void)code, (void)argv;
    *status = 0;
    return false;
}

#endif
