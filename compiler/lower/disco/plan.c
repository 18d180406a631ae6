/* The order in which a guard's unknowns are bound and its conjuncts are tested. */
#include "compiler/lower/disco/world.h"

Unknowns unknowns_for(Arena *arena, Variables variables) {
    Unknowns unknowns = {0};
    EACH (i, variables)
        PUSH(arena, unknowns, NEW(arena, Unknown, .variable = variables.items[i]));
    return unknowns;
}

static Planner new_planner(WorldLowering *w, PlanKind kind, Conjuncts conjuncts,
                           Unknowns unknowns) {
    return (Planner){w, kind, conjuncts, NEW_ARRAY(w->arena, bool, conjuncts.count),
                     .unknowns = unknowns};
}

/* Whether the test only says that the variable is that value. */
static bool equates(const Term *test, const Variable *variable, const Term *value) {
    if (test->kind != TERM_OPERATION || (test->op != OP_HOLDS && test->op != OP_EQ))
        return false;
    Term *const *sides = test->arguments.items;
    if (test->op == OP_HOLDS)
        return equates(sides[0], variable, value);
    const Term *other = sides[0] == value ? sides[1] : sides[1] == value ? sides[0] : NULL;
    return other != NULL && other->kind == TERM_VARIABLE && other->variable == variable;
}

static void add_stage(Planner *p, Stage stage) {
    PUSH(p->w->arena, p->stages, stage);
    if (stage.unknown != NULL)
        stage.unknown->is_bound = true;
    if (p->kind >= PLAN_EXPLAIN || stage.unknown == NULL || stage.choices.count != 1 ||
        stage.choices.items[0].kind != SOURCE_VALUE)
        return;
    EACH (i, p->conjuncts)
        p->is_placed[i] |= equates(p->conjuncts.items[i].term, stage.unknown->variable,
                                   stage.choices.items[0].term);
}

/* A conjunct that may fail waits for all those before it, which may be there to prevent that. */
static void place_tests(Planner *p) {
    bool is_in_turn = true;
    EACH (i, p->conjuncts) {
        const Term *term = p->conjuncts.items[i].term;
        if (!p->is_placed[i] && is_ready(p, term) &&
            (is_in_turn || (p->kind != PLAN_BY_FORCE && risk_of(p->w, term) < RISK_FAILURE)) &&
            (p->kind != PLAN_VIEW || add_reads(p->w, &(Reads){0}, term))) {
            p->is_placed[i] = true;
            add_stage(p, (Stage){STAGE_TEST, .conjunct = &p->conjuncts.items[i]});
        }
        is_in_turn &= p->is_placed[i];
    }
}

static bool is_stuff(const Unknown *unknown) {
    const Type *type = unknown->variable->type;
    return type->kind == TYPE_DATA && type->nominal->is_stuff;
}

static bool is_free_role(const Unknown *unknown) {
    return !unknown->is_bound && unknown->variable->is_participant;
}

/* An infinite bound leaves a range to --int-range, where the rest of the guard may not. */
static bool suits_plan(const Planner *p, Choices choices) {
    return p->kind != PLAN_VIEW ||
           (add_choice_reads(p->w, &(Reads){0}, choices) &&
            (LAST(choices).kind != SOURCE_RANGE || !p->w->world->has_infinity));
}

/* The role that is cheapest to bind by the guard, or a stage without an unknown. Stuff that has one
 * value counts too, since its fields may lead to roles. */
static Stage next_join(const Planner *p) {
    Stage best = {.kind = STAGE_SOLVE};
    for (size_t i = 0; p->kind < PLAN_EXPLAIN && i < p->unknowns.count; i++) {
        Unknown *role = p->unknowns.items[i];
        bool is_free_stuff = !role->is_bound && is_stuff(role);
        Choices choices =
            is_free_role(role) || is_free_stuff ? find_choices(p, role) : (Choices){0};
        if (is_free_stuff && (choices.count != 1 || LAST(choices).kind != SOURCE_VALUE))
            continue;
        if (choices.count > 0 && suits_plan(p, choices) &&
            (best.unknown == NULL || LAST(choices).kind < LAST(best.choices).kind))
            best = (Stage){STAGE_SOLVE, role, .choices = choices};
    }
    return best;
}

/* How good an anchor the role is: by the roles that it binds, and by how directly. */
static int anchor_score(const Planner *p, Unknown *role) {
    Unknowns joined = {0};
    int score = role->is_starred ? 100 : 0;
    for (Stage stage = {.unknown = role}; stage.unknown != NULL; stage = next_join(p)) {
        stage.unknown->is_bound = true;
        PUSH(p->w->arena, joined, stage.unknown);
        if (stage.unknown->variable->is_participant)
            score += 1000 - (stage.choices.count > 0 ? (int)LAST(stage.choices).kind : 0);
    }
    EACH (i, joined)
        joined.items[i]->is_bound = false;
    return score;
}

