/* Why an action is not enabled: what each stage of its plan says if no search gets past it. */
#include "compiler/lower/disco/world.h"

/* The first conjunct of the text that is tested once the stage has bound its unknown, and mentions
 * that; or NULL. */
static const Term *first_demand(Stages stages, size_t index) {
    for (size_t i = index + 1; i < stages.count && stages.items[i].kind == STAGE_TEST; i++)
        if (stages.items[i].conjunct->meaning == NULL &&
            mentions(stages.items[i].conjunct->term, stages.items[index].unknown->variable))
            return stages.items[i].conjunct->term;
    return NULL;
}

/* What is wrong if no search gets past the stage, and where. */
static const char *stage_trouble(WorldLowering *w, Stages stages, size_t index, Span *span) {
    const Stage *stage = &stages.items[index];
    if (stage->kind == STAGE_TEST) {
        *span = stage->conjunct->term->span;
        return stage->conjunct->meaning != NULL
                   ? stage->conjunct->meaning
                   : arena_format(w->arena, "%s is false", quote_source(w->l, *span));
    }
    const Variable *variable = stage->unknown->variable;
    Name name = variable->word.name;
    const Term *demand = first_demand(stages, index);
    *span = variable->word.span;
    if (stage->kind == STAGE_ANCHOR)
        return arena_format(w->arena, "there is no %s for '%s'", variable->type->name, name);
    if (variable->type->kind == TYPE_INT && !is_closed(stage->choices))
        return arena_format(w->arena, "the guard leaves '%s' no value within --int-range", name);
    if (stage->choices.count == 0 && !is_countable(variable->type))
        return arena_format(w->arena, "no value of '%s' can be drawn, so a command must give it",
                            name);
    if (demand == NULL || stage->choices.count != 1 || LAST(stage->choices).kind == SOURCE_RANGE ||
        LAST(stage->choices).term->span.start < demand->span.start ||
        LAST(stage->choices).term->span.end > demand->span.end)
        return arena_format(w->arena, "the guard leaves '%s' no value", name);
    *span = demand->span;
    return arena_format(w->arena, "%s is false for every %s", quote_source(w->l, *span), name);
}

void note_stage(WorldLowering *w, Stages stages, size_t index, Name action) {
    Arena *arena = w->arena;
    Span span;
    IrExprs values = ir_list(arena, ir_box(arena, ir_int(arena, (int64_t)index)), NULL, NULL);
    SpText message = {0};
    sp_text_format(&message, "'%s' is not enabled: %s", action,
                   stage_trouble(w, stages, index, &span));
    for (size_t i = 0; i < index; i++) {
        const Variable *variable =
            stages.items[i].unknown != NULL ? stages.items[i].unknown->variable : NULL;
        if (variable == NULL)
            continue;
        sp_text_format(&message, "%s %s = %%v", values.count == 1 ? ", where" : ",",
                       variable->word.name);
        PUSH(arena, values, ir_box(arena, map_get(&w->l->variables, variable)));
    }
    const IrSite *site = site_at(w->l, IR_FAULT_ASSERTION, span, arena_take(arena, &message));
    IrBlock enough = {0};
    ir_add(arena, &enough, IR_RETURN, ir_box(arena, ir_undef(arena, &ir_type_int)));
    ir_add_if(arena, w->l->block,
              ir_make(arena, (IrExpr){IR_NOTE_STAGE, &ir_type_bool, values, .site = site}), enough,
              (IrBlock){0});
}
