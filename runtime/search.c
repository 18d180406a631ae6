/* A search from its start to its result or its diagnostic, and the choices that are remembered.
 *
 * The results of functions that constrain each other are unknowns of one search, and are remembered
 * together. A postcondition that reaches a function in any other way starts an inner search. */
#include "runtime/unknown.h"

#include "runtime/control.h"
#include "runtime/native.h"
#include "runtime/print.h"
#include "runtime/system.h"

#include <stdlib.h>

/* A chain of links may be endless, so only the results this near to the sought one bring theirs. */
enum { SP_FARTHEST_LINK = 8, SP_MOST_PARTNERS = 4 };

SpValue sp_search_world(const SpValue *arguments, const SpSite *site) {
    SpValue parts[2];
    (void)site;
    parts[0] = sp_retain_value(arguments[0]);
    parts[1] = sp_ref(sp_tree_empty(SP_MAP));
    return sp_ref(sp_tuple(2, parts));
}

static size_t sp_add_result(const SpValue *goal, const SpSite *site, int depth, bool with_links) {
    size_t result = sp_add_part(SP_AS_RESULT, 0, goal[SP_GOAL_CALL], goal[SP_GOAL_TYPE]);
    sp_assign(&sp_solver->inputs, NULL);
    sp_solver->unknowns[result].site = site;
    sp_solver->unknowns[result].depth = depth;
    sp_new_unknown(SP_AS_RULE, result, goal[SP_GOAL_RULE], sp_undefined());
    if (with_links && goal[SP_GOAL_LINKS].tag == SP_REF)
        sp_new_unknown(SP_AS_RULE, result, goal[SP_GOAL_LINKS], sp_undefined());
    return result;
}

/* It is on the heap, so that a library can still free it after a jump out of the search. */
static SpSolver *sp_solver_open(const SpValue *goal) {
    SpSolver *solver = sp_resize(NULL, 1, sizeof *solver);
    memset(solver, 0, sizeof *solver);
    solver->outer = sp_solver;
    solver->goal = goal;
    sp_solver = solver;
    for (size_t i = 0; i < sp_machine.program->measure_count; i++)
        sp_values_push(&solver->measures, sp_retain_value(sp_machine.program->measures[i]));
    sp_step_cost = 1;
    sp_new_unknown(SP_AS_PART, 0, sp_undefined(), sp_undefined());
    return solver;
}

void sp_solver_abandon(void) {
    SpSolver *s = sp_solver;
    free(s->unknowns);
    free(s->trail);
    free(s->derived.items);
    free(s->measures.items);
    free(s->partners.items);
    sp_text_free(&s->failure);
    sp_solver = s->outer;
    free(s);
    if (sp_solver == NULL)
        sp_steps_taken = sp_step_cost = 0;
}

static void sp_solver_close(void) {
    SpSolver *s = sp_solver;
    SpSearchMark start = {0, 0};
    sp_retract(start);
    sp_values_cut(&s->derived, 0);
    sp_values_cut(&s->measures, 0);
    sp_values_cut(&s->partners, 0);
    sp_release(s->inputs);
    sp_release(s->found);
    sp_solver_abandon();
}

static SpDescent sp_seek(const SpSite *site, bool with_links) {
    bool was_muted = sp_muted;
    sp_add_result(sp_solver->goal, site, 0, with_links);
    sp_muted = true;
    SpDescent outcome = sp_descend_in_rounds();
    sp_muted = was_muted;
    return outcome;
}

static void sp_print_goal(SpText *text, SpValue call) {
    SpValue name = sp_field(call.as.ref, 1), arguments = sp_field(call.as.ref, 2);
    sp_text_of_string(text, name);
    if (arguments.tag != SP_REF)
        return;
    sp_text_put(text, "(");
    for (int64_t i = 1; i <= sp_length(arguments.as.ref); i++) {
        sp_text_put(text, i > 1 ? ", " : "");
        sp_print(text, sp_item(arguments.as.ref, i), NULL, SP_BRIEF);
    }
    sp_text_put(text, ")");
}

