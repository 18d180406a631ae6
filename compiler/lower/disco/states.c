/* Making objects, and entering and leaving their states: sections 3.3.2, 3.5.5 and 4.3. */
#include "compiler/lower/disco/world.h"

static IrExprs key_of(WorldLowering *w, const IrExpr *object) {
    return ir_list(w->arena, object, NULL, NULL);
}

const IrExpr *load_of(WorldLowering *w, const Symbol *symbol, const IrExpr *object) {
    return ir_load(w->arena, location_of(w->l, symbol), key_of(w, object));
}

/* Without an object, the symbol is a variable of a creation. */
void store_in(WorldLowering *w, const Symbol *symbol, const IrExpr *object, const IrExpr *value) {
    IrLocation *location = location_of(w->l, symbol);
    IrExprs operands = key_of(w, object);
    const IrExpr *stored = whole(w->l, total(value), location->type);
    PUSH(w->arena, operands, stored);
    ir_add_write(w->arena, w->l->block, IR_STORE, location, operands);
}

const IrExpr *literal_for(WorldLowering *w, const Symbol *symbol, int64_t integer) {
    return ir_literal(w->arena, lower_type(w->l, symbol->result), integer);
}

const IrExpr *is_in_state(WorldLowering *w, const Feature *state, const IrExpr *object) {
    const Symbol *region = state->region->symbol;
    return ir_equal(w->arena, load_of(w, region, object), literal_for(w, region, state->ordinal));
}

const IrExpr *is_not_null(WorldLowering *w, const IrExpr *object) {
    return ir_test(w->arena, IR_NE, object, ir_literal(w->arena, object->type, 0));
}

bool is_inherited(const WorldLowering *w, const DiscoClass *class_of) {
    return parts_of_class(w->arena, w->system, class_of).count > 0;
}

bool has_initial_conditions(const WorldLowering *w, const Feature *state) {
    EACH (i, state->conditions)
        if (state->conditions.items[i].syntax->kind == DISCO_INITIALLY &&
            sees_layer(w->system, state->conditions.items[i].layer))
            return true;
    return false;
}

bool sees_region(const WorldLowering *w, const Region *region) {
    return sees(w->system, region->states.items[0]);
}

const IrExpr *evaluate(WorldLowering *w, const Term *term) {
    return remember(w->l, NULL, split(w->l, lower_term(w->l, term)).expr);
}

void evaluate_actuals(WorldLowering *w, Actuals actuals, Map *values) {
    EACH (i, actuals)
        map_put(w->arena, values, actuals.items[i].value, evaluate(w, actuals.items[i].value));
}

void evaluate_move(WorldLowering *w, const Move *move, Map *values) {
    evaluate_actuals(w, move->actuals, values);
    EACH (i, move->inner)
        evaluate_move(w, move->inner.items[i], values);
}

static const IrExpr *zero_for(WorldLowering *w, const Symbol *symbol) {
    return symbol->start != NULL ? lower_value(w->l, symbol->start)
                                 : ir_undef(w->arena, lower_type(w->l, symbol->result));
}

/* The states of the region that have anything to clear when they are left. */
static Features holders_in(WorldLowering *w, const Region *region) {
    Features *holders = map_get(&w->holders, region);
    if (holders != NULL)
        return *holders;
    holders = NEW_ARRAY(w->arena, Features, 1);
    map_put(w->arena, &w->holders, region, holders);
    EACH (i, region->states)
        if (features_within(w->arena, w->system, region->states.items[i]).count > 0 ||
            has_initial_conditions(w, region->states.items[i]))
            PUSH(w->arena, *holders, region->states.items[i]);
    return *holders;
}

static IrFunction *leaver_of(WorldLowering *w, const Feature *state);

