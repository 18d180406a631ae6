/* Reads the given files, and then the files that their imports name. */
#include "config.h"

#include "compiler/sema/checker.h"
#include "compiler/syntax/chart.h"
#include "compiler/syntax/disco.h"
#include "compiler/syntax/parsers.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

void register_source(Sema *sema, Source *source) {
    source->order = sema->sources.count;
    PUSH(sema->arena, sema->sources, source);
}

Source *command_source(Sema *sema, size_t index) {
    while (sema->command_sources.count <= index) {
        const char *text = sema->input->commands.items[sema->command_sources.count];
        Source *source = source_from_bytes(sema->arena, "<-e>", text, strlen(text));
        source->first_line = (uint32_t)sema->command_sources.count + 1;
        register_source(sema, source);
        PUSH(sema->arena, sema->command_sources, source);
    }
    return sema->command_sources.items[index];
}

void register_unit(Sema *sema, const Unit *unit) {
    Machine *module = unit->kind == UNIT_MODULE ? gather_module(sema, unit) : NULL;
    if (unit->kind == UNIT_MODULE && module == NULL)
        return;
    const Global *earlier = find_global(sema, unit->name.name);
    if (earlier != NULL && !unit->is_file && !earlier->unit->is_file) {
        report_redefinition(sema->diag, unit->name, earlier->unit->name);
        return;
    }
    Global *global = NEW(sema->arena, Global, .unit = unit, .machine = module);
    /* A file's machine gives way to a unit that is named like the file. */
    if (earlier == NULL || !unit->is_file)
        map_put(sema->arena, &sema->globals, unit->name.name, global);
    PUSH(sema->arena, sema->global_list, global);
    if (unit->disco != NULL)
        register_disco_unit(sema, global);
}

/* Whether this is the first time that the file is asked for, under any name. */
static bool is_new_file(Sema *sema, const char *path) {
    char *real = realpath(path, NULL);
    const char *key = real != NULL ? arena_string(sema->arena, real, strlen(real)) : path;
    free(real);
    if (map_get_text(&sema->files, key) != NULL)
        return false;
    map_put_text(sema->arena, &sema->files, key, key);
    return true;
}

/* Returns NULL, or why the file cannot be read. */
static const char *load_file(Sema *sema, const char *path, bool *intact) {
    if (!is_new_file(sema, path))
        return NULL;
    Source *source = source_read(sema->arena, path);
    if (source == NULL)
        return arena_format(sema->arena, "cannot read '%s': %s", path, strerror(errno));
    register_source(sema, source);
    PUSH(sema->arena, sema->model->files, path);
    if (sema->given_sources == 0)
        sema->last_given = source;
    size_t first = sema->units.count;
    *intact &= sema->context->parsers->file(sema->context, source, &sema->units);
    for (size_t i = first; i < sema->units.count; i++)
        if (sema->units.items[i]->kind != UNIT_IMPORT)
            register_unit(sema, sema->units.items[i]);
    return NULL;
}

static const char *find_file(Sema *sema, Word word) {
    static const char *const suffixes[] = {"spec", "vdmsl"};
    const char *importer = word.span.source->path, *slash = strrchr(importer, '/');
    const char *folder =
        arena_string(sema->arena, importer, slash != NULL ? (size_t)(slash - importer) + 1 : 0);
    for (size_t i = 0; i <= sema->input->folders.count; i++) {
        if (i > 0)
            folder = arena_format(sema->arena, "%s/", sema->input->folders.items[i - 1]);
        for (size_t j = 0; j < COUNT_OF(suffixes); j++) {
            const char *path = arena_format(sema->arena, "%s%s.%s", folder, word.name, suffixes[j]);
            if (access(path, F_OK) == 0)
                return path;
        }
    }
    return NULL;
}

static void load_import(Sema *sema, Word word, bool *intact) {
    if (find_global(sema, word.name) != NULL || map_get(&sema->modules, word.name) != NULL)
        return;
    const char *path = find_file(sema, word);
    if (path == NULL) {
        expect_library(sema, word.name);
        return;
    }
    const char *problem = load_file(sema, path, intact);
    if (problem != NULL) {
        diag_error(sema->diag, word.span, "%s", problem);
        *intact = false;
    }
    map_put(sema->arena, &sema->modules, word.name, path);
}

static void load_chart_imports(Sema *sema, const ChartItem *item, bool *intact) {
    if (item->kind == CHART_IMPORT)
        EACH (i, item->names)
            load_import(sema, item->names.items[i], intact);
    EACH (i, item->items)
        load_chart_imports(sema, item->items.items[i], intact);
}

