/* A saved trace as a sequence diagram. Nothing is run: what a step did is read from its comment. */
#include "compiler/draw/draw.h"
#include "compiler/draw/trace.h"
#include "compiler/sema/disco/system.h"
#include "compiler/sema/pcm/chart.h"

#include <strings.h>

typedef struct {
    Diagram *diagram;
    Arena *arena;
    Diagnostics *diag;
    const Model *model;
    Map lifelines, callable, events;
    Box *outside, *machine;
    Span queued;   /* the inputs of a PCM's latest command that are not drawn yet */
    bool is_fresh; /* no step has been made since the start */
} Reader;

static Box *lifeline(Reader *r, const char *name) {
    Box *box = map_get_text(&r->lifelines, name);
    if (box == NULL)
        map_put_text(r->arena, &r->lifelines, name,
                     box = diagram_box(r->diagram, NULL, BOX_LIFELINE, name));
    return box;
}

static Arrow *add_row(Reader *r, ArrowKind kind, Box *from, Box *to, Span label) {
    return diagram_row(r->diagram, kind, from, to, span_string(r->arena, label));
}

/* Notes that follow each other on one lifeline are one note. */
static void add_note(Reader *r, Box *box, Span text) {
    Arrows rows = r->diagram->arrows;
    if (rows.count > 0 && LAST(rows)->kind == ARROW_NOTE && LAST(rows)->from == box)
        diagram_write(r->diagram, &LAST(rows)->label, span_string(r->arena, text));
    else
        add_row(r, ARROW_NOTE, box, box, text);
}

static void add_changes(Reader *r, Box *box, Span changes) {
    while (!is_blank(changes))
        add_note(r, box, trace_take(&changes, ","));
}

/* `-> states; changes; emits outputs`, in any order. */
static void add_effects(Reader *r, Box *box, Span effects) {
    while (!is_blank(effects) && !trace_accept(&effects, "no change")) {
        Span part = trace_take(&effects, ";"), value = part;
        trace_take(&value, " = ");
        if (trace_accept(&part, "-> "))
            add_note(r, box, part);
        else if (!is_blank(value) || !trace_accept(&part, "emits "))
            add_changes(r, box, part);
        else
            while (!is_blank(part))
                add_row(r, ARROW_PLAIN, box, r->outside, trace_take(&part, ","));
    }
}

/* Returns a blank after an error. */
static Span take_step(Reader *r, Span *rest, const char *what) {
    Span line = *rest, call = trace_take_call(rest), name = call_name(call);
    if (is_blank(name) ||
        (r->model->main->chart == NULL && !trace_accept(rest, ";") && !is_blank(*rest))) {
        diag_error(r->diag, line, "expected %s, as --trace prints it", what);
        rest->start = rest->end;
        return *rest;
    }
    return call;
}

static void reject_name(Reader *r, Span name, const char *what) {
    diag_error(r->diag, name, "'%s' has no %s '%s'", r->model->main->unit->name.name, what,
               span_string(r->arena, name));
}

/* Typed ASMs and VDM-SL */

static void read_call(Reader *r, Span command, Span comment) {
    Span call = take_step(r, &command, "a call");
    if (is_blank(call))
        return;
    const char *name = span_string(r->arena, call_name(call)), *own = name + strlen(name);
    while (own > name && own[-1] != '`' && own[-1] != '.')
        own--;
    if (map_get_text(&r->callable, own) == NULL)
        reject_name(r, call_name(call), "operation");
    Box *callee = r->machine;
    if (own > name) {
        callee = lifeline(r, arena_string(r->arena, name, (size_t)(own - name) - 1));
        call.start += (uint32_t)(own - name);
    }
    add_row(r, ARROW_PLAIN, r->outside, callee, call);
    bool has_result = trace_accept(&comment, "result ");
    Span result = has_result ? trace_take(&comment, ";") : comment;
    add_effects(r, callee, comment);
    if (has_result)
        add_row(r, ARROW_REPLY, callee, r->outside, result);
}

/* PCMs */

