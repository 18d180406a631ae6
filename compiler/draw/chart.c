/* A PCM as a statechart. An arc reads `event [guard] / effect`. */
#include "compiler/sema/pcm/chart.h"

#include "compiler/draw/draw.h"
#include "compiler/syntax/print.h"

typedef struct {
    Diagram *diagram;
    Box **boxes; /* by a state's index */
} Drawing;

static void put_effect(SpText *text, const Effect *effect) {
    EACH (i, effect->outputs) {
        sp_text_put(text, i == 0 ? " / " : ", ");
        print_output(text, &effect->outputs.items[i]);
    }
    EACH (i, effect->changes) {
        sp_text_put(text, i + effect->outputs.count == 0 ? " / " : ", ");
        print_change(text, &effect->changes.items[i]);
    }
}

static void put_arc(SpText *text, const Arc *arc) {
    print_trigger(text, arc);
    if (arc->syntax->guard != NULL) {
        sp_text_put(text, " [");
        print_expr(text, arc->syntax->guard);
        sp_text_put(text, "]");
    }
    put_effect(text, &arc->effect);
}

static Box *target_of(const Drawing *d, const Arc *arc) {
    Box *state = d->boxes[arc->target->index];
    if (arc->syntax->history == NO_HISTORY || state->children.count == 0)
        return state;
    BoxKind kind = arc->syntax->history == DEEP_HISTORY ? BOX_DEEP_HISTORY : BOX_HISTORY;
    for (size_t i = arc->target->children.count; i < state->children.count; i++)
        if (state->children.items[i]->kind == kind)
            return state->children.items[i];
    return diagram_box(d->diagram, state, kind, kind == BOX_HISTORY ? "H" : "H*");
}

/* What has no target is written within its state. */
static void draw_member(const Drawing *d, const Member *member) {
    ChartItemKind kind = member->syntax->kind;
    const Arc *arc = kind == CHART_ARC ? member->arc : NULL;
    Box *home = d->boxes[(arc != NULL ? arc->source : member->home)->index];
    SpText text = {0};
    if (arc != NULL) {
        put_arc(&text, arc);
    } else if (kind == CHART_ENTRY || kind == CHART_EXIT) {
        sp_text_put(&text, kind == CHART_ENTRY ? "entry" : "exit");
        put_effect(&text, member->effect);
    } else if (kind == CHART_ASSERTION) {
        sp_text_put(&text, "assert ");
        print_expr(&text, member->syntax->value);
    } else if (kind == CHART_VARIABLE || kind == CHART_CONSTANT) {
        print_chart_declaration(&text, member);
    }
    if (arc != NULL && arc->target != NULL)
        diagram_connect(d->diagram, ARROW_PLAIN, home, target_of(d, arc), sp_text_string(&text));
    else
        diagram_write(d->diagram, &home->notes, sp_text_string(&text));
    sp_text_free(&text);
}

void draw_chart(Diagram *diagram, const Chart *chart) {
    Drawing d = {diagram, NEW_ARRAY(diagram->arena, Box *, chart->states.count)};
    EACH (i, chart->states) {
        const State *state = chart->states.items[i];
        Box *box =
            diagram_box(diagram, state->parent != NULL ? d.boxes[state->parent->index] : NULL,
                        BOX_STATE, state->word.name);
        box->is_parallel = state->is_parallel;
        if (state->unit_name != NULL && state->unit_name != state->word.name)
            box->caption = state->unit_name;
        d.boxes[i] = box;
    }
    EACH (i, chart->states) {
        const State *state = chart->states.items[i];
        if (!state->is_parallel && state->first != NULL)
            diagram_default(diagram, d.boxes[state->first->index]);
    }
    EACH (i, chart->members)
        draw_member(&d, chart->members.items[i]);
}
