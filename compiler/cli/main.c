/* The pipeline, and what each verb does with its result. */
#include "config.h"

#include "compiler/cli/dependencies.h"
#include "compiler/cli/editor.h"
#include "compiler/cli/explore.h"
#include "compiler/cli/options.h"
#include "compiler/cli/output.h"
#include "compiler/cli/run.h"
#include "compiler/emit/emit.h"
#include "compiler/front/front.h"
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
    if (options->emitting.uses_editor)
        editor_start(arena);
    if (!options->use_cc && run_with_libtcc(code, argv, &status))
        return status;
    return complain(run_with_cc(arena, code, argv));
}

static int write_files(Arena *arena, const Model *model, const OutputFile *outputs, size_t count) {
    for (size_t i = 0; i < count; i++)
        EACH (j, model->files)
            if (outputs[i].path != NULL && is_same_file(outputs[i].path, model->files.items[j]))
                return complain(
                    arena_format(arena, "the output '%s' is one of the inputs", outputs[i].path));
    return complain(write_outputs(arena, outputs, count));
}

static int write_results(Arena *arena, const Options *options, const Model *model,
                         const OutputFile *outputs, size_t count) {
    if (!options->dependencies.wanted)
        return write_files(arena, model, outputs, count);
    SpText rule = {0};
    OutputFile *all = NEW_ARRAY(arena, OutputFile, count + 1);
    all[0] = (OutputFile){write_dependencies(arena, &rule, options, model, outputs, count), &rule};
    memcpy(all + 1, outputs, count * sizeof *outputs);
    int status = outputs[0].path != NULL && strcmp(all[0].path, outputs[0].path) == 0
                     ? complain("the rule of '-MD' and the output would be one file")
                     : write_files(arena, model, all, count + 1);
    sp_text_free(&rule);
    return status;
}

static int write_library(const Options *options, const Model *model, const IrProgram *program,
                         SpText *code) {
    const char *path = options->output;
    const char *header_path = arena_format(program->arena, "%.*sh", (int)strlen(path) - 1, path);
    const char *slash = strrchr(header_path, '/'), *name = slash != NULL ? slash + 1 : header_path;
    if (strpbrk(name, "\"\\\n") != NULL)
        return complain(arena_format(program->arena, "C cannot include a header named '%s'", name));
    SpText header = {0};
    if (program->is_hosted)
        emit_hosted_library(code, &header, program);
    else
        emit_library(code, &header, name, program);
    if (program->has_lines)
        finish_lines(program->arena, code, path);
    int status = write_results(program->arena, options, model,
                               (OutputFile[]){{path, code}, {header_path, &header}}, 2);
    if (status == SP_EXIT_OK && strstr(code->data, "\n#include <math.h>\n") != NULL)
        fputs("specc: note: the library uses MATH's trigonometry, so link it with -lm\n", stderr);
    sp_text_free(&header);
    return status;
}

/* Returns an exit status. */
static int translate(Diagnostics *diag, const Options *options, const Model *model,
                     IrProgram **program) {
    LowerOptions lowering = options->lowering;
    lowering.hosted &= !options->is_firmware && model->main->chart == NULL;
    lowering.library &= !lowering.hosted;
    *program = lower_model(diag, model, &lowering);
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
        emit_program(text, program, &(EmitOptions){0});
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
    if (program->is_library || program->is_hosted)
        return write_library(options, model, program, text);
    emit_program(text, program, &options->emitting);
    if (program->has_lines)
        finish_lines(arena, text, output_name(arena, options, options->output));
    if (options->verb == VERB_COMPILE && strstr(text->data, "\n#include <math.h>\n") != NULL)
        fputs("specc: note: the program uses MATH's trigonometry, so link it with -lm\n", stderr);
    return options->verb == VERB_RUN
               ? run_program(arena, options, text)
               : write_results(arena, options, model, &(OutputFile){options->output, text}, 1);
}

static int draw(Diagnostics *diag, const Options *options, const Model *model, SpText *text) {
    const char *problem = make_picture(diag, &options->picture, options->output, model, text);
    diag_flush(diag, stderr);
    if (problem != NULL || diag->errors > 0)
        return problem != NULL ? complain(problem) : SP_EXIT_USAGE;
    return write_results(diag->arena, options, model, &(OutputFile){options->output, text}, 1);
}

static const char *library_refusal(const Options *options, const Model *model) {
    if (options->is_firmware && (model->world != NULL || model->main->module != NULL))
        return "firmware takes a PCM or a TASM";
    return model->world != NULL ? "a library takes a PCM, a TASM or a VDM-SL module" : NULL;
}

static int flatten(Context *context, const Options *options, const Model *model, SpText *text) {
    if (model->world != NULL)
        print_flat_system(context->arena, text, model);
    else if (model->main->module != NULL)
        print_flat_module(context, text, model);
    else if (model->main->chart != NULL)
        print_flat_chart(text, model);
    else
        return complain(arena_format(context->arena,
                                     "'flatten' takes VDM-SL, DisCo or a PCM, which '%s' is not",
                                     model->main->unit->name.name));
    diag_flush(context->diag, stderr);
    if (context->diag->errors > 0)
        return SP_EXIT_REJECTED;
    return write_results(context->arena, options, model, &(OutputFile){options->output, text}, 1);
}

/* A few faults depend on what the main unit comes to need, and so show only in the lowering. A
 * VDM-SL module has none of those, and a system without a creation has nothing to lower. */
static int check_whole(Diagnostics *diag, const Model *model) {
    if (model->main != NULL && model->main->module == NULL &&
        (model->world == NULL || model->world->creation != NULL))
        lower_model(diag, model, &(LowerOptions){0});
    diag_flush(diag, stderr);
    return diag->errors > 0 ? SP_EXIT_REJECTED : SP_EXIT_OK;
}

static int obey(Context *context, const Options *options, const Model *model, SpText *text) {
    Diagnostics *diag = context->diag;
    if (options->verb == VERB_CHECK)
        return check_whole(diag, model);
    if (options->verb == VERB_FLATTEN)
        return flatten(context, options, model, text);
    if (options->verb == VERB_EXPLORE)
        return explore_model(diag, options, model, text);
    if (options->verb == VERB_DRAW)
        return draw(diag, options, model, text);
    if (options->lowering.library && library_refusal(options, model) != NULL)
        return complain(arena_format(diag->arena, "%s, which '%s' is not",
                                     library_refusal(options, model),
                                     model->main->unit->name.name));
    if (options->verb == VERB_COMPILE || options->verb == VERB_RUN)
        return compile(diag, options, model, text);
    print_interface(diag->arena, text, model);
    return write_results(diag->arena, options, model, &(OutputFile){options->output, text}, 1);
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
    options.emitting.uses_editor =
        options.verb == VERB_RUN && options.input.commands.count == 0 && editor_load();
    const Model *model = sema_check(context, &options.input, &problem);
    diag_flush(context->diag, stderr);
    if (model == NULL)
        return complain(problem);
    return context->diag->errors > 0 ? SP_EXIT_REJECTED : obey(context, &options, model, text);
}

int main(int argc, char **argv) {
    (void)argc;
    sp_stack_enlarge();
    Arena arena = {0};
    Diagnostics diag = {.arena = &arena};
    Context context = {&arena, &diag, .parsers = &all_parsers};
    SpText text = {0};
    int status = run_specc(&context, argv, &text);
    sp_text_free(&text);
    arena_free(&arena);
    return status;
}
