/* The functions that keep views and indexes up to date. */
#include "compiler/lower/disco/world.h"

#include <stdlib.h>

/* A column that more views read has a function that refreshes them, or else the C would grow with
 * the actions times the views. */
enum { MOST_REFRESHED_IN_PLACE = 32 };

typedef LIST(size_t) Readers;

static Readers readers_of(const WorldLowering *w, const Symbol *column) {
    const Readers *readers = map_get(&w->readers, column);
    return readers != NULL ? *readers : (Readers){0};
}

/* Notes that the view at hand reads the column. */
static void add_reader(WorldLowering *w, const Symbol *column) {
    if (map_get(&w->readers, column) == NULL)
        map_put(w->arena, &w->readers, column, NEW_ARRAY(w->arena, Readers, 1));
    Readers *readers = map_get(&w->readers, column);
    PUSH(w->arena, *readers, w->refreshers.count);
}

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
static void share_out_reads(WorldLowering *w, Stages stages, const Variable *anchor) {
    Reads reads = {0};
    EACH (i, stages) {
        Stage *stage = &stages.items[i];
        size_t known = reads.count;
        if (stage->kind == STAGE_TEST)
            add_reads(w, &reads, stage->conjunct->term);
        add_choice_reads(w, &reads, stage->choices);
        for (; known < reads.count; known++) {
            if (is_own(reads.items[known], anchor))
                add_reader(w, reads.items[known].column);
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
    share_out_reads(w, stages, anchor);
    const Term *local = part_stages(w, stages, anchor, &rest);
    IrView lowered = {.pool = pool_of_class(w, class_of_type(anchor->type)),
                      .holds = rest.count > 0 ? lower_further_test(w, name, rest, anchor) : NULL};
    IrFunction *refresh = open_function(w, IR_PROCEDURE, arena_format(arena, "refresh_%s", name),
                                        anchor->word.span, anchors);
    const IrExpr *object = map_get(&w->l->variables, anchor), *fits = lower_test(w->l, local, true);
    add_effect(w, IR_VIEW_SET,
               ir_list(arena, ir_int(arena, (int64_t)w->ir->view_count++), object, fits));
    PUSH(arena, w->refreshers, refresh);
    lowered.admit =
        open_function(w, IR_CODE, arena_format(arena, "admit_%s", name), (Span){0}, anchors);
    call_with(w, refresh, map_get(&w->l->variables, anchor));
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

void add_write(Arena *arena, Writes *writes, Written write) {
    EACH (i, *writes)
        if (writes->items[i].column == write.column && writes->items[i].region == write.region &&
            is_same_path(writes->items[i].object, write.object))
            return;
    PUSH(arena, *writes, write);
}

/* The function that wakes the views for a large region, or refreshes those of a much read column.
 */
static IrFunction *waker_of(WorldLowering *w, Written write) {
    const void *key = write.region != NULL ? (const void *)write.region : write.column;
    IrFunction *function = map_get(&w->wakers, key);
    if (function != NULL)
        return function;
    Position position = {w->l->function, w->l->block};
    const DiscoClass *class_of = class_of_type(write.object->type);
    const char *verb = write.region != NULL
                           ? "after_states"
                           : arena_format(w->arena, "after_%s", write.column->word.name);
    const IrExpr *object = NULL;
    function = open_method(w, verb, class_of->root, &object);
    map_put(w->arena, &w->wakers, key, function);
    Writes writes = {0};
    if (write.region != NULL)
        add_region_writes(w, &writes, write.region, term_for(w, class_of, object));
    wake_views(w, writes);
    Readers readers = readers_of(w, write.column);
    EACH (i, readers)
        call_with(w, w->refreshers.items[readers.items[i]], object);
    leave_function(w->l, position);
    return function;
}

typedef struct {
    size_t view, write;
} Refresh;

static int by_view(const void *first, const void *second) {
    const Refresh *a = first, *b = second;
    return a->view != b->view ? (a->view > b->view) - (a->view < b->view)
                              : (a->write > b->write) - (a->write < b->write);
}

/* A view is refreshed once for each object, however many of its columns are written. */
static void refresh_views(WorldLowering *w, Writes writes) {
    LIST(Refresh) due = {0};
    EACH (i, writes) {
        Written write = writes.items[i];
        Readers readers = readers_of(w, write.column);
        if (write.region != NULL || readers.count > MOST_REFRESHED_IN_PLACE) {
            IrFunction *waker = waker_of(w, write);
            call_with(w, waker, lower_value(w->l, write.object));
            continue;
        }
        EACH (j, readers)
            PUSH(w->arena, due, ((Refresh){readers.items[j], i}));
    }
    if (due.count > 1)
        qsort(due.items, due.count, sizeof *due.items, by_view);
    EACH (i, due) {
        Term *object = writes.items[due.items[i].write].object;
        bool is_done = false;
        for (size_t j = i; j-- > 0 && due.items[j].view == due.items[i].view;)
            is_done |= is_same_path(writes.items[due.items[j].write].object, object);
        if (!is_done)
            call_with(w, w->refreshers.items[due.items[i].view], lower_value(w->l, object));
    }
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
    if (w->refreshers.count > 0)
        refresh_views(w, writes);
    EACH (i, writes)
        announce_write(w, writes.items[i]);
}
