/* The course of a search: the rules are applied until they say nothing new, and then it branches.
 * Ranges may be endless, so that is done in rounds, each of which goes further than the last. */
#include "runtime/unknown.h"

#include "runtime/control.h"
#include "runtime/system.h"

enum {
    SP_CREEPING_PASSES = 6, /* that only tighten bounds */
    SP_PASS_COST = 10,
    SP_FAILURE_COST = 200,
    SP_FAILURE_FACTOR = 8,
    SP_FIRST_ROUND = 512, /* candidates */
    SP_LAST_ROUND = 64
};

SP_DATA SP_LOCAL SpSolver *sp_awaited;

static void sp_apply_rule(void *context) {
    const SpUnknown *rule = &sp_solver->unknowns[sp_solver->rule];
    SpValue arguments[2];
    arguments[0] = rule->key;
    arguments[1] = sp_partial(rule->owner);
    *(bool *)context = sp_as_bool(sp_apply(2, arguments, sp_solver->unknowns[SP_SOUGHT].site));
}

/* A candidate for which the postcondition fails to be evaluated does not meet it. The steps that it
 * took count many times, since a failure leaves its objects on the heap until the command ends. */
static void sp_recover_from_rule(int64_t steps) {
    SpSolver *s = sp_solver;
    sp_fail_if_starved();
    for (size_t i = 0; i < s->measures.count; i++)
        sp_assign_value(&sp_machine.program->measures[i], sp_retain_value(s->measures.items[i]));
    if (sp_awaited != NULL || sp_steps_taken > SP_MOST_STEPS)
        return;
    sp_steps_taken += SP_FAILURE_COST + SP_FAILURE_FACTOR * steps;
    if (s->failure.length == 0)
        sp_text_put(&s->failure, sp_last_error());
}

static bool sp_run_rule(size_t rule) {
    SpSolver *s = sp_solver;
    bool is_test = sp_is_settled(s->unknowns[rule].owner), holds = false;
    s->rule = rule;
    int64_t start = sp_steps_taken;
    sp_steps_taken += SP_PASS_COST;
    if (sp_try(sp_apply_rule, &holds) != SP_EXIT_OK)
        sp_recover_from_rule(sp_steps_taken - start);
    sp_values_cut(&s->derived, 0);
    if (sp_awaited == s) {
        sp_awaited = NULL;
        return true;
    }
    if (holds && is_test)
        sp_learn(rule, SP_FACT_VALUE, sp_bool(true));
    return holds;
}

/* An inner search may have chosen one of this one's results for good. */
static bool sp_agrees_with_choices(size_t result) {
    const SpValue *entry =
        sp_tree_find(*sp_chosen_results(sp_solver->goal), sp_solver->unknowns[result].key);
    return entry == NULL || sp_fix(result, entry[1]);
}

static bool sp_make_pass(void) {
    SpSolver *s = sp_solver;
    s->pass++;
    sp_steps_taken += (int64_t)s->count;
    for (size_t i = s->count; i-- > SP_SOUGHT;)
        if (s->unknowns[i].role != SP_AS_RULE && !sp_is_settled(i) && !sp_assemble_unknown(i))
            return false;
    s->has_progressed = s->has_tightened = false;
    for (size_t i = SP_SOUGHT; i < s->count; i++)
        if (s->unknowns[i].role == SP_AS_RULE && !sp_is_settled(i) && !sp_run_rule(i))
            return false;
    for (size_t i = SP_SOUGHT; i < s->count; i++)
        if (s->unknowns[i].role == SP_AS_RESULT && !sp_agrees_with_choices(i))
            return false;
    return true;
}

static bool sp_propagate(void) {
    SpSolver *s = sp_solver;
    for (int creeping = 0; creeping < SP_CREEPING_PASSES;) {
        size_t count = s->count;
        if (sp_steps_taken > SP_MOST_STEPS || !sp_make_pass())
            return false;
        bool has_progressed = s->has_progressed || s->count > count;
        if (!has_progressed && !s->has_tightened)
            break;
        creeping = has_progressed ? 0 : creeping + 1;
    }
    return true;
}

static bool sp_must_stop(void) {
    if (sp_stack_position() < sp_stack_floor)
        sp_steps_taken += SP_MOST_STEPS;
    return sp_steps_taken > SP_MOST_STEPS || sp_awaited != NULL ||
           sp_solver->candidates >= sp_solver->last_candidate;
}

