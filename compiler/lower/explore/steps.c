/* What the steps of every notation need for an exploration: goals, and the arguments to try. */
#include "compiler/ir/effects.h"
#include "compiler/ir/walk.h"
#include "compiler/lower/lowering.h"
#include "runtime/explore/exploration.h"

/* For no more values than this, trying all is quicker than asking the domain. */
enum { FEW_VALUES = 64 };

void declare_goal(Lowering *l, const void *subject, const char *name, Span span, bool is_state) {
    IrExploration *exploration = l->program->exploration;
    map_put(l->arena, &l->goals, subject, ir_int(l->arena, (int64_t)exploration->goals.count));
    name = arena_format(l->arena, "%s (%s:%u)", name, span.source->path, span_place(span).line);
    PUSH(l->arena, exploration->goals, ((IrGoal){name, is_state}));
}

void mark_goal(Lowering *l, const void *subject) {
    const IrExpr *goal = map_get(&l->goals, subject);
    if (goal != NULL)
        ir_add(l->arena, l->block, IR_EVAL, ir_op(l->arena, IR_MARK, &ir_type_bool, goal, NULL));
}

/* A function of the earlier arguments that gives the set. */
static IrFunction *lower_candidates(Lowering *l, const IrStep *step, Variables earlier,
                                    const Term *set) {
    IrFunction *function = ir_function(
        l->program, IR_CODE, arena_format(l->arena, "arguments_of_%s", step->name), (Span){0});
    function->is_root = true;
    function->result = &ir_type_any;
    enter_function(l, function);
    EACH (i, earlier) {
        IrLocal *local = ir_new_local(l->arena, function, earlier.items[i]->word.name,
                                      step->run->parameters.items[i]->type);
        PUSH(l->arena, function->parameters, local);
        bind_to(l, earlier.items[i], ir_local(l->arena, local));
    }
    Partial value = lower_term(l, set);
    ir_add(l->arena, l->block, IR_RETURN,
           ir_box(l->arena, whole(l, value, partial_type(l, value))));
    return function;
}

static void bound_parameter(Lowering *l, IrStep *step, size_t index, const Arguments *arguments,
                            Span span) {
    const IrType *type = step->run->parameters.items[index]->type;
    uint64_t own_count = explored_count(&(ExploreBounds){0}, type);
    if (own_count > FEW_VALUES && arguments != NULL && arguments->by_guard != NULL)
        step->candidates[index] =
            lower_candidates(l, step, arguments->earlier, arguments->by_guard);
    else if (own_count > MOST_TRIED && arguments != NULL && arguments->by_type != NULL)
        step->candidates[index] = lower_candidates(l, step, (Variables){0}, arguments->by_type);
    else
        require_explorable(
            l, type, span,
            step->run->parameters.count == 1
                ? arena_format(l->arena, "the parameter of '%s'", step->name)
                : arena_format(l->arena, "parameter %zu of '%s'", index + 1, step->name));
}

void explore_step(Lowering *l, IrStep *step, const Arguments *arguments, Span span) {
    if (l->options->explore == NULL || step->role != IR_ACTION)
        return;
    Position position = enter_function(l, step->run);
    IrBlock body = step->run->body;
    step->run->body = (IrBlock){0};
    declare_goal(l, step->run,
                 arena_format(l->arena, "the %s %s",
                              l->model->main->chart != NULL ? "input" : "step", step->name),
                 span, false);
    mark_goal(l, step->run);
    ir_splice(l->arena, &step->run->body, body);
    step->candidates = NEW_ARRAY(l->arena, IrFunction *, step->run->parameters.count + 1);
    if (step->run->parameters.count > SP_MOST_EXPLORED_PARAMETERS)
        diag_error(l->diag, span, "a step that is explored has at most %d parameters",
                   SP_MOST_EXPLORED_PARAMETERS);
    EACH (i, step->run->parameters)
        bound_parameter(l, step, i, arguments != NULL ? &arguments[i] : NULL, span);
    leave_function(l, position);
}

static void refuse_chance(void *context, const IrExpr *expr) {
    Lowering *l = context;
    if (expr->op == IR_NATIVE && strcmp(expr->native, "sp_math_rand") == 0)
        diag_error(
            l->diag, l->model->main->unit->name.span,
            "'%s' uses MATH`rand, whose numbers cannot be explored; pass them as arguments instead",
            l->model->main->unit->name.name);
}

void finish_exploration(Lowering *l) {
    ir_drop_unreachable(l->program);
    EACH (i, l->program->functions)
        ir_walk(l->program->functions.items[i]->body, NULL, refuse_chance, l);
}
