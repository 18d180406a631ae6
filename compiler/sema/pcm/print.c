/* A chart as text: its interface, and the whole of it as one unit. */
#include "compiler/syntax/print.h"
#include "compiler/sema/pcm/chart.h"

static void print_profile(SpText *text, const char *machine, const char *name, Types types) {
    sp_text_format(text, "%s.%s", machine, name);
    EACH (i, types)
        sp_text_format(text, "%s %s", i == 0 ? ":" : ",", types.items[i]->name);
}

void print_chart_interface(SpText *text, const Chart *chart) {
    const char *machine = chart->machine->unit->name.name;
    EACH (i, chart->events) {
        const Event *event = chart->events.items[i];
        if (!event->is_input && !event->is_output)
            continue;
        print_profile(text, machine, event->word.name, event->parameters);
        sp_text_put(text, !event->is_output ? "\n"
                          : event->is_input ? "  -- also an output\n"
                                            : "  -- an output\n");
    }
    for (size_t i = 1; i < chart->states.count; i++)
        sp_text_format(text, "%s.%s: Boolean\n", machine, chart->states.items[i]->label);
}

typedef struct {
    SpText *text;
    const Chart *chart;
} Flattener;

/* An event's types are printed by value, since a part's constant may stand in them. */
static void print_type(SpText *text, const Type *type) {
    if (type->meaning != NULL || (type->members.count == 0 && type->element == NULL)) {
        sp_text_put(text, type->name);
    } else if (type->element != NULL) {
        sp_text_put(text, type->kind == TYPE_SET ? "Set(" : "Seq(");
        print_type(text, type->element);
        sp_text_put(text, ")");
    } else {
        EACH (i, type->members)
            sp_text_format(text, "%s%lld", i == 0 ? "{" : ", ", (long long)type->members.items[i]);
        sp_text_put(text, "}");
    }
}

static void print_signature(SpText *text, Name name, Words names, Types types) {
    sp_text_put(text, name);
    EACH (i, types) {
        sp_text_format(text, "%s%s: ", i == 0 ? "(" : ", ", names.items[i].name);
        print_type(text, types.items[i]);
    }
    sp_text_put(text, types.count > 0 ? ")" : "");
}

static void print_events(const Flattener *f, const char *keyword) {
    size_t printed = 0;
    EACH (i, f->chart->events) {
        const Event *event = f->chart->events.items[i];
        if (!(*keyword == 'o'     ? event->is_output
              : keyword[2] == 'p' ? event->is_input
                                  : event->is_internal))
            continue;
        sp_text_format(f->text, printed++ == 0 ? "  %s " : ", ", keyword);
        print_signature(f->text, event->word.name, event->parameter_names, event->parameters);
    }
    sp_text_put(f->text, printed > 0 ? ";\n" : "");
}

void print_output(SpText *text, const Output *output) {
    sp_text_put(text, output->event->word.name);
    EACH (i, output->syntax->arguments) {
        sp_text_put(text, i == 0 ? "(" : ", ");
        print_expr(text, output->syntax->arguments.items[i]);
    }
    sp_text_put(text, output->arguments.count > 0 ? ")" : "");
}

void print_change(SpText *text, const Change *change) {
    const Assignment *assignment = change->syntax;
    const Expr *value = assignment->value;
    sp_text_format(text, "%s %s= ", assignment->variable.name,
                   assignment->adjusts ? operator_spelling(value->op) : ":");
    print_expr(text, assignment->adjusts ? value->parts.items[1] : value);
}

static void print_effect(SpText *text, const Effect *effect) {
    EACH (i, effect->outputs) {
        sp_text_put(text, i == 0 ? " emit " : ", ");
        print_output(text, &effect->outputs.items[i]);
    }
    EACH (i, effect->changes) {
        sp_text_put(text, i == 0 ? " do " : ", ");
        print_change(text, &effect->changes.items[i]);
    }
}

void print_trigger(SpText *text, const Arc *arc) {
    const ChartItem *item = arc->syntax;
    if (item->value != NULL) {
        sp_text_put(text, "after ");
        print_expr(text, item->value);
        sp_text_put(text, " ms");
    } else {
        sp_text_put(text, arc->event->word.name);
    }
    EACH (i, item->names)
        sp_text_format(text, "%s%s%s", i == 0 ? "(" : ", ", item->names.items[i].name,
                       i + 1 == item->names.count ? ")" : "");
}

/* The state's name, after those of the parts between it and the arc if another state has it too. */
static void print_path(SpText *text, const State *state, const State *home) {
    const State *part = state != home->part ? state->parent->part : state;
    if (part != home->part && state->label != state->word.name) {
        print_path(text, part, home);
        sp_text_put(text, ".");
    }
    sp_text_put(text, state->word.name);
}

