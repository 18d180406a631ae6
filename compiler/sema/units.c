/* Reads the given files, and then the files that their imports name. */
#include "config.h"

#include "compiler/front/front.h"
#include "compiler/sema/checker.h"
#include "compiler/syntax/chart.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

void register_source(Sema *sema, Source *source) {
    source->order = sema->source_count++;
}

static void register_unit(Sema *sema, const Unit *unit) {
    const Global *earlier = find_global(sema, unit->name.name);
    if (earlier != NULL) {
        report_redefinition(sema->diag, unit->name, earlier->unit->name);
        return;
    }
    Global *global = NEW(sema->arena, Global, .unit = unit);
    map_put(sema->arena, &sema->globals, unit->name.name, global);
    PUSH(sema->arena, sema->global_list, global);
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
    *intact &= parse_file(sema->context, source, &sema->units);
    for (size_t i = first; i < sema->units.count; i++)
        if (sema->units.items[i]->kind != UNIT_IMPORT)
            register_unit(sema, sema->units.items[i]);
    return NULL;
}

static const char *find_file(Sema *sema, Word word) {
    const char *importer = word.span.source->path, *slash = strrchr(importer, '/');
    int folder_length = slash != NULL ? (int)(slash - importer) + 1 : 0;
    const char *path = arena_format(sema->arena, "%.*s%s.spec", folder_length, importer, word.name);
    for (size_t i = 0; access(path, F_OK) != 0; i++) {
        if (i == sema->input->folders.count)
            return NULL;
        path = arena_format(sema->arena, "%s/%s.spec", sema->input->folders.items[i], word.name);
    }
    return path;
}

static void load_import(Sema *sema, Word word, bool *intact) {
    if (find_global(sema, word.name) != NULL || map_get(&sema->modules, word.name) != NULL)
        return;
    const char *path = find_file(sema, word);
    if (path == NULL)
        return;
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
    if (unit->kind != UNIT_MACHINE)
        return;
    EACH (i, unit->items)
        if (unit->items.items[i]->kind == ITEM_IMPORT)
            EACH (j, unit->items.items[i]->names)
                load_import(sema, unit->items.items[i]->names.items[j], intact);
}

bool load_units(Sema *sema, const char **problem) {
    bool intact = true;
    EACH (i, sema->input->files)
        if ((*problem = load_file(sema, sema->input->files.items[i], &intact)) != NULL)
            return false;
    sema->given_sources = sema->source_count;
    EACH (i, sema->units)
        load_imports(sema, sema->units.items[i], &intact);
    return intact;
}
