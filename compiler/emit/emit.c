/* The order of the generated file, and the tables that hand it to the runtime. */
#include "compiler/emit/emit.h"

#include "compiler/emit/emitter.h"

void write_step_row(Emitter *e, Writer *out, Writer *table, const IrStep *step) {
    static const char *const roles[] = {[IR_QUERY] = "SP_QUERY",
                                        [IR_ACTION] = "SP_ACTION",
                                        [IR_INITIALIZE] = "SP_INITIALIZE",
                                        [IR_INTERNAL] = "SP_INTERNAL"};
    if (step->run == NULL) {
        write_line(table, "{.name = %s},", c_text(e, step->name));
        return;
    }
    SpText more = {0};
    IrTypes parameters = {0};
    EACH (i, step->run->parameters)
        PUSH(e->arena, parameters, step->run->parameters.items[i]->type);
    if (parameters.count > 0)
        sp_text_format(&more, ", .arity = %zu, .parameters = %s", parameters.count,
                       type_descriptions(e, parameters));
    for (size_t i = 0; e->program->world != NULL && i < parameters.count; i++)
        sp_text_format(&more, "%s%s%s", i == 0 ? ", .names = (const char *const[]){" : ", ",
                       c_text(e, step->run->parameters.items[i]->name),
                       i + 1 == parameters.count ? "}" : "");
    if (step->result != NULL)
        sp_text_format(&more, ", .result = %s", type_description(e, step->result));
    if (step->guard != NULL) {
        write_function(e, out, step->guard);
        sp_text_format(&more, ", .enabled = %s", function_name(e, step->guard));
    }
    write_function(e, out, step->run);
    write_line(table, "{.name = %s, .role = %s, .run = %s%s},", c_text(e, step->name),
               roles[step->role], function_name(e, step->run), arena_take(e->arena, &more));
}

static void write_steps(Emitter *e, Writer *out, Writer *tables, const char *name, IrSteps steps) {
    if (steps.count == 0)
        return;
    write_line(tables, "static const SpStep %s[] = {", name);
    EACH (i, steps)
        write_step_row(e, out, tables, &steps.items[i]);
    write_line(tables, "};");
    write_blank(tables);
}

static void write_reactive(Emitter *e, Writer *out, Writer *tables, const IrReactive *reactive) {
    write_line(tables, "static const SpState states[] = {");
    EACH (i, reactive->states) {
        const IrState *state = &reactive->states.items[i];
        write_line(tables, "{%s, %s, %s},", c_text(e, state->label), c_text(e, state->path),
                   state->is_leaf ? "true" : "false");
    }
    write_line(tables, "};");
    write_blank(tables);
    write_line(tables, "static const SpReactive reactive = {");
    write_line(tables, ".states = states, .state_count = %zu,", reactive->states.count);
    const IrFunction *services[] = {reactive->is_active, reactive->deadline, reactive->elapse,
                                    reactive->expire};
    for (size_t i = 0; i < COUNT_OF(services) && services[i] != NULL; i++) {
        write_function(e, out, services[i]);
        write_line(tables, ".%s = %s,", services[i]->name, function_name(e, services[i]));
    }
    write_line(tables, ".queue_size = %zu,", reactive->queue_size);
    write_line(tables, "};");
    write_blank(tables);
}

/* What the program's table says of values that are read from text. */
static const char *vocabulary(Emitter *e) {
    const IrProgram *program = e->program;
    if (program->quotes == NULL)
        return NULL;
    SpText text = {0};
    sp_text_format(&text, "%s.quotes = %s,", program->speaks_vdm ? ".speaks_vdm = true, " : "",
                   type_description(e, program->quotes));
    EACH (i, program->shapes)
        sp_text_format(&text, "%s%s", i > 0 ? ", " : " .shapes = (const SpShape *const[]){",
                       shape_description(e, program->shapes.items[i]));
    if (program->shapes.count > 0)
        sp_text_format(&text, "}, .shape_count = %zu,", program->shapes.count);
    if (program->unit_types.count > 0)
        sp_text_format(&text, " .unit_types = %s, .unit_type_count = %zu,",
                       type_descriptions(e, program->unit_types), program->unit_types.count);
    return arena_take(e->arena, &text);
}