static void print_arc(SpText *text, const Member *member) {
    static const char *const arrows[] = {" -> ", " -> history ", " -> deep history "};
    const ChartItem *item = member->syntax;
    const Arc *arc = member->arc;
    if (arc->source != member->home) {
        sp_text_put(text, "from ");
        print_path(text, arc->source, member->home);
        sp_text_put(text, " ");
    }
    sp_text_put(text, item->value == NULL ? "on " : "");
    print_trigger(text, arc);
    if (item->guard != NULL) {
        sp_text_put(text, " when ");
        print_expr(text, item->guard);
    }
    print_effect(text, &arc->effect);
    if (arc->target != NULL) {
        sp_text_put(text, arrows[item->history]);
        print_path(text, arc->target, member->home);
    }
}

void print_chart_declaration(SpText *text, const Member *member) {
    const ChartItem *item = member->syntax;
    const Symbol *first = member->symbols.items[0];
    if (item->kind == CHART_EXTERN) {
        sp_text_put(text, "extern function ");
        print_signature(text, first->word.name, first->parameter_names, first->parameters);
    } else {
        EACH (i, member->symbols)
            sp_text_format(text, "%s%s",
                           i > 0                          ? ", "
                           : item->kind == CHART_VARIABLE ? "var "
                                                          : "const ",
                           member->symbols.items[i]->word.name);
    }
    if (item->type != NULL) {
        sp_text_put(text, ": ");
        print_type_expr(text, item->type);
    }
    if (item->value != NULL) {
        sp_text_put(text, item->kind == CHART_VARIABLE ? " := " : " = ");
        print_expr(text, item->value);
    }
}

/* Whether a part would change as an ordinary state: it shares a name with another, or its terms
 * could see a name from around it. */
static bool needs_own_names(const Flattener *f, const State *part) {
    for (size_t i = part->index; i < part->end; i++)
        if (f->chart->states.items[i]->label != f->chart->states.items[i]->word.name)
            return true;
    for (const State *outer = part->parent; outer != NULL; outer = outer->parent)
        if (outer->names.entries != NULL)
            return true;
    return false;
}

static void print_members(const Flattener *f, const State *state, int indent);

static void print_state(const Flattener *f, const State *state, int indent) {
    bool is_default = !state->parent->is_parallel && state->parent->first == state;
    sp_text_format(f->text, "%s%sstate %s%s",
                   state->part == state && needs_own_names(f, state) ? "local " : "",
                   state->is_parallel ? "parallel " : "", is_default ? "*" : "", state->word.name);
    if (state->members.count == 0)
        return;
    sp_text_put(f->text, " is\n");
    print_members(f, state, indent + 2);
    sp_text_format(f->text, "%*send", indent, "");
}

static void print_members(const Flattener *f, const State *state, int indent) {
    EACH (i, state->members) {
        const Member *member = state->members.items[i];
        ChartItemKind kind = member->syntax->kind;
        if (kind <= CHART_IMPORT)
            continue;
        sp_text_format(f->text, "%*s", indent, "");
        if (kind == CHART_STATE) {
            print_state(f, member->state, indent);
        } else if (kind == CHART_ARC) {
            print_arc(f->text, member);
        } else if (kind == CHART_ASSERTION) {
            sp_text_put(f->text, "assert ");
            print_expr(f->text, member->syntax->value);
        } else if (kind == CHART_ENTRY || kind == CHART_EXIT) {
            sp_text_put(f->text, kind == CHART_ENTRY ? "entry" : "exit");
            print_effect(f->text, member->effect);
        } else {
            print_chart_declaration(f->text, member);
        }
        sp_text_put(f->text, ";\n");
    }
}

/* A part may have had a module from its file's imports, so this goes by what is used. */
static void print_imports(SpText *text, const Model *model) {
    EACH (i, model->modules)
        if (model->modules.items[i]->is_named_outside)
            sp_text_format(text, "  import %s;\n", model->modules.items[i]->unit->name.name);
}

void print_flat_chart(SpText *text, const Model *model) {
    EACH (i, model->units) {
        const Unit *unit = model->units.items[i];
        bool is_module = unit->kind == UNIT_MODULE && !unit->module->is_flat;
        if (is_module || (unit->kind != UNIT_IMPORT && !unit_is_machine(unit)))
            sp_text_format(text, "%.*s;\n\n", (int)(unit->span.end - unit->span.start),
                           unit->span.source->text + unit->span.start);
    }
    Flattener f = {text, model->main->chart};
    const State *root = f.chart->states.items[0];
    sp_text_format(text, "%spcm %s is\n", root->is_parallel ? "parallel " : "", root->word.name);
    print_imports(text, model);
    print_events(&f, "input");
    print_events(&f, "output");
    print_events(&f, "internal");
    print_members(&f, root, 2);
    sp_text_put(text, "end;\n");
}