static bool send_queued(Reader *r) {
    if (is_blank(r->queued))
        return false;
    Span call = take_step(r, &r->queued, "an input");
    if (!is_blank(call) &&
        map_get_text(&r->callable, span_string(r->arena, call_name(call))) == NULL)
        reject_name(r, call_name(call), "input");
    add_row(r, ARROW_PLAIN, r->outside, r->machine, call);
    if (!trace_accept(&r->queued, ","))
        trace_accept(&r->queued, ";");
    return true;
}

/* Other comments may have a colon too. */
static bool is_reaction(Reader *r, Span event, Span effects) {
    const char *name = span_string(r->arena, call_name(event));
    if (r->is_fresh ? strcmp(name, "start") != 0
                    : strcmp(name, "after") != 0 && map_get_text(&r->events, name) == NULL)
        return false;
    Span rest = effects;
    trace_take(&rest, " = ");
    return !is_blank(rest) || trace_accept(&effects, "-> ") || trace_accept(&effects, "emits ") ||
           trace_accept(&effects, "no change");
}

/* `event: -> states; changes; emits outputs`. The inputs of a line are taken before what they feed
 * back, and a timer's event or a fed-back one is a message from the machine to itself. */
static void read_reaction(Reader *r, Span comment) {
    Span event = trace_take(&comment, ":");
    if (!is_reaction(r, event, comment))
        return;
    if (!r->is_fresh && !send_queued(r))
        add_row(r, ARROW_PLAIN, r->machine, r->machine, event);
    r->is_fresh = false;
    add_effects(r, r->machine, comment);
}

/* DisCo */

/* Passes `class#1`. A subobject is on the lifeline of its whole. */
static Box *take_object(Reader *r, Span *path) {
    Span rest = *path, object = trace_take(&rest, "."), number = object;
    Span name = trace_take(&number, "#");
    if (is_blank(number) || call_name(name).end != name.end)
        return NULL;
    *path = rest;
    return lifeline(r, span_string(r->arena, object));
}

static bool has_action(const System *system, const char *name) {
    EACH (i, system->actions) {
        const Action *action = system->actions.items[i];
        if (strcasecmp(action->word.name, name) == 0 ||
            (action->alias != NULL && strcasecmp(action->alias, name) == 0))
            return true;
    }
    return false;
}

static bool is_of_class_of(const Box *a, const Box *b) {
    return strncmp(a->name, b->name, strcspn(a->name, "#") + 1) == 0;
}

/* The lifelines show who takes part, so roles are named only where two are of one class. */
static void add_joint_action(Reader *r, Span call) {
    Boxes participants = {0};
    SpText label = {0};
    bool needs_roles = false;
    for (Span rest = call_arguments(call); !is_blank(rest);) {
        Span formal = trace_take(&rest, ","), value = formal;
        trace_take(&value, "=");
        Box *box = take_object(r, is_blank(value) ? &(Span){call.source, formal.start, formal.end}
                                                  : &value);
        bool is_new = box != NULL;
        for (size_t i = 0; box != NULL && i < participants.count; i++) {
            is_new &= participants.items[i] != box;
            needs_roles |=
                participants.items[i] != box && is_of_class_of(box, participants.items[i]);
        }
        if (is_new)
            PUSH(r->arena, participants, box);
        if (box == NULL)
            sp_text_format(&label, "%s%s", label.length > 0 ? ", " : "(",
                           span_string(r->arena, formal));
    }
    const char *text = arena_format(r->arena, "%s%s%s", span_string(r->arena, call_name(call)),
                                    sp_text_string(&label), label.length > 0 ? ")" : "");
    sp_text_free(&label);
    text = needs_roles ? span_string(r->arena, call) : text;
    if (participants.count == 0)
        diagram_row(r->diagram, ARROW_DIVIDER, NULL, NULL, text);
    else
        diagram_row(r->diagram, ARROW_JOINT, participants.items[0], participants.items[0], text)
            ->others = (Boxes){participants.items + 1, participants.count - 1};
}