/* The threads of an explorer each have their own arrays, whose addresses are no constants. */
static void write_array(Emitter *e, Writer *out, Writer *localize, const char *name, size_t count) {
    if (count == 0)
        return;
    write_line(out, ".%s_count = %zu,", name, count);
    if (e->program->exploration != NULL)
        write_line(localize, "own->%ss = %ss;", name, name);
    else
        write_line(out, ".%ss = %ss,", name, name);
}

static void declare_array(Emitter *e, Writer *out, const char *type, const char *name,
                          size_t count) {
    if (count > 0)
        write_line(out, "static %s%s %ss[%zu];", e->program->exploration != NULL ? "SP_LOCAL " : "",
                   type, name, count);
}

static void write_kind(Emitter *e, Writer *out) {
    const IrProgram *program = e->program;
    bool is_explored = program->exploration != NULL;
    bool has_prompt = !is_explored && !program->is_hosted;
    if (has_prompt)
        write_line(out, ".driver = &sp_%s_driver,",
                   program->reactive != NULL ? (program->reactive->is_driven ? "driving" : "event")
                   : program->world != NULL  ? "world"
                   : program->chooses        ? "choosing"
                                             : "call");
    if (program->reactive != NULL)
        write_line(out, ".reactive = &reactive,");
    if (program->pools.count > 0)
        write_line(out, ".hierarchies = hierarchies, .hierarchy_count = %zu,%s",
                   program->pools.count,
                   program->script_names_objects ? " .script_names_objects = true," : "");
    if (program->world != NULL)
        write_line(out, ".world = &world, .objects = &sp_%sworld_hooks,%s",
                   is_explored ? "explored_" : "",
                   program->world->has_infinity ? " .has_infinity = true," : "");
    else if (program->pools.count > 0)
        write_line(out, ".objects = &sp_class_hooks,");
    if (program->recurs_deeply && has_prompt)
        write_line(out, ".run_deep = sp_run_on_large_stack,");
}

static void write_program(Emitter *e, Writer *out, const char *words) {
    const IrProgram *program = e->program;
    Writer localize = {0};
    write_line(&localize, "static void localize(SpProgram *own) {");
    write_line(out, "static const SpProgram program = {");
    write_line(out, ".name = %s,", c_text(e, program->name));
    write_line(out, ".state_size = sizeof(Machine),");
    write_line(out, ".plain_size = %s,", plain_size(e));
    write_line(out, ".watch_offset = offsetof(Machine, watch),");
    if (program->locations.count > 0)
        write_line(out, ".locations = locations, .location_count = %zu,", program->locations.count);
    if (program->steps.count > 0)
        write_line(out, ".steps = steps, .step_count = %zu,", program->steps.count);
    write_kind(e, out);
    if (program->script.count > 0)
        write_line(out, ".script = script, .script_count = %zu,", program->script.count);
    SpText list = {0};
    EACH (i, e->enumerations)
        sp_text_format(&list, "%s%s", i > 0 ? ", " : "", e->enumerations.items[i]);
    if (list.length > 0)
        write_line(out, ".enumerations = (const SpType *const[]){%s},",
                   arena_take(e->arena, &list));
    write_array(e, out, &localize, "constant", e->constants.count);
    if (e->constants.count > 0)
        write_line(out, ".make_constants = make_constants,");
    write_array(e, out, &localize, "value", program->value_count);
    write_array(e, out, &localize, "measure", program->measure_count);
    if (words != NULL)
        write_line(out, "%s", words);
    write_line(out, ".start = %s,", function_name(e, program->starter));
    write_line(out, "};");
    write_blank(out);
    write_line(&localize, "(void)own;");
    write_line(&localize, "}");
    if (program->exploration != NULL)
        write_part(out, &localize);
    sp_text_free(&localize.text);
}

static void write_constant_table(Emitter *e, Writer *out) {
    SpText names = {0};
    EACH (i, e->constants)
        sp_text_format(&names, "%s%s", i > 0 ? ", " : "", constant_name(e, e->constants.items[i]));
    if (names.length == 0)
        return;
    write_line(out, "enum { %s };", arena_take(e->arena, &names));
    declare_array(e, out, "SpRef", "constant", e->constants.count);
    write_blank(out);
}

