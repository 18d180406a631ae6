/* An action's whole guard: what its derivations say, and what the language adds. */
#include "compiler/sema/disco/system.h"

typedef struct {
    Arena *arena;
    const World *world;
    const Action *action;
    Conjuncts conjuncts;
} Gathering;

void add_conjuncts(Arena *arena, Conjuncts *conjuncts, Term *term) {
    if (term->kind == TERM_OPERATION && term->op == OP_AND) {
        add_conjuncts(arena, conjuncts, term->arguments.items[0]);
        add_conjuncts(arena, conjuncts, term->arguments.items[1]);
    } else if (term->kind != TERM_INT || term->integer == 0) {
        PUSH(arena, *conjuncts, ((Conjunct){term, NULL}));
    }
}

static SP_PRINTF(3) void require(Gathering *g, Term *term, const char *format, ...) {
    SpText meaning = {0};
    va_list arguments;
    va_start(arguments, format);
    sp_text_vformat(&meaning, format, arguments);
    va_end(arguments);
    PUSH(g->arena, g->conjuncts, ((Conjunct){term, arena_take(g->arena, &meaning)}));
}

static Term *use(Arena *arena, Variable *variable) {
    return disco_variable(arena, variable, variable->word.span);
}

static Term *is_null(Arena *arena, Term *object) {
    return disco_test(arena, OP_EQ, object, disco_zero(arena, object->type, object->span));
}

static void add_role(Gathering *g, const Derivation *derivation, Variable *role) {
    Arena *arena = g->arena;
    const DiscoClass *class_of = class_of_type(role->type);
    if (parts_of_class(arena, g->world->system, class_of).count > 0)
        require(g, disco_load(arena, class_of->alive, use(arena, role)), "%s must be active",
                role->word.name);
    Features hiding = hiding_states(arena, g->world->system, derivation, role);
    EACH (i, hiding)
        require(g,
                disco_test(arena, OP_NOT, disco_is_active(arena, hiding.items[i], use(arena, role)),
                           NULL),
                "%s must not be in the hidden state '%s'", role->word.name,
                hiding.items[i]->word.name);
}

static void add_nestings(Gathering *g, const Derivation *derivation) {
    Arena *arena = g->arena;
    EACH (i, derivation->nestings) {
        const Nesting *nesting = &derivation->nestings.items[i];
        Term *test = disco_test(arena, OP_EQ, use(arena, nesting->inner),
                                disco_part(arena, nesting->parts, use(arena, nesting->outer)));
        test->span = nesting->span;
        PUSH(arena, g->conjuncts, ((Conjunct){test, NULL}));
    }
    EACH (i, derivation->exclusions) {
        const Nesting *nesting = &derivation->exclusions.items[i];
        Term *test = is_null(arena, disco_whole(arena, nesting->parts, use(arena, nesting->inner)));
        test->span = nesting->span;
        require(g, test, "%s must not be a subobject that a specialization is for",
                nesting->inner->word.name);
    }
}

static void add_tags(Gathering *g, Variable *parameter) {
    Arena *arena = g->arena;
    const Refinement *own = refinement_in(g->action, parameter->type);
    if (own != NULL)
        require(g, disco_is_built_by(arena, own->constructor, use(arena, parameter)),
                "%s must be of this action's refinement of %s", parameter->word.name,
                own->stuff->word.name);
    for (size_t i = 0; own == NULL && i < g->action->derivations.count; i++) {
        Refinements excluded = g->action->derivations.items[i]->excluded_tags;
        EACH (j, excluded)
            if (excluded.items[j]->stuff->nominal == parameter->type->nominal)
                require(g,
                        disco_test(arena, OP_NOT,
                                   disco_is_built_by(arena, excluded.items[j]->constructor,
                                                     use(arena, parameter)),
                                   NULL),
                        "%s must not be of a refinement that a 'use' has made",
                        parameter->word.name);
    }
}

static bool starts_with(Features path, Features prefix) {
    EACH (i, prefix)
        if (i == path.count || path.items[i] != prefix.items[i])
            return false;
    return true;
}

/* Whether subobject conditions put `inner` at the end of that path from `outer`. */
static bool is_declared_nesting(const Action *action, const Variable *outer, const Variable *inner,
                                Features path) {
    if (path.count == 0)
        return outer == inner;
    EACH (i, action->derivations) {
        EACH (j, action->derivations.items[i]->nestings) {
            const Nesting *nesting = &action->derivations.items[i]->nestings.items[j];
            size_t length = nesting->parts.count;
            if (nesting->outer == outer && starts_with(path, nesting->parts) &&
                is_declared_nesting(action, nesting->inner, inner,
                                    (Features){path.items + length, path.count - length}))
                return true;
        }
    }
    return false;
}

