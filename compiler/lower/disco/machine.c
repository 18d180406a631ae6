/* A creation and its system as a machine of the IR. */
#include "compiler/ir/effects.h"
#include "compiler/lower/disco/world.h"

typedef struct {
    IrFunction *check;
    bool is_initial;
} GlobalCheck;

typedef LIST(GlobalCheck) GlobalChecks;

static void describe_class(WorldLowering *w, const DiscoClass *class_of) {
    Features features = features_within(w->arena, w->system, class_of->root);
    IrClass *lowered = &pool_of_class(w, class_of)->classes.items[0];
    Map places = {0};
    EACH (i, features) {
        const Feature *feature = features.items[i];
        const Symbol *symbol =
            feature->kind == FEATURE_STATE ? feature->region->symbol : feature->symbol;
        IrComponent component = {
            feature->word.name, -1, location_of(w->l, symbol), feature->ordinal,
            feature->kind == FEATURE_PART ? location_of(w->l, feature->whole) : NULL};
        Feature *const *parent = map_get(&places, feature->parent);
        component.parent = parent != NULL ? (int)(parent - features.items) : -1;
        map_put(w->arena, &places, feature, (void *)&features.items[i]);
        PUSH(w->arena, lowered->components, component);
    }
    lowered->alive = is_inherited(w, class_of) ? location_of(w->l, class_of->alive) : NULL;
    lowered->spare = has_supply(w->world, class_of) ? location_of(w->l, class_of->spare) : NULL;
}

static void note_writes(WorldLowering *w, Writes writes) {
    EACH (i, writes) {
        Written write = writes.items[i];
        if (write.region != NULL && map_get(&w->written, write.region) == NULL)
            add_region_writes(w, &writes, write.region, write.object);
        map_put(w->arena, &w->written,
                write.region != NULL ? (const void *)write.region : write.column, w);
    }
}

static void note_written_columns(WorldLowering *w) {
    EACH (i, w->system->actions)
        note_writes(w, writes_of(w, w->system->actions.items[i]));
    EACH (i, w->world->creation->supplied) {
        map_put(w->arena, &w->written, w->world->creation->supplied.items[i]->spare, w);
        map_put(w->arena, &w->written, w->world->creation->supplied.items[i]->next_spare, w);
    }
}

static GlobalChecks lower_global_checks(WorldLowering *w) {
    GlobalChecks checks = {0};
    EACH (i, w->system->entries) {
        const Entry *entry = w->system->entries.items[i];
        if (entry->kind != NAMES_CONDITION)
            continue;
        GlobalCheck check = {lower_global_condition(w, entry),
                             entry->condition->syntax->kind == DISCO_INITIALLY};
        PUSH(w->arena, checks, check);
    }
    return checks;
}

static void lower_creation(WorldLowering *w, GlobalChecks checks) {
    const Creation *creation = w->world->creation;
    Variables parameters = {0};
    EACH (i, creation->parameters) {
        const Symbol *symbol = creation->parameters.items[i];
        PUSH(w->arena, parameters, NEW(w->arena, Variable, symbol->word, .type = symbol->result));
    }
    Word word = creation->unit->name;
    w->ir->creation = (IrStep){word.name, IR_INTERNAL,
                               .run = open_function(w, IR_STEP, word.name, word.span, parameters)};
    EACH (i, parameters)
        store_in(w, creation->parameters.items[i], NULL,
                 map_get(&w->l->variables, parameters.items[i]));
    w->is_creating = true;
    lower_statements(w, creation->body);
    w->is_creating = false;
    add_effect(w, IR_ADMIT, (IrExprs){0});
    verify_all_objects(w);
    EACH (i, checks)
        call_with(w, checks.items[i].check, NULL);
    add_verdict(w);
    close_callback(w);
}

/* Only now is it known which of the symbols have locations. */
static void start_locations(WorldLowering *w) {
    Lowering *l = w->l;
    enter_function(l, l->program->starter);
    EACH (i, l->model->symbols) {
        const Symbol *symbol = l->model->symbols.items[i];
        IrLocation *location = map_get(&l->locations, symbol);
        if (location == NULL)
            continue;
        lower_start(l, symbol);
        if (symbol->member_of != NULL)
            location->name =
                arena_format(w->arena, "%s.%s", symbol->member_of->name, symbol->word.name);
        else
            location->visibility = IR_SCRATCH;
    }
}