/* Each of these may name more of the others: a constant a shape, a shape its domain, and so on. */
static void write_constant_maker(Emitter *e, Writer *out) {
    Writer maker = {0};
    write_line(&maker, "static void make_constants(void) {");
    for (size_t made = 0;
         made < e->constants.count || e->undescribed.count > 0 || e->unwritten.count > 0;) {
        for (; made < e->constants.count; made++)
            write_line(&maker, "constants[%s] = %s;", constant_name(e, e->constants.items[made]),
                       c_expr(e, e->constants.items[made]->value, C_CONDITIONAL));
        finish_descriptions(e);
        while (e->unwritten.count > 0)
            write_function(e, out, e->unwritten.items[--e->unwritten.count]);
    }
    write_line(&maker, "}");
    if (e->constants.count > 0)
        write_part(out, &maker);
    sp_text_free(&maker.text);
}

void write_code(Emitter *e, Writer *out) {
    Writer prototypes = {0}, functions = {0}, tables = {0}, exploration = {0};
    plan_storage(e);
    if (e->program->locations.count > 0)
        write_locations(e, &tables);
    write_hierarchies(e, &tables);
    write_definitions(e, &prototypes, &functions);
    write_steps(e, &functions, &tables, "steps", e->program->steps);
    write_steps(e, &functions, &tables, "script", e->program->script);
    if (e->program->reactive != NULL)
        write_reactive(e, &functions, &tables, e->program->reactive);
    if (e->program->world != NULL)
        write_world(e, &functions, &tables);
    write_function(e, &functions, e->program->starter);
    if (e->program->exploration != NULL)
        write_exploration(e, &exploration);
    const char *words = vocabulary(e);
    write_constant_maker(e, &functions);
    write_program(e, &tables, words);
    declare_array(e, &e->forward, "SpValue", "value", e->program->value_count);
    declare_array(e, &e->forward, "SpValue", "measure", e->program->measure_count);

    write_part(out, &e->enums);
    write_state(e, out);
    write_constant_table(e, out);
    Writer *parts[] = {&e->forward, &e->types,  &e->sites, &e->accessors,
                       &prototypes, &functions, &tables,   &exploration};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        write_part(out, parts[i]);
}

/* Optimised code would jump about in the debugger. */
static const char *pragmas(const IrProgram *program) {
    SpText text = {0};
    if (!program->has_lines)
        fill_template(&text, "templates/optimise.c.in", (const char *[]){NULL});
    fill_template(&text, "templates/pragmas.c.in", (const char *[]){NULL});
    return arena_take(program->arena, &text);
}

Emitter program_emitter(const IrProgram *program) {
    return (Emitter){program, .arena = program->arena, .prefix = "", .local_prefix = "v_",
                     .machine_type = "Machine"};
}

void add_runtime(Emitter *e, SpText *out, SpText *code, bool links_runtime) {
    SpText declarations = {0}, definitions = {0};
    const char *template = e->program->exploration != NULL ? "templates/explorer.c.in"
                           : links_runtime                 ? "templates/linked.c.in"
                                                           : "templates/program.c.in";
    if (!links_runtime)
        paste_runtime(e->arena, code->data, e->program->is_hosted, &declarations, &definitions);
    fill_template(out, template,
                  (const char *[]){"pragmas", pragmas(e->program), "name",
                                   c_comment(e->arena, e->program->name), "declarations",
                                   declarations.data, "code", code->data, "definitions",
                                   definitions.data, NULL});
    sp_text_free(&declarations);
    sp_text_free(&definitions);
    sp_text_free(code);
}

void emit_program(SpText *out, const IrProgram *program, const EmitOptions *options) {
    Emitter e = program_emitter(program);
    Writer code = {0};
    write_code(&e, &code);
    fill_template(&code.text,
                  program->exploration != NULL ? "templates/explorer_main.c.in"
                                               : "templates/main.c.in",
                  (const char *[]){"preparation",
                                   options->uses_editor ? "    sp_use_editor();\n" : "", NULL});
    add_runtime(&e, out, &code.text, options->links_runtime);
}
