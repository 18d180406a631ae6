/* The flat module: the main one's interface, and the definitions of all in their order, which is
 * also that in which states start and records sort. */
#include "compiler/sema/flatten/flatten.h"

static const char *const section_names[] = {
    [DEFINITION_TYPE] = "types",         [DEFINITION_VALUE] = "values",
    [DEFINITION_FUNCTION] = "functions", [DEFINITION_OPERATION] = "operations",
    [DEFINITION_STATE] = NULL,           [DEFINITION_TRACE] = "traces"};

void open_definition(Flattener *f, DefinitionKind kind) {
    const char *section = section_names[kind];
    sp_text_put(f->text, "\n");
    if (section != NULL && section != f->section)
        sp_text_format(f->text, "%s\n", section);
    sp_text_put(f->text, section != NULL ? "  " : "");
    f->section = section;
}

/* Where the lines of comment start that stand directly above the definition. */
static uint32_t comments_start(const char *text, uint32_t start) {
    for (;;) {
        uint32_t line = start;
        while (line > 0 && (text[line - 1] == ' ' || text[line - 1] == '\t'))
            line--;
        if (line == 0 || text[--line] != '\n')
            return start;
        uint32_t end = line;
        while (line > 0 && text[line - 1] != '\n')
            line--;
        line += (uint32_t)strspn(text + line, " \t");
        const char *closer = strstr(text + line, "*/");
        if (strncmp(text + line, "--", 2) != 0 || (closer != NULL && closer < text + end))
            return start;
        start = line;
    }
}

static void print_parameter(Flattener *f, Part *part, const Definition *definition) {
    const Module *module = part->machine->module;
    const ModuleActual *actual = map_get(&module->actuals, definition);
    if (definition->type_parameters.count > 0)
        return;
    open_definition(f, definition->kind);
    sp_text_put(f->text, flat_name(f, part->machine, definition->name));
    if (definition->kind == DEFINITION_VALUE)
        sp_text_format(f->text, " : %s",
                       rewritten(f, (Rewriting){.part = part}, definition->type->span));
    sp_text_format(
        f->text, " = %s;\n",
        rewritten(f, (Rewriting){.part = part_of(f, module->instantiator)}, actual->text));
}

static void print_definition(Flattener *f, Part *part, const Definition *definition) {
    DefinitionKind kind = definition->kind;
    Span span = definition->span;
    const char *source = source_text(f, span.source);
    uint32_t comments = comments_start(source, span.start);
    open_definition(f, kind);
    sp_text_add(f->text, source + comments, span.start - comments);
    if (kind == DEFINITION_TRACE) {
        sp_text_format(f->text, "%s: ", flat_name(f, part->machine, definition->name));
        span = definition->body->span;
    }
    sp_text_put(f->text, kind == DEFINITION_OPERATION
                             ? rewritten_operation(f, part, definition)
                             : rewritten(f, (Rewriting){.part = part}, span));
    sp_text_put(f->text, kind == DEFINITION_STATE || kind == DEFINITION_TRACE ? "\n" : ";\n");
}

static bool is_printed(const Part *part, const Definition *definition) {
    return !is_library(definition->span) && map_get(&part->dropped, definition->type) == NULL;
}

static bool has_text(const Part *part) {
    EACH (i, part->machine->module->syntax.definitions)
        if (is_printed(part, part->machine->module->syntax.definitions.items[i]))
            return true;
    return false;
}

static void print_renamings(Flattener *f, const Part *part) {
    const Machine *machine = part->machine;
    size_t types = machine->module->type_names.count;
    for (size_t i = 0; i < types + machine->symbols.count; i++) {
        Name own = i < types ? machine->module->type_names.items[i]->declared.word.name
                             : machine->symbols.items[i - types]->word.name;
        Name flat = map_get(&part->names, own);
        if (flat != NULL && flat != own)
            sp_text_format(f->text, "--   %s is called %s\n", own, flat);
    }
}

static void print_part(Flattener *f, Part *part) {
    const Machine *machine = part->machine;
    sp_text_format(f->text, "\n-- From %s", machine->unit->name.name);
    if (machine->body != NULL)
        sp_text_format(f->text, ", an instance of %s", machine->body->name.name);
    sp_text_put(f->text, "\n");
    print_renamings(f, part);
    f->section = NULL;
    EACH (i, machine->module->syntax.definitions) {
        const Definition *definition = machine->module->syntax.definitions.items[i];
        if (!is_printed(part, definition))
            continue;
        if (is_parameter(machine, definition))
            print_parameter(f, part, definition);
        else if (definition->kind == DEFINITION_STATE && f->state != NULL)
            print_state_as_record(f, part);
        else
            print_definition(f, part, definition);
    }
}