/* For a region with too many states to try them anew in each transition. */
static IrFunction *region_leaver_of(WorldLowering *w, const Region *region) {
    IrFunction *function = map_get(&w->leavers, region);
    if (function != NULL)
        return function;
    Position position = {w->l->function, w->l->block};
    Features holders = holders_in(w, region);
    const IrExpr *object = NULL;
    function = open_method(w, "leave_state_of", holders.items[0]->parent, &object);
    map_put(w->arena, &w->leavers, region, function);
    EACH (i, holders) {
        w->l->block = &function->body;
        open_if(w->l, is_in_state(w, holders.items[i], object));
        call_with(w, leaver_of(w, holders.items[i]), object);
    }
    leave_function(w->l, position);
    return function;
}

/* Leaves whichever state is active, which is not `except`. */
static void leave_region(WorldLowering *w, const Region *region, const Feature *except,
                         const IrExpr *object) {
    enum { MOST_TRIED_IN_PLACE = 8 };
    Features holders = holders_in(w, region);
    if (holders.count > MOST_TRIED_IN_PLACE) {
        call_with(w, region_leaver_of(w, region), object);
        return;
    }
    IrBlock *outer = w->l->block;
    EACH (i, holders) {
        const Feature *state = holders.items[i];
        if (state == except)
            continue;
        IrStmt *test = ir_add(w->arena, w->l->block, IR_IF, is_in_state(w, state, object));
        w->l->block = &test->body;
        call_with(w, leaver_of(w, state), object);
        w->l->block = &test->otherwise;
    }
    w->l->block = outer;
}

static void clear_state(WorldLowering *w, const Feature *state, const IrExpr *object) {
    EACH (i, state->children) {
        const Feature *child = state->children.items[i];
        if (child->kind == FEATURE_STATE || !sees(w->system, child))
            continue;
        if (child->kind == FEATURE_DATA)
            store_in(w, child->symbol, object, zero_for(w, child->symbol));
        else
            call_with(w, leaver_of(w, child->inherited->root), load_of(w, child->symbol, object));
    }
    EACH (i, state->regions) {
        const Region *region = state->regions.items[i];
        if (!sees_region(w, region))
            continue;
        leave_region(w, region, NULL, object);
        store_in(w, region->symbol, object, literal_for(w, region->symbol, 0));
    }
    if (has_initial_conditions(w, state))
        store_in(w, state->entered, object, ir_bool(false));
    if (state->parent == NULL)
        store_in(w, state->owner->alive, object, ir_bool(false));
}

static IrFunction *leaver_of(WorldLowering *w, const Feature *state) {
    IrFunction *function = map_get(&w->leavers, state);
    if (function != NULL)
        return function;
    Position position = {w->l->function, w->l->block};
    const IrExpr *object = NULL;
    function = open_method(w, "leave", state, &object);
    map_put(w->arena, &w->leavers, state, function);
    clear_state(w, state, object);
    leave_function(w->l, position);
    return function;
}

static void enter_state(WorldLowering *w, const Move *move, const IrExpr *object,
                        const Map *values);

static void start_part(WorldLowering *w, const Feature *part, const IrExpr *object) {
    Map values = {0};
    evaluate_actuals(w, part->actuals, &values);
    enter_state(w, &(Move){part->inherited->root, .actuals = part->actuals},
                remember(w->l, part->word.name, load_of(w, part->symbol, object)), &values);
}

/* Data that is zero needs no store, since all of an inactive state is. */
static void start_data(WorldLowering *w, const Move *move, const IrExpr *object,
                       const Map *values) {
    EACH (i, move->state->children) {
        const Feature *child = move->state->children.items[i];
        const Actual *actual = actual_for(move->actuals, child);
        bind_to(w->l, child->owner->self, object);
        if (!sees(w->system, child))
            continue;
        if (child->kind == FEATURE_PART)
            start_part(w, child, object);
        else if (actual != NULL || child->initial != NULL)
            store_in(w, child->symbol, object,
                     actual != NULL ? map_get(values, actual->value) : evaluate(w, child->initial));
    }
}

static void fail_unless_active(WorldLowering *w, const Move *move, const IrExpr *is_inactive,
                               const IrExpr *object) {
    const char *message =
        arena_format(w->arena, "this transition cannot take %%v into the state '%s': %s",
                     move->state->word.name, move->fixed);
    fail_if(w->l, is_inactive, site_at(w->l, IR_FAULT_ASSERTION, move->span, message),
            key_of(w, object));
}

