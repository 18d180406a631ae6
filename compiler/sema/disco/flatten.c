/* Prints a system with its layers merged: its imports, classes, functions and assertions. */
#include "compiler/sema/disco/disco.h"
#include "compiler/sema/disco/flat.h"
#include "compiler/syntax/module.h"

static bool is_merged(const Flat *f, const System *layer) {
    return sees_layer(f->system, layer) && !is_kept(f, layer);
}

static void enter_default(Flat *f, const Feature *feature) {
    f->layer = feature->layer;
    f->scope = feature->parent;
    f->defining = feature;
}

/* Those that the state is declared with, or those that an extension must add. */
static const char *parameters(Flat *f, const Feature *state, bool of_extension) {
    Phrases phrases = {0};
    EACH (i, state->children) {
        const Feature *child = state->children.items[i];
        bool is_added = child->syntax->kind == DISCO_EXTENSION &&
                        (state->parent != NULL || is_kept(f, state->layer));
        if (!child->is_parameter || !is_merged(f, child->layer) || is_added != of_extension)
            continue;
        enter_default(f, child);
        PUSH(f->arena, phrases, flat_formal(f, child->formal));
    }
    return joined(f, of_extension ? " (... " : " (", phrases, "; ", ")");
}

static void put_region(Flat *f, const Region *region) {
    Phrases states = {0};
    EACH (i, region->states) {
        const Feature *state = region->states.items[i];
        PUSH(f->arena, states,
             arena_format(f->arena, "%s%s%s%s", state->syntax->is_hidden ? "hide " : "",
                          state == region->initial ? "*" : "", state->word.name,
                          parameters(f, state, false)));
    }
    put_line(f, "%s", joined(f, "state ", states, ", ", ";"));
}

static void put_component(Flat *f, const Feature *feature) {
    enter_default(f, feature);
    if (feature->kind == FEATURE_PART)
        put_line(f, "inherit %s%s as %s;", name_in(f->system, feature->inherited),
                 flat_actuals(f, feature->actuals), feature->word.name);
    else if (feature->kind == FEATURE_DATA && !feature->is_parameter)
        put_line(f, "%s;", flat_formal(f, feature->formal));
    else if (feature->kind == FEATURE_STATE && feature->ordinal == 1)
        put_region(f, feature->region);
}

static void put_extension(Flat *f, const Feature *state, Name name);

static void put_components(Flat *f, const Feature *state) {
    f->indent++;
    EACH (i, state->children)
        if (is_merged(f, state->children.items[i]->layer))
            put_component(f, state->children.items[i]);
    EACH (i, state->children) {
        const Feature *child = state->children.items[i];
        if (child->kind == FEATURE_STATE && sees(f->system, child))
            put_extension(f, child, child->word.name);
    }
    f->scope = state;
    f->defining = NULL;
    EACH (i, state->conditions) {
        const Condition *condition = &state->conditions.items[i];
        f->layer = condition->layer;
        if (is_merged(f, condition->layer))
            put_line(f, "%s %s;", condition->syntax->kind == DISCO_ASSERT ? "assert" : "initially",
                     flat_expression(f, condition->syntax->expr));
    }
    f->indent--;
}

/* Nothing if it would add nothing. */
static void put_extension(Flat *f, const Feature *state, Name name) {
    const char *added = parameters(f, state, true);
    size_t start = f->text->length;
    put_line(f, "extend %s%s by", name, added);
    size_t body = f->text->length;
    put_components(f, state);
    if (f->text->length == body && added[0] == '\0')
        sp_text_cut(f->text, start);
    else
        put_line(f, "end;");
}

static void put_class(Flat *f, const Feature *root, Name name) {
    if (is_kept(f, root->layer)) {
        put_extension(f, root, name);
        return;
    }
    put_line(f, "class %s%s is", name, parameters(f, root, false));
    put_components(f, root);
    put_line(f, "end;");
}

static void put_function(Flat *f, const Function *function, Name name) {
    f->layer = function->layer;
    put_line(f, "function %s%s return %s is", name, flat_formals(f, &function->syntax->formals),
             flat_type(f, function->syntax->type));
    put_line(f, "  %s;", flat_expression(f, function->syntax->expr));
    put_line(f, "end;");
}

static void put_entry(Flat *f, const Entry *entry, DiscoKind kind) {
    if (kind == DISCO_CLASS && entry->kind == NAMES_CLASS) {
        put_class(f, entry->class_of->root, entry->word.name);
    } else if (kind == DISCO_FUNCTION && entry->kind == NAMES_FUNCTION &&
               !is_kept(f, entry->function->layer)) {
        put_function(f, entry->function, entry->word.name);
    } else if (entry->kind == NAMES_CONDITION && entry->condition->syntax->kind == kind &&
               !is_kept(f, entry->condition->layer)) {
        f->layer = entry->condition->layer;
        put_line(f, "%s %s is %s;", kind == DISCO_ASSERT ? "assert" : "initially", entry->word.name,
                 flat_expression(f, entry->condition->syntax->expr));
    }
}

