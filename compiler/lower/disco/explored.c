/* A world for an exploration. In place of views and searches it has one function that makes every
 * enabled instance of every action. */
#include "compiler/lower/disco/world.h"

void declare_world_goals(WorldLowering *w) {
    DiscoClasses classes = classes_of(w->arena, w->system);
    EACH (i, w->system->actions) {
        const Action *action = w->system->actions.items[i];
        declare_goal(w->l, action, arena_format(w->arena, "the action %s", action->word.name),
                     action->word.span, false);
    }
    EACH (i, classes) {
        Features features = features_within(w->arena, w->system, classes.items[i]->root);
        EACH (j, features)
            if (features.items[j]->kind == FEATURE_STATE)
                declare_goal(w->l, features.items[j],
                             arena_format(w->arena, "the state %s.%s",
                                          classes.items[i]->shared->name,
                                          feature_path(w->arena, features.items[j], NULL)),
                             features.items[j]->word.span, true);
    }
    /* An index is of no use if the objects come and go. */
    for (size_t i = 0; w->ir->has_supply && i < w->l->model->symbols.count; i++)
        map_put(w->arena, &w->written, w->l->model->symbols.items[i], w);
}

static bool has_literal(ConstTerms bounds) {
    EACH (i, bounds)
        if (bounds.items[i]->kind == TERM_INT && bounds.items[i]->integer != INT64_MAX &&
            bounds.items[i]->integer != INT64_MIN)
            return true;
    return false;
}

static bool is_bounded(const WorldLowering *w, Choices choices) {
    EACH (i, choices)
        if (w->world->has_infinity && choices.items[i].kind == SOURCE_RANGE &&
            !(has_literal(choices.items[i].lows) && has_literal(choices.items[i].highs)))
            return false;
    return is_closed(choices);
}

static void require_bounds_in(WorldLowering *w, Stages stages) {
    EACH (i, stages) {
        const Variable *variable =
            stages.items[i].kind == STAGE_SOLVE ? stages.items[i].unknown->variable : NULL;
        if (variable != NULL && variable->type->kind == TYPE_INT &&
            !w->l->options->explore->has_range && !is_bounded(w, stages.items[i].choices))
            diag_error(w->l->diag, variable->word.span,
                       "the guard may leave '%s' infinitely many values; bound it there, or with "
                       "--int-range A..B",
                       variable->word.name);
        if (variable != NULL && !is_countable(variable->type) && stages.items[i].choices.count == 0)
            diag_error(w->l->diag, variable->word.span,
                       "not every value of '%s' can be tried; the guard must equate it with one",
                       variable->word.name);
    }
}

static void note_if_traced(WorldLowering *w, size_t index, IrExprs formals) {
    IrBlock *outer = w->l->block;
    IrExprs values =
        ir_list(w->arena, ir_box(w->arena, ir_int(w->arena, (int64_t)index)), NULL, NULL);
    EACH (i, formals)
        PUSH(w->arena, values, ir_box(w->arena, formals.items[i]));
    open_if(w->l, ir_op(w->arena, IR_IS_TRACED, &ir_type_bool, NULL, NULL));
    add_effect(w, IR_NOTE_ACTION, values);
    w->l->block = outer;
}

static IrFunction *lower_instances(WorldLowering *w, size_t index) {
    const Action *action = w->system->actions.items[index];
    IrFunction *body = lower_action_body(w, action);
    Unknowns unknowns;
    Stages stages =
        plan_action(w, w->l->options->by_force ? PLAN_BY_FORCE : PLAN_ALL, action, &unknowns);
    require_bounds_in(w, stages);
    IrFunction *function =
        open_function(w, IR_PROCEDURE, arena_format(w->arena, "each_%s", action->word.name),
                      action->word.span, (Variables){0});
    open_stages(w, stages, &(Searching){PLAN_ALL, ir_bool(true), NULL});
    IrExprs formals = values_of_variables(w, action_formals(w->arena, action, true, true));
    note_if_traced(w, index, formals);
    mark_goal(w->l, action);
    ir_add_call(w->arena, w->l->block, body, formals);
    add_verdict(w);
    add_effect(w, w->ir->has_supply ? IR_REACH_BY_SUPPLY : IR_REACH, (IrExprs){0});
    return function;
}

/* Its step is there only to name the formals. */
static void describe_action(WorldLowering *w, const Action *action) {
    IrFunction *run = open_function(w, IR_STEP, action->word.name, (Span){0},
                                    action_formals(w->arena, action, true, true));
    close_callback(w);
    PUSH(w->arena, w->l->program->steps, ((IrStep){action->word.name, IR_ACTION, .run = run}));
    PUSH(w->arena, w->ir->actions, ((IrAction){.alias = action->alias}));
}

static IrFunction *calling_each(WorldLowering *w, const char *name, IrFunction *const *functions,
                                size_t count) {
    IrFunction *function = open_function(w, IR_CODE, name, (Span){0}, (Variables){0});
    for (size_t i = 0; i < count; i++)
        call_with(w, functions[i], NULL);
    add_verdict(w);
    close_callback(w);
    return function;
}

void lower_explored_world(WorldLowering *w, IrFunction *const *assertions, size_t assertion_count) {
    IrExploration *exploration = w->l->program->exploration;
    Actions actions = w->system->actions;
    IrFunction **instances = NEW_ARRAY(w->arena, IrFunction *, actions.count + 1);
    EACH (i, actions) {
        describe_action(w, actions.items[i]);
        instances[i] = lower_instances(w, i);
    }
    exploration->expand = calling_each(w, "expand", instances, actions.count);
    if (assertion_count > 0)
        exploration->check = calling_each(w, "check", assertions, assertion_count);
}