static void enter_state(WorldLowering *w, const Move *move, const IrExpr *object,
                        const Map *values) {
    const Feature *state = move->state;
    if (move->fixed != NULL) {
        fail_unless_active(w, move, ir_bool(true), object);
        return;
    }
    mark_goal(w->l, state);
    if (state->parent != NULL)
        store_in(w, state->region->symbol, object,
                 literal_for(w, state->region->symbol, state->ordinal));
    else if (is_inherited(w, state->owner))
        store_in(w, state->owner->alive, object, ir_bool(true));
    if (has_initial_conditions(w, state))
        store_in(w, state->entered, object, ir_bool(true));
    start_data(w, move, object, values);
    EACH (i, state->regions) {
        const Region *region = state->regions.items[i];
        const Move *next = &(Move){.state = region->initial};
        EACH (j, move->inner)
            next = move->inner.items[j]->state->region == region ? move->inner.items[j] : next;
        if (sees_region(w, region))
            enter_state(w, next, object, values);
    }
}

/* 4.3.6 */
static void check_same_parameters(WorldLowering *w, const Move *move, const IrExpr *object,
                                  const Map *values) {
    EACH (i, move->actuals) {
        const Actual *actual = &move->actuals.items[i];
        const IrExpr *old = load_of(w, actual->parameter->symbol, object);
        const IrExpr *given = whole(w->l, total(map_get(values, actual->value)), old->type);
        const char *message = arena_format(
            w->arena, "%%v is in the state '%s' already, where '%s' is %%v and cannot become %%v",
            move->state->word.name, actual->parameter->word.name);
        fail_if(w->l, ir_not(w->arena, ir_equal(w->arena, old, given)),
                site_at(w->l, IR_FAULT_ASSERTION, actual->value->span, message),
                ir_list(w->arena, object, old, given));
    }
}

static void take_move(WorldLowering *w, const Move *move, const IrExpr *object, const Map *values) {
    const Region *region = move->state->region;
    if (move->fixed == NULL && holders_in(w, region).count == 0) {
        enter_state(w, move, object, values);
        return;
    }
    IrBlock stays = {0}, enters = {0};
    IrBlock *outer = enter_block(w->l, &stays);
    check_same_parameters(w, move, object, values);
    lower_move(w, move, object, values);
    w->l->block = &enters;
    if (move->fixed == NULL)
        leave_region(w, region, move->state, object);
    enter_state(w, move, object, values);
    w->l->block = outer;
    ir_add_if(w->arena, outer, is_in_state(w, move->state, object), stays, enters);
}

void lower_move(WorldLowering *w, const Move *move, const IrExpr *object, const Map *values) {
    EACH (i, move->inner)
        take_move(w, move->inner.items[i], object, values);
}

/* An object's parts exist as long as it does, whether or not they are active. */
static const IrExpr *spawn(WorldLowering *w, const DiscoClass *class_of, bool is_numbered,
                           Span span) {
    IrExpr spawning = {IR_SPAWN, lower_type(w->l, class_of->type), key_of(w, ir_bool(is_numbered)),
                       site_at(w->l, IR_FAULT_RANGE, span, NULL),
                       .pool = pool_of_class(w, class_of)};
    const IrExpr *object = remember(w->l, class_of->root->word.name, ir_make(w->arena, spawning));
    Features features = features_within(w->arena, w->system, class_of->root);
    EACH (i, features) {
        const Feature *part = features.items[i];
        if (part->kind != FEATURE_PART)
            continue;
        const IrExpr *inner = spawn(w, part->inherited, false, span);
        store_in(w, part->symbol, object, inner);
        store_in(w, part->whole, inner, object);
    }
    return object;
}

const IrExpr *make_object(WorldLowering *w, const DiscoClass *class_of, Actuals actuals,
                          const Map *values, Span span) {
    const IrExpr *object = spawn(w, class_of, true, span);
    enter_state(w, &(Move){class_of->root, .actuals = actuals}, object, values);
    return object;
}
