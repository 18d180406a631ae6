/* Leaving and entering states. One walk of the tree serves every case: for a single arc its
 * conditions are constants and fold away, and for arcs that may fire together they are flags.
 *
 * A state is exited if its parent is, if it is a target, or if a target lies in an alternative to
 * it. It is entered if its parent is, if it is a target, or if it replaces another. */
#include "compiler/lower/pcm/chart.h"

typedef struct {
    StepCode *code;
    ChartLowering *c;
    Lowering *l;
    const State *source;
    bool at_start;
} Mover;

static Moves moves_within(Moves moves, const State *state) {
    while (moves.count > 0 && moves.items[0].target->index < state->index)
        moves = (Moves){moves.items + 1, moves.count - 1};
    size_t count = 0;
    while (count < moves.count && state_within(moves.items[count].target, state))
        count++;
    return (Moves){moves.items, count};
}

enum { ANY_HISTORY = -1 };

/* Whether a move happens whose target is the state itself or, if not `itself`, is not. */
static const IrExpr *any_move(Mover *m, Moves moves, const State *state, bool itself, int history) {
    const IrExpr *any = ir_bool(false);
    EACH (i, moves) {
        const Move *move = &moves.items[i];
        if ((move->target == state) != itself ||
            (history != ANY_HISTORY && (int)move->history != history))
            continue;
        any = ir_or(m->l->arena, any, move->happens);
        if (any->height > HIGHEST_EXPRESSION)
            any = remember(m->l, NULL, any);
    }
    return any;
}

static const IrExpr *shared(Mover *m, const char *name, const IrExpr *condition) {
    return condition->operands.count > 0 ? remember(m->l, name, condition) : condition;
}

/* The child that is known to have been active before the step, or NULL. */
static State *known_child(const Mover *m, const State *state) {
    if (state->children.count == 1 || m->at_start)
        return state->first;
    bool above_source = m->source != NULL && m->source != state && state_within(m->source, state);
    return above_source ? child_toward(state, (State *)m->source) : NULL;
}

static void exit_state(Mover *m, const State *state, Moves moves, const IrExpr *leaving);

static void exit_alternatives(Mover *m, const State *state, Moves moves, const IrExpr *leaving) {
    Arena *arena = m->l->arena;
    State *known = known_child(m, state);
    const IrExpr *below = shared(m, "moves", any_move(m, moves, state, false, ANY_HISTORY));
    IrBlock *outer = m->l->block, *rest = outer;
    for (size_t i = 0; i < (known != NULL ? 1 : state->children.count); i++) {
        const State *child = known != NULL ? known : state->children.items[i];
        if (!m->c->states[child->index].has_exit_work ||
            !open_alternative(m->l, &rest,
                              known != NULL ? ir_bool(true) : is_child_active(m->c, child)))
            continue;
        Moves inner = moves_within(moves, child);
        const IrExpr *elsewhere =
            ir_and(arena, below, ir_not(arena, any_move(m, inner, NULL, false, ANY_HISTORY)));
        exit_state(m, child, inner, ir_or(arena, leaving, elsewhere));
    }
    m->l->block = outer;
}

static void exit_state(Mover *m, const State *state, Moves moves, const IrExpr *leaving) {
    Lowering *l = m->l;
    if (!m->c->states[state->index].has_exit_work ||
        (moves.count == 0 && ir_is_truth(leaving, false)))
        return;
    leaving =
        shared(m, "leaves", ir_or(l->arena, leaving, any_move(m, moves, state, true, ANY_HISTORY)));
    if (state->is_parallel)
        for (size_t i = state->children.count; i-- > 0;)
            exit_state(m, state->children.items[i], moves_within(moves, state->children.items[i]),
                       leaving);
    else if (state->children.count > 0)
        exit_alternatives(m, state, moves, leaving);
    IrBlock *outer = l->block;
    if (state->exits.count + state->timers.count > 0 && open_when(l, leaving)) {
        for (size_t i = state->exits.count; i-- > 0;)
            lower_effect(m->code, state->exits.items[i]);
        EACH (i, state->timers)
            store_variable(l, m->c->events[state->timers.items[i]->index].timer,
                           ir_int(l->arena, 0));
    }
    l->block = outer;
}

void lower_exits(StepCode *code, Moves moves, const State *source) {
    Mover m = {code, code->c, code->c->l, source, false};
    exit_state(&m, code->c->chart->states.items[0], moves, ir_bool(false));
}

/* How a state comes to be active after the step. */
typedef struct {
    const IrExpr *entering; /* it is entered anew */
    const IrExpr *deep;     /* by deep history, so its regions stay as they were */
} Arrival;