static void sp_note_partners(void) {
    SpValues partners = sp_solver->partners;
    for (size_t i = 0; i < partners.count; i += 3) {
        SpText text = {0};
        const SpSite *site;
        memcpy(&site, &partners.items[i + 1].as, sizeof site);
        sp_print_goal(&text, partners.items[i]);
        sp_diagnose(site, "note",
                    sp_is_defined(partners.items[i + 2]) ? "%s has been chosen to be %v"
                                                         : "it is chosen jointly with %s",
                    text.data, partners.items[i + 2]);
        sp_text_free(&text);
    }
}

static SpText sp_trouble_text(SpDescent outcome, const char *trouble) {
    SpSolver *s = sp_solver;
    SpText text = {0};
    sp_print_goal(&text, s->goal[SP_GOAL_CALL]);
    sp_text_format(&text, " %s: the search ", trouble);
    if (outcome != SP_STOPPED)
        sp_text_put(&text, "ended empty");
    else if (sp_steps_taken > SP_MOST_STEPS)
        sp_text_format(&text, "reached its limit of %d steps", SP_MOST_STEPS);
    else if (s->candidates >= SP_MOST_CANDIDATES)
        sp_text_format(&text, "reached its limit of %d candidates", SP_MOST_CANDIDATES);
    else
        sp_text_put(&text, "reached the limit of the values that it can make");
    if (s->failure.length > 0)
        sp_text_format(&text, "; a candidate failed, since %s", s->failure.data);
    return text;
}

/* Ends the search, and fails. */
static SP_NORETURN void sp_give_up(SpDescent outcome, const SpSite *site, const char *trouble) {
    SpSolver *s = sp_solver;
    SpText text = sp_trouble_text(outcome, trouble);
    if (sp_awaited == NULL) {
        sp_diagnose(site, "error", "%s", text.data);
        sp_note_partners();
    }
    sp_text_free(&text);
    /* The candidate that it was started for is not refuted, so the outer search has a gap. */
    if (s->outer != NULL && outcome == SP_STOPPED)
        s->outer->has_gap = true;
    sp_solver_close();
    sp_unwind(SP_EXIT_FAILED);
}

/* Ends the search, and remembers the results from `first` on. */
static SpValue sp_end_search(SpDescent outcome, const SpSite *site, size_t first) {
    if (outcome != SP_SOLVED)
        sp_give_up(outcome, site,
                   outcome == SP_STOPPED || sp_solver->failure.length > 0 ? "is not solved"
                                                                          : "has no solution");
    /* All are remembered or none, even if memory runs out. */
    SpRef choices = sp_retain(*sp_chosen_results(sp_solver->goal));
    for (size_t i = first; i < sp_solver->count; i++)
        if (sp_solver->unknowns[i].role == SP_AS_RESULT)
            choices = sp_put(choices, sp_retain_value(sp_solver->unknowns[i].key),
                             sp_retain_value(sp_partial(i)));
    sp_assign(sp_chosen_results(sp_solver->goal), choices);
    SpValue result = sp_retain_value(sp_partial(SP_SOUGHT));
    sp_solver_close();
    return result;
}

static SpValue sp_solve_goal(const SpValue *goal, const SpSite *site, bool with_links,
                             size_t first) {
    sp_solver_open(goal);
    return sp_end_search(sp_seek(site, with_links), site, first);
}

/* Whether a short search shows that its own postcondition leaves just one result. */
static bool sp_is_determined(const SpValue *goal, const SpSite *site) {
    SpSolver *solver = sp_solver_open(goal);
    solver->is_probing = true;
    solver->found = sp_set(0, NULL);
    SpRef choices = sp_retain(*sp_chosen_results(goal));
    SpDescent outcome = sp_seek(site, false);
    bool is_determined = outcome == SP_EXPLORED && sp_size(solver->found) == 1;
    if (solver->has_lent)
        sp_assign(sp_chosen_results(goal), sp_retain(choices));
    sp_release(choices);
    sp_solver_close();
    if (sp_awaited != NULL)
        sp_unwind(SP_EXIT_FAILED);
    return is_determined;
}

/* The innermost search that has the call among its unknowns, or NULL. `result` gets the value that
 * has been chosen, for good or by that search, or is undefined. It is borrowed. */
