/* An action as the runtime's scheduler wants it: views, a search, an explanation, and a body. */
#include "compiler/lower/disco/world.h"

static Variables formals_of(WorldLowering *w, const Action *action) {
    return action_formals(w->arena, action, true, true);
}

Stages plan_action(WorldLowering *w, PlanKind kind, const Action *action, Unknowns *unknowns) {
    *unknowns = unknowns_for(w->arena, formals_of(w, action));
    EACH (i, *unknowns)
        unknowns->items[i]->is_starred =
            kind == PLAN_DRAW && is_fair_role(action, unknowns->items[i]->variable);
    /* Fields join the planner's own list. */
    Unknowns all = {0};
    EACH (i, *unknowns)
        PUSH(w->arena, all, unknowns->items[i]);
    return plan_guard(w, kind, action, action_conjuncts(w->arena, w->world, action), all);
}

static bool is_anchor(Stages stages, const Unknown *unknown) {
    EACH (i, stages)
        if (stages.items[i].unknown == unknown)
            return stages.items[i].kind == STAGE_ANCHOR;
    return false;
}

/* Its arguments are boxed, and undefined where the search is to find them. */
static IrFunction *open_search(WorldLowering *w, const char *verb, const Action *action,
                               Unknowns unknowns) {
    IrFunction *function =
        open_function(w, IR_CODE, arena_format(w->arena, "%s_%s", verb, action->word.name),
                      (Span){0}, (Variables){0});
    EACH (i, unknowns) {
        IrLocal *local =
            ir_new_local(w->arena, function,
                         arena_format(w->arena, "given_%s", unknowns.items[i]->variable->word.name),
                         &ir_type_any);
        PUSH(w->arena, function->parameters, local);
        unknowns.items[i]->given = ir_local(w->arena, local);
    }
    return function;
}

static IrFunction *lower_search(WorldLowering *w, const Action *action, PlanKind kind,
                                Stages stages, Unknowns unknowns) {
    Lowering *l = w->l;
    IrFunction *function = open_search(w, "search", action, unknowns);
    EACH (i, unknowns) {
        const Variable *variable = unknowns.items[i]->variable;
        if (is_anchor(stages, unknowns.items[i]))
            bind_to(l, variable,
                    remember_as(l, variable->word.name,
                                ir_unbox(w->arena, unknowns.items[i]->given,
                                         lower_type(l, variable->type))));
    }
    open_stages(w, stages, &(Searching){kind, ir_bool(true), NULL});
    IrExprs values = values_of_variables(w, formals_of(w, action));
    EACH (i, values)
        values.items[i] = ir_box(w->arena, values.items[i]);
    open_if(l, ir_make(w->arena, (IrExpr){IR_OFFER, &ir_type_bool, .operands = values}));
    ir_add(w->arena, l->block, IR_RETURN, ir_box(w->arena, ir_undef(w->arena, &ir_type_int)));
    close_callback(w);
    return function;
}

static IrFunction *lower_explanation(WorldLowering *w, const Action *action) {
    Unknowns unknowns;
    Stages stages = plan_action(w, PLAN_EXPLAIN, action, &unknowns);
    IrFunction *function = open_search(w, "explain", action, unknowns);
    open_stages(w, stages, &(Searching){PLAN_EXPLAIN, ir_bool(true), action->word.name});
    close_callback(w);
    return function;
}

IrAction lower_guard(WorldLowering *w, const Action *action) {
    PlanKind kind = w->l->options->by_force ? PLAN_BY_FORCE : PLAN_DRAW;
    Variables formals = formals_of(w, action);
    Unknowns unknowns;
    Stages stages = plan_action(w, kind, action, &unknowns);
    IrAction lowered = {action->alias, .search = lower_search(w, action, kind, stages, unknowns),
                        .explain = lower_explanation(w, action)};
    Conjuncts conjuncts =
        kind == PLAN_DRAW ? action_conjuncts(w->arena, w->world, action) : (Conjuncts){0};
    EACH (i, formals) {
        lowered.starred |= (uint64_t)is_fair_role(action, formals.items[i]) << i;
        if (!is_anchor(stages, unknowns.items[i]))
            continue;
        IrView view = lower_view(
            w, arena_format(w->arena, "%s_%s", action->word.name, formals.items[i]->word.name),
            conjuncts, formals, formals.items[i]);
        view.role = i;
        PUSH(w->arena, lowered.views, view);
    }
    return lowered;
}

Writes writes_of(WorldLowering *w, const Action *action) {
    Writes writes = {0};
    EACH (i, action->derivations) {
        add_writes(w, &writes, action->derivations.items[i]->before);
        add_writes(w, &writes, action->derivations.items[i]->after);
    }
    return writes;
}

/* 4.6.3 */
static void assert_replaced_guards(WorldLowering *w, const Action *action) {
    const char *subject = arena_format(
        w->arena, "the guard of '%s' does not imply the one that it replaces", action->word.name);
    EACH (i, action->derivations) {
        const Derivation *derivation = action->derivations.items[i];
        if (derivation->guard != NULL && is_replaced(action, derivation))
            lower_assertion(w->l, &(Clause){.patterns = w->formals, .term = derivation->guard},
                            subject, (IrExprs){0});
    }
}

static bool is_nested_role(const Action *action, const Variable *role) {
    EACH (i, action->derivations)
        EACH (j, action->derivations.items[i]->nestings)
            if (action->derivations.items[i]->nestings.items[j].inner == role)
                return true;
    return false;
}

static void verify_participants(WorldLowering *w, const Action *action) {
    Variables roles = action_formals(w->arena, action, false, true);
    Writes writes = writes_of(w, action);
    bool writes_nested = false;
    EACH (i, roles)
        EACH (j, writes)
            writes_nested |= is_nested_role(action, roles.items[i]) &&
                             mentions(writes.items[j].object, roles.items[i]);
    EACH (i, roles) {
        bool is_written = writes_nested;
        EACH (j, writes)
            is_written |= mentions(writes.items[j].object, roles.items[i]);
        /* A subobject is checked along with the participant that has it. */
        if (is_written && !is_nested_role(action, roles.items[i]))
            verify_object(w, class_of_type(roles.items[i]->type),
                          map_get(&w->l->variables, roles.items[i]));
    }
}

IrFunction *lower_action_body(WorldLowering *w, const Action *action) {
    Variables formals = formals_of(w, action);
    Derivations derivations = action->derivations;
    IrFunction *function =
        open_function(w, IR_PROCEDURE, action->word.name, action->word.span, formals);
    w->formals = patterns_for(w, formals);
    assert_replaced_guards(w, action);
    hand_out_spares(w, action);
    for (size_t i = derivations.count; i-- > 0;)
        lower_statements(w, derivations.items[i]->before);
    EACH (i, derivations)
        lower_statements(w, derivations.items[i]->after);
    verify_participants(w, action);
    return function;
}
