/* The functions that keep views and indexes up to date. */
#include "compiler/lower/disco/world.h"

static bool is_own(Read read, const Variable *anchor) {
    return !read.is_bucket && read.object->kind == TERM_VARIABLE && read.object->variable == anchor;
}

/* Whether the test cannot fail, and can change only in a step that the anchor takes part in. */
static bool is_local(WorldLowering *w, const Term *test, const Variable *anchor) {
    Reads reads = {0};
    add_reads(w, &reads, test);
    EACH (i, reads)
        if (!is_own(reads.items[i], anchor))
            return false;
    return risk_of(w, test) == RISK_NONE;
}

/* Notes the anchor's own columns in the view. Any other read is watched by its first stage. */
static void share_out_reads(WorldLowering *w, View *view, Stages stages, const Variable *anchor) {
    Reads reads = {0};
    EACH (i, stages) {
        Stage *stage = &stages.items[i];
        size_t known = reads.count;
        if (stage->kind == STAGE_TEST)
            add_reads(w, &reads, stage->conjunct->term);
        add_choice_reads(w, &reads, stage->choices);
        for (; known < reads.count; known++) {
            if (is_own(reads.items[known], anchor))
                map_put(w->arena, &view->columns, reads.items[known].column, w);
            else
                PUSH(w->arena, stage->watched, reads.items[known]);
        }
    }
}

/* Returns the conjunction of the local tests, and puts the other stages in `rest`. */
static Term *part_stages(WorldLowering *w, Stages stages, const Variable *anchor, Stages *rest) {
    Term *local = NULL;
    bool is_alone = true;
    for (size_t i = 1; i < stages.count; i++) {
        const Stage *stage = &stages.items[i];
        is_alone &= stage->kind == STAGE_TEST;
        if (!is_alone || !is_local(w, stage->conjunct->term, anchor)) {
            PUSH(w->arena, *rest, *stage);
            continue;
        }
        Term *test = stage->conjunct->term;
        local = local != NULL ? disco_test(w->arena, OP_AND, local, test) : test;
    }
    return local != NULL ? local : disco_literal(w->arena, &disco_boolean, anchor->word.span, 1);
}

static IrFunction *lower_further_test(WorldLowering *w, const char *name, Stages stages,
                                      Variable *anchor) {
    IrFunction *function = open_function(w, IR_GUARD, name, (Span){0}, (Variables){&anchor, 1});
    function->result = &ir_type_bool;
    open_stages(w, stages, &(Searching){PLAN_VIEW, ir_bool(true), NULL});
    ir_add(w->arena, w->l->block, IR_RETURN, ir_bool(true));
    if (!ir_leaves(function->body))
        ir_add(w->arena, &function->body, IR_RETURN, ir_bool(false));
    return function;
}

IrView lower_view(WorldLowering *w, const char *name, Conjuncts conjuncts, Variables formals,
                  Variable *anchor) {
    Arena *arena = w->arena;
    Variables anchors = {&anchor, 1};
    Stages stages = plan_view(w, conjuncts, formals, anchor), rest = {0};
    View view = {0};
    share_out_reads(w, &view, stages, anchor);
    const Term *local = part_stages(w, stages, anchor, &rest);
    IrView lowered = {.pool = pool_of_class(w, class_of_type(anchor->type)),
                      .holds = rest.count > 0 ? lower_further_test(w, name, rest, anchor) : NULL};
    view.refresh = open_function(w, IR_PROCEDURE, arena_format(arena, "refresh_%s", name),
                                 anchor->word.span, anchors);
    const IrExpr *object = map_get(&w->l->variables, anchor), *fits = lower_test(w->l, local, true);
    add_effect(w, IR_VIEW_SET,
               ir_list(arena, ir_int(arena, (int64_t)w->ir->view_count++), object, fits));
    PUSH(arena, w->views, view);
    lowered.admit =
        open_function(w, IR_CODE, arena_format(arena, "admit_%s", name), (Span){0}, anchors);
    call_with(w, view.refresh, map_get(&w->l->variables, anchor));
    close_callback(w);
    return lowered;
}

void add_watch(WorldLowering *w, Read read) {
    Map *numbers = read.is_bucket ? &w->bucket_watches : &w->watches;
    const Type *type = read.is_bucket ? read.column->result : read.column->parameters.items[0];
    if (map_get(numbers, read.column) == NULL) {
        map_put(w->arena, numbers, read.column, ir_int(w->arena, (int64_t)w->ir->watched.count));
        const IrPool *pool = pool_of_class(w, class_of_type(type));
        PUSH(w->arena, w->ir->watched, pool);
    }
    IrBlock *outer = w->l->block;
    Partial object = split(w->l, lower_term(w->l, read.object));
    open_if(w->l, object.defined);
    add_effect(w, IR_WATCH, ir_list(w->arena, map_get(numbers, read.column), object.expr, NULL));
    w->l->block = outer;
}

void add_write(Arena *arena, Writes *writes, Term *object, const Symbol *column) {
    EACH (i, *writes)
        if (writes->items[i].column == column && is_same_path(writes->items[i].object, object))
            return;
    PUSH(arena, *writes, ((Written){object, column}));
}

/* Once for each object, however many of its columns are written. */
static void refresh_view(WorldLowering *w, const View *view, Writes writes) {
    Writes objects = {0};
    EACH (i, writes)
        if (map_get(&view->columns, writes.items[i].column) != NULL)
            add_write(w->arena, &objects, writes.items[i].object, NULL);
    EACH (i, objects)
        call_with(w, view->refresh, lower_value(w->l, objects.items[i].object));
}

/* A bucket that loses an object enables nothing, so only the one that gains it is woken. */
static void announce_write(WorldLowering *w, Written write) {
    const IrExpr *index = map_get(&w->indexes, write.column),
                 *watch = map_get(&w->watches, write.column),
                 *bucket_watch = map_get(&w->bucket_watches, write.column);
    if (index == NULL && watch == NULL)
        return;
    const IrExpr *object = lower_value(w->l, write.object),
                 *value = load_of(w, write.column, object);
    if (index != NULL)
        add_effect(w, IR_REINDEX, ir_list(w->arena, index, object, value));
    if (watch != NULL)
        add_effect(w, IR_WAKE, ir_list(w->arena, watch, object, NULL));
    if (bucket_watch != NULL)
        add_effect(w, IR_WAKE, ir_list(w->arena, bucket_watch, value, NULL));
}

void wake_views(WorldLowering *w, Writes writes) {
    EACH (i, w->views)
        refresh_view(w, &w->views.items[i], writes);
    EACH (i, writes)
        announce_write(w, writes.items[i]);
}