static SpSolver *sp_look_up(const SpValue *goal, SpValue *result) {
    *result = sp_plain_part(sp_ref(*sp_chosen_results(goal)), goal[SP_GOAL_CALL]);
    for (SpSolver *s = sp_solver; s != NULL && !sp_is_defined(*result); s = s->outer) {
        size_t unknown = sp_found_part(s, 0, goal[SP_GOAL_CALL]);
        sp_steps_taken++;
        if (unknown != 0) {
            *result = s->unknowns[unknown].facts[SP_FACT_VALUE];
            s->has_lent |= s != sp_solver && sp_is_defined(*result);
            return s;
        }
    }
    return NULL;
}

SpValue sp_search_function(const SpValue *arguments, const SpSite *site) {
    SpValue result;
    SpSolver *owner = sp_look_up(arguments, &result);
    if (sp_is_defined(result))
        return sp_retain_value(result);
    if (owner != NULL) {
        sp_awaited = owner;
        sp_unwind(SP_EXIT_FAILED);
    }
    bool is_linked = arguments[SP_GOAL_LINKS].tag == SP_REF && !sp_is_determined(arguments, site);
    return sp_solve_goal(arguments, site, is_linked, SP_SOUGHT);
}

static void sp_add_partner(SpValue call, const SpSite *site, SpValue result) {
    SpValues *partners = &sp_solver->partners;
    for (size_t i = 0; i < partners->count; i += 3)
        if (sp_equal(partners->items[i], call))
            return;
    if (partners->count / 3 == SP_MOST_PARTNERS)
        return;
    SpValue address = sp_int(0);
    memcpy(&address.as, &site, sizeof site);
    sp_values_push(partners, sp_retain_value(call));
    sp_values_push(partners, address);
    sp_values_push(partners, sp_retain_value(result));
}

SpValue sp_search_jointly(const SpValue *arguments, const SpSite *site) {
    SpValue result;
    SpSolver *s = sp_solver, *owner = sp_look_up(arguments, &result);
    if (owner == s)
        return sp_retain_value(sp_partial(sp_found_part(s, 0, arguments[SP_GOAL_CALL])));
    /* What has no choice needs no say from the other functions that constrain it. */
    if (!sp_is_defined(result) && owner == NULL && arguments[SP_GOAL_LINKS].tag == SP_REF &&
        sp_is_determined(arguments, site))
        return sp_solve_goal(arguments, site, false, SP_SOUGHT);
    sp_add_partner(arguments[SP_GOAL_CALL], site, result);
    if (sp_is_defined(result))
        return sp_retain_value(result);
    int depth = s->unknowns[s->unknowns[s->rule].owner].depth + 1;
    return sp_partial(sp_add_result(arguments, site, depth, depth < SP_FARTHEST_LINK));
}

SpValue sp_search_operation(const SpValue *arguments, const SpSite *site) {
    return sp_solve_goal(arguments, site, false, SP_SOUGHT + 1);
}

SpValue sp_search_start(const SpValue *arguments, const SpSite *site) {
    sp_solver_open(arguments);
    SpDescent outcome = sp_seek(site, false);
    if (outcome != SP_STOPPED)
        return sp_end_search(outcome, site, SP_SOUGHT + 1);
    SpText text = sp_trouble_text(outcome, "is not solved, so the state starts undefined");
    sp_diagnose(site, "warning", "%s", text.data);
    sp_text_free(&text);
    sp_solver_close();
    return sp_bool(false);
}

/* A value for which the predicate of a bind fails is neither in nor out. */
static bool sp_decide(const SpSite *site) {
    SpDescent outcome = sp_seek(site, false);
    if (outcome == SP_STOPPED || (outcome != SP_SOLVED && sp_solver->failure.length > 0))
        sp_give_up(outcome, site, "is not decided");
    return outcome == SP_SOLVED;
}

SpValue sp_search_every(const SpValue *arguments, const SpSite *site) {
    SpSolver *solver = sp_solver_open(arguments);
    solver->found = sp_set(0, NULL);
    sp_decide(site);
    SpRef all = sp_take(&solver->found);
    sp_solver_close();
    return sp_ref(all);
}

SpValue sp_search_exists(const SpValue *arguments, const SpSite *site) {
    sp_solver_open(arguments);
    bool exists = sp_decide(site);
    sp_solver_close();
    return sp_bool(exists);
}
