#include "config.h"

#include "compiler/cli/picture.h"

#include "compiler/cli/graphviz.h"
#include "compiler/cli/output.h"
#include "compiler/draw/draw.h"

#include <errno.h>
#include <strings.h>

typedef struct {
    const char *name, *suffix;
    void (*write)(SpText *text, const Diagram *diagram);
    bool is_rendered;
} Format;

static const Format formats[] = {{"dot", "gv", write_dot, false},
                                 {"svg", "svg", write_dot, true},
                                 {"png", "png", write_dot, true},
                                 {"mermaid", "mmd", write_mermaid, false},
                                 {"plantuml", "puml", write_plantuml, false}};

/* What -T says, or else the suffix of the output; NULL if neither is there. */
static const char *format_word(const PictureOptions *options, const char *output) {
    const char *dot = output != NULL ? strrchr(output, '.') : NULL;
    if (options->format != NULL)
        return options->format;
    return dot != NULL && strchr(dot, '/') == NULL ? dot + 1 : NULL;
}

static const Format *find_format(const char *word) {
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (word == NULL || strcasecmp(word, formats[i].name) == 0 ||
            strcasecmp(word, formats[i].suffix) == 0)
            return &formats[i];
    return NULL;
}

const char *check_picture_options(Arena *arena, const PictureOptions *options, const char *output) {
    const char *choices = "dot, svg, png, mermaid or plantuml";
    if (options->units && options->trace != NULL)
        return "a picture is of '--units' or of a '--trace', not of both";
    if (options->trace != NULL && output != NULL && is_same_file(options->trace, output))
        return arena_format(arena, "the output '%s' is one of the inputs", output);
    if (find_format(format_word(options, output)) != NULL)
        return NULL;
    return options->format != NULL
               ? arena_format(arena, "'-T' takes %s, not '%s'", choices, options->format)
               : arena_format(arena, "the name '%s' tells no format; add '-T' with %s", output,
                              choices);
}

/* A typed ASM has no states to draw, but the PCMs that it drives have. */
static void draw_imported_charts(Diagram *diagram, const Model *model) {
    Map drawn = {0};
    EACH (i, model->machines) {
        const Machine *user = model->machines.items[i];
        for (size_t j = 0; user->chart == NULL && j < user->imports.count; j++) {
            const struct Chart *chart = user->imports.items[j]->chart;
            if (chart != NULL && map_get(&drawn, chart) == NULL)
                draw_chart(diagram, chart);
            map_put(diagram->arena, &drawn, chart, chart);
        }
    }
}

static const char *draw_states(Diagram *diagram, const Model *model) {
    if (model->world != NULL)
        draw_classes(diagram, model->world);
    else if (model->main->chart != NULL)
        draw_chart(diagram, model->main->chart);
    else
        draw_imported_charts(diagram, model);
    if (diagram->boxes.count > 0)
        return NULL;
    return arena_format(diagram->arena,
                        "'%s' has no statechart; name a PCM or a DisCo system with '--main', or "
                        "draw '--units' or a '--trace'",
                        model->main->unit->name.name);
}

static const char *draw_saved_trace(Diagram *diagram, Diagnostics *diag, const Model *model,
                                    const char *path) {
    bool is_standard = strcmp(path, "-") == 0;
    SpText bytes = {0};
    const char *problem = NULL;
    if (is_standard ? stream_read(stdin, &bytes) : file_read(path, &bytes))
        draw_trace(diagram, diag, model,
                   source_from_bytes(diag->arena, is_standard ? "<stdin>" : path,
                                     sp_text_string(&bytes), bytes.length));
    else
        problem = arena_format(diag->arena, "cannot read '%s': %s", path, strerror(errno));
    sp_text_free(&bytes);
    return problem;
}

const char *make_picture(Diagnostics *diag, const PictureOptions *options, const char *output,
                         const Model *model, SpText *picture) {
    const Format *format = find_format(format_word(options, output));
    Diagram diagram = {diag->arena, .kind = options->units           ? DIAGRAM_UNITS
                                            : options->trace != NULL ? DIAGRAM_SEQUENCE
                                                                     : DIAGRAM_STATES};
    const char *problem = NULL;
    if (options->units)
        draw_units(&diagram, model);
    else if (options->trace != NULL)
        problem = draw_saved_trace(&diagram, diag, model, options->trace);
    else
        problem = draw_states(&diagram, model);
    if (problem != NULL || diag->errors > 0)
        return problem;
    SpText text = {0};
    format->write(format->is_rendered ? &text : picture, &diagram);
    if (format->is_rendered)
        problem = run_graphviz(diag->arena, &text, format->name, picture);
    sp_text_free(&text);
    return problem;
}