static DiscoItems merged_imports(Flat *f) {
    DiscoItems clauses = {0};
    EACH (i, f->system->layers) {
        const System *layer = f->system->layers.items[i];
        DiscoItems items = is_kept(f, layer) ? (DiscoItems){0} : layer->unit->disco->items;
        EACH (j, items)
            if (items.items[j]->kind == DISCO_IMPORT)
                PUSH(f->arena, clauses, items.items[j]);
    }
    return clauses;
}

/* With the export lists by which any merged layer imports the base. */
static DiscoItem import_of(Flat *f, const System *base) {
    DiscoItem import = {DISCO_IMPORT, .name = base->unit->name};
    DiscoItems clauses = merged_imports(f);
    EACH (i, clauses) {
        Words lists =
            same_name(clauses.items[i]->name, import.name) ? clauses.items[i]->path : (Words){0};
        EACH (j, lists)
            if (!has_word(import.path, lists.items[j]))
                PUSH(f->arena, import.path, lists.items[j]);
    }
    return import;
}

static void add_renamings(Flat *f, const Imported *import, Phrases *renamings) {
    const System *base = import->system;
    EACH (i, base->entries) {
        const Entry *entry = base->entries.items[i];
        bool is_action = entry->kind == NAMES_ACTION;
        if (is_action && base->unit->disco->kind == DISCO_MODULE &&
            !is_imported_by_list(import, entry->thing))
            continue;
        Name name =
            is_action ? imported_action_name(f, entry->action) : name_in(f->system, entry->thing);
        if (strcmp(name, entry->word.name) != 0)
            PUSH(f->arena, *renamings,
                 arena_format(f->arena, "%s.%s as %s", base->unit->name.name, entry->word.name,
                              name));
    }
}

/* Types and constants need no import, once they are in the same file. */
static void add_vdm_imports(Flat *f, Phrases *imports) {
    DiscoItems clauses = merged_imports(f);
    EACH (i, f->model->units) {
        const Unit *unit = f->model->units.items[i];
        bool is_imported = false;
        for (size_t j = 0; unit->kind == UNIT_MODULE && j < clauses.count; j++)
            is_imported |= strcmp(clauses.items[j]->name.name, unit->name.name) == 0;
        if (is_imported)
            PUSH(f->arena, *imports, unit->name.name);
    }
}

static void put_heading(Flat *f) {
    Systems bases = bases_of(f);
    Phrases imports = {0}, renamings = {0};
    EACH (i, bases) {
        DiscoItem import = import_of(f, bases.items[i]);
        Phrases lists = {0};
        EACH (j, import.path)
            PUSH(f->arena, lists, import.path.items[j].name);
        PUSH(f->arena, imports,
             arena_format(f->arena, "%s%s", import.name.name, joined(f, " (", lists, ", ", ")")));
        add_renamings(f, &(Imported){&import, .system = bases.items[i]}, &renamings);
    }
    add_vdm_imports(f, &imports);
    put_line(f, "%s %s%s%s is", f->system->unit->disco->kind == DISCO_MODULE ? "module" : "system",
             f->system->unit->name.name, joined(f, " import ", imports, ", ", ";"),
             joined(f, " rename ", renamings, ", ", ";"));
}

static void put_system(Flat *f) {
    static const DiscoKind order[] = {DISCO_CLASS, DISCO_FUNCTION, DISCO_INITIALLY, DISCO_ASSERT};
    DiscoItems items = f->system->unit->disco->items;
    name_actions(f);
    put_heading(f);
    f->indent++;
    EACH (i, items)
        if (items.items[i]->kind == DISCO_EXPORT)
            put_line(f, "%.*s", (int)span_length(items.items[i]->span),
                     span_bytes(items.items[i]->span));
    for (size_t i = 0; i < COUNT_OF(order); i++)
        EACH (j, f->system->entries)
            put_entry(f, f->system->entries.items[j], order[i]);
    put_actions(f);
    f->indent--;
    put_line(f, "end %s;\n", f->system->unit->name.name);
}

/* The types, constants and VDM-SL modules that the system may use. */
static void put_foreign_units(Flat *f) {
    EACH (i, f->model->units) {
        const Unit *unit = f->model->units.items[i];
        if (unit->kind == UNIT_MODULE ? !unit->module->is_flat
                                      : unit->kind != UNIT_IMPORT && !unit_is_machine(unit))
            put_line(f, "%.*s;\n", (int)span_length(unit->span), span_bytes(unit->span));
    }
}

/* Printing may find that one more layer must be kept, and then it starts again. */
void print_flat_system(Arena *arena, SpText *text, const Model *model) {
    const World *world = model->world;
    Flat f = {arena, model, world, world->system, .text = text};
    put_foreign_units(&f);
    size_t start = text->length, kept = 0;
    keep_needed_layers(&f);
    do {
        settle_bases(&f);
        kept = f.kept_count;
        f.names = (Map){0};
        sp_text_cut(text, start);
        EACH (i, f.system->layers)
            if (is_kept(&f, f.system->layers.items[i]))
                put_verbatim(&f, f.system->layers.items[i]->unit);
        if (!is_kept(&f, f.system))
            put_system(&f);
        if (world->creation != NULL)
            put_creation(&f);
    } while (kept != f.kept_count);
    sp_text_cut(text, text->length - 1);
}