/* A creation needs its system, and the creations whose procedures it calls. */
static void load_disco_imports(Sema *sema, const DiscoItem *item, bool *intact) {
    const Expr *callee = item->kind == DISCO_CALL ? item->expr : NULL;
    while (callee != NULL && callee->parts.count > 0)
        callee = callee->parts.items[0];
    Word word = item->kind == DISCO_IMPORT     ? item->name
                : item->kind == DISCO_CREATION ? item->path.items[0]
                : callee != NULL && callee->span.end < item->span.end &&
                        callee->span.source->text[callee->span.end] == '.'
                    ? callee->word
                    : (Word){0};
    if (word.name != NULL && find_disco_unit(sema, word.name) == NULL)
        load_import(sema, word, intact);
    EACH (i, item->items)
        load_disco_imports(sema, item->items.items[i], intact);
    EACH (i, item->otherwise)
        load_disco_imports(sema, item->otherwise.items[i], intact);
}

/* An actual names modules without importing them. */
static void load_qualifiers(Sema *sema, Span actual, bool *intact) {
    Mentions mentions =
        sema->context->parsers->vdm_mentions(sema->context, actual.source->text, actual);
    EACH (i, mentions) {
        Word word = mentions.items[i].word;
        size_t length = strcspn(word.name, "`"), prefix = strncmp(word.name, "mk_", 3) == 0 ? 3 : 0;
        if (word.name[length] != '`')
            continue;
        word.name =
            name_intern(sema->arena, &sema->context->names, word.name + prefix, length - prefix);
        load_import(sema, word, intact);
    }
}

static bool instantiates(const ModuleSyntax *module, Name name) {
    EACH (i, module->instantiations)
        if (module->instantiations.items[i].name.name == name)
            return true;
    return false;
}

static void load_module_imports(Sema *sema, const ModuleSyntax *module, bool *intact) {
    EACH (i, module->instantiations) {
        const Instantiation *instantiation = &module->instantiations.items[i];
        load_import(sema, instantiation->generic, intact);
        for (size_t j = 0; j < instantiation->actuals.count && *intact; j++)
            load_qualifiers(sema, instantiation->actuals.items[j].text, intact);
    }
    EACH (i, module->imports)
        if (!instantiates(module, module->imports.items[i].module.name))
            load_import(sema, module->imports.items[i].module, intact);
}

static void load_imports(Sema *sema, const Unit *unit, bool *intact) {
    if (unit->kind == UNIT_IMPORT)
        EACH (i, unit->literals)
            load_import(sema, unit->literals.items[i], intact);
    if (unit->kind == UNIT_INSTANCE)
        load_import(sema, unit->type->name, intact);
    EACH (i, unit->components)
        load_import(sema, unit->components.items[i].machine, intact);
    if (unit->kind == UNIT_CHART)
        load_chart_imports(sema, unit->chart, intact);
    if (unit->disco != NULL)
        load_disco_imports(sema, unit->disco, intact);
    if (unit->kind == UNIT_MODULE)
        load_module_imports(sema, unit->module, intact);
    if (unit->kind != UNIT_MACHINE)
        return;
    EACH (i, unit->items)
        if (unit->items.items[i]->kind == ITEM_IMPORT)
            EACH (j, unit->items.items[i]->names)
                load_import(sema, unit->items.items[i]->names.items[j], intact);
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static int by_bytes(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* Adds the specifications in a folder and in those below it, by name. */
static void list_folder(Sema *sema, const char *folder, Strings *paths) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_visible, by_bytes);
    for (int i = 0; i < count; i++) {
        const char *path =
            arena_format(sema->arena, "%s%s%s", folder,
                         folder[strlen(folder) - 1] == '/' ? "" : "/", entries[i]->d_name);
        const char *dot = strrchr(entries[i]->d_name, '.');
        struct stat status;
        if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            list_folder(sema, path, paths);
        else if (dot != NULL && (strcasecmp(dot, ".vdmsl") == 0 || strcasecmp(dot, ".vdm") == 0 ||
                                 strcmp(dot, ".spec") == 0))
            PUSH(sema->arena, *paths, path);
        free(entries[i]);
    }
    free(entries);
}

static const char *load_given(Sema *sema, const char *path, bool *intact) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
        return load_file(sema, path, intact);
    Strings paths = {0};
    list_folder(sema, path, &paths);
    const char *problem =
        paths.count > 0
            ? NULL
            : arena_format(sema->arena, "the folder '%s' has no .vdmsl or .spec file", path);
    for (size_t i = 0; i < paths.count && problem == NULL; i++)
        problem = load_file(sema, paths.items[i], intact);
    return problem;
}

bool load_units(Sema *sema, const char **problem) {
    bool intact = true;
    EACH (i, sema->input->files)
        if ((*problem = load_given(sema, sema->input->files.items[i], &intact)) != NULL)
            return false;
    sema->given_sources = sema->sources.count;
    EACH (i, sema->units)
        load_imports(sema, sema->units.items[i], &intact);
    return intact;
}
