/* The pipeline, and what each verb does with its result. */
#include "config.h"

#include "compiler/cli/explore.h"
#include "compiler/cli/options.h"
#include "compiler/cli/output.h"
#include "compiler/cli/run.h"
#include "compiler/emit/emit.h"
#include "compiler/lower/lower.h"
#include "compiler/sema/disco/system.h"
#include "compiler/sema/pcm/chart.h"
#include "runtime/system.h"

enum { EXIT_INTERNAL_ERROR = 70 };

/* Returns the exit status for a problem with the command line or the system, or for none. */
static int complain(const char *problem) {
    if (problem == NULL)
        return SP_EXIT_OK;
    fprintf(stderr, "specc: error: %s\n", problem);
    return SP_EXIT_USAGE;
}

static int run_program(Arena *arena, const Options *options, const SpText *code) {
    char **argv = NEW_ARRAY(arena, char *, options->program_arguments.count + 2);
    argv[0] = (char *)LAST(options->input.files);
    EACH (i, options->program_arguments)
        argv[i + 1] = (char *)options->program_arguments.items[i];
    int status = SP_EXIT_OK;
    if (!options->use_cc && run_with_libtcc(code, argv, &status))
        return status;
    return complain(run_with_cc(arena, code, argv));
}

static int write_results(Arena *arena, const Model *model, const OutputFile *outputs,
                         size_t count) {
    for (size_t i = 0; i < count && outputs[i].path != NULL; i++)
        EACH (j, model->files)
            if (is_same_file(outputs[i].path, model->files.items[j]))
                return complain(
                    arena_format(arena, "the output '%s' is one of the inputs", outputs[i].path));
    return complain(write_outputs(arena, outputs, count));
}

static int write_library(const char *path, const Model *model, const IrProgram *program,
                         SpText *code) {
    const char *header_path = arena_format(program->arena, "%.*sh", (int)strlen(path) - 1, path);
    const char *slash = strrchr(header_path, '/'), *name = slash != NULL ? slash + 1 : header_path;
    if (strpbrk(name, "\"\\\n") != NULL)
        return complain(arena_format(program->arena, "C cannot include a header named '%s'", name));
    SpText header = {0};
    emit_library(code, &header, name, program);
    int status = write_results(program->arena, model,
                               (OutputFile[]){{path, code}, {header_path, &header}}, 2);
    sp_text_free(&header);
    return status;
}

/* Returns an exit status. */
static int translate(Diagnostics *diag, const Options *options, const Model *model,
                     IrProgram **program) {
    *program = lower_model(diag, model, &options->lowering);
    diag_flush(diag, stderr);
    if (diag->errors > 0)
        return SP_EXIT_REJECTED;
    const char *fault = run_passes(*program, &options->passes);
    if (fault != NULL)
        fprintf(stderr, "specc: internal error: %s\n", fault);
    return fault != NULL ? EXIT_INTERNAL_ERROR : SP_EXIT_OK;
}

typedef struct {
    Diagnostics *diag;
    const Options *options;
    const Model *model;
} Compilation;

static int generate(void *context, SpText *text) {
    const Compilation *compilation = context;
    IrProgram *program = NULL;
    int status = translate(compilation->diag, compilation->options, compilation->model, &program);
    if (status == SP_EXIT_OK)
        emit_program(text, program);
    return status;
}

static int explore_model(Diagnostics *diag, const Options *options, const Model *model,
                         SpText *text) {
    if (model->world == NULL && model->main->chart == NULL && options->program_arguments.count > 0)
        return complain("NAME=VALUE is for a creation's parameters and a PCM's extern functions");
    Options exploring = *options;
    exploring.lowering.explore = &options->exploring.bounds;
    const char *problem = NULL;
    int status = generate(&(Compilation){diag, &exploring, model}, text);
    if (status == SP_EXIT_OK)
        status = explore(&(Exploring){diag->arena, options, model, text, generate,
                                      &(Compilation){diag, options, model}},
                         &problem);
    return problem != NULL ? complain(problem) : status;
}

static int compile(Diagnostics *diag, const Options *options, const Model *model, SpText *text) {
    Arena *arena = diag->arena;
    IrProgram *program = NULL;
    int status = translate(diag, options, model, &program);
    if (status != SP_EXIT_OK)
        return status;
    if (program->is_library)
        return write_library(options->output, model, program, text);
    emit_program(text, program);
    if (options->verb == VERB_COMPILE && strstr(text->data, "\n#include <math.h>\n") != NULL)
        fputs("specc: note: the program uses MATH's trigonometry, so link it with -lm\n", stderr);
    return options->verb == VERB_RUN
               ? run_program(arena, options, text)
               : write_results(arena, model, &(OutputFile){options->output, text}, 1);
}

static int draw(Diagnostics *diag, const Options *options, const Model *model, SpText *text) {
    const char *problem = make_picture(diag, &options->picture, options->output, model, text);
    diag_flush(diag, stderr);
    if (problem != NULL || diag->errors > 0)
        return problem != NULL ? complain(problem) : SP_EXIT_USAGE;
    return write_results(diag->arena, model, &(OutputFile){options->output, text}, 1);
}

static int obey(Diagnostics *diag, const Options *options, const Model *model, SpText *text) {
    if (options->verb == VERB_CHECK)
        return SP_EXIT_OK;
    if (options->verb == VERB_EXPLORE)
        return explore_model(diag, options, model, text);
    if (options->verb == VERB_DRAW)
        return draw(diag, options, model, text);
    if (options->verb == VERB_FLATTEN && model->world != NULL) {
        print_flat_system(diag->arena, text, model->world);
        return write_results(diag->arena, model, &(OutputFile){options->output, text}, 1);
    }
    if ((options->verb == VERB_FLATTEN || options->lowering.library) && model->main->chart == NULL)
        return complain(arena_format(diag->arena, "%s takes a PCM, which '%s' is not",
                                     options->lowering.library ? "a library" : "'flatten'",
                                     model->main->unit->name.name));
    if (options->verb == VERB_COMPILE || options->verb == VERB_RUN)
        return compile(diag, options, model, text);
    if (options->verb == VERB_FLATTEN)
        print_flat_chart(text, model);
    else
        print_interface(diag->arena, text, model);
    return write_results(diag->arena, model, &(OutputFile){options->output, text}, 1);
}

static int run_specc(Context *context, char **argv, SpText *text) {
    Options options;
    const char *problem = parse_options(context->diag, argv, &options);
    if (problem != NULL)
        return complain(arena_format(context->arena, "%s\nTry 'specc --help'.", problem));
    if (options.verb == VERB_HELP || options.verb == VERB_VERSION) {
        sp_text_put(text, options.verb == VERB_HELP ? usage_text : PACKAGE_STRING "\n");
        return complain(write_outputs(context->arena, &(OutputFile){NULL, text}, 1));
    }
    const Model *model = sema_check(context, &options.input, &problem);
    diag_flush(context->diag, stderr);
    if (model == NULL)
        return complain(problem);
    return context->diag->errors > 0 ? SP_EXIT_REJECTED
                                     : obey(context->diag, &options, model, text);
}

int main(int argc, char **argv) {
    (void)argc;
    sp_stack_enlarge();
    Arena arena = {0};
    Diagnostics diag = {.arena = &arena};
    Context context = {&arena, .diag = &diag};
    SpText text = {0};
    int status = run_specc(&context, argv, &text);
    sp_text_free(&text);
    arena_free(&arena);
    return status;
}