static SpDescent sp_take_result(void) {
    SpSolver *s = sp_solver;
    if (s->found == NULL)
        return SP_SOLVED;
    s->found = sp_insert(s->found, sp_retain_value(sp_partial(SP_SOUGHT)));
    return s->is_probing && sp_size(s->found) > 1 ? SP_SOLVED : SP_EXPLORED;
}

static bool sp_are_all_met(void) {
    for (size_t i = SP_SOUGHT; i < sp_solver->count; i++) {
        const SpUnknown *unknown = &sp_solver->unknowns[i];
        bool counts = unknown->role == SP_AS_RESULT ||
                      (unknown->role == SP_AS_RULE && sp_is_settled(unknown->owner));
        if (counts && !sp_is_settled(i))
            return false;
    }
    return true;
}

static SpDescent sp_go_deeper(void) {
    for (;;) {
        if (!sp_propagate())
            return SP_REFUTED;
        if (sp_are_all_met())
            return sp_take_result();
        size_t unknown = sp_pick();
        if (unknown != 0) {
            SpDescent outcome = sp_branch(unknown);
            return outcome == SP_REFUTED ? SP_EXPLORED : outcome;
        }
    }
}

static void sp_retract_with_choices(SpSearchMark mark, SpRef choices) {
    sp_retract(mark);
    if (sp_solver->has_lent)
        sp_assign(sp_chosen_results(sp_solver->goal), sp_retain(choices));
}

bool sp_is_refuted(SpSearchMark mark, bool is_possible) {
    SpRef choices = sp_retain(*sp_chosen_results(sp_solver->goal));
    bool is_refuted = !is_possible || !sp_propagate();
    sp_retract_with_choices(mark, choices);
    sp_release(choices);
    return is_refuted && !sp_must_stop();
}

SpDescent sp_descend(SpSearchMark mark, bool is_possible, int64_t cost) {
    SpSolver *s = sp_solver;
    SpRef choices = sp_retain(*sp_chosen_results(s->goal));
    SpDescent outcome = SP_REFUTED;
    s->candidates++;
    s->budget -= cost;
    if (is_possible && s->budget >= 0)
        outcome = sp_go_deeper();
    else
        s->is_cut |= is_possible;
    s->budget += cost;
    if (outcome != SP_SOLVED) {
        sp_retract_with_choices(mark, choices);
        outcome = sp_must_stop() ? SP_STOPPED : outcome;
    }
    sp_release(choices);
    return outcome;
}

/* A wide round may spend itself on the last unknown, so a frugal one keeps them all small. */
typedef enum { SP_WIDE_ROUND, SP_GUESSING_ROUND, SP_FRUGAL_ROUND } SpRoundKind;

/* SP_STOPPED means that it has left something out. */
static SpDescent sp_descend_round(int round, SpRoundKind kind) {
    SpSolver *s = sp_solver;
    int64_t length = (int64_t)SP_FIRST_ROUND << (round < 8 ? 2 * round : 16);
    s->is_guessing = kind == SP_GUESSING_ROUND;
    s->is_frugal = kind == SP_FRUGAL_ROUND;
    s->is_cut = false;
    s->budget = (s->is_frugal ? 6 : 3) + 2 * round;
    s->width = length / 4;
    s->last_candidate =
        s->candidates + length < SP_MOST_CANDIDATES ? s->candidates + length : SP_MOST_CANDIDATES;
    SpDescent outcome = sp_descend(sp_search_mark(), true, 0);
    return outcome == SP_SOLVED                 ? outcome
           : outcome == SP_STOPPED || s->is_cut ? SP_STOPPED
                                                : SP_EXPLORED;
}

SpDescent sp_descend_in_rounds(void) {
    SpSolver *s = sp_solver;
    bool has_guesses = s->found == NULL;
    for (int round = 0; round < SP_LAST_ROUND; round++) {
        SpDescent outcome = sp_descend_round(round, SP_WIDE_ROUND);
        if (outcome != SP_STOPPED || s->is_probing)
            return outcome == SP_EXPLORED && s->has_gap ? SP_STOPPED : outcome;
        bool is_spent = s->candidates >= s->last_candidate && s->found == NULL;
        s->last_candidate = SP_MOST_CANDIDATES;
        if (sp_must_stop())
            break;
        outcome = has_guesses ? sp_descend_round(round, SP_GUESSING_ROUND) : SP_EXPLORED;
        if (outcome == SP_SOLVED)
            return outcome;
        has_guesses = outcome == SP_STOPPED;
        if (is_spent && sp_descend_round(round, SP_FRUGAL_ROUND) == SP_SOLVED)
            return SP_SOLVED;
    }
    return SP_STOPPED;
}
