/* Assertions and initial conditions: sections 3.6 and 7. Each is a quick test, and a function that
 * the runtime calls to say why that failed; so every one that fails is named. */
#include "compiler/lower/disco/world.h"

static void blame_unless(WorldLowering *w, const Condition *condition, const char *subject,
                         Variable *self, const IrExpr *object) {
    Lowering *l = w->l;
    Position position = {l->function, l->block};
    Variables variables = {&self, self != NULL};
    IrFunction *explanation =
        open_function(w, IR_CODE, "explain_failure", condition->syntax->span, variables);
    Clause clause = {.term = condition->term, .patterns = patterns_for(w, variables)};
    lower_assertion(l, &clause, subject, values_of_variables(w, variables));
    close_callback(w);
    leave_function(l, position);
    if (self != NULL)
        bind_to(l, self, object);
    w->can_blame = true;
    IrBlock blame = {0};
    const IrExpr *argument =
        ir_box(w->arena, object != NULL ? object : ir_undef(w->arena, &ir_type_int));
    ir_add(
        w->arena, &blame, IR_EVAL,
        ir_make(w->arena, (IrExpr){IR_BLAME, &ir_type_bool, ir_list(w->arena, argument, NULL, NULL),
                                   .function = explanation}));
    const IrExpr *holds = lower_test(l, condition->term, true);
    ir_add_if(w->arena, l->block, ir_not(w->arena, holds), blame, (IrBlock){0});
}

static bool has_conditions(WorldLowering *w, const Feature *state) {
    bool *has = map_get(&w->conditioned, state);
    if (has != NULL)
        return *has;
    has = NEW_ARRAY(w->arena, bool, 1);
    map_put(w->arena, &w->conditioned, state, has);
    EACH (i, state->conditions)
        *has |= sees_layer(w->system, state->conditions.items[i].layer);
    EACH (i, state->children) {
        const Feature *child = state->children.items[i];
        *has |= child->kind != FEATURE_DATA && sees(w->system, child) &&
                has_conditions(w, child->kind == FEATURE_PART ? child->inherited->root : child);
    }
    return *has;
}

static void check_own_conditions(WorldLowering *w, const Feature *state, DiscoKind kind,
                                 const IrExpr *object) {
    const char *subject =
        arena_format(w->arena, "%s of '%s' fails for %%v",
                     kind == DISCO_ASSERT ? "an assertion" : "an initial condition",
                     state->parent != NULL ? state->word.name : state->owner->shared->name);
    EACH (i, state->conditions) {
        const Condition *condition = &state->conditions.items[i];
        if (condition->syntax->kind == kind && sees_layer(w->system, condition->layer))
            blame_unless(w, condition, subject, state->owner->self, object);
    }
}

static IrFunction *checker_of(WorldLowering *w, const DiscoClass *class_of);

static void check_state(WorldLowering *w, const Feature *state, const IrExpr *object) {
    IrBlock *block = w->l->block;
    check_own_conditions(w, state, DISCO_ASSERT, object);
    if (has_initial_conditions(w, state)) {
        open_if(w->l, load_of(w, state->entered, object));
        store_in(w, state->entered, object, ir_bool(false));
        check_own_conditions(w, state, DISCO_INITIALLY, object);
    }
    EACH (i, state->children) {
        const Feature *child = state->children.items[i];
        w->l->block = block;
        if (child->kind == FEATURE_DATA || !sees(w->system, child) ||
            !has_conditions(w, child->kind == FEATURE_PART ? child->inherited->root : child))
            continue;
        if (child->kind == FEATURE_PART) {
            call_with(w, checker_of(w, child->inherited), load_of(w, child->symbol, object));
        } else {
            open_if(w->l, is_in_state(w, child, object));
            check_state(w, child, object);
        }
    }
    w->l->block = block;
}

/* Checks an active object and its parts. */
static IrFunction *checker_of(WorldLowering *w, const DiscoClass *class_of) {
    IrFunction *function = map_get(&w->checkers, class_of);
    if (function != NULL)
        return function;
    Position position = {w->l->function, w->l->block};
    const IrExpr *object = NULL;
    function = open_method(w, "check", class_of->root, &object);
    map_put(w->arena, &w->checkers, class_of, function);
    check_state(w, class_of->root, object);
    leave_function(w->l, position);
    return function;
}

void check_object(WorldLowering *w, const DiscoClass *class_of, const IrExpr *object) {
    if (has_conditions(w, class_of->root))
        call_with(w, checker_of(w, class_of), object);
}

void verify_object(WorldLowering *w, const DiscoClass *class_of, const IrExpr *object) {
    Features parts = parts_of_class(w->arena, w->system, class_of);
    IrBlock *outer = w->l->block;
    EACH (i, parts) {
        const IrExpr *whole_object =
            remember(w->l, "whole", load_of(w, parts.items[i]->whole, object));
        IrStmt *test = ir_add(w->arena, w->l->block, IR_IF, is_not_null(w, whole_object));
        w->l->block = &test->body;
        verify_object(w, parts.items[i]->owner, whole_object);
        w->l->block = &test->otherwise;
    }
    check_object(w, class_of, object);
    w->l->block = outer;
}

void verify_all_objects(WorldLowering *w) {
    DiscoClasses classes = classes_of(w->arena, w->system);
    IrBlock *outer = w->l->block;
    EACH (i, classes) {
        const DiscoClass *class_of = classes.items[i];
        Features parts = parts_of_class(w->arena, w->system, class_of);
        if (!has_conditions(w, class_of->root))
            continue;
        Unknown unknown = {.variable =
                               NEW(w->arena, Variable, {"object", class_of->root->word.span},
                                   class_of->type, .is_participant = true)};
        open_stages(w, (Stages){&(Stage){STAGE_ANCHOR, .unknown = &unknown}, 1},
                    &(Searching){PLAN_ALL, ir_bool(true), NULL});
        const IrExpr *object = map_get(&w->l->variables, unknown.variable);
        EACH (j, parts)
            open_if(w->l,
                    ir_not(w->arena, is_not_null(w, load_of(w, parts.items[j]->whole, object))));
        check_object(w, class_of, object);
        w->l->block = outer;
    }
}

IrFunction *lower_global_condition(WorldLowering *w, const Entry *entry) {
    const Condition *condition = entry->condition;
    IrFunction *function =
        open_function(w, IR_PROCEDURE, arena_format(w->arena, "check_%s", entry->word.name),
                      condition->syntax->name.span, (Variables){0});
    blame_unless(
        w, condition,
        arena_format(w->arena, "the %s '%s' fails",
                     condition->syntax->kind == DISCO_ASSERT ? "assertion" : "initial condition",
                     entry->word.name),
        NULL, NULL);
    return function;
}

void add_verdict(WorldLowering *w) {
    if (w->can_blame)
        add_effect(w, IR_VERDICT, (IrExprs){0});
}
