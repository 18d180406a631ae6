/* The modules in library/, which are built into the compiler. */
#include "compiler/base/embedded.h"
#include "compiler/sema/vdm/vdm.h"
#include "compiler/syntax/parsers.h"

#include <string.h>

static const char *const library_names[] = {"IO", "MATH", "VDMUtil"};

const Unit *find_library(Sema *sema, const char *name) {
    const Unit *unit = map_get_text(&sema->vdm->libraries, name);
    const EmbeddedFile *file = embedded_file(arena_format(sema->arena, "library/%s.vdmsl", name));
    if (unit != NULL || file == NULL)
        return unit;
    Source *source =
        source_from_bytes(sema->arena, arena_format(sema->arena, "<built-in>/%s.vdmsl", name),
                          (const char *)file->text, file->length);
    Units units = {0};
    source->is_built_in = true;
    register_source(sema, source);
    sema->context->parsers->file(sema->context, source, &units);
    map_put_text(sema->arena, &sema->vdm->libraries, name, units.items[0]);
    return units.items[0];
}

static Name defined_name(const Definition *definition) {
    return definition->kind == DEFINITION_VALUE ? definition->pattern->name.name
                                                : definition->name.name;
}

/* A user's copy of a library leaves its bodies unspecified; ours take their place. */
static void complete_copy(Sema *sema, Machine *copy, const ModuleSyntax *library) {
    Definitions *own = &copy->module->syntax.definitions;
    Definitions missing = {0};
    EACH (i, library->definitions) {
        Definition *ours = library->definitions.items[i];
        size_t at = 0;
        while (at < own->count && defined_name(own->items[at]) != defined_name(ours))
            at++;
        if (at == own->count) {
            PUSH(sema->arena, missing, ours);
        } else if (own->items[at]->body != NULL && own->items[at]->body->kind == EXPR_UNSPECIFIED) {
            own->items[at] = ours;
            copy->is_built_in = true;
        }
    }
    for (size_t i = 0; i < missing.count && copy->is_built_in; i++)
        PUSH(sema->arena, *own, missing.items[i]);
}

static bool is_mentioned(Sema *sema, const char *name) {
    if (map_get_text(&sema->missing, name) != NULL)
        return true;
    EACH (i, sema->vdm->all) {
        const ModuleSyntax *syntax = &sema->vdm->all.items[i]->module->syntax;
        EACH (j, syntax->imports)
            if (strcmp(syntax->imports.items[j].module.name, name) == 0)
                return true;
    }
    const char *qualifier = arena_format(sema->arena, "%s`", name);
    EACH (i, sema->sources)
        if (strstr(sema->sources.items[i]->text, qualifier) != NULL)
            return true;
    return false;
}

void expect_library(Sema *sema, Name name) {
    for (size_t i = 0; i < COUNT_OF(library_names); i++)
        if (strcmp(name, library_names[i]) == 0 && sema->vdm == NULL)
            sema->vdm = NEW_ARRAY(sema->arena, Modules, 1);
    map_put_text(sema->arena, &sema->missing, name, name);
}

void load_libraries(Sema *sema) {
    for (size_t i = 0; i < COUNT_OF(library_names); i++) {
        const Global *own = find_global(sema, context_name(sema->context, library_names[i]));
        if (own != NULL && own->unit->kind == UNIT_MODULE) {
            complete_copy(sema, own->machine, find_library(sema, library_names[i])->module);
        } else if (own == NULL && is_mentioned(sema, library_names[i])) {
            register_unit(sema, find_library(sema, library_names[i]));
            LAST(sema->vdm->all)->is_built_in = true;
        }
    }
}

void read_module_commands(Sema *sema) {
    EACH (i, sema->input->commands) {
        const Source *source = command_source(sema, i);
        Expr *expr = sema->context->parsers->vdm_expression(sema->context,
                                                            (Span){source, 0, source->length});
        PUSH(sema->arena, sema->vdm->commands, expr);
    }
}

Term *call_prelude(Checker *c, const char *name, const Type *const *types, Span span, Term *a,
                   Term *b) {
    Modules *modules = c->sema->vdm;
    if (modules->prelude == NULL) {
        modules->prelude = add_module(c->sema, find_library(c->sema, "Prelude"));
        modules->prelude->is_built_in = true;
        declare_module(c->sema, modules->prelude);
    }
    Types arguments = {0};
    for (size_t i = 0; i < 3 && types[i] != NULL; i++)
        PUSH(c->arena, arguments, types[i]);
    Symbol *generic = map_get(&modules->prelude->scope, context_name(c->sema->context, name));
    Symbol *instance = instance_of(c, generic, arguments);
    Term *call = call_term(c, instance, span, a, b);
    return instance->stages.count > 1 ? closure_term(c, instance, span, 1, call->arguments) : call;
}