static void enter_state(Mover *m, const State *state, Moves moves, Arrival arrival);

static const IrExpr *child_literal(const Mover *m, const State *child) {
    return ir_literal(m->l->arena, m->c->states[child->parent->index].region->type,
                      m->c->states[child->index].ordinal);
}

/* The child that is active after the step, given the one before. */
static const IrExpr *next_child(Mover *m, const State *state, Moves moves, Arrival arrival,
                                const IrExpr *old) {
    Arena *arena = m->l->arena;
    const IrExpr *remembers =
        ir_or(arena, arrival.deep, any_move(m, moves, state, true, SHALLOW_HISTORY));
    const IrExpr *next = ir_cond(arena, ir_and(arena, arrival.entering, ir_not(arena, remembers)),
                                 child_literal(m, state->first), old);
    for (size_t i = 0; i < moves.count;) {
        if (moves.items[i].target == state) {
            i++;
            continue;
        }
        const State *child = child_toward(state, moves.items[i].target);
        Moves inner = moves_within((Moves){moves.items + i, moves.count - i}, child);
        next = ir_cond(arena, any_move(m, inner, NULL, false, ANY_HISTORY), child_literal(m, child),
                       next);
        next = next->height > HIGHEST_EXPRESSION ? remember(m->l, NULL, next) : next;
        i += inner.count;
    }
    return next;
}

static void enter_alternative(Mover *m, const State *state, Moves moves, Arrival arrival) {
    Lowering *l = m->l;
    IrLocation *region = m->c->states[state->index].region;
    const State *known = known_child(m, state);
    const IrExpr *old =
        known != NULL ? child_literal(m, known) : remember(l, "was", load_variable(l, region));
    const IrExpr *next = remember(l, "child", next_child(m, state, moves, arrival, old));
    if (!ir_same(next, old))
        store_variable(l, region, next);
    arrival.entering = ir_or(l->arena, arrival.entering, ir_test(l->arena, IR_NE, next, old));
    IrBlock *outer = l->block, *rest = outer;
    for (size_t i = 0; i < (next->op == IR_INT ? 1 : state->children.count); i++) {
        const State *child = state->children.items[next->op == IR_INT ? (size_t)next->integer : i];
        if (m->c->states[child->index].has_entry_work &&
            open_alternative(l, &rest, ir_test(l->arena, IR_EQ, next, child_literal(m, child))))
            enter_state(m, child, moves_within(moves, child), arrival);
    }
    l->block = outer;
}

static void start_timer(Mover *m, const Event *timer) {
    Lowering *l = m->l;
    const IrExpr *delay = lower_defined(l, timer->delay, "the timer cannot start");
    store_variable(l, m->c->events[timer->index].timer,
                   ir_op(l->arena, IR_ADD_SAFE, &ir_type_int, delay, ir_int(l->arena, 1)));
}

static void enter_state(Mover *m, const State *state, Moves moves, Arrival arrival) {
    Lowering *l = m->l;
    if (!m->c->states[state->index].has_entry_work ||
        (moves.count == 0 && ir_is_truth(arrival.entering, false)))
        return;
    arrival.entering =
        shared(m, "enters",
               ir_or(l->arena, arrival.entering, any_move(m, moves, state, true, ANY_HISTORY)));
    arrival.deep = shared(
        m, "deep", ir_or(l->arena, arrival.deep, any_move(m, moves, state, true, DEEP_HISTORY)));
    IrBlock *outer = l->block;
    if (state->entries.count + state->timers.count > 0 && open_when(l, arrival.entering)) {
        EACH (i, state->entries)
            lower_effect(m->code, state->entries.items[i]);
        EACH (i, state->timers)
            start_timer(m, state->timers.items[i]);
    }
    l->block = outer;
    if (m->c->states[state->index].region != NULL)
        enter_alternative(m, state, moves, arrival);
    else
        EACH (i, state->children)
            enter_state(m, state->children.items[i], moves_within(moves, state->children.items[i]),
                        arrival);
}

void lower_entries(StepCode *code, Moves moves, const State *source) {
    Mover m = {code, code->c, code->c->l, source, false};
    enter_state(&m, code->c->chart->states.items[0], moves,
                (Arrival){ir_bool(false), ir_bool(false)});
}

void lower_default_entries(StepCode *code) {
    Mover m = {code, code->c, code->c->l, NULL, true};
    enter_state(&m, code->c->chart->states.items[0], (Moves){0},
                (Arrival){ir_bool(true), ir_bool(false)});
}
