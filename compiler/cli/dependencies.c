#include "compiler/cli/dependencies.h"

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

static const char *with_suffix(Arena *arena, const char *path, const char *suffix) {
    const char *dot = strrchr(base_name(path), '.');
    return arena_format(arena, "%.*s%s", (int)(dot != NULL ? (size_t)(dot - path) : strlen(path)),
                        path, suffix);
}

const char *output_name(Arena *arena, const Options *options, const char *path) {
    return is_standard_output(path)
               ? with_suffix(arena, base_name(LAST(options->input.files)), ".c")
               : path;
}

static void put_escaped(SpText *rule, const char *path) {
    for (; *path != '\0'; path++) {
        sp_text_put(rule, *path == '$' ? "$" : strchr(" \t#:", *path) != NULL ? "\\" : "");
        sp_text_add(rule, path, 1);
    }
}

const char *write_dependencies(Arena *arena, SpText *rule, const Options *options,
                               const Model *model, const OutputFile *outputs, size_t count) {
    const DependencyOptions *wishes = &options->dependencies;
    sp_text_put(rule, wishes->target != NULL ? wishes->target : "");
    for (size_t i = 0; i < count && wishes->target == NULL; i++) {
        sp_text_put(rule, i > 0 ? " " : "");
        put_escaped(rule, output_name(arena, options, outputs[i].path));
    }
    sp_text_put(rule, ":");
    EACH (i, model->files) {
        sp_text_put(rule, i > 0 ? " \\\n " : " ");
        put_escaped(rule, model->files.items[i]);
    }
    sp_text_put(rule, "\n");
    for (size_t i = 1; i < model->files.count && wishes->has_phonies; i++) {
        put_escaped(rule, model->files.items[i]);
        sp_text_put(rule, ":\n");
    }
    return wishes->path != NULL
               ? wishes->path
               : with_suffix(arena, output_name(arena, options, outputs[0].path), ".d");
}