static IrFunction *checker_of_all(WorldLowering *w, GlobalChecks checks) {
    IrFunction *function = map_get(&w->checkers, w->system);
    if (function != NULL)
        return function;
    Position position = {w->l->function, w->l->block};
    function = open_function(w, IR_PROCEDURE, "check_assertions", w->system->unit->name.span,
                             (Variables){0});
    map_put(w->arena, &w->checkers, w->system, function);
    EACH (i, checks)
        if (!checks.items[i].is_initial)
            call_with(w, checks.items[i].check, NULL);
    leave_function(w->l, position);
    return function;
}

/* The global assertions that read nothing of what the body may write still hold. But if those are
 * not most of many, a call that checks all keeps the C from growing with actions times assertions.
 */
static void check_after(WorldLowering *w, const IrFunction *body, GlobalChecks checks) {
    enum { MOST_CALLED_IN_PLACE = 32 };
    GlobalChecks due = {0};
    EACH (i, checks) {
        if (!checks.items[i].is_initial && ir_overlap(body->writes, checks.items[i].check->reads))
            PUSH(w->arena, due, checks.items[i]);
        if (due.count > MOST_CALLED_IN_PLACE && 4 * due.count > i) {
            call_with(w, checker_of_all(w, checks), NULL);
            return;
        }
    }
    EACH (i, due)
        call_with(w, due.items[i].check, NULL);
}

static void lower_step(WorldLowering *w, const Action *action, IrFunction *body,
                       GlobalChecks checks) {
    Variables formals = action_formals(w->arena, action, true, true);
    IrFunction *run = open_function(w, IR_STEP, action->word.name, (Span){0}, formals);
    ir_add_call(w->arena, w->l->block, body, values_of_variables(w, formals));
    check_after(w, body, checks);
    add_verdict(w);
    wake_views(w, writes_of(w, action));
    close_callback(w);
    PUSH(w->arena, w->l->program->steps, ((IrStep){action->word.name, IR_ACTION, .run = run}));
}

static void note_wakes(WorldLowering *w, IrFunction *const *bodies) {
    for (size_t bit = 0; bit < 64 && bit < w->ir->actions.count; bit++) {
        IrFootprint reads = ir_new_footprint(w->l->program);
        for (size_t i = bit; i < w->ir->actions.count; i += 64)
            ir_add_footprint(reads, w->ir->actions.items[i].search->reads);
        EACH (i, w->ir->actions)
            if (w->ir->has_supply || ir_overlap(bodies[i]->writes, reads))
                w->ir->actions.items[i].wakes |= UINT64_C(1) << bit;
    }
}

static void lower_for_running(WorldLowering *w) {
    Lowering *l = w->l;
    Actions actions = w->system->actions;
    EACH (i, actions) {
        IrAction action = lower_guard(w, actions.items[i]);
        PUSH(l->arena, w->ir->actions, action);
    }
    IrFunction **bodies = NEW_ARRAY(l->arena, IrFunction *, actions.count);
    EACH (i, actions)
        bodies[i] = lower_action_body(w, actions.items[i]);
    GlobalChecks checks = lower_global_checks(w);
    lower_creation(w, checks);
    lower_queries(w->l);
    lower_waiting_bodies(l);
    start_locations(w);
    ir_analyse(l->program);
    note_wakes(w, bodies);
    EACH (i, actions)
        lower_step(w, actions.items[i], bodies[i], checks);
}

static void lower_for_exploring(WorldLowering *w) {
    declare_world_goals(w);
    GlobalChecks checks = lower_global_checks(w);
    LIST(IrFunction *) assertions = {0};
    EACH (i, checks)
        if (!checks.items[i].is_initial)
            PUSH(w->arena, assertions, checks.items[i].check);
    lower_explored_world(w, assertions.items, assertions.count);
    lower_creation(w, checks);
    lower_waiting_bodies(w->l);
    start_locations(w);
}

void lower_world(Lowering *l) {
    const World *world = l->model->world;
    if (world->creation == NULL) {
        diag_error(l->diag, world->system->unit->name.span,
                   "the system '%s' needs a creation to run", world->system->unit->name.name);
        return;
    }
    WorldLowering *w = l->world =
        NEW(l->arena, WorldLowering, l, l->arena, world, .system = world->system);
    w->ir = l->program->world = NEW(l->arena, IrWorld, .has_infinity = world->has_infinity,
                                    .has_supply = world->creation->supplied.count > 0);
    DiscoClasses classes = classes_of(l->arena, w->system);
    EACH (i, classes)
        describe_class(w, classes.items[i]);
    note_written_columns(w);
    (l->options->explore != NULL ? lower_for_exploring : lower_for_running)(w);
}