static void print_definitions(Flattener *f) {
    EACH (i, f->parts)
        if (has_text(f->parts.items[i]))
            print_part(f, f->parts.items[i]);
    EACH (i, f->aliases) {
        Name name = f->aliases.items[i].name;
        const TypeName *record = map_get(&f->main->machine->module->types, name);
        open_definition(f, DEFINITION_TYPE);
        sp_text_format(f->text, "%s = %s;\n", name,
                       flat_name(f, record->machine, record->declared.word));
    }
    if (f->state != NULL)
        print_joint_state(f);
    EACH (i, f->companions) {
        Companion companion = f->companions.items[i];
        if (companion.symbol->form != FORM_BODY) {
            print_companion(f, companion);
            continue;
        }
        open_definition(f, DEFINITION_VALUE);
        sp_text_format(f->text, "%s = %s;\n", companion.name,
                       flat_symbol_name(f, companion.symbol));
    }
}

static void open_export(Flattener *f, DefinitionKind kind) {
    if (f->section != section_names[kind])
        sp_text_format(f->text, "\n  %s", section_names[kind]);
    sp_text_put(f->text, "\n    ");
    f->section = section_names[kind];
}

static void export_types(Flattener *f) {
    const Module *module = f->main->machine->module;
    EACH (i, module->type_names) {
        const TypeName *name = module->type_names.items[i];
        Word word = name->declared.word;
        if (module->syntax.exports_all ? name == module->state_type
                                       : map_get(&module->exported[1], word.name) == NULL)
            continue;
        open_export(f, DEFINITION_TYPE);
        sp_text_format(f->text, "%s%s", name->declared.only_open_in == NULL ? "struct " : "",
                       flat_name(f, name->machine, word));
    }
}

static void export_symbol(Flattener *f, const Symbol *symbol) {
    const Definition *definition = symbol->syntax;
    const Type *stated = map_get(&symbol->machine->module->stated, symbol);
    open_export(f, definition->kind);
    sp_text_put(f->text, flat_symbol_name(f, symbol));
    EACH (i, definition->type_parameters)
        sp_text_format(f->text, "%s%s%s", i == 0 ? "[" : ", ",
                       definition->type_parameters.items[i].name,
                       i + 1 == definition->type_parameters.count ? "]" : "");
    sp_text_format(f->text, " : %s;",
                   definition->kind != DEFINITION_VALUE
                       ? signature_text(f, f->main, definition)
                       : inferred_text(f, stated != NULL ? stated : symbol->result));
}

/* `all` would now take in what the other modules define. */
static void print_exports(Flattener *f) {
    const Machine *main = f->main->machine;
    size_t others = 0;
    EACH (i, f->parts)
        others += f->parts.items[i] != f->main && has_text(f->parts.items[i]);
    f->section = NULL;
    sp_text_put(f->text, "exports");
    if (others > 0 || !main->module->syntax.exports_all) {
        export_types(f);
        for (DefinitionKind kind = DEFINITION_VALUE; kind <= DEFINITION_OPERATION; kind++) {
            EACH (i, main->symbols) {
                const Symbol *symbol = main->symbols.items[i];
                if (map_get(&main->exported, symbol->word.name) == symbol &&
                    map_get(&main->scope, symbol->word.name) == symbol &&
                    symbol->syntax->kind == kind && !is_library(symbol->word.span))
                    export_symbol(f, symbol);
            }
        }
    }
    sp_text_put(f->text, f->section == NULL ? " all\n" : "\n");
}

static void survey_part(Flattener *f, Part *part) {
    const Module *module = part->machine->module;
    EACH (i, module->syntax.definitions)
        if (!is_library(module->syntax.definitions.items[i]->span))
            survey(f, part, module->syntax.definitions.items[i]->span);
    EACH (i, module->syntax.instantiations)
        EACH (j, module->syntax.instantiations.items[i].actuals)
            survey(f, part, module->syntax.instantiations.items[i].actuals.items[j].text);
}

void print_flat_module(Context *context, SpText *text, const Model *model) {
    SpText body = {0};
    Flattener f = {context, context->arena, .text = &body};
    EACH (i, model->modules) {
        Part *part = NEW(f.arena, Part, .machine = model->modules.items[i]);
        PUSH(f.arena, f.parts, part);
        map_put(f.arena, &f.part_of, part->machine, part);
        survey_part(&f, part);
    }
    f.main = part_of(&f, model->main);
    choose_names(&f);
    print_exports(&f);
    sp_text_put(&body, "definitions\n");
    print_definitions(&f);
    /* Only now is it known which libraries are used. */
    Name name = model->main->unit->name.name;
    sp_text_format(text, "module %s\n", name);
    EACH (i, f.libraries)
        sp_text_format(text, "%s from %s all%s", i == 0 ? "imports" : "",
                       f.libraries.items[i]->unit->name.name,
                       i + 1 < f.libraries.count ? "," : "\n");
    sp_text_format(text, "%s\nend %s\n", arena_take(f.arena, &body), name);
}