static bool is_answer(Span line) {
    const char first = line.source->text[line.start];
    return first == '-' || (first >= '0' && first <= '9') ||
           ((trace_accept(&line, "true") || trace_accept(&line, "false")) && is_blank(line));
}

static void read_action(Reader *r, Span command, Span comment) {
    if (r->is_fresh && is_answer(command)) {
        diagram_row(
            r->diagram, ARROW_DIVIDER, NULL, NULL,
            arena_format(r->arena, "the creation reads %s", span_string(r->arena, command)));
        return;
    }
    r->is_fresh = false;
    Span call = take_step(r, &command, "an action");
    if (!is_blank(call) &&
        !has_action(r->model->world->system, span_string(r->arena, call_name(call))))
        reject_name(r, call_name(call), "action");
    add_joint_action(r, call);
    while (!is_blank(comment)) {
        Span change = trace_take(&comment, ",");
        Box *box = take_object(r, &change);
        if (box != NULL && !is_blank(change))
            add_note(r, box, change);
    }
}

/* Any notation */

static void read_prompt_command(Reader *r, Span command) {
    static const char *const silent[] = {":show", ":state", ":enabled", ":help", ":quit"};
    Span rest = command;
    for (size_t i = 0; i < COUNT_OF(silent); i++)
        if (trace_accept(&rest, silent[i]))
            return;
    add_row(r, ARROW_DIVIDER, NULL, NULL, command);
}

static void read_line(Reader *r, Span line) {
    Span command = trace_take(&line, "--");
    bool is_chart = r->model->main->chart != NULL,
         is_wait = trace_accept(&(Span){command.source, command.start, command.end}, ":wait");
    while (!is_blank(command) && send_queued(r))
        continue;
    if (!is_blank(command) && command.source->text[command.start] == ':') {
        read_prompt_command(r, command);
        r->is_fresh = trace_accept(&command, ":reset");
    } else if (!is_blank(command) && is_chart) {
        r->queued = command;
        r->is_fresh = false;
    } else if (!is_blank(command)) {
        (r->model->world != NULL ? read_action : read_call)(r, command, line);
    }
    if (is_chart)
        read_reaction(r, line);
    else if (r->model->world == NULL &&
             (is_wait || (is_blank(command) && trace_accept(&line, "start: "))))
        add_effects(r, r->machine, line); /* of the PCMs that it drives */
}

static void gather_callable(Reader *r) {
    const Machine *main = r->model->main;
    if (main->chart != NULL) {
        EACH (i, main->chart->events) {
            const Event *event = main->chart->events.items[i];
            if (event->timer_of == NULL)
                map_put_text(r->arena, &r->events, event->word.name, event);
            if (event->is_input)
                map_put_text(r->arena, &r->callable, event->word.name, event);
        }
        return;
    }
    EACH (i, main->exports)
        map_put_text(r->arena, &r->callable, main->exports.items[i].word.name, main);
    EACH (i, r->model->symbols)
        if (r->model->symbols.items[i]->word.name != NULL)
            map_put_text(r->arena, &r->callable, r->model->symbols.items[i]->word.name, main);
}

void draw_trace(Diagram *diagram, Diagnostics *diag, const Model *model, const Source *trace) {
    Reader r = {diagram, diagram->arena, diag, model, .is_fresh = true};
    gather_callable(&r);
    bool is_json = strncmp(trace->text, "{\"", 2) == 0;
    if (is_json)
        diag_error(diag, (Span){trace, 0, 1}, "this is JSON; a trace is what --trace prints");
    if (model->world == NULL) {
        r.outside = diagram_box(diagram, NULL, BOX_LIFELINE, "environment");
        r.machine = lifeline(&r, model->main->unit->name.name);
    }
    for (size_t i = 0; i < trace->line_starts.count && !is_json; i++) {
        uint32_t end =
            i + 1 < trace->line_starts.count ? trace->line_starts.items[i + 1] : trace->length;
        read_line(&r, (Span){trace, trace->line_starts.items[i], end});
    }
    while (send_queued(&r))
        continue;
    if (diagram->boxes.count == 0)
        lifeline(&r, model->main->unit->name.name);
}