static Unknown *next_anchor(const Planner *p) {
    Unknown *best = NULL;
    int best_score = 0;
    EACH (i, p->unknowns) {
        Unknown *role = p->unknowns.items[i];
        int score = !is_free_role(role) ? 0 : p->kind < PLAN_EXPLAIN ? anchor_score(p, role) : 1;
        best = score > best_score ? role : best;
        best_score = score > best_score ? score : best_score;
    }
    return best;
}

static void join_from(Planner *p, Unknown *anchor) {
    Stage stage = anchor != NULL ? (Stage){STAGE_ANCHOR, .unknown = anchor} : next_join(p);
    for (; stage.unknown != NULL; stage = next_join(p)) {
        add_stage(p, stage);
        if (p->kind != PLAN_BY_FORCE)
            place_tests(p);
    }
}

/* Stuff that the guard does not equate with anything is built: by the action's refinement from
 * fields that are solved in turn, or else as the opaque value. */
static void open_stuff(Planner *p, const Action *action, Unknown *unknown) {
    Arena *arena = p->w->arena;
    const Type *type = unknown->variable->type;
    const Refinement *refinement = refinement_in(action, type);
    unknown->constructor =
        refinement != NULL ? refinement->constructor : type->nominal->constructors.items[0];
    EACH (i, unknown->constructor->parameters) {
        Variable *field = NEW(arena, Variable, refinement->fields.items[i],
                              .type = unknown->constructor->parameters.items[i]);
        Unknown *part = NEW(arena, Unknown, .variable = field);
        PUSH(arena, unknown->fields, part);
        PUSH(arena, p->unknowns, part);
    }
}

static bool can_be_built(const Unknown *unknown) {
    EACH (i, unknown->fields)
        if (!unknown->fields.items[i]->is_bound)
            return false;
    return unknown->constructor != NULL;
}

/* Makes some progress with the parameters, by the most definite way that there is. Returns false
 * once all are bound. */
static bool solve_next(Planner *p, const Action *action) {
    Stage open = {.kind = STAGE_SOLVE};
    Unknown *stuff = NULL;
    EACH (i, p->unknowns) {
        Unknown *unknown = p->unknowns.items[i];
        if (unknown->is_bound || (unknown->constructor != NULL && !can_be_built(unknown)))
            continue;
        Choices choices = unknown->constructor == NULL ? find_choices(p, unknown) : (Choices){0};
        if (can_be_built(unknown) || is_closed(choices)) {
            add_stage(p, (Stage){can_be_built(unknown) ? STAGE_BUILD : STAGE_SOLVE, unknown,
                                 .choices = choices});
            return true;
        }
        /* Refined stuff goes first, since it may be what an opaque one is equated with. */
        if (is_stuff(unknown) &&
            (stuff == NULL || refinement_in(action, unknown->variable->type) != NULL))
            stuff = unknown;
        else if (!is_stuff(unknown) && open.unknown == NULL)
            open = (Stage){STAGE_SOLVE, unknown, .choices = choices};
    }
    if (stuff != NULL)
        open_stuff(p, action, stuff);
    else if (open.unknown != NULL)
        add_stage(p, open);
    return stuff != NULL || open.unknown != NULL;
}

Stages plan_guard(WorldLowering *w, PlanKind kind, const Action *action, Conjuncts conjuncts,
                  Unknowns unknowns) {
    Planner p = new_planner(w, kind, conjuncts, unknowns);
    if (kind != PLAN_BY_FORCE)
        place_tests(&p);
    join_from(&p, NULL);
    for (Unknown *anchor = next_anchor(&p); anchor != NULL; anchor = next_anchor(&p))
        join_from(&p, anchor);
    do
        place_tests(&p);
    while (solve_next(&p, action));
    return p.stages;
}

/* Solves a parameter that the guard leaves finitely many values. Returns whether there is one. */
static bool solve_in_view(Planner *p) {
    EACH (i, p->unknowns) {
        Unknown *unknown = p->unknowns.items[i];
        if (unknown->is_bound || unknown->variable->is_participant)
            continue;
        Choices choices = find_choices(p, unknown);
        if (is_closed(choices) && suits_plan(p, choices)) {
            add_stage(p, (Stage){STAGE_SOLVE, unknown, .choices = choices});
            return true;
        }
    }
    return false;
}

Stages plan_view(WorldLowering *w, Conjuncts conjuncts, Variables formals, Variable *anchor) {
    Planner p = new_planner(w, PLAN_VIEW, conjuncts, unknowns_for(w->arena, formals));
    EACH (i, formals)
        if (formals.items[i] == anchor)
            join_from(&p, p.unknowns.items[i]);
    while (solve_in_view(&p))
        place_tests(&p);
    return p.stages;
}