static void keep_apart(Gathering *g, Variable *outer, Variable *inner, bool is_first_order) {
    Arena *arena = g->arena;
    const DiscoClass *a = class_of_type(outer->type), *b = class_of_type(inner->type);
    if (a == b && is_first_order) {
        Term *test = disco_test(arena, OP_NE, use(arena, inner), use(arena, outer));
        test->span = inner->word.span;
        require(g, test, "%s and %s must be distinct objects", outer->word.name, inner->word.name);
    }
    PartPaths paths = paths_between(arena, g->world->system, a, b);
    EACH (i, paths) {
        Term *test = disco_test(arena, OP_NE, use(arena, inner),
                                disco_part(arena, paths.items[i], use(arena, outer)));
        test->span = inner->word.span;
        if (!is_declared_nesting(g->action, outer, inner, paths.items[i]))
            require(g, test, "%s must not be a subobject of %s", inner->word.name,
                    outer->word.name);
    }
}

bool has_supply(const World *world, const DiscoClass *class_of) {
    for (size_t i = 0; world->creation != NULL && i < world->creation->supplied.count; i++)
        if (world->creation->supplied.items[i] == class_of)
            return true;
    return false;
}

Terms supplied_holders(Arena *arena, const World *world, Variable *variable) {
    Terms holders = {0};
    const DiscoClass *own = class_of_type(variable->type);
    if (has_supply(world, own))
        PUSH(arena, holders, use(arena, variable));
    for (size_t i = 0; world->creation != NULL && i < world->creation->supplied.count; i++) {
        PartPaths paths =
            paths_between(arena, world->system, world->creation->supplied.items[i], own);
        EACH (j, paths)
            PUSH(arena, holders, disco_whole(arena, paths.items[j], use(arena, variable)));
    }
    return holders;
}

Terms spare_candidates(Arena *arena, const World *world, const Action *action) {
    Terms candidates = {0};
    Variables roles = action_formals(arena, action, false, true);
    EACH (i, roles) {
        Terms holders = supplied_holders(arena, world, roles.items[i]);
        EACH (j, holders)
            PUSH(arena, candidates, holders.items[j]);
    }
    return candidates;
}

/* Untouched objects are alike, so the roles take them in order: each is the first of its supply,
 * or one that an earlier role has, or the one after that. */
static void take_spares_in_order(Gathering *g) {
    Arena *arena = g->arena;
    Terms candidates = spare_candidates(arena, g->world, g->action);
    EACH (i, candidates) {
        Term *object = candidates.items[i];
        const DiscoClass *class_of = class_of_type(object->type);
        Term *test = disco_test(arena, OP_LE, disco_load(arena, class_of->spare, object),
                                disco_literal(arena, class_of->spare->result, object->span, 1));
        for (size_t j = 0; j < i; j++) {
            Term *earlier = candidates.items[j];
            if (earlier->type != object->type)
                continue;
            Term *next = disco_load(arena, class_of->next_spare, earlier);
            test = disco_test(arena, OP_OR, test, disco_test(arena, OP_EQ, next, object));
            test = disco_test(arena, OP_OR, test, disco_test(arena, OP_EQ, earlier, object));
        }
        test->span = object->span;
        require(g, test, "an untouched object must be the next of its supply");
    }
}

/* A guard that replaces others stands where the first of them stood. */
static void add_guard(Arena *arena, const Action *action, const Derivation *derivation, Map *added,
                      Derivations *guards) {
    if (map_get(added, derivation) != NULL)
        return;
    map_put(arena, added, derivation, derivation);
    if (derivation->guard != NULL && !is_replaced(action, derivation))
        PUSH(arena, *guards, derivation);
    EACH (i, action->derivations) {
        const Derivation *later = action->derivations.items[i];
        if (later->replaced.count > 0 && later->replaced.items[0] == derivation)
            add_guard(arena, action, later, added, guards);
    }
}

Derivations guards_in_force(Arena *arena, const Action *action) {
    Derivations guards = {0};
    Map added = {0};
    EACH (i, action->derivations)
        add_guard(arena, action, action->derivations.items[i], &added, &guards);
    return guards;
}

Conjuncts action_conjuncts(Arena *arena, const World *world, const Action *action) {
    Gathering g = {arena, world, .action = action};
    Derivations guards = guards_in_force(arena, action);
    EACH (i, action->derivations) {
        const Derivation *derivation = action->derivations.items[i];
        EACH (j, derivation->roles)
            add_role(&g, derivation, derivation->roles.items[j]);
        EACH (j, derivation->parameters)
            add_tags(&g, derivation->parameters.items[j]);
        add_nestings(&g, derivation);
    }
    EACH (i, guards)
        add_conjuncts(arena, &g.conjuncts, guards.items[i]->guard);
    Variables roles = action_formals(arena, action, false, true);
    EACH (i, roles)
        EACH (j, roles)
            keep_apart(&g, roles.items[i], roles.items[j], i < j);
    take_spares_in_order(&g);
    return g.conjuncts;
}
