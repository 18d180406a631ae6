/* The functions that keep views and indexes up to date. */
#include "compiler/lower/disco/world.h"

static Risk greatest_risk(WorldLowering *w, Stages stages) {
    Risk greatest = RISK_NONE;
    EACH (i, stages) {
        Risk risk = stages.items[i].kind == STAGE_TEST ? risk_of(w, stages.items[i].conjunct->term)
                                                       : RISK_NONE;
        greatest = risk > greatest ? risk : greatest;
    }
    return greatest;
}

static IrFunction *lower_membership(WorldLowering *w, IrFunctionKind kind, const char *name,
                                    Stages stages, Risk tolerated) {
    Lowering *l = w->l;
    Variable *anchor = stages.items[0].unknown->variable;
    IrFunction *function = open_function(w, kind, name, anchor->word.span, (Variables){&anchor, 1});
    function->result = &ir_type_bool;
    open_stages(w, stages, &(Searching){PLAN_VIEW, ir_bool(true), tolerated, NULL});
    ir_add(w->arena, l->block, IR_RETURN, ir_bool(true));
    if (!ir_leaves(function->body))
        ir_add(w->arena, &function->body, IR_RETURN, ir_bool(false));
    return function;
}

/* What may fail is not tested when a step ends, but when its object is drawn. */
IrView lower_view(WorldLowering *w, const char *name, Conjuncts conjuncts, Variables formals,
                  Variable *anchor) {
    Arena *arena = w->arena;
    View *view = NEW(arena, View, .number = w->ir->view_count++);
    Variables anchors = {&anchor, 1};
    view->stages = plan_view(w, view, conjuncts, formals, anchor);
    IrFunction *fits = lower_membership(w, IR_FUNCTION, arena_format(arena, "may_be_%s", name),
                                        view->stages, RISK_NONE);
    IrView lowered = {.pool = pool_of_class(w, class_of_type(anchor->type))};
    if (greatest_risk(w, view->stages) != RISK_NONE)
        lowered.holds = lower_membership(w, IR_GUARD, name, view->stages, RISK_FAILURE);
    view->refresh = open_function(w, IR_PROCEDURE, arena_format(arena, "refresh_%s", name),
                                  anchor->word.span, anchors);
    IrExprs object = values_of_variables(w, anchors);
    add_effect(w, IR_VIEW_SET,
               ir_list(arena, ir_int(arena, (int64_t)view->number), object.items[0],
                       ir_call(arena, fits, object)));
    lowered.admit =
        open_function(w, IR_CODE, arena_format(arena, "admit_%s", name), (Span){0}, anchors);
    call_with(w, view->refresh, values_of_variables(w, anchors).items[0]);
    close_callback(w);
    return lowered;
}

/* Every step of a route that can lead back to an anchor needs its index before any step is made. */
void index_routes(WorldLowering *w) {
    EACH (i, w->dependencies)
        for (const Route *route = w->dependencies.items[i].route; route != NULL;
             route = route->from)
            if (!route->is_backward)
                index_of(w, route->column);
}

/* Walks the route back from the object to the anchors. */
static void wake_along(WorldLowering *w, const View *view, const Route *route, const IrExpr *object,
                       bool may_be_null) {
    IrBlock *outer = w->l->block;
    for (; route != NULL; route = route->from) {
        may_be_null = route->is_backward;
        object = route->is_backward
                     ? remember(w->l, "target", load_of(w, route->column, object))
                     : open_referrers(w, "referrer", route->column, object,
                                      &(Searching){PLAN_VIEW, ir_bool(true), RISK_NONE, NULL});
    }
    if (may_be_null)
        open_if(w->l, is_not_null(w, object));
    call_with(w, view->refresh, object);
    w->l->block = outer;
}

static bool same_route(const Route *a, const Route *b) {
    if (a == NULL || b == NULL)
        return a == b;
    return a->column == b->column && a->is_backward == b->is_backward &&
           same_route(a->from, b->from);
}

static bool same_object(const Term *a, const Term *b) {
    if (a->kind != b->kind)
        return false;
    return a->kind == TERM_VARIABLE ? a->variable == b->variable
                                    : a->symbol == b->symbol &&
                                          same_object(a->arguments.items[0], b->arguments.items[0]);
}

typedef struct {
    const Dependency *dependency;
    const Term *object;
} Woken;

typedef LIST(Woken) Wokens;

static bool is_woken(Wokens woken, const Dependency *dependency, const Term *object) {
    EACH (i, woken) {
        const Dependency *other = woken.items[i].dependency;
        if (other->view == dependency->view && other->is_bucket == dependency->is_bucket &&
            (!other->is_bucket || other->column == dependency->column) &&
            same_route(other->route, dependency->route) &&
            same_object(woken.items[i].object, object))
            return true;
    }
    return false;
}

void add_write(Arena *arena, Writes *writes, Term *object, const Symbol *column) {
    EACH (i, *writes)
        if (writes->items[i].column == column && same_object(writes->items[i].object, object))
            return;
    PUSH(arena, *writes, ((Written){object, column}));
}

void wake_views(WorldLowering *w, Writes writes) {
    Lowering *l = w->l;
    const IrExpr **old_targets = NEW_ARRAY(w->arena, const IrExpr *, writes.count);
    EACH (i, writes) {
        const Written *write = &writes.items[i];
        const IrExpr *index = map_get(&w->indexes, write->column);
        const IrExpr *object = index != NULL ? lower_value(l, write->object) : NULL;
        const IrExpr *target = index != NULL ? load_of(w, write->column, object) : NULL;
        if (index != NULL)
            old_targets[i] = remember(
                l, "old_target",
                ir_make(w->arena, (IrExpr){IR_REINDEX, target->type,
                                           .operands = ir_list(w->arena, index, object, target)}));
    }
    Wokens woken = {0};
    EACH (i, writes) {
        EACH (j, w->dependencies) {
            const Dependency *dependency = &w->dependencies.items[j];
            if (dependency->column != writes.items[i].column ||
                is_woken(woken, dependency, writes.items[i].object))
                continue;
            PUSH(w->arena, woken, ((Woken){dependency, writes.items[i].object}));
            const IrExpr *object = lower_value(l, writes.items[i].object);
            if (dependency->is_bucket) {
                wake_along(w, dependency->view, dependency->route, old_targets[i], true);
                object = load_of(w, dependency->column, object);
            }
            wake_along(w, dependency->view, dependency->route, object, dependency->is_bucket);
        }
    }
}
