/* A libFuzzer target: parses and checks its input, and compiles what is accepted.
 * FUZZ_FILE names a scratch file, whose ending chooses the parser. */
#include "compiler/emit/emit.h"
#include "compiler/front/front.h"
#include "compiler/lower/lower.h"
#include "compiler/opt/passes.h"
#include "compiler/sema/sema.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void compile(Diagnostics *diag, const Model *model) {
    IrProgram *program = lower_model(diag, model, &(LowerOptions){0});
    if (diag->errors > 0)
        return;
    const char *fault = run_passes(program, &(PassOptions){.optimise = true});
    if (fault != NULL) {
        fprintf(stderr, "internal error: %s\n", fault);
        abort();
    }
    SpText code = {0};
    emit_program(&code, program, &(EmitOptions){.links_runtime = true});
    sp_text_free(&code);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = getenv("FUZZ_FILE"), *problem = NULL;
    if (path == NULL)
        abort();
    remove(path); /* a file system may send to the disk at once what replaces a file's content */
    FILE *file = fopen(path, "wb");
    if (file == NULL || fwrite(data, 1, size, file) != size || fclose(file) != 0)
        abort();
    Arena arena = {0};
    Diagnostics diag = {.arena = &arena};
    Context context = {&arena, &diag, .parsers = &all_parsers};
    SemaInput input = {.files = {&path, 1}, .needs_main = true};
    const Model *model = sema_check(&context, &input, &problem);
    if (model != NULL && diag.errors == 0)
        compile(&diag, model);
    arena_free(&arena);
    return 0;
}
